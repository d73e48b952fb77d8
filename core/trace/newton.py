"""Damped Newton steps on a loop's equations, for a whole array of cases at once.

Each case takes its own steps and stops by itself, so its answer does not depend on which other
cases share its array. The Jacobian costs a pass over the loop for each unknown, so its inverse is
kept, and corrected by Broyden's rule, for as long as that keeps the error falling fast.
"""

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from flowcost.trace.steps import Step, execute

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Known = dict[int, Any]

TOLERANCE = 1e-12
# Outside code may be too noisy for TOLERANCE; a case that can do no better passes at this.
_STALLED_TOLERANCE = 1e-9
# A recycle with no way out grows until its feed is lost in rounding, which is no solution.
_RUNAWAY = 1e6
_ITERATIONS = 100
# The Jacobian is measured again after a step that leaves more than this share of the squared error.
_GOOD_STEP = 0.25
_HALVINGS = 12
_DIFFERENCE = 1e-7
# A case that slows down this near may have a kink within its difference, so it tries finer ones.
_NEAR, _FINER, _FINEST = 1e-5, 0.01, 1e-3


@frozen(eq=False)
class Jacobian:
    """A Jacobian's inverse, and how far the terms of each equation reach.

    An equation with zero on one side takes its scale from that reach.
    """

    inverse: Array
    reach: Array


@frozen(eq=False)
class Equations:
    """Unknowns, and the steps from them to the two sides of their equations.

    Arrays here have a row for each unknown and a column for each case.
    """

    steps: list[Step]
    unknowns: list[int]
    lefts: list[int]
    rights: list[int]
    is_link: Mask
    low: Array
    high: Array

    def run(self, known: Known, x: Array) -> Known:
        """Return every slot's numbers for these unknowns."""
        slots = known | dict(zip(self.unknowns, x, strict=True))
        execute(self.steps, slots)
        return slots

    def sides(self, known: Known, x: Array) -> tuple[Array, Array]:
        """Return the left and the right side of each equation."""
        slots = self.run(known, x)
        return rows_of(slots, self.lefts, x.shape), rows_of(slots, self.rights, x.shape)

    def solve(self, known: Known, answer: Array, estimate: Jacobian | None = None) -> Mask:
        """Improve `answer` in place, from any `estimate` of the Jacobian. Say which converged."""
        solved = np.zeros(answer.shape[1], dtype=bool)
        cases = np.arange(answer.shape[1])
        x = answer.copy()
        left, right = self.sides(known, x)
        first = np.maximum(abs(x), np.where(self.is_link, abs(right), 0))
        first[first == 0] = 1
        reach, inverse = np.zeros_like(x), np.zeros((len(x), *x.shape))
        stalled, renew = np.zeros(cases.size, dtype=bool), np.full(cases.size, estimate is None)
        fineness = np.ones(cases.size)
        for iteration in range(_ITERATIONS):
            scale, before = np.maximum(np.maximum(abs(left), abs(right)), reach), left - right
            tolerance = np.where(stalled, _STALLED_TOLERANCE, TOLERANCE)
            sane = (np.isfinite(scale) & ~(self.is_link & (abs(x) > _RUNAWAY * first))).all(axis=0)
            met = sane & (abs(before) <= tolerance * scale).all(axis=0)
            going = np.flatnonzero(sane & ~stalled & ~met & (iteration < _ITERATIONS - 1))
            if going.size < cases.size:
                answer[:, cases], solved[cases] = x, met
                if not going.size:
                    break
                known, cases, renew = take(known, going), cases[going], renew[going]
                state = x, left, right, before, first, scale, reach, inverse, fineness
                x, left, right, before, first, scale, reach, inverse, fineness = (
                    a.take(going, axis=-1) for a in state
                )
            size, start = np.maximum(abs(x), 1e-3 * first), x.copy()
            if estimate and not iteration:
                inverse[:], reach[:] = estimate.inverse, estimate.reach
            elif (new := np.flatnonzero(renew)).size:
                found = self.jacobian(
                    take(known, new),
                    x[:, new],
                    before[:, new],
                    scale[:, new],
                    size[:, new],
                    fineness[new],
                )
                inverse[..., new] = found.inverse
                # A derivative across a jump reaches any distance, so the least one seen counts.
                least, seen = reach[:, new], found.reach
                reach[:, new] = np.where((least == 0) | ((seen > 0) & (seen < least)), seen, least)
            scale = np.maximum(scale, reach)
            scale[scale == 0] = 1
            step = -_times(inverse, before)
            ratio = self._line_search(known, x, step, left, right, scale, renew)
            finer = renew & (ratio > _GOOD_STEP) & (fineness > _FINEST)
            finer &= (abs(before) <= _NEAR * scale).all(axis=0)
            fineness[finer] *= _FINER
            stalled, renew = renew & (ratio == 1) & ~finer, ratio > _GOOD_STEP
            _broyden_update(inverse, x - start, left - right - before, size)
        return solved

    def jacobian(
        self, known: Known, x: Array, residual: Array, scale: Array, size: Array, fineness: Any = 1
    ) -> Jacobian:
        """Return the Jacobian of every case by differences, from one pass over the steps.

        `scale` and `size` are the usual magnitudes of the equations' sides and of the unknowns.
        """
        delta = size * fineness * _DIFFERENCE
        delta = np.where(x + delta > self.high, -delta, delta)
        left, right = self.sides(known, x[:, None] + np.eye(len(x))[:, :, None] * delta)
        slopes = np.nan_to_num((left - right - residual[:, None]) / delta, posinf=0, neginf=0)
        slopes *= size
        reach = abs(slopes).max(axis=1)
        scale = np.maximum(scale, reach)
        scale[scale == 0] = 1
        return Jacobian(_inverse(slopes / scale[:, None]) * size[:, None] / scale, reach)

    def _line_search(
        self,
        known: Known,
        x: Array,
        step: Array,
        left: Array,
        right: Array,
        scale: Array,
        backtrack: Mask,
    ) -> Array:
        """Move `x` and its sides along `step`, which cases that `backtrack` halve until it helps.

        Return the share of each case's squared error that is left, which is 1 if it did not move.
        """
        before = _sum_rows(((left - right) / scale) ** 2)
        ratio, rest = np.ones(x.shape[1]), np.arange(x.shape[1])
        for halving in range(_HALVINGS):
            some = rest if halving else slice(None)  # a slice copies nothing
            trial = (x[:, some] + step[:, some] / 2**halving).clip(self.low, self.high)
            new_left, new_right = self.sides(take(known, rest) if halving else known, trial)
            share = _sum_rows(((new_left - new_right) / scale[:, some]) ** 2) / before[some]
            better = share < 1 - 1e-3 / 2**halving
            for old, new in ((x, trial), (left, new_left), (right, new_right), (ratio, share)):
                old[..., some] = new if better.all() else np.where(better, new, old[..., some])
            rest = rest[~better & backtrack[some]]
            if not rest.size:
                break
        return ratio


