"""The absorber, with its intercoolers, wash column and solvent pumps."""

from typing import NamedTuple

from flowcost import api
from flowcost.plugins.deep_capture import regressions, sizes
from flowcost.plugins.deep_capture.regressions import Duty
from flowcost.plugins.deep_capture.system import (
    COOLED,
    MEA,
    OWN_DUTY,
    REFERENCE_SOLVENT,
    Member,
    RichSolvent,
    count_energy,
    equation,
    equipment,
    lettered,
    member,
    not_fitted,
    regressed,
    simulated,
)
from flowcost.plugins.emissions import amine, controls, quantities
from flowcost.plugins.sources import IECM, MASS_BALANCE

Ends = tuple[float, float]


class Fit(NamedTuple):
    """The ranges that were simulated for one fuel."""

    co2_fraction: Ends  # mol%
    removal: Ends  # %
    gas_flow: Ends  # tonne/h
    temperature: Ends  # °C
    lean_loading: Ends


_FITS = {
    "coal": Fit((7, 15), (90, 99), (2033.7, 4068.3), (30, 50), (0.1, 0.3)),
    "gas": Fit((4, 6), (90, 98), (1551, 7758), (45, 45), (0.2, 0.2)),
}
# Moles of MEA that one mole of each acid gas binds, in Eq. 43b.
_ACID_GASES = {"SO2": 2, "SO3": 2, "NO2": 2, "HCl": 1}
_MACHINE = api.Range(50, 90, source=api.assumed("usual for a large pump or fan"))


def _range(fuel: str, key: str) -> api.Range:
    advice = "Keep within it, or set its results from a simulation of your own."
    if key == "gas_flow":
        advice = (
            "It is the nearest simulated plant in proportion; treat its cost as an extrapolation."
        )
    source = IECM["Table 10"].noting(f"the {fuel} cases")
    low, high = getattr(_FITS[fuel], key)
    return api.Range(low, high, source=source, advice=advice)


def _acid_removal(default: float, species: str) -> api.Value:
    source = api.assumed("usual for MEA")
    return api.parameter("%", default, f"{species} that the solvent takes up", source=source)


