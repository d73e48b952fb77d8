"""A whole baseline plant at any net power. All its flows are in proportion to that power."""

from flowcost import api
from flowcost.plugins import economics
from flowcost.plugins.emissions import controls
from flowcost.plugins.netl_accounts.common import (
    BASELINE,
    CONSUMABLES,
    FUEL,
    LABOUR,
    METHOD,
    PRACTICE,
    plugin,
)
from flowcost.plugins.netl_accounts.scaling import Scaled, count_machines, within_reach
from flowcost.plugins.netl_accounts.tables import (
    FUEL_FEED,
    MACHINES,
    PLANT_BEC,
    TECHNOLOGIES,
    Case,
    case_of,
)
from flowcost.plugins.sources import DEFINITION, ENERGY_BALANCE, NETL_RETROFIT

_IN_PROPORTION = api.assumed("the case's flows, in proportion to its net power")
_REMOVAL = api.assumed("the usual design of a case with capture")
_CO2_FROM_PRODUCT = api.calibrated("to the CO2 product of the case with capture, taken as 90 %")
_CO2_FROM_CARBON = api.Source("carbon balance").noting(
    "Illinois No. 6 coal, less what the case's slag holds beside ash"
)
_NOT_FOUND = api.assumed("NETL's figure for a coal plant was not found")
# Each gas case's operators and consumables are worked back from its O&M in revision 4a.
_WORKED_BACK = {
    "B31A": (
        api.calibrated("to B31A's fixed O&M, 19,467 k$/yr"),
        api.calibrated("to B31A's variable O&M at full load, 10,854 k$/yr"),
    ),
    "B31B": (
        api.calibrated("to B31B.90's fixed O&M, 35,539 k$/yr"),
        api.calibrated("to B31B.90's variable O&M at full load, 22,782 k$/yr"),
    ),
}


def _release(sheet: api.Sheet, co2: api.Value) -> None:
    sheet.emits("CO2", co2)
    sheet.leaves("CO2 up the stack", {"CO2": co2 / api.molar_mass("CO2")})


