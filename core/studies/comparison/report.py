"""The tables and charts of a comparison."""

import math
from collections.abc import Iterable, Iterator, Sequence

from attrs import evolve, frozen

from flowcost.flowsheet.layout import REFERENCE
from flowcost.reports.charts import Bars, Chart
from flowcost.reports.scales import scale_for
from flowcost.reports.study_report import StudyReport
from flowcost.reports.summary import UNIT_COSTS
from flowcost.reports.tables import Column, Table, with_unit
from flowcost.results.rounding import TOLERANCE
from flowcost.studies.comparison.cases import AVOIDED, ComparedCases
from flowcost.units.numbers import format_number

_LINE_TABLES = {"pfc": "Equipment", "fom": "Fixed O&M", "vom": "Variable O&M"}


@frozen
class _Row:
    name: str
    label: str
    unit: str
    numbers: Sequence[float]

    @property
    def differs(self) -> bool:
        known = [number for number in self.numbers if not math.isnan(number)]
        return bool(known) and not math.isclose(min(known), max(known), rel_tol=TOLERANCE)


def comparison_report(
    comparison: ComparedCases, outputs: Sequence[str], notes: Sequence[str]
) -> StudyReport:
    """Return the results, the costs from the totals down to lines, and the inputs that differ."""
    report = _Tables(comparison)
    tables = [*report.results(outputs), *report.costs(), report.inputs(), report.choices()]
    return StudyReport(
        "compare",
        f"{' and '.join(comparison.results)}, in {comparison.basis}"
        if len(comparison.results) == 2
        else f"{len(comparison.results)} cases, in {comparison.basis}",
        report.notes(notes),
        [table for table in tables if len(table)],
        report.charts(),
        report.everything(),
    )


def _scale(size: float) -> tuple[float, str]:
    return scale_for(size, thousands=1e6, millions=1e8)


def _largest(rows: list[_Row]) -> float:
    return max((abs(x) for row in rows for x in row.numbers if not math.isnan(x)), default=0)


def _merged(lists: Iterable[Iterable[str]]) -> list[str]:
    """Return the names of all lists. One that is new goes before the next known one of its list."""
    merged: list[str] = []
    for names in lists:
        known = set(merged)
        waiting: list[str] = []
        before: dict[str, list[str]] = {}
        for name in names:
            if name in known:
                before[name], waiting = waiting, []
            else:
                waiting.append(name)
        merged = [new for name in merged for new in (*before.get(name, ()), name)] + waiting
    return merged


