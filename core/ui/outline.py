"""A flowsheet that need not be complete, as boxes with ports, and the streams between them."""

import contextlib
import functools

from flowcost.flowsheet.components import Component, ComponentReader
from flowcost.flowsheet.draft import Draft
from flowcost.flowsheet.editing import Connection, Piping
from flowcost.flowsheet.money import read_money
from flowcost.flowsheet.ports import Side, ports_of
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.declarations import Port
from flowcost.hooks.registry import Registry
from flowcost.ui.wording import titled
from flowcost.units.errors import FlowcostError


class Outline:
    """A box is a node as the flowsheet names it, so a group is one box."""

    def __init__(self, draft: Draft, registry: Registry) -> None:
        self.draft, self.registry = draft, registry
        self.piping = Piping(draft, registry)
        self.flat, self.paths = self.piping.expansion.draft, self.piping.expansion.paths
        self.spellings = self.piping.expansion.spellings
        self.basis = read_money(draft, registry, Problems()).basis

    @functools.cached_property
    def components(self) -> dict[str, Component]:
        """The units and all else that has inputs, with the groups opened."""
        reader = ComponentReader(self.flat, self.registry, self.basis, Problems())
        return {**reader.read(), "plant": reader.plant}

    @functools.cached_property
    def links(self) -> dict[tuple[str, str], Connection]:
        """The streams that are not inside a group, by the outlet and the inlet of their boxes."""
        written = self.piping.expansion.as_written
        return {
            (written("outlet", each.outlet), written("inlet", each.inlet)): each
            for each in self.piping.connections
            if each.origin.kind != "default"
        }

    def box_of(self, name: str) -> str:
        """Return the box that a unit, a port or an input belongs to."""
        owner = name.partition(".")[0]
        return self.paths.get(owner, owner).partition(".")[0]

    def members(self, box: str) -> list[str]:
        """Return the units of a group, or the box itself if it is none."""
        return [name for name in self.flat.nodes if self.box_of(name) == box]

    def label(self, box: str) -> str:
        """Return what the page calls a box."""
        setting = self.draft.settings.get(f"{box}.label")
        return str(setting.typed) if setting else titled(box, self.registry)

    def behind(self, side: Side, port: str) -> str:
        """Return the unit's port that a box's port stands for."""
        unit, _, name = port.rpartition(".")
        return self.piping.expansion.ports[side].get(port, f"{self.piping.member(unit)}.{name}")

    def ports(self, box: str, side: Side) -> dict[str, Port]:
        """Return a box's ports by full name, with any of a member that a stream is joined to."""
        own = {}
        with contextlib.suppress(FlowcostError):
            declared = ports_of(self.draft.nodes[box].type, side, self.draft, self.registry)
            own = {f"{box}.{name}": port for name, port in declared.items()}
        for end in (ends[side == "inlet"] for ends in self.links):
            if end not in own and end.startswith(f"{box}."):
                own[end] = self.piping.port(side, self.behind(side, end))
        return own
