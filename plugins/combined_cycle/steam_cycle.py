"""Steam turbines, and the way back to the pumps. Costs are in 2006 dollars."""

from flowcost import api
from flowcost.api import steam_tables
from flowcost.plugins.combined_cycle import advice
from flowcost.plugins.combined_cycle.common import (
    BOTTOMING_POWER,
    ONE_OR_MORE,
    Generator,
    WaterCooled,
    costed_for,
    equipment,
    plugin,
    usual,
)
from flowcost.plugins.combined_cycle.exchanger import ShellAndTube
from flowcost.plugins.properties import steam
from flowcost.plugins.sizing import FUEL_FLOW, log_mean
from flowcost.plugins.sources import DENG_ADAMS as PAPER
from flowcost.plugins.sources import ENERGY_BALANCE

_STEAM, _WATER = {"steam": api.Steam}, {"water": api.Steam}


@equipment("steam_turbine", inlets=_STEAM, outlets=_STEAM, source=ENERGY_BALANCE)
class SteamTurbine(Generator):
    """Expands steam to a set pressure and generates power."""

    steam: api.Steam
    outlet_pressure = api.parameter("bar", limits=api.POSITIVE)
    efficiency = api.parameter(
        "%",
        88,
        "Isentropic efficiency",
        source=PAPER["Section 2.3"],
        valid=usual(50, 94, "any steam turbine"),
        limits=api.SHARE,
    )
    condensing = api.flag(False, "Costed as a condensing turbine", source=PAPER["Eq. 19"])
    turbines = api.parameter(
        "", 1, "Turbines in parallel", source=PAPER["Eq. 19"], whole=True, limits=ONE_OR_MORE
    )

    def performance(self, sheet: api.Sheet) -> None:
        inlet, pressure = steam.entering(sheet, "steam", self.steam), self.outlet_pressure
        steam.check_flow(sheet, inlet)
        steam.check_pressure(sheet, pressure)
        sheet.require(
            pressure < inlet.pressure,
            "its outlet pressure, {outlet}, is at or above that of its inlet, {inlet}. Lower it.",
            outlet=pressure,
            inlet=inlet.pressure,
        )
        sheet.value("inlet_temperature", inlet.temperature, "degC")
        quality = steam_tables.quality(inlet.pressure, inlet.enthalpy)
        quality = sheet.value("inlet_quality", quality, "%", source=steam_tables.TABLES)
        sheet.require(
            quality > 0,
            "it is fed liquid water at {temperature}. Heat it more, or lower its flow.",
            temperature=inlet.temperature,
        )
        ideal = steam_tables.steam_isentropic_enthalpy(inlet.pressure, inlet.enthalpy, pressure)
        ideal = sheet.value("isentropic_enthalpy", ideal, "kJ/kg", source=steam_tables.TABLES)
        work = sheet.value("work", self.efficiency * (inlet.enthalpy - ideal), "kJ/kg")
        enthalpy = sheet.value("outlet_enthalpy", inlet.enthalpy - work, "kJ/kg")
        outlet = steam.state(sheet, "outlet", inlet.mass_flow, pressure, enthalpy)
        sheet.value(
            "outlet_quality",
            steam_tables.quality(pressure, enthalpy),
            "%",
            source=steam_tables.TABLES,
            valid=api.Range(
                85,
                source=api.assumed("wetter steam erodes the blades"),
                advice="Raise its outlet pressure, or reheat its steam.",
            ),
        )
        sheet.outlet("steam", outlet.stream())
        power = sheet.value("power", inlet.mass_flow * work, "MW", "Shaft power", headline=True)
        sheet.tally(BOTTOMING_POWER, self.generate(sheet, power))

    def cost(self, sheet: api.Sheet) -> None:
        costed_for(
            sheet,
            "Eq. 19",
            advice.STEAM_TURBINE,
            power=(sheet["power"] / self.turbines, "MW", 0.2, 50),
            temperature=(sheet["inlet_temperature"], "degC", None, 600),
        )
        if not self.condensing:
            message = (
                "it exhausts at {vacuum}, but is costed as non-condensing. Set condensing = true."
            )
            sheet.warn(self.outlet_pressure < "0.9 bar", message, vacuum=self.outlet_pressure)
        size = (sheet["power"].number("kW") / self.turbines / 0.7355) ** 0.41
        each = 25_000 * size if self.condensing else 9400 * size
        source = PAPER["Eq. 19"]
        if self.condensing:
            source = source.noting("its 50,000 and 1.471 are for two turbines")
        cost = self.turbines * each.times("USD_2006")
        sheet.capital("purchase", cost, "Steam turbine", source=source)