class _Tables:
    def __init__(self, comparison: ComparedCases) -> None:
        self._comparison, self._cases = comparison, [*comparison.results]
        self._results = [*comparison.results.values()]
        self._records = [result._record for result in self._results]
        self._units: dict[str, str] = {}
        for record in reversed(self._records):
            self._units |= {name: unit["label"] for name, unit in record["costs"].items()}
        size = _largest(self._owned(("plant.tcr", "plant.annual_cost")))
        self._scale = _scale(size)

    def _names(self, table: str) -> list[str]:
        return _merged(
            (name for name in result._record["summary"].get(table, ()) if name in result)
            for result in self._results
        )

    def _rows(self, name: str) -> list[_Row]:
        """Return a value's row, or several if its units in different cases do not convert."""
        labels = (result._about(name)["label"] for result in self._results if name in result)
        label = next(labels, f"Cost of CO2 avoided, against {self._cases[0]}")
        return [_Row(name, label, *entry) for entry in self._comparison.by_unit(name).items()]

    def _owned(self, names: Iterable[str]) -> list[_Row]:
        """Return rows whose labels name their unit too."""
        rows = []
        for name in (n for n in names if any(n in result for result in self._results)):
            owner = name.partition(".")[0]
            lead = "" if owner == "plant" else f"{self._units.get(owner, owner)}: "
            rows += [evolve(row, label=lead + row.label) for row in self._rows(name)]
        return rows

    def _cost(self, row: _Row, having: Sequence[bool] = ()) -> _Row:
        """Return a row in which a case that lacks the cost has none, if it has such costs."""
        pairs = zip(row.numbers, having or [True] * len(self._cases), strict=True)
        return evolve(row, numbers=[0.0 if math.isnan(x) and has else x for x, has in pairs])

    def _sums(self, table: str) -> Iterator[list[_Row]]:
        """Yield a sum's parts and total, once for each unit that the cases have it in."""
        found = self._owned(self._names(table))
        for unit in dict.fromkeys(row.unit for row in found):
            *parts, whole = (row for row in found if row.unit == unit)
            having = [not math.isnan(number) for number in whole.numbers]
            yield [
                *(row for row in (self._cost(p, having) for p in parts) if any(row.numbers)),
                whole,
            ]

    def _sum(self, table: str) -> list[_Row]:
        return next(self._sums(table), [])

    def _numbers(
        self, rows: list[_Row], by: float = 1, decimals: int | None = None, gap: str = "Δ"
    ) -> list[Column]:
        """Return a column for each case, then one for each difference from the first."""
        first, *others = columns = [
            Column(case, [row.numbers[at] / by for row in rows], decimals=decimals)
            for at, case in enumerate(self._cases)
        ]
        for other in others:
            pairs = zip(other.values, first.values, strict=True)
            gaps = [0.0 if math.isclose(b, a, rel_tol=TOLERANCE) else b - a for b, a in pairs]
            heading = "Difference" if len(others) == 1 else f"{gap} {other.name}"
            columns.append(Column(heading, gaps, decimals=decimals))
        return columns

    def _with_units(self, title: str, heading: str, rows: list[_Row], gap: str = "Δ") -> Table:
        keys = [Column(heading, [r.label for r in rows]), Column("Unit", [r.unit for r in rows])]
        return Table(title, [*keys, *self._numbers(rows, gap=gap)], keys=2)

    def _money(self, title: str, heading: str, rows: list[_Row]) -> Table:
        divisor, word = self._scale
        decimals = 2 if divisor == 1e6 else 0
        if rows and rows[0].unit.removesuffix("/yr") != self._comparison.basis:
            divisor, word, decimals = 1, "", 2
        labels = Column(heading, [row.label for row in rows])
        title = f"{title}, {word}{rows[0].unit}" if rows else title
        return Table(title, [labels, *self._numbers(rows, divisor, decimals)])

    def _levelised(self) -> list[str]:
        """Return the name of the levelised cost, if any case has that and no COE."""
        return ["plant.levelised_cost"] * any("plant.coe" not in result for result in self._results)

    def results(self, outputs: Sequence[str]) -> list[Table]:
        names = dict.fromkeys([*outputs, *self._levelised(), *self._names("results")])
        rows, count = self._owned(names), len(self._cases)
        rows[:0] = self._rows(AVOIDED) if self._comparison.avoided() else []
        table = self._with_units("Results", "Result", rows)
        if count == 2:
            return [table]
        shared = [row for row in rows if row.differs and not math.isnan(row.numbers[0])]
        gaps = self._with_units("", "Result", shared).columns
        return [
            evolve(table, columns=table.columns[: 2 + count]),
            Table("Results that differ", [*gaps[:2], *gaps[2 + count :]], keys=2),
        ]

    def costs(self) -> list[Table]:
        sums = {**UNIT_COSTS, "capital": "Capital", "annual": "Annual cost"}
        tables = [
            self._money(title, "Item", rows)
            for key, title in sums.items()
            for rows in self._sums(key)
        ]
        units = _merged(record["costs"] for record in self._records)
        owing = [row for row in self._costs(f"{unit}.tcr" for unit in units) if any(row.numbers)]
        rows = [evolve(row, label=self._units[row.name.removesuffix(".tcr")]) for row in owing]
        tables.append(self._money("TCR by unit", "Unit", rows))
        for rung, title in _LINE_TABLES.items():
            lines = _merged(
                (n for unit in r["costs"].values() for n, on in unit["lines"].items() if on == rung)
                for r in self._records
            )
            rows = [row for row in self._costs(lines) if row.differs]
            tables.append(self._money(f"{title} lines that differ", "Line", rows))
        return tables

    def _costs(self, names: Iterable[str]) -> list[_Row]:
        return [self._cost(row) for row in self._owned(names)]

    def inputs(self) -> Table:
        names = _merged(
            (name for name in result if result._about(name).get("formula") == "")
            for result in self._results
        )
        found = [self._rows(name) for name in names if not name.startswith(REFERENCE)]
        rows = [evolve(r, label=r.name) for rs in found if rs[0].differs or rs[1:] for r in rs]
        table = self._with_units("Inputs that differ", "Input", rows)
        return evolve(table, columns=table.columns[: 2 + len(self._cases)])

    def choices(self) -> Table:
        made = [record["choices"] for record in self._records]
        rows = [[name, *(choices.get(name) for choices in made)] for name in _merged(made)]
        rows = [row for row in rows if len(set(row[1:]) - {None}) > 1]
        return Table.of_rows("Choices that differ", ["Choice", *self._cases], rows)

    def everything(self) -> Table:
        rows = [
            row
            for name in _merged([*self._results, self._comparison.names])
            for row in self._rows(name)
        ]
        columns = [*self._with_units("", "Label", rows, "Difference of").columns]
        return Table("All values", [Column("Name", [r.name for r in rows]), *columns], keys=3)

    def charts(self) -> list[Chart]:
        charts: list[Chart] = []
        for key, title in {**UNIT_COSTS, "annual": "Annual cost"}.items():
            parts = self._sum(key)[:-1]
            if parts and not charts and not any(map(math.isnan, parts[0].numbers)):
                charts.append(self._bars(title, parts, stacked=True))
        rungs = [
            r for r in self._sum("capital") if r.name in ("plant.pfc", "plant.tpc", "plant.tcr")
        ]
        return [*charts, self._bars("Capital", rungs, stacked=False)] if rungs else charts

    def _bars(self, title: str, rows: list[_Row], *, stacked: bool) -> Bars:
        divisor, word = _scale(_largest(rows))
        series = {row.label: [x / divisor for x in self._cost(row).numbers] for row in rows}
        return Bars(title, with_unit(title, word + rows[0].unit), self._cases, series, stacked)

    def notes(self, more: Sequence[str]) -> list[str]:
        comparison, notes = self._comparison, []
        for case, result in comparison.results.items():
            notes.append(f"{case}: {result.title or 'no title'}.")
            if step := comparison.conversions.get(case):
                notes[-1] += (
                    f" Its {result.basis} are multiplied by {format_number(step.factor)} "
                    f"to give {comparison.basis}, from {step.how}."
                )
            if within := result._record.get("money_notes"):
                notes.append(" ".join([f"Within {case}:", *within]))
        notes += dict.fromkeys(n for step in comparison.conversions.values() for n in step.notes)
        if len(self._cases) > 2:
            notes.append(f"Δ is the difference from {self._cases[0]}.")
        warnings = [f"Warning in {warning}" for warning in comparison.warnings]
        return [*notes, *map(comparison.system.prose, (*more, *warnings))]
