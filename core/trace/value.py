"""Symbolic values: arithmetic on them records an expression graph and checks its units."""

import itertools
from collections.abc import Sequence
from typing import Any, NoReturn, TypeAlias, Union

from pint.compat import upcast_type_map

from flowcost.trace.provenance import Info
from flowcost.units.errors import UnitError
from flowcost.units.reading import split_quantity
from flowcost.units.registry import (
    PLAIN,
    Quantity,
    Unit,
    absolute,
    conversion,
    describe,
    is_plain,
    multiply,
    parse_unit,
)

Operand: TypeAlias = Union["Value", float, str, Quantity]

CONDITIONS = frozenset({"lt", "le", "gt", "ge", "eq", "ne", "and", "or", "not"})
_serials = itertools.count()


class Value:
    """A number that is not known yet, with its unit.

    Hooks get values from parameters, inlets and the sheet. Arithmetic on them (`+ - * / **` and
    `abs`) records a formula and checks dimensions. Numbers, quantities and text such as "3000
    tonne/h" mix with them, and a plain 0 fits any unit. Temperatures and gauge pressures enter on
    their absolute scales, so write a difference in K or bar. Money of two years does not add: bring
    both to the basis with `Sheet.convert`.

    Comparisons give conditions, which join with `&`, `|` and `~`. Python's `if`, `and`, `or`,
    `min`, `max` and `math` cannot take a value; use `where`, `minimum`, `maximum` and the like.

    Attributes
    ----------
    unit : pint.Unit
        The unit in which it is computed.
    info : object
        Its name, label, source and ranges, once a sheet has named it; else None.
    op : str
        The operation that makes it.
    args : tuple of Value
        The operands of that operation.
    data : object
        What else the operation needs, such as a constant's number.
    serial : int
        Its place in the order in which values were made.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     flow = api.parameter("m3/h", 360)
    ...     def performance(self, sheet):
    ...         sheet.value("power", self.flow * "10 bar" / 0.8, "kW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
    >>> print(f"{result['pump.power']:,.0f}")
    125 kW
    """

    __slots__ = ("args", "data", "info", "op", "serial", "unit")
    __array_ufunc__ = None

    def __init__(
        self,
        op: str,
        args: tuple["Value", ...],
        unit: Unit,
        data: Any = None,
        info: Info | None = None,
    ) -> None:
        self.op = op
        self.args = args
        self.unit = unit
        self.data = data
        self.info = info
        self.serial = next(_serials)

    def number(self, unit: str = "") -> "Value":
        """Return its bare number in some unit, as a fitted correlation takes it.

        It is the only way to drop a unit.

        Parameters
        ----------
        unit : str, optional
            The unit that the correlation was fitted in. Leave it out for a plain number, in which a
            percentage is a fraction.

        Returns
        -------
        Value
            A value with no unit.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.value("kw", api.constant("2 MW").number("kW"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.kw']:,.0f}")
        2,000
        """
        inner = convert(self, parse_unit(unit))
        return Value("number", (inner,), PLAIN, unit) if unit else inner

    def times(self, unit: str) -> "Value":
        """Return this bare number with a unit, as a fitted correlation gives it.

        Parameters
        ----------
        unit : str
            The unit of the correlation's result.

        Returns
        -------
        Value
            A value in that unit.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     power = api.parameter("kW", 900)
        ...     def performance(self, sheet):
        ...         sheet.value("price", (4 * self.power.number("kW") ** 0.5).times("kUSD_2021"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
        >>> print(f"{result['pump.price']:,.0f}")
        120 kUSD_2021
        """
        return Value("attach", (convert(self, PLAIN),), parse_unit(unit), unit)

    def __add__(self, other: Operand) -> "Value":
        return _additive("add", self, as_value(other))

    def __radd__(self, other: Operand) -> "Value":
        return _additive("add", as_value(other), self)

    def __sub__(self, other: Operand) -> "Value":
        return _additive("sub", self, as_value(other))

    def __rsub__(self, other: Operand) -> "Value":
        return _additive("sub", as_value(other), self)

    def __mul__(self, other: Operand) -> "Value":
        return _product("mul", self, as_value(other))

    def __rmul__(self, other: Operand) -> "Value":
        return _product("mul", as_value(other), self)

    def __truediv__(self, other: Operand) -> "Value":
        return _product("div", self, as_value(other))

    def __rtruediv__(self, other: Operand) -> "Value":
        return _product("div", as_value(other), self)

    def __pow__(self, other: Operand) -> "Value":
        return _power(self, as_value(other))

    def __rpow__(self, other: Operand) -> "Value":
        return _power(as_value(other), self)

    def __neg__(self) -> "Value":
        return Value("neg", (from_zero(self),), absolute(self.unit))

    def __abs__(self) -> "Value":
        return Value("abs", (from_zero(self),), absolute(self.unit))

    def __lt__(self, other: Operand) -> "Value":
        return _compare("lt", self, other)

    def __le__(self, other: Operand) -> "Value":
        return _compare("le", self, other)

    def __gt__(self, other: Operand) -> "Value":
        return _compare("gt", self, other)

    def __ge__(self, other: Operand) -> "Value":
        return _compare("ge", self, other)

    def __eq__(self, other: Operand) -> "Value":  # type: ignore[override]
        return _compare("eq", self, other)

    def __ne__(self, other: Operand) -> "Value":  # type: ignore[override]
        return _compare("ne", self, other)

    def __and__(self, other: "Value") -> "Value":
        return Value("and", (as_condition(self), as_condition(other)), PLAIN)

    def __or__(self, other: "Value") -> "Value":
        return Value("or", (as_condition(self), as_condition(other)), PLAIN)

    def __invert__(self) -> "Value":
        return Value("not", (as_condition(self),), PLAIN)

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise UnitError(
            "a traced value has no number yet, so Python's if, and, or, min and max cannot use it. "
            "Use where(condition, a, b), minimum or maximum, and join conditions with & and |."
        )

    def __float__(self) -> NoReturn:
        raise UnitError(
            "a traced value has no number yet, so float(), math and NumPy cannot use it. "
            "Use exp, log, sqrt, floor and ceil from flowcost.api, or wrap the code in black_box."
        )

    def __repr__(self) -> str:
        return f"<Value {self.info.name if self.info else self.op} [{self.unit}]>"


