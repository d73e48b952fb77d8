"""Where each box stands and each stream runs, by the report's own placing and routing.

Places that the user has chosen are kept in a comment at the end of the file.
"""

import functools
import itertools
import math
import re
from typing import Any

import networkx as nx

from flowcost.flowsheet.ports import Side, fits
from flowcost.hooks.declarations import Port
from flowcost.reports.page.diagram import lettering
from flowcost.reports.page.diagram.drawing import STROKES
from flowcost.reports.page.diagram.parts import kind_word
from flowcost.reports.page.diagram.placing import Cell, place
from flowcost.reports.page.diagram.routing import PITCH, Board, Point, Rectangle
from flowcost.reports.page.diagram.section import MOST_UNITS
from flowcost.ui.outline import Outline
from flowcost.ui.wording import spelt

Places = dict[str, Point]
# In steps of the lattice. Each port takes a row of 2, under the heading.
_WIDTH, _HEADING, _ACROSS, _DOWN, _MARGIN = 16, 4, 7, 5, 6
_FURTHEST, _MOST_POINTS = 5000, 60_000
_COLUMN, _LEAST_COLUMNS = _WIDTH + _ACROSS, 3
_TITLE_SIZE, _PORT_SIZE = 14, 12
_MARK = "# Places in flowcost ui:"
_LINE = re.compile(rf"\n?^{_MARK}(.*)\n?", re.MULTILINE)
_SIDES: tuple[Side, Side] = ("inlet", "outlet")


def split_places(text: str) -> tuple[str, Places]:
    """Return a text without its line of places, and those places."""
    line = next(iter(_LINE.findall(text)), "")
    found = re.findall(r"([\w-]+) (-?\d{1,4}) (-?\d{1,4})", line)
    return _LINE.sub("", text), {name: (int(x), int(y)) for name, x, y in found}


def with_places(text: str, places: Places) -> str:
    """Return a text with a line of places at its end, if there are any."""
    listed = ", ".join(f"{name} {x} {y}" for name, (x, y) in places.items())
    return text + "\n" * (not text.endswith("\n")) + f"\n{_MARK} {listed}\n" if places else text


def on_lattice(x: float, y: float) -> Point:
    """Return the lattice point nearest to a point in pixels."""
    across, down = (max(-_FURTHEST, min(_FURTHEST, round(n / PITCH))) for n in (x, y))
    return across, down


