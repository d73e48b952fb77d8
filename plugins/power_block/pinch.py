"""Shares a gas's heat among steam at several pressures, by a heat cascade.

The cascade has a boundary at each evaporator's pinch, hottest first, and one at the stack. What the
water takes above a boundary cannot be more than the gas gives above it.
"""

from collections.abc import Iterable, Sequence

from flowcost import api

BOUNDARIES = {
    "hp_pinch": "the HP pinch",
    "ip_pinch": "the IP pinch",
    "lp_pinch": "the LP pinch",
    "stack": "the least stack temperature",
}
Heats = list[api.Value]


def named(sheet: api.Sheet, name: str, label: str, values: Iterable[api.Value], unit: str) -> Heats:
    """Name a value for each boundary in turn."""
    return [
        sheet.value(f"{name}.{key}", value, unit, f"{label} {words}")
        for (key, words), value in zip(BOUNDARIES.items(), values, strict=False)
    ]


def load(
    sheet: api.Sheet, name: str, start: api.Value, end: api.Value, marks: Sequence[api.Value]
) -> Heats:
    """Name the heat that a kg takes above each boundary, given its enthalpies at the pinches."""
    pinches = (api.maximum(end - api.maximum(start, mark), 0) for mark in marks)
    label = f"Heat to a kg of {name.replace('_', ' ')} above"
    return named(sheet, f"heat_to_{name}", label, [*pinches, end - start], "kJ/kg")


def less(
    sheet: api.Sheet, name: str, heats: Heats, flows: Sequence[tuple[api.Value, Heats]]
) -> Heats:
    """Name the heat that is left above each boundary once some flows have taken their loads."""
    left = (
        heat - api.total(flow * each[index] for flow, each in flows)
        for index, heat in enumerate(heats)
    )
    return named(
        sheet,
        f"heat_after_{name}",
        f"Heat left after the {name.replace('_', ' ')}, above",
        left,
        "MW",
    )


def most(heats: Heats, each: Heats, level: int) -> api.Value:
    """Return the greatest flow of a load that needs no heat above the boundaries before `level`."""
    pairs = [*zip(heats, each, strict=True)][level:]
    return api.maximum(api.minimum(*(heat / taken for heat, taken in pairs)), 0)
