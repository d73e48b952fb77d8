"""The files that the editor may read and write, and a reader that keeps to them."""

import itertools
import os
from collections.abc import Iterator
from pathlib import Path

from attrs import frozen

from flowcost.flowsheet import toml_lines
from flowcost.flowsheet.draft import EXPORT, Draft
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.reader import Document, find_flowsheet
from flowcost.hooks.declarations import UnitTable
from flowcost.hooks.registry import Registry
from flowcost.tables.sources import split_sheet
from flowcost.tables.unit_rows import TableReader
from flowcost.units.errors import FlowcostError

_MOST_LISTED, _MOST_FOLDERS = 200, 2000


def real(path: Path) -> Path:
    """Return where a path leads, through any links."""
    try:
        return Path(os.path.realpath(path))
    except ValueError:
        raise FlowcostError(f"{os.fspath(path)!a:.80} cannot be a file's name.") from None


@frozen
class Folder:
    """The folder in which the editor was started, and the file that it was given."""

    root: Path
    given: Path | None
    registry: Registry

    def allowed(self, path: Path) -> Path:
        """Return the file that a path leads to, if the editor may use it."""
        found = real(self.root / path)
        if found != self.given and not found.is_relative_to(self.root):
            raise FlowcostError(
                f"{path}: this is outside the editor's folder, {self.root}. Use a file in "
                "that folder, or start flowcost ui in one that holds both."
            )
        return found

    def flowsheet(self, name: str) -> Path:
        """Return the flowsheet file that the page names."""
        path = self.allowed(Path(name))
        if path.suffix.lower() != ".toml" and path != self.given:
            raise FlowcostError(f"{name}: a flowsheet's name ends in .toml. Add that.")
        return path

    @property
    def bundled(self) -> set[Path]:
        """The flowsheets that come with the plugins, wherever they are."""
        return {real(each.item.path) for each in self.registry.registrations("flowsheet")}

    def check_read(self, path: Path) -> None:
        """Refuse a file that a flowsheet leads to, unless it is allowed or comes with a plugin."""
        if real(path) not in self.bundled:
            self.allowed(path)

    def shown(self, path: Path) -> str:
        """Return a path as the page and its messages name it."""
        return (path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix()

    def flowsheets(self) -> list[str]:
        """Return the TOML files here and in the folders below."""
        found = [*itertools.islice(self._toml_files(), _MOST_LISTED), self.given]
        return sorted({self.shown(path) for path in found if path})

    def _toml_files(self) -> Iterator[Path]:
        for folder, below, files in itertools.islice(os.walk(self.root), _MOST_FOLDERS):
            is_environment = "pyvenv.cfg" in files
            below[:] = [name for name in below if name[0] != "." and not is_environment]
            for name in files:
                if name.lower().endswith(".toml") and name != "pyproject.toml":
                    yield Path(folder, name)


@frozen
class Read:
    """A text as it was read: its draft, its tables, what was wrong, and the files it led to."""

    draft: Draft
    tables: dict[str, object]
    messages: list[str]
    files: list[Path]


def read(text: str, path: Path, folder: Folder) -> Read:
    """Read a text as if it were the file at `path`."""
    problems, name = Problems(), folder.shown(path)
    reader = _ConfinedReader(folder, problems)
    tables, lines = toml_lines.parse(text, name)
    draft = reader.draft(Document(tables, name, lines, path.parent, (path,)))
    exports = [
        setting.folder / str(setting.typed)
        for each in (draft, *reader.files.values(), draft.reference)
        for key, setting in (each.settings.items() if each else ())
        if key.endswith(f".{EXPORT}.file")
    ]
    for export in exports:
        folder.check_read(split_sheet(export)[0])
    return Read(draft, tables, problems.messages, [*reader.files, *map(real, exports)])


class _ConfinedReader(TableReader):
    def __init__(self, folder: Folder, problems: Problems) -> None:
        super().__init__(folder.registry, problems)
        self._folder = folder

    def read(self, name: str | os.PathLike[str], parent: Document | None = None) -> Draft:
        start = parent.folder if parent else self._folder.root
        path = find_flowsheet(name, self.registry, start)[0]
        if path.suffix.lower() == ".toml" or os.path.lexists(path):
            self._folder.check_read(path)
        else:
            self._folder.check_read(split_sheet(path)[0])
        return super().read(name, parent)

    def add_rows(self, draft: Draft, source: Path) -> UnitTable:
        self._folder.check_read(split_sheet(source)[0])
        return super().add_rows(draft, source)
