import csv
import json
import re

import pytest

from flowcost.cli.main import COMMANDS
from flowcost.hooks.registry import Registry


def test_run_shows_the_ladder_with_its_cost_year(cli):
    status, out, err = cli("run", "igcc")
    assert (status, err) == (0, "")
    assert "thousand USD_2005" in out
    assert re.search(r"Gasifier +142,280", out)
    assert re.search(r"Total plant cost \(TPC\) +900,846", out)
    assert re.search(r"Cost of electricity \(COE\) +57\.02", out)


def test_run_prints_json_and_csv_with_an_override(cli):
    spare = ("run", "igcc", "--set", "gasifier.spare_trains=1", "--format")
    data = json.loads(cli(*spare, "json").out)
    assert (data["format"], data["warnings"]) == (1, [])
    assert data["values"]["gasifier.pfc"]["unit"] == "USD_2005"
    assert data["values"]["gasifier.pfc"]["value"] == pytest.approx(213_420_400, rel=1e-5)
    rows = {row["name"]: row for row in csv.DictReader(cli(*spare, "csv").out.splitlines())}
    assert float(rows["gasifier.pfc"]["value"]) == data["values"]["gasifier.pfc"]["value"]


def test_a_warning_goes_to_standard_error_and_strict_refuses_it(cli):
    small = ("run", "igcc", "--set", "coal.mass_flow=100000 lb/h")
    status, out, err = cli(*small)
    assert (status, "warning" in out) == (0, False)
    assert re.search(r"warning: coal_handling\.feed: 100,000 lb/h is outside the valid range", err)
    assert cli(*small, "--strict")[:2] == (2, "")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["rnu", "igcc"], "Did you mean 'run'"),
        (["run", "igc"], "Did you mean 'igcc'"),
        (["run", "absent.toml"], "cannot be read"),
        (["run", "igcc", "--set", "coal.price"], "NAME=VALUE"),
        (["run", "igcc", "--set", "coal.prize=2 $/MMBtu"], "Did you mean 'price'"),
        (["run", "igcc", "--set", "coal.mass_flow=-5 kg/s"], "impossible"),
        (["run", "igcc", "--set", "coal.mass_flow=9**9**9 MW"], "not a quantity"),
        (["run", "igcc", "--set", "finance.capacity_factor=75"], "'75 %'"),
        (["run", "igcc", "--set", "plant.net_power=500 MW"], "[specifications.NAME]"),
        (["run", "igcc", "--set", "coal.price=2 ¥/GJ"], "'JPY' or 'CNY'"),
        (["run", "igcc", "--set", "coal.price=2 USD_2099/GJ"], "--set: coal.price: USD_2099"),
        (["run", "igcc", "--set", "coal.price=4.2 m$/GJ"], "for millions"),
        (["run", "existing-coal", "--set", "boiler.heat_rate=35 %"], "like 'Btu/kWh'"),
        (["run", "igcc", "--output", "x.docx"], "names no format"),
        (["run", "igcc", "--output", "absent/x.csv"], "cannot be written"),
        (["explain", "igcc", "plant.ceo"], "Did you mean 'plant.coe'"),
        (["show", "gasifer"], "Did you mean 'gasifier'"),
    ],
)
def test_bad_input_gets_a_message_and_status_2(cli, tmp_path, words, message):
    status, out, err = cli(*words)
    assert (status, out) == (2, "")
    assert message in err
    assert not list(tmp_path.iterdir())


def test_a_failed_run_leaves_the_old_output(cli, tmp_path):
    (tmp_path / "x.csv").write_text("old")
    assert cli("run", "igcc", "--set", "site.other_loads=-9 MW", "--output", "x.csv").status == 2
    assert (tmp_path / "x.csv").read_text() == "old"


def test_explain_goes_down_to_the_line_that_set_the_coal_price(cli, tmp_path):
    cli("init", "igcc", "mine.toml")
    lines = (tmp_path / "mine.toml").read_text("utf-8").splitlines()
    line = 1 + next(i for i, text in enumerate(lines) if text.startswith('price = "1.34'))
    out = cli("explain", "mine.toml", "plant.coe", "--depth", "all").out
    assert "= coal.heat_input * coal.price * finance.operating_hours" in out
    assert re.search(rf"coal\.price = 1\.34 USD_2005/MMBtu.*\n.*input: mine\.toml:{line}\n", out)
    assert "gasifier.tcr =" not in cli("explain", "igcc", "plant.coe", "--to", "coal.price").out
    assert "--set" in cli("explain", "igcc", "coal.price", "--set", "coal.price=2 $/MMBtu").out


def test_init_keeps_an_existing_file_unless_forced(cli, tmp_path):
    (tmp_path / "igcc.toml").write_text("mine")
    assert cli("init", "igcc").status == 2
    assert (tmp_path / "igcc.toml").read_text() == "mine"
    assert cli("init", "igcc", "--force").status == 0
    assert cli("check", "igcc.toml").status == 0


def test_show_gives_ports_units_ranges_and_sources(cli):
    out = cli("show", "asu").out
    for fact in ("oxygen_demand (OxygenDemand)", "59 degF", "limits:", "Rubin et al. 2007"):
        assert fact in out


def test_everything_listed_can_be_shown_in_80_columns(cli):
    catalogue, listed = Registry(), cli("list").out
    assert max(map(len, listed.splitlines())) <= 80
    for space in ("type", "accounting", "cost model", "fuel"):
        for name in catalogue.names(space):
            status, out, _ = cli("show", name)
            assert (status, name in listed) == (0, True), name
            assert max(map(len, out.splitlines())) <= 80, name


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(cli, command):
    status, out, _ = cli(command, "--help")
    assert (status, out.split()[:3]) == (0, ["usage:", "flowcost", command])


def test_a_file_of_another_kind_or_name_is_pointed_out(cli):
    cli("init", "igcc", "mine.toml")
    cli("run", "mine.toml", "--output", "mine.json")
    assert "Did you mean 'mine.toml'?" in cli("run", "mine").err
    assert "'flowcost check'" in cli("run", "mine.json").err


def test_a_changed_plant_and_a_second_group_are_told_from_the_originals(cli, tmp_path):
    (tmp_path / "two.toml").write_text("""
        format = 1
        extends = "pc-ccs"
        [units]
        half = { type = "splitter", inlets.feed = "boiler.flue_gas", fraction = "50 %" }
        capture.inlets.flue_gas = "half.first"
        spare = { type = "deep_capture", prefix = "b_", inlets.flue_gas = "half.second" }
        b_stack = { type = "stack", inlets.flue_gas = "spare.flue_gas" }
    """)
    out = cli("run", "two.toml").out
    assert out.startswith("two.toml, based on: Pulverised coal")
    assert "Absorber (spare)" in out
