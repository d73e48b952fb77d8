"""What serves the whole plant: its cooling water, and the rest of the site."""

from flowcost import api
from flowcost.plugins.power import cooling
from flowcost.plugins.power_block.common import netl, unit
from flowcost.plugins.sizing import CIRCULATING_WATER, RAW_WATER
from flowcost.plugins.sources import NETL_GAS_PLANTS, typical

_RATES = api.Source("NETL's O&M rates, read second-hand")
_SITES = api.PlantQuantity("sites", "", "Balances of plant", headline=False)
_WATER_HEAT = api.constant("4.186 kJ/kg/K") * "1000 kg/m**3"


@unit("cooling_tower", costed_by=netl("B31", "9"))
class CoolingTower:
    """Rejects all the heat that the plant's physical units give to cooling water.

    It has no ports. Several share the duty equally, less what an igcc_site covers.
    """

    specific_power = typical(
        "%",
        1.14,
        "Pumps and fans, share of the duty",
        (0.5, 4),
        source=NETL_GAS_PLANTS.noting("4,540 kW for 1,357 MMBtu/h in B31A"),
    )
    evaporation = typical("%", 1.6, "Water evaporated, share of that circulated", (0.5, 3))
    cycles = typical("", 4, "Cycles of concentration", (2, 10), limits=api.Range(1, open_low=True))
    water_price = api.parameter(
        "$/kgal(water)", "1.90 USD_2018/kgal", "Price of water", source=_RATES
    )

    def performance(self, sheet: api.Sheet) -> None:
        sheet.tally(cooling.TOWERS, 1)
        duty = sheet.lookup(cooling.DUTY, default=0) - sheet.lookup(cooling.COVERED, default=0)
        duty /= sheet.lookup(cooling.TOWERS)
        duty = sheet.value("cooling_tower_duty", duty, "MW", "Heat rejected", headline=True)
        sheet.require(duty > 0, "the plant has no cooling left for it. Remove it.")
        rise = api.constant(cooling.RETURN) - cooling.SUPPLY
        source = api.assumed(f"the water goes from {cooling.SUPPLY} to {cooling.RETURN}")
        water = sheet.value("circulating_water", duty / (_WATER_HEAT * rise), "gpm", source=source)
        raw = self.evaporation * water * self.cycles / (self.cycles - 1)
        sheet.tally(RAW_WATER, sheet.value("raw_water", raw, "gpm", "Make-up water"))
        sheet.tally(CIRCULATING_WATER, water)
        sheet.consumes(sheet.value("power", self.specific_power * duty, "MW", "Pumps and fans"))

    def cost(self, sheet: api.Sheet) -> None:
        bill = self.water_price * sheet["raw_water"]
        sheet.variable_cost("water", bill, source=_RATES, category="consumables")


@unit("balance_of_plant", costed_by=netl("B31", "3, 11, 12, 13, 14"))
class BalanceOfPlant:
    """Water systems, electrical plant, controls, site and buildings; staff, land and small loads.

    It has no ports, and is sized by the plant's totals. For a coal plant set its case, like "B5".
    """

    auxiliary_share = typical(
        "%",
        0.3,
        "Small loads and transformer losses, share of the heat input",
        (None, 3),
        source=NETL_GAS_PLANTS.noting("4,042 kW for 1,355 MW in B31A"),
    )
    operators = api.parameter(
        "", 5, "Operators a shift", source=api.calibrated("to B31A's fixed O&M, 19,467 k$/yr")
    )
    labour_rate = api.parameter("$/h", "38.50 USD_2018/h", "Base labour rate", source=_RATES)
    labour_burden = api.parameter("%", 30, "Burden on the base rate", source=_RATES)
    consumables = api.parameter(
        "$/GJ(input, HHV)",
        "0.03 USD_2018/GJ",
        "Chemicals, catalysts and waste that no unit books, per heat input",
        source=api.assumed("usual for a gas plant"),
    )
    land_area = api.parameter("acre", 100, source=api.assumed("a usual site"))
    land_price = api.parameter("$/acre", "3000 USD_2018/acre", source=_RATES)

    def performance(self, sheet: api.Sheet) -> None:
        sheet.tally(_SITES, 1)
        message = (
            "the plant has another balance_of_plant, and each is sized for all of it. Keep one."
        )
        sheet.warn(sheet.lookup(_SITES) > 1, message)
        heat = sheet.value("heat_input", sheet.lookup(api.plant.HEAT_INPUT, default=0), "MW")
        sheet.consumes(sheet.value("load", self.auxiliary_share * heat, "MW", "Small loads"))

    def cost(self, sheet: api.Sheet) -> None:
        wages = self.operators * self.labour_rate * (1 + self.labour_burden)
        wages *= sheet.lookup(api.plant.HOURS_PER_YEAR)
        sheet.fixed_cost("operating_labour", wages, source=_RATES, category="labour")
        used = self.consumables * sheet["heat_input"]
        sheet.variable_cost("supplies", used, "Other consumables", category="consumables")
        sheet.owner_cost("land", self.land_price * self.land_area, source=_RATES)
