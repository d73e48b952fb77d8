"""A heavy-duty gas turbine with air cooling."""

from flowcost import api
from flowcost.api import ideal_gas
from flowcost.plugins.power import demands
from flowcost.plugins.power.extraction import STEAM_DEMAND
from flowcost.plugins.power_block.common import (
    BELOW_100,
    OPTIONAL_STEAM,
    Generator,
    burn,
    efficiency,
    netl,
    unit,
)
from flowcost.plugins.properties import combustion, gas, steam
from flowcost.plugins.sizing import GAS_TURBINE_POWER
from flowcost.plugins.sources import MASS_BALANCE, typical

_IDAES = api.Source(
    "IDAES F-class model",
    "IDAES's model of the gas turbine of NETL's case B31A. Read second-hand",
)
_SIZES = api.Range(
    80,
    source=api.assumed("the defaults are those of an F-class machine"),
    advice="A smaller machine is less efficient: set its own temperature and efficiencies.",
)
_FITTED = api.calibrated(
    "for natural gas to NETL's case B31A, 477 MW with an exhaust at 625 degC; for syngas or "
    "hydrogen to its case B5A, 464 MW, with the 2007 IGCC report's exhaust at 1121.1 degF"
)
_FIRING = api.Source(
    "IDAES's F-class model for natural gas; Rubin et al. 2007 for syngas or hydrogen"
)
# The defaults of a machine for natural gas, and of one for H2 and CO. A blend lies between.
_MACHINES = {
    "firing_temperature": ("1368 degC", "2538 degF", _FIRING),
    "turbine_efficiency": ("90.91 %", "88.66 %", _FITTED),
    "cooling_air": ("6.39 %", "22.97 %", _FITTED),
}
_STANDARD = "25 degC"
_MOLE = api.constant("1 kmol/s")


def _built_for(low: float, high: float) -> api.Range:
    return api.Range(low, high, source=api.assumed("what gas turbines are built for"))


