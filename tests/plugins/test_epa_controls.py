"""EPA's controls, against the figures of its table and plain arithmetic."""

import csv
import itertools
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowcost
from flowcost import api, testing

HOURS, LB = 0.85 * 8760, 0.45359237
TOPS = [100, 300, 500, 700, 1000]
ORDER = ["low_nox_burners", "sncr", "scr", "spray_dryer", "fabric_filter", "wet_fgd"]
ORDER += ["co2_retrofit"]


def chain(*types, host="coal_boiler", **inputs):
    """Return a host with controls that are named after their types; a second one ends in 2."""
    if host == "coal_boiler":
        usual = {"gross_power": "500 MW", "firing": "wall", "nox_rate": "1 lb/MMBtu"}
        inputs = usual | inputs
    plant = flowcost.Flowsheet(basis="USD_2011").add("host", host, **inputs)
    plant.set({"finance.capacity_factor": "85 %", "finance.fixed_charge_factor": "10 %"})
    last = "host"
    for kind in (*types, "stack"):
        name = kind + "2" * (kind in plant.units)
        own = {"removal": "15 %"} if kind == "sncr" else {}
        plant.add(name, kind, inlets={"flue_gas": f"{last}.flue_gas"}, **own)
        last = name
    return plant.add("emissions", "emission_results")


def at_sizes(plant, sizes, *names):
    batch = plant.run_many({"host.gross_power": flowcost.Quantity(np.array(sizes), "MW")}, names)
    return [batch[name].m for name in names]


def said(plant, settings=None):
    return " ".join(map(str, plant.run(settings).warnings))


def test_the_plugins_pass_the_kit():
    testing.check_plugin("epa_controls", "wet_fgd")


@pytest.mark.parametrize(
    ("kind", "tops", "capital", "fixed", "variable"),
    [
        ("scr", TOPS, [349, 287, 266, 255, 244], [1.86, 0.81, 0.69, 0.63, 0.57], 1.3),
        ("fabric_filter", TOPS, [274, 222, 202, 189, 177], [1, 0.8, 0.7, 0.7, 0.6], 0.06),
        ("wet_fgd", TOPS, [860, 629, 544, 495, 447], [24.2, 11.5, 8.6, 8, 6.6], 2.3),
        (
            "spray_dryer",
            [50, *TOPS],
            [894, 734, 538, 465, 442, 442],
            [29.6, 17.7, 8.9, 6.8, 5.9, 5.5],
            2.8,
        ),
    ],
)
def test_each_bands_figures_hold_at_its_top_and_no_cost_falls_with_size(
    kind, tops, capital, fixed, variable
):
    plant, names = chain(kind), [f"{kind}.{rung}" for rung in ("tcr", "fom", "vom")]
    tcr, fom, vom = (x / np.array(tops) for x in at_sizes(plant, tops, *names))
    assert tcr / 1000 == pytest.approx(capital, abs=1)
    assert fom / 1000 == pytest.approx(fixed)
    assert vom / HOURS == pytest.approx(variable)
    for cost in at_sizes(plant, np.arange(25.0, 1500), *names):
        growth = np.diff(np.log(cost)) / np.diff(np.log(np.arange(25, 1500)))
        assert 0.2 < growth.min() <= growth.max() < 1 + 1e-9


@pytest.mark.parametrize(
    ("firing", "air", "removal", "capital", "fixed"),
    [
        ("wall", "full", 72, 65, 0.5),
        ("wall", "none", 57, 48, 0.3),
        ("tangential", "close_coupled", 42, 26, 0.2),
        ("tangential", "separated", 47, 35, 0.2),
        ("tangential", "full", 62, 41, 0.3),
    ],
)
def test_burners_follow_the_firing_and_the_air(firing, air, removal, capital, fixed):
    result = chain("low_nox_burners", firing=firing).run({"low_nox_burners.overfire_air": air})
    assert result["plant.tcr"].m == pytest.approx(capital * 0.6**0.36 * 500e3)
    assert result["low_nox_burners.fom"].m == pytest.approx(fixed * 500e3)
    assert result["plant.nox_emissions"].m_as("lb/h") == pytest.approx(50 * (100 - removal))
    assert result.warnings == []


