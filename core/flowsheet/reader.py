"""Reads a flowsheet file, and those that it extends or refers to, into a draft."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from flowcost.files import read_text
from flowcost.flowsheet import toml_lines
from flowcost.flowsheet.draft import EXPORT, EXPORTED, Draft, Node, Setting, flatten
from flowcost.flowsheet.groups import expand_groups
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.registry import Registry
from flowcost.limits import MAX_EXTENDS_DEPTH, MAX_FLOWSHEET_BYTES
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError, suggest

FORMAT = 1
SECTIONS = {
    "units": "unit",
    "adjustments": "adjustment",
    "analyses": "analysis",
    "specifications": "specification",
}
STUDY_TABLES = ("uncertainty", "correlations", "optimize", "cases")
SHAPES: dict[str, type] = {
    "format": int,
    **dict.fromkeys(("title", "description", "extends"), str),
    **dict.fromkeys(("plugins", "remove", "unit_tables"), list),
    **dict.fromkeys(
        ("money", "finance", "plant", "accounting", "reference", *SECTIONS, *STUDY_TABLES), dict
    ),
}
SHAPE_WORDS = {int: "a whole number", str: "text in quotes", list: "a list", dict: "a table"}


def find_flowsheet(
    name: str | os.PathLike[str], registry: Registry, folder: Path = Path()
) -> tuple[Path, str]:
    """Return the file that a bundled name or a path means, and what messages should call it."""
    path = folder / name
    is_name = isinstance(name, str) and not (
        name.lower().endswith(".toml") or Path(name).parent.name
    )
    bundled = isinstance(name, str) and name.rpartition(":")[2] in registry.names("flowsheet")
    if bundled or (is_name and not os.path.isfile(path)):  # noqa: PTH113 (Path's may raise)
        if not bundled and os.path.isfile(f"{path}.toml"):  # noqa: PTH113
            raise FlowcostError(f"there is no flowsheet '{name}'. Did you mean '{name}.toml'?")
        path = registry.find("flowsheet", str(name)).item.path
        return path, path.name
    return path, str(path)


@frozen
class Document:
    """One flowsheet's tables, where they came from, and the files that led to it."""

    tables: Mapping[str, Any]
    name: str
    lines: toml_lines.Lines
    folder: Path = Path()
    chain: tuple[Path, ...] = ()
    root: tuple[str, ...] = ()

    def origin(self, *path: str) -> Origin:
        """Return the place of a key."""
        line = toml_lines.line_of(self.lines, (*self.root, *path))
        return Origin("file", f"{self.name}:{line}" if line else self.name)


