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
    """Name a feed's `mass_flow` as the sum of what the units downstream ask for.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    fix : str
        What to tell the user to do if no unit asks for fuel.

    Returns
    -------
    Value
        The named flow.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import demands
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("burner", inlets={"fuel": api.SolidFuel})
    ... class Burner:
    ...     def performance(self, sheet):
    ...         sheet.tally(demands.FUEL, "5 kg/s")
    >>> @plugin.unit("demo", outlets={"fuel": api.SolidFuel})
    ... class Demo:
    ...     def performance(self, sheet):
    ...         flow = demands.fuel_asked_for(sheet, "Connect a burner.")
    ...         sheet.outlet("fuel", api.SolidFuel(flow, "27 MJ/kg"))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.add("burner", "burner", inlets={"fuel": "a"}).run()
    >>> print(f"{result['a.mass_flow']:,.0f}")
    5 kg / s
    """
    flow = sheet.value("mass_flow", sheet.downstream(FUEL, default=0))
    sheet.require(flow > 0, f"it needs one flow, and no unit downstream asks for fuel. {fix}")
    message = (
        "with no flow of its own it supplies all the fuel that is asked for, so it cannot be in a "
        f"blend. {fix} A specification can find that flow."
    )
    sheet.require(sheet.downstream(FUEL_RECEIVED, default=0) <= 1.001 * flow, message)
    return flow
