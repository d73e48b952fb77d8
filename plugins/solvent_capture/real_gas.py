"""A dense gas by the equation of Peng and Robinson, with one critical point for a mixture."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowcost import api

_Array = NDArray[np.float64]
SOURCE = api.Source(
    "Peng-Robinson equation",
    "The Peng-Robinson equation of state, with Kay's rule for a mixture. The critical constants "
    "are those of CoolProp 8.1",
)
# Critical temperature in K, critical pressure in bar, and acentric factor.
CRITICAL = {
    "CO2": (304.13, 73.77, 0.224),
    "N2": (126.19, 33.96, 0.037),
    "O2": (154.6, 50.46, 0.022),
    "Ar": (150.69, 48.63, -0.002),
    "H2": (33.144, 12.96, -0.219),
    "CO": (132.86, 34.98, 0.050),
    "CH4": (190.56, 45.99, 0.011),
    "C2H6": (305.32, 48.72, 0.099),
    "C3H8": (369.89, 42.51, 0.152),
    "C4H10": (425.13, 37.96, 0.201),
    "H2S": (373.1, 89.99, 0.101),
    "COS": (378.77, 63.69, 0.098),
    "SO2": (430.64, 78.87, 0.256),
}
_R = api.ideal_gas.GAS_CONSTANT
_ROOT_2 = 2**0.5
_STEPS = 2


class _Fluid:
    """The equation for an array of cases, in kJ, kmol, K, kPa and m3."""

    def __init__(self, critical: _Array, kilopascals: _Array, acentric: _Array) -> None:
        self.b = 0.0777961 * _R * critical / kilopascals
        root = np.sqrt(0.4572355 / kilopascals) * _R * critical
        kappa = 0.37464 + acentric * (1.54226 - 0.26992 * acentric)
        # The square root of the attraction is linear in that of the temperature.
        self._high, self._slope = root * (1 + kappa), root * kappa / np.sqrt(critical)

    def attraction(self, t: _Array) -> tuple[Any, Any, Any]:
        """Return the attraction and its first two derivatives by temperature."""
        fall = self._slope * np.sqrt(t)
        root = self._high - fall
        return root**2, -root * fall / t, self._high * fall / (2 * t**2)

    def integral(self, v: _Array) -> Any:
        """Return the integral of 1 / (v2 + 2bv - b2) from a volume to infinity."""
        b = self.b
        return np.log((v + (1 + _ROOT_2) * b) / (v + (1 - _ROOT_2) * b)) / (2 * _ROOT_2 * b)

    def volume(self, t: _Array, p: _Array) -> Any:
        """Return the molar volume of the stable phase."""
        ideal, attraction = _R * t / p, self.attraction(t)[0]
        a, b = attraction / (_R * t * ideal), self.b / ideal
        shift, linear = (1 - b) / 3, a - b * (3 * b + 2)
        q = shift**2 - linear / 3
        r = shift**3 - (shift * linear - b * (a - b - b**2)) / 2
        gap = r**2 - q**3
        root = np.sqrt(abs(gap))
        single = np.cbrt(r + root) + np.cbrt(r - root)
        angle, radius = np.arctan2(root, r) / 3, 2 * np.sqrt(abs(q))
        gas, liquid = (
            ideal * (shift + np.where(gap < 0, radius * np.cos(angle + turn), single))
            for turn in (0, 2 * np.pi / 3)
        )

        def gibbs(v: _Array) -> Any:
            return p * v - _R * t * np.log(v - self.b) - attraction * self.integral(v)

        return np.where(gibbs(liquid) < gibbs(gas), liquid, gas)

    def isentrope(self, state: _Array, p: _Array, heat_capacity: _Array) -> _Array:
        """Return how temperature, volume and enthalpy change with the log of pressure."""
        t, v, _ = state
        a, slope, curve = self.attraction(t)
        free, spread = v - self.b, v * (v + 2 * self.b) - self.b**2
        by_t = _R / free - slope / spread
        by_v = 2 * a * (v + self.b) / spread**2 - _R * t / free**2
        warming = -t * by_t / (heat_capacity - _R + t * curve * self.integral(v))
        shrinking = p / (by_v + by_t * warming)
        return np.array([warming * shrinking, shrinking, v * p])


@api.black_box(["K", "kPa", "kPa", "kJ/kmol/K", "K", "kPa", ""], "kJ/kmol")
def isentropic_work(
    t: _Array, start: _Array, end: _Array, heat_capacity: _Array, *critical: _Array
) -> _Array:
    """Return the least work of an adiabatic stage. `heat_capacity` is that of the ideal gas."""
    fluid, step = _Fluid(*critical), np.log(end / start) / _STEPS
    state, p = np.array([t, fluid.volume(t, start), 0 * t]), start
    for _ in range(_STEPS):  # Runge and Kutta's classical rule
        middle = p * np.exp(step / 2)
        first = fluid.isentrope(state, p, heat_capacity)
        second = fluid.isentrope(state + step / 2 * first, middle, heat_capacity)
        third = fluid.isentrope(state + step / 2 * second, middle, heat_capacity)
        p = p * np.exp(step)
        last = fluid.isentrope(state + step * third, p, heat_capacity)
        state = state + step / 6 * (first + 2 * (second + third) + last)
    work: _Array = state[2]
    return work


@api.black_box(["K", "kPa", "K", "kPa", ""], "kJ/kmol")
def enthalpy_departure(t: _Array, p: _Array, *critical: _Array) -> _Array:
    """Return a real fluid's enthalpy less that of its ideal gas."""
    fluid = _Fluid(*critical)
    v, (a, slope, _) = fluid.volume(t, p), fluid.attraction(t)
    departure: _Array = p * v - _R * t + (t * slope - a) * fluid.integral(v)
    return departure
