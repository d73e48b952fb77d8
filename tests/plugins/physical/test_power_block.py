"""Gas turbines, boilers, the steam cycle and capture, against figures not fitted to."""

import functools

import cantera as ct
import numpy as np
import pytest
import seuif97

import flowcost
from flowcost.plugins.solvent_capture import real_gas


@functools.cache
def plant(name):
    return flowcost.load(name)


@pytest.mark.parametrize(
    ("name", "value", "unit", "printed", "within"),
    [
        ("ngcc-f-class", "gas_turbine.discharge_temperature", "K", 436.5 + 273.15, 0.01),
        ("ngcc-f-class", "stack.mass_flow", "kg/h", 3_927_398, 0.02),
        ("ngcc-f-class", "steam_turbine.electric_power", "MW", 263, 0.03),
        ("ngcc-f-class", "steam_turbine.cooling_duty", "GJ/h", 1406, 0.03),
        ("ngcc-f-class", "hrsg.hrsg_duty", "MMBtu/h", 2260, 0.03),
        ("ngcc-f-class-ccs", "co2_compressor.power", "MW", 17.09, 0.02),
        ("ngcc-f-class-ccs", "steam_turbine.cooling_duty", "GJ/h", 860, 0.05),
        ("cement-ccs", "co2_compressor.power", "MW", 9.57, 0.02),
        ("igcc-equipment", "gas_turbine.electric_power", "MW", 463.8, 0.02),
        ("igcc-equipment", "gas_turbine.compressor_power", "MW", 379.6, 0.03),
        ("igcc-equipment", "hrsg.main_steam_flow", "lb/h", 1_578_970, 0.03),
        ("igcc-netl-ccs", "plant.auxiliary_power", "MW", 184.8, 0.06),
    ],
)
def test_printed_figures_inside_the_plants(name, value, unit, printed, within):
    assert plant(name).run()[value].m_as(unit) == pytest.approx(printed, rel=within)


def test_each_evaporator_sits_at_its_pinch():
    """The gas's temperature after each, from the steam flows by Cantera and the steam tables."""
    result = plant("ngcc-f-class").run()
    known = [
        s
        for s in ct.Species.list_from_file("nasa_gas.yaml")
        if f"hrsg.flue_gas.flows.{s.name}" in result
    ]
    gas = ct.Solution(thermo="ideal-gas", species=known)
    moles = {s.name: result[f"hrsg.flue_gas.flows.{s.name}"].m for s in known}
    gas.TPX = result["hrsg.gas_temperature"].m_as("K"), 1e5, moles
    hp, ip = (result[f"hrsg.{level}_flow"].m_as("kg/s") for level in ("hp", "ip"))
    drum, middle = 16.5 / 0.93, 3.77 / 0.93
    boiling = seuif97.px2t(drum, 0)
    reheat = seuif97.pt2h(3.77 * 0.93, 585)
    cold = max(result["steam_turbine.cold_reheat.enthalpy"].m, seuif97.pt2h(middle, boiling - 5))
    taken = hp * (seuif97.pt2h(16.5, 585) - seuif97.pt2h(drum, boiling - 5) + reheat - cold)
    taken += ip * (reheat - seuif97.pt2h(middle, boiling - 5))
    gas.HP = gas.h - 1e3 * taken / 0.99 / result["stack.mass_flow"].m_as("kg/s"), 1e5
    assert pytest.approx(boiling + 8, abs=0.05) == gas.T - 273.15


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("hrsg.pinch", ["20 K", "12 K", "6 K"]),
        ("hrsg.least_stack_temperature", ["140 degC", "115 degC", "95 degC"]),
        ("steam_turbine.condenser_pressure", ["0.2 bar", "0.1 bar", "0.05 bar"]),
        ("gas_turbine.firing_temperature", ["1340 degC", "1400 degC", "1500 degC"]),
    ],
)
def test_a_better_cycle_is_more_efficient(key, values):
    found = [plant("ngcc-f-class").run({key: value})["plant.efficiency"].m for value in values]
    assert found[0] < found[1] < found[2]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"gas.pressure": "10 bar"}, "gas_turbine: its fuel, at 10 bar, cannot enter"),
        ({"hrsg.steam_temperature": "640 degC"}, "hrsg: its gas, at .* cannot heat steam"),
        ({"hrsg.hp_pressure": "230 bar"}, "hrsg: water at .* critical point"),
        ({"hrsg.lp_pressure": "40 bar"}, "hrsg: its pressures"),
        ({"steam_turbine.condenser_pressure": "0.02 bar"}, "Raise condenser_pressure"),
        ({"capture.specific_duty": "9 GJ/tonne"}, "steam_turbine: its extraction is to give"),
        ({"capture.reboiler_temperature": "158 degC"}, "capture: its steam condenses at"),
    ],
)
def test_a_cycle_that_cannot_work_says_why(inputs, message):
    with pytest.raises(flowcost.FlowcostError, match=message):
        plant("ngcc-f-class-ccs").run(inputs)


