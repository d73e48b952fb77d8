"""Settles whether the comma in a number such as 9,800 marks thousands or decimals."""

import math
import re
from collections.abc import Callable, Sequence

import pint

from flowcost.units.currencies import CURRENCY
from flowcost.units.errors import UnitError
from flowcost.units.exchange_rates import DOLLAR, PER_DOLLAR
from flowcost.units.grammar import terms_of, written
from flowcost.units.numbers import either_reading, read_number
from flowcost.units.words import registry

# Given the readings of a number and its unit, returns those that suit an input. It returns none
# if what is known of the input points both ways.
Judge = Callable[[Sequence[float], str], Sequence[float]]

_DOLLARS = f"{DOLLAR}_2000"
# Assumed: outside these a figure is plainly absurd for a plant. Dollars are of any year.
_PLAUSIBLE = {
    _DOLLARS: (1e3, 1e11),
    f"{_DOLLARS}/yr": (1e3, 1e11),
    f"{_DOLLARS}/kW": (5, 3e4),
    f"{_DOLLARS}/GJ": (0, 1e3),
    "kJ/kWh": (1e3, 1e5),
    "MJ/kg": (0.1, 200),
    "MW": (0.01, 1e4),
    "tonne/h": (1, 1e5),
    "kmol/h": (20, 5e6),
    "bar": (0, 1e3),
    "h/yr": (100, 8784),
}


def settled(digits: str, unit: str, judge: Judge | None = None) -> float:
    """Return a number. Of two readings, take the one that suits the input, or else the unit."""
    readings = either_reading(digits)
    if readings and judge:
        readings = judge(readings, unit)
    if len(readings) > 1:
        readings = [number for number in readings if _is_plausible(number, unit)]
    return readings[0] if len(readings) == 1 else read_number(digits)


def roughly(number: float, unit: str, wanted: str) -> float:
    """Return a number in another unit, whatever the year of its money; NaN if there is none."""
    own, target = (CURRENCY.sub(_DOLLARS, written(terms_of(text))) for text in (unit, wanted))
    try:
        number = float(registry.Quantity(number, own).m_as(target))
    except (pint.PintError, ArithmeticError):
        return math.nan
    return number * _in_dollars(unit) / _in_dollars(wanted)


def _in_dollars(unit: str) -> float:
    factor = 1.0
    for term in terms_of(unit):
        for code in re.findall(r"([A-Z]{3})_\d{4}", term.name):
            rates = {0: 1.0} if code == DOLLAR else PER_DOLLAR.get(code, {0: math.nan})
            factor /= rates[max(rates)] ** term.power
    return factor


def _is_plausible(number: float, unit: str) -> bool:
    try:
        is_energy = any(term.kind == "energy" for term in terms_of(unit))
    except UnitError:  # whoever reads the unit reports that
        return True
    for own, (low, high) in _PLAUSIBLE.items():
        size = abs(roughly(number, unit, own))
        if not math.isnan(size) and (is_energy or own != "kJ/kWh"):  # a ratio is no heat rate
            return low <= size <= high
    return True
