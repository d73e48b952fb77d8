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
# The pressure of a host's flue gas.
ATMOSPHERIC = "1.01325 bar"


def auxiliary_share(default: float, source: api.Source) -> api.Value:
    """Declare the power that a host uses itself.

    Parameters
    ----------
    default : float
        The share of the gross power, in percent.
    source : Source
        Where the default comes from.

    Returns
    -------
    Value
        A parameter, to assign in the class body.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     own_use = hosts.auxiliary_share(6, api.assumed("usual for coal"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.own_use']:,.0f}")
    6 %
    """
    label, limits = "Own use, share of gross power", api.Range(0, 100, open_high=True)
    valid = api.Range(high=20, source=USUAL)
    return api.parameter("%", default, label, source=source, valid=valid, limits=limits)


def buy_fuel(sheet: api.Sheet, price: api.Value) -> None:
    """Book the fuel for the `heat_input` that a host has named. Call it from `cost`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    price : Value
        The price of fuel, per unit of heat.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def cost(self, sheet):
    ...         sheet.value("heat_input", "1000 GJ/h")
    ...         hosts.buy_fuel(sheet, api.constant("2 USD_2021/GJ"))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.run({"finance.capacity_factor": "100 %"})
    >>> print(f"{result['plant.fuel_cost']:,.0f}")
    17,520,000 USD_2021 / yr
    """
    bill = price * sheet["heat_input"]
    sheet.variable_cost("fuel_purchase", bill, "Fuel", source=_SPECIFIC_COST, category="fuel")


def typical_flue_gas(
    sheet: api.Sheet, co2: api.Value, composition: Mapping[str, api.Value]
) -> dict[str, api.Value]:
    """Return the species that go with some CO2, for a host whose source gives nothing else.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    co2 : Value
        The mass flow of CO2.
    composition : mapping of str to Value
        The flue gas's mole fractions, which must include CO2 and add up to 100 %.

    Returns
    -------
    dict of str to Value
        The molar flow of each species.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     shares = api.table("%", {"CO2": 10, "N2": 90})
    ...     def performance(self, sheet):
    ...         sheet.value(
    ...             "nitrogen",
    ...             hosts.typical_flue_gas(sheet, api.constant("44 tonne/h"), self.shares)["N2"],
    ...             "Mmol/h",
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.nitrogen']:,.1f}")
    9.0 Mmol / h
    """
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

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    gas : Material
        The flue gas, with the host's "heat_input" among its `amounts`.
    gross : Value
        The gross power.
    own_use : Value
        The share of the gross power that the host uses itself.
    recovery : Value
        The share of the fuel's heat that becomes power or reaches the condenser.
    fuel_price : Value, optional
        The price of its fuel, for a control downstream that makes the host burn more.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", outlets=hosts.OUTLETS)
    ... class Demo(hosts.GasFired):
    ...     def performance(self, sheet):
    ...         gas = self.exhaust(sheet, api.constant("1000 MW"))
    ...         hosts.supply(
    ...             sheet, gas, api.constant("550 MW"), api.constant(0.02), self.heat_recovery
    ...         )
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.add("stack", "stack", inlets={"flue_gas": "a"}).run()
    >>> print(f"{result['plant.efficiency']:,.1f}")
    53.9 %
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
    """A base for a plant whose costs are given per net kW and MWh, before any controls.

    Attributes
    ----------
    capital, fixed_om, variable_om : Value
        Parameters that the subclass declares, in money per kW, per kW and year, and per MWh.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo(hosts.Host):
    ...     capital = api.parameter("$/kW", "1000 USD_2021/kW")
    ...     fixed_om = api.parameter("$/kW/yr", "30 USD_2021/kW/yr")
    ...     variable_om = api.parameter("$/MWh", "2 USD_2021/MWh")
    ...     def cost(self, sheet):
    ...         sheet.value("net_power", "500 MW")
    ...         self.book_own_costs(sheet)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.construction']:,.0f}")
    500,000,000 USD_2021
    """

    capital: api.Value
    fixed_om: api.Value
    variable_om: api.Value

    def book_own_costs(self, sheet: api.Sheet) -> None:
        """Book the plant's capital and its O&M other than fuel.

        The unit must have named its `net_power`.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.power import hosts
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", accounting="none")
        ... class Demo(hosts.Host):
        ...     capital = api.parameter("$/kW", "1000 USD_2021/kW")
        ...     fixed_om = api.parameter("$/kW/yr", "30 USD_2021/kW/yr")
        ...     variable_om = api.parameter("$/MWh", "2 USD_2021/MWh")
        ...     def cost(self, sheet):
        ...         sheet.value("net_power", "500 MW")
        ...         self.book_own_costs(sheet)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.construction']:,.0f}")
        500,000,000 USD_2021
        """
        net, source = sheet["net_power"], _SPECIFIC_COST
        sheet.capital("construction", self.capital * net, "The plant itself", source=source)
        sheet.fixed_cost("upkeep", self.fixed_om * net, "Fixed O&M", source=source)
        sheet.variable_cost("operation", self.variable_om * net, "Variable O&M", source=source)


