"""Replaces each group in a draft by its members, which may be groups themselves."""

import contextlib
from collections.abc import Mapping
from typing import Any, get_args

from attrs import define, evolve, field

from flowcost.flowsheet.draft import Draft, Node
from flowcost.flowsheet.ports import Side, matched, ports_of
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.declarations import Group
from flowcost.hooks.registry import Registration, Registry
from flowcost.limits import MAX_NESTING
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError, suggest


@define
class Expansion:
    """A draft with no groups, and where its members and their ports came from.

    `paths` has 'capture.absorber' for the member 'absorber'. `ports` has the member's port behind
    each of a group's, both as 'name.port'.
    """

    draft: Draft
    paths: dict[str, str] = field(factory=dict)
    ports: dict[Side, dict[str, str]] = field(factory=lambda: {"inlet": {}, "outlet": {}})

    def spellings(self, name: str) -> list[str]:
        """Return the names that a file may give an input: by its group's path, and its own."""
        owner, _, key = name.partition(".")
        path = self.paths.get(owner, owner).split(".")
        inner = [".".join([*path[at:], key]) for at in range(len(path) - 1)]
        return [*inner, name]

    def as_written(self, side: Side, port: str) -> str:
        """Return what the flowsheet itself calls a unit's port, which may be a member's."""
        unit, _, name = port.partition(".")
        aliases = (alias for alias, target in self.ports[side].items() if target == port)
        return next(aliases, f"{self.paths.get(unit, unit)}.{name}")


def expand_groups(draft: Draft, registry: Registry, problems: Problems) -> Expansion:
    """Return the draft with no groups."""
    expansion = Expansion(draft.copy())
    for _ in range(MAX_NESTING):
        if not _Expander(expansion, registry, problems).expand():
            return expansion
    raise FlowcostError(f"groups are nested over {MAX_NESTING} deep. Check that none holds itself.")


def _with_prefix(entry: Any, prefix: str) -> Any:
    """Return a member's setting, in which "{prefix}" goes before another member's name."""
    return entry.replace("{prefix}", prefix) if isinstance(entry, str) else entry


