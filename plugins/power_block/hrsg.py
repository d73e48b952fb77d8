"""A heat recovery steam generator (HRSG) with three pressures and a reheater."""

from attrs import frozen

from flowcost import api
from flowcost.api import steam_tables
from flowcost.plugins.power import demands
from flowcost.plugins.power.raising import HOTTEST_STEAM
from flowcost.plugins.power_block import pinch
from flowcost.plugins.power_block.common import BELOW_100, OPTIONAL_STEAM, netl, unit
from flowcost.plugins.power_block.pinch import Heats
from flowcost.plugins.properties import gas, steam
from flowcost.plugins.sources import NETL_GAS_PLANTS, typical

_LEVELS = ("hp", "ip", "lp")
_OWN_WATER = ("condensate", "drains")
_HOT_END = "25 K"  # assumed: how far the steam stays below the gas
_GAS = api.Range(None, 900, source=api.assumed("with a duct burner"), advice="Use a boiler.")
_OWN_SHARE = 0.02  # of the gas's heat, that its own evaporators keep; assumed
_ADVICE = "Its gas may be too little or too cool for the steam that it is given."
_STEAM_CYCLE = 0.39  # assumed: the power that its heat gives, by which controls are sized


@frozen(eq=False)
class _Level:
    """One pressure: that of its steam, of its drum, and its water's enthalpy at each pinch."""

    name: str
    pressure: api.Value
    drum: api.Value
    marks: list[api.Value]
    pump: api.Value


@frozen(eq=False)
class _Steam:
    """Steam that joins one pressure."""

    flow: api.Value
    enthalpy: api.Value


