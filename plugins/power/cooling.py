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
    """Name a unit's `cooling_duty`, declare it and count it.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    duty : Value
        The heat that the unit gives to cooling water.

    Returns
    -------
    Value
        The named duty.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import cooling
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         cooling.reject(sheet, api.constant("40 MW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.cooling_duty']:,.0f}")
    40 MW
    """
    duty = sheet.value("cooling_duty", duty, "MW", "Heat to cooling water", source=ENERGY_BALANCE)
    sheet.leaves("Cooling water", duty)
    sheet.tally(DUTY, duty)
    return duty


class WaterCooled:
    """A base for a unit that calls `reject`. It warns of a duty that nothing pays for.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import cooling
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo(cooling.WaterCooled):
    ...     def performance(self, sheet):
    ...         cooling.reject(sheet, api.constant("40 MW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(result.warnings[0])
    a: nothing pays for the plant's 40 MW of cooling, of which 40 MW is here. Add a unit of the type
    "cooling_tower".
    """

    def results(self, sheet: api.Sheet) -> None:
        """Warn if no unit pays for cooling, and this one has over 1 MW and a quarter of the duty.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.power import cooling
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo(cooling.WaterCooled):
        ...     def performance(self, sheet):
        ...         cooling.reject(sheet, api.constant("40 MW"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(result.warnings[0])
        a: nothing pays for the plant's 40 MW of cooling, of which 40 MW is here. Add a unit of the
        type "cooling_tower".
        """
        if not (sheet.has(TOWERS) or sheet.has(COVERED)):
            own, whole = sheet["cooling_duty"], sheet.lookup(DUTY)
            message = (
                "nothing pays for the plant's {whole} of cooling, of which {own} is here. "
                'Add a unit of the type "cooling_tower".'
            )
            sheet.warn((own > "1 MW") & (own > whole / 4), message, whole=whole, own=own)
