"""The flowsheet that is open: its text, its earlier texts, and its file."""

import codecs
import contextlib
import functools
import itertools
import os
from pathlib import Path
from typing import Any

from flowcost.files import read_bytes, read_text, write_whole
from flowcost.flowsheet.reader import FORMAT
from flowcost.hooks.hookspecs import PROJECT
from flowcost.limits import MAX_FLOWSHEET_BYTES
from flowcost.ui import statements
from flowcost.ui.drawing import Drawing, on_lattice, split_places, with_places
from flowcost.ui.edits import Edits
from flowcost.ui.folder import Folder, Read, read
from flowcost.ui.outline import Outline
from flowcost.ui.rewriting import renamed, rewritten
from flowcost.units.errors import FlowcostError

EMPTY = f'format = {FORMAT}\ntitle = "New plant"\n\n[money]\nbasis = "USD_2021"\n'
_HEADINGS = ("title", "description")
_MOST_UNDONE = 500


class ConflictError(FlowcostError):
    """Something would be lost. The user may ask again, with `force`."""


class Document:
    """`path` is its file, or where that is likely to go. Undoing gives back the very same text."""

    def __init__(self, folder: Folder, path: Path, text: str | None = None) -> None:
        self._folder, self.path = folder, path
        self._cached = functools.lru_cache(maxsize=8)(self._read)
        # What the file held when it was last read or written; None if there is no file yet.
        self._on_disk = None if text else read_bytes(path, MAX_FLOWSHEET_BYTES)
        text = text or read_text(path, MAX_FLOWSHEET_BYTES, refuse_garbled=True)
        self._opened, self._saved = (text, self._on_disk), text
        self._undone: list[str] = []
        self._redone: list[str] = []
        self._stamps: dict[Path, tuple[int, int] | None] = {}
        self._become(text)

    @classmethod
    def unsaved(cls, folder: Folder, stem: str, text: str) -> "Document":
        """Return a document that has no file yet."""
        return cls(folder, _free(folder.root, stem), text)

    def _read(self, text: str) -> Read:
        return read(text, self.path, self._folder)

    def _become(self, text: str) -> None:
        """Take a text, unless it cannot be read at all."""
        body, places = split_places(text)
        found = self._cached(body)
        outline = Outline(found.draft, self._folder.registry)
        self.drawing = Drawing(outline, places)
        self.text, self.read, self.outline = text, found, outline
        self._stamps |= {path: _stamp(path) for path in found.files if path not in self._stamps}

    def refresh(self) -> bool:
        """Read the text again if a file that it leads to has changed, and say whether one had."""
        if all(_stamp(path) == stamp for path, stamp in self._stamps.items()):
            return False
        self._cached.cache_clear()
        stamps = {path: _stamp(path) for path in self._stamps}
        self._become(self.text)
        self._stamps |= stamps
        return True

    def _change(self, text: str) -> None:
        if (before := self.text) != text:
            self._become(text)
            self._undone, self._redone = [*self._undone[-_MOST_UNDONE:], before], []

    @property
    def is_changed(self) -> bool:
        """Whether it differs from what was opened or last saved."""
        return self.text != self._saved

    def data(self) -> dict[str, Any]:
        """Return what the page shows of the file."""
        return {
            "title": self.read.draft.title or self.path.name,
            "file": self._folder.shown(self.path),
            "hasFile": self._on_disk is not None,
            "isChanged": self.is_changed,
            "canUndo": bool(self._undone),
            "canRedo": bool(self._redone),
        }

    def undo(self) -> None:
        """Go back one edit."""
        self._step(self._undone, self._redone)

    def redo(self) -> None:
        """Make the last edit that was undone."""
        self._step(self._redone, self._undone)

    def _step(self, source: list[str], target: list[str]) -> None:
        if source:
            before = self.text
            self._become(source[-1])
            source.pop()
            target.append(before)

    def tidy(self) -> None:
        """Forget the places that were chosen, so that the boxes are arranged anew."""
        self._change(split_places(self.text)[0])

    def move(self, name: str, x: float, y: float) -> None:
        """Move a box."""
        drawing = Drawing(self.outline, self.drawing.places)
        if name in drawing.places:
            drawing.put(name, on_lattice(x, y))
            self._change(with_places(split_places(self.text)[0], drawing.places))

    def edit(self, action: str, at: tuple[float, float] | None, given: dict[str, str]) -> str:
        """Make one of the `Edits`, and return the box that it made. That box goes `at` a point."""
        (text, places), registry = split_places(self.text), self._folder.registry
        if action == "set" and given["name"] in _HEADINGS:
            text = statements.put(text, (given["name"],), given["typed"], 0)
            self._change(with_places(text, places))
            return ""
        edits = Edits(self.outline)
        getattr(edits, action)(**given)
        if action == "rename":
            section = edits.draft.nodes[edits.subject].section or "units"
            text = renamed(text, section, given["name"], edits.subject)
        # An input that the file has overruled goes back to what the file inherits.
        keeps = action == "set" and not given["typed"].strip()
        methods = registry.names("accounting")
        text = rewritten(text, edits.draft, self._cached, methods, edits.fresh, keeps)
        if "type" in given:
            provider = registry.find("type", given["type"], [*edits.draft.plugins]).provider
            # Naming a plugin would also have its own hooks act, which nobody asked for.
            is_needed = provider.package != PROJECT and provider.hooks is None
            if is_needed and provider.name not in edits.draft.plugins:
                text = statements.extend(text, "plugins", [provider.name])
        if action != "set":  # the boxes stay where the user saw them
            places = dict(self.drawing.places)
            if action == "rename":
                places[edits.subject] = places.pop(given["name"])
            drawing = Drawing(Outline(self._cached(text).draft, registry), places)
            if action in ("insert", "splice"):
                drawing.make_room(edits.subject, self.outline.box_of(given["outlet"]))
            elif action == "add" and at:
                drawing.put(edits.subject, on_lattice(*at))
            places = drawing.places
        self._change(with_places(text, places))
        return edits.subject

    def save(self, path: Path, force: bool) -> None:
        """Write the text to a file. Only with `force` is anything that is not ours replaced."""
        name = self._folder.shown(path)
        if path.parent != self.path.parent:
            for file in set(self.read.files) - self._folder.bundled:
                raise FlowcostError(
                    f"{name}: the flowsheet finds {file.name} from its own folder. Save it there."
                )
        if path in self.read.files:
            raise FlowcostError(f"{name}: the flowsheet reads that file. Name another.")
        if os.path.lexists(path) and not force:
            if path != self.path or self._on_disk is None:
                raise ConflictError(f"{name} exists already. Replace it?")
            if read_bytes(path, MAX_FLOWSHEET_BYTES) != self._on_disk:
                raise ConflictError(f"{name} has changed on disk since it was opened. Replace it?")
        write_whole(path, content := self._content())
        self.path, self._on_disk, self._saved = path, content, self.text
        self._cached.cache_clear()
        self._become(self.text)

    def _content(self) -> bytes:
        """Return the text with the line ends and the mark that its file had."""
        text, original = self._opened
        if original is not None and self.text == text:
            return original
        original = original or b""
        ends = "\r\n" if b"\r\n" in original.replace(b"\0", b"") else "\n"
        mark = codecs.BOM_UTF8 * original.startswith(codecs.BOM_UTF8)
        return mark + self.text.replace("\n", ends).encode()

    def rescue(self) -> Path:
        """Write the text beside its file, or in the editor's folder, under a new name."""
        is_inside = self.path.is_relative_to(self._folder.root)
        path = _free(
            self.path.parent if is_inside else self._folder.root, f"{self.path.stem}-unsaved"
        )
        write_whole(path, self._content())
        return path


def _stamp(path: Path) -> tuple[int, int] | None:
    with contextlib.suppress(OSError):
        return (found := path.stat()).st_mtime_ns, found.st_size
    return None


def _free(folder: Path, stem: str) -> Path:
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(path for name in names if not os.path.lexists(path := folder / f"{name}.toml"))
