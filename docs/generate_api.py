"""Finds all that is public, and indexes it in api.md and foundations.md for generate.py.

conf.py has Sphinx show the docstrings of the same objects, and the tests check and run them.
"""

import ast
import importlib
import inspect
import pkgutil
import sys
import typing
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

import flowcost
from flowcost import api, testing
from flowcost.hooks import hookspecs
from flowcost.results.streams import StreamValues
from flowcost.results.view import Notice
from flowcost.units import registry

FOUNDATIONS = ("power", "emissions", "properties", "sizing", "economics", "igcc_costs", "sources")
_API_OPENING = """\
Everything here keeps working in later releases; any other module may change. Each function, class
and method has a docstring with its parameters, its result and an example to paste, so `help()` is
enough. In the site that `python3 start.py docs` builds, a name leads to that text; on GitHub, it
leads to its source file. The [foundations](foundations.md) are public too: plant-wide quantities,
gas and steam properties, and what several plugins share."""
_FOUNDATIONS_OPENING = """\
What several plugins share. Any plugin may import what is listed here, and it keeps working in later
releases. A function that takes a `sheet` names its values there, and is called from `performance`
unless it says otherwise. This capture unit joins the bundled emission results:

```python
import flowcost
from flowcost import api
from flowcost.plugins.emissions import controls, quantities

plugin = api.Plugin("sorbents", api=2)
GUESS = api.assumed("for illustration")
GAS = {"flue_gas": api.Material}


@plugin.unit("sorbent_bed", inlets=GAS, outlets={**GAS, "co2": api.Material}, accounting="none")
class Bed:
    def performance(self, sheet):
        gas, co2 = controls.capture(sheet, self.flue_gas, api.constant(0.9), "tonne/h", GUESS)
        sheet.outlet("flue_gas", gas)
        sheet.outlet("co2", co2)
        controls.count_cost(sheet, quantities.CAPTURE_COST)

    def cost(self, sheet):
        sheet.variable_cost("sorbent", sheet["co2_captured"] * "40 USD_2018/tonne")

    def results(self, sheet):
        controls.annual_cost(sheet)


plant = flowcost.load("pc", plugins=[plugin]).insert("bed", "sorbent_bed", after="boiler")
plant.add("storage", "co2_storage", inlets={"co2": "bed.co2"})
print(round(plant.run()["plant.co2_separation_cost"].magnitude))  # -> 40
```"""


class Section(NamedTuple):
    """Objects that are documented together, by the full names under which Sphinx imports them."""

    title: str
    text: str
    objects: dict[str, Any]


def is_ours(thing: object) -> bool:
    return getattr(thing, "__module__", "").startswith("flowcost.")


def is_constant(thing: object) -> bool:
    is_definition = inspect.isclass(thing) or inspect.isfunction(thing)
    return not (is_definition or thing is flowcost.hookimpl)


def members(cls: type) -> dict[str, Any]:
    """Return the public methods and properties of a class, with those it inherits from ours."""
    bases = [base for base in reversed(cls.__mro__) if is_ours(base)]
    names = (name for base in bases for name in vars(base) if name[0] != "_")
    found = {name: getattr(cls, name) for name in names}
    return {n: x for n, x in found.items() if isinstance(x, FunctionType | MethodType | property)}


def _returned(things: Iterable[Any]) -> dict[str, type]:
    """Return the classes of ours that some objects hand out, and that those hand out in turn."""
    known, found = {id(thing) for thing in things}, {}
    # Only attributes hold these two, so no return annotation names them.
    queue = [*things, Notice, StreamValues]
    for thing in queue:
        if inspect.isfunction(thing):
            hint = thing.__annotations__.get("return")
            queue.append(vars(sys.modules[thing.__module__]).get(hint, hint))
        elif typing.get_origin(thing):
            queue += typing.get_args(thing)
        elif inspect.isclass(thing) and is_ours(thing):
            if id(thing) not in known:
                found[f"{thing.__module__}.{thing.__name__}"] = thing
            queue += [x for x in members(thing).values() if id(x) not in map(id, queue)]
    return found


