"""Leads lines between boxes at right angles, and finds each line's label a clear place on it."""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

# Lines run on a lattice with points this many pixels apart. All else here counts in its steps.
PITCH = 10

Point = tuple[int, int]
_State = tuple[Point, Point]  # where a line is, and its heading
_HEADINGS = ((1, 0), (0, 1), (-1, 0), (0, -1))
# Costs, on a scale where a step costs 1.
_BEND, _CROSSING, _REROUTE_PENALTY = 6, 14, 2
_IN_THE_WAY = 20
_BESIDE_A_LINE = {1: 3, 2: 1}
_REROUTES = 5


class Rectangle(NamedTuple):
    """The edges of a box or a label."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Point, across: float, up: float, down: float) -> "Rectangle":
        """Return the rectangle that reaches so far from a point."""
        return cls(centre[0] - across, centre[1] - up, centre[0] + across, centre[1] + down)

    @property
    def centre(self) -> Point:
        """The lattice point at its middle."""
        return round((self.left + self.right) / 2), round((self.top + self.bottom) / 2)

    def points(self, margin: float = 0) -> Iterator[Point]:
        """Yield the lattice points that lie within a margin of it."""
        across = range(math.ceil(self.left - margin), math.floor(self.right + margin) + 1)
        down = range(math.ceil(self.top - margin), math.floor(self.bottom + margin) + 1)
        return itertools.product(across, down)

    def touches(self, other: "Rectangle", margin: float) -> bool:
        """Say whether another rectangle comes within a margin of this one."""
        across = max(self.left - other.right, other.left - self.right)
        return max(across, self.top - other.bottom, other.top - self.bottom) < margin


class Label(NamedTuple):
    """A label's size. On a level line, the line passes `above` from its top."""

    width: float
    height: float
    above: float


class Route(NamedTuple):
    """The corners of a line, and the place of its label."""

    corners: list[Point]
    label: Rectangle | None
    is_level: bool = False


