"""The bundled combined cycles as wholes."""

import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import tomli_w

import flowcost
from flowcost import FlowcostError, Quantity
from flowcost.interface.result import view_of


def test_the_paper_s_npv_is_a_known_miss(cli):
    status, out, _ = cli("validate", "cog-ccpp", "--summary")
    (row,) = (line.split() for line in out.splitlines() if line.startswith("plant.npv"))
    assert (status, row[2], round(float(row[3]), 1), row[5]) == (0, "9.51", -25.9, "missed")


@pytest.mark.parametrize(
    "words", [["--strict"], ["--format", "json"], ["--set", "gas_turbine.efficiency=88 %"]]
)
def test_every_run_says_what_the_bundled_inputs_miss(cli, cog, words):
    result = cog.run()
    npv, capital = (result[name].m_as("MCAD_2016") for name in ("plant.npv", "plant.tcr"))
    status, _, err = cli("run", "cog-ccpp", *words)
    assert status == 0
    assert f"With its bundled inputs it gives an NPV of {npv:.1f} million" in err
    assert f"{capital:.1f} million of capital" in err


def test_the_page_and_the_workbook_say_so_too(cli):
    assert cli("run", "cog-ccpp", "--output", "a.html", "--output", "a.xlsx").status == 0
    with zipfile.ZipFile("a.xlsx") as book:
        cells = b"".join(map(book.read, book.namelist())).decode(errors="ignore")
    for text in (Path("a.html").read_text("utf-8"), cells):
        assert "-25.9 million Canadian dollars where the paper has +9.5" in text


def test_the_bundled_plants_run_without_warnings(cog, ngcc):
    assert cog.run().warnings == ngcc.run().warnings == []


def test_an_exhaust_that_could_not_leave_the_stack_is_warned_of(ngcc):
    warnings = ngcc.run({"gas_turbine.outlet_pressure": "1.027 bar"}).warnings
    assert [str(warning).split(",")[0] for warning in warnings] == [
        "feed_heater: its gas leaves at 0.997 bar"
    ]


def test_the_existing_plants_cooling_water_follows_the_rule_of_eq_6(cog):
    result = cog.run()
    share = result["project.existing_power"].m / result["lp_turbine.power"].m
    expected = share * result["condenser.cooling_duty"].m_as("GJ/h") * 8000 * 0.048 * 1.27
    assert result["project.cost_savings"].m_as("CAD_2016/yr") == pytest.approx(expected, abs=500)


def test_the_water_goes_round_a_loop(cog):
    loops = nx.strongly_connected_components(view_of(cog.run()).model.layout.graph)
    loop = next(loop for loop in loops if "hotwell" in loop)
    assert {"condenser", "lp_pump", "feed_heater", "superheater", "lp_turbine"} <= loop


def test_the_hotwell_makes_up_steam_that_is_sent_away(cog):
    plant = cog.copy().add("tap", "splitter", fraction="25 %", inlets={"feed": "lp_header"})
    plant.add("process", "sink", inlets={"feed": "tap.first"})
    result = plant.connect("tap.second", "lp_turbine.steam").run()
    assert result["hotwell.make_up"].m == pytest.approx(0.25 * 6.56 * 4.646)
    assert result["lp_turbine.power"].m == pytest.approx(0.75 * cog.run()["lp_turbine.power"].m)


def test_a_loop_with_no_hotwell_has_no_flow(cog):
    plant = cog.copy().remove("hotwell").connect("condenser.water", "lp_pump.water")
    with pytest.raises(FlowcostError, match="hotwell"):
        plant.run()


@pytest.mark.parametrize(
    ("vary", "until", "target"),
    [
        ("cog.mass_flow", "plant.net_power", Quantity(55, "MW")),
        ("hp_split.fraction", "superheater.outlet_temperature", Quantity(520, "degC")),
    ],
)
def test_a_specification_is_met_around_the_loops(rated, vary, until, target):
    found = rated.copy().specify("aim", vary=vary, until=until, equals=target).run()[vary]
    assert rated.run({vary: found})[until].m == pytest.approx(target.m, rel=1e-8)


