"""Finds what calamine does not tell of an xlsx sheet: percentages, errors and its extent.

calamine gives 75 % as 0.75, and an error or a formula that was never computed as a blank.
"""

import functools
import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from flowcost.limits import MAX_UNPACKED_BYTES
from flowcost.tables.grid import Cell, Percent, Unreadable
from flowcost.units.errors import FlowcostError

_BUILT_IN_PERCENT = {"9", "10"}
# Quoted, escaped and padding characters of a number format are shown, and scale nothing.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")
_DIMENSION = re.compile(rb'dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_TAG = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])[^<>]*>")
_LINE = re.compile(rb"""\sr=["'](\d+)""")
_HIDDEN = re.compile(rb'<row [^<>]*hidden="(?:1|true)"[^<>]*(?<!/)>')
_ERROR = re.compile(rb'\st="e"[^>]*>(?:(?!</(?:\w+:)?c>).)*?v>(#[^<]*)', re.DOTALL)
_NOT_COMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


class Marks:
    """The parts of one xlsx file."""

    def __init__(self, content: bytes, file: str) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in self._archive.infolist()) > MAX_UNPACKED_BYTES:
            raise FlowcostError(
                f"{file}: unpacked, it is over the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB. "
                "Copy the table into a workbook of its own."
            )
        targets = {
            link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/")
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self._parts = {
            sheet.get("name"): targets[link]
            for sheet in self._elements("xl/workbook.xml", "sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        self._percent_styles = self._find_percent_styles()

    def _elements(self, part: str, path: str) -> list[ElementTree.Element]:
        if part not in self._archive.namelist():
            return []
        return ElementTree.fromstring(self._archive.read(part)).findall(f"{{*}}{path}")

    def _find_percent_styles(self) -> list[bytes]:
        formats = _BUILT_IN_PERCENT | {
            entry.get("numFmtId")
            for entry in self._elements("xl/styles.xml", "numFmts/{*}numFmt")
            if "%" in _LITERAL.sub("", entry.get("formatCode", ""))
        }
        styles = self._elements("xl/styles.xml", "cellXfs/{*}xf")
        return [b"%d" % n for n, style in enumerate(styles) if style.get("numFmtId") in formats]

    def xml(self, sheet: str) -> bytes:
        """Return a sheet as it is stored."""
        return self._archive.read(self._parts[sheet]) if sheet in self._parts else b""

    def apply(self, xml: bytes, rows: list[list[Cell]]) -> None:
        """Mark the percentages, and the cells with no value, among a sheet's rows."""
        if self._percent_styles:
            styled = re.compile(rb""" s=["'](?:%b)["']""" % b"|".join(self._percent_styles))
            for cells, column, _, _ in _cells(styled, xml, rows):
                if type(cells[column]) in (int, float):
                    cells[column] = Percent(cells[column])
        if b' t="e"' in xml:
            for cells, column, match, _ in _cells(_ERROR, xml, rows):
                shown = html.unescape(match[1].decode())
                cells[column] = Unreadable(shown, f"it holds the error {shown}. Mend its formula.")
        for cells, column, _, tag in _cells(_NOT_COMPUTED, xml, rows):
            if b't="str"' not in tag:  # such a formula may well give empty text
                fault = "its formula has no stored value. Save it again in a spreadsheet program."
                cells[column] = Unreadable("=…", fault)


def extent(xml: bytes, *, stated: bool) -> int:
    """Return how many cells lie between A1 and a sheet's last row and column.

    The stated extent is quick to find, but takes in cells that have only a format.
    """
    corner = _DIMENSION.search(xml, 0, 4000) if stated else None
    cells = [corner.groups()] if corner else _FILLED.findall(xml)
    if not cells:
        places = _places(xml).values()
        return max((r + 1 for r, _ in places), default=0) * max(
            (c + 1 for _, c in places), default=0
        )
    width = max((_column(name) + 1 for name in {name for name, _ in cells}), default=0)
    return width * max((int(line) for _, line in cells), default=0)


def hidden_rows(xml: bytes) -> int:
    """Return how many rows are hidden, as by a filter."""
    return len(_HIDDEN.findall(xml)) if b"hidden=" in xml else 0


def _places(xml: bytes) -> dict[int, tuple[int, int]]:
    """Return each cell's row and column by where it starts. One with no `r` follows the last."""
    places, row, column = {}, -1, -1
    for tag in _TAG.finditer(xml):
        if tag[1] == b"row":
            line = _LINE.search(tag[0])
            row, column = int(line[1]) - 1 if line else row + 1, -1
        elif reference := _REFERENCE.search(tag[0]):
            row, column = places[tag.start()] = int(reference[2]) - 1, _column(reference[1])
        else:
            column += 1
            places[tag.start()] = row, column
    return places


def _column(name: bytes) -> int:
    return functools.reduce(lambda before, letter: before * 26 + letter - 64, name, 0) - 1


def _cells(
    pattern: re.Pattern[bytes], xml: bytes, rows: list[list[Cell]]
) -> Iterator[tuple[list[Cell], int, re.Match[bytes], bytes]]:
    """Yield the row, column, match and opening tag of each cell that a pattern is found in."""
    places = functools.cache(lambda: _places(xml))
    for match in pattern.finditer(xml):
        start = xml.rfind(b"<c" if match[0].startswith(b"<") else b"<", 0, match.start())
        tag = xml[start : xml.find(b">", start)]
        if reference := _REFERENCE.search(tag):
            row, column = int(reference[2]) - 1, _column(reference[1])
        elif not tag.startswith(b"<row") and start in places():
            row, column = places()[start]
        else:
            continue
        if 0 <= row < len(rows) and column < len(rows[row]):
            yield rows[row], column, match, tag
