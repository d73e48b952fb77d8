"""Solves one loop of the expression graph, with fallback starts for the cases that fail."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import define, evolve, field
from numpy.typing import NDArray

from flowcost.trace.newton import Array, Equations, Jacobian, Known, Mask, rows_of, take

_SUBSTITUTIONS = (3, 60)
_STAGES = 8
# Cases are solved in blocks, as large as these counts of numbers allow. Each pass over a loop has a
# fixed cost, and its Jacobian holds every step's array for every unknown.
_ALL_STEPS, _ONE_STEP, _MATRIX_ENTRIES = 12_000_000, 16384, 2_000_000


@define(eq=False)
class Loop:
    """A loop's equations, as one step of a program.

    Called with the numbers of the slots in `reads`, it returns each unknown and then whether
    the case converged.
    """

    equations: Equations
    reads: tuple[int, ...]
    guesses: list[int]
    # The guesses again, now computed from the loop's own values.
    reguesses: list[int]
    # The rows of inputs that specifications vary.
    varied: list[int]
    start: Array | None = field(default=None, init=False)
    _start_known: Known | None = field(default=None, init=False)
    _start_jacobian: Jacobian | None = field(default=None, init=False)

    def start_from(self, numbers: Sequence[Any]) -> None:
        """Have later cases start from a solved one, given the numbers of all its slots."""
        known = self._start_known = {slot: numbers[slot] for slot in self.reads}
        x = self.start = np.array([[numbers[slot]] for slot in self.equations.unknowns])
        with np.errstate(all="ignore"):
            left, right = self.equations.sides(known, x)
            scale, size = np.maximum(abs(left), abs(right)), np.where(x == 0, 1, abs(x))
            self._start_jacobian = self.equations.jacobian(known, x, left - right, scale, size)

    def __call__(self, *numbers: Any) -> tuple[Any, ...]:
        shape = np.broadcast_shapes(*{np.shape(number) for number in numbers})
        known = dict(zip(self.reads, numbers, strict=True))
        count = len(self.equations.unknowns)
        x = np.empty((count, shape[0] if shape else 1))
        solved = np.empty(x.shape[1], dtype=bool)
        step = max(_ONE_STEP, _ALL_STEPS // (1 + len(self.equations.steps)))
        width = max(1, min(step // count, _MATRIX_ENTRIES // count**2))
        for first in range(0, solved.size, width):
            block = slice(first, first + width)
            solved[block] = self._solve(take(known, block), x[:, block])
        return (*x, solved) if shape else (*x[:, 0], solved[0])

    def _solve(self, known: Known, x: Array) -> Mask:
        """Fill `x` from the base case, the guesses or in stages, and say which cases converged."""
        solved = np.zeros(x.shape[1], dtype=bool)
        if self.start is not None:
            x[:] = self.start
            solved = self.equations.solve(known, x, self._start_jacobian)
        for passes in self._substitutions():
            rest = np.flatnonzero(~solved)
            if not rest.size:
                break
            cases = take(known, rest)
            retry = self._substitute(cases, rest.size, passes)
            if 0 < len(self.varied) < len(self.equations.unknowns):
                # Until the plant itself balances, its Jacobian would send an input astray.
                self._unspecified().solve(cases, retry)
            solved[rest] = self.equations.solve(cases, retry)
            x[:, rest] = retry
        if self._start_known is not None and (rest := np.flatnonzero(~solved)).size:
            reached, found = self._homotopy(take(known, rest), self._start_known, rest.size)
            x[:, rest[reached]], solved[rest[reached]] = found, True
        return solved

    def _unspecified(self) -> Equations:
        """Return the equations with each varied input held at its guess."""
        lefts, rights = self.equations.lefts.copy(), self.equations.rights.copy()
        for row in self.varied:
            lefts[row], rights[row] = self.equations.unknowns[row], self.guesses[row]
        return evolve(self.equations, lefts=lefts, rights=rights)

    def _homotopy(self, known: Known, base: Known, count: int) -> tuple[NDArray[np.intp], Array]:
        """Step from the base case to others in stages. Return those that converge, and their x."""
        assert self.start is not None
        cases, x = np.arange(count), np.repeat(self.start, count, axis=1)
        for to_go in np.linspace(1, 0, _STAGES + 1)[1:]:
            stage = {
                slot: n + to_go * (base[slot] - n) if to_go and _is_float(n) else n
                for slot, n in take(known, cases).items()
            }
            solved = self.equations.solve(stage, x)
            cases, x = cases[solved], x[:, solved]
            if not cases.size:
                break
        return cases, x

    def _substitutions(self) -> list[int]:
        """Return how many passes round the loop to make before each attempt from the guesses."""
        # A guess that rests on another unknown is good only once that one's has reached it.
        chained = sum(slot not in self.reads for slot in self.reguesses)
        more = _SUBSTITUTIONS if self.equations.is_link.any() else (0,)
        return [chained + passes for passes in more]

    def _substitute(self, known: Known, count: int, passes: int) -> Array:
        """Return the guesses after sending recycled values and guesses round the loop."""
        loop = self.equations
        guesses = rows_of(known, self.guesses, (len(self.guesses), count))
        x: Array = guesses.clip(loop.low, loop.high)
        for _ in range(passes):
            slots = loop.run(known, x)
            guessed = rows_of(slots, self.reguesses, x.shape)
            new = np.where(loop.is_link, rows_of(slots, loop.rights, x.shape), guessed)
            x = np.where(np.isfinite(new), new, x).clip(loop.low, loop.high)
        return x


def _is_float(number: Any) -> bool:
    """Say whether a slot holds plain numbers, and not conditions or a call's results."""
    return isinstance(number, np.ndarray | np.floating) and number.dtype.kind == "f"
