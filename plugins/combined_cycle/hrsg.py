"""The paper's heat recovery steam generator: two pressures and a reheat, in six exchangers."""

from typing import Any

from flowcost.plugins.combined_cycle.common import plugin
from flowcost.plugins.sources import DENG_ADAMS as PAPER

_SATURATED = "the paper's figure is missing; this gives Table 7's temperatures"


def _printed(value: str, place: str) -> dict[str, str]:
    return {"value": value, "source": str(PAPER[place])}


def _exchanger(
    label: str, gas: str, water: str, coefficient: int, drop: float, **design: Any
) -> dict[str, Any]:
    return {
        "type": "heat_exchanger",
        "label": label,
        "inlets": {port: source for port, source in (("gas", gas), ("water", water)) if source},
        "heat_transfer_coefficient": _printed(f"{coefficient} W/m**2/K", "Table 3"),
        "water_pressure_drop": _printed(f"{drop} bar", "Table 3"),
        **design,
    }


_HOT = {"design_temperature": _printed("540 degC", "Table 4")}
_DRY = {"design_quality": {"value": "100 %", "assumed": _SATURATED}}
_BOILING = {"design_quality": {"value": "0 %", "assumed": _SATURATED}}

plugin.group(
    "hrsg",
    "A heat recovery steam generator with two pressures and a reheat: six exchangers, a split "
    "of the water and the high-pressure pump.",
    # In the order of the gas, which is the paper's HX5 to HX0.
    units={
        # The text gives these two a loss of 0.8 bar. Table 3's 1.0 is what fits Table 4.
        "superheater": _exchanger("Superheater", "", "hp_evaporator.water", 140, 1.0, **_HOT),
        "reheater": _exchanger("Reheater", "superheater.gas", "", 140, 1.0, **_HOT),
        "hp_evaporator": _exchanger(
            "HP evaporator", "reheater.gas", "hp_economiser.water", 1140, 1.2, **_DRY
        ),
        "hp_economiser": _exchanger(
            "HP economiser", "hp_evaporator.gas", "hp_pump.water", 260, 0.8, **_BOILING
        ),
        "lp_evaporator": _exchanger(
            "LP evaporator", "hp_economiser.gas", "hp_split.second", 1100, 0.4, **_DRY
        ),
        "feed_heater": _exchanger("Feed heater", "lp_evaporator.gas", "", 260, 0.3, **_BOILING),
        "hp_split": {
            "type": "splitter",
            "label": "Water to HP",
            "inlets": {"feed": "feed_heater.water"},
            "fraction": {"value": "40 %", "calibrated": "gives Table 7's gas temperatures"},
        },
        "hp_pump": {
            "type": "pump",
            "label": "HP pump",
            "inlets": {"water": "hp_split.first"},
            "outlet_pressure": _printed("123 bar", "Section 2.3"),
        },
    },
    inlets={
        "exhaust": "superheater.gas",
        "feedwater": "feed_heater.water",
        "cold_reheat": "reheater.water",
    },
    outlets={
        "flue_gas": "feed_heater.gas",
        "hp_steam": "superheater.water",
        "hot_reheat": "reheater.water",
        # Mixed with the IP turbine's exhaust it is at 204 degC. Table 7 has 206; Table 4's 339 is
        # not used.
        "lp_steam": "lp_evaporator.water",
    },
)
