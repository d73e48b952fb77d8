"""The statistics of one result over any number of samples, in bounded memory."""

import math
from typing import Any

import numpy as np

from flowcost.results.calculation import Array

# Up to this many values are all held, and their percentiles are exact.
EXACT = 2**20
_BINS = 2048
_KNOTS = 8192


class Statistics:
    """Takes values chunk by chunk, leaving out NaN.

    Past `EXACT` values it only counts them between knots, which are percentiles of those so far.
    """

    def __init__(self) -> None:
        self.count, self.negative = 0, 0
        self._mean, self._squares = 0.0, 0.0
        self._least, self._most = math.inf, -math.inf
        self._held: list[Array] = []
        self._bins: tuple[list[Any], Any] | None = None
        self._knots: Array | None = None
        # For each knot, how many values are below it, and how many are at most it.
        self._ranks: Any = 0

    def add(self, values: Array) -> None:
        """Take in some values."""
        if math.isnan(least := values.min(initial=math.inf)):
            values = values[~np.isnan(values)]
            least = values.min(initial=math.inf)
        if not values.size:
            return
        mean, before = float(values.mean()), self.count
        self.count += values.size
        self.negative += int(np.count_nonzero(values < 0)) if least < 0 else 0
        shift, weight = mean - self._mean, values.size / self.count
        deviations = values - mean
        deviations *= deviations
        self._squares += float(deviations.sum()) + shift * shift * before * weight
        self._mean += shift * weight
        self._least = min(self._least, float(least))
        self._most = max(self._most, float(values.max()))
        self._held.append(values)
        self._bins = None
        if self.count > EXACT:
            self._count_held()

    def _bins_of(self, values: Any) -> Any:
        """Return which of some equal bins, from the least value to the most, holds each value."""
        span = self._most - self._least
        if not 1e-300 < span < math.inf:
            return np.zeros(np.shape(values), np.int16)
        return ((values - self._least) * (_BINS / span)).astype(np.int16)

    def _binned(self) -> tuple[list[Any], Any]:
        """Return the bin of each value that is held, and how many each bin has."""
        if self._bins is None:
            bins = [self._bins_of(part) for part in self._held]
            self._bins = bins, sum(np.bincount(part, minlength=_BINS + 1) for part in bins)
        return self._bins

    def _within(self, wanted: Any) -> tuple[Array, Any]:
        """Return the sorted values of some bins, and for each bin how many below it are left out.

        That is faster than sorting all the values, and many times so on some processors.
        """
        bins, counts = self._binned()
        is_kept = np.isin(np.arange(_BINS + 1), wanted)
        kept = [part[is_kept.take(of)] for part, of in zip(self._held, bins, strict=True)]
        return np.sort(np.concatenate(kept)), (counts * ~is_kept).cumsum()[wanted]

    def _count_held(self) -> None:
        values = np.concatenate(self._held)
        values.sort()
        if self._knots is None:  # closer together in the tails, where values are sparse
            shares = (1 - np.cos(np.linspace(0, np.pi, _KNOTS))) / 2
            self._knots = np.unique(values[(shares * (values.size - 1)).astype(int)])
        self._ranks += np.stack(
            [values.searchsorted(self._knots, "left"), values.searchsorted(self._knots, "right")], 1
        )
        self._held = []

    def _curve(self, knots: Array) -> tuple[Array, Array]:
        """Return values, and the share of all that is below each."""
        values = np.concatenate([[self._least], knots.repeat(2), [self._most]])
        return values, np.concatenate([[0], self._ranks.ravel() / self.count, [1]])

    @property
    def is_constant(self) -> bool:
        """Whether every value is the same."""
        return self._least == self._most

    @property
    def mean(self) -> float:
        """The mean, or NaN if there are no values."""
        return self._least if self.is_constant else self._mean if self.count else math.nan

    @property
    def sd(self) -> float:
        """The sample standard deviation."""
        if self.count < 2:
            return math.nan
        return 0.0 if self.is_constant else math.sqrt(self._squares / (self.count - 1))

    def percentile(self, percents: Any) -> Any:
        """Return the values below which some percentages of all lie."""
        shares = np.asarray(percents) / 100
        if not self.count:
            return shares * math.nan
        if self._knots is not None:
            values, below = self._curve(self._knots)
            return np.interp(shares, below, values)
        place = shares * (self.count - 1)
        ranks = np.array([np.floor(place), np.ceil(place)], dtype=int)
        values, left_out = self._within(self._binned()[1].cumsum().searchsorted(ranks, "right"))
        lower, upper = values[ranks - left_out]
        return lower + (upper - lower) * (place % 1)

    def share_below(self, limits: Any) -> Any:
        """Return the share of the values that is below each limit."""
        if not self.count:
            return np.asarray(limits) * math.nan
        if self._knots is None:
            values, left_out = self._within(self._bins_of(np.clip(limits, self._least, self._most)))
            return (values.searchsorted(limits) + left_out) / self.count
        return np.interp(np.nextafter(limits, -np.inf), *self._curve(self._knots))
