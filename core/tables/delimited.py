"""Splits delimited text into cells."""

import csv
import io
import itertools
import re
from collections.abc import Callable

from flowcost.tables.grid import Grid, check_size
from flowcost.units.errors import FlowcostError

_DELIMITERS = ",;\t|"
_TRIAL_ROWS = 200
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


def read_delimited(text: str, file: str, fit: Callable[[Grid], tuple[float, ...]]) -> Grid:
    """Return text as cells, split at the delimiter that it declares or that gives the best fit."""
    text = text.rstrip("\x1a")  # DOS programs end a file with this
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: fit(_trial(text, file, mark)))
    check_size(file, text.count(delimiter) + text.count("\n"))
    return _split(text, file, delimiter)


def _trial(text: str, file: str, delimiter: str) -> Grid:
    lines = itertools.islice(io.StringIO(text[:1_000_000]), _TRIAL_ROWS)
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        rows = []
    return Grid(file, rows, range(1, len(rows) + 1), delimiter=delimiter)


def _split(text: str, file: str, delimiter: str) -> Grid:
    text = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, lines = [], [1]
    try:
        for row in reader:
            rows.append(row)
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        if "limit" in str(error):
            fault = f"a cell runs on for over {csv.field_size_limit():,} characters"
        else:
            fault = "a quoted cell does not end where its quotes do"
        raise FlowcostError(
            f"{file}:{lines[-1]}: {fault}. Close its quotes, and double any quote inside them."
        ) from None
    return Grid(file, rows, lines, delimiter=delimiter)
