"""Moves one input at a time to a low and a high value, with all others at their base."""

import functools
import math
from collections.abc import Container, Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from flowcost.reports.charts import Swing, Tornado
from flowcost.reports.scales import decimals_for
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table, with_unit
from flowcost.results.calculation import Computed
from flowcost.results.effects import ends_of, one_at_a_time
from flowcost.results.outputs import named
from flowcost.results.view import ResultView
from flowcost.studies.shared.chunks import Runner
from flowcost.studies.shared.faults import percent
from flowcost.studies.shared.study import Study
from flowcost.studies.uncertainty.variables import Uncertainty, Variable
from flowcost.units.errors import FlowcostError
from flowcost.units.numbers import format_number
from flowcost.units.reading import measure, read_quantity
from flowcost.units.registry import Quantity, absolute

_CHANGE = 0.1
_MOST_BARS = 15
_SHORT = " †"
# A change of the result by less than this share is rounding.
_NO_EFFECT = 1e-10


@frozen(eq=False)
class Move:
    """The two cases with some inputs at their low and high numbers, and how those two read."""

    name: str
    texts: Sequence[str]
    computed: Computed


def _of_variable(
    inputs: Uncertainty, variables: Sequence[Variable], outputs: Sequence[str], index: int
) -> Move:
    variable = variables[index]
    calculation, (name, first) = inputs.calculation([variable]), next(iter(variable.draws.items()))
    shares = first.usual_shares
    columns = variable.columns(shares)
    if len(set(variable.draws.values())) == 1:
        texts = [calculation.model.info(name).measure.show(x, 4) for x in columns[name]]
    elif len({draw.distribution for draw in variable.draws.values()}) == 1:
        unit = "× base" if first.distribution.is_relative else first.distribution.unit
        texts = [f"{format_number(x, 4)} {unit}".strip() for x in first.distribution.at(shares)]
    else:
        texts = ["low ends", "high ends"]
    calculation.outputs = outputs
    return Move(variable.name, texts, calculation(columns, 2))


def _of_every_input(
    base: ResultView, change: float, taken: Container[str], outputs: Sequence[str]
) -> Iterator[Move]:
    """Yield a move by a share of each input for which that means something, within its limits."""
    steps = {}
    for name, (value, reading) in base.inputs.items():
        is_reading = absolute(value.unit) is not value.unit
        is_no_choice = (
            name.startswith("money.") or name.removesuffix("_guess") in base.model.book.varied
        )
        is_free = reading.parameter.kind == "number" and not reading.parameter.integer
        is_taken = name in base.overruled or name in taken
        if base.number(name) and is_free and not (is_reading or is_no_choice or is_taken):
            steps[name] = abs(base.number(name)) * change
    # At a limit, costs may have no bound.
    ends = {name: ends_of(base, name, step, halfway=True) for name, step in steps.items()}
    for name, computed in zip(ends, one_at_a_time(base, ends, outputs), strict=True):
        full = base.number(name) - steps[name], base.number(name) + steps[name]
        texts = [base.info(name).measure.show(x, 4) + _SHORT * (x not in full) for x in ends[name]]
        yield Move(name, texts, computed)


def _share(change: Any) -> float:
    try:
        share = read_quantity(change, measure("%"))[0]
    except FlowcostError as error:
        raise FlowcostError(f"change: {error}") from None
    if not 0 < share < 1:
        raise FlowcostError(
            f"change: '{change}' is not between 0 and 100 %. Write one like '10 %'."
        )
    return float(share)


