"""What the controls of EPA's table share: their size, their removal and their costs."""

from pathlib import Path

from flowcost import api
from flowcost.plugins.emissions import controls, flue_gas
from flowcost.plugins.epa_controls import table
from flowcost.plugins.sources import DEFINITION

plugin = api.Plugin("epa_controls", api=2, yields=True)
plugin.flowsheets(Path(__file__).with_name("flowsheets"))

GAS = {"flue_gas": api.Material}


class Control:
    """A control that is costed by the gross power of the host whose gas it treats.

    It draws no power and buys no reagent: its variable O&M is taken to pay for both.
    """

    flue_gas: api.Material
    line: str  # the name of its capital line
    capital = api.optional("$/kW(electric, gross)", "All-in capital")
    fixed_om = api.optional("$/kW(electric, gross)/yr", "Fixed O&M")
    variable_om = api.optional("$/MWh(electric, gross)", "Variable O&M")

    def _row(self, sheet: api.Sheet) -> table.Row:
        """Return the row of the table that fits its host."""
        raise NotImplementedError

    def cost(self, sheet: api.Sheet) -> None:
        row, size = self._row(sheet), sheet["size"]
        table.book_costs(sheet, row, size, self.line, variable_om=self.variable_om)

    def results(self, sheet: api.Sheet) -> None:
        controls.annual_cost(sheet)
        pollutant = self._row(sheet).pollutant
        removed = sheet[f"{pollutant.lower().replace('.', '')}_removed"]
        cost = sheet["annual_cost"] / (removed * sheet.lookup(api.plant.OPERATING_HOURS))
        label = f"Its cost per {pollutant} removed"
        sheet.value("removal_cost", cost, "$/tonne", label, source=DEFINITION, only_if=removed > 0)


class WholeGasControl(Control):
    """A control that treats all the gas it gets, up to a limit that units in series share."""

    removal = api.optional(
        "%(captured)", "Removal, if not the most that it can reach", limits=api.SHARE
    )

    def _size(self, sheet: api.Sheet) -> api.Value:
        """Name its size, and return the heat input that made its gas."""
        amounts, label = self.flue_gas.amounts, "Gross power whose gas it treats"
        size = sheet.value("size", amounts["gross_power"], "MW", label, limits=api.POSITIVE)
        table.check_size(sheet, size)
        return amounts["heat_input"]

    def _removal(
        self, sheet: api.Sheet, inlet: api.Value, removed: str, most: api.Value | float = 1
    ) -> api.Value:
        """Name its removal: the user's, or else the table's as far as `most` and its like allow.

        `removed` is the gas's amount that tells what units of this kind have taken upstream.
        """
        row, gas = self._row(sheet), self.flue_gas
        label, source = "Removal in EPA's table", row.source
        limit = sheet.value("rated_removal", f"{row.removal:g} %", "%", label, source=source)
        after = ""
        if removed in gas.amounts:
            limit = flue_gas.limit_in_series(limit, gas.amounts[removed], inlet)
            after = ", after what its like upstream removes"
        limit = api.minimum(limit, most)
        limit = api.where(limit > 1e-9, limit, 0)
        limit = sheet.value("removal_limit", limit, "%", "Most that it can remove", source=source)
        removal = sheet.value(
            "removal", limit, "%", "Removal", source=source, limits=(0, 100), headline=True
        )
        message = f"a removal of {{asked}} is above the {{limit}} that it can reach{after}. "
        message += "Lower the removal, or leave it unset."
        sheet.warn(removal > limit * (1 + 1e-9), message, asked=removal, limit=limit)
        message = f"it has no {row.pollutant} left to remove{after}, and is costed all the same."
        sheet.warn(removal * inlet <= 0, f"{message} Leave it out.")
        return removal

    def _counted(self, removed: str, flow: api.Value) -> dict[str, api.Value]:
        """Return the gas's amounts, with what this unit removes added to `removed`."""
        amounts = self.flue_gas.amounts
        return {**amounts, removed: flow + amounts.get(removed, 0)}
