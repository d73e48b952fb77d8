"""A pulverised-coal plant, with the case study of the IECM report as its defaults."""

from collections.abc import Mapping
from typing import NamedTuple

from flowcost import api
from flowcost.plugins.emissions import flue_gas
from flowcost.plugins.hosts.coal import COAL_UPSTREAM, CoalFired, coal_rank, plugin
from flowcost.plugins.hosts.combustion import burn
from flowcost.plugins.power.hosts import ATMOSPHERIC, OUTLETS, Host, auxiliary_share, supply
from flowcost.plugins.properties.combustion import PARTS, check_heating_value
from flowcost.plugins.properties.mixtures import composition_of, normalised
from flowcost.plugins.sources import ENERGY_BALANCE, IECM

_INPUTS, _RESULTS = IECM["Table 14"], IECM["Table 15"]
_USUAL = api.assumed("usual for a steam plant")

# What goes with a named fuel, unless the user says otherwise.
_COAL = {
    "biogenic": ("0 %", api.assumed("a fossil fuel")),
    "price": ("42.09 USD_2018/tonne", _INPUTS.noting("Illinois No. 6")),
    "upstream_rate": ("8.4 kg/GJ", COAL_UPSTREAM),
}
_BIOMASS = {
    "biogenic": ("100 %", api.assumed("grown, not mined")),
    "price": ("112.8 USD_2018/tonne", _INPUTS.noting("switchgrass")),
    "upstream_rate": ("10 kg/GJ", api.assumed("growing, harvesting and hauling a grass")),
}


class Solid(NamedTuple):
    """One fuel of the blend."""

    analysis: Mapping[str, api.Value]
    heating_value: api.Value
    biogenic: api.Value
    price: api.Value
    upstream_rate: api.Value