@member(
    "amine_absorber",
    {"flue_gas": api.Material},
    {"flue_gas": api.Material, "solvent": RichSolvent},
    operators=2,
)
class Absorber(Member):
    """Takes CO2 into 30 % MEA, by the report's regressions for coal or for gas.

    It also counts the blower's power, and the cooling water and operators of the whole system.
    Outside the sizes that were simulated it is the nearest of those, scaled in proportion.
    """

    flue_gas: api.Material
    removal = api.parameter(
        "%(CO2, captured)",
        95,
        "CO2 captured",
        source=IECM["Table 14"],
        limits=api.Range(0, 100, open_low=True, open_high=True),
        symbol="η",
    )
    lean_loading = api.parameter(
        "",
        0.2,
        "CO2 per MEA in the lean solution, by mole",
        source=IECM["Table 14"],
        limits=api.Range(0, 0.5, open_high=True),
        symbol="φ",
    )
    columns = api.optional("", "Absorber columns", limits=(1, None), whole=True)
    intercoolers_per_absorber = api.optional(
        "", "Intercoolers per absorber", limits=(1, None), whole=True
    )
    pump_efficiency = api.parameter(
        "%", 75, "Pump efficiency", source=IECM["Table 6"], valid=_MACHINE, limits=api.SHARE
    )
    blower_efficiency = api.parameter(
        "%",
        75,
        "Blower efficiency",
        source=api.assumed("a usual fan"),
        valid=_MACHINE,
        limits=api.SHARE,
    )
    cooling_energy = api.parameter(
        "kWh(electric)/tonne(water)",
        0.32,
        "Power per cooling water",
        source=api.calibrated(f"420 MW net at 95 % capture in {IECM['Table 15']}"),
    )
    power_price = api.parameter(
        "$/MWh(electric)",
        "30 USD_2018/MWh",
        "Price of the power and steam that the system takes",
        source=api.assumed("the case study's COE without capture"),
    )
    so2_uptake = _acid_removal(99.5, "SO2")
    so3_uptake = _acid_removal(99.5, "SO3")
    no2_uptake = _acid_removal(25, "NO2")
    hcl_uptake = _acid_removal(95, "HCl")

    liquid_to_gas = simulated("", "Liquid-to-gas ratio")
    regeneration_heat = simulated("MW(thermal)", "Heat to regenerate (reboiler duty)")
    exhaust_loss = simulated("kg(MEA)/h", "MEA lost with the gas")
    wash_flow = simulated("tonne/h", "Gas to wash")
    top_temperature = simulated("degC", "Gas at the top")
    wash_temperature = simulated("degC", "Gas after the wash")
    wash_duty = simulated("MW(thermal)", "Wash column duty")
    packing_volume = simulated("m**3", "Packing volume")
    intercooler_duty = api.optional("MW(thermal)", "Intercooler duty")
    pressure_drop = simulated("kPa(difference)", "Pressure drop")
    cooling_water = simulated("tonne(water)/h", "Cooling water")
    pump_power = simulated("MW(electric)", "Pump power")

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.flue_gas
        uncooled = "its flue gas has passed no cooler. Put a flue_gas_cooler before it."
        if gas.temperature is None or not {"fuel", COOLED} & gas.traits.keys():
            sheet.refuse(uncooled)
        if COOLED not in gas.traits:
            sheet.warn(gas.molar_flow > 0, f"no blower or SO2 polisher is costed: {uncooled}")
        self._is_coal = amine.on_coal(gas)
        treated, co2 = controls.capture(
            sheet, gas, self.removal, "tonne/h", IECM["Section 3.3"], "solvent"
        )
        duty = self._duty(sheet, gas.temperature)
        self._solvent(sheet, duty, co2.flow("CO2"))
        self._wash(sheet, duty)
        self._column(sheet, duty)
        self._power(sheet, duty)
        self._warn_where_the_fit_misleads(sheet)
        sheet.leaves("Cooling", rest="energy")
        treated = self._take_acid_gases(sheet, treated)
        sheet.outlet("flue_gas", treated.replace(temperature=sheet["wash_temperature"]))
        lean = sheet["lean_mass_flow"], sheet["regeneration_heat"]
        lost = sheet["acid_gas_loss"] + sheet["exhaust_loss"]
        prices = {quantities.POWER_PRICE: self.power_price}  # so that the system has one
        sheet.outlet(
            "solvent", RichSolvent(*lean, co2.flow("CO2"), lost, sheet["scale"]), prices=prices
        )

    def _duty(self, sheet: api.Sheet, temperature: api.Value) -> Duty:
        """Return what it is asked to do, at the nearest size that was simulated."""
        gas = self.flue_gas

        def fitted(name: str, value: api.Value, unit: str, label: str, key: str) -> api.Value:
            coal, other = (_range(fuel, key) for fuel in _FITS)
            return amine.fitted(
                sheet, name, value, unit, label, self._is_coal, (coal, other)
            ).number(unit)

        moles = sheet.value("gas_moles", gas.molar_flow, "kmol/s", "Flue gas", source=MASS_BALANCE)
        state = (
            fitted("co2_fraction", gas.flow("CO2") / moles, "%", "CO2 by mole", "co2_fraction"),
            fitted("applied_removal", self.removal, "%", "CO2 captured", "removal"),
            fitted("applied_lean_loading", self.lean_loading, "", "Lean loading", "lean_loading"),
            fitted("inlet_temperature", temperature, "degC", "Inlet temperature", "temperature"),
        )
        flow = fitted("gas_flow", gas.mass_flow, "tonne/h", "Flue gas by mass", "gas_flow")
        ends = zip(*(fit.gas_flow for fit in _FITS.values()), strict=True)
        least, most = (amine.by_fuel(self._is_coal, *pair) for pair in ends)
        label, source = "Size over the nearest simulated size", api.assumed("flows in proportion")
        scale = flow / api.minimum(api.maximum(flow, least), most)
        scale = sheet.value("scale", scale, "", label, source=source)
        flows = moles.number("kmol/s"), flow, sheet["co2_captured"].number("tonne/h")
        return Duty(*state, *(each / scale for each in flows))

    def _warn_where_the_fit_misleads(self, sheet: api.Sheet) -> None:
        if self.regeneration_heat is not None:
            return
        is_regressed = sheet.downstream(OWN_DUTY, default=0) <= 0
        fix = f"set {sheet.name}.regeneration_heat from a simulation of your own."
        message = (
            "at a lean loading of {loading} its reboiler duty is too low: Eq. 5 has it falling "
            f"above 0.20, and {IECM['Section 2.6.1.4']} has it rising. Keep to 0.20, or {fix}"
        )
        is_rich = api.above(self.lean_loading, "0.2")
        sheet.warn(is_regressed & is_rich, message, loading=self.lean_loading)
        if self._is_coal is not True:
            message = (
                "at {removal} on gas its reboiler duty is too low, by 12 % at 90 %, so that the "
                f"cost of going on to 95 % is three times too high [{IECM['Table 9']}]. "
                f"Keep to 95 %, or {fix}"
            )
            misleads = is_regressed & ~api.at_least(self.removal, "95 %")
            on_gas = misleads if self._is_coal is False else misleads & ~self._is_coal
            sheet.warn(on_gas, message, removal=self.removal)

    def _solvent(self, sheet: api.Sheet, duty: Duty, co2: api.Value) -> None:
        scale = sheet["scale"]
        ratio = regressed(sheet, "liquid_to_gas", regressions.liquid_to_gas(duty), "", equation(4))
        lean = ratio * sheet["gas_moles"]
        lean = sheet.value("lean_flow", lean, "kmol/s", "Lean solution", source=MASS_BALANCE)
        # Eq. 5 is judged here, because a negative duty drags several later regressions down with
        # it and is the cause that an engineer would look for.
        flows = (flow.number("kmol/s") / scale for flow in (co2, lean))
        heat = (scale * regressions.reboiler_duty(duty, *flows)).times("MW")
        source = equation(5).noting("the CO2 is in kmol/s here")
        heat = sheet.value("regeneration_heat", heat, source=source, limits=api.UNBOUNDED)
        is_given = sheet.downstream(OWN_DUTY, default=0) > 0
        sheet.require(
            (heat > 0) | is_given, not_fitted(sheet, "regeneration_heat", source), value=heat
        )
        source = IECM["Table 11"].noting("its reference flows give 23.47 kg/kmol")
        mass = sheet.value("lean_mass_flow", lean * "23.47 kg/kmol", "tonne/h", source=source)
        loss = regressions.exhaust_loss(duty, mass.number("tonne/h") / scale)
        regressed(sheet, "exhaust_loss", loss, "kg/h", equation(17), scale)

    def _wash(self, sheet: api.Sheet, duty: Duty) -> None:
        flow, scale = regressions.wash_flow(duty), sheet["scale"]
        flow = regressed(sheet, "wash_flow", flow, "tonne/h", equation(11), scale)
        top = regressions.top_temperature(duty, sheet["liquid_to_gas"], flow)
        top = regressed(sheet, "top_temperature", top, "degC", equation(6))
        washed = regressions.wash_temperature(duty, top)
        regressed(sheet, "wash_temperature", washed, "degC", equation(7))
        cooling = regressions.wash_duty(duty, flow, top)
        regressed(sheet, "wash_duty", cooling, "MW", equation(12), scale)

    def _column(self, sheet: api.Sheet, duty: Duty) -> None:
        scale, is_coal = sheet["scale"], self._is_coal
        lean = sheet["lean_flow"].number("kmol/s") / scale
        mass = sheet["lean_mass_flow"].number("tonne/h") / scale
        packing = regressions.absorber_packing(duty, lean)
        packing = regressed(sheet, "packing_volume", packing, "m**3", equation(8), scale)
        if self.intercooler_duty is None:
            self._intercooler_duty(sheet, duty, mass)
        given = duty, packing, mass, sheet["intercooler_duty"].number("MW") / scale
        drops = regressions.pressure_drop_coal(*given), regressions.pressure_drop_gas(*given)
        source = equation(lettered(is_coal, 18, 19))
        regressed(sheet, "pressure_drop", amine.by_fuel(is_coal, *drops), "kPa", source)
        sizes.absorbers(sheet, is_coal, self.removal)

    def _intercooler_duty(self, sheet: api.Sheet, duty: Duty, mass: api.Value) -> None:
        given = duty, sheet["top_temperature"].number("degC"), mass
        fits = regressions.intercooler_duty_coal(*given), regressions.intercooler_duty_gas(*given)
        source = equation(lettered(self._is_coal, 15, 16))
        raw = (sheet["scale"] * amine.by_fuel(self._is_coal, *fits)).times("MW")
        raw = sheet.value("fitted_intercooler_duty", raw, "MW", source=source)
        # It is no error, because Eq. 16 is just below zero in the report's own gas case at 90 %.
        message = f"{source.place} gives an intercooler duty of {{duty}}, which is taken as zero."
        sheet.warn(raw < 0, f"{message} Set intercooler_duty if you know it.", duty=raw)
        sheet.value(
            "intercooler_duty", api.maximum(raw, 0), source=source.noting("never below zero")
        )

    def _power(self, sheet: api.Sheet, duty: Duty) -> None:
        scale, gas = sheet["scale"], self.flue_gas
        lean = sheet["lean_flow"].number("kmol/s") / scale
        water = regressions.cooling_water(duty, lean)
        regressed(sheet, "cooling_water", water, "tonne/h", equation(10), scale)
        sizes.cooling_water(sheet, sheet.downstream(OWN_DUTY, default=0))
        specific = sheet["cooling_water"] / sheet["co2_captured"]
        label = "Cooling water per CO2"
        sheet.value("specific_cooling_water", specific, "tonne/tonne", label, source=equation(10))
        pumps = regressions.pump_power(lean, self.pump_efficiency.number("%"))
        regressed(sheet, "pump_power", pumps, "MW", equation(13), scale)
        source = api.assumed("ideal gas; the report gives no equation for the blower")
        pressure = "1.01325 bar" if gas.pressure is None else gas.pressure
        volume = sheet["gas_moles"] * "8.314463 kJ/kmol/K" * sheet["inlet_temperature"] / pressure
        volume = sheet.value("gas_volume", volume, "m**3/s", source=source)
        blower = volume * sheet["pressure_drop"] / self.blower_efficiency
        blower = sheet.value("blower_power", blower, "MW", source=source)
        cooling = self.cooling_energy * sheet["cooling_water"]
        cooling = sheet.value("cooling_power", cooling, "MW", source=api.Source("specific load"))
        load = blower + sheet["pump_power"] + cooling
        label = "Blower, pumps and cooling"
        load = sheet.value("power", load, "MW", label, source=IECM["Section 3.3"], headline=True)
        sheet.consumes(load)
        count_energy(sheet, load, self.power_price)

    def _take_acid_gases(self, sheet: api.Sheet, gas: api.Material) -> api.Material:
        shares = self.so2_uptake, self.so3_uptake, self.no2_uptake, self.hcl_uptake
        uptake = {s: x for s, x in zip(_ACID_GASES, shares, strict=True) if s in gas.flows}
        bound = api.total(_ACID_GASES[s] * share * gas.flow(s) for s, share in uptake.items())
        source = equation("43b").noting("the removal efficiency is applied once")
        loss = bound * api.molar_mass(MEA) if uptake else 0
        sheet.value("acid_gas_loss", loss, "kg/h", "MEA bound by acid gases", source=source)
        sheet.leaves("Acid gases bound by MEA", {s: x * gas.flow(s) for s, x in uptake.items()})
        return gas.with_flows(**{s: (1 - share) * gas.flow(s) for s, share in uptake.items()})

    def cost(self, sheet: api.Sheet) -> None:
        gas = sheet["gas_moles"] / "102600 kmol/h"
        size = gas * (sheet["co2_fraction"] / "13.5 %") * (sheet["liquid_to_gas"] / 3.75)
        vessel = amine.by_fuel(self._is_coal, 117.11 * size**0.981, 461.37 * size**0.8738)
        equipment(
            sheet, "vessel", vessel, lettered(self._is_coal, "24a", "24b"), "Absorber vessels"
        )
        count = sheet["intercooler_count"]
        each = sheet["intercooler_duty"] / count / "37.4 MW"
        equipment(sheet, "intercoolers", count * 2.353 * each**0.65 * 3.18, 25)
        condenser = 0.263 * (sheet["wash_duty"] / "22.73 MW") ** 0.44 * 1.88
        equipment(sheet, "wash_condenser", condenser, 26, "Wash column condenser")
        drum = 0.1087 * (sheet["wash_flow"] / "195.8 tonne/h") ** 0.65 * 2.0
        equipment(sheet, "wash_drum", drum, 27, "Wash column knock-out drum")
        pumps = 15.42 * (sheet["lean_mass_flow"] / REFERENCE_SOLVENT) ** 0.8969
        equipment(sheet, "pumps", pumps, 29, "Circulation pumps")
