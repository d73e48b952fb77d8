"""Water or steam whose whole state is known, for units that compute with `api.steam_tables`."""

from typing import Any

from attrs import frozen

from flowcost import api


def check_pressure(sheet: api.Sheet, pressure: api.Value) -> None:
    """Make a pressure outside the tables an error."""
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
    """Make it an error that a property was not found at a pressure and one other, named, value."""
    sheet.require(
        found == found,
        f"water at {{pressure}} and {{{next(iter(other))}}} is outside the steam tables, which go "
        "from 0 to 2,000 degC. Change the flow or the setting that leads to this state.",
        pressure=pressure,
        **other,
    )


@frozen(eq=False)
class Water:
    """A stream of water or steam whose whole state is known."""

    mass_flow: api.Value
    pressure: api.Value
    temperature: api.Value
    enthalpy: api.Value

    def stream(self) -> api.Steam:
        """Return it as a stream for an outlet."""
        return api.Steam(self.mass_flow, self.pressure, self.temperature, self.enthalpy)


def check_flow(sheet: api.Sheet, water: Water) -> None:
    """Make it an error that nothing flows."""
    sheet.require(
        water.mass_flow > 0,
        "no water flows into it. Give it a flow; a closed loop gets one from a hotwell.",
    )


def entering(sheet: api.Sheet, port: str, stream: api.Steam) -> Water:
    """Return the state of an inlet, which has a pressure and an enthalpy or a temperature."""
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
    """Return a state by its pressure and enthalpy, and name its `<name>_temperature`."""
    temperature = api.steam_tables.steam_temperature(pressure, enthalpy)
    temperature = sheet.value(
        f"{name}_temperature", temperature, "degC", source=api.steam_tables.TABLES
    )
    check_found(sheet, temperature, pressure, enthalpy=enthalpy)
    return Water(mass_flow, pressure, temperature, enthalpy)


def fresh_water(mass_flow: api.Value) -> api.Steam:
    """Return make-up water at 25 degC, where the balances count no energy."""
    state = api.constant("1.01325 bar"), api.constant("25 degC")
    return api.Steam(mass_flow, *state, api.steam_tables.steam_enthalpy(*state))


def pump_work(rise: api.Value) -> api.Value:
    """Return the work for each kg of feedwater, at an assumed 950 kg/m3 and 80 % efficiency."""
    return api.maximum(rise, "0 bar") / "950 kg/m**3" / 0.8
