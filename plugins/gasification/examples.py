"""Published cases of single units."""

from flowcost import api
from flowcost.plugins.gasification.common import plugin

_PILOT = api.Source(
    "Wen and Chaung 1979",
    "C. Y. Wen and T. Z. Chaung, 1979: a run of Texaco's pilot gasifier on a slurry of Western "
    "coal. Read second-hand",
)
# The dry coal by mass, in percent. Its heating value is not given, and sets only the heat loss.
_COAL = {"C": 74.56, "H": 5.31, "N": 0.99, "S": 0.46, "O": 11.47, "ash": 7.2}
_DRY_FEED, _ASSUMED_HEATING_VALUE = 186.78, 31  # g/s, MJ/kg
_WATER, _OXYGEN = 0.51, 0.91  # for each kg of dry coal

plugin.example(
    "entrained_gasifier",
    {"temperature": "1600 K", "pressure": "21 atm", "carbon_conversion": "92.7 %"},
    inlets={
        "fuel": api.SolidFuel(
            api.constant(f"{_DRY_FEED * (1 + _WATER)} g/s"),
            api.constant(f"{_ASSUMED_HEATING_VALUE / (1 + _WATER)} MJ/kg"),
            {
                part: api.constant(f"{share / (1 + _WATER)} %")
                for part, share in (_COAL | {"moisture": 100 * _WATER}).items()
            },
            {"feed": "slurry"},
        ),
        "oxygen": api.Material(
            {"O2": api.constant(f"{_DRY_FEED * _OXYGEN / 31.998} mol/s")},
            api.constant("600 K"),
            api.constant("21 atm"),
        ),
    },
    gives={"dry_gas.CO": "50.71 %", "dry_gas.H2": "35.79 %", "dry_gas.CO2": "13.14 %"},
    source=_PILOT,
    tolerance="2",
)
