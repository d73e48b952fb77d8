"""A bundled plugin is imported when it is used, and is the same plugin however it is reached."""

import copy
import subprocess
import sys

import pytest

import flowcost
from flowcost.hooks import deferred
from flowcost.hooks.registry import Registry
from flowcost.plugins.sncr import unit


def test_a_run_imports_only_the_plugins_of_its_flowsheet(tmp_path):
    script = "import flowcost, sys; flowcost.load('igcc').run(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=tmp_path)
    modules = done.stdout.decode().split()
    assert "flowcost.plugins.igcc" in modules
    assert not {"flowcost.plugins.turton", "flowcost.plugins.gasification"} & {*modules}


@pytest.mark.parametrize(
    "given", ["sncr", unit, unit.plugin, unit.__file__], ids=lambda given: type(given).__name__
)
def test_a_bundled_plugin_that_is_given_again_is_registered_once(given):
    registry = Registry([given])
    assert registry.given == [registry.require("sncr")]
    assert registry.clashes() == []


def test_a_list_that_is_out_of_date_is_reported(monkeypatch):
    listed = copy.deepcopy(deferred._listed())
    listed["sncr"]["declares"].append("type: removed_since")
    monkeypatch.setattr(deferred, "_listed", lambda: listed)
    monkeypatch.setattr(deferred, "_imported", deferred._imported.__wrapped__)
    with pytest.raises(flowcost.FlowcostError, match=r"'sncr' does not declare.*docs/generate.py"):
        flowcost.load("sncr-cfb")