def test_cooling_that_nothing_pays_for_warns_once():
    bare = plant("ngcc-f-class").copy().remove("cooling")
    assert [w.name for w in bare.run().warnings if "cooling_tower" in str(w)] == ["steam_turbine"]


def test_a_boiler_on_methane_has_the_efficiency_that_its_stack_loss_leaves():
    inputs = {"gas.composition.CH4": "100 %", "boiler.nox_rate": "0 lb/MMBtu"}
    result = plant("cement-ccs").run(inputs)
    # For a mole: 2 of water as vapour, and about 12 of gas at 31 J/mol/K from 25 to 150 degC.
    lost = (2 * 44.0 + 11.98 * 0.0307 * 125) / 890.6
    assert result["boiler.efficiency"].m_as("") == pytest.approx(1 - lost - 0.015, abs=1e-3)
    assert result["boiler.steam_flow"].m == pytest.approx(result["capture.steam_needed"].m)


def test_sncr_on_a_gas_boiler_is_costed_with_a_warning():
    boiler = plant("cement-ccs").copy().insert("sncr", "sncr", after="boiler.flue_gas")
    result = boiler.run({"boiler.nox_rate": "0.3 lb/MMBtu"})
    assert result["sncr.tcr"].m > 0
    assert any("burns gas" in str(warning) for warning in result.warnings)


# Isentropic work in kJ/kg from CoolProp 8.1, which has Span and Wagner's equation for CO2.
@pytest.mark.parametrize(
    ("kelvin", "start", "end", "work", "within"),
    [
        (308.15, 2, 4, 43.143, 0.005),
        (308.15, 30, 55, 32.081, 0.02),
        (308.15, 55, 95, 23.451, 0.02),
        (313.15, 70, 120, 20.598, 0.02),
        (288.15, 60, 150, 10.465, 0.05),
    ],
)
def test_the_work_of_a_real_gas(kelvin, start, end, work, within):
    arguments = (kelvin, 100 * start, 100 * end, 38.5, 304.13, 7377, 0.224)
    found = real_gas.isentropic_work.__wrapped__(*(np.array([x], float) for x in arguments))
    assert found[0] / 44.01 == pytest.approx(work, rel=within)


def test_eight_stages_take_the_work_that_coolprop_gives():
    inputs = {"capture.co2_pressure": "2 bar", "co2_compressor.pressure_drop": "0 %"}
    result = plant("cement-ccs").run(inputs | {"co2_compressor.efficiency": "100 %"})
    work = result["co2_compressor.shaft_power"] / result["capture.co2_captured"]
    assert work.m_as("kJ/kg") == pytest.approx(223.095, rel=0.005)


def boiler_for_the_kiln():
    kiln = plant("cement-ccs").copy().remove("gas").replace("boiler", "solid_fuel_boiler")
    return kiln.add("wood", "solid_fuel", fuel="prb", price="2 $/GJ")


def test_a_boiler_asks_for_its_fuel_as_received():
    kiln = boiler_for_the_kiln().set({"plant.steam_price": "8 $/GJ"})
    kiln.add("dryer", "fuel_preparation", inlets={"fuel": "wood"}, feed="dry")
    result = kiln.connect("dryer.fuel", "boiler.fuel").run()
    assert result["boiler.steam_flow"].m == pytest.approx(result["capture.steam_needed"].m)
    assert any("pay to handle its fuel" in str(warning) for warning in result.warnings)


def test_a_feed_that_follows_demand_cannot_be_blended():
    kiln = boiler_for_the_kiln().add("coal", "solid_fuel", mass_flow="5 tonne/h")
    kiln.add("blend", "mixer", inlets={"first": "wood", "second": "coal"})
    with pytest.raises(flowcost.FlowcostError, match=r"wood: .* cannot be in a blend"):
        kiln.connect("blend", "boiler.fuel").run()


def test_a_tower_takes_only_the_cooling_that_the_reports_site_does_not_cover():
    inputs = {"coal.fuel": "pittsburgh_8"}
    result = plant("igcc-equipment").copy().add("tower", "cooling_tower").run(inputs)
    rest = result["plant.cooling_duty"].m - 1.3 * 489.685
    assert result["tower.cooling_tower_duty"].m == pytest.approx(rest)


def test_a_cool_reboiler_cannot_strip_at_a_high_pressure():
    result = plant("ngcc-f-class-ccs").run({"capture.co2_pressure": "8 bar"})
    assert any("Lower co2_pressure" in str(warning) for warning in result.warnings)
