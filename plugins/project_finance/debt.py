"""A loan that pays for a share of the construction, and its schedule."""

from collections.abc import Sequence

from flowcost import api
from flowcost.plugins.project_finance.returns import annuity_factor
from flowcost.plugins.project_finance.years import Year, tabulate, within

_LOAN = api.PlantQuantity("debt", "$", "Debt at start-up")
_LEVEL = "level_payments"
_COLUMNS = {
    "borrowed": "Borrowed",
    "interest": "Interest",
    "principal": "Principal",
    "debt_service": "Payment",
    "owed": "Owed",
}


class Debt:
    """The inputs of the loan. Each year's `debt` is what goes to the lender, less what comes."""

    debt_share = api.optional("%", "Share of the construction spending that is borrowed")
    debt_rate = api.optional("%(annual)", "Yearly interest on the debt")
    debt_term = api.optional("yr", "Time from start-up to repay the debt", limits=api.POSITIVE)
    debt_repayment = api.choice(
        (_LEVEL, "equal_principal"), _LEVEL, source=api.assumed("like a mortgage")
    )

    def name_debt_terms(self, sheet: api.Sheet) -> None:
        """Check the loan's inputs, and name its term."""
        if self.debt_share is None:
            given = self.debt_rate is not None or self.debt_term is not None
            if given or self.debt_repayment != _LEVEL:
                sheet.refuse('it has the terms of a loan but no debt. Set debt_share, like "60 %".')
            return
        if self.debt_rate is None:
            sheet.refuse('debt_share needs an interest rate. Set debt_rate, like "6 %".')
        life = sheet.lookup(api.plant.LIFE)
        term = sheet.value("debt_term", life)
        message = (
            "debt_term is {term} and finance.life is {life}, so what is still owed falls due in "
            "the plant's last year. Shorten debt_term."
        )
        sheet.warn((term > life) & (self.debt_share > 0), message, term=term, life=life)

    def borrow(self, year: Year, earlier: Sequence[Year]) -> None:
        """Name what a year of construction borrows. Its interest is added to the debt, not paid."""
        if self.debt_share is None:
            return
        duration = year.sheet.lookup(api.plant.CONSTRUCTION_TIME)
        length = year.name("length", within(duration, year.number), "yr")
        borrowed = year.name("borrowed", self.debt_share * year["capital"])
        year.name("principal", api.constant(0))
        year.name("debt", year.name("debt_service", api.constant(0)) - borrowed)
        before = [last["owed"] for last in earlier[-1:]]
        accrued = [owed * _accrual(year, length) for owed in before]
        interest = year.name(
            "interest", api.total([*accrued, borrowed * _accrual(year, length / 2)])
        )
        owed = api.total([*before, borrowed, interest])
        # The table has room for more years than construction takes, and those stay empty.
        year.name("owed", api.where(length > 0, owed, 0) if earlier else owed)

    def name_loan(self, building: Sequence[Year]) -> api.Value:
        """Name the debt at start-up. Return the interest within it, which is capital for tax."""
        if self.debt_share is None:
            return api.constant(0)
        sheet, label = building[0].sheet, "Interest added to the debt during construction"
        interest = api.total(year["interest"] for year in building)
        interest = sheet.value("capitalised_interest", interest, "$", label)
        borrowed = api.total(year["borrowed"] for year in building)
        sheet.plant_value(_LOAN, borrowed + interest)
        return interest

    def repay(self, year: Year, earlier: Sequence[Year]) -> None:
        """Name what a year of operation pays the lender."""
        if self.debt_share is None:
            return
        sheet = year.sheet
        loan, term = sheet.lookup(_LOAN), sheet["debt_term"].number("yr")
        left = api.maximum(term - year.number, 0)
        share = left / term
        if self.debt_repayment == _LEVEL:
            rate = sheet["debt_rate"]
            share = annuity_factor(rate, left) / annuity_factor(rate, term)
        before = earlier[-1]["owed"] if earlier else loan
        owed = year.name("owed", year.if_running_on(loan * share))
        interest = year.name("interest", before * _accrual(year, year["length"]))
        service = year.name("debt_service", interest + year.name("principal", before - owed))
        year.name("debt", service)

    def report_debt(self, building: Sequence[Year], running: Sequence[Year]) -> None:
        """Show the schedule, and name how well the cash covers the payments."""
        if self.debt_share is None:
            return
        tabulate("Debt", [*building, *running], _COLUMNS)
        covers: list[api.Value] = []
        for year in running:
            cash, service = year["cash_before_debt"], year["debt_service"]
            cover = year.name("debt_cover", cash / service, "", only_if=service > 0)
            covers.append(api.where(service > 0, cover, covers[0]) if covers else cover)
        sheet = running[0].sheet
        label, owes = "Lowest debt service cover (DSCR)", running[0]["debt_service"] > 0
        lowest = sheet.plant_value("debt_cover", api.minimum(*covers), "", label, only_if=owes)
        message = (
            "its lowest debt service cover is {cover}, so in some year the owners must pay the "
            "lender. Lower debt_share, or fit debt_term to the years that earn."
        )
        sheet.warn(api.where(owes, lowest, 1) < 1, message, cover=lowest)


def _accrual(year: Year, time: api.Value) -> api.Value:
    """Return the interest on one that is owed for some time."""
    return (1 + year.sheet["debt_rate"]) ** time.number("yr") - 1
