"""The wet flue gas desulfurisation (FGD) that a coal unit needs ahead of amine capture."""

from flowcost import api
from flowcost.plugins.emissions import controls
from flowcost.plugins.emissions.flue_gas import evaporation, scrub, so2_removal, usual_temperature
from flowcost.plugins.epa_controls import table
from flowcost.plugins.epa_controls.control import GAS
from flowcost.plugins.epa_controls.scrubber import Scrubber, cooling
from flowcost.plugins.sources import MASS_BALANCE

# Flowsheets name this plugin, which is older than the rest of the package.
plugin = api.Plugin("wet_fgd", api=2)


@plugin.unit(
    "wet_fgd", inlets=GAS, outlets=GAS, source=table.EPA["wet FGD by unit size"], accounting="none"
)
class WetFgd(Scrubber):
    """A wet limestone scrubber, for whatever part of a coal flue gas has passed none yet.

    On a boiler that is scrubbed already it does nothing and costs nothing. It draws no power:
    its variable O&M is taken to pay for that.
    """

    removal = so2_removal()
    include_limestone_co2 = api.flag(
        True, "Add the CO2 that the limestone gives off", source=MASS_BALANCE
    )
    variable_om = api.parameter("$/MWh(electric, gross)", "2.3 USD_2011/MWh", "Variable O&M")

    def _row(self, sheet: api.Sheet) -> table.Row:
        return table.rows()["limestone_fgd"]

    def _scrubbed(self, sheet: api.Sheet, share: api.Value) -> tuple[api.Material, api.Value]:
        # Where only part is unscrubbed, that part holds nearly all of the SO2.
        removal = api.where(share > 0, self.removal, 0)
        gas = scrub(sheet, self.flue_gas, removal, limestone=self.include_limestone_co2)
        water = share * evaporation(sheet, gas)
        if gas.temperature is None:
            return gas, water
        cooled, most = cooling(gas, gas.temperature, usual_temperature(sheet, "wet FGD"))
        source = api.assumed("as far as the gas's heat goes")
        water = sheet.value("water_evaporated", api.minimum(water, most), "kmol/h", source=source)
        return gas.replace(temperature=api.where(share > 0, cooled, gas.temperature)), water

    def results(self, sheet: api.Sheet) -> None:
        controls.annual_cost(sheet)
