"""The outcome of an optimisation, and its report."""

from collections.abc import Iterator, Sequence

import numpy as np

from flowcost.flowsheet.draft import Setting
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.interface.result import Result
from flowcost.reports.charts import Bars
from flowcost.reports.scales import decimals_for
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table
from flowcost.results.calculation import Array
from flowcost.results.copies import Copied
from flowcost.results.outputs import without_effect
from flowcost.results.view import ResultView
from flowcost.studies.optimization.local_search import LocalOptimum
from flowcost.studies.optimization.objective import Objective
from flowcost.studies.optimization.problem import Constraint, Problem, TypedUnit, Variable
from flowcost.studies.optimization.solvers import ACTIVE
from flowcost.studies.shared.study import Study
from flowcost.trace.provenance import Origin, Source
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import Quantity

# Shares of an input's range, or of the spread of a result over the bounds.
_SAME_VALUE = 1e-4
_SAME_PLACE = 0.02
_YES_NO = {True: "yes", False: "no"}
_CAVEATS = {
    "stalled": "The search could get no further, but the gradients do not confirm the optimum. "
    "The results may have a step, a kink or an edge there.",
    "unfinished": "The search was still improving when it stopped, so this is the best point "
    "found and may not be the optimum. Save it and optimise again from there.",
}


