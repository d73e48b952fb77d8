"""Evaluates a program for arrays of cases, in chunks small enough to stay in the CPU's cache.

Only the steps between the varied inputs and the outputs or checks run; all else is a constant
from the base case. The numbers agree with a single case's to rounding.
"""

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from flowcost.trace.checks import Check
from flowcost.trace.folding import fold
from flowcost.trace.program import Program
from flowcost.trace.proofs import Prover, Work
from flowcost.trace.steps import Step, downstream, upstream

CHUNK = 16384
# Bytes for the arrays of one chunk; a flowsheet with very many live values takes fewer cases.
_WORKSPACE = 64_000_000
_CACHE_LINE = 8  # numbers

# These write into an array that is used again once its value is spent.
_IN_PLACE: dict[str, np.ufunc] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "neg": np.negative,
    "exp": np.exp,
    "log": np.log,
}
Array = NDArray[np.float64]
# A function, the slots of its two arguments (or None and all of them), and its result's slot.
_Call = tuple[Callable[..., Any], int | None, Any, int]


@frozen
class Outcome:
    """Each output's numbers, and for each check that fails anywhere, the cases where it does."""

    outputs: list[Array]
    broken: dict[Check, NDArray[np.bool_]]


class ArrayPlan:
    """Computes some output slots from some varied input slots, and holds each case to every check.

    For many cases it first settles what checks and choices it can from the bounds of the inputs.
    """

    def __init__(self, program: Program, varied: Sequence[int], outputs: Sequence[int]) -> None:
        self._program, self._varied, self._outputs = program, (*varied,), (*outputs,)
        self._prover: Prover = program.derived(Prover, self._varied, self._outputs)

    def evaluate(self, columns: Sequence[Array], count: int) -> Outcome:
        """Return the outcome of `count` cases, given a column for each varied slot."""
        # Inputs that one draw moves together are given one column, and count as one.
        firsts: dict[int, int] = {}
        same = [firsts.setdefault(id(column), n) for n, column in enumerate(columns)]
        work = self._prover.all_work
        if count >= self._prover.fewest_cases:
            bounds = {n: (float(columns[n].min()), float(columns[n].max())) for n in {*same}}
            work = self._prover.work_within([bounds[first] for first in same])
        varied = tuple((slot, self._varied[n]) for slot, n in zip(self._varied, same, strict=True))
        steps: _Steps = self._program.derived(_Steps, varied, self._outputs, work)
        return steps.evaluate(columns, count)


