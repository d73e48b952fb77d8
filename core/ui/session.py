"""All that the editor holds. The page holds nothing, so a reload loses nothing."""

import contextlib
import os
import threading
from pathlib import Path
from typing import Any

from attrs import frozen

from flowcost.files import read_text
from flowcost.flowsheet.reader import FORMAT, find_flowsheet
from flowcost.hooks.registry import Registry
from flowcost.limits import MAX_FLOWSHEET_BYTES
from flowcost.results.plant import Plant
from flowcost.results.view import ResultView
from flowcost.tables.sources import split_sheet
from flowcost.tables.unit_rows import is_table
from flowcost.ui import statements
from flowcost.ui.computing import Computer, placed, plant_from
from flowcost.ui.document import EMPTY, ConflictError, Document
from flowcost.ui.folder import Folder, Read, real
from flowcost.ui.forms import Forms
from flowcost.ui.outline import Outline
from flowcost.ui.panels import Panels, stream_table
from flowcost.ui.studying import RunningStudy
from flowcost.units.errors import FlowcostError
from flowcost.units.systems import DECLARED

Data = dict[str, Any]


@frozen
class _Outcome:
    read: Read
    result: ResultView | None
    errors: list[str]


class Session:
    """Edits take `lock`, and are quick. Runs take a lock of their own, so no edit waits for one.

    Each change counts up `version`, by which the page knows an answer that comes late.
    """

    def __init__(self, root: Path, name: str | None, registry: Registry) -> None:
        self.lock, self._running = threading.RLock(), threading.RLock()
        self.version, self.system = 0, DECLARED
        self.pinned: ResultView | None = None
        self.study: RunningStudy | None = None
        self._computer, self.is_blank = Computer(), name is None
        self._outcome: _Outcome | None = None
        path = find_flowsheet(name, registry, root)[0] if name else None
        is_bundled = name is not None and name.rpartition(":")[2] in registry.names("flowsheet")
        given = real(split_sheet(path)[0]) if path and not is_bundled else None
        self.folder = Folder(real(root), given, registry)
        if path is None or given is None:
            self.document = self._bundled(name or "")
        elif is_table(path):
            text = statements.put(f"format = {FORMAT}\n", ("extends",), str(name), 0)
            self.document = Document.unsaved(self.folder, given.stem, text)
        elif os.path.lexists(given):
            self.document = Document(self.folder, given)
        else:
            self.document = Document(self.folder, given, EMPTY)

    def _bundled(self, name: str) -> Document:
        if not name:
            return Document.unsaved(self.folder, "plant", EMPTY)
        path = self.folder.registry.find("flowsheet", name).item.path
        return Document.unsaved(self.folder, path.stem, read_text(path, MAX_FLOWSHEET_BYTES))

    def open(self, bundled: str, file: str, force: bool) -> None:
        """Open a copy of a bundled plant, a file, or else an empty sheet."""
        folder = self.folder
        document = Document(folder, folder.flowsheet(file)) if file else self._bundled(bundled)
        if self.document.is_changed and not force:
            raise ConflictError("This plant has changes that are not saved. Discard them?")
        self.document, self.is_blank, self._computer = document, False, Computer()

    def refresh(self) -> None:
        """Take in any change to the files that the flowsheet leads to."""
        with self.lock:
            if self.document.refresh():
                self.version, self._computer = self.version + 1, Computer()

    def sheet(self) -> Data:
        """Return the drawing, and the state of the file."""
        with self.lock:
            with contextlib.suppress(FlowcostError):  # the next edit says what is wrong
                self.refresh()
            return {
                **self.document.data(),
                **self.document.drawing.data(),
                "version": self.version,
                "units": self.system.name,
                "isPinned": self.pinned is not None,
                "isBlank": self.is_blank and not self.version,
            }

    def _now(self) -> tuple[int, Read, Outline]:
        with self.lock:
            return self.version, self.document.read, self.document.outline

    def _computed(self) -> tuple[int, Outline, _Outcome]:
        with self._running:
            version, read, outline = self._now()
            if self._outcome is None or self._outcome.read is not read:
                try:
                    self._outcome = _Outcome(read, self._computer.run(read, outline), [])
                except FlowcostError as error:
                    self._outcome = _Outcome(read, None, getattr(error, "messages", [str(error)]))
            return version, outline, self._outcome

    def outcome(self) -> Data:
        """Return the costs of the plant as it stands, or what it still needs."""
        with self._running:
            version, outline, outcome = self._computed()
            messages = [placed(self.system.prose(e), "error", outline) for e in outcome.errors]
            if outcome.result is None:
                return {"version": version, "messages": messages, "cards": None, "tables": None}
            result, pinned = outcome.result.in_system(self.system), self.pinned
            panels = Panels(result, None if pinned is None else pinned.in_system(self.system))
            return {
                "version": version,
                "messages": [placed(str(w), "warning", outline) for w in result.warnings],
                "cards": panels.cards(),
                "tables": panels.tables(),
            }

    def form(self, box: str, outlet: str) -> Data:
        """Return the form of a box or else of the plant, or an outlet's stream. It runs nothing."""
        _, read, outline = self._now()
        outcome, result = self._outcome, None
        if outcome and outcome.read is read and outcome.result is not None:
            result = outcome.result.in_system(self.system)
        forms = Forms(outline, self.system, result)
        data: Data = {"sections": [], "stream": "", "type": "", "about": ""}
        if outlet:
            port = outline.behind("outlet", outlet)
            if result is not None and port in result.streams:
                data["stream"] = stream_table(result, port)
            return data
        if box in outline.draft.nodes:
            return data | forms.about(box) | {"sections": forms.box(box)}
        return data | {"sections": forms.plant()}

    def plant(self) -> Plant:
        """Return the plant as the command line would load it, with each input's own line."""
        _, read, outline = self._now()
        plant = plant_from(read, outline)
        plant.draft.title = plant.draft.title or self.document.path.name
        return plant

    def audited(self) -> ResultView:
        """Return a result that is traced anew, for a report or an explanation."""
        with self._running:
            return self.plant().run().in_system(self.system)

    def result(self) -> ResultView:
        """Return the result of the plant as it stands."""
        outcome = self._computed()[2]
        if outcome.result is None:
            raise FlowcostError("the plant has no result yet. Mend what the messages name.")
        return outcome.result.in_system(self.system)

    def close(self) -> Path | None:
        """Stop any study, and return the file to which changes that were not saved have gone."""
        with self.lock:
            if self.study:
                self.study.cancel()
            return self.document.rescue() if self.document.is_changed else None
