"""Propagates uncertainty through a flowsheet by sampling."""

import math
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
from attrs import evolve

from flowcost.costing.values import UnknownValueError
from flowcost.flowsheet.draft import Setting, Settings
from flowcost.flowsheet.layout import parameter_of
from flowcost.interface.cases import own_settings
from flowcost.interface.flowsheet import Flowsheet
from flowcost.limits import MAX_SAMPLES, MAX_SWEEP_CASES
from flowcost.reports.study_report import StudyReport
from flowcost.results.calculation import Array
from flowcost.results.copies import copied
from flowcost.results.outputs import Outputs, asked, chosen_outputs, default_outputs, named
from flowcost.results.plant import Overrides, Plant
from flowcost.studies.sampling.report import sample_report
from flowcost.studies.sampling.samples import DIFFERENCE, VERSUS, Sampler, Samples
from flowcost.studies.shared.chunks import Runner, whole_number
from flowcost.studies.shared.settings import to_vary
from flowcost.studies.shared.study import Study
from flowcost.studies.uncertainty.correlations import Pairs, as_entries, read_correlations
from flowcost.studies.uncertainty.designs import METHODS, Design, check_method, check_seed
from flowcost.studies.uncertainty.sampled_plant import SampledPlant
from flowcost.studies.uncertainty.variables import (
    Uncertainty,
    matching_inputs,
    require_variables,
    studied,
    study_table,
)
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.reading import measure, read_quantity
from flowcost.units.registry import Quantity, parse_unit

SAMPLES = 10_000
PERCENTILES = (5, 10, 25, 50, 75, 90, 95)
_KEPT_BY_DEFAULT = 2**20


def sample(
    plant: Flowsheet,
    vary: Mapping[str, Any] | None = None,
    *,
    only: bool = False,
    samples: int = SAMPLES,
    method: str = "random",
    seed: int = 0,
    correlations: Pairs | None = None,
    outputs: Outputs = None,
    overrides: Overrides | None = None,
    versus: Flowsheet | None = None,
    percentiles: Sequence[float] = PERCENTILES,
    keep: bool | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    progress: bool = True,
) -> "Sample":
    """Compute a flowsheet for samples of its uncertain inputs.

    `vary`, like {"coal.price": "uniform(1, 2) $/MMBtu"}, and `correlations`, like
    {("a.x", "b.y"): 0.5}, add to the flowsheet's own tables, or with `only` replace them.
    `method` is "random", "lhs" or "sobol". `versus` is a second flowsheet to compute on the same
    samples. With `keep`, the default up to about a million, every sample is kept and not just the
    statistics.
    """
    runner = Runner(workers, executor, progress)
    count = whole_number("samples", samples, 1, MAX_SAMPLES)
    method, seed = check_method(method, [*METHODS]), check_seed(seed)
    percents = _percents(percentiles)
    if keep and count > MAX_SWEEP_CASES:
        raise FlowcostError(
            f"{count:,} samples are too many to keep, the limit being {MAX_SWEEP_CASES:,}. "
            "Take fewer, or ask only for the statistics (.json, .txt, .html or a plot)."
        )
    first, second = studied(plant, only), None if versus is None else studied(versus, only)
    plants = _uncertainties(first, second, own_settings(overrides), copied(to_vary(vary)))
    names = [*dict.fromkeys(v.name for one in plants for v in one.variables)]
    require_variables(names)
    written = {
        k: s for one in plants[::-1] for k, s in study_table(one.plant, "correlations").items()
    }
    known = [name for one in plants for name in one.names]
    copula = read_correlations(written | as_entries(correlations), names, known)
    keep = count <= _KEPT_BY_DEFAULT if keep is None else keep
    sampler = Sampler(Design(method, count, seed, names), copula, _sides(plants, outputs), keep)
    collected = Samples(sampler, plants, percents, outputs)
    collected.run(runner)
    return Sample(collected)


def _percents(given: Any) -> Array:
    try:
        percents = np.array(given, dtype=float)
    except (TypeError, ValueError):
        percents = np.array(math.nan)
    if percents.ndim > 1 or not ((percents >= 0) & (percents <= 100)).all():
        raise FlowcostError(
            f"percentiles: {given!r:.60} cannot be used. Give numbers from 0 to 100."
        )
    return percents


def _uncertainties(
    plant: Plant, versus: Plant | None, fixed: Settings, given: Settings
) -> list[Uncertainty]:
    if versus is None:
        return [Uncertainty(plant, fixed, given)]
    basis = str(fixed["money.basis"].typed) if "money.basis" in fixed else plant.basis
    own_fixed, other_fixed = _shared_out(fixed, plant, versus, basis)
    own_given, other_given = _shared_out(given, plant, versus, basis)
    if versus.basis != basis:
        other_fixed["money.basis"] = Setting(basis, Origin("override", "the second flowsheet"))
    return [Uncertainty(plant, own_fixed, own_given), Uncertainty(versus, other_fixed, other_given)]


