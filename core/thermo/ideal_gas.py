"""Ideal-gas mixtures, from the NASA polynomials that Cantera distributes.

Enthalpies include those of formation, so they balance across a flame. Water is always vapour.
gases.csv holds the commonest species, so that most plants need not load Cantera.
"""

import functools
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from flowcost.trace.black_box import black_box
from flowcost.trace.provenance import Source
from flowcost.trace.value import Value

_Array = NDArray[np.float64]
# Molar flows by species.
Flows = Mapping[str, Value]
DATA = Source("ideal gas", "NASA polynomials, as distributed in Cantera's nasa_gas.yaml")
# In kJ/kmol/K.
GAS_CONSTANT = 8.31446261815324
# Kelvin. Each species has one polynomial below _MIDDLE and another above.
LOWEST, _MIDDLE, HIGHEST = 200.0, 1000.0, 5000.0
# Heat capacity changes slowly, so Newton's method is at rounding error after this many steps.
_NEWTON_STEPS = 5
_ISOMERS = {"C5H12": "C5H12,n-pentane"}


@functools.cache
def _common() -> dict[str, _Array]:
    """Return each formula's 14 coefficients: the hot polynomial's seven, then the cold one's."""
    lines = Path(__file__).with_name("gases.csv").read_text("utf-8").split()
    return {name: np.array(rest, float) for name, *rest in (line.split(",") for line in lines)}


@functools.cache
def _rare() -> dict[str, _Array]:
    import cantera

    found = {}
    for species in cantera.Species.list_from_file("nasa_gas.yaml"):
        formula, numbers = species.name.partition(",")[0], species.thermo.coeffs
        if species.name != _ISOMERS.get(formula, formula) or len(numbers) != 15:
            continue
        if numbers[0] == _MIDDLE:
            found[formula] = numbers[1:]
        elif numbers[0] >= HIGHEST:  # a noble gas has only the one polynomial
            found[formula] = np.tile(numbers[8:], 2)
    return found


def _coefficients(species: str) -> _Array:
    return (_common() if species in _common() else _rare())[species]


def is_common(species: str) -> bool:
    """Say whether a species is one of the gases of air, fuel gas and flue gas."""
    return species in _common()


def has_data(species: str) -> bool:
    """Say whether there are polynomials for a species as a gas."""
    return species in _common() or species in _rare()


@functools.cache
def _table(species: tuple[str, ...]) -> _Array:
    """Return a row of coefficients for each species, in kJ, kmol and K."""
    return GAS_CONSTANT * np.array([_coefficients(name) for name in species])


class _Mixture:
    """The polynomials of some molar flows in kmol/s, for an array of cases."""

    def __init__(self, species: tuple[str, ...], flows: tuple[_Array, ...]) -> None:
        self._table, self._flows = _table(species), np.array(flows)
        if (self._flows == self._flows[:, :1]).all():  # as they mostly are in a study
            self._flows = self._flows[:, :1]

    def _summed(self, rows: slice) -> _Array:
        summed: _Array = functools.reduce(np.add, self._table[:, rows, None] * self._flows[:, None])
        return summed

    @functools.cached_property
    def _hot(self) -> _Array:
        return self._summed(slice(7))

    @functools.cached_property
    def _cold(self) -> _Array:
        return self._summed(slice(7, None))

    def at(self, kelvin: _Array) -> _Array:
        """Return the coefficients that hold at each temperature."""
        hot = kelvin > _MIDDLE
        return np.where(hot, self._hot, self._cold) if hot.any() else self._cold

    def invert(self, function: Callable[[_Array, _Array], _Array], target: _Array) -> _Array:
        """Return where enthalpy or entropy reaches a target; past the data, on a straight line."""
        kelvin = np.full(target.shape, 700.0)
        for _ in range(_NEWTON_STEPS):
            kelvin = np.minimum(np.maximum(kelvin, LOWEST), HIGHEST)
            a = self.at(kelvin)
            change = (target - function(a, kelvin)) / _heat_capacity(a, kelvin)
            kelvin = kelvin + change if function is _enthalpy else kelvin * np.exp(change)
        return kelvin


def _heat_capacity(a: _Array, t: _Array) -> Any:
    return a[0] + t * (a[1] + t * (a[2] + t * (a[3] + t * a[4])))


def _enthalpy(a: _Array, t: _Array) -> Any:
    return a[5] + t * (a[0] + t * (a[1] / 2 + t * (a[2] / 3 + t * (a[3] / 4 + t * a[4] / 5))))


