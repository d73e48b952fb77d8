"""Changes to the cost lines of any unit, made before the accounting methods mark them up."""

from flowcost import api
from flowcost.plugins.generic.base import GIVEN, plugin


@plugin.adjustment("cost_factor", source=GIVEN)
class CostFactor:
    """Multiplies cost lines, as for a plant's location."""

    capital = api.optional("", "Multiplier on equipment")
    fixed_om = api.optional("", "Multiplier on fixed O&M lines")
    variable_om = api.optional("", "Multiplier on variable O&M lines, fuel included")

    def adjust_cost(self, sheet: api.Sheet, line: api.Line) -> api.Value | None:
        factors = {"pfc": self.capital, "fom": self.fixed_om, "vom": self.variable_om}
        if all(factor is None for factor in factors.values()):
            sheet.refuse("it changes nothing. Set capital, fixed_om or variable_om.")
        factor = factors.get(line.rung)
        return None if factor is None else factor * line.amount


@plugin.adjustment("vendor_quote", source=GIVEN)
class VendorQuote:
    """Puts one price in place of all the equipment lines that it applies to.

    The lines share the price in proportion to their estimates.

    It does not follow the plant's size, and an accounting method's retrofit factor comes on top.
    """

    price = api.parameter("$", label="Quoted price, installed")
    _estimate: api.Value | None = None

    def adjust_cost(self, sheet: api.Sheet, line: api.Line) -> api.Value | None:
        total = f"{sheet.name}_replaces"
        if self._estimate is None:
            self._estimate = sheet.lookup(f"plant.{total}", "$", default=0)
            message = (
                "it applies to no equipment that has a cost. Change applies_to, or add the item "
                "as a quoted_cost unit."
            )
            sheet.require(self._estimate > 0, message)
        if line.rung != "pfc":
            return None
        sheet.tally(total, line.amount, "$", f"Estimate that {sheet.name} replaces")
        return self.price * line.amount / self._estimate
