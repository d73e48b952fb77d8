"""The columns of NEEDS, what analysts rename them to, and cells of those they may delete."""

from flowcost import api
from flowcost.plugins.power import headers

ID, PLANT, TYPE = "UniqueID_Final", "ORIS Plant Code", "PlantType"
CAPACITY, HEAT_RATE, FUELS = "Capacity", "Heat Rate", "Modeled Fuels"
RETIREMENT, FIRING, C2G = "Retirement Year", "Firing", "C2G"
SCRUBBER, EFFICIENCY, SO2 = "Wet/DryScrubber", "Scrubber Efficiency", "SO2 Permit Rate"
COMBUSTION, NOX_CONTROL, NOX = "NOx Comb Control", "NOx Post-Comb Control", "Mode 1 NOx Rate"
DUST, CCS, CCS_REMOVAL = "PM Control", "CCS", "CCS Removal"

ALIASES = {
    ID: ("Unique ID", "NEEDS ID"),
    PLANT: ("ORIS", "ORIS Code", "ORIS ID", "ORISPL", "Plant Code"),
    "Plant Name": ("Plant", "Station", "Name"),
    "State Name": ("State",),
    TYPE: ("Unit Type", "Technology", "Type"),
    f"{CAPACITY} (MW)": (*headers.capacity("gross"), *headers.capacity("net"), "MW"),
    f"{HEAT_RATE} (Btu/kWh)": (*headers.heat_rate("gross"), *headers.heat_rate("net")),
    FUELS: ("Modelled Fuels", "Modeled Fuel", "Coal", *headers.COAL),
    RETIREMENT: ("Retirement", "Retire Year"),
    FIRING: ("Firing Type",),
    SCRUBBER: ("Scrubber", "Scrubber Type", "FGD", "FGD Type", "SO2 Control"),
    EFFICIENCY: ("FGD Efficiency", "Scrubber Removal", "SO2 Removal"),
    f"{SO2} (lbs/mmBtu)": ("SO2 Permit", "SO2 Limit", "SO2 Rate"),
    COMBUSTION: ("NOx Combustion Control",),
    NOX_CONTROL: ("NOx Post-Combustion Control", "Post-Combustion Control", "NOx Control"),
    f"{NOX} (lbs/mmBtu)": ("Mode 1 NOx", "NOx Rate"),
    DUST: ("Particulate Control",),
}


def text_if_any(row: api.FleetRow, column: str) -> str:
    """Return a cell's text, or "" if the table lacks its column."""
    return row.text(column) if row.has_column(column) else ""


def number_if_any(row: api.FleetRow, column: str, unit: str = "") -> float | None:
    """Return a cell's number, or None if it is blank or the table lacks its column."""
    return row.number(column, unit) if row.has_column(column) else None


def lacks(row: api.FleetRow, column: str, outcome: str) -> bool:
    """Say whether the table lacks a column, and note what follows from that."""
    if row.has_column(column):
        return False
    row.note(f"The table has no '{column}', so {outcome}.")
    return True
