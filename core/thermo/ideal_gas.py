"""Ideal-gas mixtures, from the NASA polynomials that Cantera distributes.

Enthalpies include those of formation, so they balance across a flame. Water is always vapour.
gases.csv holds the commonest species, so that most plants need not load Cantera.
"""

import functools
from collections.abc import Callable, Iterable, Mapping

import numpy as np
from attrs import frozen

from flowcost.thermo import gases, polynomials
from flowcost.thermo.polynomials import (
    Array,
    Mixture,
    coefficients,
    enthalpies_at,
    enthalpy_at,
    entropy_at,
    temperature_at,
)
from flowcost.trace.black_box import black_box
from flowcost.trace.provenance import Source
from flowcost.trace.value import Value

# Molar flows by species.
Flows = Mapping[str, Value]
# In kJ/kmol/K.
GAS_CONSTANT = polynomials.GAS_CONSTANT
# Kelvin: the range in which the data are used.
LOWEST, HIGHEST = polynomials.LOWEST, polynomials.HIGHEST
DATA = Source("ideal gas", "NASA polynomials, as distributed in Cantera's nasa_gas.yaml")


def is_common(species: str) -> bool:
    """Say whether a species is one of the gases of air, fuel gas and flue gas.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2".

    Returns
    -------
    bool
        True if its data come with flowcost, so that Cantera need not be loaded.

    Examples
    --------
    >>> from flowcost import api
    >>> api.ideal_gas.is_common("CO2"), api.ideal_gas.is_common("C6H6")
    (True, False)
    """
    return species in gases.common()


def has_data(species: str) -> bool:
    """Say whether there are polynomials for a species as a gas.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2".

    Returns
    -------
    bool
        True if the functions of this module can take it.

    Examples
    --------
    >>> from flowcost import api
    >>> api.ideal_gas.has_data("CO2"), api.ideal_gas.has_data("CaSO4")
    (True, False)
    """
    return gases.find(species) is not None


def lack_of_data(species: Iterable[str]) -> str:
    """Return what to tell the user of the species that have no data, or "" if all have.

    Parameters
    ----------
    species : iterable of str
        Chemical formulas.

    Returns
    -------
    str
        A message for `Sheet.refuse`, or "".

    Examples
    --------
    >>> from flowcost import api
    >>> api.ideal_gas.lack_of_data(["N2", "CO2"])
    ''
    >>> "CaSO4" in api.ideal_gas.lack_of_data(["N2", "CaSO4"])
    True
    """
    return gases.lacking(species)


def source_for(species: Iterable[str]) -> Source:
    """Return `DATA`, noting which isomers are taken and whose data start above `LOWEST`.

    Parameters
    ----------
    species : iterable of str
        Chemical formulas.

    Returns
    -------
    Source
        The source for a value that is computed from their data.

    Examples
    --------
    >>> from flowcost import api
    >>> print(api.ideal_gas.source_for(["N2", "C4H10"]))
    ideal gas (C4H10 is n-butane)
    """
    found = {name: gas for name in species if (gas := gases.find(name))}
    notes = [f"{name} is {gas.isomer}" for name, gas in found.items() if gas.isomer]
    for low in sorted({gas.low for gas in found.values() if gas.low > LOWEST}):
        names = ", ".join(name for name, gas in found.items() if gas.low == low)
        notes.append(f"{names} extrapolated below {low:g} K")
    return DATA.noting("; ".join(notes))


@frozen
class _Functions:
    enthalpy: Callable[..., Value]
    temperature: Callable[..., Value]
    isentropic: Callable[..., Value]
    entropy: Callable[..., Value]
    molar_enthalpies: Callable[..., tuple[Value, ...]]


@functools.cache
def _functions(species: tuple[str, ...]) -> _Functions:
    """Return the property functions whose last arguments are the flows of these species."""
    each = ["kmol/s"] * len(species)

    @black_box(["K", *each], "kW")
    def gas_enthalpy(kelvin: Array, *flows: Array) -> Array:
        kelvin = np.where((kelvin >= LOWEST) & (kelvin <= HIGHEST), kelvin, np.nan)
        enthalpy: Array = enthalpy_at(Mixture(species, flows).at(kelvin), kelvin)
        return enthalpy

    @black_box(["kW", *each], "K")
    def gas_temperature(enthalpy: Array, *flows: Array) -> Array:
        return temperature_at(species, enthalpy, flows)

    @black_box(["K", "", *each], "K")
    def gas_isentropic_temperature(kelvin: Array, ratio: Array, *flows: Array) -> Array:
        mixture = Mixture(species, flows)
        entropy = entropy_at(mixture.at(kelvin), kelvin) + GAS_CONSTANT * sum(flows) * np.log(ratio)
        return mixture.invert(entropy_at, entropy)

    @black_box(["K", "bar", *each], "kW/K")
    def gas_entropy(kelvin: Array, bar: Array, *flows: Array) -> Array:
        kelvin = np.where((kelvin >= LOWEST) & (kelvin <= HIGHEST), kelvin, np.nan)
        per_mole = bar / sum(flows)
        mixing = sum(np.where(flow > 0, flow * np.log(flow * per_mole), 0) for flow in flows)
        entropy: Array = entropy_at(Mixture(species, flows).at(kelvin), kelvin)
        return entropy - GAS_CONSTANT * mixing

    @black_box(["K"], ("kJ/kmol",) * len(species))
    def gas_molar_enthalpies(kelvin: Array) -> tuple[Array, ...]:
        return tuple(enthalpies_at(species, kelvin))

    return _Functions(
        gas_enthalpy, gas_temperature, gas_isentropic_temperature, gas_entropy, gas_molar_enthalpies
    )


