"""A module or an object with `hookimpl` functions is a plugin, as pluggy's users know them."""

import inspect
import pickle
from importlib.metadata import EntryPoint
from pathlib import Path
from types import SimpleNamespace

import pytest

import flowcost
from flowcost import FlowcostError, hookimpl
from flowcost.hooks import hookspecs, registry

DOUBLE = """
from flowcost import hookimpl

@hookimpl
def flowcost_adjust_cost(line):
    return line.amount * 2 if line.rung == "pfc" else None
"""


def shed(*plugins):
    plant = flowcost.Flowsheet(basis="USD_2020", plugins=plugins)
    return plant.add("shed", "quoted_cost", capital="100 $", fixed_om="5 $/yr", accounting="none")


def times(factor, **options):
    def flowcost_adjust_cost(line):
        return factor * line.amount if line.rung == "pfc" else None

    return SimpleNamespace(flowcost_adjust_cost=hookimpl(**options)(flowcost_adjust_cost))


class Freight:
    @hookimpl(wrapper=True)
    def flowcost_adjust_cost(self, line):
        amount = yield
        return (
            (line.amount if amount is None else amount) + "7 USD_2020"
            if line.rung == "pfc"
            else amount
        )


class OldStyle:
    @hookimpl(hookwrapper=True)
    def flowcost_adjust_cost(self, line):
        outcome = yield
        if line.rung == "pfc":
            outcome.force_result(outcome.get_result() + "1 USD_2020")


@pytest.mark.parametrize(
    ("plugins", "cost"),
    [
        ([times(2), times(3)], 300),
        ([times(2, tryfirst=True), times(3)], 200),
        ([times(2), times(3, trylast=True)], 200),
        ([Freight(), times(2)], 207),
        ([Freight()], 107),
        ([times(2), OldStyle()], 201),
    ],
)
def test_the_first_answer_holds_and_wrappers_see_it(plugins, cost):
    result = shed(*plugins).run()
    assert (result["plant.tcr"].m, result["plant.fom"].m) == (cost, 5)


def test_explain_shows_the_hook_and_the_amount_before_it(cli):
    Path("double.py").write_text(DOUBLE)
    out = cli("explain", "igcc", "asu.direct_cost", "--plugin", "double.py").out
    assert "= asu.direct_cost_before_double * 2" in out and "a hook of the plugin double" in out
    assert "1 hook" in cli("plugins", "--plugin", "double.py").out


def test_a_hook_follows_the_flowsheets_adjustments_once():
    plant = shed(times(2)).add("a", "cost_factor", capital=3).add("b", "cost_factor", capital=5)
    assert plant.run()["plant.tcr"].m == 3000


def test_an_installed_hook_acts_only_where_it_is_named_or_given(tmp_path, monkeypatch):
    (tmp_path / "installed_double.py").write_text(DOUBLE)
    monkeypatch.syspath_prepend(tmp_path)
    entries = [
        *registry.installed(),
        (EntryPoint("double", "installed_double", "flowcost"), "doubler", "1.0"),
    ]
    monkeypatch.setattr(registry, "installed", lambda: entries)
    assert shed().run()["plant.tcr"].m == 100
    assert pickle.loads(pickle.dumps(shed("double"))).run()["plant.tcr"].m == 200
    shed("double").save(tmp_path / "shed.toml")
    assert flowcost.load(tmp_path / "shed.toml").run()["plant.tcr"].m == 200


def test_a_saved_plant_or_result_needs_the_hook_that_changed_it(cli):
    Path("double.py").write_text(DOUBLE)
    shed("double.py").save("shed.toml")
    assert "the plugin 'double' is not installed" in cli("run", "shed.toml").err
    shed("double.py").run().save("shed.json")
    assert cli("check", "shed.json", "--plugin", "double.py").status == 0
    assert cli("check", "shed.json").status == 1


def test_every_hook_is_called_around_the_units_own():
    seen = []

    class Early:
        @hookimpl(tryfirst=True)
        def flowcost_cost(self, sheet):
            seen.append((sheet.type, "equipment" in sheet))

    class Every:
        @hookimpl
        def flowcost_register(self, plugin):
            plugin.unit("test_nothing")(type("Nothing", (), {}))

        @hookimpl
        def flowcost_performance(self, subject, sheet):
            sheet.value("area", "2 m**2" if hasattr(subject, "capital") else "0 m**2")

        @hookimpl
        def flowcost_cost(self, sheet):
            seen.append((sheet.type, "equipment" in sheet))
            sheet.owner_cost("plot", sheet["area"] * "10 USD_2020/m**2")

        @hookimpl
        def flowcost_roll_up(self, sheet):
            sheet.add("tpc", "permit", 0.1 * sheet.rung("pfc"))

        @hookimpl
        def flowcost_results(self, sheet):
            sheet.value("share", sheet["tcr"] / sheet.lookup("plant.tcr", "$"))

        @hookimpl
        def flowcost_plant_results(self, sheet):
            sheet.plant_value("per_head", sheet.lookup("plant.tcr", "$") / 10, "$")

    result = shed(Early(), Every()).add("other", "test_nothing").run()
    assert seen[:2] == [("quoted_cost", False), ("quoted_cost", True)]
    assert [result[name].m for name in ("plant.permit", "shed.share", "plant.per_head")] == [
        10,
        1,
        13,
    ]
    assert "[Every]" in result.explain("shed.plot")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("adjust_cost", "adjust_costs", "Did you mean 'flowcost_adjust_cost'"),
        ("(line)", "(line, unit)", "does not fit its specification"),
        ("@hookimpl", "", "Mark it with @flowcost.hookimpl"),
        ("* 2", "/ 0 + '1 kg'", "double.py, line 6"),
        ("line.amount * 2", "'5 kg'", "plugin double, flowcost_adjust_cost at 'shed'"),
    ],
)
def test_a_faulty_hook_is_named(cli, old, new, said):
    Path("double.py").write_text(DOUBLE.replace(old, new))
    with pytest.raises(FlowcostError, match=said):
        shed("double.py").run()


def test_the_hookspecs_are_typed_and_fit_on_one_screen_with_their_docstrings_folded():
    specs = [item for name, item in vars(hookspecs).items() if name.startswith("flowcost_")]
    folded = sum(spec.__doc__.count("\n") for spec in specs)
    assert len(specs) == 7 and len(inspect.getsourcelines(hookspecs)[0]) - folded <= 50
    for spec in specs:
        assert [*spec.__annotations__] == [*inspect.signature(spec).parameters, "return"]