@unit(
    "cooled_gas_turbine",
    inlets={
        "fuel": api.Material,
        "diluent": api.Port(api.Material, optional=True),
        "steam": OPTIONAL_STEAM,
    },
    outlets={"exhaust": api.Material},
    costed_by=netl("B31", "6"),
)
class GasTurbine(Generator):
    """A gas turbine for natural gas, syngas or hydrogen: compressor, combustor and cooled turbine.

    It draws the air that holds its firing temperature, so it is a machine built for its fuel. It
    asks for steam, and then for nitrogen as a diluent, if those inlets are connected. Its cooling
    air joins the gas before the turbine. Unless they are set, its firing_temperature,
    turbine_efficiency and cooling_air are those of an F-class machine for natural gas or for
    syngas, by the share of its heat in H2 and CO.
    """

    fuel: api.Material
    diluent: api.Material | None
    steam: api.Steam | None
    pressure_ratio = typical(
        "", 17.5, "Pressure ratio", (8, 30), source=_IDAES, limits=api.Range(1.5)
    )
    firing_temperature = api.optional(
        "degC", "Combustor outlet", valid=_built_for(1000, 1650), limits=api.Range(500, 2200)
    )
    turbine_efficiency = api.optional(
        "%", "Turbine's isentropic efficiency", valid=_built_for(70, 95), limits=api.SHARE
    )
    cooling_air = api.optional(
        "%", "Air that cools the turbine", valid=_built_for(3, 30), limits=BELOW_100
    )
    compressor_efficiency = efficiency(84, "Compressor's isentropic efficiency", _IDAES)
    combustor_pressure_drop = typical(
        "%", 5, "Pressure lost in the combustor", (None, 10), source=_IDAES, limits=BELOW_100
    )
    heat_loss = typical("%", 0.5, "Heat lost, share of the fuel's", (None, 3))
    air_temperature = typical("degC", 15, "Air temperature", (-40, 55), source=_IDAES)
    air_pressure = typical("bar", 1.01325, "Air pressure", (0.6, 1.1), limits=api.POSITIVE)
    back_pressure = typical(
        "bar(difference)", 0.035, "Exhaust above the air's pressure", (None, 0.1)
    )
    steam_ratio = typical(
        "kg(water, steam)/kg", 0.25, "Steam that it asks for, per fuel", (None, 3)
    )
    diluted_heating_value = typical(
        "MJ(thermal, LHV)/kmol",
        105,
        "Lower heating value that it asks for diluent down to",
        (80, 250),
        limits=api.POSITIVE,
    )
    nox_rate = typical("lb(NOx, NO2)/MMBtu(HHV)", 0.033, "NOx per heat input, as NO2", (None, 0.5))

    def performance(self, sheet: api.Sheet) -> None:
        self._choose_machine(sheet)
        air = gas.named(sheet, "unit_of_air", combustion.air_with(_MOLE))
        delivered = self._compress(sheet, air)
        flows, energy = self._feeds(sheet)
        heat = sheet.value("heat_input", combustion.heat_of(flows), "MW", "Heat input (HHV)")
        burnt = burn(sheet, flows, heat, self.nox_rate)
        sheet.leaves("Heat lost", lost := self.heat_loss * heat)
        scale = self._draw_air(sheet, air, burnt, energy - lost, delivered)
        state = self.air_temperature, self.air_pressure
        drawn = api.Material({species: scale * flow for species, flow in air.items()}, *state)
        sheet.value("air_flow", drawn.mass_flow, "kg/s", "Air drawn", source=MASS_BALANCE)
        sheet.enters("Air", drawn)
        load = sheet.value("compressor_power", scale * (delivered - sheet["intake_energy"]), "MW")
        flows = gas.named(sheet, "hot_gas", gas.added(burnt, drawn.flows))
        energy = sheet.value("hot_gas_energy", energy - lost + scale * delivered, "MW")
        work, temperature = self._expand(sheet, flows, energy)
        power = self._generate(sheet, work - load, GAS_TURBINE_POWER)
        sheet.value("rating", power, "MW", "Power of all its machines", valid=_SIZES)
        sheet.value("efficiency", power / sheet["lower_heat_input"], "%", "Efficiency (LHV)")
        amounts = {"gross_power": power, "heat_input": heat}
        pressure = self.air_pressure + self.back_pressure
        sheet.outlet(
            "exhaust", api.Material(flows, temperature, pressure, amounts, {"fuel": "gas"})
        )

    def _choose_machine(self, sheet: api.Sheet) -> None:
        combustion.check_species(sheet, self.fuel.flows)
        light = combustion.heat_of({name: self.fuel.flow(name) for name in ("H2", "CO")})
        label = "Share of the fuel's heat in H2 and CO"
        heat = combustion.heat_of(self.fuel.flows)
        sheet.require(heat > 0, "nothing in its fuel burns. Connect a fuel gas that flows.")
        self._is_syngas = (share := sheet.value("syngas_share", light / heat, "%", label)) > 0.5
        for name, (for_gas, for_syngas, source) in _MACHINES.items():
            sheet.value(name, (1 - share) * for_gas + share * for_syngas, source=source)

    def _compress(self, sheet: api.Sheet, air: ideal_gas.Flows) -> api.Value:
        """Return the energy with which some air leaves the compressor."""
        gas.check_temperature(sheet, self.air_temperature)
        ideal = ideal_gas.isentropic_temperature(air, self.air_temperature, self.pressure_ratio)
        ideal = sheet.value("isentropic_discharge", ideal, "degC", source=ideal_gas.DATA)
        start = api.gas_energy(air, self.air_temperature)
        start = sheet.value("intake_energy", start, "MW", "Energy of the unit of air, as drawn")
        energy = start + (api.gas_energy(air, ideal) - start) / self.compressor_efficiency
        energy = sheet.value("discharge_energy", energy, "MW", "The same, compressed")
        hot = sheet.value("discharge_temperature", api.gas_temperature(air, energy), "degC")
        message = (
            "its air leaves the compressor at {hot}. Raise firing_temperature well above that."
        )
        sheet.require(sheet["firing_temperature"] > hot + "50 K", message, hot=hot)
        sheet.value("discharge_pressure", self.air_pressure * self.pressure_ratio, "bar")
        return energy

    def _feeds(self, sheet: api.Sheet) -> tuple[ideal_gas.Flows, api.Value]:
        """Return the fuel with its diluent, and their energy."""
        feeds = {"fuel": self.fuel} | ({} if self.diluent is None else {"diluent": self.diluent})
        energies, undiluted = [], self.fuel.molar_flow
        for port, feed in feeds.items():
            combustion.check_species(sheet, feed.flows)
            _, pressure, energy = gas.energy_of(sheet, port, feed)
            self._check_pressure(sheet, port, pressure)
            energies.append(energy)
        flows = gas.added(*(feed.flows for feed in feeds.values()))
        if self.steam is not None:
            asked = sheet.value("steam_needed", self.steam_ratio * self.fuel.mass_flow, "kg/s")
            sheet.tally(STEAM_DEMAND, asked)
            water = steam.entering(sheet, "steam", self.steam)
            self._check_pressure(sheet, "steam", water.pressure)
            flows = gas.added(flows, water.stream().species_flows())
            energies.append(water.stream().energy_flow())
            undiluted += asked / api.molar_mass("H2O")
        flows = gas.named(sheet, "feed", flows)
        self._dilute(sheet, undiluted, api.total(flows.values()))
        return flows, api.total(energies)

    def _check_pressure(self, sheet: api.Sheet, port: str, given: api.Value) -> None:
        message = f"its {port}, at {{given}}, cannot enter air at {{needed}}. Raise its pressure."
        needed = sheet["discharge_pressure"]
        sheet.require(given >= needed, message, given=given, needed=needed)

    def _dilute(self, sheet: api.Sheet, undiluted: api.Value, diluted: api.Value) -> None:
        """Ask for nitrogen, given the moles of the fuel without it and with it."""
        fuel, standard = self.fuel, api.constant(_STANDARD)
        lower = api.gas_energy(fuel.flows, standard)
        lower -= api.gas_energy(combustion.burnt(fuel.flows), standard)
        lower = sheet.value("lower_heat_input", lower, "MW", "Heat input (LHV)")
        if self.diluent is not None:
            asked = api.maximum(lower / self.diluted_heating_value - undiluted, 0)
            sheet.tally(demands.DILUENT, sheet.value("diluent_demand", asked, "kmol/h"))
        message = (
            "its fuel is rich in H2 and CO, and burns too hot for its nox_rate with so little "
            "diluent. Give it more nitrogen or steam."
        )
        sheet.warn(self._is_syngas & (lower / diluted > 1.8 * self.diluted_heating_value), message)
        if sulfur := [name for name in fuel.flows if "S" in api.atoms(name)]:
            message = "its fuel holds over 0.1 % of sulfur. Put an acid_gas_removal upstream."
            sheet.warn(api.total(map(fuel.flow, sulfur)) > fuel.molar_flow / 1000, message)

    def _draw_air(
        self,
        sheet: api.Sheet,
        air: ideal_gas.Flows,
        burnt: ideal_gas.Flows,
        energy: api.Value,
        delivered: api.Value,
    ) -> api.Value:
        """Return how many times `air` it draws, with that for cooling."""
        spare = energy - api.gas_energy(burnt, sheet["firing_temperature"])
        scale = spare / (api.gas_energy(air, sheet["firing_temperature"]) - delivered)
        fired = (
            sheet.value("combustor_oxygen", scale * _MOLE, "kmol/h", "O2 into the combustor")
            / _MOLE
        )
        message = (
            "its fuel is too lean to reach its firing_temperature with the air that it needs to "
            "burn. Lower that, or the diluent."
        )
        sheet.require(fired * air["O2"] + burnt["O2"] > 0, message)
        return sheet.value(
            "air_units", fired / (1 - sheet["cooling_air"]), "", "Units of air drawn"
        )

    def _expand(
        self, sheet: api.Sheet, flows: ideal_gas.Flows, energy: api.Value
    ) -> tuple[api.Value, api.Value]:
        """Return the turbine's work and the exhaust's temperature."""
        label = "Turbine inlet, with the cooling air"
        hot = sheet.value("inlet_temperature", api.gas_temperature(flows, energy), "degC", label)
        inlet = sheet["discharge_pressure"] * (1 - self.combustor_pressure_drop)
        ratio = (self.air_pressure + self.back_pressure) / inlet
        ideal = ideal_gas.isentropic_temperature(flows, hot, ratio)
        ideal = sheet.value("isentropic_exhaust", ideal, "degC", source=ideal_gas.DATA)
        work = sheet["turbine_efficiency"] * (energy - api.gas_energy(flows, ideal))
        work = sheet.value("turbine_power", work, "MW")
        cool = api.gas_temperature(flows, energy - work)
        return work, sheet.value("exhaust_temperature", cool, "degC", headline=True)
