"""An intercooled compressor for CO2, which is far from an ideal gas."""

from flowcost import api
from flowcost.plugins.power import cooling
from flowcost.plugins.properties import gas
from flowcost.plugins.solvent_capture import real_gas
from flowcost.plugins.solvent_capture.common import plugin
from flowcost.plugins.sources import ENERGY_BALANCE, MASS_BALANCE, NETL_INDUSTRY, typical

_PURITY = api.Range(
    90,
    source=api.assumed("one critical point stands for a mixture that is nearly pure"),
    advice="For another gas, use a compressor.",
)
_RATIO = api.Range(None, 3, source=api.assumed("what one stage gives"), advice="Raise its stages.")
_RISE = "45 K"  # assumed: that of a usual stage, over which the heat capacity is taken
_CO2 = {"co2": api.Material}


@plugin.unit(
    "staged_compressor",
    inlets=_CO2,
    outlets=_CO2,
    source=ENERGY_BALANCE,
    accounting="netl_itemised",
    costed_by={"cost_model": "netl_accounts", "case": "B12B", "accounts": "5.4"},
)
class StagedCompressor(cooling.WaterCooled):
    """Dries CO2 and compresses it, in cooled stages of equal ratio, with the work of a real gas."""

    co2: api.Material
    outlet_pressure = typical(
        "psi", 2214.7, "Outlet pressure", (None, 4500), source=NETL_INDUSTRY, limits=api.POSITIVE
    )
    stages = api.choice(tuple(map(str, range(1, 13))), "8", "Stages", source=NETL_INDUSTRY)
    efficiency = typical(
        "%",
        86.2,
        "Isentropic efficiency of each stage",
        (65, 90),
        source=api.calibrated("to NETL's case B12B: 44.38 MW for 1,281,601 lb/h"),
        limits=api.SHARE,
    )
    drive_efficiency = typical("%", 97, "Motor and gears", (85, 100), limits=api.SHARE)
    cooler_temperature = typical(
        "degC", 35, "Gas after each cooler", (32, 60), limits=api.Range(20, 150)
    )
    pressure_drop = typical(
        "%", 1.5, "Pressure lost in each cooler", (None, 6), limits=api.Range(0, 50)
    )

    def performance(self, sheet: api.Sheet) -> None:
        temperature, pressure, energy = gas.energy_of(sheet, "co2", self.co2)
        dry = self._dried(sheet)
        message = "its outlet_pressure is not above that of its inlet, {inlet}. Raise it."
        sheet.require(self.outlet_pressure > pressure, message, inlet=pressure)
        critical, count = self._critical_point(sheet, dry), int(self.stages)
        gain = (self.outlet_pressure / pressure) ** (1 / count)
        ratio = sheet.value("stage_ratio", gain / (1 - self.pressure_drop), "", valid=_RATIO)
        cool, flow = self.cooler_temperature, dry.molar_flow
        warming = api.gas_energy(dry.flows, cool + _RISE) - (
            kept := api.gas_energy(dry.flows, cool)
        )
        capacity = sheet.value("heat_capacity", warming / flow / _RISE, "kJ/kmol/K")
        works, suction = [], api.minimum(temperature, cool)
        dense = real_gas.enthalpy_departure(temperature, pressure, *critical)
        for stage in range(count):
            start = pressure * gain**stage
            work = real_gas.isentropic_work(suction, start, start * ratio, capacity, *critical)
            label, name = f"Isentropic work of stage {stage + 1}", f"stage_{stage + 1}_work"
            works.append(sheet.value(name, work, "kJ/kmol", label, source=real_gas.SOURCE))
            suction = cool
        shaft = sheet.value("shaft_power", flow * api.total(works) / self.efficiency, "MW")
        power = sheet.value("power", shaft / self.drive_efficiency, "MW", headline=True)
        sheet.consumes(power)
        sheet.value("specific_power", power / dry.mass_flow, "kWh/tonne")
        dense -= real_gas.enthalpy_departure(cool, self.outlet_pressure, *critical)
        dense = sheet.value("heat_of_densifying", flow * dense, "MW", source=real_gas.SOURCE)
        sheet.enters("Heat that a dense gas lacks, which the balances take as ideal", dense)
        cooling.reject(sheet, energy + power + dense - kept)
        sheet.outlet("co2", dry.replace(temperature=cool, pressure=self.outlet_pressure))

    def _dried(self, sheet: api.Sheet) -> api.Material:
        if "CO2" not in self.co2.flows:
            sheet.refuse("its gas holds no CO2. For another gas, use a compressor.")
        flows = {name: flow for name, flow in self.co2.flows.items() if name != "H2O"}
        sheet.leaves("Water dried out", {"H2O": self.co2.flow("H2O")})
        dry = self.co2.replace(flows=flows)
        gas.check_flow(sheet, "co2", dry)
        share = dry.flow("CO2") / dry.molar_flow
        sheet.value("purity", share, "%", "CO2 by mole", source=MASS_BALANCE, valid=_PURITY)
        return dry

    def _critical_point(self, sheet: api.Sheet, dry: api.Material) -> list[api.Value]:
        """Name the mean of those species whose critical point is known."""
        found, known = [], {x: n for x, n in dry.flows.items() if x in real_gas.CRITICAL}
        names = ("critical_temperature", "K"), ("critical_pressure", "bar"), ("acentric_factor", "")
        for index, (name, unit) in enumerate(names):
            mean = api.total(n * real_gas.CRITICAL[x][index] for x, n in known.items())
            mean = mean / api.total(known.values()) * f"1 {unit}"
            found.append(sheet.value(name, mean, unit, source=real_gas.SOURCE))
        return found
