"""Settles whether a number such as 1,500 or 1.500 has decimals or thousands."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable

from flowcost.tables.cells import count_marks, is_doubtful, numbers_in
from flowcost.tables.grid import Cell
from flowcost.tables.headers import Column
from flowcost.units.errors import FlowcostError

# Reads a quantity as its input would, which may refuse it.
Judge = Callable[[str], object]
_JUDGED = 50  # the numbers of one column that are put to its input
_STRAY = 0.1  # assumed: a mark this much rarer than the other is in names, like unit 1.1


class Decimals:
    """The decimal marks of one table. `cells` gives those of a column."""

    def __init__(
        self,
        columns: list[Column],
        cells: Callable[[Column], Iterable[Cell]],
        delimiter: str,
        notes: list[str],
    ) -> None:
        self._columns, self._delimiter, self._notes = columns, delimiter, notes
        self._usual = functools.cache(self._find_usual)
        self._cells = cells
        self._shown = functools.cache(lambda column: count_marks(cells(column)))
        self._numbers = functools.cache(lambda column: numbers_in(cells(column)))
        self._grouped = functools.cache(self._is_grouped)
        self._verdicts: dict[tuple[Column, str], set[str]] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # A cache does not pickle.
        return Decimals, (self._columns, self._cells, self._delimiter, self._notes)

    def mark(
        self, digits: str, column: Column, unit: str, judge: Judge | None, *, is_mixed: bool
    ) -> str | None:
        """Return a doubtful number's decimal mark, by the firmest evidence that there is.

        That is a mark which the column or the table shows, then what the input can be, and last
        the pattern of the column. In one that `is_mixed`, each row is for another input.
        """
        marks = set(self._shown(column)) or self._usual()
        if len(marks) == 1:
            return next(iter(marks))
        is_continental = self._delimiter == ";"
        if "." in digits and not is_continental and not marks:
            return "."
        if judge:
            if not is_mixed and len(verdicts := self._judged(column, unit, judge)) == 1:
                return next(iter(verdicts))
            if verdict := _verdict(digits, unit, judge):
                return verdict
        separator = "." if is_continental else ","
        if not marks and separator in digits and self._grouped(column, separator):
            return _other(separator)
        return None

    def _find_usual(self) -> set[str]:
        counts: Counter[str] = Counter()
        for column in self._columns:
            # Between commas, '1,2' in another column with no unit is more likely a list.
            ignored = "" if column.unit else self._delimiter
            counts.update({m: n for m, n in self._shown(column).items() if m != ignored})
        return {mark for mark, n in counts.items() if n > _STRAY * max(counts.values())}

    def _judged(self, column: Column, unit: str, judge: Judge) -> set[str]:
        if (column, unit) not in self._verdicts:
            doubtful = itertools.islice(filter(is_doubtful, self._numbers(column)), _JUDGED)
            self._verdicts[column, unit] = {_verdict(n, unit, judge) for n in doubtful} - {""}
        return self._verdicts[column, unit]

    def _is_grouped(self, column: Column, separator: str) -> bool:
        """Say whether several numbers all have the mark where thousands would, or are hundreds."""
        alike = rf"[1-9]\d{{0,2}}[{separator}]\d{{3}}|[1-9]\d\d"
        if len({n for n in self._numbers(column) if re.fullmatch(alike, n)}) < 2:
            return False
        word = "comma" if separator == "," else "point"
        self._notes.append(f"In '{column.header}', a {word} was taken to mark thousands.")
        return True


def _other(mark: str) -> str:
    return "." if mark == "," else ","


def _verdict(digits: str, unit: str, judge: Judge) -> str:
    """Return the decimal mark under which an input takes a number, or "" if it cannot tell."""
    whole, mark, rest = re.split("([.,])", digits)
    try:
        is_thousands = judge(f"{whole},{rest} {unit}") == judge(f"{whole}{rest} {unit}")
    except FlowcostError:
        return ""
    return _other(mark) if is_thousands else mark
