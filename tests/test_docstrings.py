"""Every public function, class and method has a full docstring, whose example runs as shown."""

import doctest
import inspect
import re
import runpy
import typing
from pathlib import Path

import pytest

import flowcost
from flowcost import api

API = runpy.run_path(str(Path(__file__).parents[1] / "docs" / "generate_api.py"))
SECTIONS = {s.title: s for s in (*API["api_sections"](), *API["foundation_sections"]())}
OBJECTS = {name: x for section in SECTIONS.values() for name, x in section.objects.items()}
CLASSES = {name: x for name, x in OBJECTS.items() if inspect.isclass(x)}
MEMBERS = {f"{c}.{n}": x for c, cls in CLASSES.items() for n, x in API["members"](cls).items()}
CALLABLES = {n: x for n, x in (OBJECTS | MEMBERS).items() if not API["is_constant"](x)}
CALLABLES |= {name: x for name, x in MEMBERS.items() if inspect.ismethod(x)}
# An inherited or re-exported docstring is run once, under its first name.
DOCSTRINGS = {inspect.getdoc(x) or name: name for name, x in reversed(CALLABLES.items())}
# Users are handed these and never construct them, so their constructors are not public.
HANDED_OUT = {
    *SECTIONS["Returned objects"].objects.values(),
    *(flowcost.Result, flowcost.Batch, api.Value, api.Sheet, api.Ledger, api.Line, api.FleetRow),
    OBJECTS["flowcost.plugins.power.raising.Drum"],
    OBJECTS["flowcost.plugins.properties.gas.Gas"],
}


def section(thing, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(\n\n|\Z)", inspect.getdoc(thing) or "", re.M | re.S)
    return found[1] if found else ""


def entries(thing, title):
    """Return the names that a section describes."""
    heads = re.findall(r"^(\S.*?)(?: : .*)?\n    \S", section(thing, title), re.M)
    return {name.lstrip("*") for head in heads for name in head.split(", ")}


def faults(thing):
    if ">>> " not in section(thing, "Examples"):
        yield "no example"
    is_class = inspect.isclass(thing)
    is_made_here = not is_class or (thing not in HANDED_OUT and inspect.isfunction(thing.__init__))
    arguments = set(inspect.signature(thing).parameters) - {"self"} if is_made_here else set()
    if thing not in (flowcost.Quantity, flowcost.hookimpl):  # their signatures are libraries'
        yield from (
            f"parameter {name}" for name in sorted(arguments ^ entries(thing, "Parameters"))
        )
    if not is_class:
        returns = inspect.signature(thing).return_annotation not in (None, typing.NoReturn)
        if returns != bool(entries(thing, "Returns")):
            yield "Returns"
    elif API["is_ours"](thing):
        yield from (f"attribute {name}" for name in sorted(undescribed_attributes(thing)))


def undescribed_attributes(cls):
    bases = [base for base in cls.__mro__ if API["is_ours"](base)]
    names = {name for base in bases for name in (*vars(base), *inspect.get_annotations(base))}
    if inspect.isfunction(cls.__init__):
        for line in inspect.getsource(cls.__init__).splitlines():
            names.update(re.findall(r"self\.(\w+)(?=[,:]| =)", line.rpartition(" = ")[0] + " ="))
    for base in bases:
        names -= entries(base, "Parameters") | entries(base, "Attributes")
    return {name for name in names - API["members"](cls).keys() if name[0] != "_"}


def test_the_walk_finds_exports_methods_hooks_returned_objects_and_foundations():
    assert CALLABLES.keys() >= {
        "flowcost.hookimpl",
        "flowcost.Flowsheet.from_networkx",
        "flowcost.api.Ledger.capital",
        "flowcost.api.Steam.mix",
        "flowcost.hooks.hookspecs.flowcost_cost",
        "flowcost.plugins.power.hosts.Existing.book_own_costs",
        "flowcost.studies.saved.changes.Change",
        "flowcost.studies.sensitivity.sobol.SobolIndices.save",
        "flowcost.studies.sweep.study.Sweep",
        "flowcost.testing.check_unit",
        "flowcost.thermo.steam_tables.boiling_point",
    }


def test_every_docstring_has_its_parameters_its_result_and_an_example():
    assert {name: found for name, x in CALLABLES.items() if (found := [*faults(x)])} == {}
    properties = {name: x for name, x in MEMBERS.items() if isinstance(x, property)}
    assert [name for name, x in properties.items() if not inspect.getdoc(x)] == []


def test_the_check_finds_what_a_docstring_lacks():
    def area(width, height) -> float:
        """Return an area.

        Parameters
        ----------
        width, depth : float
            Its sides.
        """

    assert [*faults(area)] == ["no example", "parameter depth", "parameter height", "Returns"]


@pytest.mark.parametrize("text", DOCSTRINGS, ids=DOCSTRINGS.get)
def test_the_example_runs_as_shown_with_only_its_own_imports(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, "docstring", None, 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    failed, attempted = runner.run(test, out=report.append)
    assert attempted and not failed, "".join(report)
