"""Hydrogen from natural gas: the steam reformer, and pressure swing adsorption."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.gasification import equilibrium
from flowcost.plugins.gasification.common import (
    AMBIENT,
    ATMOSPHERIC,
    SYNGAS,
    name_dry_gas,
    syngas_state,
    unit,
)
from flowcost.plugins.power import cooling, raising
from flowcost.plugins.properties import combustion, gas, steam
from flowcost.plugins.sizing import trains_for
from flowcost.plugins.sources import MASS_BALANCE, typical

NETL = api.Source(
    "NETL hydrogen comparison",
    "National Energy Technology Laboratory, DOE/NETL-2022/3241, case 1: steam reforming with no "
    "capture. Read second-hand",
)
# The case's total overnight cost is 713 $ for each kg a day.
_HYDROGEN, _HEAT_INPUT = "20126 kg/h", "1031.07 MW"
_OVERNIGHT = api.constant("713 USD_2018*d/kg") * _HYDROGEN
# Assumed, as in NETL's case B31A: TOC over TPC, and TPC over bare erected cost.
_MARK_UP = 1.22 * 1.38
_PSA_SHARE, _EXPONENT = 0.12, 0.65  # assumed
_SCALED = NETL.noting(
    "its one total, less an assumed mark-up, with an assumed 12 % for the PSA and exponent of 0.65"
)
_REACH = api.Range(20, 150, source=api.assumed("round NETL's one case"), advice="Change trains.")
_Flows = Mapping[str, api.Value]


class Priced:
    """A share of the cost of NETL's whole plant."""

    trains = api.optional("", "Equal trains", limits=(1, None), whole=True)

    def _book(self, sheet: api.Sheet, label: str, share: float, scale: api.Value) -> None:
        trains = trains_for(sheet, "trains", scale / (_REACH.bounds()[1] / 100))
        each = sheet.value(
            "scale", scale / trains, "%", "One train over NETL's plant", valid=_REACH
        )
        cost = trains * share * _OVERNIGHT / _MARK_UP * each**_EXPONENT
        sheet.capital("equipment", cost, label, source=_SCALED)