def test_a_gas_boiler_takes_its_variable_om_per_net_mwh_as_it_charges_it():
    plant = chain(host="gas_boiler", gross_power="200 MW", auxiliary_share="10 %")
    result = plant.run({"host.variable_om": "2 $/MWh net", "host.fuel_price": "0 $/GJ"})
    assert result["host.vom"].m == pytest.approx(2 * 180 * HOURS)
    with pytest.raises(flowcost.FlowcostError, match="this input is net"):
        plant.run({"host.variable_om": "2 $/MWh gross"})


@pytest.mark.parametrize("host", ["gas_boiler", "gas_plant"])
def test_scr_on_gas_takes_the_row_for_gas(host):
    inputs = {"gross_power": "400 MW", "heat_rate": "10000 Btu/kWh", "nox_rate": "0.1 lb/MMBtu"}
    result = chain("scr", host=host, **inputs).run()
    annual = (0.1 * 80 * 0.5**0.35 + 1.2) * 400e3 + 0.13 * 400 * HOURS
    assert result["plant.nox_removal_cost"].m == pytest.approx(annual / (0.32 * LB * HOURS))
    assert result["scr.ammonia"].m == pytest.approx(320 * LB * 17.031 / 46.005, rel=1e-4)
    assert result.warnings == []
    assert "cooled or treated" in said(chain("co2_retrofit", "scr", host=host, **inputs))


@pytest.mark.parametrize(
    ("plant", "settings", "words"),
    [
        (chain("scr", host="gas_plant"), {}, "Set the host's nox_rate"),
        (chain("fabric_filter", host="gas_boiler"), {}, "carries no coal dust"),
        (chain("spray_dryer", host="gas_boiler"), {}, "not from a coal host"),
        (chain("low_nox_burners", host="gas_boiler"), {}, "wall or tangential"),
        (chain("low_nox_burners", firing="cyclone"), {}, "wall or tangential"),
        (chain("low_nox_burners"), {"low_nox_burners.overfire_air": "separated"}, "full or none"),
        (chain("scr"), {"scr.removal": "0 %"}, "above 0"),
        (chain("scr"), {"scr.cost_model": "epa_controls", "scr.control": "x"}, "one of burners"),
    ],
)
def test_what_the_table_lacks_is_refused(plant, settings, words):
    with pytest.raises(flowcost.FlowcostError, match=words):
        plant.run(settings)


@pytest.mark.parametrize(("first", "second"), [*itertools.permutations(ORDER, 2)])
def test_two_controls_warn_only_in_a_senseless_order(first, second):
    rank = ORDER.index
    is_sensible = rank(first) < rank(second) and (first, second) != ("spray_dryer", "wet_fgd")
    warned = {w.name for w in chain(first, second).run().warnings} - {"co2_retrofit"}
    assert len(warned) == (not is_sensible)


def test_a_filter_may_precede_a_spray_dryer_if_another_follows():
    plant = chain("fabric_filter", "spray_dryer", "fabric_filter")
    assert said(plant, {"fabric_filter.removal": "90 %"}) == ""


@pytest.mark.parametrize("host", ["coal_boiler", "pc_plant"])
def test_new_controls_stand_ahead_of_the_hosts_own_fgd(host):
    kinds = "low_nox_burners", "scr", "fabric_filter"
    assert said(chain(*kinds, host=host, scrubbed=True, nox_rate="0.9 lb/MMBtu")) == ""


