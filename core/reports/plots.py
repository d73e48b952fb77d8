"""Draws a study's charts with matplotlib. Import this module only to draw: it is slow to load."""

import io
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from flowcost.files import legible
from flowcost.reports.charts import Bars, Chart, Histogram, Lines, Steps, Tornado
from flowcost.reports.scales import HEADLINE_MILLIONS, scale_for
from flowcost.units.numbers import format_number

# Okabe and Ito's palette, which colour-blind readers can tell apart, and then some greys.
_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"]
_COLOURS += ["#555555", "#aaaaaa"]
_INK = "#222222"
_INCHES_WIDE = 8
_MOST_MARKERS = 30
_NAME_LENGTH = 42
_STYLE: Any = {
    "text.parse_math": False,  # a $ is money
    "svg.fonttype": "none",
    "svg.hashsalt": "flowcost",
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 11,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
}


def picture(charts: Sequence[Chart], ending: str) -> bytes:
    """Return charts, one under another, as a "png" or "svg" file."""
    heights = [_inches_high(chart) for chart in charts]
    content = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((_INCHES_WIDE, sum(heights)), layout="constrained")
        panels = figure.subfigures(len(charts), 1, squeeze=False, height_ratios=heights)
        for chart, panel in zip(map(_legible, charts), panels[:, 0], strict=True):
            axes = panel.subplots()
            panel.suptitle(textwrap.fill(chart.title, 80), x=0.01, ha="left", weight="bold")
            _DRAW[type(chart)](axes, chart)
        undated = {"Date": None} if ending == "svg" else {}
        figure.savefig(content, format=ending, dpi=150, metadata=undated)
    return content.getvalue()


def _legible(item: Any) -> Any:
    """Return a chart, or a part of one, with text that matplotlib can draw."""
    if attrs.has(type(item)):
        return attrs.evolve(item, **_legible(attrs.asdict(item, recurse=False)))
    if isinstance(item, Mapping):
        return {_legible(key): _legible(part) for key, part in item.items()}
    if isinstance(item, list | tuple):
        return [*map(_legible, item)]
    return legible(item) if isinstance(item, str) else item


def _inches_high(chart: Chart) -> float:
    if isinstance(chart, Tornado):
        return min(1.7 + 0.38 * len(chart.swings), 40)
    if isinstance(chart, Bars):
        return min(1.9 + 0.42 * len(chart.categories), 40)
    return 4.5


def _colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def _short(number: float) -> str:
    divisor, word = scale_for(number, millions=HEADLINE_MILLIONS)
    return f"{format_number(number / divisor, 4)} {word}".strip()


def _scale(axis: Axis, title: str) -> None:
    """Title an axis, and write its numbers out, with no offset or exponent to overlook."""
    axis.set_label_text(textwrap.fill(title, 80 if axis.axis_name == "x" else 48))  # type: ignore[attr-defined]
    largest = max(map(abs, axis.get_view_interval()))
    is_long, (divisor, word) = largest >= 1e6, scale_for(largest, millions=HEADLINE_MILLIONS)
    axis.set_major_locator(MaxNLocator(5 if is_long else 8, steps=[1, 2, 5, 10]))

    def tick(x: float, _: object) -> str:
        return f"{format_number(round(x / divisor, 12), 10)} {word if x else ''}".strip()

    axis.set_major_formatter(FuncFormatter(tick))


def _names(axes: Axes, names: Sequence[str]) -> None:
    shown = [textwrap.fill(name, _NAME_LENGTH, max_lines=2, placeholder="…") for name in names]
    axes.set_yticks(range(len(names)), shown)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")


