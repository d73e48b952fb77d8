"""From a solid fuel or natural gas to clean syngas and hydrogen, by balances and equilibrium."""

from flowcost.plugins.gasification import (
    acid_gas,
    air_separation,
    coolers,
    examples,
    fuels,
    gasifier,
    groups,
    hydrogen,
    shift,
    sulfur,
)
from flowcost.plugins.gasification.common import plugin
