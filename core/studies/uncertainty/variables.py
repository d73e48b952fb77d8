"""Joins the distributions of a flowsheet, and those given with a study, to its inputs."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
from attrs import evolve, frozen

from flowcost.costing.model import Model
from flowcost.flowsheet.draft import Setting, Settings
from flowcost.flowsheet.layout import REFERENCE, Layout, parameter_of
from flowcost.flowsheet.problems import Problems
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.reports.tables import Table
from flowcost.results.calculation import Array, Calculation
from flowcost.results.plant import Plant
from flowcost.studies.shared.settings import entries
from flowcost.studies.uncertainty.distributions import Distribution, Triangular, read_distribution
from flowcost.trace.provenance import Origin
from flowcost.units.currencies import setting_in_basis
from flowcost.units.errors import FlowcostError
from flowcost.units.money import currency_of
from flowcost.units.systems import UnitSystem

CAPITAL_FACTOR = "capital_factor"
STATED_ACCURACY = {f"*.{CAPITAL_FACTOR}": "accuracy"}
# The low and the high share of a distribution that has no ends.
_TAILS = (0.05, 0.95)


@frozen
class Draw:
    """How a share becomes an input's number: the distribution's value × `scale` + `offset`."""

    distribution: Distribution
    scale: float = 1
    offset: float = 0
    is_integer: bool = False

    @property
    def usual_shares(self) -> Array:
        """The shares at the two ends of its usual range."""
        return np.array((0.0, 1.0) if self.distribution.shape.is_bounded else _TAILS)

    def at(self, share: Any) -> Any:
        """Return the input's numbers for some cumulative probabilities."""
        if self.is_integer and (self.scale, self.offset) == (1, 0):
            return self.distribution.integer_at(share)
        numbers = self.distribution.at(share)
        if (self.scale, self.offset) != (1, 0):
            numbers = numbers * self.scale + self.offset
        return np.rint(numbers) if self.is_integer else numbers


@frozen
class Variable:
    """One uncertain thing. Its one random share moves all of its inputs together.

    `probes` has the median of each input. `basis` is that of the flowsheet.
    """

    name: str
    setting: Setting
    draws: Mapping[str, Draw]
    probes: Settings
    basis: str

    def columns(self, shares: Array) -> dict[str, Array]:
        """Return the numbers of each input."""
        numbers = {draw: draw.at(shares) for draw in set(self.draws.values())}
        return {name: numbers[draw] for name, draw in self.draws.items()}

    @property
    def row(self) -> tuple[str, str, str]:
        """Its name, distribution and source."""
        return self.name, self.description, str(self.setting.source or self.setting.origin.place)

    @property
    def description(self) -> str:
        """The distribution as it was written, or the ranges that 'accuracy' stands for."""
        if not _says(self.setting, "accuracy"):
            text, own = str(self.setting.typed), self.setting.basis or self.basis
            return text if own == self.basis else setting_in_basis(text, own)
        ranges = (d.distribution.at(np.array([0, 1])) * 100 - 100 for d in self.draws.values())
        texts = dict.fromkeys(f"{low:+.6g} to {high:+.6g} %" for low, high in ranges)
        return f"stated accuracy, {', '.join(texts)}"

    def description_in(self, system: UnitSystem) -> str:
        """Return the description, with the distribution's numbers in a system's units."""
        name, draw = next(iter(self.draws.items()))
        given, unit = draw.distribution, system.unit(draw.distribution.unit, name)
        return (unit.text != given.unit and given.text_in(unit)) or self.description


def inputs_table(title: str, variables: Sequence[Variable], system: UnitSystem) -> Table:
    """Return each variable's distribution, and where that is from."""
    rows = [(v.name, v.description_in(system), v.row[2]) for v in variables]
    sources = {source for _, _, source in rows}
    if len(sources) > 1:
        return Table.of_rows(title, ["Input", "Distribution", "Source"], rows)
    title += "".join(f" ({source})" for source in sources if source)
    return Table.of_rows(title, ["Input", "Distribution"], rows)


def study_table(plant: Plant, table: str) -> dict[str, Setting]:
    """Return the entries of [uncertainty] or [correlations] by their dotted keys."""
    written = plant.draft.studies.get(table, {})
    return {n: s for key, entry in written.items() for n, s in entries(key, entry).items()}


