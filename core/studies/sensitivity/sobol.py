"""First-order and total Sobol indices, from SciPy's estimators on a Saltelli design."""

import functools
from collections.abc import Sequence

import numpy as np

from flowcost.limits import MAX_SOBOL_VALUES
from flowcost.reports.charts import Bars
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table
from flowcost.results.calculation import Array, Computed
from flowcost.results.outputs import named
from flowcost.studies.shared.chunks import Runner, chunk_size, whole_number
from flowcost.studies.shared.faults import Faults, percent
from flowcost.studies.shared.study import Study
from flowcost.studies.uncertainty.designs import SobolPoints, check_seed
from flowcost.studies.uncertainty.sampled_plant import SampledPlant
from flowcost.studies.uncertainty.variables import (
    Uncertainty,
    inputs_table,
    require_variables,
    study_table,
)
from flowcost.units.errors import FlowcostError

_FEWEST = 64
# The samples are also taken in this many parts, whose scatter gives the error of the whole.
_PARTS = 16
_T_95 = 2.131  # t for 15 degrees of freedom
# Leaving out more of the samples than this would make the inputs depend on one another.
_MOST_LOST = 0.05
_MOST_BARS = 15


def _saltelli_cases(plant: SampledPlant, points: Array) -> Computed:
    """Compute two sets of points, A and B, and then A with each variable in turn from B."""
    first, second = np.split(points, 2)
    shares = {}
    for index, variable in enumerate(plant.variables):
        sets = np.tile(first[index], (len(first) + 2, 1))
        sets[[1, index + 2]] = second[index]
        shares[variable.name] = sets.ravel()
    return plant.calculation(plant.inputs(shares), (len(first) + 2) * points.shape[1])


def _indices(values: Array) -> Array:
    """Return first-order and total indices, from a row of results for each set of points."""
    from scipy.stats import sobol_indices

    if np.ptp(values) <= 1e-12 * abs(values[0, 0]):  # its variance would be only rounding
        return np.zeros((2, len(values) - 2))
    # SciPy cannot take one input with one result, so the result goes in twice.
    twice = np.broadcast_to(values[:, None], (len(values), 2, values.shape[1]))
    found = sobol_indices(
        func={"f_A": twice[0], "f_B": twice[1], "f_AB": twice[2:]}, n=values.shape[1]
    )
    return np.array([found.first_order, found.total_order]).reshape(2, 2, -1)[:, 0]


