"""The installed cost of a pipe by US region, from two regressions on natural gas pipelines."""

import csv
import functools
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from flowcost import api
from flowcost.plugins.co2_transport.accounting import BASIS, plugin
from flowcost.plugins.co2_transport.hydraulics import SIZES


class Regression(NamedTuple):
    """A regression's source, and the units that it was fitted in."""

    source: api.Source
    money: str
    length: str


_BROWN = api.Source(
    "Brown et al. 2022",
    "D. Brown, K. Reddi and A. Elgowainy, The development of natural gas and hydrogen pipeline "
    "capital cost estimating equations, Int. J. Hydrogen Energy 47, 2022; second-hand",
)
_MCCOY = api.Source(
    "McCoy and Rubin 2008",
    "S. T. McCoy and E. S. Rubin, An engineering-economic model of pipeline transport of CO2 with "
    "application to carbon capture and storage, Int. J. Greenhouse Gas Control 2, 2008; "
    "second-hand",
)
_REGRESSIONS = {
    "brown": Regression(_BROWN, "USD_2018", "mile"),
    "mccoy_rubin": Regression(_MCCOY, "USD_2004", "km"),
}
_REGIONS = (
    *("new_england", "mid_atlantic", "great_lakes", "great_plains", "rocky_mountain", "southeast"),
    *("pacific_northwest", "southwest", "california", "midwest", "northeast", "central", "west"),
)
_ITEMS = ("materials", "labour", "right_of_way", "miscellaneous")
_LENGTHS = api.Range(
    5,
    1000,
    source=api.assumed("the regressions' own range is not known"),
    advice="Cost a longer route as several pipelines in series; for a shorter one get a quote.",
)
DIAMETERS = api.Range(
    SIZES[0], SIZES[-1], source=api.assumed("the usual sizes of line pipe"), advice="Get a quote."
)
LENGTH = api.parameter("km", 100, "Length", source=BASIS, valid=_LENGTHS, limits=api.POSITIVE)
# With mccoy_rubin, one of Brown's regions is assumed to be the nearest of McCoy and Rubin's.
REGION = api.choice(_REGIONS, "great_lakes", "US region", source=BASIS)
REGRESSION = api.choice([*_REGRESSIONS], "brown", "Regression for the pipe", source=BASIS)


@functools.cache
def _rows() -> list[dict[str, str]]:
    """Each item's cell holds a, b and c of cost = a × diameter^b × length^c."""
    text = Path(__file__).with_name("regressions.csv").read_text("utf-8")
    return [*csv.DictReader(text.splitlines())]


@plugin.library(
    "pipeline_regions", source=api.Source("Brown et al. 2022, and McCoy and Rubin 2008")
)
def _library() -> Mapping[str, Mapping[str, str]]:
    """The installed cost of a pipeline in each US region, by two regressions."""
    found = {}
    for row in _rows():
        fit, regions = _REGRESSIONS[row["regression"]], row["regions"].split()
        found[f"{row['regression']}_{regions[0]}"] = {
            "Region": row["name"],
            "Money": fit.money,
            "Set region to": ", ".join(regions),
            **{
                item.replace("_", " ").capitalize(): "{} × D^{} × L^{}".format(*row[item].split())
                for item in _ITEMS
            },
            "Units": f"D: nominal diameter, inch; L: length, {fit.length}",
            "Source": fit.source.citation,
        }
    return found


class Route(NamedTuple):
    """Where a pipe runs and how far. `wall_factor` multiplies its materials and labour."""

    regression: str
    region: str
    length: api.Value
    wall_factor: api.Value | None = None

    def _row(self, sheet: api.Sheet) -> Mapping[str, str]:
        own = (row for row in _rows() if row["regression"] == self.regression)
        rows = {region: row for row in own for region in row["regions"].split()}
        if self.region not in rows:
            sheet.refuse(
                f"{self.region} is one of McCoy and Rubin's regions. Choose the regression "
                f"mccoy_rubin, or one of the regions {', '.join(rows)}."
            )
        return rows[self.region]

    def costs(self, sheet: api.Sheet, diameter: api.Value) -> dict[str, api.Value]:
        """Return each item of the cost of a nominal diameter, in the regression's money."""
        row, fit = self._row(sheet), _REGRESSIONS[self.regression]
        inches, length = diameter.number("inch"), self.length.number(fit.length)
        terms = {item: map(float, row[item].split()) for item in _ITEMS}
        costs = {k: (a * inches**b * length**c).times(fit.money) for k, (a, b, c) in terms.items()}
        if self.wall_factor is not None:
            costs |= {item: self.wall_factor * costs[item] for item in ("materials", "labour")}
        return costs

    def book(
        self, sheet: api.Sheet, diameter: api.Value, share: api.Value | None = None
    ) -> api.Value:
        """Book the pipe, or a share of it, and return the sum in the basis."""
        source = _REGRESSIONS[self.regression].source[self._row(sheet)["name"]]
        source = source.noting("second-hand")
        lines = [
            sheet.capital(item, cost if share is None else share * cost, source=source)
            for item, cost in self.costs(sheet, diameter).items()
        ]
        return sheet.value("pipe_cost", api.total(lines), "M$", "Installed pipe", source=source)
