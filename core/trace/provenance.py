"""What a named value knows about itself: its source, its origin and its ranges."""

import math
from typing import Literal

from attrs import evolve, frozen

from flowcost.units.reading import Measure

# Closed bounds forgive this relative error, so that a unit conversion cannot cross them.
_SLACK = 1e-9


@frozen
class Source:
    """A document, or a place in one, which `source["Eq. 3"]` gives.

    Parameters
    ----------
    document : str
        A short name for reports.
    citation : str, optional
        The full citation.
    place : str, optional
        The equation, table or page.
    note : str, optional
        A remark, as `noting` adds it.
    kind : {"published", "assumed", "calibrated"}, default "published"
        Use `assumed` and `calibrated` to make the other two kinds.

    Examples
    --------
    >>> from flowcost import api
    >>> book = api.Source("Pump book", "The full citation")
    >>> print(book["Eq. 3"])
    Pump book, Eq. 3
    """

    document: str
    citation: str = ""
    place: str = ""
    note: str = ""
    kind: Literal["published", "assumed", "calibrated"] = "published"

    def __getitem__(self, place: str) -> "Source":
        return evolve(self, place=place)

    def noting(self, note: str) -> "Source":
        """Return this source with a remark, such as how a misprint was read.

        Parameters
        ----------
        note : str
            The remark, which replaces any earlier one.

        Returns
        -------
        Source
            A copy with the remark.

        Examples
        --------
        >>> from flowcost import api
        >>> print(api.Source("Pump book")["Eq. 3"].noting("misprinted as 0.6"))
        Pump book, Eq. 3 (misprinted as 0.6)
        """
        return evolve(self, note=note)

    def __str__(self) -> str:
        if self.kind != "published":
            return f"{self.kind}: {self.note}"
        text = ", ".join(filter(None, (self.document, self.place)))
        return f"{text} ({self.note})" if self.note else text


def assumed(why: str) -> Source:
    """Return the source of a value that no document gives.

    Parameters
    ----------
    why : str
        The reason for the assumption.

    Returns
    -------
    Source
        A source that reports label as assumed.

    Examples
    --------
    >>> from flowcost import api
    >>> print(api.assumed("usual for a feed pump"))
    assumed: usual for a feed pump
    """
    return Source("", note=why, kind="assumed")


def calibrated(how: str) -> Source:
    """Return the source of a value that was worked back from a published result.

    Parameters
    ----------
    how : str
        What it was fitted to. Quote that figure's number and unit, so that `flowcost validate`
        counts the figure as calibrated.

    Returns
    -------
    Source
        A source that reports label as calibrated.

    Examples
    --------
    >>> from flowcost import api
    >>> print(api.calibrated("to the 300 kW of Table 2"))
    calibrated: to the 300 kW of Table 2
    """
    return Source("", note=how, kind="calibrated")


@frozen
class Origin:
    """Where an input was set: `place` is a file and line, a cell, or a plugin's name."""

    kind: Literal["file", "override", "python", "default"]
    place: str = ""

    def __str__(self) -> str:
        if self.kind == "default":
            return f"default of {self.place}"
        return self.place or {"python": "set in Python"}.get(self.kind, self.kind)


@frozen
class Range:
    """An interval in a value's declared unit, for its `valid` range or its `limits`.

    `POSITIVE`, `NON_NEGATIVE`, `SHARE` and `UNBOUNDED` are ready made.

    Parameters
    ----------
    low, high : float, optional
        The ends. None leaves an end free.
    open_low, open_high : bool, default False
        Whether that end itself is outside.
    source : Source, optional
        Where the range comes from, if that is not the value's own source.
    advice : str, optional
        What the user should do about a value outside it.

    Examples
    --------
    >>> from flowcost import api
    >>> api.Range(0, 100, open_low=True).describe("%")
    'above 0 and at most 100 %'
    """

    low: float | None = None
    high: float | None = None
    open_low: bool = False
    open_high: bool = False
    source: Source | None = None
    advice: str = ""

    def bounds(self, scale: float = 1) -> tuple[float, float]:
        """Return the least and the greatest computed number inside the range.

        A closed end is widened by one part in a billion, so that the rounding of a unit conversion
        cannot cross it.

        Parameters
        ----------
        scale : float, default 1
            What a computed number is multiplied by to be in the declared unit: 100 for a
            percentage.

        Returns
        -------
        (float, float)
            The two numbers. A free end is infinite.

        Examples
        --------
        >>> from flowcost import api
        >>> [round(end, 6) for end in api.Range(50, 95).bounds(100)]
        [0.5, 0.95]
        """
        return (
            -math.inf if self.low is None else _edge(self.low / scale, self.open_low, -1),
            math.inf if self.high is None else _edge(self.high / scale, self.open_high, 1),
        )

    def describe(self, unit: str) -> str:
        """Return the range in words, such as 'above 0 and at most 100 %'.

        Parameters
        ----------
        unit : str
            The unit to write after the numbers, or "".

        Returns
        -------
        str
            The words.

        Examples
        --------
        >>> from flowcost import api
        >>> api.Range(5, 200).describe("bar")
        '5 to 200 bar'
        """
        if self.low is not None and self.low == self.high:
            return f"{self.low:,.7g} {unit}".strip() + " only"
        if self.low is not None and self.high is not None and not (self.open_low or self.open_high):
            return f"{self.low:,.7g} to {self.high:,.7g} {unit}".strip()
        ends = []
        if self.low is not None:
            ends.append(f"{'above' if self.open_low else 'at least'} {self.low:,.7g}")
        if self.high is not None:
            ends.append(f"{'below' if self.open_high else 'at most'} {self.high:,.7g}")
        return f"{' and '.join(ends)} {unit}".strip() if ends else "any value"


def _edge(bound: float, is_open: bool, outward: int) -> float:
    if is_open:
        return math.nextafter(bound - outward * abs(bound) * 1e-15, -outward * math.inf)
    return bound + outward * abs(bound) * _SLACK


RangeLike = Range | tuple[float | None, float | None]
POSITIVE = Range(0, open_low=True)
NON_NEGATIVE = Range(0)
UNBOUNDED = Range()
SHARE = Range(0, 100, open_low=True)  # in %, for an efficiency or a removal


def as_range(given: RangeLike | None) -> Range | None:
    """Return a (low, high) pair as a range."""
    return Range(*given) if isinstance(given, tuple) else given


@frozen
class Info:
    """The record of one named value. Only inputs have an origin.

    A value that `may_be_none`, such as an IRR, is NaN in a case that has none; the case stands.
    """

    name: str
    label: str
    measure: Measure
    source: Source | None
    plugin: str
    valid: Range | None = None
    limits: Range | None = None
    origin: Origin | None = None
    headline: bool = False
    may_be_none: bool = False
    bottom_line: bool = False


def advised(valid: Range | None, api: int) -> Range | None:
    """Return a valid range with some advice, which version 1 of the plugin API did not give."""
    if valid is None or valid.advice or api == 1:
        return valid
    return evolve(valid, advice="Bring it into range, or treat the result as an extrapolation.")
