"""The result of one case, as programs hold it."""

import os
from collections.abc import Callable
from typing import Any

import networkx as nx

from flowcost.files import ending_of, write_whole
from flowcost.hooks.registry import Registry
from flowcost.interface import graphs
from flowcost.interface.report import Listed, Report
from flowcost.reports.balances import balance_listing
from flowcost.reports.streams import stream_listing
from flowcost.results.containers import QuantitiesByName, pandas
from flowcost.results.copies import Copied
from flowcost.results.explain import explain
from flowcost.results.view import Notice, ResultView
from flowcost.units.registry import Quantity
from flowcost.units.systems import unit_system


class Result(QuantitiesByName):
    """Every named value of one case, as pint quantities by name.

    `title` is the flowsheet's, and `basis` the currency and year of the costs, like 'USD_2021'.
    """

    warnings = Copied[list[Notice]]()

    def __init__(self, view: ResultView) -> None:
        self._view = self._names = view
        self.title, self.basis, self.warnings = view.title, view.basis, view.warnings

    def __getitem__(self, name: str) -> Quantity:
        return self._view[name]

    def __repr__(self) -> str:
        return f"<Result of {self.title!r}: {len(self)} values, {len(self.warnings)} warnings>"

    def _repr_html_(self) -> str | None:
        from flowcost.reports.page.notebook import result_html

        return result_html(self._view)

    def explain(self, name: str, depth: int | None = None, *, to: str | None = None) -> str:
        """Return the formulas under a value as a tree: `depth` levels, or the paths `to` one."""
        return explain(self._view, name, depth, to)

    def in_units(self, units: str | None) -> "Result":
        """Return this result with its values, warnings and reports in "si" or "us" units."""
        return Result(self._view.in_system(unit_system(units)))

    def streams(self) -> Report:
        """Return the stream table, to print, to save or to make a DataFrame of."""
        return Listed(self._view, stream_listing)

    def balances(self) -> Report:
        """Return the balances of elements and energy, for the plant and for each unit."""
        return Listed(self._view, balance_listing)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report whose format is the file's ending, such as .json, .csv, .xlsx or .html."""
        write_whole(path, writer_of(path, self._view.registry)(self))

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """Return the flowsheet's graph, with each node's cost ladder and each edge's `stream`."""
        return graphs.costed_graph(self._view)

    def to_frame(self) -> Any:
        """Return every value as a row of a pandas DataFrame. This needs pandas."""
        return pandas().DataFrame(map(self._view.row, self)).set_index("name")


def view_of(result: Result) -> ResultView:
    """Return all that is known of a result."""
    return result._view


def writer_of(path: str | os.PathLike[str], registry: Registry) -> Callable[[Result], str | bytes]:
    """Return the function that writes the format which a file's ending names."""
    ending = ending_of(path, [f".{name}" for name in registry.names("format")])[1:]
    write: Callable[[Result], str | bytes] = registry.find("format", ending, ["reports"]).item
    return write
