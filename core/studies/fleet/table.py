"""Reads a table of plants, and turns each row into settings or a reason for skipping it."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from attrs import frozen

from flowcost.flowsheet.draft import Settings
from flowcost.flowsheet.problems import Problems, ProblemsError
from flowcost.hooks.errors import with_place
from flowcost.hooks.registry import Registration
from flowcost.results.plant import Plant
from flowcost.studies.fleet.columns import ColumnRule, OwnMapping, as_word, read_mapping
from flowcost.studies.fleet.defaults import default_warnings
from flowcost.studies.fleet.joining import join_rows
from flowcost.tables.cases import count_inputs, input_columns
from flowcost.tables.finding import Sought
from flowcost.tables.fleet_row import Entry, FleetRow, SkipError, Target
from flowcost.tables.headers import Column, fold, split_header
from flowcost.tables.reading import read_table
from flowcost.tables.table import Table
from flowcost.units.errors import FlowcostError, suggest

_ADVICE = (
    "Head columns with inputs' names and units, as in 'finance.capacity_factor (%)', "
    "or say which column is which with --column or --mapping."
)


@frozen
class Plants:
    """A table with an entry for each row, and the columns that tell the rows apart.

    `hints` are those of the `notes` that may say why no row was wanted. `warnings` hold for
    every row.
    """

    table: Table
    entries: list[Entry]
    labels: list[Column]
    notes: list[str]
    hints: list[str]
    is_read_by_plugin: bool
    warnings: list[str]

    def faults(self, *, once: bool = False) -> list[str]:
        """Return a message for each row that was skipped for a mistake, or `once` for a reason."""
        faulty = [entry for entry in self.entries if entry.fault]
        if not once:
            return [f"{entry.fault}: {entry.reason}" for entry in faulty]
        places: dict[str, list[str]] = {}
        for entry in faulty:
            places.setdefault(entry.reason, []).append(entry.fault)
        return [
            f"{first}{f' and {len(more):,} more' * bool(more)}: {reason}"
            for reason, (first, *more) in places.items()
        ]


class FleetReader:
    """Holds the mappings that may apply to a table: plugins' and the user's own."""

    def __init__(
        self, plant: Plant, fixed: Settings, mapping: str | os.PathLike[str] | None
    ) -> None:
        self.target = Target(plant, fixed)
        self.names, self.problems, self.own = self.target.names, Problems(), OwnMapping()
        self._registrations: list[Registration] = []
        self._is_chosen = mapping is not None
        registry = plant.registry
        if mapping is None:
            self._registrations = registry.registrations("fleet mapping")
        elif not isinstance(mapping, str) or Path(mapping).suffix or Path(mapping).parent.name:
            self.own = read_mapping(Path(mapping), self.names, self.problems)
        elif mapping != "none":
            self._registrations = [registry.find("fleet mapping", mapping)]

    def read(self, source: str | os.PathLike[str]) -> Plants:
        """Return the plants of a table."""
        table, fixed = self._table(source), self.target.fixed
        registration = self._recognise(table)
        if registration:
            table.alias(registration.item.aliases)
        rules, unsuited = self._rules(table, by_any_name=not (registration or self.own.rules))
        labels = self._labels(table, registration, rules)
        hints = []
        for header, words in self.own.where.items():
            with self.problems.at():
                hints += _near_misses(table, table.column(header), words)
        if self.own.join:
            with self.problems.at(self.own.join.place):
                table.column(self.own.join.by)
        self.problems.raise_any()
        used = {rule.column for rule in rules}
        idle = [] if registration else [c for c in table.columns if c.header not in used]
        rules = [rule for rule in rules if rule.name not in fixed]
        entries = [self._entry(table, row, registration, rules) for row in table.rows]
        join_rows(table, entries, self.names)
        given = {*fixed, *(r.name for r in rules), *(n for e in entries for n in e.settings)}
        warnings = [*default_warnings(self.names, self.target.base, given, idle, unsuited)]
        notes = (
            [f"Read with the mapping '{registration.name}'. {registration.item.doc}"]
            if registration
            else []
        )
        notes += table.notes
        notes += [f"{name} is {as_word(each.typed)} for every row." for name, each in fixed.items()]
        if idle:
            notes.append(f"These columns set no input: {', '.join(c.header for c in idle)}.")
        is_plugins = registration is not None
        return Plants(table, entries, labels, notes + hints, hints, is_plugins, warnings)

    def _table(self, source: str | os.PathLike[str]) -> Table:
        advice = _ADVICE
        if wanted := self._wanted():
            advice = f"The mapping needs the columns {', '.join(map(repr, wanted))}."
        sheets = [pattern for each in self._registrations for pattern in each.item.sheets]
        sought = Sought(self._count, advice, sheets, self.own.sheet, self.names.wants)
        try:
            return read_table(source, sought, self.problems)
        except ProblemsError:
            raise
        except FlowcostError as error:
            raise ProblemsError([*self.problems.messages, str(error)]) from None

    def _wanted(self) -> list[str]:
        chosen = (
            self._registrations[0].item.columns if self._is_chosen and self._registrations else ()
        )
        return [*chosen, *(rule.column for rule in self.own.rules.values())]

    def _count(self, columns: list[Column]) -> float:
        own = _present(self._wanted(), columns)
        known = [
            _present({*o.item.columns, *o.item.signs}, columns)
            for o in self._registrations
            if _fits(o, columns)
        ]
        return max(own, *known, count_inputs(columns, self.names))

    def _recognise(self, table: Table) -> Registration | None:
        fitting = [o for o in self._registrations if self._is_chosen or _fits(o, table.columns)]
        if len(fitting) > 1:
            rivals = " and ".join(f"'{each.name}'" for each in fitting)
            raise FlowcostError(
                f"{table}: the mappings {rivals} both fit. Name one with --mapping."
            )
        return fitting[0] if fitting else None

    def _rules(
        self, table: Table, *, by_any_name: bool
    ) -> tuple[list[ColumnRule], Mapping[Column, str]]:
        """Return the user's rules, and one for each other column that is headed by an input.

        With them comes why each column that has an input's common name was not taken.
        """
        rules = {}
        for rule in self.own.rules.values():
            with self.problems.at(rule.place, rule.name):
                rules[rule.name] = found = rule.located(table)
                self.names.check_unit(rule.name, found.unit or table.column(found.column).unit)
        taken = {rule.column for rule in rules.values()}
        free = [
            c for c in table.columns if c.header not in taken and (by_any_name or "." in c.name)
        ]
        inputs, unsuited = input_columns(table, free, self.names, self.problems)
        for name, column in inputs.items():
            rules.setdefault(name, ColumnRule(name, column.header, table.place(table.top, column)))
        return list(rules.values()), unsuited

    def _labels(
        self, table: Table, registration: Registration | None, rules: list[ColumnRule]
    ) -> list[Column]:
        if self.own.labels is not None:
            labels = []
            for header in self.own.labels:
                with self.problems.at():
                    labels.append(table.column(header))
            return labels
        if registration and registration.item.labels:
            return [*filter(None, map(table.find, registration.item.labels))]
        used = {rule.column for rule in rules}
        return [column for column in table.columns if column.header not in used]

    def _entry(
        self,
        table: Table,
        index: int,
        registration: Registration | None,
        rules: list[ColumnRule],
    ) -> Entry:
        entry = Entry()
        row = FleetRow(table, index, self.target, entry)
        try:
            if table.is_total(index, or_average=True):
                row.skip("It is a total or an average of other rows.")
            if self.own.join:
                self.own.join.apply(row)
            self.own.filter(row)
            # The user's own columns come first, so that a plugin's mapping sees them and yields.
            held = _apply(rules, row)
            if registration:
                _call(registration, row)
            if held:
                raise held
        except SkipError as skip:
            return Entry(reason=skip.reason, fault=skip.place, join=entry.join)
        return entry


def _near_misses(table: Table, column: Column, words: Iterable[str]) -> list[str]:
    """Return a note for each wanted word that is in no cell of a column."""
    cells = dict.fromkeys(table.text(row, column) for row in table.rows)
    known = set(map(fold, cells))
    return [
        f"No row has '{word}' in '{column.header}'. {suggest(word, cells, listed=0)}".strip()
        for word in words
        if fold(word) not in known and any(map(str.isalpha, word))
    ]


def _apply(rules: list[ColumnRule], row: FleetRow) -> SkipError | None:
    """Apply every rule, and return the reasons to skip the row, a faulty cell before a blank."""
    skips = []
    for rule in rules:
        try:
            rule.apply(row)
        except SkipError as skip:
            skips.append(skip)
    if faults := [skip for skip in skips if skip.place]:
        return SkipError(" ".join(skip.reason for skip in faults), faults[0].place)
    return skips[0] if skips else None


def _call(registration: Registration, row: FleetRow) -> None:
    try:
        registration.item.read(row)
    except SkipError:
        raise
    except Exception as error:
        cause = str(error) if isinstance(error, FlowcostError) else with_place(error)
        raise FlowcostError(f"the mapping '{registration.name}': {cause}") from error


def _present(headers: Iterable[str], columns: list[Column]) -> int:
    spellings = {fold(text) for column in columns for text in (column.header, column.name)}
    return sum(fold(split_header(header)[0]) in spellings for header in headers)


def _fits(registration: Registration, columns: list[Column]) -> bool:
    """Say whether most of a mapping's columns are there, or two that no other table has."""
    mapping = registration.item
    has_most = 2 * _present(mapping.columns, columns) > len(mapping.columns)
    return has_most or _present(mapping.signs, columns) > 1