def test_a_whole_train_gives_each_pollutant_its_cost():
    result = chain("low_nox_burners", "scr", "spray_dryer", "fabric_filter").run()

    def annual(capital, fixed, variable):
        return (0.1 * capital + fixed) * 500e3 + variable * 500 * HOURS

    expected = {
        "nox": (annual(65 * 0.6**0.36, 0.5, 0.09) + annual(266, 0.69, 1.3), 1 - 0.28 * 0.1),
        "so2": (annual(465, 6.8, 2.8), 2 * 0.92),
        "pm25": (annual(202, 0.7, 0.06), 0.01 * 0.995),
    }
    for name, (cost, rate) in expected.items():
        tonnes = rate * 5 * LB * HOURS
        assert result[f"plant.{name}_removal_cost"].m == pytest.approx(cost / tonnes)
        amount = "abatement" if name == "nox" else f"{name}_removal"
        assert result[f"emissions.{amount}"].m == pytest.approx(tonnes)
    assert result["spray_dryer.removal_cost"] == result["plant.so2_removal_cost"]
    assert result.warnings == []


@pytest.mark.parametrize("capture", ["co2_retrofit", "deep_capture"])
def test_a_spray_dryer_serves_capture_and_counts_into_its_cost(capture):
    plant = chain("low_nox_burners", "sncr", "scr", "spray_dryer", "fabric_filter", capture)
    settings = {"host.coal": "prb", "host.so2_rate": "0.3 lb/MMBtu", "host.gross_power": "600 MW"}
    result = plant.run(settings)
    assert result.warnings == []
    parts = result["plant.capture_cost"] + result["plant.co2_storage_cost"]
    whole = result["emissions.abatement"] * result["emissions.abatement_cost"]
    assert (whole - parts).m_as("USD_2011/yr") == pytest.approx(result["spray_dryer.annual_cost"].m)


SERIES = {
    "scr": (0.9, "plant.nox_removed", 5000),
    "low_nox_burners": (0.72, "plant.nox_removed", 5000),
    "fabric_filter": (0.995, "plant.pm25_removed", 50),
    "spray_dryer": (0.92, "plant.so2_removed", 10_000),
}


@pytest.mark.parametrize("kind", SERIES)
def test_a_second_unit_adds_nothing_past_the_limit(kind):
    limit, name, inlet = SERIES[kind]
    plant = chain(kind, kind)
    result = plant.run()
    assert result[name].m_as("lb/h") == pytest.approx(limit * inlet)
    assert [warning.name for warning in result.warnings] == [f"{kind}2"]
    assert np.isnan(result[f"{kind}2.removal_cost"].m)
    assert "is above the" in said(chain(kind), {f"{kind}.removal": f"{100 * limit + 0.3} %"})
    if kind != "spray_dryer":
        halves = {f"{kind}.removal": "50 %", f"{kind}2.removal": f"{100 * limit} %"}
        assert "after what its like upstream removes" in said(plant, halves)


@pytest.fixture(scope="module", params=SERIES)
def bypassed(request):
    kind = request.param
    plant = chain(kind, kind).add("tee", "splitter", inlets={"feed": "host"}, fraction="50 %")
    plant.connect("tee.first", f"{kind}.flue_gas")
    plant.add("join", "mixer", inlets={"first": kind, "second": "tee.second"})
    return kind, plant.connect("join", f"{kind}2.flue_gas")


@given(share=st.floats(0.1, 0.9))
def test_the_limit_holds_however_the_gas_is_piped(bypassed, share):
    kind, plant = bypassed
    limit, name, inlet = SERIES[kind]
    result = plant.run({"tee.fraction": share})
    assert result[name].m_as("lb/h") == pytest.approx(limit * inlet)
    assert ("split or mixed" in str(result.warnings)) == (kind == "low_nox_burners")


def test_nox_stops_at_the_least_that_the_control_reaches():
    plant = chain("scr", nox_rate="0.1 lb/MMBtu")
    assert plant.run()["scr.removal"].m == pytest.approx(80)
    assert plant.run({"scr.least_nox": "0.05 lb/MMBtu"})["scr.removal"].m == pytest.approx(50)
    assert "above the 80 %" in said(plant, {"scr.removal": "90 %"})
    for rate in (0, 0.02):
        assert "no NOx left" in said(plant, {"host.nox_rate": f"{rate} lb/MMBtu"})