class _Steps:
    """The steps from some varied input slots to some output slots and to some checks.

    Each of `same` is a varied slot, and the first one that holds the same numbers.
    """

    def __init__(
        self,
        program: Program,
        same: Sequence[tuple[int, int]],
        outputs: Sequence[int],
        work: Work,
    ) -> None:
        varied = dict(same)
        self._program, self._varied, self._checks = program, [*varied], work.checks
        steps, moving = downstream(program.steps, varied)
        self._always_broken = [
            check
            for check in map(program.checks.__getitem__, program.base_broken)
            if program.slot_of[check.value] not in moving
        ]
        tests = []
        for out, check in enumerate(self._checks, start=len(program.base)):
            outside = functools.partial(_outside, check.low, check.high)
            tests.append(Step("check", outside, out, (program.slot_of[check.value],)))
        kept = [*outputs, *(test.out for test in tests)]
        self._base = [*program.base, *[None] * len(tests), np.float64(1)]
        truths = dict(work.settled)
        steps = [_chosen(step, truths, len(self._base) - 1) for step in steps]
        steps, kept = fold(upstream(steps + tests, kept), self._base, varied, kept, work.delicate)
        allocator = _SlotAllocator(len(self._base), _checks_early(steps), kept)
        self._calls, self._buffers, self._size = allocator.calls, allocator.buffers, allocator.size
        self._outputs = [allocator.of(slot) for slot in kept[: len(outputs)]]
        self._statuses = [allocator.of(test.out) for test in tests]

    def evaluate(self, columns: Sequence[Array], count: int) -> Outcome:
        """Return the outcome of `count` cases, given a column for each varied slot."""
        outputs = [np.empty(count) for _ in self._outputs]
        broken = {check: np.ones(count, dtype=bool) for check in self._always_broken}
        slots = self._base + [None] * (self._size - len(self._base))
        live = 1 + self._size - len(self._base)
        width = max(1, min(CHUNK, count, max(256, _WORKSPACE // (8 * live))))
        workspace = _aligned(len(self._buffers), width)
        with np.errstate(all="ignore"):
            for start in range(0, count, width):
                chunk = slice(start, start + width)
                for slot, column in zip(self._varied, columns, strict=True):
                    slots[slot] = column[chunk]
                for slot, row in zip(self._buffers, workspace, strict=True):
                    slots[slot] = row[: min(width, count - start)]
                self._run(slots)
                for output, slot in zip(outputs, self._outputs, strict=True):
                    output[chunk] = slots[slot]
                for check, slot in zip(self._checks, self._statuses, strict=True):
                    if slots[slot] is not None:
                        if check not in broken:
                            broken[check] = np.zeros(count, dtype=bool)
                        broken[check][chunk] = slots[slot]
        return Outcome(outputs, {c: broken[c] for c in self._program.checks if c in broken})

    def _run(self, slots: list[Any]) -> None:
        for function, left, right, out in self._calls:
            if left is None:
                slots[out] = function(*[slots[arg] for arg in right])
            else:
                function(slots[left], slots[right], slots[out])


def _chosen(step: Step, settled: dict[int, bool], one: int) -> Step:
    """Return a choice whose condition is settled as one times the value that it chooses."""
    if step.op != "where" or step.args[0] not in settled:
        return step
    return Step("mul", operator.mul, step.out, (step.args[1 if settled[step.args[0]] else 2], one))


class _SlotAllocator:
    """Gives each step's result a slot, taking back those whose values are spent."""

    def __init__(self, first: int, steps: list[Step], kept: Sequence[int]) -> None:
        self.size = first
        self.buffers: list[int] = []
        self.calls: list[_Call] = []
        self._assigned: dict[int, int] = {}
        last_read = {arg: index for index, step in enumerate(steps) for arg in step.args}
        last_read.update(dict.fromkeys(kept, len(steps)))
        free: dict[bool, list[int]] = {True: [], False: []}
        is_buffer: dict[int, bool] = {}
        for index, step in enumerate(steps):
            args = [self.of(arg) for arg in step.args]
            for arg in dict.fromkeys(step.args):
                if arg in self._assigned and last_read[arg] == index:
                    free[is_buffer[arg]].append(self._assigned[arg])
            in_place = is_buffer[step.out] = step.op in _IN_PLACE
            if not free[in_place]:
                free[in_place].append(self.size)
                self.buffers += [self.size] if in_place else []
                self.size += 1
            out = self._assigned[step.out] = free[in_place].pop()
            if in_place and len(args) == 2:
                self.calls.append((_IN_PLACE[step.op], args[0], args[1], out))
            elif in_place:
                self.calls.append((_IN_PLACE[step.op], None, [*args, out], out))
            else:
                self.calls.append((step.function, None, args, out))

    def of(self, slot: int) -> int:
        """Return where a program's slot is kept."""
        return self._assigned.get(slot, slot)


def _checks_early(steps: list[Step]) -> list[Step]:
    """Return steps with each check straight after its value, so that the value can be let go."""
    made_at = {step.out: index for index, step in enumerate(steps)}
    return sorted(steps, key=lambda s: made_at.get(s.args[0] if s.op == "check" else s.out, -1))


def _aligned(rows: int, width: int) -> Array:
    """Return rows that each start on a cache line, which vector instructions like."""
    padded = -(-width // _CACHE_LINE) * _CACHE_LINE + _CACHE_LINE
    flat = np.empty(rows * padded + _CACHE_LINE)
    skip = -(flat.ctypes.data // 8) % _CACHE_LINE
    return flat[skip : skip + rows * padded].reshape(rows, padded)


def _outside(low: float, high: float, numbers: Any) -> Any:
    """Return which numbers are out of bounds, or None if none is."""
    if numbers.dtype == np.bool_ and low == high == 1:
        return None if numbers.all() else ~numbers
    if numbers.min() >= low and (high == np.inf or numbers.max() <= high):
        return None
    return ~((numbers >= low) & (numbers <= high))
