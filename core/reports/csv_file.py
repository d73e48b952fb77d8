"""Writes CSV in which users' text stays text when a spreadsheet opens it."""

import csv
import io
import math
from collections.abc import Iterable

from flowcost.files import legible
from flowcost.results.view import ResultView

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Return rows as CSV. Text that a spreadsheet would run gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return legible(text.getvalue())


def mark_for(texts: Iterable[str]) -> str:
    """Return what a CSV file with these texts starts with.

    Without a byte-order mark Excel takes UTF-8 for a code page. With one, a plain reader takes it
    for part of the first heading, so a file that has no need of it goes without.
    """
    return "" if all(map(str.isascii, texts)) else "\ufeff"


def _inert(cell: object) -> object:
    if isinstance(cell, float) and math.isnan(cell):  # a result that the case lacks
        return ""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def result_csv(result: ResultView) -> str:
    """Return a row for each value, with its unit, formula and source."""
    order = ("name", "value", "unit", "label", "formula", "source", "origin", "plugin")
    return csv_text([order, *([row[key] for key in order] for row in map(result.row, result))])


def result_csv_file(result: ResultView) -> str:
    """Return the content of a result's .csv file."""
    text = result_csv(result)
    return mark_for([text]) + text
