"""What the wet FGD and the spray dryer share: they treat the gas that is still unscrubbed."""

from flowcost import api
from flowcost.plugins.emissions import controls, flue_gas, quantities
from flowcost.plugins.emissions.flue_gas import BY_FGD
from flowcost.plugins.epa_controls import table
from flowcost.plugins.epa_controls.control import Control
from flowcost.plugins.sources import MASS_BALANCE

# Assumed: flue gas gives about 29 kJ/kmol/K, and water takes 45 MJ/kmol to evaporate into it.
_EVAPORATED_BY_COOLING = api.constant("29 kJ/kmol/K") / "45000 kJ/kmol"
# The amount that is the SO2 which has passed a new FGD.
PASSED = "so2_passed_by_fgd"


def cooling(gas: api.Material, inlet: api.Value, outlet: api.Value) -> tuple[api.Value, api.Value]:
    """Return the temperature to which a gas is cooled, and the water that its heat evaporates."""
    cooled = api.minimum(inlet, outlet)
    return cooled, (inlet - cooled) * gas.molar_flow * _EVAPORATED_BY_COOLING


class Scrubber(Control):
    """An FGD, which is idle on gas that has passed one already."""

    line = "scrubber"
    size = api.optional(
        "MW(electric, gross)", "Gross power whose gas it treats", limits=api.POSITIVE
    )

    def _scrubbed(self, sheet: api.Sheet, share: api.Value) -> tuple[api.Material, api.Value]:
        """Name `so2_removed`. Return the gas without it, and the water that the gas takes up."""
        raise NotImplementedError

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.flue_gas
        if self.size is None and "unscrubbed_power" not in gas.amounts:
            sheet.refuse("its flue gas is not from a coal host. Connect one, or set size.")
        size = sheet.value("size", gas.amounts.get("unscrubbed_power", 0), limits=api.NON_NEGATIVE)
        table.check_size(sheet, size)
        share = self._share(sheet)
        self._check_service(sheet, size, share)
        self._check_series(sheet, size, share)
        gas, water = self._scrubbed(sheet, share)
        gas = gas.with_flows(H2O=gas.flow("H2O") + water)
        sheet.enters("Water evaporated", {"H2O": water})
        sheet.leaves("Heat to the slurry and the surroundings", rest="energy")
        removed = sheet["so2_removed"] + gas.amounts.get(BY_FGD, 0)
        new = {"unscrubbed_power": api.constant("0 MW"), BY_FGD: removed, PASSED: gas.mass("SO2")}
        sheet.outlet("flue_gas", gas.replace(amounts={**gas.amounts, **new}))
        sheet.tally(quantities.SO2_REMOVED, sheet["so2_removed"])
        controls.count_cost(sheet, quantities.SCRUBBING_COST)

    def _share(self, sheet: api.Sheet) -> api.Value:
        amounts, share = self.flue_gas.amounts, api.constant(1)
        if "unscrubbed_power" in amounts:
            unscrubbed = amounts["unscrubbed_power"]
            share = api.where(unscrubbed > 0, unscrubbed / amounts["gross_power"], 0)
        label = "Share of the gas treated"
        return sheet.value("treated_share", share, "%", label, source=MASS_BALANCE)

    def _check_service(self, sheet: api.Sheet, size: api.Value, share: api.Value) -> None:
        gas = self.flue_gas
        if gas.temperature is not None:
            message = "its gas is at {hot}, and it is costed for at most 200 degC. Cool it first."
            sheet.warn((size > 0) & (gas.temperature > "200 degC"), message, hot=gas.temperature)
        message = "its gas holds no SO2 to speak of, and it is costed all the same. Leave it out."
        sheet.warn((size > 0) & (gas.flow("SO2") < "20 ppm" * gas.molar_flow), message)
        message = "its gas has passed capture, whose solvent needs the SO2 out first. Swap the two."
        sheet.warn((size > 0) & flue_gas.is_treated(gas, cooled_below="0 degC"), message)
        if self.size is not None:
            advice = "Set its size to the gross power of the unit whose gas it treats."
            usual = api.Range(2.5, 9, source=api.assumed("usual for coal"), advice=advice)
            label = "Gas treated per gross power"
            sheet.value(
                "specific_flow", share * gas.mass_flow / size, "tonne/MWh", label, valid=usual
            )

    def _check_series(self, sheet: api.Sheet, size: api.Value, share: api.Value) -> None:
        gas = self.flue_gas
        is_sour = gas.flow("SO2") > "100 ppm" * gas.molar_flow
        message = (
            "it does nothing, since its gas has passed an FGD already, yet that gas holds over "
            "100 ppm of SO2. Raise the removal of the first FGD."
        )
        sheet.warn((size <= 0) & is_sour, message)
        if BY_FGD in gas.amounts:
            message = "it does nothing, since the FGD upstream has treated its gas. Keep only one."
            sheet.warn((share <= 0) & (gas.amounts[BY_FGD] > 0) & ~is_sour, message)
