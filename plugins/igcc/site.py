"""The loads and costs that the report gives for the plant as a whole."""

from flowcost import api
from flowcost.plugins.igcc.area import (
    COAL_FEED,
    by_yield,
    electric,
    plugin,
    simulated,
    specific,
    worked_back,
)
from flowcost.plugins.igcc.quantities import GENERATOR_LOSS
from flowcost.plugins.power import cooling
from flowcost.plugins.sizing import COAL_HANDLED
from flowcost.plugins.sources import IGCC_REPORT as REPORT

# Assumed: the cooling among the report's general facilities is that of its plant of physical units.
_COOLING = "1.3 kWh/lb"
_FEED = "355940 lb/h"  # of the plant that the listing scales from


class SmallLoads:
    """The fourteen small loads that the listing takes from Aspen Plus: set all, or none."""

    oxygen_compressor = simulated("Oxygen compressor", "WO2COM")
    tail_gas_pump = simulated("Tail gas pump", "WTGRPM")
    tail_gas_recycle = simulated("Tail gas recycle", "WTGRCY")
    tail_gas_compressor = simulated("Tail gas recycle compressor", "WTGREC")
    condensate_pump = simulated("Condensate pump", "WCNDPM")
    syngas_expander = simulated("Syngas expander, negative", "WGASEX")
    syngas_booster = simulated("Syngas booster", "WSYNBT")
    hp_pump = simulated("High-pressure pump", "WHPPMP")
    ip_pump = simulated("Intermediate-pressure pump", "WIPPMP")
    lp_pump = simulated("Low-pressure pump", "WLPPMP")
    quench_boost_pump = simulated("Quench water boost pump", "WQBOST")
    quench_pump = simulated("Quench water pump", "WQPMP")
    slurry_preparation_pump = simulated("Slurry preparation pump", "WSLRPM")
    slurry_pump = simulated("Slurry pump", "WSLYPM")

    def simulated_loads(self, sheet: api.Sheet) -> api.Value | None:
        """Return what the listing takes off net power beside the two large compressors."""
        loads = {
            f"{key} ({declared.symbol})": getattr(self, key)
            for key, declared in vars(SmallLoads).items()
            if hasattr(declared, "symbol")
        }
        missing = [name for name, load in loads.items() if load is None]
        if len(missing) == len(loads):
            return None
        if missing:
            sheet.refuse(
                f"some small loads are set, but not {', '.join(missing)}. Set each, if to 0."
            )
        if "other_loads" in sheet:
            sheet.refuse("other_loads stands for the small loads. Set it or them, not both.")
        unnamed = api.constant("38162.30718 hp") + "9364.3 hp"
        # The listing's net power has no generator loss, so its two constants already hold that.
        loss = sheet.lookup(GENERATOR_LOSS, default=0)
        return electric(api.total(loads.values()) + unnamed) - loss


@plugin.unit("igcc_site", source=REPORT, accounting="epri")
class Site(SmallLoads):
    """Other auxiliary loads, staff, consumables, inventory and land, sized by all coal handled."""

    specific_load = specific(
        "kWh(electric)/lb(coal)",
        38_180 / COAL_FEED,
        "Other auxiliary loads per coal",
        worked_back("38.18 MW, which closes net power,"),
    )
    other_loads = api.optional("MW(electric)", "Other auxiliary loads")
    operators = api.parameter(
        "", 20, "Operators on duty", source=REPORT["Input Parameters"], symbol="NUMBER_LABOR"
    )
    labour_rate = api.parameter(
        "$/h",
        "24.82 USD_2005/h",
        "Labour rate",
        source=REPORT["Miscellaneous Unit Costs"],
        symbol="RATE_LABOR",
    )
    management_share = api.parameter(
        "%",
        65,
        "Management, share of labour",
        source=REPORT["listing, COST_MANAGE"],
        limits=api.NON_NEGATIVE,
    )

    def performance(self, sheet: api.Sheet) -> None:
        coal = sheet.lookup(COAL_HANDLED)
        sheet.tally(cooling.COVERED, coal * _COOLING)
        if (loads := self.simulated_loads(sheet)) is None:
            sheet.consumes(by_yield(sheet, "other_loads", self.specific_load * coal))
        else:
            sheet.consumes(sheet.value("other_loads", loads, source=REPORT["listing, PWRNET"]))

    def results(self, sheet: api.Sheet) -> None:
        if sheet.has(cooling.DUTY) and not sheet.has(cooling.TOWERS):
            duty, covered = sheet.lookup(cooling.DUTY), sheet.lookup(cooling.COVERED)
            message = (
                "its costs cover {covered} of cooling, and the plant needs {duty}. Add a unit of "
                'the type "cooling_tower" for the rest.'
            )
            sheet.warn(duty > 1.3 * covered, message, duty=duty, covered=covered)

    def cost(self, sheet: api.Sheet) -> None:
        wages = self.operators * self.labour_rate * sheet.lookup(api.plant.HOURS_PER_YEAR)
        labour = sheet.fixed_cost(
            "labour",
            wages,
            "Operating labour",
            source=REPORT["listing, COST_LABOR"],
            category="labour",
        )
        sheet.fixed_cost(
            "management", self.management_share * labour, source=REPORT["listing, COST_MANAGE"]
        )
        size = sheet.lookup(COAL_HANDLED) / _FEED
        source = REPORT["listing, CONSUM"].noting("it does not follow the capacity factor")
        sheet.variable_cost("consumables", size * "3991712 USD_2005/yr", source=source)
        source = REPORT["listing, aINVENTORY"].noting("a misspelling drops it from the printed TCR")
        sheet.owner_cost("inventory", size * "639 kUSD_2005", source=source)
        output = api.plant.NET_POWER if sheet.has(api.plant.NET_POWER) else api.plant.GROSS_POWER
        land = sheet.lookup(output, default=0) / "505 MW" * "1731 kUSD_2005"
        sheet.owner_cost("land", land, source=REPORT["listing, aLAND"])
