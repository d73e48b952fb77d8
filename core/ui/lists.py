"""What the page offers to choose from: unit types, plants, and the inputs of a study."""

import tomllib
from typing import Any

from flowcost.hooks.registry import Registry
from flowcost.reports import summary
from flowcost.reports.page.figures import Figures
from flowcost.reports.page.headlines import chief_values
from flowcost.reports.text.reference import first_sentence, kind_of
from flowcost.results.view import ResultView
from flowcost.ui.folder import Folder
from flowcost.ui.wording import titled

Data = dict[str, Any]
# Assumed: a first span for a study, as shares of the input's value, for the user to change.
_LOW, _HIGH, _POINTS = 0.9, 1.1, 9


def palette(registry: Registry) -> list[Data]:
    """Return every installed unit, group, adjustment and analysis."""
    entries = registry.registrations("type")
    names = [each.name for each in entries]
    return [
        {
            "type": f"{each.provider.name}:{each.name}"
            if names.count(each.name) > 1
            else each.name,
            "label": titled(each.name, registry),
            "kind": kind_of("type", each.item).removesuffix(" type"),
            "plugin": titled(each.provider.name, registry),
            "family": each.provider.title,
            "about": first_sentence(each.item.doc),
        }
        for each in entries
    ]


def plants(folder: Folder) -> Data:
    """Return the bundled flowsheets with their titles, and the files in the folder."""
    bundled = []
    for each in sorted(folder.registry.registrations("flowsheet"), key=lambda each: each.name):
        try:
            title = tomllib.loads(each.item.path.read_text("utf-8")).get("title", "")
        except (OSError, ValueError):  # opening it will say why
            title = ""
        bundled.append({"name": each.name, "title": str(title)})
    return {"bundled": bundled, "files": folder.flowsheets()}


def study_choices(result: ResultView) -> Data:
    """Return the inputs with a first span for each, the results, and what the file varies."""
    figures = Figures(result)

    def described(name: str) -> Data:
        number, unit = figures.number(name), result.info(name).measure.text
        low, high = sorted((number * _LOW, number * _HIGH))
        return {
            "name": name,
            "label": figures.label(name),
            "span": f"{low:.4g}..{high:.4g}:{_POINTS} {unit}".strip(),
            "distribution": f"triangular({low:.4g}, {number:.4g}, {high:.4g}) {unit}".strip(),
        }

    outputs = dict.fromkeys([*chief_values(figures), *(e.name for e in summary.headlines(result))])
    return {
        "inputs": [described(name) for name in result.inputs if not name.startswith("reference.")],
        "outputs": [{"name": name, "label": figures.label(name)} for name in outputs],
        "uncertain": [*result.draft.studies.get("uncertainty", ())],
    }
