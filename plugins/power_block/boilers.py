"""Fired boilers, for a solid fuel and for gas."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.emissions import flue_gas, quantities
from flowcost.plugins.power import demands, raising
from flowcost.plugins.power.extraction import STEAM_DEMAND
from flowcost.plugins.power.hosts import ATMOSPHERIC
from flowcost.plugins.power_block.common import BELOW_100, OPTIONAL_STEAM, burn, netl, turton, unit
from flowcost.plugins.properties import combustion, gas, steam
from flowcost.plugins.sizing import BOILER_FUEL
from flowcost.plugins.sources import MASS_BALANCE, SNCR_REPORT, typical

_INLETS = {
    **raising.FEEDWATER,
    "cold_reheat": OPTIONAL_STEAM,
    "oxidant": api.Port(api.Material, optional=True),
}
_OUTLETS: dict[str, type[api.Stream] | api.Port] = {
    "steam": api.Steam,
    "flue_gas": api.Material,
    "hot_reheat": OPTIONAL_STEAM,
}
_FLAME = api.Range(
    900,
    2400,
    source=api.assumed("from a flame that goes out to hydrogen's in air"),
    advice="Check its fuel and excess_air. Oxygen goes to inlets.oxidant.",
)
_AMBIENT = "25 degC"
_TEMPERED = "2000 degC"  # assumed: flue gas that it recycles holds a flame in oxygen to this


class Boiler(raising.SteamRaiser):
    """Burns a fuel completely, and raises steam with the heat above its stack temperature.

    It draws air, or asks for oxygen if its oxidant inlet is connected.
    """

    cold_reheat: api.Steam | None
    oxidant: api.Material | None
    excess_air: api.Value
    nox_rate: api.Value
    stack_temperature = typical("degC", 150, "Flue gas after the air heater", (110, 300))
    heat_loss = typical(
        "%",
        1.5,
        "Radiation and other losses, share of the fuel's heat",
        (None, 6),
        limits=BELOW_100,
    )
    fan_share = typical("%", 0.4, "Fans and other loads, share of the fuel's heat", (None, 3))
    sizing_efficiency = api.parameter(
        "%",
        42,
        "Power that its steam's heat stands for, by which controls are sized",
        source=api.assumed("a usual steam cycle"),
        limits=api.SHARE,
    )

    def _fire(
        self,
        sheet: api.Sheet,
        fuel: api.Material | api.SolidFuel,
        energy: api.Value,
        heat: api.Value,
    ) -> api.Material:
        """Raise the steam, and return the flue gas."""
        heat = sheet.value("heat_input", heat, "MW", "Heat input (HHV)")
        burnt = burn(sheet, fuel.species_flows(), heat, self.nox_rate)
        air, warmth = self._oxidant(sheet, -burnt["O2"])
        energy += warmth
        flows = gas.named(sheet, "burnt_gas", gas.added(burnt, air))
        sheet.leaves("Radiation and other losses", lost := self.heat_loss * heat)
        flame = api.gas_temperature(flows, energy - lost)
        if self.oxidant is not None:
            flame = api.minimum(flame, _TEMPERED)
        flame = sheet.value("flame_temperature", flame, "degC", valid=_FLAME)
        duty = energy - lost - api.gas_energy(flows, self.stack_temperature)
        duty = sheet.value("duty", duty, "MW", "Heat to steam")
        drum = self.drum(sheet, "10 bar", flame)
        message = "its flame, at {flame}, is too cool to raise its steam. Give it a richer fuel."
        is_hot = flame > api.maximum(drum.temperature, self.stack_temperature) + "100 K"
        sheet.require(is_hot, message, flame=flame)
        sheet.value("efficiency", duty / heat, "%", "Boiler efficiency (HHV)", headline=True)
        left = duty - self._reheat(sheet, drum)
        sheet.require(left > 0, "its reheat takes all of its heat. Fire more fuel.")
        self.raise_steam(sheet, drum, left)
        flow = sheet.value("main_steam_flow", sheet["steam_flow"], "kg/s", source=MASS_BALANCE)
        asked = sheet.downstream(STEAM_DEMAND, default=0, outlet="steam")
        sheet.tally(demands.FUEL, sheet["fuel_feed"] * asked / flow)
        sheet.tally(demands.FUEL_RECEIVED, sheet["fuel_feed"])
        sheet.consumes(sheet.value("power", self.fan_share * heat, "MW"))
        size = sheet.value("size", self.sizing_efficiency * duty, "MW", "Equivalent gross power")
        released = api.Material(flows, self.stack_temperature, api.constant(ATMOSPHERIC))
        traits = {"so2_rate": released.mass("SO2") / heat, "boiler_size": size}
        traits["boiler_temperature"] = self.stack_temperature
        return released.replace(amounts={"gross_power": size, "heat_input": heat}, traits=traits)

    def _oxidant(
        self, sheet: api.Sheet, needed: api.Value
    ) -> tuple[Mapping[str, api.Value], api.Value]:
        """Return the air that it draws, or else the gas at its oxidant inlet, and their energy."""
        oxygen = api.maximum((1 + self.excess_air) * needed, 0)
        if self.oxidant is None:
            air = combustion.air_with(oxygen)
            sheet.enters(
                "Air", api.Material(air, api.constant(_AMBIENT), api.constant(ATMOSPHERIC))
            )
            return air, api.constant(0)
        sheet.tally(demands.OXYGEN, oxygen)
        if flue_gas.unburnt(self.oxidant):
            sheet.refuse("its oxidant holds a fuel. Send that to inlets.fuel.")
        given = self.oxidant.flow("O2")
        message = "its fuel needs {needed} of O2, and it gets {given}. Send it more oxidant."
        sheet.require(given >= needed, message, needed=needed, given=given)
        return self.oxidant.flows, gas.energy_of(sheet, "oxidant", self.oxidant)[2]

    def _reheat(self, sheet: api.Sheet, drum: raising.Drum) -> api.Value:
        if (self.cold_reheat is None) == sheet.is_connected("hot_reheat"):
            sheet.refuse("only one of cold_reheat and hot_reheat is connected. Join both, or none.")
        if self.cold_reheat is None:
            return api.constant("0 MW")
        cold = steam.entering(sheet, "cold_reheat", self.cold_reheat)
        message = "its cold reheat is as hot as its main steam. Set a higher steam_temperature."
        sheet.require(drum.temperature > cold.temperature, message)
        enthalpy = api.steam_tables.steam_enthalpy(cold.pressure, drum.temperature)
        hot = api.Steam(cold.mass_flow, cold.pressure, drum.temperature, enthalpy)
        sheet.outlet("hot_reheat", hot)
        return sheet.value("reheat_duty", cold.mass_flow * (enthalpy - cold.enthalpy), "MW")

    def _release(self, sheet: api.Sheet, released: api.Material, **words: str) -> None:
        price = sheet.upstream(quantities.FUEL_PRICE)
        prices = {} if price is None else {quantities.FUEL_PRICE: price}
        sheet.outlet(
            "flue_gas", released.replace(traits={**released.traits, **words}), prices=prices
        )


@unit(
    "solid_fuel_boiler",
    inlets={"fuel": api.SolidFuel, **_INLETS},
    outlets=_OUTLETS,
    costed_by=netl("B11", "1.1, 1.2, 1.3, 1.4, 2.1, 2.2, 4.9, 4.11, 4.12, 4.13, 4.14, 4.16, 10"),
)
class SolidFuelBoiler(Boiler):
    """Burns a coal or biomass to raise steam, and may reheat a turbine's.

    Its price includes the handling of its fuel and ash. Its flue gas takes burners, SNCR, SCR, a
    filter, FGD and capture.

    On oxygen it is taken to recycle flue gas inside itself, and is priced as a boiler on air.
    """

    fuel: api.SolidFuel
    firing = api.choice(
        ("tangential", "wall", "cyclone", "cfb"),
        "wall",
        "Boiler type",
        source=SNCR_REPORT["Table 1"],
    )
    excess_air = typical("%", 25, "Excess air, with leakage", (2, 60))
    nox_rate = typical("lb(NOx, NO2)/MMBtu(HHV)", 0.3, "NOx per heat input, as NO2", (None, 1.5))
    pm25_rate = typical(
        "lb(PM)/MMBtu(HHV)", 0.01, "Fine dust per heat input, after its collector", (None, 1)
    )
    ash_price = api.parameter(
        "$/short_ton(ash, slag)",
        "38 USD_2018/short_ton",
        "Ash disposal charge",
        source=api.Source("NETL's price of solid waste disposal, read second-hand"),
        limits=api.UNBOUNDED,
    )

    def performance(self, sheet: api.Sheet) -> None:
        fuel = self.fuel
        if not {"C", "H"} <= fuel.composition.keys():
            sheet.refuse("its fuel has no analysis with C and H. Connect a solid_fuel.")
        combustion.check_species(sheet, (), fuel.species_flows())
        feed = fuel.mass_flow * fuel.traits.get("as_received", 1)
        sheet.tally(BOILER_FUEL, sheet.value("fuel_feed", feed, "tonne/h", source=MASS_BALANCE))
        ash = fuel.composition.get("ash", 0) * fuel.mass_flow
        sheet.leaves("Ash", sheet.value("ash", ash, "tonne/h", source=MASS_BALANCE))
        released = self._fire(sheet, fuel, fuel.heat_flow, fuel.heat_flow)
        amounts = {
            "unscrubbed_power": sheet["size"],
            flue_gas.PM25: self.pm25_rate * fuel.heat_flow,
        }
        released = released.replace(amounts={**released.amounts, **amounts})
        rank = fuel.traits.get("coal", "bituminous")
        self._release(sheet, released, fuel="coal", coal=rank, firing=self.firing)

    def cost(self, sheet: api.Sheet) -> None:
        bill = self.ash_price * sheet["ash"]
        sheet.variable_cost("ash_disposal", bill, source=MASS_BALANCE, category="consumables")

    def results(self, sheet: api.Sheet) -> None:
        if "feed" in self.fuel.traits and "account_1_1" in sheet:
            message = (
                "its accounts 1 and 2 pay to handle its fuel, and so does the fuel_preparation "
                'upstream. Set accounts = "4.9, 4.11, 4.12, 4.13, 4.14, 4.16, 10".'
            )
            sheet.warn(sheet["account_1_1"] > 0, message)


@unit(
    "gas_fired_boiler",
    inlets={"fuel": api.Material, **_INLETS},
    outlets=_OUTLETS,
    costed_by=turton("fired_heater"),
)
class GasFiredBoiler(Boiler):
    """Burns a fuel gas to raise steam, and may reheat a turbine's.

    Its flue gas takes SCR and capture, and SNCR with a warning.
    """

    fuel: api.Material
    excess_air = typical("%", 15, "Excess air", (2, 60))
    nox_rate = typical("lb(NOx, NO2)/MMBtu(HHV)", 0.1, "NOx per heat input, as NO2", (None, 1))

    def performance(self, sheet: api.Sheet) -> None:
        combustion.check_species(sheet, self.fuel.flows)
        _, _, energy = gas.energy_of(sheet, "fuel", self.fuel)
        heat = combustion.heat_of(self.fuel.flows)
        sheet.value("fuel_feed", self.fuel.mass_flow, "tonne/h", source=MASS_BALANCE)
        released = self._fire(sheet, self.fuel, energy, heat)
        sheet.value("outlet_pressure", sheet["steam_pressure"], "bar", "Pressure in its tubes")
        self._release(sheet, released, fuel="gas", firing="gas")
