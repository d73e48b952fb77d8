"""Blocks from a table's From and To rows. It names no kinds, so they are told from the streams."""

import itertools
import math
from collections.abc import Iterable, Sequence

from flowcost.simulators.blocks import Block, Kind, Side
from flowcost.simulators.figures import Figure, places
from flowcost.simulators.states import State
from flowcost.thermo.ideal_gas import GAS_CONSTANT

# All assumed. Flows this close are the same, and a smaller share of a phase counts as none.
_SAME, _TRACE_OF_PHASE = 1e-3, 0.01
# A fall to below this share of the inlet's pressure is more than friction.
_EXPANSION = 0.7
# A turbine's stream stays mostly vapour.
_LEAST_VAPOUR = 0.7
# A compressor that gains less than this share of the isothermal work is cooled inside.
_LEAST_WORK = 0.7


def blocks_of(states: Iterable[State]) -> list[Block]:
    """Return every block that a stream comes from or goes to."""
    blocks: dict[str, Block] = {}
    for state in states:
        if name := state.stream.block("source"):
            blocks.setdefault(name, Block(name)).outlets.append(state)
        if name := state.stream.block("destination"):
            blocks.setdefault(name, Block(name)).inlets.append(state)
    for block in blocks.values():
        _identify(block)
    return [*blocks.values()]


def _identify(block: Block) -> None:
    inlets, outlets = block.inlets, block.outlets
    heat = _gain(inlets, outlets)
    entering, leaving = (sum(s.mass_flow.to("kg/h") for s in side) for side in (inlets, outlets))
    if not math.isclose(entering, leaving, rel_tol=_SAME):
        block.why = "its mass does not balance, so the table may lack one of its streams"
    elif not _is_same(inlets, outlets):
        block.why = "its species change, as in a reactor, and the table gives no volume"
    elif heat is None:
        block.why = "the table has no Enthalpy Flow row to give a duty or a power"
    elif pairs := _pairs(inlets, outlets):
        block.sides = [Side.between(*pair) for pair in pairs]
        _identify_by_sides(block, pairs)
    elif not all(_is_same([x], outlets[:1], by_share=True) for x in outlets):
        block.why = "it separates, as a vessel or a column does, and the table gives no dimensions"
    elif _is_adiabatic(heat, inlets):
        block.kind = "junction"
    else:
        block.why = f"it mixes or divides, and exchanges {abs(heat.to('MW')):.4g} MW besides"


def _identify_by_sides(block: Block, pairs: Sequence[tuple[State, State]]) -> None:
    inlet, outlet = pairs[0]
    heat, net = _gain([inlet], [outlet]), _gain(block.inlets, block.outlets)
    assert heat and net
    block.energy = Figure(abs(heat.number), heat.unit, heat.place)
    if len(pairs) == 1:
        block.kind, block.why = _kind_of_passage(inlet, outlet, heat)
    elif len(pairs) == 2 and abs(net.number) <= 0.05 * abs(heat.number):
        block.kind = "exchanger"
    else:
        block.why = f"{len(pairs)} streams pass through it, and it is no plain exchanger"


def _kind_of_passage(inlet: State, outlet: State, heat: Figure) -> tuple[Kind, str]:
    ratio, gain = outlet.pressure.to("bar") / inlet.pressure.to("bar"), heat.to("kW")
    if _EXPANSION < ratio <= 1 + _SAME or (ratio < 1 and gain > 0):
        return (
            "junction" if _is_adiabatic(heat, [inlet]) else "heater" if gain > 0 else "cooler"
        ), ""
    if inlet.vapour is None or outlet.vapour is None:
        return "other", "its pressure changes, and the table has no Molar Vapor Fraction row"
    if ratio < 1:
        if _is_adiabatic(heat, [inlet]):
            return "junction", ""
        if min(inlet.vapour, outlet.vapour) > _LEAST_VAPOUR:
            return "turbine", ""
    elif max(inlet.vapour, outlet.vapour) < _TRACE_OF_PHASE and gain > 0:
        return "pump", ""
    elif inlet.vapour > 1 - _TRACE_OF_PHASE:
        isothermal_work = _thermal(inlet) * math.log(ratio)
        if gain > _LEAST_WORK * isothermal_work:
            return "compressor", ""
    return "other", "its pressure changes, and its enthalpy does not tell its work from its heat"


def _thermal(state: State) -> float:
    """Return n R T, in kW."""
    return state.molar_flow.to("kmol/s") * GAS_CONSTANT * state.temperature.to("K")


def _is_adiabatic(heat: Figure, inlets: Sequence[State]) -> bool:
    return abs(heat.to("kW")) <= _SAME * sum(map(_thermal, inlets))


def _gain(inlets: Sequence[State], outlets: Sequence[State]) -> Figure | None:
    """Return the enthalpy that leaves less that which enters, by the simulator's own figures."""
    found = [state.stream.figure("enthalpy_flow") for state in (*outlets, *inlets)]
    figures = [figure for figure in found if figure]
    if len(figures) < len(found):
        return None
    kilowatts = [figure.to("kW") for figure in figures]
    gain = sum(kilowatts[: len(outlets)]) - sum(kilowatts[len(outlets) :])
    return Figure(gain, "kW", f"the difference of {places(figures)}")


def _is_same(these: Sequence[State], those: Sequence[State], *, by_share: bool = False) -> bool:
    """Say whether two sets of streams hold the same flow, or share, of each species."""
    wholes = [sum(state.molar_flow.to("kmol/h") for state in side) for side in (these, those)]
    gaps: dict[str, float] = {}
    for sign, side, whole in zip((1, -1), (these, those), wholes, strict=True):
        for species, flow in (item for state in side for item in state.flows.items()):
            gaps[species] = gaps.get(species, 0) + sign * flow / (whole if by_share else wholes[0])
    return all(abs(gap) <= _SAME for gap in gaps.values())


def _pairs(inlets: list[State], outlets: list[State]) -> list[tuple[State, State]]:
    """Return each inlet with the outlet that carries it on unmixed, the nearest in pressure."""
    pairs = [pair for pair in itertools.product(inlets, outlets) if _is_same(pair[:1], pair[1:])]
    pairs.sort(key=lambda pair: abs(pair[0].pressure.to("bar") - pair[1].pressure.to("bar")))
    chosen: list[tuple[State, State]] = []
    for pair in pairs:
        if not any(set(pair) & set(other) for other in chosen):
            chosen.append(pair)
    return chosen if len(chosen) == len(inlets) == len(outlets) else []