@unit(
    "steam_reformer",
    inlets={
        "gas": api.Material,
        "tail_gas": api.Port(api.Material, optional=True),
        **raising.FEEDWATER,
    },
    outlets={**SYNGAS, "flue_gas": api.Material, **raising.STEAM},
    accounting="netl_itemised",
)
class Reformer(raising.SteamRaiser, cooling.WaterCooled, Priced):
    """Reforms a gas with steam to equilibrium, in a furnace that burns tail gas and some feed.

    It raises its own steam, and can export what is left. Its price is that of a whole hydrogen
    plant but for the PSA, so it includes a shift, the coolers, a compressor and the site.
    """

    gas: api.Material
    tail_gas: api.Material | None
    steam_to_carbon = typical("", 2.56, "Steam per carbon, by mole", (2, 5), source=NETL)
    temperature = typical(
        "degC", 871, "Reformer outlet", (750, 950), source=NETL, limits=api.Range(500, 1200)
    )
    pressure = typical("MPa", 2.83, "Outlet pressure", (0.5, 4.5), source=NETL, limits=api.POSITIVE)
    preheat = typical("degC", 600, "Feed and steam into the tubes", (400, 680))
    bridgewall_temperature = typical("degC", 1000, "Flue gas out of the furnace", (900, 1150))
    air_temperature = typical("degC", 300, "Preheated air", (None, 550))
    excess_air = typical("%", 10, "Excess air", (5, 40))
    stack_temperature = typical("degC", 150, "Flue gas to the stack", (110, 300))
    syngas_temperature = typical("degC", 350, "Syngas after the waste heat boiler", (200, 450))
    heat_loss = typical("%", 2, "Heat lost, share of that fired", (None, 6))
    auxiliary_share = typical("%", 0.2, "Fans and other loads, share of the heat input", (None, 2))

    def performance(self, sheet: api.Sheet) -> None:
        feed = self.gas
        combustion.check_species(sheet, feed.flows)
        _, pressure, energy = gas.energy_of(sheet, "gas", feed)
        heat = sheet.value("heat_input", combustion.heat_of(feed.flows), "MW", "Heat input (HHV)")
        self._check_feed(sheet, pressure, heat)
        water, reformed, absorbed = self._reform(sheet)
        share, fuel, energy = self._fire(sheet, absorbed, energy)
        sheet.enters("Water for its steam", steam.fresh_water(share * water))
        flows = {species: share * flow for species, flow in reformed.items()}
        name_dry_gas(sheet, flows)
        sheet.outlet(
            "syngas", api.Material(flows, self.syngas_temperature, self.pressure), prices={}
        )
        air, flue = self._burn(sheet, "furnace", fuel)
        state = self.stack_temperature, api.constant(ATMOSPHERIC)
        sheet.enters("Air", api.Material(air, api.constant(AMBIENT), state[1]))
        sheet.outlet("flue_gas", api.Material(flue, *state), prices={})
        lost = sheet.value("wall_loss", self.heat_loss * combustion.heat_of(fuel), "MW")
        sheet.leaves("Heat lost", lost)
        spare = energy - lost - api.gas_energy(flows, self.syngas_temperature)
        spare = sheet.value("spare_heat", spare - api.gas_energy(flue, state[0]), "MW")
        message = (
            "its waste heat falls {lacking} short of raising its own steam. Lower steam_to_carbon, "
            "air_temperature or syngas_temperature."
        )
        sheet.require(spare >= 0, message, lacking=-spare)
        cooling.reject(
            sheet,
            spare - self.raise_steam(sheet, self.drum(sheet, "40 bar", self.temperature), spare),
        )
        sheet.consumes(sheet.value("power", self.auxiliary_share * heat, "MW"))

    def _check_feed(self, sheet: api.Sheet, pressure: api.Value, heat: api.Value) -> None:
        elements = equilibrium.elements_of(self.gas.flows)
        if not any(api.atoms(name).keys() == {"C", "H"} for name in self.gas.flows):
            sheet.refuse("its gas holds no hydrocarbon to reform. Connect a natural gas.")
        sheet.require(heat > 0, "no fuel flows into 'gas'. Give it a flow, or remove it.")
        message = "its gas, at {given}, is below its own {own}. Raise the gas's pressure."
        own = sheet.convert(self.pressure, "bar")
        sheet.require(pressure >= own, message, given=pressure, own=own)
        if "S" in elements:
            message = "its gas holds over 20 ppm of sulfur, which ruins its catalyst. Sweeten it."
            sheet.warn(elements["S"] > "20 ppm" * self.gas.molar_flow, message)
        message = (
            "its bridgewall_temperature must be above its temperature, and that above preheat."
        )
        is_hotter = self.bridgewall_temperature > self.temperature
        sheet.require(is_hotter & (self.temperature > self.preheat), message)

    def _reform(self, sheet: api.Sheet) -> tuple[api.Value, _Flows, api.Value]:
        """Return the water, the syngas and the furnace's duty, if all the feed were reformed."""
        carbon = equilibrium.elements_of(self.gas.flows)["C"]
        water = api.maximum(self.steam_to_carbon * carbon - self.gas.flow("H2O"), 0)
        water = sheet.value("steam_for_all", water, "kmol/h", "Steam to reform all the feed")
        mixed = gas.added(self.gas.flows, {"H2O": water})
        elements = equilibrium.elements_of(mixed)
        guess = carbon * api.maximum(0.3, 1 - self.steam_to_carbon / 2)
        flows = equilibrium.syngas(
            sheet, elements, self.temperature, self.pressure, guess, "Raise steam_to_carbon."
        )
        sheet.value("conversion", 1 - flows["CH4"] / carbon, "%", "Carbon reformed", headline=True)
        absorbed = api.gas_energy(flows, self.temperature) - api.gas_energy(mixed, self.preheat)
        absorbed = sheet.value("reforming_heat", absorbed, "MW", "Heat to reform all the feed")
        return water * api.molar_mass("H2O"), flows, absorbed

    def _burn(self, sheet: api.Sheet, name: str, fuel: _Flows) -> tuple[_Flows, _Flows]:
        """Return the air that a fuel takes, and its flue gas."""
        burnt = gas.named(sheet, f"{name}_products", combustion.burnt(fuel))
        air = combustion.air_with(-(1 + self.excess_air) * burnt.get("O2", api.constant("0 mol/s")))
        return air, gas.named(sheet, f"{name}_flue_gas", gas.added(burnt, air))

    def _radiant(self, sheet: api.Sheet, name: str, fuel: _Flows, energy: api.Value) -> api.Value:
        """Return the heat that a fuel gives to the tubes."""
        air, flue = self._burn(sheet, name, fuel)
        kept = energy - self.heat_loss * combustion.heat_of(fuel)
        warm = api.gas_energy(air, self.air_temperature)
        heat = kept + warm - api.gas_energy(flue, self.bridgewall_temperature)
        return sheet.value(
            f"{name}_radiant_heat", heat, "MW", f"Heat to the tubes from all the {name}"
        )

    def _fire(
        self, sheet: api.Sheet, absorbed: api.Value, energy: api.Value
    ) -> tuple[api.Value, _Flows, api.Value]:
        """Return the share of the feed that is reformed, all that burns, and all energy brought."""
        own = self._radiant(sheet, "feed", self.gas.flows, energy)
        sheet.require(own > 0, "its gas is too lean to heat its furnace. Feed it a richer one.")
        given, tail = own, {}
        if self.tail_gas is not None:
            tail = {**self.tail_gas.flows}
            combustion.check_species(sheet, tail)
            _, _, brought = gas.energy_of(sheet, "tail_gas", self.tail_gas)
            given, energy = own + self._radiant(sheet, "tail", tail, brought), energy + brought
        share = api.minimum(given / (absorbed + own), 1)
        share = sheet.value("process_share", share, "%", "Feed that is reformed", limits=api.SHARE)
        sheet.value("duty", share * absorbed, "MW", "Heat to the tubes")
        fired = {species: (1 - share) * flow for species, flow in self.gas.flows.items()}
        return share, gas.named(sheet, "furnace_fuel", gas.added(fired, tail)), energy

    def cost(self, sheet: api.Sheet) -> None:
        label = "Hydrogen plant, without its PSA"
        self._book(sheet, label, 1 - _PSA_SHARE, sheet["heat_input"] / _HEAT_INPUT)


