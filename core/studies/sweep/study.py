"""Computes a flowsheet over a grid, a table of cases, or both."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np

from flowcost.flowsheet.draft import Settings
from flowcost.flowsheet.problems import Problems
from flowcost.interface.cases import is_frame, own_settings, rows_of
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.limits import MAX_SWEEP_TRACES
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table
from flowcost.results.batch import Mask
from flowcost.results.calculation import Calculation
from flowcost.results.copies import Copied, copied
from flowcost.results.outputs import Outputs, asked, charted, default_outputs, idle_notes, named
from flowcost.results.plant import Overrides, Plant, as_settings
from flowcost.studies.shared.axes import Axis, AxisReader, Indices, check_size
from flowcost.studies.shared.blocks import (
    Block,
    calculations_of,
    choose_outputs,
    run_blocks,
    trace_blocks,
)
from flowcost.studies.shared.chunks import Runner
from flowcost.studies.shared.faults import union
from flowcost.studies.shared.settings import entries, to_vary
from flowcost.studies.shared.study import Study
from flowcost.studies.sweep.charts import sweep_charts
from flowcost.studies.sweep.gaps import filled_rows, filled_values, with_gaps
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import Quantity, parse_unit

Cases = str | os.PathLike[str] | Mapping[str, Overrides] | Sequence[Overrides]
_Rows = tuple[Sequence[Settings], Mapping[str, Sequence[str]], list[str]]
# NumPy's limit on the dimensions of an array.
_MOST_AXES = 31


def sweep(
    plant: Flowsheet,
    vary: Mapping[str, Any] | None = None,
    *,
    cases: Cases | bool | None = None,
    outputs: Outputs = None,
    overrides: Overrides | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    progress: bool = True,
) -> "Sweep":
    """Compute every combination of some inputs' values, for each of some cases.

    Parameters
    ----------
    plant : Flowsheet
        The flowsheet to study. It is not changed.
    vary : mapping, optional
        The values of each input, by full name: a list, an array, or text like "1, 2, 5 $/GJ",
        "60..85:6 %" (six points) or "60..85 step 5 %". Each input is an axis of the grid.
    cases : path, DataFrame, list, mapping or bool, optional
        A table with a column for each input, a list of overrides, overrides by the name of their
        case, or True for the flowsheet's own [cases], which are also the default if nothing is
        varied. A case's settings win over `overrides`.
    outputs : str or list of str, optional
        The values to report. By default they are the flowsheet's headline costs, its cost of
        electricity or levelised cost, and its TCR.
    overrides : mapping, optional
        Changes to the base case, as in `Flowsheet.run`.
    workers : int, default 1
        The number of processes. With more than one, a script needs `if __name__ == "__main__":`.
        The result does not depend on it.
    executor : concurrent.futures.Executor, optional
        Where to run the work instead, such as a Dask client's `get_executor()`.
    progress : bool, default True
        Show a progress bar on a terminal, if the study is slow.

    Returns
    -------
    Sweep
        The results of every case. One with a value that is masked, NA or NaN fails.

    Examples
    --------
    >>> import flowcost
    >>> study = flowcost.sweep(flowcost.load("igcc"), {"finance.capacity_factor": "70..90:3 %"})
    >>> print(study["plant.coe"].magnitude.round(1))
    [60.2 54.2 49.5]
    """
    swept, runner, problems = plant_of(plant), Runner(workers, executor, progress), Problems()
    reader = AxisReader(swept.layout(), problems, as_settings(overrides) | to_vary(vary))
    axes: list[Axis] = []
    notes: list[str] = []
    if not (cases is None or cases is False) or not vary:
        rows, labels, notes = _cases(swept, cases)
        rows, gaps = filled_rows(rows)
        axes.append(with_gaps(reader.of_cases(rows, labels), gaps))
    in_cases = {values.name for axis in axes for values in axis.inputs}
    for name, setting in to_vary(vary).items():
        with problems.at(setting.origin, name):
            if name in in_cases:
                raise FlowcostError("the cases set it too. Vary it in one place.")
            values, gaps = filled_values(name, setting)
            axes.append(with_gaps(reader.of_input(name, values), gaps))
    problems.raise_any()
    check_size(math.prod(axis.size for axis in axes))
    if len(axes) > _MOST_AXES:
        raise FlowcostError(f"a grid has at most {_MOST_AXES} inputs. Set those with one value.")
    blocks = _blocks(swept, own_settings(overrides), axes)
    return Sweep(plant.title, axes, blocks, outputs, notes, runner)


def _blocks(plant: Plant, fixed: Settings, axes: Sequence[Axis]) -> list[Block]:
    """Return a sweep's blocks. Input that cannot be read is an error; a refused case just fails."""
    if (count := math.prod(len(axis.alike) for axis in axes)) > MAX_SWEEP_TRACES:
        raise FlowcostError(
            f"the sweep has {count:,} combinations of choices and units, over the limit of "
            f"{MAX_SWEEP_TRACES:,}. Split it."
        )
    blocks, problems = trace_blocks(plant, fixed, axes), Problems()
    for block in (block for block in blocks if isinstance(block.calculation, str)):
        with problems.at():
            plant.changed(block.settings).layout()
    problems.raise_any()
    if not calculations_of(blocks):
        raise FlowcostError(blocks[0].calculation)
    return blocks


