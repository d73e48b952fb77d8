"""Joins units' ports into a graph, and finds an order in which to trace them."""

import heapq
from collections.abc import Container, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx

from flowcost.flowsheet.components import Component
from flowcost.flowsheet.draft import Draft, Link
from flowcost.flowsheet.ports import fits, outlet_for
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.streams import Power, Steam
from flowcost.hooks.declarations import Port
from flowcost.hooks.streams import Stream
from flowcost.units.errors import FlowcostError, suggest

# Each edge's key is its inlet's name, and its "outlet" is the port that it leaves by.
if TYPE_CHECKING:
    Graph: TypeAlias = nx.MultiDiGraph[str]
else:
    Graph = nx.MultiDiGraph


def wire(draft: Draft, units: Mapping[str, Component], problems: Problems) -> Graph:
    """Return the graph of the units, and note every loose or mismatched port."""
    graph = Graph()
    graph.add_nodes_from(units)
    unreadable = (
        draft.nodes.keys()
        - units.keys()
        - {n for n, node in draft.nodes.items() if node.section not in (None, "units")}
    )
    taken: dict[str, str] = {}
    before = len(problems.messages)
    for target, link in draft.links.items():
        unit, _, inlet = target.partition(".")
        if unreadable & {unit, link.source.partition(".")[0]}:
            continue
        with problems.at(link.origin, f"{unit}.inlets.{inlet}"):
            source, outlet = _source(link, inlet, _port(units, unit, inlet, "inlet"), units)
            if other := taken.get(f"{source}.{outlet}"):
                raise FlowcostError(
                    f"{source}.{outlet} already feeds {other}. Connect that inlet to another "
                    "outlet or, to feed both, put a splitter there."
                )
            taken[f"{source}.{outlet}"] = target
            graph.add_edge(source, unit, key=inlet, outlet=outlet)
    # A faulty link or unit leaves outlets loose, and saying so would only hide the cause.
    check_outlets = not unreadable and len(problems.messages) == before
    for name, component in units.items():
        for inlet, port in component.declaration.inlets.items():
            if not port.optional and f"{name}.{inlet}" not in draft.links:
                fix = f'Give it inlets.{inlet} = "UNIT.PORT", from a {port.kind.__name__} outlet.'
                problems.add(component.origin, f"the inlet {name}.{inlet} is not connected. {fix}")
        for outlet, port in component.declaration.outlets.items():
            if check_outlets and not port.optional and f"{name}.{outlet}" not in taken:
                fix = f"Name it in the inlets of a unit that takes {port.kind.__name__}."
                problems.add(
                    component.origin, f"the outlet {name}.{outlet} is not connected. {fix}"
                )
    return graph


def _ports(units: Mapping[str, Component], unit: str, side: str) -> Mapping[str, Port]:
    if unit not in units:
        raise FlowcostError(f"there is no unit '{unit}'. {suggest(unit, units)}")
    return units[unit].declaration.inlets if side == "inlet" else units[unit].declaration.outlets


def _port(units: Mapping[str, Component], unit: str, port: str, side: str) -> Port:
    ports = _ports(units, unit, side)
    if port not in ports:
        raise FlowcostError(
            f"{unit} has no {side} '{port}'. {suggest(port, ports) or 'It has none.'}"
        )
    return ports[port]


def _source(link: Link, inlet: str, port: Port, units: Mapping[str, Component]) -> tuple[str, str]:
    source, _, outlet = link.source.partition(".")
    outlets = _ports(units, source, "outlet")
    outlet = outlet or outlet_for(inlet, port, outlets)
    given = _port(units, source, outlet, "outlet")
    if not fits(given, port):
        fitting = [name for name, other in outlets.items() if fits(other, port)]
        fix = f"Use {source}.{fitting[0]}." if fitting else "Connect an outlet of that kind."
        raise FlowcostError(
            f"it takes {port.kind.__name__}, but {source}.{outlet} gives "
            f"{given.kind.__name__}. {fix}"
        )
    return source, outlet


