"""Flowsheets and results as networkx graphs, and a flowsheet from one."""

import contextlib
import copy
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

import networkx as nx

from flowcost.flowsheet.draft import Draft, Link, Setting
from flowcost.flowsheet.editing import Piping
from flowcost.flowsheet.ports import ports_of
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.reader import FORMAT, SHAPES, Document, Reader
from flowcost.flowsheet.wiring import Graph
from flowcost.flowsheet.writer import to_tables
from flowcost.hooks.built_in import UNIT_KEYS
from flowcost.hooks.declarations import Group
from flowcost.hooks.registry import PluginLike, Registry
from flowcost.hooks.sheet import RUNGS
from flowcost.results.copies import copied
from flowcost.results.plant import Plant
from flowcost.results.streams import stream_values
from flowcost.results.view import ResultView
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError

_PLACE = "the graph"
# What a graph keeps as a flowsheet file does. It leads to no other file.
_TABLES = SHAPES.keys() - {"units", "extends", "remove", "unit_tables"}


def to_graph(plant: Plant) -> Graph:
    """Return the units and their streams, with the rest of the flowsheet in `graph.graph`."""
    piping = Piping(plant.draft, plant.registry)
    piping.problems.raise_any()
    paths, draft = piping.expansion.paths, plant.draft.copy()
    draft.links = {}
    for key in [key for key in draft.settings if key.partition(".")[0] in paths]:
        member, _, rest = key.partition(".")
        if member not in draft.nodes:  # a member's settings go with its group
            draft.settings[f"{paths[member]}.{rest}"] = draft.settings.pop(key)
    graph = Graph()
    graph.graph.update(copied(to_tables(draft, plant.registry)))
    if plant.registry.extra:
        graph.graph["registry"] = plant.registry
    for name, table in graph.graph.get("units", {}).items():
        label = str(plant.draft.settings[f"{name}.label"].typed) if "label" in table else name
        graph.add_node(
            name, type=table.get("type"), label=label, settings=copy.deepcopy(_settings(table))
        )
    for start, end, outlet, inlet, _ in _edges(piping):
        graph.add_edge(start, end, outlet=outlet, inlet=inlet)
    return graph


def _settings(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: item for key, item in table.items() if key not in ("type", "label")}


def _edges(piping: Piping) -> Iterator[tuple[str, str, str, str, str]]:
    """Yield each stream's nodes and their ports, and the outlet of the unit that it leaves."""
    for each in (each for each in piping.connections if each.origin.kind != "default"):
        start, _, outlet = piping.expansion.as_written("outlet", each.outlet).partition(".")
        end, _, inlet = piping.expansion.as_written("inlet", each.inlet).partition(".")
        yield start, end, outlet, inlet, each.outlet


def costed_graph(result: ResultView) -> Graph:
    """Return a result's flowsheet as a graph that also holds quantities."""
    plant = Plant(result.draft, result.registry).changed(result.overrides)
    graph, members = to_graph(plant), defaultdict(list)
    for unit in result.layout.with_role("unit"):
        members[unit.group or unit.name].append(unit.name)
    for name, node in graph.nodes(data=True):
        costed = [unit for unit in members[name] if result.lines.get(unit)]
        for rung in RUNGS:
            node[rung] = sum(
                (result[f"{unit}.{rung}"] for unit in costed), 0 * result[f"plant.{rung}"]
            )
    ports = {
        (end, inlet): port for _, end, _, inlet, port in _edges(Piping(plant.draft, plant.registry))
    }
    for _, end, edge in graph.edges(data=True):
        edge["stream"] = stream_values(result, ports[end, edge["inlet"]])
    return graph


def from_graph(graph: "nx.DiGraph[str]", basis: str | None, plugins: Iterable[PluginLike]) -> Plant:
    """Return the plant of a graph, with all that is wrong with the graph raised at once."""
    if not isinstance(graph, nx.DiGraph):
        raise FlowcostError(f"{graph!r:.60} is not a directed graph. Pass a networkx MultiDiGraph.")
    given = Registry(plugins)
    registry = Registry([*getattr(graph.graph.get("registry"), "extra", ()), *given.extra])
    tables = {"format": FORMAT} | {key: item for key, item in graph.graph.items() if key in _TABLES}
    problems, units = Problems(), {}
    for name, node in graph.nodes(data=True):
        with problems.at(_PLACE, f"the node {name!r}"):
            units[name] = _table(name, node, graph.graph.get("units", {}).get(name, {}), registry)
    problems.raise_any()
    draft = Reader(registry, problems).draft(
        Document(copied({**tables, "units": units}), _PLACE, {})
    )
    origin = Origin("file", _PLACE)
    if basis:
        draft.settings["money.basis"] = Setting(basis, origin)
    if "money.basis" not in draft.settings:
        problems.add(_PLACE, 'it has no cost year. Give one, like basis="USD_2021".')
    for start, end, edge in graph.edges(data=True):
        with problems.at(_PLACE, f"the edge from '{start}' to '{end}'"):
            target = (
                f"{end}.{edge.get('inlet') or _only_inlet(units[end]['type'], draft, registry)}"
            )
            if target in draft.links:
                raise FlowcostError(
                    f"{draft.links[target].source} feeds {target} too. Put a mixer there."
                )
            draft.links[target] = Link(f"{start}.{edge.get('outlet', '')}".rstrip("."), origin)
    problems.raise_any()
    return Plant(draft, registry)


def _table(
    name: object, node: Mapping[str, Any], stored: Mapping[str, Any], registry: Registry
) -> dict[str, Any]:
    """Return a node as its table in a file. `stored` is that table as `to_graph` left it."""
    if not isinstance(name, str) or not isinstance(node.get("type"), str):
        raise FlowcostError('it needs a name in words, and a type, like type="stack".')
    settings = node.get("settings", _settings(stored))
    if not isinstance(settings, Mapping):
        raise FlowcostError('its settings are a dictionary, like {"removal": "90 %"}.')
    if node["type"] != stored.get("type") and settings == _settings(stored):
        settings = {}  # those of the type that it had
    inputs: Container[str] = ()
    with contextlib.suppress(FlowcostError):  # an unknown type is reported when it is run
        declared = registry.find("type", node["type"]).item
        inputs = (
            declared.units if isinstance(declared, Group) else {**declared.parameters, **UNIT_KEYS}
        )
    loose = {
        key: item
        for key, item in node.items()
        if key.partition(".")[0] in inputs and key not in RUNGS
    }
    table = {**settings, **loose, "type": node["type"], "label": node.get("label", name)}
    return {key: item for key, item in table.items() if key != "label" or item != name}


def _only_inlet(type_name: str, draft: Draft, registry: Registry) -> str:
    inlets = ports_of(type_name, "inlet", draft, registry)
    needed = [name for name, port in inlets.items() if not port.optional] or [*inlets]
    if len(needed) != 1:
        raise FlowcostError(
            f"give it an inlet. Those of {type_name} are: {', '.join(inlets) or 'none'}."
        )
    return needed[0]
