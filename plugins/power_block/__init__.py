"""Gas turbines, boilers and the steam cycle, by energy balances and efficiencies."""

from flowcost.plugins.power_block import (
    boilers,
    examples,
    fuel_heater,
    gas_turbine,
    groups,
    hrsg,
    site,
    steam_turbine,
)
from flowcost.plugins.power_block.common import plugin
