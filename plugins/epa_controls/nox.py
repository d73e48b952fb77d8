"""Low-NOx burners, and selective catalytic reduction (SCR)."""

from flowcost import api
from flowcost.plugins.emissions import controls, flue_gas, quantities
from flowcost.plugins.emissions.flue_gas import NITROGEN_OXIDES, nox_flow
from flowcost.plugins.epa_controls import table
from flowcost.plugins.epa_controls.control import GAS, WholeGasControl, plugin
from flowcost.plugins.power.hosts import ATMOSPHERIC
from flowcost.plugins.sources import MASS_BALANCE

_INLET_NOX = api.Range(high=2, source=api.assumed("a cyclone boiler with no controls"))
_LEAST = api.assumed("a little below the best units with this control in EPA's NEEDS v6")
# The table's figures are for bituminous coal. They are assumed to serve for every rank.
_BURNERS = {
    "wall": {"full": "burners_wall_overfire", "none": "burners_wall"},
    "tangential": {
        "full": "burners_both",
        "close_coupled": "burners_close_coupled",
        "separated": "burners_separated",
    },
}
_REDUCTION = MASS_BALANCE.noting(
    "4 NO + 4 NH3 + O2 gives 4 N2 + 6 H2O, and 2 NO2 + 4 NH3 + O2 gives 3 N2 + 6 H2O"
)


class NoxControl(WholeGasControl):
    """A control that takes a share of the NO and the NO2 alike."""

    least_nox = api.optional("lb(NOx, NO2)/MMBtu(HHV)", "Lowest outlet NOx that it can reach")

    def _abate(self, sheet: api.Sheet, removed: str, least: str) -> api.Material:
        """Name and count the NOx removed, and return the gas without it."""
        gas, heat = self.flue_gas, self._size(sheet)
        nox = nox_flow(gas)
        rate = sheet.value("inlet_nox", nox / heat, "lb/MMBtu", "Inlet NOx", valid=_INLET_NOX)
        floor = sheet.value("least_nox", least, source=_LEAST)
        most = api.where(rate > floor, 1 - floor / rate, 0)
        removal = self._removal(sheet, nox, removed, most)
        taken = sheet.value(
            "nox_removed", removal * nox, "kg/h", "NOx removed", source=MASS_BALANCE
        )
        left = (1 - removal) * rate
        sheet.value(
            "outlet_nox", left, "lb/MMBtu", "Outlet NOx", source=MASS_BALANCE, headline=True
        )
        sheet.tally(quantities.NOX_REMOVED, taken)
        controls.count_cost(sheet, quantities.NOX_CONTROL_COST)
        sheet.leaves("Heat of reaction", rest="energy")
        gas = gas.with_flows(**{x: (1 - removal) * gas.flow(x) for x in NITROGEN_OXIDES})
        return gas.replace(amounts=self._counted(removed, taken))

    def _taken(self, sheet: api.Sheet) -> list[api.Value]:
        """Return the moles of NO and of NO2 that it removes."""
        return [sheet["removal"] * self.flue_gas.flow(oxide) for oxide in NITROGEN_OXIDES]


def _added(gas: api.Material, **flows: api.Value) -> api.Material:
    return gas.with_flows(**{species: gas.flow(species) + x for species, x in flows.items()})


@plugin.unit("low_nox_burners", inlets=GAS, outlets=GAS, source=table.EPA, accounting="none")
class LowNoxBurners(NoxControl):
    """New burners and overfire air, with which a wall or tangential coal boiler forms less NOx.

    Connect it straight to the boiler, whose nox_rate is that of its old burners.
    """

    line = "burners"
    overfire_air = api.choice(
        ("full", "none", "close_coupled", "separated"),
        "full",
        "Overfire air: none is for wall firing, the last two for tangential",
    )

    def _row(self, sheet: api.Sheet) -> table.Row:
        firing = self.flue_gas.traits.get("firing")
        if firing not in _BURNERS:
            sheet.refuse(
                "EPA's table has low-NOx burners only for a coal boiler with wall or tangential "
                "firing. Connect one, or use an scr."
            )
        if self.overfire_air not in (designs := _BURNERS[firing]):
            sheet.refuse(
                f"EPA's table has no overfire_air = '{self.overfire_air}' for {firing} firing. "
                f"Choose {' or '.join(designs)}."
            )
        return table.rows()[designs[self.overfire_air]]

    def performance(self, sheet: api.Sheet) -> None:
        self._row(sheet)
        gas = self._abate(sheet, flue_gas.BY_BURNERS, "0.08 lb/MMBtu")
        no, no2 = self._taken(sheet)
        sheet.outlet("flue_gas", _added(gas, N2=(no + no2) / 2, O2=no / 2 + no2))
        later = (flue_gas.BY_SNCR, flue_gas.BY_SCR, flue_gas.BY_FILTER)
        is_divided = abs(sheet["size"] / gas.traits["boiler_size"] - 1) > 1e-6
        message = (
            "its gas has been treated, split or mixed, and burners act on all of one furnace. "
            "Connect it straight to the boiler, ahead of any other unit."
        )
        sheet.warn(flue_gas.is_treated(self.flue_gas, *later) | is_divided, message)


@plugin.unit("scr", inlets=GAS, outlets=GAS, source=table.EPA, accounting="none")
class Scr(NoxControl):
    """Selective catalytic reduction (SCR) of a coal or gas host's NOx, with ammonia.

    It stands in the host's hot gas, so ahead of any FGD that the host has already.
    """

    line = "reactor"

    def _row(self, sheet: api.Sheet) -> table.Row:
        gas = self.flue_gas
        if gas.traits.get("fuel") not in ("coal", "gas") or "gross_power" not in gas.amounts:
            sheet.refuse(
                "SCR is costed for a host that burns either coal or gas, and this flue gas is "
                "not from one. Connect a boiler, a gas plant or a gas turbine's HRSG."
            )
        return table.rows()[f"scr_{gas.traits['fuel']}"]

    def performance(self, sheet: api.Sheet) -> None:
        self._row(sheet)
        if not self.flue_gas.flows.keys() & NITROGEN_OXIDES:
            sheet.refuse("its flue gas holds no NOx. Set the host's nox_rate, in lb/MMBtu.")
        least = "0.02 lb/MMBtu" if self.flue_gas.traits["fuel"] == "coal" else "0.002 lb/MMBtu"
        gas = self._abate(sheet, flue_gas.BY_SCR, least)
        no, no2 = self._taken(sheet)
        ammonia = no + 2 * no2
        label = "Ammonia, with no slip"
        sheet.value("ammonia", ammonia * api.molar_mass("NH3"), "kg/h", label, source=_REDUCTION)
        state = api.constant("25 degC"), api.constant(ATMOSPHERIC)
        sheet.enters("Ammonia", api.Material({"NH3": ammonia}, *state))
        gas = _added(gas, N2=no + 1.5 * no2, H2O=1.5 * ammonia, O2=-ammonia / 4)
        sheet.outlet("flue_gas", gas)
        message = (
            "its gas has been cooled or treated, and reheating it for the catalyst is not costed. "
            "Connect it ahead of any fabric filter, FGD or capture."
        )
        sheet.warn(flue_gas.is_treated(self.flue_gas, flue_gas.BY_FILTER), message)
