"""The axes of a sweep: the values of one input, or a table of cases. Each meets every other."""

import functools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve, field, frozen
from numpy.typing import NDArray

from flowcost.flowsheet.draft import Setting, Settings
from flowcost.flowsheet.layout import Layout, parameter_of
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.parameters import Parameter
from flowcost.limits import MAX_SWEEP_CASES
from flowcost.reports.tables import Column
from flowcost.results.calculation import Array
from flowcost.results.plant import basis_in
from flowcost.studies.shared.notation import in_one_unit, split_list
from flowcost.tables.cells import parts
from flowcost.units.errors import FlowcostError
from flowcost.units.grammar import split_text
from flowcost.units.numbers import NUMBER, format_number
from flowcost.units.reading import split_quantity

Indices = NDArray[np.intp]
_POINTS = 11
_DASHED = re.compile(r"\s*[\d.]+\s*(-|–|to)\s*\d")
_SPACING = re.compile(r"\s*(:|\bstep\b)\s*")


@frozen(eq=False)
class Kind:
    """A way of setting an input: to a number in `unit`, or to one word if `unit` is None."""

    example: Setting
    unit: str | None


@frozen(eq=False)
class Values:
    """What each point of an axis does to one input. A kind of None leaves the input alone."""

    name: str
    kinds: Sequence[Kind | None]
    codes: Indices
    numbers: Array

    @property
    def unit(self) -> str | None:
        """The unit of all its numbers, or None if it has words or several units."""
        units = {kind.unit for kind in self.kinds if kind}
        return units.pop() if len(units) == 1 else None

    def text(self, point: int) -> str:
        """Return the setting at one point."""
        kind = self.kinds[self.codes[point]]
        if kind is None or kind.unit is None:
            return str(kind.example.typed) if kind else ""
        return f"{format_number(self.numbers[point], 8)} {kind.unit}".strip()

    def column(self, points: Indices) -> Column:
        """Return the settings at some points, for a table."""
        if self.unit is not None:
            return Column(self.name, self.numbers[points], self.unit)
        texts = np.array([*map(self.text, range(len(self.codes)))], dtype=object)
        return Column(self.name, texts[points])


@frozen(eq=False)
class Axis:
    """`size` points. Those of a table of cases have `labels`, by heading."""

    size: int
    inputs: Sequence[Values]
    labels: Mapping[str, Sequence[str]] = field(factory=dict)

    def text(self, point: int) -> str:
        """Return what a chart calls a point."""
        if self.labels:
            return next(iter(self.labels.values()))[point]
        return self.inputs[0].text(point)

    @property
    def title(self) -> str:
        """What a chart calls the axis."""
        return next(iter(self.labels)) if self.labels else self.inputs[0].name

    @functools.cached_property
    def alike(self) -> list[Indices]:
        """The points in sets that differ only in their numbers, and so share a trace."""
        codes = [values.codes for values in self.inputs if len(values.kinds) > 1]
        if not codes:
            return [np.arange(self.size)]
        _, sets, sizes = np.unique(codes, axis=1, return_inverse=True, return_counts=True)
        return np.split(np.argsort(sets.ravel(), kind="stable"), np.cumsum(sizes)[:-1])


def check_size(cases: float) -> None:
    """Refuse a sweep of too many cases."""
    if cases > MAX_SWEEP_CASES:
        raise FlowcostError(
            f"the sweep has {format_number(min(cases, 1e300))} cases, over the limit of "
            f"{MAX_SWEEP_CASES:,}. Take fewer points, or use 'flowcost sample'."
        )