def _cases(plant: Plant, cases: Any) -> _Rows:
    """Return each case's settings, the columns that name the cases, and any notes on them."""
    if cases is None or isinstance(cases, bool):
        return _own_cases(plant)
    if isinstance(cases, str | os.PathLike):
        from flowcost.tables.cases import read_cases

        table = read_cases(plant, cases)
        found = table.settings, table.labels or {"case": table.places}, table.notes
    else:
        rows = rows_of(plant, cases) if is_frame(cases) else cases
        by_name = rows if isinstance(rows, Mapping) else dict(enumerate(rows, start=1))
        if not all(isinstance(row, Mapping) for row in by_name.values()):
            raise FlowcostError("cases: each case is a dictionary, like {'coal.price': '2 $/GJ'}.")
        settings = [
            as_settings(copied(row), Origin("override", f"case {n}")) for n, row in by_name.items()
        ]
        found = settings, {"case": [*map(str, by_name)]}, []
    if not found[0]:
        raise FlowcostError("there are no cases. Give at least one.")
    return found


def _own_cases(plant: Plant) -> _Rows:
    written, problems = plant.draft.studies.get("cases", {}), Problems()
    if not written:
        raise FlowcostError(
            "there is nothing to sweep: the flowsheet has no [cases]. Give some values, as in "
            "--vary 'finance.capacity_factor=60..90:4 %', or a table with --cases FILE."
        )
    for name, setting in written.items():
        if not isinstance(setting.typed, Mapping):
            text = f"'{name}' is in no case. Put it under a heading like [cases.high]."
            problems.add(setting.origin, text)
    problems.raise_any()
    rows = [entries(name, setting, under_key=True) for name, setting in written.items()]
    return rows, {"case": [*written]}, []


def _idle(calculations: Sequence[Calculation]) -> list[str]:
    """Return the numeric inputs that have no effect, whatever the choices."""
    effects = [calculation.effects() for calculation in calculations]
    names = dict.fromkeys(name for effect in effects for name in effect)
    return [name for name in names if not any(effect.get(name) for effect in effects)]


