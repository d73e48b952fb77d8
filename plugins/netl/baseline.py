"""Cases B31A and B31B.90, from their printed totals. Other sizes are costed in proportion."""

from flowcost import api
from flowcost.plugins.emissions import amine, controls, quantities
from flowcost.plugins.netl.accounting import COSTS, plugin
from flowcost.plugins.power import headers
from flowcost.plugins.power.hosts import (
    OUTLETS,
    USUAL_FOR_GAS,
    GasFired,
    auxiliary_share,
    buy_fuel,
    heat_rate,
    supply,
)
from flowcost.plugins.sources import DEFINITION, ENERGY_BALANCE, NETL_RETROFIT

_PERFORMANCE, _BASIS = NETL_RETROFIT["Exhibit 3-2"], NETL_RETROFIT["Section 4"]
_ADDED = COSTS.noting("case B31B.90 less case B31A")
_OWN_USE = "740 MW gross less 727 MW net; the loads themselves are printed as 14 MW"
_ACCURACY = (-15, 25)
_SCALE = api.Range(
    0.5,
    1.5,
    source=api.assumed("the report costs only 727 and 992 MW"),
    advice="The flowsheet netl-baseline scales account by account.",
)

_CO2_SHARE = api.Range(3.5, 5.5, source=api.assumed("the exhaust of an F-class combined cycle"))


class Totals:
    """A part of a plant that is costed by printed totals, scaled in proportion to its size."""

    bare_erected_cost: api.Value
    fixed_om: api.Value
    variable_om: api.Value

    def book_totals(self, sheet: api.Sheet, scale: api.Value) -> None:
        """Book the capital and the O&M other than fuel."""
        label, source = "Size over the size that was costed", api.assumed("costs in proportion")
        scale = sheet.value("scale", scale, "", label, source=source, valid=_SCALE)
        sheet.capital("equipment", scale * self.bare_erected_cost, "Bare erected cost")
        sheet.fixed_cost("upkeep", scale * self.fixed_om, "Fixed O&M")
        sheet.variable_cost("operation", scale * self.variable_om / "8760 h/yr", "Variable O&M")


def _totals(
    erected: int, fixed: int, variable: int, source: api.Source
) -> tuple[api.Value, api.Value, api.Value]:
    """Declare the three totals, from thousands of 2018 dollars."""
    at_full_load = "Variable O&M at 100 % capacity factor"
    return (
        api.parameter("$", f"{erected} kUSD_2018", "Bare erected cost", source=source),
        api.parameter("$/yr", f"{fixed} kUSD_2018/yr", "Fixed O&M", source=source),
        api.parameter("$/yr", f"{variable} kUSD_2018/yr", at_full_load, source=source),
    )


@plugin.unit("netl_ngcc", outlets=OUTLETS, source=COSTS, accounting="netl", accuracy=_ACCURACY)
class CombinedCycle(GasFired, Totals):
    """A new gas combined cycle by its net output and NETL's totals; the defaults are case B31A."""

    net_power = api.parameter(
        "MW(electric, net)",
        727,
        "Net power before controls",
        source=_PERFORMANCE,
        limits=api.POSITIVE,
    )
    # With 727 MW it gives a heat input 0.06 % above the printed one, in both cases.
    heat_rate = heat_rate(6363, "Net heat rate", _PERFORMANCE, USUAL_FOR_GAS, net=True)
    auxiliary_share = auxiliary_share(100 * 13 / 740, _PERFORMANCE.noting(_OWN_USE))
    fuel = api.fuel("natural_gas", "Fuel")
    fuel_price = api.parameter("$/MMBtu(HHV)", "4.42 USD_2018/MMBtu", "Gas price", source=_BASIS)
    costed_power = api.parameter(
        "MW(electric, net)",
        727,
        "Net power that the totals are for",
        source=_PERFORMANCE,
        limits=api.POSITIVE,
    )
    bare_erected_cost, fixed_om, variable_om = _totals(407_571, 19_467, 10_854, COSTS)

    def performance(self, sheet: api.Sheet) -> None:
        heat = sheet.value(
            "heat_input", self.net_power * self.heat_rate, "MMBtu/h", source=ENERGY_BALANCE
        )
        gross = self.net_power / (1 - self.auxiliary_share)
        gross = sheet.value("gross_power", gross, "MW", source=ENERGY_BALANCE)
        supply(sheet, self.exhaust(sheet, heat), gross, self.auxiliary_share, self.heat_recovery)

    def cost(self, sheet: api.Sheet) -> None:
        self.book_totals(sheet, self.net_power / self.costed_power)
        buy_fuel(sheet, self.fuel_price)


# The factors that turn the difference in bare erected cost into the differences further up.
_BEC, _PROCESS, _PROJECT = 731_225 - 407_571, 45_859, 163_719 - 77_908
_TPC, _TOC = 1_087_048 - 566_994, 1_321_288 - 691_670


