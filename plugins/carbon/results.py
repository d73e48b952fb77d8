"""What a plant's emission controls cost per tonne, and its life-cycle greenhouse gas."""

from flowcost import api
from flowcost.plugins.emissions import quantities
from flowcost.plugins.sources import DEFINITION, IECM

plugin = api.Plugin("carbon", api=2)

_TRANSPORT_AND_STORAGE = (quantities.CO2_STORAGE_COST, quantities.PIPELINE_COST)
# What is removed of each pollutant, and at what cost. An abatement curve takes the first.
_POLLUTANTS = {
    "nox": ("NOx", quantities.NOX_REMOVED, quantities.NOX_CONTROL_COST),
    "so2": ("SO2", quantities.SO2_REMOVED, quantities.SCRUBBING_COST),
    "pm25": ("PM2.5", quantities.PM25_REMOVED, quantities.DUST_CONTROL_COST),
}


def _yearly(sheet: api.Sheet, flow: api.PlantQuantity) -> api.Value:
    return sheet.lookup(flow, "tonne/h") * sheet.lookup(api.plant.OPERATING_HOURS)


def _if_any(sheet: api.Sheet, tonnes: api.Value) -> api.Value | None:
    """Return the condition for a cost per tonne, in a plant that may vent all that it captures."""
    return tonnes > 0 if sheet.has(api.plant.CO2_VENTED) else None


def _per_tonne(
    sheet: api.Sheet, name: str, cost: api.Value, label: str, source: api.Source | None = None
) -> None:
    """Name a yearly cost for each tonne of CO2 captured."""
    tonnes = _yearly(sheet, api.plant.CO2_CAPTURED)
    sheet.plant_value(
        name, cost / tonnes, "$/tonne", label, source=source, only_if=_if_any(sheet, tonnes)
    )


def _sum_of(sheet: api.Sheet, unit: str, *totals: api.PlantQuantity) -> api.Value:
    """Return the sum of those plant totals that the flowsheet has."""
    return api.total(sheet.lookup(total, unit) for total in totals if sheet.has(total))


def _separates(sheet: api.Sheet) -> bool:
    return sheet.has(quantities.CAPTURE_COST) and sheet.has(api.plant.CO2_CAPTURED)


def _abatement(
    sheet: api.Sheet, what: str, tonnes: api.Value, annual: api.Value, only_if: api.Value | None
) -> None:
    """Name the point that this plant adds to an abatement curve."""
    tonnes = sheet.value("abatement", tonnes, "tonne/yr", what)
    label = f"All-in cost of {what}"
    sheet.value("abatement_cost", annual / tonnes, "$/tonne", label, only_if=only_if)


