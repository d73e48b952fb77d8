"""What all host plants share: their output, their own costs, and a typical flue gas."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.emissions import flue_gas, quantities
from flowcost.plugins.emissions.flue_gas import count_fuel
from flowcost.plugins.power import extraction
from flowcost.plugins.properties.mixtures import (
    check_species,
    composition_of,
    mean_molar_mass,
    normalised,
)
from flowcost.plugins.sources import CO2_REPORT, ENERGY_BALANCE, IECM, NETL_RETROFIT

_GAS_CO2_RATE = "117 lb/MMBtu", CO2_REPORT["Table 2"].noting("implied by the example")
USUAL = api.assumed("usual for a plant of this kind")
# Heat rates, in Btu/kWh.
USUAL_FOR_GAS = api.Range(5500, 12000, source=USUAL)
_GAS_CO2 = api.Range(100, 175, source=api.assumed("from coke oven gas to fuel oil"))
# The ports of every host.
OUTLETS = {"flue_gas": api.Material}
_SPECIFIC_COST = api.Source("specific cost x size")
ATMOSPHERIC = "1.01325 bar"


def auxiliary_share(default: float, source: api.Source) -> api.Value:
    """Declare the power that a host uses itself."""
    label, limits = "Own use, share of gross power", api.Range(0, 100, open_high=True)
    valid = api.Range(high=20, source=USUAL)
    return api.parameter("%", default, label, source=source, valid=valid, limits=limits)


def buy_fuel(sheet: api.Sheet, price: api.Value) -> None:
    """Book the fuel for a host's heat input."""
    bill = price * sheet["heat_input"]
    sheet.variable_cost("fuel_purchase", bill, "Fuel", source=_SPECIFIC_COST, category="fuel")


def typical_flue_gas(
    sheet: api.Sheet, co2: api.Value, composition: Mapping[str, api.Value]
) -> dict[str, api.Value]:
    """Return the species that go with some CO2, for a host whose source gives nothing else."""
    check_species(sheet, "flue_gas_composition", composition)
    if "CO2" not in composition:
        sheet.refuse("its flue_gas_composition has no CO2. Give every species, adding up to 100 %.")
    normalised(sheet, "flue_gas_composition", composition)
    moles = co2 / api.molar_mass("CO2")
    whole = sheet.value(
        "flue_gas_flow", moles / composition["CO2"], "kmol/h", source=ENERGY_BALANCE
    )
    return {species: share * whole for species, share in composition.items()} | {"CO2": moles}


def supply(
    sheet: api.Sheet,
    gas: api.Material,
    gross: api.Value,
    own_use: api.Value,
    recovery: api.Value,
    fuel_price: api.Value | None = None,
) -> None:
    """Count a host's fuel and power, and send out its flue gas.

    `recovery` is the share of the fuel's heat that becomes power or reaches the condenser.
    `fuel_price` is for a control downstream that makes the host burn more.
    """
    extraction.condense(sheet, recovery * gas.amounts["heat_input"], gross)
    load = sheet.value("auxiliary_power", own_use * gross, "MW", source=ENERGY_BALANCE)
    if "net_power" not in sheet:
        sheet.value(
            "net_power", gross - load, "MW", "Net power before controls", source=ENERGY_BALANCE
        )
    count_fuel(sheet, gas)
    sheet.leaves("Condenser and other losses", rest="energy")
    sheet.generates(gross)
    sheet.consumes(load)
    prices = {} if fuel_price is None else {quantities.FUEL_PRICE: fuel_price}
    sheet.outlet(
        "flue_gas", gas.replace(amounts={"gross_power": gross, **gas.amounts}), prices=prices
    )


class Host:
    """A plant whose costs are given per net kW and MWh, before any controls are added."""

    capital: api.Value
    fixed_om: api.Value
    variable_om: api.Value

    def book_own_costs(self, sheet: api.Sheet) -> None:
        """Book the plant's capital and its O&M other than fuel."""
        net, source = sheet["net_power"], _SPECIFIC_COST
        sheet.capital("construction", self.capital * net, "The plant itself", source=source)
        sheet.fixed_cost("upkeep", self.fixed_om * net, "Fixed O&M", source=source)
        sheet.variable_cost("operation", self.variable_om * net, "Variable O&M", source=source)


class Existing(Host):
    """A plant that stands already."""

    gross_power = api.parameter(
        "MW(electric, gross)",
        700,
        "Gross power",
        source=CO2_REPORT["Table 1"],
        valid=api.Range(0, 3000, source=USUAL),
        limits=api.POSITIVE,
        symbol="A",
    )
    auxiliary_share = auxiliary_share(0, api.assumed("Sargent & Lundy's worksheets count none"))
    capital = api.parameter(
        "$/kW(electric, net)",
        "0 USD_2021/kW",
        "Capital per net kW",
        source=api.assumed("sunk, so left out"),
    )
    fuel_price: api.Value

    def cost(self, sheet: api.Sheet) -> None:
        self.book_own_costs(sheet)
        buy_fuel(sheet, self.fuel_price)


