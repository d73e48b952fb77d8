"""The heat that units give to cooling water, which one unit of the plant then pays to reject."""

from flowcost import api
from flowcost.plugins.sources import ENERGY_BALANCE

DUTY = api.PlantQuantity("cooling_duty", "MW", "Heat to cooling water", headline=False)
# Those that share the duty count one each.
TOWERS = api.PlantQuantity("cooling_towers", "", "Cooling towers", headline=False)
# What a unit's lump sums pay for already. Towers take the rest.
COVERED = api.PlantQuantity("cooling_covered", "MW", "Cooling that is paid for", headline=False)
# Assumed: the cooling water's supply and return, and the least that it cools anything to.
SUPPLY, RETURN, COLDEST = "16 degC", "27 degC", "20 degC"


def reject(sheet: api.Sheet, duty: api.Value) -> api.Value:
    """Name a unit's `cooling_duty`, declare it and count it."""
    duty = sheet.value("cooling_duty", duty, "MW", "Heat to cooling water", source=ENERGY_BALANCE)
    sheet.leaves("Cooling water", duty)
    sheet.tally(DUTY, duty)
    return duty


class WaterCooled:
    """A unit that calls `reject`. It warns if it has much of a duty that nothing pays for."""

    def results(self, sheet: api.Sheet) -> None:
        if not (sheet.has(TOWERS) or sheet.has(COVERED)):
            own, whole = sheet["cooling_duty"], sheet.lookup(DUTY)
            message = (
                "nothing pays for the plant's {whole} of cooling, of which {own} is here. "
                'Add a unit of the type "cooling_tower".'
            )
            sheet.warn((own > "1 MW") & (own > whole / 4), message, whole=whole, own=own)
