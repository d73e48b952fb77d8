"""The tables, notes and histograms of a sample."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from flowcost.flowsheet.layout import parameter_of
from flowcost.reports.charts import Histogram
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table, with_unit
from flowcost.results.outputs import idle_notes
from flowcost.studies.sampling.samples import DIFFERENCE, VERSUS, Samples
from flowcost.studies.sampling.statistics import EXACT, Statistics
from flowcost.studies.shared.faults import percent
from flowcost.studies.uncertainty.designs import METHODS
from flowcost.studies.uncertainty.variables import Variable, inputs_table
from flowcost.units.reading import Measure
from flowcost.units.systems import UnitSystem

_MOST_BINS = 60
# A histogram leaves out this percentage at each end, so that outliers cannot flatten it.
_TAIL = 0.1


class _Later(Sequence[Any]):
    """A list that is made when it is first read. Text needs neither the samples nor the charts."""

    def __init__(self, make: Callable[[], list[Any]]) -> None:
        self._items = functools.cache(make)

    def __getitem__(self, index: Any) -> Any:
        return self._items()[index]

    def __len__(self) -> int:
        return len(self._items())


def sample_report(samples: Samples, system: UnitSystem) -> StudyReport:
    """Return a sample's report."""
    sides, plants = samples.sampler.sides, samples.plants
    outputs, faults = sides[0].calculation.outputs, samples.faults
    if len(sides) == 1:
        title = plants[0].plant.draft.title
        tables = [_statistics(samples, "Results", {name: name for name in outputs}, system)]
        tables.append(inputs_table("Uncertain inputs", sides[0].variables, system))
    else:
        title = f"A: {plants[0].plant.draft.title}, against B: {plants[1].plant.draft.title}"
        chances = [(name, 100 * samples.share_lower(name)) for name in outputs]
        tables = [
            Table.of_rows("A against B", ["Result", ("A is lower in", "% of samples")], chances)
        ]
        for name in outputs:
            compared = {"A": name, "B": VERSUS + name, "A − B": DIFFERENCE + name}
            tables.append(_statistics(samples, name, compared, system))
        tables += _inputs_of_two(sides[0].variables, sides[1].variables, system)
    if pairs := samples.sampler.copula.pairs:
        rows = [(*pair, rank) for pair, rank in pairs.items()]
        tables.append(Table.of_rows("Rank correlations", ["Input", "With", "Correlation"], rows))
    data = (
        Table("Samples", _Later(lambda: _columns(samples, system)), keys=0)
        if samples.keep
        else None
    )
    charts = _Later(lambda: [c for n in samples.charted for c in _histograms(samples, n, system)])
    tables += faults.tables()
    return StudyReport("sample", title, _notes(samples), tables, charts, data, data_in_json=False)


def _columns(samples: Samples, system: UnitSystem) -> list[Column]:
    units = {name: _unit(samples, name, system) for name in samples.kept}
    columns = [Column(n, unit.shown(samples.kept[n]), unit.text) for n, unit in units.items()]
    return [*columns, *samples.faults.columns()]


def _unit(samples: Samples, name: str, system: UnitSystem) -> Measure:
    return system.unit(samples.units[name], name, is_change=name.startswith(DIFFERENCE))


def _inputs_of_two(
    first: Sequence[Variable], second: Sequence[Variable], system: UnitSystem
) -> list[Table]:
    if [variable.row for variable in first] == [variable.row for variable in second]:
        return [inputs_table("Uncertain inputs of both", first, system)]
    return [
        inputs_table(f"Uncertain inputs of {n}", v, system)
        for n, v in (("A", first), ("B", second))
    ]


def _base(samples: Samples, name: str) -> float:
    if name in samples.sampler.sides[0].calculation.outputs:
        result = samples.plants[0].base
    elif name.startswith(VERSUS):
        result, name = samples.plants[1].base, name.removeprefix(VERSUS)
    else:
        name = name.removeprefix(DIFFERENCE)
        return _base(samples, name) - _base(samples, VERSUS + name)
    is_alike = name in result and result.info(name).measure.text == samples.units[name]
    return float(result[name].magnitude) if is_alike else math.nan


