"""The parameters that a plugin's classes declare, and how a user's setting of each is read."""

import functools
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal, cast

from attrs import evolve, frozen

from flowcost.trace.provenance import NON_NEGATIVE, Range, RangeLike, Source, as_range
from flowcost.trace.value import Value
from flowcost.units.commas import roughly
from flowcost.units.errors import FlowcostError, suggest
from flowcost.units.reading import Measure, in_measure, measure, split_quantity
from flowcost.units.registry import absolute, conversion

Kind = Literal["number", "table", "choice", "fuel", "flag", "text"]
_YES, _NO = ("true", "yes", "y", "on", "1"), ("false", "no", "n", "off", "0")
_QUALIFIERS = re.compile(r"(?<=[\w%])\((?!g\)|gauge|vac)[\w ,]+\)")
_NAMES_A_DIFFERENCE = re.compile(r"^delta_|(^|_)(drop|rise|difference|approach|loss|dp|dt)$")
_STATES = ("Pa", "kPa", "MPa", "mbar", "bar", "psi", "atm", "inH2O", "K", "degC", "degF", "degR")
# Assumed: a reading within this factor of the default is meant, since the other is 50 or more off.
_NEAR_DEFAULT = 20


@frozen
class Parameter:
    """One declared input. A number with `unit` None takes whatever unit the user gives.

    One that `may_name` another value takes that value's full name in place of a number.
    `qualified` is its unit with the qualifiers that it declares, like "MW(electric, net)".
    """

    kind: Kind
    label: str = ""
    default: Any = None
    required: bool = False
    unit: str | None = ""
    source: Source | None = None
    valid: Range | None = None
    limits: Range | None = None
    integer: bool = False
    options: tuple[str, ...] = ()
    symbol: str = ""
    may_name: bool = False
    qualified: str = ""

    @property
    def is_numeric(self) -> bool:
        """Whether it takes numbers, and not a word, a flag or a text."""
        return self.kind in ("number", "table")

    def names_a_value(self, typed: object) -> bool:
        """Say whether a setting is the name of another value, like "stripper.reboiler_duty"."""
        is_name = isinstance(typed, str) and re.fullmatch(r"[^\W\d][\w-]*\.[^\W\d][^\s]*", typed)
        return self.may_name and bool(is_name)

    def read(self, typed: object, basis: str) -> tuple[Any, Measure]:
        """Return a setting as a number (or array) to compute with, and its measure."""
        number, unit, unchecked = in_measure(*self.split(typed, basis), self._measure(basis))
        return number, evolve(unit, unchecked=unchecked) if unchecked else unit

    def split(self, typed: object, basis: str) -> tuple[Any, str]:
        """Return a setting's number and unit, reading the comma of 9,800 as this input needs."""
        return split_quantity(typed, basis, functools.partial(self.suited, basis=basis))

    def suited(self, readings: Sequence[float], unit: str, basis: str) -> Sequence[float]:
        """Return the readings of a number that are within the limits, and usual if some are not."""
        read = {x: in_measure(x, unit, self._measure(basis))[:2] for x in readings}
        possible = [
            x
            for x, (number, own) in read.items()
            if _holds(self.limits_in(own), number, own) and not (self.integer and number % 1)
        ]
        if len(possible) < 2:
            return possible or readings[:1]  # the limits then refuse it
        valid = [x for x in readings if not self.valid or _holds(self.valid, *read[x])]
        near = [x for x in readings if self._is_near_default(*read[x], basis)]
        return [x for x in valid or readings if x in (near or readings)]

    def _is_near_default(self, number: float, unit: Measure, basis: str) -> bool:
        if self.kind != "number" or self.default is None:
            return False
        usual = roughly(*split_quantity(with_unit(self.default, self.unit), basis), unit.text)
        ratio = abs(unit.shown(number) / usual) if usual else math.nan
        return bool(1 / _NEAR_DEFAULT <= ratio <= _NEAR_DEFAULT)

    def _measure(self, basis: str) -> Measure | None:
        return None if self.unit is None else _declared(self.unit, self.qualified, basis)

    def limits_in(self, unit: Measure) -> Range:
        """Return the declared limits; by default not negative, and no percentage above 100."""
        if self.limits:
            return self.limits
        if unit.scale != 1:
            return Range(0, 100)
        if absolute(unit.unit) is not unit.unit:
            return Range(conversion(absolute(unit.unit), unit.unit)[1], open_low=True)
        return NON_NEGATIVE

    def read_plain(self, typed: object, fuels: Sequence[str] = ()) -> str | bool:
        """Return the setting of a choice, a fuel, a flag or a text."""
        if self.kind == "flag":
            if _folded(typed) not in _YES + _NO:
                raise FlowcostError(f"'{typed}' is neither true nor false. Write one of those.")
            return _folded(typed) in _YES
        if self.kind == "text":
            if not isinstance(typed, str):
                raise FlowcostError(f"{typed!r} is not text. Put it in quotes.")
            return typed
        options = fuels if self.kind == "fuel" else self.options
        for option in options:
            if _folded(option) == _folded(typed):
                return option
        raise FlowcostError(f"'{typed}' is not a choice here. {_choices(str(typed), options)}")


