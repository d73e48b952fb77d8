"""Makes one case of the rows that a mapping says are one plant."""

import math
from collections import defaultdict
from collections.abc import Sequence

from flowcost.flowsheet.draft import Setting
from flowcost.tables.cells import Amount, parts
from flowcost.tables.fleet_row import Entry, Join, SkipError
from flowcost.tables.names import InputNames
from flowcost.tables.table import Table
from flowcost.trace.provenance import POSITIVE, Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import Quantity, parse_unit

JOINED = "It is costed with the first row of its plant."
_INCOMPLETE = "Another row of its plant was skipped, and the plant is costed without it."
_UNSIZED = "No row gives {size}, so each row of a plant has the same weight in its means."


def join_rows(table: Table, entries: list[Entry], names: InputNames) -> None:
    """Give each plant's first row the inputs of the whole plant, and point the others to it."""
    plants: dict[str, list[int]] = defaultdict(list)
    for index, entry in enumerate(entries):
        if entry.join:
            plants[entry.join.plant].append(index)
    for indices in plants.values():
        rows = [index for index in indices if not entries[index].reason]
        for index in rows if len(rows) < len(indices) else ():
            entries[index].rules.append(_INCOMPLETE)
        try:
            if rows:
                _Plant(table, entries, rows, names).join()
        except SkipError as skip:
            for index in rows:
                entries[index] = Entry(reason=skip.reason, fault=skip.place)


class _Plant:
    """The rows of one plant, by their indices among the entries."""

    def __init__(
        self, table: Table, entries: list[Entry], indices: list[int], names: InputNames
    ) -> None:
        self._table, self._names, self._first = table, names, indices[0]
        self._entries = [entries[index] for index in indices]
        self._rows = [table.rows[index] for index in indices]
        self._basis = names.basis

    def join(self) -> None:
        first, *others = self._entries
        assert first.join
        if others:
            first.settings = self._settings(first.join)
        self._check_size(first.join, first.settings.get(first.join.totals[0]))
        for entry in others:
            entry.settings, entry.reason, entry.joined_to = {}, JOINED, self._first

    def _settings(self, join: Join) -> dict[str, Setting]:
        given = dict.fromkeys(name for entry in self._entries for name in entry.settings)
        if (size := join.totals[0]) in given:
            weights, _ = self._numbers(size, is_size=True)
        else:
            weights = [1.0] * len(self._entries)
            for entry in self._entries:
                entry.rules.append(_UNSIZED.format(size=size))
        return {name: self._setting(name, name in join.totals, weights) for name in given}

    def _setting(self, name: str, is_total: bool, weights: Sequence[float]) -> Setting:
        settings, parameter = self._each(name), self._names.parameter(name)
        assert parameter
        typed = [setting.typed for setting in settings]
        if parameter.kind in ("choice", "flag"):
            typed = [*map(parameter.read_plain, typed)]
        if not is_total and all(each == typed[0] for each in typed):
            return settings[0]
        if not parameter.is_numeric or (parameter.integer and not is_total):
            raise self._mismatch(f"differ in {name}")
        numbers, unit = self._numbers(name)
        if is_total:
            number = math.fsum(numbers)
        else:
            number = math.fsum(n * w for n, w in zip(numbers, weights, strict=True)) / sum(weights)
        lines = ", ".join(str(self._table.grid.lines[row]) for row in self._rows)
        place = f"{'sum' if is_total else 'weighted mean'} of rows {lines} of {self._table}"
        return Setting(Amount.of(number, unit), Origin("override", place))

    def _each(self, name: str) -> list[Setting]:
        if any(name not in entry.settings for entry in self._entries):
            raise self._mismatch(f"do not all give {name}")
        return [entry.settings[name] for entry in self._entries]

    def _numbers(self, name: str, *, is_size: bool = False) -> tuple[list[float], str]:
        """Return each row's number in the first row's unit. No sum may hide an impossible one."""
        settings, parameter = self._each(name), self._names.parameter(name)
        assert parameter
        unit = parts(settings[0].typed, self._basis)[1]
        for setting in settings:
            number, measure = parameter.read(setting.typed, self._basis)
            limits = POSITIVE if is_size else parameter.limits_in(measure)
            low, high = limits.bounds(measure.scale)
            if not low <= number <= high:
                reason = f"In each row of a plant, {name} must be {limits.describe(measure.text)}."
                raise SkipError(reason, setting.origin.place)
        try:
            return [self._in_unit(setting.typed, unit) for setting in settings], unit
        except (TypeError, FlowcostError):  # pint's DimensionalityError is a TypeError
            raise self._mismatch(f"give {name} in units that do not convert") from None

    def _in_unit(self, typed: object, unit: str) -> float:
        number, own = parts(typed, self._basis)
        if own == unit:
            return number
        return float(Quantity(number, parse_unit(own)).m_as(parse_unit(unit)))

    def _check_size(self, join: Join, size: Setting | None) -> None:
        if join.least and size:
            least, unit = parts(join.least, self._basis)
            if self._in_unit(size.typed, unit) < least * (1 - 1e-12):
                raise SkipError(
                    f"Its plant is under {join.least}, the smallest size that this mapping costs."
                )

    def _mismatch(self, fault: str) -> SkipError:
        reason = f"The rows of its plant {fault}. Make them agree, or make them separate plants."
        return SkipError(reason, self._table.place(self._rows[0]))
