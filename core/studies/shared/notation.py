"""Reads lists and ranges of numbers that share a unit, like '1, 1.5, 2 $/MMBtu' and '60..85 %'."""

import re
from collections.abc import Sequence

from flowcost.units.commas import Judge, settled
from flowcost.units.currencies import NAME, in_basis
from flowcost.units.errors import FlowcostError, UnitError
from flowcost.units.grammar import split_text
from flowcost.units.numbers import either_reading, read_number

_OUTSIDE_BRACKETS = r"(?![^()]*\))"


def split_list(text: str) -> list[str]:
    """Return a list's items. Where a space follows any comma, the other commas are in numbers."""
    marks = (mark for mark in (";", r",\s") if re.search(mark + _OUTSIDE_BRACKETS, text.strip()))
    separator = next(marks, ",")
    items = [item.strip() for item in re.split(separator + _OUTSIDE_BRACKETS, text)]
    if separator == "," and any(re.match(r"0\d", item) for item in items[1:]):
        raise FlowcostError(
            f"the commas in '{text}' may mark thousands or part the values. "
            "Put a space after each comma that parts two values."
        )
    if not all(items):
        raise FlowcostError(f"'{text}' has an empty item. Remove the spare comma.")
    return _completed(items)


def _completed(items: list[str]) -> list[str]:
    """Return items with the last one's unit on those, like '$40' or '9,800', that need it."""
    try:
        parts = _sharing_money([split_text(item) for item in items])
    except UnitError:  # they are words
        return items
    last = parts[-1][1]
    return (
        [
            f"{digits} {unit or last}".strip() if unit or either_reading(digits) else item
            for item, (digits, unit) in zip(items, parts, strict=True)
        ]
        if last
        else items
    )


def _sharing_money(parts: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the parts of '$40..$60/t' or '$40..60/t' with the whole unit on each that has some."""
    first, last = parts[0][1], next((unit for _, unit in reversed(parts) if unit), "")
    rest = last.removeprefix(first).strip()
    if not (re.fullmatch(NAME, first) and re.match(r"/|per\b", rest)):
        return parts
    whole = first + " " * rest.startswith("per") + rest
    return [(digits, whole if unit in (first, last) else unit) for digits, unit in parts]


def in_one_unit(
    items: Sequence[str],
    basis: str | None,
    unit: str = "",
    judge: Judge | None = None,
    values: int = 2,
) -> tuple[list[float], str]:
    """Return the numbers of some items, and the one unit that they, or `unit`, state.

    The comma of a number such as 9,800 means the same in all, and the first to settle it does.
    Only the first `values` items can: the others, such as a step, are not values of the input.
    """
    parts = _sharing_money([*map(split_text, items), split_text(f"1 {unit}")])
    units = [*dict.fromkeys(in_basis(own, basis) for _, own in parts if own)]
    if len(units) > 1:
        raise FlowcostError(f"it mixes '{units[0]}' and '{units[1]}'. Give it all in one unit.")
    numbers, unit = [digits for digits, _ in parts[:-1]], "".join(units)
    mark = _decimal_mark([x for x in numbers[:values] if either_reading(x)], unit, judge)
    return [read_number(x, mark if either_reading(x) else None) for x in numbers], unit


def _decimal_mark(unclear: Sequence[str], unit: str, judge: Judge | None) -> str | None:
    for digits in unclear:
        try:
            return "." if settled(digits, unit, judge) == read_number(digits, ".") else ","
        except UnitError:
            continue
    return None
