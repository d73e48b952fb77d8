"""One sheet, written row by row in the workbook's styles."""

import datetime
import functools
import math
import operator
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from attrs import frozen
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from flowcost.files import legible
from flowcost.reports.scales import decimals_for

# The earliest date of a zip file, in place of today's, so that equal results give equal bytes.
PROPERTIES = {"author": "flowcost", "created": datetime.datetime(1980, 1, 1)}
_INK, _RULE, _FAINT = "#1F3552", "#D9DEE5", "#5F6B7A"
_LEADING, _PADDING = 1.25, 3
_TALLEST_ROW = 409
_MOST_LINES = 30
_A4, _WIDEST_PORTRAIT = 9, 135
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _INK, "bottom": 0},
    "note": {"font_color": _FAINT, "bottom": 0},
    "header": {"bold": True, "font_size": 10, "font_color": "white", "bg_color": _INK},
    "section": {"bold": True, "font_color": _INK, "bg_color": "#E4EAF2"},
    "total": {"bold": True, "bg_color": "#F4F6F9"},
    "small": {"font_size": 9, "font_color": _FAINT},
    "right": {"align": "right"},
    "indent": {"indent": 1, "align": "left"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF9DB", "border": 1},
    "fixed": {"font_color": "#5B2C83", "bg_color": "#EBDFF5", "italic": True},
    "link": {"font_color": "#1B6B35"},
    "jump": {"font_color": "#0B57D0", "underline": 1},
}
_PLAIN = {"valign": "top", "text_wrap": True, "bottom": 1, "border_color": _RULE}
_ALERTS = {
    "bad": {"font_color": "#9C0006", "bg_color": "#FFC7CE", "bold": True},
    "doubtful": {"font_color": "#7A3E00", "bg_color": "#FFD9A0", "bold": True},
}


@frozen
class Cell:
    """What one cell holds. With a formula, `shown` is what a viewer that does not compute shows.

    `style` lists styles by name. `name` is what formulas call the cell, and `jump` is a tab that
    a click on it opens. `room` is the longest text that its formula may give.
    """

    shown: str | float | bool
    style: str = ""
    formula: str = ""
    digits: str = "General"
    name: str = ""
    jump: str = ""
    room: str = ""


Row = list[Cell | str]


@frozen
class Column:
    """A column's heading, its width in characters, and the style of all its cells."""

    heading: str
    width: float
    style: str = ""


def digits_for(number: float, is_percentage: bool = False, *, figures: int = 5) -> str:
    """Return a number format that shows some significant figures, and every integer digit."""
    size = abs(number) * (100 if is_percentage else 1)
    if not math.isfinite(size) or 0 < size < 1e-5 or size >= 1e13:
        return "0.000E+00%" if is_percentage else "0.0000E+00"
    decimals = decimals_for(size, figures) if size else 2
    return f"#,##0{'.' * (decimals > 0)}{'0' * decimals}{'%' * is_percentage}"


