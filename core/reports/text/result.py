"""A result as tables for a terminal."""

import math
from collections.abc import Sequence

from flowcost.reports import summary
from flowcost.reports.scales import HEADLINE_MILLIONS, scale_for
from flowcost.reports.summary import Entry
from flowcost.reports.text.columns import columns, wrap
from flowcost.results.view import ResultView
from flowcost.units.numbers import format_number
from flowcost.units.registry import CURRENCY

# In a plant of several units, a longer table would push the results off the screen.
_LONGEST_SCHEDULE = 50


def summary_text(result: ResultView) -> str:
    """Return the cost of each unit, the ladder, the headline results and the unit costs."""
    blocks = [wrap(result.title)]
    if summary.costed_units(result):
        divisor, money = summary.money_scale(result)
        ladder = [*summary.capital_ladder(result), *summary.still_owed(result)]
        annual = summary.annual_costs(result)
        blocks += [
            [f"Cost by unit, {money} (O&M per year)", *_by_unit(result, divisor)],
            _sums(result, f"Capital, {money}", ladder, divisor, 0),
            _sums(result, f"Annual cost, {money}/yr", annual, divisor, 0),
        ]
    headlines = summary.headlines(result)
    for title, of_plant in (("Units", False), ("Results", True)):
        own = [e for e in headlines if e.name.startswith("plant.") == of_plant]
        if rows := [_row(result, e.label, e.name, HEADLINE_MILLIONS) for e in own]:
            blocks.append(columns([(title, "", ""), *rows], "<><", header=True))
    for key, parts in summary.unit_costs(result).items():
        title = f"{summary.UNIT_COSTS[key]}, {result.info(parts[-1].name).measure.text}"
        blocks.append(_sums(result, title, parts, 1, summary.decimals_of(result, key, parts)))
    blocks += [_schedule(result, schedule) for schedule in summary.schedules(result)]
    if len(blocks) == 1:
        blocks.append(values_text(result).splitlines())
    if notes := result.money_notes():
        blocks.append(["Money", *(line for note in notes for line in wrap(note, "- ", "  "))])
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def values_text(result: ResultView) -> str:
    """Return every value by name."""
    order = {name: index for index, name in enumerate(result.layout.components)}
    names = sorted(result, key=lambda name: order.get(name.partition(".")[0], len(order)))
    rows = [("Name", "Value", "Unit"), *(_row(result, name, name) for name in names)]
    return "\n".join(columns(rows, "<><", header=True)) + "\n"


def _row(
    result: ResultView, label: str, name: str, millions: float = math.inf
) -> tuple[str, str, str]:
    number = result[name].magnitude
    unit = "" if math.isnan(number) else result.info(name).measure.text
    if CURRENCY.match(unit) and abs(number) >= millions:
        number, unit = number / 1e6, f"M{unit}"
    return label, format_number(number, 5), unit


def _money(result: ResultView, name: str, divisor: float, decimals: int = 0) -> str:
    return f"{result[name].magnitude / divisor:z,.{decimals}f}"


def _by_unit(result: ResultView, divisor: float) -> list[str]:
    def row(label: str, unit: str) -> list[str]:
        return [label, *(_money(result, f"{unit}.{rung}", divisor) for rung in summary.SHORT_RUNGS)]

    units = [row(label, unit) for unit, label in summary.costed_units(result).items()]
    rows = [["Unit", *summary.SHORT_RUNGS.values()], *units, [], row("Plant", "plant")]
    return columns(rows, "<>>>>>", header=True)


def _schedule(result: ResultView, schedule: summary.Schedule) -> list[str]:
    is_one_of_many = len(summary.costed_units(result)) > 1
    if len(schedule.rows) > _LONGEST_SCHEDULE and is_one_of_many:
        return wrap(f"{schedule.title}: {len(schedule.rows)} rows, in the report and the workbook.")
    size = max(abs(result[n].magnitude) for row in schedule.rows.values() for n in row.values())
    divisor, word = scale_for(size, thousands=1e4, millions=1e7, billions=1e10)
    decimals = sum(size / divisor < limit for limit in (1e2, 1e4))
    rows = [["", *schedule.columns]]
    for label, row in schedule.rows.items():
        names = map(row.get, schedule.columns)
        rows.append([label, *(_money(result, n, divisor, decimals) if n else "" for n in names)])
    table = columns(rows, "<" + ">" * len(schedule.columns), header=True)
    return [*wrap(f"{schedule.title}, {word}{schedule.unit}"), *table]


def _sums(
    result: ResultView, title: str, entries: Sequence[Entry], divisor: float, decimals: int
) -> list[str]:
    rows = [
        (e.label if e.is_total else f"  {e.label}", _money(result, e.name, divisor, decimals))
        for e in entries
        if e.is_total or result[e.name].magnitude
    ]
    return columns([(title, ""), *rows], "<>", header=True)
