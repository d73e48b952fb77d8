"""Finds the table in a file: its sheet, its header, its units and its rows."""

import os
import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase

from attrs import evolve

from flowcost.files import read_bytes, read_text
from flowcost.flowsheet.problems import Problems
from flowcost.limits import MAX_TABLE_BYTES
from flowcost.tables.delimited import read_delimited
from flowcost.tables.finding import (
    Header,
    Sought,
    columns_of,
    find_header,
    with_qualifiers,
    with_units,
)
from flowcost.tables.grid import Cell, Grid, is_blank, is_empty, letters
from flowcost.tables.headers import HEADER_WITHIN
from flowcost.tables.sheets import is_workbook, read_sheets
from flowcost.tables.sources import split_sheet
from flowcost.tables.table import Table
from flowcost.units.errors import FlowcostError


def read_table(source: str | os.PathLike[str], sought: Sought, problems: Problems) -> Table:
    """Return the table in 'FILE' or 'FILE#SHEET'. Rows that do not fit it go to `problems`."""
    grids = read_grids(source, lambda grid: _fit(grid, sought), sought.sheet)
    headers = {grid: find_header(grid, sought) for grid in grids}
    fitting = [grid for grid in grids if headers[grid].score]
    if not fitting:
        raise FlowcostError(f"{source}: {_no_header(grids)} {sought.advice}")
    best = max(header.score for header in headers.values())
    rivals = [grid for grid in fitting if 2 * headers[grid].score > best]
    grid = _one_sheet(rivals, sought)
    table = _table(grid, headers[grid], sought, problems)
    table.notes += [f"The sheet '{g.sheet}' was not read." for g in fitting if g is not grid]
    if not table.rows:
        problems.add(table.place(table.top), "there are no rows under this header. Add one.")
        problems.raise_any()
    return table


def read_grids(
    source: str | os.PathLike[str],
    fit: Callable[[Grid], tuple[float, ...]],
    usual: str | None = None,
) -> list[Grid]:
    """Return a file's sheets, or its `usual` one, or its text split at the delimiter that fits."""
    path, sheet = split_sheet(source)
    content = read_bytes(path, MAX_TABLE_BYTES)
    if is_workbook(content):
        return read_sheets(content, str(path), usual if sheet is None else sheet)
    if sheet is not None:
        raise FlowcostError(f"{path}: a text file has no sheets. Leave out '#{sheet}'.")
    text = read_text(path, MAX_TABLE_BYTES)
    grid = read_delimited(text, str(path), fit)
    return [evolve(grid, notes=_code_page_notes(content, text))]


def _code_page_notes(content: bytes, text: str) -> list[str]:
    """Say so if letters rest on a guess: a file does not tell which code page it is in."""
    guessed = re.search(r"[^\W\x00-\xbf]", text)
    if not guessed or b"\0" in content or guessed[0].encode() in content:
        return []
    return ["The file is not UTF-8, and was read as Windows-1252. Check any accented names."]


def _fit(grid: Grid, sought: Sought) -> tuple[float, ...]:
    """Rate a way to split text: by its useful headers, then by the rows as wide as the header."""
    count, top, *_ = find_header(grid, sought)
    if not count:
        return 0, max(map(len, grid.rows), default=0)
    width = len(grid.rows[top])
    return count, width, sum(len(cells) == width for cells in grid.rows[top:])


def _no_header(grids: list[Grid]) -> str:
    rows = [cells for grid in grids for cells in grid.rows[:HEADER_WITHIN] if not is_empty(cells)]
    if not rows:
        return "it is empty."
    widest = max(map(columns_of, rows), key=len)
    shown = ", ".join(f"'{column.header:.30}'" for column in widest[:6])
    return f"no header was found; its fullest row has {shown}{', …' * (len(widest) > 6)}."


def _one_sheet(grids: list[Grid], sought: Sought) -> Grid:
    grids = [grid for grid in grids if not grid.is_hidden] or grids
    patterns = [pattern.casefold() for pattern in sought.sheets]
    named = [g for g in grids if any(fnmatchcase(str(g.sheet).casefold(), p) for p in patterns)]
    grids = named or grids
    if len(grids) > 1:
        *others, last = (f"'{grid.sheet}'" for grid in grids)
        sheets = f"{', '.join(others)} and {last}"
        raise FlowcostError(
            f"{grids[0].file}: the sheets {sheets} could each be the table. "
            f"Name one, as in '{grids[0]}'."
        )
    return grids[0]


def _table(grid: Grid, found: Header, sought: Sought, problems: Problems) -> Table:
    top, columns = found.row, found.columns
    header, repeats = grid.rows[top], grid.rows[found.first : top + 1]
    below = [
        row
        for row in range(top + 1, len(grid.rows))
        if not (is_empty(cells := grid.rows[row]) or cells in repeats or _is_comment(cells))
    ]
    if below and (measured := with_units(columns, grid, below)):
        units = grid.rows[below[0]]
        columns, below = measured, [row for row in below if grid.rows[row] != units]
    if top:
        columns = with_qualifiers(columns, grid.rows[top - 1], sought)
    if below and (whole := with_qualifiers(columns, grid.rows[below[0]], sought)) != columns:
        cells = grid.rows[below[0]]
        if not any(re.match(r"\W*\d", str(cell)) for cell in cells):
            columns, below = whole, below[1:]
    if grid.sheet is None:
        below = [row for row in below if _fits(grid, row, columns[-1].index + 1, problems)]
    table = Table(grid, top, columns, below)
    headed = {column.index for column in columns}
    for index in (index for index in range(len(header)) if index not in headed):
        if not all(is_empty(grid.rows[row][index : index + 1]) for row in below):
            table.notes.append(f"Column {letters(index)} has no header, and was not read.")
    return table


def _is_comment(cells: Sequence[Cell]) -> bool:
    return isinstance(cells[0], str) and cells[0].startswith(("#", "```")) and is_empty(cells[1:])


def _fits(grid: Grid, row: int, width: int, problems: Problems) -> bool:
    cells = grid.rows[row]
    if is_empty(cells[width:]):
        return True
    count = max(index for index, cell in enumerate(cells, start=1) if not is_blank(cell))
    problems.add(
        grid.place(row),
        f"this row has {count} cells, but the header has {width}. "
        f"Put quotes round any cell that holds {grid.delimiter!r}, or give each column a header.",
    )
    return False