class Optimum(Study):
    """The best point that `optimize` found.

    Attributes
    ----------
    objective : Quantity
        The best value.
    inputs : dict of str to Quantity
        The varied inputs there.
    result : Result
        The whole case, to read, explain or save.
    active : list of str
        The constraints, bounds and limits of the flowsheet that the point touches.
    converged : bool
        Whether the gradients confirm the optimum.
    starts_agree : bool
        Whether every start reached its value.

    Examples
    --------
    >>> import flowcost
    >>> bounds = {"finance.capacity_factor": "60..90 %"}
    >>> optimum = flowcost.optimize(flowcost.load("ngcc"), bounds, minimize="plant.coe")
    >>> print(f"{optimum.inputs['finance.capacity_factor']:.0f}", optimum.converged)
    90 % True
    """

    objective = Copied[Quantity]()
    inputs = Copied[dict[str, Quantity]]()
    active = Copied[list[str]]()

    def __init__(
        self,
        plant: Flowsheet,
        objective: Objective,
        starts: Sequence[Array],
        optima: Sequence[LocalOptimum],
        start_fault: str,
    ) -> None:
        self._problem = problem = objective.problem
        self._optima, self._start_fault = optima, start_fault
        self._best = best = _best_of(optima)
        self._evaluations = objective.evaluations
        points = objective.evaluate(np.array([best.place, *starts]))
        margins = points.margins[0]
        last = [np.nan if optimum.shortfall else optimum.cost for optimum in optima]
        # The objective where each search began, and where it ended.
        self._ends = [[*map(objective.objective, costs)] for costs in (points.cost[1:], last)]
        self._numbers = {
            v: float(v.number(x)) for v, x in zip(problem.variables, best.place, strict=True)
        }
        self._flowsheet = _at(plant, problem, self._numbers)
        self._view, self._rerun_fault = self._run()
        self.result = Result(self._view)
        if best.shortfall:
            raise FlowcostError(self._infeasible(objective.misses(margins)))
        self.objective = self.result[problem.objective]
        self.inputs = {v.name: self.result[v.name] for v in problem.variables}
        limits = [o for o, m in zip(objective.constraints, margins, strict=True) if m < ACTIVE]
        self._binding = [limit for limit in limits if isinstance(limit, Constraint)]
        reasons = [objective.reason(limit) for limit in limits if not isinstance(limit, Constraint)]
        # Why the flowsheet has no result just past the optimum.
        self._edges = list(dict.fromkeys(filter(None, [*reasons, best.failure])))
        self.active = list(self._active())
        self.converged = best.status == "converged"
        self.starts_agree = all(map(self._agrees, optima))

    @property
    def flowsheet(self) -> Flowsheet:
        """A new copy of the plant with the optimum's inputs set."""
        return self._flowsheet.copy()

    def _run(self) -> tuple[ResultView, str]:
        """Run the optimum as a saved file would, or else as the search did, and say why."""
        try:
            return plant_of(self._flowsheet).run(), ""
        except FlowcostError as error:  # its loops have no solved neighbour to start from
            problem = self._problem
            numbers = {variable.name: x for variable, x in self._numbers.items()}
            settings = {name: plant_of(self._flowsheet).draft.settings[name] for name in numbers}
            numbers = problem.fixed_numbers | numbers
            return ResultView(problem.model, numbers, problem.fixed | settings), str(error)

    def _show(self, name: str) -> str:
        return self._view.in_system(self._system).show(self._view.value(name))

    def _unit(self, item: Variable | Constraint) -> TypedUnit:
        return item.unit.in_system(self._system, item.name)

    def _infeasible(self, misses: Array) -> str:
        """Return the error, which names the constraint that is missed by most."""
        constraints = self._problem.constraints
        worst = constraints[int(misses[: len(constraints)].argmax())]
        others = " together with the other constraints" * (len(constraints) > 1)
        nearest = f"{worst.name} = {worst.unit.show(self._view.number(worst.name))}"
        nearest += f" and {worst.other} = {self._show(worst.other)}" if worst.other else ""
        return (
            "the problem is infeasible: no inputs were found within the bounds that meet "
            f"'{worst.text}'{others}. The nearest point has {nearest}. "
            "Relax a constraint or widen the bounds."
        )

    def _bounds(self) -> Iterator[tuple[Variable, str]]:
        """Yield each input with the bound that it lies on: low, high or none."""
        for variable, number in self._numbers.items():
            place = variable.place(number)
            yield variable, "low" if place < ACTIVE else "high" * bool(place > 1 - ACTIVE)

    def _active(self) -> Iterator[str]:
        yield from (limit.text for limit in self._binding)
        for variable, end in self._bounds():
            if end:
                bound = variable.unit.show(getattr(variable, end))
                yield f"{variable.name} {'>=' if end == 'low' else '<='} {bound}"
        yield from self._edges

    def _agrees(self, optimum: LocalOptimum) -> bool:
        allowed = _SAME_VALUE * np.clip(abs(self._best.cost), 1, 100)
        return bool(not optimum.shortfall and optimum.cost - self._best.cost < allowed)

    def _report(self) -> StudyReport:
        problem = self._problem
        tables = [self._input_table(), self._constraint_table(), self._start_table()]
        places = [100 * (x - v.low) / (v.high - v.low) for v, x in self._numbers.items()]
        names = [variable.name for variable in problem.variables]
        axis = "Place between the low bound (0) and the high bound (100)"
        texts = [self._unit(v).show(self._view.number(v.name)) for v in problem.variables]
        chart = Bars(
            "Inputs at the optimum", axis, names, {"Optimum": places}, texts=texts, span=(0, 100)
        )
        title = f"{self.result.title}: the {_extreme(problem)} is {self._show(problem.objective)}"
        notes, data = [*map(self._system.prose, self._notes())], self._data()
        return StudyReport("optimize", title, notes, [t for t in tables if len(t)], [chart], data)

    def _notes(self) -> Iterator[str]:
        problem = self._problem
        yield from self._agreement()
        for reason in self._edges:
            yield f"The optimum lies at a limit of the flowsheet. Just past it: {reason}"
        if self._best.status in _CAVEATS:
            yield _CAVEATS[self._best.status]
        if self._start_fault:
            yield f"Start 1 was moved, because the flowsheet fails there: {self._start_fault}"
        if self._rerun_fault:
            yield f"Saved as a flowsheet, the optimum will not run: {self._rerun_fault}"
        results = [n for c in problem.constraints for n in (c.name, c.other) if n]
        if idle := without_effect(problem.model, self.inputs, [problem.objective, *results]):
            yield f"Neither the objective nor a constraint depends on {', '.join(idle)}."
        yield from (f"Warning at the optimum: {warning}" for warning in self.result.warnings)

    def _agreement(self) -> Iterator[str]:
        agreeing, count = list(filter(self._agrees, self._optima)), len(self._optima)
        effort = f"({self._evaluations:,} cases, seed {self._problem.seed})"
        if count == 1:
            yield f"There was one start {effort}, so a better optimum may lie elsewhere."
        elif self.starts_agree:
            yield f"All {count} starts agree {effort}."
        else:
            yield (
                f"The starts do not agree: {len(agreeing)} of {count} reached this value {effort}. "
                "A better optimum may lie elsewhere; try more starts."
            )
        loose = [
            variable.name
            for index, variable in enumerate(self._problem.variables)
            if np.ptp([variable.number(optimum.place[index]) for optimum in agreeing])
            > _SAME_PLACE * (variable.high - variable.low)
        ]
        if loose:
            yield f"Other values of {', '.join(loose)} do as well: the optimum is not unique."

    def _input_table(self) -> Table:
        rows = []
        for v, end in self._bounds():
            numbers = map(self._unit(v).number, (self._view.number(v.name), v.low, v.high))
            rows.append((v.name, *numbers, self._unit(v).text, end))
        headings = "Input", "Optimum", "Low", "High", "Unit", "At bound"
        return Table.of_rows("Inputs", headings, rows)

    def _constraint_table(self) -> Table:
        rows = [
            (
                self._system.prose(c.text),
                self._reached(c),
                self._unit(c).text,
                _YES_NO[c in self._binding],
            )
            for c in self._problem.constraints
        ]
        return Table.of_rows("Constraints", ("Constraint", "Value", "Unit", "Active"), rows)

    def _reached(self, constraint: Constraint) -> float:
        """Return a constraint's value for reading: its limit, where it lies on that."""
        is_on_limit = constraint in self._binding and constraint.other is None
        number = constraint.number if is_on_limit else self._view.number(constraint.name)
        return self._unit(constraint).number(number)

    def _start_table(self) -> Table:
        unit = self._view.in_system(self._system).info(self._problem.objective).measure
        first, last = ([*map(unit.shown, numbers)] for numbers in self._ends)
        size = np.nanmax(np.abs(last))  # both columns are shown alike, to suit the answers
        decimals = decimals_for(size) if size > 1e-3 else None
        columns = [
            Column("Start", range(1, len(last) + 1)),
            Column("From", first, unit.text, decimals),
            Column("To", last, unit.text, decimals),
            Column("Outcome", [optimum.status for optimum in self._optima]),
            Column("Agrees", [_YES_NO[self._agrees(optimum)] for optimum in self._optima]),
        ]
        return Table("Starts", columns)

    def _data(self) -> Table:
        problem = self._problem
        roles = [(problem.objective, "objective", False)]
        roles += [(variable.name, "input", bool(end)) for variable, end in self._bounds()]
        roles += [(c.name, "constraint", c in self._binding) for c in problem.constraints]
        view = self._view.in_system(self._system)
        records = ((view.row(name), role, active) for name, role, active in roles)
        rows = [(r["name"], role, r["value"], r["unit"], active) for r, role, active in records]
        return Table.of_rows("Optimum", ("name", "role", "value", "unit", "active"), rows)


def _best_of(optima: Sequence[LocalOptimum]) -> LocalOptimum:
    """Return the best local optimum; of several that are as good, the best that converged."""
    ranked = sorted(optima, key=lambda optimum: optimum.rank)
    best = ranked[0]
    return next((f for f in ranked if f.status == "converged" and not best.beats(f)), best)


def _extreme(problem: Problem) -> str:
    return f"{'minimum' if problem.sense == 'minimize' else 'maximum'} of {problem.objective}"


def _at(plant: Flowsheet, problem: Problem, numbers: dict[Variable, float]) -> Flowsheet:
    """Return the plant with the inputs of a point, and with the problem as its [optimize] table."""
    origin, source = Origin("override", "the optimiser"), Source(f"the {_extreme(problem)}")
    found = {v.name: Setting(v.typed(x), origin, source) for v, x in numbers.items()}
    flowsheet = plant.copy().set(problem.fixed | found)
    table = {key: Setting(item, origin) for key, item in problem.as_table().items()}
    plant_of(flowsheet).draft.studies["optimize"] = table
    return flowsheet
