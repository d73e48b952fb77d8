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

# The species that count as NOx.
NITROGEN_OXIDES = ("NO", "NO2")
# The lowest outlet rate that SNCR holds reliably, in lb/MMBtu.
SNCR_FLOOR = 0.08
# The amount that is a gas's filterable fine dust, which is no part of its mass flow.
PM25 = "pm25"
# The amount of NOx that such controls upstream have removed.
BY_BURNERS, BY_SNCR, BY_SCR = "nox_removed_by_burners", "nox_removed_by_sncr", "nox_removed_by_scr"
# The amount of dust or SO2 that such controls upstream have removed.
BY_FILTER, BY_FGD = "pm25_removed_by_filter", "so2_removed_by_fgd"

_LEAST_CO2 = {"coal": "170 lb/MMBtu", "gas": "95 lb/MMBtu"}  # assumed: any such fuel gives more
_SCRUBBED_MOISTURE = 0.15  # by mole, as in Table 6 of the IECM report
_WET_FGD = MASS_BALANCE.noting("SO2 + CaCO3 + 1/2 O2 gives gypsum and CO2")


def count_fuel(sheet: api.Sheet, gas: api.Material) -> None:
    """Count the fuel that made a flue gas into the plant's totals.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    gas : Material
        A flue gas whose `amounts` hold any of `FUEL_TOTALS`, by name.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         flue_gas.count_fuel(
    ...             sheet, api.Material(amounts={"heat_input": api.constant("900 MW")})
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.heat_input']:,.0f}")
    900 MW
    """
    for total in FUEL_TOTALS:
        if total.name in gas.amounts:
            sheet.tally(total, gas.amounts[total.name])


def usual_temperature(sheet: api.Sheet, after: str) -> api.Value:
    """Name an assumed `gas_temperature`, for a unit whose source gives none.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    after : {"boiler", "HRSG", "wet FGD"}
        What the gas leaves.

    Returns
    -------
    Value
        The named temperature.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         flue_gas.usual_temperature(sheet, "wet FGD")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.gas_temperature']:,.0f}")
    55 degC
    """
    temperature = {"boiler": "150 degC", "HRSG": "90 degC", "wet FGD": "55 degC"}[after]
    source = api.assumed(f"usual at the outlet of the {after}")
    return sheet.value("gas_temperature", temperature, "degC", source=source)


def so2_removal() -> api.Value:
    """Declare the removal of a wet FGD.

    Returns
    -------
    Value
        A parameter, to assign in the class body.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     removal = flue_gas.so2_removal()
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.removal']:,.0f}")
    98 %
    """
    source = api.assumed("a usual wet limestone FGD")
    valid = api.Range(high=99.5, source=api.assumed("the best wet scrubbers"))
    return api.parameter(
        "%(SO2, captured)", 98, "SO2 and HCl removed by the FGD", source=source, valid=valid
    )


def scrub(
    sheet: api.Sheet, gas: api.Material, removal: api.Value, *, limestone: bool
) -> api.Material:
    """Take the SO2 and HCl out of a gas, and name the `so2_removed`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    gas : Material
        The flue gas.
    removal : Value
        The share of each that is removed.
    limestone : bool
        Whether to add the CO2 that the limestone gives off.

    Returns
    -------
    Material
        The scrubbed gas.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> ports = {"flue_gas": api.Material}
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=ports, outlets=ports)
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas = flue_gas.scrub(sheet, self.flue_gas, api.constant("90 %"), limestone=True)
    ...         sheet.outlet("flue_gas", gas)
    >>> plant = flowcost.load("existing-coal", plugins=[plugin])
    >>> result = plant.insert("a", "demo", after="boiler").run()
    >>> print(f"{result['a.flue_gas.flows.SO2'] / result['boiler.flue_gas.flows.SO2']:.2f}")
    0.10
    """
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
    """Name the water that a gas takes up in a wet FGD.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    gas : Material
        The flue gas.

    Returns
    -------
    Value
        The molar flow that brings the gas to 15 mol% of water, or zero if it has more.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         flue_gas.evaporation(sheet, api.Material({"N2": api.constant("850 kmol/h")}))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.evaporation']:,.0f}")
    150 kmol / h
    """
    dry = api.total(flow for species, flow in gas.flows.items() if species != "H2O")
    wet = dry * _SCRUBBED_MOISTURE / (1 - _SCRUBBED_MOISTURE)
    source = IECM["Table 6"].noting("scrubbed gas holds 15 mol% water")
    taken_up = api.maximum(wet - gas.flow("H2O"), 0)
    return sheet.value("evaporation", taken_up, "kmol/h", "Water taken up", source=source)


def nox_flow(gas: api.Material) -> api.Value:
    """Return the mass flow of nitrogen oxides, weighed as NO2 as permits do.

    Parameters
    ----------
    gas : Material
        The flue gas.

    Returns
    -------
    Value
        The mass flow.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value(
    ...             "nox",
    ...             flue_gas.nox_flow(api.Material({"NO": api.constant("10 kmol/h")})),
    ...             "kg/h",
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.nox']:,.0f}")
    460 kg / h
    """
    return api.total(map(gas.flow, NITROGEN_OXIDES)) * api.molar_mass("NO2")


def is_treated(gas: api.Material, *removed: str, cooled_below: str | None = None) -> api.Value:
    """Return whether a host's gas has passed capture, or been cooled, or lost any of `removed`.

    Parameters
    ----------
    gas : Material
        The flue gas.
    *removed : str
        Amounts that controls upstream may have added, such as `BY_SCR`.
    cooled_below : str, optional
        A temperature like "120 degC". Only cooling to under it then counts.

    Returns
    -------
    Value
        A condition.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         gas = api.Material(amounts={flue_gas.BY_SCR: api.constant("500 kg/h")})
    ...         sheet.warn(flue_gas.is_treated(gas, flue_gas.BY_SCR), "it belongs before the SCR.")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(result.warnings[0])
    a: it belongs before the SCR.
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
    """Return the share that a control may remove, if one limit holds for all of its kind in series.

    Parameters
    ----------
    limit : Value or float
        The greatest share that all of them together may remove.
    removed : Value
        What those upstream have removed.
    left : Value
        What reaches this one.

    Returns
    -------
    Value
        The share of `left`.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         removed, left = api.constant("20 kg/h"), api.constant("80 kg/h")
    ...         sheet.value("most", flue_gas.limit_in_series(0.4, removed, left), "%")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.most']:,.0f}")
    25 %
    """
    return api.maximum(1 - (1 - limit) * (1 + removed / left), 0)


def unburnt(gas: api.Material) -> list[str]:
    """Return the species of a gas that are fuels.

    Parameters
    ----------
    gas : Material
        The flue gas.

    Returns
    -------
    list of str
        Its hydrocarbons, and any H2, CO, H2S, COS and CS2.

    Examples
    --------
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import flue_gas
    >>> flow = api.constant("1 kmol/h")
    >>> flue_gas.unburnt(api.Material({"N2": flow, "CO": flow, "CH4": flow}))
    ['CO', 'CH4']
    """
    named = ("H2", "CO", "H2S", "COS", "CS2")
    return [name for name in gas.flows if name in named or api.atoms(name).keys() == {"C", "H"}]
