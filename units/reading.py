"""Reads what a user typed for a value whose unit has been declared."""

import math
import numbers
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pint
from attrs import evolve, field, frozen

from flowcost.units.commas import Judge, settled
from flowcost.units.errors import UnitError
from flowcost.units.grammar import split_text, terms_of, written
from flowcost.units.money import currency_of, in_basis
from flowcost.units.numbers import format_number
from flowcost.units.qualifiers import ANNUAL, DIFFERENCE, Qualifiers, Term, compare
from flowcost.units.qualifiers import declared as declared_qualifiers
from flowcost.units.registry import (
    PLAIN,
    Quantity,
    Unit,
    absolute,
    conversion,
    is_plain,
    parse_unit,
    unqualified,
)

_PER_YEAR = parse_unit("1/yr")


@frozen
class Measure:
    """A declared unit: how a value is shown, and the unit it is computed in.

    shown = computed × `scale` + `offset`. As declared they differ only for percentages, which are
    computed as fractions. A system of units may show any value in another unit.

    `qualifiers` are those that it asks of what is typed. `unchecked` has those of a setting that
    its input says nothing about.
    """

    text: str
    unit: Unit
    scale: float
    offset: float = 0
    qualifiers: Qualifiers = field(default=frozenset(), eq=False, repr=False)
    unchecked: tuple[str, ...] = field(default=(), repr=False)

    @property
    def is_percentage(self) -> bool:
        """Whether it is shown in percent and computed as a fraction."""
        return self.text.startswith("%")

    def shown(self, computed: Any) -> Any:
        """Return a computed number or array in the shown unit."""
        scaled = computed if self.scale == 1 else computed * self.scale
        return scaled + self.offset if self.offset else scaled

    def quantity(self, computed: Any) -> Quantity:
        """Return a computed number or array as a pint quantity in the shown unit."""
        return Quantity(self.shown(computed), unqualified(self.text))

    def show(self, computed: float, digits: int = 6) -> str:
        """Return a computed number as text with its unit."""
        unit = "" if math.isnan(computed) else self.text
        return f"{format_number(self.shown(computed), digits)} {unit}".strip()


@lru_cache(maxsize=4096)
def measure(text: str, basis: str | None = None) -> Measure:
    """Return the measure that `text` declares, where `$` means `basis`."""
    text = in_basis(text, basis)
    terms, is_percentage = terms_of(text), text.startswith("%")
    unit = parse_unit(written(terms[is_percentage:]))
    return Measure(text, unit, 100.0 if is_percentage else 1.0, 0, declared_qualifiers(terms))


def split_quantity(
    typed: object, basis: str | None = None, judge: Judge | None = None
) -> tuple[Any, str]:
    """Return the number (or array) and the unit's text of a string, a quantity or a number.

    `judge` helps to choose between the two readings of a number such as 9,800.
    """
    if isinstance(typed, str):
        if judge and "," in typed:
            return _split_text.__wrapped__(str(typed), basis, judge)
        return _split_text(str(typed), basis)
    if isinstance(typed, pint.Quantity):
        unit = f"{typed.units:~C}" if isinstance(typed, Quantity) else f"{typed.units:C}"  # type: ignore[misc]
        return _magnitude(typed.magnitude), "" if unit == "dimensionless" else unit
    return _magnitude(typed), ""


def _magnitude(number: object) -> Any:
    if isinstance(number, np.ndarray) and number.dtype.kind in "fiu":
        return number.astype(float, copy=False) if number.ndim else _magnitude(number.item())
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise UnitError(f"{number!r:.60} is not a quantity. Write a number and its unit.")
    if not -1e300 < number < 1e300 or math.isnan(number):  # type: ignore[operator]
        raise UnitError(f"{number!r:.20} is not a finite number. Give one that is.")
    return float(number)


@lru_cache(maxsize=4096)
def _split_text(typed: str, basis: str | None, judge: Judge | None = None) -> tuple[float, str]:
    digits, unit = split_text(typed)
    unit = in_basis(unit, basis)
    return settled(digits, unit, judge), unit


def read_quantity(
    typed: object, declared: Measure | None, basis: str | None = None
) -> tuple[Any, Measure]:
    """Return `typed` as a number (or array) to compute with, and its measure.

    The measure is `declared`, except that money keeps the currency and year it was typed in:
    changing those is a step of the calculation. With nothing declared, any unit is kept.
    """
    number, text = split_quantity(typed, basis)
    if declared and DIFFERENCE in declared.qualifiers and _has_own_zero(text, declared):
        raise UnitError(f"it is a reading, and this is a difference. Give it in '{declared.text}'.")
    return in_measure(number, text, declared)[:2]


