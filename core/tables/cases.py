"""Reads a table with a column for each input and a row for each case."""

import os
from collections.abc import Iterator

from attrs import frozen

from flowcost.flowsheet.draft import Setting
from flowcost.flowsheet.problems import Problems
from flowcost.results.plant import Plant
from flowcost.tables.finding import Sought
from flowcost.tables.headers import Column, fold
from flowcost.tables.names import InputNames
from flowcost.tables.reading import read_table
from flowcost.tables.table import Table
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError


@frozen
class Cases:
    """Each row's settings and place, the columns that set nothing, and what a user should know."""

    settings: list[dict[str, Setting]]
    places: list[str]
    labels: dict[str, list[str]]
    notes: list[str]


def read_cases(plant: Plant, source: str | os.PathLike[str]) -> Cases:
    """Return the cases of a table. A blank cell leaves its input as the flowsheet has it."""
    names, problems = InputNames(plant), Problems()
    advice = "Head each column with an input's name and unit, as in 'finance.capacity_factor (%)'."
    sought = Sought(lambda row: count_inputs(row, names), advice, wants=names.wants)
    table = read_table(source, sought, problems)
    inputs, unsuited = input_columns(table, table.columns, names, problems)
    if unsuited and not inputs:
        problems.add(table.place(table.top), " ".join(unsuited.values()))
    rows = [row for row in table.rows if not table.is_total(row)]
    settings: list[dict[str, Setting]] = [{} for _ in rows]
    for row, case in zip(rows, settings, strict=True):
        for name, column in inputs.items():
            place = table.place(row, column)
            with problems.at(place, name):
                if typed := names.typed(name, table, row, column, column.unit):
                    case[name] = Setting(typed, Origin("override", place))
                    names.check(name, case[name])
    problems.raise_any()
    others = [column for column in table.columns if column not in inputs.values()]
    labels = {column.header: [table.text(row, column) for row in rows] for column in others}
    notes = [*table.notes, *column_notes(inputs, others), *unsuited.values()]
    notes += [f"{table.place(r)} is a total, not a case." for r in table.rows if table.is_total(r)]
    kept = [index for index, case in enumerate(settings) if len(case) < len(inputs)]
    if kept:
        first = table.place(rows[kept[0]])
        notes.append(f"Blank cells keep the flowsheet's own values, first at {first}.")
    return Cases(settings, [table.place(row) for row in rows], labels, notes)


def count_inputs(columns: list[Column], names: InputNames) -> float:
    """Return how many inputs some headers name. Bare letters may be flags, and count for less."""
    known = [column for column in columns if names.meanings(column.name)]
    sure = [c for c in known if c.unit or len(c.name) > 2 or not names.is_symbol(c.name)]
    return len({names.meanings(column.name)[0] for column in sure}) or 0.5 * bool(known)


def input_columns(
    table: Table, columns: list[Column], names: InputNames, problems: Problems
) -> tuple[dict[str, Column], dict[Column, str]]:
    """Return the columns whose headers name inputs, and why some with common names set none.

    A header like 'unit.key' has to be an input. A common name like 'Size' is only a hint.
    """
    hinted = [c for c in columns if names.commonly(c.name) not in ([], names.matches(c.name))]
    inputs: dict[str, Column] = {}
    for column in (column for column in columns if column not in hinted):
        if names.matches(column.name) or _looks_like_input(column.name, names):
            with problems.at(table.place(table.top, column), column.header):
                name = names.find(column.name)
                if name in inputs:
                    raise FlowcostError(f"'{inputs[name].header}' sets {name} too. Remove one.")
                names.check_unit(name, column.unit)
                inputs[name] = column
    unsuited: dict[Column, tuple[str, str]] = {}
    for name, column in _offers(hinted, names):
        if name in inputs or column in inputs.values():
            continue
        if fault := _unsuited(table, column, name, names):
            unsuited.setdefault(column, (name, fault))
        else:
            inputs[name] = column
    return dict(sorted(inputs.items(), key=lambda pair: pair[1].index)), {
        column: f"'{column.header}' was not taken for {name}: {fault}"
        for column, (name, fault) in unsuited.items()
        if name not in inputs and column not in inputs.values()
    }


def _offers(columns: list[Column], names: InputNames) -> Iterator[tuple[str, Column]]:
    """Yield inputs with the columns that may set them: by common names in order, then by keys."""
    for name, words in names.common.items():
        rivals = [column for column in columns if fold(column.name) in words]
        yield from ((name, c) for c in sorted(rivals, key=lambda c: words.index(fold(c.name))))
    for column in columns:
        if len(found := names.matches(column.name)) == 1:
            yield found[0], column


def _unsuited(table: Table, column: Column, name: str, names: InputNames) -> str:
    """Return why no cell of a column can set an input, or "" if one can."""
    fault, meant = "", names.commonly(column.name)
    if len(meant) > 1 and name in meant:
        return f"it may mean {' or '.join(meant[:4])}."
    if sum(fold(other.header) == fold(column.header) for other in table.columns) > 1:
        return "two columns have this header. Rename one."
    try:
        names.check_unit(name, column.unit)
    except FlowcostError as error:
        return str(error)
    for row in {table.text(row, column): row for row in table.rows}.values():
        try:
            if typed := names.typed(name, table, row, column, column.unit):
                names.check(name, Setting(typed, Origin("override")))
                return ""
        except FlowcostError as error:
            if table.is_doubtful(row, column):
                return ""  # it is a number, and its row will say what to write
            fault = fault or str(error)
    return fault or "it is blank."


def _looks_like_input(header: str, names: InputNames) -> bool:
    """Say whether a header is like 'unit.key', and not two words as R writes them: 'Unit.ID'."""
    owner, _, key = header.partition(".")
    is_words = not owner.islower() and key[:1].isupper() and owner not in names.layout.components
    is_dotted = owner.isidentifier() and key.replace(".", "").isidentifier()
    return is_dotted and not is_words and not names.meanings(header)


def column_notes(inputs: dict[str, Column], others: list[Column]) -> list[str]:
    """Say which headers were taken for an input of another name, and which for none."""
    notes = [f"'{c.header}' sets {name}." for name, c in inputs.items() if c.name != name]
    if others:
        notes.append(f"These columns set no input: {', '.join(c.header for c in others)}.")
    return notes
