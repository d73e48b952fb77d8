"""Steam that a plant buys as a stream."""

from flowcost import api
from flowcost.plugins.emissions.controls import STEAM
from flowcost.plugins.power.extraction import STEAM_DEMAND
from flowcost.plugins.properties import steam
from flowcost.plugins.sources import ENERGY_BALANCE

plugin = api.Plugin("utilities", api=2, yields=True)


@plugin.unit("steam_feed", outlets={"steam": api.Steam}, source=ENERGY_BALANCE, accounting="none")
class SteamFeed:
    """Buys steam from a boiler outside the flowsheet: a set flow, or what reboilers need.

    Without a price of its own it pays the plant's steam_price, for the heat down to condensate.
    """

    mass_flow = api.optional("kg(steam, water)/s", "Steam flow", limits=api.POSITIVE)
    pressure = api.parameter(
        "bar", 4, source=api.assumed("usual for a reboiler"), limits=api.POSITIVE
    )
    temperature = api.optional("degC", "Temperature, if it is not dry saturated steam")
    price = api.optional("$/GJ(thermal)", "Price, by its heat down to condensate")

    def performance(self, sheet: api.Sheet) -> None:
        tables, pressure = api.steam_tables, self.pressure
        steam.check_pressure(sheet, pressure)
        flow = self.mass_flow
        if flow is None:
            flow = sheet.value("mass_flow", sheet.downstream(STEAM_DEMAND))
        enthalpy = tables.enthalpy_at_quality(pressure, api.constant(1))
        if self.temperature is not None:
            boiling = tables.boiling_point(pressure)
            message = "water at its pressure boils only at {boiling}. Raise its temperature."
            sheet.require(self.temperature > boiling, message, boiling=boiling)
            enthalpy = tables.steam_enthalpy(pressure, self.temperature)
        enthalpy = sheet.value("enthalpy", enthalpy, "kJ/kg", source=tables.TABLES)
        sheet.outlet("steam", steam.state(sheet, "outlet", flow, pressure, enthalpy).stream())
        heat = flow * (enthalpy - tables.boiling_water_enthalpy(pressure))
        heat = sheet.value("heat", heat, "MW", "Heat down to condensate")
        if self.price is None:
            sheet.takes_steam(heat)

    def cost(self, sheet: api.Sheet) -> None:
        if self.price is not None:
            sheet.variable_cost("purchase", self.price * sheet["heat"], "Steam", category=STEAM)


plugin.example("steam_feed", {"mass_flow": "10 kg/s", "price": "8 USD_2018/GJ"})
