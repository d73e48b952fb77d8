"""Work for each kilogram of fuel, as the paper reports it."""

from flowcost import api
from flowcost.plugins.combined_cycle.common import BOTTOMING_POWER, TOPPING_POWER, plugin
from flowcost.plugins.sizing import FUEL_FLOW
from flowcost.plugins.sources import DENG_ADAMS as PAPER


@plugin.analysis("cycle_work", source=PAPER["Table 7"])
class CycleWork:
    """The net work of the gas cycle, the steam cycle and the plant, for each kg of fuel gas."""

    def results(self, sheet: api.Sheet) -> None:
        fuel = sheet.lookup(FUEL_FLOW)
        for name, label, quantity in (
            ("topping", "Gas cycle work", TOPPING_POWER),
            ("bottoming", "Steam cycle work", BOTTOMING_POWER),
            ("net", "Net work", api.plant.NET_POWER),
        ):
            power = sheet.lookup(quantity, default=0)
            sheet.plant_value(f"{name}_work", power / fuel, "MJ/kg", f"{label} per kg of fuel")
