"""The stripper with its reboiler, and the upkeep of the solvent."""

from flowcost import api
from flowcost.plugins.deep_capture import regressions, sizes
from flowcost.plugins.deep_capture.system import (
    CAUSTIC_PRICE,
    DESORPTION,
    MEA,
    OWN_DUTY,
    REFERENCE_SOLVENT,
    Member,
    RichSolvent,
    count_energy,
    equation,
    equipment,
    member,
    regressed,
    simulated,
)
from flowcost.plugins.emissions import controls, quantities
from flowcost.plugins.power import extraction
from flowcost.plugins.sources import IECM, MASS_BALANCE
from flowcost.plugins.sources import IECM_PRICES as PRICES


def _price(label: str, default: str, of: str = "", per: str = "tonne") -> api.Value:
    unit = f"$/{per}({of})" if of else f"$/{per}"
    return api.parameter(unit, f"{default} USD_2018/{per}", label, source=PRICES)


@member(
    "amine_stripper",
    {"solvent": RichSolvent, **extraction.INLETS},
    {"co2": api.Material, **extraction.OUTLETS},
)
class Stripper(Member):
    """Boils the CO2 out of the solvent with steam.

    Unless that is piped to it, it is charged as output that the host loses.
    """

    solvent: RichSolvent
    steam: api.Steam | None
    reboiler_duty = simulated("MW(thermal)", "Reboiler duty")
    packing_volume = simulated("m**3", "Packing volume")
    derate_factor = api.parameter(
        "%",
        25.1,
        "Output lost per reboiler duty",
        source=api.calibrated(f"the gross power with capture in {IECM['Table 15']}"),
        valid=api.Range(14, 35, source=api.assumed("usual for low-pressure steam")),
    )
    loss_factor = api.parameter(
        "kg(MEA)/tonne(CO2, captured)",
        0.4501,
        "MEA degraded per CO2",
        source=IECM["Table 14"],
        symbol="LF",
    )
    caustic_rate = api.parameter(
        "kg(caustic)/tonne(CO2, captured)", 0.13, "Caustic per CO2", source=equation("43f")
    )
    carbon_rate = api.parameter(
        "kg(carbon)/tonne(CO2, captured)", 0.075, "Activated carbon per CO2", source=equation(45)
    )
    waste_rate = api.parameter(
        "kg/tonne(CO2, captured)",
        3.2,
        "Reclaimer waste per CO2",
        source=api.assumed("usual for MEA"),
    )
    water_rate = api.parameter(
        "m**3(water)/tonne(CO2, captured)",
        1,
        "Process water per CO2",
        source=api.assumed("usual for MEA"),
    )
    inhibitor_share = api.parameter("%", 20, "Inhibitor, share of MEA's cost", source=equation(44))
    mea_price = _price("Price of MEA", "2361", "MEA, solvent")
    carbon_price = _price("Price of activated carbon", "2205", "carbon")
    caustic_price = CAUSTIC_PRICE
    waste_price = _price("Price of waste disposal", "233")
    water_price = _price("Price of water", "0.2721", "water", "m**3")

    def performance(self, sheet: api.Sheet) -> None:
        solvent = self.solvent
        co2 = solvent.co2 * api.molar_mass("CO2")
        co2 = sheet.value("co2_flow", co2, "tonne/h", "CO2", source=MASS_BALANCE)
        duty = solvent.regeneration_heat
        duty = sheet.value("reboiler_duty", duty, "MW", source=equation(5), headline=True)
        if self.reboiler_duty is not None:
            sheet.tally(OWN_DUTY, duty)
        self._judge(sheet, duty / co2)
        packing = regressions.stripper_packing(duty.number("MW") / solvent.scale)
        regressed(sheet, "packing_volume", packing, "m**3", equation(9), solvent.scale)
        sizes.strippers(sheet)
        derate = self.derate_factor * duty
        derate = sheet.value("steam_derate", derate, "MW", source=IECM["Tables 14 and 15"])
        price = sheet.upstream(quantities.POWER_PRICE)
        if price is None:
            sheet.refuse("its solvent has no price of power. Connect it to an amine_absorber.")
        count_energy(sheet, extraction.heat(sheet, self.steam, duty, derate, price), price)
        sheet.leaves("Cooling", rest="energy")
        self._makeup(sheet, co2)
        state = api.constant("30 degC"), api.constant("1.9 bar")  # Table 6
        sheet.outlet(
            "co2",
            controls.as_product(api.Material({"CO2": solvent.co2}, *state), is_paid=False),
            prices={quantities.POWER_PRICE: price},
        )

    def _judge(self, sheet: api.Sheet, specific: api.Value) -> None:
        """Name the duty per CO2, which shows where Eq. 5 is positive but too small."""
        label, source = "Reboiler duty per CO2", equation(5)
        advice = "Move the lean loading towards 0.20, or set reboiler_duty."
        advice = advice if self.reboiler_duty is None else "Check its reboiler_duty."
        usual = api.Range(2500, 6000, source=api.assumed("what MEA plants need"), advice=advice)
        specific = sheet.value(
            "specific_duty", specific, "kJ/kg", label, source=source, valid=usual, headline=True
        )
        message = (
            f"a reboiler duty of {{duty}} is impossible: it takes about {DESORPTION} just to free "
            f"CO2 from MEA. {advice}"
        )
        sheet.require(specific >= DESORPTION, message, duty=specific)

    def _makeup(self, sheet: api.Sheet, co2: api.Value) -> None:
        def flow(name: str, value: api.Value, number: str, label: str) -> api.Value:
            return sheet.value(name, value, "kg/h", label, source=equation(number))

        half = 0.5 * self.loss_factor * co2
        polymers = flow("polymer_loss", half, "43c", "MEA lost to polymerisation")
        oxidised = flow("oxidation_loss", half, "43e", "MEA lost to oxidation")
        salts = flow("salt_loss", oxidised / 1000, "43d", "MEA lost to heat-stable salts")
        caustic = flow("caustic_use", self.caustic_rate * co2, "43f", "Caustic for the reclaimer")
        freed = caustic * api.molar_mass(MEA) / api.molar_mass("NaOH")
        freed = flow("reclaimed", freed, "43f", "MEA reclaimed")
        makeup = self.solvent.mea_lost + polymers + oxidised + salts - freed
        source, label = equation("43a"), "MEA make-up"
        sheet.value("mea_makeup", makeup, "kg/h", label, source=source, limits=api.NON_NEGATIVE)

    def cost(self, sheet: api.Sheet) -> None:
        co2, solvent = sheet["co2_flow"], self.solvent.lean_mass_flow / REFERENCE_SOLVENT
        equipment(sheet, "heat_exchanger", 7.4856 * solvent**0.897, 28, "Lean/rich heat exchanger")
        # The CO2 flow in Eq. 30 cancels out.
        equipment(sheet, "regenerator", 56.693 * solvent**0.915, 30)
        heat = (co2 / "547.4 tonne/h") * (sheet["specific_duty"] / "3763 kJ/kg")
        equipment(sheet, "reboiler", 24.309 * heat**0.882, 31)
        equipment(sheet, "steam_extractor", 1.1065 * sizes.columns_for(co2), 32)
        makeup = sheet["mea_makeup"] / "55.25 kg/h"
        equipment(sheet, "reclaimer", 1.165 * makeup**0.874, 33)
        equipment(sheet, "sorbent_processing", 1.3161 * makeup**0.6, 34)
        self._consumables(sheet, co2)

    def results(self, sheet: api.Sheet) -> None:
        super().results(sheet)
        extraction.check(sheet)

    def _consumables(self, sheet: api.Sheet, co2: api.Value) -> None:
        mea = sheet["mea_makeup"] * self.mea_price
        mea = sheet.variable_cost("mea", mea, "MEA", source=equation(39))
        for name, cost, number in (
            ("inhibitor", self.inhibitor_share * mea, 44),
            ("activated_carbon", self.carbon_rate * co2 * self.carbon_price, 45),
            ("caustic", sheet["caustic_use"] * self.caustic_price, 39),
            ("water", self.water_rate * co2 * self.water_price, 41),
            ("waste_disposal", self.waste_rate * co2 * self.waste_price, 42),
        ):
            sheet.variable_cost(name, cost, source=equation(number))
