"""The larger blocks. Each member keeps its own name and inputs."""

from flowcost.plugins.gasification.common import plugin
from flowcost.plugins.sources import CHEN


def _included_in(member: str) -> dict[str, str]:
    return {"cost_model": "included", "included_in": f"{{prefix}}{member}"}


def _chen(value: str) -> dict[str, str]:
    return {"value": value, "source": str(CHEN)}


plugin.group(
    "gasification_island",
    "From a solid fuel to quenched syngas: preparation, air separation, the gasifier, a radiant "
    "cooler that raises high-pressure steam, and a quench.",
    units={
        "preparation": {"type": "fuel_preparation", "label": "Fuel preparation"},
        "asu": {"type": "air_separation", "label": "Air separation"},
        "gasifier": {
            "type": "entrained_gasifier",
            "label": "Gasifier",
            "inlets": {"fuel": "preparation.fuel", "oxygen": "asu.oxygen"},
        },
        "radiant_cooler": {
            "type": "syngas_cooler",
            "label": "Radiant cooler",
            "inlets": {"syngas": "gasifier.syngas"},
            "outlet_temperature": {"value": "650 degC", "assumed": "usual ahead of a quench"},
            **_included_in("gasifier"),
        },
        "quench": {
            "type": "syngas_quench",
            "label": "Quench",
            "inlets": {"syngas": "radiant_cooler.syngas"},
        },
    },
    inlets={"fuel": "preparation.fuel", "feedwater": "radiant_cooler.feedwater"},
    outlets={
        "syngas": "quench.syngas",
        "steam": "radiant_cooler.steam",
        "nitrogen": "asu.nitrogen",
    },
)

plugin.group(
    "two_stage_shift",
    "Two shift reactors, with a cooler between them that raises steam.",
    units={
        "first_shift": {"type": "shift_reactor", "label": "First shift"},
        "shift_cooler": {
            "type": "syngas_cooler",
            "label": "Shift cooler",
            "inlets": {"syngas": "first_shift.syngas"},
            "outlet_temperature": _chen("450 degF"),
        },
        "second_shift": {
            "type": "shift_reactor",
            "label": "Second shift",
            "inlets": {"syngas": "shift_cooler.syngas"},
            "approach": {
                "value": "15 delta_degF",
                "calibrated": f"to the second stage of the example in {CHEN}",
            },
            "space_velocity": _chen("2829 1/h"),
            "catalyst_life": _chen("6 yr"),
        },
    },
    inlets={"syngas": "first_shift.syngas", "steam": "first_shift.steam"},
    outlets={"syngas": "second_shift.syngas", "steam": "shift_cooler.steam"},
)

plugin.group(
    "syngas_cleaning",
    "From quenched or shifted syngas to a clean fuel: cooling that raises low-pressure steam, "
    "Selexol, and a Claus plant with its stack. Connect co2 to capture CO2 as well.",
    units={
        "gas_cooling": {
            "type": "syngas_cooler",
            "label": "Gas cooling",
            "cost_model": "rubin_gas_cooling",
        },
        "selexol": {
            "type": "acid_gas_removal",
            "label": "Selexol",
            "inlets": {"syngas": "gas_cooling.syngas"},
        },
        "claus": {
            "type": "sulfur_recovery",
            "label": "Claus plant",
            "inlets": {"acid_gas": "selexol.acid_gas"},
        },
        "claus_stack": {
            "type": "stack",
            "label": "Claus stack",
            "inlets": {"flue_gas": "claus.tail_gas"},
        },
    },
    inlets={"syngas": "gas_cooling.syngas"},
    outlets={"syngas": "selexol.syngas", "co2": "selexol.co2", "steam": "gas_cooling.steam"},
)

plugin.group(
    "hydrogen_plant",
    "From natural gas to pure hydrogen: a steam reformer, one shift, a cooler, and a PSA whose "
    "tail gas fires the reformer.",
    units={
        "reformer": {
            "type": "steam_reformer",
            "label": "Reformer",
            "inlets": {"tail_gas": "psa.tail_gas"},
        },
        "shift": {
            "type": "shift_reactor",
            "label": "Shift",
            "inlets": {"syngas": "reformer.syngas"},
            **_included_in("reformer"),
        },
        "cooler": {
            "type": "syngas_cooler",
            "label": "Cooler",
            "inlets": {"syngas": "shift.syngas"},
            **_included_in("reformer"),
        },
        "psa": {"type": "psa", "label": "PSA", "inlets": {"syngas": "cooler.syngas"}},
    },
    inlets={"gas": "reformer.gas"},
    outlets={
        "hydrogen": "psa.hydrogen",
        "flue_gas": "reformer.flue_gas",
        "steam": "reformer.steam",
    },
)
