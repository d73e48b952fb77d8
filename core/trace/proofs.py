"""Finds what need not be decided case by case, from the bounds of the varied inputs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcost.trace.checks import Check
from flowcost.trace.folding import delicate
from flowcost.trace.program import Program
from flowcost.trace.screening import Bounds, Screen
from flowcost.trace.steps import downstream, upstream

# A proof is tried for bounds that are wider by this share, so that it serves later chunks too.
_ROOM = 0.25


class Work(NamedTuple):
    """The checks to test, the delicate slots to compute exactly, and the conditions known."""

    checks: tuple[Check, ...]
    delicate: tuple[int, ...]
    settled: tuple[tuple[int, bool], ...] = ()


class Proof(NamedTuple):
    """The work that is left while each varied input stays within its bounds."""

    box: list[Bounds]
    work: Work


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
        # Only a proof that leaves nothing serves another study. Any other might leave more than
        # that study's own would, and its last digits would then depend on what ran before.
        self._complete: Proof | None = None

    def prove(self, box: list[Bounds], last: Proof | None) -> Proof:
        """Return a proof that covers `box`, given the `last` one of the same study."""
        known = last or self._complete
        if known and not np.isnan(box).any():
            pairs = zip(box, known.box, strict=True)
            both = [(min(a, c), max(b, d)) for (a, b), (c, d) in pairs]
            if both == known.box:
                return known
            wider = self._screen([*map(self._widened, self._varied, both)])
            if wider.work == known.work:
                return wider
            box = both if last else box
        return self._screen(box)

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

    def _screen(self, box: list[Bounds]) -> Proof:
        slot_of, bounds = self._program.slot_of, dict(zip(self._varied, box, strict=True))
        with np.errstate(all="ignore"):
            screen = Screen(self._tested, self._program.base, bounds)
        checks, slots, _ = self.all_work
        work = Work(
            tuple(c for c in checks if not screen.holds(slot_of[c.value], c.low, c.high)),
            tuple(slot for slot in slots if not screen.is_far_from_zero(slot)),
            tuple((s, truth) for s in self._choices if (truth := screen.truth(s)) is not None),
        )
        if not work.checks and not work.delicate and len(work.settled) == len(self._choices):
            self._complete = Proof(box, work)
        return Proof(box, work)
