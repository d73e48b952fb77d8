"""Water or steam whose whole state is known, for units that compute with `api.steam_tables`."""

from typing import Any

from attrs import frozen

from flowcost import api


def check_pressure(sheet: api.Sheet, pressure: api.Value) -> None:
    """Make a pressure outside the tables an error.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    pressure : Value
        The pressure.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         steam.check_pressure(sheet, api.constant("250 bar"))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: water at 250 bar is outside the steam tables, which go from 0.00612 bar to the critical
    point, 220.6 bar
    """
    low, high = api.steam_tables.TRIPLE_POINT, api.steam_tables.CRITICAL_POINT
    sheet.require(
        (pressure >= f"{low} MPa") & (pressure <= f"{high} MPa"),
        f"water at {{pressure}} is outside the steam tables, which go from {low * 10:g} "
        f"bar to the critical point, {high * 10:g} bar. Change that pressure.",
        pressure=pressure,
    )


def check_found(
    sheet: api.Sheet, found: api.Value, pressure: api.Value, **other: api.Value
) -> None:
    """Make it an error that a property was not found at a pressure and one other, named, value.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    found : Value
        What a function of `api.steam_tables` returned.
    pressure : Value
        The pressure.
    **other : Value
        The other value of the state, for the message.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         pressure, hot = api.constant("1 bar"), api.constant("2500 degC")
    ...         found = api.steam_tables.steam_enthalpy(pressure, hot)
    ...         steam.check_found(sheet, found, pressure, temperature=hot)
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: water at 1 bar and 2,500 degC is outside the steam tables, which go from 0 to 2,000 degC
    """
    sheet.require(
        found == found,
        f"water at {{pressure}} and {{{next(iter(other))}}} is outside the steam tables, which go "
        "from 0 to 2,000 degC. Change the flow or the setting that leads to this state.",
        pressure=pressure,
        **other,
    )


@frozen(eq=False)
class Water:
    """A stream of water or steam whose whole state is known.

    Parameters
    ----------
    mass_flow : Value
        The mass flow.
    pressure, temperature, enthalpy : Value
        Its state. The enthalpy is that of the steam tables.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         water = steam.Water(*map(api.constant, ("5 kg/s", "1 bar", "25 degC", "105 kJ/kg")))
    ...         sheet.value("enthalpy_flow", water.mass_flow * water.enthalpy, "kW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.enthalpy_flow']:,.0f}")
    525 kW
    """

    mass_flow: api.Value
    pressure: api.Value
    temperature: api.Value
    enthalpy: api.Value

    def stream(self) -> api.Steam:
        """Return it as a stream for an outlet.

        Returns
        -------
        Steam
            A stream with all four fields.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.properties import steam
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         water = steam.Water(
        ...             *map(api.constant, ("5 kg/s", "1 bar", "25 degC", "105 kJ/kg"))
        ...         )
        ...         sheet.value("half", water.stream().portion(0.5).mass_flow)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.half']:,.1f}")
        2.5 kg / s
        """
        return api.Steam(self.mass_flow, self.pressure, self.temperature, self.enthalpy)


def check_flow(sheet: api.Sheet, water: Water) -> None:
    """Make it an error that nothing flows.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    water : Water
        The water that enters the unit.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         water = steam.Water(*map(api.constant, ("0 kg/s", "1 bar", "25 degC", "105 kJ/kg")))
    ...         steam.check_flow(sheet, water)
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: no water flows into it
    """
    sheet.require(
        water.mass_flow > 0,
        "no water flows into it. Give it a flow; a closed loop gets one from a hotwell.",
    )


def entering(sheet: api.Sheet, port: str, stream: api.Steam) -> Water:
    """Return the state of an inlet, which has a pressure and an enthalpy or a temperature.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    port : str
        The inlet's name, for the values and the messages.
    stream : Steam
        The stream at that inlet.

    Returns
    -------
    Water
        Its whole state. What was missing is named `<port>_enthalpy` or `<port>_temperature`.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         stream = api.Steam(*map(api.constant, ("10 kg/s", "100 bar", "500 degC")))
    ...         steam.entering(sheet, "feed", stream)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.feed_enthalpy']:,.0f}")
    3,375 kJ / kg
    """
    pressure = stream.pressure
    temperature: Any = stream.temperature
    enthalpy: Any = stream.enthalpy
    if pressure is None or (temperature is None and enthalpy is None):
        sheet.refuse(
            f"its inlet '{port}' needs steam or water with a pressure, and an enthalpy or a "
            "temperature. Connect a unit that gives them."
        )
    if enthalpy is None:
        check_pressure(sheet, pressure)
        enthalpy = api.steam_tables.steam_enthalpy(pressure, temperature)
        enthalpy = sheet.value(
            f"{port}_enthalpy", enthalpy, "kJ/kg", source=api.steam_tables.TABLES
        )
        check_found(sheet, enthalpy, pressure, temperature=temperature)
    if temperature is None:
        check_pressure(sheet, pressure)
        return state(sheet, port, stream.mass_flow, pressure, enthalpy)
    return Water(stream.mass_flow, pressure, temperature, enthalpy)


def state(
    sheet: api.Sheet, name: str, mass_flow: api.Value, pressure: api.Value, enthalpy: api.Value
) -> Water:
    """Return a state by its pressure and enthalpy, and name its `<name>_temperature`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        What begins the name of its temperature.
    mass_flow : Value
        The mass flow.
    pressure : Value
        The pressure.
    enthalpy : Value
        The specific enthalpy.

    Returns
    -------
    Water
        The whole state. One outside the steam tables is an error.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         steam.state(
    ...             sheet, "exhaust", *map(api.constant, ("10 kg/s", "0.05 bar", "2300 kJ/kg"))
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.exhaust_temperature']:,.0f}")
    33 degC
    """
    temperature = api.steam_tables.steam_temperature(pressure, enthalpy)
    temperature = sheet.value(
        f"{name}_temperature", temperature, "degC", source=api.steam_tables.TABLES
    )
    check_found(sheet, temperature, pressure, enthalpy=enthalpy)
    return Water(mass_flow, pressure, temperature, enthalpy)


def fresh_water(mass_flow: api.Value) -> api.Steam:
    """Return make-up water at 25 degC, where the balances count no energy.

    Parameters
    ----------
    mass_flow : Value
        The mass flow.

    Returns
    -------
    Steam
        Liquid water at atmospheric pressure.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("enthalpy", steam.fresh_water(api.constant("1 kg/s")).enthalpy)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.enthalpy']:,.0f}")
    105 kJ / kg
    """
    state = api.constant("1.01325 bar"), api.constant("25 degC")
    return api.Steam(mass_flow, *state, api.steam_tables.steam_enthalpy(*state))


def pump_work(rise: api.Value) -> api.Value:
    """Return the work for each kg of feedwater, at an assumed 950 kg/m3 and 80 % efficiency.

    Parameters
    ----------
    rise : Value
        The rise in pressure. A fall takes no work.

    Returns
    -------
    Value
        The work per mass.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import steam
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("work", steam.pump_work(api.constant("76 bar")), "kJ/kg")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.work']:,.1f}")
    10.0 kJ / kg
    """
    return api.maximum(rise, "0 bar") / "950 kg/m**3" / 0.8