def studied(flowsheet: Flowsheet, only: bool) -> Plant:
    """Return a flowsheet's plant or, with `only`, a copy that has no distributions of its own."""
    if not only:
        return plant_of(flowsheet)
    bare = plant_of(flowsheet).changed({})
    bare.draft.studies |= {"uncertainty": {}, "correlations": {}}
    return bare


class Uncertainty:
    """The variables of one flowsheet with some inputs `fixed`. `given` goes over its own table."""

    def __init__(self, plant: Plant, fixed: Settings, given: Settings) -> None:
        self.plant, self.fixed = plant, fixed
        self.base = plant.run(fixed)
        self.notes: list[str] = []
        self._model = self.base.model
        written = study_table(plant, "uncertainty") | dict(given)
        if not written and any(map(self._accuracy, matching_inputs(self._model, "*"))):
            written = {k: Setting(v, Origin("default")) for k, v in STATED_ACCURACY.items()}
        self.names = [*written]
        self.variables = self._variables(written, given)

    def calculation(self, variables: Iterable[Variable]) -> Calculation:
        """Return the flowsheet with the inputs of some variables open."""
        probes = {name: probe for v in variables for name, probe in v.probes.items()}
        return Calculation(self.plant, self.fixed, probes)

    def _variables(self, written: Settings, given: Settings) -> list[Variable]:
        problems, variables = Problems(), []
        matched: dict[str, list[str]] = {}
        for key, setting in written.items():
            with problems.at(setting.origin, key):
                matched[key] = self._matches(key, setting)
        # An input follows its own entry if it has one, and else the last pattern that it matches.
        owner = {
            n: key for key in sorted(matched, key=lambda k: "*" not in k) for n in matched[key]
        }
        for key, setting in ((key, written[key]) for key in matched):
            if _says(setting, "fixed"):
                continue
            with problems.at(setting.origin, key):
                spread = {
                    n: self._distribution(n, setting) for n in matched[key] if owner[n] == key
                }
                if key not in given:
                    spread = {n: d for n, d in spread.items() if not self._is_held(n, d)}
                if spread:
                    variables.append(self._variable(key, setting, spread))
        problems.raise_any()
        return variables

    def _matches(self, key: str, setting: Setting) -> list[str]:
        if "*" not in key:
            return [key]
        names = matching_inputs(self._model, key)
        if not names:
            raise FlowcostError("it matches no numeric input. 'flowcost show' lists the inputs.")
        if _says(setting, "accuracy") and not (names := [n for n in names if self._accuracy(n)]):
            raise FlowcostError(
                "none of these units states an accuracy. Give a distribution of your own, like "
                f"'*.{CAPITAL_FACTOR}=triangular(0.7, 1, 1.5)'."
            )
        return names

    def _accuracy(self, name: str) -> tuple[float, float] | None:
        for prefix, layout in _layouts(self._model.layout):
            owner = name.removeprefix(prefix).removesuffix(f".{CAPITAL_FACTOR}")
            if name.endswith(CAPITAL_FACTOR) and (unit := layout.components.get(owner)):
                # The accuracy is that of the type's own costs.
                return None if unit.cost_model else unit.declaration.accuracy
        return None

    def _distribution(self, name: str, setting: Setting) -> Distribution:
        if not _says(setting, "accuracy"):
            basis = setting.basis or self._model.basis
            parameter = parameter_of(self._model.layout, name)
            judge = functools.partial(parameter.suited, basis=basis) if parameter else None
            return read_distribution(setting.typed, basis, judge)
        if not (accuracy := self._accuracy(name)):
            raise FlowcostError(
                f"'accuracy' serves only the {CAPITAL_FACTOR} of a unit whose type states one. "
                "Give a distribution, like 'triangular(0.7, 1, 1.5)'."
            )
        low, high = (1 + percent / 100 for percent in accuracy)
        return Distribution(Triangular(low, 1, high), is_relative=True)

    def _is_held(self, name: str, distribution: Distribution) -> bool:
        """Say whether an override, or a design specification, takes the place of an entry."""
        if name in self._model.book.varied:
            self.notes.append(f"{name} is solved for, so its distribution is not used.")
        elif name in self.fixed and not distribution.is_relative:
            self.notes.append(f"{name} is set, so its distribution is not used.")
        else:
            return False
        return True

    def _variable(self, key: str, setting: Setting, spread: Mapping[str, Distribution]) -> Variable:
        probes = {n: evolve(setting, typed=self._median(n, d)) for n, d in spread.items()}
        calculation = Calculation(self.plant, self.fixed, probes)
        draws = {}
        for name, distribution in spread.items():
            size, unit = self._one(name, distribution)
            zero, one = map(float, calculation.read(name, np.array([0, size]), unit))
            if distribution.is_relative:
                zero = 0
            is_integer = calculation.model.book.inputs[name][1].parameter.integer
            draws[name] = Draw(distribution, one - zero, zero, is_integer)
            self._note_if_apart(name, draws[name], calculation.model, setting.origin)
        if len(draws) > 1:
            self.notes.append(f"{key} moves {len(draws)} inputs together.")
        return Variable(key, setting, draws, probes, self._model.basis)

    def _one(self, name: str, distribution: Distribution) -> tuple[float, str]:
        """Return the number and unit that a value of 1 from a distribution stands for."""
        parameter = parameter_of(self._model.layout, name)
        if parameter and not parameter.is_numeric:
            raise FlowcostError(f"{name} is not a number. Use 'flowcost sweep' for its choices.")
        if not distribution.is_relative:
            unit = (parameter and parameter.unit) or ""
            is_fraction = unit.startswith("%") and abs(distribution.at(0.5)) <= 1
            if unit and not (distribution.unit or is_fraction):
                raise FlowcostError(f"its distribution needs a unit. Put one like '{unit}' last.")
            return 1.0, distribution.unit
        if name in self.base:
            return float(self.base[name].magnitude), self._model.info(name).measure.text
        if name.endswith(f".{CAPITAL_FACTOR}"):
            return 1.0, ""
        if parameter is None:
            self._model.value(name)
        raise FlowcostError("it has no base value to multiply. Set it, or give it in its own unit.")

    def _median(self, name: str, distribution: Distribution) -> str:
        size, unit = self._one(name, distribution)
        return f"{float(distribution.at(0.5)) * size:.12g} {unit}".strip()

    def _note_if_apart(self, name: str, draw: Draw, model: Model, origin: Origin) -> None:
        """Note a distribution that has not followed a change of the flowsheet's own value."""
        if name not in self.base:
            return
        low, high = sorted(draw.at(draw.usual_shares) * _to_basis(model, name))
        value = self._model.value(name)
        base = self.base.number(value) * _to_basis(self._model, name)
        if (base < low or base > high) and not any(math.isclose(base, x) for x in (low, high)):
            self.notes.append(
                f"The base value of {name}, {self.base.show(value)} "
                f"({self.base.info(name).origin}), is outside the usual range of its "
                f"distribution ({origin})."
            )


