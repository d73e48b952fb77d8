"""The year-by-year method. Time runs from the start of construction, when the NPV is valued."""

from collections.abc import Mapping, Sequence

from flowcost import api
from flowcost.plugins import economics
from flowcost.plugins.project_finance.debt import Debt
from flowcost.plugins.project_finance.depreciation import MACRS, STRAIGHT_LINE, written_off
from flowcost.plugins.project_finance.measures import name_irr, name_payback
from flowcost.plugins.project_finance.project import Accounts, Project, Side, read
from flowcost.plugins.project_finance.replacement import Replacement
from flowcost.plugins.project_finance.tax import Tax, WorthWithLosses
from flowcost.plugins.project_finance.worth import Worth
from flowcost.plugins.project_finance.years import Year, tabulate, within
from flowcost.plugins.sources import IRS

_RATE = api.Range(-100, 100, open_low=True)
_BUILD_YEARS = 12
_COLUMNS = {
    "capital": "Capital",
    "revenue": "Revenue",
    "costs": "Costs",
    "credit": "Credit",
    "depreciation": "Deprec.",
    "tax": "Tax",
    "debt": "Debt",
    "cash_flow": "Net",
    "present_value": "Present",
}
_ESCALATING = ("price", "carbon", "credit", "fuel", "cost", "capital")


