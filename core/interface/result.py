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

    `Flowsheet.run` returns it. It is a read-only mapping, and a notebook shows it as a report. It
    can be pickled for the same version of flowcost and plugins; to keep it longer, `save` it.

    Attributes
    ----------
    title : str
        The flowsheet's title.
    basis : str
        The currency and year of the costs, like "USD_2021".
    warnings : list of Notice
        The valid ranges that the case left, and any other doubts about it.

    Examples
    --------
    >>> import flowcost
    >>> result = flowcost.load("ngcc").run()
    >>> print(f"{result['plant.tcr'].to('MUSD_2018'):.0f}")
    756 MUSD_2018
    >>> result.basis, result.warnings
    ('USD_2018', [])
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
        """Return the formulas and sources behind a value, as a tree.

        Parameters
        ----------
        name : str
            The value's full name.
        depth : int, optional
            How many levels to show below it; by default all.
        to : str, optional
            The full name of another value. Only the paths that lead to it are shown.

        Returns
        -------
        str
            The tree, to print.

        Examples
        --------
        >>> import flowcost
        >>> result = flowcost.load("ngcc").run()
        >>> print(result.explain("plant.coe", depth=1).splitlines()[1])
        │ = plant.annual_cost / plant.generation
        """
        return explain(self._view, name, depth, to)

    def in_units(self, units: str | None) -> "Result":
        """Return this result with its values, warnings and reports in another system of units.

        Parameters
        ----------
        units : {"si", "us"} or None
            The system. None gives each value the unit that its plugin declared.

        Returns
        -------
        Result
            The same case.

        Examples
        --------
        >>> import flowcost
        >>> result = flowcost.load("ngcc").run()
        >>> print(f"{result.in_units('us')['plant.co2_intensity']:.0f}")
        749 lb / MWh
        """
        return Result(self._view.in_system(unit_system(units)))

    def streams(self) -> Report:
        """Return the stream table, to print, to save or to make a DataFrame of.

        Returns
        -------
        Report
            The flow, state and composition of every stream.

        Examples
        --------
        >>> import flowcost
        >>> result = flowcost.load("ngcc").run()
        >>> result.streams().save("streams.csv")
        >>> "CO2" in str(result.streams())
        True
        """
        return Listed(self._view, stream_listing)

    def balances(self) -> Report:
        """Return the balances of elements and energy, for the plant and for each unit.

        Returns
        -------
        Report
            The balance tables, to print, to save or to make a DataFrame of.

        Examples
        --------
        >>> import flowcost
        >>> result = flowcost.load("ngcc").run()
        >>> result.balances().save("balances.xlsx")
        >>> "Energy" in str(result.balances())
        True
        """
        return Listed(self._view, balance_listing)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report, in the format that the file's ending names.

        Parameters
        ----------
        path : str or path
            The file: .html for a page to click through, .xlsx for live formulas, .json for a result
            file that `load_result` opens, .csv, .txt, or an ending that a plugin adds.

        Examples
        --------
        >>> import flowcost
        >>> flowcost.load("ngcc").run().save("ngcc.json")
        >>> print(f"{flowcost.load_result('ngcc.json')['plant.coe']:.1f}")
        43.3 USD_2018 / MWh
        """
        write_whole(path, writer_of(path, self._view.registry)(self))

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """Return the flowsheet's graph, with the costs and streams of this case.

        Returns
        -------
        networkx.MultiDiGraph
            The graph of `Flowsheet.to_networkx`. Each node also has `pfc`, `tpc`, `tcr`, `fom` and
            `vom` as quantities, and each edge its `stream`, a `StreamValues`. Costs that belong to
            no unit, such as bought power, are on no node.

        Examples
        --------
        >>> import flowcost
        >>> graph = flowcost.load("ngcc-ccs90").run().to_networkx()
        >>> print(f"{graph.nodes['capture']['tcr'].to('MUSD_2018'):.0f}")
        688 MUSD_2018
        """
        return graphs.costed_graph(self._view)

    def to_frame(self) -> Any:
        """Return every value as a row of a pandas DataFrame. This needs pandas.

        Returns
        -------
        pandas.DataFrame
            Indexed by name, with the columns label, value, unit, formula, source, origin and
            plugin.

        Examples
        --------
        >>> import flowcost
        >>> frame = flowcost.load("ngcc").run().to_frame()
        >>> frame.loc["plant.coe", "formula"]
        'plant.annual_cost / plant.generation'
        """
        return pandas().DataFrame(map(self._view.row, self)).set_index("name")


def view_of(result: Result) -> ResultView:
    """Return all that is known of a result."""
    return result._view


def writer_of(path: str | os.PathLike[str], registry: Registry) -> Callable[[Result], str | bytes]:
    """Return the function that writes the format which a file's ending names."""
    ending = ending_of(path, [f".{name}" for name in registry.names("format")])[1:]
    write: Callable[[Result], str | bytes] = registry.find("format", ending, ["reports"]).item
    return write
