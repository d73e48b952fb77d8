"""Evaluates arrays of cases, and holds their results."""

import copy
import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowcost.costing.model import Model
from flowcost.costing.values import UnknownValueError
from flowcost.results.containers import QuantitiesByName, pandas
from flowcost.results.copies import copied
from flowcost.trace.arrays import Array, ArrayPlan, Outcome
from flowcost.trace.checks import Check
from flowcost.units.reading import Measure
from flowcost.units.registry import Quantity

Mask = NDArray[np.bool_]
_MOST_CAUSES = 8
_MISSING = "its value is missing (masked, NA or NaN)."


class Batch(QuantitiesByName):
    """The outputs of many cases, as quantities that hold arrays. A failed case's are NaN.

    `Flowsheet.run_many` returns it, as a read-only mapping by name. A failed case is under one
    error, its first, and under no warning. A value that a sound case may lack, such as an IRR, is
    NaN there too. Every array that is read is a copy, so read it once before a loop.

    Examples
    --------
    >>> import flowcost
    >>> batch = flowcost.load("igcc").run_many(
    ...     {"coal.mass_flow [klb/h]": [-1, 200, 400]}, ["plant.coe"]
    ... )
    >>> print(batch["plant.coe"].magnitude.round(1))
    [ nan 69.4 59.3]
    >>> print(batch.failed, batch.warned)
    [ True False False] [False  True False]
    """

    def __init__(
        self,
        measures: Mapping[str, Measure],
        outcome: Outcome,
        count: int,
        missing: Iterable[tuple[str, Mask]],
        not_finite: Callable[[Mask], Iterable[tuple[str, Mask]]],
    ) -> None:
        self._measures = self._names = measures
        self._numbers = dict(zip(measures, outcome.outputs, strict=True))
        self._failed: Mask = np.zeros(count, dtype=bool)
        self._warned: Mask = np.zeros(count, dtype=bool)
        self._errors: dict[str, Mask] = {}
        self._warnings: dict[str, Mask] = {}
        self._index: Any = None
        for name, cases in missing:
            self._mark(self._errors, self._failed, f"{name}: {_MISSING}", cases)
        by_input = sorted(outcome.broken, key=lambda check: check.value.op != "input")
        for check in (check for check in by_input if check.severity == "error"):
            self._mark(self._errors, self._failed, reason_of(check), outcome.broken[check])
        for name, lost in not_finite(self._failed):
            self._mark(self._errors, self._failed, f"{name}: it has no finite value.", lost)
        for check in (check for check in by_input if check.severity == "warning"):
            self._mark(self._warnings, self._warned, reason_of(check), outcome.broken[check])
        if self._errors:
            for numbers in self._numbers.values():
                numbers[self._failed] = np.nan

    @property
    def failed(self) -> Mask:
        """Which cases have no result."""
        return self._failed.copy()

    @property
    def warned(self) -> Mask:
        """Which cases have a result, but left a valid range."""
        return self._warned.copy()

    @property
    def errors(self) -> dict[str, Mask]:
        """The cases that failed for each reason."""
        return copied(self._errors)

    @property
    def warnings(self) -> dict[str, Mask]:
        """The cases that have each warning."""
        return copied(self._warnings)

    def _mark(self, reasons: dict[str, Mask], union: Mask, reason: str, cases: Mask) -> None:
        if cases.any() and (cases := cases & ~self._failed).any():
            reasons[reason] = reasons[reason] | cases if reason in reasons else cases
            union |= cases

    def _adopt(self, cases: NDArray[np.intp], other: "Batch") -> None:
        """Take the sound ones of some failed cases from a second attempt at them."""
        sound = ~other._failed
        taken = cases[sound]
        for name, numbers in other._numbers.items():
            self._numbers[name][taken] = numbers[sound]
        self._failed[taken] = False
        self._errors = {
            r: left for r, x in self._errors.items() if (left := x & self._failed).any()
        }
        for reason, mask in other._warnings.items():
            warned = np.zeros_like(self._failed)
            warned[cases] = mask
            self._mark(self._warnings, self._warned, reason, warned)

    def __getitem__(self, name: str) -> Quantity:
        if name not in self._numbers:
            raise UnknownValueError(f"'{name}' is not in this batch. Add it to outputs=[...].")
        quantity = self._measures[name].quantity(numbers := self._numbers[name])
        return copied(quantity) if quantity.magnitude is numbers else quantity

    def _shown(self, name: str) -> Array:
        """Return an output's numbers in its shown unit, which may be the batch's own array."""
        numbers: Array = self._measures[name].shown(self._numbers[name])
        return numbers

    def __repr__(self) -> str:
        failed = self._failed
        return f"<Batch of {failed.size} cases, {failed.sum()} failed: {', '.join(self)}>"

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with a row for each case. This needs pandas.

        Returns
        -------
        pandas.DataFrame
            A column for each output, then `failed` and `warned`. If the cases were a DataFrame, it
            has their index.

        Examples
        --------
        >>> import pandas as pd
        >>> import flowcost
        >>> sites = pd.DataFrame({"coal.price [$/MMBtu]": [None, 3.0]}, index=["New", "Coast"])
        >>> flowcost.load("igcc").run_many(sites).to_frame()["failed"].to_dict()
        {'New': True, 'Coast': False}
        """
        columns: dict[str, Any] = {
            f"{name} [{unit.text}]" if unit.text else name: self._shown(name)
            for name, unit in self._measures.items()
        }
        columns |= {"failed": self._failed, "warned": self._warned}
        return pandas().DataFrame(columns, index=copy.copy(self._index), copy=True)


def label_cases(batch: Batch, index: Any) -> None:
    """Give a batch's DataFrame the index of the one that its cases came from."""
    batch._index = index.copy(deep=True)