class CashFlow(Replacement, Debt, Tax, Project):
    """NPV, IRR and payback from a yearly table: construction, tax, debt and replacements."""

    spending = api.table("%", label="Share of the capital spent in each year of construction")
    depreciation = api.choice(
        (STRAIGHT_LINE, *MACRS), STRAIGHT_LINE, source=api.assumed("the simplest rule")
    )
    depreciation_period = api.optional("yr", "Straight-line period", limits=api.POSITIVE)
    price_escalation = api.optional("%(annual)", "Yearly rise of product prices", limits=_RATE)
    carbon_escalation = api.optional("%(annual)", "Yearly rise of the carbon price", limits=_RATE)
    credit_escalation = api.optional("%(annual)", "Yearly rise of the credits", limits=_RATE)
    fuel_escalation = api.optional("%(annual)", "Yearly rise of the fuel cost", limits=_RATE)
    cost_escalation = api.optional("%(annual)", "Yearly rise of other O&M", limits=_RATE)
    capital_escalation = api.optional("%(annual)", "Yearly rise of construction cost", limits=_RATE)
    included_interest = api.optional(
        "$", "Interest during construction within the TCR", limits=api.UNBOUNDED
    )
    recovered_capital = api.optional(
        "$", "Land and working capital, returned at the end", limits=api.UNBOUNDED
    )
    horizon = api.choice(
        [str(years) for years in range(10, 101, 10)],
        "40",
        "Years of operation that the table has room for",
        source=api.assumed("above a usual life"),
    )

    def results(self, sheet: api.Sheet) -> None:
        accounts = self.accounts(sheet)
        self._name_terms(sheet, accounts)
        building = self._build(sheet)
        running = self._run(sheet, accounts, building)
        years = building + running
        tabulate("Cash flow", years, _COLUMNS)
        self.report_debt(building, running)
        self.report_losses(running)
        self.report_replacements(running)
        npv = api.total(year["present_value"] for year in years)
        npv = sheet.plant_value(economics.NPV, npv, bottom_line=True)
        growth = 1 + sheet.lookup(api.plant.DISCOUNT_RATE)
        wait = sheet.lookup(api.plant.CONSTRUCTION_TIME).number("yr")
        sheet.value("npv_at_start_up", npv * growth**wait, "$", "NPV, valued at start-up")
        built = api.total(year["cash_flow"] for year in building)
        so_far = sheet.value("cash_at_start_up", built, "$", "Sum of the cash flows until start-up")
        for year in running:
            so_far = year.name("cumulative_cash", so_far + year["cash_flow"])
        name_irr(sheet, building, running)
        name_payback(sheet, running)
        self.break_even(sheet, accounts, self._worth(npv, building, running))

    def _name_terms(self, sheet: api.Sheet, accounts: Accounts) -> None:
        """Name the rates, periods and amounts that the years are made from."""
        life = sheet.lookup(api.plant.LIFE)
        message = (
            f"its table has room for {self.horizon} years, and finance.life is {{life}}. "
            f"Raise {sheet.name}.horizon, in tens up to 100."
        )
        sheet.require(life <= f"{self.horizon} yr", message, life=life)
        if self.depreciation != STRAIGHT_LINE and self.depreciation_period is not None:
            sheet.refuse(f"{self.depreciation} has its own period. Remove depreciation_period.")
        for name in ("depreciation_period", "credit_period"):
            sheet.value(name, life)
        self.name_tax_terms(sheet)
        self.name_debt_terms(sheet)
        self.name_replacement_costs(sheet)
        for kind in _ESCALATING:
            sheet.value(f"{kind}_escalation", sheet.lookup(api.plant.INFLATION_RATE))
        # Discounting the spending charges interest during construction, so the TCR's is taken out.
        interest = sheet.value("included_interest", self._unpaid(sheet, economics.AFUDC))
        sheet.value("overnight_capital", accounts.capital - interest, "$")
        sheet.value(
            "recovered_capital",
            self._unpaid(sheet, economics.LAND, economics.INVENTORY, economics.WORKING_CAPITAL),
        )
        fuel = read(sheet, api.plant.FUEL_COST) - self.existing_fuel_cost(sheet)
        fuel = sheet.value("fuel_cost", fuel, "$/yr", "Added fuel cost")
        sheet.value("other_cost", accounts.operating_cost - fuel, "$/yr", "Other added O&M")

    def _unpaid(self, sheet: api.Sheet, *lines: api.PlantQuantity) -> api.Value:
        """Return some capital lines, as far as they are not yet paid off."""

        def amount(side: Side) -> api.Value:
            return api.total(
                cost
                * (
                    1 - sheet.lookup(f"{unit}.amortised", "")
                    if sheet.has(f"{unit}.amortised")
                    else 1
                )
                for line in lines
                for unit, cost in sheet.by_unit(side(line)).items()
            )

        return self.added(amount)

    def _build(self, sheet: api.Sheet) -> list[Year]:
        """Name the years of construction. Each year's capital is spent at its middle."""
        duration = sheet.lookup(api.plant.CONSTRUCTION_TIME)
        shares = _given_shares if self.spending else _even_shares
        years: list[Year] = []
        for number, share in enumerate(shares(sheet, duration, self.spending), start=1):
            year = Year(sheet, "build", number)
            year.name(
                "time", (api.minimum(duration, f"{number} yr") + f"{number - 1} yr") / 2, "yr"
            )
            price = year.name("escalated_share", share * year.grown("capital"), "")
            capital = year.name("capital", price * sheet["overnight_capital"])
            self.borrow(year, years)
            year.close(-capital)
            years.append(year)
        return years

    def _run(self, sheet: api.Sheet, accounts: Accounts, building: Sequence[Year]) -> list[Year]:
        """Name the years of operation. Each year's cash falls at its end."""
        life = sheet.lookup(api.plant.LIFE)
        start = sheet.lookup(api.plant.CONSTRUCTION_TIME)
        escalation = api.total(year["escalated_share"] for year in building)
        returned = sheet["recovered_capital"] * escalation
        returned = sheet.value("returned_capital", returned, "$", "Recovered capital, as spent")
        spent = api.total([*(year["capital"] for year in building), self.name_loan(building)])
        base = sheet.value("depreciable_capital", spent - returned, "$")
        source = IRS["Table A-1"] if self.depreciation in MACRS else None
        years: list[Year] = []
        for number in range(1, int(self.horizon) + 1):
            year = Year(sheet, "year", number)
            year.name("time", start + api.minimum(life, f"{number} yr"), "yr")
            length = year.name("length", within(life, number), "yr")
            credited = api.minimum(within(sheet["credit_period"], number), length)
            year.name("credit_length", credited, "yr")
            self.replace(year, years, self.depreciation)
            self.repay(year, years)
            write_off = year.plus(base * self._write_off(year), "replacement_depreciation")
            year.name("depreciation", write_off, source=source)
            is_last = (length > 0) & (life <= f"{number} yr")
            year.name("capital", year.plus(api.where(is_last, -returned, 0), "replacement"))
            self._operate(year, years, accounts)
            years.append(year)
        return years

    def _write_off(self, year: Year) -> api.Value:
        """Return a year's share of the depreciation. The plant's last year takes what is left."""
        life = year.sheet.lookup(api.plant.LIFE).number("yr")
        period = year.sheet["depreciation_period"].number("yr")

        def after(years: int) -> api.Value:
            return api.where(life > years, written_off(self.depreciation, years, period), 1)

        return after(year.number) - after(year.number - 1) if year.number > 1 else after(1)

    def _operate(self, year: Year, earlier: Sequence[Year], accounts: Accounts) -> None:
        sheet, length, carbon = year.sheet, year["length"], year.grown("carbon")
        revenue = accounts.sales * year.grown("price") + accounts.carbon_revenue * carbon
        revenue = year.name("revenue", revenue * length)
        costs = (
            sheet["fuel_cost"] * year.grown("fuel")
            + sheet["other_cost"] * year.grown("cost")
            + accounts.carbon_cost * carbon
        )
        costs = year.name("costs", costs * length + accounts.expense_share * revenue)
        credit = year.name("credit", accounts.credit * year.grown("credit") * year["credit_length"])
        deducted = year.plus(year["depreciation"], "interest")
        tax = self.levy(year, earlier, revenue - costs - deducted)
        year.close(revenue - costs + credit - tax - year["capital"])

    def _worth(self, npv: api.Value, building: Sequence[Year], running: Sequence[Year]) -> Worth:
        """Name what one more of each kind of income, or of working capital, is worth today."""
        kept = 1 - self.tax_rate
        sales = _yearly_worth("price", running, "length", kept)
        carbon = _yearly_worth("carbon", running, "length", kept)
        credit = _yearly_worth("credit", running, "credit_length", api.constant(1))
        last = running[-1]["discount_factor"]
        lost = api.total(y["escalated_share"] * (y["discount_factor"] - last) for y in building)
        shielded = [api.constant(0)] * len(running)
        if self.debt_share is not None:
            shielded = [self._shielded(year) for year in running]
            paid = api.total(y["debt"] * y["discount_factor"] for y in (*building, *running))
            saved = (s * y["discount_factor"] for s, y in zip(shielded, running, strict=True))
            lost += _per_capital(running[0], paid) - self.tax_rate * api.total(saved)
        sheet = running[0].sheet
        lost = sheet.value("working_capital_worth", lost, "", "Present cost of one tied up")
        terms = npv, sales, carbon, credit, lost
        return WorthWithLosses(*terms, running, shielded) if self.carries_losses else Worth(*terms)

    def _shielded(self, year: Year) -> api.Value:
        """Name what the debt takes from a year's taxable income, for each one of capital."""
        deducted = year["interest"] + year.sheet["capitalised_interest"] * self._write_off(year)
        return year.name("debt_deduction_per_capital", _per_capital(year, deducted), "")


