"""The forms of a box and of the whole plant, made from what the plugins declare."""

import contextlib
from typing import Any

from flowcost.flowsheet.components import Component
from flowcost.flowsheet.draft import Setting
from flowcost.flowsheet.money import FOLLOWERS, index_name
from flowcost.hooks.built_in import UNIT_KEYS
from flowcost.hooks.declarations import Group, Namespace
from flowcost.hooks.parameters import Parameter, with_unit
from flowcost.hooks.registry import Registration
from flowcost.reports.page.figures import Figures, rounded
from flowcost.reports.text.reference import facts_of, first_sentence, in_system
from flowcost.results.view import ResultView
from flowcost.ui.outline import Outline
from flowcost.ui.wording import titled
from flowcost.units.errors import FlowcostError
from flowcost.units.systems import UnitSystem

Data = dict[str, Any]
_CHOSEN_FROM: dict[str, Namespace] = {"cost_model": "cost model", "accounting": "accounting"}
_LABELS = {"label": "Label", "cost_model": "Cost model", "accounting": "Accounting method"}


def _text(typed: object) -> str:
    return str(typed).lower() if isinstance(typed, bool) else str(typed)


class Forms:
    """Forms in a system of units. With a result, each number also shows as it was read."""

    def __init__(self, outline: Outline, system: UnitSystem, result: ResultView | None) -> None:
        self._outline, self._system, self._registry = outline, system, outline.registry
        self._figures = None if result is None else Figures(result)

    def plant(self) -> list[Data]:
        """Return the sections of the form for the whole plant."""
        draft, components = self._outline.draft, self._outline.components
        headings = [
            {**self._field(key, Parameter("text")), "typed": getattr(draft, key)}
            for key in ("title", "description")
        ]
        product = self._fields(components["plant"])
        ports = (p for box in draft.nodes for p in self._outline.ports(box, "outlet"))
        product[0] |= {"label": "Product", "suggestions": [*ports], "range": product[0]["label"]}
        owners = {name.partition(".")[0] for name in self._outline.flat.settings}
        methods = [c for c in components.values() if c.declaration.role == "accounting"]
        return [
            _section("Money", self._money()),
            _section("Product and prices", product),
            _section("Finance", self._fields(components["finance"]), is_open=True),
            *(_section(f"Accounting: {c.name}", self._fields(c)) for c in methods if c.accepted()),
            _section("Title", headings),
            *self._strays([*owners - self._outline.flat.nodes.keys() - {"money", "reference"}]),
        ]

    def _money(self) -> list[Data]:
        indices = tuple(self._registry.names("index"))
        own = {
            "basis": Parameter("text", "Currency and year of all costs, like USD_2021"),
            "index": Parameter("choice", "Cost index", index_name(None), options=indices),
            **{
                key: Parameter("choice", f"Index for {word} prices", options=indices)
                for key, word in FOLLOWERS.items()
            },
        }
        given = (
            n.removeprefix("money.") for n in self._outline.draft.settings if n.startswith("money.")
        )
        own |= {key: Parameter("number", key) for key in given if key not in own}
        fields = [self._field(f"money.{key}", parameter) for key, parameter in own.items()]
        more = Parameter("text", "Add a rate or an index value")
        example = "Like EUR_2021_per_USD_2021 = 0.85, or cepci_2025 = 800"
        return [*fields, {**self._field("money.", more), "range": example}]

    def box(self, name: str) -> list[Data]:
        """Return the sections of a box's form: two for a unit, or one for each of a group's."""
        members, components = self._outline.members(name), self._outline.components
        label = self._field(f"{name}.label", UNIT_KEYS["label"])
        if members != [name]:
            sections = [_section("", [label], is_open=True)]
            for member in members:
                title = components[member].label if member in components else member
                fields = self._unit_fields(member)
                section = _section(
                    titled(title, self._registry) if title == member else title, fields
                )
                sections.append({**section, "member": member, "type": self._type(member)})
            return sections + self._strays(members)
        fields = self._unit_fields(name)
        own = components[name].declaration.parameters if name in components else {}
        is_own = [field["name"].partition(".")[2] in (*own, "label") for field in fields]
        inputs, cost = (
            [f for f, x in zip(fields, is_own, strict=True) if x == y] for y in (True, False)
        )
        sections = [_section("Inputs", inputs, is_open=True), _section("Cost", cost, is_open=True)]
        return [section for section in sections if section["fields"]] + self._strays(members)

    def _type(self, unit: str) -> str:
        return self._outline.flat.nodes[unit].type

    def about(self, name: str) -> Data:
        """Return a box's type, and what that is."""
        type_name, about = self._outline.draft.nodes[name].type, ""
        with contextlib.suppress(FlowcostError):
            item = self._registry.find("type", type_name, [*self._outline.draft.plugins]).item
            source = (
                "" if isinstance(item, Group) or not item.source else f" Source: {item.source}."
            )
            about = first_sentence(item.doc) + source
        return {"type": type_name, "about": about}

    def _unit_fields(self, unit: str) -> list[Data]:
        if component := self._outline.components.get(unit):
            return self._fields(component)
        # Its type or its cost model is not known, so only what may mend that is offered.
        return [self._field(f"{unit}.{key}", UNIT_KEYS[key]) for key in _CHOSEN_FROM]

    def _fields(self, component: Component) -> list[Data]:
        accepted = component.accepted()
        owners = [r for r in (component.type, component.cost_model, component.method) if r]
        keys = ["label", *component.declaration.parameters, "cost_model"]
        keys += [*(component.cost_model.item.parameters if component.cost_model else ())]
        fields = []
        for key in (
            key for key in dict.fromkeys([*keys, "accounting", *accepted]) if key in accepted
        ):
            owner = next((r for r in owners if key in r.item.parameters), None)
            fields.append(self._field(f"{component.name}.{key}", accepted[key], owner, component))
        return fields

    def _strays(self, owners: list[str]) -> list[Data]:
        """Return a section of the settings that are no input, so that they can be cleared."""
        components, fields = self._outline.components, []
        for name in self._outline.flat.settings:
            owner, key, *_ = *name.split("."), ""
            accepted = components[owner].accepted() if owner in components else _CHOSEN_FROM
            if owner in owners and key not in accepted:
                fields.append({**self._field(name, Parameter("text")), "label": name})
        return [_section("Other keys in the file", fields, is_open=True)] if fields else []

    def _settings(self, name: str) -> dict[str, Setting]:
        """Return an input's setting under the key "", or a table's by its entries."""
        if name in self._outline.draft.settings and name.endswith(".label"):  # a group's too
            return {"": self._outline.draft.settings[name]}
        settings = self._outline.flat.settings
        return {
            k[len(name) + 1 :]: s for k, s in settings.items() if f"{k}.".startswith(f"{name}.")
        }

    def _field(
        self,
        name: str,
        parameter: Parameter,
        owner: Registration | None = None,
        component: Component | None = None,
    ) -> Data:
        key, settings = name.rpartition(".")[2], self._settings(name)
        shown = in_system(key, parameter, self._system)
        facts = facts_of(key, shown, owner.item.source if owner else None)
        own = {k: s for k, s in settings.items() if s.origin.kind != "default"}
        default, source = facts.default, facts.source
        if parameter.kind == "table":
            default = _lines({k: with_unit(x, shown.unit) for k, x in shown.default.items()})
        if component:
            default, source = self._usual(component, key, settings, own) or (default, source)
        typed = _lines({k: s.typed for k, s in own.items()})
        cited = next((s.source for s in own.values() if s.source), None)
        options = self._options(key, parameter)
        return {
            "name": name,
            "label": _LABELS.get(key, facts.label) if component or key == "label" else facts.label,
            "kind": "choice" if options else parameter.kind,
            "options": options,
            "typed": typed,
            "unit": self._unit(own.get(""), shown) if parameter.is_numeric else "",
            "default": default,
            "range": "" if options else facts.ranges,
            "defaultSource": source,
            "source": str(cited or ""),
            "value": self._value(name),
        }

    def _usual(
        self, component: Component, key: str, settings: dict[str, Setting], own: dict[str, Setting]
    ) -> tuple[str, str] | None:
        """Return a default that a group or a type gives in place of the declared one."""
        given = {k: s for k, s in settings.items() if k not in own}
        if not settings and key in component.readings:
            given = {"": component.readings[key].setting}
        if given:
            first = next(iter(given.values()))
            text = _lines({k: s.typed for k, s in given.items()})
            return self._system.prose(text, key), str(first.source or first.origin)
        if key in (factors := component.estimator.item.factors):
            unit = component.accepted()[key].unit
            return _text(with_unit(factors[key], unit)), str(component.estimator.item.source or "")
        if key == "accounting" and component.method and not own:
            return component.method.name, ""
        return ("the type's own", "") if key == "cost_model" else None

    def _options(self, key: str, parameter: Parameter) -> list[str]:
        if parameter.kind == "text" and key in _CHOSEN_FROM:
            return self._registry.names(_CHOSEN_FROM[key])
        if parameter.kind == "fuel":
            return self._registry.names("fuel")
        return ["true", "false"] if parameter.kind == "flag" else [*parameter.options]

    def _unit(self, setting: Setting | None, shown: Parameter) -> str:
        """Return the unit of a bare number: the one that was last typed, or else the one shown."""
        if setting and isinstance(setting.typed, str):
            with contextlib.suppress(FlowcostError):
                shown.read(setting.typed, self._outline.basis)
                number, _, unit = setting.typed.partition(" ")
                if unit and number[-1].isdigit() and number[0] not in "$€£":
                    return unit
        return shown.unit or ""

    def _value(self, name: str) -> str:
        figures = self._figures
        if figures is None or name not in figures.result:
            return ""
        return f"{rounded(figures.number(name))} {figures.unit(name)}".strip()


def _lines(entries: dict[str, Any]) -> str:
    return "\n".join(f"{key} = " * bool(key) + _text(typed) for key, typed in entries.items())


def _section(title: str, fields: list[Data], is_open: bool = False) -> Data:
    return {"title": title, "fields": fields, "isOpen": is_open}
