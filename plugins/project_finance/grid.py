"""The CO2 of the power that a project displaces: given, or from a country's statistics."""

from flowcost import api
from flowcost.plugins.sources import DENG_ADAMS as PAPER

_STATISTICS = ("national_emissions", "power_sector_share", "power_per_capita", "population")


class Grid:
    """The inputs that give the grid's carbon intensity."""

    grid_intensity = api.optional(
        "kg(CO2, CO2e)/MWh(electric)", "CO2 of the power displaced", symbol="ω_CO2"
    )
    national_emissions = api.optional("tonne(CO2, CO2e)/yr", "The country's CO2 emissions")
    power_sector_share = api.optional("%", "Share of those from making electricity and heat")
    power_per_capita = api.optional(
        "kWh(electric)/yr", "Electricity used per person", limits=api.POSITIVE
    )
    population = api.optional("", "The country's population", limits=api.POSITIVE)

    @property
    def grid_keys(self) -> list[str]:
        """The names of those inputs that are set."""
        return [key for key in ("grid_intensity", *_STATISTICS) if getattr(self, key) is not None]

    def name_grid(self, sheet: api.Sheet, carbon_price: api.Value) -> None:
        """Name the grid's intensity, if there is a grid, and what that makes a MWh worth."""
        if not self.grid_keys:
            return
        if self.grid_keys != ["grid_intensity"]:
            self._check_statistics(sheet)
            emitted, share, used, people = (sheet[key] for key in _STATISTICS)
            sheet.value("grid_intensity", share * emitted / (used * people), source=PAPER["Eq. 33"])
        label, value = "Carbon value of the power displaced", sheet["grid_intensity"] * carbon_price
        sheet.value("grid_carbon_value", value, "$/MWh", label, source=PAPER["Eq. 5"])

    def _check_statistics(self, sheet: api.Sheet) -> None:
        if self.grid_intensity is not None:
            sheet.refuse(
                f"grid_intensity and {self.grid_keys[1]} both describe the grid. Remove one; an "
                f'inherited one with remove = ["{sheet.name}.grid_intensity"].'
            )
        if missing := [key for key in _STATISTICS if key not in self.grid_keys]:
            sheet.refuse(f"a grid's intensity takes four statistics. Set {', '.join(missing)} too.")
