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
from flowcost.trace.tabulation import tabulated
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
# How far the polynomials that serve many cases reach, in kJ/kg and degC.
_HIGHEST_ENTHALPY, _HOTTEST, _CRITICAL_TEMPERATURE = 4200, 800, 374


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
@tabulated(1, 0, _HIGHEST_ENTHALPY, size=_ZERO_CELSIUS)
def steam_temperature(pressure: _Array, enthalpy: _Array) -> _Array:
    """Return the temperature at a pressure and an enthalpy.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.
    enthalpy : Value
        The specific enthalpy.

    Returns
    -------
    Value
        The temperature; for wet steam, the boiling point.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("hot", api.steam_tables.steam_temperature("100 bar", "3375 kJ/kg"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.hot']:,.0f}")
    500 degC
    """
    states = _States(pressure, enthalpy, "h")
    celsius = states.boiling.copy()
    celsius[states.single] = states.near + states.rest / states.nearby("pt", _HEAT_CAPACITY)
    return celsius


def _entropy(pressure: _Array, enthalpy: _Array) -> _Array:
    # The correction is dh = T ds, which holds at constant pressure.
    state = _States(pressure, enthalpy, "h")
    return state.mixed("px2s", state.nearby("pt2s") + state.rest / (state.near + _ZERO_CELSIUS))


@black_box(["MPa", "kJ/kg"], "kJ/kg/K")
@tabulated(1, 0, _HIGHEST_ENTHALPY, size=10)
def steam_entropy(pressure: _Array, enthalpy: _Array) -> _Array:
    """Return the entropy at a pressure and an enthalpy.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.
    enthalpy : Value
        The specific enthalpy.

    Returns
    -------
    Value
        The specific entropy.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("entropy", api.steam_tables.steam_entropy("100 bar", "3375 kJ/kg"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.entropy']:,.2f}")
    6.60 kJ / K / kg
    """
    return _entropy(pressure, enthalpy)


@black_box(["MPa", "kJ/kg", "MPa"], "kJ/kg")
@tabulated(1, 0, _HIGHEST_ENTHALPY, size=_HIGHEST_ENTHALPY)
def steam_isentropic_enthalpy(pressure: _Array, enthalpy: _Array, end_pressure: _Array) -> _Array:
    """Return the enthalpy after a state is taken to another pressure at constant entropy.

    Parameters
    ----------
    pressure, enthalpy : Value
        The state before.
    end_pressure : Value
        The pressure after.

    Returns
    -------
    Value
        The specific enthalpy after.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         end = api.steam_tables.steam_isentropic_enthalpy("100 bar", "3375 kJ/kg", "10 bar")
    ...         sheet.value("end", end)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.end']:,.0f}")
    2,784 kJ / kg
    """
    end = _States(end_pressure, _entropy(pressure, enthalpy), "s")
    return end.mixed("px2h", end.nearby("pt2h") + end.rest * (end.near + _ZERO_CELSIUS))


@black_box(["MPa", "degC"], "kJ/kg")
@tabulated(1, 0, _HOTTEST, size=_HIGHEST_ENTHALPY)
def steam_enthalpy(pressure: _Array, temperature: _Array) -> _Array:
    """Return the enthalpy of liquid or dry steam at a pressure and a temperature.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.
    temperature : Value
        The temperature. At the boiling point, use `enthalpy_at_quality` instead.

    Returns
    -------
    Value
        The specific enthalpy.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("enthalpy", api.steam_tables.steam_enthalpy("100 bar", "500 degC"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.enthalpy']:,.0f}")
    3,375 kJ / kg
    """
    return _table("pt2h", pressure, temperature)


@black_box(["MPa"], "degC")
def boiling_point(pressure: _Array) -> _Array:
    """Return the saturation temperature.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.

    Returns
    -------
    Value
        The temperature at which water boils.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("boils", api.steam_tables.boiling_point("10 bar"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.boils']:,.0f}")
    180 degC
    """
    return _saturated("px2t", pressure, 0)


@black_box(["degC"], "MPa")
@tabulated(0, 0, _CRITICAL_TEMPERATURE)
def vapour_pressure(temperature: _Array) -> _Array:
    """Return the saturation pressure.

    Parameters
    ----------
    temperature : Value
        The temperature, below the critical point.

    Returns
    -------
    Value
        The pressure at which water boils.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("pressure", api.steam_tables.vapour_pressure("100 degC"), "bar")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.pressure']:,.3f}")
    1.014 bar
    """
    import seuif97

    distinct, places = np.unique(temperature, return_inverse=True)
    found = np.array([seuif97.tx2p(t, 0) if np.isfinite(t) else -1 for t in distinct.tolist()])
    return np.where(found > 0, found, np.nan)[places]


@black_box(["MPa"], "kJ/kg")
def boiling_water_enthalpy(pressure: _Array) -> _Array:
    """Return the enthalpy of saturated liquid.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.

    Returns
    -------
    Value
        The specific enthalpy.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("liquid", api.steam_tables.boiling_water_enthalpy("10 bar"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.liquid']:,.0f}")
    763 kJ / kg
    """
    return _saturated("px2h", pressure, 0)


@black_box(["MPa"], "kJ/kg")
def latent_heat(pressure: _Array) -> _Array:
    """Return the enthalpy of evaporation.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.

    Returns
    -------
    Value
        The specific enthalpy of saturated vapour, less that of saturated liquid.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("latent", api.steam_tables.latent_heat("1 atm"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.latent']:,.0f}")
    2,257 kJ / kg
    """
    return _saturated("px2h", pressure, 1) - _saturated("px2h", pressure, 0)


@black_box(["MPa", "kJ/kg"], "m**3/kg")
@tabulated(1, 0, _HIGHEST_ENTHALPY)
def water_volume(pressure: _Array, enthalpy: _Array) -> _Array:
    """Return the specific volume of the liquid in a state.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.
    enthalpy : Value
        The specific enthalpy.

    Returns
    -------
    Value
        The volume of a kg; for wet or dry steam, that of saturated liquid.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("volume", api.steam_tables.water_volume("1 bar", "105 kJ/kg"), "L/kg")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.volume']:,.3f}")
    1.003 L / kg
    """
    liquid = _States(pressure, np.minimum(enthalpy, _saturated("px2h", pressure, 0)), "h")
    return liquid.mixed("px2v", liquid.nearby("pt2v"))


def quality(pressure: Value, enthalpy: Value) -> Value:
    """Return the vapour's share of the mass: below 0 if subcooled, above 1 if superheated.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.
    enthalpy : Value
        The specific enthalpy.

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
    ...         state = api.constant("0.05 bar"), api.constant("2300 kJ/kg")
    ...         sheet.value("quality", api.steam_tables.quality(*state), "%")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.quality']:,.0f}")
    89 %
    """
    return (enthalpy - boiling_water_enthalpy(pressure)) / latent_heat(pressure)


def enthalpy_at_quality(pressure: Value, quality: Value) -> Value:
    """Return the enthalpy at a pressure and a vapour quality.

    Parameters
    ----------
    pressure : Value
        The pressure, from the triple point to the critical point.
    quality : Value
        The vapour's share of the mass, from 0 to 1.

    Returns
    -------
    Value
        The specific enthalpy.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         state = api.constant("10 bar"), api.constant(1)
    ...         sheet.value("dry_steam", api.steam_tables.enthalpy_at_quality(*state))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.dry_steam']:,.0f}")
    2,777 kJ / kg
    """
    return boiling_water_enthalpy(pressure) + quality * latent_heat(pressure)
