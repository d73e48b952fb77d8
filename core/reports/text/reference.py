"""Describes what plugins declare, for `flowcost show` and the catalogue of units."""

from collections.abc import Mapping

from attrs import evolve, frozen

from flowcost.flowsheet.draft import flatten
from flowcost.hooks.declarations import Declaration, Group, Namespace, Port
from flowcost.hooks.parameters import Parameter, words
from flowcost.results.view import range_in
from flowcost.trace.provenance import NON_NEGATIVE, Source
from flowcost.units.numbers import format_number
from flowcost.units.systems import DECLARED, UnitSystem

_KINDS = {
    "unit": "unit type",
    "accounting": "accounting method",
    "index": "cost index",
    "format": "report format",
    "symbols": "symbol table",
    "headers": "header list",
}
_PLURALS = {"analysis": "analyses", "cost index": "cost indices", "library": "libraries"}


def kind_of(space: Namespace, declared: object) -> str:
    """Return what users call a declaration, such as 'unit type'."""
    kind = "group" if isinstance(declared, Group) else getattr(declared, "role", space)
    return _KINDS.get(kind, kind)


def plural(kind: str) -> str:
    """Return the plural of a kind of declaration."""
    return _PLURALS.get(kind, f"{kind}s")


@frozen
class ParameterFacts:
    """One parameter in words."""

    name: str
    label: str
    default: str
    ranges: str
    source: str


def parameter_facts(
    declaration: Declaration, system: UnitSystem = DECLARED
) -> list[ParameterFacts]:
    """Return the parameters that a class declares."""
    return [
        facts_of(name, in_system(name, parameter, system), declaration.source)
        for name, parameter in declaration.parameters.items()
    ]


def in_system(name: str, parameter: Parameter, system: UnitSystem) -> Parameter:
    """Return a parameter with its unit, its default and its ranges in a system's units."""
    if not (parameter.unit and system.name):
        return parameter
    unit = system.unit(parameter.unit, name)

    def shown(default: object) -> object:
        if isinstance(default, Mapping):
            return {key: shown(entry) for key, entry in default.items()}
        if isinstance(default, str):
            return system.prose(default, name)
        return unit.shown(default) if isinstance(default, int | float) else default

    valid, limits = (each and range_in(each, unit) for each in (parameter.valid, parameter.limits))
    default = shown(parameter.default)
    return evolve(parameter, unit=unit.text, default=default, valid=valid, limits=limits)


def facts_of(name: str, parameter: Parameter, source: Source | None = None) -> ParameterFacts:
    """Return one parameter in words; `source` stands in if its default names none."""
    label = (parameter.label or words(name)) + f" ({parameter.symbol})" * bool(parameter.symbol)
    is_cited = parameter.kind != "text" and parameter.default not in (None, {})
    cited = str(parameter.source or source or "") if is_cited else ""
    return ParameterFacts(name, label, _default(parameter), _ranges(parameter), cited)


def _typed(value: object, unit: str | None) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return (
        f"{format_number(value)} {unit or ''}".strip()
        if isinstance(value, int | float)
        else str(value)
    )


def _default(parameter: Parameter) -> str:
    unit = f", in {parameter.unit}" if parameter.unit else ""
    if parameter.kind == "table":
        entries = ", ".join(
            f"{key} {_typed(value, '')}" for key, value in parameter.default.items()
        )
        return f"table{unit}{entries and ': '}{entries}"
    if parameter.default in (None, ""):
        return ("required" if parameter.required else "optional") + unit
    return _typed(parameter.default, parameter.unit)


def _ranges(parameter: Parameter) -> str:
    if parameter.kind == "fuel":
        return "a fuel from 'flowcost list'"
    unit, facts = parameter.unit or "", []
    if parameter.qualified:
        facts.append(f"as {parameter.qualified}")
    if parameter.options:
        facts.append(f"one of {', '.join(parameter.options)}")
    if parameter.valid:
        facts.append(f"valid: {parameter.valid.describe(unit)}")
    if parameter.limits and parameter.limits != NON_NEGATIVE:
        facts.append(f"limits: {parameter.limits.describe(unit)}")
    if parameter.integer:
        facts.append("a whole number")
    return "; ".join(facts)


def ports_text(ports: Mapping[str, Port]) -> str:
    """Return ports with their kinds of stream."""
    described = (
        f"{name} ({port.kind.__name__}{', optional' * port.optional})"
        for name, port in ports.items()
    )
    return ", ".join(described) or "none"


def declaration_facts(declaration: Declaration) -> dict[str, str]:
    """Return a class's ports, accounting, accuracy and source, by heading."""
    facts = {}
    if declaration.role == "unit":
        facts = {
            "Inlets": ports_text(declaration.inlets),
            "Outlets": ports_text(declaration.outlets),
        }
    if declaration.costed_by:
        settings = flatten(declaration.costed_by)
        facts["Costed by"] = ", ".join(f'{".".join(key)} = "{typed}"' for key, typed, _ in settings)
    elif declaration.accounting:
        own = "".join(
            f", {key} = {_typed(value, '%')}" for key, value in declaration.factors.items()
        )
        facts["Accounting"] = declaration.accounting + own
    if declaration.accuracy:
        facts["Capital accuracy"] = "{:+g} to {:+g} %".format(*declaration.accuracy)
    if why := getattr(declaration.cls, "no_mass_balance", ""):
        kept = ", ".join(getattr(declaration.cls, "conserves", ()))
        facts["Mass balance"] = f"{f'only of {kept}' if kept else 'none'}: {why}"
    if why := getattr(declaration.cls, "no_valid_range", ""):
        facts["Valid range"] = f"none: {why}"
    if declaration.source:
        facts["Source"] = declaration.source.citation or str(declaration.source)
    return facts


def first_sentence(doc: str) -> str:
    """Return a docstring's first paragraph on one line."""
    return " ".join(doc.partition("\n\n")[0].split())


def group_facts(group: Group) -> dict[str, str]:
    """Return a group's ports and members, by heading."""
    members = (f"{name} ({table['type']})" for name, table in group.units.items())
    return {
        "Inlets": ", ".join(group.inlets) or "none",
        "Outlets": ", ".join(group.outlets) or "none",
        "Members": ", ".join(members),
    }
