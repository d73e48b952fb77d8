"""The JSON Schema of flowsheet files. generate.py writes it."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from flowcost.flowsheet.draft import RESERVED
from flowcost.flowsheet.money import INDEX_KEYS
from flowcost.flowsheet.reader import FORMAT
from flowcost.hooks.built_in import ADJUSTMENT_KEYS, FINANCE, PLANT, SPECIFICATION, UNIT_KEYS
from flowcost.hooks.declarations import Declaration, Group
from flowcost.hooks.parameters import Parameter
from flowcost.hooks.registry import Registration
from flowcost.reports.text.reference import facts_of, first_sentence
from flowcost.units.registry import CURRENCY

Schema = dict[str, Any]
ByKind = Mapping[str, list[Registration]]

SECTIONS = {
    "units": ("unit type", "group"),
    "adjustments": ("adjustment",),
    "analyses": ("analysis",),
}
NOTES = ("source", "assumed", "calibrated")
TEXT: Schema = {"type": "string"}
TEXTS: Schema = {"type": "array", "items": TEXT}
STARTS_WITH_NUMBER = r"^\s*[-+−]?\s*\$?\s*[.,]?[0-9]"
ONLY_A_NUMBER = r"^[-+−0-9.,eE\s]*$"
# The widest that an object may be and still stand on one line.
WIDTH = 200
NOTED = {"required": ["value"]}
EXPORT = {
    "description": "A stream of a simulator's export, whose state this feed takes",
    "type": "object",
    "propertyNames": {"enum": ["file", "stream", "components"]},
}


def ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def closed(properties: Mapping[str, Any], **more: Any) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False, **more}


def noted(value: Schema) -> Schema:
    """Return a value that may also say where it is from."""
    with_note = closed({"value": value, **dict.fromkeys(NOTES, TEXT)}, required=["value"])
    return {"anyOf": [value, {**with_note, "minProperties": 2, "maxProperties": 2}]}


def value_definitions() -> Schema:
    typed = {**TEXT, "pattern": STARTS_WITH_NUMBER}
    values = {
        "quantity": {**typed, "not": {"pattern": ONLY_A_NUMBER}},
        "fraction": {"anyOf": [typed, {"type": "number", "minimum": -1, "maximum": 1}]},
        "number": {"anyOf": [typed, {"type": "number"}]},
        "whole": {"anyOf": [typed, {"type": "integer"}]},
        "flag": {"type": "boolean"},
        "text": TEXT,
    }
    return {name: noted(value) for name, value in values.items()}


def setting(parameter: Parameter, by_kind: ByKind) -> Schema:
    if parameter.kind == "choice":
        numbers = [int(option) for option in parameter.options if option.isdigit()]
        return noted({"enum": [*parameter.options, *numbers]})
    if parameter.kind == "fuel":
        return noted({**TEXT, "examples": [each.name for each in by_kind["fuel"]]})
    if parameter.kind in ("flag", "text"):
        return ref(parameter.kind)
    if not parameter.unit:
        number = ref("whole" if parameter.integer else "number")
    else:
        number = ref("fraction" if parameter.unit.startswith("%") else "quantity")
    if parameter.may_name:
        return {"anyOf": [number, {**TEXT, "pattern": r"^\S+\.\S+$"}]}
    if parameter.kind == "number":
        return number
    entry = {"anyOf": [number, {"type": "object", "additionalProperties": number, "not": NOTED}]}
    return noted({"type": ["object", "array"], "additionalProperties": entry, "items": number})


def settings(parameters: Mapping[str, Parameter], by_kind: ByKind) -> Schema:
    def described(name: str, parameter: Parameter) -> Schema:
        facts = facts_of(name, parameter)
        about = "; ".join(filter(None, (facts.default, facts.ranges)))
        return {"description": f"{facts.label} [{about}]", **setting(parameter, by_kind)}

    return {name: described(name, parameter) for name, parameter in parameters.items()}


def inlets(ports: Mapping[str, str], required: list[str]) -> Schema:
    return closed({p: {**TEXT, "description": to} for p, to in ports.items()}, required=required)


def other_keys(declaration: Declaration) -> Schema:
    """Return when a unit's table may have keys that its type does not declare."""
    return {} if declaration.costed_by else {"required": ["cost_model"]}


