"""The larger blocks. Each member keeps its own name and inputs."""

from flowcost.plugins.power_block.common import plugin

_STEAM_CYCLE = {
    "hrsg": {
        "type": "reheat_hrsg",
        "label": "HRSG",
        "inlets": {
            "cold_reheat": "steam_turbine.cold_reheat",
            "condensate": "steam_turbine.condensate",
        },
    },
    "steam_turbine": {
        "type": "reheat_turbine",
        "label": "Steam turbine",
        "inlets": {port: f"hrsg.{port}" for port in ("main_steam", "hot_reheat", "lp_steam")},
    },
}
_INLETS = {port: f"hrsg.{port}" for port in ("hp_import", "ip_import", "lp_import", "drains")}
_OUTLETS = {port: f"hrsg.{port}" for port in ("flue_gas", "hp_feedwater")}
_OUTLETS |= {
    port: f"steam_turbine.{port}" for port in ("hp_extraction", "ip_extraction", "extraction")
}


def _with_inlet(member: str, **inlets: str) -> dict[str, object]:
    table = _STEAM_CYCLE[member]
    assert isinstance(table["inlets"], dict)
    return {**table, "inlets": table["inlets"] | inlets}


plugin.group(
    "steam_cycle",
    "A three-pressure reheat HRSG with its steam turbine and condenser, for any hot gas.",
    units=_STEAM_CYCLE,
    inlets={"exhaust": "hrsg.exhaust", **_INLETS},
    outlets={**_OUTLETS, "ip_feedwater": "hrsg.ip_feedwater"},
)

plugin.group(
    "power_block",
    "A combined cycle for any fuel gas: a fuel heater, a gas turbine and a steam_cycle.",
    units={
        "fuel_heater": {
            "type": "fuel_heater",
            "label": "Fuel heater",
            "inlets": {"water": "hrsg.ip_feedwater"},
            "cost_model": "included",
            "included_in": "{prefix}gas_turbine",
        },
        "gas_turbine": {
            "type": "cooled_gas_turbine",
            "label": "Gas turbines",
            "inlets": {"fuel": "fuel_heater.gas"},
        },
        "hrsg": _with_inlet("hrsg", exhaust="gas_turbine.exhaust"),
        "steam_turbine": _with_inlet("steam_turbine", drains="fuel_heater.water"),
    },
    inlets={
        "fuel": "fuel_heater.gas",
        "diluent": "gas_turbine.diluent",
        "steam": "gas_turbine.steam",
        **_INLETS,
    },
    outlets=_OUTLETS,
)
