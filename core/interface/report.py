"""What a study and a result's listing have in common: they print, save and convert alike."""

import copy
import os
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Self

from flowcost.reports.converted import report_in
from flowcost.reports.listing import Listing
from flowcost.reports.study_report import StudyReport
from flowcost.reports.text.study import study_text
from flowcost.results.containers import pandas
from flowcost.results.view import ResultView
from flowcost.units.systems import DECLARED, unit_system


class Report(ABC):
    """It prints as tables, and shows as a page in a notebook."""

    _system = DECLARED

    @abstractmethod
    def _report(self) -> StudyReport:
        """Return what there is to report."""

    def __str__(self) -> str:
        return study_text(report_of(self)).rstrip("\n")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._report().title}>"

    def _repr_html_(self) -> str:
        from flowcost.reports.page.notebook import study_html

        return study_html(report_of(self))

    def in_units(self, units: str | None) -> Self:
        """Return a copy that prints, saves and makes DataFrames in "si" or "us" units."""
        converted = copy.copy(self)
        converted._system = unit_system(units)
        return converted

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .csv, .json, .xlsx, .html or .txt report, or the charts as .png or .svg."""
        from flowcost.reports.study_files import save_study

        save_study(report_of(self), path)

    def to_frame(self) -> Any:
        """Return what the CSV file holds as a pandas DataFrame. This needs pandas."""
        columns = report_of(self).main_table.columns
        frame = pandas().DataFrame(
            {index: column.values for index, column in enumerate(columns)}, copy=True
        )
        return frame.set_axis([column.heading for column in columns], axis="columns")


class Listed(Report):
    """A listing of one result, such as its stream table."""

    def __init__(self, result: ResultView, make: Callable[[ResultView], Listing]) -> None:
        self._result, self._make, self._system = result, make, result.system

    def _report(self) -> StudyReport:
        result = self._result.in_system(self._system)
        return self._make(result).report(result)


def report_of(report: Report) -> StudyReport:
    """Return what there is to report, in the units that were chosen."""
    return report_in(report._report(), report._system)