class Sweep(Study):
    """The results of a sweep, in the order of a table whose last input changes fastest.

    `study[name]` is a result or an input for every case, with NaN for the result of a failed one.
    Iterating gives the names.

    Attributes
    ----------
    count : int
        The number of cases.
    shape : tuple of int
        The length of each axis, with any table of cases first.
    errors : dict of str to array of bool
        The cases that failed for each reason.
    warnings : dict of str to array of bool
        The cases that have each warning.

    Examples
    --------
    >>> import flowcost
    >>> grid = {"gasifier.spare_trains": [0, 1], "coal.price": "1, 2, 3 $/MMBtu"}
    >>> study = flowcost.sweep(flowcost.load("igcc"), grid)
    >>> print(study["plant.coe"].reshape(study.shape).magnitude.round(1))
    [[54.  62.9 71.9]
     [59.4 68.4 77.3]]
    """

    errors = Copied[dict[str, Mask]]()
    warnings = Copied[dict[str, Mask]]()

    def __init__(
        self,
        title: str,
        axes: Sequence[Axis],
        blocks: Sequence[Block],
        outputs: Outputs,
        notes: Sequence[str],
        runner: Runner,
    ) -> None:
        calculations = calculations_of(blocks)
        names = asked(outputs) or [n for c in calculations for n in default_outputs(c.model)]
        self._results = choose_outputs(calculations, [*dict.fromkeys(names)])
        for name in (name for name in names if name not in self._results):
            calculations[0].model.value(name)  # says that there is none
        self._title, self._notes = title, [*notes, *idle_notes(_idle(calculations))]
        self._axes, self._charted = axes, charted([*self._results], outputs)
        self.shape = tuple(axis.size for axis in axes)
        self._numbers, self._faults = run_blocks(runner, axes, blocks, self._results)
        self.count = self._faults.count
        self.errors, self.warnings = self._faults.error_cases, self._faults.warning_cases

    @property
    def failed(self) -> Mask:
        """Which cases have no result."""
        return union(self._faults.error_cases, self.count)

    @property
    def warned(self) -> Mask:
        """Which cases have a result, but left a valid range."""
        return union(self._faults.warning_cases, self.count)

    def __iter__(self) -> Iterator[str]:
        yield from (heading for axis in self._axes for heading in axis.labels)
        yield from (values.name for axis in self._axes for values in axis.inputs)
        yield from self._results

    def __getitem__(self, name: str) -> Any:
        others = () if name in self._results else (*self._labels(), *self._inputs())
        columns = {column.name: column for column in (*others, *self._outputs())}
        column = named(columns, name)
        values = copied(column.values) if name in self._results else column.values
        return Quantity(values, parse_unit(column.unit)) if column.is_numeric else values

    def _points(self, axis: Axis) -> Indices:
        """Return each case's point on an axis."""
        number = self._axes.index(axis)
        once = np.arange(axis.size).repeat(math.prod(self.shape[number + 1 :]))
        return np.tile(once, math.prod(self.shape[:number]))

    def _labels(self) -> list[Column]:
        return [
            Column(heading, np.array(texts, dtype=object)[self._points(axis)])
            for axis in self._axes
            for heading, texts in axis.labels.items()
        ]

    def _inputs(self) -> list[Column]:
        return [v.column(self._points(axis)) for axis in self._axes for v in axis.inputs]

    def _outputs(self) -> list[Column]:
        return [Column(n, self._numbers[n], i.measure.text) for n, i in self._results.items()]

    def _report(self) -> StudyReport:
        labels, inputs, (status, reason) = self._labels(), self._inputs(), self._faults.columns()
        results = self._outputs()
        data = Table("Every case", [*labels, *inputs, *results, status, reason])
        # A named case stands for its settings, which would crowd its results off the screen.
        keys = labels[:1] + inputs[len(self._axes[0].inputs) if labels else 0 :]
        keys += [status] if self._faults.failed or self._faults.warned else []
        tables = [Table("Results", [*keys, *results], len(keys)), *self._faults.tables()]
        notes = [self._faults.note("cases", "A failed case has no results."), *self._notes]
        notes += [
            f"{name} has no value in {none:,} of the sound cases."
            for name, numbers in self._numbers.items()
            if (none := np.isnan(numbers).sum() - self._faults.failed)
        ]
        charts = [
            chart
            for name in self._charted
            for chart in sweep_charts(
                self._axes, self._results[name], self._numbers[name], self._system
            )
        ]
        return StudyReport("sweep", self._title, notes, tables, charts, data)
