"""`Plugin`, on which an author declares unit types and all else that flowsheets pick by name."""

import difflib
import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from flowcost.hooks.declarations import (
    BundledFlowsheet,
    Declaration,
    Example,
    FleetMapping,
    Group,
    Headers,
    Library,
    Namespace,
    Port,
    Role,
    Symbols,
    UnitTable,
)
from flowcost.hooks.parameters import Fuel
from flowcost.hooks.streams import Stream
from flowcost.trace.provenance import Source
from flowcost.units.errors import FlowcostError
from flowcost.units.indices import CostIndex

API_VERSION = 2

C = TypeVar("C", bound=type)
F = TypeVar("F", bound=Callable[[Any], str | bytes])
R = TypeVar("R", bound=Callable[[Any], None])
L = TypeVar("L", bound=Callable[[], Mapping[str, Mapping[str, str]]])
Ports = Mapping[str, type[Stream] | Port]
Registered = list[tuple[Namespace, str, Any]]
_HOOKS_OF: dict[Role, tuple[str, ...]] = {
    "unit": ("performance", "cost", "results"),
    "accounting": ("cost", "roll_up", "results"),
    "cost model": ("cost",),
    "adjustment": ("adjust_cost",),
    "analysis": ("results",),
}


class Plugin:
    """Everything that one plugin offers. Its module names it `plugin`.

    Parameters
    ----------
    name : str
        The plugin's name. Give its entry point the same.
    version : str, optional
        What every value records as its plugin's version; by default that of the installed package.
    api : int, default 1
        The version of `flowcost.api` that it is written for. A new plugin says 2.
    yields : bool, default False
        Give way to any other plugin that has its name, or the name of something that it declares.
        Plugins bundled after version 0.1.0 do.
    title : str, optional
        What heads its unit types in `flowcost list`.

    Raises
    ------
    FlowcostError
        If `api` is newer than this flowcost's.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo:
    ...     def cost(self, sheet):
    ...         sheet.capital("machine", "120 kUSD_2021")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
    >>> print(f"{result['pump.machine']:,.0f}")
    120,000 USD_2021
    """

    def __init__(
        self, name: str, *, version: str = "", api: int = 1, yields: bool = False, title: str = ""
    ) -> None:
        if api > API_VERSION:
            raise FlowcostError(
                f"it needs version {api} of the plugin API, and this flowcost has version "
                f"{API_VERSION}. Upgrade flowcost, or install an older release of the plugin."
            )
        self.name = name
        self.version = version
        self.api = api
        self.yields = yields
        self.title = title
        self._registrations: Registered = []

    def unit(
        self,
        name: str,
        *,
        inlets: Ports | None = None,
        outlets: Ports | None = None,
        source: Source | None = None,
        accounting: str | None = None,
        factors: Mapping[str, Any] | None = None,
        accuracy: tuple[float, float] | None = None,
        costed_by: Mapping[str, Any] | None = None,
    ) -> Callable[[C], C]:
        """Declare a unit type: a class with any of the methods performance, cost and results.

        The first paragraph of its docstring appears in `flowcost list`. Parameters and hooks are
        inherited. flowcost makes the instance and does not call `__init__`.

        Parameters
        ----------
        name : str
            The name that flowsheets use.
        inlets, outlets : mapping, optional
            Each port's kind of stream, or a `Port`, by name. In a hook, an inlet is the attribute
            of its name.
        source : Source, optional
            The source of every default and value of the class that names no other.
        accounting : str, optional
            The accounting method that its costs were estimated for, or "none" if they are all-in.
        factors : mapping, optional
            Its own defaults for that method's factors.
        accuracy : (float, float), optional
            The stated range of its capital cost in percent, such as (-30, 50), which `sample` can
            use.
        costed_by : mapping, optional
            Its default `cost_model` and that model's settings, as a unit's table would give them.

        Returns
        -------
        callable
            A decorator for the class.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> gas = {"flue_gas": api.Material}
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=gas, outlets=gas, accounting="none")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.outlet("flue_gas", self.flue_gas)
        ...     def cost(self, sheet):
        ...         sheet.capital(
        ...             "duct", api.scaled(self.flue_gas.mass_flow, "1000 kg/s", "5 MUSD_2021", 0.6)
        ...         )
        >>> plant = flowcost.load("existing-coal", plugins=[plugin])
        >>> result = plant.insert("a", "demo", after="boiler").run()
        >>> print(f"{result['a.duct'].to('MUSD_2021'):.1f}")
        5.1 MUSD_2021
        """
        if costed_by and "cost_model" not in costed_by:
            raise FlowcostError(f"the costed_by of '{name}' names no model. Give it a cost_model.")
        return self._declare(
            "type",
            "unit",
            name,
            source=source,
            inlets=_ports(inlets),
            outlets=_ports(outlets),
            accounting=accounting,
            factors=factors or {},
            accuracy=accuracy,
            costed_by=costed_by or {},
        )

    def cost_model(
        self,
        name: str,
        *,
        source: Source | None = None,
        accounting: str | None = None,
        factors: Mapping[str, Any] | None = None,
        capital_only: bool = False,
    ) -> Callable[[C], C]:
        """Declare a class whose cost method replaces a unit's where it sets `cost_model`.

        The unit's physics stay. The class's parameters are set in the unit's table, and `self.unit`
        has the unit's own parameters and inlets.

        Parameters
        ----------
        name : str
            The name that flowsheets use.
        source : Source, optional
            The source of every default and value of the class that names no other.
        accounting : str, optional
            An accounting method to take the place of the unit type's.
        factors : mapping, optional
            Its own defaults for that method's factors.
        capital_only : bool, default False
            Replace only the equipment lines and their ranges. The unit keeps its own O&M and
            owner's costs.

        Returns
        -------
        callable
            A decorator for the class.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.cost_model("quoted")
        ... class Quoted:
        ...     def cost(self, sheet):
        ...         sheet.capital("package", "90 MUSD_2005")
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.cost_model": "quoted"})
        >>> print(f"{result['asu.package']:,.0f}")
        90,000,000 USD_2005
        """
        more = {"accounting": accounting, "factors": factors or {}, "capital_only": capital_only}
        return self._declare("cost model", "cost model", name, source=source, **more)

    def library(self, name: str, *, source: Source | None = None) -> Callable[[L], L]:
        """Declare a function that returns a table for `flowcost list` and `show` to search.

        It takes no argument and returns {key: {column: text}}; `flowcost list` shows the first two
        columns. It is called only for a search.

        Parameters
        ----------
        name : str
            The table's name.
        source : Source, optional
            Where its rows come from.

        Returns
        -------
        callable
            A decorator for the function, which stays callable.

        Examples
        --------
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.library("pump_prices")
        ... def pump_prices():
        ...     return {"centrifugal": {"Service": "water", "Price": "200 $/kW"}}
        >>> list(pump_prices())
        ['centrifugal']
        """

        def register(read: L) -> L:
            library = Library(read, inspect.getdoc(read) or "", source)
            self._registrations.append(("library", name, library))
            return read

        return register

    def adjustment(self, name: str, *, source: Source | None = None) -> Callable[[C], C]:
        """Declare a class whose adjust_cost method may change any unit's cost lines.

        `adjust_cost(self, sheet, line)` sees each `Line` that the adjustment's `applies_to`
        matches, before the mark-ups. It returns a new amount, or None.

        Parameters
        ----------
        name : str
            The name that flowsheets use.
        source : Source, optional
            The source of every default and value of the class that names no other.

        Returns
        -------
        callable
            A decorator for the class.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.adjustment("discount")
        ... class Discount:
        ...     def adjust_cost(self, sheet, line):
        ...         return 0.9 * line.amount if line.rung == "pfc" else None
        >>> result = flowcost.load("ngcc", plugins=[plugin]).add("offer", "discount").run()
        >>> print(f"{result['plant.pfc'].to('MUSD_2018'):.0f}")
        367 MUSD_2018
        """
        return self._declare("type", "adjustment", name, source=source)

    def accounting(self, name: str, *, source: Source | None = None) -> Callable[[C], C]:
        """Declare an accounting method: roll_up runs for each unit, and any cost method once.

        The class's parameters are the method's factors. `roll_up(self, sheet)` is given a `Ledger`.

        Parameters
        ----------
        name : str
            The name that flowsheets use.
        source : Source, optional
            The source of every default and value of the class that names no other.

        Returns
        -------
        callable
            A decorator for the class.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.accounting("demo")
        ... class Demo:
        ...     def roll_up(self, sheet):
        ...         sheet.add("tpc", "installation", 3 * sheet.rung("pfc"))
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
        >>> print(f"{result['asu.tcr'] / result['asu.pfc']:.1f}")
        4.0
        """
        return self._declare("accounting", "accounting", name, source=source)

    def analysis(self, name: str, *, source: Source | None = None) -> Callable[[C], C]:
        """Declare a class whose results method derives further values from the costed plant.

        It reads a reference plant's values as "reference.NAME".

        Parameters
        ----------
        name : str
            The name that flowsheets use.
        source : Source, optional
            The source of every default and value of the class that names no other.

        Returns
        -------
        callable
            A decorator for the class.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.analysis("margin")
        ... class Margin:
        ...     price = api.parameter("$/MWh", "50 USD_2018/MWh")
        ...     def results(self, sheet):
        ...         sheet.plant_value("margin", self.price - sheet.lookup(api.plant.COE), "$/MWh")
        >>> result = flowcost.load("ngcc", plugins=[plugin]).add("sales", "margin").run()
        >>> print(f"{result['plant.margin']:.1f}")
        6.7 USD_2018 / MWh
        """
        return self._declare("type", "analysis", name, source=source)

    def group(
        self,
        name: str,
        doc: str,
        *,
        units: Mapping[str, Mapping[str, Any]],
        inlets: Mapping[str, str] | None = None,
        outlets: Mapping[str, str] | None = None,
    ) -> None:
        """Declare connected units that a flowsheet adds as one.

        Parameters
        ----------
        name : str
            The name that flowsheets use.
        doc : str
            What it is, for `flowcost list` and `flowcost show`.
        units : mapping
            Each member's table, as in a flowsheet file. In a setting that names another member,
            write "{prefix}" before that name.
        inlets, outlets : mapping, optional
            The "member.port" that each of the group's own ports stands for.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> members = {
        ...     "boiler": {"type": "coal_boiler"},
        ...     "stack": {"type": "stack", "inlets": {"flue_gas": "boiler"}},
        ... }
        >>> plugin.group("coal_unit", "A boiler with its stack.", units=members)
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("unit_1", "coal_unit")
        >>> print(f"{plant.run()['plant.gross_power']:.0f}")
        700 MW
        """
        self._registrations.append(
            ("type", name, Group(name, doc, units, inlets or {}, outlets or {}))
        )

    def fuel(self, fuel: Fuel) -> None:
        """Register a fuel.

        Parameters
        ----------
        fuel : Fuel
            The fuel, which any `api.fuel` parameter can then name.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> plugin.fuel(api.Fuel("methane", "gas", {"CH4": 100}, "55.5 MJ/kg", api.assumed("pure")))
        >>> result = flowcost.load("existing-ngcc", plugins=[plugin]).run({"ngcc.fuel": "methane"})
        >>> print(f"{result['ngcc.co2_rate']:.0f}")
        115 lb / MMBtu
        """
        self._registrations.append(("fuel", fuel.name, fuel))

    def cost_index(self, index: CostIndex) -> None:
        """Register a cost index.

        Parameters
        ----------
        index : CostIndex
            The index, which a flowsheet picks with `index`, `fuel_index` or `wage_index` under
            [money].

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> plugin.cost_index(
        ...     api.CostIndex("ours", "USD", {2018: 100, 2024: 125}, "Our own records")
        ... )
        >>> plant = flowcost.load("ngcc", plugins=[plugin])
        >>> print(
        ...     f"{plant.run({'money.basis': 'USD_2024', 'money.index': 'ours'})['plant.coe']:.1f}"
        ... )
        54.1 USD_2024 / MWh
        """
        self._registrations.append(("index", index.name, index))

    def flowsheets(self, folder: str | os.PathLike[str]) -> None:
        """Register every TOML file in a folder as a flowsheet that runs by name.

        Parameters
        ----------
        folder : str or path
            The folder. The published figures of NAME.toml go in published/NAME.csv there.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> Path("plants").mkdir(exist_ok=True)
        >>> flowcost.load("ngcc").set({"ngcc.net_power": "600 MW"}).save("plants/our-ngcc.toml")
        >>> plugin = api.Plugin("demo", api=2)
        >>> plugin.flowsheets("plants")
        >>> print(f"{flowcost.load('our-ngcc', plugins=[plugin]).run()['plant.net_power']:.0f}")
        600 MW
        """
        for path in sorted(Path(folder).glob("*.toml")):
            self._registrations.append(("flowsheet", path.stem, BundledFlowsheet(path)))

    def example(
        self,
        type: str,
        settings: Mapping[str, Any] | None = None,
        *,
        inlets: Mapping[str, Stream] | None = None,
        gives: Mapping[str, str] | None = None,
        source: Source | None = None,
        tolerance: str = "",
        kind: str = "match",
        why: str = "",
    ) -> None:
        """Declare a case of one unit type or group, for `flowcost.testing` and `validate`.

        Parameters
        ----------
        type : str
            The unit type or group, which is run between feeds and sinks.
        settings : mapping, optional
            The keys of its table, and any of "finance.*" and "money.*". The basis is the first
            money that the example names.
        inlets : mapping, optional
            The stream at each inlet. Its fields may be text, like "100 kg/s".
        gives : mapping, optional
            Its published figures, like {"power": "1.25 MW"}. With none, it only gives the test kit
            a case.
        source : Source, optional
            Where the figures are printed.
        tolerance : str, optional
            Like "1%". By default each figure must be met to its last printed digit.
        kind : {"match", "regression", "deviation", "calibrated", "miss"}, default "match"
            What the agreement is worth, for all the figures of this example.
        why : str, optional
            The reason for a kind other than "match".

        Examples
        --------
        >>> from flowcost import api, testing
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", source=api.Source("Fan book"))
        ... class Demo:
        ...     '''A fan.'''
        ...     def performance(self, sheet):
        ...         sheet.value("power", api.constant("100 m3/s") * "4 kPa", "kW")
        >>> plugin.example("demo", gives={"power": "400 kW"}, source=api.Source("Fan book"))
        >>> testing.check_plugin(plugin)
        """
        case = Example(
            type, settings or {}, inlets or {}, gives or {}, source, tolerance, kind, why
        )
        self._registrations.append(("example", type, case))

    def report_format(self, ending: str) -> Callable[[F], F]:
        """Declare a function from a result to the content of a file with this ending.

        Parameters
        ----------
        ending : str
            The file ending, with no dot. `--output` and `Result.save` then take it.

        Returns
        -------
        callable
            A decorator for the function, which takes a `Result` and returns text or bytes.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.report_format("md")
        ... def markdown(result):
        ...     return f"The COE is **{result['plant.coe']:.1f}**."
        >>> flowcost.load("ngcc", plugins=[plugin]).run().save("ngcc.md")
        >>> Path("ngcc.md").read_text()
        'The COE is **43.3 USD_2018 / MWh**.'
        """

        def register(write: F) -> F:
            self._registrations.append(("format", ending, write))
            return write

        return register

    def fleet_mapping(
        self,
        name: str,
        *,
        columns: Sequence[str],
        labels: Sequence[str] = (),
        sheets: Sequence[str] = (),
        signs: Sequence[str] = (),
        aliases: Mapping[str, Sequence[str]] | None = None,
    ) -> Callable[[R], R]:
        r"""Declare a function that takes a `FleetRow` and sets a flowsheet's inputs from it.

        Parameters
        ----------
        name : str
            The name that `fleet` takes as its `mapping`.
        columns : list of str
            The headers that it reads. It is used for any table that has most of them.
        labels : list of str, optional
            The columns that tell the rows apart in the output.
        sheets : list of str, optional
            Patterns for the name of the sheet to prefer in a workbook.
        signs : list of str, optional
            Headers that no other kind of table has. Two of them are enough for it to be used.
        aliases : mapping, optional
            For a header, with its usual unit, the other headers that the column may have.

        Returns
        -------
        callable
            A decorator for the function.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> _ = Path("units.csv").write_text("Name,Size\nAsh,650\n")
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.fleet_mapping("register", columns=["Name", "Size"], labels=["Name"])
        ... def register(row):
        ...     row.copy("boiler.gross_power", "Size", unit="MW")
        >>> fleet = flowcost.fleet(flowcost.load("existing-coal", plugins=[plugin]), "units.csv")
        >>> print(fleet.labels, fleet["plant.net_power"].magnitude.round())
        {'Name': ['Ash']} [650.]
        """

        def register(read: R) -> R:
            doc = inspect.getdoc(read) or ""
            mapping = FleetMapping(read, columns, labels, sheets, doc, signs, aliases or {})
            self._registrations.append(("fleet mapping", name, mapping))
            return read

        return register

    def headers(
        self,
        type: str,
        names: Mapping[str, Sequence[str]] | None = None,
        *,
        words: Mapping[str, Mapping[str, str]] | None = None,
        size: str = "",
    ) -> None:
        r"""Declare what users' tables commonly call the inputs of one of this plugin's unit types.

        Parameters
        ----------
        type : str
            The unit type.
        names : mapping, optional
            For an input, its other headers, the most telling first.
        words : mapping, optional
            For a choice, other words for its options: {input: {word: option}}.
        size : str, optional
            The input that is the unit's size. A fleet warns if no row sets it.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     flow = api.parameter("kg/s", 75)
        >>> plugin.headers("demo", {"flow": ["Yield"]}, size="flow")
        >>> plant = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("well", "demo")
        >>> _ = Path("wells.csv").write_text("Well,Yield (kg/s)\nNorth,40\n")
        >>> print(flowcost.fleet(plant, "wells.csv").run(0)["well.flow"])
        40.0 kg/s
        """
        self._registrations.append(("headers", type, Headers(names or {}, words or {}, size)))

    def unit_table(
        self, type: str, *, basis: str, headers: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        r"""Let users list units of a type in a CSV file or a workbook, one in each row.

        It is used for a table that has a tag and a column for each required input.

        Parameters
        ----------
        type : str
            The unit type.
        basis : str
            The money of a table that is run by itself, like "USD_2021".
        headers : mapping, optional
            For an input, its headers in place of its key and symbol, the preferred one first.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     depth = api.parameter("m")
        >>> plugin.unit_table("demo", basis="USD_2021")
        >>> _ = Path("wells.csv").write_text("Tag,depth (m)\nnorth,40\nsouth,55\n")
        >>> dict(flowcost.load("wells.csv", plugins=[plugin]).units)
        {'north': 'demo', 'south': 'demo'}
        """
        declared = UnitTable({key: (*words,) for key, words in (headers or {}).items()}, basis)
        self._registrations.append(("unit table", type, declared))

    def symbols(
        self, inputs: Mapping[str, str | None], *, units: Mapping[str, str] | None = None
    ) -> None:
        r"""Let tables use a source's names for inputs that are not this plugin's own parameters.

        They hold in any flowsheet that uses this plugin.

        Parameters
        ----------
        inputs : mapping
            The "TYPE.INPUT" that each name stands for, or None if no cost depends on it.
        units : mapping, optional
            flowcost's spelling of each of the source's spellings of a unit.

        Examples
        --------
        >>> from pathlib import Path
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     flow = api.parameter("kg/s", 75)
        >>> plugin.symbols({"QW": "demo.flow"}, units={"KGS": "kg/s"})
        >>> plant = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("well", "demo")
        >>> _ = Path("inputs.csv").write_text("name,value,unit\nQW,40,KGS\n")
        >>> print(plant.run(flowcost.read_inputs(plant, "inputs.csv"))["well.flow"])
        40.0 kg/s
        """
        self._registrations.append(("symbols", self.name, Symbols(inputs, units or {})))

    def _declare(self, space: Namespace, role: Role, name: str, **more: Any) -> Callable[[C], C]:
        def register(cls: C) -> C:
            _check_hooks(cls, role)
            self._registrations.append((space, name, Declaration(role, name, cls, **more)))
            return cls

        return register


def _check_hooks(cls: type, role: Role) -> None:
    """Refuse a class whose hook would never be called, and so would cost nothing in silence."""
    hooks = _HOOKS_OF[role]
    methods = [name for name, _ in inspect.getmembers(cls, inspect.isfunction) if name[0] != "_"]
    others = [name for name in methods if name not in hooks]
    for hook in (hook for hook in hooks if hook not in methods):
        for near in difflib.get_close_matches(hook, others, n=1, cutoff=0.8):
            raise FlowcostError(
                f"{cls.__name__}.{near} is never called. Name it '{hook}' or, if it is a helper, "
                "start its name with _."
            )
        if len(hooks) == 1:
            raise FlowcostError(
                f"the {role} {cls.__name__} does nothing. Give it the method {hook}."
            )


def _ports(ports: Ports | None) -> dict[str, Port]:
    found = {name: p if isinstance(p, Port) else Port(p) for name, p in (ports or {}).items()}
    for name, port in found.items():
        if not (isinstance(port.kind, type) and issubclass(port.kind, Stream)):
            raise FlowcostError(f"the port '{name}' needs a kind of stream, like api.Material.")
        if inspect.get_annotations(port.kind) and "__attrs_attrs__" not in vars(port.kind):
            kind = port.kind.__name__
            raise FlowcostError(
                f"the stream {kind} has no fields yet. Add @attrs.frozen(eq=False)."
            )
    return found


def declared_by(plugin: Plugin) -> Registered:
    """Return (namespace, name, declaration) for all that a plugin declares."""
    return plugin._registrations
