"""Imports a bundled plugin only when one of its declarations is used.

Importing them all would be a good part of a short command's time. So plugins/declared.json lists
what each declares, and docs/generate.py writes it.
"""

import functools
import json
import threading
from importlib import resources
from importlib.metadata import EntryPoint
from typing import Any

from attrs import frozen

from flowcost.hooks.discovery import Found, find_plugin, installed
from flowcost.hooks.hookspecs import PROJECT
from flowcost.hooks.plugin import Plugin, declared_by
from flowcost.units.errors import FlowcostError

_OPTIONS = ("version", "api", "yields", "title")
_importing = threading.RLock()


@frozen
class Deferred:
    """A bundled plugin's declaration, by its place in the list."""

    entry: EntryPoint
    place: int

    def load(self) -> Any:
        """Import the plugin, and return the declaration."""
        return _imported(self.entry)[1][self.place]


def _describe(found: Found) -> dict[str, Any]:
    declared = (each for plugin in found.plugins for each in declared_by(plugin))
    options = {option: getattr(found.plugins[0], option) for option in _OPTIONS}
    return options | {"declares": [f"{space}: {name}" for space, name, _ in declared]}


def listing() -> dict[str, dict[str, Any]]:
    """Import every bundled plugin, and list those that have no hooks to be called."""
    entries = [entry for entry, package, _ in installed() if package == PROJECT]
    found = {entry.name: find_plugin(entry.load, entry.name) for entry in entries}
    return {n: _describe(f) for n, f in found.items() if not f.hooks and f.plugins[0].name == n}


@functools.cache
def _listed() -> dict[str, dict[str, Any]]:
    file = resources.files(f"{PROJECT}.plugins") / "declared.json"
    listed: dict[str, dict[str, Any]] = json.loads(file.read_bytes())
    return listed


@functools.cache
def _imported(entry: EntryPoint) -> tuple[object, list[Any]]:
    """Return a bundled plugin's key, and its declarations."""
    with _importing:
        found = find_plugin(entry.load, entry.name)
    if _describe(found) != _listed()[entry.name]:
        raise FlowcostError(
            f"the plugin '{entry.name}' does not declare what plugins/declared.json lists. "
            "In a clone, run docs/generate.py; otherwise install flowcost again."
        )
    return found.key, [item for plugin in found.plugins for _, _, item in declared_by(plugin)]


@functools.cache
def _stand_in(entry: EntryPoint) -> Found:
    listed = _listed()[entry.name]
    plugin = Plugin(entry.name, **{option: listed[option] for option in _OPTIONS})
    for place, text in enumerate(listed["declares"]):
        space, _, name = text.partition(": ")
        declared_by(plugin).append((space, name, Deferred(entry, place)))
    return Found(plugin, [plugin], None)


def find_installed(entry: EntryPoint, package: str) -> Found:
    """Return an installed plugin, or a stand-in for a bundled one."""
    is_listed = package == PROJECT and entry.name in _listed()
    return _stand_in(entry) if is_listed else find_plugin(entry.load, entry.name)


def as_installed(found: Found) -> Found:
    """Return the stand-in if this is a bundled plugin, so that it is registered only once."""
    for entry, package, _ in installed():
        is_namesake = package == PROJECT and entry.name == found.plugins[0].name
        if is_namesake and entry.name in _listed() and _imported(entry)[0] is found.key:
            return _stand_in(entry)
    return found
