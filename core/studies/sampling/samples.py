"""Computes samples by the chunk and collects them, for one flowsheet or two on the same draws."""

import functools
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from flowcost.results.calculation import Array, CaseStatus, Computed
from flowcost.results.outputs import Outputs, charted, named
from flowcost.studies.sampling.statistics import Statistics
from flowcost.studies.shared.chunks import Runner
from flowcost.studies.shared.faults import Faults, union
from flowcost.studies.uncertainty.correlations import Copula
from flowcost.studies.uncertainty.designs import Chunk, Design
from flowcost.studies.uncertainty.sampled_plant import SampledPlant
from flowcost.studies.uncertainty.variables import Uncertainty

VERSUS = "versus."
DIFFERENCE = "difference."


@frozen(eq=False)
class Sampler:
    """Computes chunks of a design's samples for each side."""

    design: Design
    copula: Copula
    sides: Sequence[SampledPlant]

    def inputs(self, chunks: Sequence[Chunk]) -> list[dict[str, Array]]:
        """Return each side's inputs for the samples of some chunks."""
        drawn = [*map(self.design.shares, chunks)]
        for each in drawn:
            self.copula.impose(each, keep_values=self.design.method == "lhs")
        shares = drawn[0]
        if len(drawn) > 1:
            shares = {name: np.concatenate([each[name] for each in drawn]) for name in shares}
        return [side.inputs(shares) for side in self.sides]

    def __call__(self, chunks: Sequence[Chunk]) -> Computed:
        size, pairs = sum(c.size for c in chunks), zip(self.sides, self.inputs(chunks), strict=True)
        parts = [side.calculation(inputs, size) for side, inputs in pairs]
        return parts[0] if len(parts) == 1 else _paired(parts[0], parts[1], size)


def _paired(first: Computed, second: Computed, size: int) -> Computed:
    """Return both outputs and their difference. A sample that fails in either fails in both."""
    lost = union(first.status.errors, size)
    errors = {f"A: {reason}": cases for reason, cases in first.status.errors.items()}
    errors |= {f"B: {reason}": cases & ~lost for reason, cases in second.status.errors.items()}
    lost = union(errors, size)
    warnings = {
        f"{letter}: {reason}": cases & ~lost
        for letter, part in (("A", first), ("B", second))
        for reason, cases in part.status.warnings.items()
    }
    outputs: dict[str, Array] = {}
    for name in first.outputs:
        one, other = (np.where(lost, np.nan, part.outputs[name]) for part in (first, second))
        outputs |= {name: one, VERSUS + name: other, DIFFERENCE + name: one - other}
    errors, warnings = ({r: m for r, m in found.items() if m.any()} for found in (errors, warnings))
    return Computed(outputs, CaseStatus(errors, warnings))


class Samples:
    """Each result's statistics by name, and with `keep` every number of every column."""

    def __init__(
        self,
        sampler: Sampler,
        plants: Sequence[Uncertainty],
        percents: Array,
        outputs: Outputs,
        *,
        keep: bool,
    ) -> None:
        self.sampler, self.plants, self.percents = sampler, plants, percents
        self.count, self.keep = sampler.design.count, keep
        self.faults = Faults(self.count, by_case=keep)
        first = sampler.sides[0].calculation
        self.charted = charted(first.outputs, outputs)
        prefixes = ("",) if len(plants) == 1 else ("", VERSUS, DIFFERENCE)
        results = {p + name: first.unit(name) for name in first.outputs for p in prefixes}
        self.statistics = {name: Statistics() for name in results}
        self.units = {
            column: side.calculation.unit(name)
            for side in sampler.sides
            for column, name in side.shown_inputs().items()
        } | results
        # One block, which the system hands over faster than a column at a time.
        names = [*results] if keep else []
        self._results = dict(zip(names, np.empty((len(names), self.count)), strict=True))

    @functools.cached_property
    def kept(self) -> dict[str, Array]:
        """Every sample of each column. The inputs are drawn again, as few studies ask for them."""
        parts: dict[str, list[Array]] = defaultdict(list)
        for chunks, _ in self.sampler.design.chunks(is_quick=True):
            for side, inputs in zip(self.sampler.sides, self.sampler.inputs(chunks), strict=True):
                for column, name in side.shown_inputs().items():
                    scale = side.calculation.model.info(name).measure.scale
                    parts[column].append(inputs[name] * scale)
        return {name: np.concatenate(parts.pop(name)) for name in [*parts]} | self._results

    def column(self, name: str) -> Array:
        """Return every sample of a result or an input."""
        return self._results[name] if name in self._results else named(self.kept, name)

    def run(self, runner: Runner) -> None:
        """Compute every sample."""
        start = 0
        is_quick = all(side.calculation.is_quick for side in self.sampler.sides)
        chunks = self.sampler.design.chunks(is_quick=is_quick)
        for computed in runner.map(self.sampler, chunks, self.count):
            size = len(next(iter(computed.outputs.values())))
            rows, start = slice(start, start + size), start + size
            self.faults.add(computed.status, size, rows)
            for name, column in self._results.items():
                column[rows] = computed.outputs[name]
            for name, stats in self.statistics.items():
                # A spread holds on to its values; given views, it lets each chunk's memory go.
                stats.add(self._results[name][rows] if self.keep else computed.outputs[name])

    def share_lower(self, name: str) -> float:
        """Return how often a result of the first flowsheet is below that of the second."""
        difference = self.statistics[DIFFERENCE + name]
        return difference.negative / difference.count if difference.count else math.nan
