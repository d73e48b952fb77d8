"""Changes a flowsheet's text as little as it can, so that it reads as a given draft."""

from collections.abc import Callable, Iterator
from typing import Any

from attrs import evolve

from flowcost.flowsheet import toml_lines
from flowcost.flowsheet.draft import Draft, Setting, flatten, full_name
from flowcost.flowsheet.reader import SECTIONS, STUDY_TABLES
from flowcost.flowsheet.writer import setting_data
from flowcost.trace.provenance import Origin
from flowcost.ui import statements
from flowcost.ui.folder import Read
from flowcost.ui.statements import Key
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import CURRENCY

# Whether an entry is a link, and its full name.
Name = tuple[bool, str]
_TOP = ("money", "finance", "plant")
_OWNERS = (*SECTIONS, "accounting")


def renamed(text: str, section: str, old: str, new: str) -> str:
    """Rename a node's own table and its keys in the studies' tables, where they stand."""
    text = statements.rename(text, (section, old), new)
    keys = {s.key for s in toml_lines.statements(text) if s.key[0] in STUDY_TABLES}
    for key in (own[: at + 1] for own in keys for at in range(1, len(own))):
        if key[-1].startswith(f"{old}."):
            text = statements.rename(text, key, new + key[-1].removeprefix(old))
    return text


def rewritten(
    text: str,
    wanted: Draft,
    read: Callable[[str], Read],
    methods: list[str],
    fresh: set[str],
    keeps_inherited: bool,
) -> str:
    """Return the text of a draft. `methods` are the accounting methods' names.

    What the text does not hold itself comes by `extends`, and is taken away by `remove`; with
    `keeps_inherited`, not if the text had overruled it. The nodes in `fresh` have a new type.
    """
    text = _with_nodes(text, wanted, read, fresh)
    basis = _basis(wanted)
    if basis and basis != _basis(read(text).draft):  # first, since it says what each $ means
        text = statements.put(text, ("money", "basis"), basis, 1)
    entries, now = _entries(wanted, basis), read(text)
    if stale := [name for name in _entries(now.draft, basis) if name not in entries]:
        text = _spread(text, now.tables, stale)
        keys = dict(_own_keys(read(text).tables))
        for key in (keys[name] for name in stale if name in keys):
            text = statements.delete(text, key)
        left = _entries(read(text).draft, basis)
        inherited = (name for name in stale if not (keeps_inherited and name in keys))
        text = statements.extend(text, "remove", [name[1] for name in inherited if name in left])
        now = read(text)
    present = _entries(now.draft, basis)
    changed = [name for name, entry in entries.items() if present.get(name) != entry]
    text = _spread(text, now.tables, changed)
    keys = dict(_own_keys(read(text).tables))
    for name in changed:
        home = _home(name[1], wanted, methods)
        text = statements.put(
            text, keys.get(name) or _new_key(home, *name), entries[name], len(home)
        )
    return _with_studies(text, now, wanted)


def _basis(draft: Draft) -> str:
    return str(draft.settings["money.basis"].typed) if "money.basis" in draft.settings else ""


def _with_nodes(text: str, wanted: Draft, read: Callable[[str], Read], fresh: set[str]) -> str:
    nodes = read(text).draft.nodes
    gone = [name for name in nodes if name not in wanted.nodes]
    for name in gone:
        text = statements.delete(text, (nodes[name].section or "units", name))
    text = statements.extend(text, "remove", [n for n in gone if n in read(text).draft.nodes])
    for name, node in wanted.nodes.items():
        if name in fresh or name not in nodes:
            text = statements.put(text, (node.section or "units", name, "type"), node.type, 2)
    return text


def _entries(draft: Draft, basis: str) -> dict[Name, Any]:
    """Return each link and each setting as a file holds it."""
    links = {(True, name): link.source for name, link in draft.links.items()}
    return links | {(False, name): _data(s, basis) for name, s in draft.settings.items()}


def _data(setting: Setting, basis: str) -> Any:
    if not CURRENCY.fullmatch(setting.basis or ""):  # its $ had no year to keep
        setting = evolve(setting, basis=basis)
    try:
        return setting_data(setting, basis)
    except FlowcostError:  # a value that is no input at all, such as a date
        return setting.typed


def _own_keys(tables: dict[str, Any]) -> Iterator[tuple[Name, Key]]:
    homes: list[tuple[Key, Any]] = [((name,), tables.get(name)) for name in _TOP]
    for section in (section for section in _OWNERS if isinstance(tables.get(section), dict)):
        homes += [((section, name), table) for name, table in tables[section].items()]
    for home, table in homes:
        for path, _, _ in flatten(table) if isinstance(table, dict) else ():
            yield full_name(home[-1], path), (*home, *path)


def _home(name: str, draft: Draft, methods: list[str]) -> Key:
    owner = name.partition(".")[0]
    if owner in draft.nodes:
        return draft.nodes[owner].section or "units", owner
    return (owner,) if owner in _TOP else ("accounting" if owner in methods else "units", owner)


def _new_key(home: Key, is_link: bool, name: str) -> Key:
    *path, last = name.split(".")[1:]
    return (*home, *path, *(["inlets"] * is_link), last)


def _spread(text: str, tables: dict[str, Any], names: list[Name]) -> str:
    """Write out by key each list, or table with one source, in which one of some entries stands."""
    owners = {name.rpartition(".")[0] for _, name in names}
    keys = {key[:-1] for (_, name), key in _own_keys(tables) if name.rpartition(".")[0] in owners}
    for key in keys:
        item: Any = tables
        for part in key:
            item = item.get(part) if isinstance(item, dict) else None
        if isinstance(item, list) or (
            isinstance(item, dict) and len(item) == 2 and "value" in item
        ):
            origin = Origin("file")
            entries = {p[-1]: _data(Setting(x, origin, s), "") for p, x, s in flatten({"": item})}
            text = statements.put(text, key, entries, len(key) - 1)
    return text


def _with_studies(text: str, now: Read, wanted: Draft) -> str:
    for study, entries in now.draft.studies.items():
        for name in entries.keys() - wanted.studies.get(study, {}).keys():
            text = statements.delete(text, (study, name))
    for study, entries in wanted.studies.items():
        for name, setting in entries.items():
            old = now.draft.studies.get(study, {}).get(name)
            entry = _data(setting, _basis(wanted))
            own = now.tables.get(study)
            if old and isinstance(own, dict) and name in own:
                text = _patched(text, (study, name), _data(old, _basis(wanted)), entry)
            elif old is None or _data(old, _basis(wanted)) != entry:
                text = statements.put(text, (study, name), entry, 1)
    return text


def _patched(text: str, key: Key, old: Any, new: Any) -> str:
    """Change only those entries of a table that differ."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return text if old == new else statements.put(text, key, new, 1)
    for name in old.keys() - new.keys():
        text = statements.delete(text, (*key, name))
    for name, entry in new.items():
        text = _patched(text, (*key, name), old.get(name), entry)
    return text
