"""Finds what need not be decided case by case, from the bounds of the varied inputs.

The work that is left decides the last digits, so it must follow from a chunk's own bounds, whatever
ran before it. So chunks share a proof only if their bounds round alike, or if it leaves no work.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from flowcost.trace.checks import Check
from flowcost.trace.folding import delicate
from flowcost.trace.program import Program
from flowcost.trace.screening import Bounds, Screen
from flowcost.trace.steps import FUNCTIONS, downstream, upstream

# Bounds are rounded outwards by about the first share of their width. A proof that leaves no work
# is tried again for bounds that are wider by the second, so that it serves later chunks too.
_ROUNDING, _ROOM = 1 / 32, 1 / 4
# With fewer cases than these, a proof costs more than it saves.
_FEWEST_CASES, _FEWEST_INCOMPLETE = 4096, 16384
_Box = tuple[Bounds, ...]


class Work(NamedTuple):
    """The checks to test, the delicate slots to compute exactly, and the conditions known."""

    checks: tuple[Check, ...]
    delicate: tuple[int, ...]
    settled: tuple[tuple[int, bool], ...] = ()


class Prover:
    """Proves what it can of the checks, and of the steps from some varied slots to some outputs."""

    def __init__(self, program: Program, varied: Sequence[int], outputs: Sequence[int]) -> None:
        self._program, self._varied = program, varied
        steps, moving = downstream(program.steps, varied)
        checks = tuple(c for c in program.checks if program.slot_of[c.value] in moving)
        needed = upstream(steps, outputs)
        self.all_work = Work(checks, delicate(needed))
        self._choices = [step.args[0] for step in needed if step.op == "where"]
        tested = [program.slot_of[check.value] for check in checks]
        self._tested = upstream(steps, [*tested, *self._choices, *self.all_work.delicate])
        # Past a solver, a table or a black box a proof is never complete, and saves less.
        may_complete = all(step.op in FUNCTIONS for step in self._tested)
        self.fewest_cases = _FEWEST_CASES if may_complete else _FEWEST_INCOMPLETE
        self._own_checks: dict[int, list[Check]] = defaultdict(list)
        for slot, check in zip(tested, checks, strict=True):
            self._own_checks[slot].append(check)
        self._complete: tuple[_Box, Work] | None = None
        self._screened = functools.lru_cache(maxsize=64)(self._screen)

    def work_within(self, bounds: Sequence[Bounds]) -> Work:
        """Return the work that is left while each varied input stays within its bounds."""
        known, box = self._complete, self._extended(bounds, _rounded)
        both = box
        if known and not np.isnan(box).any():
            pairs = zip(box, known[0], strict=True)
            both = tuple((min(a, c), max(b, d)) for (a, b), (c, d) in pairs)
            if both == known[0]:
                return known[1]
        work = self._screened(box)
        if not work.checks and not work.delicate and len(work.settled) == len(self._choices):
            wider = self._extended(both, _widened)
            self._complete = wider if known and self._screened(wider) == work else box, work
        return work

    def _extended(self, box: Sequence[Bounds], extend: Callable[[float, float], Bounds]) -> _Box:
        """Return wider bounds, which stay inside each input's own checks if they were."""
        found = []
        for slot, (low, high) in zip(self._varied, box, strict=True):
            least, most = extend(low, high) if 0 < high - low < math.inf else (low, high)
            for check in self._own_checks[slot]:
                least = max(least, min(low, _nudged(check.low, 1)))
                most = min(most, max(high, _nudged(check.high, -1)))
            found.append((least, most))
        return tuple(found)

    def _screen(self, box: _Box) -> Work:
        slot_of, bounds = self._program.slot_of, dict(zip(self._varied, box, strict=True))
        with np.errstate(all="ignore"):
            screen = Screen(self._tested, self._program.base, bounds)
        checks, slots, _ = self.all_work
        return Work(
            tuple(c for c in checks if not screen.holds(slot_of[c.value], c.low, c.high)),
            tuple(slot for slot in slots if not screen.is_far_from_zero(slot)),
            tuple((s, truth) for s in self._choices if (truth := screen.truth(s)) is not None),
        )


def _rounded(low: float, high: float) -> Bounds:
    step = math.ldexp(_ROUNDING, math.frexp(high - low)[1]) or high - low
    least, most = math.floor(low / step) * step, math.ceil(high / step) * step
    return least or low, most or high  # a bound of zero would prove less


def _widened(low: float, high: float) -> Bounds:
    return low - _ROOM * min(high - low, abs(low)), high + _ROOM * min(high - low, abs(high))


def _nudged(bound: float, direction: int) -> float:
    """Return a check's bound, moved inwards by more than the screen allows for rounding."""
    return bound + direction * 1e-9 * abs(bound) if math.isfinite(bound) else bound
