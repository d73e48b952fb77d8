"""The costs of a result, as tables that draw their own bars."""

from collections.abc import Sequence

from flowcost.reports import summary
from flowcost.reports.page.document import Section
from flowcost.reports.page.figures import Figures, fixed
from flowcost.reports.page.markup import Markup, note, plain_table, row, table, tag
from flowcost.reports.scales import decimals_for, scale_for
from flowcost.reports.summary import Entry

Span = tuple[float, float, str]


def bars(spans: Sequence[Span], low: float, high: float) -> Markup:
    """Return bars, each with a start, an end and a look, on a track from `low` to `high`."""
    percent = 100 / ((high - low) or 1)

    def bar(start: float, end: float, look: str) -> Markup:
        left, width = (min(start, end) - low) * percent, abs(end - start) * percent
        return tag(f"i.{look}", style=f"left:{left:.2f}%;width:{width:.2f}%")

    return tag("div.track", (bar(*span) for span in spans if span[0] != span[1]))


def waterfall_spans(figures: Figures, entries: Sequence[Entry]) -> list[Span]:
    """Return steps that each start where the last one ended, and totals that start at zero."""
    spans: list[Span] = []
    for entry in entries:
        start = spans[-1][1] if spans and not entry.is_total else 0
        number = figures.number(entry.name)
        look = "whole" if entry.is_total else "credit" if number < 0 else "step"
        spans.append((start, start + number, look))
    return spans


def _waterfall(
    figures: Figures, entries: Sequence[Entry], unit: str, divisor: float = 1, decimals: int = 0
) -> Markup:
    spans = waterfall_spans(figures, entries)
    ends = [0, *(end for _, end, _ in spans)]
    kinds = "label number chart"

    def line(entry: Entry, span: Span) -> Markup:
        text = fixed(figures.number(entry.name) / divisor, decimals)
        cells = entry.label, figures.link(entry.name, text), bars([span], min(ends), max(ends))
        return row(cells, kinds, "total" if entry.is_total else "part")

    return tag("div.waterfall", table(("", unit, ""), kinds, map(line, entries, spans)))


def unit_costs(figures: Figures) -> list[Section]:
    """Return the COE and the levelised cost by component, for a plant that has them."""

    def section(key: str, entries: list[Entry]) -> Section:
        decimals = decimals_for(max(abs(figures.number(entry.name)) for entry in entries))
        chart = _waterfall(figures, entries, figures.unit(entries[-1].name), 1, max(2, decimals))
        return Section(summary.UNIT_COSTS[key], chart)

    found = summary.unit_costs(figures.result) if summary.costed_units(figures.result) else {}
    return [section(key, entries) for key, entries in found.items()]


def capital(figures: Figures) -> Section | None:
    """Return the waterfall from PFC by way of TPC to TCR."""
    result = figures.result
    if not any(figures.number(f"plant.{rung}") for rung in ("pfc", "tcr")):
        return None
    divisor, money = summary.money_scale(result)
    chart = _waterfall(figures, summary.capital_ladder(result), money, divisor)
    return Section("Capital", [chart, _accuracy(figures)])


def _accuracy(figures: Figures) -> Markup | None:
    stated: dict[tuple[float, float], list[str]] = {}
    for unit in figures.result.layout.with_role("unit"):
        declaration = unit.cost_model.item if unit.cost_model else unit.declaration
        if declaration.accuracy:
            stated.setdefault(declaration.accuracy, []).append(unit.label)
    ranges = [
        f"{fixed(low, 0)} to +{fixed(high, 0)} % for {', '.join(labels)}"
        for (low, high), labels in stated.items()
    ]
    return note(f"Stated accuracy of the capital: {'; '.join(ranges)}.") if ranges else None


def annual(figures: Figures) -> Section | None:
    """Return the annual cost by component."""
    entries = summary.annual_costs(figures.result)
    if not any(figures.number(entry.name) for entry in entries):
        return None
    divisor, money = summary.money_scale(figures.result)
    return Section("Annual cost", _waterfall(figures, entries, f"{money}/yr", divisor))


def areas(figures: Figures) -> Section | None:
    """Return each unit's ladder and O&M, with the largest capital first."""
    units = summary.costed_units(figures.result)
    if not units:
        return None
    divisor, money = summary.money_scale(figures.result)
    rungs, kinds = summary.SHORT_RUNGS, "label chart" + " number" * len(summary.SHORT_RUNGS)
    ladders = {
        unit: [0, *(figures.number(f"{unit}.{rung}") for rung in ("pfc", "tpc", "tcr"))]
        for unit in units
    }
    low, high = min(map(min, ladders.values())), max(map(max, ladders.values()))

    def amounts(unit: str) -> list[Markup]:
        names = (f"{unit}.{rung}" for rung in rungs)
        return [figures.link(name, fixed(figures.number(name) / divisor, 0)) for name in names]

    def line(unit: str) -> Markup:
        spans = list(zip(ladders[unit], ladders[unit][1:], ("whole", "step", "top"), strict=False))
        return row([figures.link(unit, units[unit]), bars(spans, low, high), *amounts(unit)], kinds)

    rows = [*map(line, sorted(units, key=lambda unit: -ladders[unit][-1]))]
    rows.append(row(["Plant", "", *amounts("plant")], kinds, "total"))
    key = legend({"whole": "PFC", "step": "to TPC", "top": "to TCR"})
    chart = tag("div.areas", table(["Area", key, *rungs.values()], kinds, rows))
    return Section("Cost by area", [note(f"In {money}; O&M is by the year."), chart])


def schedules(figures: Figures) -> list[Section]:
    """Return the tables that plugins lay out, such as a cash flow by year."""
    return [_schedule(figures, schedule) for schedule in summary.schedules(figures.result)]


def _schedule(figures: Figures, schedule: summary.Schedule) -> Section:
    names = [name for cells in schedule.rows.values() for name in cells.values()]
    largest = max(abs(figures.number(name)) for name in names)
    divisor, word = scale_for(largest, thousands=1e6)
    decimals = decimals_for(largest / divisor)

    def cell(name: str | None) -> Markup | None:
        return figures.link(name, fixed(figures.number(name) / divisor, decimals)) if name else None

    rows = [
        (label, *(cell(cells.get(column)) for column in schedule.columns))
        for label, cells in schedule.rows.items()
    ]
    chart = plain_table(("", *schedule.columns), "text" + " number" * len(schedule.columns), rows)
    unit = note(f"In {word}{schedule.unit}.") if word or schedule.unit else None
    return Section(schedule.title, [unit, tag("div.findings", chart)])


def legend(looks: dict[str, str]) -> list[Markup]:
    """Return a swatch and a word for each look of bar."""
    return [tag("span.key", tag(f"i.{look}"), word) for look, word in looks.items()]
