"""A result as its file holds it."""

import math
import os
from collections.abc import Iterable
from typing import Any

from flowcost.costing.values import UnknownValueError, no_such_value
from flowcost.flowsheet.draft import Draft, Setting, flatten
from flowcost.flowsheet.layout import lay_out
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.reader import Document, Reader
from flowcost.hooks.registry import PluginLike, Registry
from flowcost.interface.result import Result
from flowcost.reports.record import Record, content_hash, read_record
from flowcost.reports.result_file import record_of
from flowcost.results.containers import QuantitiesByName, pandas
from flowcost.results.copies import Copied
from flowcost.results.plant import Plant
from flowcost.results.view import Notice, ResultView
from flowcost.studies.saved.changes import Change, changes
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import Quantity, parse_unit
from flowcost.units.systems import unit_system

_EDITED = "the file was edited after it was written, so its content no longer matches its hash."


class SavedResult(QuantitiesByName):
    """Every value of a result file, as pint quantities by name. It needs no plugin.

    `load_result` returns it, as a read-only mapping.

    Attributes
    ----------
    title : str
        The flowsheet's title.
    basis : str
        The currency and year of the costs.
    warnings : list of Notice
        The result's own, and one more if the file has been edited since it was written.

    Examples
    --------
    >>> import flowcost
    >>> flowcost.load("ngcc").run().save("ngcc.json")
    >>> saved = flowcost.load_result("ngcc.json")
    >>> saved.basis, saved.warnings
    ('USD_2018', [])
    """

    warnings = Copied[list[Notice]]()

    def __init__(self, record: Record, place: str) -> None:
        self._record, self._place, self._names = record, place, record["values"]
        self._is_intact = content_hash(record) == record["hash"]
        self.title: str = record["title"]
        self.basis: str = record["basis"]
        warnings = [Notice(*text.partition(": ")[::2]) for text in record["warnings"]]
        self.warnings = warnings if self._is_intact else [*warnings, Notice("hash", _EDITED)]

    def __getitem__(self, name: str) -> Quantity:
        if name not in self:
            raise UnknownValueError(no_such_value(str(name), self._record["values"]))
        try:
            return Quantity(self._number(name), parse_unit(self._unit(name)))
        except FlowcostError as error:
            raise FlowcostError(f"{self._place}: {name}: {error}") from None

    def __repr__(self) -> str:
        return f"<SavedResult of {self.title!r}: {len(self)} values, {len(self.warnings)} warnings>"

    def to_frame(self) -> Any:
        """Return each value with its label, formula and source as a pandas DataFrame.

        Returns
        -------
        pandas.DataFrame
            A row for each value, indexed by name.

        Examples
        --------
        >>> import flowcost
        >>> flowcost.load("ngcc").run().save("ngcc.json")
        >>> saved = flowcost.load_result("ngcc.json")
        >>> saved.to_frame().loc["plant.coe", "unit"]
        'USD_2018/MWh'
        """
        rows = [
            {"name": name, "value": self._number(name), "unit": self._unit(name)}
            | self._about(name)
            for name in self
        ]
        return pandas().DataFrame(rows).set_index("name")

    def recompute(self, *, plugins: Iterable[PluginLike] = ()) -> Result:
        """Run the recorded flowsheet and overrides with today's flowcost and plugins.

        Parameters
        ----------
        plugins : iterable, optional
            Plugins that the flowsheet needs and that are not installed, as in `load`.

        Returns
        -------
        Result
            The case as it is computed today.

        Examples
        --------
        >>> import flowcost
        >>> flowcost.load("ngcc").run().save("ngcc.json")
        >>> saved = flowcost.load_result("ngcc.json")
        >>> print(f"{saved.recompute()['plant.coe']:.1f}")
        43.3 USD_2018 / MWh
        """
        return Result(self._recompute(Registry(plugins)))

    def check(self, *, plugins: Iterable[PluginLike] = ()) -> list[Change]:
        """Recompute the result and return all that has changed, the causes first.

        Parameters
        ----------
        plugins : iterable, optional
            Plugins that the flowsheet needs and that are not installed, as in `load`.

        Returns
        -------
        list of Change
            The differences, or an empty list if the file is reproduced.

        Examples
        --------
        >>> import flowcost
        >>> flowcost.load("ngcc").run().save("ngcc.json")
        >>> saved = flowcost.load_result("ngcc.json")
        >>> saved.check()
        []
        """
        registry = Registry(plugins)
        found = [] if self._is_intact else [Change("hash", _EDITED)]
        try:
            result = self._recompute(registry)
        except FlowcostError as error:
            return [*found, Change("flowsheet", f"it can no longer be computed: {error}")]
        return found + changes(self._record, record_of(result), result)

    def _number(self, name: str) -> float:
        number = self._record["values"][name]["value"]
        return math.nan if number is None else float(number)

    def _unit(self, name: str) -> str:
        return str(self._record["values"][name]["unit"])

    def _about(self, name: str) -> dict[str, str]:
        return dict(self._record["about"].get(name, {"label": name}))

    def _recompute(self, registry: Registry) -> ResultView:
        result = Plant(self._draft(registry), registry).run(self._settings("overrides"))
        return result.in_system(unit_system(self._record.get("units")))

    def _settings(self, *keys: str) -> dict[str, Setting]:
        """Return the settings in one table of the record."""
        table, origin = self._record, Origin("override", self._place)
        for key in keys:
            table = table[key]
        return {".".join(path): Setting(x, origin, source) for path, x, source in flatten(table)}

    def _draft(self, registry: Registry) -> Draft:
        tables, problems = dict(self._record["flowsheet"]), Problems()
        if isinstance(tables.get("format"), float) and tables["format"].is_integer():
            tables["format"] = int(tables["format"])  # JSON does not tell 1.0 from 1
        draft = _OwnFileOnly(registry, problems).draft(Document(tables, self._place, {}))
        lay_out(draft, registry, problems)
        return draft


class _OwnFileOnly(Reader):
    """Reads a flowsheet that must stand alone, as that of a result file does."""

    def read(self, name: object, parent: Document | None = None) -> Draft:
        raise FlowcostError(f"a result file may not lead to another file, '{name}'.")


def load_result(path: str | os.PathLike[str]) -> SavedResult:
    """Open a result file. It needs no plugin, and nothing in it is run.

    Parameters
    ----------
    path : str or path
        A .json file that `Result.save` or `flowcost run --output` wrote.

    Returns
    -------
    SavedResult
        Its values by name.

    Examples
    --------
    >>> import flowcost
    >>> flowcost.load("ngcc").run().save("ngcc.json")
    >>> saved = flowcost.load_result("ngcc.json")
    >>> print(f"{saved['plant.coe']:.1f}")
    43.3 USD_2018 / MWh
    """
    return SavedResult(read_record(path), str(path))


def as_saved(result: ResultView) -> SavedResult:
    """Return a result as its file would hold it."""
    return SavedResult(record_of(result), result.title)


def summary_names(saved: SavedResult) -> set[str]:
    """Return the names of the values that a result's summary shows."""
    return {name for names in saved._record["summary"].values() for name in names}
