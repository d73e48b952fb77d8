"""Centrifugal water pumps with their motors. Their costs are in 2006 dollars."""

from flowcost import api
from flowcost.api import steam_tables
from flowcost.plugins.combined_cycle import advice
from flowcost.plugins.combined_cycle.common import (
    BOTTOMING_POWER,
    ONE_OR_MORE,
    costed_for,
    equipment,
    usual,
)
from flowcost.plugins.properties import steam
from flowcost.plugins.sizing import trains_for
from flowcost.plugins.sources import DENG_ADAMS as PAPER
from flowcost.plugins.sources import ENERGY_BALANCE

_WATER = {"water": api.Steam}
_LARGEST_PUMP, _LARGEST_MOTOR = 1e5, 700


@equipment("pump", inlets=_WATER, outlets=_WATER, source=ENERGY_BALANCE)
class Pump:
    """A centrifugal water pump with its electric motor."""

    water: api.Steam
    outlet_pressure = api.parameter("bar", limits=api.POSITIVE)
    efficiency = api.parameter(
        "%",
        75,
        "Hydraulic efficiency",
        source=api.assumed("a usual pump"),
        valid=usual(40, 90, "any centrifugal pump"),
        limits=api.SHARE,
    )
    motor_efficiency = api.parameter(
        "%", 100, source=PAPER["Eq. 28"].noting("it counts no loss"), limits=api.SHARE
    )
    pumps = api.optional("", "Pumps in parallel", whole=True, limits=ONE_OR_MORE)
    type_factor = api.parameter("", 8.9, source=PAPER["Table 6"], symbol="F_t")
    material_factor = api.parameter("", 1.9, source=PAPER["Table 6"].noting("bronze"))
    motor_factor = api.parameter("", 1, source=PAPER["Table 6"].noting("open, drip-proof"))

    def performance(self, sheet: api.Sheet) -> None:
        inlet = steam.entering(sheet, "water", self.water)
        steam.check_flow(sheet, inlet)
        steam.check_pressure(sheet, self.outlet_pressure)
        rise = sheet.value("pressure_rise", self.outlet_pressure - inlet.pressure, "bar")
        sheet.require(
            rise > 0,
            "its outlet pressure, {outlet}, is not above that of its inlet, {inlet}. Raise it.",
            outlet=self.outlet_pressure,
            inlet=inlet.pressure,
        )
        _check_liquid(sheet, inlet)
        volume = steam_tables.water_volume(inlet.pressure, inlet.enthalpy)
        volume = sheet.value("specific_volume", volume, "m**3/kg", source=steam_tables.TABLES)
        work = sheet.value("work", volume * rise / self.efficiency, "kJ/kg")
        power = sheet.value("power", inlet.mass_flow * work, "kW", "Shaft power")
        enthalpy = sheet.value("outlet_enthalpy", inlet.enthalpy + work, "kJ/kg")
        outlet = steam.state(sheet, "outlet", inlet.mass_flow, self.outlet_pressure, enthalpy)
        sheet.outlet("water", outlet.stream())
        electric = sheet.value("electric_power", power / self.motor_efficiency, "kW")
        sheet.consumes(electric)
        sheet.tally(BOTTOMING_POWER, -electric)

    def cost(self, sheet: api.Sheet) -> None:
        volume = sheet["specific_volume"]
        flow = sheet.value("volume_flow", self.water.mass_flow * volume, "gpm")
        head = sheet.value("head", sheet["pressure_rise"] * volume / "9.80665 m/s**2", "ft")
        costed_for(sheet, "Eq. 13", advice.PUMP, head=(head, "ft", None, 8000))
        size, power = flow.number("gpm") * head.number("ft") ** 0.5, sheet["electric_power"]
        load = api.maximum(size / _LARGEST_PUMP, power / f"{_LARGEST_MOTOR} hp")
        count = trains_for(sheet, "pumps", load)
        size = sheet.value(
            "size_factor",
            size / count,
            "",
            source=PAPER["Eq. 14"],
            valid=api.Range(400, _LARGEST_PUMP, advice=advice.PUMP),
        )
        x = api.log(size)
        base = api.exp(9.7171 - 0.6019 * x + 0.0519 * x**2).times("USD_2006")
        base = sheet.value("base_cost", base, "USD_2006", source=PAPER["Eq. 13"])
        cost = count * self.type_factor * self.material_factor * base
        sheet.capital("purchase", cost, "Pump", source=PAPER["Eq. 12"])
        fitted = api.Range(1, _LARGEST_MOTOR, source=PAPER["Table 6"], advice=advice.PUMP)
        x = api.log(sheet.value("motor_size", power / count, "hp", valid=fitted).number("hp"))
        motor = api.exp(5.8259 + 0.13141 * x + 0.053255 * x**2 + 0.028628 * x**3 - 0.0035549 * x**4)
        cost = count * self.motor_factor * motor.times("USD_2006")
        sheet.capital("motor", cost, source=PAPER["Eq. 15"])


def _check_liquid(sheet: api.Sheet, inlet: steam.Water) -> None:
    quality = steam_tables.quality(inlet.pressure, inlet.enthalpy)
    quality = sheet.value("inlet_quality", quality, "%", source=steam_tables.TABLES)
    sheet.require(
        quality < 1,
        "it is fed steam at {temperature}, which it cannot pump. Condense it first.",
        temperature=inlet.temperature,
    )
    sheet.warn(
        quality > "0.1 %",
        "{quality} of its feed is vapour, so it would cavitate. Its work is that for liquid. "
        "Cool the feed, or raise its pressure.",
        quality=quality,
    )
