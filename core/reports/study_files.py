"""Writes a study's report as the file that an ending names. Users' text stays text."""

import functools
import itertools
import json
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from flowcost.files import ending_of, legible, replacing, write_whole
from flowcost.progress import progress_bar
from flowcost.reports.csv_file import csv_text, mark_for
from flowcost.reports.endings import OF_A_STUDY, PICTURES
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Table
from flowcost.reports.text.study import study_text
from flowcost.units.errors import FlowcostError

FORMAT = 1
SHEET_ROWS = 1_048_575
_ROWS_AT_ONCE = 20_000
_json_field = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=str).encode


def save_study(report: StudyReport, path: str | os.PathLike[str]) -> None:
    """Replace a file with a report, or leave it as it was."""
    ending = ending_of(path, OF_A_STUDY)
    if ending in PICTURES:
        if not report.charts:
            raise FlowcostError(f"{path}: this study has nothing to plot. Save it as .csv or .txt.")
        from flowcost.reports.plots import picture

        write_whole(path, picture(report.charts, ending[1:]))
    elif ending == ".csv":
        mark = mark_for(_texts(report.main_table))
        _write_pieces(path, itertools.chain([mark], study_csv(report, progress=True)))
    elif ending == ".json":
        _write_pieces(path, study_json(report, progress=True))
    elif ending == ".xlsx":
        check_sheet_rows(path, len(report.main_table))
        from flowcost.reports.workbook.study import write_study

        with replacing(path) as scratch:
            write_study(report, scratch, functools.partial(_rows, progress=True))
    elif ending == ".html":
        from flowcost.reports.page.study import study_page

        write_whole(path, study_page(report))
    else:
        write_whole(path, study_text(report, None))


def _write_pieces(path: str | os.PathLike[str], pieces: Iterable[str]) -> None:
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.writelines(map(legible, pieces))


def _texts(table: Table) -> Iterator[str]:
    for column in table.columns:
        yield column.heading
        if not (isinstance(column.values, np.ndarray) and column.values.dtype.kind in "fiu"):
            yield from map(str, set(column.values))


def _slices(table: Table, progress: bool) -> Iterator[slice]:
    with progress_bar(len(table), progress, "rows") as advance:
        for start in range(0, len(table), _ROWS_AT_ONCE):
            yield slice(start, start + _ROWS_AT_ONCE)
            advance(min(_ROWS_AT_ONCE, len(table) - start))


def _rows(table: Table, progress: bool = False) -> Iterator[tuple[Any, ...]]:
    for rows in _slices(table, progress):
        yield from zip(*(column.cells(rows) for column in table.columns), strict=True)


def study_csv(report: StudyReport, progress: bool = False) -> Iterator[str]:
    """Yield the main table as pieces of CSV, with the units in the headings."""
    table = report.main_table
    yield csv_text([[column.heading for column in table.columns]])
    for rows in _slices(table, progress):
        fields = (_fields(column.cells(rows), _csv_field) for column in table.columns)
        yield "\n".join(map(",".join, zip(*fields, strict=True))) + "\n"


def _fields(cells: list[Any], quote: Callable[[Any], str]) -> list[str]:
    """Return cells as a file has them. Numbers need no quoting, and most texts repeat."""
    quoted = functools.lru_cache(None, typed=True)(quote)
    return [repr(cell) if type(cell) is float else quoted(cell) for cell in cells]


def _csv_field(cell: Any) -> str:
    return csv_text([[cell, ""]])[:-2]


def study_json(report: StudyReport, progress: bool = False) -> Iterator[str]:
    """Yield the notes and the tables as pieces of JSON, with null for a blank."""
    record = {
        "format": FORMAT,
        "study": report.kind,
        "title": report.title,
        "notes": [*report.notes],
        "tables": [_table_record(table) for table in report.tables],
    }
    if report.data is not None and report.data_in_json:
        record["data"] = _table_record(report.data)
    yield from _json_pieces(record, "\n", progress)
    yield "\n"


def _json_pieces(item: Any, line: str, progress: bool) -> Iterator[str]:
    """Yield what `json.dumps` gives with an indent of 1, where a `Table` stands for its rows.

    `line` starts a new line at the item's own depth.
    """
    inner = f"{line} "
    if not isinstance(item, Table | dict | list):
        yield _json_field(item)
    elif not len(item):
        yield "{}" if isinstance(item, dict) else "[]"
    elif isinstance(item, Table):
        for rows in _slices(item, progress):
            fields = (_fields(column.cells(rows), _json_field) for column in item.columns)
            texts = map(f",{inner} ".join, zip(*fields, strict=True))
            yield "," if rows.start else "["
            yield ",".join(f"{inner}[{inner} {text}{inner}]" for text in texts)
        yield f"{line}]"
    else:
        is_dict = isinstance(item, dict)
        for index, entry in enumerate(item):
            yield ("," if index else "{" if is_dict else "[") + inner
            if is_dict:
                yield f"{_json_field(entry)}: "
            yield from _json_pieces(item[entry] if is_dict else entry, inner, progress)
        yield line + ("}" if is_dict else "]")


def _table_record(table: Table) -> dict[str, Any]:
    return {
        "title": table.title,
        "columns": [{"name": column.name, "unit": column.unit} for column in table.columns],
        "rows": table,
    }


def check_sheet_rows(path: str | os.PathLike[str], rows: int) -> None:
    """Refuse more rows than a worksheet holds."""
    if rows > SHEET_ROWS:
        raise FlowcostError(
            f"{path}: {rows:,} rows are more than a worksheet holds, {SHEET_ROWS:,}. Use .csv."
        )