def enthalpy(flows: Flows, temperature: Value) -> Value:
    """Return the enthalpy that some molar flows carry, as a power.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    temperature : Value
        The temperature of the gas.

    Returns
    -------
    Value
        The enthalpy flow, with that of formation. Outside the data's temperatures there is none.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         nitrogen = {"N2": api.constant("1 kmol/s")}
    ...         sheet.value(
    ...             "heat", api.ideal_gas.enthalpy(nitrogen, api.constant("125 degC")), "MW"
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.heat']:,.2f}")
    2.92 MW
    """
    return _functions(tuple(flows)).enthalpy(temperature, *flows.values())


def temperature(flows: Flows, enthalpy: Value) -> Value:
    """Return the temperature at which some molar flows carry an enthalpy.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    enthalpy : Value
        The enthalpy flow, with that of formation.

    Returns
    -------
    Value
        The temperature.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         nitrogen = {"N2": api.constant("1 kmol/s")}
    ...         sheet.value(
    ...             "hot", api.ideal_gas.temperature(nitrogen, api.constant("2.92 MW")), "degC"
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.hot']:,.0f}")
    125 degC
    """
    return _functions(tuple(flows)).temperature(enthalpy, *flows.values())


def isentropic_temperature(flows: Flows, start: Value, ratio: Value) -> Value:
    """Return the temperature after the pressure is multiplied by `ratio` at constant entropy.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    start : Value
        The temperature before.
    ratio : Value
        The pressure after, over the pressure before.

    Returns
    -------
    Value
        The temperature after.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         argon, start = {"Ar": api.constant("1 kmol/s")}, api.constant("300 K")
    ...         sheet.value(
    ...             "end", api.ideal_gas.isentropic_temperature(argon, start, api.constant(2))
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.end']:,.0f}")
    396 K
    """
    return _functions(tuple(flows)).isentropic(start, ratio, *flows.values())


def standard_enthalpy(species: str) -> float:
    """Return a species' enthalpy at 25 degC, in kJ/kmol.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2".

    Returns
    -------
    float
        Its enthalpy of formation, as a plain number.

    Examples
    --------
    >>> from flowcost import api
    >>> round(api.ideal_gas.standard_enthalpy("CO2") / 1000, 1)  # MJ/kmol
    -393.5
    """
    return GAS_CONSTANT * float(enthalpy_at(coefficients(species)[7:], np.array(298.15)))


def entropy(flows: Flows, temperature: Value, pressure: Value) -> Value:
    """Return the entropy that some molar flows carry, with that of their mixing.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    temperature : Value
        The temperature of the gas.
    pressure : Value
        The pressure of the gas.

    Returns
    -------
    Value
        The absolute entropy flow, in kW/K.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("25 degC"), api.constant("1 bar")
    ...         sheet.value(
    ...             "entropy", api.ideal_gas.entropy({"N2": api.constant("1 kmol/s")}, *state)
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.entropy']:,.0f}")
    192 kW / K
    """
    return _functions(tuple(flows)).entropy(temperature, pressure, *flows.values())


def molar_enthalpies(species: tuple[str, ...], temperature: Value) -> tuple[Value, ...]:
    """Return the enthalpy of a mole of each species.

    Parameters
    ----------
    species : tuple of str
        Chemical formulas.
    temperature : Value
        The temperature of the gas.

    Returns
    -------
    tuple of Value
        The enthalpies in the same order, with those of formation.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         co, co2 = api.ideal_gas.molar_enthalpies(("CO", "CO2"), api.constant("25 degC"))
    ...         sheet.value("heat_of_combustion", co - co2, "MJ/kmol")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.heat_of_combustion']:,.0f}")
    283 MJ / kmol
    """
    return _functions(species).molar_enthalpies(temperature)


def standard_entropy(species: str) -> float:
    """Return a species' entropy at 25 degC and 1 bar, in kJ/kmol/K.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2".

    Returns
    -------
    float
        Its absolute entropy, as a plain number.

    Examples
    --------
    >>> from flowcost import api
    >>> round(api.ideal_gas.standard_entropy("CO2"))
    214
    """
    return GAS_CONSTANT * float(entropy_at(coefficients(species)[7:], np.array(298.15)))


@functools.cache
def _equilibrium(species: tuple[str, ...], moles: tuple[float, ...]) -> Callable[..., Value]:
    @black_box(["K"], "")
    def equilibrium_constant(kelvin: Array) -> Array:
        kelvin = np.where((kelvin >= LOWEST) & (kelvin <= HIGHEST), kelvin, np.nan)
        a = Mixture(species, tuple(np.array(moles)[:, None])).at(kelvin)
        gain: Array = entropy_at(a, kelvin) - enthalpy_at(a, kelvin) / kelvin
        return np.exp(gain / GAS_CONSTANT)

    return equilibrium_constant


def equilibrium_constant(reaction: Mapping[str, float], temperature: Value) -> Value:
    """Return a reaction's equilibrium constant, for pressures in bar.

    Parameters
    ----------
    reaction : mapping of str to float
        The moles of each species, negative for a reactant.
    temperature : Value
        The temperature of the gas.

    Returns
    -------
    Value
        A plain number.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         shift = {"CO": -1, "H2O": -1, "CO2": 1, "H2": 1}
    ...         sheet.value("k", api.ideal_gas.equilibrium_constant(shift, api.constant("700 K")))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.k']:,.1f}")
    9.4
    """
    return _equilibrium(tuple(reaction), tuple(reaction.values()))(temperature)
