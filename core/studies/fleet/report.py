"""What a fleet reports: the account of its rows, the rules applied, and the cost curve."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from flowcost.flowsheet.draft import Settings
from flowcost.reports.charts import Steps
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table, with_unit
from flowcost.results.plant import Plant, basis_in
from flowcost.studies.fleet.columns import as_word
from flowcost.studies.fleet.table import Plants
from flowcost.tables.cells import parts
from flowcost.tables.fleet_row import Entry
from flowcost.tables.names import InputNames
from flowcost.units.registry import Quantity, parse_unit

Results = Mapping[str, tuple[NDArray[np.float64], str]]
_SHARES = (0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 1.0)
_CHEAPEST = 10
_LABELS_SHOWN = 2
_RESULTS_SHOWN = 3


class Curve(NamedTuple):
    """The names and labels of a yearly amount, and of the cost per amount that ranks the rows."""

    amount: str
    cost: str
    amount_label: str
    cost_label: str


class Shown(NamedTuple):
    """The results that each row shows, the curve that ranks the rows, and others to sum up."""

    outputs: Sequence[str]
    curve: Curve | None
    others: Sequence[Curve]


def fleet_report(
    plant: Plant,
    plants: Plants,
    fixed: Settings,
    labels: Mapping[str, list[str]],
    results: Results,
    shown: Shown,
) -> StudyReport:
    """Return the report of a fleet."""
    table, entries = plants.table, plants.entries
    keys = [Column("row", [str(table.grid.lines[row]) for row in table.rows])]
    keys += [Column(header, cells) for header, cells in labels.items()]
    computed = {name: Column(name, values, unit) for name, (values, unit) in results.items()}
    numbers = {name: computed[name] for name in shown.outputs}
    heads, charts, ranks = keys[: 1 + _LABELS_SHOWN], [], []
    if curve := shown.curve:
        ranking = _Ranking(numbers[curve.amount], numbers[curve.cost])
        tables = [ranking.summary(curve), ranking.cheapest(heads)]
        charts, ranks = [ranking.chart(curve)], ranking.columns()
    else:
        costed = [index for index, entry in enumerate(entries) if not entry.reason]
        first = [*numbers.values()][:_RESULTS_SHOWN]
        tables = [Table("Rows costed", _picked([*heads, *first], costed))]
    tables += [_Ranking(computed[c.amount], computed[c.cost]).summary(c) for c in shown.others]
    set_by_rows = dict.fromkeys(name for entry in entries for name in entry.settings)
    names = InputNames(plant, fixed)
    # A plugin's rules say what its table lacks.
    if not plants.is_read_by_plugin:
        tables.append(_held(plant, names, {*set_by_rows, *fixed}))
    warnings = [[*plants.warnings * (not e.reason), *e.warnings] for e in entries]
    tables += [
        _counts("Rules applied", "Rule", (rule for entry in entries for rule in entry.rules)),
        _counts("Warnings", "Warning", (text for texts in warnings for text in texts)),
    ]
    data = [
        *keys,
        Column("status", [*map(_status, entries)]),
        Column("reason", [entry.reason for entry in entries]),
        *_costed_in(entries, keys[0]),
        *(_input(name, entries, names) for name in set_by_rows if name not in numbers),
        *ranks,
        *numbers.values(),
        Column("warnings", [*map(" ".join, warnings)]),
        Column("rules", [" ".join(entry.rules) for entry in entries]),
    ]
    return StudyReport(
        "fleet",
        f"Fleet of {evolve(table.grid, file=Path(table.grid.file).name)}",
        [f"Inputs that a row does not set are those of '{plant.draft.title}'.", *plants.notes],
        [_account(entries), *tables],
        charts,
        Table("Rows", data, len(keys)),
    )


def _status(entry: Entry) -> str:
    return "joined" if entry.joined_to is not None else "skipped" if entry.reason else "costed"


def _costed_in(entries: list[Entry], lines: Column) -> list[Column]:
    """Return the row that holds each row's results, if any rows were joined."""
    if all(entry.joined_to is None for entry in entries):
        return []
    holders = (index if e.joined_to is None else e.joined_to for index, e in enumerate(entries))
    cells = ["" if entries[holder].reason else lines.values[holder] for holder in holders]
    return [Column("costed_in", cells)]


