"""Cases of the units that no bundled plant has, for the test kit."""

from flowcost import api
from flowcost.plugins.power_block.common import plugin

_COAL = {"C": 64, "H": 4.5, "N": 1.3, "S": 2.5, "O": 7, "ash": 9.7, "moisture": 11}

plugin.example(
    "solid_fuel_boiler",
    {"steam_pressure": "165 bar", "steam_temperature": "565 degC"},
    inlets={
        "fuel": api.SolidFuel(
            api.constant("220 tonne/h"),
            api.constant("27 MJ/kg"),
            {part: api.constant(f"{share} %") for part, share in _COAL.items()},
        )
    },
)
