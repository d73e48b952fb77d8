"""NASA's polynomials of ideal gases, on plain arrays in kJ, kmol and K."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowcost.thermo import gases
from flowcost.trace.sums import WeightedSums
from flowcost.units.errors import FlowcostError

Array = NDArray[np.float64]
# In kJ/kmol/K.
GAS_CONSTANT = 8.31446261815324
# Kelvin. No species' data end below HIGHEST; those that start above LOWEST are extrapolated.
LOWEST, HIGHEST = 200.0, 5000.0
# Heat capacity changes slowly, so Newton's method is at rounding error after this many steps.
_NEWTON_STEPS = 5


def coefficients(species: str) -> Array:
    """Return a species' coefficients."""
    gas = gases.find(species)
    if gas is None:
        raise FlowcostError(gases.lacking([species]))
    return gas.coefficients


@functools.cache
def _table(species: tuple[str, ...]) -> Array:
    """Return a row of coefficients for each species, in kJ, kmol and K."""
    return GAS_CONSTANT * np.array([coefficients(name) for name in species])


class Mixture:
    """The polynomials of some molar flows in kmol/s, for an array of cases."""

    def __init__(self, species: tuple[str, ...], flows: tuple[Array, ...]) -> None:
        self._table, self._flows = _table(species), np.array(flows)
        if (self._flows == self._flows[:, :1]).all():  # as they mostly are in a study
            self._flows = self._flows[:, :1]

    def _summed(self, columns: slice) -> Array:
        return WeightedSums(self._table[:, columns].T)(*self._flows)

    @functools.cached_property
    def _hot(self) -> Array:
        return self._summed(slice(7))

    @functools.cached_property
    def _cold(self) -> Array:
        return self._summed(slice(7, None))

    def at(self, kelvin: Array) -> Array:
        """Return the coefficients that hold at each temperature."""
        hot = kelvin > gases.MIDDLE
        return np.where(hot, self._hot, self._cold) if hot.any() else self._cold

    def invert(self, function: Callable[[Array, Array], Array], target: Array) -> Array:
        """Return where enthalpy or entropy reaches a target; past the data, on a straight line."""
        kelvin = np.full(target.shape, 700.0)
        for _ in range(_NEWTON_STEPS):
            kelvin = np.minimum(np.maximum(kelvin, LOWEST), HIGHEST)
            a = self.at(kelvin)
            change = (target - function(a, kelvin)) / _heat_capacity(a, kelvin)
            kelvin = kelvin + change if function is enthalpy_at else kelvin * np.exp(change)
        return kelvin


def _heat_capacity(a: Array, t: Array) -> Any:
    return a[0] + t * (a[1] + t * (a[2] + t * (a[3] + t * a[4])))


def enthalpy_at(a: Array, t: Array) -> Any:
    """Return the enthalpy by some coefficients."""
    return a[5] + t * (a[0] + t * (a[1] / 2 + t * (a[2] / 3 + t * (a[3] / 4 + t * a[4] / 5))))


def entropy_at(a: Array, t: Array) -> Any:
    """Return the entropy at 1 bar by some coefficients."""
    return a[6] + a[0] * np.log(t) + t * (a[1] + t * (a[2] / 2 + t * (a[3] / 3 + t * a[4] / 4)))


def temperature_at(species: tuple[str, ...], enthalpy: Array, flows: tuple[Array, ...]) -> Array:
    """Return the temperature at which some flows carry an enthalpy."""
    return Mixture(species, flows).invert(enthalpy_at, enthalpy)


def enthalpies_at(species: tuple[str, ...], kelvin: Array) -> Any:
    """Return a row of molar enthalpies for each species."""
    inside, table = np.clip(kelvin, LOWEST, HIGHEST), _table(species).T[:, :, None]
    found, hot = enthalpy_at(table[7:], inside), inside > gases.MIDDLE
    if hot.any():
        found = np.where(hot, enthalpy_at(table[:7], inside), found)
    if (kelvin < inside).any():  # a cryogenic gas keeps the last heat capacity
        found = found + _heat_capacity(table[7:], inside) * np.minimum(kelvin - inside, 0)
    return found
