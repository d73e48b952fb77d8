import codecs
import re

import pytest

import flowcost
from flowcost import FlowcostError
from flowcost.files import replacing, write_whole


@pytest.fixture(scope="module")
def text(root):
    return (root / "flowsheets" / "igcc.toml").read_text("utf-8")


def line_of(text, words):
    return text[: text.index(words)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("spare_trains = 0", "spare_train = 0", "Did you mean 'spare_trains'"),
        ('mass_flow = "489685 lb/h"', 'mass_flow = "5 MW"', "does not convert to 'lb/h'"),
        ('mass_flow = "489685 lb/h"', 'mass_flow = "-5 lb/h"', "must be above 0"),
        ('mass_flow = "489685 lb/h"', "mass_flow = 489685 lb/h", "goes in quotes"),
        ('mass_flow = "489685 lb/h"', "mass_flow = “489685 lb/h”", "curly quotes"),
        ('mass_flow = "489685 lb/h"', "mass_flow = 2020-01-01", "not a quantity"),
        ('mass_flow = "489685 lb/h"', "mass_flow = [1, 2]", "takes one value"),
        ("spare_trains = 0", "spare_trains = 0.5", "whole number"),
        ('capacity_factor = "75 %"', "capacity_factor = 75", "'75 %' or 0.75"),
        ('capacity_factor = "75 %"', 'capacity_factor = "175 %"', "at most 100 %"),
        ('[units.asu]\ntype = "asu"', '[units.asu]\ntype = "assu"', "Did you mean 'asu'"),
        ('inlets.steam = "hrsg.steam"', 'inlets.steam = "hrsg.stem"', "Did you mean 'steam'"),
        ('inlets.steam = "hrsg.steam"', 'inlets.steam = "hrgs.steam"', "Did you mean 'hrsg'"),
        ('inlets.steam = "hrsg.steam"', 'inlets.steam = "claus.tail_gas"', "takes Steam, but"),
        ('inlets.steam = "hrsg.steam"', 'inlets.steam = "gas_cooling.blowdown"', "already feeds"),
        ("[units.site]", "[units.hrsg] # again", "used twice"),
        ("[units.site]", "[units.plant]", "cannot be a name"),
        ("[units.site]", "[analyses.site]", r"belongs under \[units.site\]"),
        ("[units.site]", "[site]", r"A unit is \[units.site\]"),
        ("spare_trains = 0", 'extends = "pc"', "above the first"),
        ("[finance]", "[finanse]", "Did you mean 'finance'"),
        ('basis = "USD_2005"', 'basis = "dollars"', "not a currency and year"),
        ("format = 1", "format = 2", "Upgrade flowcost"),
        ('plugins = ["igcc", "epri"]', 'plugins = ["igc"]', "'igc' is not installed"),
    ],
)
def test_a_mistake_is_named_with_its_line(cli, tmp_path, text, old, new, words):
    changed = text.replace(old, new, 1)
    (tmp_path / "plant.toml").write_text(changed, "utf-8")
    status, out, err = cli("run", "plant.toml")
    assert (status, out) == (2, "")
    assert re.search(rf"plant\.toml:{line_of(text, old)}: .*{words}", err), err


def test_loose_ports_are_named(cli, tmp_path, text):
    (tmp_path / "plant.toml").write_text(text.replace('inlets.steam = "hrsg.steam"', ""), "utf-8")
    status, _, err = cli("check", "plant.toml")
    assert status == 2
    assert "inlet steam_turbine.steam is not connected" in err
    assert "outlet hrsg.steam is not connected" in err


def test_all_of_a_files_errors_come_together(tmp_path, text):
    for old, new in [
        ("title", "titel"),
        ("75 %", "75 MW"),
        ("spare_trains", "spares"),
        ('"claus"', '"c"'),
    ]:
        text = (
            text.replace(f"\n{old}", f"\n{new}")
            .replace(f'"{old}"', f'"{new}"')
            .replace(f"= {old}", f"= {new}")
        )
    (tmp_path / "plant.toml").write_text(text, "utf-8")
    with pytest.raises(FlowcostError, match="4 problems"):
        flowcost.load(tmp_path / "plant.toml")


@pytest.mark.parametrize(
    "save",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace(" ", "\u00a0").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, igcc, save):
    lines = 'format = 1\nextends = "igcc"\n[units.asu]\nair_temperature = "25,0 °C"\n'
    (tmp_path / "plant.toml").write_bytes(save(lines))
    result = flowcost.load(tmp_path / "plant.toml").run()
    assert result["plant.coe"].m == pytest.approx(
        igcc.run({"asu.air_temperature": "77 degF"})["plant.coe"].m
    )
    assert "plant.toml:4" in result.explain("asu.air_temperature")


