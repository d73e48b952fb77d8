"""The plants of physical units hold away from their sources' cases."""

import functools
import itertools
from pathlib import Path

import numpy as np
import pytest

import flowcost

IGCC = ("igcc-equipment", "igcc-netl", "igcc-netl-ccs")
# Carbon as received, from the driest fuel to the wettest coal.
CARBON = {"pittsburgh_8": 0.7381, "illinois_6": 0.6375, "prb": 0.4818, "nd_lignite": 0.3504}
CARBON |= {"switchgrass": 0.423}
OWN = sorted(Path(__file__).with_name("physical").glob("*.toml"))
plant = functools.cache(flowcost.load)


def carbon_out(result):
    co2 = sum(
        result[name].m_as("tonne/h")
        for name in ("plant.co2_emissions", "plant.co2_captured")
        if name in result
    )
    moles = result["gasifier.slag_carbon"].m_as("kmol/h")
    for species in ("CO", "CH4"):  # a little fuel dissolves with the CO2
        if (name := f"selexol.co2.flows.{species}") in result:
            moles += result[name].m_as("kmol/h")
    return co2 * 12.011 / 44.009 + moles * 0.012011


def is_balanced(result):
    return not any("goes nowhere" in str(warning) for warning in result.warnings)


@pytest.mark.parametrize("name", IGCC)
@pytest.mark.parametrize("feed", ["slurry", "dry"])
def test_each_fuel_closes_its_carbon_and_wetter_coal_is_less_efficient(name, feed):
    efficiencies = []
    for fuel, carbon in CARBON.items():
        result = plant(name).run({"coal.fuel": fuel, "preparation.feed": feed})
        fed = carbon * result["coal.mass_flow"].m_as("tonne/h")
        assert carbon_out(result) == pytest.approx(fed, rel=1e-6)
        assert is_balanced(result)
        efficiencies.append(result["plant.efficiency"].m)
    assert all(15 < wetter < drier < 45 for drier, wetter in itertools.pairwise(efficiencies[:4]))


@pytest.mark.parametrize("name", IGCC)
def test_moisture_alone_lowers_efficiency(name):
    batch = plant(name).run_many({"coal.moisture": flowcost.Quantity(np.arange(2, 42, 4), "%")})
    assert not batch.failed.any()
    assert (np.diff(batch["plant.efficiency"].m) < 0).all()


@pytest.mark.parametrize(
    ("name", "size", "cost"),
    [
        *((name, "coal.mass_flow", "plant.coe") for name in IGCC[1:]),
        ("ngcc-f-class", "gas.mass_flow", "plant.coe"),
        ("ngcc-f-class-ccs", "gas.mass_flow", "plant.coe"),
        ("smr-hydrogen", "gas.mass_flow", "plant.levelised_cost"),
        ("cement-ccs", "kiln.molar_flow", "plant.levelised_cost"),
    ],
)
def test_from_half_to_twice_the_size_flows_scale_and_unit_costs_fall(name, size, cost):
    base, factors = plant(name).run(), np.array([0.5, 1, 2])
    batch = plant(name).run_many({size: factors * base[size]})
    assert not batch.failed.any()
    for flow in ("plant.co2_emissions", "plant.auxiliary_power"):
        assert batch[flow].m == pytest.approx(factors * base[flow].m)
    half, whole, twice = batch[cost].m
    assert half > whole > twice > 0.6 * half


@pytest.mark.parametrize("name", IGCC)
def test_purer_oxygen_takes_more_work_and_leaves_a_richer_gas(name):
    purities = {"asu.purity": flowcost.Quantity([90, 93, 95, 98, 99.5], "%")}
    outputs = ["asu.air_compressor_power", "asu.pure_oxygen", "gasifier.dry_gas.CO"]
    batch = plant(name).run_many(purities, outputs=outputs)
    assert not batch.failed.any()
    assert not batch.warnings
    assert (np.diff((batch["asu.air_compressor_power"] / batch["asu.pure_oxygen"]).m) > 0).all()
    assert (np.diff(batch["gasifier.dry_gas.CO"].m) > 0).all()