class AxisReader:
    """Reads axes for one flowsheet, and notes in `problems` what is wrong with them.

    `others` are the study's other settings, which may change what `$` means.
    """

    def __init__(self, layout: Layout, problems: Problems, others: Settings | None = None) -> None:
        self._layout, self._problems = layout, problems
        self._basis = basis_in(others or {}, layout.money.basis)

    def of_cases(self, rows: Sequence[Settings], labels: Mapping[str, Sequence[str]]) -> Axis:
        """Return the axis of a table of cases. A basis that they share holds for later axes."""
        names = dict.fromkeys(name for row in rows for name in row)
        bases = [basis_in(row, self._basis) for row in rows]
        if len(set(bases)) == 1:
            self._basis = bases[0]
        inputs = [self._values(name, [row.get(name) for row in rows], bases) for name in names]
        return Axis(len(rows), inputs, labels)

    def of_input(self, name: str, setting: Setting) -> Axis:
        """Return the axis of a list, an array, or a text like '1, 2, 5 $/t' or '60..85:6 %'."""
        typed, basis = setting.typed, setting.basis or self._basis
        magnitude = getattr(typed, "magnitude", typed)
        if isinstance(magnitude, np.ndarray) and magnitude.dtype.kind in "fiu":
            numbers, unit = split_quantity(typed)
            return _of_numbers(name, setting, np.atleast_1d(numbers), unit)
        if isinstance(typed, str) and self._is_number(name, typed):
            parameter = parameter_of(self._layout, name)
            if ".." in typed or ":" in typed:
                return _of_numbers(name, setting, *_range(typed, basis, parameter))
            if _DASHED.match(typed):
                raise FlowcostError(f"'{typed}' is not a range. Write one like '60..85:6 %'.")
            items, split = split_list(typed), parameter.split if parameter else split_quantity
            last = split_text(items[-1])[1] if items else ""
            read = [split(x if split_text(x)[1] else f"{x} {last}", basis) for x in items]
            typed = [f"{number!r} {unit}" for number, unit in read]
        elif isinstance(typed, str):
            typed = split_list(typed)
        elif isinstance(typed, range):
            check_size((typed.stop - typed.start) // typed.step)
        elif not isinstance(typed, Iterable) or hasattr(typed, "magnitude"):
            typed = [typed]
        settings = [evolve(setting, typed=item) for item in typed]
        if not settings:
            raise FlowcostError("it has no values. Give at least one.")
        return Axis(len(settings), [self._values(name, settings, [basis] * len(settings))])

    def _is_number(self, name: str, typed: Any) -> bool:
        if parameter := parameter_of(self._layout, name):
            return parameter.is_numeric
        return not isinstance(typed, str) or bool(NUMBER.match(typed.lstrip("$ ")))

    def _values(
        self, name: str, settings: Sequence[Setting | None], bases: Sequence[str]
    ) -> Values:
        kinds: dict[object, tuple[int, Kind | None]] = {}
        codes, numbers = np.zeros(len(settings), dtype=np.intp), np.full(len(settings), np.nan)
        for point, setting in enumerate(settings):
            key: object = None
            unit = None
            if setting and self._is_number(name, setting.typed):
                with self._problems.at(setting.origin, name):
                    number, unit = parts(setting.typed, setting.basis or bases[point])
                    if np.ndim(number):
                        raise FlowcostError("one case takes one number. Give a flat list.")
                    key, numbers[point] = ("unit", unit), number
            elif setting:
                key = ("word", str(setting.typed))
            if key not in kinds:
                kinds[key] = len(kinds), Kind(setting, unit) if setting else None
            codes[point] = kinds[key][0]
        return Values(name, [kind for _, kind in kinds.values()], codes, numbers)


def _of_numbers(name: str, setting: Setting, numbers: Array, unit: str) -> Axis:
    if numbers.ndim != 1 or not numbers.size or not np.isfinite(numbers).all():
        raise FlowcostError("its values must be a flat array of finite numbers, and not empty.")
    kind = Kind(evolve(setting, typed=f"{numbers[0]:.17g} {unit}"), unit)
    return Axis(numbers.size, [Values(name, [kind], np.zeros(numbers.size, np.intp), numbers)])


def _range(text: str, basis: str, parameter: Parameter | None) -> tuple[Array, str]:
    """Return the numbers of 'FIRST..LAST UNIT', with ':POINTS' or 'step SIZE' after LAST."""
    span, *spacing = _SPACING.split(text, maxsplit=1)
    if span.count("..") != 1 or "..." in span:
        raise FlowcostError(f"'{text}' is not a range. Write one like '60..85:6 %'.")
    judge = functools.partial(parameter.suited, basis=basis) if parameter else None
    (first, last, *more), unit = in_one_unit([*span.split(".."), *spacing[1:]], basis, judge=judge)
    if spacing[:1] == [":"]:
        if more[0] < 2 or more[0] % 1:
            raise FlowcostError(
                f"{more[0]:g} is no number of points. Give 2 or more, or write 'step {more[0]:g}'."
            )
        check_size(more[0])
        numbers = np.linspace(first, last, int(more[0]))
    elif more or (parameter and parameter.integer):
        step = abs(more[0]) if more else 1
        if not step:
            raise FlowcostError("its step is 0. Give the distance between two points.")
        steps = abs(last - first) / step * (1 + 1e-12)
        check_size(steps + 1)
        numbers = np.linspace(
            first, first + math.copysign(step, last - first) * int(steps), int(steps) + 1
        )
    else:
        numbers = np.linspace(first, last, _POINTS)
    # Steps of 0.1 should give 0.3, not 0.30000000000000004.
    largest = max(abs(first), abs(last)) or 1
    return numbers.round(min(13 - math.floor(math.log10(largest)), 300)), unit
