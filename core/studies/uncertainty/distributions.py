"""The distributions that an input can have, and how they are written.

Each one turns a share between 0 and 1 into a value, so that any sampling method serves them all.
"""

import math
import re
from typing import Any, ClassVar

import numpy as np
from attrs import asdict, astuple, fields_dict, frozen

from flowcost.studies.shared.notation import in_one_unit, split_list
from flowcost.trace.tabulation import tabulated
from flowcost.units.commas import Judge
from flowcost.units.errors import FlowcostError, suggest
from flowcost.units.reading import Measure
from flowcost.units.spelling import plain_text

_CALL = re.compile(r"([A-Za-z-]+)\s*\(((?:[^()]|\([^()]*\))*)\)(.*)")
_RELATIVE = re.compile(r"\s*[x×*]\s*base$", re.IGNORECASE)
# Less than this cannot be told from the rounding of a cumulative share.
_LEAST_KEPT = 1e-9


@frozen
class Shape:
    """A family of distributions. Its fields are its numbers, in the order that users give."""

    is_bounded: ClassVar[bool] = True

    def share_below(self, value: float) -> float:
        """Return the cumulative probability of a value."""
        raise NotImplementedError

    def at(self, share: Any) -> Any:
        """Return the values with some cumulative probabilities."""
        raise NotImplementedError


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise FlowcostError(fault)


@frozen
class Uniform(Shape):
    low: float
    high: float

    def __attrs_post_init__(self) -> None:
        _require(self.low < self.high, "its low end is not below its high end. Put the low first.")

    def share_below(self, value: float) -> float:
        return min(max((value - self.low) / (self.high - self.low), 0), 1)

    def at(self, share: Any) -> Any:
        return self.low + share * (self.high - self.low)


@frozen
class Triangular(Shape):
    low: float
    mode: float
    high: float

    def __attrs_post_init__(self) -> None:
        in_order = self.low <= self.mode <= self.high and self.low < self.high
        _require(in_order, "its numbers are not in order. Give the low, likeliest and high value.")

    def share_below(self, value: float) -> float:
        low, mode, high = astuple(self)
        if not low < value < high:
            return float(value >= high)
        if value <= mode:
            return float((value - low) / (high - low) * (value - low) / (mode - low))
        return float(1 - (high - value) / (high - low) * (high - value) / (high - mode))

    def at(self, share: Any) -> Any:
        width = self.high - self.low
        peak = (self.mode - self.low) / width
        # Each side is a root, measured from the end of the range that it starts at.
        end = np.greater(share, peak).astype(float)
        return self.low + width * abs(end - np.sqrt((end - share) * (end - peak)))


@tabulated(0, 0, 1, size=1)
def _standard_score(share: Any) -> Any:
    from scipy.special import ndtri

    return ndtri(share)


@frozen
class Normal(Shape):
    is_bounded = False
    mean: float
    sd: float

    def __attrs_post_init__(self) -> None:
        _require(self.sd > 0, "its standard deviation is not above 0. Give one that is.")

    def share_below(self, value: float) -> float:
        return math.erfc((self.mean - value) / self.sd / math.sqrt(2)) / 2

    def at(self, share: Any) -> Any:
        numbers = _standard_score(np.ravel(np.asarray(share, dtype=float)))
        numbers *= self.sd
        numbers += self.mean
        return numbers.reshape(np.shape(share))[()]


@frozen
class Lognormal(Shape):
    """`mean` and `sd` are those of the value itself, not of its logarithm."""

    is_bounded = False
    mean: float
    sd: float

    def __attrs_post_init__(self) -> None:
        _require(
            self.mean > 0 and 0 < self.sd < 1e100 * self.mean,
            "its mean and standard deviation must be above 0. Give those of the value itself, "
            "not of its logarithm.",
        )

    @property
    def _logarithm(self) -> Normal:
        variance = math.log1p((self.sd / self.mean) ** 2)
        return Normal(math.log(self.mean) - variance / 2, math.sqrt(variance))

    def share_below(self, value: float) -> float:
        return self._logarithm.share_below(math.log(value)) if value > 0 else 0

    def at(self, share: Any) -> Any:
        return np.exp(self._logarithm.at(share))


