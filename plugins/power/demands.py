"""What a unit asks of whichever unit supplies it, which reads it with `sheet.downstream`.

The demand for steam is `extraction.STEAM_DEMAND`.
"""

from flowcost import api

FEEDWATER = api.PlantQuantity("feedwater_demand", "kg/s", "Demand for feedwater", headline=False)
FUEL = api.PlantQuantity("fuel_demand", "kg/s", "Demand for fuel", headline=False)
FUEL_RECEIVED = api.PlantQuantity(
    "fuel_received", "kg/s", "Fuel received by those who ask", headline=False
)
OXYGEN = api.PlantQuantity("oxygen_demand", "kmol/h", "Demand for oxygen", headline=False)
DILUENT = api.PlantQuantity("diluent_demand", "kmol/h", "Demand for nitrogen", headline=False)
# The trait of an oxidant whose flow follows the demand for it.
ON_DEMAND = "on_demand"


def fuel_asked_for(sheet: api.Sheet, fix: str) -> api.Value:
    """Name a feed's `mass_flow` as what is asked for downstream. `fix` is for when nothing is."""
    flow = sheet.value("mass_flow", sheet.downstream(FUEL, default=0))
    sheet.require(flow > 0, f"it needs one flow, and no unit downstream asks for fuel. {fix}")
    message = (
        "with no flow of its own it supplies all the fuel that is asked for, so it cannot be in a "
        f"blend. {fix} A specification can find that flow."
    )
    sheet.require(sheet.downstream(FUEL_RECEIVED, default=0) <= 1.001 * flow, message)
    return flow
