"""Finds what need not be decided case by case, from the bounds of the varied inputs.

The work that is left decides the last digits, so it must follow from a chunk's own bounds, whatever
ran before it. Only a proof that leaves no work serves other chunks.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcost.trace.checks import Check
from flowcost.trace.folding import delicate
from flowcost.trace.program import Program
from flowcost.trace.screening import Bounds, Screen
from flowcost.trace.steps import FUNCTIONS, downstream, upstream

# A proof is tried for bounds that are wider by this share, so that it serves later chunks too.
_ROOM = 0.25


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
        # Nothing can be proved of what comes out of a solver or a black box.
        self.is_useful = all(step.op in FUNCTIONS for step in self._tested)
        self._complete: tuple[list[Bounds], Work] | None = None

    def work_within(self, box: list[Bounds]) -> Work:
        """Return the work that is left while each varied input stays within its bounds."""
        known, both = self._complete, box
        if known and not np.isnan(box).any():
            pairs = zip(box, known[0], strict=True)
            both = [(min(a, c), max(b, d)) for (a, b), (c, d) in pairs]
            if both == known[0]:
                return known[1]
        work = self._screen(box)
        if not work.checks and not work.delicate and len(work.settled) == len(self._choices):
            wider = [*map(self._widened, self._varied, both)]
            self._complete = wider if known and self._screen(wider) == work else box, work
        return work

    def _widened(self, slot: int, bounds: Bounds) -> Bounds:
        """Return an input's bounds with some room, but of the same sign and inside its checks."""
        low, high = bounds
        least, most = (
            low - _ROOM * min(high - low, abs(low)),
            high + _ROOM * min(high - low, abs(high)),
        )
        for check in self.all_work.checks:
            if self._program.slot_of[check.value] == slot:
                least = max(least, min(low, (check.low + low) / 2))
                most = min(most, max(high, (check.high + high) / 2))
        return least, most

    def _screen(self, box: list[Bounds]) -> Work:
        slot_of, bounds = self._program.slot_of, dict(zip(self._varied, box, strict=True))
        with np.errstate(all="ignore"):
            screen = Screen(self._tested, self._program.base, bounds)
        checks, slots, _ = self.all_work
        return Work(
            tuple(c for c in checks if not screen.holds(slot_of[c.value], c.low, c.high)),
            tuple(slot for slot in slots if not screen.is_far_from_zero(slot)),
            tuple((s, truth) for s in self._choices if (truth := screen.truth(s)) is not None),
        )