class Drawing:
    """An outline with a place for every box."""

    def __init__(self, outline: Outline, chosen: Places) -> None:
        self._outline = outline
        boxes = outline.draft.nodes
        self._ports = {box: [outline.ports(box, side) for side in _SIDES] for box in boxes}
        self.places = {box: at for box, at in chosen.items() if box in boxes} or self._arranged()
        for box in (box for box in boxes if box not in self.places):
            self.put(box, self._beside_its_feed(box))

    def _height(self, box: str) -> int:
        rows = max(map(len, self._ports[box]))
        return _HEADING + 2 * rows + 1

    def _rectangle(self, box: str, at: Point) -> Rectangle:
        return Rectangle(*at, at[0] + _WIDTH, at[1] + self._height(box))

    def _arranged(self) -> Places:
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self._ports)
        box_of = self._outline.box_of
        graph.add_edges_from((box_of(a), box_of(b)) for a, b in self._outline.links)
        joined = {box: index for index, box in enumerate(b for b in graph if graph.degree[b])}
        cells: dict[str, Cell] = {}
        if 0 < len(joined) <= MOST_UNITS:
            edges = tuple((joined[a], joined[b]) for a, b in graph.edges)
            cells = dict(zip(joined, place(len(joined), edges)[0], strict=True))
        # The others go in rows below.
        columns = max([_LEAST_COLUMNS, math.isqrt(len(graph)), *(c + 1 for c, _ in cells.values())])
        below = max((row + 1 for _, row in cells.values()), default=0)
        for index, box in enumerate([box for box in graph if box not in cells]):
            cells[box] = index % columns, below + index // columns
        tallest: dict[int, int] = {}
        for box, (_, row) in cells.items():
            tallest[row] = max(tallest.get(row, 0), self._height(box) + _DOWN)
        tops = {row: sum(size for r, size in tallest.items() if r < row) for row in tallest}
        return {box: (column * _COLUMN, tops[row]) for box, (column, row) in cells.items()}

    def make_room(self, box: str, feed: str) -> None:
        """Place a box after the one that feeds it, and move on those that were there."""
        x, y = self.places[feed]
        self.places.pop(box, None)
        slot = self._rectangle(box, (x + _COLUMN, y))
        if any(slot.touches(self._rectangle(*each), 3) for each in self.places.items()):
            joined = {self._outline.box_of(end) for ends in self._outline.links for end in ends}
            self.places = {
                name: (u + _COLUMN * (u > x + _WIDTH and name in joined), v)
                for name, (u, v) in self.places.items()
            }
        self.put(box, (x + _COLUMN, y))

    def _beside_its_feed(self, box: str) -> Point:
        box_of = self._outline.box_of
        feeds = [box_of(a) for a, b in self._outline.links if box_of(b) == box]
        x, y = next((self.places[f] for f in feeds if f in self.places), max(self.places.values()))
        return x + _COLUMN, y

    def put(self, box: str, at: Point) -> None:
        """Place a box at the nearest point where it leaves room for the others' streams."""
        others = [self._rectangle(b, p) for b, p in self.places.items() if b != box]
        for reach in itertools.count():
            ring = itertools.product(range(-reach, reach + 1), repeat=2)
            steps = sorted(
                (s for s in ring if reach in map(abs, s)),
                key=lambda s: s[0] ** 2 + (s[1] - 0.1) ** 2,
            )
            for across, down in steps:
                own = self._rectangle(box, point := (at[0] + across, at[1] + down))
                wide = own._replace(left=own.left - 2, right=own.right + 2)
                if not any(wide.touches(other, 3) for other in others):
                    self.places[box] = point
                    return

    def _points(self) -> dict[tuple[Side, str], Point]:
        points = {}
        for box, (x, y) in self.places.items():
            for side, ports in zip(_SIDES, self._ports[box], strict=True):
                for row, name in enumerate(ports):
                    points[side, name] = x + _WIDTH * (side == "outlet"), y + _HEADING + 1 + 2 * row
        return points

    def data(self) -> dict[str, Any]:
        """Return the boxes and the streams as the page draws them, in pixels."""
        points, outline = self._points(), self._outline
        links = [
            e for e in outline.links if ("outlet", e[0]) in points and ("inlet", e[1]) in points
        ]
        routes = _routes(
            tuple(self._rectangle(*each) for each in self.places.items()),
            tuple((points["outlet", a], points["inlet", b]) for a, b in links),
        )
        joined = {
            (side, end) for ends in links for side, end in zip(_SIDES[::-1], ends, strict=True)
        }
        kinds = [
            *{p.kind: p for own in self._ports.values() for s in own for p in s.values()}.values()
        ]
        number = {port.kind: index for index, port in enumerate(kinds)}

        def port(side: Side, name: str, declared: Port, alone: bool) -> dict[str, Any]:
            word = spelt(name.partition(".")[2], outline.registry)
            room = _WIDTH * PITCH / (1 if alone else 2) - 9
            return {
                "name": name,
                "side": side,
                "text": lettering.wrap(word, room * 1.12, _PORT_SIZE, 1)[0],
                "about": f"{name}: {declared.kind.__name__}" + ", optional" * declared.optional,
                "kind": number[declared.kind],
                "colour": STROKES[kind_word(declared.kind)],
                "joined": (side, name) in joined,
                "optional": declared.optional,
                "at": [n * PITCH for n in points[side, name]],
            }

        def box(name: str) -> dict[str, Any]:
            sides, room = self._ports[name], _WIDTH * PITCH - 8
            return {
                "name": name,
                "label": outline.label(name),
                "title": lettering.wrap(outline.label(name) or name, room, _TITLE_SIZE, 2),
                "isGroup": name not in outline.flat.nodes,
                "at": [n * PITCH for n in self.places[name]],
                "size": [_WIDTH * PITCH, self._height(name) * PITCH],
                "ports": [
                    port(side, key, declared, row >= len(other))
                    for side, own, other in zip(_SIDES, sides, sides[::-1], strict=True)
                    for row, (key, declared) in enumerate(own.items())
                ],
            }

        return {
            "boxes": [*map(box, self._ports)],
            "links": [
                {"outlet": a, "inlet": b, "corners": [[x * PITCH, y * PITCH] for x, y in route]}
                for (a, b), route in zip(links, routes, strict=True)
            ],
            "fits": [[fits(a, b) for b in kinds] for a in kinds],
        }


@functools.lru_cache(maxsize=32)
def _routes(
    boxes: tuple[Rectangle, ...], ends: tuple[tuple[Point, Point], ...]
) -> list[list[Point]]:
    """Return the corners of each stream; none if it finds no way, for the page to draw a curve."""
    routes: list[list[Point]] = [[] for _ in ends]
    if not ends:
        return routes
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    area = Rectangle(
        min(lefts) - _MARGIN, min(tops) - _MARGIN, max(rights) + _MARGIN, max(bottoms) + _MARGIN
    )
    if (area.right - area.left) * (area.bottom - area.top) > _MOST_POINTS:
        return routes
    board = Board([*boxes], area)
    board.reserve(p for (x, y), (u, v) in ends for p in ((x + 2, y), (u - 2, v)))
    lengths = [abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in ends]
    for index in sorted(range(len(ends)), key=lengths.__getitem__):
        # A port is a small square just inside its box, so its only free side faces outwards.
        (x, y), (u, v) = ends[index]
        start, end = (Rectangle.around(p, 1, 1, 1) for p in ((x - 1, y), (u + 1, v)))
        route = board.join(start, end, None, 0)
        routes[index] = route.corners if route else []
    return routes
