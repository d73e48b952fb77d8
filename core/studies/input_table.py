"""Reads a table of name, value and unit, such as a process simulator's results."""

import os

from flowcost.flowsheet.draft import Setting
from flowcost.flowsheet.problems import Problems
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.tables.finding import Sought
from flowcost.tables.headers import Column, bare_unit, fold, parses_as_unit, qualified, split_header
from flowcost.tables.names import InputNames
from flowcost.tables.reading import read_table
from flowcost.tables.table import Table
from flowcost.trace.provenance import Origin, Source
from flowcost.units.errors import FlowcostError

# The headers that each column may have, the most telling first.
_HEADERS = {
    "name": ("name", "variablename", "variable", "parameter", "input", "symbol"),
    "value": ("value", "values", "defaultvalue"),
    "unit": ("unit", "units", "uom", "unitofmeasure", "unitsofmeasure"),
    "source": ("source",),
}


class Inputs(dict[str, Setting]):
    r"""Overrides by full name, as `read_inputs` returns them. Each knows its cell in the table.

    Attributes
    ----------
    notes : list of str
        What in the table was not used, and why.

    Examples
    --------
    >>> import flowcost
    >>> with open("inputs.csv", "w") as file:
    ...     print("name,value,unit", "coal.price,2,$/MMBtu", "Remarks,,", sep="\n", file=file)
    >>> plant = flowcost.load("igcc")
    >>> inputs = flowcost.read_inputs(plant, "inputs.csv")
    >>> list(inputs), inputs.notes
    (['coal.price'], ["Not used, as the row has no value: 'Remarks'."])
    """

    notes: list[str]


def read_inputs(plant: Flowsheet, table: str | os.PathLike[str]) -> Inputs:
    r"""Read a table of inputs, such as a simulator's results, as overrides for a flowsheet.

    Parameters
    ----------
    plant : Flowsheet
        The flowsheet whose inputs the table names.
    table : str or path
        Delimited text or a workbook ("FILE#SHEET" picks a sheet), with the columns name, value,
        unit and, if wanted, source. A name is an input's, or its symbol in the method's report.

    Returns
    -------
    Inputs
        Overrides for `Flowsheet.run`, `Flowsheet.set` or any study.

    Raises
    ------
    FlowcostError
        With all the faults of the table at once.

    Examples
    --------
    >>> import flowcost
    >>> with open("inputs.csv", "w") as file:
    ...     print("name,value,unit", "coal.price,2,$/MMBtu", "Remarks,,", sep="\n", file=file)
    >>> plant = flowcost.load("igcc")
    >>> print(f"{plant.run(flowcost.read_inputs(plant, 'inputs.csv'))['plant.coe']:.1f}")
    62.9 USD_2005 / MWh
    """
    target, problems = plant_of(plant), Problems()
    sought = Sought(_count, "Head its columns 'name', 'value' and 'unit'.")
    found = read_table(table, sought, problems)
    reader = _RowReader(found, InputNames(target), problems)
    for row in found.rows:
        reader.read(row)
    target.changed(reader.inputs).layout(problems)
    if not reader.inputs:
        raise FlowcostError(f"{found}: none of its rows sets an input. {' '.join(reader.notes())}")
    reader.inputs.notes = [*found.notes, *reader.notes()]
    return reader.inputs


def _count(columns: list[Column]) -> int:
    headers = {fold(column.name) for column in columns}
    found = {role for role, words in _HEADERS.items() if headers.intersection(words)}
    return len(found) if found >= {"name", "value"} else 0


class _RowReader:
    def __init__(self, table: Table, names: InputNames, problems: Problems) -> None:
        self._table, self._names, self._problems = table, names, problems
        self._columns = {
            role: column
            for role, words in _HEADERS.items()
            if (column := next(filter(None, map(table.find, words)), None))
        }
        self.inputs = Inputs()
        self._unused: dict[str, list[str]] = {}

    def notes(self) -> list[str]:
        notes = [f"Not used, as {why}: {', '.join(words)}." for why, words in self._unused.items()]
        others = [c.header for c in self._table.columns if c not in self._columns.values()]
        if others and "unit" not in self._columns:
            notes.append(
                f"No column is headed 'unit', and these were not read: {', '.join(others)}."
            )
        return notes

    def _text(self, row: int, role: str) -> str:
        return self._table.text(row, self._columns[role]) if role in self._columns else ""

    def read(self, row: int) -> None:
        word, unit = split_header(self._text(row, "name"))
        has_value = bool(self._text(row, "value").strip("-–—"))
        if word.startswith("#") or not (word or has_value):
            return
        if why := self._names.idle(word):
            self._unused.setdefault(why, []).append(word)
        elif not has_value and not self._text(row, "unit") and not self._names.matches(word):
            self._unused.setdefault("the row has no value", []).append(f"'{word}'")
        else:
            with self._problems.at(self._table.place(row, self._columns["name"]), word):
                if not word:
                    raise FlowcostError("this value has no name. Give it one, or delete it.")
                name = self._names.find(word)
                with self._problems.at(self._table.place(row, self._columns["value"]), word):
                    self._take(name, self._setting(name, row, unit))

    def _setting(self, name: str, row: int, unit_in_name: str) -> Setting:
        value = self._columns["value"]
        own = qualified(bare_unit(self._text(row, "unit")), unit_in_name)
        if unit_in_name and parses_as_unit(unit_in_name):
            self._names.check_unit(name, unit_in_name)
        unit = own or unit_in_name or value.unit
        if not (typed := self._names.typed(name, self._table, row, value, unit, is_mixed=True)):
            raise FlowcostError("its value is blank. Give one, or delete the row.")
        source = self._text(row, "source")
        origin = Origin("override", self._table.place(row, value))
        return Setting(typed, origin, Source(source) if source else None)

    def _take(self, name: str, setting: Setting) -> None:
        earlier = self.inputs.setdefault(name, setting)
        if earlier.typed != setting.typed:
            raise FlowcostError(
                f"{earlier.origin} has set {name} to {earlier.typed}. Keep one of the two."
            )
