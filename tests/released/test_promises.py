"""Programs written against a release keep working, and its files keep opening.

Each folder here holds what one release offered: its names, and an archive of its flowsheets as
shipped and as saved, their result files, the examples of its manual, and its example plugin.
"""

import math
import runpy
import tarfile
from pathlib import Path

import pytest

import flowcost
from flowcost import api, testing
from flowcost.hooks.registry import Registry

HERE = Path(__file__).parent
SURFACE = runpy.run_path(str(HERE / "surface.py"))
MANUAL = runpy.run_path(str(HERE.parent / "test_docs.py"))
RELEASES = sorted(path.parent.name for path in HERE.glob("*/names.txt"))

# What a manual showed, and what a correction has made of it.
CORRECTED = {
    # Its absorber is just below the fitted sizes, and is now the nearest of them in proportion.
    "0.1.0/manual/docs-tutorial-assemble.md": {
        "614.72": "614.68",
        "634.2  kg": "634.24  kg",
        "95.549": "95.545",
        "69.38": "69.37",
    },
    # The input's plausible size now settles that 1.310 klb/h is thousands.
    "0.1.0/manual/docs-tables.md": {
        "error: 3 problems:": "error: 2 problems:",
        "- bad.csv:3: SGLT: '1.310' is ambiguous: the point may mark thousands or decimals, and "
        "the other numbers do not settle it. Write 1310 or 1.3100.\n": "",
    },
    # Their new wet FGDs, of 320 and 400 MW, are on EPA's curve, and were priced as ones of 500 MW.
    "0.1.0/manual/docs-fleet.md": {"64.09": "65.65", "54.90": "55.36"},
    "0.1.0/manual/docs-methods-co2-retrofit.md": {
        "263,334": "280,563",
        "4,163": "4,726",
        "98.925": "100.1",
    },
}
# The values of a result file that have been corrected, with what they are now. All that follows
# from them may differ, but must be as it was once they are set to their old values.
CORRECTED_VALUES = {
    # Its 550 MW wet FGD is on EPA's curve, and was priced as one of 700 MW. From 2011 to 2023 $.
    "0.1.0/results/coal-retrofit-train.json": {
        "fgd.capital": 544 * (500 / 550) ** 0.284 * 797.9 / 585.7,
        "fgd.fixed_om": 8.6 * (8.0 / 8.6) ** math.log(550 / 500, 700 / 500) * 797.9 / 585.7,
    },
}


def archived(folder):
    for release in RELEASES:
        with tarfile.open(HERE / release / "files.tar.xz") as archive:
            names = [name for name in archive.getnames() if name.startswith(f"{folder}/")]
        yield from (f"{release}/{name}" for name in names)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    for release in RELEASES:
        with tarfile.open(HERE / release / "files.tar.xz") as archive:
            archive.extractall(folder / release, filter="data")
    return folder


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_argument_and_flag_is_still_there(release):
    registry = Registry()
    declared = {space: registry.registrations(space) for space in SURFACE["SPACES"]}
    now = {*SURFACE["public_names"](), *SURFACE["declared_names"](declared)}
    for file in ("names.txt", "declared.txt"):
        then = (HERE / release / file).read_text("utf-8").splitlines()
        assert len(then) > 500
        assert [line for line in then if line not in now] == []


@pytest.mark.parametrize("name", [*archived("results")])
def test_a_result_file_opens_and_its_flowsheets_give_its_values(name, files):
    path = files / name
    saved = flowcost.load_result(path)
    corrected, changes = CORRECTED_VALUES.get(name, {}), saved.check()
    causes = {each.name for each in changes if not each.follows and each.name in saved}
    assert causes == corrected.keys()
    assert corrected or changes == []
    assert "warning" not in {each.name for each in changes}
    for folder in ("flowsheets", "saved"):
        plant = flowcost.load(path.parents[1] / folder / f"{path.stem}.toml")
        assert {key: plant.run()[key].m for key in corrected} == pytest.approx(corrected)
        result = plant.run({key: saved[key] for key in corrected})
        found = {key: result[key].m_as(value.units) for key, value in saved.items()}
        expected = {key: value.m for key, value in saved.items()}
        assert found == pytest.approx(expected, rel=1e-8, abs=1e-8, nan_ok=True)


@pytest.mark.parametrize("name", [*archived("manual")])
def test_the_examples_of_the_manual_run_as_shown(name, files, cli, capsys, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    text = (files / name).read_text("utf-8")
    for then, now in CORRECTED.get(name, {}).items():
        assert then in text
        text = text.replace(then, now)
    (files / name).write_text(text, "utf-8")
    MANUAL["run_examples"](files / name, name, cli, capsys, tmp_path)


@pytest.mark.parametrize("release", RELEASES)
def test_the_example_plugin_passes_the_test_kit(release, files):
    testing.check_plugin(files / release / "plugin" / "__init__.py")


def test_a_third_partys_names_win_over_those_bundled_since():
    plugin = api.Plugin("utilities")

    @plugin.unit("steam_feed", accounting="none")
    class Own:
        def cost(self, sheet):
            sheet.capital("boiler", "3 MUSD_2021")

    plant = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("feed", "steam_feed")
    assert plant.run()["plant.tcr"].m == 3e6
    registry = Registry([plugin])
    assert registry.clashes() == []
    assert registry.find("type", "utilities_by_flowcost:steam_feed").item.outlets


def test_a_cost_model_keeps_a_name_that_its_unit_has_come_to_compute():
    plugin = api.Plugin("quotes")

    @plugin.cost_model("by_size")
    class BySize:
        def cost(self, sheet):
            size = sheet.value("size", sheet["co2_captured"] / "1 short_ton/h", "")
            sheet.capital("island", size * "1 MUSD_2021")

    plant = flowcost.load("co2-retrofit-coal", plugins=[plugin])
    assert plant.run({"capture.cost_model": "by_size"})["capture.pfc"].m == pytest.approx(674.1e6)
