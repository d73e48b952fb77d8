"""What a study and a result's listing have in common: they print, save and convert alike."""

import copy
import os
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Self

from flowcost.reports.listing import Listing
from flowcost.reports.study_report import StudyReport
from flowcost.reports.text.study import study_text
from flowcost.results.containers import pandas
from flowcost.results.view import ResultView
from flowcost.units.systems import DECLARED, unit_system


class Report(ABC):
    """Tables and charts that print as text, show as a page in a notebook, and can be saved.

    Every study returns one, and so do `Result.streams` and `Result.balances`. Each array, list or
    dictionary that is read from a study is a new copy, so read it once before a loop.

    Examples
    --------
    >>> import flowcost
    >>> study = flowcost.sweep(flowcost.load("igcc"), {"coal.price": "1, 2 $/GJ"})
    >>> print(str(study).splitlines()[0])
    IGCC, GE radiant-quench gasifier, no CO2 capture
    """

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
        """Return a copy that prints, saves and makes DataFrames in another system of units.

        Parameters
        ----------
        units : {"si", "us"} or None
            The system. None gives each value the unit that its plugin declared.

        Returns
        -------
        Report
            The copy, of the same class.

        Examples
        --------
        >>> import flowcost
        >>> study = flowcost.sweep(flowcost.load("igcc"), {"coal.price": "1, 2 $/GJ"})
        >>> study.in_units("us").to_frame().columns[0]
        'coal.price [USD_2005/MMBtu]'
        """
        converted = copy.copy(self)
        converted._system = unit_system(units)
        return converted

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report or its charts, in the format that the file's ending names.

        Parameters
        ----------
        path : str or path
            The file: .csv, .json, .xlsx, .html or .txt for the report, .png or .svg for the charts.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> study = flowcost.sweep(flowcost.load("igcc"), {"coal.price": "1, 2 $/GJ"})
        >>> study.save("prices.csv")
        >>> len(Path("prices.csv").read_text("utf-8").splitlines())  # a header and two cases
        3
        """
        from flowcost.reports.study_files import save_study

        save_study(report_of(self), path)

    def to_frame(self) -> Any:
        """Return what the CSV file holds as a pandas DataFrame. This needs pandas.

        Returns
        -------
        pandas.DataFrame
            The main table, such as a row for each case or sample, with units in its headings.

        Examples
        --------
        >>> import flowcost
        >>> study = flowcost.sweep(flowcost.load("igcc"), {"coal.price": "1, 2 $/GJ"})
        >>> study.to_frame()["plant.coe [USD_2005/MWh]"].round(1).tolist()
        [54.5, 63.9]
        """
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
    from flowcost.reports.converted import report_in

    return report_in(report._report(), report._system)