# With this, a pint quantity on the left of an operator leaves the work to the value on its right.
upcast_type_map[f"{__name__}.Value"] = Value  # type: ignore[index]


def as_value(operand: Operand) -> Value:
    """Return a value as it is, or a constant for a number, a quantity or text like "6 MW"."""
    if isinstance(operand, Value):
        if operand.op in CONDITIONS:
            raise UnitError("a condition is not a number. Use where(condition, 1, 0).")
        return operand
    number, unit = split_quantity(operand)
    return Value("const", (), parse_unit(unit), (float(number), unit))


def as_condition(value: object) -> Value:
    """Return `value` if it is a comparison of traced values."""
    if isinstance(value, Value) and value.op in CONDITIONS:
        return value
    raise UnitError(
        f"{value!r} is not a traced condition. Compare a traced value, as in `flow > 0`; "
        "for a choice, use Python's own if."
    )


def is_zero(value: Value) -> bool:
    """Say whether a value is the literal 0, which fits any unit."""
    return value.op == "const" and value.data == (0.0, "")


def convert(value: Value, unit: Unit) -> Value:
    """Return a value in another unit of the same dimension."""
    if value.unit is unit:
        return value
    if is_zero(value):
        return Value("const", (), unit, value.data)
    return Value("convert", (value,), unit, conversion(value.unit, unit))


def from_zero(value: Value) -> Value:
    """Return a value on a scale that starts at zero: kelvin for degC, psi for psig."""
    return convert(as_value(value), absolute(value.unit))


def alike(values: Sequence[Value], verb: str) -> tuple[Value, ...]:
    """Return values in the unit of the first; `verb` says what was being done, for the error."""
    first = next((value for value in values if not is_zero(value)), values[0])
    unit = PLAIN if is_plain(first.unit) else first.unit
    try:
        return tuple(convert(value, unit) for value in values)
    except UnitError as error:
        raise UnitError(f"cannot {verb} these values: {error}") from None


def _additive(op: str, left: Value, right: Value) -> Value:
    if is_zero(right):
        return left
    if is_zero(left):
        return right if op == "add" else -right
    args = alike((from_zero(left), from_zero(right)), "add" if op == "add" else "subtract")
    return Value(op, args, args[0].unit)


def _product(op: str, left: Value, right: Value) -> Value:
    left, right = from_zero(left), from_zero(right)
    return Value(op, (left, right), multiply(left.unit, right.unit, 1 if op == "mul" else -1))


def _power(base: Value, exponent: Value) -> Value:
    base, exponent = from_zero(base), convert(exponent, PLAIN)
    if is_plain(base.unit):
        return Value("pow", (convert(base, PLAIN), exponent), PLAIN)
    if exponent.op == "const":
        unit = multiply(PLAIN, base.unit, exponent.data[0])
        if all(power == round(power) for power in unit.dimensionality.values()):  # type: ignore[arg-type]
            return Value("pow", (base, exponent), unit)
    raise UnitError(
        f"cannot raise {describe(base.unit)} to this power. Divide by a reference size first, "
        f'or take the bare number that the correlation was fitted to: .number("{base.unit}").'
    )


def _compare(op: str, left: Value, right: Operand) -> Value:
    return Value(op, alike((as_value(left), as_value(right)), "compare"), PLAIN)