class Swings(Study):
    """What each input does to some results between its low and its high value.

    `sensitivity` returns it. Its chart is a tornado.

    Examples
    --------
    >>> import flowcost
    >>> study = flowcost.sensitivity(flowcost.load("igcc"), change="10 %")
    >>> list(study.swings())[0]
    'gasifier.efficiency'
    """

    def __init__(
        self, inputs: Uncertainty, outputs: Sequence[str], change: Any, runner: Runner
    ) -> None:
        self._base = inputs.base
        given = [
            v for v in inputs.variables if change is None or v.setting.origin.kind != "default"
        ]
        job = functools.partial(_of_variable, inputs, given, outputs)
        moves = [*runner.map(job, ((index, 2) for index in range(len(given))), 2 * len(given))]
        self._notes = [*inputs.notes]
        if not all(d.distribution.shape.is_bounded for v in given for d in v.draws.values()):
            self._notes.append("A normal or lognormal input goes from its P5 to its P95.")
        self._is_screening = change is not None or not moves
        if not self._is_screening and all(v.setting.origin.kind == "default" for v in given):
            self._notes.append(
                "With no [uncertainty] table, only the capital moves, over its stated accuracy. "
                "--change 10% moves every numeric input."
            )
        if self._is_screening:
            share = _CHANGE if change is None else _share(change)
            taken = {name for v in given for name in v.draws} | {*inputs.names}
            moves += _of_every_input(inputs.base, share, taken, outputs)
            self._notes.append(
                f"Each {'other ' * bool(given)}input moves by {percent(share)} each way, except "
                "whole numbers, zeros, temperatures and gauge pressures with a shifted zero, "
                "compositions and other tables, cost indices and exchange rates."
            )
            if any(text.endswith(_SHORT) for move in moves for text in move.texts):
                self._notes.append("† The full move would pass a limit, so it goes halfway to it.")
        self._swings = {name: _ranked(name, inputs.base, moves) for name in outputs}
        self._faults = [
            (f"{move.name} at {move.texts[end]}", status, reason)
            for move in moves
            for status, reason, ends in _new_faults(move.computed, inputs.base)
            for end in np.flatnonzero(ends).tolist()
        ]

    def swings(self, name: str | None = None) -> dict[str, Quantity]:
        """Return a result at each input's low and high value, the widest swing first.

        Parameters
        ----------
        name : str, optional
            One of the study's outputs; by default the first.

        Returns
        -------
        dict of str to Quantity
            The result at the low and at the high value, by input.

        Examples
        --------
        >>> import flowcost
        >>> swings = flowcost.sensitivity(flowcost.load("igcc")).swings()
        >>> print(swings["coal.price"].magnitude.round(1))
        [53.2 61.9]
        """
        name = name or next(iter(self._swings))
        swings, unit = named(self._swings, name), self._base[name].units
        return {
            swing.name: Quantity(np.array([swing.at_low, swing.at_high]), unit) for swing in swings
        }

    def _shown(self, name: str) -> list[Swing]:
        """Return a result's swings in the units that were chosen."""
        unit = self._system.unit(self._base.info(name).measure.text, name)
        shown = []
        for swing in self._swings[name]:
            low, high = (self._system.prose(end, swing.name) for end in (swing.low, swing.high))
            shown.append(
                Swing(swing.name, unit.shown(swing.at_low), unit.shown(swing.at_high), low, high)
            )
        return shown

    def _report(self) -> StudyReport:
        tables, charts, rows, notes = [], [], [], [*self._notes]
        result = self._base.in_system(self._system)
        for name in self._swings:
            info, base = result.info(name), float(result[name].magnitude)
            unit, swings = info.measure.text, self._shown(name)
            rows += [(name, unit, base, s.name, s.low, s.high, s.at_low, s.at_high) for s in swings]
            shown = [s for s in swings if not (self._is_screening and _is_idle(s, base))]
            if idle := len(swings) - len(shown):
                notes.append(f"{idle} of the {len(swings)} inputs have no effect on {name}.")
            part = f": the {_MOST_BARS} widest of {len(shown)}" * (len(shown) > _MOST_BARS)
            title = f"{name}, from a base of {format_number(base, 4)} {unit}".strip()
            if math.isnan(base):
                title = f"{name}, which has no value in the base case"
            if self._is_screening:
                tables.append(_table(title + part, shown[:_MOST_BARS], base, unit))
            else:
                tables.append(_table(title, shown, base, unit))
            if shown and math.isfinite(base):
                axis = with_unit(name, unit)
                charts.append(Tornado(info.label + part, axis, base, shown[:_MOST_BARS]))
        if self._faults:
            faults = [(self._system.prose(case), *rest) for case, *rest in self._faults]
            tables.append(Table.of_rows("Problems", ["Case", "Status", "Reason"], faults))
        notes += [f"The base case has a warning: {warning}" for warning in result.warnings]
        headings = ["result", "unit", "base", "input", "low", "high", "at low", "at high"]
        data = Table.of_rows("Every swing", headings, rows)
        return StudyReport("tornado", self._base.title, notes, tables, charts, data)


def _new_faults(computed: Computed, base: ResultView) -> Iterator[tuple[str, str, Any]]:
    """Yield the errors, and the warnings about values of which the base case has none."""
    known = tuple(f"{warning.name}: " for warning in base.warnings)
    yield from (("failed", reason, ends) for reason, ends in computed.status.errors.items())
    for reason, ends in computed.status.warnings.items():
        if not reason.startswith(known):
            yield "warning", reason, ends


def _ranked(output: str, base: ResultView, moves: Sequence[Move]) -> list[Swing]:
    swings = []
    for move in moves:
        at_low, at_high = move.computed.outputs[output].tolist()
        swings.append(Swing(move.name, at_low, at_high, move.texts[0], move.texts[1]))
    return sorted(swings, key=lambda swing: -_width(swing, base[output].magnitude))


def _width(swing: Swing, base: float) -> float:
    """Return how far apart the results at the ends and at the base lie."""
    results = [x for x in (swing.at_low, base, swing.at_high) if math.isfinite(x)]
    return max(results, default=0) - min(results, default=0)


def _is_idle(swing: Swing, base: float) -> bool:
    has_ends = math.isfinite(swing.at_low + swing.at_high)
    return has_ends and _width(swing, base) <= _NO_EFFECT * abs(base)


def _table(title: str, swings: Sequence[Swing], base: float, unit: str) -> Table:
    # The title has the unit. Only numbers that are long anyway repeat it, to be scaled with it.
    is_short = 1e-3 < abs(base) < 1e6
    unit, decimals = ("", decimals_for(base)) if is_short else (unit, None)
    columns = [
        Column("Input", [swing.name for swing in swings]),
        Column("Low to high", [_span(swing.low, swing.high) for swing in swings]),
        Column("At low", [swing.at_low for swing in swings], unit, decimals),
        Column("At high", [swing.at_high for swing in swings], unit, decimals),
    ]
    return Table(title, columns)


def _span(low: str, high: str) -> str:
    """Return '1 to 2 MW' for '1 MW' and '2 MW'."""
    number, _, unit = low.partition(" ")
    return f"{number if high.partition(' ')[2].startswith(unit) else low} to {high}"
