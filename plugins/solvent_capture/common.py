"""The plugin and its group."""

from pathlib import Path

from flowcost import api

plugin = api.Plugin(
    "solvent_capture", api=2, yields=True, title="Capture from any flue gas, and CO2 compression"
)
plugin.flowsheets(Path(__file__).with_name("flowsheets"))

plugin.group(
    "post_combustion_capture",
    "Solvent capture from a flue gas, with the compression and the storage of its CO2.",
    units={
        "capture": {"type": "solvent_capture", "label": "CO2 capture"},
        "co2_compressor": {
            "type": "staged_compressor",
            "label": "CO2 compressor",
            "inlets": {"co2": "capture.co2"},
        },
        "storage": {
            "type": "co2_storage",
            "label": "Transport and storage",
            "inlets": {"co2": "co2_compressor.co2"},
        },
    },
    inlets={"flue_gas": "capture.flue_gas", "steam": "capture.steam"},
    outlets={"flue_gas": "capture.flue_gas", "condensate": "capture.condensate"},
)
