"""Runs a study in a process of its own, so that edits go on meanwhile and a cancel is immediate."""

import contextlib
import multiprocessing
import pickle
import signal
import threading
from collections.abc import Callable
from typing import Any

from flowcost import progress
from flowcost.interface.flowsheet import flowsheet_of
from flowcost.interface.report import Report, report_of
from flowcost.results.plant import Plant
from flowcost.studies.sampling.study import sample
from flowcost.studies.sensitivity.study import sensitivity
from flowcost.studies.sweep.study import sweep
from flowcost.units.errors import FlowcostError

STUDIES: dict[str, Callable[..., Report]] = {
    "sweep": sweep,
    "tornado": sensitivity,
    "sample": sample,
}
_DIED = "the study stopped before it was done, perhaps for lack of memory. Ask for fewer cases."


class RunningStudy:
    """`state` is running, done, failed or cancelled. A study that is done has a `page`."""

    def __init__(self, plant: Plant, kind: str, options: dict[str, Any], units: str | None) -> None:
        self.state, self.page, self._message, self._counts = "running", "", "", (0, 0)
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe(duplex=False)
        work = pickle.dumps(plant), kind, options, units, far_end
        self._process = context.Process(target=_run, args=work, daemon=True)
        self._process.start()
        far_end.close()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        state, content = "failed", _DIED
        with self._pipe, contextlib.suppress(EOFError, OSError):
            while (heard := self._pipe.recv())[0] == "running":
                self._counts = heard[1]
            state, content = heard
        if self.state == "running":
            self.page, self._message = (content, "") if state == "done" else ("", content)
            self.state = state
        self._process.join()

    def cancel(self) -> None:
        """Stop it, if it still runs."""
        if self.state == "running":
            self.state = "cancelled"
            self._process.kill()

    def data(self) -> dict[str, Any]:
        """Return how far it has come."""
        done, total = self._counts
        return {"state": self.state, "done": done, "total": total, "message": self._message}


def _run(plant: bytes, kind: str, options: dict[str, Any], units: str | None, pipe: Any) -> None:
    from flowcost.reports.page.study import study_page

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server hears Ctrl-C, and ends this
    progress.listener.set(lambda *counts: pipe.send(("running", counts)))
    with contextlib.suppress(BrokenPipeError):
        try:
            study = STUDIES[kind](flowsheet_of(pickle.loads(plant)), **options)
            pipe.send(("done", study_page(report_of(study.in_units(units)))))
        except FlowcostError as error:
            pipe.send(("failed", str(error).replace("override: ", "")))
