"""A table whose header has been found: columns by name, and cells as text or quantities."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from flowcost.tables.cells import cell_quantity, cell_text, is_doubtful
from flowcost.tables.decimals import Decimals, Judge
from flowcost.tables.grid import Cell, Grid, Percent, Unreadable, is_blank
from flowcost.tables.headers import Column, fold, qualified, split_header
from flowcost.units.errors import FlowcostError, suggest

_TOTALS = {"total", "totals", "subtotal", "grandtotal", "sum"}
_AVERAGES = {"average", "mean", "median"}


class Table:
    """`rows` are the indices of the data rows in the grid. `notes` say what was left unread."""

    def __init__(self, grid: Grid, top: int, columns: list[Column], rows: Sequence[int]) -> None:
        self.grid, self.top, self.columns, self.rows = grid, top, columns, rows
        self.notes = [*grid.notes]
        self._by_header: dict[str, list[Column]] = defaultdict(list)
        self._by_name: dict[str, list[Column]] = defaultdict(list)
        for column in columns:
            self._by_header[fold(column.header)].append(column)
            self._by_name[fold(column.name)].append(column)
        delimiter = "" if grid.delimiter == ";" and len(columns) < 2 else grid.delimiter
        self._decimals = Decimals(columns, self._cells, delimiter, self.notes)

    def __str__(self) -> str:
        return str(self.grid)

    def _headed(self, name: str) -> list[Column]:
        return self._by_header.get(fold(name)) or self._by_name.get(fold(name), [])

    def alias(self, aliases: Mapping[str, Sequence[str]]) -> None:
        """Let columns be found by their usual headers, whose units hold where they have none."""
        for usual, others in aliases.items():
            name, unit = split_header(usual)
            rivals = next(filter(None, map(self._headed, (usual, name, *others))), [])
            if len(rivals) != 1:
                continue
            column = rivals[0]
            if unit and not column.unit:
                column = evolve(column, unit=unit)
            if fold(column.header) != fold(usual) and (unit or fold(column.name) != fold(name)):
                taken = usual if column.unit == unit else name
                self.notes.append(f"'{column.header}' was taken for '{taken}'.")
            self._by_header[fold(name)] = [column]

    def find(self, name: str) -> Column | None:
        """Return the column with this header, which may be written with or without its unit."""
        found = self._headed(name)
        if len(found) > 1:
            which = " and ".join(f"'{c.header}' (column {c.index + 1})" for c in found)
            raise FlowcostError(f"{self.place(self.top)}: '{name}' may be {which}. Rename one.")
        return found[0] if found else None

    def column(self, name: str) -> Column:
        """Return a column that must be there."""
        if found := self.find(name):
            return found
        hint = suggest(name, (column.header for column in self.columns), listed=20)
        raise FlowcostError(f"{self.place(self.top)}: there is no column '{name}'. {hint}".strip())

    def place(self, row: int, column: Column | None = None) -> str:
        """Return a row's line, or a cell's address."""
        return self.grid.place(row, column.index if column else None)

    def cell(self, row: int, column: Column) -> Cell:
        """Return a cell as the file holds it."""
        cells = self.grid.rows[row]
        return cells[column.index] if column.index < len(cells) else ""

    def text(self, row: int, column: Column) -> str:
        """Return a cell as it is shown."""
        return cell_text(self.cell(row, column))

    def word(self, row: int, column: Column) -> str:
        """Return the text of a cell that a result depends on, so that an error in it is refused."""
        if isinstance(cell := self.cell(row, column), Unreadable):
            raise FlowcostError(cell.fault)
        return cell_text(cell)

    def quantity(
        self,
        row: int,
        column: Column,
        unit: str | None = None,
        judge: Judge | None = None,
        *,
        is_mixed: bool = False,
    ) -> str:
        """Return a cell like '550.0 MW', or "" for a blank. `unit` stands in for the header's.

        `judge` reads it as its input does. A column `is_mixed` if its rows are unlike quantities.
        """
        cell, given = self.cell(row, column), column.unit if unit is None else unit
        if is_blank(cell):
            return ""
        is_small = isinstance(cell, float) and not isinstance(cell, Percent) and 0 < abs(cell) <= 1
        if is_small and "%" in given and not self.grid.shows_percent:
            raise FlowcostError(
                f"{cell:g} may be shown as {cell * 100:g} %, which this kind of workbook does not "
                "tell. Save it as .xlsx or .csv."
            )
        given = qualified(given, column.unit)

        def decimal(digits: str) -> str | None:
            own = cell_quantity(cell, given, lambda _: ".").unit
            return self._decimals.mark(digits, column, own, judge, is_mixed=is_mixed)

        return cell_quantity(cell, given, decimal)

    def is_doubtful(self, row: int, column: Column) -> bool:
        """Say whether a cell, under a header with a unit, is a number such as 1,500."""
        return bool(column.unit) and is_doubtful(self.text(row, column))

    def is_total(self, row: int, *, or_average: bool = False) -> bool:
        """Say whether a row sums up the others. A case may be called 'Average'; no plant is."""
        first = next(cell for cell in self.grid.rows[row] if not is_blank(cell))
        word = fold(first) if isinstance(first, str) else ""
        return word in _TOTALS or (or_average and word in _AVERAGES)

    def _cells(self, column: Column) -> Iterator[Cell]:
        return (self.cell(row, column) for row in self.rows)
