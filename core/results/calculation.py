"""A flowsheet made ready to compute arrays of cases, here or in another process."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from flowcost.costing.model import Model
from flowcost.flowsheet.draft import Settings
from flowcost.flowsheet.problems import Problems
from flowcost.results.batch import Batch, Evaluator, Mask
from flowcost.results.outputs import without_effect
from flowcost.results.plant import Plant
from flowcost.trace.black_box import BlackBox
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import Quantity, parse_unit

Array = NDArray[np.float64]


@frozen
class CaseStatus:
    """The cases of a chunk that each reason holds for. A failed case has just one reason."""

    errors: Mapping[str, Mask]
    warnings: Mapping[str, Mask]


@frozen
class Computed:
    """Some cases' outputs in the units that are shown, and how each case fared."""

    outputs: dict[str, Array]
    status: CaseStatus

    @classmethod
    def of(cls, batch: Batch, count: int) -> "Computed":
        """Return a batch of `count` cases. With no input set, it holds one case for them all."""
        outputs = {name: batch._shown(name) for name in batch}
        computed = cls(outputs, CaseStatus(batch._errors, batch._warnings))
        return computed if batch._failed.size == count else computed.cases(np.zeros(count, np.intp))

    def cases(self, rows: slice | NDArray[np.intp]) -> "Computed":
        """Return some of the cases."""
        tables: Any = self.outputs, self.status.errors, self.status.warnings
        outputs, errors, warnings = ({key: x[rows] for key, x in t.items()} for t in tables)
        return Computed(outputs, CaseStatus(errors, warnings))


class Calculation:
    """A flowsheet with some inputs `fixed`, and others open to arrays.

    `varied` has one value for each of those. It settles the trace: the currency that the input is
    in, and that an optional one is given.
    """

    def __init__(self, plant: Plant, fixed: Settings, varied: Settings) -> None:
        self._plant = plant
        self._varied = {name: evolve(setting, is_probe=True) for name, setting in varied.items()}
        self._settings = {**fixed, **self._varied}
        self.outputs: Sequence[str] = ()
        problems = Problems()
        for name in varied:
            if name not in self._traced[1]:
                text = "this flowsheet does not use it as a number. Vary another input."
                problems.add(varied[name].origin, name, text)
        problems.raise_any()

    def __getstate__(self) -> dict[str, Any]:
        return {k: item for k, item in vars(self).items() if k not in ("_traced", "_evaluator")}

    @functools.cached_property
    def _traced(self) -> tuple[Model, dict[str, Any]]:
        model, numbers = self._plant.apply(self._settings)
        for name, number in numbers.items():
            if not isinstance(number, float):
                raise FlowcostError(f"{name}: an override is one value. Vary the input instead.")
        fixed = {name: number for name, number in numbers.items() if name not in self._varied}
        return model.evaluate(fixed)[0] if fixed else model, numbers

    @functools.cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self.model, [*self._traced[1]], self.outputs)

    @property
    def model(self) -> Model:
        """The trace that serves these cases."""
        return self._traced[0]

    @property
    def is_quick(self) -> bool:
        """Whether it calls no third party's black box, which may take any time for a case."""
        boxes = (step.function for step in self.model.program.steps)
        modules = (getattr(b.function, "__module__", "") for b in boxes if isinstance(b, BlackBox))
        return all(str(module).startswith("flowcost.") for module in modules)

    def unit(self, name: str) -> str:
        """Return the unit that a value is shown in."""
        return self.model.info(name).measure.text

    def effects(self) -> dict[str, bool]:
        """Say of each varied input whether any output is computed from it."""
        idle = without_effect(self.model, self._varied, self.outputs)
        return {name: name not in idle for name in self._varied}

    def read(self, name: str, numbers: Array, unit: str) -> Array:
        """Return numbers for a varied input, typed in `unit`, as it is computed with."""
        if not unit:
            return numbers
        parameter = self.model.book.inputs[name][1].parameter
        column: Array = parameter.read(Quantity(numbers, parse_unit(unit)), self.model.basis)[0]
        return column

    def __call__(self, columns: Mapping[str, Array], count: int) -> Computed:
        """Compute `count` cases from a column, as `read` gives it, for each varied input."""
        numbers = (self._traced[1] | dict(columns)).values()
        # A column that several inputs share must stay one object, by which the plan knows it.
        full = [x if np.shape(x) == (count,) else np.broadcast_to(x, count) for x in numbers]
        return Computed.of(self._evaluator(full), count)