@functools.lru_cache(maxsize=1024)
def _declared(unit: str, qualified: str, basis: str) -> Measure:
    own = measure(unit, basis)
    return evolve(own, qualifiers=measure(qualified, basis).qualifiers) if qualified else own


def _holds(bounds: Range, number: float, unit: Measure) -> bool:
    low, high = bounds.bounds(unit.scale)
    return low <= number <= high


def _folded(word: object) -> str:
    return re.sub(r"[\s_-]+", "", str(word)).casefold()


def _choices(word: str, options: Sequence[str]) -> str:
    return f"{suggest(word, options, listed=0)} Choose from: {', '.join(options)}.".strip()


def _number(kind: Kind, unit: str | None, default: Any, label: str, **more: Any) -> Any:
    for bound in ("valid", "limits"):
        more[bound] = as_range(more.get(bound))
    if unit and _QUALIFIERS.search(unit):
        more["qualified"], unit = unit, _QUALIFIERS.sub("", unit)
    return Parameter(kind, label, default, unit=unit, **more)


def with_unit(default: object, unit: str | None) -> object:
    """Return a default as a user would type it: a bare number is in the declared unit."""
    return f"{default!r} {unit}" if isinstance(default, int | float) and unit else default


def parameter(
    unit: str | None,
    default: float | str | None = None,
    label: str = "",
    *,
    source: Source | None = None,
    valid: RangeLike | None = None,
    limits: RangeLike | None = None,
    whole: bool = False,
    symbol: str = "",
) -> Value:
    """Declare a number that the user may set, and must if it has no default.

    Parameters
    ----------
    unit : str or None
        Its unit: "" for a plain number, or None for whatever the user gives. With "%", the default
        and ranges are in percent, and the value is a fraction in arithmetic. `$` is the flowsheet's
        basis, and money of any other year reaches the hook converted. Qualifiers go in brackets, as
        in "MW(electric, net)", and a setting that contradicts them is refused.
    default : float or str, optional
        A number in `unit`, or text with its own unit. Give money its year: "25 USD_2016/h".
    label : str, optional
        What reports call it; by default its name in words.
    source : Source, optional
        Where the default comes from; by default the source of the class.
    valid : Range or (low, high), optional
        Outside this range, in `unit`, the result has a warning.
    limits : Range or (low, high), optional
        Outside this range, in `unit`, the case is an error. By default a value may not be negative,
        a percentage may not exceed 100, and a temperature must be above absolute zero.
    whole : bool, default False
        Take only integers.
    symbol : str, optional
        The source's name for it, which tables of inputs may use.

    Returns
    -------
    Value
        The declaration, to assign in the class body. In a hook, that attribute is the value.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     rise = api.parameter("bar", 90, "Pressure rise", valid=(5, 200))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo")
    >>> result = plant.run({"pump.rise": "2 MPa"})
    >>> print(f"{result['pump.rise']:,.0f}")
    20 bar
    """
    more = {"source": source, "valid": valid, "limits": limits, "integer": whole, "symbol": symbol}
    return cast(Value, _number("number", unit, default, label, required=default is None, **more))


