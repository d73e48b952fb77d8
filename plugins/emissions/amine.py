"""What amine capture asks of its flue gas, and whether that is as from coal or as from gas."""

from flowcost import api
from flowcost.plugins.emissions.flue_gas import unburnt

# The most SO2, in ppm, that amine takes by the S&L report.
MOST_SO2 = 10
# The most SO2, in ppm, that a caustic polisher is assumed to take with no vessel of its own.
MOST_SO2_TO_POLISH = 100
# Whether a gas is as from coal. That is known when tracing, or else it depends on the case.
OnCoal = bool | api.Value
_LEAST_OF_COAL = (
    "7 %"  # of CO2: the IECM report's coal cases start there, and its gas cases end at 6
)


def fuel_choice() -> str:
    """Declare which of a capture method's two sets of equations applies.

    Returns
    -------
    str
        A choice of "host", "coal" or "gas", to assign in the class body and pass to `on_coal`.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import amine
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     fuel = amine.fuel_choice()
    ...     def performance(self, sheet):
    ...         sheet.value(
    ...             "steam", amine.by_fuel(amine.on_coal(api.Material(), self.fuel), 1.2, 1.3)
    ...         )
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.run({"a.fuel": "gas"})
    >>> print(f"{result['a.steam']:,.1f}")
    1.3
    """
    source = api.assumed("what the host burns or, with no host, coal from 7 mol% of CO2")
    return api.choice(("host", "coal", "gas"), "host", "Equations to use", source=source)


def on_coal(gas: api.Material, chosen: str = "host") -> OnCoal:
    """Say whether the equations for coal apply, and not those for gas.

    Parameters
    ----------
    gas : Material
        The flue gas.
    chosen : {"host", "coal", "gas"}, default "host"
        The user's choice. With "host" the gas's `fuel` trait decides or, if it has none, 7 mol% of
        CO2 or more means coal.

    Returns
    -------
    bool or Value
        A plain bool if that is known while tracing, and otherwise a condition.

    Examples
    --------
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import amine
    >>> amine.on_coal(api.Material(traits={"fuel": "coal"}))
    True
    """
    fuel = gas.traits.get("fuel") if chosen == "host" else chosen
    if fuel is None:
        return api.at_least(gas.flow("CO2") / gas.molar_flow, _LEAST_OF_COAL)
    return bool(fuel == "coal")


def by_fuel(
    is_coal: OnCoal, coal: api.Value | float | str, gas: api.Value | float | str
) -> api.Value:
    """Return the one of two values that applies.

    Parameters
    ----------
    is_coal : bool or Value
        What `on_coal` returned.
    coal, gas : Value, float or str
        The value for coal, and that for gas.

    Returns
    -------
    Value
        One of the two.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import amine
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas = api.Material(
    ...             {"N2": api.constant("880 kmol/h"), "CO2": api.constant("120 kmol/h")}
    ...         )
    ...         sheet.value(
    ...             "duty", amine.by_fuel(amine.on_coal(gas), "2.5 GJ/tonne", "2.9 GJ/tonne")
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.duty']:,.1f}")
    2.5 GJ / tonne
    """
    if isinstance(is_coal, bool):
        return api.constant(coal if is_coal else gas)
    return api.where(is_coal, coal, gas)


def fitted(
    sheet: api.Sheet,
    name: str,
    value: api.Value,
    unit: str,
    label: str,
    is_coal: OnCoal,
    ranges: tuple[api.Range, api.Range],
) -> api.Value:
    """Name a value that has one valid range for coal and another for gas.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        Its name within the unit.
    value : Value
        Its formula.
    unit : str
        The unit of the value and of its ranges.
    label : str
        What reports call it.
    is_coal : bool or Value
        What `on_coal` returned.
    ranges : (Range, Range)
        Its valid range for coal, and that for gas.

    Returns
    -------
    Value
        The named value.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import amine
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         ranges = api.Range(10, 15), api.Range(3, 6)
    ...         amine.fitted(sheet, "co2", api.constant("8 %"), "%", "CO2", True, ranges)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(result.warnings[0].message.partition(".")[0])
    8 % is outside the valid range, 10 to 15 %
    """
    if isinstance(is_coal, bool):
        return sheet.value(name, value, unit, label, valid=ranges[not is_coal])
    value = sheet.value(name, value, unit, label)
    for applies, valid in zip((is_coal, ~is_coal), ranges, strict=True):
        low, high = valid.bounds()
        outside = (value.number(unit) < low) | (value.number(unit) > high)
        message = f"its {name}, {{value}}, is outside the valid range, {valid.describe(unit)}"
        sheet.warn(applies & outside, f"{message} [{valid.source}]. {valid.advice}", value=value)
    return value


def check_service(sheet: api.Sheet, gas: api.Material, most_so2: int = MOST_SO2) -> None:
    """Warn of a gas that is no cooled, scrubbed flue gas at the pressure of the atmosphere.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    gas : Material
        The flue gas.
    most_so2 : int, default 10
        The most SO2 that the unit is costed for, in ppm.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import amine
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         amine.check_service(sheet, api.Material(temperature=api.constant("400 degC")))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(result.warnings[0])
    a: its gas is at 400 degC, and it is costed for at most 200 degC. Recover the heat first.
    """
    unscrubbed = gas.amounts.get("unscrubbed_power", api.constant("0 MW")) > 0
    need = f"Amine needs {MOST_SO2} ppm of SO2 or less:"
    if "unscrubbed_power" in gas.amounts:
        message = f"its coal flue gas is unscrubbed, and no FGD is costed. {need}"
        sheet.warn(unscrubbed, f"{message} put a wet_fgd upstream.")
    if "SO2" in gas.flows:
        share = sheet.value("inlet_so2", gas.flow("SO2") / gas.molar_flow, "ppm", "SO2 by mole")
        message = f"its gas holds {{share}} of SO2, and it is costed for at most {most_so2} ppm."
        fix = "Raise the removal of its FGD, or put a wet_fgd upstream if it is unscrubbed."
        if most_so2 == MOST_SO2:
            fix += " A spray dryer seldom gets so low: deep_capture has a polisher for the rest."
        sheet.warn(
            api.above(share, f"{most_so2} ppm") & ~unscrubbed, f"{message} {fix}", share=share
        )
    if gas.temperature is not None:
        message = (
            "its gas is at {hot}, and it is costed for at most 200 degC. Recover the heat first."
        )
        sheet.warn(gas.temperature > "200 degC", message, hot=gas.temperature)
    if gas.pressure is not None:
        message = "its gas is at {pressure}, and it is costed for 0.8 to 1.5 bar. Feed it flue gas."
        is_off = (gas.pressure < "0.8 bar") | (gas.pressure > "1.5 bar")
        sheet.warn(is_off, message, pressure=gas.pressure)
    if fuels := unburnt(gas):
        share = api.total(map(gas.flow, fuels)) / gas.molar_flow
        message = (
            f"its gas holds {', '.join(fuels)}, and it is costed for flue gas. Burn them first."
        )
        sheet.warn(share > "1 %", message)