class SobolIndices(Study):
    """The share of each result's variance that each input causes: alone, and with the others.

    `sensitivity` returns it for the method "sobol".

    Examples
    --------
    >>> import flowcost
    >>> study = flowcost.sensitivity(flowcost.load("igcc"), method="sobol")
    >>> list(study.total())[0]
    '*.capital_factor'
    """

    def __init__(
        self, inputs: Uncertainty, outputs: Sequence[str], samples: int, seed: int, runner: Runner
    ) -> None:
        require_variables(inputs.variables)
        self._inputs = inputs
        self._names = [variable.name for variable in inputs.variables]
        sets, seed = len(self._names) + 2, check_seed(seed)
        most = 1 << (MAX_SOBOL_VALUES // sets // len(outputs)).bit_length() - 1
        count = 1 << (whole_number("samples", samples, _FEWEST, most) - 1).bit_length()
        self._faults = Faults(count * sets, by_case=False)
        self._notes = [f"Sobol sequence, seed {seed}: {count:,} samples of {sets} cases each."]
        if study_table(inputs.plant, "correlations"):
            self._notes.append("Sobol indices need independent inputs: [correlations] is not used.")
        values = self._compute(outputs, count, SobolPoints(2 * len(self._names), seed), runner)
        self._indices, self._errors = {}, {}
        for name in outputs:
            sound = self._sound(name, values[name])
            self._indices[name] = _indices(sound)
            parts = [_indices(part) for part in np.split(sound, _PARTS, axis=1)]
            self._errors[name] = _T_95 * np.std(parts, axis=0, ddof=1) / np.sqrt(_PARTS)

    def _compute(
        self, outputs: Sequence[str], count: int, points: SobolPoints, runner: Runner
    ) -> dict[str, Array]:
        plant, sets = SampledPlant(self._inputs), len(self._names) + 2
        plant.calculation.outputs = outputs
        job = functools.partial(_saltelli_cases, plant)
        cases = chunk_size(count * sets, is_quick=plant.calculation.is_quick)
        size = min(count, 1 << (cases // sets).bit_length())
        tasks = ((points.take(size), size * sets) for _ in range(count // size))
        values = {name: np.empty((sets, count)) for name in outputs}
        for index, computed in enumerate(runner.map(job, tasks, count * sets)):
            self._faults.add(computed.status, size * sets)
            for name, numbers in computed.outputs.items():
                values[name][:, index * size : (index + 1) * size] = numbers.reshape(sets, size)
        return values

    def _sound(self, name: str, values: Array) -> Array:
        """Return the samples in which every case has a value. SciPy takes a power of two."""
        is_sound = np.isfinite(values).all(axis=0)
        if is_sound.all():
            return values
        lost, reasons = 1 - float(is_sound.mean()), self._faults.errors.most_common(1)
        if lost > _MOST_LOST:
            cause = f" The commonest reason is: {reasons[0][0]}" if reasons else ""
            raise FlowcostError(
                f"{name} has no value in {percent(lost)} of the samples, too many for Sobol "
                f"indices. Narrow the distributions with min= and max=.{cause}"
            )
        used = values.shape[1] // 2
        self._notes.append(
            f"{name} lacks a value in {percent(lost)} of the samples. Its indices are from the "
            f"first {used:,} of the others, and are approximate."
        )
        return values[:, is_sound][:, :used]

    def first_order(self, name: str | None = None) -> dict[str, float]:
        """Return the share of a result's variance that each input causes alone, in rank order.

        Parameters
        ----------
        name : str, optional
            One of the study's outputs; by default the first.

        Returns
        -------
        dict of str to float
            The first-order index of each input.

        Examples
        --------
        >>> import flowcost
        >>> study = flowcost.sensitivity(flowcost.load("igcc"), method="sobol")
        >>> round(study.first_order()["*.capital_factor"], 1)
        0.3
        """
        return self._ranked(name, 0)

    def total(self, name: str | None = None) -> dict[str, float]:
        """Return the share of a result's variance in which each input has a part, in rank order.

        Parameters
        ----------
        name : str, optional
            One of the study's outputs; by default the first.

        Returns
        -------
        dict of str to float
            The total index of each input, which includes its interactions with the others.

        Examples
        --------
        >>> import flowcost
        >>> study = flowcost.sensitivity(flowcost.load("igcc"), method="sobol")
        >>> round(sum(study.total().values()), 1)  # near 1, so the inputs hardly interact
        1.0
        """
        return self._ranked(name, 1)

    def _ranked(self, name: str | None, row: int) -> dict[str, float]:
        indices = named(self._indices, name or next(iter(self._indices)))
        return {self._names[i]: float(indices[row, i]) for i in _rank(indices)}

    def _report(self) -> StudyReport:
        tables, charts, rows = [], [], []
        for name, indices in self._indices.items():
            order = _rank(indices)
            (first, total), errors = indices[:, order], self._errors[name][:, order]
            names, numbers = [self._names[i] for i in order], (first, errors[0], total, errors[1])
            rows += [(name, *row) for row in zip(names, *numbers, strict=True)]
            columns = [
                Column(heading, cells, decimals=3)
                for heading, cells in zip(("First order", "±", "Total", "±"), numbers, strict=True)
            ]
            tables.append(Table(f"Sobol indices of {name}", [Column("Input", names), *columns]))
            charts.append(_chart(self._inputs.base.info(name).label, name, names, numbers))
        notes = [*self._notes, self._faults.note("cases", "").strip(), *self._inputs.notes]
        notes.append("± is a 95 % interval.")
        notes += [f"{n} does not vary." for n, found in self._indices.items() if not found.any()]
        tables.append(inputs_table("Uncertain inputs", self._inputs.variables, self._system))
        tables += self._faults.tables()
        headings = ["result", "input", "first order", "first order error", "total", "total error"]
        data = Table.of_rows("Every index", headings, rows)
        return StudyReport("sobol", self._inputs.plant.draft.title, notes, tables, charts, data)


def _rank(indices: Array) -> list[int]:
    return [int(index) for index in np.argsort(-indices[1], kind="stable")]


def _chart(label: str, output: str, names: Sequence[str], numbers: Sequence[Array]) -> Bars:
    first, first_error, total, total_error = (cells[:_MOST_BARS] for cells in numbers)
    alone, together = "First order: alone", "Total: with interactions"
    return Bars(
        f"{label}: Sobol indices",
        f"Share of the variance of {output}",
        names[:_MOST_BARS],
        {alone: first, together: total},
        errors={alone: first_error, together: total_error},
    )
