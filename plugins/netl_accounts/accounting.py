"""NETL's ladder, item by item: each account's contingencies, O&M, and the owner's costs."""

import functools
from collections.abc import Sequence

from flowcost import api
from flowcost.plugins import economics
from flowcost.plugins.netl_accounts.common import (
    BASELINE,
    CONSUMABLES,
    FUEL,
    LABOUR,
    METHOD,
    PRACTICE,
    plugin,
)
from flowcost.plugins.netl_accounts.tables import (
    TECHNOLOGIES,
    Account,
    Technology,
    account_of,
    case_of,
)

_Lines = Sequence[tuple[api.Line, Account]]
_NO_ACCOUNT = api.assumed("as for most accounts of a gas combined cycle")
_OWN_UPKEEP = api.assumed("the unit's own fixed O&M covers its maintenance and taxes")
_MEAN = BASELINE.noting("the mean of its accounts' own")


def _share(default: float, label: str) -> api.Value:
    return api.parameter("%", default, label, limits=api.NON_NEGATIVE)


def _by_case(label: str) -> api.Value | None:
    return api.optional("%", label, limits=api.NON_NEGATIVE)


def _mean(pairs: Sequence[tuple[api.Value, api.Value]]) -> api.Value:
    """Return the mean of some factors, each with its weight."""
    whole = api.total(weight for _, weight in pairs)
    return api.where(whole > 0, api.total(factor * weight for factor, weight in pairs) / whole, 0)