@pytest.mark.parametrize("kind", [*SERIES, "wet_fgd"])
def test_sizes_beyond_the_table_warn_and_own_figures_replace_it(kind):
    plant = chain(kind)
    assert "25 MW" in said(plant, {"host.gross_power": "20 MW"})
    assert "1500 MW" in said(plant, {"host.gross_power": "1600 MW"})
    own = {"capital": "100 $/kW", "fixed_om": "2 $/kW/yr", "variable_om": "3 $/MWh"}
    result = plant.run({f"{kind}.{key}": value for key, value in own.items()})
    assert result[f"{kind}.annual_cost"].m == pytest.approx(12 * 500e3 + 1500 * HOURS)


def test_a_spray_dryer_is_for_low_sulfur_and_idle_on_scrubbed_gas():
    plant = chain("spray_dryer")
    assert "Use a wet_fgd" in said(plant, {"host.so2_rate": "5 lb/MMBtu"})
    idle = plant.run({"host.scrubbed": True})
    assert (idle["spray_dryer.annual_cost"].m, idle.warnings) == (0, [])


def test_the_table_costs_any_unit_and_explain_leads_to_its_curve():
    plant = chain("sncr", gross_power="300 MW")
    result = plant.run({"sncr.cost_model": "epa_controls", "sncr.control": "sncr_coal"})
    found = [result[f"sncr.{rung}"].m for rung in ("tcr", "fom", "vom")]
    assert found == pytest.approx([30 * 300e3, 0.27 * 300e3, 1.2 * 300 * HOURS])
    text = " ".join(chain("wet_fgd").run().explain("wet_fgd.scrubber", 3).split())
    for words in ("reference_size = 500 MW", "exponent = 0.284", "SLSFOUBC1", "inference"):
        assert words in text


def test_the_library_is_searched(cli):
    assert "pulse_jet_filter" in cli("list", "baghouse").out
    assert "465 x (500 / MW)^0.284" in cli("show", "lime_spray_dryer").out


def test_another_plant_does_not_read_the_table():
    script = "import flowcost; from flowcost.plugins.epa_controls.table import rows;"
    script += "flowcost.load('igcc').run(); assert rows.cache_info().misses == 0"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_every_row_of_epas_file_is_met(root):
    path = root.parent / "shared" / "data" / "epa_utility_controls.csv"
    if not path.exists():
        pytest.skip("EPA's file is not here")
    from flowcost.plugins.epa_controls.table import rows

    plant = chain("scr").set({"scr.cost_model": "epa_controls", "scr.control": "scr_coal"})
    for each in csv.DictReader(path.read_text("utf-8").splitlines()):
        is_band = not float(each["model_mw"])
        code = each["id"][:-1] if is_band else each["id"]
        (key,) = (key for key, row in rows().items() if code in row.measures)
        size = float(each["max_mw"] or 999) + 1 if is_band else float(each["model_mw"])
        result = plant.run({"scr.control": key, "host.gross_power": f"{size} MW"})
        assert rows()[key].removal == float(each["removal_pct"])
        assert result["scr.epa_capital"].m == pytest.approx(
            float(each["capital_usd_per_kw"]), abs=1
        )
        assert result["scr.epa_fixed_om"].m == pytest.approx(float(each["fom_usd_per_kw_yr"]))
        assert result["scr.epa_variable_om"].m == float(each["vom_usd_per_mwh"])
        if not is_band:
            assert result["scr.epa_capital_exponent"].m == float(each["scale_exponent"])


def test_a_third_partys_scr_wins():
    plugin = api.Plugin("mine")

    @plugin.unit("scr", accounting="none")
    class Own:
        def cost(self, sheet):
            sheet.capital("reactor", "3 MUSD_2021")

    plant = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("scr", "scr")
    assert plant.run()["plant.tcr"].m == 3e6
    assert flowcost.load("scr-coal", plugins=[plugin]).run()["scr.removal"].m == pytest.approx(90)