class Reader:
    """Reads flowsheets, and notes in `problems` whatever it can carry on past."""

    def __init__(self, registry: Registry, problems: Problems) -> None:
        self.registry, self._problems = registry, problems
        self.files: dict[Path, Draft] = {}

    def read(self, name: str | os.PathLike[str], parent: Document | None = None) -> Draft:
        """Return the draft of a bundled flowsheet or a file."""
        path, shown = find_flowsheet(name, self.registry, parent.folder if parent else Path())
        text = read_text(path, MAX_FLOWSHEET_BYTES, refuse_garbled=True)
        if text.lstrip().startswith("{"):
            raise FlowcostError(
                f"{shown}: this is JSON, and a flowsheet is TOML. "
                "A result file goes with 'flowcost check' or 'flowcost compare'."
            )
        chain, real = parent.chain if parent else (), path.resolve()
        if real in chain or len(chain) > MAX_EXTENDS_DEPTH:
            route = " -> ".join(file.name for file in (*chain, real))
            fault = "in a circle" if real in chain else f"more than {MAX_EXTENDS_DEPTH} deep"
            raise FlowcostError(f"files lead to one another {fault}: {route}. Remove a step.")
        if real not in self.files:
            tables, lines = toml_lines.parse(text, shown)
            document = Document(tables, shown, lines, path.parent, (*chain, real))
            self.files[real] = self.draft(document)
        return self.files[real].copy()

    def draft(self, document: Document) -> Draft:
        """Return the draft of a document."""
        tables = self._well_shaped(document)
        draft = Draft()
        if "extends" in tables:
            try:
                draft = self.read(tables["extends"], document)
            except FlowcostError as error:
                raise FlowcostError(f"{document.origin('extends')}: extends: {error}") from None
        # What the extended file says of its own plant may not be true of this one.
        derived = draft.title and f"{Path(document.name).name}, based on: {draft.title}"
        draft.title = tables.get("title", derived)
        draft.description = tables.get("description", "")
        draft.plugins |= dict.fromkeys(
            map(str, tables.get("plugins", ())), document.origin("plugins")
        )
        for name in map(str, tables.get("remove", ())):
            with self._problems.at(document.origin("remove")):
                self._remove(draft, name)
        for table in map(str, tables.get("unit_tables", ())):
            with self._problems.at(document.origin("unit_tables"), "unit_tables"):
                self.add_rows(draft, document.folder / table)
        self._take(draft, document, ("money",), tables.get("money", {}), None)
        basis = (
            str(draft.settings["money.basis"].typed) if "money.basis" in draft.settings else None
        )
        for table in ("finance", "plant"):
            self._take(draft, document, (table,), tables.get(table, {}), basis)
        inherited = set(draft.nodes)
        for section in (key for key in tables if key in (*SECTIONS, "accounting")):
            for name, table in tables[section].items():
                with self._problems.at(document.origin(section, name)):
                    self._node(
                        draft, document.origin(section, name), section, name, table, inherited
                    )
                    for member in (
                        k for k, own in table.items() if name in inherited and _is_typed(own)
                    ):
                        draft.forget(f"{name}.{member}", draft.prefix(name) + member)
                    self._take(draft, document, (section, name), table, basis)
        for study in (key for key in tables if key in STUDY_TABLES):
            entries = draft.studies.setdefault(study, {})
            try:
                flatten(tables[study])
            except FlowcostError as error:
                raise FlowcostError(f"{document.origin(study)}: {error}") from None
            for key, typed in tables[study].items():
                inner = {p: document.origin(study, *p) for p, _, _ in flatten({key: typed})}
                entries[key] = Setting(typed, document.origin(study, key), basis=basis, inner=inner)
        if "reference" in tables:
            with self._problems.at(document.origin("reference"), "reference"):
                self._reference(draft, document, tables["reference"])
        return draft

    def add_rows(self, draft: Draft, source: Path) -> object:
        """Add a unit for each row of a table. Only the layer above can read one."""
        raise NotImplementedError

    def _well_shaped(self, document: Document) -> dict[str, Any]:
        version = document.tables.get("format")
        if version != FORMAT or isinstance(version, bool):
            newer = isinstance(version, int) and version > FORMAT
            fix = "Upgrade flowcost." if newer else f"Start the file with: format = {FORMAT}"
            fault = "no format line" if version is None else f"format {version!r}"
            raise FlowcostError(f"{document.origin('format')}: the flowsheet has {fault}. {fix}")
        for path in document.lines:
            if path[-1] == "extends" and len(path) > 1:
                raise FlowcostError(
                    f"{document.origin(*path)}: 'extends' is inside a table here. "
                    "Move it above the first [table]."
                )
        tables = {}
        for key, item in document.tables.items():
            if key not in SHAPES or (key == "plant" and _is_typed(item)):
                hint = (
                    f"A unit is [units.{key}]."
                    if _is_typed(item)
                    else suggest(key, SHAPES, listed=20)
                )
                self._problems.add(document.origin(key), f"'{key}' is not a known key. {hint}")
            elif not isinstance(item, SHAPES[key]):
                self._problems.add(
                    document.origin(key), f"'{key}' must be {SHAPE_WORDS[SHAPES[key]]}."
                )
            else:
                tables[key] = item
        return tables

    def _remove(self, draft: Draft, name: str) -> None:
        if name == "reference":
            draft.reference = None
        elif name in STUDY_TABLES:
            draft.studies.pop(name, None)
        elif (settings := self._settings_of(draft, name)) or name in draft.links:
            for setting in settings:
                del draft.settings[setting]
            draft.links.pop(name, None)
        else:
            draft.remove(name, self.registry)

    def _settings_of(self, draft: Draft, name: str) -> list[str]:
        """Return an input's settings: by its own name, and in the table of its group."""
        spellings = expand_groups(draft, self.registry, Problems()).spellings(name)
        return [each for each in spellings if each in draft.settings]

    def _node(
        self, draft: Draft, origin: Origin, section: str, name: str, table: Any, inherited: set[str]
    ) -> None:
        if not isinstance(table, dict):
            raise FlowcostError(
                f"'{name}' must be a table. Write [{section}.{name}] above its keys."
            )
        if section == "accounting" or ("type" not in table and section != "specifications"):
            return
        if name in inherited:
            if section == "specifications":
                return
            # A table with a type replaces the inherited node whole.
            inherited.remove(name)
            draft.remove(name, self.registry)
        draft.add(name, Node(str(table.get("type", "specification")), origin, section))

    def _take(
        self, draft: Draft, document: Document, at: tuple[str, ...], table: Any, basis: str | None
    ) -> None:
        export, file = table.get(EXPORT), f"{at[-1]}.{EXPORT}.file"
        named = export.keys() & {"file", "stream"} if isinstance(export, dict) else set()
        if named:  # the stream takes the place of an inherited state
            starts = tuple(f"{at[-1]}.{key}." for key in EXPORTED)
            for name in [name for name in draft.settings if f"{name}.".startswith(starts)]:
                del draft.settings[name]
        with self._problems.at(document.origin(*at)):
            draft.take(at[-1], table, lambda path: document.origin(*at, *path), basis)
        if "file" in named and file in draft.settings:
            draft.settings[file] = evolve(draft.settings[file], folder=document.folder)

    def _reference(self, draft: Draft, document: Document, table: dict[str, Any]) -> None:
        for key in table.keys() - {"flowsheet", "shares"}:
            raise FlowcostError(
                f"'{key}' is not a known key. {suggest(key, ('flowsheet', 'shares'))}"
            )
        target, shares = table.get("flowsheet"), table.get("shares", draft.shares)
        if not isinstance(shares, list | tuple):
            raise FlowcostError("'shares' must be a list, like [\"finance.*\"].")
        draft.shares = tuple(map(str, shares))
        if isinstance(target, str):
            draft.reference = self.read(target, document)
        elif isinstance(target, dict):
            inner = {key: item for key, item in target.items() if key != "reference"}
            draft.reference = self.draft(
                evolve(document, tables=inner, root=("reference", "flowsheet"))
            )
        elif target is not None or draft.reference is None:
            raise FlowcostError('it needs a bundled name or a file: flowsheet = "base.toml".')


def _is_typed(table: object) -> bool:
    return isinstance(table, dict) and "type" in table