def in_measure(
    number: Any, text: str, declared: Measure | None
) -> tuple[Any, Measure, tuple[str, ...]]:
    """Return a number in the unit `text` as `read_quantity` does, and its unchecked qualifiers."""
    declared = declared or measure(text)
    if not text:
        _check_bare(number, declared)
        return number, declared, ()
    factor, offset, target, unchecked = _reading(text, declared, declared.qualifiers)
    if factor == 0.01 and declared.scale != 1:
        return number / 100, target, unchecked  # exact where × 0.01 is not
    number = number if (factor, offset) == (1, 0) else number * factor + offset
    if isinstance(number, float) and math.isinf(number):
        raise UnitError(f"it is too large to compute with in '{target.text}'. Check its exponent.")
    return number, target, unchecked


def _has_own_zero(text: str, declared: Measure) -> bool:
    unit = unqualified(text)
    return absolute(unit) is not unit and unit is not declared.unit


def _check_bare(number: Any, declared: Measure) -> None:
    if declared.scale != 1:
        # One stray case among many is a failed case; a column of them is a mistake of unit.
        if np.ndim(number) and np.size(number) and abs(number.flat[0]) <= 1:
            return
        smallest = np.min(np.abs(number), initial=math.inf) if np.ndim(number) else abs(number)
        if 1 < smallest < math.inf:
            raise UnitError(
                f"{smallest:g} is ambiguous for a fraction. "
                f"Write '{smallest:g} %' or {smallest / 100:g}."
            )
    elif declared.unit is not PLAIN:
        example = f"{number:.12g}" if np.ndim(number) == 0 else "1"
        raise UnitError(f"the number needs a unit, like '{example} {declared.text}'.")


@lru_cache(maxsize=4096)
def _reading(
    text: str, declared: Measure, wanted: Qualifiers
) -> tuple[float, float, Measure, tuple[str, ...]]:
    terms = terms_of(text)
    if sum(abs(term.power) for term in terms if term.kind == "share") > 1:
        raise UnitError(f"'{text}' is a share of a share. Write one, like '85 %'.")
    if ANNUAL in wanted and len(terms) > 1 and unqualified(written(terms[-1:])) is _PER_YEAR:
        terms = terms[:-1]
    try:
        factor, offset, target = _conversion(terms, declared, DIFFERENCE in wanted)
    except UnitError:
        grouped = re.sub(r"(?<!\*)[*×](?!\*)", "·", text)  # "W/m2*K" is meant as W/(m2 K)
        if terms_of(grouped) == terms_of(text):
            raise
        return _reading(grouped, declared, wanted)
    is_own = text == declared.text
    return factor, offset, target, () if is_own else compare(terms, wanted, declared.text)


def _conversion(
    terms: Sequence[Term], declared: Measure, is_difference: bool
) -> tuple[float, float, Measure]:
    unit = parse_unit(written(terms))
    given, wanted = currency_of(unit), currency_of(declared.unit)
    target = declared
    if given and wanted and given[0] != wanted[0]:
        own = measure(declared.text.replace(wanted[0], given[0]))
        target = evolve(own, qualifiers=declared.qualifiers)
    if declared.scale != 1 and is_plain(unit):  # "14 %" for a rate in %/yr
        return *conversion(unit, PLAIN), target
    is_gauge = absolute(unit) is not unit and terms[0].kind == "pressure"
    if is_difference and is_gauge and unit is not declared.unit:
        raise UnitError(
            f"'{unit}' is counted from the atmosphere, and this input is a difference of "
            f"pressures. Write '{absolute(unit)}'."
        )
    try:
        if str(unit) == "%" and "/" in str(declared.unit):  # an efficiency is not a heat rate
            raise UnitError("a percentage does not say of what.")
        if is_difference:  # a rise of 10 degC is 10 K
            return *conversion(absolute(unit), absolute(target.unit)), target
        return *conversion(unit, target.unit), target
    except UnitError as error:
        fix = f"in a unit like '{declared.text}'" if declared.text else "with no unit"
        raise UnitError(f"{error} Give it {fix}.") from None