@plugin.unit("pc_plant", outlets=OUTLETS, source=ENERGY_BALANCE, accounting="none")
class PulverisedCoal(Host, CoalFired):
    """A pulverised-coal plant by its heat input, burning one solid fuel or a blend of two.

    Its flue gas comes from a combustion balance. An analysis and a heating value that you give
    take the place of the named fuel's.

    Its boiler_efficiency does not follow the fuel. Unless they are set, a biogenic fuel has the
    price and the upstream emissions of switchgrass, and any other those of coal.
    """

    heat_input = api.parameter(
        "GJ(input, HHV)/h",
        5744,
        "Heat input (HHV)",
        source=_INPUTS,
        valid=api.Range(300, 30_000, source=_USUAL),
        limits=api.POSITIVE,
    )
    steam_cycle_heat_rate = api.parameter(
        "kJ(thermal)/kWh(electric, gross)",
        7764,
        "Steam cycle heat rate, with no extraction",
        source=_INPUTS,
        valid=api.Range(6500, 14000, source=_USUAL),
        limits=api.Range(3600, open_low=True),
    )
    auxiliary_share = auxiliary_share(6.954, api.calibrated(f"45.2 of 650 MW in {_RESULTS}"))

    fuel = api.fuel("illinois_6", "Main fuel")
    fuel_analysis = api.table("%(mass, wet)", label="Main fuel as received, by mass")
    fuel_heating_value = api.optional(
        "MJ(thermal, HHV)/kg(wet, fuel, coal)", "Main fuel's HHV", limits=api.POSITIVE
    )
    fuel_biogenic = api.optional("%", "Main fuel's carbon that is biogenic")
    fuel_price = api.optional("$/tonne(fuel, coal, wet)", "Main fuel price")
    fuel_upstream_rate = api.optional(
        "kg(CO2e, CO2)/GJ(input, HHV)", "Main fuel's upstream greenhouse gas"
    )
    cofuel = api.fuel("switchgrass", "Second fuel")
    cofuel_share = api.parameter(
        "%(mass, wet)", 0, "Second fuel in the blend, by mass", source=_INPUTS
    )
    cofuel_analysis = api.table("%(mass, wet)", label="Second fuel as received, by mass")
    cofuel_heating_value = api.optional(
        "MJ(thermal, HHV)/kg(wet, fuel, coal)", "Second fuel's HHV", limits=api.POSITIVE
    )
    cofuel_biogenic = api.optional("%", "Second fuel's carbon that is biogenic")
    cofuel_price = api.optional("$/tonne(fuel, coal, wet)", "Second fuel price")
    cofuel_upstream_rate = api.optional(
        "kg(CO2e, CO2)/GJ(input, HHV)", "Second fuel's upstream greenhouse gas"
    )

    coal = coal_rank("bituminous")
    excess_air = api.parameter(
        "%",
        32.2,
        "Excess air, with leakage",
        source=api.calibrated(f"11.8 mol% CO2, which gives the liquid-to-gas ratio of {_INPUTS}"),
        valid=api.Range(10, 60, source=_USUAL),
        limits=api.POSITIVE,
    )
    nox_rate = api.parameter(
        "lb(NOx, NO2)/MMBtu(HHV)",
        0.07,
        "NOx per heat input, as NO2",
        source=api.assumed("usual after SCR"),
    )
    scrubbed = api.flag(True, "It has a wet FGD already", source=_INPUTS)
    so2_removal = flue_gas.so2_removal()

    capital = api.parameter(
        "$/kW(electric, net)", "2062 USD_2018/kW", "Capital per net kW", source=_RESULTS
    )
    fixed_om = api.parameter(
        "$/kW(electric, net)/yr",
        "72.1 USD_2018/kW/yr",
        "Fixed O&M",
        source=api.calibrated(f"the COE of 29.7 $/MWh without capture in {_RESULTS}"),
    )
    variable_om = api.parameter(
        "$/MWh(electric, net)",
        "4 USD_2018/MWh",
        "Variable O&M",
        source=api.assumed("usual with SCR and FGD"),
    )

    def performance(self, sheet: api.Sheet) -> None:
        gross = self.heat_input * self.boiler_efficiency / self.steam_cycle_heat_rate
        gross = sheet.value("gross_power", gross, "MW", "Gross power before extraction")
        main = self._solid(sheet, "fuel", self.fuel, self.fuel_analysis)
        second = self._solid(sheet, "cofuel", self.cofuel, self.cofuel_analysis)
        gas = self._fire(sheet, main, second)
        if self.scrubbed:
            gas = flue_gas.scrub(sheet, gas, self.so2_removal, limestone=True)
            water = flue_gas.evaporation(sheet, gas)
            sheet.enters("Water that the FGD evaporates", {"H2O": water})
            gas = gas.with_flows(H2O=gas.flow("H2O") + water)
        unscrubbed = api.constant("0 MW") if self.scrubbed else gross
        gas = gas.replace(amounts={**gas.amounts, "unscrubbed_power": unscrubbed})
        supply(
            sheet, gas, gross, self.auxiliary_share, self.boiler_efficiency, sheet["blend_price"]
        )

    def _solid(
        self, sheet: api.Sheet, key: str, fuel: api.Fuel | None, own: Mapping[str, api.Value]
    ) -> Solid:
        if fuel is None or fuel.phase != "solid":
            sheet.refuse(f"its {key} is not a solid. Choose one like illinois_6 or switchgrass.")
        if unknown := [part for part in own or fuel.composition if part not in PARTS]:
            sheet.refuse(f"'{unknown[0]}' has no place in {key}_analysis. Use {', '.join(PARTS)}.")
        if (own or fuel.heating_value is None) and f"{key}_heating_value" not in sheet:
            sheet.refuse(f"its {key}_analysis needs a heating value. Set {key}_heating_value.")
        shares = own or composition_of(sheet, f"{key}_analysis", fuel)
        analysis = normalised(sheet, f"{key}_analysis", shares)
        heating = sheet.value(f"{key}_heating_value", fuel.heating_value or 0, source=fuel.source)
        check_heating_value(sheet, f"{key}_", analysis, heating)
        usual = _BIOMASS if fuel.biogenic else _COAL
        biogenic, price, upstream = (
            sheet.value(f"{key}_{name}", value, source=source)
            for name, (value, source) in usual.items()
        )
        return Solid(analysis, heating, biogenic, price, upstream)

    def _fire(self, sheet: api.Sheet, main: Solid, second: Solid) -> api.Material:
        share = self.cofuel_share
        blend = (1 - share) * main.heating_value + share * second.heating_value
        blend = sheet.value("heating_value", blend, "MJ/kg", "Higher heating value of the blend")
        flow = sheet.value("blend_flow", self.heat_input / blend, "tonne/h", "All fuel fired")
        feeds = (
            (main, sheet.value("fuel_flow", (1 - share) * flow, "tonne/h", "Main fuel fired")),
            (second, sheet.value("cofuel_flow", share * flow, "tonne/h", "Second fuel fired")),
        )
        fired = {}
        for part in PARTS:
            mass = api.total(f.analysis[part] * rate for f, rate in feeds if part in f.analysis)
            fired[part] = sheet.value(f"fired.{part}", mass, "tonne/h", f"{part} in the fuel fired")
        analysis = {part: mass / flow for part, mass in fired.items()}
        sheet.enters("Fuel", api.SolidFuel(flow, blend, analysis))
        sheet.leaves("Ash", fired["ash"])
        flows = burn(sheet, fired, self.excess_air, self.nitrogen_oxides(self.heat_input))
        temperature = flue_gas.usual_temperature(sheet, "wet FGD" if self.scrubbed else "boiler")
        gas = api.Material(flows, temperature, api.constant(ATMOSPHERIC))
        sheet.tally(
            api.plant.CO2_PRODUCED, sheet.value("co2", gas.mass("CO2"), "tonne/h", "CO2 from fuel")
        )
        so2_rate = gas.mass("SO2") / self.heat_input
        so2_rate = sheet.value("so2_rate", so2_rate, "lb/MMBtu", "SO2 before any FGD")
        amounts = {"heat_input": self.heat_input, **self._life_cycle(sheet, feeds)}
        amounts[flue_gas.PM25] = self.pm25_rate * self.heat_input
        price = api.total(f.price * rate for f, rate in feeds) / self.heat_input
        sheet.value("blend_price", price, "$/MMBtu", "Price of the blend")
        return gas.replace(
            amounts=amounts, traits=self.traits(so2_rate, sheet["gross_power"], temperature)
        )

    def _life_cycle(
        self, sheet: api.Sheet, feeds: tuple[tuple[Solid, api.Value], ...]
    ) -> dict[str, api.Value]:
        upstream = api.total(f.upstream_rate * f.heating_value * flow for f, flow in feeds)
        carbon = api.total(f.biogenic * f.analysis.get("C", 0) * flow for f, flow in feeds)
        biogenic = carbon * api.molar_mass("CO2") / api.molar_mass("C")
        return {
            "upstream_ghg": sheet.value("upstream_ghg", upstream, "tonne/h"),
            "biogenic_co2": sheet.value("biogenic_co2", biogenic, "tonne/h", "CO2 from biomass"),
        }

    def cost(self, sheet: api.Sheet) -> None:
        self.book_own_costs(sheet)
        for key, label in (("fuel", "Main fuel"), ("cofuel", "Second fuel")):
            bill = sheet.convert(sheet[f"{key}_price"], "$/tonne") * sheet[f"{key}_flow"]
            sheet.variable_cost(f"{key}_purchase", bill, label, category="fuel")


plugin.headers("pc_plant", {"heat_input": ("thermal input", "fuel input")}, size="heat_input")
