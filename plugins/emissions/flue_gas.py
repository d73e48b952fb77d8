"""What a host's flue gas tells the controls downstream, and what they all do with it.

Besides its species, the gas carries these amounts, which a splitter divides:
`gross_power` and `heat_input` of the plant that made it, `unscrubbed_power` for the part that
has passed no FGD, `upstream_ghg` and `biogenic_co2` of its fuel, the `pm25` of coal, and what each
kind of control has removed from it. Its traits are `fuel` ("coal" or "gas"), the
`boiler_temperature` with which it left its host and, for coal, `coal`, `firing`, the uncontrolled
`so2_rate` and the `boiler_size`.
"""

from flowcost import api
from flowcost.plugins.emissions import quantities
from flowcost.plugins.sources import IECM, MASS_BALANCE

# What a flue gas carries of its fuel.
FUEL_TOTALS = (api.plant.HEAT_INPUT, quantities.UPSTREAM_GHG, quantities.BIOGENIC_CO2)

NITROGEN_OXIDES = ("NO", "NO2")
# The lowest outlet rate that SNCR holds reliably, in lb/MMBtu.
SNCR_FLOOR = 0.08
# The amount that is a gas's filterable fine dust, which is no part of its mass flow.
PM25 = "pm25"
# The amounts that tell what the controls upstream have removed: this and the next four.
BY_BURNERS = "nox_removed_by_burners"
BY_SNCR, BY_SCR = "nox_removed_by_sncr", "nox_removed_by_scr"
BY_FILTER, BY_FGD = "pm25_removed_by_filter", "so2_removed_by_fgd"

_LEAST_CO2 = {"coal": "170 lb/MMBtu", "gas": "95 lb/MMBtu"}  # assumed: any such fuel gives more
_SCRUBBED_MOISTURE = 0.15  # by mole, as in Table 6 of the IECM report
_WET_FGD = MASS_BALANCE.noting("SO2 + CaCO3 + 1/2 O2 gives gypsum and CO2")


def count_fuel(sheet: api.Sheet, gas: api.Material) -> None:
    """Count the fuel that made a flue gas into the plant's totals."""
    for total in FUEL_TOTALS:
        if total.name in gas.amounts:
            sheet.tally(total, gas.amounts[total.name])


def usual_temperature(sheet: api.Sheet, after: str) -> api.Value:
    """Name the temperature of a gas after a "boiler", an "HRSG" or a "wet FGD"."""
    temperature = {"boiler": "150 degC", "HRSG": "90 degC", "wet FGD": "55 degC"}[after]
    source = api.assumed(f"usual at the outlet of the {after}")
    return sheet.value("gas_temperature", temperature, "degC", source=source)


def so2_removal() -> api.Value:
    """Declare the removal of a wet FGD."""
    source = api.assumed("a usual wet limestone FGD")
    valid = api.Range(high=99.5, source=api.assumed("the best wet scrubbers"))
    return api.parameter(
        "%(SO2, captured)", 98, "SO2 and HCl removed by the FGD", source=source, valid=valid
    )


def scrub(
    sheet: api.Sheet, gas: api.Material, removal: api.Value, *, limestone: bool
) -> api.Material:
    """Return a gas less its SO2 and HCl, with the CO2 that limestone gives off if it counts."""
    removed = sheet.value(
        "so2_removed", removal * gas.mass("SO2"), "tonne/h", "SO2 removed", source=_WET_FGD
    )
    flows = {acid: (1 - removal) * gas.flow(acid) for acid in ("SO2", "HCl") if acid in gas.flows}
    taken = {acid: removal * gas.flow(acid) for acid in flows}
    sheet.leaves("Acid gases in gypsum and waste water", taken)
    if limestone:
        freed = removed * api.molar_mass("CO2") / api.molar_mass("SO2")
        freed = sheet.value(
            "limestone_co2", freed, "tonne/h", "CO2 from limestone", source=_WET_FGD
        )
        sheet.tally(api.plant.CO2_PRODUCED, freed)
        sheet.enters("CO2 from limestone", {"CO2": (moles := freed / api.molar_mass("CO2"))})
        flows["CO2"] = gas.flow("CO2") + moles
    return gas.with_flows(**flows)


def evaporation(sheet: api.Sheet, gas: api.Material) -> api.Value:
    """Name the water that a gas takes up in a wet FGD."""
    dry = api.total(flow for species, flow in gas.flows.items() if species != "H2O")
    wet = dry * _SCRUBBED_MOISTURE / (1 - _SCRUBBED_MOISTURE)
    source = IECM["Table 6"].noting("scrubbed gas holds 15 mol% water")
    taken_up = api.maximum(wet - gas.flow("H2O"), 0)
    return sheet.value("evaporation", taken_up, "kmol/h", "Water taken up", source=source)


def nox_flow(gas: api.Material) -> api.Value:
    """Return the mass flow of nitrogen oxides, weighed as NO2 as permits do."""
    return api.total(map(gas.flow, NITROGEN_OXIDES)) * api.molar_mass("NO2")


def is_treated(gas: api.Material, *removed: str, cooled_below: str | None = None) -> api.Value:
    """Return whether a host's gas has passed capture, or been cooled, or lost any of `removed`.

    With `cooled_below`, only cooling to under that temperature counts.
    """
    found = api.constant(0) > 0
    if "heat_input" in gas.amounts and (least := _LEAST_CO2.get(gas.traits.get("fuel", ""))):
        found = gas.mass("CO2") < least * gas.amounts["heat_input"]
    if gas.temperature is not None and "boiler_temperature" in gas.traits:
        is_cooled = gas.traits["boiler_temperature"] - gas.temperature > "1 K"
        if cooled_below:
            is_cooled &= ~api.at_least(gas.temperature, cooled_below)
        found |= is_cooled
    for amount in removed:
        if amount in gas.amounts:
            found |= gas.amounts[amount] > 0
    return found


def limit_in_series(limit: api.Value | float, removed: api.Value, left: api.Value) -> api.Value:
    """Return the share of what is `left` that a unit may remove, if `limit` is for all its like."""
    return api.maximum(1 - (1 - limit) * (1 + removed / left), 0)


def unburnt(gas: api.Material) -> list[str]:
    """Return the species of a gas that are fuels."""
    named = ("H2", "CO", "H2S", "COS", "CS2")
    return [name for name in gas.flows if name in named or api.atoms(name).keys() == {"C", "H"}]