def node(declaration: Declaration, by_kind: ByKind) -> Schema:
    """Return the table of a node whose type is known."""
    own = settings(declaration.parameters, by_kind)
    required = [name for name, parameter in declaration.parameters.items() if parameter.required]
    if not declaration.inlets and {"mass_flow", "temperature", "pressure"} <= own.keys():
        own = {"export": EXPORT, **own}
    known = [{"enum": ["type", "inlets", *own]}, ref(f"{declaration.role}_key")]
    if declaration.role != "unit":
        known[0]["enum"].remove("inlets")
        return {"properties": own, "required": required, "propertyNames": {"anyOf": known}}
    needed = [name for name, port in declaration.inlets.items() if not port.optional]
    kinds = {
        name: f"An outlet of {port.kind.__name__}" for name, port in declaration.inlets.items()
    }
    return {
        "properties": {"inlets": inlets(kinds, needed), **own},
        "required": required + ["inlets"] * bool(needed),
        # A cost model brings keys of its own.
        "anyOf": [{"propertyNames": {"anyOf": known}}, other_keys(declaration)],
    }


def group(declared: Group, by_kind: ByKind) -> Schema:
    types = {each.name: each.item for each in by_kind["unit type"]}
    members = {}
    for member, table in declared.units.items():
        declaration = types[table["type"].rpartition(":")[2]]
        own = declaration.parameters
        names = {"anyOf": [{"enum": ["inlets", *own]}, ref("unit_key")]}
        declared_type = {"properties": settings(own, by_kind), "propertyNames": names}
        costed = {} if "cost_model" in table else other_keys(declaration)
        members[member] = {"anyOf": [declared_type, {"required": ["type"]}, costed]}
    ports = inlets({port: f"Feeds {to}" for port, to in declared.inlets.items()}, [])
    ports["properties"] |= {
        member: {"type": "object"} for member in members if member not in declared.inlets
    }
    keys = {"type": TEXT, "prefix": TEXT, "label": TEXT, "inlets": ports, **members}
    return closed(keys, patternProperties={r"\.": {}})


def section(kinds: Iterable[str], shared: Mapping[str, Parameter], by_kind: ByKind) -> Schema:
    """Return a table of nodes. One with no type changes an inherited node, so it is unchecked."""
    types = [each for kind in kinds for each in by_kind[kind]]
    rules = [
        {
            "if": {"properties": {"type": {"const": each.name}}, "required": ["type"]},
            "then": {
                "description": first_sentence(each.item.doc),
                **(group if isinstance(each.item, Group) else node)(each.item, by_kind),
            },
        }
        for each in types
    ]
    keys = {"type": {**TEXT, "examples": [o.name for o in types]}, **settings(shared, by_kind)}
    return named({"type": "object", "properties": keys, "allOf": rules or [{}]})


def named(table: Schema) -> Schema:
    name = {"pattern": r"^[^0-9\s.-][^\s.]*$", "not": {"enum": [*RESERVED]}}
    return {"type": "object", "propertyNames": name, "additionalProperties": table}


def key_definitions(by_kind: ByKind) -> Schema:
    """Return the keys that every node of a role takes; a quoted key may hold a dotted path."""
    methods = by_kind["accounting method"]
    factors = sorted({key for each in methods for key in each.item.parameters})
    dotted = {"pattern": r"\."}
    return {
        "unit_key": {"anyOf": [{"enum": [*UNIT_KEYS, *factors]}, dotted]},
        "adjustment_key": {"anyOf": [{"enum": [*ADJUSTMENT_KEYS]}, dotted]},
        "analysis_key": dotted,
    }


def money() -> Schema:
    currency = CURRENCY.pattern
    keys = {
        "basis": noted({**TEXT, "pattern": f"^{currency}$", "examples": ["USD_2021"]}),
        **dict.fromkeys(INDEX_KEYS, ref("text")),
    }
    rates = {f"^{currency}_per_{currency}$": ref("number"), r"^.+_\d{4}$": ref("number")}
    return closed(keys, patternProperties=rates)


