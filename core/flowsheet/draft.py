"""A flowsheet as it was written: nodes, links and settings, none of them checked yet."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from attrs import define, evolve, field, frozen

from flowcost.hooks.declarations import Group
from flowcost.hooks.registry import Registry
from flowcost.limits import MAX_NESTING, MAX_NODES
from flowcost.trace.provenance import Origin, Source, assumed, calibrated
from flowcost.units.errors import FlowcostError, suggest

NAME = re.compile(r"[^\W\d][\w-]*")
RESERVED = ("plant", "money", "finance", "reference")
# The key under which a feed names a stream of a simulator's export, and what that sets.
EXPORT = "export"
EXPORTED = ("molar_flow", "mass_flow", "composition", "fuel", "temperature", "pressure")
Locate = Callable[[tuple[str, ...]], Origin]

_NOTES = {"source": Source, "assumed": assumed, "calibrated": calibrated}


@frozen
class Setting:
    """What was typed for one input, and where. `basis` is what `$` meant there."""

    typed: Any
    origin: Origin
    source: Source | None = None
    basis: str | None = None
    # One of an array of cases, standing in for them while tracing: its size is not judged.
    is_probe: bool = False
    # For a table in a study's table, such as [cases.Finland]: where each of its entries stands.
    inner: Mapping[tuple[str, ...], Origin] = field(factory=dict, eq=False)
    # For the path of an export: the folder that it starts from.
    folder: Path = Path()


Settings = Mapping[str, Setting]


@frozen
class Node:
    """A named unit, group, adjustment, analysis or specification. `section` is where it stood."""

    type: str
    origin: Origin
    section: str | None = None


@frozen
class Link:
    """Where an inlet's stream comes from: 'unit.port', or just 'unit'."""

    source: str
    origin: Origin


@define
class Draft:
    """Everything a flowsheet file holds. Links and settings are keyed by dotted name.

    `studies` holds the entries of the tables that only studies read, such as [uncertainty].
    """

    title: str = ""
    description: str = ""
    plugins: dict[str, Origin] = field(factory=dict)
    nodes: dict[str, Node] = field(factory=dict)
    links: dict[str, Link] = field(factory=dict)
    settings: dict[str, Setting] = field(factory=dict)
    reference: "Draft | None" = None
    shares: tuple[str, ...] = ("finance.*",)
    studies: dict[str, dict[str, Setting]] = field(factory=dict)

    def copy(self) -> "Draft":
        """Return a copy that can be changed on its own."""
        tables = {
            name: dict(getattr(self, name)) for name in ("plugins", "nodes", "links", "settings")
        }
        studies = {name: dict(entries) for name, entries in self.studies.items()}
        return evolve(self, studies=studies, **tables)  # type: ignore[arg-type]

    def add(self, name: str, node: Node) -> None:
        """Add a node under a new name."""
        if name in self.nodes:
            raise FlowcostError(
                f"the name '{name}' is used twice (also: {self.nodes[name].origin}). Rename one."
            )
        if name in RESERVED or not NAME.fullmatch(name):
            raise FlowcostError(
                f"'{name}' cannot be a name. Use letters, digits, _ and -, starting with a letter, "
                f"and none of {', '.join(RESERVED)}. Free text goes in its 'label'."
            )
        if len(self.nodes) >= MAX_NODES:
            raise FlowcostError(f"the flowsheet has over {MAX_NODES} nodes, the limit. Split it.")
        self.nodes[name] = node

    def remove(self, name: str, registry: Registry) -> None:
        """Remove a node with its settings, inlets and study entries; a group takes its members'."""
        if name not in self.nodes:
            raise FlowcostError(f"there is no '{name}' to remove. {suggest(name, self.nodes)}")
        gone = {name}
        removed = self.nodes.pop(name)
        for registration in registry.registrations("type"):
            if registration.name == removed.type.rpartition(":")[2] and isinstance(
                registration.item, Group
            ):
                gone |= {self.prefix(name) + m for m in registration.item.units} - set(self.nodes)
        self.forget(*gone)
        for key in [key for key in self.links if key.partition(".")[0] in gone]:
            del self.links[key]

    def forget(self, *owners: str) -> None:
        """Drop the settings and study entries of some nodes or members."""
        starts = tuple(f"{owner}." for owner in owners)
        for table in (self.settings, *self.studies.values()):
            for key in [key for key in table if f"{key}.".startswith(starts)]:
                del table[key]

    def prefix(self, group: str) -> str:
        """Return what goes before the names of a group's members."""
        setting = self.settings.get(f"{group}.prefix")
        return str(setting.typed) if setting else ""

    def take(self, name: str, table: Mapping[str, Any], locate: Locate, basis: str | None) -> None:
        """Take a node's links and settings from its table; `locate` places each key."""
        for path, typed, source in flatten(table):
            is_link, full = full_name(name, path)
            if is_link:
                self.links[full] = Link(str(typed), locate(path))
            elif path != ("type",):
                self.settings[full] = Setting(typed, locate(path), source, basis)


def full_name(node: str, path: tuple[str, ...]) -> tuple[bool, str]:
    """Say whether a key of a node's table is a link, and return its name in a draft."""
    if "inlets" in path[:-1] and not path[-1].isdigit():  # its own, or a member's
        at = path.index("inlets")
        return True, ".".join((node, *path[:at], *path[at + 1 :]))
    return False, ".".join((node, *path))


def flatten(
    table: Mapping[str, Any], path: tuple[str, ...] = ()
) -> list[tuple[tuple[str, ...], Any, Source | None]]:
    """Return (path, value, source) for each entry of nested tables; a list has keys 1, 2, ..."""
    if len(path) > MAX_NESTING:
        raise FlowcostError(f"tables are nested over {MAX_NESTING} deep, the limit. Flatten them.")
    entries = []
    for key, item in table.items():
        source = None
        if isinstance(item, Mapping) and len(item) == 2 and "value" in item:
            for note in _NOTES.keys() & item.keys():
                item, source = item["value"], _NOTES[note](str(item[note]))  # type: ignore[operator]
        if isinstance(item, list | tuple):
            item = {str(number): entry for number, entry in enumerate(item, start=1)}
        if isinstance(item, Mapping):
            inner = flatten(item, (*path, str(key)))
            entries += [(where, typed, own or source) for where, typed, own in inner]
        else:
            entries.append(((*path, str(key)), item, source))
    return entries
