"""Water and steam below the critical pressure, by IAPWS-IF97 through seuif97.

The standard's backward equations, such as T(p, h), miss its basic ones by up to 0.025 K and jump
between regions. Each is therefore corrected by one step on the basic equation, so that balances
close and a solver sees continuous functions.
"""

import functools
import itertools

import numpy as np
from numpy.typing import NDArray

from flowcost.trace.black_box import black_box
from flowcost.trace.provenance import Source
from flowcost.trace.value import Value

_Array = NDArray[np.float64]
TABLES = Source("IAPWS-IF97", "IAPWS Industrial Formulation 1997, as computed by seuif97")
# The ends of the tables, in MPa.
TRIPLE_POINT, CRITICAL_POINT = 0.000612, 22.06
# The enthalpy of evaporation at 25 degC, in kJ/kg.
STANDARD_LATENT_HEAT = 2441.7056729387027
_ZERO_CELSIUS = 273.15
_HEAT_CAPACITY = 8  # seuif97's number for this property
_ERROR_CODES = -1000  # seuif97 returns less than this for a state that it does not cover
# Kelvin off the boiling point, at which a call by temperature is sure of its phase.
_PHASE_MARGIN = 1e-7
_BACKWARD_ERROR = 0.025  # K


def _table(name: str, pressure: _Array, other: _Array, *more: int) -> _Array:
    """Return one of seuif97's functions for each case, and NaN outside the tables."""
    import seuif97

    inside = (pressure >= TRIPLE_POINT) & (pressure <= CRITICAL_POINT) & np.isfinite(other)
    if not inside.all():
        numbers = np.full(pressure.shape, np.nan)
        numbers[inside] = _table(name, pressure[inside], other[inside], *more)
        return numbers
    columns = pressure.data, other.data, *map(itertools.repeat, more)
    numbers = np.fromiter(map(getattr(seuif97, name), *columns), float, pressure.size)
    numbers[numbers < _ERROR_CODES] = np.nan
    return numbers


def _saturated(name: str, pressure: _Array, quality: float) -> _Array:
    """Return a property on the boiling line; once, if all cases have one pressure."""
    if pressure.size and (pressure == pressure[0]).all():
        return np.full(pressure.shape, _saturated_at(name, float(pressure[0]), quality))
    return _table(name, pressure, np.full(pressure.shape, quality))


@functools.lru_cache(maxsize=1024)
def _saturated_at(name: str, pressure: float, quality: float) -> float:
    return float(_table(name, np.array([pressure]), np.array([quality]))[0])


class _States:
    """States by pressure and either enthalpy ("h") or entropy ("s"), sorted into wet and not."""

    def __init__(self, pressure: _Array, given: _Array, kind: str) -> None:
        liquid, vapour = (_saturated(f"px2{kind}", pressure, x) for x in (0, 1))
        self.pressure, self.boiling = pressure, _saturated("px2t", pressure, 0)
        self.quality = (given - liquid) / (vapour - liquid)
        self.single = single = ~((self.quality >= 0) & (self.quality <= 1))
        self._p, boiling = pressure[single], self.boiling[single]
        near = _table(f"p{kind}2t", self._p, given[single])
        # A single phase: a temperature near its own, and what is left of `given` from there.
        side = np.where(self.quality[single] < 0, -1, 1)
        away = side * (near - boiling)
        # Beside the boiling line that is the boiling point itself, so that the phases meet exactly.
        away = np.maximum(np.minimum(away, 2 * (away - _BACKWARD_ERROR)), _PHASE_MARGIN)
        self.near = np.maximum(boiling + side * away, 0)
        self.rest = given[single] - self.nearby(f"pt2{kind}")

    def nearby(self, name: str, *more: int) -> _Array:
        """Return a property of the single phases at their nearby temperatures."""
        return _table(name, self._p, self.near, *more)

    def mixed(self, name: str, single: _Array) -> _Array:
        """Return a property of all states: as given for single phases, else by the lever rule."""
        liquid, vapour = (_saturated(name, self.pressure, x) for x in (0, 1))
        numbers = liquid + self.quality * (vapour - liquid)
        numbers[self.single] = single
        return numbers


