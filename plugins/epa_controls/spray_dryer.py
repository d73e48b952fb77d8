"""The lime spray dryer."""

from flowcost import api
from flowcost.plugins.emissions import flue_gas, quantities
from flowcost.plugins.epa_controls import table
from flowcost.plugins.epa_controls.control import GAS, plugin
from flowcost.plugins.epa_controls.scrubber import PASSED, Scrubber, cooling
from flowcost.plugins.sources import ENERGY_BALANCE, MASS_BALANCE

_LOW_SULFUR = api.Range(
    high=3, source=api.assumed("spray dryers serve low-sulfur coal"), advice="Use a wet_fgd."
)


@plugin.unit("spray_dryer", inlets=GAS, outlets=GAS, source=table.EPA, accounting="none")
class SprayDryer(Scrubber):
    """A lime spray dryer (dry FGD), for whatever part of a coal flue gas has passed no FGD yet.

    On a boiler that is scrubbed already it does nothing and costs nothing.
    """

    removal = api.optional("%(SO2, HCl, captured)", "SO2 and HCl removed", limits=api.SHARE)
    outlet_temperature = api.parameter(
        "degC",
        75,
        "Outlet temperature",
        source=api.assumed("about 20 K above saturation"),
        valid=api.Range(65, 100, source=api.assumed("dry solids need a gas above its dew point")),
    )

    def _row(self, sheet: api.Sheet) -> table.Row:
        return table.rows()["lime_spray_dryer"]

    def _scrubbed(self, sheet: api.Sheet, share: api.Value) -> tuple[api.Material, api.Value]:
        gas, removal = self.flue_gas, api.where(share > 0, self._removal(sheet), 0)
        if PASSED in gas.amounts:  # it treats only what has bypassed the FGD upstream
            so2 = gas.mass("SO2")
            removal *= api.where(so2 > gas.amounts[PASSED], 1 - gas.amounts[PASSED] / so2, 0)
        self._check_sulfur(sheet, share)
        self._check_filter(sheet)
        removed = removal * gas.mass("SO2")
        sheet.value("so2_removed", removed, "tonne/h", "SO2 removed", source=MASS_BALANCE)
        acids = {acid: gas.flows[acid] for acid in ("SO2", "HCl") if acid in gas.flows}
        sheet.leaves("Acid gases in the dry solids", {x: removal * n for x, n in acids.items()})
        gas = gas.with_flows(**{acid: (1 - removal) * flow for acid, flow in acids.items()})
        if gas.temperature is None:
            sheet.refuse("its gas has no temperature, which sets the water that dries. Give one.")
        outlet = api.where(share > 0, self.outlet_temperature, gas.temperature)
        cooled, water = cooling(gas, gas.temperature, outlet)
        message = "its gas, at {inlet}, is too cool to dry the slurry. Connect it to hotter gas."
        sheet.warn((share > 0) & (water <= 0), message, inlet=gas.temperature)
        water = sheet.value("water_evaporated", water, "kmol/h", source=ENERGY_BALANCE)
        return gas.replace(temperature=cooled), water

    def _removal(self, sheet: api.Sheet) -> api.Value:
        row = self._row(sheet)
        removal = sheet.value("removal", f"{row.removal:g} %", source=row.source, headline=True)
        message = f"a removal of {{asked}} is above the {row.removal:g} % of [{row.source}]. "
        message += "Lower the removal, or use a wet_fgd."
        sheet.warn(api.above(removal, f"{row.removal:g} %"), message, asked=removal)
        return removal

    def _check_sulfur(self, sheet: api.Sheet, share: api.Value) -> None:
        gas = self.flue_gas
        if "heat_input" in gas.amounts:
            rate = api.where(share > 0, gas.mass("SO2") / gas.amounts["heat_input"], 0)
            label = "SO2 to be treated"
            sheet.value("inlet_so2", rate, "lb/MMBtu", label, valid=_LOW_SULFUR)

    def _check_filter(self, sheet: api.Sheet) -> None:
        if flue_gas.BY_FILTER in self.flue_gas.amounts:
            is_last = sheet.downstream(quantities.DUST_CONTROL_COST, default=0) <= 0
            message = "the fabric filter upstream cannot catch its dry solids. Swap the two."
            sheet.warn((sheet["size"] > 0) & is_last, message)
