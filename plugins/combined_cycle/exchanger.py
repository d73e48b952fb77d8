"""A counter-current exchanger in which a gas heats water or steam."""

from flowcost import api
from flowcost.api import ideal_gas, steam_tables
from flowcost.plugins.combined_cycle import advice
from flowcost.plugins.combined_cycle.common import (
    EXCHANGER_AREA,
    ONE_OR_MORE,
    costed_for,
    equipment,
    usual,
)
from flowcost.plugins.properties import gas, steam
from flowcost.plugins.properties.gas import Gas
from flowcost.plugins.properties.steam import Water
from flowcost.plugins.sizing import log_mean, trains_for
from flowcost.plugins.sources import DENG_ADAMS as PAPER
from flowcost.plugins.sources import ENERGY_BALANCE

_PORTS = {"gas": api.Material, "water": api.Steam}
_LARGEST_SHELL = 1120
_SHELL = api.Range(14, _LARGEST_SHELL, source=PAPER["Eq. 23"], advice=advice.EXCHANGER)
_CROSS = "Lower the water's flow or its outlet condition, or bring hotter gas."


class ShellAndTube:
    """A unit that is costed as fixed-head shell-and-tube exchangers."""

    shells = api.optional("", "Shells in parallel", whole=True, limits=ONE_OR_MORE)
    material_factor = api.parameter("", 1, source=PAPER["Table 6"].noting("carbon steel"))
    tube_length_factor = api.parameter("", 1, source=PAPER["Table 6"].noting("20 ft tubes"))

    def buy_shells(self, sheet: api.Sheet, pressure: api.Value) -> None:
        """Book the unit's `area`, given the pressure in its shells."""
        shells = trains_for(sheet, "shells", sheet["area"] / f"{_LARGEST_SHELL} m**2")
        area = sheet.value("shell_area", sheet["area"] / shells, "m**2", valid=_SHELL)
        size = api.log(area.number("ft**2"))
        base = api.exp(11.2927 - 0.9228 * size + 0.09861 * size**2).times("USD_2006")
        base = sheet.value("base_cost", base, "USD_2006", source=PAPER["Eq. 16"])
        gauge = sheet.value(
            "shell_pressure", pressure, "psig", valid=api.Range(high=2000, source=PAPER["Eq. 18"])
        )
        hundreds = gauge.number("psig") / 100
        factor = sheet.value(
            "pressure_factor",
            0.9803 + 0.018 * hundreds + 0.0017 * hundreds**2,
            "",
            source=PAPER["Eq. 18"].noting("used below its 100 psig, as the paper does"),
        )
        cost = shells * self.material_factor * self.tube_length_factor * factor * base
        sheet.capital("purchase", cost, "Heat exchanger", source=PAPER["Eq. 17"])