class Board:
    """A drawing area that knows what is on it, so that nothing new overlaps anything."""

    def __init__(self, boxes: list[Rectangle], area: Rectangle) -> None:
        self.clutter = 0
        self._area, self._taken = area, list(boxes)
        self._closed = {point for box in boxes for point in box.points(1)}
        self._under_labels: set[Point] = set()
        # For each point that lines pass: whether they are level, upright or both.
        self._lines: dict[Point, set[bool]] = {}
        self._crowding: Counter[tuple[Point, bool]] = Counter()

    def reserve(self, points: Iterable[Point]) -> None:
        """Have upright lines shun some points, where level lines are still to come."""
        for point in points:
            self._crowding[point, False] += _IN_THE_WAY

    def join(
        self, start: Rectangle, end: Rectangle, label: Label | None, lane: float
    ) -> Route | None:
        """Add a line, with its label if that finds room; return None if the line finds none.

        `lane` is where on a box's side the line would best lie, from -1 to 1.
        """
        penalties: Counter[Point] = Counter()
        shortest = None
        for attempt in range(1, _REROUTES + 1):
            path = self._search(start, end, lane, penalties)
            if path is None:
                return None
            place, is_level = self._place(path, label) if label else (None, False)
            if place or not label:
                return self._add(path, place, is_level)
            shortest = shortest or path
            near = {p for point in path for p in Rectangle(*point, *point).points(attempt)}
            penalties.update(dict.fromkeys(near, _REROUTE_PENALTY))
        return self._add(shortest, None, False) if shortest else None

    def _is_free(self, point: Point, heading: Point) -> bool:
        return (
            point not in self._closed
            and bool(heading[0]) not in self._lines.get(point, ())
            and self._area.left <= point[0] <= self._area.right
            and self._area.top <= point[1] <= self._area.bottom
        )

    def _ports(self, box: Rectangle, lane: float) -> Iterator[tuple[_State, float]]:
        """Yield the states two steps out from a box's free ports, each with its cost."""
        (x, y), across, down = box.centre, (box.right - box.left) / 2, (box.bottom - box.top) / 2
        for dx, dy in _HEADINGS:
            depth, reach = (int(across), int(down) - 1) if dx else (int(down), int(across) - 1)
            for shift in range(-reach, reach + 1):
                stub = (
                    x + dx * (depth + 1) + shift * abs(dy),
                    y + dy * (depth + 1) + shift * abs(dx),
                )
                point = stub[0] + dx, stub[1] + dy
                is_clear = stub not in self._lines and stub not in self._under_labels
                if is_clear and self._is_free(point, (dx, dy)):
                    yield (point, (dx, dy)), 1.25 * abs(shift - lane * reach) + depth

    def _search(
        self, start: Rectangle, end: Rectangle, lane: float, penalties: Counter[Point]
    ) -> list[Point] | None:
        """Return the points of the cheapest line, by A*."""
        starts = dict(self._ports(start, lane))
        goals = {(p, (-dx, -dy)): cost for (p, (dx, dy)), cost in self._ports(end, lane)}
        if start == end:  # a unit that feeds itself: out at a side, and in from above or below
            starts = {state: cost for state, cost in starts.items() if state[1][0]}
            goals = {state: cost for state, cost in goals.items() if state[1][1]}

        def heuristic(point: Point) -> float:
            across = max(end.left - point[0], point[0] - end.right, 0)
            return across + max(end.top - point[1], point[1] - end.bottom, 0)

        queue = [(cost + heuristic(state[0]), cost, state, state) for state, cost in starts.items()]
        heapq.heapify(queue)
        came_from: dict[_State, _State] = {}
        best, arrival = math.inf, None
        while queue and queue[0][0] < best:
            _, cost, state, before = heapq.heappop(queue)
            if state in came_from:
                continue
            came_from[state] = before
            if cost + goals.get(state, math.inf) < best:
                best, arrival = cost + goals[state], state
            for after, step in self._moves(state):
                if after not in came_from:
                    total = cost + step + penalties.get(after[0], 0)
                    heapq.heappush(queue, (total + heuristic(after[0]), total, after, state))
        return arrival and _path(came_from, arrival)

    def _moves(self, state: _State) -> Iterator[tuple[_State, float]]:
        point, (dx, dy) = state
        ahead = point[0] + dx, point[1] + dy
        if self._is_free(ahead, (dx, dy)):
            crowding = self._crowding.get((ahead, bool(dx)), 0)
            yield (ahead, (dx, dy)), 1 + crowding + _CROSSING * (ahead in self._lines)
        if point not in self._lines:
            yield (point, (dy, dx)), _BEND
            yield (point, (-dy, -dx)), _BEND

    def _place(self, path: list[Point], label: Label) -> tuple[Rectangle | None, bool]:
        """Return the clear place nearest the middle of a line's longest straight that has one."""
        straights = sorted(itertools.pairwise(_corners(path)), key=lambda s: -math.dist(*s))
        for a, b in straights:
            is_level = a[1] == b[1]
            up = label.above if is_level else label.height / 2
            straight = set(Rectangle(*min(a, b), *max(a, b)).points()) - {a, b}
            bends = set(path) - straight
            middle = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
            for point in sorted(straight, key=lambda p: (math.dist(p, middle), p)):
                place = Rectangle.around(point, label.width / 2, up, label.height - up)
                crossed = any(p in self._lines or p in bends for p in place.points(0.4))
                if not crossed and not any(place.touches(other, 0.8) for other in self._taken):
                    return place, is_level
        return None, False

    def _add(self, path: list[Point], label: Rectangle | None, is_level: bool) -> Route:
        corners, crossings = _corners(path), sum(point in self._lines for point in path)
        self.clutter += len(path) + _BEND * len(corners) + 2 * _CROSSING * crossings
        for a, b in itertools.pairwise(path):
            level = a[1] == b[1]
            for point in (a, b):
                self._lines.setdefault(point, set()).add(level)
            for distance, cost in _BESIDE_A_LINE.items():
                for shift in (-distance, distance):
                    beside = (a[0], a[1] + shift) if level else (a[0] + shift, a[1])
                    self._crowding[beside, level] += cost
        if label:
            self._taken.append(label)
            self._under_labels.update(label.points(0.4))
            self._closed.update(label.points(0.4))
        return Route(corners, label, is_level)


def _path(came_from: dict[_State, _State], last: _State) -> list[Point]:
    """Return the points from box to box, with the two steps at each end that the search skips."""
    states = [last]
    while came_from[states[-1]] != states[-1]:
        states.append(came_from[states[-1]])
    points = [point for point, _ in itertools.groupby(point for point, _ in reversed(states))]
    ((x, y), (dx, dy)), ((u, v), (du, dv)) = states[-1], last
    leaving = [(x - step * dx, y - step * dy) for step in (2, 1)]
    return [*leaving, *points, *((u + step * du, v + step * dv) for step in (1, 2))]


def _corners(path: list[Point]) -> list[Point]:
    threes = zip(path, path[1:], path[2:], strict=False)
    return [path[0], *(b for a, b, c in threes if a[0] != c[0] and a[1] != c[1]), path[-1]]
