"""What a result's diagram shows: a box for each unit, and a caption for each stream."""

import math

from attrs import frozen

from flowcost.flowsheet.streams import Power, SolidFuel, Steam
from flowcost.flowsheet.wiring import tracing_order
from flowcost.hooks.streams import Stream
from flowcost.reports.page.diagram import lettering
from flowcost.reports.page.diagram.routing import PITCH, Label
from flowcost.reports.page.figures import Figures, rounded
from flowcost.reports.page.streams import Reading, readings, stream_name, stream_targets
from flowcost.reports.scales import scale_for

# In pixels.
TITLE_SIZE, TITLE_LEADING = 12.5, 15
SMALL_SIZE, SMALL_LEADING = 11, 13
BOX_WIDTH = 120
_BOX_PADDING, _NAME_ROOM = 5, 84
SEPARATOR = ", "
_KINDS = {SolidFuel: "solid fuel", Steam: "steam or water", Power: "power"}


@frozen
class Box:
    """A unit: its label in lines, and its capital if it has any."""

    name: str
    label: str
    lines: list[str]
    cost: Reading | None
    group: str | None

    @property
    def text_height(self) -> float:
        """The height of its text, in pixels."""
        return len(self.lines) * TITLE_LEADING + bool(self.cost) * SMALL_LEADING


@frozen
class Flow:
    """A stream from a unit to another, or out of the plant if it has no target."""

    source: str
    target: str | None
    name: list[str]
    readings: list[list[Reading]]
    kind: str
    is_recycle: bool

    @property
    def label(self) -> Label:
        """The room that its caption takes."""
        texts = [*self.name, *(SEPARATOR.join(r.text for r in line) for line in self.readings)]
        width = max((lettering.width(text, SMALL_SIZE) for text in texts), default=0)
        height, above = len(texts) * SMALL_LEADING + 4, len(self.name) * SMALL_LEADING + 2
        return Label(width / PITCH, height / PITCH, above / PITCH)


def even_steps(pixels: float) -> int:
    """Return the even number of lattice steps that holds a length, so that a box has a middle."""
    return 2 * math.ceil(pixels / PITCH / 2)


def boxes(figures: Figures) -> list[Box]:
    """Return the units from upstream to downstream."""
    layout, room = figures.result.layout, BOX_WIDTH - 2 * _BOX_PADDING
    found = []
    for unit in map(layout.components.__getitem__, tracing_order(layout.graph, layout.components)):
        lines = lettering.wrap(unit.label, room, TITLE_SIZE, 3, bold=True)
        cost = _cost(figures, f"{unit.name}.tpc")
        found.append(Box(unit.name, unit.label, lines, cost, unit.group))
    return found


def _cost(figures: Figures, name: str) -> Reading | None:
    if name not in figures.result or not (number := figures.number(name)):
        return None
    divisor, _ = scale_for(number, thousands=1e3, millions=1e6)
    prefix = {1e3: " k", 1e6: " M"}.get(divisor, "")
    return Reading(name, f"TPC {rounded(number / divisor, 3)}{prefix}")


def flows(figures: Figures, order: dict[str, int]) -> list[Flow]:
    """Return the streams. One that runs against the `order` of the units closes a recycle."""
    targets = stream_targets(figures.result)
    found = []
    for port, stream in figures.result.streams.items():
        source, target = port.partition(".")[0], targets.get(port)
        name = lettering.wrap(stream_name(port, stream), _NAME_ROOM, SMALL_SIZE, 2)
        is_recycle = target is not None and order[target] <= order[source]
        shown = readings(figures, port, stream)
        found.append(Flow(source, target, name, shown, kind_word(type(stream)), is_recycle))
    return found


def kind_word(kind: type[Stream]) -> str:
    """Return the word for a kind of stream, by which its line is coloured."""
    return next((word for base, word in _KINDS.items() if issubclass(kind, base)), "process")