@plugin.accounting(METHOD, source=PRACTICE)
class Itemised:
    """NETL, item by item: BEC (PFC) to TPC, TOC and TASC (TCR), with maintenance and taxes.

    A factor with no default is that of the unit's own accounts and case. A unit that has no
    accounts takes a gas combined cycle's.
    """

    engineering_factor = _by_case("Engineering, management and fees, share of PFC")
    process_contingency_factor = _by_case("Process contingency, share of PFC")
    project_contingency_factor = _by_case(
        "Project contingency, share of PFC, engineering and process contingency"
    )

    maintenance_factor = _by_case("Yearly maintenance, share of TPC")
    maintenance_labour_share = api.optional("%", "Labour, share of maintenance")
    administration_factor = _share(25, "Administration, share of operating and maintenance labour")
    tax_and_insurance_factor = _share(2, "Yearly property tax and insurance, share of TPC")

    startup_labour_time = api.parameter("month", 6, "All labour, spent in start-up")
    startup_time = api.parameter("month", 1, "Materials and consumables spent in start-up")
    startup_fuel_time = api.parameter("month", 0.25, "Fuel spent in start-up")
    startup_factor = _share(2, "Other start-up costs, share of TPC")
    consumables_stock = api.parameter("d", 60, "Consumables in stock")
    fuel_stock = api.optional("d", "Fuel in stock")
    spares_factor = _share(0.5, "Spare parts, share of TPC")
    financing_factor = _share(2.7, "Financing, share of TPC")
    owners_factor = _share(15, "Other owner's costs, share of TPC")
    as_spent_factor = api.optional("", "As-spent over overnight cost", limits=(1, None))

    def roll_up(self, sheet: api.Ledger) -> None:
        lines = [(line, found) for line in sheet.lines if (found := account_of(line.category))]
        kind = case_of(lines[0][1].case).technology if lines else "NGCC"
        technology, source = TECHNOLOGIES[kind], PRACTICE[f"{kind} cases"] if lines else _NO_ACCOUNT
        fee = self._factor(sheet, "engineering_factor", f"{technology.engineering} %", source)
        process, project = self._contingencies(sheet, lines, fee)
        book = functools.partial(sheet.add, "tpc", source=BASELINE)
        economics.marked_up(sheet.rung("pfc"), fee, process, project, book)
        labour, materials = self._running_costs(sheet, technology, source, bool(lines))
        self._startup(sheet, labour, materials)
        self._other_owners_costs(sheet, technology, source)
        years = api.assumed(
            f"{technology.building_years} years to build, and NETL's ratio for that"
        )
        ratio = self._factor(sheet, "as_spent_factor", technology.as_spent, years)
        economics.add_afudc(sheet, sheet.rung("tpc") + sheet.booked("tcr"), ratio)

    def _factor(
        self, sheet: api.Ledger, name: str, own: api.Value | str | float, source: api.Source
    ) -> api.Value:
        """Return the factor that the user set for the unit or the plant, or else name its own."""
        given: api.Value | None = getattr(self, name)
        return sheet.value(name, own, source=source) if given is None else given

    def _contingencies(
        self, sheet: api.Ledger, lines: _Lines, fee: api.Value
    ) -> tuple[api.Value, api.Value]:
        """Name each account's TPC, and return the unit's process and project contingency."""
        processes, projects, rows, is_whole = [], [], {}, sheet.type == "netl_baseline"
        for line, account in lines:
            process, project = (
                api.constant(f"{own:g} %") if given is None else given
                for given, own in (
                    (self.process_contingency_factor, account.process_contingency),
                    (self.project_contingency_factor, account.project_contingency),
                )
            )
            processes.append((process, line.amount))
            projects.append((project, (1 + fee + process) * line.amount))
            label = f"{account.number} {account.name}"
            source = BASELINE[f"case {account.case}, account {account.number}"]
            tpc = economics.marked_up(line.amount, fee, process, project)
            tpc = sheet.value(f"{line.name}_tpc", tpc, "$", f"{label}, TPC", source=source)
            rows[label if is_whole else f"{label} ({sheet.name})"] = {
                "BEC": line.amount,
                "TPC": tpc,
            }
        if rows:
            title = f"NETL {lines[0][1].case} accounts"
            sheet.schedule(f"{title} of {sheet.name}" if is_whole else title, rows)
        means = (_mean(processes), _mean(projects)) if lines else ("0 %", "15 %")
        source = _MEAN if lines else _NO_ACCOUNT
        return (
            self._factor(sheet, "process_contingency_factor", means[0], source),
            self._factor(sheet, "project_contingency_factor", means[1], source),
        )

    def _running_costs(
        self, sheet: api.Ledger, technology: Technology, source: api.Source, has_accounts: bool
    ) -> tuple[api.Value, api.Value]:
        """Book the O&M that follows the TPC. Return all labour, and the maintenance materials."""
        has_own = any(line.rung == "fom" and line.category != LABOUR for line in sheet.lines)
        if has_accounts and has_own and self.maintenance_factor is None:
            sheet.value("maintenance_factor", "0 %", source=_OWN_UPKEEP)
            return sheet.booked("fom", LABOUR), sheet.convert(0, "$/yr")
        yearly = sheet.rung("tpc") / "1 yr"
        rate = self._factor(sheet, "maintenance_factor", f"{technology.maintenance} %", source)
        share = f"{technology.maintenance_labour} %"
        labour_share = self._factor(sheet, "maintenance_labour_share", share, source)
        operating = sheet.booked("fom", LABOUR)
        labour = operating + sheet.add("fom", "maintenance_labour", labour_share * rate * yearly)
        labour += sheet.add("fom", "administration", self.administration_factor * labour)
        tax = self.tax_and_insurance_factor * yearly
        sheet.add("fom", "tax_and_insurance", tax, "Property tax and insurance")
        return labour, sheet.add("vom", "maintenance_materials", (1 - labour_share) * rate * yearly)

    def _startup(self, sheet: api.Ledger, labour: api.Value, materials: api.Value) -> None:
        """Book the costs before production. Supplies are counted at full load."""
        supplies = self.startup_time * (materials + sheet.booked("vom", CONSUMABLES))
        supplies += self.startup_fuel_time * sheet.booked("vom", FUEL)
        load = sheet.lookup(api.plant.OPERATING_HOURS) / sheet.lookup(api.plant.HOURS_PER_YEAR)
        other = self.startup_factor * sheet.rung("tpc")
        startup = self.startup_labour_time * labour + supplies / load + other
        sheet.add("tcr", "startup", startup, "Start-up")

    def _other_owners_costs(
        self, sheet: api.Ledger, technology: Technology, source: api.Source
    ) -> None:
        tpc = sheet.rung("tpc")
        days = self._factor(sheet, "fuel_stock", f"{technology.fuel_stock_days} d", source)
        stock = self.consumables_stock * sheet.booked("vom", CONSUMABLES)
        stock += days * sheet.booked("vom", FUEL)
        stock /= sheet.lookup(api.plant.OPERATING_HOURS)
        sheet.add("tcr", economics.INVENTORY.name, stock + self.spares_factor * tpc)
        sheet.add("tcr", "financing", self.financing_factor * tpc)
        sheet.add("tcr", "owners_costs", self.owners_factor * tpc, "Owner's costs")
