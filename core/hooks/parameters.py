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

    `$` in `unit` means the flowsheet's basis; money in any other year reaches the hook converted.
    Qualifiers go in brackets, as in "MW(electric, net)"; a setting that differs is refused.
    Outside `valid` a result has a warning; outside `limits` there is none. Unless `limits` says
    otherwise a value is not negative, and a percentage is at most 100. `symbol` is the source's
    name for it.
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
    """Declare numbers by key, such as a composition. Setting any key drops the whole default."""
    entries = _number("table", unit, dict(default or {}), label, source=source, limits=limits)
    return cast(Mapping[str, Value], entries)


def choice(
    options: Sequence[str],
    default: str | None = None,
    label: str = "",
    *,
    source: Source | None = None,
) -> str:
    """Declare one word from a list. It is a plain string in the hook, fixed when tracing."""
    declared = Parameter(
        "choice", label, default, default is None, source=source, options=(*options,)
    )
    return cast(str, declared)


def flag(default: bool, label: str = "", *, source: Source | None = None) -> bool:
    """Declare a switch. It is a plain bool in the hook, fixed when tracing."""
    return cast(bool, Parameter("flag", label, default, source=source))


def text(default: str | None = None, label: str = "") -> str:
    """Declare free text, such as the name of another value."""
    return cast(str, Parameter("text", label, default, default is None))


@frozen
class Fuel:
    """A fuel that flowsheets can pick by name.

    `composition` is by mass of each element, "ash" and "moisture" for a solid, and by mole of
    each species for a gas, in percent. `heating_value` is the higher one, like "11666 Btu/lb".
    A `biogenic` fuel took its carbon from the air as it grew.
    """

    name: str
    phase: Literal["solid", "gas"]
    composition: Mapping[str, float]
    heating_value: str | None
    source: Source
    biogenic: bool = False


def fuel(default: str | None = None, label: str = "") -> Fuel | None:
    """Declare a choice among the fuels that plugins have registered; None if there is none."""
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
