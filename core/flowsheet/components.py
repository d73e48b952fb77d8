"""Matches a draft's nodes with their types, and reads each of their settings."""

import difflib
import itertools
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from attrs import define, evolve, field, frozen

from flowcost.flowsheet.draft import EXPORT, Draft, Node, Setting, flatten
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.reader import SECTIONS
from flowcost.hooks.built_in import (
    ADJUSTMENT_KEYS,
    BOUGHT_POWER,
    FINANCE,
    PLANT,
    SPECIFICATION,
    UNIT_KEYS,
)
from flowcost.hooks.declarations import Declaration, Namespace
from flowcost.hooks.parameters import Parameter, with_unit, words
from flowcost.hooks.registry import Registration, Registry
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError, suggest
from flowcost.units.reading import Measure

_NO_INPUT = (
    "the plant's values are results, not inputs, apart from product, electricity_price and "
    "steam_price. To fix one, add a table [specifications.NAME] with the keys vary (an input), "
    "until (this result) and equals."
)


@frozen
class Reading:
    """A setting that has been read: a number with its measure, or a word, a flag or a fuel."""

    parameter: Parameter
    setting: Setting
    value: Any
    measure: Measure | None = None


@define(eq=False)
class Component:
    """A node with its type and its settings. `readings` has only what the flowsheet sets."""

    name: str
    type: Registration
    origin: Origin
    readings: dict[str, Reading] = field(factory=dict)
    method: Registration | None = None
    cost_model: Registration | None = None
    group: str | None = None

    @property
    def declaration(self) -> Declaration:
        """What the component's type declares."""
        declaration: Declaration = self.type.item
        return declaration

    @property
    def estimator(self) -> Registration:
        """Whichever says how its capital is marked up: its cost model, or else its type."""
        return self.cost_model if self.cost_model and self.cost_model.item.accounting else self.type

    @property
    def label(self) -> str:
        """The name that reports show."""
        if self.declaration.role == "accounting":
            return f"Plant-wide ({self.name})"
        if self.declaration.role == "purchase":
            return words(self.declaration.name)
        return str(self.readings["label"].value) if "label" in self.readings else self.name

    def accepted(self) -> dict[str, Parameter]:
        """Return every key that can be set on it."""
        shared = {"unit": UNIT_KEYS, "adjustment": ADJUSTMENT_KEYS}.get(self.declaration.role, {})
        keys = dict(shared)
        for registration in (self.method, self.cost_model, self.type):
            keys |= registration.item.parameters if registration else {}
        return keys


def read_setting(parameter: Parameter, setting: Setting, basis: str) -> Reading:
    """Return a number's setting as a reading, if the number is possible."""
    number, unit = parameter.read(setting.typed, setting.basis or basis)
    if not isinstance(number, float):
        raise FlowcostError("one case takes one number. Use run_many for an array of cases.")
    if unit.unchecked and setting.origin.kind == "default":  # a plugin knows what it means
        unit = evolve(unit, unchecked=())
    limits = parameter.limits_in(unit)
    low, high = limits.bounds(unit.scale)
    if not setting.is_probe:
        if not low <= number <= high:
            raise FlowcostError(
                f"{unit.show(number)} is impossible: it must be {limits.describe(unit.text)}."
            )
        if parameter.integer and number != int(number):
            raise FlowcostError(f"{unit.show(number)} is impossible: it must be a whole number.")
    return Reading(parameter, setting, number, unit)


