"""Costs the text that is open, and says where on the page each message belongs."""

import re
from typing import Any

from flowcost.flowsheet.draft import Draft, Setting
from flowcost.flowsheet.problems import Problems
from flowcost.results.plant import Plant
from flowcost.results.view import ResultView
from flowcost.simulators.feeds import take_exports
from flowcost.ui.folder import Read
from flowcost.ui.outline import Outline
from flowcost.units.errors import FlowcostError

_PLACE = re.compile(r"^(?:.*?:\d+|default of [^:]*|override): ")
_NAME = re.compile(r"(?<![\w.'-])[^\W\d][\w-]*(?:\.[\w-]+)*")
_PLANT_WIDE = ("finance", "money", "plant")
# Advice about the file, and what the same step is in the editor.
_ON_THE_PAGE = {
    r'Give it inlets\.\S+ = "UNIT\.PORT", from a (\w+) outlet': r"Join it to a source of \1",
    r"Name it in the inlets of a unit that takes (\w+)": r"Join it to a unit that takes \1",
    r"Add one, or start from: flowcost init \S+": "Drag one from the palette, or open a plant.",
    "Use add, remove and connect to say how it is joined.": "Add it, and join its ports yourself.",
}


def plant_from(read: Read, outline: Outline) -> Plant:
    """Return a text's plant as the command line would load it, or raise all that is wrong."""
    draft, problems = read.draft.copy(), Problems()
    problems.messages += read.messages
    take_exports(draft, outline.registry, problems)
    plant = Plant(draft, outline.registry)
    if problems.messages:
        plant.layout(problems)
    return plant


class Computer:
    """Keeps the last trace, into which an edit to a number is only put."""

    def __init__(self) -> None:
        self._traced: tuple[Draft, Plant, ResultView] | None = None

    def run(self, read: Read, outline: Outline) -> ResultView:
        """Return the result of a text."""
        if self._traced and not read.messages:
            draft, plant, view = self._traced
            numbers = _new_numbers(draft, outline, view)
            try:
                if numbers is not None:
                    return plant.run(numbers)
            except FlowcostError:
                pass  # a whole run words it as the command line does
        plant = plant_from(read, outline)
        view = plant.run()
        self._traced = read.draft, plant, view
        return view


def _shape(draft: Draft | None) -> Any:
    """Return all that a draft says, apart from its own settings and the lines that say it."""
    return draft and (
        [(name, node.type) for name, node in draft.nodes.items()],
        {name: link.source for name, link in draft.links.items()},
        [*draft.plugins],
        draft.shares,
        draft.reference and (_shape(draft.reference), _typed(draft.reference)),
    )


def _typed(draft: Draft) -> dict[str, tuple[str, str | None]]:
    return {name: (repr(s.typed), s.basis) for name, s in draft.settings.items()}


def _new_numbers(old: Draft, outline: Outline, view: ResultView) -> dict[str, Setting] | None:
    """Return the inputs that have changed, if nothing but traced numbers has."""
    before, after = _typed(old), _typed(outline.draft)
    if _shape(old) != _shape(outline.draft) or before.keys() - after.keys():
        return None
    numbers = {}
    for name in (name for name in after if after[name] != before.get(name)):
        owner, _, key = name.rpartition(".")
        own = f"{outline.piping.member(owner)}.{key}"
        is_number = own in view.inputs and view.inputs[own][1].parameter.kind == "number"
        if not is_number or own.startswith("money.") or own not in outline.flat.settings:
            return None
        numbers[own] = outline.flat.settings[own]
    return numbers


def reworded(message: str) -> str:
    """Return a message with advice that suits the page."""
    for old, new in _ON_THE_PAGE.items():
        message = re.sub(old, new, message)
    return message


def placed(message: str, severity: str, outline: Outline) -> dict[str, str]:
    """Return a message with the box and the field that it names first; "" is the whole plant."""
    text = reworded(_PLACE.sub("", message))
    known = {*outline.flat.nodes, *outline.draft.nodes, *outline.components, *_PLANT_WIDE}
    names = [m[0] for m in _NAME.finditer(text) if "." in m[0] or text.startswith(f"{m[0]}:")]
    name = next((name for name in names if name.partition(".")[0] in known), "")
    box = outline.box_of(name)
    is_port = text.startswith(("the inlet", "the outlet"))  # which an input may be named like
    return {
        "severity": severity,
        "text": text,
        "box": box if box in outline.draft.nodes else "",
        "field": ".".join(name.split(".")[: 1 if is_port else 2]),
    }