def optional(
    unit: str | None,
    label: str = "",
    *,
    valid: RangeLike | None = None,
    limits: RangeLike | None = None,
    whole: bool = False,
    symbol: str = "",
) -> Value | None:
    """Declare a number that is None unless the user sets it.

    If the hook names a value alike, the user's number takes the place of that value's formula.

    Parameters
    ----------
    unit : str or None
        Its unit, as in `parameter`.
    label : str, optional
        What reports call it; by default its name in words.
    valid : Range or (low, high), optional
        Outside this range, in `unit`, the result has a warning.
    limits : Range or (low, high), optional
        Outside this range, in `unit`, the case is an error. By default a value may not be negative,
        a percentage may not exceed 100, and a temperature must be above absolute zero.
    whole : bool, default False
        Take only integers.
    symbol : str, optional
        The source's name for it, which tables of inputs may use.

    Returns
    -------
    Value or None
        The declaration, to assign in the class body. In a hook, that attribute is the value or
        None.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     power = api.optional("kW")
    ...     def performance(self, sheet):
    ...         sheet.value("power", "900 kW")
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo")
    >>> print(plant.run()["pump.power"], plant.run({"pump.power": "1 MW"})["pump.power"])
    900.0 kW 1000.0 kW
    """
    more = {"valid": valid, "limits": limits, "integer": whole, "symbol": symbol}
    return cast(Value, _number("number", unit, None, label, **more))


def table(
    unit: str,
    default: Mapping[str, float | str] | None = None,
    label: str = "",
    *,
    source: Source | None = None,
    limits: RangeLike | None = None,
) -> Mapping[str, Value]:
    """Declare numbers by key, such as a composition. Setting any key drops the whole default.

    Parameters
    ----------
    unit : str
        The unit of every entry, as in `parameter`.
    default : mapping, optional
        The entries by key, each a number in `unit` or text with its own unit.
    label : str, optional
        What reports call it; by default its name in words.
    source : Source, optional
        Where the default comes from; by default the source of the class.
    limits : Range or (low, high), optional
        Outside this range, in `unit`, the case is an error. By default a value may not be negative,
        a percentage may not exceed 100, and a temperature must be above absolute zero.

    Returns
    -------
    mapping of str to Value
        The declaration, to assign in the class body. In a hook, that attribute is the values by
        key.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     composition = api.table("%", {"N2": 79, "O2": 21})
    ...     def performance(self, sheet):
    ...         sheet.value("ratio", self.composition["N2"] / self.composition["O2"])
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("air", "demo").run()
    >>> print(f"{result['air.ratio']:,.2f}")
    3.76
    """
    entries = _number("table", unit, dict(default or {}), label, source=source, limits=limits)
    return cast(Mapping[str, Value], entries)


def choice(
    options: Sequence[str],
    default: str | None = None,
    label: str = "",
    *,
    source: Source | None = None,
) -> str:
    """Declare one word from a list. It is a plain string in the hook, fixed when tracing.

    Parameters
    ----------
    options : list of str
        The words. A user's letter case and spacing do not matter.
    default : str, optional
        One of them. With none, the user must choose.
    label : str, optional
        What reports call it; by default its name in words.
    source : Source, optional
        Where the default comes from; by default the source of the class.

    Returns
    -------
    str
        The declaration, to assign in the class body. In a hook, that attribute is the word.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     casing = api.choice(["iron", "steel"], "iron")
    ...     def performance(self, sheet):
    ...         sheet.value("factor", {"iron": 1, "steel": 1.5}[self.casing])
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo")
    >>> result = plant.run({"pump.casing": "steel"})
    >>> print(f"{result['pump.factor']:,.1f}")
    1.5
    """
    declared = Parameter(
        "choice", label, default, default is None, source=source, options=(*options,)
    )
    return cast(str, declared)


