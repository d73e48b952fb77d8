"""The fuel gas heater."""

from flowcost import api
from flowcost.plugins.power import demands
from flowcost.plugins.power_block.common import OPTIONAL_STEAM, turton, unit
from flowcost.plugins.properties import gas, steam
from flowcost.plugins.sizing import log_mean
from flowcost.plugins.sources import typical


@unit(
    "fuel_heater",
    inlets={"gas": api.Material, "water": api.Steam},
    outlets={"gas": api.Material, "water": OPTIONAL_STEAM},
    costed_by=turton("fixed_tube_exchanger"),
)
class FuelHeater:
    """Heats a gas with hot water, which it asks an HRSG for. A hotter gas passes as it is."""

    gas: api.Material
    water: api.Steam
    outlet_temperature = typical("degC", 185, "Temperature that it heats to", (None, 320))
    approach = typical(
        "K(difference)", 20, "Water out above the gas in", (5, None), limits=api.POSITIVE
    )
    heat_transfer_coefficient = typical(
        "W/m**2/K", 400, "Heat transfer coefficient", (50, 1000), limits=api.POSITIVE
    )

    def performance(self, sheet: api.Sheet) -> None:
        cold, _, energy = gas.energy_of(sheet, "gas", self.gas)
        warm = api.maximum(cold, self.outlet_temperature)
        duty = sheet.value("duty", api.gas_energy(self.gas.flows, warm) - energy, "MW")
        water = steam.entering(sheet, "water", self.water)
        is_idle = cold >= self.outlet_temperature
        message = (
            "its water, at {water}, is too cool to heat its gas. Lower outlet_temperature, or "
            "connect hotter water."
        )
        is_hot = (water.temperature > warm) & (water.temperature - self.approach > cold)
        sheet.require(is_idle | is_hot, message, water=water.temperature)
        back = api.minimum(api.maximum(cold + self.approach, "5 degC"), water.temperature - "1 K")
        given = water.enthalpy - api.steam_tables.steam_enthalpy(water.pressure, back)
        needed = sheet.value("water_needed", duty / given, "kg/s")
        sheet.tally(demands.FEEDWATER, needed)
        message = "it needs {needed} of water and gets {given}. Send it more."
        is_enough = water.mass_flow >= (1 - 1e-6) * needed
        sheet.require(is_enough, message, needed=needed, given=water.mass_flow)
        drop = api.where(water.mass_flow > 0, duty / water.mass_flow, 0)
        left = steam.state(sheet, "drain", water.mass_flow, water.pressure, water.enthalpy - drop)
        ends = water.temperature - warm, left.temperature - cold
        mean = log_mean(*(api.maximum(end, "1 K") for end in ends))
        sheet.value("area", duty / (self.heat_transfer_coefficient * mean), "m**2")
        sheet.outlet("gas", self.gas.replace(temperature=warm))
        sheet.outlet("water", left.stream())
