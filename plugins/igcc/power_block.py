"""From clean syngas to electricity: the gas turbines and the steam cycle."""

from flowcost import api
from flowcost.plugins import igcc_costs
from flowcost.plugins.igcc.area import (
    AREAS,
    CONDENSATE,
    HRSG_PRESSURES,
    MAKEUP,
    SYNGAS_HEAT,
    Area,
    area,
    by_yield,
    check_against_yield,
    check_liquid,
    electric,
    ratio,
    simulated,
    specific,
    trains,
    worked_back,
)
from flowcost.plugins.igcc.quantities import COOLER_HEAT, GENERATOR_LOSS
from flowcost.plugins.igcc.streams import Diluent, Exhaust, Syngas
from flowcost.plugins.igcc_costs import KW_PER_HP
from flowcost.plugins.power.hosts import ATMOSPHERIC, typical_flue_gas
from flowcost.plugins.sources import IGCC_REPORT as REPORT

_GENERATOR = 0.985
_MAIN_STEAM = AREAS["hrsg"].train  # lb/h
_PRINTED = REPORT["Illustrative Results"].noting("ratio of printed figures")


def _shaft_power(sheet: api.Sheet, work: api.Value | None, expected: api.Value) -> api.Value:
    if work is None:
        return by_yield(sheet, "shaft_power", expected)
    if "shaft_power" in sheet:
        sheet.refuse("work and shaft_power say the same. Set only one.")
    shaft = sheet.value("shaft_power", abs(work), source=REPORT["listing, DCGT and DCST"])
    check_against_yield(sheet, "work", shaft, expected)
    return shaft


@area("igcc_gas_turbine", outlets={"exhaust": Exhaust})
class GasTurbine(Area):
    """GE 7FB gas turbines on diluted syngas, costed by their shaft power."""

    syngas: Syngas
    nitrogen: Diluent
    operating_trains = trains(2, "NGT")
    specific_power = api.parameter(
        "hp(shaft)*h/MMBtu",
        463_818 / _GENERATOR / KW_PER_HP / SYNGAS_HEAT,
        "Shaft power per syngas heat",
        source=_PRINTED,
    )
    generator_efficiency = api.parameter(
        "%",
        _GENERATOR * 100,
        "Generator efficiency",
        source=REPORT["listing, power summary"],
        valid=api.Range(90, source=api.assumed("any large generator")),
    )
    shaft_power = api.optional("hp(shaft)", "Net shaft power")
    work = simulated("Net shaft power of either sign", "WGT")

    def performance(self, sheet: api.Sheet) -> None:
        shaft = _shaft_power(sheet, self.work, self.specific_power * self.syngas.heat_flow)
        sheet.require(
            shaft <= self.syngas.heat_flow,
            "its shaft power, {shaft}, is more than the heat in its syngas, {heat}. Lower it.",
            shaft=sheet.convert(shaft, "MW"),
            heat=sheet.convert(self.syngas.heat_flow, "MW"),
        )
        power = self.generator_efficiency * electric(shaft)
        power = sheet.value("power", power, "MW", "Electric power")
        sheet.generates(power)
        sheet.tally(GENERATOR_LOSS, electric(shaft) - power)
        sheet.leaves("Generator loss", shaft - power)
        gas = self.syngas
        sulfur, heat = gas.sulfur + gas.other_sulfur, gas.heat_flow - shaft
        sheet.outlet("exhaust", Exhaust(gas.heat_flow, gas.carbon, sulfur, heat))
        share = sulfur / api.molar_mass("S") / gas.molar_flow
        ratio(sheet, "fuel_sulfur", share, "%", (0, 0.1), "Take the sulfur out with a selexol.")
        fix = "Set a shaft power that goes with the heat of its syngas."
        efficiency = ratio(sheet, "efficiency", shaft / gas.heat_flow, "%", (28, 42), fix)
        message = f"no gas turbine has an efficiency of {{efficiency}} (HHV). {fix}"
        sheet.require(efficiency <= "55 %", message, efficiency=efficiency)

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.gas_turbine(
            self.per_train(sheet, sheet["shaft_power"], "hp", AREAS["gas_turbine"].train)
        )
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCGT"])