@equipment("condenser", inlets=_STEAM, outlets=_WATER, source=PAPER["Eq. 24"])
class Condenser(WaterCooled, ShellAndTube):
    """Condenses steam to saturated water at its own pressure.

    The paper costs only its cooling water. With a heat transfer coefficient it is also sized,
    and costed as an exchanger.
    """

    steam: api.Steam
    heat_transfer_coefficient = api.optional(
        "W/m**2/K", valid=usual(300, 6000, "condensing steam"), limits=api.POSITIVE, symbol="U"
    )
    cooling_water_supply = api.parameter(
        "degC", 32, source=PAPER["Section 3.2"], valid=usual(4, None, "colder needs a chiller")
    )
    cooling_water_return = api.parameter("degC", 49, source=PAPER["Section 3.2"])

    def performance(self, sheet: api.Sheet) -> None:
        inlet = steam.entering(sheet, "steam", self.steam)
        steam.check_flow(sheet, inlet)
        enthalpy = steam_tables.boiling_water_enthalpy(inlet.pressure)
        enthalpy = sheet.value("outlet_enthalpy", enthalpy, "kJ/kg", source=steam_tables.TABLES)
        outlet = steam.state(sheet, "outlet", inlet.mass_flow, inlet.pressure, enthalpy)
        sheet.outlet("water", outlet.stream())
        duty = inlet.mass_flow * (inlet.enthalpy - enthalpy)
        message = "it is fed water at {temperature}, and has nothing to condense. Leave it out."
        sheet.require(duty > 0, message, temperature=inlet.temperature)
        duty = sheet.value("cooling_duty", duty, "MW", headline=True)
        sheet.leaves("Cooling water", duty)
        sheet.tally(api.plant.CONDENSER_DUTY, duty)
        ends = self.cooling_water_supply, self.cooling_water_return
        sheet.require(
            outlet.temperature > api.maximum(*ends),
            "temperature cross: its steam condenses at {steam}, and its cooling water goes from "
            "{supply} to {back}. Raise the steam's pressure, or lower cooling_water_return.",
            steam=outlet.temperature,
            supply=ends[0],
            back=ends[1],
        )
        if self.heat_transfer_coefficient is not None:
            mean = log_mean(*(outlet.temperature - end for end in ends))
            mean = sheet.value("lmtd", mean, "K", "Log mean difference", source=PAPER["Eq. 25"])
            area = duty / (self.heat_transfer_coefficient * mean)
            sheet.value("area", area, "m**2", source=PAPER["Eq. 23"])

    def cost(self, sheet: api.Sheet) -> None:
        self.buy_cooling_water(sheet)
        if "area" in sheet:
            self.buy_shells(sheet, sheet["water.pressure"])


@plugin.unit("hotwell", inlets=_WATER, outlets=_WATER, source=ENERGY_BALANCE)
class Hotwell:
    """Sets the flow round a water loop, and makes up whatever does not come back.

    Make-up enters in the state of the water that returns, and is free, as in the paper.
    """

    water: api.Steam
    water_to_fuel = api.parameter(
        "kg(water)/kg",
        6.56,
        "Water for each kg of fuel gas",
        source=PAPER["Table 7"],
        limits=api.POSITIVE,
    )
    mass_flow = api.optional("kg(steam, water)/s", "Water flow", limits=api.POSITIVE)

    def performance(self, sheet: api.Sheet) -> None:
        flow = self.mass_flow
        if flow is None:
            fuel = sheet.lookup(FUEL_FLOW, default=0)
            sheet.require(fuel > 0, "no fuel_gas unit gives it a flow to follow. Set mass_flow.")
            flow = self.water_to_fuel * fuel
            flow = sheet.value("mass_flow", flow, headline=True)
        make_up = sheet.value("make_up", flow - self.water.mass_flow, "kg/s", "Make-up water")
        sheet.require(
            make_up >= -1e-9 * flow,
            "more water comes back than the {flow} that it sends out. Raise its flow.",
            flow=flow,
        )
        added = self.water.replace(mass_flow=make_up)
        sheet.enters("Make-up water", added)
        heat = sheet.convert(added.energy_flow(), "MW")
        message = (
            "its {make_up} of make-up is free, and brings {heat} because the water that returns is "
            "hot. Return all the water, or condense and cool it first."
        )
        is_hot = heat > make_up * "150 kJ/kg"  # above 60 degC
        sheet.warn(is_hot & (make_up > 0.01 * flow), message, make_up=make_up, heat=heat)
        sheet.outlet("water", self.water.replace(mass_flow=flow))
