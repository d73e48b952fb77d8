"""A bare $ is the overridden basis in every study, and its own file's basis in a file."""

import pytest

import flowcost

BASIS, PRICE, COE = {"money.basis": "USD_2023"}, "coal.price", "plant.coe"
SET = {"overrides": BASIS, "outputs": [COE]}
TWO = {PRICE: "2 $/MMBtu"}
NEARLY_TWO = "uniform(1.9999999, 2.0000001) $/MMBtu"
STUDIES = {
    "run": lambda p, _: p.run(BASIS | TWO),
    "run_many": lambda p, _: p.run_many(BASIS | {PRICE: ["2 $/MMBtu"]}),
    "list": lambda p, _: flowcost.sweep(p, TWO, **SET),
    "items": lambda p, _: flowcost.sweep(p, {PRICE: ["2 $/MMBtu"]}, **SET),
    "range": lambda p, _: flowcost.sweep(p, {PRICE: "2..2:2 $/MMBtu"}, **SET),
    "cases": lambda p, _: flowcost.sweep(p, cases=[TWO], **SET),
    "a case's basis": lambda p, _: flowcost.sweep(p, cases=[BASIS | TWO]),
    "a case's basis and a grid": lambda p, _: flowcost.sweep(p, TWO, cases=[BASIS]),
    "table of cases": lambda p, table: flowcost.sweep(p, cases=table, **SET),
    "fleet": lambda p, table: flowcost.fleet(p, table, **SET),
    "sample": lambda p, _: flowcost.sample(p, {PRICE: NEARLY_TWO}, only=True, samples=4, **SET),
}


@pytest.fixture
def table(tmp_path):
    (tmp_path / "t.csv").write_text("case,coal.price [$/MMBtu]\na,2\n")
    return tmp_path / "t.csv"


@pytest.mark.parametrize("study", STUDIES)
def test_a_bare_dollar_follows_the_overridden_basis(igcc, table, study):
    expected = igcc.run(BASIS | {PRICE: "2 USD_2023/MMBtu"})[COE].magnitude
    assert STUDIES[study](igcc, table)[COE].magnitude == pytest.approx(expected, rel=1e-7)


def test_a_fleets_output_names_that_money(igcc, table):
    flowcost.fleet(igcc, table, **SET).save(table.with_name("out.csv"))
    assert "coal.price [USD_2023/MMBtu]" in table.with_name("out.csv").read_text("utf-8")


def test_a_files_own_tables_keep_its_basis(igcc, tmp_path):
    (tmp_path / "p.toml").write_text(
        f'format = 1\nextends = "igcc"\n[cases.a]\n"{PRICE}" = "2 $/MMBtu"\n'
        f'[uncertainty]\n"{PRICE}" = "{NEARLY_TWO}"\n'
    )
    plant = flowcost.load(tmp_path / "p.toml")
    in_file = igcc.run(BASIS | {PRICE: "2 USD_2005/MMBtu"})
    assert flowcost.sweep(plant, **SET)[COE].m[-1] == pytest.approx(in_file[COE].m)
    drawn = flowcost.sample(plant, samples=4, overrides=BASIS, outputs=[PRICE])[PRICE]
    assert drawn.m_as("USD_2005/MMBtu") == pytest.approx(2)
