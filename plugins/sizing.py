"""The sizes that equipment is costed by: a unit's own, the plant's, or one that a user names."""

from collections.abc import Mapping

from flowcost import api

_PROPERTIES = ("mass_flow", "molar_flow", "heat_flow", "power")
_GAS_CONSTANT = "8.314462618 kJ/kmol/K"

COAL_HANDLED = api.PlantQuantity("coal_feed", "lb/h", "Wet coal feed")
BOILER_FUEL = api.PlantQuantity("boiler_fuel", "tonne/h", "Solid fuel to boilers")
FUEL_FLOW = api.PlantQuantity("fuel_flow", "kg/s", "Fuel gas")
GAS_TURBINE_POWER = api.PlantQuantity("gas_turbine_power", "MW", "Power of gas turbines")
STEAM_TURBINE_POWER = api.PlantQuantity("steam_turbine_power", "MW", "Power of steam turbines")
MAIN_STEAM = api.PlantQuantity("main_steam", "kg/s", "Main steam to turbines", headline=False)
CIRCULATING_WATER = api.PlantQuantity(
    "circulating_water", "gpm", "Circulating water", headline=False
)
RAW_WATER = api.PlantQuantity("raw_water", "gpm", "Cooling towers' make-up", headline=False)


def inlets_of(unit: object) -> dict[str, api.Stream]:
    """Return the streams that enter a cost model's `self.unit`, by port.

    Parameters
    ----------
    unit : object
        A cost model's `self.unit`, or a unit type's `self`.

    Returns
    -------
    dict of str to Stream
        The streams of the inlets that are connected.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins import sizing
    >>> ports = {"flue_gas": api.Material}
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=ports, outlets=ports)
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.outlet("flue_gas", self.flue_gas)
    ...         sheet.value("inlets", len(sizing.inlets_of(self)))
    >>> plant = flowcost.load("existing-coal", plugins=[plugin])
    >>> result = plant.insert("a", "demo", after="boiler").run()
    >>> print(f"{result['a.inlets']:,.0f}")
    1
    """
    return {port: each for port, each in vars(unit).items() if isinstance(each, api.Stream)}


def volume_flow(gas: api.Stream | None) -> api.Value | None:
    """Return a material's flow as an ideal gas, if it has a temperature and a pressure.

    Parameters
    ----------
    gas : Stream or None
        Any stream.

    Returns
    -------
    Value or None
        The volume flow, or None if it is not a material with both.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins import sizing
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("0 degC"), api.constant("1 atm")
    ...         gas = api.Material({"N2": api.constant("1 kmol/s")}, *state)
    ...         sheet.value("volume", sizing.volume_flow(gas), "m3/s")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.volume']:,.1f}")
    22.4 m ** 3 / s
    """
    if not isinstance(gas, api.Material) or gas.temperature is None or gas.pressure is None:
        return None
    return gas.molar_flow * _GAS_CONSTANT * gas.temperature / gas.pressure


def sizes_of(stream: api.Stream | None) -> dict[str, api.Value]:
    """Return a stream's mass flow, molar flow, heat flow or power, and each species by mass.

    Parameters
    ----------
    stream : Stream or None
        Any stream. None has no sizes.

    Returns
    -------
    dict of str to Value
        The sizes that its kind has, by name.

    Examples
    --------
    >>> from flowcost import api
    >>> from flowcost.plugins import sizing
    >>> list(sizing.sizes_of(api.Material({"CO2": api.constant("1 kmol/s")})))
    ['mass_flow', 'molar_flow', 'CO2']
    """
    sizes = {name: getattr(stream, name, None) for name in _PROPERTIES}
    if isinstance(stream, api.Material):
        sizes |= {species: stream.mass(species) for species in stream.flows}
    return {name: size for name, size in sizes.items() if isinstance(size, api.Value)}


def size_of(sheet: api.Sheet, unit: object, name: str, like: str) -> api.Value:
    """Return the size that a user has named for a cost model.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    unit : object
        A cost model's `self.unit`, or a unit type's `self`.
    name : str
        A value of that unit, like "power", a size of one of its inlets, like "gas.mass_flow" or
        "gas.CO2", or any value of the flowsheet by its full name.
    like : str
        The unit of measure wanted.

    Returns
    -------
    Value
        The size. A name that is unknown, or of another dimension, is an error.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins import sizing
    >>> ports = {"flue_gas": api.Material}
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=ports, outlets=ports)
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.outlet("flue_gas", self.flue_gas)
    ...         sheet.value("size", sizing.size_of(sheet, self, "flue_gas.CO2", "tonne/h"))
    >>> plant = flowcost.load("existing-coal", plugins=[plugin])
    >>> result = plant.insert("a", "demo", after="boiler").run()
    >>> print(f"{result['a.size']:,.0f}")
    679 tonne / h
    """
    inlets: Mapping[str, api.Value] = {
        f"{port}.{key}": size
        for port, stream in inlets_of(unit).items()
        for key, size in sizes_of(stream).items()
    }
    if name not in sheet and name not in inlets:
        if "." in name:
            return sheet.lookup(name, like)
        sheet.refuse(
            f"it cannot be sized by '{name}'. Name one of its values, any value by its full name"
            f"{', or one of ' * bool(inlets)}{', '.join(inlets)}."
        )
    try:
        return sheet.convert(sheet[name] if name in sheet else inlets[name], like)
    except api.FlowcostError as error:
        sheet.refuse(f"'{name}' cannot be its size: {error} Name a value in {like}.")


def log_mean(one: api.Value, other: api.Value) -> api.Value:
    """Return the logarithmic mean of two positive temperature differences.

    Parameters
    ----------
    one, other : Value
        The differences at the two ends of an exchanger, in K.

    Returns
    -------
    Value
        Their logarithmic mean, or their plain mean where they are all but equal.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins import sizing
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("lmtd", sizing.log_mean(api.constant("40 K"), api.constant("10 K")))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.lmtd']:,.1f}")
    21.6 K
    """
    return api.where(
        abs(one / other - 1) < 1e-6, (one + other) / 2, (one - other) / api.log(one / other)
    )


def trains_for(sheet: api.Sheet, name: str, load: api.Value) -> api.Value:
    """Name how many like items share a load.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        The name to give the count.
    load : Value
        The whole size over that of the largest item.

    Returns
    -------
    Value
        The named count, which is at least 1.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins import sizing
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sizing.trains_for(sheet, "trains", api.constant("700 MW") / "300 MW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.trains']:,.0f}")
    3
    """
    source = api.assumed("as few as keep each within its cost equation's range")
    return sheet.value(name, api.maximum(api.ceil(load), 1), "", source=source)