def heat_rate(
    default: float, label: str, source: api.Source, usual: api.Range, *, net: bool = False
) -> api.Value:
    """Declare a heat rate. One kWh is 3,412.14 Btu, so no plant does better."""
    limits = api.Range(3412.14, open_low=True)
    unit = f"Btu(HHV)/kWh(electric, {'net' if net else 'gross'})"
    return api.parameter(
        unit, default, label, source=source, valid=usual, limits=limits, symbol="C"
    )


def burnt(
    sheet: api.Sheet,
    heat: api.Value,
    co2_rate: tuple[api.Value | str, api.Source],
    composition: Mapping[str, api.Value],
) -> dict[str, api.Value]:
    """Count the CO2 of some heat input, and return it with the species that go with it."""
    rate, source = co2_rate
    co2 = sheet.value("co2_rate", rate, source=source) * heat
    co2 = sheet.value("co2", co2, "tonne/h", "CO2 from the fuel", source=ENERGY_BALANCE)
    sheet.tally(api.plant.CO2_PRODUCED, co2)
    sheet.enters("Fuel", heat)
    sheet.enters("Fuel and air, known only by their emission rates", rest="matter")
    return typical_flue_gas(sheet, co2, composition)


class GasFired:
    """A gas-fired host's flue gas: CO2 from its fuel, any NOx from a rate, and the rest typical."""

    fuel = api.fuel(label="A gas whose carbon and heating value give the CO2 rate")
    co2_rate = api.optional(
        "lb(CO2)/MMBtu(HHV)", "CO2 per heat input", valid=_GAS_CO2, limits=api.POSITIVE
    )
    nox_rate = api.optional(
        "lb(NOx, NO2)/MMBtu(HHV)", "NOx per heat input, as NO2", valid=api.Range(0, 1, source=USUAL)
    )
    flue_gas_composition = api.table(
        "%(volume, wet)",
        {"CO2": 4.35, "H2O": 8.4, "O2": 11.6, "N2": 75.65},
        "Flue gas by mole",
        source=IECM["Table 8"],
    )
    upstream_rate = api.parameter(
        "kg(CO2e, CO2)/GJ(input, HHV)",
        12,
        "Upstream greenhouse gas",
        source=api.assumed("usual for pipeline gas"),
    )
    heat_recovery = api.parameter(
        "%(HHV)",
        83.4,
        "Heat input that becomes power or reaches the condenser",
        source=NETL_RETROFIT["Exhibit 3-2"].noting("740 MW and 1,406 GJ/h from 1,355 MW in B31A"),
        valid=api.Range(60, 90, source=USUAL),
        limits=api.SHARE,
    )

    def exhaust(self, sheet: api.Sheet, heat: api.Value, after: str = "HRSG") -> api.Material:
        """Return the flue gas that some heat input makes, after an "HRSG" or a "boiler"."""
        flows = burnt(sheet, heat, self._co2_rate(sheet), self.flue_gas_composition)
        if self.nox_rate is not None:
            flows["NO"] = self.nox_rate * heat / api.molar_mass("NO2")
        upstream = sheet.value(
            "upstream_ghg", self.upstream_rate * heat, "tonne/h", source=ENERGY_BALANCE
        )
        amounts = {"heat_input": heat, "upstream_ghg": upstream}
        temperature = flue_gas.usual_temperature(sheet, after)
        traits = {"fuel": "gas", "boiler_temperature": temperature}
        return api.Material(flows, temperature, api.constant(ATMOSPHERIC), amounts, traits)

    def _co2_rate(self, sheet: api.Sheet) -> tuple[api.Value | str, api.Source]:
        if self.fuel is None or self.co2_rate is not None:
            return _GAS_CO2_RATE
        if self.fuel.phase != "gas" or self.fuel.heating_value is None:
            sheet.refuse(
                f"{self.fuel.name} is not a gas with a stated heating value. "
                "Choose another fuel, or set co2_rate."
            )
        shares = composition_of(sheet, "fuel_composition", self.fuel)
        carbon = api.total(x * api.atoms(name).get("C", 0) for name, x in shares.items())
        per_mass = carbon * api.molar_mass("CO2") / mean_molar_mass(shares)
        return per_mass / self.fuel.heating_value, self.fuel.source.noting("by carbon balance")
