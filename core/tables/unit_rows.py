"""Reads a table whose rows are units, as a flowsheet of its own or as part of one."""

import functools
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from flowcost.files import read_text
from flowcost.flowsheet.draft import NAME, Draft, Node, Setting
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.reader import Document, Reader
from flowcost.hooks.built_in import UNIT_KEYS
from flowcost.hooks.declarations import UnitTable
from flowcost.hooks.parameters import Parameter
from flowcost.hooks.registry import Registration, Registry
from flowcost.limits import MAX_TABLE_BYTES
from flowcost.tables.finding import Sought
from flowcost.tables.headers import Column, bare_unit, fold, parses_as_unit
from flowcost.tables.sources import split_sheet
from flowcost.tables.table import Table
from flowcost.trace.provenance import Origin, Source
from flowcost.units.errors import FlowcostError

_ENDING = re.compile(r"\.(csv|tsv|xls[xmb]?|ods)(#.*)?$", re.IGNORECASE)
# The headers of the columns that set no input, the most telling first.
_TAG = ("tag", "tag no", "tag number", "equipment tag", "name", "id", "item", "item no")
_ABOUT = {"label": ("label", "description", "service"), "source": ("source",)}
_UNIT = ("unit", "units", "uom")
_NOTHING = {"", "n/a", "na", "none"}


class TableReader(Reader):
    """Reads flowsheets, and the tables of units that they name or that stand in their place."""

    def read(self, name: str | os.PathLike[str], parent: Document | None = None) -> Draft:
        source = (parent.folder if parent else Path()) / name
        if not is_table(source):
            return super().read(name, parent)
        draft = Draft(source.name)
        kind = self.add_rows(draft, source)
        draft.settings["money.basis"] = Setting(kind.basis, Origin("default", source.name))
        if parent is None:
            _note(draft, f"Costs are in {kind.basis} unless you set money.basis to another year.")
        return draft

    def add_rows(self, draft: Draft, source: Path) -> UnitTable:
        from flowcost.tables.reading import read_table  # most flowsheets name no table

        kinds = [_Kind(each, self.registry) for each in self.registry.registrations("unit table")]
        advice = " or ".join(kind.needs for kind in kinds) or "those that a plugin declares"
        sought = Sought(
            lambda columns: max((kind.count(columns) for kind in kinds), default=0),
            f"A table of units needs the columns {advice}.",
            wants=lambda name, unit: any(kind.wants(name, unit) for kind in kinds),
        )
        problems = Problems()
        table = read_table(source, sought, problems)
        kind = max(kinds, key=lambda kind: (kind.count(table.columns), not kind.yields))
        self.files.setdefault(split_sheet(source)[0].resolve(), Draft())
        rows = _Rows(table, kind, problems)
        for row in table.rows:
            rows.add(row, draft)
        problems.raise_any()
        draft.plugins.setdefault(kind.plugin, Origin("file", str(table)))
        for text in table.notes:
            _note(draft, f"{table}: {text}")
        return kind.declared


def is_table(source: Path) -> bool:
    """Say whether a file is a table of units, and not a flowsheet."""
    if source.suffix.lower() == ".txt" and os.path.isfile(source):  # noqa: PTH113 (Path's may raise)
        return not re.search(r"(?m)^\W*format\W*=", read_text(source, MAX_TABLE_BYTES))
    return bool(_ENDING.search(source.name))


def _note(draft: Draft, text: str) -> None:
    draft.description = f"{draft.description}\n\nNote: {text}".strip()


class _Kind:
    """A plugin's kind of table: the inputs of its unit type, and the headers that set each."""

    def __init__(self, registration: Registration, registry: Registry) -> None:
        self.declared: UnitTable = registration.item
        self.plugin, self.yields = registration.provider.name, registration.provider.yields
        self.type = registration.name
        unit = registry.find("type", self.type, [self.plugin]).item
        self.parameters: dict[str, Parameter] = {
            key: parameter
            for key, parameter in (UNIT_KEYS | unit.parameters).items()
            if parameter.kind != "table" and key not in _ABOUT
        }
        self.headers = {
            key: self.declared.headers.get(key, (key, parameter.symbol))
            for key, parameter in self.parameters.items()
        }
        self._keys = {fold(w): key for key, words in self.headers.items() for w in words if w}
        self.required = [key for key, parameter in self.parameters.items() if parameter.required]
        self.needs = " and ".join(
            f"'{words[0]}'" for words in (_TAG, *(self.headers[key] for key in self.required))
        )

    def wants(self, name: str, unit: str) -> bool:
        """Say whether a header names an input, which takes the unit if one is given."""
        if (key := self._keys.get(fold(name))) is None or not unit:
            return key is not None
        try:
            _, read = self.parameters[key].read(f"1 {unit}", self.declared.basis)
        except FlowcostError:
            return False
        return bool(read.text) and parses_as_unit(unit)

    def count(self, columns: list[Column]) -> int:
        """Return how many inputs some headers set, or 0 if one that is needed is missing."""
        names = {fold(column.name) for column in columns} - {""}
        found = {key for key, words in self.headers.items() if names & {*map(fold, words)}}
        is_whole = names & {*map(fold, _TAG)} and found.issuperset(self.required)
        return 1 + len(found) if is_whole else 0