def _legend(axes: Axes, handles: Sequence[Any], names: Sequence[str], title: str = "") -> None:
    shown = [textwrap.shorten(name, 80, placeholder="…") for name in names]
    across = max(1, min(len(shown), 90 // (max(map(len, shown)) + 8)))
    axes.figure.legend(handles, shown, loc="outside lower center", ncols=across, title=title)


def _patches(axes: Axes, names: Sequence[str]) -> None:
    _legend(axes, [Patch(color=_colour(index)) for index in range(len(names))], names)


def _histogram(axes: Axes, chart: Histogram) -> None:
    curve, alone = axes.twinx(), len(chart.shares) == 1
    for index, (name, shares) in enumerate(chart.shares.items()):
        axes.stairs(shares, chart.edges, fill=True, color=_colour(index), alpha=0.45)
        cumulative = np.cumsum([chart.below.get(name, 0), *shares])
        curve.plot(chart.edges, cumulative, color=_INK if alone else _colour(index), lw=1.8)
    _marks(curve, chart)
    axes.set(xlim=(chart.edges[0], chart.edges[-1]), ylabel="Share of cases (bars)")
    curve.set(ylim=(0, 1.02), ylabel="Cumulative share (curve)")
    curve.spines.right.set_visible(True)
    for side in (axes, curve):
        side.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:.4g} %"))
    _scale(axes.xaxis, chart.axis)
    if not alone:
        _patches(axes, [*chart.shares])


def _marks(axes: Axes, chart: Histogram) -> None:
    span, last, raised = chart.edges[-1] - chart.edges[0], -np.inf, False
    for name, place in sorted(chart.marks.items(), key=lambda mark: mark[1]):
        if chart.edges[0] <= place <= chart.edges[-1]:
            last, raised = place, not raised and place - last < span / 7
            axes.axvline(place, color=_INK, lw=0.8, ls=":")
            axes.annotate(
                f"{name}: {_short(place)}",
                (place, 1),
                (0, 15 if raised else 3),
                xycoords=("data", "axes fraction"),
                textcoords="offset points",
                ha="center",
                size=9,
            )


def _beside(axes: Axes, text: str, x: float, y: float, to_the_right: bool = True) -> None:
    offset, side = ((4, 0), "left") if to_the_right else ((-4, 0), "right")
    axes.annotate(text, (x, y), offset, textcoords="offset points", ha=side, va="center", size=8)


def _tornado(axes: Axes, chart: Tornado) -> None:
    labels = []
    for row, swing in enumerate(chart.swings):
        ends = [(swing.at_low, swing.low), (swing.at_high, swing.high)]
        # Where both ends lie on one side of the base, one bar would hide the other.
        split = (swing.at_low - chart.base) * (swing.at_high - chart.base) > 0
        for index, (result, setting) in enumerate(ends):
            y, other = row + split * (index - 0.5) * 0.34, ends[1 - index][0]
            if not np.isfinite(result):
                result, setting = chart.base, f"failed at {setting}"
            change = result - chart.base
            axes.barh(y, change, 0.34 if split else 0.62, chart.base, color=_colour(index))
            away = np.nan_to_num(chart.base - other) or index - 0.5
            labels.append((setting, result, bool((change or away) > 0)))
            _beside(axes, setting, result, y, labels[-1][2])
    axes.axvline(chart.base, color=_INK, lw=1)
    axes.set_xlim(_room_for(labels, max(len(swing.name) for swing in chart.swings)))
    _names(axes, [swing.name for swing in chart.swings])
    _scale(axes.xaxis, f"{chart.axis}, base {_short(chart.base)}")
    _patches(axes, ["Input low", "Input high"])


def _room_for(labels: Sequence[tuple[str, float, bool]], name_length: int) -> tuple[float, float]:
    """Return the limits of an axis that hold some texts, each right or left of a place."""
    inches = _INCHES_WIDE - 0.4 - 0.08 * min(name_length, _NAME_LENGTH)
    places = np.array([place for _, place, _ in labels])
    reach = [min((0.2 + 0.07 * len(text)) / inches, 0.4) * (2 * up - 1) for text, _, up in labels]
    span = np.ptp(places) or abs(places[0]) / 10 or 1
    for _ in range(20):  # wider limits make each text cover more of the axis
        ends = np.concatenate([places, places + np.array(reach) * span])
        span = np.ptp(ends) if np.ptp(places) else span
    return ends.min(), ends.max()


def _bars(axes: Axes, chart: Bars) -> None:
    (_stacked if chart.stacked else _side_by_side)(axes, chart)
    axes.axvline(0, color=_INK, lw=0.8)
    axes.margins(x=0.16 if chart.stacked or len(chart.series) == 1 else 0.05)
    if chart.span:
        axes.update_datalim([(end, 0) for end in chart.span], updatey=False)
        axes.autoscale_view()
    _names(axes, chart.categories)
    _scale(axes.xaxis, chart.axis)
    if len(chart.series) > 1:
        _patches(axes, [*chart.series])


def _side_by_side(axes: Axes, chart: Bars) -> None:
    rows, height = np.arange(len(chart.categories)), 0.72 / len(chart.series)
    for index, (name, numbers) in enumerate(chart.series.items()):
        places = rows - 0.36 + (index + 0.5) * height
        errors = {"xerr": chart.errors.get(name), "error_kw": {"lw": 0.9, "capsize": 2}}
        axes.barh(places, numbers, height, color=_colour(index), **errors)  # type: ignore[arg-type]
        for row, number in enumerate(numbers if len(chart.series) == 1 else ()):
            text = _short(number) if np.isfinite(number) else "failed"
            end = max(np.nan_to_num(number), 0)
            _beside(axes, chart.texts[row] if chart.texts else text, end, row)


def _stacked(axes: Axes, chart: Bars) -> None:
    rows = np.arange(len(chart.categories))
    right, left = np.zeros(len(rows)), np.zeros(len(rows))
    for index, given in enumerate(chart.series.values()):
        numbers = np.nan_to_num(np.asarray(given, dtype=float))
        start = np.where(numbers < 0, left, right * (numbers > 0))
        hatch = "//" if index >= len(_COLOURS) else None
        axes.barh(rows, numbers, 0.62, start, color=_colour(index), ec="white", lw=0.5, hatch=hatch)
        right, left = right + np.maximum(numbers, 0), left + np.minimum(numbers, 0)
    for row, (costs, credits) in enumerate(zip(right, left, strict=True)):
        _beside(axes, f"{'net ' if credits else ''}{_short(costs + credits)}", costs, row)


def _lines(axes: Axes, chart: Lines) -> None:
    marker = "o" if len(chart.x) <= _MOST_MARKERS else ""
    shades = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(chart.series)))
    for index, numbers in enumerate(chart.series.values()):
        colour = _colour(index) if len(chart.series) <= 4 else shades[index]
        axes.plot(chart.x, numbers, color=colour, marker=marker, ms=4)
    axes.update_datalim([(min(chart.x), 0), (max(chart.x), 0)], updatey=False)
    axes.autoscale_view()
    axes.grid()
    _scale(axes.xaxis, chart.x_axis)
    _scale(axes.yaxis, chart.y_axis)
    if len(chart.series) > 1:
        _legend(axes, axes.lines, [*chart.series], chart.legend)


def _steps(axes: Axes, chart: Steps) -> None:
    edges, heights = np.cumsum([0, *chart.widths]), np.asarray(chart.heights, dtype=float)
    axes.stairs(heights, edges, fill=True, color=_colour(0), alpha=0.35)
    axes.stairs(heights, edges, baseline=None, color=_colour(0), lw=1.6)
    axes.margins(x=0)
    axes.grid(axis="y")
    if edges[-1] > 0:
        # A few tiny, dear plants would flatten the rest of the curve.
        top = 2 * heights[np.searchsorted(edges[1:], 0.95 * edges[-1])]
        if 0 < top < heights.max():
            axes.set_ylim(min(0, heights.min()), top)
            text = f"{(heights > top).sum()} run off the top, up to {_short(heights.max())}"
            axes.text(0.02, 0.97, text, transform=axes.transAxes, va="top", size=9)
    _scale(axes.xaxis, chart.x_axis)
    _scale(axes.yaxis, chart.y_axis)


_DRAW: dict[type, Any] = {
    Histogram: _histogram,
    Tornado: _tornado,
    Bars: _bars,
    Lines: _lines,
    Steps: _steps,
}