def flag(default: bool, label: str = "", *, source: Source | None = None) -> bool:
    """Declare a switch. It is a plain bool in the hook, fixed when tracing.

    Parameters
    ----------
    default : bool
        Its setting unless the user gives another.
    label : str, optional
        What reports call it; by default its name in words.
    source : Source, optional
        Where the default comes from; by default the source of the class.

    Returns
    -------
    bool
        The declaration, to assign in the class body. In a hook, that attribute is True or False.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     spare = api.flag(True, "Install a spare")
    ...     def performance(self, sheet):
    ...         sheet.value("count", 2 if self.spare else 1)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
    >>> print(f"{result['pump.count']:,.0f}")
    2
    """
    return cast(bool, Parameter("flag", label, default, source=source))


def text(default: str | None = None, label: str = "") -> str:
    """Declare free text, such as the name of another value.

    Parameters
    ----------
    default : str, optional
        The text unless the user gives another. With none, the user must give it.
    label : str, optional
        What reports call it; by default its name in words.

    Returns
    -------
    str
        The declaration, to assign in the class body. In a hook, that attribute is the text.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     basis = api.text("finance.life", "The period to follow")
    ...     def performance(self, sheet):
    ...         sheet.value("period", sheet.lookup(self.basis, "yr"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.period']:,.0f}")
    30 yr
    """
    return cast(str, Parameter("text", label, default, default is None))


@frozen
class Fuel:
    """A fuel that flowsheets can pick by name.

    `Plugin.fuel` registers it.

    Parameters
    ----------
    name : str
        The name that flowsheets use.
    phase : {"solid", "gas"}
        Its phase.
    composition : mapping
        In percent: for a solid by mass of each element, "ash" and "moisture", and for a gas by mole
        of each species.
    heating_value : str or None
        The higher one, like "11666 Btu/lb". A gas may have None, to have it computed.
    source : Source
        Where the analysis comes from.
    biogenic : bool, default False
        Whether it took its carbon from the air as it grew.

    Examples
    --------
    >>> from flowcost import api
    >>> shares = {"CH4": 60, "CO2": 40}
    >>> api.Fuel("biogas", "gas", shares, None, api.assumed("typical"), biogenic=True).composition
    {'CH4': 60, 'CO2': 40}
    """

    name: str
    phase: Literal["solid", "gas"]
    composition: Mapping[str, float]
    heating_value: str | None
    source: Source
    biogenic: bool = False


def fuel(default: str | None = None, label: str = "") -> Fuel | None:
    """Declare a choice among the fuels that plugins have registered.

    Parameters
    ----------
    default : str, optional
        A fuel's name. `flowcost list fuels` shows them.
    label : str, optional
        What reports call it; by default its name in words.

    Returns
    -------
    Fuel or None
        The declaration, to assign in the class body. In a hook, that attribute is the fuel, or None
        if there is no default and the user sets none.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     coal = api.fuel("illinois_6")
    ...     def performance(self, sheet):
    ...         sheet.value("heating_value", self.coal.heating_value, "MJ/kg")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.heating_value']:,.1f}")
    27.1 MJ / kg
    """
    return cast(Fuel, Parameter("fuel", label, default))


@functools.cache
def parameters_of(cls: type) -> dict[str, Parameter]:
    """Return the parameters of a class and its bases, in the order written."""
    members = {name: item for base in reversed(cls.__mro__) for name, item in vars(base).items()}
    return {n: _as_named(n, item) for n, item in members.items() if isinstance(item, Parameter)}


def _as_named(name: str, parameter: Parameter) -> Parameter:
    """Return a parameter with the qualifier that its name or label shows, if it declares none."""
    if parameter.qualified:
        return parameter
    if parameter.unit in _STATES and _NAMES_A_DIFFERENCE.search(name):
        return evolve(parameter, qualified=f"{parameter.unit}(difference)")
    if parameter.unit == "%" and parameter.label.startswith(("Yearly", "Annual")):
        return evolve(parameter, qualified="%(annual)")
    return parameter


def words(name: str) -> str:
    """Return a name as a label."""
    return name.replace("_", " ").capitalize()
