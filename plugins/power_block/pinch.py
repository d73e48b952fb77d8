"""Shares a gas's heat among steam at several pressures, by a heat cascade.

The cascade has a boundary at each evaporator's pinch, hottest first, and one at the stack. What the
water takes above a boundary cannot be more than the gas gives above it.
"""

from collections.abc import Sequence

from attrs import frozen

from flowcost import api


@frozen(eq=False)
class Load:
    """Water that is heated from one enthalpy to another. `marks` are those at the pinches."""

    start: api.Value
    end: api.Value
    marks: Sequence[api.Value]

    def above(self) -> list[api.Value]:
        """Return the heat that a kg takes above each boundary."""
        pinches = (api.maximum(self.end - api.maximum(self.start, h), 0) for h in self.marks)
        return [*pinches, self.end - self.start]


def less(heats: Sequence[api.Value], flow: api.Value, load: Load) -> list[api.Value]:
    """Return the heat that is left above each boundary once a flow has taken its own."""
    return [heat - flow * each for heat, each in zip(heats, load.above(), strict=True)]


def most(heats: Sequence[api.Value], load: Load, level: int) -> api.Value:
    """Return the greatest flow of a load that needs no heat above the boundaries before `level`."""
    pairs = [*zip(heats, load.above(), strict=True)][level:]
    return api.maximum(api.minimum(*(heat / each for heat, each in pairs)), 0)
