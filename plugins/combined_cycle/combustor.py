"""A gas turbine's combustor. Its cost is in 1982 dollars."""

from flowcost import api
from flowcost.api import ideal_gas
from flowcost.plugins.combined_cycle import advice
from flowcost.plugins.combined_cycle.common import AIR_DEMAND, FIRED, costed_for, equipment
from flowcost.plugins.combined_cycle.topping import GAS, HotSection, outlet_temperature
from flowcost.plugins.properties import combustion, gas
from flowcost.plugins.sources import DENG_ADAMS as PAPER
from flowcost.plugins.sources import ENERGY_BALANCE

_NO_FLOW = api.constant("0 kmol/h")


@equipment(
    "combustor",
    inlets={"fuel": api.Material, "air": api.Material},
    outlets=GAS,
    source=ENERGY_BALANCE,
)
class Combustor(HotSection):
    """Burns a fuel gas completely, with no loss of heat, and asks its intake for enough air."""

    fuel: api.Material
    air: api.Material
    firing_temperature = api.parameter(
        "degC",
        1240,
        "Outlet temperature that sets the air demand",
        source=PAPER["Table 4"],
        valid=api.Range(high=1600, source=api.assumed("dissociation is left out")),
    )
    pressure_drop = api.parameter("bar(difference)", 0.5, source=api.assumed("3 % of 16.5 bar"))

    def performance(self, sheet: api.Sheet) -> None:
        fuel, air = gas.entering(sheet, "fuel", self.fuel), gas.entering(sheet, "air", self.air)
        combustion.check_species(sheet, {**fuel.flows, **air.flows})
        pressure = air.pressure - self.pressure_drop
        pressure = sheet.value("outlet_pressure", pressure, "bar", limits=api.POSITIVE)
        sheet.value("pressure_ratio", pressure / air.pressure, "")
        sheet.require(
            fuel.pressure >= pressure * (1 - 1e-9),
            "its fuel, at {fuel}, cannot enter at {pressure}. Compress the fuel further.",
            fuel=fuel.pressure,
            pressure=pressure,
        )
        products = {
            name: sheet.value(
                f"from_fuel.{name}", flow, "kmol/h", f"{name} from burning the fuel, net"
            )
            for name, flow in combustion.burnt(fuel.flows).items()
        }
        self._air_demand(sheet, fuel, air, products)
        sheet.value("air_to_fuel", air.mass_flow / fuel.mass_flow, "kg/kg", headline=True)
        flows = combustion.burnt(air.flows)
        sheet.require(
            flows.get("O2", _NO_FLOW) >= -products.get("O2", _NO_FLOW),
            "{air} of air has too little oxygen to burn the fuel. Lower the firing temperature, "
            "or give it more air.",
            air=air.mass_flow,
        )
        flows |= {name: flows.get(name, 0) + flow for name, flow in products.items()}
        enthalpy = sheet.value("outlet_enthalpy", fuel.enthalpy + air.enthalpy, "MW")
        temperature = outlet_temperature(sheet, "outlet", flows, enthalpy)
        sheet.warn(
            temperature - self.firing_temperature > "0.5 K",
            "it burns at {temperature}, above its firing temperature, because it gets less air "
            "than the {demand} that it asks for.",
            temperature=temperature,
            demand=sheet["air_demand"],
        )
        sheet.outlet("gas", api.Material(flows, temperature, pressure))
        sheet.tally(FIRED, combustion.heat_of(fuel.flows))

    def results(self, sheet: api.Sheet) -> None:
        fired, counted = sheet.lookup(FIRED), sheet.lookup(api.plant.HEAT_INPUT, default=0)
        message = (
            "the plant burns {fired} of fuel, but counts only {counted} as its heat input. "
            "Bring the fuel in by a fuel_gas unit."
        )
        sheet.warn(fired > 1.01 * counted, message, fired=fired, counted=counted)

    def _air_demand(
        self, sheet: api.Sheet, fuel: gas.Gas, air: gas.Gas, products: ideal_gas.Flows
    ) -> None:
        firing = self.firing_temperature
        gas.check_temperature(sheet, firing)
        sheet.require(
            firing > air.temperature,
            "its firing temperature, {firing}, is not above that of its air, {air}. Raise it.",
            firing=firing,
            air=air.temperature,
        )
        spare = sheet.value(
            "heat_for_air",
            fuel.enthalpy - ideal_gas.enthalpy(products, firing),
            "MW",
            "Heat left when the fuel's products are at the firing temperature",
            source=ideal_gas.DATA,
        )
        needed = sheet.value(
            "air_heating",
            (ideal_gas.enthalpy(air.flows, firing) - air.enthalpy) / air.mass_flow,
            "kJ/kg",
            "Heat that brings air to the firing temperature",
            source=ideal_gas.DATA,
        )
        sheet.require(
            spare > 0,
            "its fuel is too weak to reach {firing}. Lower the firing temperature.",
            firing=firing,
        )
        # The checks above rule out a negative demand, which would hide them behind its effects.
        sheet.tally(AIR_DEMAND, sheet.value("air_demand", abs(spare / needed), "kg/s"))

    def cost(self, sheet: api.Sheet) -> None:
        margin = 0.995 - sheet["pressure_ratio"]
        sheet.require(
            margin > 1e-9,
            "its pressure ratio, {ratio}, is not below 0.995, the pole of its cost equation "
            "(Eq. 10). Raise pressure_drop, or give the unit another cost_model.",
            ratio=sheet["pressure_ratio"],
        )
        costed_for(
            sheet,
            "Eq. 10",
            advice.GAS_TURBINE,
            flow=(sheet["air_flow"], "kg/s", 10, 800),
            pressure_ratio=(sheet["pressure_ratio"], "", 0.85, 0.985),
            pressure=(sheet["outlet_pressure"], "bar", None, 35),
            temperature=(sheet["outlet_temperature"], "degC", None, 1400),
        )
        hot = 1 + api.exp(
            0.018 * sheet["outlet_temperature"].number(self.cost_temperature_unit) - 26.4
        )
        cost = 0.0128 * sheet["air_flow"].number("kg/h") / margin * hot
        sheet.capital("purchase", cost.times("USD_1982"), "Combustor", source=PAPER["Eq. 10"])
