"""The flowsheet: build or load one, run it, and save it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Any, Self

import networkx as nx

from flowcost.files import write_whole
from flowcost.flowsheet import editing
from flowcost.flowsheet.draft import EXPORT, Draft, Link, Node, Setting
from flowcost.flowsheet.layout import lay_out
from flowcost.flowsheet.problems import Problems, ProblemsError, refusals
from flowcost.flowsheet.writer import to_tables
from flowcost.hooks.registry import PluginLike, Registry
from flowcost.interface import graphs
from flowcost.interface.cases import own_settings, run_cases
from flowcost.interface.result import Result
from flowcost.results.batch import Batch
from flowcost.results.copies import copied
from flowcost.results.plant import Overrides, Plant
from flowcost.simulators.feeds import take_exports
from flowcost.tables.unit_rows import TableReader
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError

_PYTHON = Origin("python")


class Flowsheet:
    """A plant as a graph of units, with its settings. `basis` is like "USD_2021".

    `plugins` are used beside the installed ones: `Plugin` objects, modules, other objects with
    hooks, or paths of files.
    """

    # Whether something else holds the plant, such as a study, and must not see it change.
    _is_lent = False

    def __init__(self, title: str = "", *, basis: str, plugins: Iterable[PluginLike] = ()) -> None:
        draft = Draft(title, settings={"money.basis": Setting(basis, _PYTHON)})
        self._plant = Plant(draft, Registry(plugins))

    def __repr__(self) -> str:
        return f"<Flowsheet {self.title!r}: {len(self._plant.draft.nodes)} nodes>"

    def _repr_html_(self) -> str | None:
        from flowcost.reports.page.notebook import flowsheet_html

        return flowsheet_html(self._plant)

    @property
    def title(self) -> str:
        """The plant's title."""
        return self._plant.draft.title

    @property
    def units(self) -> Mapping[str, str]:
        """The type of each unit and group, by name."""
        return MappingProxyType(editing.units_of(self._plant.draft, self._plant.registry))

    def _edit(self) -> Draft:
        """Return the draft to change. Traces made before keep copies of their own."""
        draft = self._plant.draft.copy() if self._is_lent else self._plant.draft
        self._plant, self._is_lent = Plant(draft, self._plant.registry), False
        return self._plant.draft

    def add(self, name: str, type: str, /, **settings: Any) -> Self:
        """Add a unit, group, adjustment or analysis, with the keys of its table in a file."""
        plant = self._plant.changed({}) if EXPORT in settings or self._is_lent else self._plant
        plant.draft.add(name, Node(type, _PYTHON))
        return self._take(plant, name, settings)

    def _take(self, plant: Plant, name: str, settings: Mapping[str, Any]) -> Self:
        """Give a node of a changed plant its settings, and become that plant."""
        plant.draft.take(name, copied(settings), lambda _: _PYTHON, plant.basis)
        if EXPORT in settings:
            take_exports(plant.draft, plant.registry, problems := Problems())
            problems.raise_any()
        self._plant, self._is_lent = Plant(plant.draft, plant.registry), False
        return self

    def insert(self, name: str, type: str, /, *, after: str, **settings: Any) -> Self:
        """Add a unit or a group in the stream that leaves by the outlet `after`, "unit.port"."""
        plant = self._plant.changed({})  # so that an error leaves the flowsheet as it was
        editing.insert(plant.draft, plant.registry, name, Node(type, _PYTHON), after)
        return self._take(plant, name, settings)

    def replace(self, name: str, type: str, /, **settings: Any) -> Self:
        """Give a node, or a member of a group, another type. Only its connections stay."""
        plant, linked = self._plant.changed({}), settings.get("inlets", ())
        path = editing.replace(plant.draft, plant.registry, name, Node(type, _PYTHON), linked)
        return self._take(plant, path, settings)

    def connect(self, outlet: str, inlet: str) -> Self:
        """Join "unit.port" to "unit.port", in place of whatever fed that inlet."""
        if "." not in inlet:
            raise FlowcostError(f"'{inlet}' names no port. Write the inlet as 'unit.port'.")
        self._edit().links[inlet] = Link(outlet, _PYTHON)
        return self

    def set(self, settings: Overrides) -> Self:
        """Change inputs for good, by their full names."""
        self._edit().settings.update(own_settings(settings, _PYTHON))
        return self

    def remove(self, name: str) -> Self:
        """Remove a node, with its settings and the links into it."""
        self._edit().remove(name, self._plant.registry)
        return self

    def specify(self, name: str, *, vary: str, until: str, equals: Any) -> Self:
        """Add a design specification: vary one input until a value equals a target."""
        self._edit().add(name, Node("specification", _PYTHON, "specifications"))
        return self.set({f"{name}.vary": vary, f"{name}.until": until, f"{name}.equals": equals})

    def compare_with(
        self, reference: "Flowsheet", *, shares: Sequence[str] = ("finance.*",)
    ) -> Self:
        """Make another plant's values available as `reference.<name>`, as avoided costs need.

        The reference takes from this plant every input that matches a pattern in `shares`.
        """
        draft = self._edit()
        draft.reference, draft.shares = reference._plant.draft.copy(), tuple(shares)
        return self

    def copy(self) -> "Flowsheet":
        """Return a copy that can be changed on its own."""
        return flowsheet_of(self._plant.changed({}))

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """Return the units as nodes with a `type`, a `label` and `settings`; a group is one node.

        Each edge has its `outlet` and `inlet`. All else that the plant needs is in `graph.graph`.
        """
        return graphs.to_graph(self._plant)

    @staticmethod
    def from_networkx(
        graph: "nx.DiGraph[str]", *, basis: str | None = None, plugins: Iterable[PluginLike] = ()
    ) -> "Flowsheet":
        """Return the flowsheet of a graph as `to_networkx` gives it. A new one needs a `basis`."""
        return flowsheet_of(graphs.from_graph(graph, basis, plugins))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the flowsheet as one TOML file that needs no other."""
        import tomli_w

        if Path(path).suffix.lower() != ".toml":
            raise FlowcostError(
                f"{path}: a flowsheet is saved as .toml. For a report, save the result of run()."
            )
        self._plant.layout()
        write_whole(path, tomli_w.dumps(to_tables(self._plant.draft, self._plant.registry)))

    def run(self, overrides: Overrides | None = None, *, strict: bool = False) -> Result:
        """Compute one case. With `strict`, a warning is an error."""
        view = self._plant.run(own_settings(overrides))
        if strict and view.warnings:
            raise ProblemsError(refusals(view.warnings))
        return Result(view)

    def run_many(self, cases: Overrides, outputs: Sequence[str] | None = None) -> Batch:
        """Compute a case for each element of some arrays; a single value holds for all cases.

        `cases` is a mapping or a DataFrame, and a name may carry its unit: "coal.price [$/GJ]".
        A case that is masked, NA or NaN fails. `outputs` names the values to keep, by default all
        those of `plant`.
        """
        return run_cases(self._plant, cases, [outputs] if isinstance(outputs, str) else outputs)


def load(name: str | os.PathLike[str], *, plugins: Iterable[PluginLike] = ()) -> Flowsheet:
    """Return a bundled flowsheet by name, a TOML file or a table of units, or all its errors."""
    if not isinstance(name, str | os.PathLike):
        raise FlowcostError(f"{name!r:.60} names no flowsheet. Give a bundled name or a path.")
    registry, problems = Registry(plugins), Problems()
    draft = TableReader(registry, problems).read(name)
    take_exports(draft, registry, problems)
    lay_out(draft, registry, problems)
    draft.title = draft.title or Path(name).name
    return flowsheet_of(Plant(draft, registry))


def flowsheet_of(plant: Plant) -> Flowsheet:
    """Return a plant as programs hold it."""
    flowsheet = Flowsheet.__new__(Flowsheet)
    flowsheet._plant = plant
    return flowsheet


def plant_of(flowsheet: Flowsheet) -> Plant:
    """Return the plant behind a flowsheet. Refuse anything else, such as the name of one."""
    if not isinstance(flowsheet, Flowsheet):
        raise FlowcostError(f"{flowsheet!r:.60} is not a flowsheet. Pass flowcost.load(NAME).")
    flowsheet._is_lent = True
    return flowsheet._plant
