"""A compiled trace, evaluated once at its own inputs. Other cases redo only what they change."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from flowcost.trace.checks import Check, literal
from flowcost.trace.compiler import Compiler
from flowcost.trace.graph import Unknown, operands
from flowcost.trace.solve import Loop
from flowcost.trace.steps import StepFields, downstream, execute
from flowcost.trace.value import Value
from flowcost.units.registry import PLAIN

_Plan = tuple[list[StepFields], list[int], list[int]]


class Program:
    """The steps, checks and base-case numbers of one trace.

    `checks` are in the order of computing, so the first to fail is the cause of the rest.
    """

    def __init__(self, named: Sequence[Value], checks: Iterable[Check]) -> None:
        checks = list(checks)
        checked = [node for check in checks for node in (check.value, *check.shown.values())]
        compiled = Compiler(named, checked)
        self.slot_of, self.steps, self.base = compiled.slot_of, compiled.steps, compiled.numbers
        for slot, unknowns in compiled.loops:
            checks.append(_convergence(unknowns))
            self.slot_of[checks[-1].value] = slot
        self.checks = sorted(checks, key=lambda check: (check.is_last, self._place(check)))
        self._bounds = [
            (i, self.slot_of[c.value], c.low, c.high) for i, c in enumerate(self.checks)
        ]
        needed = (node for node in named if not (node.info and node.info.may_be_none))
        self._named = sorted(needed, key=self.slot_of.__getitem__)
        with np.errstate(all="ignore"):
            execute(self.steps, self.base)
        self._start_loops_from_base()
        self.base_broken = self._broken(range(len(self.checks)), self.base)
        self._base_is_finite = self.first_not_finite(self.base) is None
        self._plan = functools.lru_cache(maxsize=64)(self._make_plan)
        # derived(make, *arguments) is make(program, *arguments), kept for the next time.
        self.derived = functools.lru_cache(maxsize=16)(lambda make, *given: make(self, *given))

    def _place(self, check: Check) -> int:
        """Return a check's turn. A condition's comes as soon as all that it tests is known."""
        if check.value.info or check.value.op == "converged":
            return self.slot_of[check.value]
        return max((self.slot_of[value] for value in operands(check.value)), default=0)

    def explains(self, check: Check, lost: Value) -> bool:
        """Say whether a failed check explains a value that is not finite, and is not its effect."""
        turn, slot = self._place(check), self.slot_of[lost]
        return turn < slot if check.value.info else turn <= slot

    def _start_loops_from_base(self) -> None:
        for step in self.steps:
            if isinstance(step.function, Loop) and self.base[step.out][-1]:
                step.function.start_from(self.base)

    def _broken(self, indices: Iterable[int], numbers: list[Any]) -> list[int]:
        # As floats, because NumPy compares its booleans with numbers very slowly.
        bounds = (self._bounds[index] for index in indices)
        return [i for i, slot, low, high in bounds if not low <= float(numbers[slot]) <= high]

    def _make_plan(self, changed: frozenset[int]) -> _Plan:
        steps, moving = downstream(self.steps, changed)
        checks = [index for index, slot, _, _ in self._bounds if slot in moving]
        plain = [step[:] for step in steps]  # plain tuples unpack faster than named ones
        return plain, checks, sorted(moving & {self.slot_of[node] for node in self._named})

    def evaluate(self, inputs: Mapping[int, float]) -> tuple[list[Any], list[Check], bool]:
        """Return every slot's number, the checks that fail, and whether all values are finite."""
        steps, checks, named = self._plan(frozenset(inputs))
        numbers = self.base.copy()
        for slot, number in inputs.items():
            numbers[slot] = np.float64(number)
        with np.errstate(all="ignore"):
            execute(steps, numbers)
        broken = self._broken(sorted({*checks, *self.base_broken}), numbers)
        finite = self._base_is_finite and all(map(math.isfinite, map(numbers.__getitem__, named)))
        return (
            numbers,
            [self.checks[index] for index in broken],
            finite or self.first_not_finite(numbers) is None,
        )

    def first_not_finite(self, numbers: list[Any]) -> Value | None:
        """Return the first named value to be computed that is infinite or no number."""
        return next((n for n in self._named if not math.isfinite(numbers[self.slot_of[n]])), None)


def _convergence(unknowns: list[Unknown]) -> Check:
    chief = next((data for data in unknowns if not data.is_link), unknowns[0])
    others = dict.fromkeys(data.subject for data in unknowns if data.is_link)
    loop = " and ".join(subject for subject in others if subject != chief.subject)
    message = literal(f"did not converge{loop and ', in one loop with '}{loop}. {chief.advice}")
    return Check(chief.subject, "error", Value("converged", (), PLAIN), message, chief.shown)
