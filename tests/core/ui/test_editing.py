"""Edits change the text as little as they can, and cost as the command line does."""

import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowcost
from flowcost.hooks.registry import Registry
from flowcost.ui import statements

PLANT = """format = 1  # ours
extends = "igcc"

# The price is from the contract.
[units.coal]
price   = { value = "2 $/MMBtu", source = "contract" }  # firm

[units.yard]
type = "quoted_cost"  # by the gate
capital = "1 M$"
accounting = "none"

[finance]
life = "25 yr"

[uncertainty]
"yard.capital" = "uniform(1, 2) M$"
"""


def saved(ui):
    ui.do("save", file="saved.toml", force=True)
    return flowcost.load("saved.toml")


def test_an_edit_changes_its_own_line_and_drops_a_source_that_no_longer_holds(editor):
    ui = editor("a.toml", PLANT)
    ui.do("set", name="coal.price", typed="3", unit="$/MMBtu")
    assert ui.text == PLANT.replace('{ value = "2 $/MMBtu", source = "contract" }', '"3 $/MMBtu"')
    ui.do("set", name="coal.price", typed="2 $/MMBtu", source="contract")
    assert ui.text == PLANT
    ui.do("set", name="coal.price", typed="2 $/MMBtu", source="assumed: contract")
    assert ui.text == PLANT.replace("source =", "assumed =")
    ui.do("undo")
    ui.do("set", name="finance.discount_rate", typed="9 %")
    assert ui.text == PLANT.replace('"25 yr"\n', '"25 yr"\ndiscount_rate = "9 %"\n')


def test_renaming_keeps_comments_and_follows_the_name(editor):
    ui = editor("a.toml", PLANT)
    cost = ui.number()
    ui.do("rename", name="yard", to="gate")
    assert '[units.gate]\ntype = "quoted_cost"  # by the gate\ncapital = "1 M$"' in ui.text
    ui.do("rename", name="coal", to="fuel")
    plant = saved(ui)
    assert plant.run()["plant.coe"].magnitude == pytest.approx(cost, rel=1e-12)
    assert {"gate.capital", "fuel.price"} <= tomllib.loads(ui.text)["uncertainty"].keys()
    assert "taken" in ui.ask("rename", name="fuel", to="gate").json["error"]


def test_what_is_inherited_goes_by_remove(editor):
    ui = editor("a.toml", 'format = 1\nextends = "ngcc-f-class"\n')
    ui.do("delete", name="cooling")
    ui.do("set", name="hrsg.steam_temperature", typed="")
    ui.do("disconnect", inlet="stack.flue_gas")
    tables = tomllib.loads(ui.text)
    assert tables["remove"] == ["cooling", "power.hrsg.steam_temperature", "stack.flue_gas"]
    assert {(m["box"], m["severity"]) for m in ui.messages()} >= {("stack", "error")}
    ui.do("save")  # half built
    ui.do("connect", outlet="power.flue_gas", inlet="stack.flue_gas")
    assert "cooling" not in saved(ui).units


def test_a_swap_keeps_the_streams_and_a_second_group_gets_a_prefix(editor):
    ui = editor("ngcc-f-class")
    ui.do("swap", name="stack", type="sink")
    assert saved(ui).units["stack"] == "sink"
    name = ui.do("add", type="power_block")["subject"]
    assert f"{name}_hrsg.steam_temperature" in ui.fields(name)


def test_a_table_is_edited_whole_also_in_a_group(editor):
    feed = '[units.a]\ntype = "material_feed"\n'
    noted = 'composition = { value = { N2 = "80 %", O2 = "20 %" }, source = "lab" }\n'
    ui = editor("a.toml", f"format = 1\n{feed}{noted}")
    ui.do("set", name="a.composition", typed="N2 = 90\nCO2: 10 %", unit="%")
    assert tomllib.loads(ui.text)["units"]["a"]["composition"] == {"N2": "90 %", "CO2": "10 %"}
    assert ui.fields("a")["a.composition"]["typed"] == "N2 = 90 %\nCO2 = 10 %"


