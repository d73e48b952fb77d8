"""From bare erected cost to total as-spent capital."""

import functools

from flowcost import api
from flowcost.plugins import economics
from flowcost.plugins.sources import NETL_RETROFIT

plugin = api.Plugin("netl", api=2)

COSTS = NETL_RETROFIT["Exhibit 4-1"]
_B31A = COSTS.noting("ratio of the printed totals of case B31A")


def _factor(default: float, label: str, source: api.Source = _B31A) -> api.Value:
    return api.parameter("%", default, label, source=source, limits=api.NON_NEGATIVE)


@plugin.accounting("netl", source=COSTS)
class Netl:
    """NETL: bare erected cost (PFC) to TPC, total overnight cost (TOC) and as-spent cost (TCR).

    It adds no O&M, which NETL's cases give as totals.
    """

    engineering_factor = _factor(20, "Engineering, management and fees, share of PFC", COSTS)
    process_contingency_factor = _factor(0, "Process contingency, share of PFC")
    project_contingency_factor = _factor(
        100 * 77_908 / (1.2 * 407_571),
        "Project contingency, share of PFC, engineering and process contingency",
    )
    retrofit_factor = api.parameter(
        "",
        1,
        "Multiplier on TPC for a retrofit",
        source=NETL_RETROFIT["Section 4.2"].noting("1 for a new plant, 1.09 for a retrofit"),
        valid=(1, 1.3),
        limits=api.POSITIVE,
    )
    owners_factor = _factor(100 * (691_670 / 566_994 - 1), "Owner's costs, share of TPC")
    # The printed ratio is rounded, which puts the TCR 0.03 % above the report's.
    as_spent_factor = api.parameter("", 1.093, "As-spent over overnight cost", limits=(1, None))

    def roll_up(self, sheet: api.Ledger) -> None:
        new = economics.marked_up(
            sheet.rung("pfc"),
            self.engineering_factor,
            self.process_contingency_factor,
            self.project_contingency_factor,
            functools.partial(sheet.add, "tpc"),
        )
        premium = (self.retrofit_factor - 1) * new
        sheet.add("tpc", "retrofit_difficulty", premium, source=NETL_RETROFIT["Section 4.2"])
        tpc = sheet.rung("tpc")
        owners = sheet.add("tcr", "owners_costs", self.owners_factor * tpc, "Owner's costs")
        economics.add_afudc(sheet, tpc + owners, self.as_spent_factor)
