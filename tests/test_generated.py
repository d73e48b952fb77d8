"""The pages that docs/generate.py writes are current, and its schema tells good files from bad."""

import json
import re
import runpy
import tomllib

import jsonschema
import pytest

import flowcost
from flowcost import api, testing
from flowcost.flowsheet import reader

PLANT = """
format = 1
[money]
basis = "USD_2021"
[units.coal]
type = "coal_feed"
mass_flow = "100 tonne/h"
[units.mill]
type = "coal_handling"
inlets.coal = "coal"
spare_trains = { value = 1, assumed = "a spare" }
maintenance_factor = "3 %"
[units.out]
type = "sink"
inlets.feed = "mill"
[finance]
capacity_factor = 0.75
[accounting.epri]
royalty_factor = "1 %"
"""


@pytest.fixture(scope="module")
def pages(root):
    return runpy.run_path(str(root / "docs" / "generate.py"))["pages"]()


@pytest.fixture(scope="module")
def validator(pages):
    schema = json.loads(pages["flowsheet.schema.json"])
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def test_the_generated_pages_are_current(root, pages):
    stale = [n for n, text in pages.items() if (root / "docs" / n).read_text("utf-8") != text]
    assert not stale, "run: python docs/generate.py"


def test_the_schema_has_every_key_that_the_reader_takes(validator):
    assert validator.schema["properties"].keys() == reader.SHAPES.keys()


def test_every_bundled_flowsheet_fits_the_schema_as_written_and_as_saved(root, validator, tmp_path):
    paths = sorted(root.glob("flowsheets/*.toml"))
    assert paths
    for path in paths:
        flowcost.load(path).save(tmp_path / path.name)
    for path in [*paths, *tmp_path.iterdir(), *root.glob("examples/*/src/*/flowsheets/*.toml")]:
        errors = validator.iter_errors(tomllib.loads(path.read_text("utf-8")))
        assert [f"{path}: {error.json_path}: {error.message:.200}" for error in errors] == []


def test_the_plant_that_the_mistakes_are_made_in_is_sound(validator, tmp_path):
    validator.validate(tomllib.loads(PLANT))
    (tmp_path / "plant.toml").write_text(PLANT)
    assert flowcost.load(tmp_path / "plant.toml").run()["mill.tcr"].magnitude > 0


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("format = 1", ""),
        ("format = 1", "format = 2"),
        ("[finance]", "[finances]"),
        ("[units.out]", "[out]"),
        ("[units.out]", "[units.plant]"),
        ("[units.out]", "[analyses.out]"),
        ('"USD_2021"', '"USD"'),
        ('"coal_feed"', '"coal_fed"'),
        ("mass_flow", "massflow"),
        ('"100 tonne/h"', "100"),
        ('"100 tonne/h"', '"100"'),
        ('"100 tonne/h"', '"a lot"'),
        ("0.75", "75"),
        ("value = 1,", "value = 1.5,"),
        ("assumed =", "asumed ="),
        ('inlets.coal = "coal"', ""),
        ("inlets.coal", "inlets.fuel"),
        ("inlets.coal", "coal"),
        ("royalty_factor", "royalty"),
        ("accounting.epri", "accounting.eprii"),
        ("[finance]", '[units.extra]\ntype = "quoted_cost"\n[finance]'),
        ("[finance]", '[specifications.size]\ntarget = "5 MW"\n[finance]'),
        ("[finance]", '[reference]\nflowsheet = "igcc"\nshares = "finance.*"\n[finance]'),
    ],
)
def test_the_schema_refuses_what_flowcost_refuses(validator, tmp_path, right, wrong):
    text = PLANT.replace(right, wrong)
    assert not validator.is_valid(tomllib.loads(text))
    (tmp_path / "plant.toml").write_text(text)
    with pytest.raises(flowcost.FlowcostError):
        flowcost.load(tmp_path / "plant.toml")


@pytest.mark.parametrize(
    ("table", "is_valid"),
    [
        ('[uncertainty]\ncoal.price = "uniform(1, 2) $/MMBtu"', True),
        ('[uncertainty]\ncoal.price = "unifrom(1, 2) $/MMBtu"', False),
        ('[uncertainty]\n"coal.price" = [1, 2]', False),
        ('[correlations]\n"a.b, c.d" = { value = -0.5, assumed = "why" }', True),
        ('[correlations]\n"a.b, c.d" = 50', False),
        ('[cases.dear]\n"coal.price" = "3 $/MMBtu"', True),
        ('[cases]\n"coal.price" = "3 $/MMBtu"', False),
        ('[optimize]\nminimize = "plant.coe"\nvary.a.b = { low = 1, high = "2 m" }', True),
        ('[optimize]\nminimise = "plant.coe"', False),
        ('[optimize.vary]\n"a.b" = [1, 2, 3]', False),
    ],
)
def test_the_tables_of_studies(validator, table, is_valid):
    assert validator.is_valid(tomllib.loads(PLANT + table)) == is_valid


def test_another_plugin_s_type_is_allowed_once_the_file_names_that_plugin(validator):
    text = PLANT.replace('"coal_feed"', '"peat_feed"')
    assert validator.is_valid(tomllib.loads('plugins = ["peat"]' + text))
    assert not validator.is_valid(tomllib.loads('plugins = ["igcc"]' + text))


def test_the_api_reference_names_all_that_a_plugin_can_use(pages):
    names = [*flowcost.__all__, *api.__all__, *testing.__all__]
    text = pages["api.md"] + pages["foundations.md"]
    assert [n for n in names if not re.search(rf"\b{n}\b", text)] == []
