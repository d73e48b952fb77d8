"""Plants known only by size, heat rate and fuel, as in a fleet's records."""

from flowcost import api
from flowcost.plugins.emissions import flue_gas
from flowcost.plugins.hosts.coal import COAL_UPSTREAM, CoalFired, coal_rank, plugin
from flowcost.plugins.power import headers
from flowcost.plugins.power.hosts import (
    ATMOSPHERIC,
    OUTLETS,
    USUAL,
    USUAL_FOR_GAS,
    Existing,
    GasFired,
    burnt,
    heat_rate,
    supply,
)
from flowcost.plugins.sources import CO2_REPORT, ENERGY_BALANCE, IECM, SNCR_REPORT

_EGRID = api.Source("US EPA eGRID emission factors")
_CO2_RATES = {
    "bituminous": ("205.9 lb/MMBtu", _EGRID),
    "prb": ("214 lb/MMBtu", CO2_REPORT["Table 1"].noting("implied by the example")),
    "lignite": ("212.4 lb/MMBtu", _EGRID),
}
_SO2_RATES = {
    "bituminous": ("2 lb/MMBtu", SNCR_REPORT["Table 1"]),
    "prb": ("0.6 lb/MMBtu", api.assumed("usual for Powder River Basin coal")),
    "lignite": ("2 lb/MMBtu", api.assumed("usual for lignite")),
}


@plugin.unit("coal_boiler", outlets=OUTLETS, source=ENERGY_BALANCE, accounting="none")
class CoalBoiler(Existing, CoalFired):
    """An existing coal unit, by its size, heat rate and rank of coal.

    Its CO2, SO2 and NOx follow from emission rates. The rest of its flue gas is typical.
    """

    heat_rate = heat_rate(
        10_000, "Gross heat rate", CO2_REPORT["Table 1"], api.Range(7000, 17000, source=USUAL)
    )
    coal = coal_rank("bituminous")
    co2_rate = api.optional(
        "lb(CO2)/MMBtu(HHV)",
        "CO2 per heat input",
        valid=api.Range(180, 240, source=USUAL),
        limits=api.POSITIVE,
    )
    nox_rate = api.parameter(
        "lb(NOx, NO2)/MMBtu(HHV)",
        0.22,
        "NOx per heat input, as NO2",
        source=SNCR_REPORT["Table 1"],
        valid=api.Range(0, 3, source=USUAL),
        symbol="D",
    )
    so2_rate = api.optional(
        "lb(SO2)/MMBtu(HHV)",
        "SO2 per heat input, before any FGD",
        valid=api.Range(high=12, source=USUAL),
    )
    scrubbed = api.flag(False, "It has an FGD already", source=api.assumed("no controls"))
    so2_removal = flue_gas.so2_removal()
    flue_gas_composition = api.table(
        "%(volume, wet)",
        {"CO2": 12, "H2O": 15, "O2": 4.2, "N2": 68, "Ar": 0.8},
        "Flue gas by mole",
        source=IECM["Table 6"],
    )
    fuel_price = api.parameter(
        "$/MMBtu(HHV)", "2 USD_2021/MMBtu", "Coal price", source=SNCR_REPORT["Table 1"]
    )
    fixed_om = api.parameter(
        "$/kW(electric, net)/yr", "40 USD_2021/kW/yr", "Fixed O&M", source=USUAL
    )
    variable_om = api.parameter(
        "$/MWh(electric, net)", "4.5 USD_2021/MWh", "Variable O&M", source=USUAL
    )
    upstream_rate = api.parameter(
        "kg(CO2e, CO2)/GJ(input, HHV)", 8.4, "Upstream greenhouse gas", source=COAL_UPSTREAM
    )

    def performance(self, sheet: api.Sheet) -> None:
        heat = sheet.value("heat_input", self.gross_power * self.heat_rate, "MMBtu/h")
        flows = burnt(sheet, heat, _CO2_RATES[self.rank], self.flue_gas_composition)
        rate, source = _SO2_RATES[self.rank]
        so2_rate = sheet.value("so2_rate", rate, source=source)
        flows |= {"SO2": so2_rate * heat / api.molar_mass("SO2")} | self.nitrogen_oxides(heat)
        amounts = {
            "heat_input": heat,
            flue_gas.PM25: self.pm25_rate * heat,
            "upstream_ghg": sheet.value("upstream_ghg", self.upstream_rate * heat, "tonne/h"),
            "unscrubbed_power": api.constant("0 MW") if self.scrubbed else self.gross_power,
        }
        temperature = flue_gas.usual_temperature(sheet, "wet FGD" if self.scrubbed else "boiler")
        traits = self.traits(so2_rate, self.gross_power, temperature)
        gas = api.Material(flows, temperature, api.constant(ATMOSPHERIC), amounts, traits)
        if self.scrubbed:
            # The emission factor is taken to cover all of the unit's CO2.
            gas = flue_gas.scrub(sheet, gas, self.so2_removal, limestone=False)
        supply(
            sheet,
            gas,
            self.gross_power,
            self.auxiliary_share,
            self.boiler_efficiency,
            self.fuel_price,
        )


@plugin.unit("gas_plant", outlets=OUTLETS, source=ENERGY_BALANCE, accounting="none")
class GasPlant(Existing, GasFired):
    """An existing gas combined cycle, by its size, heat rate and fuel.

    Its CO2 follows from an emission rate. The rest of its flue gas is typical.
    """

    heat_rate = heat_rate(6660, "Gross heat rate", CO2_REPORT["Table 2"], USUAL_FOR_GAS)
    fuel_price = api.parameter("$/MMBtu(HHV)", "3.5 USD_2021/MMBtu", "Gas price", source=USUAL)
    fixed_om = api.parameter(
        "$/kW(electric, net)/yr", "25 USD_2021/kW/yr", "Fixed O&M", source=USUAL
    )
    variable_om = api.parameter(
        "$/MWh(electric, net)", "2 USD_2021/MWh", "Variable O&M", source=USUAL
    )

    def performance(self, sheet: api.Sheet) -> None:
        heat = sheet.value("heat_input", self.gross_power * self.heat_rate, "MMBtu/h")
        gas = self.exhaust(sheet, heat)
        supply(sheet, gas, self.gross_power, self.auxiliary_share, self.heat_recovery)


plugin.headers(
    "coal_boiler",
    {
        "gross_power": headers.capacity("gross"),
        "heat_rate": headers.heat_rate("gross"),
        "coal": headers.COAL,
    },
    words={"coal": headers.COAL_WORDS},
    size="gross_power",
)
plugin.headers(
    "gas_plant", headers.gas_fired("gross"), words={"fuel": headers.GAS_WORDS}, size="gross_power"
)