def _shared_out(
    settings: Settings, plant: Plant, versus: Plant, basis: str | None
) -> tuple[dict[str, Setting], dict[str, Setting]]:
    """Give each setting to the flowsheets that have its input; 'versus.' names the second."""

    def has(flowsheet: Plant, name: str) -> bool:
        model = flowsheet.apply({})[0]
        is_declared = parameter_of(model.layout, name) or name.startswith("money.")
        return bool(is_declared or matching_inputs(model, name))

    settings = {name: evolve(s, basis=s.basis or basis) for name, s in settings.items()}
    common = {name: s for name, s in settings.items() if not name.startswith(VERSUS)}
    second = {name: s for name, s in common.items() if has(versus, name)}
    first = {name: s for name, s in common.items() if name not in second or has(plant, name)}
    second |= {n.removeprefix(VERSUS): s for n, s in settings.items() if n not in common}
    return first, second


def _sides(plants: Sequence[Uncertainty], outputs: Outputs) -> list[SampledPlant]:
    sides = [*map(SampledPlant, plants, ("", VERSUS))]
    calculations = [side.calculation for side in sides]
    first, last = calculations[0].model, calculations[-1].model
    common = [name for name in default_outputs(first) if name in last.book.values]
    for calculation, one in zip(calculations, plants, strict=True):
        try:
            calculation.outputs = chosen_outputs(calculation.model, asked(outputs) or common)
        except UnknownValueError as error:
            which = f"{one.plant.draft.title}: " if len(plants) > 1 else ""
            raise UnknownValueError(f"{which}{error}") from None
    for name in calculations[0].outputs:
        if len(units := {calculation.unit(name) for calculation in calculations}) > 1:
            raise FlowcostError(f"{name} is in {' and in '.join(sorted(units))}. Compare another.")
    return sides


class Sample(Study):
    """The statistics of some results over the samples that did not fail.

    `study[name]` is all `count` samples of a result or an input, if they were kept, with NaN for
    the result of a failed one. The second of two flowsheets has the names "versus.NAME", and
    "difference.NAME" is the first less the second.
    """

    def __init__(self, samples: Samples) -> None:
        self._samples, self.count = samples, samples.count

    @property
    def share_failed(self) -> float:
        """The share of the samples that failed, from 0 to 1."""
        return self._samples.faults.failed / self.count

    @property
    def share_warned(self) -> float:
        """The share of the samples that have a result, but left a valid range."""
        return self._samples.faults.warned / self.count

    @property
    def error_counts(self) -> dict[str, int]:
        """How many samples failed for each reason."""
        return dict(self._samples.faults.errors.most_common())

    @property
    def warning_counts(self) -> dict[str, int]:
        """How many samples have each warning."""
        return dict(self._samples.faults.warnings.most_common())

    def __iter__(self) -> Iterator[str]:
        return iter(self._samples.units)

    def __getitem__(self, name: str) -> Quantity:
        if not self._samples.kept:
            raise FlowcostError("only the statistics were kept. Sample with keep=True.")
        return self._quantity(name, named(self._samples.kept, name).copy())

    def mean(self, name: str) -> Quantity:
        """Return a result's mean."""
        return self._quantity(name, named(self._samples.statistics, name).mean)

    def sd(self, name: str) -> Quantity:
        """Return a result's standard deviation."""
        return self._quantity(name, named(self._samples.statistics, name).sd)

    def percentile(self, name: str, percent: float | Sequence[float]) -> Quantity:
        """Return the value that a result stays under in `percent` of the samples."""
        stats = named(self._samples.statistics, name)
        return self._quantity(name, stats.percentile(_percents(percent)))

    def share_below(self, name: str, limit: Any = None) -> float:
        """Return how often a result is below a limit like "60 $/MWh", or else below `versus`."""
        stats = named(self._samples.statistics, name)
        if limit is not None:
            unit = measure(self._samples.units[name])
            number, typed_unit = read_quantity(limit, unit, self._samples.plants[0].base.basis)
            if typed_unit != unit:
                raise FlowcostError(f"{name} is in {unit.text}. Give the limit in that money.")
            return float(stats.share_below(number * unit.scale))
        if DIFFERENCE + name not in self._samples.statistics:
            raise FlowcostError("there is no second flowsheet. Give a limit, like '60 $/MWh'.")
        return self._samples.share_lower(name)

    def _quantity(self, name: str, numbers: Any) -> Quantity:
        return Quantity(numbers, parse_unit(self._samples.units[name]))

    def _report(self) -> StudyReport:
        return sample_report(self._samples, self._system)