def _exported(module: ModuleType) -> Section:
    found = {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    objects = {name: thing for name, thing in found.items() if not inspect.ismodule(thing)}
    return Section(module.__name__, _summary(module), objects)


def api_sections() -> list[Section]:
    top = _exported(flowcost)
    text = "What the functions of `flowcost` return. Do not import or construct these classes."
    specs = {f"{hookspecs.__name__}.{n}": x for n, x in vars(hookspecs).items() if "flowcost_" in n}
    return [
        top,
        Section("Returned objects", text, dict(sorted(_returned(top.objects.values()).items()))),
        _exported(api),
        Section("Hook specifications", inspect.getdoc(hookspecs), specs),
        _exported(testing),
    ]


def foundation_sections() -> list[Section]:
    modules = {f"api.{name}": x for name, x in vars(api).items() if inspect.ismodule(x)}
    for name in FOUNDATIONS:
        package = importlib.import_module(f"flowcost.plugins.{name}")
        inner = [each.name for each in pkgutil.iter_modules(getattr(package, "__path__", []))]
        for full in [f"{package.__name__}.{each}" for each in inner] or [package.__name__]:
            modules[full] = importlib.import_module(full)
    return [
        Section(
            title,
            inspect.getdoc(module),
            {f"{module.__name__}.{name}": getattr(module, name) for name in _defined(module)},
        )
        for title, module in modules.items()
    ]


def _defined(module: ModuleType) -> dict[str, str]:
    """Return the public names that a module defines, each with the comment on the line above."""
    source, found = inspect.getsource(module), {}
    for node in ast.parse(source).body:
        above = source.splitlines()[node.lineno - 2]
        targets = [n for t in getattr(node, "targets", ()) for n in ast.walk(t)]
        for name in [getattr(node, "name", ""), *(getattr(n, "id", "") for n in targets)]:
            if name and name[0] != "_":
                found[name] = above[2:] if above.startswith("# ") and above.endswith(".") else ""
    return found


def _summary(thing: object) -> str:
    return inspect.getdoc(thing).splitlines()[0]


def _constant(thing: object) -> str:
    """Return what a constant holds, where that can be said without its comment."""
    if isinstance(thing, api.PlantQuantity):
        return f"{thing.label}: `{thing}`" + f", in `{thing.unit}`" * bool(thing.unit)
    if isinstance(thing, api.Source):
        return f"Source: {thing.citation or thing}"
    if isinstance(thing, api.Range):
        return f"Range: {thing.describe('')}"
    if isinstance(thing, dict) and all(isinstance(x, str | float) for x in thing.values()):
        return ", ".join(f"`{key}`: `{item}`" for key, item in thing.items())
    if isinstance(thing, dict | tuple):
        return ", ".join(f"`{each}`" for each in thing)
    return f"`{thing!r}`" if isinstance(thing, str | int | float) else "A type"


def _row(full: str, thing: Any) -> str:
    module, _, name = full.rpartition(".")
    if is_constant(thing):
        comment = _defined(sys.modules[module]).get(name)
        return f"| `{name}` | {_constant(thing)}. {comment or ''}".rstrip() + " |"
    home = thing.__module__ if is_ours(thing) else registry.__name__  # pint makes Quantity
    folder, *rest = home.split(".")[1:]
    path = Path("..", "" if folder in ("units", "plugins") else "core", folder, *rest)
    # conf.py takes the link's title for its target. A name that is exported twice has one entry.
    full = f"flowcost.{name}" if name in flowcost.__all__ else full
    return f'| [`{name}`]({path.as_posix()}.py "{full}") | {_summary(thing)} |'


def _page(title: str, opening: str, sections: list[Section]) -> Iterator[str]:
    yield from (f"# {title}", opening)
    for section in sections:
        yield from (f"## {section.title}", section.text)
        rows = (_row(full, thing) for full, thing in section.objects.items())
        yield "\n".join(["| Name | Summary |", "|---|---|", *rows])


def pages() -> dict[str, Iterator[str]]:
    """Return the blocks of each page."""
    return {
        "api.md": _page("API reference", _API_OPENING, api_sections()),
        "foundations.md": _page("Foundations", _FOUNDATIONS_OPENING, foundation_sections()),
    }