def _even_shares(
    sheet: api.Sheet, duration: api.Value, spending: Mapping[str, api.Value]
) -> list[api.Value]:
    message = (
        f"even spending is for up to {_BUILD_YEARS} years, and finance.construction_time is "
        f"{{time}}. Give a share for each year in {sheet.name}.spending."
    )
    sheet.require(duration <= f"{_BUILD_YEARS} yr", message, time=duration)
    return [
        api.where(duration > 0, within(duration, year) / duration, float(year == 1))
        for year in range(1, _BUILD_YEARS + 1)
    ]


def _given_shares(
    sheet: api.Sheet, duration: api.Value, spending: Mapping[str, api.Value]
) -> list[api.Value]:
    keys = [str(year + 1) for year in range(len(spending))]
    if set(keys) != set(spending):
        sheet.refuse('spending is a list with a share for each year, like ["40 %", "60 %"].')
    whole = sheet.value("total_spending", api.total(spending.values()), "%")
    message = "the shares in spending add up to {whole}. Make them 100 %."
    sheet.require(abs(whole - 1) < 1e-6, message, whole=whole)
    message = (
        f"spending ends in year {len(keys)}, but finance.construction_time is {{time}}. "
        "Give one share for each year or part of a year."
    )
    years = api.maximum(api.ceil(duration.number("yr")), 1)
    sheet.require(years == len(keys), message, time=duration)
    return [spending[key] for key in keys]


def _yearly_worth(kind: str, running: Sequence[Year], length: str, kept: api.Value) -> api.Value:
    """Name the present value, after tax, of one a year that escalates like `kind`."""
    factor = api.total(
        year[length] * year.grown(kind) * year["discount_factor"] for year in running
    )
    label = f"Present value of one a year at the {kind} escalation"
    return running[0].sheet.value(f"{kind}_worth", kept * factor, "yr", label)


def _per_capital(year: Year, amount: api.Value) -> api.Value:
    """Return an amount of the debt for each one of capital, to which all of it is proportional."""
    capital = year.sheet["overnight_capital"]
    return api.where(capital != 0, amount / capital, 0)
