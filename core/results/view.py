"""One computed case, as the reports, the studies and the commands read it."""

import math
from collections.abc import Container, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from attrs import evolve, frozen

from flowcost.costing.model import Model
from flowcost.flowsheet.draft import Draft, Settings
from flowcost.flowsheet.problems import ProblemsError
from flowcost.results.containers import QuantitiesByName
from flowcost.results.money import money_notes
from flowcost.results.outputs import chief_costs, running_cost
from flowcost.trace.checks import Check
from flowcost.trace.formula import formula
from flowcost.trace.graph import operands, post_order
from flowcost.trace.program import Program
from flowcost.trace.provenance import Info, Range
from flowcost.trace.value import Value, convert
from flowcost.units.reading import Measure, measure
from flowcost.units.registry import Quantity
from flowcost.units.systems import DECLARED, UnitSystem


@frozen
class Notice:
    """A warning about one value or unit, as the `warnings` of a result list them.

    Attributes
    ----------
    name : str
        The full name of the value or unit.
    message : str
        What is wrong, and what to do about it.

    Examples
    --------
    >>> import flowcost
    >>> result = flowcost.load("igcc").run({"coal.mass_flow": "200 klb/h"})
    >>> result.warnings[0].name
    'coal_handling.feed'
    """

    name: str
    message: str

    def __str__(self) -> str:
        return f"{self.name}: {self.message}"