@area("igcc_hrsg", outlets={"steam": api.Steam, "flue_gas": api.Port(api.Material, optional=True)})
class HeatRecovery(Area):
    """Raises steam from the exhaust and the syngas coolers.

    Its flue gas has the exhaust's carbon and sulfur, and is otherwise typical. If no unit takes
    it, it is released here.
    """

    exhaust: Exhaust
    operating_trains = trains(1, "NHR")
    pressure = api.parameter(
        "psi",
        1910.85,
        "High-pressure steam",
        source=worked_back("1,910.85 psi"),
        valid=HRSG_PRESSURES,
        limits=api.POSITIVE,
        symbol="PHPS",
    )
    steam_yield = specific(
        "lb(steam)/MMBtu", _MAIN_STEAM / SYNGAS_HEAT, "Steam per syngas heat", _PRINTED
    )
    steam_flow = api.optional("lb(steam, water)/h", "High-pressure steam flow", symbol="HPS")
    flue_gas_composition = api.table(
        "%(volume, wet)",
        {"CO2": 8, "H2O": 6.5, "O2": 10.7, "N2": 73.9, "Ar": 0.9},
        "Flue gas by mole",
        source=api.assumed("usual for a turbine on syngas diluted with nitrogen"),
    )
    stack_temperature = api.parameter(
        "degC", 130, source=api.assumed("above the acid dew point"), valid=(60, 200)
    )

    def performance(self, sheet: api.Sheet) -> None:
        flow = by_yield(sheet, "steam_flow", self.steam_yield * self.exhaust.fuel_heat)
        source = api.assumed("main steam near 540 degC; the report does not print it")
        enthalpy = sheet.value("steam_enthalpy", "3450 kJ/kg", "kJ/kg", source=source)
        sheet.outlet("steam", api.Steam(flow, self.pressure, enthalpy=enthalpy))
        gas = self._flue_gas(sheet)
        sheet.tally(api.plant.CONDENSER_DUTY, self.exhaust.heat - gas.energy_flow())
        sheet.enters("Feedwater", {"H2O": flow / api.molar_mass("H2O")})
        sheet.enters("Air, diluent and the rest of the fuel", rest="H O N Ar")
        coolers = sheet.lookup(COOLER_HEAT, default=0)
        sheet.enters("Heat from the syngas coolers", rest="energy", most=coolers)
        sheet.leaves("Reheat, other steam and losses", rest="energy")

    def _flue_gas(self, sheet: api.Sheet) -> api.Material:
        carbon, sulfur = self.exhaust.carbon, self.exhaust.sulfur / api.molar_mass("S")
        flows = typical_flue_gas(sheet, carbon * api.molar_mass("CO2"), self.flue_gas_composition)
        state = self.stack_temperature, api.constant(ATMOSPHERIC)
        gas = api.Material(flows | {"SO2": sulfur}, *state, traits={"fuel": "coal"})
        sheet.outlet("flue_gas", gas)
        co2 = (carbon.number("lbmol/h") * 44.04 * 0.4536).times("kg/h")
        source = REPORT["listing, power summary"]
        co2 = sheet.value("co2", co2, "tonne/h", "CO2 to the stack", source=source)
        is_released = not sheet.is_connected("flue_gas")
        sheet.tally(api.plant.CO2_PRODUCED, co2 if is_released else gas.mass("CO2"))
        if is_released:
            sheet.emits("CO2", co2)
            sheet.emits("SO2", gas.mass("SO2"))
        return gas

    def cost(self, sheet: api.Sheet) -> None:
        steam = self.per_train(sheet, sheet["steam_flow"], "lb/h", _MAIN_STEAM)
        train = igcc_costs.heat_recovery(steam, self.pressure.number("psi"))
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCHR"])