class Existing(Host):
    """A base for a host plant that stands already.

    Attributes
    ----------
    gross_power : Value
        A parameter: the gross power.
    auxiliary_share : Value
        A parameter: the share of it that the plant uses itself.
    capital : Value
        A parameter: the capital per net kW, by default zero because it is sunk.
    fuel_price : Value
        A parameter that the subclass declares, as it does `fixed_om` and `variable_om`.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo(hosts.Existing):
    ...     fixed_om = api.parameter("$/kW/yr", "30 USD_2021/kW/yr")
    ...     variable_om = api.parameter("$/MWh", "2 USD_2021/MWh")
    ...     fuel_price = api.parameter("$/GJ", "2 USD_2021/GJ")
    ...     def performance(self, sheet):
    ...         sheet.value("net_power", self.gross_power * (1 - self.auxiliary_share))
    ...         sheet.value("heat_input", self.gross_power / 0.35)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.upkeep']:,.0f}")
    21,000,000 USD_2021 / yr
    """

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
        """Book the plant's own costs and its fuel.

        The unit must have named its `net_power` and its `heat_input`.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.power import hosts
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", accounting="none")
        ... class Demo(hosts.Existing):
        ...     fixed_om = api.parameter("$/kW/yr", "30 USD_2021/kW/yr")
        ...     variable_om = api.parameter("$/MWh", "2 USD_2021/MWh")
        ...     fuel_price = api.parameter("$/GJ", "2 USD_2021/GJ")
        ...     def performance(self, sheet):
        ...         sheet.value("net_power", self.gross_power * (1 - self.auxiliary_share))
        ...         sheet.value("heat_input", self.gross_power / 0.35)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.upkeep']:,.0f}")
        21,000,000 USD_2021 / yr
        """
        self.book_own_costs(sheet)
        buy_fuel(sheet, self.fuel_price)


def heat_rate(
    default: float, label: str, source: api.Source, usual: api.Range, *, net: bool = False
) -> api.Value:
    """Declare a heat rate. One kWh is 3,412.14 Btu, so no plant does better.

    Parameters
    ----------
    default : float
        In Btu/kWh, on the higher heating value.
    label : str
        What reports call it.
    source : Source
        Where the default comes from.
    usual : Range
        Its valid range, in Btu/kWh.
    net : bool, default False
        Whether it is per net kWh, and not per gross.

    Returns
    -------
    Value
        A parameter, to assign in the class body.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     rate = hosts.heat_rate(6824, "Heat rate", hosts.USUAL, hosts.USUAL_FOR_GAS)
    ...     def performance(self, sheet):
    ...         sheet.value("efficiency", 1 / self.rate, "%")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.efficiency']:,.0f}")
    50 %
    """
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
    """Count the CO2 of some heat input, and return it with the species that go with it.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    heat : Value
        The heat input.
    co2_rate : (Value or str, Source)
        The CO2 per heat input, and where that comes from.
    composition : mapping of str to Value
        The flue gas's mole fractions, which must include CO2 and add up to 100 %.

    Returns
    -------
    dict of str to Value
        The molar flow of each species of the flue gas.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     shares = api.table("%", {"CO2": 10, "N2": 90})
    ...     def performance(self, sheet):
    ...         hosts.burnt(
    ...             sheet, api.constant("1000 GJ/h"), ("50 kg/GJ", hosts.USUAL), self.shares
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.co2']:,.0f}")
    50 tonne / h
    """
    rate, source = co2_rate
    co2 = sheet.value("co2_rate", rate, source=source) * heat
    co2 = sheet.value("co2", co2, "tonne/h", "CO2 from the fuel", source=ENERGY_BALANCE)
    sheet.tally(api.plant.CO2_PRODUCED, co2)
    sheet.enters("Fuel", heat)
    sheet.enters("Fuel and air, known only by their emission rates", rest="matter")
    return typical_flue_gas(sheet, co2, composition)


class GasFired:
    """A base for a gas-fired host: CO2 from its fuel, any NOx from a rate, and the rest typical.

    Attributes
    ----------
    fuel : Fuel or None
        A parameter: a gas whose carbon and heating value give the CO2 rate.
    co2_rate, nox_rate : Value or None
        Parameters: the CO2 and the NOx per heat input.
    flue_gas_composition : mapping of str to Value
        A parameter: the flue gas by mole.
    upstream_rate : Value
        A parameter: the upstream greenhouse gas per heat input.
    heat_recovery : Value
        A parameter: the share of the heat input that becomes power or reaches the condenser.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import hosts
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo(hosts.GasFired):
    ...     def performance(self, sheet):
    ...         gas = self.exhaust(sheet, api.constant("1000 MW"))
    ...         sheet.value("carbon_dioxide", gas.mass("CO2"), "tonne/h")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.carbon_dioxide']:,.0f}")
    181 tonne / h
    """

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
        """Return the flue gas that some heat input makes.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.
        heat : Value
            The heat input, on the higher heating value.
        after : {"HRSG", "boiler"}, default "HRSG"
            What the gas leaves, which sets its temperature.

        Returns
        -------
        Material
            The gas, with the amounts and traits that controls downstream read.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.power import hosts
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo(hosts.GasFired):
        ...     def performance(self, sheet):
        ...         gas = self.exhaust(sheet, api.constant("1000 MW"))
        ...         sheet.value("carbon_dioxide", gas.mass("CO2"), "tonne/h")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.carbon_dioxide']:,.0f}")
        181 tonne / h
        """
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
