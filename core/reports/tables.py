"""A study's tables, as plain data, and their numbers as text."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from flowcost.units.numbers import format_number
from flowcost.units.registry import CURRENCY

_DIGITS = 4
_MILLIONS_FROM = 1e6
_MOST_DECIMALS = 6


def with_unit(text: str, unit: str) -> str:
    """Return a heading or the title of an axis, like 'coal.price [USD_2005/MMBtu]'."""
    return f"{text} [{unit}]" if unit else text


@frozen(eq=False)
class Column:
    """Numbers in `unit`, or text. None and NaN are blank. `decimals` only affects reading."""

    name: str
    values: Sequence[Any] | NDArray[Any]
    unit: str = ""
    decimals: int | None = None

    @property
    def heading(self) -> str:
        """The name with the unit."""
        return with_unit(self.name, self.unit)

    @property
    def is_numeric(self) -> bool:
        """Whether it holds numbers, and so is aligned to the right."""
        if isinstance(self.values, np.ndarray) and self.values.dtype.kind != "O":
            return self.values.dtype.kind in "fiu"
        return any(isinstance(cell, int | float | np.number) for cell in self.values)

    def cells(self, rows: slice = slice(None)) -> list[Any]:
        """Return values as plain Python ones, with None for a blank."""
        values = self.values[rows]
        if isinstance(values, np.ndarray) and values.dtype.kind == "f":
            numbers: list[Any] = values.tolist()
            for index in np.flatnonzero(~np.isfinite(values)).tolist():
                numbers[index] = None
            return numbers
        plain = (cell.item() if isinstance(cell, np.generic) else cell for cell in values)
        return [None if isinstance(c, float) and not math.isfinite(c) else c for c in plain]

    def for_reading(self, rows: int | None) -> "Column":
        """Return the first rows, in millions if they are large sums of money."""
        cells = self.cells(slice(rows))
        largest = max((abs(cell) for cell in cells if isinstance(cell, float)), default=0)
        is_sum = CURRENCY.fullmatch(self.unit.removesuffix("/yr"))
        is_money = is_sum and not any(isinstance(c, str) for c in cells)
        if not is_money or self.decimals is not None or largest < _MILLIONS_FROM:
            return evolve(self, values=cells)
        return Column(self.name, [cell and cell / 1e6 for cell in cells], f"M{self.unit}")

    def texts(self, rows: slice = slice(None)) -> list[str]:
        """Return values for reading. Numbers with a unit all get the same decimals."""
        cells, decimals = self.cells(rows), self.decimals
        if decimals is None and self.unit:
            decimals = _decimals([abs(cell) for cell in cells if isinstance(cell, float)])
        return [_text(cell, decimals) for cell in cells]


def _decimals(sizes: list[float]) -> int | None:
    """Return decimals that give the middle number (or both of two) 4 figures, and the least 2."""
    if not any(sizes):
        return 0
    powers = sorted(math.floor(math.log10(size)) for size in sizes if size)
    least, middle = powers[0], powers[len(powers) // 2 if len(powers) > 2 else 0]
    decimals = max(0, _DIGITS - 1 - middle, min(1 - least, _DIGITS + 1 - middle))
    if decimals > _MOST_DECIMALS or powers[-1] >= 15:
        return None
    while decimals and all(math.isclose(x, round(x, decimals - 1), rel_tol=1e-12) for x in sizes):
        decimals -= 1
    return decimals


def _text(cell: Any, decimals: int | None) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int):
        return f"{cell:,}"
    if isinstance(cell, float):
        return format_number(cell, _DIGITS) if decimals is None else f"{cell:z,.{decimals}f}"
    return "" if cell is None else str(cell)


@frozen(eq=False)
class Table:
    """Columns of one length. The first `keys` of them say which row it is.

    A table that `is_sparse` and too wide for a terminal is cut between its words and its numbers,
    and each part leaves out the rows for which it has nothing.
    """

    title: str
    columns: Sequence[Column]
    keys: int = 1
    is_sparse: bool = False

    @classmethod
    def of_rows(
        cls, title: str, headings: Sequence[str | tuple[str, str]], rows: Sequence[Sequence[Any]]
    ) -> "Table":
        """Return a table from its rows. A heading is a name, or a name and a unit."""
        named = [(heading, "") if isinstance(heading, str) else heading for heading in headings]
        columns = [Column(n, [row[i] for row in rows], unit) for i, (n, unit) in enumerate(named)]
        return cls(title, columns)

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0
