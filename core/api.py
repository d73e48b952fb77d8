"""Everything that a plugin's author needs, in one import."""

from flowcost.flowsheet.streams import Material, Power, SolidFuel, Steam
from flowcost.hooks import plant
from flowcost.hooks.declarations import Port
from flowcost.hooks.hookspecs import hookimpl
from flowcost.hooks.parameters import Fuel, choice, flag, fuel, optional, parameter, table, text
from flowcost.hooks.plugin import Plugin
from flowcost.hooks.quantities import PlantQuantity
from flowcost.hooks.sheet import Ledger, Line, Sheet
from flowcost.hooks.streams import Stream, carries
from flowcost.tables.fleet_row import FleetRow
from flowcost.thermo import ideal_gas, steam_tables
from flowcost.thermo.energy import gas_energy, gas_temperature, higher_heating_value
from flowcost.thermo.species import atoms, molar_mass
from flowcost.trace.black_box import black_box
from flowcost.trace.functions import (
    above,
    at_least,
    ceil,
    constant,
    exp,
    floor,
    interpolate,
    log,
    maximum,
    minimum,
    scaled,
    sqrt,
    total,
    where,
)
from flowcost.trace.provenance import (
    NON_NEGATIVE,
    POSITIVE,
    SHARE,
    UNBOUNDED,
    Range,
    Source,
    assumed,
    calibrated,
)
from flowcost.trace.value import Value
from flowcost.units.errors import FlowcostError
from flowcost.units.indices import CostIndex

__all__ = [
    "NON_NEGATIVE",
    "POSITIVE",
    "SHARE",
    "UNBOUNDED",
    "CostIndex",
    "FleetRow",
    "FlowcostError",
    "Fuel",
    "Ledger",
    "Line",
    "Material",
    "PlantQuantity",
    "Plugin",
    "Port",
    "Power",
    "Range",
    "Sheet",
    "SolidFuel",
    "Source",
    "Steam",
    "Stream",
    "Value",
    "above",
    "assumed",
    "at_least",
    "atoms",
    "black_box",
    "calibrated",
    "carries",
    "ceil",
    "choice",
    "constant",
    "exp",
    "flag",
    "floor",
    "fuel",
    "gas_energy",
    "gas_temperature",
    "higher_heating_value",
    "hookimpl",
    "ideal_gas",
    "interpolate",
    "log",
    "maximum",
    "minimum",
    "molar_mass",
    "optional",
    "parameter",
    "plant",
    "scaled",
    "sqrt",
    "steam_tables",
    "table",
    "text",
    "total",
    "where",
]
