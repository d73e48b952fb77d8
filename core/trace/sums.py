"""Weighted sums of arrays as matrix products, which take a fraction of the time of their terms."""

from collections import defaultdict
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from flowcost.trace.steps import Step

# Columns are padded to a multiple of this, so that BLAS treats every case alike.
_PADDING = 64
# BLAS starts threads for a product with more multiplications than about this.
_ONE_THREAD = 200_000


@frozen(eq=False)
class WeightedSums:
    """Sums of the same terms, with a row of weights for each. It returns a row for each sum."""

    weights: NDArray[np.float64]

    def __call__(self, *terms: Any) -> NDArray[np.float64]:
        weights, count = self.weights, max(map(np.size, terms))
        width = max(1, _ONE_THREAD // weights.size // _PADDING) * _PADDING
        padded = -(-count // _PADDING) * _PADDING
        rows, sums = np.empty((len(terms), padded)), np.empty((len(weights), padded))
        rows[:, count:] = 0
        for row, term in zip(rows[:, :count], terms, strict=True):
            row[:] = term
        for start in range(0, padded, width):
            block = slice(start, start + width)
            np.matmul(weights, rows[:, block], out=sums[:, block])
        return sums[:, :count]


def merge_sums(steps: Sequence[Step]) -> list[Step]:
    """Return steps in which all weighted sums of the same terms are one product."""
    weights: dict[tuple[int, ...], list[NDArray[np.float64]]] = defaultdict(list)
    first: dict[tuple[int, ...], int] = {}
    rows: dict[int, tuple[int, int]] = {}
    for step in steps:
        if isinstance(step.function, WeightedSums):
            rows[step.out] = first.setdefault(step.args, step.out), len(weights[step.args])
            weights[step.args].append(step.function.weights)
    merged = []
    for step in steps:
        if step.op == "item" and step.args[0] in rows:
            matrix, row = rows[step.args[0]]
            merged.append(Step("item", itemgetter(row), step.out, (matrix,)))
        elif step.out not in rows:
            merged.append(step)
        elif step.out == first[step.args]:
            merged.append(step._replace(function=WeightedSums(np.vstack(weights[step.args]))))
    return merged
