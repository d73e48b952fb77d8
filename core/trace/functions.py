"""The functions that hooks apply to traced values."""

import functools
import itertools
from collections.abc import Iterable, Sequence

from flowcost.trace.value import (
    Operand,
    Value,
    alike,
    as_condition,
    as_value,
    convert,
    from_zero,
    is_zero,
)
from flowcost.units.errors import UnitError
from flowcost.units.registry import PLAIN


def constant(quantity: Operand) -> Value:
    """Return a constant as a traced value.

    Parameters
    ----------
    quantity : str, float or Quantity
        A number with its unit, like "6 MUSD_2007".

    Returns
    -------
    Value
        The constant.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("energy", api.constant("2 MW") * "3 h", "MWh")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.energy']:,.0f}")
    6 MWh
    """
    return as_value(quantity)


def where(condition: Value, then: Operand, otherwise: Operand) -> Value:
    """Return `then` where the condition holds and `otherwise` elsewhere.

    Parameters
    ----------
    condition : Value
        A comparison of values. For a choice or a flag, use Python's own `if`.
    then, otherwise : Value, float or str
        Two values of one dimension. Both are computed in every case.

    Returns
    -------
    Value
        One of the two, case by case.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     size = api.parameter("MW", 600)
    ...     def performance(self, sheet):
    ...         sheet.value("operators", api.where(self.size > "500 MW", 12, 8))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.operators']:,.0f}")
    12
    """
    branches = alike((as_value(then), as_value(otherwise)), "choose between")
    return Value("where", (as_condition(condition), *branches), branches[0].unit)


def minimum(*values: Operand) -> Value:
    """Return the least of the values.

    Parameters
    ----------
    *values : Value, float or str
        Values of one dimension.

    Returns
    -------
    Value
        The least, case by case.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("least", api.minimum("2 MW", "1500 kW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.least']:,.1f}")
    1.5 MW
    """
    return _extreme("min", values)


def maximum(*values: Operand) -> Value:
    """Return the greatest of the values.

    Parameters
    ----------
    *values : Value, float or str
        Values of one dimension.

    Returns
    -------
    Value
        The greatest, case by case.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("greatest", api.maximum("2 MW", "1500 kW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.greatest']:,.1f}")
    2.0 MW
    """
    return _extreme("max", values)


def _extreme(op: str, values: Sequence[Operand]) -> Value:
    args = alike([as_value(value) for value in values], "compare")
    return functools.reduce(lambda left, right: Value(op, (left, right), left.unit), args)


def total(values: Iterable[Operand]) -> Value:
    """Return the sum of any number of values.

    Parameters
    ----------
    values : iterable of Value, float or str
        Values of one dimension.

    Returns
    -------
    Value
        The sum. With no values it is a zero that fits any unit.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("load", api.total(["2 MW", "1500 kW"]))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.load']:,.1f}")
    3.5 MW
    """
    terms = [from_zero(term) for term in map(as_value, values) if not is_zero(term)]
    if len(terms) < 2:
        return terms[0] if terms else as_value(0)
    args = alike(terms, "add")
    return Value("sum", args, args[0].unit)


def exp(value: Operand) -> Value:
    """Return e to the power of a plain number.

    Parameters
    ----------
    value : Value, float or str
        The exponent, which has no dimension.

    Returns
    -------
    Value
        A plain number.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("growth", api.exp(api.constant("5 %/yr") * "10 yr"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.growth']:,.3f}")
    1.649
    """
    return _of_plain("exp", value)


def log(value: Operand) -> Value:
    """Return the natural logarithm of a plain number.

    Parameters
    ----------
    value : Value, float or str
        A positive number with no dimension, such as a ratio.

    Returns
    -------
    Value
        A plain number.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("log_ratio", api.log(api.constant("10 bar") / "1 bar"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.log_ratio']:,.3f}")
    2.303
    """
    return _of_plain("log", value)


