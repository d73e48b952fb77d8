"""The Fixed values sheet: numbers that no formula can give, and what makes each one stale."""

import functools
import math
from collections.abc import Iterator

from attrs import frozen
from xlsxwriter.utility import xl_rowcol_to_cell

from flowcost.reports.workbook.cells import NAME, UNIT, Cells, add_parts
from flowcost.reports.workbook.formulas import Fixed, literal
from flowcost.reports.workbook.tab import Cell, Column, Row, Tab, digits_for
from flowcost.results.rounding import allowance
from flowcost.trace.graph import is_link, needs, operands, post_order
from flowcost.trace.value import Value

STALE = "STALE"
_NONE = "None: every result is a live formula of the inputs."
_NOTE = (
    "A formula cannot give these, so each holds what flowcost computed. Under each is what it "
    "rests on. Once that changes, the value is stale and so is every result that uses it: undo "
    "the edit, or make it in the flowsheet and write the workbook again."
)
_COLUMNS = (
    Column("Item", 60),
    Column("Now", 17, "right"),
    UNIT,
    NAME,
    Column("As written", 20, "right"),
    Column("State", 10, "indent"),
)
_STATE = 5
# Past this many runs of rows in one formula, the last run takes in all the rest.
_MOST_SPANS = 60


@frozen
class _Watch:
    """A traced number that a fixed value rests on, and how far rounding may move it."""

    label: str
    name: str
    node: Value
    number: float
    allowance: float


class Staleness:
    """Writes the sheet, and then gives the formulas by which other sheets tell what is stale."""

    def __init__(self, tab: Tab, cells: Cells, choices: dict[str, tuple[str, Cell]]) -> None:
        self._tab, self._cells = tab, cells
        # The rows of the choices and of each fixed value, and the bit for each of the latter.
        self._blocks: list[range] = []
        self._bits: dict[int, int] = {}
        is_empty = not (choices or cells.formulas.fixed)
        tab.start("Fixed values", _NONE if is_empty else _NOTE, _COLUMNS)
        if is_empty:
            return
        tab.header()
        first = tab.row
        if choices:
            _write_choices(tab, choices)
            self._blocks.append(range(first, tab.row))
        self._everywhere = len(self._blocks)  # a choice may bear on any result
        self._write_values()
        tab.alert(_STATE, first, tab.row - 1, f'{{}} = "{STALE}"', "bad")

    def _write_values(self) -> None:
        found = self._cells.formulas.fixed
        while waiting := [slot for slot in found if slot not in self._bits]:
            for slot in waiting:  # what one fixed value rests on may hold another
                first, self._bits[slot] = self._tab.row, 1 << len(self._blocks)
                _write_one(self._tab, self._cells, found[slot])
                self._blocks.append(range(first, self._tab.row))

    def anywhere(self) -> str:
        """Return the condition that something is stale, or nothing if nothing is fixed."""
        return self._condition(2 ** len(self._blocks) - 1)

    def under(self, name: str) -> str:
        """Return the condition that a value rests on something stale, or nothing if it cannot."""
        if not self._blocks:
            return ""
        return self._condition(self._below[self._cells.result.traced[name]] | self._everywhere)

    @functools.cached_property
    def _below(self) -> dict[Value, int]:
        """For each node, the bits of the fixed values that it rests on."""
        order = post_order(self._cells.result.traced.values(), needs)
        slot_of = self._cells.result.slot_of
        below, before = {node: self._bits.get(slot_of[node], 0) for node in order}, None
        while self._bits and below != before:  # a loop takes several passes
            before = dict(below)
            for node in order:
                for arg in needs(node):
                    below[node] |= below[arg]
        return below

    def _condition(self, bits: int) -> str:
        spans: list[range] = []
        for rows in (rows for index, rows in enumerate(self._blocks) if bits >> index & 1):
            joins = spans and (spans[-1].stop == rows.start or len(spans) == _MOST_SPANS)
            spans.append(range(spans.pop().start, rows.stop) if joins else rows)
        areas = (self._tab.area(_STATE, rows[0], rows[-1]) for rows in spans)
        counts = " + ".join(f'COUNTIF({area}, "{STALE}")' for area in areas)
        return counts and f"{counts} > 0"


def _write_choices(tab: Tab, choices: dict[str, tuple[str, Cell]]) -> None:
    tab.section("Choices, which decided what formulas were written")
    for name, (label, choice) in choices.items():
        now, then = _now_and_then(tab)
        row: Row = [label, Cell(choice.shown, "link", choice.name), "", name, Cell(choice.shown)]
        tab.add([*row, _state(f"EXACT({now}, {then})")])


def _write_one(tab: Tab, cells: Cells, fixed: Fixed) -> None:
    node, number = fixed.node, cells.result.number(fixed.node)
    tab.section(f"For {fixed.user}")
    cell = Cell(number, "fixed", digits=digits_for(number), name=fixed.name)
    tab.add([_kind(node), cell, str(node.unit), fixed.name, Cell(number, digits=cell.digits)])
    for watch in _watches(cells, node):
        live = cells.formulas.of(watch.node, fixed.user)
        add_parts(tab, live, fixed.name)
        now, then = _now_and_then(tab)
        holds = f"ABS({now} - {then}) <= {literal(watch.allowance)[0]}"
        if not math.isfinite(watch.number):
            holds = f"NOT(ISNUMBER({now}))"
        digits = digits_for(watch.number)
        row: Row = [Cell(watch.label, "indent"), Cell(watch.number, "", live.text, digits)]
        row += [str(watch.node.unit), watch.name, Cell(watch.number, digits=digits)]
        tab.add([*row, _state(holds)])


def _kind(node: Value) -> str:
    if node.op == "item":
        box = node.args[0].data
        which = f"Result {node.data + 1}" if len(box.gives) > 1 else "Result"
        which = f"For {box.names[node.data]}, the result" if box.names else which
        return f"{which} of the outside function {box.name}"
    if node.op == "unknown":
        return f"Found by the solver: {node.data.subject.rstrip(',')}"
    return "Computed by way of an infinite or undefined number"


def _watches(cells: Cells, node: Value) -> Iterator[_Watch]:
    result = cells.result
    if node.op == "unknown":
        sides = node if is_link(node) else node.data.left, node.data.right
        gap = result.number(sides[0]) - result.number(sides[1])
        label = "Gap between the two sides of its equation"
        yield _Watch(label, "", Value("sub", sides, sides[0].unit), gap, allowance(result, *sides))
        return
    for index, arg in enumerate(node.args[0].args if node.op == "item" else operands(node), 1):
        info = (arg.args[0] if arg.op == "convert" else arg).info
        label, name = (f": {info.label}", info.name) if info else ("", "")
        yield _Watch(
            f"Argument {index}{label}", name, arg, result.number(arg), allowance(result, arg)
        )


def _now_and_then(tab: Tab) -> tuple[str, str]:
    return xl_rowcol_to_cell(tab.row, 1), xl_rowcol_to_cell(tab.row, 4)


def _state(holds: str) -> Cell:
    return Cell("current", formula=f'IF(IFERROR({holds}, FALSE), "current", "{STALE}")')