@plugin.unit(
    "netl_baseline",
    outlets={"co2": api.Port(api.Material, optional=True)},
    source=BASELINE,
    accounting=METHOD,
)
class Baseline(Scaled):
    """Any of NETL's twelve baseline coal and gas plants at any net power, account by account.

    Its net power is the case's own, unless set. It releases its own flue gas.
    `flowcost list netl_cases` lists the cases.
    """

    net_power = api.optional("MW(electric, net)", "Net power", limits=api.POSITIVE)
    gas_turbines = api.optional("", "Gas turbines", limits=api.Range(1), whole=True)
    gas_price = api.parameter("$/MMBtu(HHV)", "4.42 USD_2018/MMBtu", "Gas price", source=PRACTICE)
    coal_price = api.parameter(
        "$/short_ton(coal, fuel, wet)", "51.96 USD_2018/short_ton", "Coal price", source=PRACTICE
    )
    operators = api.optional("", "Operators a shift")
    labour_rate = api.parameter("$/h", "38.50 USD_2018/h", "Base labour rate", source=PRACTICE)
    labour_burden = api.parameter("%", 30, "Burden on the base rate", source=PRACTICE)
    consumables = api.optional(
        "$/MWh(electric, net)", "Consumables and waste disposal, per net MWh"
    )
    land_area = api.optional("acre", "Land area")
    land_price = api.parameter("$/acre", "3000 USD_2018/acre", "Land price", source=PRACTICE)
    include_storage = api.flag(
        True, "Pay for the transport and storage of captured CO2", source=NETL_RETROFIT["Section 4"]
    )
    storage_price = api.parameter(
        "$/tonne(CO2, captured)",
        "10 USD_2018/tonne",
        "Transport and storage; negative for a sale",
        source=NETL_RETROFIT["Section 4"],
        limits=api.UNBOUNDED,
    )

    def performance(self, sheet: api.Sheet) -> None:
        case = case_of(self.case)
        source = BASELINE[f"case {case.name}"].noting("derived from its accounts' reference sizes")
        own = case.sizes["gross_power"].reference - case.sizes["auxiliary_power"].reference
        own = sheet.value("case_net_power", own, "MW", "Net power of the case", source=source)
        net = sheet.value("net_power", own, source=DEFINITION)
        scale = sheet.value("scale", net / own, "", "Size over the case's", source=DEFINITION)
        for key, size in case.sizes.items():
            if key not in (MACHINES, PLANT_BEC):
                flow = scale * size.reference
                sheet.value(f"size.{key}", flow, size.unit, size.title, source=_IN_PROPORTION)
        sheet.generates(sheet["size.gross_power"])
        sheet.consumes(sheet["size.auxiliary_power"])
        rate = f"{case.heat_rate:g} Btu/kWh"
        heat = net * sheet.value("heat_rate", rate, "Btu/kWh", "Net heat rate (HHV)", source=source)
        heat = sheet.value("heat_input", heat, "MMBtu/h", source=ENERGY_BALANCE)
        sheet.burns(heat)
        sheet.enters("Fuel", heat)
        sheet.enters("Fuel and air, known only by their CO2", rest="matter")
        sheet.leaves("Cooling, stack and other losses", rest="energy")
        self._count_co2(sheet, case)

    def _count_co2(self, sheet: api.Sheet, case: Case) -> None:
        source = _CO2_FROM_CARBON if case.technology == "IGCC" else _CO2_FROM_PRODUCT
        rate = sheet.value("co2_per_fuel", case.co2_per_fuel, "", "CO2 per fuel", source=source)
        made = rate * sheet[f"size.{FUEL_FEED}"]
        made = sheet.value("co2_produced", made, "tonne/h", "CO2 produced", source=ENERGY_BALANCE)
        sheet.tally(api.plant.CO2_PRODUCED, made)
        if not case.captures:
            if sheet.is_connected("co2"):
                sheet.refuse(
                    f"case {case.name} captures no CO2. Disconnect its co2, or choose case "
                    f"{case.name[:-1]}B."
                )
            _release(sheet, made)
            return
        taken = sheet.value("removal", "90 %", "%", "Share of CO2 captured", source=_REMOVAL) * made
        taken = sheet.value("co2_captured", taken, "tonne/h", "CO2 captured", source=ENERGY_BALANCE)
        sheet.captures(taken, "co2")
        _release(sheet, made - taken)
        product = api.Material({"CO2": taken / api.molar_mass("CO2")})
        controls.compressed(sheet, product, is_paid=self.include_storage)

    def cost(self, sheet: api.Sheet) -> None:
        case = case_of(self.case)
        self._book_capital(sheet, case)
        self._book_running_costs(sheet, case)
        acres = self.trains * f"{TECHNOLOGIES[case.technology].acres} acre"
        land = sheet.value("land_area", acres, source=api.assumed("a usual site for each train"))
        sheet.owner_cost(economics.LAND.name, self.land_price * land, source=PRACTICE)
        if case.captures and self.include_storage:
            controls.pay_for_storage(sheet, self.storage_price, NETL_RETROFIT["Section 4"])

    def _book_capital(self, sheet: api.Sheet, case: Case) -> None:
        advice = "The costs are extrapolated. Bring net_power into range, or change trains."
        label, each = "One train's size, over the case's", sheet["scale"] / self.trains
        sheet.value("train_scale", each, "%", label, source=DEFINITION, valid=within_reach(advice))
        sizes = {key: sheet[f"size.{key}"] for key in case.sizes if f"size.{key}" in sheet}
        if MACHINES in case.sizes:
            advice = "Choose a net_power that whole machines give, or change gas_turbines."
            power = sizes["gas_turbine_power"]
            sizes[MACHINES] = count_machines(sheet, case, power, self.gas_turbines, advice)
        elif self.gas_turbines is not None:
            sheet.refuse(f"case {case.name} has no gas turbine. Remove gas_turbines.")
        plant = [account for account in case.accounts.values() if account.is_plant]
        bec = api.total(self.book_accounts(sheet, case, plant, sizes))
        if size := case.sizes.get(PLANT_BEC):
            bec = sheet.convert(bec, size.unit)
            sizes[PLANT_BEC] = sheet.value(f"size.{PLANT_BEC}", bec, size.unit, size.title)
        self.book_accounts(sheet, case, [*case.accounts.values()][len(plant) :], sizes)

    def _book_running_costs(self, sheet: api.Sheet, case: Case) -> None:
        crew, supplies = _WORKED_BACK.get(case.name, (_NOT_FOUND, _NOT_FOUND))
        operators = sheet.value("operators", case.operators * self.trains, source=crew)
        wages = operators * self.labour_rate * (1 + self.labour_burden)
        wages *= sheet.lookup(api.plant.HOURS_PER_YEAR)
        sheet.fixed_cost("operating_labour", wages, source=PRACTICE, category=LABOUR)
        rate = sheet.value("consumables", f"{case.consumables} USD_2018/MWh", source=supplies)
        label, used = "Consumables and waste disposal", rate * sheet["net_power"]
        sheet.variable_cost("supplies", used, label, source=DEFINITION, category=CONSUMABLES)
        if case.technology == "NGCC":
            bill = self.gas_price * sheet["heat_input"]
        else:
            bill = self.coal_price * sheet[f"size.{FUEL_FEED}"]
            self._warn_of_assumed_costs(sheet, case)
        sheet.variable_cost("fuel_purchase", bill, "Fuel", source=DEFINITION, category=FUEL)

    def _warn_of_assumed_costs(self, sheet: api.Sheet, case: Case) -> None:
        if self.operators is None or self.consumables is None:
            message = (
                f"the O&M of case {case.name} is partly assumed, so its COE is not validated. "
                "NETL's operators, consumables, land and capacity factor for coal were not found. "
                "Set operators (now {operators} a shift) and consumables (now {consumables})."
            )
            shown = {key: sheet[key] for key in ("operators", "consumables")}
            sheet.warn(sheet["net_power"] > 0, message, **shown)


plugin.example("netl_baseline", {"case": "B31B", "net_power": "700 MW"})
