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
    """A plant as a graph of units, with its settings.

    `load` opens an existing one. The methods that change a flowsheet do so in place and return it,
    so calls can be chained. A notebook shows it as a diagram.

    Parameters
    ----------
    title : str, optional
        The title of its reports.
    basis : str
        The currency and year of its costs, like "USD_2021".
    plugins : iterable, optional
        Plugins to use beside the installed ones: `Plugin` objects, modules, other objects with
        hooks, or paths of Python files.

    Examples
    --------
    >>> from flowcost import Flowsheet
    >>> plant = Flowsheet("Gas plant", basis="USD_2021")
    >>> plant = plant.add("ngcc", "gas_plant", gross_power="500 MW")
    >>> plant = plant.add("stack", "stack", inlets={"flue_gas": "ngcc"})
    >>> print(f"{plant.run()['plant.co2_emissions']:.0f}")
    177 tonne / h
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
        """Add a unit, a group, an adjustment or an analysis.

        Parameters
        ----------
        name : str
            Its name in this flowsheet, which begins the names of its values.
        type : str
            Its type. `flowcost list` shows them all.
        **settings
            The keys of its table in a flowsheet file: inputs, `label`, `inlets` and so on.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> from flowcost import Flowsheet
        >>> plant = Flowsheet(basis="USD_2021").add("boiler", "coal_boiler", gross_power="400 MW")
        >>> dict(plant.units)
        {'boiler': 'coal_boiler'}
        """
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
        """Add a unit or a group in the middle of a stream.

        Its ports are matched to the stream by name, or else by kind.

        Parameters
        ----------
        name : str
            Its name in this flowsheet.
        type : str
            Its type.
        after : str
            The outlet that will feed it, as "unit.port", or just "unit" if that has one outlet.
        **settings
            The keys of its table in a flowsheet file: inputs, `label`, `inlets` and so on.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> import flowcost
        >>> plant = flowcost.load("existing-coal").insert("capture", "co2_retrofit", after="boiler")
        >>> list(plant.units)
        ['boiler', 'capture', 'stack']
        """
        plant = self._plant.changed({})  # so that an error leaves the flowsheet as it was
        editing.insert(plant.draft, plant.registry, name, Node(type, _PYTHON), after)
        return self._take(plant, name, settings)

    def replace(self, name: str, type: str, /, **settings: Any) -> Self:
        """Give a node, or a member of a group, another type.

        It keeps its connections, and loses its settings and its label.

        Parameters
        ----------
        name : str
            The node or member to replace.
        type : str
            Its new type.
        **settings
            The keys of its table in a flowsheet file: inputs, `label`, `inlets` and so on.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> import flowcost
        >>> plant = flowcost.load("ngcc-ccs90").replace("capture", "co2_retrofit")
        >>> plant.units["capture"]
        'co2_retrofit'
        """
        plant, linked = self._plant.changed({}), settings.get("inlets", ())
        path = editing.replace(plant.draft, plant.registry, name, Node(type, _PYTHON), linked)
        return self._take(plant, path, settings)

    def connect(self, outlet: str, inlet: str) -> Self:
        """Join an outlet to an inlet, in place of whatever fed that inlet.

        Parameters
        ----------
        outlet : str
            "unit.port", or just "unit" if only one of its outlets fits.
        inlet : str
            "unit.port".

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> from flowcost import Flowsheet
        >>> plant = Flowsheet(basis="USD_2021").add("boiler", "coal_boiler").add("stack", "stack")
        >>> plant = plant.connect("boiler.flue_gas", "stack.flue_gas")
        >>> list(plant.to_networkx().edges())
        [('boiler', 'stack')]
        """
        if "." not in inlet:
            raise FlowcostError(f"'{inlet}' names no port. Write the inlet as 'unit.port'.")
        self._edit().links[inlet] = Link(outlet, _PYTHON)
        return self

    def set(self, settings: Overrides) -> Self:
        """Change inputs for all later runs.

        Parameters
        ----------
        settings : mapping
            New values by full name, in the forms that `run` takes.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> import flowcost
        >>> plant = flowcost.load("ngcc").set({"ngcc.fuel_price": "6 $/MMBtu"})
        >>> print(f"{plant.run()['plant.coe']:.1f}")
        53.4 USD_2018 / MWh
        """
        self._edit().settings.update(own_settings(settings, _PYTHON))
        return self

    def remove(self, name: str) -> Self:
        """Remove a node, with its settings and the links into it.

        Before the next run, connect any inlet that it fed to another outlet.

        Parameters
        ----------
        name : str
            The unit, group, adjustment, analysis or specification to remove.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> import flowcost
        >>> list(flowcost.load("ngcc").remove("stack").units)
        ['ngcc']
        """
        self._edit().remove(name, self._plant.registry)
        return self

    def specify(self, name: str, *, vary: str, until: str, equals: Any) -> Self:
        """Add a design specification: vary one input until a value equals a target.

        Parameters
        ----------
        name : str
            A name for the specification.
        vary : str
            The full name of the input to solve for.
        until : str
            The full name of the value that must meet the target.
        equals : str, float or Quantity
            The target.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> import flowcost
        >>> plant = flowcost.load("igcc")
        >>> plant = plant.specify(
        ...     "size", vary="coal.mass_flow", until="plant.net_power", equals="800 MW"
        ... )
        >>> print(f"{plant.run()['plant.net_power']:.0f}")
        800 MW
        """
        self._edit().add(name, Node("specification", _PYTHON, "specifications"))
        return self.set({f"{name}.vary": vary, f"{name}.until": until, f"{name}.equals": equals})

    def compare_with(
        self, reference: "Flowsheet", *, shares: Sequence[str] = ("finance.*",)
    ) -> Self:
        """Make another plant's values available as `reference.<name>`, as avoided costs need.

        Parameters
        ----------
        reference : Flowsheet
            The plant to compare with. It is copied, so later changes to it have no effect.
        shares : list of str, default ("finance.*",)
            Patterns of the inputs that the reference takes from this plant.

        Returns
        -------
        Flowsheet
            This flowsheet.

        Examples
        --------
        >>> import flowcost
        >>> plant = flowcost.load("ngcc").set({"ngcc.heat_rate": "6200 Btu/kWh"})
        >>> result = plant.compare_with(flowcost.load("ngcc")).run()
        >>> print(f"{result['reference.plant.coe'] - result['plant.coe']:.2f}")
        0.72 USD_2018 / MWh
        """
        other, draft = plant_of(reference).draft.copy(), self._edit()
        draft.reference, draft.shares = other, tuple(shares)
        return self

    def copy(self) -> "Flowsheet":
        """Return a copy that can be changed on its own.

        Returns
        -------
        Flowsheet
            The copy.

        Examples
        --------
        >>> import flowcost
        >>> plant = flowcost.load("ngcc")
        >>> list(plant.copy().remove("stack").units), list(plant.units)
        (['ngcc'], ['ngcc', 'stack'])
        """
        return flowsheet_of(self._plant.changed({}))

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """Return the flowsheet as a graph, in which a group is one node.

        Returns
        -------
        networkx.MultiDiGraph
            Each node has a `type`, a `label` and `settings`, the keys of its table. Each edge has
            its `outlet` and `inlet`. `graph.graph` holds the file's tables as plain data and, under
            "registry", any plugins that were given.

        Examples
        --------
        >>> import networkx as nx
        >>> import flowcost
        >>> graph = flowcost.load("ngcc-ccs90").to_networkx()
        >>> nx.shortest_path(graph, "ngcc", "stack")
        ['ngcc', 'capture', 'stack']
        """
        return graphs.to_graph(self._plant)

    @staticmethod
    def from_networkx(
        graph: "nx.DiGraph[str]", *, basis: str | None = None, plugins: Iterable[PluginLike] = ()
    ) -> "Flowsheet":
        """Return the flowsheet of a graph, such as one from `to_networkx`.

        Inputs keep their sources, but not their lines in a file.

        Parameters
        ----------
        graph : networkx.DiGraph
            Each node needs a `type`, and may have `settings` and a `label`. An edge may leave out
            its `outlet` and `inlet` where only one port fits.
        basis : str, optional
            The currency and year of the costs. A graph that you built yourself needs it.
        plugins : iterable, optional
            Plugins to use beside the installed ones: `Plugin` objects, modules, other objects with
            hooks, or paths of Python files.

        Returns
        -------
        Flowsheet
            A new flowsheet.

        Examples
        --------
        >>> import networkx as nx
        >>> from flowcost import Flowsheet
        >>> graph = nx.DiGraph([("boiler", "stack")])
        >>> nx.set_node_attributes(graph, {"boiler": "coal_boiler", "stack": "stack"}, "type")
        >>> Flowsheet.from_networkx(graph, basis="USD_2021").units["boiler"]
        'coal_boiler'
        """
        return flowsheet_of(graphs.from_graph(graph, basis, plugins))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the flowsheet as one TOML file that needs no other.

        The file has no comments.

        Parameters
        ----------
        path : str or path
            The file to write, which must end in .toml.

        Examples
        --------
        >>> import flowcost
        >>> flowcost.load("ngcc").set({"ngcc.net_power": "600 MW"}).save("smaller.toml")
        >>> print(f"{flowcost.load('smaller.toml').run()['plant.net_power']:.0f}")
        600 MW
        """
        import tomli_w

        if Path(path).suffix.lower() != ".toml":
            raise FlowcostError(
                f"{path}: a flowsheet is saved as .toml. For a report, save the result of run()."
            )
        self._plant.layout()
        write_whole(path, tomli_w.dumps(to_tables(self._plant.draft, self._plant.registry)))

    def run(self, overrides: Overrides | None = None, *, strict: bool = False) -> Result:
        """Compute one case.

        Parameters
        ----------
        overrides : mapping, optional
            Inputs for this run only, by full name. Each is text with a unit, a `Quantity`, a plain
            number where there is no dimension, or a choice. "money.basis" gives the costs in
            another year.
        strict : bool, default False
            Make every warning an error.

        Returns
        -------
        Result
            Every named value of the case.

        Raises
        ------
        FlowcostError
            If an input cannot be read, or the case is impossible.

        Examples
        --------
        >>> import flowcost
        >>> result = flowcost.load("igcc").run({"finance.capacity_factor": "80 %"})
        >>> print(f"{result['plant.coe']:.1f}")
        54.2 USD_2005 / MWh
        """
        view = self._plant.run(own_settings(overrides))
        if strict and view.warnings:
            raise ProblemsError(refusals(view.warnings))
        return Result(view)

    def run_many(self, cases: Overrides, outputs: Sequence[str] | None = None) -> Batch:
        """Compute many cases at once, one for each element of some arrays.

        A case that is impossible fails, and the others are still costed.

        Parameters
        ----------
        cases : mapping or DataFrame
            Arrays of one length by input name; a single value holds for all cases. A name may carry
            its unit, as in "coal.price [$/GJ]". A case with a value that is masked, NA, None or NaN
            fails. A choice must be the same in all cases; `sweep` takes several.
        outputs : list of str, optional
            The values to keep, by default all those of `plant`. Fewer are faster.

        Returns
        -------
        Batch
            An array of each output.

        Examples
        --------
        >>> import flowcost
        >>> batch = flowcost.load("igcc").run_many(
        ...     {"coal.price [$/MMBtu]": [1, 2, 3]}, ["plant.coe"]
        ... )
        >>> print(batch["plant.coe"].magnitude.round(1))
        [54.  62.9 71.9]
        """
        return run_cases(self._plant, cases, [outputs] if isinstance(outputs, str) else outputs)


def load(name: str | os.PathLike[str], *, plugins: Iterable[PluginLike] = ()) -> Flowsheet:
    """Open a bundled flowsheet, a flowsheet file or a table of units.

    Parameters
    ----------
    name : str or path
        A name from `flowcost list flowsheets`, or the path of a TOML file or a table of units.
    plugins : iterable, optional
        Plugins to use beside the installed ones: `Plugin` objects, modules, other objects with
        hooks, or paths of Python files.

    Returns
    -------
    Flowsheet
        The flowsheet, not yet run.

    Raises
    ------
    FlowcostError
        With all the faults of the file at once.

    Examples
    --------
    >>> import flowcost
    >>> plant = flowcost.load("igcc")
    >>> print(f"{plant.run()['plant.coe']:.2f}")
    57.02 USD_2005 / MWh
    """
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
