"""NETL's accounts. Expected values are NETL's, or are worked out by hand from its rows."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowcost

# Net MW, efficiency in percent and TPC in k$, derived from NETL's accounts.
CASES = {
    "B11A": (649.96, 38.64, 1306806),
    "B11B": (649.67, 29.95, 2440392),
    "B12A": (649.93, 40.27, 1364033),
    "B12B": (649.6, 31.5, 2468373),
    "B1A": (639.72, 42.97, 2446169),
    "B1B": (519.36, 32.51, 3224750),
    "B4A": (640.78, 41.07, 2175246),
    "B4B": (556.88, 33.78, 2883037),
    "B5A": (633.8, 39.89, 2422433),
    "B5B": (556.43, 33.72, 2915632),
    "B31A": (726.548, 53.62, 566971),
    "B31B": (645.738, 47.66, 1281324),
}
ORIGINAL = Path(__file__).parents[3] / "shared" / "data" / "netl" / "accounts.csv"
BASELINE = flowcost.load("netl-baseline")
TURBINE = {
    "combustor.firing_temperature": "1430 degC",
    "gas_turbine.cost_model": "netl_accounts",
    "gas_turbine.case": "B31A",
    "gas_turbine.accounts": "6",
}
INCLUDED = {
    f"{unit}.{key}": value
    for unit in ("air_compressor", "combustor")
    for key, value in (("cost_model", "included"), ("included_in", "gas_turbine"))
}


def baseline(case, **settings):
    return BASELINE.run({f"baseline.{k}": v for k, v in (settings | {"case": case}).items()})


def equipment(case, accounts, **settings):
    plant = flowcost.Flowsheet(basis="USD_2018")
    return plant.add("x", "netl_equipment", case=case, accounts=accounts, **settings).run()


def priced(unit, case, accounts, **more):
    settings = {"cost_model": "netl_accounts", "case": case, "accounts": accounts} | more
    return {f"{unit}.{key}": value for key, value in settings.items()}


def thousands(result, name):
    return result[name].m / 1e3


def said(result):
    return " ".join(map(str, result.warnings))


@pytest.mark.parametrize("case", CASES)
def test_each_case_at_its_own_size(case):
    result, (net, efficiency, tpc) = baseline(case), CASES[case]
    assert result["plant.net_power"].m == pytest.approx(net)
    assert result["plant.efficiency"].m == pytest.approx(efficiency, abs=0.01)
    assert thousands(result, "plant.tpc") == pytest.approx(tpc, abs=1)
    assert ("plant.co2_captured" in result) == case.endswith("B")
    is_coal = not case.startswith("B31")
    assert [("partly assumed" in str(w)) for w in result.warnings] == [True] * is_coal


@pytest.mark.skipif(not ORIGINAL.exists(), reason="the original table is not here")
@pytest.mark.parametrize("case", CASES)
def test_every_account_against_the_original_table(case):
    rows = csv.DictReader(ORIGINAL.read_text().splitlines())
    rows = [row for row in rows if row["case"] == case and row["in_total"] == "1"]
    result = baseline(case, net_power=f"{1.2 * CASES[case][0]} MW")
    plant = [row for row in rows if int(row["account"].split(".")[0]) <= 12]
    grown = sum(float(row["bec_kusd"]) * 1.2 ** float(row["exponent"]) for row in plant)
    for row in rows:
        ratio = grown / float(row["reference_value"]) if row["unit"] == "kUSD" else 1.2
        name = row["account"].replace("1.9.a", "1.9").replace(".", "_")
        expected = float(row["tpc_kusd"]) * ratio ** float(row["exponent"])
        found = thousands(result, f"baseline.account_{name}_tpc")
        assert found == pytest.approx(expected, rel=1e-6, abs=0.02), name


def test_a_coal_case_by_hand():
    result, tpc = baseline("B5A", operators=12, consumables="4 $/MWh"), 2422433e3
    labour = 1.25 * (12 * 38.5 * 1.3 * 8760 + 0.35 * 0.03 * tpc)
    materials, hourly = 0.65 * 0.03 * tpc, (4 * 633.8, 464732 / 2000 * 51.96)
    startup = labour / 2 + materials / 0.85 / 12 + 730 * (hourly[0] + hourly[1] / 4)
    toc = 1.202 * tpc + startup + 60 * 24 * sum(hourly) + 300 * 3000
    annual = 0.0707 * 1.154 * toc + labour + 0.02 * tpc + materials + 7446 * sum(hourly)
    assert result["baseline.toc"].m == pytest.approx(toc, rel=1e-6)
    assert result["plant.coe"].m == pytest.approx(annual / 7446 / 633.8, rel=1e-6)
    assert not result.warnings


def test_co2_is_counted_and_its_storage_paid():
    for case, product in (("B11B", 1347889), ("B12B", 1281601), ("B31B", 493588)):
        result = baseline(case)
        assert result["plant.co2_captured"].m_as("lb/h") == pytest.approx(product, rel=1e-5)
        assert result["plant.co2_emissions"].m_as("lb/h") == pytest.approx(product / 9, rel=1e-5)
        tonnes = product * 0.45359237e-3 * 7446
        assert result["plant.co2_storage_cost"].m == pytest.approx(10 * tonnes, rel=1e-5)
    carbon = 0.6375 * 464732 - (611.9 * 2000 / 24 - 0.097 * 464732)
    emitted = baseline("B5A")["plant.co2_emissions"].m_as("lb/h")
    assert emitted == pytest.approx(carbon * 44.01 / 12.011, rel=1e-4)
    assert "nothing pays" in said(baseline("B31B", include_storage=False))


@given(st.floats(0.76, 1.24), st.integers(2, 4))
def test_trains_multiply_the_capital(scale, trains):
    one = baseline("B12B", net_power=f"{scale * 649.6} MW", trains=1)
    many = baseline("B12B", net_power=f"{trains * scale * 649.6} MW", trains=trains)
    assert many["plant.tpc"].m == pytest.approx(trains * one["plant.tpc"].m)
    assert many["plant.coe"].m == pytest.approx(one["plant.coe"].m)
    assert "valid range" not in said(one) + said(many)


@pytest.mark.parametrize(
    ("scale", "machines", "warned"),
    [
        (0.3, 1, {"train_scale", "machine_load"}),
        (0.5, 1, {"train_scale"}),
        (0.76, 2, set()),
        (1.24, 2, set()),
        (1.5, 3, {"train_scale"}),
        (2.5, 5, {"train_scale"}),
    ],
)
def test_gas_turbines_are_whole_machines(scale, machines, warned):
    result = baseline("B31A", net_power=f"{scale * 726.548} MW")
    assert thousands(result, "baseline.account_6_1") == pytest.approx(machines * 76619.35 / 2)
    assert {warning.name.removeprefix("baseline.") for warning in result.warnings} == warned


def test_factors_can_be_set_and_other_money_used():
    own = baseline("B31A")
    for key in ("baseline", "netl_itemised"):
        result = BASELINE.run({f"{key}.project_contingency_factor": "0 %"})
        assert thousands(result, "baseline.account_6_1_tpc") == pytest.approx(1.2 * 76619.35)
        assert result["plant.tpc"].m == pytest.approx(
            own["plant.tpc"].m - own["plant.project_contingency"].m
        )
    assert baseline("B31A", capital_factor=2)["plant.tpc"].m == pytest.approx(
        2 * own["plant.tpc"].m
    )
    later = BASELINE.run({"money.basis": "USD_2021", "baseline.case": "B12A"})
    assert thousands(later, "plant.tpc") == pytest.approx(1364033 * 708.8 / 603.1, rel=2e-3)


def test_a_unit_with_no_accounts_may_use_the_method():
    plant = flowcost.Flowsheet(basis="USD_2018")
    result = plant.add("x", "quoted_cost", capital="100 $", accounting="netl_itemised").run()
    assert result["x.tpc"].m == pytest.approx(138)
    assert result["x.fom"].m == pytest.approx(138 * (1.25 * 0.4 * 0.019 + 0.02))


def test_a_co2_compressor_from_its_own_power():
    plant = flowcost.Flowsheet(basis="USD_2018")
    feed = {"temperature": "30 degC", "pressure": "1.9 bar", "mass_flow": "560 tonne/h"}
    plant.add("co2", "material_feed", composition={"CO2": "100 %"}, **feed)
    plant.add("comp", "compressor", inlets={"gas": "co2"}, outlet_pressure="90 bar", stages="6")
    plant.add("end", "sink", inlets={"feed": "comp"}).set({"plant.electricity_price": "60 $/MWh"})
    result = plant.run(priced("comp", "B12B", "5.4"))
    expected = 61459.99 * (result["comp.power"].m / 44.38) ** 0.61
    assert thousands(result, "comp.pfc") == pytest.approx(expected)
    assert thousands(result, "comp.tpc") == pytest.approx(expected * 1.175 * 1.2)
    assert "comp" not in said(result)
    assert result["comp.cooling_water"].m > 0
    assert "size_ratio.compressor_power" in said(plant.run(priced("comp", "B31B", "5.4")))
    assert "comp" not in said(plant.run(priced("comp", "B31B", "5.4", trains=3)))
    assert "% CO2" in said(flowcost.load("cog-ccpp").run(priced("compressor", "B31B", "5.4")))


def test_a_gas_turbine_is_one_machine_with_its_compressor_and_combustor():
    plant = flowcost.load("ngcc-equipment")
    result = plant.run(TURBINE | INCLUDED)
    assert thousands(result, "gas_turbine.pfc") == pytest.approx(82353 / 2, abs=1)
    assert result["combustor.tcr"].m == result["air_compressor.tcr"].m == 0
    assert 35 < result["plant.coe"].m < 50
    assert [warning.name for warning in result.warnings] == ["superheater.costed_temperature"]
    assert "priced again" in said(plant.run(TURBINE))
    assert "machine_load" in said(plant.run(TURBINE | INCLUDED | {"gas.mass_flow": "3 kg/s"}))
    for name in ("gas_turbin", "combustor", "air_compressor", "{x}", ""):
        with pytest.raises(flowcost.FlowcostError, match="no unit of that name has an equipment"):
            plant.run(TURBINE | INCLUDED | {"combustor.included_in": name})


def test_capture_is_scaled_on_its_co2_and_on_the_volume_of_its_gas():
    result = flowcost.load("ngcc-ccs90").run(priced("capture", "B31B", "5.1"))
    volume = result["ngcc.flue_gas_flow"].m_as("mol/s") * 8.314463 * 363.15 / 101325
    ratios = (
        result["capture.co2_captured"].m_as("lb/h") / 493587.9,
        volume / 0.3048**3 * 60 / 2553158,
    )
    expected = 224191 * ratios[0] ** 0.6 + 149461 * ratios[1] ** 0.6
    assert thousands(result, "capture.pfc") == pytest.approx(expected, rel=1e-5)


def test_a_plant_with_capture_is_not_scaled_from_a_case_without():
    plant = flowcost.load("ngcc-ccs90")
    plant.add("wiring", "netl_equipment", case="B31A", accounts="11.1")
    assert 'Set case = "B31B"' in said(plant.run())
    assert not plant.run({"wiring.case": "B31B"}).warnings
    assert not plant.run({"wiring.accounts": "6", "wiring.size.gas_turbines": 2}).warnings


def test_a_size_that_is_not_known_follows_the_fuel_and_says_so():
    for case, account, fuel, bec, exponent in (
        ("B1A", "3.1", 435417.9, 7904.3, 0.71),
        ("B5B", "5.7", 482580.3, 123832, 0.8),
        ("B31A", "11.8", 205630.3, 7074.6, 1.36),
    ):
        result = equipment(case, account, size={"fuel_feed": f"{1.1 * fuel} lb/h"})
        assert thousands(result, "x.pfc") == pytest.approx(bec * 1.1**exponent, rel=2e-5)
        assert "the fuel feed" in " ".join(result.explain("x.pfc").replace("│", "").split())
        assert "size_ratio.fuel_feed" in said(equipment(case, account, size={"fuel_feed": "1 t/h"}))


@pytest.mark.parametrize(
    ("accounts", "settings", "words"),
    [
        ("5.4", {}, "no account '5.4'. Choose a case that has it: B11B, B12B"),
        ("99", {}, "flowcost list netl_accounts B31A"),
        ("", {}, "no account ''"),
        ("9.1", {}, "Set size.cooling_tower_duty"),
        ("9.1", {"size": {"cooling_tower_duty": "3 kg/s"}}, "MMBtu/h"),
        ("9.1", {"size": {"duty": "3 MW"}}, "Give: cooling_tower_duty, fuel_feed"),
        ("9.1", {"size": {"cooling_tower_duty": "-3 MW"}}, "must be above 0"),
        ("9", {"sized_by": "power"}, "does not pair a size with a value"),
        ("9.1", {"sized_by": "power"}, "cannot be sized by 'power'"),
        ("7.4", {"sized_by": "gas.volume_flow"}, "needs an inlet of gas"),
        ("6", {"size": {"gas_turbines": 1.5}}, "whole number"),
        ("6", {"size": {"fuel_feed": "1 t/h"}, "sized_by": "fuel_feed=a.b"}, "given twice"),
    ],
)
def test_bad_settings_say_what_to_do(accounts, settings, words):
    with pytest.raises(flowcost.FlowcostError, match=words):
        equipment("B31A", accounts, **settings)


def test_a_whole_plant_refuses_what_its_case_lacks():
    with pytest.raises(flowcost.FlowcostError, match="has no gas turbine"):
        baseline("B12A", gas_turbines=2)
    with pytest.raises(flowcost.FlowcostError, match="choose case B31B"):
        BASELINE.copy().add("end", "sink", inlets={"feed": "baseline.co2"}).run()


def test_another_plant_reads_none_of_the_tables(tmp_path):
    script = (
        "import sys; from flowcost.cli.main import main;"
        "sys.addaudithook(lambda event, args: event == 'open' and print(args[0], file=sys.stderr));"
        "main(['run', sys.argv[1]])"
    )
    for plant, reads in (("igcc", False), ("netl-baseline", True)):
        command = [sys.executable, "-c", script, plant]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
        assert ("accounts.csv" in done.stderr) == reads