class _Rows:
    """Turns the rows of one table into nodes and settings."""

    def __init__(self, table: Table, kind: _Kind, problems: Problems) -> None:
        self._table, self._kind, self._problems = table, kind, problems
        self._tag = self._found(_TAG)[0]
        self._about = {key: c[0] for key, words in _ABOUT.items() if (c := self._found(words))}
        self._inputs = [
            (key, column) for key, words in kind.headers.items() for column in self._found(words)
        ]
        # Of two columns of units for one number, the nearer holds.
        pairs = sorted(
            self._unit_columns(), key=lambda pair: -abs(pair[1].index - pair[0].index - 1)
        )
        self._units = dict(pairs)
        read = {self._tag, *self._about.values(), *self._units.values()}
        read |= {column for _, column in self._inputs}
        if unread := [column.header for column in table.columns if column not in read]:
            table.notes.append(f"These columns were not read: {', '.join(unread)}.")

    def _found(self, words: tuple[str, ...]) -> list[Column]:
        """Return the column with the first header or, if there is none, those with the others."""
        first, *others = (self._table.find(word) if word else None for word in words)
        return [first] if first else [*dict.fromkeys(filter(None, others))]

    def _unit_columns(self) -> Iterator[tuple[Column, Column]]:
        """Yield each column of numbers with the column of its units, such as 'Size unit'.

        A plain 'Unit' is for the column to its left, if that lacks one, or else for the inputs
        that take any unit.
        """
        declared = {
            c: p.unit for key, c in self._inputs if (p := self._kind.parameters[key]).is_numeric
        }
        lacking = [c for c, unit in declared.items() if unit != "" and not c.unit]
        for other in self._table.columns:
            name = fold(other.name)
            served = [c for c in declared if name in (fold(c.name) + word for word in _UNIT)]
            if name in _UNIT:
                served = [c for c in lacking if c.index + 1 == other.index]
                served = served or [c for c in lacking if declared[c] is None]
            yield from ((column, other) for column in served)

    def _is_filled(self, row: int, column: Column | None) -> bool:
        text = self._table.text(row, column) if column else ""
        return text.strip("-–— ").casefold() not in _NOTHING

    def add(self, row: int, draft: Draft) -> None:
        """Add a row's unit to a draft, unless the row is a total or a heading."""
        table, tag = self._table, self._table.text(row, self._tag)
        filled = [(key, column) for key, column in self._inputs if self._is_filled(row, column)]
        if not filled or table.is_total(row):
            why = "is a total" if table.is_total(row) else "sets no input"
            first = next(filter(None, (table.text(row, column) for column in table.columns)), "")
            table.notes.append(f"Row {table.grid.lines[row]} ('{first}') {why}, and was left out.")
            return
        with self._problems.at(table.place(row, self._tag)):
            name = _name_of(table.word(row, self._tag))
            draft.add(name, Node(self._kind.type, Origin("file", table.place(row)), "units"))
            about = {
                k: table.text(row, c) for k, c in self._about.items() if self._is_filled(row, c)
            }
            label = f"{tag} {about.get('label', '')}".strip()
            draft.settings[f"{name}.label"] = Setting(label, draft.nodes[name].origin)
            for key, setting in self._settings(row, filled, about).items():
                draft.settings[f"{name}.{key}"] = setting

    def _settings(
        self, row: int, filled: list[tuple[str, Column]], about: Mapping[str, str]
    ) -> dict[str, Setting]:
        table, settings, first = self._table, {}, dict(reversed(filled))
        tag, source = table.text(row, self._tag), about.get("source")
        for key in (key for key in self._kind.required if key not in first):
            fault = f"its '{self._kind.headers[key][0]}' is blank. Give one, or delete the row."
            self._problems.add(table.place(row), tag, fault)
        for key, column in filled:
            place = table.place(row, column)
            with self._problems.at(place, tag, column.name):
                if column is not first[key]:
                    raise FlowcostError(f"'{first[key].header}' sets its {key} too. Clear one.")
                typed, origin = self._typed(row, key, column), Origin("file", place)
                settings[key] = Setting(typed, origin, Source(source) if source else None)
        return settings

    def _typed(self, row: int, key: str, column: Column) -> str:
        table, units = self._table, self._units.get(column)
        if not self._kind.parameters[key].is_numeric:
            return table.word(row, column)
        own = bare_unit(table.word(row, units)) if units else ""
        judge = functools.partial(self._kind.parameters[key].read, basis=self._kind.declared.basis)
        return str(table.quantity(row, column, own or column.unit, judge, is_mixed=True))


def _name_of(tag: str) -> str:
    """Return a tag as a unit's name: 'P-101 A/B' is P-101_A_B, and '12' is item_12."""
    name = re.sub(r"[^\w-]+", "_", re.sub("[‐‑–—−]", "-", tag)).strip("_-")
    if not name:
        raise FlowcostError("this row has no tag. Give it one, or delete the row.")
    return name if NAME.fullmatch(name) else f"item_{name}"
