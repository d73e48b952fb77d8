import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from flowcost import FlowcostError, Quantity, load

POUND, BTU = 0.45359237, 1055.05585262
OUTPUTS = ["plant.coe", "plant.tcr", "plant.fom", "asu.pfc", "plant.efficiency"]
FEEDS, PRICES, SHARES = st.floats(1e5, 2e6), st.floats(0, 9), st.floats(0.05, 1)


@given(FEEDS, PRICES, SHARES, st.floats(5, 110))
def test_the_same_inputs_in_other_units_give_the_same_costs(igcc, feed, price, share, air):
    customary = igcc.run(
        {
            "coal.mass_flow": f"{feed} lb/h",
            "coal.price": f"{price} $/MMBtu",
            "finance.capacity_factor": share,
            "asu.air_temperature": f"{air} degF",
        }
    )
    metric = igcc.run(
        {
            "coal.mass_flow": Quantity(feed * POUND / 3600, "kg/s"),
            "coal.price": f"{price / BTU} kUSD_2005/GJ",
            "finance.capacity_factor": f"{share * 100} %",
            "asu.air_temperature": f"{(air - 32) / 1.8} °C",
        }
    )
    for name in OUTPUTS:
        assert metric[name].m == pytest.approx(customary[name].m, rel=1e-10)


@given(
    st.lists(
        st.tuples(st.floats(-1e5, 2e6).map(round), SHARES, st.integers(0, 2)),
        min_size=1,
        max_size=6,
    )
)
def test_run_many_equals_run_case_by_case(igcc, cases):
    feeds, shares, spares = np.array(cases, dtype=float).T
    names = ("coal.mass_flow", "finance.capacity_factor", "gasifier.spare_trains")
    batch = igcc.run_many(
        dict(zip(names, (Quantity(feeds, "lb/h"), shares, spares), strict=True)), OUTPUTS
    )
    for index, (feed, share, spare) in enumerate(cases):
        case = dict(zip(names, (f"{feed} lb/h", share, spare), strict=True))
        assert batch.failed[index] == (feed <= 0)
        if feed <= 0:
            with pytest.raises(FlowcostError, match="impossible"):
                igcc.run(case)
            continue
        single = igcc.run(case)
        assert batch.warned[index] == bool(single.warnings)
        for name in OUTPUTS:
            assert batch[name].m[index] == pytest.approx(single[name].m, rel=1e-12)


def test_cases_beyond_one_chunk_keep_their_places(igcc):
    prices = np.linspace(0, 5, 50_001)
    prices[[7, 40_000]] = -1, np.nan
    batch = igcc.run_many({"coal.price": Quantity(prices, "USD_2005/MMBtu")}, ["coal.fuel"])
    expected = np.where(prices >= 0, prices * 489_685 * 11_666e-6 * 8760 * 0.75, np.nan)
    np.testing.assert_allclose(batch["coal.fuel"].m, expected, rtol=1e-12)
    assert np.flatnonzero(batch.failed).tolist() == [7, 40_000]


def test_an_input_that_needs_a_new_trace_can_be_an_array(igcc):
    cases = {"asu.engineering_factor": ["7 %", "12 %"], "gasifier.spare_trains": 1}
    batch = igcc.run_many(cases, ["asu.engineering", "asu.pfc", "gasifier.pfc"])
    assert batch["asu.engineering"].m / batch["asu.pfc"].m == pytest.approx([0.07, 0.12])
    assert batch["gasifier.pfc"].m == pytest.approx(213_420_400, rel=1e-5)


@pytest.mark.parametrize(
    ("cases", "words"),
    [
        ({"coal.price": np.ones(2)}, "needs a unit"),
        ({"finance.capacity_factor": np.array([75, 80])}, "ambiguous for a fraction"),
        ({"finance.capacity_factor": [0.5, 0.6], "asu.purity": [0.9] * 3}, "of one length"),
        ({"finance.capacity_facto": [0.5, 0.6]}, "Did you mean 'capacity_factor'"),
        ({"asu.accounting": ["epri", "none"]}, "batch of its own"),
    ],
)
def test_faulty_arrays_are_explained(igcc, cases, words):
    with pytest.raises(FlowcostError, match=words):
        igcc.run_many(cases)


def test_an_override_leaves_the_flowsheet_as_it_was(igcc):
    before = igcc.run()["plant.coe"]
    assert igcc.run({"coal.price": "3 $/MMBtu", "asu.amortised": "50 %"})["plant.coe"] != before
    assert igcc.run()["plant.coe"] == before


def test_a_value_outside_its_range_warns_and_strict_refuses(igcc):
    change = {"epri.engineering_factor": "30 %"}
    (warning,) = igcc.run(change).warnings
    assert str(warning).startswith(
        "epri.engineering_factor: 30 % is outside the valid range, 7 to 15 %"
    )
    assert "Rubin" in str(warning)
    with pytest.raises(FlowcostError, match="outside the valid range"):
        igcc.run(change, strict=True)


def test_a_wrong_name_gets_the_nearest(igcc):
    with pytest.raises(FlowcostError, match=r"Did you mean 'plant\.coe'"):
        igcc.run()["plant.ceo"]
    assert igcc.run().get("plant.ceo") is None


def test_a_flowsheet_survives_pickling(igcc):
    assert pickle.loads(pickle.dumps(igcc)).run()["plant.coe"] == igcc.run()["plant.coe"]


def test_a_result_can_come_back_from_another_process(igcc):
    result = igcc.run({"coal.price": "2 USD_2021/GJ", "gasifier.spare_trains": 1})
    copy = pickle.loads(pickle.dumps(result))
    assert dict(copy) == dict(result)
    assert copy.explain("coal.price") == result.explain("coal.price")


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda plant: plant.run("coal.price=2 $/GJ"), "not a mapping"),
        (lambda plant: plant.run_many([1, 2]), "not a mapping"),
        (lambda plant: plant.run({"coal": {"price": "2 $/GJ"}}), "name one of its inputs"),
        (lambda plant: plant.run()["coe"], r"Did you mean 'plant\.coe'"),
        (lambda plant: plant.save("x.json"), r"saved as \.toml"),
        (
            lambda plant: (
                plant.copy()
                .add("sun", "quoted_cost", capital="1 M$", generation="2 GW", accounting="none")
                .run(strict=True)
            ),
            "all its fuel is counted",
        ),
        (lambda _: load(None), "names no flowsheet"),
        (lambda _: load("igcc", plugins="absent.py"), r"absent\.py failed to load"),
        (
            lambda plant: (
                plant.copy()
                .specify("size", vary="coal.mass_flow", until="plant.net_power", equals=500)
                .run()
            ),
            "'equals' needs a unit, like MW",
        ),
    ],
)
def test_a_mistake_in_python_is_a_flowcost_error(igcc, mistake, words):
    with pytest.raises(FlowcostError, match=words):
        mistake(igcc)


def test_a_reference_plant_given_by_name_is_refused_with_the_fix():
    with pytest.raises(FlowcostError, match=r"'pc' is not a flowsheet. Pass flowcost.load"):
        load("pc-ccs").compare_with("pc")
