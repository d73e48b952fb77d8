"""The direct contact cooler with its SO2 polisher, and the flue gas blower."""

from flowcost import api
from flowcost.plugins.deep_capture.system import (
    CAUSTIC_PRICE,
    COOLED,
    REFERENCE_GAS,
    Member,
    equipment,
    lettered,
    member,
)
from flowcost.plugins.emissions import amine, controls, quantities
from flowcost.plugins.sources import CO2_REPORT, IECM, MASS_BALANCE

# The report costs no caustic for the polisher.
_POLISHING = MASS_BALANCE.noting("two moles of NaOH take one of SO2")

_SIZES = api.Range(100, 7758, source=api.assumed("up to the largest plant of Table 10"))


@member("flue_gas_cooler", {"flue_gas": api.Material}, {"flue_gas": api.Material})
class Cooler(Member):
    """Cools a flue gas, polishes out its SO2 and blows it to the absorber.

    No water condenses, since the report's Table 6 feeds the absorber 15 mol% of it at 45 degC.
    The blower's power follows from the absorber's pressure drop, so the absorber counts it.
    """

    flue_gas: api.Material
    fuel = amine.fuel_choice()
    temperature = api.parameter(
        "degC",
        45,
        "Temperature to cool to",
        source=IECM["Table 11"],
        valid=api.Range(30, 50, source=IECM["Table 10"]),
        limits=api.POSITIVE,
    )
    so2_limit = api.parameter(
        "ppm(volume, SO2)",
        10,
        "SO2 left after polishing",
        source=CO2_REPORT["Technology Description"],
        valid=(0, 10),
    )
    caustic_price = CAUSTIC_PRICE

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.flue_gas
        amine.check_service(sheet, gas, amine.MOST_SO2_TO_POLISH)
        inlet = self.temperature if gas.temperature is None else gas.temperature
        cooled = sheet.value(
            "outlet_temperature",
            api.minimum(inlet, self.temperature),
            "degC",
            source=IECM["Section 2.4"],
            limits=api.POSITIVE,
        )
        if "SO2" in gas.flows:
            left = api.minimum(gas.flow("SO2"), self.so2_limit * gas.molar_flow)
            caustic = 2 * (gas.flow("SO2") - left) * api.molar_mass("NaOH")
            sheet.value("caustic_use", caustic, "kg/h", source=_POLISHING)
            sheet.leaves("SO2 in spent caustic", {"SO2": gas.flow("SO2") - left})
            gas = gas.with_flows(SO2=left)
        sheet.value("gas_flow", gas.mass_flow, "tonne/h", source=MASS_BALANCE, valid=_SIZES)
        sheet.leaves("Cooling", rest="energy")
        traits = {**gas.traits, COOLED: True} | ({} if self.fuel == "host" else {"fuel": self.fuel})
        sheet.outlet("flue_gas", gas.replace(temperature=cooled, traits=traits))
        controls.count_cost(sheet, quantities.CAPTURE_COST)

    def cost(self, sheet: api.Sheet) -> None:
        flow = sheet["gas_flow"] / REFERENCE_GAS
        # The temperature ratio of Eq. 22 is read as one of degC.
        duty = flow * sheet["outlet_temperature"].number("degC") / 45
        is_coal = amine.on_coal(self.flue_gas, self.fuel)
        cooler = amine.by_fuel(is_coal, 29.64 * duty**0.8928, 24.312 * duty**0.8752)
        equipment(sheet, "direct_contact_cooler", cooler, lettered(is_coal, "22a", "22b"))
        blower = amine.by_fuel(is_coal, 6.1038 * flow**0.8928, 4.4603 * flow**0.8751)
        equipment(sheet, "blower", blower, lettered(is_coal, "23a", "23b"))
        if "caustic_use" in sheet:
            bill = sheet["caustic_use"] * self.caustic_price
            sheet.variable_cost("caustic", bill, source=IECM["Eq. 39"])
