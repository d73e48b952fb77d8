"""Writes a result as JSON that holds all that is needed to read it again, and to recompute it."""

import json
import math
from collections.abc import Iterator
from typing import Any

from flowcost.files import legible
from flowcost.flowsheet.draft import Setting
from flowcost.flowsheet.layout import Layout
from flowcost.flowsheet.writer import setting_data, to_tables
from flowcost.hooks.registry import Provider
from flowcost.reports import summary
from flowcost.reports.record import FORMAT, Record, content_hash
from flowcost.results.view import ResultView
from flowcost.units.systems import DECLARED

_ONE_LINE_EACH = ("values", "about")


def result_json(result: ResultView) -> str:
    """Return the result file. It holds no date and no path, so equal inputs give equal bytes."""
    entries = []
    for key, item in record_of(result).items():
        if key in _ONE_LINE_EACH:  # so that two files can be compared line by line
            rows = ",\n".join(f" {_json(name)}: {_json(entry)}" for name, entry in item.items())
            text = f"{{\n{rows}\n}}"
        else:
            text = _json(item, indent=1)
        entries.append(f' "{key}": ' + text.replace("\n", "\n "))
    return legible("{\n" + ",\n".join(entries) + "\n}\n")


def _json(item: object, indent: int | None = None) -> str:
    return json.dumps(item, indent=indent, ensure_ascii=False, allow_nan=False)


def record_of(result: ResultView) -> Record:
    """Return the content of a result's file. Warnings, which `check` compares, keep their units."""
    rows = [result.row(name) for name in result]
    system = {"units": result.system.name} if result.system.name else {}
    about = ("label", "formula", "source", "plugin")
    record = {
        "format": FORMAT,
        "title": result.title,
        "basis": result.basis,
        **system,
        "values": {r["name"]: {"value": _number(r["value"]), "unit": r["unit"]} for r in rows},
        "warnings": [str(warning) for warning in result.in_system(DECLARED).warnings],
        "choices": choices_made(result),
        "flowsheet": _flowsheet(result),
        "overrides": {n: setting_data(s, result.basis) for n, s in _overrides(result).items()},
        "plugins": plugins_used(result),
        "index": _index(result),
        "money_notes": result.money_notes(),
        "summary": _summary(result),
        "costs": _costs(result),
        "about": {row["name"]: {key: row[key] for key in about} for row in rows},
    }
    return {**record, "hash": content_hash(record)}


def _number(number: float | None) -> float | None:
    return number + 0.0 if number is not None and math.isfinite(number) else None


def _overrides(result: ResultView) -> dict[str, Setting]:
    return dict(sorted(result.overrides.items()))


def _flowsheet(result: ResultView) -> dict[str, Any]:
    """Return the flowsheet with nothing left to another file, and without its studies."""
    draft = result.draft
    for name in _overrides(result):  # those that needed a new trace, in whatever order they came
        if name in draft.settings and draft.settings[name] == result.overrides[name]:
            draft.settings[name] = draft.settings.pop(name)
    draft.studies = {}
    if draft.reference:
        draft.reference = draft.reference.copy()
        draft.reference.studies = {}
    return to_tables(draft, result.registry)


def choices_made(result: ResultView) -> dict[str, str | bool]:
    """Return the word or switch of every choice; a fuel goes by its name."""
    chosen = {name: reading.value for name, reading in result.choices.items()}
    return {name: getattr(word, "name", word) for name, word in chosen.items() if word != ""}


def plugins_used(result: ResultView) -> dict[str, str]:
    """Return the version of flowcost, and of each plugin that the result rests on."""
    registry, flowsheet = result.registry, result.draft
    layouts = filter(None, (result.layout, result.layout.reference))
    providers = {provider for layout in layouts for provider in _providers(layout)}
    money = result.layout.money
    items = [reading.value for reading in result.choices.values()]
    items += [i for i in (money.index, *money.followed.values()) if i.name not in money.yielding]
    for registration in (*registry.registrations("fuel"), *registry.registrations("index")):
        if any(registration.item is item for item in items):
            providers.add(registration.provider)
    for draft in filter(None, (flowsheet, flowsheet.reference)):
        # A group's members may all come from other plugins than its own.
        types = {node.type for node in draft.nodes.values() if node.section != "specifications"}
        providers |= {registry.find("type", name, [*draft.plugins]).provider for name in types}
    others = sorted(providers - {registry.core}, key=lambda provider: provider.name)
    return {provider.name: provider.version for provider in (registry.core, *others)}


def _providers(layout: Layout) -> Iterator[Provider]:
    yield from layout.acting
    for component in layout.components.values():
        for registration in filter(None, (component.type, component.cost_model, component.method)):
            yield registration.provider


def _index(result: ResultView) -> Record:
    index = result.layout.money.index
    values = {str(year): float(number) for year, number in sorted(index.values.items())}
    return {
        "name": index.name,
        "version": content_hash(values).partition(":")[2][:12],
        "currency": index.currency,
        "citation": index.citation,
        "values": values,
    }


def _summary(result: ResultView) -> dict[str, list[str]]:
    is_costed = summary.costed_units(result)
    tables = {
        "results": summary.headlines(result),
        "electricity": [],
        **summary.unit_costs(result),
        "capital": summary.capital_ladder(result) if is_costed else [],
        "annual": summary.annual_costs(result) if is_costed else [],
    }
    return {key: [entry.name for entry in entries] for key, entries in tables.items()}


def _costs(result: ResultView) -> Record:
    lines = result.lines
    return {
        unit: {"label": label, "lines": {f"{unit}.{line.name}": line.rung for line in lines[unit]}}
        for unit, label in summary.costed_units(result).items()
    }
