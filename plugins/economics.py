"""The sums of money, and the steps of the ladder, that methods and finance analyses share."""

from collections.abc import Callable

from flowcost import api

# Capital lines of these names are summed over the units, whichever method books them.
AFUDC = api.PlantQuantity("afudc", "$", "Funds used during construction (AFUDC)", headline=False)
LAND = api.PlantQuantity("land", "$", "Land", headline=False)
INVENTORY = api.PlantQuantity("inventory", "$", "Inventory", headline=False)
WORKING_CAPITAL = api.PlantQuantity("working_capital", "$", "Working capital", headline=False)

# A method counts into these.
DEPRECIATION = api.PlantQuantity("depreciation", "$/yr", "Book depreciation", headline=False)
SALES_EXPENSE_SHARE = api.PlantQuantity(
    "sales_expense_share", "%", "Costs that follow sales", headline=False
)
SALES_CAPITAL_TIME = api.PlantQuantity(
    "sales_capital_time", "yr", "Working capital per yearly sales", headline=False
)

# A finance analysis gives these.
REVENUE = api.PlantQuantity("revenue", "$/yr", "Revenue")
NPV = api.PlantQuantity("npv", "$", "Net present value (NPV)")


def marked_up(
    cost: api.Value,
    engineering: api.Value,
    process: api.Value,
    project: api.Value,
    book: Callable[[str, api.Value], api.Value] = lambda _, step: step,
) -> api.Value:
    """Return cost × (1 + engineering + process contingency) × (1 + project contingency).

    Parameters
    ----------
    cost : Value
        The bare erected cost.
    engineering, process, project : Value
        The three factors, as fractions.
    book : callable, optional
        It is given the name and the amount of each of the three steps, and returns the amount. Use
        it to add the steps to a ledger.

    Returns
    -------
    Value
        The total plant cost.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins import economics
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value(
    ...             "tpc_estimate",
    ...             economics.marked_up(api.constant("100 MUSD_2021"), 0.1, 0.1, 0.25),
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.tpc_estimate']:,.0f}")
    150 MUSD_2021
    """
    subtotal = cost + book("engineering", engineering * cost)
    subtotal += book("process_contingency", process * cost)
    return subtotal + book("project_contingency", project * subtotal)


def add_afudc(sheet: api.Ledger, overnight: api.Value, as_spent_factor: api.Value) -> None:
    """Name a unit's total overnight cost, `toc`, and add the step from that to as-spent cost.

    Parameters
    ----------
    sheet : Ledger
        The unit's ledger.
    overnight : Value
        Its total overnight cost.
    as_spent_factor : Value
        The ratio of as-spent to overnight cost.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins import economics
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.accounting("demo")
    ... class Demo:
    ...     def roll_up(self, sheet):
    ...         economics.add_afudc(sheet, sheet.rung("tpc"), api.constant(1.093))
    >>> result = flowcost.load("ngcc", plugins=[plugin]).run({"ngcc.accounting": "demo"})
    >>> print(f"{result['ngcc.tcr'] / result['ngcc.toc']:.3f}")
    1.093
    """
    toc = sheet.subtotal("toc", overnight, "Total overnight cost (TOC)")
    sheet.add("tcr", AFUDC.name, (as_spent_factor - 1) * toc, AFUDC.label)
