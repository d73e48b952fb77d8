"""One row of a table of plants, as a fleet mapping sees it."""

from collections.abc import Mapping
from typing import NoReturn

from attrs import define, field, frozen

from flowcost.flowsheet.draft import Setting, Settings
from flowcost.hooks.quantities import PlantQuantity
from flowcost.results.plant import Plant
from flowcost.results.view import ResultView
from flowcost.tables.headers import Column, fold
from flowcost.tables.names import InputNames
from flowcost.tables.table import Table
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.money import in_basis
from flowcost.units.reading import measure, read_quantity
from flowcost.units.registry import parse_unit


class SkipError(FlowcostError):
    """A row is left out. `place` is given if that is for a cell that cannot be read."""

    def __init__(self, reason: str, place: str = "") -> None:
        super().__init__(reason)
        self.reason, self.place = reason, place


@frozen
class Join:
    """The plant that a row is a part of, as `FleetRow.join` was told."""

    plant: str
    totals: tuple[str, ...]
    least: str


@define
class Entry:
    """What became of one row.

    `fault` is the place of a cell that could not be read. `joined_to` is the index of the entry
    that holds this row's whole plant, if that is another one.
    """

    settings: dict[str, Setting] = field(factory=dict)
    rules: list[str] = field(factory=list)
    warnings: list[str] = field(factory=list)
    reason: str = ""
    fault: str = ""
    join: Join | None = None
    joined_to: int | None = None


class Target:
    """The flowsheet that the rows fill. `fixed` holds for every row."""

    def __init__(self, plant: Plant, fixed: Settings) -> None:
        self.names, self.fixed, self._plant = InputNames(plant, fixed), fixed, plant
        self.base = plant.run(fixed)
        self._last: tuple[dict[str, object], ResultView] = ({}, self.base)

    def run(self, typed: dict[str, object]) -> ResultView:
        """Return the case with some more inputs. A mapping often asks for one case twice."""
        if typed != self._last[0]:
            self._last = typed, self._plant.run({**typed, **self.fixed})
        return self._last[1]


