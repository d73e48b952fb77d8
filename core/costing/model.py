"""A traced and compiled flowsheet."""

import contextlib
import gc
from collections.abc import Iterator, Mapping
from typing import Any

from flowcost.costing.tracer import trace
from flowcost.costing.values import UnknownValueError, no_such_value
from flowcost.flowsheet.draft import Draft
from flowcost.flowsheet.layout import lay_out
from flowcost.hooks.errors import RefusalError
from flowcost.hooks.registry import Registry
from flowcost.trace.checks import Check
from flowcost.trace.program import Program
from flowcost.trace.provenance import Info
from flowcost.trace.value import Value
from flowcost.units.errors import FlowcostError

Evaluated = tuple[list[Any], list[Check], bool]


class Model:
    """One structure of a flowsheet. It serves every case that only changes its input numbers.

    Whether a plant that generates sells power or buys it is part of that structure. `consumers`
    has the prefix of the flowsheet, or of its reference, if it buys.
    """

    def __init__(
        self, draft: Draft, registry: Registry, consumers: frozenset[str] = frozenset()
    ) -> None:
        self.draft, self.registry, self._consumers = draft, registry, consumers
        with collection_paused():
            self.layout = lay_out(draft, registry)
            self.book = trace(self.layout, consumers)
            self.program = Program(list(self.book.values.values()), self.book.checks)
        self.basis = self.book.basis
        self._turned: dict[str, Model | None] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        # A trace holds plugins' functions, so it is made again.
        return _unpickled, (self.draft, self.registry, self._consumers)

    def turned(self, prefix: str) -> "Model | None":
        """Return the trace in which a flowsheet buys power if here it sells it, and the reverse.

        There is none if some hook cannot do with that.
        """
        if prefix not in self._turned:
            try:
                other = Model(self.draft, self.registry, self._consumers ^ {prefix})
                other._turned[prefix] = self
            except FlowcostError:
                other = None
            self._turned[prefix] = other
        return self._turned[prefix]

    def evaluate(self, numbers: Mapping[str, float]) -> tuple["Model", Evaluated]:
        """Compute one case, on the trace that suits the sign of its net power."""
        model, evaluated = self, self._evaluate(numbers)
        for prefix in self.book.power_checks:
            is_wrong = model.book.power_checks[prefix] in evaluated[1]
            if (
                is_wrong
                and (other := model.turned(prefix))
                and numbers.keys() <= other.book.inputs.keys()
            ):
                again = other._evaluate(numbers)
                if other.book.power_checks[prefix] not in again[1]:
                    model, evaluated = other, again
        return model, evaluated

    def _evaluate(self, numbers: Mapping[str, float]) -> Evaluated:
        return self.program.evaluate({self.slot(name): number for name, number in numbers.items()})

    def value(self, name: str) -> Value:
        """Return the traced value of a name."""
        if name not in self.book.values:
            raise UnknownValueError(no_such_value(str(name), self.book.values))
        return self.book.values[name]

    def info(self, name: str) -> Info:
        """Return what is recorded about a name."""
        info = self.value(name).info
        assert info
        return info

    def slot(self, name: str) -> int:
        """Return where the program keeps a name's number."""
        return self.program.slot_of[self.value(name)]


def _unpickled(draft: Draft, registry: Registry, consumers: frozenset[str]) -> Model:
    try:
        return Model(draft, registry, consumers)
    except FlowcostError as error:
        raise FlowcostError(
            f"the pickle holds the flowsheet '{draft.title}', which cannot be traced here. "
            f"Install the plugins that it was made with.\n{error}"
        ) from None


def traced(draft: Draft, registry: Registry) -> Model:
    """Return the model that suits a draft's own inputs."""
    try:
        model = Model(draft, registry)
    except RefusalError as refusal:  # what suits a net consumer need not suit a power plant
        with contextlib.suppress(FlowcostError):
            model = Model(draft, registry, frozenset({""}))
            check = model.book.power_checks.get("")
            if check and check not in model.program.evaluate({})[1]:
                return model
        raise refusal
    return model.evaluate({})[0]


@contextlib.contextmanager
def collection_paused() -> Iterator[None]:
    """Pause the garbage collector, which would rescan a growing graph and find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
