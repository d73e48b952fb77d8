"""Reads the sheets of a workbook into cells."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from flowcost.limits import MAX_TABLE_CELLS
from flowcost.tables.grid import Cell, Grid, check_size
from flowcost.tables.xlsx_marks import Marks, extent, hidden_rows
from flowcost.units.errors import FlowcostError, suggest

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(start: bytes) -> bool:
    """Say whether a file's first bytes are a workbook's, whatever its name ends in."""
    return start.startswith((_ZIP, _COMPOUND))


def read_sheets(content: bytes, file: str, only: str | None) -> list[Grid]:
    """Return every sheet of a workbook, or `only` the one of that name."""
    import python_calamine as calamine

    try:
        marks = Marks(content, file) if content.startswith(_ZIP) else None
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
        chosen = _chosen([sheet.name for sheet in sheets], only, file)
        grids = []
        for about in (sheet for sheet in sheets if sheet.name in chosen):
            name, xml = about.name, marks.xml(about.name) if marks else b""
            if extent(xml, stated=True) > MAX_TABLE_CELLS:  # calamine would fill it all in
                check_size(f"{file}#{name}", extent(xml, stated=False))
            sheet = book.get_sheet_by_name(name)
            check_size(f"{file}#{name}", (sheet.total_height + 1) * (sheet.total_width + 1))
            rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
            if marks:
                marks.apply(xml, rows)
            _fill_merged(rows, sheet.merged_cell_ranges or [])
            is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
            lines = range(1, len(rows) + 1)
            hidden = hidden_rows(xml)
            notes = [f"Hidden rows, as under a filter, were read too: {hidden:,}."] * bool(hidden)
            grids.append(Grid(file, rows, lines, name, "", is_hidden, bool(xml), notes))
    except calamine.PasswordError:
        raise FlowcostError(f"{file}: it has a password. Save a copy without one.") from None
    except (calamine.CalamineError, zipfile.BadZipFile, zlib.error, ParseError, KeyError):
        raise FlowcostError(
            f"{file}: it is damaged, or is no workbook. Save it again as .xlsx or .csv."
        ) from None
    return grids


def _chosen(names: list[str], only: str | None, file: str) -> list[str]:
    if only is None:
        return names
    if found := [name for name in names if name.strip().casefold() == only.strip().casefold()]:
        return found
    raise FlowcostError(f"{file}: it has no sheet '{only}'. {suggest(only, names, listed=50)}")


def _fill_merged(
    rows: list[list[Cell]], ranges: list[tuple[tuple[int, int], tuple[int, int]]]
) -> None:
    """Give each row of a merged cell the value that it is shown with."""
    for (top, column), (bottom, _) in ranges:
        for row in rows[top + 1 : bottom + 1]:
            if column < len(row):
                row[column] = rows[top][column]