@plugin.analysis("emission_results", source=DEFINITION)
class EmissionResults:
    """Life-cycle greenhouse gas, and the costs of NOx, SO2 and dust removed and of CO2 separated.

    With a reference flowsheet, also the costs of CO2 captured and avoided. Each result appears
    if the plant has what it needs.
    """

    capture_chain_ghg = api.parameter(
        "kg(CO2e, CO2)/tonne(CO2, captured)",
        23,
        "Greenhouse gas of solvent supply, transport and storage, per CO2 captured",
        source=api.calibrated(f"0.20 kg/kWh at 95 % capture in {IECM['Table 15']}"),
    )
    upstream_rate = api.optional(
        "kg(CO2e, CO2)/GJ(input, HHV)", "Upstream greenhouse gas of fuel, where no unit says"
    )

    def results(self, sheet: api.Sheet) -> None:
        if sheet.has(api.plant.CO2_INTENSITY):
            self._life_cycle(sheet)
        if sheet.has(api.plant.CO2_INTENSITY) and sheet.has(api.plant.CO2_INTENSITY.reference):
            self._against_reference(sheet)
        if _separates(sheet):
            self._separation(sheet)
            self._co2_abatement(sheet)
        self._pollutants(sheet)

    def _life_cycle(self, sheet: api.Sheet) -> None:
        if sheet.has(quantities.UPSTREAM_GHG):
            upstream = sheet.lookup(quantities.UPSTREAM_GHG)
        elif self.upstream_rate is not None:
            upstream = self.upstream_rate * sheet.lookup(api.plant.HEAT_INPUT)
        else:
            return
        released = sheet.lookup(api.plant.CO2_EMISSIONS) + upstream
        if sheet.has(api.plant.CO2_CAPTURED):
            released += self.capture_chain_ghg * sheet.lookup(api.plant.CO2_CAPTURED)
        released -= _sum_of(sheet, "tonne/h", quantities.BIOGENIC_CO2)
        rate = released / sheet.lookup(api.plant.NET_POWER)
        sheet.plant_value("lifecycle_ghg", rate, "kg/MWh", "Life-cycle greenhouse gas (CO2e)")

    def _separation(self, sheet: api.Sheet) -> None:
        cost = sheet.lookup(quantities.CAPTURE_COST, "$/yr")
        _per_tonne(sheet, "co2_separation_cost", cost, "Cost of CO2 separated", IECM["Eq. 20"])

    def _co2_abatement(self, sheet: api.Sheet) -> None:
        costs = quantities.CAPTURE_COST, *_TRANSPORT_AND_STORAGE, quantities.SCRUBBING_COST
        tonnes = _yearly(sheet, api.plant.CO2_CAPTURED)
        annual = _sum_of(sheet, "$/yr", *costs)
        _abatement(sheet, "CO2 captured", tonnes, annual, _if_any(sheet, tonnes))

    def _pollutants(self, sheet: api.Sheet) -> None:
        """Name each one's cost per tonne and, with no capture, its point on an abatement curve."""
        for key, (name, removed, cost) in _POLLUTANTS.items():
            if not (sheet.has(removed) and sheet.has(cost)):
                continue
            what, tonnes = f"{name} removed", _yearly(sheet, removed)
            annual = sheet.lookup(cost, "$/yr")
            # The FGD of a capture plant serves its amine, and is often idle.
            is_shown = not (_separates(sheet) and removed is quantities.SO2_REMOVED)
            result = api.PlantQuantity(
                f"{key}_removal_cost", "$/tonne", f"Cost of {what}", headline=is_shown
            )
            sheet.plant_value(result, annual / tonnes, only_if=tonnes > 0)
            if "abatement" not in sheet:
                _abatement(sheet, what, tonnes, annual, tonnes > 0)
            elif not _separates(sheet):
                sheet.value(f"{key}_removal", tonnes, "tonne/yr", what)

    def _against_reference(self, sheet: api.Sheet) -> None:
        own, other = map(sheet.lookup, (api.plant.CO2_INTENSITY, api.plant.CO2_INTENSITY.reference))
        avoids = own < other * (1 - 1e-9)
        message = "the plant emits {own} and its reference {other}, so no CO2 is avoided."
        sheet.warn(~avoids, message, own=own, other=other)
        added = sheet.lookup(api.plant.COE) - sheet.lookup(api.plant.COE.reference)
        added = sheet.plant_value("added_coe", added, "$/MWh", "COE above the reference")
        cost, label = added / (other - own), "Cost of CO2 avoided"
        sheet.plant_value(
            "co2_avoided_cost", cost, "$/tonne", label, only_if=avoids, bottom_line=True
        )
        # It weighs each plant's cost in a fleet's average.
        generation = sheet.lookup(api.plant.GENERATION)
        avoided = (other - own) * generation
        sheet.value("co2_avoided", avoided, "tonne/yr", "CO2 avoided", only_if=avoids)
        if sheet.has(api.plant.CO2_CAPTURED):
            annual = added * generation - _sum_of(sheet, "$/yr", *_TRANSPORT_AND_STORAGE)
            _per_tonne(sheet, "co2_captured_cost", annual, "Cost of CO2 captured")
