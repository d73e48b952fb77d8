"""Amine capture retrofitted to a coal or gas unit, after Sargent & Lundy (2023)."""

from typing import NamedTuple

from flowcost import api
from flowcost.plugins.emissions import amine, controls, quantities, worksheet
from flowcost.plugins.power import extraction
from flowcost.plugins.sources import CO2_REPORT

plugin = api.Plugin("co2_retrofit", api=2)


class Rates(NamedTuple):
    """What each short ton an hour of captured CO2 takes, and the multiplier on capital."""

    steam: api.Value  # short_ton/h
    power: api.Value  # MW
    water: api.Value  # gpm
    capital: api.Value


_COAL, _GAS = (1.18, 0.1465, 7.26, 1), (1.33, 0.207, 9.73, 1.45)
_OTHER_GAS = (
    "Use another method: this one overstates the cost for a richer gas, and understates it for a "
    "more dilute one."
)
_CO2_SHARES = (
    api.Range(7, 16, source=api.assumed("usual for coal"), advice=_OTHER_GAS),
    api.Range(3, 7, source=api.assumed("usual for gas"), advice=_OTHER_GAS),
)
_SIZES = api.Range(
    25,
    source=api.assumed("about a 25 MW coal unit"),
    advice="Its capital has no economy of scale, so treat this as too low, or get a quote.",
)
_DERATES = api.Range(0.08, 0.22, source=api.assumed("15 to 40 % of the steam's heat"))
# Our scan misreads A1, which is 113,067,000 $ for coal and 59,697,000 $ for gas, and the total for
# coal, which is 46 $/ton.
# Maintenance is 2.5 % of the 60 % of PFC that is equipment and material.
_FACTORS = {
    "engineering_factor": 15,
    "afudc_factor": 10,
    "operators": 22,
    "maintenance_factor": 1.5,
}
_UNROUNDED = "the worksheet rounds H and J to whole MW before adding them; this does not"


def _row(symbol: str) -> api.Source:
    return CO2_REPORT[f"Tables 1 and 2, {symbol}"]