@plugin.unit(
    "netl_capture",
    inlets={"flue_gas": api.Material},
    outlets={"flue_gas": api.Material, "co2": api.Port(api.Material, optional=True)},
    source=_ADDED,
    accounting="netl",
    factors={
        "process_contingency_factor": 100 * _PROCESS / _BEC,
        "project_contingency_factor": 100 * _PROJECT / (1.2 * _BEC + _PROCESS),
        "owners_factor": 100 * (_TOC / _TPC - 1),
    },
    accuracy=_ACCURACY,
)
class Capture(Totals):
    """Amine capture on a new gas combined cycle: all that case B31B.90 adds to case B31A."""

    flue_gas: api.Material
    removal = api.parameter(
        "%(CO2, captured)", 90, "CO2 captured", source=_PERFORMANCE, limits=api.SHARE
    )
    costed_removal = api.parameter(
        "%(CO2, captured)",
        90,
        "Removal that the totals are for",
        source=_PERFORMANCE,
        valid=api.Range(high=97, source=api.assumed("the most that amine is built for")),
    )
    costed_heat_input = api.parameter(
        "MMBtu(input, HHV)/h",
        727 * 6.363,
        "Heat input that the totals are for",
        source=_PERFORMANCE,
        limits=api.POSITIVE,
    )
    steam_derate = api.parameter(
        "MW(electric)", 740 - 692, "Output lost to steam", source=_PERFORMANCE
    )
    auxiliary_power = api.parameter(
        "MW(electric)", 47 - 13, "Added own use", source=_PERFORMANCE.noting(_OWN_USE)
    )
    bare_erected_cost, fixed_om, variable_om = _totals(
        _BEC, 35_539 - 19_467, 22_782 - 10_854, _ADDED
    )
    include_storage = api.flag(True, "Pay for transport and storage", source=_BASIS)
    storage_price = api.parameter(
        "$/tonne(CO2, captured)",
        "10 USD_2018/tonne",
        "Transport and storage; negative for a sale",
        source=_BASIS,
        limits=api.UNBOUNDED,
    )
    power_price = api.parameter(
        "$/MWh(electric)",
        "43.3 USD_2018/MWh",
        "Price of lost power, for the cost of CO2 separated",
        source=api.assumed("the COE of case B31A"),
    )

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.flue_gas
        if gas.traits.get("fuel") != "gas" or "heat_input" not in gas.amounts:
            sheet.refuse("it is costed for a gas host. Connect one, or use co2_retrofit here.")
        treated, co2 = controls.capture(sheet, gas, self.removal, "tonne/h", ENERGY_BALANCE)
        sheet.outlet("flue_gas", treated)
        controls.compressed(sheet, co2, is_paid=self.include_storage)
        amine.check_service(sheet, gas)
        sheet.value(
            "co2_fraction",
            gas.flow("CO2") / gas.molar_flow,
            "%",
            "CO2 by mole",
            source=ENERGY_BALANCE,
            valid=_CO2_SHARE,
        )
        sheet.leaves("Cooling", rest="energy")
        message = (
            "its totals are for {costed} capture, and stay the same at {asked}. Use deep_capture."
        )
        differs = abs(self.removal - self.costed_removal) > 1e-9
        sheet.warn(differs, message, costed=self.costed_removal, asked=self.removal)
        share = gas.amounts["heat_input"] / self.costed_heat_input
        share = sheet.value("relative_size", share, "", source=ENERGY_BALANCE)
        sheet.derates(share * self.steam_derate)
        sheet.consumes(share * self.auxiliary_power)
        lost = share * (self.steam_derate + self.auxiliary_power)
        lost = sheet.value("lost_power", lost, "MW", source=_PERFORMANCE, headline=True)
        usual = api.Range(
            200,
            600,
            source=api.assumed("usual for amine"),
            advice="Check steam_derate and auxiliary_power.",
        )
        label = "Power lost per CO2"
        sheet.value(
            "specific_power",
            lost / sheet["co2_captured"],
            "kWh/tonne",
            label,
            source=DEFINITION,
            valid=usual,
        )
        controls.price_energy(sheet, lost, self.power_price, DEFINITION)
        controls.count_cost(sheet, quantities.CAPTURE_COST, stores=True)

    def cost(self, sheet: api.Sheet) -> None:
        self.book_totals(sheet, sheet["relative_size"])
        if self.include_storage:
            controls.pay_for_storage(sheet, self.storage_price, _BASIS)

    def results(self, sheet: api.Sheet) -> None:
        controls.annual_cost(sheet, stores=True)


plugin.headers(
    "netl_ngcc", headers.gas_fired("net"), words={"fuel": headers.GAS_WORDS}, size="net_power"
)
