"""Finds a table's header among a sheet's first rows, by the names that its reader wants."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from attrs import evolve, frozen

from flowcost.tables.cells import cell_text
from flowcost.tables.grid import Cell, Grid, is_empty
from flowcost.tables.headers import (
    HEADER_WITHIN,
    LONGEST_HEADER,
    Column,
    bare_unit,
    fold,
    is_unit,
    qualified,
    split_header,
)
from flowcost.units.numbers import NUMBER

_UNITS_WITHIN = 10  # the rows under a row of units in which its numbers are looked for
_GAP = re.compile(r"[\s_.:,-]+")


@frozen
class Sought:
    """How to know a table: `count` says how many of a row's headers are of use, 0 if too few.

    A count under 1 is of names that may be flags, and makes no header of a row with numbers.
    `advice` says what a header needs. `sheets` are patterns that settle a choice between sheets,
    and `sheet` is the one to read from a workbook if the user names no other. `wants` says
    whether a name, in a unit if one is given, is of use.
    """

    count: Callable[[list[Column]], float]
    advice: str
    sheets: Sequence[str] = ()
    sheet: str | None = None
    wants: Callable[[str, str], bool] = lambda name, unit: False


class Header(NamedTuple):
    """A row as a header: how many of its columns are of use, and the first row that it takes up."""

    score: float
    row: int
    first: int
    columns: list[Column]


def columns_of(cells: Sequence[Cell]) -> list[Column]:
    """Return a row's filled cells as headers."""
    headers = ((index, cell_text(cell)) for index, cell in enumerate(cells) if cell != "")
    return [Column(index, text, *split_header(text)) for index, text in headers if text]


def find_header(grid: Grid, sought: Sought) -> Header:
    """Return the row with the most useful headers; of equals, the first with the most words."""
    filled = (row for row, cells in enumerate(grid.rows) if not is_empty(cells))
    best, words = Header(0, 0, 0, []), 0
    above: list[Column] = []
    for row in itertools.islice(filled, HEADER_WITHIN):
        cells = grid.rows[row]
        own = [_parted(c, sought) for c in columns_of(["" if _is_number(c) else c for c in cells])]
        above = above if row and not is_empty(grid.rows[row - 1]) else []
        stacked = _stacked(above, own, sought)
        columns, above = stacked or own, own
        score = sought.count(columns)
        if score < 1 and any(map(_is_number, cells)):
            continue
        if score and (score, len(columns)) > (best.score, words):
            if best.score and _is_under(cells, best, sought):
                continue
            best, words = Header(score, row, row - bool(stacked), columns), len(columns)
    named = {column.index: column for column in best.columns}
    plain = {c.index: c for c in columns_of(grid.rows[best.row])} if best.score else {}
    return best._replace(columns=[column for _, column in sorted((plain | named).items())])


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(NUMBER.fullmatch(cell.strip()))


def _is_under(cells: Sequence[Cell], header: Header, sought: Sought) -> bool:
    """Say whether a row is one of a header's own, as it has a number under a useful name."""
    others = [c for c in header.columns if c.index >= len(cells) or not _is_number(cells[c.index])]
    return sought.count(others) < header.score


def _parted(column: Column, sought: Sought) -> Column:
    """Return a header like 'Size MW' or 'rate_kg_h' as a wanted name and a unit, if it is that."""
    header = column.header
    if len(header) > LONGEST_HEADER or sought.wants(column.name, ""):
        return column
    for gap in reversed([*_GAP.finditer(header)]):
        name, rest = header[: gap.start()], header[gap.end() :]
        if len(name) > 1 and rest and sought.wants(name, ""):
            # A name for a program has no slash.
            for unit in (rest, re.sub(r"[_.]+(?:per[_.])?", "/", rest.rstrip("_."))):
                if unit and sought.wants(name, unit):
                    return evolve(column, name=name, unit=unit)
    return column


def _stacked(upper: list[Column], lower: list[Column], sought: Sought) -> list[Column]:
    """Return the columns of a header whose wanted names run over two rows, or else none."""
    over, columns, spanning = {c.index: c for c in upper}, {c.index: c for c in lower}, None
    joined = {}
    for index in sorted(over.keys() | columns.keys()):
        spanning = over.get(index, spanning)
        if spanning and (column := columns.get(index)):
            for each in _joins(spanning, column):
                whole = _parted(each, sought)
                is_new = fold(whole.name) not in (fold(spanning.name), fold(column.name))
                if is_new and sought.wants(whole.name, ""):
                    joined[index] = whole
    return [*(over | columns | joined).values()] if joined else []


def _joins(upper: Column, lower: Column) -> Iterator[Column]:
    """Yield 'Heat' over 'rate' as one header, and likewise 'Gross' under a spanning 'Power'."""
    texts = [f"{lower.header} {upper.header}"]
    texts += [f"{upper.header} {lower.header}"] * (upper.index == lower.index)
    return (Column(lower.index, text, *split_header(text)) for text in texts)


def with_units(columns: list[Column], grid: Grid, rows: Sequence[int]) -> list[Column] | None:
    """Return the columns with the units in the first of their `rows`, if that holds units."""
    texts, *following = (
        {c.index: c.header for c in columns_of(grid.rows[row])} for row in rows[:_UNITS_WITHIN]
    )
    units = {
        column: unit
        for column in columns
        if (unit := bare_unit(texts.get(column.index, ""))) and unit != column.header
        if fold(unit) not in ("unit", "units")
    }
    if any(NUMBER.match(text) and not text.startswith("1/") for text in units.values()):
        return None
    first = {index: text for row in reversed(following) for index, text in row.items()}
    above_numbers = (
        u for c, u in units.items() if NUMBER.match(first.get(c.index, "").lstrip("$"))
    )
    if not any(map(is_unit, above_numbers)):
        return None
    if any(c.unit and c.unit != unit and is_unit(c.unit) for c, unit in units.items()):
        return None
    return [evolve(c, unit=qualified(units[c], c.unit)) if c in units else c for c in columns]


def with_qualifiers(columns: list[Column], cells: Sequence[Cell], sought: Sought) -> list[Column]:
    """Return the columns with any word over or under them, like 'Net', that qualifies a unit.

    A word such as 'Input', or one that is wanted as a name, only heads a group of columns.
    """
    words = {
        column.index: bare_unit(column.header)
        for column in columns_of(cells)
        if fold(column.header) != "input" and not sought.wants(column.header, "")
    }
    apart = {c: word for c in columns if (word := words.get(c.index, "")) not in c.name}
    return [evolve(c, unit=qualified(c.unit, apart.get(c, ""))) for c in columns]
