"""Runs a draft with overrides: as new numbers where it can, and by a new trace where not."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from flowcost.costing.model import Model, traced
from flowcost.flowsheet.draft import Draft, Setting, Settings
from flowcost.flowsheet.layout import Layout, lay_out
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.registry import Registry
from flowcost.results.batch import Batch, Evaluator
from flowcost.results.view import ResultView
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.reading import split_quantity
from flowcost.units.registry import CURRENCY, Quantity, parse_unit

Overrides = Mapping[str, Any]
_OVERRIDE = Origin("override")
_KEPT_MODELS = 32


def as_settings(overrides: Overrides | None, origin: Origin = _OVERRIDE) -> dict[str, Setting]:
    """Return overrides as settings. One that is a setting already keeps its own origin."""
    if overrides is None:
        return {}
    if not hasattr(overrides, "items"):
        raise FlowcostError(f"{overrides!r:.60} is not a mapping. Write {{NAME: VALUE}}.")
    return {
        str(name): typed if isinstance(typed, Setting) else Setting(typed, origin)
        for name, typed in overrides.items()
    }


def basis_in(settings: Settings, otherwise: str) -> str:
    """Return what a bare `$` means beside some overrides, which may change the basis."""
    typed = settings["money.basis"].typed if "money.basis" in settings else None
    return typed if isinstance(typed, str) and CURRENCY.fullmatch(typed) else otherwise


class Plant:
    """A draft with its plugins. It keeps its trace, and one for each recent change of structure."""

    def __init__(self, draft: Draft, registry: Registry) -> None:
        self.draft, self.registry = draft, registry
        self._traced: dict[str, Model] = {}

    def __reduce__(self) -> tuple[type, tuple[Draft, Registry]]:
        return Plant, (self.draft, self.registry)

    @property
    def basis(self) -> str | None:
        """The currency and year that the draft states."""
        setting = self.draft.settings.get("money.basis")
        return str(setting.typed) if setting else None

    def changed(self, settings: Settings) -> "Plant":
        """Return a copy that can be changed on its own, with some settings made for good."""
        draft = self.draft.copy()
        draft.settings.update(settings)
        return Plant(draft, self.registry)

    def layout(self, problems: Problems | None = None) -> Layout:
        """Check the draft, and raise all that is wrong with it (and in `problems`) at once."""
        return lay_out(self.draft, self.registry, problems)

    def run(self, overrides: Overrides | None = None) -> ResultView:
        """Compute one case."""
        settings = as_settings(overrides)
        model, numbers = self.apply(settings)
        for name, number in numbers.items():
            if not isinstance(number, float):
                raise FlowcostError(f"{name}: one case takes one number. Use run_many for arrays.")
        return ResultView(model, numbers, settings)

    def run_many(self, cases: Overrides, outputs: Sequence[str] | None) -> Batch:
        """Compute arrays of cases."""
        settings = as_settings(cases)
        basis = basis_in(settings, self.basis or "") or None
        columns = {
            name: evolve(setting, typed=_as_column(name, setting.typed, setting.basis or basis))
            for name, setting in settings.items()
        }
        model, numbers = self.apply(columns)
        if outputs is None:
            outputs = [name for name in model.book.values if name.startswith("plant.")]
        return Evaluator(model, [*numbers], outputs)(_columns_of(numbers))

    def _model(self, changes: Settings) -> Model:
        key = (
            repr([(n, f"{s.typed}", s.origin, s.basis, s.is_probe) for n, s in changes.items()])
            if changes
            else ""
        )
        if key not in self._traced:
            if len(self._traced) >= _KEPT_MODELS:
                del self._traced[next(key for key in self._traced if key)]
            self._traced[key] = traced(self.changed(changes).draft, self.registry)
        return self._traced[key]

    def apply(self, settings: Settings) -> tuple[Model, dict[str, Any]]:
        """Return the model for some settings, and the number or array to put into each input."""
        changes: dict[str, Setting] = {}
        try:
            model = self._model(changes)
        except FlowcostError:
            if not settings:
                raise
            # The overrides may supply what the flowsheet lacks.
            changes = {name: _probe(setting) for name, setting in settings.items()}
            model = self._model(changes)
        while True:
            problems = Problems()
            numbers = {}
            for name, setting in settings.items():
                try:
                    numbers[name] = _number(model, name, setting)
                except FlowcostError as error:
                    problems.add(setting.origin, name, error)
            fresh = {
                n: _probe(settings[n]) for n, x in numbers.items() if x is None and n not in changes
            }
            if not fresh:
                problems.raise_any()
                return model, _only_numbers(numbers, settings)
            changes |= fresh
            with problems.at():
                model = self._model(changes)
                continue
            problems.raise_any()


def _number(model: Model, name: str, setting: Setting) -> Any:
    """Return an override as its input's new number, or None if it needs a new trace."""
    book = model.book
    if name in book.varied:
        raise FlowcostError(
            f"the specification '{book.varied[name]}' solves for it. "
            f"Set {book.varied[name]}.equals, or remove that specification."
        )
    if name not in book.inputs or name in book.overruled or name in book.exchange.stand_ins:
        return None
    reading = book.inputs[name][1]
    if reading.parameter.names_a_value(setting.typed):
        return None
    number, unit = reading.parameter.read(setting.typed, setting.basis or model.basis)
    return number if unit == reading.measure else None


def _probe(setting: Setting) -> Setting:
    if not isinstance(getattr(setting.typed, "magnitude", setting.typed), np.ndarray):
        return setting
    numbers, unit = split_quantity(setting.typed)
    finite = np.ravel(numbers)[np.isfinite(np.ravel(numbers))]
    least = float(finite[abs(finite).argmin()]) if finite.size else 1.0
    return evolve(setting, typed=f"{least!r} {unit}", is_probe=True)


def _only_numbers(numbers: dict[str, Any], settings: Settings) -> dict[str, Any]:
    for name, number in numbers.items():
        if number is None and _probe(settings[name]) is not settings[name]:
            raise FlowcostError(
                f"{name}: this flowsheet does not use it as a number. Vary another input."
            )
    return {name: number for name, number in numbers.items() if number is not None}


def _as_column(name: str, typed: Any, basis: str | None) -> Any:
    """Return a list of cases as an array, or a quantity that holds one; anything else as it is."""
    if not isinstance(typed, list | tuple | range) and not hasattr(typed, "to_numpy"):
        return typed
    try:
        parts = [split_quantity(item, basis) for item in typed]
    except FlowcostError as error:
        raise FlowcostError(f"{name}: {error} Run each choice as a batch of its own.") from None
    units = {unit for _, unit in parts}
    if len(units) > 1:
        raise FlowcostError(f"{name}: its cases are in different units. Give them all in one.")
    column, unit = np.array([number for number, _ in parts]), "".join(units)
    return Quantity(column, parse_unit(unit)) if unit else column


def _columns_of(numbers: Mapping[str, Any]) -> list[NDArray[np.float64]]:
    """Return numbers and arrays as flat columns of one length."""
    shapes = {name: np.shape(number) for name, number in numbers.items() if np.ndim(number)}
    if len(set(shapes.values())) > 1 or any(len(shape) > 1 for shape in shapes.values()):
        sizes = ", ".join(
            f"{name} has {'×'.join(map(str, shape))}" for name, shape in shapes.items()
        )
        raise FlowcostError(f"the arrays must be flat and of one length, but {sizes}.")
    shape = next(iter(shapes.values()), (1,))
    return [np.broadcast_to(number, shape) for number in numbers.values()]