class ResultView(QuantitiesByName):
    """Every named value of one case, and the trace behind it. Nothing here changes either.

    `numbers` are put into the model's inputs by name, and `overrides` are the settings that they
    came from. Only what computes further cases has a use for the `model`.

    A view shows values in the units of its `system`. Only `number` is always as it is computed.
    """

    system = DECLARED

    def __init__(self, model: Model, numbers: Mapping[str, float], overrides: Settings) -> None:
        model, (self._numbers, broken, finite) = model.evaluate(numbers)
        self.model, self.overrides = model, MappingProxyType(overrides)
        self.title, self.basis, self.layout = model.draft.title, model.basis, model.layout
        self.registry, self.slot_of = model.registry, MappingProxyType(model.program.slot_of)
        book, self._given = model.book, numbers
        self.traced, self.inputs = MappingProxyType(book.values), MappingProxyType(book.inputs)
        self.choices, self.lines = MappingProxyType(book.choices), MappingProxyType(book.lines)
        self.streams, self.schedules = (
            MappingProxyType(book.streams),
            MappingProxyType(book.schedules),
        )
        self.balances, self._names = MappingProxyType(book.balances), book.values
        self._untraced: dict[Value, float] = {}
        self.overruled = frozenset(book.overruled)
        errors = [check for check in broken if check.severity == "error"]
        if errors or not finite:
            raise ProblemsError(self._failures(errors))
        self._broken = broken
        self.warnings = [self.notice(check) for check in broken]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.model, self._given, dict(self.overrides), self.system)

    def in_system(self, system: UnitSystem) -> "ResultView":
        """Return the same case, shown in a system of units."""
        if system is self.system:
            return self
        view = ResultView.__new__(ResultView)
        vars(view).update(vars(self), system=system)
        view.warnings = [view.notice(check) for check in self._broken]
        return view

    def __getitem__(self, name: str) -> Quantity:
        return self.measure(self.value(name)).quantity(self.number(name))

    @property
    def draft(self) -> Draft:
        """A copy of the flowsheet as it was traced."""
        return self.model.draft.copy()

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every range and condition that a case is held to."""
        return tuple(self.model.book.checks)

    @property
    def running_cost(self) -> str:
        """The name of the COE, or else of the levelised cost, or else of the annual cost."""
        return running_cost(self.model)

    @property
    def chief_costs(self) -> list[str]:
        """The names of the first headline results in money that plugins add."""
        return chief_costs(self.model)

    def money_notes(self, among: Container[Value] | None = None) -> list[str]:
        """Return sentences on how money reached the basis, or on the steps `among` some values."""
        return money_notes(self.model.book, self.number, among)

    def value(self, name: str) -> Value:
        """Return the traced value of a name."""
        return self.model.value(name)

    def number(self, value: Value | str) -> float:
        """Return a value's number as it is computed: a percentage is a fraction."""
        value = self.value(value) if isinstance(value, str) else value
        if value in self.slot_of:
            return float(self._numbers[self.slot_of[value]])
        if value not in self._untraced:
            self.compute([value])
        return self._untraced[value]

    def quantity(self, value: Value, unit: str) -> Quantity:
        """Return any formula of the traced values, although the trace does not hold it."""
        wanted = measure(unit, self.basis)
        return wanted.quantity(self.number(convert(value, wanted.unit)))

    def compute(self, values: Sequence[Value]) -> None:
        """Work out formulas that the trace does not hold, which is faster for many at once."""

        def is_known(node: Value) -> bool:
            return node in self.slot_of and node.op != "call"

        copies: dict[Value, Value] = {}
        for node in post_order(values, lambda node: () if is_known(node) else node.args):
            if is_known(node):
                copies[node] = Value("const", (), node.unit, (self.number(node), ""))
            else:
                copies[node] = Value(
                    node.op, tuple(copies[a] for a in node.args), node.unit, node.data
                )
        program = Program([copies[value] for value in values], [])
        for node, copy in copies.items():
            if node.op != "call":  # a black box holds all its results
                self._untraced[node] = float(program.base[program.slot_of[copy]])

    def info(self, name: str) -> Info:
        """Return a value's record, with the origin, source and unit that hold for this view."""
        info = self.model.info(name)
        if (shown := self.system.measure(info.measure, info.name)) is not info.measure:
            unit = self.system.unit(info.measure.text, info.name)
            valid, limits = (each and range_in(each, unit) for each in (info.valid, info.limits))
            info = evolve(info, measure=shown, valid=valid, limits=limits)
        if setting := self.overrides.get(info.name):
            return evolve(info, origin=setting.origin, source=setting.source)
        return info

    def measure(self, value: Value, word: str = "") -> Measure:
        """Return how a value is shown. `word` says what one with no name is, such as 'duty'."""
        if value.info:
            return self.system.measure(value.info.measure, value.info.name)
        return self.system.unit(str(value.unit), word)

    def show(self, value: Value, word: str = "") -> str:
        """Return a value's number and unit as text."""
        return self.measure(value, word).show(self.number(value))

    def wording(self, check: Check) -> str:
        """Return a check's message, with its fields still to fill."""
        return self.system.prose(check.message, check.name if check.name in self else "")

    def row(self, name: str) -> dict[str, Any]:
        """Return what tables say of a value."""
        info, value = self.info(name), self.value(name)
        return {
            "name": name,
            "label": info.label,
            "value": info.measure.shown(self.number(value)),
            "unit": info.measure.text,
            "formula": formula(value),
            "source": str(info.source or ""),
            "origin": str(info.origin or ""),
            "plugin": info.plugin,
        }

    def notice(self, check: Check) -> Notice:
        """Return a check's message with this case's numbers."""
        shown = {field: self.show(value, field) for field, value in check.shown.items()}
        return Notice(check.name, self.wording(check).format(**shown))

    def _failures(self, errors: list[Check]) -> list[str]:
        """Return the impossible inputs or, if there are none, the first thing that went wrong."""
        program = self.model.program
        if inputs := [check for check in errors if check.name in self.inputs]:
            return [f"{self.info(check.name).origin}: {self.notice(check)}" for check in inputs]
        if errors and errors[0].value.op == "converged":
            return [self._not_converged(errors)]
        lost = program.first_not_finite(self._numbers)
        if lost is None or (errors and program.explains(errors[0], lost)):
            return [str(self.notice(errors[0]))]
        assert lost.info
        terms = ", ".join(f"{v.info.name} = {self.show(v)}" for v in operands(lost) if v.info)
        return [
            f"{lost.info.name}: it has no finite value. It is {formula(lost)}, with {terms}. "
            "Change the inputs that lead to these."
        ]

    def _not_converged(self, errors: list[Check]) -> str:
        loop, *rest = errors
        if loop.shown and all(math.isfinite(self.number(v)) for v in loop.shown.values()):
            state = [", ".join(f"{n} is {self.show(v)}" for n, v in loop.shown.items()) + "."]
        else:
            state = [str(self.notice(c)) for c in rest if c.value.op != "converged"][:1]
        return " Where it stopped, ".join([f"{loop.name} {loop.message.format()}", *state])


def _restored(
    model: Model, numbers: Mapping[str, float], overrides: Settings, system: UnitSystem
) -> ResultView:
    return ResultView(model, numbers, overrides).in_system(system)


def range_in(given: Range, unit: Measure) -> Range:
    """Return a range with its ends converted as `unit` converts a number."""
    low, high = (None if end is None else unit.shown(end) for end in (given.low, given.high))
    return evolve(given, low=low, high=high)