@black_box(["MPa", "kJ/kg"], "degC")
def steam_temperature(pressure: _Array, enthalpy: _Array) -> _Array:
    """Return the temperature at a pressure and an enthalpy."""
    states = _States(pressure, enthalpy, "h")
    celsius = states.boiling.copy()
    celsius[states.single] = states.near + states.rest / states.nearby("pt", _HEAT_CAPACITY)
    return celsius


def _entropy(pressure: _Array, enthalpy: _Array) -> _Array:
    # The correction is dh = T ds, which holds at constant pressure.
    state = _States(pressure, enthalpy, "h")
    return state.mixed("px2s", state.nearby("pt2s") + state.rest / (state.near + _ZERO_CELSIUS))


@black_box(["MPa", "kJ/kg"], "kJ/kg/K")
def steam_entropy(pressure: _Array, enthalpy: _Array) -> _Array:
    """Return the entropy at a pressure and an enthalpy."""
    return _entropy(pressure, enthalpy)


@black_box(["MPa", "kJ/kg", "MPa"], "kJ/kg")
def steam_isentropic_enthalpy(pressure: _Array, enthalpy: _Array, end_pressure: _Array) -> _Array:
    """Return the enthalpy after a state is taken to another pressure at constant entropy."""
    end = _States(end_pressure, _entropy(pressure, enthalpy), "s")
    return end.mixed("px2h", end.nearby("pt2h") + end.rest * (end.near + _ZERO_CELSIUS))


@black_box(["MPa", "degC"], "kJ/kg")
def steam_enthalpy(pressure: _Array, temperature: _Array) -> _Array:
    """Return the enthalpy of liquid or dry steam at a pressure and a temperature."""
    return _table("pt2h", pressure, temperature)


@black_box(["MPa"], "degC")
def boiling_point(pressure: _Array) -> _Array:
    """Return the saturation temperature."""
    return _saturated("px2t", pressure, 0)


@black_box(["degC"], "MPa")
def vapour_pressure(temperature: _Array) -> _Array:
    """Return the saturation pressure."""
    import seuif97

    distinct, places = np.unique(temperature, return_inverse=True)
    found = np.array([seuif97.tx2p(t, 0) if np.isfinite(t) else -1 for t in distinct.tolist()])
    return np.where(found > 0, found, np.nan)[places]


@black_box(["MPa"], "kJ/kg")
def boiling_water_enthalpy(pressure: _Array) -> _Array:
    """Return the enthalpy of saturated liquid."""
    return _saturated("px2h", pressure, 0)


@black_box(["MPa"], "kJ/kg")
def latent_heat(pressure: _Array) -> _Array:
    """Return the enthalpy of evaporation."""
    return _saturated("px2h", pressure, 1) - _saturated("px2h", pressure, 0)


@black_box(["MPa", "kJ/kg"], "m**3/kg")
def water_volume(pressure: _Array, enthalpy: _Array) -> _Array:
    """Return the specific volume of the liquid in a state."""
    liquid = _States(pressure, np.minimum(enthalpy, _saturated("px2h", pressure, 0)), "h")
    return liquid.mixed("px2v", liquid.nearby("pt2v"))


def quality(pressure: Value, enthalpy: Value) -> Value:
    """Return the vapour's share of the mass: below 0 if subcooled, above 1 if superheated."""
    return (enthalpy - boiling_water_enthalpy(pressure)) / latent_heat(pressure)


def enthalpy_at_quality(pressure: Value, quality: Value) -> Value:
    """Return the enthalpy at a pressure and a vapour quality."""
    return boiling_water_enthalpy(pressure) + quality * latent_heat(pressure)
