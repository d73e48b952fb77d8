"""What every flowsheet has without any plugin: its finance, product and specifications."""

from flowcost.hooks.declarations import Declaration
from flowcost.hooks.parameters import Parameter, optional, parameter, text
from flowcost.hooks.plugin import Plugin
from flowcost.hooks.sheet import Sheet
from flowcost.trace.functions import where
from flowcost.trace.provenance import POSITIVE, SHARE, UNBOUNDED, Range, Source, assumed
from flowcost.units.indices import CEPCI, CPI_U, GDP_DEFLATOR

DEFINITION = Source("definition")
_RATE = Range(-100, 100, open_low=True)

core = Plugin("flowcost", api=2)
core.cost_index(CEPCI)

price_indices = Plugin("price_indices", api=2, yields=True)
price_indices.cost_index(CPI_U)
price_indices.cost_index(GDP_DEFLATOR)


@core.accounting("none", source=DEFINITION)
class AllIn:
    """Adds nothing: the capital lines are all-in costs, so PFC, TPC and TCR are equal."""


class Finance:
    """The plant's operating time and its cost of capital."""

    capacity_factor = parameter(
        "%", 85, "Capacity factor", source=assumed("base load"), limits=SHARE
    )
    hours_per_year = parameter(
        "h/yr",
        8760,
        "Hours in an accounting year",
        source=DEFINITION["365 days"],
        limits=Range(0, 8784, open_low=True),
    )
    fixed_charge_factor = optional("%/yr", "Fixed charge factor")
    discount_rate = parameter(
        "%(annual)", 8, "Discount rate", source=assumed("a usual rate"), limits=_RATE
    )
    inflation_rate = parameter(
        "%(annual)", 0, "Inflation rate", source=assumed("constant money"), limits=_RATE
    )
    life = parameter("yr", 30, "Book life", source=assumed("a usual life"), limits=POSITIVE)
    construction_time = parameter("yr", 3, "Construction time", source=assumed("a usual time"))
    accounting = text("", "Accounting method for units whose type names none")

    def performance(self, sheet: Sheet) -> None:
        sheet.value("operating_hours", self.capacity_factor * self.hours_per_year, "h/yr")
        rate, years = self.discount_rate, self.life.number("yr")
        recovery = where(abs(rate) < 1e-9, 1 / years, rate / (1 - (1 + rate) ** -years))
        source = DEFINITION["capital recovery factor"]
        sheet.value("fixed_charge_factor", recovery.times("1/yr"), source=source)


class PlantWide:
    """What the plant makes, and the prices of the power and steam that it buys."""

    product = text("", "The stream or the value that the levelised cost is for")
    electricity_price = optional("$/MWh(electric)", "Price of bought power", limits=UNBOUNDED)
    steam_price = optional("$/GJ(thermal)", "Price of bought steam, by its heat")


class BoughtPower:
    """The net load that no unit pays for at a price of its own."""


class Specification:
    """Varies one input until a value equals a target, or another value."""

    vary = text(label="The input to vary")
    until = text(label="The value to bring to the target")
    equals = Parameter(
        "number", "Target", required=True, unit=None, limits=UNBOUNDED, may_name=True
    )


FINANCE = Declaration("analysis", "finance", Finance, DEFINITION)
PLANT = Declaration("analysis", "plant", PlantWide, DEFINITION)
BOUGHT_POWER = Declaration("purchase", "bought_power", BoughtPower, DEFINITION)
SPECIFICATION = Declaration("specification", "specification", Specification, DEFINITION)

# Keys that every unit, or every adjustment, takes beside its own parameters.
UNIT_KEYS = {
    "label": Parameter("text", "The name that reports show"),
    "accounting": Parameter("text", "Accounting method"),
    "cost_model": Parameter("text", "A cost model to use in place of the type's own"),
    "amortised": Parameter("number", "Share of the capital that is already paid off", unit="%"),
    "capital_factor": Parameter("number", "Multiplier on all capital lines"),
}
ADJUSTMENT_KEYS = {
    "applies_to": Parameter("text", "Units or lines, such as 'gasifier, asu.*'", default="*"),
}
