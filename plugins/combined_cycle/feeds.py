"""Where fuel gas and combustion air enter."""

from flowcost import api
from flowcost.api import ideal_gas
from flowcost.plugins.combined_cycle.common import AIR_DEMAND, plugin, usual
from flowcost.plugins.emissions.quantities import FUEL_PRICE
from flowcost.plugins.power import demands
from flowcost.plugins.properties import combustion
from flowcost.plugins.properties.mixtures import MaterialFeed, mean_molar_mass, normalised
from flowcost.plugins.sizing import FUEL_FLOW
from flowcost.plugins.sources import ENERGY_BALANCE

_BY_PRODUCT = "coke_oven_gas"

# The paper withholds its gas. The middles of Table 1's ranges add up to 94 %, and scaled to 100 %
# they make a richer gas than its efficiency and CO2 imply: 41.7 MJ/kg against about 38. This one
# has 40.3. The table's own heating value disagrees with its composition, so ours is computed. Its
# 30 ppmv of thiophene has no data.
plugin.fuel(
    api.Fuel(
        _BY_PRODUCT,
        "gas",
        {"H2": 54.871, "CH4": 26.13, "CO": 7.32, "N2": 6.0, "C2H2": 2.35, "CO2": 2.35}
        | {"O2": 0.575, "H2S": 0.395, "CS2": 0.009},
        None,
        api.calibrated(
            "Deng and Adams 2018, Table 1, with N2 at the top of its range and the other species "
            "in the proportions of their mid-ranges"
        ),
    )
)


@plugin.unit(
    "fuel_gas", outlets={"material": api.Material}, source=ENERGY_BALANCE, accounting="none"
)
class FuelGas(MaterialFeed):
    """Buys a fuel gas by its heat, which is computed from its composition.

    With no flow set, it supplies what a boiler downstream asks for.
    """

    price = api.optional("$/GJ(thermal, HHV)", "Price, by higher heating value")

    def performance(self, sheet: api.Sheet) -> None:
        if self.mass_flow is None and self.molar_flow is None:
            self.mass_flow = demands.fuel_asked_for(sheet, "Set either mass_flow or molar_flow.")
        super().performance(sheet)
        species = list(self.composition or (self.fuel.composition if self.fuel else ()))
        combustion.check_species(sheet, species)
        heat = combustion.heat_of({name: sheet[f"material.flows.{name}"] for name in species})
        source = ideal_gas.DATA.noting("heats of combustion at 25 degC, to liquid water")
        heat = sheet.value("heat_input", heat, "MW", "Heat input (HHV)", source=source)
        sheet.require(heat > 0, "it brings no heat. Give it a flow, and a species that burns.")
        sheet.value("heating_value", heat / sheet["mass_flow"], "MJ/kg", "Higher heating value")
        sheet.burns(heat)
        message = (
            "it comes at {hot}, and that heat is neither counted nor paid for. Feed it cooler."
        )
        sheet.warn(self.temperature > "250 degC", message, hot=self.temperature)
        sheet.tally(FUEL_FLOW, sheet["mass_flow"])

    def _prices(self) -> dict[api.PlantQuantity, api.Value] | None:
        return None if self.price is None else {FUEL_PRICE: self.price}

    def cost(self, sheet: api.Sheet) -> None:
        if self.price is not None:
            cost = self.price * sheet["heat_input"]
            sheet.variable_cost("purchase", cost, "Fuel", category="fuel")
        elif not (self.fuel and self.fuel.name == _BY_PRODUCT):
            message = "its {heat} of fuel costs nothing. Set its price, if only to 0 $/GJ."
            sheet.warn(sheet["heat_input"] > 0, message, heat=sheet["heat_input"])


@plugin.unit("air_intake", outlets={"air": api.Material}, source=ENERGY_BALANCE)
class AirIntake:
    """Draws the air that a combustor needs for its firing temperature, or a set flow."""

    supplies = api.text("", "The combustor whose air demand it meets, if not the next downstream")
    mass_flow = api.optional("kg/s", limits=api.POSITIVE)
    composition = api.table(
        "%(volume, wet)",
        combustion.AIR,
        "Mole fraction",
        source=api.assumed("dry air"),
    )
    temperature = api.parameter(
        "degC", 25, source=api.assumed("ambient"), valid=usual(-40, 55, "ambient air")
    )
    pressure = api.parameter(
        "bar",
        1.01325,
        source=api.assumed("sea level"),
        valid=usual(0.6, 1.1, "ambient air"),
        limits=api.POSITIVE,
    )

    def performance(self, sheet: api.Sheet) -> None:
        flow = self.mass_flow
        if flow is None:
            named = self.supplies and f"{self.supplies}.{AIR_DEMAND.name}"
            demand = sheet.lookup(named, "kg/s") if named else sheet.downstream(AIR_DEMAND)
            flow = sheet.value("mass_flow", demand)
        combustion.check_species(sheet, self.composition)
        fractions = normalised(sheet, "composition", self.composition)
        oxygen = fractions.get("O2", api.constant(0))
        message = (
            "its air holds {oxygen} of O2, and nothing pays to enrich it. Use a material_feed."
        )
        sheet.warn(oxygen > "22 %", message, oxygen=sheet.convert(oxygen, "%"))
        moles = sheet.value("molar_flow", flow / mean_molar_mass(fractions), "kmol/h")
        flows = {name: share * moles for name, share in fractions.items()}
        sheet.outlet("air", api.Material(flows, self.temperature, self.pressure))