def _to_basis(model: Model, name: str) -> float:
    """Return the factor that brings an input's money, if it has any, to the basis, or else NaN."""
    currency, power = currency_of(model.info(name).measure.unit) or (model.basis, 0)
    if currency == model.basis:
        return 1.0
    rate = model.book.exchange.rate_of(model.value(name), model.basis)
    if rate is None:
        return math.nan
    return float(model.program.base[model.program.slot_of[rate]] ** power)


def matching_inputs(model: Model, pattern: str) -> list[str]:
    """Return the numeric inputs that match a pattern. Any unit with capital has a factor on it."""
    names = list(model.book.inputs)
    for prefix, layout in _layouts(model.layout):
        for unit in layout.with_role("unit"):
            name, capital = f"{unit.name}.{CAPITAL_FACTOR}", f"{prefix}{unit.name}.pfc"
            has_capital = capital in model.book.values and model.program.base[model.slot(capital)]
            if has_capital and not (prefix and model.layout.is_shared(name)):
                names.append(prefix + name)
    return [name for name in dict.fromkeys(names) if fnmatchcase(name, pattern)]


def _layouts(main: Layout) -> list[tuple[str, Layout]]:
    return [("", main), *([(REFERENCE, main.reference)] if main.reference else [])]


def _says(setting: Setting, word: str) -> bool:
    return isinstance(setting.typed, str) and setting.typed.strip().lower() == word


def require_variables(variables: Sequence[object]) -> None:
    """Refuse a study in which nothing varies."""
    if not variables:
        raise FlowcostError(
            "no input is uncertain. Add an [uncertainty] table to the flowsheet, or give a "
            "distribution, as in --vary 'finance.capacity_factor=triangular(60, 75, 85) %'."
        )
