"""The check that a plant's efficiency counts all the energy that the plant takes in."""

from collections.abc import Iterator

from flowcost.costing.balances.lines import POWER_MADE
from flowcost.costing.book import Book
from flowcost.flowsheet.streams import Material
from flowcost.hooks import plant
from flowcost.hooks.sheet import BalanceLine
from flowcost.hooks.streams import Stream
from flowcost.thermo.energy import work_of_compression
from flowcost.trace.checks import Check
from flowcost.trace.functions import maximum, total
from flowcost.trace.value import Value, convert
from flowcost.units.registry import parse_unit

_MOST = 0.02  # of the heat input; assumed


def check_efficiency(book: Book) -> None:
    """Warn of a plant that has an efficiency, and gets much energy that is no part of its fuel."""
    if str(plant.EFFICIENCY) not in book.values:
        return
    fuel, loads = book.by_unit(plant.HEAT_INPUT), book.by_unit(plant.AUXILIARY_POWER)
    brought = book.by_unit(plant.BOUGHT_STEAM)
    for unit, lines in book.balances.items():
        is_feed = not any(line.port and line.sign > 0 for line in lines)
        if is_feed and unit not in fuel and (amounts := [*_brought(lines)]):
            brought[unit] = total(amounts) - loads.get(unit, 0)  # its own load is counted
    if brought:
        heat = convert(total(maximum(x, 0) for x in brought.values()), parse_unit("MW"))
        message = (
            f"it leaves out {{heat}} of heat, pressure or power that {' and '.join(brought)} "
            "brings in beside the fuel, and so do the plant's emissions. Model where that comes "
            "from, or do not compare this plant with others by them."
        )
        holds = ~(heat > _MOST * total(fuel.values()))
        name = book.prefix + str(plant.EFFICIENCY)
        book.checks.append(Check(name, "warning", holds, message, {"heat": heat}, is_last=True))


def _brought(lines: list[BalanceLine]) -> Iterator[Value]:
    """Yield the energy that a feed sends into the plant, and the work in its pressure."""
    for line in lines:
        flow = line.flows[0] if line.port or line.label == POWER_MADE else None
        if isinstance(flow, Value):
            yield flow
        if isinstance(flow, Stream) and (energy := flow.energy_flow()) is not None:
            yield energy
        if isinstance(flow, Material) and flow.pressure is not None and flow.flows.keys() - {"H2O"}:
            yield work_of_compression(flow.flows, flow.pressure)
