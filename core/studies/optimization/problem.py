"""Reads an optimisation problem from arguments and from the flowsheet's [optimize] table."""

import math
import numbers
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve, frozen

from flowcost.costing.model import Model
from flowcost.flowsheet.draft import Setting, Settings
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.parameters import Parameter
from flowcost.limits import MAX_STARTS, MAX_VARIABLES
from flowcost.results.calculation import Array
from flowcost.results.plant import Plant
from flowcost.units.errors import FlowcostError, suggest
from flowcost.units.grammar import split_text
from flowcost.units.money import in_basis
from flowcost.units.numbers import NUMBER, format_number
from flowcost.units.reading import Measure, read_quantity, split_quantity
from flowcost.units.registry import conversion, parse_unit
from flowcost.units.systems import UnitSystem

SENSES = ("minimize", "maximize")
_KEYS = (*SENSES, "vary", "subject_to", "starts", "seed")
_ENDS = ("low", "high", "start")
_RELATION = re.compile(r"([^<>=≤≥]+)(<=|>=|==|[<>=≤≥])([^<>=≤≥]+)")
_RELATIONS = {"<": "<=", "≤": "<=", ">": ">=", "≥": ">=", "==": "="}
# A range this wide is searched by ratios, so that its low end gets its share of attention.
_WIDE = 20


@frozen
class TypedUnit:
    """The unit in which the user gave a bound or a limit, and so wants the answer."""

    text: str
    factor: float
    offset: float = 0

    @classmethod
    def of(cls, setting: Setting, declared: Measure, basis: str) -> "TypedUnit":
        """Return the unit of a setting that has been read as `declared`."""
        typed, basis = setting.typed, setting.basis or basis
        text = (
            in_basis(split_text(typed)[1], basis)
            if isinstance(typed, str)
            else split_quantity(typed)[1]
        )
        if not text or declared.scale != 1:
            return cls(declared.text, declared.scale)
        return cls(text, *conversion(declared.unit, parse_unit(text)))

    def in_system(self, system: UnitSystem, name: str) -> "TypedUnit":
        """Return the unit that a system shows in its place, for the value of some name."""
        own = system.unit(self.text, name)
        return TypedUnit(own.text, self.factor * own.scale, own.shown(self.offset))

    def number(self, computed: float) -> float:
        """Return a computed number in this unit, without the noise of converting it."""
        return float(f"{computed * self.factor + self.offset:.14g}")

    def show(self, computed: float) -> str:
        """Return a computed number as text for reading."""
        return f"{format_number(self.number(computed))} {self.text}".strip()


@frozen
class Variable:
    """An input and its bounds, as computed numbers. The search sees it as a place from 0 to 1."""

    name: str
    unit: TypedUnit
    low: float
    high: float
    start: float
    is_integer: bool

    @property
    def _by_ratio(self) -> bool:
        return not self.is_integer and 0 < self.low * _WIDE <= self.high

    def number(self, place: Array) -> Array:
        """Return the input at some places."""
        if self._by_ratio:
            number = self.low * (self.high / self.low) ** place
        else:
            number = self.low + (self.high - self.low) * place
        number = np.where(place >= 1, self.high, number.clip(self.low, self.high))
        return number.round() if self.is_integer else number

    def place(self, number: float) -> float:
        """Return the place of a number, or of the bound nearest to it."""
        number = min(max(number, self.low), self.high)
        if self._by_ratio:
            return math.log(number / self.low) / math.log(self.high / self.low)
        return (number - self.low) / (self.high - self.low)

    def typed(self, number: float) -> str:
        """Return a number as a file would give it."""
        return f"{self.unit.number(number):.14g} {self.unit.text}".strip()


@frozen
class Constraint:
    """`name` is <=, >= or = its limit: `number`, plus `factor` times any value `other`."""

    text: str
    name: str
    relation: str
    unit: TypedUnit
    number: float
    other: str | None = None
    factor: float = 0


@frozen(eq=False)
class Problem:
    """All that the search needs. `fixed` are the overrides of inputs that it does not vary."""

    model: Model
    sense: str
    objective: str
    variables: list[Variable]
    constraints: list[Constraint]
    fixed: dict[str, Setting]
    fixed_numbers: dict[str, float]
    starts: int
    seed: int

    def as_table(self) -> dict[str, Any]:
        """Return the problem as an [optimize] table."""
        return {
            self.sense: self.objective,
            "subject_to": [constraint.text for constraint in self.constraints],
            "starts": self.starts,
            "seed": self.seed,
            "vary": {v.name: [v.typed(v.low), v.typed(v.high)] for v in self.variables},
        }