def _account(entries: list[Entry]) -> Table:
    outcomes = Counter((_status(entry), entry.reason) for entry in entries)
    rows = [(outcomes.pop(("costed", ""), 0), "Costed")]
    for (status, reason), count in sorted(outcomes.most_common(), key=lambda each: each[0][0]):
        rows.append((count, f"{status.capitalize()}: {reason}"))
    return Table.of_rows(f"All {len(entries):,} rows", ["Rows", "Outcome"], rows)


def _held(plant: Plant, names: InputNames, replaced: set[str]) -> Table:
    """Return what the flowsheet states of its own plant, and so of every plant in the table."""
    rows = [
        (name, as_word(setting.typed), str(setting.source or ""))
        for name, setting in plant.draft.settings.items()
        if name not in replaced and (found := names.parameter(name)) and found.kind != "text"
    ]
    table = Table.of_rows(
        "The flowsheet's inputs that no row sets", ["Input", "Value", "Source"], rows
    )
    return evolve(table, columns=[column for column in table.columns if any(column.values)])


def _counts(title: str, heading: str, texts: Iterable[str]) -> Table:
    rows = [(count, text) for text, count in Counter(texts).most_common()]
    return Table.of_rows(title, ["Rows", heading], rows)


def _picked(columns: Iterable[Column], rows: Sequence[int]) -> list[Column]:
    return [Column(c.name, [c.values[row] for row in rows], c.unit) for c in columns]


def _input(name: str, entries: list[Entry], names: InputNames) -> Column:
    """Return an input's numbers in its own unit or, failing one unit, its settings as typed."""
    typed = {row: e.settings[name].typed for row, e in enumerate(entries) if name in e.settings}
    parameter, basis = names.parameter(name), names.basis
    if parameter and names.is_number(name):
        by_unit: dict[str, dict[int, float]] = defaultdict(dict)
        for row, each in typed.items():
            number, unit = parts(each, basis_in(entries[row].settings, basis))
            by_unit[unit][row] = number
        values, measures = np.full(len(entries), np.nan), set()
        for unit, numbers in by_unit.items():
            given = np.array([*numbers.values()])
            column, shown = parameter.read(
                Quantity(given, parse_unit(unit)) if unit else given, basis
            )
            values[[*numbers]] = given if unit == shown.text else column * shown.scale
            measures.add(shown.text)
        if len(measures) == 1:
            return Column(name, values, measures.pop())
    return Column(name, [as_word(typed.get(row, "")) for row in range(len(entries))])


class _Ranking:
    """The rows that have an amount, cheapest first."""

    def __init__(self, amount: Column, cost: Column) -> None:
        self._amount, self._cost = amount, cost
        amounts, costs = np.asarray(amount.values), np.asarray(cost.values)
        rows = np.flatnonzero((amounts > 0) & np.isfinite(costs))
        self._order = rows[np.argsort(costs[rows], kind="stable")]
        self._amounts, self._costs = amounts[self._order], costs[self._order]
        self._reached = np.cumsum(self._amounts)

    def columns(self) -> list[Column]:
        count = len(self._amount.values)
        rank, reached = np.full(count, None), np.full(count, np.nan)
        rank[self._order], reached[self._order] = range(1, len(self._order) + 1), self._reached
        return [Column("rank", rank), Column("cumulative", reached, self._amount.unit)]

    def summary(self, curve: Curve) -> Table:
        targets = np.multiply(_SHARES, self._reached[-1]) if len(self._order) else []
        at = np.unique(np.searchsorted(self._reached, targets))
        average = np.cumsum(self._amounts * self._costs) / self._reached
        columns = [
            Column("Cheapest rows", at + 1),
            Column("Together", self._reached[at], self._amount.unit),
            Column("Share", np.round(100 * self._reached[at] / self._amounts.sum()), "%"),
            Column("Last row's cost", self._costs[at], self._cost.unit),
            Column("Average cost", average[at], self._cost.unit),
        ]
        return Table(f"Cost curve: {curve.cost_label}", columns)

    def cheapest(self, keys: list[Column]) -> Table:
        columns = [*keys, self._amount, self._cost]
        return Table("Cheapest rows", _picked(columns, self._order[:_CHEAPEST].tolist()))

    def chart(self, curve: Curve) -> Steps:
        x_axis = with_unit(f"{curve.amount_label}, cumulative", self._amount.unit)
        y_axis = with_unit(curve.cost_label, self._cost.unit)
        name = f"Cost curve of {len(self._order):,} rows"
        return Steps(name, x_axis, y_axis, self._amounts, self._costs)
