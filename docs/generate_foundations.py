"""The page of what third parties may import beside the API. generate.py writes it."""

import ast
import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from types import ModuleType

from flowcost import api

FOUNDATIONS = ("power", "emissions", "properties", "sizing", "economics", "igcc_costs", "sources")
INTRODUCTION = """\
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


def modules() -> Iterator[tuple[str, ModuleType]]:
    for name in ("plant", "ideal_gas", "steam_tables"):
        yield f"api.{name}", getattr(api, name)
    for name in FOUNDATIONS:
        package = importlib.import_module(f"flowcost.plugins.{name}")
        inner = [each.name for each in pkgutil.iter_modules(getattr(package, "__path__", []))]
        for full in [f"{package.__name__}.{each}" for each in inner] or [package.__name__]:
            yield full, importlib.import_module(full)


def own_names(module: ModuleType) -> Iterator[tuple[str, str]]:
    """Yield the public names that a module defines, each with the comment on the line above."""
    source = inspect.getsource(module)
    for node in ast.parse(source).body:
        above = source.splitlines()[node.lineno - 2]
        targets = [n for t in getattr(node, "targets", ()) for n in ast.walk(t)]
        for name in [getattr(node, "name", ""), *(getattr(n, "id", "") for n in targets)]:
            if name and name[0] != "_":
                yield name, above[2:] if above.startswith("# ") and above.endswith(".") else ""


def described(name: str, thing: object) -> tuple[str, str]:
    if isinstance(thing, api.PlantQuantity):
        return f"`{name}`", f"{thing.label}: `{thing}`, in `{thing.unit}`"
    if isinstance(thing, api.Source):
        return f"`{name}`", f"Source: {thing.citation or thing}"
    if isinstance(thing, api.Range):
        return f"`{name}`", f"Range: {thing.describe('')}"
    if inspect.isfunction(thing):
        name += f"({', '.join(inspect.signature(thing).parameters)})"
    elif not inspect.isclass(thing):
        is_total = isinstance(thing, tuple) and isinstance(thing[0], api.PlantQuantity)
        shown = ", ".join(map(str, thing)) if is_total else repr(thing)
        return f"`{name}`", f"`{shown}`".replace("flowcost.flowsheet.streams", "api").replace(
            "flowcost.trace.value", "api"
        )
    return f"`{name}`", inspect.getdoc(thing).splitlines()[0]


def foundations_page() -> Iterator[str]:
    yield "# Foundations"
    yield INTRODUCTION
    for name, module in modules():
        yield f"## {name}"
        yield inspect.getdoc(module)
        rows = [(*described(n, getattr(module, n)), note) for n, note in own_names(module)]
        lines = [f"| {name} | {text}{f'. {note}' if note else ''} |" for name, text, note in rows]
        yield "\n".join(["| Name | |", "|---|---|", *lines])