def studies() -> Schema:
    def by_name(name: str, value: Schema) -> Schema:
        """An unquoted dotted name makes nested tables."""
        nested = {
            "type": "object",
            "additionalProperties": ref(name),
            "not": {"required": ["value"]},
        }
        return {"anyOf": [*noted(value)["anyOf"], nested]}

    shapes = r"^\s*(fixed|accuracy|(uniform|triangular|normal|lognormal)\s*\(.+\).*)\s*$"
    ends = dict.fromkeys(("low", "high", "start"), ref("number"))
    pair = {"type": "array", "items": ref("number"), "minItems": 2, "maxItems": 2}
    nested = {"type": "object", "additionalProperties": ref("bounds")}
    span = {**TEXT, "pattern": r"\.\.|\sto\s"}
    return {
        "bounds": {"anyOf": [pair, span, closed(ends, required=["low", "high"]), nested]},
        "distribution": by_name("distribution", {"anyOf": [{**TEXT, "pattern": shapes}, span]}),
        "correlation": by_name("correlation", {"type": "number", "minimum": -1, "maximum": 1}),
    }


def bundled_names_only(by_kind: ByKind) -> Schema:
    """Return the rule that a name must be a bundled one, unless the file names another plugin."""
    plugins = sorted({each.provider.name for same in by_kind.values() for each in same})

    def one_of(*kinds: str) -> Schema:
        names = [each.name for kind in kinds for each in by_kind[kind]]
        return {"anyOf": [*[{"enum": names}] * bool(names), {"pattern": ":"}]}

    types = {
        name: {"additionalProperties": {"properties": {"type": one_of(*kinds)}}}
        for name, kinds in SECTIONS.items()
    }
    return {
        "if": {"properties": {"plugins": {"items": {"enum": plugins}}}},
        "then": {
            "properties": {**types, "accounting": {"propertyNames": one_of("accounting method")}}
        },
    }


def schema(by_kind: ByKind) -> Schema:
    shared = {"units": UNIT_KEYS, "adjustments": ADJUSTMENT_KEYS, "analyses": {}}
    flowsheet = {**TEXT, "examples": [each.name for each in by_kind["flowsheet"]]}
    methods = {
        each.name: closed(settings(each.item.parameters, by_kind))
        for each in by_kind["accounting method"]
    }
    keys = {
        "format": {"const": FORMAT},
        "title": TEXT,
        "description": TEXT,
        "plugins": {**TEXTS, "description": "Plugins that must be installed"},
        "extends": {**flowsheet, "description": "A bundled name, or a path from this file"},
        "remove": {**TEXTS, "description": "Inherited nodes, settings, inlets or tables to drop"},
        "unit_tables": {**TEXTS, "description": "CSV files or workbooks whose rows are units"},
        "money": money(),
        "finance": closed(settings(FINANCE.parameters, by_kind)),
        "plant": closed(settings(PLANT.parameters, by_kind)),
        "accounting": {"type": "object", "properties": methods},
        **{name: section(kinds, shared[name], by_kind) for name, kinds in SECTIONS.items()},
        "specifications": named(closed(settings(SPECIFICATION.parameters, by_kind))),
        "reference": closed({"flowsheet": {"anyOf": [flowsheet, {"$ref": "#"}]}, "shares": TEXTS}),
        "uncertainty": {"type": "object", "additionalProperties": ref("distribution")},
        "correlations": {"type": "object", "additionalProperties": ref("correlation")},
        "cases": {"type": "object", "additionalProperties": {"type": "object"}},
        "optimize": optimize(),
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "$comment": "Written by docs/generate.py from the plugins' declarations. Do not edit.",
        "title": "flowcost flowsheet",
        **closed(keys, required=["format"]),
        **bundled_names_only(by_kind),
        "definitions": value_definitions() | key_definitions(by_kind) | studies(),
    }


def optimize() -> Schema:
    count = {"type": "integer", "minimum": 0}
    keys = {
        **dict.fromkeys(("minimize", "maximize"), TEXT),
        "vary": {"type": "object", "additionalProperties": ref("bounds")},
        "subject_to": {"anyOf": [TEXT, TEXTS]},
        "starts": {**count, "minimum": 1},
        "seed": count,
    }
    return {**closed(keys), "not": {"required": ["minimize", "maximize"]}}


def written(item: Any, indent: str = "") -> str:
    """Return JSON with each small object on one line, so that changes are easy to review."""
    line = json.dumps(item, ensure_ascii=False)
    if len(line) <= WIDTH or not isinstance(item, dict | list):
        return line
    inner = f"{indent} "
    if isinstance(item, list):
        ends, parts = "[]", [written(part, inner) for part in item]
    else:
        ends, parts = "{}", [f"{json.dumps(k)}: {written(v, inner)}" for k, v in item.items()]
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{ends[1]}"


def schema_text(by_kind: ByKind) -> str:
    return written(schema(by_kind)) + "\n"
