"""Cells as a file holds them, before any row is known to be the header."""

from collections.abc import Sequence
from typing import Any

from attrs import frozen

from flowcost.limits import MAX_TABLE_CELLS
from flowcost.units.errors import FlowcostError

# Text, a number, a truth value, a date, or one of the two classes below. A blank is "".
Cell = Any


class Percent(float):
    """A fraction that its sheet shows as a percentage."""


@frozen
class Unreadable:
    """A cell with no value to read: what it shows, and what is wrong with it."""

    shown: str
    fault: str

    def __str__(self) -> str:
        return self.shown


@frozen(eq=False)
class Grid:
    """One sheet, or one text file. `lines` has each row's number as its user sees it."""

    file: str
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    sheet: str | None = None
    delimiter: str = ""
    is_hidden: bool = False
    # False for kinds of workbook in which 75 % cannot be told from 0.75.
    shows_percent: bool = True
    notes: Sequence[str] = ()

    def __str__(self) -> str:
        return self.file if self.sheet is None else f"{self.file}#{self.sheet}"

    def place(self, row: int, column: int | None = None) -> str:
        """Return where a row or a cell is, like 'plants.csv:7' or 'plants.xlsx#Units!C7'."""
        line = self.lines[row]
        if self.sheet is None:
            return f"{self}:{line}"
        return f"{self}, row {line}" if column is None else f"{self}!{letters(column)}{line}"


def letters(column: int) -> str:
    """Return a column's name in a spreadsheet: A for 0, AA for 26."""
    before, last = divmod(column, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def is_blank(cell: Cell) -> bool:
    """Say whether a cell shows nothing."""
    return isinstance(cell, str) and not cell.replace("\u200b", "").strip()


def is_empty(cells: Sequence[Cell]) -> bool:
    """Say whether a row shows nothing."""
    return all(map(is_blank, cells))


def check_size(name: object, cells: int) -> None:
    """Refuse a table with too many cells."""
    if cells > MAX_TABLE_CELLS:
        raise FlowcostError(
            f"{name}: it spans over {MAX_TABLE_CELLS:,} cells, the limit. "
            "Delete any stray cells far from the table, or split it."
        )