@plugin.unit(
    "co2_retrofit",
    inlets={"flue_gas": api.Material, **extraction.INLETS},
    outlets={
        "flue_gas": api.Material,
        "co2": api.Port(api.Material, optional=True),
        **extraction.OUTLETS,
    },
    source=CO2_REPORT["Tables 1 and 2"],
    accounting="sargent_lundy",
    factors=_FACTORS,
    accuracy=(-50, 50),
)
class Co2Retrofit:
    """Amine capture with compression, sized by the CO2 that it captures.

    Its power is lost from the plant's output, and so is its steam unless that is piped to it.
    The worksheet's own figures per MWh and per ton price them instead, and are on the gross output
    before the retrofit.
    """

    flue_gas: api.Material
    steam: api.Steam | None
    fuel = amine.fuel_choice()
    removal = api.parameter("%(CO2, captured)", 90, "CO2 captured", limits=api.SHARE)
    retrofit_factor = worksheet.retrofit_factor(CO2_REPORT)
    hybrid_cooling = api.flag(
        False, "Cool partly with air, to save water", source=CO2_REPORT["Inputs"]
    )
    derate_factor = api.parameter(
        "MWh(electric)/short_ton(steam)",
        0.155,
        "Output lost per steam",
        source=_row("J"),
        valid=_DERATES,
    )
    solvent_price = api.parameter(
        "$/short_ton(CO2, captured)",
        "3.5 USD_2021/short_ton",
        "Solvent per CO2 captured",
        symbol="L",
    )
    power_price = api.parameter(
        "$/kWh(electric)", "0.03 USD_2021/kWh", "Price of lost power", symbol="M"
    )
    water_price = api.parameter("$/kgal(water)", "1 USD_2021/kgal", "Price of water", symbol="N")
    include_storage = api.flag(True, "Pay for transport, storage and monitoring")
    storage_price = api.parameter(
        "$/short_ton(CO2, captured)",
        "10 USD_2021/short_ton",
        "Transport, storage and monitoring; negative for a sale",
        limits=api.UNBOUNDED,
        symbol="P",
    )

    def performance(self, sheet: api.Sheet) -> None:
        treated, co2 = controls.capture(
            sheet, self.flue_gas, self.removal, "short_ton/h", _row("E")
        )
        sheet.outlet("flue_gas", treated)
        controls.compressed(sheet, co2, is_paid=self.include_storage)
        message = f"its costs were fitted at 90 % capture, not {{removal}} [{CO2_REPORT}]."
        message += " For another removal use deep_capture."
        sheet.warn(abs(self.removal - 0.9) > 1e-9, message, removal=self.removal)
        rates = self._rates(sheet)
        self._utilities(sheet, rates)
        sheet.value("fuel_factor", rates.capital, "", "Capital against coal", source=_row("BMI"))
        difficulty = self.retrofit_factor * 1.15 if self.hybrid_cooling else self.retrofit_factor
        label, source = "Retrofit factor with any hybrid cooling", CO2_REPORT["Inputs"]
        sheet.value("difficulty", difficulty, "", label, source=source)
        controls.count_cost(sheet, quantities.CAPTURE_COST, stores=True)

    def _rates(self, sheet: api.Sheet) -> Rates:
        """Return the rates for this gas, and warn if the worksheet is not meant for it."""
        gas, is_coal = self.flue_gas, amine.on_coal(self.flue_gas, self.fuel)
        amine.check_service(sheet, gas)
        share = gas.flow("CO2") / gas.molar_flow
        amine.fitted(sheet, "co2_fraction", share, "%", "CO2 by mole", is_coal, _CO2_SHARES)
        sheet.value("size", sheet["co2_captured"], "short_ton/h", "CO2 that sizes it", valid=_SIZES)
        return Rates(*(amine.by_fuel(is_coal, *pair) for pair in zip(_COAL, _GAS, strict=True)))

    def _utilities(self, sheet: api.Sheet, rates: Rates) -> None:
        captured = sheet["co2_captured"]
        tons = captured.number("short_ton/h")
        flow = sheet.value("steam", rates.steam * captured, "lb/h", source=_row("G"))
        load = (rates.power * tons).times("MW")
        load = sheet.value("auxiliary_power", load, "MW", source=_row("H"))
        water = (rates.water * tons).times("gpm")
        sheet.value("makeup_water", water, "gpm", "Make-up water", source=_row("I"))
        derate = sheet.value("steam_derate", self.derate_factor * flow, "MW", source=_row("J"))
        source = api.assumed("low-pressure steam condenses in the reboiler")
        heat = sheet.value("reboiler_duty", flow * "2150 kJ/kg", "MW", source=source)
        sheet.consumes(load)
        sheet.leaves("Cooling", rest="energy")
        derate = extraction.heat(sheet, self.steam, heat, derate, self.power_price)
        lost, source = load + derate, _row("K").noting(_UNROUNDED)
        lost = sheet.value("lost_power", lost, "MW", source=source, headline=True)
        controls.price_energy(sheet, lost, self.power_price, _row("VOMP"))

    def cost(self, sheet: api.Sheet) -> None:
        captured = sheet["co2_captured"]
        scale = captured.number("short_ton/h") * sheet["difficulty"] * sheet["fuel_factor"]
        sheet.capital("capture_island", (883_000 * scale).times("USD_2021"), source=_row("BMI"))
        sheet.capital("balance_of_plant", (235_200 * scale).times("USD_2021"), source=_row("BMBOP"))
        sheet.variable_cost("solvent", self.solvent_price * captured, source=_row("VOMS"))
        sheet.variable_cost("water", self.water_price * sheet["makeup_water"], source=_row("VOMM"))
        if self.include_storage:
            controls.pay_for_storage(sheet, self.storage_price, _row("VOMTS"))

    def results(self, sheet: api.Sheet) -> None:
        extraction.check(sheet)
        controls.annual_cost(sheet, stores=True)
        gas, hours = self.flue_gas, sheet.lookup(api.plant.OPERATING_HOURS)
        worksheet.per_ton(sheet, "CO2", sheet["co2_captured"])
        made = sheet.value("annual_co2_in", gas.mass("CO2") * hours, "short_ton/yr", "CO2 created")
        left = made - sheet["annual_co2"]
        left = sheet.value("annual_co2_out", left, "short_ton/yr", "CO2 left in the gas")
        if "gross_power" in gas.amounts:
            worksheet.per_output(sheet, gas.amounts["gross_power"])
            sheet.value("annual_heat_input", gas.amounts["heat_input"] * hours, "MMBtu/yr")
            rate = left / sheet["annual_output"]
            sheet.value("emission_rate", rate, "lb/MWh", "CO2 left per gross MWh")