class _Expander:
    """Opens the outermost groups."""

    def __init__(self, expansion: Expansion, registry: Registry, problems: Problems) -> None:
        self._expansion, self._flat = expansion, expansion.draft
        self._registry, self._problems = registry, problems
        # For each group: the outlet, of the group or as 'member.port', that each name means.
        self._outlets: dict[str, dict[str, str]] = {}
        self._members: dict[str, dict[str, str]] = {}

    def _group(self, type_name: str) -> Registration | None:
        with contextlib.suppress(FlowcostError):  # an unknown type is reported with the others
            found = self._registry.find("type", type_name, [*self._flat.plugins])
            return found if isinstance(found.item, Group) else None
        return None

    def expand(self) -> bool:
        """Open them, and say whether there were any."""
        flat, nodes = self._flat, self._flat.nodes
        groups = {name: group for name, node in nodes.items() if (group := self._group(node.type))}
        if not groups:
            return False
        flat.nodes = {}
        for name, node in nodes.items():
            with self._problems.at(node.origin, name):
                if name in groups:
                    self._open(name, node, groups[name])
                else:
                    flat.add(name, node)
        for target, link in flat.links.items():
            owner, _, port = link.source.partition(".")
            if owner in self._outlets and owner not in flat.nodes:
                outlets = self._outlets[owner]
                port = port or (
                    next(iter(outlets)) if len(outlets) == 1 else target.partition(".")[2]
                )
                if source := self._behind(owner, port, outlets):
                    flat.links[target] = evolve(link, source=source)
                else:
                    text = f"{owner} has no outlet '{port}'. {suggest(port, outlets)}"
                    self._problems.add(link.origin, target, text)
        return True

    def _behind(self, group: str, port: str, ports: Mapping[str, str]) -> str | None:
        """Return the member's port that a group's port, or 'member.port', means."""
        member, _, inner = port.partition(".")
        is_members = inner and member in self._members[group]
        return f"{self._members[group][member]}.{inner}" if is_members else ports.get(port)

    def _open(self, name: str, node: Node, registration: Registration) -> None:
        flat, group, prefix = self._flat, registration.item, self._flat.prefix(name)
        self._members[name] = {member: prefix + member for member in group.units}
        self._move_settings(name)
        origin = Origin("default", f"group {group.name} of plugin {registration.provider}")
        own = Draft()
        renamed: dict[tuple[Side, str], str] = {}
        for member, table in group.units.items():
            full = prefix + member
            if full in flat.nodes:
                raise FlowcostError(
                    f"its member '{full}' has a name that is taken. "
                    'Rename the other, or give this group a prefix, like prefix = "second_".'
                )
            swap = flat.settings.pop(f"{full}.type", None)
            flat.add(
                full,
                Node(str(swap.typed), swap.origin) if swap else Node(table["type"], node.origin),
            )
            if swap:
                renamed |= self._renamed(full, table["type"], str(swap.typed))
                table = {key: table[key] for key in ("label", "inlets") if key in table}
            table = self._costed_as_asked(full, table)
            table = {key: _with_prefix(entry, prefix) for key, entry in table.items()}
            if prefix and self._group(flat.nodes[full].type):
                table = {**table, "prefix": prefix + table.get("prefix", "")}
            if prefix and "label" in table:  # tells it from the same member of another group
                table = {**table, "label": f"{table['label']} ({name})"}
            own.take(full, table, lambda _: origin, None)
            self._expansion.paths[full] = f"{self._expansion.paths.get(name, name)}.{member}"
        flat.settings = own.settings | flat.settings
        inlets, self._outlets[name] = (
            self._ports(
                name, side, {port: prefix + target for port, target in ports.items()}, renamed
            )
            for side, ports in zip(get_args(Side), (group.inlets, group.outlets), strict=True)
        )
        self._move_links(name, inlets)
        links = {k: evolve(v, source=prefix + v.source) for k, v in own.links.items()} | flat.links
        flat.links = (
            {
                renamed.get(("inlet", target), target): evolve(
                    link, source=renamed.get(("outlet", link.source), link.source)
                )
                for target, link in links.items()
            }
            if renamed
            else links
        )

    def _costed_as_asked(self, member: str, table: Mapping[str, Any]) -> Mapping[str, Any]:
        """Return a member's table, without its cost model's keys if the flowsheet picks another."""
        asked = self._flat.settings.get(f"{member}.cost_model")
        if asked is None or table.get("cost_model", asked.typed) == asked.typed:
            return table
        model = self._registry.find("cost model", table["cost_model"], [*self._flat.plugins])
        return {key: entry for key, entry in table.items() if key not in model.item.parameters}

    def _renamed(self, member: str, old: str, new: str) -> dict[tuple[Side, str], str]:
        """Return the port of a member's new type for each of its old type's that it lacks."""
        renamed = {}
        with contextlib.suppress(FlowcostError):
            for side in get_args(Side):
                before, after = (ports_of(t, side, self._flat, self._registry) for t in (old, new))
                for port, other in matched(before, after).items():
                    if port not in after:
                        renamed[side, f"{member}.{port}"] = f"{member}.{other}"
        return renamed

    def _ports(
        self,
        name: str,
        side: Side,
        ports: Mapping[str, str],
        renamed: Mapping[tuple[Side, str], str],
    ) -> dict[str, str]:
        """Record and return the member's port behind each of a group's."""
        found = {port: renamed.get((side, target), target) for port, target in ports.items()}
        own, known = {f"{name}.{port}": t for port, t in found.items()}, self._expansion.ports
        known[side] = {alias: own.get(target, target) for alias, target in known[side].items()}
        if name not in self._expansion.paths:
            known[side] |= own
        return found

    def _move_settings(self, name: str) -> None:
        settings, members = self._flat.settings, self._members[name]
        for key in [key for key in settings if key.startswith(f"{name}.")]:
            setting, (member, _, rest) = settings.pop(key), key[len(name) + 1 :].partition(".")
            if member in members and rest:
                # The same input may also be set by the member's own name, which wins.
                settings.setdefault(f"{members[member]}.{rest}", setting)
            elif member not in ("prefix", "label") or rest:
                hint = suggest(member, members, listed=20)
                self._problems.add(setting.origin, key, f"a group's keys are MEMBER.INPUT. {hint}")

    def _move_links(self, name: str, inlets: Mapping[str, str]) -> None:
        links = self._flat.links
        for key in [key for key in links if key.startswith(f"{name}.")]:
            link, port = links.pop(key), key[len(name) + 1 :]
            if target := self._behind(name, port, inlets):
                links[target] = link
            else:
                self._problems.add(
                    link.origin, f"{name} has no inlet '{port}'. {suggest(port, inlets)}"
                )