def read_problem(plant: Plant, given: Settings, overrides: Settings) -> Problem:
    """Return the problem, or raise all that is wrong with it. `given` overrules the file."""
    table, problems = plant.draft.studies.get("optimize", {}), Problems()
    _check_keys(table)
    entries = {**table, **given}
    sense = _sense(given if given.keys() & SENSES else table)
    ranges = _ranges(entries.get("vary"))
    starts, seed = _count(entries, "starts", 4, 1, MAX_STARTS), _count(entries, "seed", 0, 0)
    fixed = {name: setting for name, setting in overrides.items() if name not in ranges}
    for name in ranges.keys() & overrides.keys():
        ranges[name]["start"] = overrides[name]
    # The trace must have every varied input, even one that the flowsheet leaves unset.
    probes = {name: evolve(ends["low"], is_probe=True) for name, ends in ranges.items()}
    model, found = plant.apply(fixed | probes)
    objective = str(entries[sense].typed)
    with problems.at(entries[sense].origin, sense):
        model.value(objective)
    variables = []
    for name, ends in ranges.items():
        with problems.at(ends["low"].origin, name):
            variables.append(_variable(model, name, ends))
    constraints = _constraints(model, problems, table, given)
    held = {name: number for name, number in found.items() if name in fixed}
    for name in (name for name, number in held.items() if not isinstance(number, float)):
        problems.add(name, "an override takes one number. Optimise each case by itself.")
    problems.raise_any()
    return Problem(model, sense, objective, variables, constraints, fixed, held, starts, seed)


def check_table(plant: Plant, overrides: Settings) -> None:
    """Raise what is wrong with [optimize]. It may leave its objective or its inputs to a call."""
    table, problems = plant.draft.studies["optimize"], Problems()
    if "vary" in table and table.keys() & SENSES:
        read_problem(plant, {}, overrides)
        return
    _check_keys(table)
    model = plant.apply(overrides)[0]
    for sense in table.keys() & SENSES:
        with problems.at(table[sense].origin, sense):
            model.value(str(table[sense].typed))
    _constraints(model, problems, table)
    problems.raise_any()


def _check_keys(table: Settings) -> None:
    problems = Problems()
    for key in (key for key in table if key not in _KEYS):
        problems.add(
            table[key].origin, f"'{key}' is not a key of [optimize]. {suggest(key, _KEYS)}"
        )
    problems.raise_any()


def _sense(entries: Settings) -> str:
    senses = [key for key in entries if key in SENSES]
    if not senses:
        raise FlowcostError(
            "there is nothing to optimise. Name a result to minimize or maximize, as in "
            "--minimize plant.coe, or give the flowsheet an [optimize] table."
        )
    places = [entries[sense].origin for sense in senses]
    # A file that extends another may turn its objective round.
    if len(senses) > len({place.place.rpartition(":")[0] for place in places}):
        raise FlowcostError(f"{places[-1]}: there are two objectives. Keep minimize or maximize.")
    return senses[-1]


def _count(entries: Settings, key: str, default: int, least: int, most: int = 2**63 - 1) -> int:
    if key not in entries:
        return default
    typed = entries[key].typed
    if isinstance(typed, numbers.Integral) and not isinstance(typed, bool):
        if least <= int(typed) <= most:
            return int(typed)
        fix = f"at least {least}" if int(typed) < least else f"at most {most:,}"
    else:
        fix = "a whole number"
    raise FlowcostError(f"{entries[key].origin}: {key} is {typed!r}. Make it {fix}.")


def _ranges(vary: Setting | None) -> dict[str, dict[str, Setting]]:
    """Return the low, high and any start of each input, as they were typed."""
    if vary is None or not isinstance(vary.typed, Mapping) or not vary.typed:
        raise FlowcostError(
            f"{f'{vary.origin}: ' if vary else ''}there is no input to vary. Give each with its "
            "bounds, as in --vary 'fan.rise=2..20 kPa', or under [optimize.vary] as "
            '"fan.rise" = ["2 kPa", "20 kPa"].'
        )
    ranges = {}
    for path, typed in _entries(vary.typed):
        name, entry = ".".join(path), _within(vary, "vary", *path)
        if isinstance(typed, str):
            typed = _ends(typed)
        if isinstance(typed, list | tuple) and len(typed) == 2:
            typed = dict(zip(_ENDS, typed, strict=False))
        if not (isinstance(typed, Mapping) and {"low", "high"} <= typed.keys() <= {*_ENDS}):
            raise FlowcostError(
                f"{entry.origin}: {name}: these are not bounds. Write LOW..HIGH, like 2..20 kPa, "
                "or [LOW, HIGH], or { low = LOW, high = HIGH, start = START }."
            )
        ranges[name] = {end: evolve(entry, typed=item) for end, item in typed.items()}
    if len(ranges) > MAX_VARIABLES:
        raise FlowcostError(f"{vary.origin}: the limit is {MAX_VARIABLES} inputs. Vary fewer.")
    return ranges


def _ends(text: str) -> list[str]:
    """Return the two ends of 'LOW..HIGH UNIT', or none. A bare low end takes the high's unit."""
    ends = [end.strip() for end in re.split(r"\.\.|\s+to\s+", text)]
    if len(ends) != 2 or not all(ends) or "..." in text:
        return []
    low, high = ends
    if NUMBER.fullmatch(low) and (number := NUMBER.match(high)):
        low += high[number.end() :]
    return [low, high]


