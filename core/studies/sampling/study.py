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

    Parameters
    ----------
    plant : Flowsheet
        The flowsheet to study. It is not changed.
    vary : mapping, optional
        Distributions by input name, like {"coal.price": "uniform(1, 2) $/MMBtu"}, which add to
        those of the flowsheet. The others are "triangular(LOW, MODE, HIGH)", "normal(MEAN, SD)" and
        "lognormal(MEAN, SD)". "x base" in place of the unit means multiples of the flowsheet's own
        value. One draw moves all the inputs that a name with `*` matches.
    only : bool, default False
        Leave out the flowsheet's own [uncertainty] and [correlations] tables.
    samples : int, default 10000
        How many samples to draw.
    method : {"random", "lhs", "sobol"}, default "random"
        Monte Carlo, a Latin hypercube, or a scrambled Sobol sequence, which is best at a power of
        two.
    seed : int, default 0
        The same seed and count give the same samples.
    correlations : mapping, optional
        Spearman rank correlations, like {("a.x", "b.y"): 0.5}, which add to those of the flowsheet.
    outputs : str or list of str, optional
        The values to report. By default they are the flowsheet's headline costs, its cost of
        electricity or levelised cost, and its TCR.
    overrides : mapping, optional
        Changes to the base case, as in `Flowsheet.run`.
    versus : Flowsheet, optional
        A second flowsheet, computed on the same samples and in the first one's basis. `vary` and
        `overrides` go to whichever has the input, and a name that starts with "versus." to the
        second alone.
    percentiles : list of float, default (5, 10, 25, 50, 75, 90, 95)
        The percentiles that the report shows.
    keep : bool, optional
        Keep every sample, and not just the statistics. By default they are kept up to 1,048,576.
    workers : int, default 1
        The number of processes. With more than one, a script needs `if __name__ == "__main__":`.
        The result does not depend on it.
    executor : concurrent.futures.Executor, optional
        Where to run the work instead, such as a Dask client's `get_executor()`.
    progress : bool, default True
        Show a progress bar on a terminal, if the study is slow.

    Returns
    -------
    Sample
        The statistics of each output.

    Examples
    --------
    >>> import flowcost
    >>> price = {"coal.price": "uniform(1, 3) $/MMBtu"}
    >>> study = flowcost.sample(flowcost.load("igcc"), price, only=True, method="lhs")
    >>> print(f"{study.percentile('plant.coe', 50):.1f}")
    62.9 USD_2005 / MWh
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
    sampler = Sampler(Design(method, count, seed, names), copula, _sides(plants, outputs))
    collected = Samples(sampler, plants, percents, outputs, keep=keep)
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

    Attributes
    ----------
    count : int
        The number of samples, with those that failed.

    Examples
    --------
    >>> import flowcost
    >>> price = {"coal.price": "uniform(1, 3) $/MMBtu"}
    >>> study = flowcost.sample(flowcost.load("igcc"), price, only=True, method="lhs")
    >>> study["plant.coe"].shape, study.share_failed
    ((10000,), 0.0)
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
        if not self._samples.keep:
            raise FlowcostError("only the statistics were kept. Sample with keep=True.")
        return self._quantity(name, self._samples.column(name).copy())

    def mean(self, name: str) -> Quantity:
        """Return a result's mean.

        Parameters
        ----------
        name : str
            The result's full name.

        Returns
        -------
        Quantity
            The mean over the samples that did not fail.

        Examples
        --------
        >>> import flowcost
        >>> price = {"coal.price": "uniform(1, 3) $/MMBtu"}
        >>> study = flowcost.sample(flowcost.load("igcc"), price, only=True, method="lhs")
        >>> print(f"{study.mean('plant.coe'):.1f}")
        62.9 USD_2005 / MWh
        """
        return self._quantity(name, named(self._samples.statistics, name).mean)

    def sd(self, name: str) -> Quantity:
        """Return a result's standard deviation.

        Parameters
        ----------
        name : str
            The result's full name.

        Returns
        -------
        Quantity
            The standard deviation over the samples that did not fail.

        Examples
        --------
        >>> import flowcost
        >>> price = {"coal.price": "uniform(1, 3) $/MMBtu"}
        >>> study = flowcost.sample(flowcost.load("igcc"), price, only=True, method="lhs")
        >>> print(f"{study.sd('plant.coe'):.1f}")
        5.2 USD_2005 / MWh
        """
        return self._quantity(name, named(self._samples.statistics, name).sd)

    def percentile(self, name: str, percent: float | Sequence[float]) -> Quantity:
        """Return the value that a result stays under in `percent` of the samples.

        Parameters
        ----------
        name : str
            The result's full name.
        percent : float or list of float
            One or more numbers from 0 to 100.

        Returns
        -------
        Quantity
            A value for each. It is exact up to 1,048,576 samples, and interpolated past that.

        Examples
        --------
        >>> import flowcost
        >>> price = {"coal.price": "uniform(1, 3) $/MMBtu"}
        >>> study = flowcost.sample(flowcost.load("igcc"), price, only=True, method="lhs")
        >>> print(study.percentile("plant.coe", [10, 90]).magnitude.round(1))
        [55.8 70.1]
        """
        stats = named(self._samples.statistics, name)
        return self._quantity(name, stats.percentile(_percents(percent)))

    def share_below(self, name: str, limit: Any = None) -> float:
        """Return how often a result is below a limit, or else below that of the second flowsheet.

        Parameters
        ----------
        name : str
            The result's full name.
        limit : str or Quantity, optional
            Like "60 $/MWh". Leave it out to compare with the flowsheet `versus`.

        Returns
        -------
        float
            The share of the samples that did not fail, from 0 to 1.

        Examples
        --------
        >>> import flowcost
        >>> price = {"coal.price": "uniform(1, 3) $/MMBtu"}
        >>> study = flowcost.sample(flowcost.load("igcc"), price, only=True, method="lhs")
        >>> round(study.share_below("plant.coe", "60 $/MWh"), 2)
        0.34
        """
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