@pytest.mark.parametrize(
    ("name", "removal"),
    [
        ("igcc-netl-ccs", "selexol.co2_removal"),
        ("ngcc-f-class-ccs", "capture.removal"),
        ("cement-ccs", "capture.removal"),
    ],
)
def test_deeper_capture_takes_more_energy_and_more_capital(name, removal):
    batch = plant(name).run_many({removal: flowcost.Quantity([80, 85, 90, 95, 97, 99], "%")})
    assert not batch.failed.any()
    for rising in ("plant.co2_captured", "plant.auxiliary_power", "plant.tpc"):
        assert (np.diff(batch[rising].m) > 0).all(), rising
    assert (np.diff(batch["plant.co2_emissions"].m) < 0).all()


def test_a_richer_kiln_gas_is_cheaper_to_capture_from():
    co2 = flowcost.Quantity(np.linspace(10, 35, 6), "%")
    shares = {
        "kiln.composition.CO2": co2,
        "kiln.composition.N2": flowcost.Quantity(90.5, "%") - co2,
    }
    batch = plant("cement-ccs").run_many(shares)
    assert batch["plant.co2_captured"].m == pytest.approx(0.9 * 14.012 * 44.009 * co2.m / 100)
    assert (np.diff(batch["plant.levelised_cost"].m) < 0).all()


def test_compare_gives_the_cost_of_co2_avoided():
    comparison = flowcost.compare("igcc-netl", "igcc-netl-ccs")
    (plain, captured) = (plant(name).run() for name in IGCC[1:])
    added, avoided = (captured[x] - plain[x] for x in ("plant.coe", "plant.co2_intensity"))
    first, second = comparison["plant.co2_avoided_cost"].m_as("USD_2018/tonne")
    assert np.isnan(first)
    assert second == pytest.approx((-added / avoided).m_as("USD_2018/tonne"))
    assert "Cost of CO2 avoided" in str(comparison)


def test_the_reports_equations_give_the_worksheets_costs_at_the_same_size():
    worksheet, physical = plant("igcc").run(), plant("igcc-equipment").run()
    assert physical["gasifier.pfc"].m == pytest.approx(worksheet["gasifier.pfc"].m)
    assert physical["preparation.pfc"].m == pytest.approx(worksheet["coal_handling.pfc"].m)


@pytest.mark.parametrize("path", OWN, ids=lambda path: path.stem)
def test_plants_that_no_source_describes_converge_and_balance(path):
    result = flowcost.load(path).run()
    assert is_balanced(result)
    assert result["plant.annual_cost"].m > 0


def test_two_power_blocks_make_twice_the_power_of_one():
    both = flowcost.load(OWN[-1]).run({"second_gas_turbine.nox_rate": "0.007 lb/MMBtu"})
    assert both["plant.net_power"].m == pytest.approx(
        2 * plant("ngcc-f-class").run()["plant.net_power"].m
    )


def test_the_order_of_the_tables_does_not_matter():
    graph = plant("igcc-netl-ccs").to_networkx()
    backwards = type(graph)(**graph.graph)
    backwards.add_nodes_from(reversed([*graph.nodes(data=True)]))
    backwards.add_edges_from(graph.edges(keys=True, data=True))
    turned = flowcost.Flowsheet.from_networkx(backwards).run()
    assert turned["plant.coe"].m == pytest.approx(plant("igcc-netl-ccs").run()["plant.coe"].m)


def test_a_loop_that_cannot_converge_is_named_with_its_likely_cause():
    with pytest.raises(
        flowcost.FlowcostError, match=r"gasifier\.\w+ did not converge.*far too much"
    ):
        plant("igcc-netl").run({"asu.oxygen_flow": "20 tonne/h"})
