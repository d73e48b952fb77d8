"""A gas stream whose whole state is known, for units that compute with `api.ideal_gas`."""

from collections.abc import Iterable

from attrs import frozen

from flowcost import api

_HOTTEST_WATER = "370 degC"  # just below the critical point


def check_species(sheet: api.Sheet, species: Iterable[str]) -> None:
    """Refuse species that the data lack.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    species : iterable of str
        The chemical formulas of some gases.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas.check_species(sheet, ["N2", "CaSO4"])
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: Cantera's gas data have no CaSO4
    """
    if message := api.ideal_gas.lack_of_data(species):
        sheet.refuse(message)


def check_temperature(sheet: api.Sheet, temperature: api.Value) -> None:
    """Make a temperature outside the data an error.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    temperature : Value
        The temperature of a gas.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas.check_temperature(sheet, api.constant("100 K"))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: a gas at 100 K is outside the property data, 200 to 5000 K
    """
    low, high = api.ideal_gas.LOWEST, api.ideal_gas.HIGHEST
    sheet.require(
        (temperature >= f"{low} K") & (temperature <= f"{high} K"),
        f"a gas at {{temperature}} is outside the property data, {low:.0f} to "
        f"{high:.0f} K. Change the inputs that set this temperature.",
        temperature=temperature,
    )


@frozen(eq=False)
class Gas:
    """A gas stream whose whole state is known, as `entering` returns it.

    Attributes
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    temperature, pressure, mass_flow : Value
        Its state and its flow.
    enthalpy : Value
        Its enthalpy flow, with that of formation.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("125 degC"), api.constant("1 bar")
    ...         stream = api.Material({"N2": api.constant("1 kmol/s")}, *state)
    ...         sheet.value("mass_flow", gas.entering(sheet, "feed", stream).mass_flow)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.mass_flow']:,.0f}")
    28 kg / s
    """

    flows: api.ideal_gas.Flows
    temperature: api.Value
    pressure: api.Value
    mass_flow: api.Value
    enthalpy: api.Value


def entering(sheet: api.Sheet, port: str, stream: api.Material) -> Gas:
    """Return the state of an inlet, and name its `<port>_flow` and `<port>_enthalpy`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    port : str
        The inlet's name, for the values and the messages.
    stream : Material
        The stream at that inlet.

    Returns
    -------
    Gas
        The gas. A stream with no flow, temperature or pressure is an error.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("125 degC"), api.constant("1 bar")
    ...         stream = api.Material({"N2": api.constant("1 kmol/s")}, *state)
    ...         gas.entering(sheet, "feed", stream)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.feed_enthalpy']:,.2f}")
    2.92 MW
    """
    temperature, pressure = state_of(sheet, port, stream)
    mass_flow = sheet.value(f"{port}_flow", stream.mass_flow, "kg/s", source=api.ideal_gas.DATA)
    check_flow(sheet, port, stream)
    carried = api.ideal_gas.enthalpy(stream.flows, temperature)
    label = f"Enthalpy of the {port} that enters"
    source = api.ideal_gas.source_for(stream.flows)
    carried = sheet.value(f"{port}_enthalpy", carried, "MW", label, source=source)
    return Gas(stream.flows, temperature, pressure, mass_flow, carried)


def state_of(sheet: api.Sheet, port: str, stream: api.Material) -> tuple[api.Value, api.Value]:
    """Return the temperature and the pressure of an inlet, which must be a gas that has both.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    port : str
        The inlet's name, for the values and the messages.
    stream : Material
        The stream at that inlet.

    Returns
    -------
    Value
        The temperature.
    Value
        The pressure.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("125 degC"), api.constant("1 bar")
    ...         stream = api.Material({"N2": api.constant("1 kmol/s")}, *state)
    ...         temperature, pressure = gas.state_of(sheet, "feed", stream)
    ...         sheet.value("feed_temperature", temperature, "K")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.feed_temperature']:,.0f}")
    398 K
    """
    if stream.temperature is None or stream.pressure is None:
        sheet.refuse(
            f"its inlet '{port}' needs a gas with a temperature and a pressure. "
            "Connect a unit that gives both."
        )
    check_species(sheet, stream.flows)
    check_temperature(sheet, stream.temperature)
    return stream.temperature, stream.pressure