class ComponentReader:
    """Builds the components of a draft whose groups have been expanded."""

    def __init__(self, draft: Draft, registry: Registry, basis: str, problems: Problems) -> None:
        self._draft, self.registry, self._basis = draft, registry, basis
        self._problems = problems
        self._settings: dict[str, dict[str, Setting]] = defaultdict(dict)
        for name, setting in draft.settings.items():
            owner, _, key = name.partition(".")
            self._settings[owner][key] = setting
        self._finance = Component("finance", self._built_in(FINANCE), Origin("default", "flowcost"))
        self.plant = Component("plant", self._built_in(PLANT), self._finance.origin)
        self._read_settings(self._finance)
        self._read_settings(self.plant)
        if "product" in self.plant.readings:
            self.plant.origin = self.plant.readings["product"].setting.origin

    def read(self) -> dict[str, Component]:
        """Return finance, every node, and every accounting method that is used or set."""
        components = {"finance": self._finance}
        for name, node in self._draft.nodes.items():
            with self._problems.at(node.origin, name):
                components[name] = self._component(name, node)
        methods = {c.method.name: c.method for c in components.values() if c.method}
        for name in self.registry.names("accounting"):
            if name in self._settings and name not in methods and name not in self._draft.nodes:
                methods[name] = self._find("accounting", name)
        for name, registration in methods.items():
            if name in components:
                text = f"'{name}' is the name of an accounting method in use here. Rename it."
                self._problems.add(components[name].origin, text)
                continue
            components[name] = Component(
                name, registration, Origin("default", str(registration.provider))
            )
            self._read_settings(components[name])
        self._report_orphans(components)
        if "electricity_price" in self.plant.readings:
            name = next(
                n for i in itertools.count() if (n := "bought_power" + "_" * i) not in components
            )
            components[name] = Component(name, self._built_in(BOUGHT_POWER), self._finance.origin)
        return components

    def _built_in(self, declaration: Declaration) -> Registration:
        return Registration(declaration.name, declaration, self.registry.core)

    def _find(self, space: Namespace, name: str) -> Registration:
        return self.registry.find(space, name, [*self._draft.plugins])

    def _component(self, name: str, node: Node) -> Component:
        if node.section == "specifications":
            registration = self._built_in(SPECIFICATION)
        else:
            noun = f"{SECTIONS[node.section or 'units']} type"
            registration = self.registry.find("type", node.type, [*self._draft.plugins], noun)
        component = Component(name, registration, node.origin)
        role = component.declaration.role
        if node.section and SECTIONS[node.section] != role:
            home = next(section for section, held in SECTIONS.items() if held == role)
            raise FlowcostError(f"the type '{node.type}' belongs under [{home}.{name}]. Move it.")
        if role == "unit":
            defaults = _default_costing(registration, self._settings[name])
            own = defaults | self._settings[name]
            plant = self._settings["finance"].get("accounting")
            if "cost_model" in own:
                component.cost_model = self._find("cost model", str(own["cost_model"].typed))
            usual = component.estimator.item.accounting
            method = own["accounting"].typed if "accounting" in own else usual
            if method := method or (plant and plant.typed):
                component.method = self._find("accounting", str(method))
            accepted = component.accepted()  # another accounting method has other factors
            for key in (key for key in defaults if key.partition(".")[0] in accepted):
                self._settings[name].setdefault(key, defaults[key])
        self._read_settings(component)
        return component

    def _read_settings(self, component: Component) -> None:
        accepted, given = component.accepted(), self._settings.get(component.name, {})
        for key, setting in given.items():
            with self._problems.at(setting.origin, f"{component.name}.{key}".rstrip(".")):
                parameter = _parameter(key, accepted, component)
                component.readings[key] = self.reading(parameter, setting)
        for registration in filter(None, (component.type, component.cost_model)):
            for key, parameter in registration.item.parameters.items():
                if parameter.required and key not in given:
                    hint = ", ".join(parameter.options) or parameter.unit
                    text = f"it has no default. Set it{f' ({hint})' if hint else ''}."
                    self._problems.add(component.origin, f"{component.name}.{key}", text)

    def reading(self, parameter: Parameter, setting: Setting) -> Reading:
        """Return any setting as a reading."""
        if parameter.names_a_value(setting.typed):
            return Reading(parameter, setting, setting.typed, None)
        if parameter.is_numeric:
            return read_setting(parameter, setting, self._basis)
        word = parameter.read_plain(setting.typed, self.registry.names("fuel"))
        is_fuel = parameter.kind == "fuel"
        return Reading(parameter, setting, self._find("fuel", str(word)).item if is_fuel else word)

    def default(self, parameter: Parameter, typed: Any, registration: Registration) -> Reading:
        """Return a plugin's default as a reading."""
        origin = Origin("default", f"plugin {registration.provider}")
        source = parameter.source or registration.item.source
        return self.reading(parameter, Setting(with_unit(typed, parameter.unit), origin, source))

    def _report_orphans(self, components: Mapping[str, Component]) -> None:
        known = {*components, *self._draft.nodes, "money", "plant"}
        if self._draft.reference:
            known.add("reference")
        for owner in [owner for owner in self._settings if owner not in known]:
            for key, setting in list(self._settings[owner].items())[:1]:
                hint = suggest(owner, known) or "'flowcost show' lists a flowsheet's inputs."
                if setting.origin.kind == "file":
                    hint += " A new unit needs a 'type'."
                name = f"{owner}.{key}".rstrip(".")
                fault = f"nothing here is called '{owner}'. {hint}"
                self._problems.add(setting.origin, name, fault)


def _default_costing(registration: Registration, own: Mapping[str, Setting]) -> dict[str, Setting]:
    """Return a type's cost model and its settings, unless a unit's `own` name another model."""
    table, origin = (
        registration.item.costed_by,
        Origin("default", f"plugin {registration.provider}"),
    )
    if "cost_model" in own and own["cost_model"].typed != table.get("cost_model"):
        return {}
    return {
        ".".join(path): Setting(typed, origin, source) for path, typed, source in flatten(table)
    }


def _parameter(key: str, accepted: Mapping[str, Parameter], component: Component) -> Parameter:
    head, _, entry = key.partition(".")
    if head not in accepted:
        owner = component.declaration.name
        if component.declaration is PLANT:
            near = difflib.get_close_matches(head, accepted, n=1, cutoff=0.8)
            raise FlowcostError(
                f"it is not an input. Did you mean '{near[0]}'?" if near else _NO_INPUT
            )
        hint = suggest(head, accepted, listed=0) or f"'flowcost show {owner}' lists them."
        if not head:
            raise FlowcostError(f"name one of its inputs, as in '{component.name}.KEY'. {hint}")
        if head in component.declaration.inlets:
            hint = f"To connect that inlet, write 'inlets.{head}'."
        if component.method and component.estimator is component.cost_model:
            method, usual = component.method.name, component.declaration.accounting
            if usual and usual != method:
                hint += f" Its cost model brings the accounting method {method}, not {usual}."
        if head == EXPORT:
            hint = "An export is read as the flowsheet opens. Name it in the unit's own table."
        raise FlowcostError(f"'{head}' is not an input of {owner}. {hint}")
    if accepted[head].kind == "table" and not entry:
        raise FlowcostError(f"it is a table. Set its entries, as in '{head}.KEY'.")
    if accepted[head].kind != "table" and entry:
        raise FlowcostError(
            f"'{head}' takes one value. To say where that is from, write "
            '{ value = ..., source = "..." }, or assumed or calibrated in place of source.'
        )
    return accepted[head]
