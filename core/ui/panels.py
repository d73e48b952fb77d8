"""A result as the page shows it, with each number's change from a pinned case."""

import math
import re

from flowcost.hooks.parameters import words
from flowcost.reports import summary
from flowcost.reports.page import explorer
from flowcost.reports.page.costs import bars, waterfall_spans
from flowcost.reports.page.document import asset, page
from flowcost.reports.page.figures import Figures, fixed, rounded, shortened, typeset
from flowcost.reports.page.headlines import chief_values
from flowcost.reports.page.markup import Content, Markup, join, note, plain_table, row, table, tag
from flowcost.reports.scales import decimals_for
from flowcost.reports.summary import Entry
from flowcost.results.streams import DERIVED, stream_values
from flowcost.results.view import ResultView
from flowcost.ui.wording import titled

_SAME = 1e-9
# The abbreviation goes first, since a narrow column cuts a label short.
_ABBREVIATED = re.compile(r"(.*) \(([A-Z]{3,})\)$")


class Panels:
    """Every string in its markup is escaped."""

    def __init__(self, result: ResultView, pinned: ResultView | None) -> None:
        self._result, self._figures = result, Figures(result)
        self._pinned = None if pinned is None else Figures(pinned)

    def _change(self, name: str) -> float | None:
        """Return how far a value is above the pinned one, if the two can be compared."""
        pinned, figures = self._pinned, self._figures
        if pinned is None or pinned.result.basis != self._result.basis:
            return None
        present = [each for each in (figures, pinned) if name in each.result]
        if len({each.unit(name) for each in present}) > 1:
            return None
        if len(present) < 2 and name.startswith("plant.") and name not in self._steps():
            return None
        now, before = (each.number(name) if each in present else 0 for each in (figures, pinned))
        return 0 if math.isclose(now, before, rel_tol=_SAME) else now - before

    def _steps(self) -> list[str]:
        return [entry.name for entry in summary.capital_ladder(self._result)]

    def cards(self) -> Markup:
        """Return the chief values."""
        figures = self._figures

        def card(name: str) -> Markup:
            number, unit = shortened(figures.number(name), figures.unit(name))
            change = self._change(name)
            if change:  # in the same multiple as the number
                change *= _plain(number) / figures.number(name)
            shown = None if change is None else _signed(change, rounded(change, 3))
            label = tag("span", figures.label(name), title=figures.label(name))
            amount = tag("span.amount", tag("b", figures.link(name, number)), " ", shown)
            return tag("div.card", label, amount, tag("span.unit", unit))

        return join(map(card, chief_values(figures)))

    def tables(self) -> Markup:
        """Return the levelised cost by part, the ladder of capital, and the cost by unit."""
        result, figures = self._result, self._figures
        divisor, money = summary.money_scale(result)
        parts = [
            self._table(summary.UNIT_COSTS[key], figures.unit(entries[-1].name), entries)
            for key, entries in summary.unit_costs(result).items()
        ] or [self._table("Annual cost", f"{money}/yr", summary.annual_costs(result), divisor)]
        ladder = self._table("Capital", money, summary.capital_ladder(result), divisor)
        is_apart = self._pinned and self._pinned.result.basis != result.basis
        apart = note("The pinned case is in another cost year.") if is_apart else None
        return join(tag("div", parts, apart), tag("div", ladder), tag("div", self._by_unit()))

    def _table(self, title: str, unit: str, entries: list[Entry], divisor: float = 0) -> Markup:
        figures = self._figures
        largest = max(abs(figures.number(entry.name)) for entry in entries)
        decimals = 0 if divisor else max(2, decimals_for(largest))
        spans = waterfall_spans(figures, entries)
        ends = [0, *(end for _, end, _ in spans)]
        rows = [
            self._row(entry, divisor or 1, decimals, bars([span], min(ends), max(ends)))
            for entry, span in zip(entries, spans, strict=True)
        ]
        return join(tag("h2", title, " ", tag("span.unit", unit)), table((), "", rows))

    def _by_unit(self) -> Content:
        divisor, money = summary.money_scale(self._result)
        units = summary.costed_units(self._result)
        before = summary.costed_units(self._pinned.result) if self._pinned else {}
        entries = [
            Entry(f"{name}.tpc", titled(label, self._result.registry) if label == name else label)
            for name, label in (before | units).items()
        ]
        amounts = {
            e: self._figures.number(e.name) if e.name in self._result else 0 for e in entries
        }
        low, high = min([0, *amounts.values()]), max([0, *amounts.values()])
        rows = [
            self._row(entry, divisor, 0, bars([(0, amounts[entry], "step")], low, high))
            for entry in sorted(entries, key=lambda entry: -amounts[entry])
            if amounts[entry] or self._change(entry.name)
        ]
        return tag("h2", "TPC by unit ", tag("span.unit", money)), table((), "", rows)

    def _row(self, entry: Entry, divisor: float, decimals: int, chart: Markup) -> Markup:
        figures, change = self._figures, self._change(entry.name)
        amount: Content = "gone"
        if entry.name in self._result:
            amount = figures.link(entry.name, fixed(figures.number(entry.name) / divisor, decimals))
        last = chart if change is None else _signed(change, fixed(change / divisor, decimals))
        label = tag("span", _ABBREVIATED.sub(r"\2: \1", entry.label), title=entry.label)
        kinds = "label number " + ("chart" if change is None else "number")
        return row((label, amount, last), kinds, "total" if entry.is_total else "part")


def _plain(text: str) -> float:
    return float(text.replace(",", "").replace("−", "-"))


def _signed(change: float, text: str) -> Markup:
    return tag(
        "span.change" + ".same" * (not change), "+" * (change > 0) + text if change else "±0"
    )


def stream_table(result: ResultView, port: str) -> Markup:
    """Return what leaves by a unit's outlet."""
    figures, stream = Figures(result), stream_values(result, port)

    def label(path: str) -> str:
        field, _, key = path.partition(".")
        return words(field) + f": {key.replace('_', ' ')}" * bool(key)

    def line(path: str) -> tuple[Content, ...]:
        if (name := f"{port}.{path}") in result:
            return label(path), figures.value(name), figures.unit(name)
        unit = result.system.unit(DERIVED[path], path).text
        return label(path), rounded(stream[path].magnitude), typeset(unit)

    rows = [*map(line, sorted(stream, key=lambda path: "." in path))]
    rows += [(label(path), str(word), "") for path, word in stream.words.items()]
    return plain_table((), "label number unit", rows)


def explorer_page(result: ResultView) -> str:
    """Return the report's panel that explains a number, on a page of its own."""
    panel = explorer.panel(Figures(result))
    return page("Explanation", result.title, None, [], panel=panel, script=asset("explorer.js"))