def tracing_order(graph: Graph, units: Mapping[str, Component]) -> Iterator[str]:
    """Yield units from upstream to downstream. A recycle is entered where its feed comes in.

    It is torn at steam or power if it can be, since those have no species to guess.
    """
    rank = {name: index for index, name in enumerate(graph)}
    loops = nx.condensation(nx.DiGraph(graph))
    members = {loop: sorted(loops.nodes[loop]["members"], key=rank.__getitem__) for loop in loops}
    done: set[str] = set()
    for loop in nx.lexicographical_topological_sort(loops, key=lambda n: rank[members[n][0]]):

        def priority(name: str) -> tuple[bool, bool, bool, int, str]:
            feeds, ports = feeds_of(graph, name), units[name].declaration.inlets
            torn = [ports[i].kind for i, port in feeds.items() if port.split(".")[0] not in done]
            has_species = any(kind not in (Steam, Power) for kind in torn)
            return bool(torn), len(torn) == len(feeds), has_species, rank[name], name

        waiting = sorted(map(priority, members[loop]))
        while waiting:
            name = heapq.heappop(waiting)[-1]
            if name not in done:
                done.add(name)
                yield name
                for after in graph.successors(name):
                    if loops.graph["mapping"][after] == loop:
                        heapq.heappush(waiting, priority(after))


def first_downstream(
    graph: Graph,
    units: Mapping[str, Component],
    start: str,
    wanted: Container[str],
    outlet: str = "",
) -> list[str]:
    """Return the first of some units that each path of matter from `start` meets, as written.

    With an `outlet`, the paths begin there, and keep to its kind of stream.
    """
    followed = units[start].declaration.outlets[outlet] if outlet else None

    def is_passable(source: str, unit: str, inlet: Any) -> bool:
        port = units[unit].declaration.inlets[inlet]
        if source == start:
            return outlet in ("", graph.edges[source, unit, inlet]["outlet"])
        is_same_kind = fits(followed, port) if followed else port.kind is not Power
        return is_same_kind and source not in wanted

    reached = nx.descendants(nx.subgraph_view(graph, filter_edge=is_passable), start)
    return [unit for unit in graph if unit in reached and unit in wanted]


def feeds_of(graph: Graph, unit: str) -> dict[str, str]:
    """Return the outlet, as 'unit.port', that feeds each of a unit's connected inlets."""
    edges = graph.in_edges(unit, keys=True, data=True)
    return {inlet: f"{source}.{edge['outlet']}" for source, _, inlet, edge in edges}


def demands(graph: Graph, units: Mapping[str, Component]) -> tuple[set[str], set[str]]:
    """Return the outlets whose streams are demands, and those of them that no unit takes up.

    A demand stays one through the ports that take any kind of stream, such as a splitter's.
    """
    ports = {
        f"{u}.{name}": port for u in graph for name, port in units[u].declaration.outlets.items()
    }
    ends = {
        f"{source}.{edge['outlet']}": (unit, units[unit].declaration.inlets[inlet])
        for source, unit, inlet, edge in graph.edges(keys=True, data=True)
    }
    starts = {name for name, port in ports.items() if port.demand}
    starts |= {name for name, (_, inlet) in ends.items() if inlet.demand}
    if not starts:
        return set(), set()
    passing: nx.DiGraph[str] = nx.DiGraph()
    passing.add_nodes_from(ports)
    for name, (unit, inlet) in ends.items():
        onward = (
            out for out, port in units[unit].declaration.outlets.items() if port.kind is Stream
        )
        passing.add_edges_from((name, f"{unit}.{out}") for out in onward if inlet.kind is Stream)
    asked = {n for part in nx.weakly_connected_components(passing) if part & starts for n in part}
    taken = {name for name, (_, inlet) in ends.items() if inlet.kind is not Stream}
    return asked, {name for name in asked - taken if not passing.out_degree(name)}