def _broyden_update(inverse: Array, move: Array, change: Array, size: Array) -> None:
    """Correct the inverse by Broyden's rule, so that the last `change` leads to the last `move`."""
    weights = _times(inverse.swapaxes(0, 1), move / size**2)
    weights = weights / _sum_rows(weights * change)
    missed = move - _times(inverse, change)
    weights[:, ~np.isfinite(weights).all(axis=0)] = 0  # a case that did not move learns nothing
    for row, amount in zip(inverse, missed, strict=True):
        row += amount * weights


def _times(matrix: Array, vector: Array) -> Array:
    """Return each case's matrix times its vector."""
    return _sum_rows(map(np.multiply, matrix.swapaxes(0, 1), vector))


def _sum_rows(rows: Iterable[Array]) -> Array:
    """Return the sum of the rows in their order, where NumPy's would depend on their length."""
    total: Array = functools.reduce(np.add, rows)
    return total


def take(known: Known, cases: NDArray[np.intp] | slice) -> Known:
    """Return the numbers of some cases."""
    return {slot: n[cases] if isinstance(n, np.ndarray) else n for slot, n in known.items()}


def rows_of(slots: Known, wanted: list[int], shape: tuple[int, ...]) -> Array:
    """Return the numbers of some slots as the rows of one array."""
    rows = np.empty(shape)
    for row, slot in enumerate(wanted):
        rows[row] = slots[slot]
    return rows


def _inverse(jacobian: Array) -> Array:
    matrices = jacobian.transpose(2, 0, 1)
    try:
        inverses: Array = np.linalg.inv(matrices).astype(float, copy=False)
    except np.linalg.LinAlgError:  # a value that only goes round the loop keeps its guess
        regular = np.linalg.slogdet(matrices).sign != 0
        inverses = np.empty_like(matrices)
        inverses[regular] = np.linalg.inv(matrices[regular])
        inverses[~regular] = np.linalg.pinv(matrices[~regular])
    return inverses.transpose(1, 2, 0)
