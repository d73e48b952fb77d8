"""A study's report as a workbook of plain values. Users' text stays text."""

import functools
import io
import re
import tempfile
import textwrap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from flowcost.files import legible
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table
from flowcost.reports.workbook.tab import PROPERTIES, digits_for

Rows = Callable[[Table], Iterable[Sequence[Any]]]
# The first rows decide a column's width and its number format.
_JUDGED = slice(200)
_NARROWEST, _WIDEST = 12, 70
_LINE_POINTS = 15
_HEADING = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}


class _Archive(io.BytesIO):
    """Stays open: if the disk fills, XlsxWriter's zip file writes its end when it is collected."""

    def close(self) -> None:
        pass


def write_study(report: StudyReport, path: Path, rows_of: Rows) -> None:
    """Write a sheet for each table, and one for the notes."""
    tables = [*report.tables]
    if report.data is not None and report.data not in tables:
        tables.append(report.data)
    text_stays = {"strings_to_formulas": False, "strings_to_urls": False}
    packed = _Archive()
    # The rows wait beside the file, since the temporary folder may be small or full.
    with tempfile.TemporaryDirectory("", ".", path.parent, ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, **text_stays}
        book = xlsxwriter.Workbook(packed, options)
        book.set_properties(PROPERTIES)
        look = functools.cache(lambda **keys: book.add_format(keys))
        taken = {"notes", "history"}  # Excel keeps the second for itself
        for table in filter(len, tables):
            sheet = book.add_worksheet(_sheet_name(legible(table.title), taken))
            _write_headings(sheet, table, look)
            _write_rows(sheet, rows_of(table))
        notes = book.add_worksheet("Notes")
        notes.set_column(0, 0, 110, look(text_wrap=True))
        notes.fit_to_pages(1, 0)
        for row, text in enumerate((report.title, *report.notes)):
            notes.write_string(row, 0, legible(text), None if row else look(bold=True))
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps
    path.write_bytes(packed.getbuffer())


def _sheet_name(title: str, taken: set[str]) -> str:
    stem = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split())[:27].strip() or "Table"
    names = (stem, *(f"{stem} {number}" for number in range(2, len(taken) + 3)))
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _write_headings(sheet: Any, table: Table, look: Callable[..., Any]) -> None:
    lines = 1
    for index, column in enumerate(table.columns):
        words = (*column.heading.split(), *column.texts(_JUDGED))
        width = min(max(_NARROWEST, *map(len, words)) + 4, _WIDEST)  # room for the filter's button
        sheet.set_column(index, index, width, look(num_format=_digits(column)))
        side = "right" if column.is_numeric else "left"
        sheet.write_string(0, index, legible(column.heading), look(align=side, **_HEADING))
        lines = max(lines, len(textwrap.wrap(column.heading, width - 3)))
    sheet.set_row(0, lines * _LINE_POINTS)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _digits(column: Column) -> str:
    """Return the format that suits the middle number of a column that is all in one unit."""
    sizes = sorted(abs(cell) for cell in column.cells(_JUDGED) if isinstance(cell, float) and cell)
    return digits_for(sizes[len(sizes) // 2], figures=4) if sizes and column.unit else "General"


def _write_rows(sheet: Any, rows: Iterable[Sequence[Any]]) -> None:
    for number, row in enumerate(rows, start=1):
        for index, cell in enumerate(row):
            if isinstance(cell, int | float):
                sheet.write(number, index, cell)
            elif cell:  # `write` would take "{=...}" for a formula, whatever the options
                sheet.write_string(number, index, legible(str(cell)))