SHAPES = {shape.__name__.lower(): shape for shape in (Uniform, Triangular, Normal, Lognormal)}


@frozen
class Distribution:
    """A shape, cut off below `least` and above `most`. If `is_relative`, it gives multiples."""

    shape: Shape
    unit: str = ""
    is_relative: bool = False
    least: float = -math.inf
    most: float = math.inf

    @property
    def kept(self) -> tuple[float, float]:
        """The shape's cumulative probability at each cut."""
        return self.shape.share_below(self.least), self.shape.share_below(self.most)

    def at(self, share: Any) -> Any:
        """Return the values with some cumulative probabilities."""
        first, last = self.kept
        if (first, last) == (0, 1):
            return self.shape.at(share)
        return np.clip(self.shape.at(first + share * (last - first)), self.least, self.most)

    def text_in(self, unit: Measure) -> str:
        """Return it as it would be typed in another unit. A shifted lognormal has no such text."""
        if unit.offset and isinstance(self.shape, Lognormal):
            return ""
        given = asdict(self.shape).items()
        parts = [f"{x * unit.scale if key == 'sd' else unit.shown(x):.6g}" for key, x in given]
        cuts = {"min": self.least, "max": self.most}
        parts += [f"{key}={unit.shown(x):.6g}" for key, x in cuts.items() if math.isfinite(x)]
        return f"{type(self.shape).__name__.lower()}({', '.join(parts)}) {unit.text}"

    def integer_at(self, share: Any) -> Any:
        """Return integers: the nearest, but of a uniform range each equally often."""
        if not isinstance(self.shape, Uniform):
            return np.rint(self.at(share))
        low, high = math.ceil(self.at(0.0) - 1e-9), math.floor(self.at(1.0) + 1e-9)
        _require(low <= high, "it holds no whole number, and the input must be one. Widen it.")
        return np.minimum(np.floor(low + share * (high - low + 1)), high)


def read_distribution(typed: object, basis: str | None, judge: Judge | None = None) -> Distribution:
    """Return the distribution that a text like 'normal(75, 5, max=90) %' or '1..2 $/t' states."""
    text = plain_text(typed) if isinstance(typed, str) else ""
    text, is_relative = _RELATIVE.subn("", text)
    if call := _CALL.fullmatch(text):
        family, items, unit = call[1].lower().replace("-", ""), split_list(call[2]), call[3].strip()
    elif text.count("..") == 1:
        family, items, unit = "uniform", text.split(".."), ""
    else:
        raise FlowcostError(
            f"{typed!r:.80} is not a distribution. Write one like 'uniform(1, 2) $/MMBtu', "
            "'normal(75, 5, max=90) %' or 'triangular(0.8, 1, 1.3) x base'."
        )
    if family not in SHAPES:
        raise FlowcostError(f"'{family}' is not a distribution. {suggest(family, SHAPES)}")
    by_name = dict(sorted(_arguments(family, items).items(), key=lambda item: item[0] == "sd"))
    values = 0 if is_relative else len(by_name.keys() - {"sd"})
    numbers, unit = in_one_unit([*by_name.values()], basis, unit, judge, values)
    if is_relative and unit == "%":
        numbers, unit = [number / 100 for number in numbers], ""
    _require(not (is_relative and unit), f"a multiple of the base has no unit. Remove '{unit}'.")
    given = dict(zip(by_name, numbers, strict=True))
    cuts = given.pop("min", -math.inf), given.pop("max", math.inf)
    distribution = Distribution(SHAPES[family](**given), unit, bool(is_relative), *cuts)
    first, last = distribution.kept
    _require(last - first > _LEAST_KEPT, "its min and max leave nothing of it. Widen them.")
    return distribution


def _arguments(family: str, items: list[str]) -> dict[str, str]:
    usage = [*fields_dict(SHAPES[family])]
    pairs = [item.rpartition("=") for item in items]
    unnamed = iter(usage)
    by_name = {name.strip().lower() or next(unnamed, ""): text for name, _, text in pairs}
    _require(
        len(by_name) == len(items) and by_name.keys() - {"min", "max"} == set(usage),
        f"write it as {family}({', '.join(usage).upper()}), with min= or max= to cut it off, "
        "and a space after each comma.",
    )
    return by_name
