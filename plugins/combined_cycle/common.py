"""What all the equipment shares: the plugin, the paper, and cooling water."""

import functools

from flowcost import api
from flowcost.plugins.sources import DENG_ADAMS as PAPER
from flowcost.plugins.sources import ENERGY_BALANCE

plugin = api.Plugin("combined_cycle", api=2)
equipment = functools.partial(plugin.unit, accounting="seider")

ONE_OR_MORE = api.Range(1)

# Electric power counts into one of the first two: as made or, if negative, as used.
TOPPING_POWER = api.PlantQuantity("topping_power", "MW", "Net power of the gas cycle")
BOTTOMING_POWER = api.PlantQuantity("bottoming_power", "MW", "Net power of the steam cycle")
FIRED = api.PlantQuantity("heat_fired", "MW", "Fuel burnt in combustors (HHV)", headline=False)
EXCHANGER_AREA = api.PlantQuantity("exchanger_area", "m**2", "Heat exchanger area")
AIR_DEMAND = api.PlantQuantity("air_demand", "kg/s", "Air demand", headline=False)


def usual(low: float | None, high: float | None, why: str, advice: str = "") -> api.Range:
    """Return a valid range where the paper gives none."""
    return api.Range(low, high, source=api.assumed(why), advice=advice)


def costed_for(
    sheet: api.Sheet,
    equation: str,
    advice: str,
    **ranges: tuple[api.Value, str, float | None, float | None],
) -> None:
    """Name what a cost equation depends on as `costed_<name>`, each with its unit and range."""
    why = f"the paper gives no range for {equation}"
    for name, (value, unit, low, high) in ranges.items():
        label = f"{name.replace('_', ' ').capitalize()}, as costed"
        sheet.value(f"costed_{name}", value, unit, label, valid=usual(low, high, why, advice))


class WaterCooled:
    """A unit that rejects heat to cooling water, which it buys."""

    cooling_water_price = api.parameter(
        "$/GJ(thermal)", "0.048 USD_2016/GJ", source=PAPER["Table 6"], symbol="x_CW"
    )

    def buy_cooling_water(self, sheet: api.Sheet) -> None:
        """Book the water for the unit's `cooling_duty`."""
        cost = self.cooling_water_price * sheet["cooling_duty"]
        sheet.variable_cost("cooling_water", cost, source=PAPER["Eq. 6"], category="utilities")


class Generator:
    """A turbine that turns a generator."""

    generator_efficiency = api.parameter(
        "%",
        100,
        source=PAPER["Eq. 3"].noting("it counts no loss"),
        valid=usual(90, None, "any large generator"),
        limits=api.SHARE,
    )

    def generate(self, sheet: api.Sheet, shaft_power: api.Value) -> api.Value:
        """Book the electric power from a shaft, and return it."""
        electric = self.generator_efficiency * shaft_power
        electric = sheet.value("electric_power", electric, "MW", source=ENERGY_BALANCE)
        sheet.generates(electric)
        sheet.leaves("Generator loss", shaft_power - electric)
        return electric
