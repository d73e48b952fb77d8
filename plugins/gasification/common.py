"""The plugin, and what its units share."""

import functools
from collections.abc import Iterable
from pathlib import Path

from flowcost import api
from flowcost.plugins.properties import gas
from flowcost.plugins.sources import ENERGY_BALANCE, typical

plugin = api.Plugin(
    "gasification", api=2, yields=True, title="Gasification, gas cleaning and hydrogen"
)
plugin.flowsheets(Path(__file__).with_name("flowsheets"))
unit = functools.partial(plugin.unit, source=ENERGY_BALANCE)

SYNGAS = {"syngas": api.Material}
AMBIENT, ATMOSPHERIC = "25 degC", "1.01325 bar"
BELOW_100 = api.Range(0, 100, open_high=True)
GAS_CONSTANT = f"{api.ideal_gas.GAS_CONSTANT} kJ/kmol/K"
# Assumed, for an intercooled compressor with its motor.
ISOTHERMAL_EFFICIENCY = 72


def pressure_drop(default: float) -> api.Value:
    """Declare the share of its pressure that a gas loses."""
    return typical("%", default, "Pressure drop", (None, 15), limits=BELOW_100)


def syngas_state(sheet: api.Sheet, syngas: api.Material) -> tuple[api.Value, api.Value, api.Value]:
    """Return the temperature, the pressure and the energy at the inlet `syngas`."""
    state = gas.energy_of(sheet, "syngas", syngas)
    gas.check_flow(sheet, "syngas", syngas)
    return state


def flow_of(stream: api.Material, species: Iterable[str]) -> api.Value:
    """Return the molar flow of some species together."""
    return api.total(map(stream.flow, species))


def isothermal_work(
    flow: api.Value, temperature: api.Value | str, start: api.Value | str, end: api.Value | str
) -> api.Value:
    """Return the least power that compresses a molar flow, which is zero if its pressure falls."""
    return flow * GAS_CONSTANT * temperature * api.log(api.maximum(api.constant(end) / start, 1))


def name_dry_gas(sheet: api.Sheet, flows: api.ideal_gas.Flows) -> None:
    """Name the chief mole fractions of a syngas without its water, as `dry_gas.<species>`."""
    dry = api.total(flow for species, flow in flows.items() if species != "H2O")
    for species in ("CO", "H2", "CO2", "CH4"):
        if species in flows:
            sheet.value(
                f"dry_gas.{species}", flows[species] / dry, "%", f"{species} in the dry gas"
            )


def exotherm(product: str) -> str:
    """Return the heat that a mole of solid carbon or sulfur gives as it burns to CO2 or SO2."""
    return f"{-api.ideal_gas.standard_enthalpy(product):.9g} kJ/kmol"