class FleetRow:
    """Reads a row's cells and sets the flowsheet's inputs from them, or skips the row.

    Columns are named by their headers, in any letter case, with or without the unit. A `rule` is
    a sentence that says how the table was interpreted; the output lists it with the rows it met.
    An input keeps its first setting, and the user's own come first.
    """

    def __init__(self, table: Table, row: int, target: Target, entry: Entry) -> None:
        self._table, self._row, self._target, self._entry = table, row, target, entry
        self._names, self._fixed = target.names, target.fixed
        self._settings, self._rules = entry.settings, entry.rules

    def takes(self, name: str) -> bool:
        """Say whether the flowsheet has an input of this full name."""
        return name in self._names.parameters

    def units(self, *inputs: str, type: str = "") -> list[str]:
        """Return the names of the units that take all of some inputs, and are of a type."""
        units = (
            u for u in self._names.layout.with_role("unit") if type in ("", u.declaration.name)
        )
        return [u.name for u in units if u.declaration.parameters.keys() >= {*inputs}]

    def has(self, quantity: PlantQuantity) -> bool:
        """Say whether the flowsheet has a plant-wide quantity, such as the CO2 captured."""
        return str(quantity) in self._target.base.model.book.values

    def has_column(self, column: str) -> bool:
        """Say whether the table has a column that the mapping can do without."""
        return self._table.find(column) is not None

    def value(
        self, name: str, unit: str = "", *, given: Mapping[str, object] | None = None
    ) -> float:
        """Return an input or a result of the flowsheet, as run with the inputs set so far.

        `given` tries values for inputs that are not set yet, and does not set them. A row that
        cannot be run is skipped.
        """
        typed = {name: setting.typed for name, setting in self._settings.items()}
        try:
            case = self._target.run({**(given or {}), **typed})
        except FlowcostError as error:
            raise SkipError(str(error), self._table.place(self._row)) from None
        return float(case[name].m_as(parse_unit(in_basis(unit, self._names.basis))))

    def is_set(self, name: str) -> bool:
        """Say whether the user, or this mapping, has set an input for this row already."""
        if not self._names.parameter(name):
            raise FlowcostError(f"it needs the input '{name}', which this flowsheet does not have.")
        return name in self._fixed or name in self._settings

    def text(self, column: str) -> str:
        """Return a cell's text, which is "" for a blank."""
        found = self._table.column(column)
        try:
            return self._table.word(self._row, found)
        except FlowcostError as error:
            self._fault(found, error)

    def holds(self, column: str, *words: str) -> bool:
        """Say whether a cell is one of some words, whatever its letter case and spacing."""
        return _word(self.text(column)) in map(_word, words)

    def number(self, column: str, unit: str = "") -> float | None:
        """Return a cell's number, converted from the header's unit to `unit`; None for a blank."""
        found, basis = self._table.column(column), self._names.basis
        wanted = measure(unit, basis)
        try:
            if not (typed := self._table.quantity(self._row, found)):
                return None
            number, given = read_quantity(typed, wanted, basis)
            if given != wanted:
                raise FlowcostError(f"it is in {given.text}. Give it in {wanted.text}.")
        except FlowcostError as error:
            self._fault(found, error)
        return float(number * wanted.scale)

    def copy(self, name: str, column: str, *, unit: str = "", rule: str = "") -> None:
        """Set an input to a cell, in the header's unit or `unit`. A blank skips the row."""
        if self.is_set(name):
            return
        found = self._table.column(column)
        try:
            typed = self._names.typed(name, self._table, self._row, found, unit or found.unit)
            if typed:
                self._set(name, typed, found, rule)
        except FlowcostError as error:
            taken = f" The column was taken for {name}." * (found.name != name)
            self._fault(found, FlowcostError(f"{error}{taken}"))
        if not typed:
            self.skip(f"'{found.header}' is blank.")

    def set(self, name: str, value: object, *, rule: str = "") -> None:
        """Set an input to a word, a flag or a quantity."""
        if not self.is_set(name):
            self._set(name, value, None, rule)

    def join(self, plant: str, size: str, *totals: str, least: str = "", rule: str = "") -> None:
        """Cost this row as one with the others that name the same `plant`; "" names none.

        The plant's input `size`, and any other `totals`, are the sums of its rows'. Its other
        numbers are means weighted by size, and its words must agree. A plant smaller than `least`
        is skipped. Join before anything can skip the row, so that its plant is known to lack it.
        """
        for name in (size, *totals):
            self.is_set(name)
            if not self._names.is_number(name):
                raise FlowcostError(f"'{name}' is not a number, so a plant's rows cannot add it.")
        if self._entry.join is None:
            key = " ".join(plant.casefold().split()) or self._table.place(self._row)
            self._entry.join = Join(key, (size, *totals), least)
            self.note(rule if plant else "")

    def note(self, rule: str) -> None:
        """Record a rule that sets no input."""
        if rule and rule not in self._rules:
            self._rules.append(rule)

    def skip(self, reason: str) -> NoReturn:
        """Leave the row out. Rows are counted by their reason, so put no row's numbers in it."""
        raise SkipError(reason)

    def _set(self, name: str, typed: object, column: Column | None, rule: str) -> None:
        setting = Setting(typed, Origin("override", self._table.place(self._row, column)))
        self._names.check(name, setting)
        self._settings[name] = setting
        self.note(rule)

    def _fault(self, column: Column, error: FlowcostError) -> NoReturn:
        place = self._table.place(self._row, column)
        raise SkipError(f"{column.header}: {error}", place) from None


def _word(text: str) -> str:
    """Fold a word, but not a number or a sign, whose punctuation is its meaning."""
    return fold(text) if any(map(str.isalpha, text)) else text.strip()
