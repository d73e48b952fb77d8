"""Sargent & Lundy's accounting for retrofits, as in their cost models for the US EPA."""

from flowcost import api
from flowcost.plugins.sources import CO2_REPORT, SNCR_REPORT

plugin = api.Plugin("sargent_lundy", api=2)

WORKSHEETS = api.Source("S&L 2023", f"{SNCR_REPORT.citation}; {CO2_REPORT.citation}", "worksheets")


def _factor(default: float, label: str, symbol: str, report: api.Source = SNCR_REPORT) -> api.Value:
    source = report["Table 1"]
    return api.parameter("%", default, label, source=source, limits=api.NON_NEGATIVE, symbol=symbol)


@plugin.accounting("sargent_lundy", source=WORKSHEETS)
class SargentLundy:
    """Sargent & Lundy: base modules (PFC) to CECC (TPC) and total project cost (TCR).

    The defaults are those for SNCR; a unit type may bring its own.
    """

    engineering_factor = _factor(10, "Engineering and construction management, share of PFC", "A1")
    labour_adjustment_factor = _factor(10, "Shift premium and per diem, share of PFC", "A2")
    contractor_factor = _factor(10, "Contractor's profit and fees, share of PFC", "A3")
    owners_factor = _factor(5, "Owner's costs, share of TPC", "B1")
    afudc_factor = _factor(0, "AFUDC, share of TPC and owner's costs", "B2")
    include_epc_fee = api.flag(
        False,
        "Add the fee for a turnkey contract",
        source=CO2_REPORT["Table 1"].noting("the fee is printed but is not in the printed total"),
    )
    # The SNCR report puts this fee at 10 to 15 %.
    epc_factor = _factor(15, "Turnkey fee, share of TPC and AFUDC", "C1", CO2_REPORT)
    operators = api.parameter("", 0, "Added operators", source=SNCR_REPORT["Table 1"])
    labour_rate = api.parameter(
        "$/h", "60 USD_2021/h", "Labour rate with benefits", source=SNCR_REPORT["Table 1"]
    )
    maintenance_factor = _factor(1.2, "Yearly maintenance, share of an average PFC", "FOMM")

    def roll_up(self, sheet: api.Ledger) -> None:
        pfc = sheet.rung("pfc")
        for name, factor, label, symbol in (
            ("engineering", self.engineering_factor, "Engineering", "A1"),
            ("labour_adjustment", self.labour_adjustment_factor, "Labour adjustment", "A2"),
            ("contractor_fees", self.contractor_factor, "Contractor's profit and fees", "A3"),
        ):
            sheet.add("tpc", name, factor * pfc, label, source=WORKSHEETS[symbol])
        tpc = sheet.rung("tpc")
        owners = self.owners_factor * tpc
        owners = sheet.add("tcr", "owners_costs", owners, "Owner's costs", source=WORKSHEETS["B1"])
        afudc, label = self.afudc_factor * (tpc + owners), "Funds used during construction (AFUDC)"
        afudc = sheet.add("tcr", "afudc", afudc, label, source=WORKSHEETS["B2"])
        if self.include_epc_fee:
            fee = self.epc_factor * (tpc + afudc)
            sheet.add("tcr", "epc_fee", fee, "Turnkey (EPC) fee", source=CO2_REPORT["Table 1, C1"])
        self._fixed_costs(sheet, pfc)

    def _fixed_costs(self, sheet: api.Ledger, pfc: api.Value) -> None:
        wages = self.operators * self.labour_rate * "2080 h/yr"
        labour = sheet.add(
            "fom", "operating_labour", wages, source=WORKSHEETS["FOMO"], category="labour"
        )
        # A hard retrofit costs more to build but no more to maintain.
        for name in ("difficulty", "retrofit_factor"):
            if name in sheet:
                pfc /= sheet[name]
                break
        upkeep = self.maintenance_factor * pfc / "1 yr"
        upkeep = sheet.add("fom", "maintenance", upkeep, source=WORKSHEETS["FOMM"])
        support = 0.03 * (labour + 0.4 * upkeep)
        sheet.add("fom", "administration", support, source=WORKSHEETS["FOMA"])