@unit(
    "psa",
    inlets=SYNGAS,
    outlets={"hydrogen": api.Port(api.Material, optional=True), "tail_gas": api.Material},
    accounting="netl_itemised",
)
class Psa(Priced):
    """Pressure swing adsorption (PSA), which parts a cool syngas into hydrogen and tail gas."""

    syngas: api.Material
    recovery = typical("%", 85, "Hydrogen recovered", (60, 92), source=NETL, limits=api.SHARE)
    tail_gas_pressure = typical("bar", 1.3, "Tail gas pressure", (1.1, 4), limits=api.POSITIVE)
    pressure_drop = typical("bar(difference)", 0.7, "Pressure that the hydrogen loses", (None, 2))

    def performance(self, sheet: api.Sheet) -> None:
        feed = self.syngas
        if "H2" not in feed.flows:
            sheet.refuse("its gas holds no H2. Connect a shifted syngas.")
        temperature, pressure, _ = syngas_state(sheet, feed)
        service = api.assumed("what such beds are built for")
        for name, value, shown, low, high, advice in (
            ("temperature", temperature, "degC", None, 60, "Put a syngas_cooler upstream."),
            ("pressure", pressure, "bar", 10, 70, "Change the gas's pressure."),
            ("hydrogen", feed.flow("H2") / feed.molar_flow, "%", 50, None, "Shift the gas first."),
        ):
            valid = api.Range(low, high, source=service, advice=advice)
            sheet.value(f"inlet_{name}", value, shown, valid=valid)
        # The beds are purged with hydrogen, of which at least this share of the feed's is lost.
        most = 1 - self.tail_gas_pressure / (pressure * sheet["inlet_hydrogen"])
        message = (
            "at its pressures it can recover at most {most} of the hydrogen. Lower its recovery, "
            "or raise its gas's pressure."
        )
        is_possible = (self.recovery <= most) & (pressure > self.pressure_drop)
        sheet.require(is_possible, message, most=sheet.convert(api.maximum(most, 0), "%"))
        taken = self.recovery * feed.flow("H2")
        product = api.Material({"H2": taken}, temperature, pressure - self.pressure_drop)
        sheet.outlet("hydrogen", product, prices={})
        mass = product.mass_flow
        sheet.value(
            "hydrogen.mass_flow", mass, "kg/h", "Hydrogen", source=MASS_BALANCE, headline=True
        )
        tail = feed.with_flows(H2=feed.flow("H2") - taken)
        sheet.outlet("tail_gas", tail.replace(pressure=self.tail_gas_pressure))

    def cost(self, sheet: api.Sheet) -> None:
        self._book(sheet, "PSA", _PSA_SHARE, sheet["hydrogen.mass_flow"] / _HYDROGEN)
