"""A result as an Excel workbook whose cells are live formulas."""

import io

import xlsxwriter

from flowcost.costing.model import collection_paused
from flowcost.reports import summary
from flowcost.reports.listings import listings_of
from flowcost.reports.workbook import listings
from flowcost.reports.workbook.cells import Cells
from flowcost.reports.workbook.checks import write_checks
from flowcost.reports.workbook.fixed import Staleness
from flowcost.reports.workbook.inputs import write_inputs
from flowcost.reports.workbook.names import Names
from flowcost.reports.workbook.overview import write_overview
from flowcost.reports.workbook.tab import PROPERTIES, Styles, Tab
from flowcost.reports.workbook.worksheets import plan_worksheets, write_worksheet
from flowcost.results.view import ResultView

_FRONT = {
    "Summary": "",
    "Inputs": "Every input, to read or to change",
    "Cost ladder": "Each unit's costs, from PFC to TCR",
}
_BACK = {
    "Warnings": "Valid ranges and physical limits",
    "Fixed values": "What no formula gives",
    "Sources": "Documents, assumptions and software",
}
_FONT = {"font_name": "Arial", "font_size": 10}


def result_workbook(result: ResultView) -> bytes:
    """Return the content of an .xlsx file that recomputes the result from its inputs."""
    content = io.BytesIO()
    options = {"in_memory": True, "default_format_properties": _FONT}
    with collection_paused(), xlsxwriter.Workbook(content, options) as workbook:
        workbook.set_properties(PROPERTIES)
        _write_tabs(Styles(workbook), Cells(result))
    return content.getvalue()


def _write_tabs(styles: Styles, cells: Cells) -> None:
    listed = listings_of(cells.result)
    about = _FRONT | {listing.title: listing.about for listing in listed} | _BACK
    has_costs = summary.costed_units(cells.result)
    tabs = {name: Tab(styles, name) for name in about if has_costs or name != "Cost ladder"}
    contents = {name: about[name] for name in tabs if about[name]}
    choices = write_inputs(tabs["Inputs"], cells)
    names = Names(*about, "Tables", "History")  # Excel keeps the last for itself
    for schedule in summary.schedules(cells.result):
        tab = Tab(styles, names.sheet(schedule.title))
        listings.write_schedule(tab, cells, schedule)
        contents[tab.name] = schedule.title
    for wanted, owned in plan_worksheets(cells).items():
        tab = Tab(styles, names.sheet(wanted))
        contents[tab.name] = write_worksheet(tab, cells, owned)
    if "Cost ladder" in tabs:
        listings.write_ladder(tabs["Cost ladder"], cells)
    for listing in listed:
        listings.write_listing(tabs[listing.title], cells, listing)
    listings.write_sources(tabs["Sources"], cells)
    checked = write_checks(tabs["Warnings"], cells)
    # Only now that every formula is written is it known what is fixed and what tables are read.
    staleness = Staleness(tabs["Fixed values"], cells, choices)
    if cells.formulas.tables:
        listings.write_tables(Tab(styles, "Tables"), cells)
        contents["Tables"] = "Tables that formulas read"
    write_overview(tabs["Summary"], cells, staleness, checked, contents)
