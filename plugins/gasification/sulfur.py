"""The Claus plant."""

from flowcost import api
from flowcost.plugins.gasification.common import AMBIENT, ATMOSPHERIC, exotherm, unit
from flowcost.plugins.gasification.equilibrium import elements_of
from flowcost.plugins.power import cooling, raising
from flowcost.plugins.properties import combustion, gas
from flowcost.plugins.sources import IGCC_REPORT, MASS_BALANCE, typical

_STRENGTH = api.Range(
    15, source=api.assumed("a leaner gas will not burn"), advice="Feed it an acid gas."
)


@unit(
    "sulfur_recovery",
    inlets={"acid_gas": api.Material, **raising.FEEDWATER},
    outlets={"tail_gas": api.Material, **raising.STEAM},
    accounting="epri",
    costed_by={"cost_model": "rubin_claus"},
)
class Claus(raising.SteamRaiser, cooling.WaterCooled):
    """A Claus plant with tail gas treatment, which burns acid gas with air to sulfur and sells it.

    All else in the gas is burnt, and leaves as tail gas for a stack. Its heat raises steam.
    """

    acid_gas: api.Material
    recovery = typical("%", 99.8, "Share of the sulfur recovered", (90, 99.95))
    excess_air = typical("%", 10, "Excess air", (None, 50))
    tail_gas_temperature = typical("degC", 150, "Tail gas temperature", (120, 350))
    sulfur_price = api.parameter(
        "$/short_ton(sulfur)",
        "58 USD_2005/short_ton",
        "Sulfur credit",
        source=IGCC_REPORT["Miscellaneous Unit Costs"],
        limits=api.UNBOUNDED,
    )

    def performance(self, sheet: api.Sheet) -> None:
        feed = self.acid_gas
        combustion.check_species(sheet, feed.flows)
        if not feed.flows.keys() & {"H2S", "COS", "CS2"}:
            sheet.refuse(
                "its gas holds no H2S or COS. Connect the acid_gas of an acid_gas_removal."
            )
        _, _, energy = gas.energy_of(sheet, "acid_gas", feed)
        gas.check_flow(sheet, "acid_gas", feed)
        sulfur = elements_of(feed.flows)["S"]
        label = "Sulfur in the gas, by mole"
        sheet.value("strength", sulfur / feed.molar_flow, "%", label, valid=_STRENGTH)
        sulfur *= self.recovery
        recovered = sulfur * api.molar_mass("S")
        sheet.value("sulfur_flow", recovered, "tonne/h", "Sulfur", source=MASS_BALANCE)
        burnt = gas.named(sheet, "products", combustion.burnt({**feed.flows, "S": -sulfur}))
        air = combustion.air_with(api.maximum(-(1 + self.excess_air) * burnt["O2"], 0))
        tail = api.Material(
            gas.added(burnt, air), self.tail_gas_temperature, api.constant(ATMOSPHERIC)
        )
        sheet.enters("Air", api.Material(air, api.constant(AMBIENT), tail.pressure))
        sheet.leaves("Sulfur", {"S": sulfur}, unburnt := sulfur * exotherm("SO2"))
        sheet.outlet("tail_gas", tail)
        heat = energy - unburnt - api.gas_energy(tail.flows, self.tail_gas_temperature)
        heat = sheet.value("duty", heat, "MW", "Heat recovered")
        sheet.require(heat >= 0, "its gas is too lean to keep it hot. Feed it an acid gas.")
        hot = sheet.value(
            "furnace_temperature", api.gas_temperature(tail.flows, energy - unburnt), "degC"
        )
        drum = self.drum(sheet, "5.5 bar", hot)
        cooling.reject(sheet, heat - self.raise_steam(sheet, drum, heat))

    def cost(self, sheet: api.Sheet) -> None:
        credit = -sheet["sulfur_flow"] * self.sulfur_price
        sheet.variable_cost("sulfur_credit", credit, source=IGCC_REPORT["listing, SUL_CREDIT"])
