"""The edits that the page can ask for, each as a change to a draft."""

import contextlib
import itertools
import math
import re
from typing import Any

from attrs import evolve

from flowcost.flowsheet import editing
from flowcost.flowsheet.draft import RESERVED, Draft, Link, Node, Setting
from flowcost.flowsheet.ports import fits
from flowcost.flowsheet.writer import section_of
from flowcost.hooks.built_in import UNIT_KEYS
from flowcost.hooks.declarations import Group
from flowcost.hooks.parameters import Parameter
from flowcost.trace.provenance import Origin, Source, assumed, calibrated
from flowcost.ui.outline import Outline
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import CURRENCY

_PAGE = Origin("file", "the editor")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_CHOOSE_KEYS = ("cost_model", "accounting")


class Edits:
    """Changes a copy of an outline's draft. `fresh` has the nodes that get a new type."""

    def __init__(self, outline: Outline) -> None:
        self._outline, self._registry = outline, outline.registry
        self.draft, self.fresh = outline.draft.copy(), set[str]()
        # The box that the edit added, moved or renamed.
        self.subject = ""

    def _node(self, type_name: str) -> Node:
        return Node(type_name, _PAGE, section_of(type_name, self.draft, self._registry))

    def _box(self, name: str) -> Node:
        if name not in self.draft.nodes:
            raise FlowcostError(f"there is no '{name}' on the sheet. Reload the page.")
        return self.draft.nodes[name]

    def _taken(self) -> set[str]:
        methods = self._registry.names("accounting")
        return {*self.draft.nodes, *self._outline.flat.nodes, *RESERVED, *methods}

    def _new(self, type_name: str) -> tuple[str, Node, dict[str, Setting]]:
        """Return a free name for a type, its node, and the prefix that a group may need."""
        item = self._registry.find("type", type_name, [*self.draft.plugins]).item
        members = self._members(item) if isinstance(item, Group) else set()
        stem, taken = re.sub(r"[^\w-]", "_", item.name), self._taken()
        names = itertools.chain([stem], (f"{stem}_{number}" for number in itertools.count(2)))
        self.subject = name = next(name for name in names if name not in taken | members)
        prefix = {f"{name}.prefix": Setting(f"{name}_", _PAGE)} if members & taken else {}
        return name, self._node(type_name), prefix

    def _members(self, group: Group) -> set[str]:
        alone = Draft(plugins=self.draft.plugins, nodes={"_": Node(group.name, _PAGE)})
        return set(editing.Piping(alone, self._registry).expansion.paths)

    def add(self, type: str) -> None:
        """Add a unit, a group, an adjustment or an analysis."""
        name, node, settings = self._new(type)
        self.draft.add(name, node)
        self.draft.settings |= settings

    def insert(self, type: str, outlet: str) -> None:
        """Add a unit in the stream that leaves by an outlet."""
        name, node, settings = self._new(type)
        editing.insert(self.draft, self._registry, name, node, outlet)
        self.draft.settings |= settings

    def splice(self, name: str, outlet: str) -> None:
        """Put a unit that is on the sheet, and joined to nothing, in a stream."""
        node = self._box(name)
        if any(self._outline.box_of(end) == name for ends in self._outline.links for end in ends):
            raise FlowcostError(f"{name} is joined already. Delete its streams first.")
        del self.draft.nodes[name]
        self.subject = name
        editing.insert(self.draft, self._registry, name, node, outlet)

    def connect(self, outlet: str, inlet: str) -> None:
        """Join two ports, in place of any stream that either had."""
        outline, piping = self._outline, self._outline.piping
        given = piping.port("outlet", outline.behind("outlet", outlet))
        taken = piping.port("inlet", outline.behind("inlet", inlet))
        if not fits(given, taken):
            raise FlowcostError(
                f"{inlet} takes {taken.kind.__name__}, but {outlet} gives {given.kind.__name__}. "
                "Join ports of one kind."
            )
        for old in [inlet, *(end for start, end in outline.links if start == outlet)]:
            self.disconnect(old)
        self.draft.links[inlet] = Link(outlet, _PAGE)

    def disconnect(self, inlet: str) -> None:
        """Delete the stream into an inlet."""
        for name in (inlet, *self._outline.spellings(self._outline.behind("inlet", inlet))):
            self.draft.links.pop(name, None)

    def delete(self, name: str) -> None:
        """Delete a box with its streams, and what the studies say of it."""
        self._box(name)
        self.draft.remove(name, self._registry)
        self.draft.forget(*self._outline.members(name))
        starts = tuple(f"{each}." for each in (name, *self._outline.members(name)))

        def pruned(item: Any) -> Any:
            if isinstance(item, dict):
                return {k: pruned(x) for k, x in item.items() if not k.startswith(starts)}
            if isinstance(item, list):
                return [x for x in item if not (isinstance(x, str) and x.startswith(starts))]
            return item

        for entries in self.draft.studies.values():
            entries |= {key: evolve(s, typed=pruned(s.typed)) for key, s in entries.items()}
        for inlet, link in list(self.draft.links.items()):
            if name in map(self._outline.box_of, (inlet, link.source)):
                del self.draft.links[inlet]

    def swap(self, name: str, type: str) -> None:
        """Give a box, or a member of a group, another type. Its streams stay."""
        editing.replace(self.draft, self._registry, name, self._node(type), ())
        self.fresh |= {name} & self.draft.nodes.keys()

    def rename(self, name: str, to: str) -> None:
        """Rename a box, in every stream, input and study that names it."""
        draft, node = self.draft, self._box(name)
        if to in self._taken() - {*RESERVED}:
            raise FlowcostError(f"the name '{to}' is taken. Choose another.")
        if draft.reference and any(share.startswith(f"{name}.") for share in draft.shares):
            raise FlowcostError(
                f"the reference plant shares the inputs of '{name}' by that name. "
                "Change its label instead."
            )
        Draft().add(to, node)
        # A text that is just this word may then mean a library's row, such as a kind of equipment.
        is_row = any(name in each.item.read() for each in self._registry.registrations("library"))

        def renamed(item: Any, alone: bool = False) -> Any:
            if isinstance(item, dict):
                return {renamed(key, alone): renamed(entry) for key, entry in item.items()}
            if isinstance(item, list):
                return [renamed(entry) for entry in item]
            after = r"(?=\.\S|\s*(,|$))" if alone else r"(?=\.\S)"
            pattern = rf"(?<![\w.-]){re.escape(name)}{after}"
            return re.sub(pattern, to, item) if isinstance(item, str) else item

        def setting(key: str, old: Setting) -> Setting:
            if key.endswith((".label", ".file")):
                return old
            return evolve(old, typed=renamed(old.typed, not is_row and self._names_units(key)))

        draft.nodes = {renamed(key, True): each for key, each in draft.nodes.items()}
        draft.links = {
            renamed(key): evolve(link, source=renamed(link.source, True))
            for key, link in draft.links.items()
        }
        draft.settings = {renamed(key): setting(key, s) for key, s in draft.settings.items()}
        draft.studies = {
            study: {renamed(key, True): evolve(s, typed=renamed(s.typed)) for key, s in own.items()}
            for study, own in draft.studies.items()
        }
        self.subject = to

    def _parameter(self, name: str) -> Parameter | None:
        for owner, component in self._outline.components.items():
            for start in self._outline.spellings(f"{owner}."):
                if name.startswith(start) and name.count(".") - start.count(".") < 2:
                    key = name.removeprefix(start).partition(".")[0]
                    return component.accepted().get(key)
        return None

    def _names_units(self, name: str) -> bool:
        parameter = self._parameter(name)
        is_text = parameter is not None and parameter.kind == "text"
        return is_text and name.rpartition(".")[2] not in UNIT_KEYS

    def set(self, name: str, typed: str, unit: str = "", source: str = "") -> None:
        """Set an input or, with no text, leave it to its default. A bare number is in `unit`."""
        if not re.fullmatch(r"[^.]+(\.[^.]+)+", name):
            raise FlowcostError(f"'{name:.60}' names no input. Write it as UNIT.KEY.")
        owner, _, own_key = name.partition(".")
        if typed.strip() and owner not in self._taken():
            self._box(owner)
        parameter, spellings = self._parameter(name), self._outline.spellings(name)
        target = next((n for n in reversed(spellings) if n in self.draft.settings), spellings[0])
        for key in list(self.draft.settings):
            if any(f"{key}.".startswith(f"{spelling}.") for spelling in spellings):
                del self.draft.settings[key]
        typed, cited = typed.strip(), _source(source.strip())
        is_table = parameter and parameter.kind == "table" and name.count(".") == 1
        entries = _table(typed) if is_table else {"": typed} if typed else {}
        for key, text in entries.items():
            value = _value(text, unit, parameter, name.startswith("money."))
            self.draft.settings[f"{target}.{key}".rstrip(".")] = Setting(value, _PAGE, cited)
        if name == "money.basis" and typed and not CURRENCY.fullmatch(typed):
            raise FlowcostError(
                f"'{typed:.40}' is not a currency and year. Write it like USD_2021."
            )
        if own_key in _CHOOSE_KEYS and owner in self._outline.flat.nodes:
            self._drop_unused(owner)

    def _drop_unused(self, unit: str) -> None:
        """Drop the inputs of a cost model or an accounting method that a unit no longer has."""
        after = Outline(self.draft, self._registry).components
        with contextlib.suppress(KeyError):
            keys = self._outline.components[unit].accepted().keys() - after[unit].accepted().keys()
            self.draft.forget(
                *(n for key in keys for n in self._outline.spellings(f"{unit}.{key}"))
            )


def _source(text: str) -> Source | None:
    """Return a source from its text, in which 'assumed:' and 'calibrated:' keep their meaning."""
    word, _, note = text.partition(":")
    if make := {"assumed": assumed, "calibrated": calibrated}.get(word.lower()):
        return make(note.strip())
    return Source(text) if text else None


def _table(typed: str) -> dict[str, str]:
    entries = {}
    for line in filter(str.strip, re.split(r"[\n;]", typed)):
        if not (found := re.fullmatch(r"\s*([^\s=:.]+)\s*[=:\s]\s*(\S.*?)\s*", line)):
            raise FlowcostError(f"'{line:.60}' is no entry. Write each on a line, as NAME = VALUE.")
        entries[found[1]] = found[2]
    return entries


def _value(text: str, unit: str, parameter: Parameter | None, is_money: bool) -> Any:
    """Return a field's text as a file would hold it."""
    if parameter and parameter.kind == "flag" and text in ("true", "false"):
        return text == "true"
    is_numeric = parameter.is_numeric if parameter else is_money
    if not (is_numeric and _NUMBER.fullmatch(text) and math.isfinite(float(text))):
        return text
    if unit:
        return f"{text} {unit}"
    return int(text) if text.isdigit() and len(text) < 16 else float(text)