@equipment("heat_exchanger", inlets=_PORTS, outlets=_PORTS, source=ENERGY_BALANCE)
class HeatExchanger(ShellAndTube):
    """Heats water or steam with a gas, counter-current.

    It is sized for a design temperature or a design quality of the water that leaves. If `area`
    is set, it transfers whatever that area allows.

    A quality is below 0 for subcooled water and above 100 % for superheated steam, so it makes a
    smooth constraint.
    """

    gas: api.Material
    water: api.Steam
    area = api.optional("m**2", "Heat transfer area", limits=api.POSITIVE, symbol="A")
    design_temperature = api.optional("degC", "Outlet temperature to size it for")
    design_quality = api.optional(
        "%",
        "Outlet vapour quality to size it for: 0 is boiling water, 100 is dry steam",
        limits=api.Range(-100, 100),
    )
    heat_transfer_coefficient = api.parameter(
        "W/m**2/K", valid=usual(10, 1500, "a gas on one side"), limits=api.POSITIVE, symbol="U"
    )
    gas_pressure_drop = api.parameter("bar(difference)", 0.1, source=PAPER["Table 3"])
    water_pressure_drop = api.parameter("bar(difference)", 0, source=api.assumed("none"))

    def performance(self, sheet: api.Sheet) -> None:
        hot, cold = gas.entering(sheet, "gas", self.gas), steam.entering(sheet, "water", self.water)
        steam.check_flow(sheet, cold)
        sheet.require(
            hot.temperature > cold.temperature,
            f"temperature cross: its gas enters at {{gas}}, and its water at {{water}}. {_CROSS}",
            gas=hot.temperature,
            water=cold.temperature,
        )
        gas_pressure = hot.pressure - self.gas_pressure_drop
        gas_pressure = sheet.value("gas_outlet_pressure", gas_pressure, "bar", limits=api.POSITIVE)
        sheet.warn(
            gas_pressure < "1 bar",
            "its gas leaves at {pressure}, too low to reach the atmosphere with no fan. Raise the "
            "gas turbine's outlet pressure, or lower gas_pressure_drop.",
            pressure=gas_pressure,
        )
        pressure = sheet.value("outlet_pressure", cold.pressure - self.water_pressure_drop, "bar")
        steam.check_pressure(sheet, pressure)
        find = self._size if self.area is None else self._rate
        cooled, heated = find(sheet, hot, cold, pressure)
        quality = steam_tables.quality(pressure, heated.enthalpy)
        sheet.value(
            "outlet_quality", quality, "%", "Outlet vapour quality", source=steam_tables.TABLES
        )
        _check_pinch(sheet, hot, cold, heated)
        _check_one_zone(sheet, cold, heated)
        _check_dew_point(sheet, self.gas, cooled, gas_pressure)
        sheet.outlet("gas", self.gas.replace(temperature=cooled, pressure=gas_pressure))
        sheet.outlet("water", heated.stream())
        sheet.tally(EXCHANGER_AREA, sheet["area"])

    def _size(
        self, sheet: api.Sheet, hot: Gas, cold: Water, pressure: api.Value
    ) -> tuple[api.Value, Water]:
        """Name the area for the design condition. Return the gas's temperature and the water."""
        enthalpy = self._design_enthalpy(sheet, pressure)
        heated = steam.state(sheet, "outlet", cold.mass_flow, pressure, enthalpy)
        duty = sheet.value("duty", cold.mass_flow * (enthalpy - cold.enthalpy), "MW")
        sheet.require(
            duty > 0,
            "its water enters at {inlet}, and is to leave at {outlet} with no more heat than it "
            "brings. Raise its design condition.",
            inlet=cold.temperature,
            outlet=heated.temperature,
        )
        cooled = ideal_gas.temperature(hot.flows, hot.enthalpy - duty)
        cooled = sheet.value("gas_outlet_temperature", cooled, "degC", source=ideal_gas.DATA)
        ends = {"hot": (hot.temperature, heated.temperature), "cold": (cooled, cold.temperature)}
        for end, (gas_side, water_side) in ends.items():
            sheet.require(
                gas_side > water_side,
                f"temperature cross at its {end} end: the gas would be at {{gas}}, and the water "
                f"at {{water}}. {_CROSS}",
                gas=gas_side,
                water=water_side,
            )
        mean = log_mean(*_approaches(sheet, hot, cold, cooled, heated))
        mean = sheet.value("lmtd", mean, "K", "Log mean difference", source=PAPER["Eq. 25"])
        area = duty / (self.heat_transfer_coefficient * mean)
        sheet.value("area", area, source=PAPER["Eq. 23"], headline=True)
        return cooled, heated

    def _design_enthalpy(self, sheet: api.Sheet, pressure: api.Value) -> api.Value:
        temperature, quality = self.design_temperature, self.design_quality
        if temperature is not None and quality is None:
            enthalpy = steam_tables.steam_enthalpy(pressure, temperature)
        elif quality is not None and temperature is None:
            enthalpy = steam_tables.enthalpy_at_quality(pressure, quality)
        else:
            sheet.refuse("set its area, or just one of design_temperature and design_quality.")
        enthalpy = sheet.value("outlet_enthalpy", enthalpy, "kJ/kg", source=steam_tables.TABLES)
        if temperature is not None:
            steam.check_found(sheet, enthalpy, pressure, temperature=temperature)
        return enthalpy

    def _rate(
        self, sheet: api.Sheet, hot: Gas, cold: Water, pressure: api.Value
    ) -> tuple[api.Value, Water]:
        """Name the duty of the given area. Return the gas's temperature and the water."""
        # A small duty is a start at which every state is still within the steam tables.
        cooled = sheet.unknown("gas_outlet_temperature", hot.temperature - "1 K", "degC")
        duty = hot.enthalpy - ideal_gas.enthalpy(hot.flows, cooled)
        duty = sheet.value("duty", duty, "MW", source=ideal_gas.DATA, headline=True)
        enthalpy = sheet.value("outlet_enthalpy", cold.enthalpy + duty / cold.mass_flow, "kJ/kg")
        heated = steam.state(sheet, "outlet", cold.mass_flow, pressure, enthalpy)
        mean = duty / (self.heat_transfer_coefficient * sheet["area"])
        mean = sheet.value("lmtd", mean, "K", "Log mean difference", source=PAPER["Eq. 23"])
        hot_end, cold_end = _approaches(sheet, hot, cold, cooled, heated)
        # Eq. 25 is turned round, because its logarithm has no value at a trial that crosses.
        source = PAPER["Eq. 25"].noting("rearranged")
        label = "Logarithm of the ratio of the approaches"
        z = sheet.value("approach_decay", (hot_end - cold_end) / mean, "", label, source=source)
        needed = mean * api.where(abs(z) < 1e-4, 1 + z / 2 + z**2 / 12, z / (1 - api.exp(-z)))
        needed = sheet.value(
            "needed_approach", needed, "K", "Hot end approach that gives this mean", source=source
        )
        sheet.solve(cooled, heated.temperature + needed, hot.temperature)
        if self.design_temperature is not None:
            sheet.warn(
                heated.temperature - self.design_temperature > "0.5 K",
                "its area heats the water to {outlet}, above its design temperature, {design}. "
                "Make it smaller.",
                outlet=heated.temperature,
                design=self.design_temperature,
            )
        return cooled, heated

    def cost(self, sheet: api.Sheet) -> None:
        assert self.gas.pressure is not None
        assert self.gas.temperature is not None
        hot, tubes = self.gas.temperature, sheet["outlet_pressure"]
        costed_for(
            sheet,
            "Eq. 16",
            advice.EXCHANGER,
            temperature=(hot, "degC", None, 760),
            tube_pressure=(tubes, "bar", None, 180),
        )
        self.buy_shells(sheet, self.gas.pressure)