@unit(
    "reheat_hrsg",
    inlets={"exhaust": api.Material, "cold_reheat": api.Steam}
    | dict.fromkeys((*_OWN_WATER, *(f"{level}_import" for level in _LEVELS)), OPTIONAL_STEAM),
    outlets={"flue_gas": api.Material}
    | dict.fromkeys(("main_steam", "hot_reheat", "lp_steam"), api.Steam)
    | dict.fromkeys(("hp_feedwater", "ip_feedwater"), OPTIONAL_STEAM),
    costed_by=netl("B31", "7.1, 7.2"),
)
class Hrsg:
    """Raises steam at three pressures from a hot gas, and reheats a turbine's.

    Each pressure in turn, from the highest, takes what the pinches and the stack allow. First it
    superheats imported HP and IP steam, and heats the feedwater that other units ask for: less of
    each, if its heat is short. The middle pressure is that of its cold reheat. Water
    that does not come back is made up.
    """

    exhaust: api.Material
    cold_reheat: api.Steam
    hp_pressure = typical(
        "bar", 165, "Main steam pressure", (40, 190), source=NETL_GAS_PLANTS, limits=api.POSITIVE
    )
    lp_pressure = typical(
        "bar", 5.1, "Low pressure", (2, 12), source=NETL_GAS_PLANTS, limits=api.POSITIVE
    )
    steam_temperature = api.optional("degC", "Main steam and hot reheat", valid=HOTTEST_STEAM)
    pinch = typical(
        "K(difference)", 8, "Gas above each boiling point", (5, 40), limits=api.POSITIVE
    )
    approach = typical(
        "K(difference)",
        5,
        "Economised water below its boiling point",
        (2, 20),
        limits=api.Range(0.1),
    )
    least_stack_temperature = typical("degC", 70, "Least stack temperature", (60, 200))
    pressure_drop = typical(
        "%", 7, "Pressure lost in each superheater", (None, 15), limits=BELOW_100
    )
    gas_pressure_drop = typical(
        "bar(difference)", 0.035, "Pressure that the gas loses", (None, 0.1)
    )
    heat_loss = typical("%", 1, "Heat lost, share of the gas's", (None, 5), limits=BELOW_100)

    def performance(self, sheet: api.Sheet) -> None:
        hot, pressure, energy = gas.energy_of(sheet, "exhaust", self.exhaust)
        gas.check_flow(sheet, "exhaust", self.exhaust)
        sheet.value("gas_temperature", hot, "degC", valid=_GAS)
        cold = steam.entering(sheet, "cold_reheat", self.cold_reheat)
        levels, boiling = self._levels(sheet, cold.pressure)
        top = self._steam_temperature(sheet, hot, boiling[0])
        bounds = [*(point + self.pinch for point in boiling), self.least_stack_temperature]
        message = "its least_stack_temperature is above its low-pressure pinch. Lower it."
        sheet.require(bounds[-1] <= bounds[-2], message)
        kept = 1 - self.heat_loss
        heats = [kept * (energy - api.gas_energy(self.exhaust.flows, each)) for each in bounds]
        heats = pinch.named(sheet, "gas_heat", "Heat that the gas gives above", heats, "MW")
        spare = self._raise_steam(sheet, levels, cold, top, heats)
        duty = sheet.value("hrsg_duty", heats[-1] - spare, "MW", "Heat to water and steam")
        sheet.leaves("Heat lost", duty / kept - duty)
        stack = api.gas_temperature(self.exhaust.flows, energy - duty / kept)
        stack = sheet.value("stack_temperature", stack, "degC")
        self._check_cold_end(sheet, stack, levels[-1])
        self._release(sheet, stack, pressure - self.gas_pressure_drop)

    def _levels(self, sheet: api.Sheet, middle: api.Value) -> tuple[list[_Level], list[api.Value]]:
        pressures = dict(zip(_LEVELS, (self.hp_pressure, middle, self.lp_pressure), strict=True))
        drums, boiling = {}, []
        for name, pressure in pressures.items():
            drum = pressure / (1 - self.pressure_drop)
            drums[name] = sheet.value(f"{name}_drum_pressure", drum, "bar", f"{name.upper()} drum")
            steam.check_pressure(sheet, drums[name])
            point, label = steam_tables.boiling_point(drums[name]), f"{name.upper()} boiling point"
            source = steam_tables.TABLES
            boiling.append(sheet.value(f"{name}_boiling", point, "degC", label, source=source))
        message = (
            "its pressures, {hp}, {ip} and {lp}, must each be well below the last. Change "
            "hp_pressure, lp_pressure or the turbine's reheat_pressure."
        )
        gap = api.minimum(boiling[0] - boiling[1], boiling[1] - boiling[2])
        sheet.require(gap > self.approach + "1 K", message, **pressures)
        return [
            _Level(
                name,
                pressures[name],
                drum,
                pinch.named(
                    sheet,
                    f"{name}_enthalpy",
                    f"Enthalpy of {name.upper()} water or steam at",
                    (steam_tables.steam_enthalpy(drum, point - self.approach) for point in boiling),
                    "kJ/kg",
                ),
                sheet.value(f"{name}_pump_work", steam.pump_work(drum), "kJ/kg"),
            )
            for name, drum in drums.items()
        ], boiling

    def _steam_temperature(self, sheet: api.Sheet, hot: api.Value, boiling: api.Value) -> api.Value:
        source = NETL_GAS_PLANTS.noting("585 degC, or else an assumed 25 K below the gas")
        top = sheet.value(
            "steam_temperature", api.minimum("585 degC", hot - _HOT_END), source=source
        )
        message = "its gas, at {hot}, cannot heat steam to {top}. Lower steam_temperature."
        sheet.require(hot >= top + self.pinch, message, hot=hot, top=top)
        message = (
            "its main steam boils at {boiling}, so it cannot be superheated at {top}. Lower "
            "hp_pressure, or give it a hotter gas."
        )
        sheet.require(top > boiling + self.pinch, message, boiling=boiling, top=top)
        return top

    def _raise_steam(
        self,
        sheet: api.Sheet,
        levels: list[_Level],
        cold: steam.Water,
        top: api.Value,
        heats: list[api.Value],
    ) -> api.Value:
        """Send out the steam and the feedwater, and return the heat that is not used."""
        high, middle, low = levels
        after = cold.pressure * (1 - self.pressure_drop)
        main, reheat = (
            sheet.value(
                name, steam_tables.steam_enthalpy(p, top), "kJ/kg", source=steam_tables.TABLES
            )
            for name, p in (("main_enthalpy", high.pressure), ("reheat_enthalpy", after))
        )
        reheated = sheet.unknown("reheat_flow", self.exhaust.mass_flow / 7, "kg/s", advice=_ADVICE)
        feed = sheet.unknown("feed_enthalpy", "160 kJ/kg", "kJ/kg", advice=_ADVICE)
        hp_import, ip_import, lp_import = (self._imported(sheet, level) for level in levels)
        relief = self._relief(sheet)
        bypass = self._bypass(sheet, relief, hp_import)
        hp_import = _Steam(hp_import.flow - bypass.flow, hp_import.enthalpy)
        own_middle = reheated - cold.mass_flow - ip_import.flow
        loads = [
            (cold.mass_flow, pinch.load(sheet, "cold_reheat", cold.enthalpy, reheat, middle.marks)),
            (own_middle, pinch.load(sheet, "reheated_ip", middle.marks[0], reheat, middle.marks)),
            (
                ip_import.flow,
                pinch.load(sheet, "ip_import", ip_import.enthalpy, reheat, middle.marks),
            ),
            (hp_import.flow, pinch.load(sheet, "hp_import", hp_import.enthalpy, main, high.marks)),
        ]
        exported, heats = self._serve(sheet, levels, feed, loads, heats, relief)
        raised = []
        for index, end in enumerate((main, middle.marks[0], low.marks[1])):
            level = levels[index]
            load = pinch.load(sheet, f"{level.name}_steam", feed + level.pump, end, level.marks)
            flow, label = pinch.most(heats, load, index), f"{level.name.upper()} steam raised"
            raised.append(sheet.value(f"{level.name}_flow", flow, "kg/s", label))
            heats = pinch.less(sheet, f"{level.name}_steam", heats, [(raised[-1], load)])
        sheet.solve(reheated, reheated, cold.mass_flow + raised[1] + ip_import.flow)
        pumped = [raised[0] + exported[0], raised[1] + exported[1], raised[2]]
        sheet.solve(feed, feed, self._feedwater(sheet, api.total(pumped)))
        pumps = api.total(flow * level.pump for flow, level in zip(pumped, levels, strict=True))
        sheet.consumes(sheet.value("pump_power", pumps, "MW", "Feedwater pumps"))
        flow = sheet.value("main_steam_flow", raised[0] + hp_import.flow, "kg/s", "Main steam")
        sheet.outlet("main_steam", api.Steam(flow, high.pressure, top, main))
        sheet.outlet("hot_reheat", api.Steam(reheated, after, top, reheat))
        self._send_low(sheet, low, [_Steam(raised[2], low.marks[1]), lp_import, bypass])
        return heats[-1]

    def _relief(self, sheet: api.Sheet) -> api.Value | None:
        """Name how far it must cut its service to other units, for want of heat.

        From 0 to 1 it cuts their HP feedwater, and from 1 to 2 it lets their HP steam down.
        """
        if not sheet.is_connected("hp_feedwater"):
            return None
        label = "Cut in its service to other units"
        return sheet.unknown("relief", 0, "", label, limits=(0, 2), advice=_ADVICE)

    def _bypass(self, sheet: api.Sheet, relief: api.Value | None, given: _Steam) -> _Steam:
        if relief is None:
            return _Steam(api.constant("0 kg/s"), given.enthalpy)
        flow = api.maximum(relief - 1, 0) * given.flow
        flow = sheet.value("let_down", flow, "kg/s", "HP import let down to low pressure")
        message = (
            "its gas cannot superheat all of its hp_import, so {flow} is let down to low pressure. "
            "Import less, or lower steam_temperature."
        )
        sheet.warn(flow > "1 g/s", message, flow=flow)
        return _Steam(flow, given.enthalpy)

    def _send_low(self, sheet: api.Sheet, low: _Level, parts: list[_Steam]) -> None:
        flow = api.total(part.flow for part in parts)
        carried = api.total(part.flow * part.enthalpy for part in parts)
        mixed = api.where(flow > 0, carried / flow, parts[0].enthalpy)
        sheet.outlet("lp_steam", steam.state(sheet, "lp", flow, low.pressure, mixed).stream())

    def _serve(
        self,
        sheet: api.Sheet,
        levels: list[_Level],
        feed: api.Value,
        loads: list[tuple[api.Value, Heats]],
        heats: list[api.Value],
        relief: api.Value | None,
    ) -> tuple[list[api.Value], list[api.Value]]:
        """Meet the loads that other units set. Return the feedwater sent, and the heat left."""
        share, whole = 1 if relief is None else api.maximum(1 - relief, 0), heats[-1]
        exported = [self._export(sheet, levels[0], 0, share), self._export(sheet, levels[1], 1, 1)]
        for index, flow in enumerate(exported):
            level = levels[index]
            ends = feed + level.pump, level.marks[index]
            loads = [
                *loads,
                (flow, pinch.load(sheet, f"{level.name}_feedwater", *ends, level.marks)),
            ]
        heats = pinch.less(sheet, "set_loads", heats, loads)
        least = sheet.value("least_spare_heat", api.minimum(*heats), "MW")
        if relief is not None:  # none, or else as much as leaves it its own share
            wanted = relief + _OWN_SHARE - least / whole
            sheet.solve(relief, 1 + relief, 1 + api.minimum(api.maximum(wanted, 0), 2))
        message = (
            "its gas lacks {heat} for its reheat and for the steam and feedwater of other units. "
            "Import less steam, or lower steam_temperature or least_stack_temperature."
        )
        sheet.require(least > 0, message, heat=-least)
        return exported, heats

    def _imported(self, sheet: api.Sheet, level: _Level) -> _Steam:
        port = f"{level.name}_import"
        if (stream := getattr(self, port)) is None:
            return _Steam(api.constant("0 kg/s"), level.marks[0])
        water = steam.entering(sheet, port, stream)
        message = f"its {port}, at {{given}}, cannot join steam at {{own}}. Raise its pressure."
        is_enough = water.pressure >= 0.999 * level.pressure
        sheet.require(is_enough, message, given=water.pressure, own=level.pressure)
        message = (
            f"its {port}, at {{given}}, is throttled to {{own}}, which wastes work. Import it at a "
            "higher level."
        )
        sheet.warn(
            water.pressure > 3 * level.pressure, message, given=water.pressure, own=level.pressure
        )
        return _Steam(water.mass_flow, water.enthalpy)

    def _export(
        self, sheet: api.Sheet, level: _Level, index: int, share: api.Value | int
    ) -> api.Value:
        """Send out the economised water that units downstream ask for, and return its flow."""
        port = f"{level.name}_feedwater"
        if not sheet.is_connected(port):
            return api.constant("0 kg/s")
        flow = share * sheet.downstream(demands.FEEDWATER, default=0, outlet=port)
        flow = sheet.value(f"{port}_flow", flow, "kg/s", f"{level.name.upper()} feedwater sent out")
        temperature = sheet[f"{level.name}_boiling"] - self.approach
        sheet.outlet(port, api.Steam(flow, level.drum, temperature, level.marks[index]))
        return flow

    def _feedwater(self, sheet: api.Sheet, needed: api.Value) -> api.Value:
        """Declare the make-up and any surplus, and return the enthalpy of all water mixed."""
        streams = {port: getattr(self, port) for port in _OWN_WATER}
        waters = [steam.entering(sheet, port, each) for port, each in streams.items() if each]
        returned = api.total([api.constant("0 kg/s"), *(each.mass_flow for each in waters)])
        make_up = sheet.value("make_up", api.maximum(needed - returned, 0), "kg/s", "Make-up water")
        fresh = steam.fresh_water(make_up)
        sheet.enters("Make-up water", fresh)
        waters.append(steam.entering(sheet, "make_up", fresh))
        carried = api.total(each.mass_flow * each.enthalpy for each in waters)
        mixed = carried / (returned + make_up)
        surplus = api.Steam(returned + make_up - needed, enthalpy=mixed)
        sheet.leaves("Condensate back to other units", surplus)
        return mixed

    def _check_cold_end(self, sheet: api.Sheet, stack: api.Value, low: _Level) -> None:
        feed = sheet["feed_enthalpy"]
        message = "its condensate and drains are steam, or too hot to take heat. Connect water."
        sheet.require(feed < low.marks[-1], message)
        water = steam_tables.steam_temperature(low.drum, feed)
        water = sheet.value("feed_temperature", water, "degC", source=steam_tables.TABLES)
        message = (
            "its feedwater, at {water}, cannot cool its gas to {stack}. Raise "
            "least_stack_temperature."
        )
        sheet.require(stack > water, message, water=water, stack=stack)

    def _release(self, sheet: api.Sheet, stack: api.Value, pressure: api.Value) -> None:
        gas, traits = self.exhaust, self.exhaust.traits
        amounts = {**gas.amounts}
        if "gross_power" in amounts:
            amounts["gross_power"] += _STEAM_CYCLE * sheet["hrsg_duty"]
            traits = {**traits, "boiler_temperature": stack}
        if "SO2" in gas.flows:
            message = (
                "its gas holds over 30 ppm of SO2, and acid condenses from it at {stack}. Raise "
                "least_stack_temperature to 120 degC."
            )
            is_sour = gas.flow("SO2") > "30 ppm" * gas.molar_flow
            sheet.warn(is_sour & (stack < "119 degC"), message, stack=stack)
        sheet.outlet("flue_gas", api.Material(gas.flows, stack, pressure, amounts, traits))
