"""The gasifier and the gas cleaning, against Cantera's own solvers and the sources' examples."""

import functools

import cantera as ct
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowcost
from flowcost import api
from flowcost.plugins.gasification import chen

SPECIES = ["CO", "H2", "CO2", "H2O", "CH4", "N2", "Ar"]


@functools.cache
def solution():
    known = ct.Species.list_from_file("nasa_gas.yaml")
    return ct.Solution(thermo="ideal-gas", species=[s for s in known if s.name in SPECIES])


def flows(result, port, species=SPECIES):
    names = {name: f"{port}.flows.{name}" for name in species}
    return {x: result[n].m_as("kmol/h") for x, n in names.items() if n in result}


@functools.cache
def island():
    plant = flowcost.Flowsheet(basis="USD_2005")
    plant.add("coal", "solid_fuel", mass_flow="489685 lb/h", price="1 $/GJ")
    plant.add("island", "gasification_island", inlets={"fuel": "coal"})
    return plant.add("out", "sink", inlets={"feed": "island.syngas"})


def fed(kind, composition, flow, temperature, pressure, **inputs):
    plant = flowcost.Flowsheet(basis="USD_2000")
    shares = {name: f"{share} %" for name, share in composition.items()}
    state = {"temperature": temperature, "pressure": pressure}
    plant.add("gas", "material_feed", molar_flow=flow, composition=shares, **state)
    plant.add("unit", kind, inlets={"syngas": "gas"}, **inputs)
    return plant.add("out", "sink", inlets={"feed": "unit.syngas"})


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.floats(1200, 1650), st.floats(15, 64), st.floats(85, 99.6), st.floats(2, 30))
def test_the_gasifier_is_at_canteras_equilibrium(celsius, bar, purity, moisture):
    result = island().run(
        {"gasifier.temperature": f"{celsius} degC", "gasifier.pressure": f"{bar} bar"}
        | {"asu.purity": f"{purity} %", "coal.moisture": f"{moisture} %"}
    )
    found, gas = flows(result, "gasifier.syngas"), solution()
    whole = sum(flows(result, "gasifier.syngas", [*SPECIES, "H2S", "COS", "HCl"]).values())
    # Cantera takes these polynomials' standard state for 1 atm, where NASA's is 1 bar.
    gas.TPX = celsius + 273.15, bar * 101325 * sum(found.values()) / whole, found
    before = gas.X.copy()
    gas.equilibrate("TP")
    assert pytest.approx(before, rel=1e-4, abs=1e-9) == gas.X


def test_the_reports_oxygen_and_gas_follow_from_its_coal_and_its_temperature():
    result = island().run()
    assert result["preparation.added_water"].m_as("lb/h") == pytest.approx(201_162, rel=1e-3)
    assert result["asu.pure_oxygen"].m_as("lbmol/h") * 31.998 == pytest.approx(387_191, rel=0.01)
    assert result["quench.quenched_flow"].m_as("lbmol/h") == pytest.approx(64_770, rel=0.05)


def test_a_set_flow_of_oxygen_gives_back_the_temperature_that_asked_for_it():
    asked = island().run({"gasifier.temperature": "1450 degC"})
    oxygen = {"asu.oxygen_flow": asked["asu.oxygen_flow"]}
    assert island().run(oxygen)["gasifier.temperature"].m_as("degC") == pytest.approx(1450)
    both = island().run(oxygen | {"gasifier.temperature": "1450 degC"})
    assert both["gasifier.heat_loss"].m_as("%") == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"asu.oxygen_pressure": "20 bar"}, "gasifier: its oxygen, at 20 bar, cannot enter"),
        ({"asu.oxygen_flow": "150 tonne/h", "gasifier.temperature": "1600 degC"}, "too little"),
        ({"coal.slurry_water": "9 kg/kg"}, "too wet|burns all"),
        ({"asu.oxygen_flow": "900 tonne/h"}, "far too much|burns all"),
        (
            {
                "preparation.feed": "dry",
                "preparation.dry_moisture": "2 %",
                "gasifier.moderator": "0",
            },
            "soot",
        ),
        ({"coal.fuel": "natural_gas"}, "not a solid"),
        ({"coal.analysis.C": "100 %"}, "lacks C or H"),
        (
            {"preparation.feed": "dry", "gasifier.moderator": "0", "coal.fuel": "pittsburgh_8"}
            | {"gasifier.temperature": "1200 degC", "preparation.dry_moisture": "2 %"},
            "soot",
        ),
    ],
)
def test_a_gasifier_that_cannot_work_says_why(inputs, message):
    with pytest.raises(flowcost.FlowcostError, match=message):
        island().run(inputs)


