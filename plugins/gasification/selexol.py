"""Chen's model of CO2 absorption in Selexol, and of the machines that it needs."""

from flowcost import api
from flowcost.plugins.gasification.common import flow_of
from flowcost.plugins.sources import CHEN

SOLVENT_MASS, SOLVENT_VOLUME = "280 lb/lbmol", "32.574 gal/lbmol"
LEAN = "30 degF"
_SOLVENT_HEAT = api.constant("0.49 Btu/lb/delta_degF") * SOLVENT_MASS
_HEAT_OF_SOLUTION = api.constant("160 Btu/lb") * api.molar_mass("CO2")
# CO2's solubility is 0.0908 - 0.0008 T scf a gallon for each psia, with T in degF.
_PER_SCF = api.constant("1 lbmol/gal/psi") / 377.05 * SOLVENT_VOLUME
_AT_ZERO, _SLOPE = 0.0908, 0.0008
# Each gas's solubility over that of CO2.
LIGHT_GASES, H2S = {"H2": 0.013, "CO": 0.028, "CH4": 0.067}, 8.93
_FITTED = api.Range(30, 77, source=CHEN, advice="Lower its pressure, or its CO2.")
GAS_HEAT = "29 kJ/kmol/K"  # assumed, for gas that is mostly hydrogen


def solubility(temperature: api.Value | str) -> api.Value:
    """Return the moles of CO2 that a mole of solvent holds for each unit of partial pressure."""
    return (_AT_ZERO - _SLOPE * api.constant(temperature).number("degF")) * _PER_SCF


def excess(removal: api.Value, pressure: api.Value) -> api.Value:
    """Return the solvent that an absorber needs, over the least that equilibrium allows."""
    return 1.26 / (1 - removal) ** 0.07 - 0.0002 * pressure.number("psi")


def compression(
    flow: api.Value, start: api.Value, end: api.Value, heat_ratio: float, efficiency: api.Value
) -> api.Value:
    """Return the power of one adiabatic stage, for a gas at the lean solvent's temperature."""
    exponent = 1 - 1 / heat_ratio
    head = api.constant(f"{api.ideal_gas.GAS_CONSTANT} kJ/kmol/K") * LEAN / exponent
    return flow * head * ((end / start) ** exponent - 1) / efficiency