def _within(setting: Setting, *path: str) -> Setting:
    """Return a table's setting with the origin of one of its entries."""
    places = (place for key, place in setting.inner.items() if key[: len(path)] == path)
    return evolve(setting, origin=next(places, setting.origin))


def _entries(table: Mapping[str, Any], *path: str) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Yield entries with the parts of their names; TOML nests an unquoted dotted key."""
    for key, item in table.items():
        if isinstance(item, Mapping) and item and not item.keys() & {*_ENDS}:
            yield from _entries(item, *path, str(key))
        else:
            yield (*path, str(key)), item


def _variable(model: Model, name: str, ends: Settings) -> Variable:
    if name not in model.book.inputs:
        raise FlowcostError("it is not a number that this flowsheet uses. Vary another input.")
    reading = model.book.inputs[name][1]
    parameter, unit = reading.parameter, reading.measure
    assert unit
    limits = parameter.limits_in(unit)
    least, most = evolve(limits, open_low=False, open_high=False).bounds(unit.scale)
    read = {end: _bound(setting, parameter, unit, model.basis) for end, setting in ends.items()}
    low, high = read["low"], read["high"]
    for bound in (low, high):
        if not least <= bound <= most:
            within = limits.describe(unit.text)
            raise FlowcostError(f"the bound {unit.show(bound)} is impossible: it must be {within}.")
        if parameter.integer and bound != int(bound):
            raise FlowcostError(f"it is a whole number, so {unit.show(bound)} cannot be a bound.")
    if low >= high:
        raise FlowcostError(
            f"its low bound, {unit.show(low)}, is not below its high bound, {unit.show(high)}. "
            "Swap them, or set the input and do not vary it."
        )
    shown = TypedUnit.of(ends["high"], unit, model.basis)
    if shown.offset and not parameter.read(f"0 {shown.text}", model.basis)[0]:
        shown = TypedUnit(unit.text, unit.scale)  # a difference, of which 10 degC is 10 K
    variable = Variable(name, shown, low, high, read.get("start", reading.value), parameter.integer)
    if "start" in read and not low <= variable.start <= high:
        raise FlowcostError(f"its start, {unit.show(variable.start)}, is outside its bounds.")
    if "start" not in read and reading.setting.is_probe:
        return evolve(variable, start=float(variable.number(np.array(0.5))))
    return variable


def _bound(setting: Setting, parameter: Parameter, unit: Measure, basis: str) -> float:
    """Return a bound as its input reads it. One that takes any unit has that of its own value."""
    if parameter.unit is None:
        return _number(setting, unit, basis)
    return _in_unit(setting, *parameter.read(setting.typed, setting.basis or basis), unit)


def _number(setting: Setting, unit: Measure, basis: str) -> float:
    return _in_unit(setting, *read_quantity(setting.typed, unit, setting.basis or basis), unit)


def _in_unit(setting: Setting, number: object, found: Measure, unit: Measure) -> float:
    if found.unit != unit.unit:
        raise FlowcostError(f"'{setting.typed}' is in other money. Give it in {unit.text}.")
    if not isinstance(number, float):
        raise FlowcostError("it takes one number, not an array.")
    return number


def _constraints(model: Model, problems: Problems, *tables: Settings) -> list[Constraint]:
    """Return the constraints of some tables. A later limit on a value replaces an earlier one."""
    found = {}
    for setting in filter(None, (table.get("subject_to") for table in tables)):
        for text in setting.typed if isinstance(setting.typed, list | tuple) else [setting.typed]:
            with problems.at(setting.origin, f"'{text}'"):
                constraint = _constraint(model, evolve(setting, typed=text))
                found[constraint.name, constraint.relation, constraint.other] = constraint
    return [*found.values()]


def _constraint(model: Model, setting: Setting) -> Constraint:
    parts = _RELATION.fullmatch(setting.typed) if isinstance(setting.typed, str) else None
    if parts is None:
        raise FlowcostError(
            "this is not a constraint. Write a name, one of <=, >= and =, and a limit or another "
            "name, like 'plant.net_power >= 550 MW'."
        )
    name, relation, limit = (part.strip() for part in parts.groups())
    relation, unit = _RELATIONS.get(relation, relation), model.info(name).measure
    text = f"{name} {relation} {limit}"
    if limit[:1].isalpha():
        factor, offset = conversion(model.info(limit).measure.unit, unit.unit)
        shown = TypedUnit(unit.text, unit.scale)
        return Constraint(text, name, relation, shown, offset, limit, factor)
    setting = evolve(setting, typed=limit)
    number = _number(setting, unit, model.basis)
    return Constraint(text, name, relation, TypedUnit.of(setting, unit, model.basis), number)