def test_another_cost_model_drops_the_inputs_of_the_last(editor):
    ui = editor("ngcc-f-class")
    ui.do("set", name="stack.cost_model", typed="")
    assert ui.messages() == []
    assert "stack.tpc" not in ui.session.result()


def test_another_cost_year_leaves_typed_prices_in_their_own(editor):
    ui = editor("ngcc-f-class")
    ui.do("set", name="money.basis", typed="USD_2021")
    expected = flowcost.load("ngcc-f-class").run({"money.basis": "USD_2021"})["plant.coe"]
    assert ui.number() == pytest.approx(expected.magnitude, rel=1e-9)


@pytest.mark.parametrize(
    ("plant", "name", "typed"),
    [
        ("igcc", "coal.mass_flow", "200 tonne/h"),
        ("igcc", "gasifier.capital_factor", "1.5"),
        ("igcc", "finance.life", "12 yr"),
        ("ngcc-f-class-ccs", "gas.price", "7 $/GJ"),
        ("ngcc-f-class-ccs", "capture.removal", "95 %"),
    ],
)
def test_a_number_put_into_the_last_trace_costs_as_the_file_does(editor, plant, name, typed):
    ui = editor(plant)
    ui.number()
    ui.do("set", name=name, typed=typed)
    expected = saved(ui).run()
    for output in (n for n in expected if n.startswith("plant.") or "avoided" in n):
        assert ui.session.result()[output].magnitude == pytest.approx(expected[output].magnitude)


def test_a_file_that_changed_on_disk_is_replaced_only_when_asked(editor):
    ui = editor("a.toml", PLANT)
    ui.do("set", name="finance.life", typed="20 yr")
    Path("a.toml").write_text("# theirs\n")
    Path("b.toml").write_text("# theirs\n")
    for request in ({}, {"file": "b.toml"}):
        assert ui.ask("save", **request).status_code == 409
    assert ui.ask("open", bundled="igcc").status_code == 409
    assert Path("a.toml").read_text() == Path("b.toml").read_text() == "# theirs\n"
    assert "20 yr" in ui.session.close().read_text()
    ui.do("save", force=True)
    assert "20 yr" in Path("a.toml").read_text()


def test_a_change_to_the_extended_file_is_taken_in_and_can_be_gone_back_to(editor):
    ui = editor("base.toml", PLANT) and editor(
        "a.toml", own := 'format = 1\nextends = "base.toml"\n'
    )
    Path("base.toml").write_text(PLANT.replace("25 yr", "9 yr"))
    ui.do("set", name="coal.price", typed="3 $/MMBtu")
    assert ui.text == own + '\n[units.coal]\nprice = "3 $/MMBtu"\n'
    ui.do("set", name="coal.price", typed="")
    assert (ui.number("finance.life"), ui.number("coal.price")) == (9, 2)


def test_the_studies_follow_a_rename_and_a_delete(editor):
    studies = """[cases.big]
"yard.capital" = "3 M$"  # why
"finance.life" = "20 yr"  # kept
[optimize]
subject_to = ["yard.tpc <= 9 M$", "plant.coe <= 90 $/MWh"]
"""
    ui = editor("a.toml", PLANT + studies)
    ui.do("rename", name="yard", to="gate")
    assert ui.text.startswith((PLANT + studies).replace("yard", "gate"))
    ui.do("delete", name="gate")
    assert "gate." not in ui.text
    assert '"finance.life" = "20 yr"  # kept' in ui.text


def test_a_file_with_a_wrong_basis_and_a_stray_table_can_be_mended(editor):
    wrong = '[money]\nbasis = "2005"\n[units.nosuch]\nx = 1\n'
    ui = editor("a.toml", PLANT + wrong)
    assert "currency and year" in ui.ask("set", name="money.basis", typed="2021").json["error"]
    ui.do("set", name="coal.price", typed="3 $/MMBtu")
    ui.do("set", name="money.basis", typed="USD_2005")
    assert ui.fields("")["nosuch.x"]["typed"] == "1"
    ui.do("set", name="nosuch.x", typed="")
    assert ui.messages() == []
    assert '"3 $/MMBtu"' in ui.text