class Styles:
    """The workbook's cell formats, each made once."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.format = functools.cache(self._add_format)
        self.alerts = {name: workbook.add_format(look) for name, look in _ALERTS.items()}

    def _add_format(self, style: str, digits: str = "General", is_quoted: bool = False) -> Any:
        """Return the format of some named styles."""
        look = {**_look(style), "num_format": digits, "quote_prefix": is_quoted}
        return self.workbook.add_format(look)


class Tab:
    """A sheet with fixed columns, and the next row to write."""

    def __init__(self, styles: Styles, name: str) -> None:
        self.name, self.row = name, 0
        self._styles, self._sheet = styles, styles.workbook.add_worksheet(name)
        self._columns: Sequence[Column] = ()

    def start(self, title: str, note: str, columns: Sequence[Column]) -> None:
        """Set the columns and the printed page, and write the title."""
        self._columns, sheet = columns, self._sheet
        for index, column in enumerate(columns):
            sheet.set_column(index, index, column.width)
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        if sum(column.width for column in columns) > _WIDEST_PORTRAIT:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&8&A&R&8Page &P of &N")
        self.paragraph(Cell(title, "title"))
        if note:
            self.paragraph(Cell(note, "note"))

    def header(self, *, frozen_columns: int = 0) -> None:
        """Write the headings, which stay in view and repeat on every printed page."""
        self._sheet.repeat_rows(self.row)
        self.add((column.heading for column in self._columns), "header")
        self._sheet.freeze_panes(self.row, frozen_columns)

    def section(self, heading: str) -> None:
        """Write a band across the sheet."""
        self.paragraph(Cell(heading, "section"))

    def paragraph(self, cell: Cell) -> int:
        """Write across all columns, and return the row."""
        look = self._styles.format(cell.style)
        self._sheet.merge_range(self.row, 0, self.row, len(self._columns) - 1, "", look)
        width = sum(column.width for column in self._columns)
        return self._end_row(self._write(0, cell, cell.style, width))

    def add(self, cells: Iterable[Cell | str], style: str = "") -> int:
        """Write a row, and return its number."""
        given = [Cell(cell) if isinstance(cell, str) else cell for cell in cells]
        given += [Cell("")] * (len(self._columns) - len(given))
        heights = [
            self._write(index, cell, f"{column.style} {style} {cell.style}", column.width)
            for index, (cell, column) in enumerate(zip(given, self._columns, strict=True))
        ]
        return self._end_row(max(heights))

    def _end_row(self, height: float) -> int:
        # Not every program fits a row to its text, and none does so for merged cells.
        self._sheet.set_row(self.row, min(_TALLEST_ROW, height + _PADDING))
        self.row += 1
        return self.row - 1

    def skip(self) -> None:
        """Leave a narrow gap."""
        self._sheet.set_row(self.row, 8)
        self.row += 1

    def _write(self, column: int, cell: Cell, style: str, width: float) -> float:
        """Write one cell, and return the height that it needs."""
        sheet, at = self._sheet, (self.row, column)
        shown = legible(cell.shown) if isinstance(cell.shown, str) else cell.shown
        look = self._styles.format(style, cell.digits)
        is_lost = isinstance(shown, float) and not math.isfinite(shown)
        if cell.formula or is_lost:
            sheet.write_formula(
                *at, f"={legible(cell.formula or 'NA()')}", look, "#N/A" if is_lost else shown
            )
        elif shown == "":
            sheet.write_blank(*at, None, look)
        elif isinstance(shown, str):
            # The quote prefix keeps text as text even when someone edits the cell.
            look = self._styles.format(style, cell.digits, shown[0] in "=+-@")
            if cell.jump:
                sheet.write_url(*at, f"internal:{quote_sheetname(cell.jump)}!A1", look)
            shown = _fitting(shown, width)
            sheet.write_string(*at, shown, look)
        else:
            sheet.write_number(*at, shown, look)
        if cell.name:
            self.define(cell.name, column, self.row, self.row)
        return _height(
            max(shown if isinstance(shown, str) else "", cell.room, key=len), style, width
        )

    def define(self, name: str, column: int, first: int, last: int) -> None:
        """Give a name to some rows of one column."""
        self._styles.workbook.define_name(name, f"={self.area(column, first, last)}")

    def area(self, column: int, first: int, last: int) -> str:
        """Return how another sheet refers to some rows of one column."""
        ends = dict.fromkeys(xl_rowcol_to_cell(row, column, True, True) for row in (first, last))
        return f"{quote_sheetname(self.name)}!{':'.join(ends)}"

    def alert(self, column: int, first: int, last: int, condition: str, look: str) -> None:
        """Colour cells while a condition holds, in which {} is the cell."""
        criteria = "=" + condition.format(xl_rowcol_to_cell(first, column))
        rule = {"type": "formula", "criteria": criteria, "format": self._styles.alerts[look]}
        self._sheet.conditional_format(first, column, last, column, rule)

    def guard(self, column: int, first: int, last: int, rule: Mapping[str, Any], why: str) -> None:
        """Refuse what is typed into cells unless it meets an XlsxWriter validation rule."""
        options = {**rule, "error_title": "flowcost", "error_message": why[:255]}
        self._sheet.data_validation(first, column, last, column, options)


@functools.lru_cache(maxsize=4096)
def _height(text: str, style: str, width: float) -> float:
    """Return the points that wrapped text takes. A column's width counts digits at 10 points."""
    look = _look(style)
    size = look.get("font_size", 10)
    room = int((width - 2 * look.get("indent", 0)) * 10 / size * (0.95 if "bold" in look else 1.05))
    lines = (len(textwrap.wrap(line, room)) if len(line) > room else 1 for line in text.split("\n"))
    return float(sum(lines) * size * _LEADING)


@functools.cache
def _look(style: str) -> dict[str, Any]:
    return functools.reduce(operator.or_, (_STYLES[name] for name in style.split()), _PLAIN)


def _fitting(text: str, width: float) -> str:
    """Return text that the tallest row can show."""
    most = int(width * _MOST_LINES * 0.8)
    if len(text) > most:
        return f"{text[:most]} …"
    # XlsxWriter would take this for its own markup of rich text.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
