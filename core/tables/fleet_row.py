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
    r"""Reads a row's cells and sets the flowsheet's inputs from them, or skips the row.

    A function that `Plugin.fleet_mapping` declares is given one for each row. To read a column that
    the table lacks is an error. An input keeps its first setting, and the user's own come first.

    Examples
    --------
    >>> from pathlib import Path
    >>> import flowcost
    >>> from flowcost import api
    >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
    ... def register(row):
    ...     row.copy("boiler.gross_power", "Size")
    >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
    >>> print(fleet["plant.net_power"].magnitude.round())
    [650.  50.]
    """

    def __init__(self, table: Table, row: int, target: Target, entry: Entry) -> None:
        self._table, self._row, self._target, self._entry = table, row, target, entry
        self._names, self._fixed = target.names, target.fixed
        self._settings, self._rules = entry.settings, entry.rules

    def takes(self, name: str) -> bool:
        r"""Say whether the flowsheet has an input of this full name.

        Parameters
        ----------
        name : str
            The input's full name.

        Returns
        -------
        bool
            True if the mapping can set it.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.note("It burns coal." if row.takes("boiler.coal") else "It burns gas.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ['It burns coal.']
        """
        return name in self._names.parameters

    def units(self, *inputs: str, type: str = "") -> list[str]:
        r"""Return the names of the units that take all of some inputs, and are of a type.

        Parameters
        ----------
        *inputs : str
            Names of inputs within a unit, like "heat_rate".
        type : str, optional
            A unit type; by default any.

        Returns
        -------
        list of str
            The units' names in the flowsheet.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     (host,) = row.units("gross_power", "heat_rate")
        ...     row.copy(f"{host}.gross_power", "Size")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> print(fleet["plant.net_power"].magnitude.round())
        [650.  50.]
        """
        units = (
            u for u in self._names.layout.with_role("unit") if type in ("", u.declaration.name)
        )
        return [u.name for u in units if u.declaration.parameters.keys() >= {*inputs}]

    def has(self, quantity: PlantQuantity) -> bool:
        r"""Say whether the flowsheet has a plant-wide quantity, such as the CO2 captured.

        Parameters
        ----------
        quantity : PlantQuantity
            The quantity, such as one of `api.plant`.

        Returns
        -------
        bool
            True if the flowsheet computes it.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.note("It generates." if row.has(api.plant.NET_POWER) else "It buys power.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ['It generates.']
        """
        return str(quantity) in self._target.base.model.book.values

    def has_column(self, column: str) -> bool:
        r"""Say whether the table has a column that the mapping can do without.

        Parameters
        ----------
        column : str
            The column's header, in any letter case, with or without its unit.

        Returns
        -------
        bool
            True if the column can be read.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     if not row.has_column("Heat rate"):
        ...         row.note("The flowsheet's heat rate holds.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ["The flowsheet's heat rate holds."]
        """
        return self._table.find(column) is not None

    def value(
        self, name: str, unit: str = "", *, given: Mapping[str, object] | None = None
    ) -> float:
        r"""Return an input or a result of the flowsheet, as run with the inputs set so far.

        A row that cannot be run is skipped.

        Parameters
        ----------
        name : str
            The value's full name.
        unit : str, optional
            The unit wanted.
        given : mapping, optional
            Values to try for inputs that are not set yet. They are not set.

        Returns
        -------
        float
            The number, in `unit`.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.copy("boiler.gross_power", "Size")
        ...     if row.value("plant.co2_emissions", "tonne/h") < 100:
        ...         row.skip("It emits too little.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.reasons
        ['', 'It emits too little.']
        """
        typed = {name: setting.typed for name, setting in self._settings.items()}
        try:
            case = self._target.run({**(given or {}), **typed})
        except FlowcostError as error:
            raise SkipError(str(error), self._table.place(self._row)) from None
        return float(case[name].m_as(parse_unit(in_basis(unit, self._names.basis))))

    def is_set(self, name: str) -> bool:
        r"""Say whether the user, or this mapping, has set an input for this row already.

        Parameters
        ----------
        name : str
            The input's full name.

        Returns
        -------
        bool
            True if a further setting would have no effect.

        Raises
        ------
        FlowcostError
            If the flowsheet has no such input.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     if not row.is_set("boiler.coal"):
        ...         row.note("The flowsheet's coal holds.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ["The flowsheet's coal holds."]
        """
        if not self._names.parameter(name):
            raise FlowcostError(f"it needs the input '{name}', which this flowsheet does not have.")
        return name in self._fixed or name in self._settings

    def text(self, column: str) -> str:
        r"""Return a cell's text.

        Parameters
        ----------
        column : str
            The column's header, in any letter case, with or without its unit.

        Returns
        -------
        str
            The text, or "" for a blank.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.note(f"It is at {row.text('Name')}.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ['It is at Ash.']
        """
        found = self._table.column(column)
        try:
            return self._table.word(self._row, found)
        except FlowcostError as error:
            self._fault(found, error)

    def holds(self, column: str, *words: str) -> bool:
        r"""Say whether a cell is one of some words, whatever its letter case and spacing.

        Parameters
        ----------
        column : str
            The column's header, in any letter case, with or without its unit.
        *words : str
            The words to look for.

        Returns
        -------
        bool
            True if the whole cell is one of them.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.set("boiler.gross_power", "300 MW" if row.holds("Name", "ASH") else "500 MW")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> print(fleet["plant.net_power"].magnitude.round())
        [300. 300.]
        """
        return _word(self.text(column)) in map(_word, words)

    def number(self, column: str, unit: str = "") -> float | None:
        r"""Return a cell's number. A cell that cannot be read skips the row.

        Parameters
        ----------
        column : str
            The column's header, in any letter case, with or without its unit.
        unit : str, optional
            The unit wanted. The number is converted to it from the header's unit.

        Returns
        -------
        float or None
            The number, or None for a blank.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.set("boiler.gross_power", f"{2 * row.number('Size', 'kW')} kW")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> print(fleet["plant.net_power"].magnitude.round())
        [1300.  100.]
        """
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
        r"""Set an input to a cell, unless it is set already. A blank cell skips the row.

        Parameters
        ----------
        name : str
            The input's full name.
        column : str
            The column's header, in any letter case, with or without its unit.
        unit : str, optional
            The cell's unit; by default that of the header.
        rule : str, optional
            A sentence that says how the table was read, which the output lists with its rows.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.copy("boiler.gross_power", "Size", rule="Size is the gross power.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> print(fleet["plant.net_power"].magnitude.round())
        [650.  50.]
        """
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
        r"""Set an input, unless it is set already.

        Parameters
        ----------
        name : str
            The input's full name.
        value : object
            A word, a flag, a number, or text with a unit.
        rule : str, optional
            A sentence that says how the table was read, which the output lists with its rows.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.set("boiler.coal", "lignite", rule="Every unit burns lignite.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ['Every unit burns lignite.']
        """
        if not self.is_set(name):
            self._set(name, value, None, rule)

    def join(self, plant: str, size: str, *totals: str, least: str = "", rule: str = "") -> None:
        r"""Cost this row as one plant with the others that name the same plant.

        The plant's other numbers are means weighted by size, and its words must agree. Join before
        anything can skip the row, so that its plant is known to lack it.

        Parameters
        ----------
        plant : str
            The plant's name or code. With "", the row is a plant by itself.
        size : str
            The full name of the input that is the size. The plant's is the sum of its rows'.
        *totals : str
            Other inputs that add up.
        least : str, optional
            A size like "25 MW". A smaller plant is skipped.
        rule : str, optional
            A sentence that says how the table was read, which the output lists with its rows.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.join(row.text("Name"), "boiler.gross_power")
        ...     row.copy("boiler.gross_power", "Size")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> print(fleet["plant.net_power"].magnitude.round())
        [700.  nan]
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
        r"""Record a rule that sets no input.

        Parameters
        ----------
        rule : str
            A sentence that says how the table was read, which the output lists with its rows.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     row.note("The table has no heat rate.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.rules[0]
        ['The table has no heat rate.']
        """
        if rule and rule not in self._rules:
            self._rules.append(rule)

    def skip(self, reason: str) -> NoReturn:
        r"""Leave the row out. The mapping stops here.

        Parameters
        ----------
        reason : str
            Why. Rows are counted by their reason, so put no row's numbers in it.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size (MW)\nAsh,650\nAsh,50\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"])
        ... def register(row):
        ...     if row.number("Size", "MW") < 100:
        ...         row.skip("It is under 100 MW.")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> fleet.reasons
        ['', 'It is under 100 MW.']
        """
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
