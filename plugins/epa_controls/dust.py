"""The fabric filter."""

from flowcost import api
from flowcost.plugins.emissions import controls, flue_gas, quantities
from flowcost.plugins.emissions.flue_gas import BY_FILTER, PM25
from flowcost.plugins.epa_controls import table
from flowcost.plugins.epa_controls.control import GAS, WholeGasControl, plugin
from flowcost.plugins.sources import MASS_BALANCE

_INLET_DUST = api.Range(high=1, source=api.assumed("pulverised coal with no dust collector"))


@plugin.unit("fabric_filter", inlets=GAS, outlets=GAS, source=table.EPA, accounting="none")
class FabricFilter(WholeGasControl):
    """A pulse-jet fabric filter (baghouse), for the fine dust (PM2.5) of a coal host.

    It stands ahead of any FGD that the host has already.
    """

    line = "baghouse"

    def _row(self, sheet: api.Sheet) -> table.Row:
        return table.rows()["pulse_jet_filter"]

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.flue_gas
        if PM25 not in gas.amounts:
            sheet.refuse(
                "a fabric filter is costed for coal, and this flue gas carries no coal dust. "
                "Connect a coal_boiler, a pc_plant or a solid_fuel_boiler."
            )
        dust, heat = gas.amounts[PM25], self._size(sheet)
        sheet.value("inlet_pm25", dust / heat, "lb/MMBtu", "Inlet PM2.5", valid=_INLET_DUST)
        removal = self._removal(sheet, dust, BY_FILTER)
        taken, left = removal * dust, (1 - removal) * dust
        taken = sheet.value("pm25_removed", taken, "kg/h", "PM2.5 removed", source=MASS_BALANCE)
        label = "Outlet PM2.5"
        sheet.value(
            "outlet_pm25", left / heat, "lb/MMBtu", label, source=MASS_BALANCE, headline=True
        )
        sheet.tally(quantities.PM25_REMOVED, taken)
        controls.count_cost(sheet, quantities.DUST_CONTROL_COST)
        sheet.outlet(
            "flue_gas", gas.replace(amounts=self._counted(BY_FILTER, taken) | {PM25: left})
        )
        # A spray dryer's gas stays above its dew point. That of a wet FGD or of capture does not.
        message = (
            "its gas has passed a wet FGD or capture, and wet gas blinds the bags. "
            "Connect it ahead of those."
        )
        sheet.warn(flue_gas.is_treated(gas, cooled_below="65 degC"), message)