def test_the_least_work_of_air_separation_is_that_of_unmixing_and_rises_with_purity():
    def works(**inputs):
        return island().run({f"asu.{key}": value for key, value in inputs.items()})

    air = np.array([20.95, 0.93, 78.08]) / 99.96
    # Pure oxygen, all of it, from air whose argon stays with the nitrogen.
    mixing = -(air[0] * np.log(air[0]) + (1 - air[0]) * np.log(1 - air[0])) / air[0]
    pure = works(purity="99.9999 %", recovery="99.9999 %")["asu.least_work"].m_as("kJ/mol")
    assert pure == pytest.approx(8.31446e-3 * 288.15 * mixing, rel=1e-3)
    least = [works(purity=f"{purity} %")["asu.least_work"].m for purity in (90, 95, 99.5)]
    assert least[0] < least[1] < least[2] < pure


def test_a_shift_keeps_its_enthalpy_and_comes_near_canteras_equilibrium():
    feed = {"CO": 19.841, "H2": 14.976, "CO2": 4.197, "H2O": 60.181, "CH4": 0.033, "N2": 0.772}
    plant = fed("shift_reactor", feed, "29499.3 lbmol/h", "450 degF", "610 psi", approach="0 K")
    result, gas = plant.run(), solution()
    gas.TPX = (450 + 459.67) / 1.8, 1e5, feed
    before = gas.enthalpy_mole
    gas.TPX = result["unit.bed_outlet"].m_as("K"), 1e5, flows(result, "unit.syngas")
    assert gas.enthalpy_mole == pytest.approx(before, rel=1e-7)
    x, gibbs = (
        dict(zip(gas.species_names, of, strict=True)) for of in (gas.X, gas.standard_gibbs_RT)
    )
    exact = np.exp(gibbs["CO"] + gibbs["H2O"] - gibbs["CO2"] - gibbs["H2"])
    assert x["CO2"] * x["H2"] / (x["CO"] * x["H2O"]) == pytest.approx(exact, rel=0.05)


@functools.cache
def selexol_example():
    feed = {"CO2": 33.33, "H2": 64.32, "CO": 0.98, "N2": 0.68, "Ar": 0.41, "H2O": 0.19, "CH4": 0.09}
    plant = fed("acid_gas_removal", feed, "13860 lbmol/h", "55 degF", "545 psi", co2_removal="97 %")
    return plant.add("store", "sink", inlets={"feed": "unit.co2"}).run()


@pytest.mark.parametrize(
    ("name", "unit", "printed", "within"),
    [
        ("co2.flows.CO2", "lbmol/h", 4481.35, 0.001),
        ("solvent_flow", "lbmol/h", 9756.97, 0.02),
        ("pump_power", "hp", 2105.39, 0.02),
        ("first_turbine_power", "hp", 594.74, 0.03),
        ("second_turbine_power", "hp", 586.43, 0.03),
        ("chiller_power", "hp", 885.54, 0.05),
        ("absorber", "kUSD_2000", 750.43, 0.03),
    ],
)
def test_chens_selexol_example(name, unit, printed, within):
    assert selexol_example()[f"unit.{name}"].m_as(unit) == pytest.approx(printed, rel=within)


SOLVENT = 9756.97 * 280 * 0.45359237 / 3600  # kg/s


@pytest.mark.parametrize(
    ("equation", "arguments", "printed"),
    [
        (chen.reactor, (412.8, 610 / 14.696), 698.2),  # in ft3, as the example has it
        (chen.gas_liquid_exchanger, (94.768, 15797.9), 489.1),
        (chen.gas_liquid_exchanger, (20.062, 70801.7), 3878.7),
        (chen.gas_gas_exchanger, (610, 134.508, 30687.4), 4605.7),  # in psia, likewise
        (chen.absorber, (545 / 14.696, 9756.97 + 13860), 750.43),
        (chen.recovery_turbine, (594.74, 299.4 / 14.696), 275.75),
        (chen.sump, (SOLVENT,), 155.24),
        (chen.flash_tank, (SOLVENT,), 107.33),
        (chen.recycle_compressor, (2965.07,), 2246.19),
        (chen.flash_compressor, (1555.53,), 1017.81),
        (chen.solvent_pump, (2105.39,), 295.29),
    ],
)
def test_chens_costs_at_his_own_sizes(equation, arguments, printed):
    assert equation(*arguments) == pytest.approx(printed, rel=0.02)