@area("igcc_steam_turbine", outlets={"condensate": api.Steam})
class SteamTurbine(Area):
    """The steam turbine with its condenser."""

    steam: api.Steam
    operating_trains = trains(1, "NST")
    specific_power = api.parameter(
        "hp(shaft)*h/lb(steam)",
        300_393 / KW_PER_HP / _MAIN_STEAM,
        "Power per main steam",
        source=_PRINTED,
    )
    condensate_yield = specific(
        "lb/lb", CONDENSATE / _MAIN_STEAM, "Condensate per main steam", _PRINTED
    )
    shaft_power = api.optional("hp(shaft)", "Power output")
    work = simulated("Power output of either sign", "WST")
    condensate_flow = api.optional("lb(steam, water)/h", "Water from the condenser", symbol="PH2O")

    def performance(self, sheet: api.Sheet) -> None:
        steam = self.steam.mass_flow
        shaft = _shaft_power(sheet, self.work, self.specific_power * steam)
        sheet.generates(sheet.value("power", electric(shaft), "MW", "Electric power"))
        sheet.tally(api.plant.CONDENSER_DUTY, -sheet["power"])
        water = by_yield(sheet, "condensate_flow", self.condensate_yield * steam)
        sheet.outlet("condensate", api.Steam(water))
        sheet.enters("Other condensate", rest="H O", most=steam)
        sheet.leaves("Steam to the process", rest="H O", most=steam)
        sheet.leaves("Condenser", rest="energy")
        self._check_steam(sheet)

    def _check_steam(self, sheet: api.Sheet) -> None:
        steam, enthalpy = self.steam, self.steam.known_enthalpy()
        fix = "Feed it the steam of an igcc_hrsg, or use steam_turbine."
        if enthalpy is None or steam.pressure is None:
            message = (
                f"its yield is for hot main steam, and the state of its feed is not known. {fix}"
            )
            sheet.warn(steam.mass_flow > 0, message)
            return
        message = f"its yield is for hot main steam, not for {{enthalpy}} at {{pressure}}. {fix}"
        shown = {"enthalpy": enthalpy, "pressure": steam.pressure}
        sheet.require((enthalpy >= "2800 kJ/kg") & (steam.pressure >= "20 bar"), message, **shown)
        sheet.warn((enthalpy < "3300 kJ/kg") | (steam.pressure < "60 bar"), message, **shown)
        fix = "Set a power that goes with its steam."
        work = ratio(
            sheet, "work_per_heat", sheet["power"] / steam.energy_flow(), "%", (30, 52), fix
        )
        message = f"no steam cycle turns {{work}} of the heat of its main steam into power. {fix}"
        sheet.require(work <= "65 %", message, work=work)

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.steam_turbine(
            self.per_train(sheet, sheet["shaft_power"], "hp", AREAS["steam_turbine"].train)
        )
        source = REPORT["listing, DCST"].noting("the listing pays for one train only")
        sheet.capital("direct_cost", self.all_trains(train), source=source)


@area("boiler_feedwater", outlets={})
class BoilerFeedwater(Area):
    """Polishes the condensate and treats make-up water. Their return is not modelled."""

    condensate: api.Steam
    makeup_share = api.parameter(
        "%",
        100 * MAKEUP / CONDENSATE,
        "Make-up water per condensate",
        source=worked_back("5,679.4 lb/h"),
    )
    makeup = api.optional("lb(steam, water)/h", "Make-up water", symbol="RH2O")

    def performance(self, sheet: api.Sheet) -> None:
        by_yield(sheet, "makeup", self.makeup_share * self.condensate.mass_flow)
        check_liquid(sheet, self.condensate)

    def cost(self, sheet: api.Sheet) -> None:
        raw = self.per_train(sheet, sheet["makeup"], "lb/h", MAKEUP, "train_makeup")
        polished = self.per_train(sheet, self.condensate.mass_flow, "lb/h", CONDENSATE)
        train = igcc_costs.boiler_feedwater(raw, polished)
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCBFW"])
