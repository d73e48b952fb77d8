"""Runs one flowsheet over a table of plants."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from flowcost.costing.model import Model
from flowcost.flowsheet.draft import Settings
from flowcost.flowsheet.layout import REFERENCE
from flowcost.flowsheet.problems import Problems, ProblemsError, refusals
from flowcost.interface.cases import own_settings
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.interface.result import Result
from flowcost.reports.study_report import StudyReport
from flowcost.results.batch import Mask
from flowcost.results.copies import Copied
from flowcost.results.outputs import Outputs, asked, chosen_outputs, named
from flowcost.results.plant import Overrides, Plant
from flowcost.studies.fleet.report import Curve, Shown, fleet_report
from flowcost.studies.fleet.table import FleetReader, Plants
from flowcost.studies.shared.axes import AxisReader
from flowcost.studies.shared.blocks import calculations_of, choose_outputs, run_blocks, trace_blocks
from flowcost.studies.shared.chunks import Runner, whole_number
from flowcost.studies.shared.faults import union
from flowcost.studies.shared.study import Study
from flowcost.tables.fleet_row import Entry
from flowcost.trace.provenance import Info, Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.money import currency_of
from flowcost.units.registry import Quantity, parse_unit

_ANY_ROW = Origin("override")
_USUAL = ("plant.coe", "plant.levelised_cost", "plant.tcr", "plant.annual_cost", "plant.net_power")


class Fleet(Study):
    r"""A flowsheet's results for each row of a table, in the table's order.

    `fleet[name]` holds a result of all rows, with NaN for a skipped one. Where a mapping joins rows
    into one plant, the first of them is costed as the whole plant and the others hold NaN, so that
    sums over rows are right.

    Attributes
    ----------
    count : int
        The number of rows.
    costed : array of bool
        Which rows have results of their own.
    costed_in : array of int
        The index of the row that holds each row's results, or -1 for a skipped one.
    reasons : list of str
        Why each row has no results of its own, or "".
    rules : list of list of str
        The rules by which each row was read.
    warned : array of bool
        Which rows have a warning.
    warnings : dict of str to array of bool
        The rows that have each warning.
    labels : dict of str to list of str
        The cells of the columns that tell the rows apart, by header.

    Examples
    --------
    >>> import flowcost
    >>> with open("units.csv", "w") as file:
    ...     print("Unit,gross power (MW)", "Ash,650", "Birch,320", "Elm,", sep="\n", file=file)
    >>> fleet = flowcost.fleet(flowcost.load("co2-retrofit-coal"), "units.csv")
    >>> print(fleet.labels["Unit"], fleet.costed, fleet.reasons[2])
    ['Ash', 'Birch', 'Elm'] [ True  True False] 'gross power (MW)' is blank.
    """

    costed = Copied[Mask]()
    warned = Copied[Mask]()
    warnings = Copied[dict[str, Mask]]()
    costed_in = Copied[NDArray[np.int_]]()
    reasons = Copied[list[str]]()
    rules = Copied[list[list[str]]]()
    labels = Copied[dict[str, list[str]]]()

    def __init__(
        self,
        plant: Plant,
        plants: Plants,
        fixed: Settings,
        outputs: Sequence[str],
        curve: Curve | None,
        others: Sequence[Curve] = (),
    ) -> None:
        self._plant, self._plants, self._fixed = plant, plants, fixed
        self._curve, self._others = curve, others
        table, entries = plants.table, plants.entries
        self.count = len(entries)
        wanted = np.flatnonzero([not entry.reason for entry in entries])
        # With one origin for all rows, those that fail alike have one reason.
        rows = [
            {n: evolve(s, origin=_ANY_ROW) for n, s in entries[i].settings.items()} for i in wanted
        ]
        axes = [AxisReader(plant.layout(), Problems(), fixed).of_cases(rows, {})]
        blocks = trace_blocks(plant, fixed, axes) if rows else []
        summed = [name for other in others for name in (other.amount, other.cost)]
        self._computed = choose_outputs(
            calculations_of(blocks), [*dict.fromkeys([*outputs, *summed])]
        )
        self._results = {name: info for name, info in self._computed.items() if name in outputs}
        numbers, faults = run_blocks(Runner(progress=False), axes, blocks, self._computed)

        def for_all_rows(cells: NDArray[Any], blank: Any) -> NDArray[Any]:
            column = np.full(self.count, blank)
            column[wanted] = cells
            return column

        self._numbers = {name: for_all_rows(cells, np.nan) for name, cells in numbers.items()}
        self.warnings = {text: for_all_rows(x, False) for text, x in faults.warning_cases.items()}
        for reason, cases in faults.warning_cases.items():
            for index in wanted[cases]:
                entries[index].warnings.append(reason)
        for reason, cases in faults.error_cases.items():
            for index in wanted[cases]:
                entries[index].reason, entries[index].rules = reason, []
                entries[index].fault = table.place(table.rows[index])
        self.costed_in = _costed_in(entries)
        self.reasons = [entry.reason for entry in entries]
        self.rules = [entry.rules for entry in entries]
        self.costed = np.array([not reason for reason in self.reasons])
        self.warnings |= {text: self.costed.copy() for text in plants.warnings}
        self.warned = union(self.warnings, self.count)
        self.labels = {c.header: [table.text(row, c) for row in table.rows] for c in plants.labels}

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __getitem__(self, name: str) -> Quantity:
        unit = parse_unit(named(self._results, name).measure.text)
        return Quantity(self._numbers[name].copy(), unit)

    def run(self, index: int) -> Result:
        r"""Return the whole result of one row, or of the plant that it joined.

        Parameters
        ----------
        index : int
            The row, counted from 0.

        Returns
        -------
        Result
            The case, whose `explain` leads back to the table's cells.

        Raises
        ------
        FlowcostError
            If the row was skipped.

        Examples
        --------
        >>> import flowcost
        >>> with open("units.csv", "w") as file:
        ...     print("Unit,gross power (MW)", "Ash,650", "Birch,320", "Elm,", sep="\n", file=file)
        >>> fleet = flowcost.fleet(flowcost.load("co2-retrofit-coal"), "units.csv")
        >>> print(f"{fleet.run(1)['boiler.gross_power']:.0f}")
        320 MW
        """
        index = whole_number("index", index, -self.count, self.count - 1)
        entry, table = self._plants.entries[index], self._plants.table
        if entry.joined_to is not None:
            return self.run(entry.joined_to)
        # A row that failed only when computed is run too: its error then has its own numbers.
        if entry.reason and not entry.settings:
            raise FlowcostError(f"{table.place(table.rows[index])} was skipped: {entry.reason}")
        return Result(self._plant.run({**self._fixed, **entry.settings}))

    def _report(self) -> StudyReport:
        results = {n: (self._numbers[n], info.measure.text) for n, info in self._computed.items()}
        others = [c for c in self._others if {c.amount, c.cost} <= results.keys()]
        shown = Shown([*self._results], self._curve, others)
        return fleet_report(self._plant, self._plants, self._fixed, self.labels, results, shown)


def _costed_in(entries: list[Entry]) -> NDArray[np.int_]:
    """Return where each row is costed, having skipped the rows of plants that failed."""
    holders = [index if e.joined_to is None else e.joined_to for index, e in enumerate(entries)]
    for entry, holder in zip(entries, holders, strict=True):
        if entry.joined_to is not None and entries[holder].reason:
            entry.reason, entry.rules, entry.joined_to = entries[holder].reason, [], None
    return np.array([-1 if entries[holder].reason else holder for holder in holders])


def fleet(
    plant: Flowsheet,
    table: str | os.PathLike[str],
    *,
    mapping: str | os.PathLike[str] | None = None,
    columns: Mapping[str, Any] | None = None,
    where: Mapping[str, Any] | None = None,
    curve: tuple[str, str] | None = None,
    outputs: Outputs = None,
    overrides: Overrides | None = None,
    strict: bool = False,
) -> Fleet:
    r"""Cost every row of a table of plants, or skip it with a reason.

    Parameters
    ----------
    plant : Flowsheet
        The flowsheet that each row fills. An input that no column sets keeps its value.
    table : str or path
        Delimited text or a workbook; "FILE#SHEET" picks a sheet.
    mapping : str or path, optional
        How to read the table: the name of a plugin's mapping, a TOML file, or "none". By default
        the headers decide.
    columns : mapping, optional
        The column of each input: its header, or a mapping with `column` and any of `unit`, `blank`
        (the value for a blank cell) and `words` (the option that each word means).
    where : mapping, optional
        For some headers, the word or list of words that a row must have to be costed.
    curve : (str, str), optional
        The names of a yearly amount and of its cost per amount, which rank the rows. By default
        they are the flowsheet's `abatement` and `abatement_cost`.
    outputs : str or list of str, optional
        The values to report, in place of the main costs and the units' headline values.
    overrides : mapping, optional
        Inputs that hold for every row, whatever the table says.
    strict : bool, default False
        Make an error of any warning, and of any row that cannot be read or computed.

    Returns
    -------
    Fleet
        The results of each row.

    Raises
    ------
    FlowcostError
        If no row can be costed.

    Examples
    --------
    >>> import flowcost
    >>> with open("units.csv", "w") as file:
    ...     print("Unit,gross power (MW)", "Ash,650", "Birch,320", "Elm,", sep="\n", file=file)
    >>> fleet = flowcost.fleet(flowcost.load("co2-retrofit-coal"), "units.csv")
    >>> print(fleet["emissions.abatement_cost"].magnitude.round(1))
    [50.6 51.3  nan]
    """
    own, fixed = plant_of(plant).changed({}), own_settings(overrides)
    reader = FleetReader(own, fixed, mapping)
    model = reader.target.base.model
    pair = _curve(model, curve)
    others = [other for other in _yearly_costs(model) if other != pair]
    names = _outputs(model, outputs, pair, others)
    for word, entry in (columns or {}).items():
        with reader.problems.at(word):
            reader.own.add(word, entry, "", reader.names)
    for column, words in (where or {}).items():
        reader.own.keep_only(column, words)
    study = Fleet(own, reader.read(table), fixed, names, pair, others)
    _refuse_if_unsound(study, strict)
    return study


def _curve(model: Model, given: tuple[str, str] | None) -> Curve | None:
    """Return the values to draw: those asked for, or an `abatement` and its `abatement_cost`."""
    values, owners = model.book.values, ["plant", *model.layout.components]
    pairs = ((f"{owner}.abatement", f"{owner}.abatement_cost") for owner in owners)
    if pair := given or next((p for p in pairs if p[0] in values and p[1] in values), None):
        return Curve(*pair, model.info(pair[0]).label, model.info(pair[1]).label)
    return None


def _yearly_costs(model: Model) -> Iterator[Curve]:
    """Yield each yearly amount NAME that has a NAME_cost, of the same owner or of the plant."""
    values = model.book.values
    for amount in values:
        costs = (f"{amount}_cost", f"plant.{amount.partition('.')[2]}_cost")
        cost = next((name for name in costs if name in values), None)
        if cost and not amount.startswith(REFERENCE):
            per, info = model.info(cost), model.info(amount)
            if info.measure.text.endswith("/yr") and not per.measure.text.endswith("/yr"):
                yield Curve(amount, cost, info.label, per.label)


def _outputs(model: Model, outputs: Outputs, curve: Curve | None, others: list[Curve]) -> list[str]:
    if not (names := asked(outputs)):
        names = [name for name in _USUAL if name in model.book.values]
        names += [name for name in model.book.values if _is_usual(model.info(name))]
        names += [name for other in others for name in (other.cost, other.amount)]
    return chosen_outputs(model, [curve.cost, curve.amount, *names] if curve else names)


def _is_usual(info: Info) -> bool:
    """Say whether a value is a headline of a unit, or one of the plant's that is a cost."""
    if not info.headline or info.name.startswith(REFERENCE):
        return False
    return not info.name.startswith("plant.") or currency_of(info.measure.unit) is not None


def _refuse_if_unsound(study: Fleet, strict: bool) -> None:
    faults, table = study._plants.faults(), study._plants.table
    if strict:
        faults += refusals(study._plants.warnings * bool(study.costed.any()))
        faults += refusals(
            f"{table.place(row)}: {warning}"
            for row, entry in zip(table.rows, study._plants.entries, strict=True)
            for warning in entry.warnings
        )
    if faults and (strict or not study.costed.any()):
        raise ProblemsError(faults)
    if not study.costed.any():
        counts = Counter(study.reasons).most_common(5)
        reasons = "".join(f"\n- {count:,} of them: {reason}" for reason, count in counts)
        hints = "".join(f" {hint}" for hint in study._plants.hints)
        raise FlowcostError(f"{table}: every row was skipped.{hints}{reasons}")


def plants_of(study: Fleet) -> Plants:
    """Return a fleet's table, and what became of each row."""
    return study._plants
