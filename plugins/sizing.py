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
    """Return the streams that enter a cost model's `self.unit`, by port."""
    return {port: each for port, each in vars(unit).items() if isinstance(each, api.Stream)}


def volume_flow(gas: api.Stream | None) -> api.Value | None:
    """Return a material's flow as an ideal gas, if it has a temperature and a pressure."""
    if not isinstance(gas, api.Material) or gas.temperature is None or gas.pressure is None:
        return None
    return gas.molar_flow * _GAS_CONSTANT * gas.temperature / gas.pressure


def sizes_of(stream: api.Stream | None) -> dict[str, api.Value]:
    """Return a stream's mass flow, molar flow, heat flow or power, and each species by mass."""
    sizes = {name: getattr(stream, name, None) for name in _PROPERTIES}
    if isinstance(stream, api.Material):
        sizes |= {species: stream.mass(species) for species in stream.flows}
    return {name: size for name, size in sizes.items() if isinstance(size, api.Value)}


def size_of(sheet: api.Sheet, unit: object, name: str, like: str) -> api.Value:
    """Return a size in the unit `like`, for a cost model whose `self.unit` is `unit`.

    `name` is a value of that unit, like "power", a size of one of its inlets, like "gas.mass_flow"
    or "gas.CO2", or any value of the flowsheet by its full name.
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
    """Return the logarithmic mean of two positive temperature differences."""
    return api.where(
        abs(one / other - 1) < 1e-6, (one + other) / 2, (one - other) / api.log(one / other)
    )


def trains_for(sheet: api.Sheet, name: str, load: api.Value) -> api.Value:
    """Name how many like items share a load, which is in multiples of the largest item."""
    source = api.assumed("as few as keep each within its cost equation's range")
    return sheet.value(name, api.maximum(api.ceil(load), 1), "", source=source)