class CarbonStage:
    """The absorber for CO2, whose solvent is regenerated in a sump and three flashes."""

    co2_removal = api.parameter(
        "%(CO2, captured)",
        95,
        "Share of the CO2 that is captured, if the co2 outlet is connected",
        source=api.assumed("for about 90 % of a shifted syngas's carbon"),
        valid=api.Range(70, 99.5, source=api.assumed("round the thesis's 90 to 97 %")),
        limits=api.Range(0, 100, open_low=True, open_high=True),
    )
    absorber_temperature = api.parameter(
        "degF", 55, "Gas into the absorber", source=CHEN, limits=api.Range(30, 120)
    )
    first_flash = api.parameter("psi", 60, source=CHEN, limits=api.POSITIVE)
    second_flash = api.parameter("psi", 14.7, source=CHEN, limits=api.POSITIVE)
    third_flash = api.parameter("psi", 4, source=CHEN, limits=api.POSITIVE)
    pump_efficiency = api.parameter("%", 80, source=CHEN, limits=api.SHARE)
    turbine_efficiency = api.parameter("%", 78, source=CHEN, limits=api.SHARE)
    compressor_efficiency = api.parameter("%", 82, source=CHEN, limits=api.SHARE)
    refrigerant_temperature = api.parameter("degF", 10, source=CHEN, limits=api.Range(-60, 29))

    def _absorb(self, sheet: api.Sheet, gas: api.Material) -> dict[str, api.Value]:
        """Name the solvent's flow, and return the product: CO2, with the gases that go with it."""
        assert gas.pressure is not None
        taken = self.co2_removal * gas.flow("CO2")
        partial = gas.pressure * gas.flow("CO2") / gas.molar_flow
        partial = sheet.value(
            "co2_pressure", partial, "psi", "Partial pressure of CO2", source=CHEN
        )
        more = sheet.value("solvent_excess", excess(self.co2_removal, gas.pressure), source=CHEN)
        left = gas.pressure * (gas.flow("CO2") - taken) / (gas.molar_flow - taken)
        message = (
            "its lean solvent, flashed at {flash}, cannot take CO2 from {partial} down to {left}. "
            "Lower co2_removal or third_flash, or raise the gas's pressure."
        )
        flash, left = self.third_flash, sheet.convert(left, "psi")
        is_possible = (left > flash) & (partial > more * flash)
        sheet.require(is_possible, message, flash=flash, partial=partial, left=left)
        chilling = (gas.molar_flow - taken) * GAS_HEAT * (self.absorber_temperature - LEAN)
        heat = taken * _HEAT_OF_SOLUTION + sheet.value("gas_chilling", chilling, "MW", source=CHEN)
        # The equation for the flow, solved with those for its warming and its residual CO2.
        warming = partial * _SLOPE * _PER_SCF * heat / _SOLVENT_HEAT / "1 delta_degF"
        solvent = (more * taken + warming) / (solubility(LEAN) * (partial - more * flash))
        solvent = sheet.value("solvent_flow", solvent, "lbmol/h", "Solvent for CO2", source=CHEN)
        rich = LEAN + heat / (solvent * _SOLVENT_HEAT)
        rich = sheet.value("rich_temperature", rich, "degF", source=CHEN, valid=_FITTED)
        return {"CO2": taken, **self._sump(sheet, gas, partial / more)}

    def _sump(self, sheet: api.Sheet, gas: api.Material, co2: api.Value) -> dict[str, api.Value]:
        """Name the sump's recycle, and return the light gases that stay in the solvent.

        `co2` is the pressure that the rich solvent's CO2 exerts.
        """
        assert gas.pressure is not None
        psia = gas.pressure.number("psi")
        sump = api.minimum(0.0402 * psia**1.415, psia).times("psi")
        sump = sheet.value("sump_pressure", sump, "psi", source=CHEN)
        held = sheet["solvent_flow"] * solubility(sheet["rich_temperature"])
        held *= gas.pressure / gas.molar_flow
        dissolved = {x: held * r * gas.flows[x] for x, r in LIGHT_GASES.items() if x in gas.flows}
        if not dissolved:
            sheet.refuse("its gas holds no H2, CO or CH4. For a flue gas, use solvent_capture.")
        source = api.assumed("the sump's gas is at equilibrium with the solvent")
        lights = gas.pressure * flow_of(gas, dissolved) / gas.molar_flow
        room = api.maximum(sump - co2, sump / 10)
        kept = api.minimum(room / lights, 1)
        kept = sheet.value(
            "light_gas_kept", kept, "%", "Dissolved fuel left in the CO2", source=source
        )
        recycle = (1 - kept) * api.total(dissolved.values()) * sump / room
        sheet.value("recycle_flow", recycle, "lbmol/h", "Gas recycled from the sump", source=source)
        return {species: kept * flow for species, flow in dissolved.items()}

    def _machines(self, sheet: api.Sheet, pressure: api.Value, co2: api.Value) -> api.Value:
        """Name the power of each machine, and return their net load."""

        def name(key: str, power: api.Value) -> api.Value:
            return sheet.value(f"{key}_power", power, "MW", source=CHEN)

        flashes = self.first_flash, self.second_flash, self.third_flash
        message = "its flashes must fall in turn from its sump's {sump}. Change their pressures."
        sump, volume = sheet["sump_pressure"], sheet["solvent_flow"] * SOLVENT_VOLUME
        falls = (sump > flashes[0]) & (flashes[0] >= flashes[1]) & (flashes[1] >= flashes[2])
        sheet.require(falls, message, sump=sump)
        second = (35.619 * api.log(pressure.number("psi")) - 169.88).times("psi")
        second = sheet.value(
            "letdown_pressure", api.maximum(second, flashes[1]), "psi", source=CHEN
        )
        recovered = name("first_turbine", (pressure - sump) * volume * self.turbine_efficiency)
        recovered += name("second_turbine", (sump - second) * volume * self.turbine_efficiency)
        loads = [name("pump", pressure * volume / self.pump_efficiency)]
        eta = self.compressor_efficiency
        # The thesis has no equations for the sump. In its example this takes 47 hp, and his 2,965.
        loads.append(name("recycle", compression(sheet["recycle_flow"], sump, pressure, 1.4, eta)))
        held = sheet["solvent_flow"] * solubility(LEAN)
        above = [api.minimum(held * (flash - flashes[2]), co2) for flash in flashes[:2]]
        for key, flow, flash in (
            ("second_flash", above[0] - above[1], flashes[1]),
            ("third_flash", above[1], flashes[2]),
        ):
            loads.append(name(key, compression(flow, flash, flashes[0], 1.3, eta)))
        duty = sheet.value("chiller_duty", sheet["gas_chilling"] + loads[0], "MW", source=CHEN)
        drop = duty / (sheet["solvent_flow"] * _SOLVENT_HEAT)
        sheet.value("solvent_chilling", drop, "K", source=CHEN)
        loads.append(name("chiller", self._chiller(duty)))
        return api.total(loads) - recovered

    def _chiller(self, duty: api.Value) -> api.Value:
        per_kilowatt = 1000 * (9 + self.refrigerant_temperature.number("degF") / 10)
        return (duty.number("Btu/h") / per_kilowatt).times("kW")
