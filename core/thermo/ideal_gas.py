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
    """Say whether a species is one of the gases of air, fuel gas and flue gas."""
    return species in gases.common()


def has_data(species: str) -> bool:
    """Say whether there are polynomials for a species as a gas."""
    return gases.find(species) is not None


def lack_of_data(species: Iterable[str]) -> str:
    """Return what to tell the user of the species that have no data, or "" if all have."""
    return gases.lacking(species)


def source_for(species: Iterable[str]) -> Source:
    """Return `DATA`, noting which isomers are taken and whose data start above `LOWEST`."""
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
    """Return the enthalpy that some molar flows carry, as a power."""
    return _functions(tuple(flows)).enthalpy(temperature, *flows.values())


def temperature(flows: Flows, enthalpy: Value) -> Value:
    """Return the temperature at which some molar flows carry an enthalpy."""
    return _functions(tuple(flows)).temperature(enthalpy, *flows.values())


def isentropic_temperature(flows: Flows, start: Value, ratio: Value) -> Value:
    """Return the temperature after the pressure is multiplied by `ratio` at constant entropy."""
    return _functions(tuple(flows)).isentropic(start, ratio, *flows.values())


def standard_enthalpy(species: str) -> float:
    """Return a species' enthalpy at 25 degC, in kJ/kmol."""
    return GAS_CONSTANT * float(enthalpy_at(coefficients(species)[7:], np.array(298.15)))


def entropy(flows: Flows, temperature: Value, pressure: Value) -> Value:
    """Return the entropy that some molar flows carry, with that of their mixing."""
    return _functions(tuple(flows)).entropy(temperature, pressure, *flows.values())


def molar_enthalpies(species: tuple[str, ...], temperature: Value) -> tuple[Value, ...]:
    """Return the enthalpy of a mole of each species."""
    return _functions(species).molar_enthalpies(temperature)


def standard_entropy(species: str) -> float:
    """Return a species' entropy at 25 degC and 1 bar, in kJ/kmol/K."""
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
    """Return a reaction's constant for pressures in bar. Its reactants' moles are negative."""
    return _equilibrium(tuple(reaction), tuple(reaction.values()))(temperature)
