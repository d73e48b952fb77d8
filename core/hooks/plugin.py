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
    """Everything one plugin offers. Its module names it `plugin`.

    `api` is the version of `flowcost.api` that the plugin is written for. `version` defaults to
    that of the installed package. A plugin that `yields` gives way to any other that has its name,
    or the name of something that it declares; those bundled since the first release all do.
    `title` says what its unit types are, where they are listed.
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

        `source` stands for every value that names no other. `accounting` is the method that its
        costs were estimated for, and `factors` its own defaults for that method. `accuracy` is
        the stated range of its capital cost in percent, such as (-30, 50). `costed_by` has its
        default `cost_model` and that model's settings, as a unit's table would.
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

        `accounting` and `factors` take the place of the unit type's. With `capital_only`, the unit
        keeps its own O&M and owner's costs.
        """
        more = {"accounting": accounting, "factors": factors or {}, "capital_only": capital_only}
        return self._declare("cost model", "cost model", name, source=source, **more)

    def library(self, name: str, *, source: Source | None = None) -> Callable[[L], L]:
        """Declare a function that returns a table for `flowcost list` and `show` to search.

        It maps each row's key to the text of its columns; `list` shows the first two. It is called
        only for a search.
        """

        def register(read: L) -> L:
            library = Library(read, inspect.getdoc(read) or "", source)
            self._registrations.append(("library", name, library))
            return read

        return register

    def adjustment(self, name: str, *, source: Source | None = None) -> Callable[[C], C]:
        """Declare a class whose adjust_cost method may change any unit's cost lines."""
        return self._declare("type", "adjustment", name, source=source)

    def accounting(self, name: str, *, source: Source | None = None) -> Callable[[C], C]:
        """Declare an accounting method: roll_up runs for each unit, and any cost method once."""
        return self._declare("accounting", "accounting", name, source=source)

    def analysis(self, name: str, *, source: Source | None = None) -> Callable[[C], C]:
        """Declare a class whose results method derives further values from the costed plant."""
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
        """Declare connected units, each written as its table in a flowsheet file would be."""
        self._registrations.append(
            ("type", name, Group(name, doc, units, inlets or {}, outlets or {}))
        )

    def fuel(self, fuel: Fuel) -> None:
        """Register a fuel."""
        self._registrations.append(("fuel", fuel.name, fuel))

    def cost_index(self, index: CostIndex) -> None:
        """Register a cost index."""
        self._registrations.append(("index", index.name, index))

    def flowsheets(self, folder: str | os.PathLike[str]) -> None:
        """Register every TOML file in a folder as a flowsheet that runs by name."""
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

        `gives` holds its published figures, like {"power": "1.25 MW"}. Each must be met to its
        last printed digit, or within a `tolerance` like "1%".
        """
        case = Example(
            type, settings or {}, inlets or {}, gives or {}, source, tolerance, kind, why
        )
        self._registrations.append(("example", type, case))

    def report_format(self, ending: str) -> Callable[[F], F]:
        """Declare a function from a result to the content of a file with this ending."""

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
        """Declare a function that takes a `FleetRow` and sets a flowsheet's inputs from it.

        It is used for any table that has most of `columns`, or two of `signs`, which are headers
        that no other kind of table has. `aliases` gives a column, with its usual unit, the other
        headers that it may have. `labels` are the columns that tell the rows apart in the output,
        and `sheets` are patterns for the name of the sheet to prefer.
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
        """Declare what users' tables commonly call the inputs of one of this plugin's unit types.

        `names` gives an input its other headers, the most telling first. `words` gives a choice
        other words for its options. A fleet that leaves the input `size` alone gets a warning.
        """
        self._registrations.append(("headers", type, Headers(names or {}, words or {}, size)))

    def unit_table(
        self, type: str, *, basis: str, headers: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        """Let users list units of a type in a CSV file or a workbook, one in each row.

        A column is headed by an input's key or symbol, or else by one of its `headers`, of which
        the first excludes the others. `basis` is the money of a table that is run by itself.
        """
        declared = UnitTable({key: (*words,) for key, words in (headers or {}).items()}, basis)
        self._registrations.append(("unit table", type, declared))

    def symbols(
        self, inputs: Mapping[str, str | None], *, units: Mapping[str, str] | None = None
    ) -> None:
        """Let tables use a source's names for inputs that are not this plugin's own parameters.

        Each name maps to "TYPE.INPUT", or to None if no cost depends on it. `units` maps the
        source's spellings of units to flowcost's. Both hold where a flowsheet uses this plugin.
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