def test_the_fuel_flow_sizes_the_whole_plant(cog):
    one, two = cog.run(), cog.run({"cog.mass_flow": "9.292 kg/s"})
    for name in ("plant.net_power", "plant.exchanger_area", "hotwell.mass_flow", "plant.revenue"):
        assert two[name].m == pytest.approx(2 * one[name].m, rel=1e-9)
    assert two["stack.temperature"].m == pytest.approx(one["stack.temperature"].m, rel=1e-9)


def test_money_reaches_canada_by_visible_steps(cog):
    text = cog.run().explain("gas_turbine.purchase", 3)
    for step in ("money.cepci_1982 = 314", "money.cepci_2016 = 541.7", "purchasing power parity"):
        assert step in " ".join(text.replace("│", " ").split())


def test_the_six_sized_areas_give_the_sized_plant_back(cog, rated, areas):
    sized = cog.run()
    again = rated.run({name: sized[name] for name in areas})
    for name in ("plant.net_power", "stack.temperature", "superheater.outlet_temperature"):
        assert again[name].m == pytest.approx(sized[name].m, rel=1e-7)


@pytest.mark.parametrize("plant", ["cog", "rated"])
def test_an_array_gives_what_single_cases_give(plant, request):
    plant, outputs = request.getfixturevalue(plant), ["plant.npv", "stack.temperature"]
    cases = {
        "cog.mass_flow": Quantity([4.0, 4.646, 5.0, 4.5], "kg/s"),
        "combustor.firing_temperature": Quantity([1240.0, 1300, 1230, 1240], "degC"),
        "hp_pump.outlet_pressure": Quantity([123.0, 100, 180, 123], "bar"),
        "gas_turbine.efficiency": Quantity([89.0, 88, 87, 92], "%"),
    }
    batch = plant.run_many(cases, outputs)
    assert batch.failed.tolist() == [False, False, False, True]
    for index in range(3):
        one = plant.run({name: column[index] for name, column in cases.items()})
        for name in outputs:
            assert batch[name].m[index] == pytest.approx(one[name].m, rel=1e-12)


def test_every_design_within_the_bounds_converges(rated, areas):
    rng = np.random.default_rng(0)
    cases = {name: Quantity(14 * 80 ** rng.random(300), "m**2") for name in areas}
    cases["hotwell.water_to_fuel"] = Quantity(rng.uniform(3, 10, 300), "kg/kg")
    cases["hp_split.fraction"] = Quantity(rng.uniform(10, 90, 300), "%")
    batch = rated.run_many(cases, ["plant.npv"])
    assert not [reason for reason in batch.errors if "converge" in reason]
    pumps_vapour = sum(cases for reason, cases in batch.errors.items() if "second law" in reason)
    assert (batch.failed.sum() - pumps_vapour.sum()) / 300 < 0.3


def test_designs_on_the_boiling_line_converge(cog, rated, areas):
    rng, sized = np.random.default_rng(0), cog.run()
    offsets = 10 ** rng.uniform(-11, -6, 200) * rng.normal(size=(6, 200))
    cases = {name: sized[name] * (1 + row) for name, row in zip(areas, offsets, strict=True)}
    assert rated.run_many(cases, ["plant.npv"]).errors == {}


def test_the_order_of_the_units_does_not_matter(rated, tmp_path):
    rated.save(tmp_path / "plant.toml")
    tables = tomllib.loads((tmp_path / "plant.toml").read_text())
    tables["units"] = dict(reversed(tables["units"].items()))
    (tmp_path / "plant.toml").write_text(tomli_w.dumps(tables))
    turned = flowcost.load(tmp_path / "plant.toml").run()
    assert turned["plant.npv"].m == pytest.approx(rated.run()["plant.npv"].m, rel=1e-8)


