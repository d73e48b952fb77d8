"""Sets cases side by side in one cost year."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import evolve

from flowcost.flowsheet.draft import Setting, Settings
from flowcost.flowsheet.money import FOLLOWERS
from flowcost.flowsheet.problems import ProblemsError, refusals
from flowcost.hooks.registry import PluginLike, Registry
from flowcost.interface.cases import own_settings
from flowcost.interface.flowsheet import Flowsheet, load, plant_of
from flowcost.interface.result import Result, view_of
from flowcost.reports.record import is_result_file, read_record
from flowcost.reports.study_report import StudyReport
from flowcost.results.copies import Copied
from flowcost.results.outputs import Outputs, asked
from flowcost.results.plant import Overrides, Plant, as_settings
from flowcost.results.view import Notice
from flowcost.studies.comparison.cases import ComparedCases
from flowcost.studies.comparison.cost_year import conversion
from flowcost.studies.comparison.report import comparison_report
from flowcost.studies.saved.result import SavedResult, as_saved
from flowcost.studies.shared.study import Study
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import CURRENCY, Quantity, parse_unit

Case = str | os.PathLike[str] | Flowsheet | Result | SavedResult
_Opened = Plant | SavedResult


class Comparison(Study):
    """Cases side by side, as `compare` returns them.

    `comparison[name]` holds a value of each case, and NaN where a case has none.

    Attributes
    ----------
    cases : list of str
        The names of the cases.
    basis : str
        The currency and year of all its money.
    warnings : list of Notice
        The warnings of all the cases.

    Examples
    --------
    >>> import flowcost
    >>> comparison = flowcost.compare({"gas": "ngcc", "coal": "igcc"})
    >>> comparison.cases, comparison.basis
    (['gas', 'coal'], 'USD_2018')
    """

    cases = Copied[list[str]]()
    warnings = Copied[list[Notice]]()

    def __init__(self, cases: ComparedCases, outputs: Sequence[str], notes: Sequence[str]) -> None:
        self.cases, self.basis, self.warnings = [*cases.results], cases.basis, cases.warnings
        self._cases, self._outputs, self._notes = cases, outputs, notes
        for name in outputs:
            cases.by_unit(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases.names)

    def __getitem__(self, name: str) -> Quantity:
        (unit, numbers), *others = self._cases.by_unit(name).items()
        if others:
            raise FlowcostError(
                f"{name} is in {unit} in one case and in {others[0][0]} in another, which do not "
                "convert. Read it from each case's own result."
            )
        return Quantity(np.array(numbers), parse_unit(unit))

    def _report(self) -> StudyReport:
        return comparison_report(
            evolve(self._cases, system=self._system), self._outputs, self._notes
        )


def compare(
    *cases: Case | Sequence[Case] | dict[str, Case],
    basis: str | None = None,
    outputs: Outputs = None,
    overrides: Overrides | None = None,
    strict: bool = False,
    plugins: Iterable[PluginLike] = (),
) -> Comparison:
    """Set cases side by side, with each one's differences from the first.

    Parameters
    ----------
    *cases : str, path, Flowsheet, Result or SavedResult
        Two or more bundled names, flowsheet files, result files, flowsheets or results. They may
        come in one list, or in one dict that names them.
    basis : str, optional
        The currency and year to compare in; by default those of the first case.
    outputs : str or list of str, optional
        Values to show beside the usual results.
    overrides : mapping, optional
        Inputs to set in each flowsheet that has the unit named. A finished result takes none.
    strict : bool, default False
        Make any case's warning an error.
    plugins : iterable, optional
        Plugins to use beside the installed ones: `Plugin` objects, modules, other objects with
        hooks, or paths of Python files.

    Returns
    -------
    Comparison
        The cases in one basis.

    Examples
    --------
    >>> import flowcost
    >>> comparison = flowcost.compare("ngcc", "ngcc-ccs90")
    >>> print(comparison["plant.coe"].magnitude.round(1))
    [43.3 67.8]
    """
    registry, settings = Registry(plugins), own_settings(overrides)
    opened = {name: _open(case, registry) for name, case in _named(cases).items()}
    basis = basis or str(next(iter(opened.values())).basis)
    if not CURRENCY.fullmatch(basis):
        raise FlowcostError(f"'{basis}' is not a currency and year. Write one like USD_2021.")
    if "money.basis" in settings:
        raise FlowcostError("money.basis: a comparison has its own basis. Give it as --basis.")
    rates = {name: s for name, s in settings.items() if name.startswith("money.")}
    settings = {name: evolve(s, basis=s.basis or basis) for name, s in settings.items()}
    takers = {name: _takers(name, setting, opened) for name, setting in settings.items()}
    results = {
        name: _run(name, case, {n: s for n, s in settings.items() if name in takers[n]}, basis)
        for name, case in opened.items()
    }
    conversions = {}
    for name, result in results.items():
        if result.basis != basis:
            by = [result, *(other for other in results.values() if other is not result)]
            try:
                conversions[name] = conversion(result.basis, basis, by, rates, registry)
            except FlowcostError as error:
                raise FlowcostError(f"{name}: {error}") from None
    notes = [
        f"{name} is set to {settings[name].typed} in {', '.join(cases) or 'the conversion'}."
        for name, cases in takers.items()
    ]
    comparison = Comparison(ComparedCases(results, basis, conversions), asked(outputs) or (), notes)
    if strict and comparison.warnings:
        raise ProblemsError(refusals(comparison.warnings))
    return comparison


def _named(given: Sequence[Any]) -> dict[str, Case]:
    """Return the cases under names that tell them apart."""
    cases = given[0] if len(given) == 1 and isinstance(given[0], dict | list | tuple) else given
    if len(cases) < 2:
        raise FlowcostError("a comparison takes two or more cases. Name another.")
    for case in cases.values() if isinstance(cases, dict) else cases:
        if not isinstance(case, str | os.PathLike | Flowsheet | Result | SavedResult):
            raise FlowcostError(f"{case!r:.60} is no case. Give a name, a file or a result.")
    if isinstance(cases, dict):
        return {str(name): case for name, case in cases.items()}
    paths = [Path(case) if isinstance(case, str | os.PathLike) else None for case in cases]
    short = [path.stem if path else f"case {at}" for at, path in enumerate(paths, start=1)]
    names = [n if short.count(n) == 1 else str(p or n) for n, p in zip(short, paths, strict=True)]
    seen: Counter[str] = Counter()
    named = {}
    for name, case in zip(names, cases, strict=True):
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = case
    return named


def _open(case: Case, registry: Registry) -> _Opened:
    if isinstance(case, Result):
        return as_saved(view_of(case))
    if isinstance(case, SavedResult):
        return case
    if isinstance(case, Flowsheet):
        return plant_of(case)
    if is_result_file(case):
        return SavedResult(read_record(case), str(case))
    return plant_of(load(case, plugins=registry.extra))


def _takers(name: str, setting: Setting, opened: Mapping[str, _Opened]) -> list[str]:
    """Return the cases in which an override is set. A result may need none but a rate."""
    owner, takers = name.partition(".")[0], []
    for label, case in opened.items():
        if isinstance(case, Plant):
            owners = {"money", "plant", *case.draft.nodes, *case.layout().components}
            if owner in owners or (owner == "reference" and case.draft.reference):
                takers.append(label)
        elif owner != "money" and any(known.startswith(f"{owner}.") for known in case):
            raise FlowcostError(
                f"{setting.origin}: {name}: {label} is a finished result, so it cannot be set "
                "there. Compare its flowsheet instead."
            )
    if not takers and owner != "money":
        raise FlowcostError(
            f"{setting.origin}: {name}: no case has anything called '{owner}'. "
            "'flowcost show' lists a flowsheet's inputs."
        )
    return takers


def _run(name: str, case: _Opened, settings: Settings, basis: str) -> SavedResult:
    """Return a case's result, in `basis` if no one factor could bring it there afterwards."""
    if isinstance(case, SavedResult):
        return case
    if any(f"money.{key}" in {*case.draft.settings, *settings} for key in FOLLOWERS):
        settings = {**settings, **as_settings({"money.basis": basis})}
    try:
        return as_saved(case.run(settings))
    except FlowcostError as error:
        raise FlowcostError(f"{name}: {error}") from None