def test_extending_states_only_what_differs(tmp_path):
    (tmp_path / "base").mkdir()
    (tmp_path / "base" / "cheap.toml").write_text(
        'format = 1\nextends = "igcc"\nremove = ["finance.fixed_charge_factor"]\n'
        '[units.gasifier]\ntype = "gasifier"\ninlets.slurry = "coal_handling"\nspare_trains = 1\n'
    )
    (tmp_path / "later.toml").write_text(
        'format = 1\nextends = "base/cheap.toml"\nremove = ["site"]\nmoney.basis = "USD_2018"\n'
    )
    result = flowcost.load(tmp_path / "later.toml").run()
    assert str(result["coal.price"].units) == "USD_2005/MMBtu"  # $ meant the first file's basis
    assert result["gasifier.pfc"].m == pytest.approx(213_420_400 / 1.186 * 603.1 / 394.1, rel=1e-5)
    assert result["finance.fixed_charge_factor"].m == pytest.approx(10.3 / (1 - 1.103**-30))
    assert "site.labour" not in result


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'format = 1\nextends = "plant.toml"', "in a circle"),
        (
            b'format = 1\nextends = "gone.toml"',
            r"plant.toml:2: extends: .*gone.toml: cannot be read",
        ),
        (b"format = 1\nunits = " + b"[" * 5000 + b"]" * 5000, "nested too deep"),
        (b"format = 1\n[units.a" + b".b" * 40 + b"]\nc = 1", "nested over 16"),
        (b"format = 1\n[uncertainty.a" + b".b" * 5000 + b"]\nc = 1", "nested over 16"),
        (b"format = 1\nunits = 3", "'units' must be a table"),
        (b"format = 1\nunits.a = 3", "'a' must be a table"),
        (b"format = 1\nfinance.life = " + b"9" * 5000, "not valid TOML"),
        (b"", "no format line"),
        (b"\x89PNG\r\n\x1a\n\0\0\x81", "not a text file"),
        (b"#" * 20_000_001, "over the limit of 20 MB"),
        (b'format = 1\nmoney.basis = "USD_2020"', "has no units"),
    ],
    ids=lambda item: repr(item[:30]),
)
def test_unusable_files_are_refused(cli, tmp_path, content, words):
    (tmp_path / "plant.toml").write_bytes(content)
    status, _, err = cli("run", "plant.toml")
    assert status == 2
    assert re.search(words, err), err


def test_a_long_chain_of_files_is_refused(tmp_path):
    for number in range(20):
        (tmp_path / f"{number}.toml").write_text(f'format = 1\nextends = "{number + 1}.toml"')
    with pytest.raises(FlowcostError, match="more than 16 deep"):
        flowcost.load(tmp_path / "0.toml")


def test_too_many_nodes_are_refused():
    plant = flowcost.Flowsheet(basis="USD_2020")
    with pytest.raises(FlowcostError, match="over 20000 nodes"):
        for number in range(20_001):
            plant.add(f"unit_{number}", "asu")


def test_a_saved_flowsheet_gives_the_same_values(tmp_path, igcc):
    igcc.save(tmp_path / "copy.toml")
    assert dict(flowcost.load(tmp_path / "copy.toml").run()) == dict(igcc.run())


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    write_whole(path, "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_a_stray_byte_in_utf8_is_named_and_letter_case_is_free(tmp_path):
    plant = 'format = 1\nextends = "igcc"\ntitle = "Süd"\n[units.coal]\ntype = "COAL_FEED"\n'
    (tmp_path / "a.toml").write_text(plant + 'mass_flow = "400000 LB/H"\n', "utf-8")
    assert flowcost.load(tmp_path / "a.toml").run()["coal.mass_flow"].magnitude == 400_000
    (tmp_path / "b.toml").write_bytes(plant.encode() + b"# caf\xe9\n")
    with pytest.raises(flowcost.FlowcostError, match=r"b.toml:6: this line is not UTF-8"):
        flowcost.load(tmp_path / "b.toml")


@pytest.mark.parametrize(("title", "encoding"), [("Станция", "cp1251"), ("发电厂", "gbk")])
def test_a_title_in_another_code_page_is_not_garbled_in_silence(tmp_path, title, encoding):
    path = tmp_path / "a.toml"
    path.write_text(f'format = 1\nextends = "igcc"\ntitle = "{title}"\n', encoding)
    with pytest.raises(flowcost.FlowcostError, match=r"a\.toml:3: .*UTF-8"):
        flowcost.load(path)


@pytest.mark.parametrize("name", ["gasifier.heat_loss", "island.gasifier.heat_loss"])
def test_a_members_input_is_removed_by_its_own_name_too(name, tmp_path):
    (tmp_path / "a.toml").write_text(f'format = 1\nextends = "igcc-netl"\nremove = ["{name}"]\n')
    said = flowcost.load(tmp_path / "a.toml").run().explain("gasifier.heat_loss")
    assert "igcc-netl.toml" in flowcost.load("igcc-netl").run().explain("gasifier.heat_loss")
    assert "igcc-netl.toml" not in said
