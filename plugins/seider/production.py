"""Table A.1: the yearly cost of production, apart from fuel and utilities."""

from flowcost import api
from flowcost.plugins import economics
from flowcost.plugins.seider.tables import PRODUCTION, factor

_MAINTENANCE = {"fluids": "3.5 %", "solids-fluids": "4.5 %", "solids": "5 %"}
_MAINTENANCE_PAY = (
    api.PlantQuantity("maintenance_wages", "$/yr", "Maintenance wages"),
    api.PlantQuantity("maintenance_salaries", "$/yr", "Maintenance salaries"),
)
_DOLLARS = PRODUCTION.noting("read as US dollars of the paper's year")
# Allocated plant is depreciated with 18 % on top of its cost.
_ALLOCATED_MARK_UP = 1.18


class ProductionCost:
    """Lines that follow capital are booked on each unit, and the others once for the plant."""

    # The table has one operator's costs. Scaling them by the number of operators is our addition.
    operators = api.parameter("", 1, "Operators on each shift", source=PRODUCTION)
    wage = api.parameter("$/h", "35 USD_2016/h", "Wages and benefits", source=_DOLLARS)
    salary_factor = factor(PRODUCTION, 15, "Direct salaries and benefits, share of wages")
    supplies_factor = factor(PRODUCTION, 6, "Operating supplies and services, share of wages")
    assistance_rate = api.parameter(
        "$/yr", "60000 USD_2016/yr", "Technical assistance, for each operator", source=_DOLLARS
    )
    laboratory_rate = api.parameter(
        "$/yr", "65000 USD_2016/yr", "Control laboratory, for each operator", source=_DOLLARS
    )

    process = api.choice(tuple(_MAINTENANCE), "fluids", "What is handled", source=PRODUCTION)
    maintenance_factor = api.optional(
        "%(annual)", "Yearly maintenance wages, share of total direct cost"
    )
    maintenance_salary_factor = factor(PRODUCTION, 25, "Salaries, share of maintenance wages")
    maintenance_material_factor = factor(PRODUCTION, 100, "Materials, share of maintenance wages")
    maintenance_overhead_factor = factor(PRODUCTION, 5, "Overhead, share of maintenance wages")

    plant_overhead_factor = factor(PRODUCTION, 7.1, "General plant overhead, share of payroll")
    mechanical_factor = factor(PRODUCTION, 2.4, "Mechanical department, share of payroll")
    employee_relations_factor = factor(PRODUCTION, 5.9, "Employee relations, share of payroll")
    business_services_factor = factor(PRODUCTION, 7.4, "Business services, share of payroll")

    property_tax_factor = factor(
        PRODUCTION, 2, "Yearly property taxes and insurance, share of total direct cost"
    )
    depreciation_factor = factor(PRODUCTION, 8, "Yearly depreciation of direct plant")
    allocated_depreciation_factor = factor(PRODUCTION, 6, "Yearly depreciation of allocated plant")
    # It changes only the depreciation, because Table A.2 has no line for it.
    allocated_cost = api.parameter(
        "$", "0 USD_2016", "Utility plants allocated to this one", source=api.assumed("none")
    )
    rental_fees = api.parameter("$/yr", "0 USD_2016/yr", source=PRODUCTION)
    licensing_fees = api.parameter("$/yr", "0 USD_2016/yr", source=PRODUCTION)

    selling_factor = factor(PRODUCTION, 3, "Selling or transfer expense, share of sales")
    direct_research_factor = factor(PRODUCTION, 4.8, "Direct research, share of sales")
    allocated_research_factor = factor(PRODUCTION, 0.5, "Allocated research, share of sales")
    administration_factor = factor(PRODUCTION, 2, "Administrative expense, share of sales")
    incentive_factor = factor(PRODUCTION, 1.25, "Management incentives, share of sales")

    def unit_production_cost(self, sheet: api.Ledger) -> None:
        """Book one unit's maintenance, property taxes and insurance."""

        def add(name: str, cost: api.Value, label: str = "") -> api.Value:
            return sheet.add("fom", name, cost, label, source=PRODUCTION)

        share = self.maintenance_factor
        if share is None:
            share = api.constant(_MAINTENANCE[self.process])
        direct = sheet.rung("pfc") / "1 yr"
        wages = add("maintenance_wages", share * direct)
        add("maintenance_salaries", self.maintenance_salary_factor * wages)
        add("maintenance_materials", self.maintenance_material_factor * wages)
        add("maintenance_overhead", self.maintenance_overhead_factor * wages)
        add("property_tax", self.property_tax_factor * direct, "Property taxes and insurance")

    def plant_production_cost(self, sheet: api.Sheet) -> None:
        """Book the lines that belong to no one unit."""
        payroll = self._operations(sheet) + api.total(
            sheet.lookup(pay, default=0) for pay in _MAINTENANCE_PAY
        )
        label = "Wages and salaries of operations and maintenance"
        payroll = sheet.value("payroll", payroll, "$/yr", label, source=PRODUCTION)
        _fixed(sheet, "plant_overhead", self.plant_overhead_factor * payroll)
        _fixed(sheet, "mechanical_department", self.mechanical_factor * payroll)
        _fixed(sheet, "employee_relations", self.employee_relations_factor * payroll)
        _fixed(sheet, "business_services", self.business_services_factor * payroll)
        self._depreciation(sheet)
        _fixed(sheet, "rental", self.rental_fees)
        _fixed(sheet, "licensing", self.licensing_fees)
        self._general_expenses(sheet)

    def _operations(self, sheet: api.Sheet) -> api.Value:
        """Book labour-related operations, and return the wages and salaries among them."""
        hours = sheet.lookup(api.plant.HOURS_PER_YEAR)
        wages = _fixed(sheet, "direct_wages", self.operators * self.wage * hours, "labour")
        salaries = _fixed(sheet, "direct_salaries", self.salary_factor * wages)
        others = [
            _fixed(sheet, "operating_supplies", self.supplies_factor * wages),
            _fixed(sheet, "technical_assistance", self.operators * self.assistance_rate, "labour"),
            _fixed(sheet, "control_laboratory", self.operators * self.laboratory_rate, "labour"),
        ]
        operations = api.total([wages, salaries, *others])
        sheet.value(
            "operations", operations, "$/yr", "Labour-related operations", source=PRODUCTION
        )
        return wages + salaries

    def _depreciation(self, sheet: api.Sheet) -> None:
        allocated = _ALLOCATED_MARK_UP * self.allocated_cost
        direct = sheet.lookup("seider.total_pfc", "$", default=0) - allocated
        sheet.require(
            direct >= 0,
            "1.18 times allocated_cost, {allocated}, is more than the total direct cost. Lower it.",
            allocated=self.allocated_cost,
        )
        parts = {
            "direct_depreciation": self.depreciation_factor * direct,
            "allocated_depreciation": self.allocated_depreciation_factor * allocated,
        }
        yearly = api.total(
            sheet.value(name, part / "1 yr", "$/yr", source=PRODUCTION)
            for name, part in parts.items()
        )
        # It is no part of O&M, because the capital charge already pays for the capital.
        yearly = sheet.value("depreciation", yearly, "$/yr", source=PRODUCTION)
        sheet.tally(economics.DEPRECIATION, yearly)

    def _general_expenses(self, sheet: api.Sheet) -> None:
        revenue = sheet.lookup(economics.REVENUE, default=0)
        sales = sheet.value("sales", revenue, "$/yr", source=PRODUCTION)
        shares = {
            "selling": self.selling_factor,
            "direct_research": self.direct_research_factor,
            "allocated_research": self.allocated_research_factor,
            "administration": self.administration_factor,
            "management_incentives": self.incentive_factor,
        }
        lines = [
            sheet.variable_cost(name, share * sales, source=PRODUCTION)
            for name, share in shares.items()
        ]
        sheet.value("general_expenses", api.total(lines), "$/yr", source=PRODUCTION)
        share = sheet.value("sales_share", api.total(shares.values()), "%", source=PRODUCTION)
        sheet.tally(economics.SALES_EXPENSE_SHARE, share)

    def production_totals(self, sheet: api.Sheet) -> None:
        """Name the table's totals, which hold depreciation as well as fixed O&M."""
        fixed = sheet.lookup("seider.total_fom", "$/yr", default=0) + sheet["fom"]
        fixed += sheet["depreciation"]
        label = "Cost of manufacture, without fuel and utilities"
        manufacture = sheet.value("manufacturing_cost", fixed, "$/yr", label, source=PRODUCTION)
        production = manufacture + sheet["general_expenses"]
        label = "Total production cost"
        sheet.value("production_cost", production, "$/yr", label, source=PRODUCTION)


def _fixed(sheet: api.Sheet, name: str, cost: api.Value, category: str = "") -> api.Value:
    return sheet.fixed_cost(name, cost, source=PRODUCTION, category=category)