def _entropy(a: _Array, t: _Array) -> Any:
    return a[6] + a[0] * np.log(t) + t * (a[1] + t * (a[2] / 2 + t * (a[3] / 3 + t * a[4] / 4)))


def _temperature(species: tuple[str, ...], enthalpy: _Array, flows: tuple[_Array, ...]) -> _Array:
    return _Mixture(species, flows).invert(_enthalpy, enthalpy)


def _enthalpies(species: tuple[str, ...], kelvin: _Array) -> Any:
    """Return a row of molar enthalpies for each species."""
    inside, table = np.clip(kelvin, LOWEST, HIGHEST), _table(species).T[:, :, None]
    found, hot = _enthalpy(table[7:], inside), inside > _MIDDLE
    if hot.any():
        found = np.where(hot, _enthalpy(table[:7], inside), found)
    if (kelvin < inside).any():  # a cryogenic gas keeps the last heat capacity
        found = found + _heat_capacity(table[7:], inside) * np.minimum(kelvin - inside, 0)
    return found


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
    def gas_enthalpy(kelvin: _Array, *flows: _Array) -> _Array:
        kelvin = np.where((kelvin >= LOWEST) & (kelvin <= HIGHEST), kelvin, np.nan)
        enthalpy: _Array = _enthalpy(_Mixture(species, flows).at(kelvin), kelvin)
        return enthalpy

    @black_box(["kW", *each], "K")
    def gas_temperature(enthalpy: _Array, *flows: _Array) -> _Array:
        return _temperature(species, enthalpy, flows)

    @black_box(["K", "", *each], "K")
    def gas_isentropic_temperature(kelvin: _Array, ratio: _Array, *flows: _Array) -> _Array:
        mixture = _Mixture(species, flows)
        entropy = _entropy(mixture.at(kelvin), kelvin) + GAS_CONSTANT * sum(flows) * np.log(ratio)
        return mixture.invert(_entropy, entropy)

    @black_box(["K", "bar", *each], "kW/K")
    def gas_entropy(kelvin: _Array, bar: _Array, *flows: _Array) -> _Array:
        kelvin = np.where((kelvin >= LOWEST) & (kelvin <= HIGHEST), kelvin, np.nan)
        per_mole = bar / sum(flows)
        mixing = sum(np.where(flow > 0, flow * np.log(flow * per_mole), 0) for flow in flows)
        entropy: _Array = _entropy(_Mixture(species, flows).at(kelvin), kelvin)
        return entropy - GAS_CONSTANT * mixing

    @black_box(["K"], ("kJ/kmol",) * len(species))
    def gas_molar_enthalpies(kelvin: _Array) -> tuple[_Array, ...]:
        return tuple(_enthalpies(species, kelvin))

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
    return GAS_CONSTANT * float(_enthalpy(_coefficients(species)[7:], np.array(298.15)))


def entropy(flows: Flows, temperature: Value, pressure: Value) -> Value:
    """Return the entropy that some molar flows carry, with that of their mixing."""
    return _functions(tuple(flows)).entropy(temperature, pressure, *flows.values())


def molar_enthalpies(species: tuple[str, ...], temperature: Value) -> tuple[Value, ...]:
    """Return the enthalpy of a mole of each species."""
    return _functions(species).molar_enthalpies(temperature)


def standard_entropy(species: str) -> float:
    """Return a species' entropy at 25 degC and 1 bar, in kJ/kmol/K."""
    return GAS_CONSTANT * float(_entropy(_coefficients(species)[7:], np.array(298.15)))


@functools.cache
def _equilibrium(species: tuple[str, ...], moles: tuple[float, ...]) -> Callable[..., Value]:
    @black_box(["K"], "")
    def equilibrium_constant(kelvin: _Array) -> _Array:
        kelvin = np.where((kelvin >= LOWEST) & (kelvin <= HIGHEST), kelvin, np.nan)
        a = _Mixture(species, tuple(np.array(moles)[:, None])).at(kelvin)
        gain: _Array = _entropy(a, kelvin) - _enthalpy(a, kelvin) / kelvin
        return np.exp(gain / GAS_CONSTANT)

    return equilibrium_constant


def equilibrium_constant(reaction: Mapping[str, float], temperature: Value) -> Value:
    """Return a reaction's constant for pressures in bar. Its reactants' moles are negative."""
    return _equilibrium(tuple(reaction), tuple(reaction.values()))(temperature)