def _approaches(
    sheet: api.Sheet, hot: Gas, cold: Water, cooled: api.Value, heated: Water
) -> tuple[api.Value, api.Value]:
    return (
        sheet.value("hot_end_approach", hot.temperature - heated.temperature, "K"),
        sheet.value("cold_end_approach", cooled - cold.temperature, "K"),
    )


def _check_pinch(sheet: api.Sheet, hot: Gas, cold: Water, heated: Water) -> None:
    """Check the point where boiling starts, at which the ends can hide a cross."""
    onset = steam_tables.boiling_water_enthalpy(heated.pressure)
    boiling = steam_tables.boiling_point(heated.pressure)
    boiling = sheet.value("boiling_point", boiling, "degC", source=steam_tables.TABLES)
    after_onset = cold.mass_flow * (heated.enthalpy - onset)
    sheet.require(
        (cold.enthalpy >= onset)
        | (heated.enthalpy <= onset)
        | (hot.enthalpy - after_onset >= ideal_gas.enthalpy(hot.flows, boiling)),
        "temperature cross inside it: where the water starts to boil, at {boiling}, the gas would "
        f"be colder. {_CROSS}",
        boiling=boiling,
    )


def _check_one_zone(sheet: api.Sheet, cold: Water, heated: Water) -> None:
    """Warn where one log mean and one coefficient must stand for both boiling and heating."""
    first, last = (
        steam_tables.enthalpy_at_quality(heated.pressure, api.constant(x)) for x in (0, 1)
    )
    boiled = api.minimum(heated.enthalpy, last) - api.maximum(cold.enthalpy, first)
    share = api.maximum(boiled, 0) / (heated.enthalpy - cold.enthalpy)
    share = sheet.value("boiling_share", share, "%", "Share of the duty that boils water")
    sheet.warn(
        (share > "10 %") & (share < "90 %"),
        "{share} of its duty boils water and the rest does not, so one log mean difference is a "
        "poor guide to its area. Use one exchanger for each.",
        share=share,
    )


def _check_dew_point(
    sheet: api.Sheet, stream: api.Material, cooled: api.Value, pressure: api.Value
) -> None:
    if "H2O" in stream.flows:
        vapour = api.maximum(pressure * stream.flows["H2O"] / stream.molar_flow, "0.0062 bar")
        dew = sheet.value(
            "dew_point", steam_tables.boiling_point(vapour), "degC", source=steam_tables.TABLES
        )
        sheet.warn(
            cooled < dew,
            "its gas leaves at {outlet}, below its dew point, {dew}. Condensation is left out; "
            "take less heat from it.",
            outlet=cooled,
            dew=dew,
        )