def sqrt(value: Operand) -> Value:
    """Return the square root.

    Parameters
    ----------
    value : Value, float or str
        A plain number, or a value whose unit has a root, such as an area.

    Returns
    -------
    Value
        The root, with the root of the unit.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("side", api.sqrt("49 m2"), "m")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.side']:,.0f}")
    7 m
    """
    return as_value(value) ** 0.5


def floor(value: Operand) -> Value:
    """Return a plain number rounded down.

    Parameters
    ----------
    value : Value, float or str
        A number with no dimension.

    Returns
    -------
    Value
        The greatest integer that is not above it.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("full_trains", api.floor(api.constant("700 MW") / "300 MW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.full_trains']:,.0f}")
    2
    """
    return _of_plain("floor", value)


def ceil(value: Operand) -> Value:
    """Return a plain number rounded up.

    Parameters
    ----------
    value : Value, float or str
        A number with no dimension.

    Returns
    -------
    Value
        The least integer that is not below it.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("trains", api.ceil(api.constant("700 MW") / "300 MW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.trains']:,.0f}")
    3
    """
    return _of_plain("ceil", value)


def _of_plain(op: str, operand: Operand) -> Value:
    try:
        return Value(op, (convert(as_value(operand), PLAIN),), PLAIN)
    except UnitError as error:
        raise UnitError(f'{op} takes a plain number: {error} Use .number("unit").') from None


def interpolate(value: Operand, xs: Sequence[float], ys: Sequence[float]) -> Value:
    """Interpolate linearly in a table of plain numbers.

    Parameters
    ----------
    value : Value, float or str
        The plain number at which to read the table.
    xs : list of float
        Two or more rising numbers.
    ys : list of float
        The table's entry at each of them.

    Returns
    -------
    Value
        A plain number. Outside the table there is none, and the case fails.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("factor", api.interpolate(15, [10, 20, 40], [1.0, 1.2, 1.8]))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.factor']:,.2f}")
    1.10
    """
    if len(xs) != len(ys) or len(xs) < 2 or any(a >= b for a, b in itertools.pairwise(xs)):
        raise UnitError("interpolate needs two or more rising xs, and as many ys.")
    table = (tuple(map(float, xs)), tuple(map(float, ys)))
    return Value("interpolate", (convert(as_value(value), PLAIN),), PLAIN, table)


def scaled(size: Operand, reference_size: Operand, cost: Operand, exponent: Operand) -> Value:
    """Return cost × (size / reference size) ** exponent.

    Parameters
    ----------
    size : Value, float or str
        The size to cost.
    reference_size : Value, float or str
        The size whose cost is known, in any unit of the same dimension.
    cost : Value, float or str
        That cost.
    exponent : Value, float or str
        The scaling exponent, often about 0.6.

    Returns
    -------
    Value
        The cost at `size`, in the unit of `cost`.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("price", api.scaled("200 MW", "100 MW", "10 MUSD_2021", 0.6))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.price']:,.1f}")
    15.2 MUSD_2021
    """
    return as_value(cost) * (as_value(size) / reference_size) ** exponent


def at_least(value: Value, bound: str) -> Value:
    """Say whether a value reaches a positive bound, forgiving the rounding of a unit conversion.

    Parameters
    ----------
    value : Value
        The value to test.
    bound : str
        A positive quantity, like "200 MW".

    Returns
    -------
    Value
        The condition value >= bound.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     size = api.parameter("kW", 200_000)
    ...     def performance(self, sheet):
    ...         sheet.value("trains", api.where(api.at_least(self.size, "200 MW"), 2, 1))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.trains']:,.0f}")
    2
    """
    return floor(value / bound) >= 1


def above(value: Value, bound: str) -> Value:
    """Say whether a value exceeds a positive bound by more than a unit conversion's rounding.

    Parameters
    ----------
    value : Value
        The value to test.
    bound : str
        A positive quantity, like "200 MW".

    Returns
    -------
    Value
        The condition value > bound.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     size = api.parameter("kW", 200_000)
    ...     def performance(self, sheet):
    ...         sheet.value("trains", api.where(api.above(self.size, "200 MW"), 2, 1))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.trains']:,.0f}")
    1
    """
    return ceil(value / bound) > 1