def reason_of(check: Check) -> str:
    """Return a check's message without one case's numbers."""
    if check.value.op == "converged":
        return f"{check.name} {check.message.format()}"
    fields = {
        field: "it" if value.info and value.info.name == check.name else "…"
        for field, value in check.shown.items()
    }
    return f"{check.name}: {check.message.format(**fields)}"


class Evaluator:
    """Turns columns of numbers for some inputs into a batch. Make one and call it many times.

    Each column is in its input's computing unit, `measures[name].unit`.
    """

    def __init__(self, model: Model, inputs: Sequence[str], outputs: Sequence[str]) -> None:
        self.model, self._inputs = model, inputs
        self.measures = {name: model.info(name).measure for name in (*inputs, *outputs)}
        self._outputs = {name: self.measures[name] for name in outputs}
        self._slots = [model.slot(name) for name in inputs]
        checks = (check for check in model.program.checks if check.severity == "error")
        self._limits = {check.value: check for check in checks if check.value.op == "input"}
        self._plans: dict[tuple[str, ...], ArrayPlan] = {}

    def __call__(self, columns: Sequence[Array], tried: Sequence[str] = ()) -> Batch:
        count = len(columns[0]) if len(columns) else 1
        outcome = self._plan(*self._outputs).evaluate(columns, count)
        not_finite = functools.partial(self._not_finite, columns, outcome)
        batch = Batch(self._outputs, outcome, count, self._missing(columns, outcome), not_finite)
        # A case whose net power has the other sign is computed on the trace that suits it.
        for prefix, check in self.model.book.power_checks.items():
            if prefix not in tried and check in outcome.broken and (other := self._turned(prefix)):
                cases = np.flatnonzero(outcome.broken[check])
                batch._adopt(cases, other([column[cases] for column in columns], [*tried, prefix]))
        return batch

    def _missing(self, columns: Sequence[Array], outcome: Outcome) -> Iterator[tuple[str, Mask]]:
        """Yield the cases where an input is NaN. One that has kept within its limits has none."""
        for name, column in zip(self._inputs, columns, strict=True):
            limits = self._limits.get(self.model.value(name))
            if limits is None or limits in outcome.broken:
                yield name, np.isnan(column)

    def _turned(self, prefix: str) -> "Evaluator | None":
        model = self.model.turned(prefix)
        if model is None or not all(name in model.book.inputs for name in self._inputs):
            return None
        return Evaluator(model, self._inputs, [n for n in self._outputs if n in model.book.values])

    def _plan(self, *names: str) -> ArrayPlan:
        if names not in self._plans:
            outputs = [self.model.slot(name) for name in names]
            self._plans[names] = ArrayPlan(self.model.program, self._slots, outputs)
        return self._plans[names]

    def _not_finite(
        self, columns: Sequence[Array], outcome: Outcome, failed: Mask
    ) -> Iterator[tuple[str, Mask]]:
        """Yield the cases with an output that is not finite, by the value where that began."""
        for name, numbers in zip(self._outputs, outcome.outputs, strict=True):
            lost = np.isinf(numbers) if self.model.info(name).may_be_none else ~np.isfinite(numbers)
            for _ in range(_MOST_CAUSES if lost.any() else 0):
                cases = np.flatnonzero(lost & ~failed)
                own = [column[cases] for column in columns]
                if not cases.size or not (cause := self._first_not_finite(own)):
                    break
                alike = np.zeros_like(lost)
                alike[cases] = ~np.isfinite(self._plan(cause).evaluate(own, cases.size).outputs[0])
                lost &= ~alike
                yield cause, alike
            yield name, lost

    def _first_not_finite(self, columns: Sequence[Array]) -> str | None:
        """Return the name of the first value that is not finite in the first case."""
        program = self.model.program
        case = {slot: column[0] for slot, column in zip(self._slots, columns, strict=True)}
        value = program.first_not_finite(program.evaluate(case)[0])
        return value.info.name if value is not None and value.info else None
