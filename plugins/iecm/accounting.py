"""The accounting of the Integrated Environmental Control Model (IECM), for its capture systems."""

from flowcost import api
from flowcost.plugins.emissions.controls import ELECTRICITY, STEAM
from flowcost.plugins.sources import IECM
from flowcost.plugins.sources import IECM_PRICES as PRICES

plugin = api.Plugin("iecm", api=2)

_CAPITAL = IECM["Table 12"]
_AFUDC = IECM["Table 12, note b"].noting("the note is garbled; even spending is assumed")


def _factor(default: float, label: str, source: api.Source = _CAPITAL) -> api.Value:
    return api.parameter("%", default, label, source=source, limits=api.NON_NEGATIVE)


@plugin.accounting("iecm", source=_CAPITAL)
class Iecm:
    """IECM: PFC to TPC, total plant investment (TPI) and TCR, with labour and maintenance."""

    retrofit_factor = api.parameter(
        "",
        1,
        "Multiplier on equipment for a retrofit",
        source=api.assumed("a new plant; the report's retrofits take 1.15"),
        limits=api.POSITIVE,
    )
    general_facilities_factor = _factor(10, "General facilities, share of PFC")
    engineering_factor = _factor(7, "Engineering and home office, share of PFC")
    process_contingency_factor = _factor(10, "Process contingency, share of PFC")
    project_contingency_factor = _factor(
        20, "Project contingency, share of PFC, engineering and process contingency"
    )
    afudc_factor = api.optional("%", "AFUDC, share of TPC", limits=api.Range(-100))
    royalty_factor = _factor(0.5, "Royalty, share of PFC")
    startup_factor = _factor(2, "Start-up, share of TPI")
    startup_time = api.parameter("month", 1, "O&M spent in start-up")
    inventory_factor = _factor(0.5, "Inventory, share of TPC")
    financing_factor = _factor(0, "Financing, share of TPC")
    owners_factor = _factor(0, "Other owner's costs, share of TPC")

    maintenance_factor = _factor(2.5, "Yearly maintenance, share of TPC", IECM["Table 13"])
    maintenance_labour_share = api.parameter(
        "%", 40, "Labour, share of maintenance", source=IECM["Table 13"]
    )
    administration_factor = _factor(30, "Administration, share of all labour", IECM["Table 13"])
    operators = api.parameter(
        "", 0, "Operating jobs per shift", source=api.assumed("a system's main unit brings them")
    )
    crews = api.parameter(
        "", 1, "Crews paid", source=IECM["Eq. 37"].noting("it pays one; all shifts need 4 to 5")
    )
    labour_rate = api.parameter("$/h", "34.65 USD_2018/h", "Labour rate", source=PRICES)

    def cost(self, sheet: api.Sheet) -> None:
        years = api.maximum(sheet.lookup(api.plant.CONSTRUCTION_TIME).number("yr"), 1)
        discount = 1 + sheet.lookup(api.plant.DISCOUNT_RATE)
        inflation = 1 + sheet.lookup(api.plant.INFLATION_RATE)
        z = sheet.value("real_growth", discount / inflation, "", "Real growth of money in a year")
        spread = api.where(abs(z - 1) < 1e-9, 1, (z**years - 1) / (years * (z - 1)))
        sheet.value("afudc_factor", spread - 1, source=_AFUDC)

    def roll_up(self, sheet: api.Ledger) -> None:
        premium = (self.retrofit_factor - 1) * sheet.booked("pfc")
        sheet.add("pfc", "retrofit_premium", premium, source=IECM["Table 14"])
        self._plant_cost(sheet, sheet.rung("pfc"))
        self._fixed_costs(sheet, sheet.rung("tpc"))
        self._capital_requirement(sheet, sheet.rung("pfc"), sheet.rung("tpc"))

    def _plant_cost(self, sheet: api.Ledger, pfc: api.Value) -> None:
        sheet.add("tpc", "general_facilities", self.general_facilities_factor * pfc)
        engineering = sheet.add("tpc", "engineering", self.engineering_factor * pfc)
        process = sheet.add("tpc", "process_contingency", self.process_contingency_factor * pfc)
        project = self.project_contingency_factor * (pfc + engineering + process)
        sheet.add("tpc", "project_contingency", project)

    def _fixed_costs(self, sheet: api.Ledger, tpc: api.Value) -> None:
        wages = self.labour_rate * self.operators * self.crews * "2080 h/yr"
        labour = sheet.add(
            "fom", "operating_labour", wages, source=IECM["Eq. 37"], category="labour"
        )
        upkeep = self.maintenance_factor * tpc / "1 yr"
        upkeep = sheet.add("fom", "maintenance", upkeep, source=IECM["Eq. 38"])
        support = self.administration_factor * (labour + self.maintenance_labour_share * upkeep)
        sheet.add("fom", "administration", support, source=IECM["Eq. 36 and Table 13"])

    def _capital_requirement(self, sheet: api.Ledger, pfc: api.Value, tpc: api.Value) -> None:
        assert self.afudc_factor is not None
        label = "Funds used during construction (AFUDC)"
        afudc = sheet.add("tcr", "afudc", self.afudc_factor * tpc, label)
        tpi = sheet.subtotal("tpi", tpc + afudc, "Total plant investment (TPI)")
        sheet.add("tcr", "royalty", self.royalty_factor * pfc)
        energy = sheet.booked("vom", ELECTRICITY) + sheet.booked("vom", STEAM)
        running = sheet.rung("fom") + sheet.rung("vom") - energy
        startup = self.startup_factor * tpi + self.startup_time * running
        sheet.add("tcr", "startup", startup, "Start-up")
        sheet.add("tcr", "inventory", self.inventory_factor * tpc)
        sheet.add("tcr", "financing", self.financing_factor * tpc)
        sheet.add("tcr", "owners_costs", self.owners_factor * tpc, "Owner's costs")