def _statistics(
    samples: Samples, title: str, names: Mapping[str, str], system: UnitSystem
) -> Table:
    percents = [0, *np.unique(samples.percents), 100]
    labels = ["Base case", "Mean", "Std. deviation", "Least"]
    labels += [*(f"P{p:g}" for p in percents[1:-1]), "Greatest"]
    columns = [Column("Statistic", labels)]
    for heading, name in names.items():
        stats, unit = samples.statistics[name], _unit(samples, name, system)
        base, mean = unit.shown(_base(samples, name)), unit.shown(stats.mean)
        numbers = [base, mean, stats.sd * unit.scale, *unit.shown(stats.percentile(percents))]
        columns.append(Column(heading, numbers, unit.text))
    return Table(title, columns)


def _notes(samples: Samples) -> list[str]:
    design, faults = samples.sampler.design, samples.faults
    notes = [
        f"{METHODS[design.method]}, seed {design.seed}. "
        + faults.note("samples", "The failed ones are in no statistic.")
    ]
    if design.method == "sobol" and design.count.bit_count() > 1:
        better = 1 << design.count.bit_length()
        notes.append(f"A Sobol sequence is best balanced at a power of two, such as {better:,}.")
    for name, stats in samples.statistics.items():
        if (none := design.count - faults.failed - stats.count) > 0:
            notes.append(
                f"{name} has no value in {none:,} sound samples; its statistics omit them."
            )
    if design.count - faults.failed > EXACT:
        notes.append("The percentiles are interpolated, to within 0.02 of a percentage point.")
    if len(samples.plants) == 1:
        return notes + samples.plants[0].notes + idle_notes(samples.sampler.sides[0].idle())
    first, second = ({v.name for v in side.variables} for side in samples.sampler.sides)
    common = ", ".join(name for name in design.names if name in first & second)
    notes.append(
        f"A and B share their draws of {common}." if common else "A and B share no uncertain input."
    )
    for letter, own_names, other in (("A", first - second, 1), ("B", second - first, 0)):
        layout = samples.plants[other].base.layout
        if alone := [n for n in design.names if n in own_names and parameter_of(layout, n)]:
            notes.append(f"Only {letter} varies {', '.join(alone)}; the other keeps its own value.")
    if (own := samples.plants[1].plant.basis) != (basis := samples.plants[0].base.basis):
        notes.append(f"B is brought from {own} to {basis}.")
    return notes + [
        f"{letter}: {note}"
        for letter, plant in zip("AB", samples.plants, strict=True)
        for note in plant.notes
    ]


def _histograms(samples: Samples, name: str, system: UnitSystem) -> list[Histogram]:
    statistics, unit = samples.statistics, _unit(samples, name, system)
    if not statistics[name].count or not statistics.get(DIFFERENCE + name, statistics[name]).count:
        return []
    label = samples.sampler.sides[0].calculation.model.info(name).label
    titles = [plant.plant.draft.title for plant in samples.plants]
    lost = f", without the {samples.faults.failed:,} that failed" * bool(samples.faults.failed)
    title = f"{label}: {samples.count:,} samples{lost}"
    if len(titles) == 1:
        return [_histogram(title, name, unit, {titles[0]: statistics[name]})]
    both = {f"A: {titles[0]}": statistics[name], f"B: {titles[1]}": statistics[VERSUS + name]}
    status = f"A less B: A is lower in {percent(samples.share_lower(name))} of the samples"
    difference = {"A − B": statistics[DIFFERENCE + name]}
    change = _unit(samples, DIFFERENCE + name, system)
    return [_histogram(title, name, unit, both), _histogram(status, name, change, difference)]


def _histogram(title: str, name: str, unit: Measure, series: Mapping[str, Statistics]) -> Histogram:
    ends = np.array([stats.percentile([_TAIL, 100 - _TAIL]) for stats in series.values()])
    low, high = ends.min(), ends.max()
    margin = (high - low) / 100 if high - low > 1e-9 * abs(high) else abs(high) / 20 or 1
    first = next(iter(series.values()))
    bins = min(max(math.isqrt(first.count), 5), _MOST_BINS)
    edges = np.linspace(low - margin, high + margin, bins + 1)
    below = {key: stats.share_below(edges) for key, stats in series.items()}
    percents = () if len(series) > 1 else (50,) if first.is_constant else (5, 50, 95)
    return Histogram(
        title,
        with_unit(name, unit.text),
        unit.shown(edges),
        {key: np.diff(shares) for key, shares in below.items()},
        {key: float(shares[0]) for key, shares in below.items()},
        {f"P{p}": unit.shown(float(first.percentile(p))) for p in percents},
    )