def test_the_gas_plant_is_a_usual_combined_cycle(ngcc):
    result = ngcc.run()
    assert 47 < result["plant.efficiency"].m < 54
    # NETL's gas has 1.042 carbon atoms in a molecule of 17.33 kg/kmol.
    carbon = 12 / 17.33 * 1.042 + result["air.air.flows.CO2"].m_as("kmol/s")
    assert result["stack.co2"].m_as("kg/s") == pytest.approx(carbon * 44.01, rel=1e-3)


def test_its_exhaust_feeds_the_deep_capture_group(ngcc):
    plain, captured = ngcc.run(), flowcost.load("ngcc-equipment-ccs").run()
    made = plain["plant.co2_emissions"].m
    assert captured["plant.co2_captured"].m == pytest.approx(0.95 * made, rel=1e-6)
    assert captured["plant.co2_emissions"].m == pytest.approx(0.05 * made, rel=1e-6)
    assert captured["reference.plant.coe"].m == pytest.approx(plain["plant.coe"].m)
    assert 0.8 < captured["plant.net_power"].m / plain["plant.net_power"].m < 0.9
    assert captured.warnings == []


def test_other_flowsheets_load_no_property_library():
    code = (
        "import sys, flowcost, flowcost.plugins.combined_cycle; flowcost.load('igcc').run(); "
        "assert not {'cantera', 'seuif97'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_run_with_an_irr_does_not_wait_for_scipy():
    # Like the command, keep pint from importing Dask, an old one of which imports SciPy.
    code = "import sys; sys.modules['dask'] = None; "
    code += "import flowcost; flowcost.load('cog-ccpp').run(); "
    code += "assert not {'scipy.optimize', 'scipy.special'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_best_design_is_found_from_a_poor_start(cog, areas):
    start = dict.fromkeys(areas, "100 m**2")
    start |= {"hotwell.water_to_fuel": "4 kg/kg", "hp_split.fraction": "20 %"}
    best = flowcost.optimize(cog, overrides=start, starts=1)
    assert best.converged
    assert best.result["stack.temperature"].m >= 75

    # With the outlet states fixed, water and split decide all, so a grid finds the same optimum.
    water, split = np.meshgrid(np.arange(5, 7, 0.01), np.arange(30, 90, 0.5))
    cases = {
        "hotwell.water_to_fuel": Quantity(water.ravel(), "kg/kg"),
        "hp_split.fraction": Quantity(split.ravel(), "%"),
    }
    grid = cog.run_many(cases, ["plant.npv", "stack.temperature", *areas])
    allowed = grid["stack.temperature"].m >= 75
    for name in areas:
        allowed &= (grid[name].m >= 14) & (grid[name].m <= 1120)
    index = np.argmax(np.where(allowed, grid["plant.npv"].m, -np.inf))
    assert 0 <= best.objective.m - grid["plant.npv"].m[index] < 0.5e6
    assert best.inputs["hp_split.fraction"].m == pytest.approx(split.flat[index], abs=0.5)
    assert best.inputs["hotwell.water_to_fuel"].m == pytest.approx(water.flat[index], abs=0.02)


def test_a_stack_hotter_than_the_exhaust_is_infeasible(cog):
    with pytest.raises(FlowcostError, match=r"infeasible.*stack\.temperature >= 800"):
        flowcost.optimize(cog, subject_to=["stack.temperature >= 800 degC"], starts=1)


def test_an_infeasible_design_is_not_blamed_on_a_constraint_that_always_holds(cli):
    # Sized by their outlets, the exchangers give 540 degC anywhere, but never 99.9 % steam.
    bounds = ("hotwell.water_to_fuel=3..10 kg/kg", "hp_split.fraction=10..90 %")
    status, _, err = cli("optimize", "cog-ccpp", "--vary", bounds[0], "--vary", bounds[1])
    assert status == 2
    assert "outlet_quality" in err
    assert "540" not in err
