"""One flowsheet over a table of plants, with the user's own columns."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import flowcost
from flowcost import api

PLANTS = """\
Name,Size,HR [kJ/kWh],Fuel,FGD,State
Ash,500,10500,SUB,yes,TX
Birch,"1,200.5",,Bituminous,no,OH
Cedar,300,11000,peat,yes,OH
Dogwood,,11000,SUB,yes,TX
Elm,200,0,SUB,yes,TX
Fir,80,11000,sub,no,WY
Total,2280.5,,,,
"""
MAPPING = """\
format = 1
labels = ["Name"]
[columns]
boiler.gross_power = { column = "size", unit = "MW" }
"boiler.heat_rate" = { column = "HR", blank = "10000 Btu/kWh" }
boiler.coal = { column = "Fuel", words = { SUB = "prb" } }
boiler.scrubbed = "FGD"
"""
SINGLES = {
    0: ("500 MW", "10500 kJ/kWh", "prb", True),
    1: ("1200.5 MW", "10000 Btu/kWh", "bituminous", False),
    5: ("80 MW", "11000 kJ/kWh", "prb", False),
}
INPUTS = ("boiler.gross_power", "boiler.heat_rate", "boiler.coal", "boiler.scrubbed")
COMMAND = ("fleet", "co2-retrofit-coal", "plants.csv", "--mapping", "map.toml")
COST, AMOUNT = "emissions.abatement_cost", "emissions.abatement"


@pytest.fixture(scope="module")
def retrofit():
    return flowcost.load("co2-retrofit-coal")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plants.csv").write_text(PLANTS)
    Path("map.toml").write_text(MAPPING)


def test_each_row_is_a_single_run_or_has_a_reason(retrofit):
    fleet = flowcost.fleet(retrofit, "plants.csv", mapping="map.toml")
    assert [*np.flatnonzero(fleet.costed)] == [*SINGLES]
    for index, inputs in SINGLES.items():
        single = retrofit.run(dict(zip(INPUTS, inputs, strict=True)))
        for name in (COST, AMOUNT, "plant.tcr"):
            assert fleet[name][index].magnitude == pytest.approx(single[name].magnitude, rel=1e-12)
    causes = {2: "'peat' is not a choice", 3: "'Size' is blank", 4: "impossible", 6: "a total"}
    for index, cause in causes.items():
        assert cause in fleet.reasons[index]
        assert np.isnan(fleet[COST][index].magnitude)
    assert "Where 'HR [kJ/kWh]' is blank, boiler.heat_rate is 10000 Btu/kWh." in fleet.rules[1]


def test_the_output_accounts_for_every_row_and_holds_the_curve(cli):
    done = cli(*COMMAND, "--output", "out.csv")
    assert done.status == 0
    assert "warning: skipped plants.csv:4: Fuel: 'peat'" in done.err
    assert "Where 'Fuel' is 'SUB', boiler.coal is prb." in done.out
    assert max(map(len, done.out.splitlines())) <= 80
    rows = [*csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())]
    assert [row["row"] for row in rows] == [*"2345678"]
    assert all((row["status"] == "skipped") == bool(row["reason"]) for row in rows)
    ranked = sorted((row for row in rows if row["rank"]), key=lambda row: row["rank"])
    assert [row["Name"] for row in ranked] == ["Ash", "Birch", "Fir"]
    amounts = [float(row[f"{AMOUNT} [tonne/yr]"]) for row in ranked]
    reached = [float(row["cumulative [tonne/yr]"]) for row in ranked]
    assert reached == pytest.approx(np.cumsum(amounts))
    costs = [float(row[f"{COST} [USD_2021/tonne]"]) for row in ranked]
    last = json.loads(cli(*COMMAND, "--format", "json").out)["tables"][1]["rows"][-1]
    assert last == pytest.approx(
        [3, sum(amounts), 100, max(costs), np.average(costs, weights=amounts)]
    )


def test_headers_that_name_inputs_need_no_mapping(igcc):
    Path("t.csv").write_text("Site;MCFGI (t/h);Coal.Price [$/GJ]\nA;200;1,5\n")
    fleet = flowcost.fleet(igcc, "t.csv")
    single = igcc.run({"coal.mass_flow": "200 t/h", "coal.price": "1.5 $/GJ"})
    assert fleet["plant.coe"][0].magnitude == pytest.approx(single["plant.coe"].magnitude)
    assert fleet.labels == {"Site": ["A"]}
    assert "These columns set no input: Site." in str(fleet)


def test_overrides_beat_columns_and_only_picks_rows(retrofit):
    fleet = flowcost.fleet(
        retrofit,
        "plants.csv",
        columns={"gross_power": "Size [MW]", "boiler.coal": "Fuel"},
        where={"state": "oh"},
        overrides={"boiler.coal": "lignite"},
    )
    assert [*np.flatnonzero(fleet.costed)] == [1, 2]
    single = retrofit.run({"boiler.gross_power": "300 MW", "boiler.coal": "lignite"})
    assert fleet[COST][2].magnitude == pytest.approx(single[COST].magnitude)


def test_signs_and_numbers_are_matched_exactly(retrofit):
    Path("t.csv").write_text("Class,FGD\n1.5,+\n1.5,-\n15,+\n1.5,\n")
    rule = {"column": "FGD", "words": {"+": True, "-": False}}
    fleet = flowcost.fleet(retrofit, "t.csv", columns={"scrubbed": rule}, where={"Class": 1.5})
    assert fleet.reasons == ["", "", "'Class' is not '1.5'.", "'FGD' is blank."]
    assert fleet[COST][0] < fleet[COST][1]


def test_a_row_explains_itself_down_to_its_cell(cli):
    assert "input: plants.csv:3" in cli(*COMMAND, "--explain", "3", "boiler.gross_power").out
    assert "plants.csv:4 was skipped" in cli(*COMMAND, "--explain", "4", "plant.tcr").err


def test_strict_reports_all_faulty_rows_and_writes_nothing(cli):
    done = cli(*COMMAND, "--strict", "--output", "out.csv")
    assert done.status == 2
    assert "plants.csv:4" in done.err and "plants.csv:6" in done.err
    assert not Path("out.csv").exists()


def test_all_of_a_mappings_errors_come_together(cli):
    Path("map.toml").write_text(
        'format = 1\nlabel = []\n[columns]\nboiler.gros_power = "Size"\n'
        'boiler.gross_power = "HR"\nboiler.heat_rate = "Heat"\n'
        'boiler.coal = { column = "Fuel", words = { SUB = "soft" } }\n'
    )
    lines = cli(*COMMAND).err.splitlines()
    causes = {2: "'labels'?", 4: "no such input", 5: "not convert", 6: "no column", 7: "'soft'"}
    for line, cause in causes.items():
        assert any(f"map.toml:{line}:" in text and cause in text for text in lines), line


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--column", "boiler.gross_power=Size"], "the number needs a unit"),
        (["--column", "boiler.heat_rate=HR [Btu/kWh]"], "has a unit of its own"),
        (["--mapping", "map.toml", "--where", "State=NY"], "every row was skipped"),
        (["--mapping", "map.toml", "--result", "plant.co"], "no value 'plant.co'"),
        (["--mapping", "map.toml", "--output", "plants.csv"], "this command reads that file"),
        (["--mapping", "nedes"], "no fleet mapping 'nedes'"),
    ],
)
def test_bad_commands(cli, words, message):
    done = cli(*COMMAND[:3], *words)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_plugins_mapping_is_known_from_the_headers():
    plugin = api.Plugin("register")

    @plugin.fleet_mapping("register", columns=["Size", "HR", "State"], labels=["Name"])
    def register(row):
        if not row.holds("State", "TX"):
            row.skip("It is not in Texas.")
        row.set("coal.price", f"{row.number('HR', 'MJ/kWh')} $/GJ", rule="Coal is dear.")

    fleet = flowcost.fleet(flowcost.load("igcc", plugins=[plugin]), "plants.csv")
    assert fleet.reasons[:2] == ["", "It is not in Texas."]
    assert fleet.rules[0] == ["Coal is dear."]
    assert fleet.run(0)["coal.price"].to("USD_2005/GJ").magnitude == pytest.approx(10.5)


def test_a_thermal_or_a_net_column_never_sets_a_gross_electric_power(tmp_path):
    table = tmp_path / "units.csv"
    for qualifier, fault in (("MWth", "it is thermal"), ("MW net", "it is net")):
        table.write_text(f"Name,boiler.gross_power [{qualifier}]\nA,500\n", "utf-8")
        with pytest.raises(flowcost.FlowcostError, match=fault):
            flowcost.fleet(flowcost.load("co2-retrofit-coal"), table)