def test_a_free_unit_is_dropped_into_a_stream(editor):
    ui = editor("existing-coal")
    outlet = ui.get("sheet").json["links"][0]["outlet"]
    ui.do("add", type="sncr")
    sheet = ui.do("splice", name="sncr", outlet=outlet)
    assert len(sheet["links"]) == 2
    assert saved(ui).run()["sncr.tpc"].magnitude > 0


def test_a_loose_port_marks_its_unit_and_not_an_input_of_the_same_name(editor):
    ui = editor()
    ui.do("add", type="solid_fuel")
    assert [(m["box"], m["field"]) for m in ui.messages()] == [("solid_fuel", "solid_fuel")]


def test_a_list_of_equipment_is_extended_and_left_as_it_is(editor):
    rows = "Tag,Equipment,Size,Size unit\nE-1,floating_head,170,m2\n"
    ui = editor("list.csv", rows)
    before = ui.number("plant.tpc")
    ui.do("set", name="E-1.capital_factor", typed="2")
    assert saved(ui).run()["plant.tpc"].magnitude == pytest.approx(2 * before)
    assert ui.ask("save", file="list.csv", force=True).status_code == 400
    assert Path("list.csv").read_text() == rows


def test_a_unit_named_after_its_kind_of_equipment_can_be_renamed(editor):
    ui = editor("equipment-list")
    cost = ui.number("plant.tpc")
    name = next(iter(ui.session.document.read.draft.nodes))
    kind = ui.fields(name)[f"{name}.equipment"]["typed"]
    ui.do("rename", name=name, to=kind)
    ui.do("rename", name=kind, to="cooler")
    assert ui.number("plant.tpc") == cost


def test_a_windows_file_keeps_its_mark_and_line_ends(editor):
    content = PLANT.replace("\n", "\r\n").encode("utf-8-sig")
    ui = editor("a.toml", content)
    ui.do("set", name="finance.life", typed="20 yr")
    ui.do("save")
    assert Path("a.toml").read_bytes() == content.replace(b"25 yr", b"20 yr")


@pytest.mark.parametrize("name", Registry().names("flowsheet"))
def test_every_bundled_plant_is_drawn_with_a_form_for_each_box(editor, name):
    ui = editor(name)
    sheet = ui.get("sheet").json
    assert ui.session.document.read.messages == []
    assert all(link["corners"] for link in sheet["links"])
    ports = [port for box in sheet["boxes"] for port in box["ports"]]
    assert all(port["joined"] or port["optional"] for port in ports)
    assert ui.fields(sheet["boxes"][0]["name"])


KEYS = st.tuples(st.just("units"), *[st.sampled_from(["a", "b", "c d"])] * 3)
MIXED = """[units.a]  # first
b.a = 1
a = { a = 2, b = 3 }
[other]
x = '''
[units.b]
'''
[units.a."c d"]
# kept
a = 4"""


@given(st.lists(st.tuples(KEYS, st.none() | st.text(max_size=4) | st.integers(0, 9)), max_size=6))
def test_statements_change_just_the_keys_that_are_named(changes):
    def leaves(table, path=()):
        for key, item in table.items():
            yield from leaves(item, (*path, key)) if type(item) is dict else [((*path, key), item)]

    text, expected = MIXED, dict(leaves(tomllib.loads(MIXED)))
    for key, value in changes:
        text = (
            statements.delete(text, key) if value is None else statements.put(text, key, value, 2)
        )
        expected[key] = value
    assert dict(leaves(tomllib.loads(text))) == {k: x for k, x in expected.items() if x is not None}
    assert "# first" in text
    assert "# kept" in text