def test_a_cooler_leaves_its_gas_saturated_and_keeps_to_its_pinch():
    feed = {"H2": 40, "CO": 25, "H2O": 35}
    plant = fed("syngas_cooler", feed, "20000 kmol/h", "300 degC", "50 bar", pressure_drop="0 %")
    result = plant.add("user", "sink", inlets={"feed": "unit.steam"}).run()
    left, water = flows(result, "unit.syngas"), ct.Water()
    assert left["H2O"] / sum(left.values()) * 50e5 == pytest.approx(7384.4, rel=1e-4)  # IAPWS
    water.PQ = 5.5e5, 0
    liquid, water.PQ = water.h, (5.5e5, 1)
    boiled = result["unit.steam_flow"].m_as("kg/s") * (water.h - liquid) / 1e6
    assert boiled == pytest.approx(result["unit.boiling_heat"].m_as("MW"), rel=2e-3)
    assert result["unit.cooling_duty"].m > 0


def test_the_reformer_is_at_canteras_equilibrium():
    result, gas = flowcost.load("smr-hydrogen").run(), solution()
    gas.TPX = 871 + 273.15, 28.3 * 101325, flows(result, "reformer.syngas")
    before = gas.X.copy()
    gas.equilibrate("TP")
    assert pytest.approx(before, rel=1e-4, abs=1e-9) == gas.X
    # NETL sends 3,687 of 4,097 kmol/h to the process.
    assert result["reformer.process_share"].m_as("") == pytest.approx(0.9, abs=0.04)


def test_a_blend_has_the_mean_of_its_fuels_and_of_their_slurry_water():
    plant = island().copy().add("prb", "solid_fuel", fuel="prb", mass_flow="489685 lb/h")
    plant.add("blend", "mixer", inlets={"first": "coal", "second": "prb"})
    result = plant.connect("blend", "island.fuel").run()
    added = (37 - 11.12) / 63 + (44 - 30.24) / 56
    assert result["preparation.added_water"].m_as("lb/h") == pytest.approx(489_685 * added)
    assert result["gasifier.fuel_feed"].m_as("lb/h") == pytest.approx(2 * 489_685)


def test_the_equilibrium_constant_of_the_shift_is_one_near_1090_kelvin():
    plugin = api.Plugin("probe", api=2)

    @plugin.unit("probe")
    class Probe:
        def performance(self, sheet):
            shift = {"CO": -1, "H2O": -1, "CO2": 1, "H2": 1}
            sheet.value("k", api.ideal_gas.equilibrium_constant(shift, api.constant("1095 K")), "")

    result = flowcost.Flowsheet(basis="USD_2018", plugins=[plugin]).add("a", "probe").run()
    assert result["a.k"].m == pytest.approx(1, abs=0.03)


def test_two_gasifiers_on_one_asu_each_ask_for_their_own_oxygen():
    plant = flowcost.Flowsheet(basis="USD_2018").add("asu", "air_separation")
    plant.add("tee", "splitter", inlets={"feed": "asu.oxygen"}, fraction="50 %")
    for name, flow in (("first", "100 tonne/h"), ("second", "80 tonne/h")):
        plant.add(f"{name}_coal", "solid_fuel", mass_flow=flow, price="2 $/GJ")
        plant.add(
            name, "entrained_gasifier", inlets={"fuel": f"{name}_coal", "oxygen": f"tee.{name}"}
        )
        plant.add(f"{name}_gas", "sink", inlets={"feed": name})
    with pytest.raises(flowcost.FlowcostError, match=r"of O2 and gets .* specification"):
        plant.run()
    plant.specify(
        "share", vary="tee.fraction", until="first.oxygen_supplied", equals="first.oxygen_demand"
    )
    assert plant.run()["tee.fraction"].m_as("") == pytest.approx(100 / 180)


def test_steam_is_no_hotter_than_the_gas_that_raises_it():
    with pytest.raises(flowcost.FlowcostError, match="reformer: its gas, at 871 degC, cannot"):
        flowcost.load("smr-hydrogen").run({"reformer.steam_temperature": "900 degC"})


def test_reboilers_in_a_chain_ask_for_their_sum():
    plant = flowcost.load("igcc-netl").set({"preparation.feed": "dry"})
    plant.connect("power.extraction", "island.preparation.steam")
    result = plant.connect("island.preparation.spare_steam", "cleaning.selexol.steam").run()
    needed = result["preparation.steam_needed"] + result["selexol.steam_needed"]
    assert result["steam_turbine.extraction_flow"].m == pytest.approx(needed.m)