def energy_of(
    sheet: api.Sheet, port: str, stream: api.Material
) -> tuple[api.Value, api.Value, api.Value]:
    """Return an inlet's temperature, pressure and energy, and name the last `<port>_energy`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    port : str
        The inlet's name, for the values and the messages.
    stream : Material
        The stream at that inlet.

    Returns
    -------
    Value
        The temperature.
    Value
        The pressure.
    Value
        The energy flow, as `api.gas_energy` counts it.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("125 degC"), api.constant("1 bar")
    ...         stream = api.Material({"N2": api.constant("1 kmol/s")}, *state)
    ...         temperature, pressure, energy = gas.energy_of(sheet, "feed", stream)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.feed_energy']:,.2f}")
    2.92 MW
    """
    temperature, pressure = state_of(sheet, port, stream)
    energy, label = api.gas_energy(stream.flows, temperature), f"Energy of the {port} that enters"
    source = api.ideal_gas.source_for(stream.flows)
    energy = sheet.value(f"{port}_energy", energy, "MW", label, source=source)
    return temperature, pressure, energy


def check_flow(sheet: api.Sheet, port: str, stream: api.Material) -> None:
    """Make it an error that nothing flows into a port.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    port : str
        The inlet's name, for the values and the messages.
    stream : Material
        The stream at that inlet.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas.check_flow(sheet, "feed", api.Material())
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: nothing flows into 'feed'
    """
    message = f"nothing flows into '{port}'. Give it a flow, or remove it."
    sheet.require(stream.molar_flow > 0, message)


def added(*mixtures: api.ideal_gas.Flows) -> dict[str, api.Value]:
    """Return the sum of some molar flows, species by species.

    Parameters
    ----------
    *mixtures : mapping of str to Value
        Molar flows by chemical formula.

    Returns
    -------
    dict of str to Value
        The flow of every species that any of them holds.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         flow = api.constant("1 kmol/s")
    ...         sheet.value("nitrogen", gas.added({"N2": flow}, {"N2": flow, "O2": flow})["N2"])
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.nitrogen']:,.0f}")
    2 kmol / s
    """
    species = dict.fromkeys(name for flows in mixtures for name in flows)
    return {name: api.total(each[name] for each in mixtures if name in each) for name in species}


def cooled(
    sheet: api.Sheet,
    name: str,
    flows: api.ideal_gas.Flows,
    temperature: api.Value,
    pressure: api.Value,
) -> tuple[api.Material, api.Steam]:
    """Return a gas at a temperature, and the water that it cannot hold there, which it names.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        The name to give the molar flow of water that condenses.
    flows : mapping of str to Value
        Molar flows by chemical formula.
    temperature, pressure : Value
        The state that the gas is brought to.

    Returns
    -------
    Material
        The gas, with the water that it still holds.
    Steam
        The condensate.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         flows = {"N2": api.constant("800 kmol/h"), "H2O": api.constant("200 kmol/h")}
    ...         gas.cooled(
    ...             sheet, "condensed", flows, api.constant("40 degC"), api.constant("1 bar")
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.condensed']:,.0f}")
    136 kmol / h
    """
    if "H2O" not in flows:
        water = api.Steam(api.constant("0 kg/s"), pressure, temperature, api.constant("0 kJ/kg"))
        return api.Material(flows, temperature, pressure), water
    boiling = api.steam_tables.vapour_pressure(api.minimum(temperature, _HOTTEST_WATER))
    dry = api.total([api.constant("0 kmol/h"), *(n for x, n in flows.items() if x != "H2O")])
    is_wet = (boiling < pressure) & (temperature < _HOTTEST_WATER)
    surplus = api.maximum(flows["H2O"] - dry * boiling / (pressure - boiling), 0)
    surplus = api.where(is_wet, surplus, 0)
    surplus = sheet.value(
        name, surplus, "kmol/h", "Water that condenses", source=api.steam_tables.TABLES
    )
    held, liquid = flows["H2O"] - surplus, surplus * api.molar_mass("H2O")
    water = api.Steam(
        liquid, pressure, temperature, api.steam_tables.boiling_water_enthalpy(boiling)
    )
    return api.Material({**flows, "H2O": held}, temperature, pressure), water


def named(sheet: api.Sheet, name: str, flows: api.ideal_gas.Flows) -> dict[str, api.Value]:
    """Name some molar flows as `<name>.<species>`, which keeps the formulas that use them short.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        What the flows are, like "burnt_gas".
    flows : mapping of str to Value
        Molar flows by chemical formula.

    Returns
    -------
    dict of str to Value
        The named flows.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas.named(sheet, "air", {"O2": api.constant("1 kmol/s")})
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.air.O2']:,.0f}")
    3,600 kmol / h
    """
    label = name.replace("_", " ")
    return {
        species: sheet.value(f"{name}.{species}", flow, "kmol/h", f"{species} in the {label}")
        for species, flow in flows.items()
    }
