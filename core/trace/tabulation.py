"""Reads a slow function from polynomials, when many cases differ in one argument only.

In the usual study the steam pressures stay, and the enthalpies move. Each cell of a fixed grid gets
a polynomial when a case first falls in it. A polynomial that misses the function by more than
rounding, as it does across the boiling line, is dropped, and its cases go to the function itself.
"""

import functools
import threading
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]
_Function = Callable[..., _Array]

_FEWEST_CASES = 16
_CELLS = 4096
_DEGREE = 4
_TOLERANCE = 2e-13
# Chebyshev's points, as shares of a cell. They include its ends, so neighbours meet.
_NODES = (1 - np.cos(np.linspace(0, np.pi, _DEGREE + 1))) / 2
_TRIALS = (_NODES[1:] + _NODES[:-1]) / 2


def tabulated(
    argument: int, low: float, high: float, size: float = 0
) -> Callable[[_Function], _Function]:
    """Give a function of flat arrays a table along one argument, from `low` to `high`.

    The error is held to a share of the result, or of `size` where the result is smaller.
    """

    def decorate(function: _Function) -> _Function:
        @functools.lru_cache(maxsize=32)
        def table(*fixed: float) -> _Table:
            def along(x: _Array) -> _Array:
                others = [np.full(x.shape, number) for number in fixed]
                return function(*others[:argument], x, *others[argument:])

            return _Table(along, low, high, size)

        @functools.wraps(function)
        def read(*columns: _Array) -> _Array:
            others = columns[:argument] + columns[argument + 1 :]
            if columns[0].size < _FEWEST_CASES or any((c != c[0]).any() for c in others):
                return function(*columns)
            return table(*(float(column[0]) for column in others))(columns[argument])

        return read

    return decorate


class _Table:
    """A column of coefficients for each cell, with NaN where there is no polynomial."""

    def __init__(self, function: _Function, low: float, high: float, size: float) -> None:
        self._function, self._size = function, size
        self._width = (high - low) / _CELLS
        # The first and the last cell stay empty, and take all that is off the grid.
        self._start = low - self._width
        self._coefficients = np.full((_DEGREE + 1, _CELLS + 2), np.nan)
        self._is_tried = np.zeros(_CELLS + 2, dtype=bool)
        self._is_tried[[0, -1]] = True
        # A cell that one thread fits while another reads it would change the last digits.
        self._lock = threading.RLock()

    def __call__(self, x: _Array) -> _Array:
        with self._lock, np.errstate(all="ignore"):
            places = x - self._start
            places *= 1 / self._width
            cells = places.astype(np.intp)
            places -= cells
            rows = (row.take(cells, mode="clip") for row in self._coefficients[::-1])
            numbers = _polynomial(rows, places)
            if (missing := np.flatnonzero(np.isnan(numbers))).size:
                lacking = cells[missing]
                if (new := lacking[~self._is_tried.take(lacking, mode="clip")]).size:
                    self._fit(np.unique(new))
                    return self(x)
                numbers[missing] = self._function(x[missing])
        return numbers

    def _fit(self, cells: NDArray[np.intp]) -> None:
        shares = np.concatenate([_NODES, _TRIALS])[:, None]
        x = self._start + self._width * (cells + shares)
        nodes, trials = np.split(self._function(x.ravel()).reshape(x.shape), [_DEGREE + 1])
        # Fitted as rises from the first node, so that a constant stays exactly itself.
        rises = np.linalg.inv(np.vander(_NODES[1:], _DEGREE + 1, increasing=True)[:, 1:])
        fitted = np.vstack([nodes[0], (rises[:, :, None] * (nodes[1:] - nodes[0])).sum(axis=1)])
        missed = abs(_polynomial(iter(fitted[::-1]), _TRIALS[:, None]) - trials)
        is_close = (missed <= _TOLERANCE * np.maximum(abs(trials), self._size)).all(axis=0)
        self._coefficients[:, cells] = np.where(is_close, fitted, np.nan)
        self._is_tried[cells] = True


def _polynomial(highest_first: Iterator[_Array], x: _Array) -> _Array:
    total: _Array = next(highest_first) * x
    total += next(highest_first)
    for coefficients in highest_first:
        total *= x
        total += coefficients
    return total
