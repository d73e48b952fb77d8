"""Fired boilers, for a solid fuel and for gas."""

from flowcost import api
from flowcost.plugins.emissions import flue_gas, quantities
from flowcost.plugins.power import demands, raising
from flowcost.plugins.power.extraction import STEAM_DEMAND
from flowcost.plugins.power.hosts import ATMOSPHERIC
from flowcost.plugins.power_block.common import BELOW_100, OPTIONAL_STEAM, burn, netl, turton, unit
from flowcost.plugins.properties import combustion, gas, steam
from flowcost.plugins.sizing import COAL_HANDLED
from flowcost.plugins.sources import MASS_BALANCE, SNCR_REPORT, typical

_INLETS = {**raising.FEEDWATER, "cold_reheat": OPTIONAL_STEAM}
_OUTLETS: dict[str, type[api.Stream] | api.Port] = {
    "steam": api.Steam,
    "flue_gas": api.Material,
    "hot_reheat": OPTIONAL_STEAM,
}
_FLAME = api.Range(
    900, source=api.assumed("a cooler flame goes out"), advice="Dry the fuel, or cut excess_air."
)
_AMBIENT = "25 degC"


class Boiler(raising.SteamRaiser):
    """Burns a fuel completely, and raises steam with the heat above its stack temperature."""

    cold_reheat: api.Steam | None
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
        air = combustion.air_with(api.maximum(-(1 + self.excess_air) * burnt["O2"], 0))
        sheet.enters("Air", api.Material(air, api.constant(_AMBIENT), api.constant(ATMOSPHERIC)))
        flows = gas.added(burnt, air)
        sheet.leaves("Radiation and other losses", lost := self.heat_loss * heat)
        flame = api.gas_temperature(flows, energy - lost)
        flame = sheet.value("flame_temperature", flame, "degC", valid=_FLAME)
        duty = energy - lost - api.gas_energy(flows, self.stack_temperature)
        duty = sheet.value("duty", duty, "MW", "Heat to steam")
        drum = self.drum(sheet, "10 bar")
        message = "its flame, at {flame}, is too cool to raise its steam. Give it a richer fuel."
        is_hot = flame > api.maximum(drum.temperature, self.stack_temperature) + "100 K"
        sheet.require(is_hot, message, flame=flame)
        sheet.value("efficiency", duty / heat, "%", "Boiler efficiency (HHV)", headline=True)
        left = duty - self._reheat(sheet, drum)
        sheet.require(left > 0, "its reheat takes all of its heat. Fire more fuel.")
        self.raise_steam(sheet, drum, left)
        flow = sheet.value("main_steam_flow", sheet["steam_flow"], "kg/s", source=MASS_BALANCE)
        asked = sheet.downstream(STEAM_DEMAND, default=0, outlet="steam")
        sheet.tally(demands.FUEL, fuel.mass_flow * asked / flow)
        sheet.consumes(sheet.value("power", self.fan_share * heat, "MW"))
        size = sheet.value("size", self.sizing_efficiency * duty, "MW", "Equivalent gross power")
        released = api.Material(flows, self.stack_temperature, api.constant(ATMOSPHERIC))
        traits = {"so2_rate": released.mass("SO2") / heat, "boiler_size": size}
        traits["boiler_temperature"] = self.stack_temperature
        return released.replace(amounts={"gross_power": size, "heat_input": heat}, traits=traits)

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
    """

    fuel: api.SolidFuel
    firing = api.choice(
        ("tangential", "wall", "cyclone", "cfb"),
        "wall",
        "Boiler type",
        source=SNCR_REPORT["Table 1"],
    )
    excess_air = typical("%", 25, "Excess air, with leakage", (10, 60))
    nox_rate = typical("lb/MMBtu", 0.3, "NOx per heat input, as NO2", (None, 1.5))
    pm25_rate = typical(
        "lb/MMBtu", 0.01, "Fine dust per heat input, after its collector", (None, 1)
    )
    ash_price = api.parameter(
        "$/short_ton",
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
        feed = sheet.value("fuel_feed", fuel.mass_flow, "tonne/h", source=MASS_BALANCE)
        if "feed" not in fuel.traits:  # or else a fuel_preparation has counted it
            sheet.tally(COAL_HANDLED, feed)
        ash = fuel.composition.get("ash", 0) * feed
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
    excess_air = typical("%", 15, "Excess air", (5, 60))
    nox_rate = typical("lb/MMBtu", 0.1, "NOx per heat input, as NO2", (None, 1))

    def performance(self, sheet: api.Sheet) -> None:
        combustion.check_species(sheet, self.fuel.flows)
        _, _, energy = gas.energy_of(sheet, "fuel", self.fuel)
        heat = combustion.heat_of(self.fuel.flows)
        released = self._fire(sheet, self.fuel, energy, heat)
        sheet.value("outlet_pressure", sheet["steam_pressure"], "bar", "Pressure in its tubes")
        self._release(sheet, released, fuel="gas", firing="gas")
