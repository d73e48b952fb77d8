"""Writes a draft as the tables of one self-contained flowsheet file."""

import numbers
from typing import Any

from flowcost.flowsheet.draft import Draft, Setting
from flowcost.flowsheet.reader import FORMAT, SECTIONS
from flowcost.hooks.declarations import Group
from flowcost.hooks.registry import Registry
from flowcost.units.currencies import setting_in_basis
from flowcost.units.reading import split_quantity


def to_tables(draft: Draft, registry: Registry) -> dict[str, Any]:
    """Return a valid draft as plain data that reads back to the same flowsheet."""
    basis = draft.settings["money.basis"].typed
    # A plugin whose hooks act here must be at hand when the file is opened again.
    plugins = [*dict.fromkeys([*draft.plugins, *(p.name for p in registry.acting(draft.plugins))])]
    heading = {"title": draft.title, "description": draft.description, "plugins": plugins}
    tables: dict[str, Any] = {"format": FORMAT, **{k: item for k, item in heading.items() if item}}
    homes: dict[str, tuple[str, ...]] = {name: (name,) for name in ("money", "finance", "plant")}
    homes |= {method: ("accounting", method) for method in registry.names("accounting")}
    _table(tables, ("money",))
    for name, node in draft.nodes.items():
        homes[name] = (node.section or section_of(node.type, draft, registry), name)
        if homes[name][0] != "specifications":
            _table(tables, homes[name])["type"] = node.type

    def put(name: str, item: Any, *between: str) -> None:
        owner, *path = name.split(".")
        _table(tables, (*homes.get(owner, ("units", owner)), *between, *path[:-1]))[path[-1]] = item

    for name, link in draft.links.items():
        put(name, link.source, "inlets")
    for name, setting in draft.settings.items():
        if not name.startswith("reference."):
            put(name, setting_data(setting, basis))
    for study, entries in draft.studies.items():
        tables[study] = {key: _plain(s.typed, s.basis, basis) for key, s in entries.items()}
    if draft.reference:
        reference = draft.reference.copy()
        reference.reference = None
        for name, setting in draft.settings.items():
            if name.startswith("reference."):
                reference.settings[name.removeprefix("reference.")] = setting
        tables["reference"] = {
            "shares": [*draft.shares],
            "flowsheet": to_tables(reference, registry),
        }
    return tables


def section_of(type_name: str, draft: Draft, registry: Registry) -> str:
    """Return the table of a file, such as "units", under which a type belongs."""
    item = registry.find("type", type_name, [*draft.plugins]).item
    role = "unit" if isinstance(item, Group) else item.role
    return next(section for section, held in SECTIONS.items() if held == role)


def _table(tables: dict[str, Any], path: tuple[str, ...]) -> dict[str, Any]:
    for key in path:
        tables = tables.setdefault(key, {})
    return tables


def setting_data(setting: Setting, basis: str) -> Any:
    """Return a setting as a flowsheet file holds it, with its source if it has one."""
    typed, source = _plain(setting.typed, setting.basis, basis), setting.source
    if source is None:
        return typed
    if source.kind == "published":
        return {"value": typed, "source": str(source)}
    return {"value": typed, source.kind: source.note}


def _plain(typed: Any, own_basis: str | None, basis: str) -> Any:
    """Return a setting as TOML can hold it; `$` is spelt out if the basis has since changed."""
    if isinstance(typed, str):
        return typed if own_basis == basis else setting_in_basis(typed, own_basis)
    if isinstance(typed, dict):
        return {key: _plain(item, own_basis, basis) for key, item in typed.items()}
    if isinstance(typed, list | tuple):
        return [_plain(item, own_basis, basis) for item in typed]
    if isinstance(typed, bool):
        return typed
    if isinstance(typed, numbers.Integral):
        return int(typed)
    number, unit = split_quantity(typed)
    return f"{number!r} {unit}" if unit else number
