"""A reheat steam turbine with its condenser."""

from attrs import evolve

from flowcost import api
from flowcost.api import steam_tables
from flowcost.plugins.power import cooling
from flowcost.plugins.power.extraction import STEAM_DEMAND
from flowcost.plugins.power_block.common import OPTIONAL_STEAM, Generator, efficiency, netl, unit
from flowcost.plugins.properties import steam
from flowcost.plugins.sizing import MAIN_STEAM, STEAM_TURBINE_POWER
from flowcost.plugins.sources import NETL_GAS_PLANTS, typical

_STATES = api.Source(
    "NETL's steam states", "The stream table of NETL's F-class case, 2025 edition. Read second-hand"
)
_IMPLIED = _STATES.noting("implied by them")
_DRY = api.Range(
    85,
    source=api.assumed("wetter steam erodes the blades"),
    advice="Raise condenser_pressure, or reheat its steam.",
)
_SIZES = api.Range(
    30,
    source=api.assumed("the defaults are those of a large turbine"),
    advice="A smaller one is less efficient: set its own efficiencies.",
)


@unit(
    "reheat_turbine",
    inlets={"main_steam": api.Steam}
    | dict.fromkeys(("hot_reheat", "lp_steam", "drains"), OPTIONAL_STEAM),
    outlets=dict.fromkeys(
        ("cold_reheat", "hp_extraction", "ip_extraction", "extraction", "condensate"),
        OPTIONAL_STEAM,
    ),
    costed_by=netl("B31", "8"),
)
class SteamTurbine(Generator, cooling.WaterCooled):
    """A condensing steam turbine in three sections, with its generator and condenser.

    Each extraction gives what units downstream ask for, or a set flow: hp_extraction within the
    high-pressure section, ip_extraction at its end, and extraction at the crossover. With its
    reheat ports open, the first section expands to the crossover.
    """

    main_steam: api.Steam
    hot_reheat: api.Steam | None
    lp_steam: api.Steam | None
    drains: api.Steam | None
    reheat_pressure = typical(
        "bar",
        37.7,
        "Cold reheat pressure",
        (15, 60),
        source=NETL_GAS_PLANTS.noting("its hot reheat's 35.1 bar, with a loss of 7 %"),
        limits=api.POSITIVE,
    )
    crossover_pressure = typical(
        "bar", 5.1, "Crossover pressure", (2, 15), source=NETL_GAS_PLANTS, limits=api.POSITIVE
    )
    condenser_pressure = typical(
        "bar",
        0.0677,
        "Condenser pressure",
        (0.04, 0.4),
        source=NETL_GAS_PLANTS,
        limits=api.POSITIVE,
    )
    hp_efficiency = efficiency(89.7, "High-pressure section's isentropic efficiency", _IMPLIED)
    ip_efficiency = efficiency(92, "Intermediate section's isentropic efficiency", _IMPLIED)
    lp_efficiency = efficiency(91.6, "Low-pressure section's isentropic efficiency", _IMPLIED)
    hp_extraction_pressure = api.parameter(
        "bar", 60, source=api.assumed("above that of a gasifier"), limits=api.POSITIVE
    )
    hp_extraction_flow = api.optional(
        "kg(steam, water)/s", "Steam taken from the high-pressure section"
    )
    ip_extraction_flow = api.optional("kg(steam, water)/s", "Steam taken from the cold reheat")
    extraction_flow = api.optional("kg(steam, water)/s", "Steam taken from the crossover")

    def performance(self, sheet: api.Sheet) -> None:
        if (self.hot_reheat is None) == sheet.is_connected("cold_reheat"):
            sheet.refuse("only one of cold_reheat and hot_reheat is connected. Join both, or none.")
        main = self._admit(sheet, "main_steam", self.main_steam)
        steam.check_flow(sheet, main)
        sheet.tally(MAIN_STEAM, sheet.value("main_steam_flow", main.mass_flow, "kg/s"))
        self._powers: list[api.Value] = []
        flow = main.mass_flow
        if sheet.is_connected("hp_extraction"):
            flow -= self._bleed(sheet, main)
        end = self.crossover_pressure if self.hot_reheat is None else self.reheat_pressure
        water = self._expand(sheet, "hp", main, flow, end, self.hp_efficiency)
        water = self._tap(sheet, "ip_extraction", water)
        if self.hot_reheat is not None:
            sheet.outlet("cold_reheat", water.stream())
            hot = self._admit(sheet, "hot_reheat", self.hot_reheat)
            end = self.crossover_pressure
            water = self._expand(sheet, "ip", hot, hot.mass_flow, end, self.ip_efficiency)
        water = self._crossover(sheet, water)
        end = self.condenser_pressure
        self._condense(
            sheet, self._expand(sheet, "lp", water, water.mass_flow, end, self.lp_efficiency)
        )
        power = self._generate(sheet, api.total(self._powers), STEAM_TURBINE_POWER)
        sheet.value("rating", power, "MW", "Power, against the efficiencies' range", valid=_SIZES)

    def _admit(self, sheet: api.Sheet, port: str, stream: api.Steam) -> steam.Water:
        water = steam.entering(sheet, port, stream)
        message = f"its {port} is water or very wet steam, at {{temperature}}. Connect dry steam."
        is_dry = steam_tables.quality(water.pressure, water.enthalpy) > 0.85
        sheet.require(is_dry, message, temperature=water.temperature)
        return water

    def _expand(
        self,
        sheet: api.Sheet,
        name: str,
        inlet: steam.Water,
        flow: api.Value,
        pressure: api.Value,
        efficiency: api.Value,
    ) -> steam.Water:
        """Name the power of one section, and return its exhaust."""
        message = (
            f"its {name} section cannot expand steam from {{start}} to {{end}}. Set its pressures "
            "so that each is below the last."
        )
        sheet.require(pressure < inlet.pressure, message, start=inlet.pressure, end=pressure)
        steam.check_pressure(sheet, pressure)
        ideal = steam_tables.steam_isentropic_enthalpy(inlet.pressure, inlet.enthalpy, pressure)
        ideal = sheet.value(f"{name}_isentropic", ideal, "kJ/kg", source=steam_tables.TABLES)
        work = sheet.value(f"{name}_work", efficiency * (inlet.enthalpy - ideal), "kJ/kg")
        self._powers.append(sheet.value(f"{name}_power", flow * work, "MW"))
        return steam.state(sheet, f"{name}_exhaust", flow, pressure, inlet.enthalpy - work)

    def _taken(self, sheet: api.Sheet, port: str, there: api.Value) -> api.Value:
        """Name the flow of an extraction."""
        asked = sheet.downstream(STEAM_DEMAND, default=0, outlet=port)
        flow = sheet.value(f"{port}_flow", asked)
        message = (
            f"its {port} is to give {{flow}} of the {{there}} that it has. Ask for less steam."
        )
        sheet.require(flow <= there * (1 + 1e-9), message, flow=flow, there=there)
        return flow

    def _tap(self, sheet: api.Sheet, port: str, water: steam.Water) -> steam.Water:
        """Send out an extraction between two sections, and return the steam that is left."""
        if not sheet.is_connected(port):
            return water
        taken = self._taken(sheet, port, water.mass_flow)
        sheet.outlet(port, water.stream().replace(mass_flow=taken))
        return evolve(water, mass_flow=api.maximum(water.mass_flow - taken, 0))

    def _bleed(self, sheet: api.Sheet, main: steam.Water) -> api.Value:
        flow, pressure = (
            self._taken(sheet, "hp_extraction", main.mass_flow),
            self.hp_extraction_pressure,
        )
        last = self.crossover_pressure if self.hot_reheat is None else self.reheat_pressure
        message = "its high-pressure section ends at {last}. Raise hp_extraction_pressure."
        sheet.require(pressure >= last, message, last=last)
        bled = self._expand(sheet, "bleed", main, flow, pressure, self.hp_efficiency)
        sheet.outlet("hp_extraction", bled.stream())
        return flow

    def _crossover(self, sheet: api.Sheet, water: steam.Water) -> steam.Water:
        """Return the steam for the low-pressure section, after the extraction and the admission."""
        flow, enthalpy = self._tap(sheet, "extraction", water).mass_flow, water.enthalpy
        if self.lp_steam is not None:
            low = self._admit(sheet, "lp_steam", self.lp_steam)
            message = (
                "its lp_steam, at {given}, cannot enter at its crossover_pressure. Lower that."
            )
            sheet.require(low.pressure >= 0.999 * water.pressure, message, given=low.pressure)
            flow += low.mass_flow
            enthalpy += api.where(flow > 0, low.mass_flow / flow, 0) * (low.enthalpy - enthalpy)
        flow = sheet.value("exhaust_flow", flow, "kg/s", "Steam to the condenser")
        message = (
            "only {flow} is left for its low-pressure section, which needs more. Extract less."
        )
        sheet.warn(flow < sheet["main_steam_flow"] / 10, message, flow=flow)
        return steam.state(sheet, "lp_inlet", flow, water.pressure, enthalpy)

    def _condense(self, sheet: api.Sheet, exhaust: steam.Water) -> None:
        pressure, tables = exhaust.pressure, steam_tables.TABLES
        quality = steam_tables.quality(pressure, exhaust.enthalpy)
        sheet.value("exhaust_quality", quality, "%", source=tables, valid=_DRY)
        liquid = steam_tables.boiling_water_enthalpy(pressure)
        feeds = [exhaust, *([steam.entering(sheet, "drains", self.drains)] if self.drains else [])]
        flow = api.total(each.mass_flow for each in feeds)
        water = steam.state(sheet, "condensing", flow, pressure, liquid)
        message = (
            f"its steam condenses at {{temperature}}, and its cooling water leaves at "
            f"{cooling.RETURN}. Raise condenser_pressure."
        )
        sheet.require(water.temperature > cooling.RETURN, message, temperature=water.temperature)
        duty = api.total(each.mass_flow * (each.enthalpy - liquid) for each in feeds)
        sheet.tally(api.plant.CONDENSER_DUTY, cooling.reject(sheet, duty))
        sheet.outlet("condensate", water.stream())
