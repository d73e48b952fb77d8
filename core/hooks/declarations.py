"""What plugins register: unit types, cost models, accounting methods, groups and the rest."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from attrs import field, frozen

from flowcost.hooks.parameters import Parameter, parameters_of
from flowcost.hooks.streams import Stream
from flowcost.trace.provenance import Source

# Unit types, groups, adjustments and analyses share the "type" namespace.
Namespace = Literal[
    "type",
    "cost model",
    "accounting",
    "index",
    "fuel",
    "flowsheet",
    "example",
    "format",
    "fleet mapping",
    "symbols",
    "unit table",
    "headers",
    "library",
]
Role = Literal[
    "unit",
    "cost model",
    "accounting",
    "adjustment",
    "analysis",
    "specification",
    "purchase",
    "hook",
]


@frozen
class Port:
    """An inlet or outlet that needs more said of it than its kind of stream.

    Parameters
    ----------
    kind : subclass of Stream
        The kind of stream that it takes.
    optional : bool, default False
        Whether it may be left unconnected. Such an inlet is then None in the hooks.
    demand : bool, default False
        Whether its stream asks for something, such as a shaft's load, which flows against the
        arrow.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets={"steam": api.Port(api.Steam, optional=True)})
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("steam_used", self.steam.mass_flow if self.steam else "0 kg/s")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.steam_used']:,.0f}")
    0 kg / s
    """

    kind: type[Stream]
    optional: bool = False
    demand: bool = False


@frozen(eq=False)
class Declaration:
    """A plugin's class with parameters and hooks, and what its decorator said about it."""

    role: Role
    name: str
    cls: type
    source: Source | None = None
    inlets: Mapping[str, Port] = field(factory=dict)
    outlets: Mapping[str, Port] = field(factory=dict)
    accounting: str | None = None
    factors: Mapping[str, Any] = field(factory=dict)
    accuracy: tuple[float, float] | None = None
    capital_only: bool = False
    costed_by: Mapping[str, Any] = field(factory=dict)

    @property
    def parameters(self) -> dict[str, Parameter]:
        """The declared parameters by name."""
        return parameters_of(self.cls)

    @property
    def doc(self) -> str:
        """The class's docstring."""
        return inspect.cleandoc(self.cls.__doc__ or "")


@frozen(eq=False)
class Group:
    """Connected units that a flowsheet inserts as one. Its ports name its members' ports."""

    name: str
    doc: str
    units: Mapping[str, Mapping[str, Any]]
    inlets: Mapping[str, str]
    outlets: Mapping[str, str]


@frozen
class BundledFlowsheet:
    """A flowsheet file that a plugin ships, and the file of its published results, if any."""

    path: Path

    @property
    def published(self) -> Path:
        """Where its published results are: `published/NAME.csv` beside it."""
        return self.path.parent / "published" / f"{self.path.stem}.csv"


@frozen(eq=False)
class Example:
    """One unit with its settings and inlet streams, and any figures published for that case."""

    type: str
    settings: Mapping[str, Any]
    inlets: Mapping[str, Stream]
    gives: Mapping[str, str]
    source: Source | None
    tolerance: str
    kind: str
    why: str


@frozen(eq=False)
class FleetMapping:
    """Turns each row of a table of plants into inputs. It knows its table by `columns`.

    Two of its `signs` tell the table too. `aliases` are other headers for its columns.
    """

    read: Callable[[Any], None]
    columns: Sequence[str]
    labels: Sequence[str] = ()
    sheets: Sequence[str] = ()
    doc: str = ""
    signs: Sequence[str] = ()
    aliases: Mapping[str, Sequence[str]] = field(factory=dict)


@frozen(eq=False)
class Headers:
    """What tables commonly call a unit type's inputs and their choices, and which is its size."""

    names: Mapping[str, Sequence[str]]
    words: Mapping[str, Mapping[str, str]]
    size: str


@frozen(eq=False)
class UnitTable:
    """Lets a table's rows be units of one type. `headers` has the columns that set an input."""

    headers: Mapping[str, tuple[str, ...]]
    basis: str


@frozen(eq=False)
class Symbols:
    """A source's own names for inputs, and its own spellings of units."""

    inputs: Mapping[str, str | None]
    units: Mapping[str, str]


@frozen(eq=False)
class Library:
    """A table that users search. `read` returns the text of each column, by each row's key."""

    read: Callable[[], Mapping[str, Mapping[str, str]]]
    doc: str
    source: Source | None
