"""Gases are found under their usual formulas, and say where their data are stretched."""

import cantera
import pytest

import flowcost
from flowcost import api
from flowcost.thermo import energy, gases, ideal_gas, polynomials

# J/mol/K at 200, 250 and 288.15 K, of CoolProp 8.1's ideal gases.
COOLPROP = {
    "H2S": (33.38, 33.65, 34.0),
    "SO2": (36.38, 38.16, 39.53),
    "COS": (35.46, 38.76, 40.96),
    "HCl": (29.12, 29.13, 29.13),
    "C5H12": (93.47, 105.8, 117.04),
    "C6H14": (110.88, 125.16, 138.9),
}


@pytest.fixture(scope="module")
def canteras():
    return {s.name: s for s in cantera.Species.list_from_file("nasa_gas.yaml")}


def feed(composition, celsius):
    plant = flowcost.Flowsheet(basis="USD_2021").set({"plant.electricity_price": "50 $/MWh"})
    state = {"composition": composition, "temperature": f"{celsius} degC"}
    return plant.add("feed", "material_feed", molar_flow="100 kmol/h", **state)


def ended(plant, last):
    return plant.add("end", "sink", inlets={"feed": last})


def compressed(composition):
    plant = feed(composition, 20)
    plant.add("fan", "staged_compressor", inlets={"co2": "feed"}, outlet_pressure="2 bar")
    return ended(plant, "fan")


def test_each_species_keeps_its_own_range(canteras):
    for formula, gas in gases.common().items():
        name = ",".join(filter(None, (formula.replace("Cl", "CL"), gas.isomer)))
        assert (gas.low, gas.high) == (
            canteras[name].thermo.min_temp,
            canteras[name].thermo.max_temp,
        )
    assert gases.find("H2S").low == 300 and gases.find("C5H12").low == 298.15
    assert min(gas.high for gas in gases.rare().values()) >= ideal_gas.HIGHEST


@pytest.mark.parametrize(
    ("formula", "name"),
    [
        *((same, same) for same in ("C2H4", "C6H6", "CH3OH", "C2H5OH", "HCN", "N2O", "CH3OCH3")),
        ("HCl", "HCL"),
        ("Cl2", "CL2"),
        ("CH3Cl", "CH3CL"),
        ("AlCl3", "ALCL3"),
        ("C3H6", "C3H6,propylene"),
        ("C4H8", "C4H8,1-butene"),
        ("C5H12", "C5H12,n-pentane"),
        ("C6H12", "C6H12,cyclo-"),
        ("C8H18", "C8H18,n-octane"),
        ("CH3CHO", "CH3CHO,ethanal"),
        ("CH4O", "CH3OH"),
        ("C2H6O", "C2H5OH"),
    ],
)
def test_a_usual_formula_finds_the_usual_isomer(canteras, formula, name):
    expected = canteras[name].thermo.h(298.15) / 1000
    assert ideal_gas.standard_enthalpy(formula) == pytest.approx(expected, abs=1e-3)


def test_every_molecule_of_canteras_has_a_formula(canteras):
    found = [api.atoms(formula) for formula in gases.rare() if gases.is_formula(formula)]
    for name, species in canteras.items():
        if not species.composition.keys() & {"E", "D"} and name not in ("Jet-A(g)", "Cs2"):
            assert species.composition in found, name


def test_hexane_agrees_with_a_mechanism_that_has_it():
    """NC6H14 of Cantera's n-hexane-NUIG-2015.yaml has -167.46 kJ/mol at 25 degC."""
    assert ideal_gas.standard_enthalpy("C6H14") == pytest.approx(-167_460, abs=300)


@pytest.mark.parametrize("formula", COOLPROP)
def test_a_short_extrapolation_is_harmless(formula):
    cold = polynomials.coefficients(formula)[7:12]
    for kelvin, theirs, most in zip(
        (200, 250, 288.15), COOLPROP[formula], (0.08, 0.025, 0.005), strict=True
    ):
        ours = ideal_gas.GAS_CONSTANT * sum(a * kelvin**n for n, a in enumerate(cold))
        assert ours == pytest.approx(theirs, rel=most)


def test_the_source_names_the_isomer_and_the_extrapolation():
    result = compressed({"CO2": "90 %", "C3H6": "5 %", "H2S": "3 %", "HCl": "2 %"}).run()
    note = "C3H6 is propylene; H2S, HCl extrapolated below 300 K"
    assert note in " ".join(str(result.explain("fan.co2_energy")).split())
    assert ideal_gas.source_for(["N2", "CO2"]) == ideal_gas.DATA


@pytest.mark.parametrize(
    ("share", "celsius", "warns"), [(50, -40, True), (50, -20, False), (1, -40, False)]
)
def test_a_long_extrapolation_of_a_major_species_warns(share, celsius, warns):
    plant = feed({"SO2": f"{share} %", "N2": f"{100 - share} %"}, celsius)
    warnings = ended(plant, "feed").run().warnings
    assert ["data for SO2 start at 300 K" in str(warning) for warning in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("species", "words"),
    [("CH3COCH3", r"no CH3COCH3.*C3H6O \(propylene oxide\)"), ("C4H4S", "with a similar gas")],
)
def test_a_species_with_no_data_gets_advice(species, words):
    with pytest.raises(flowcost.FlowcostError, match=words):
        compressed({species: "100 %"}).run()


def test_a_plugin_that_asks_for_a_misspelt_species_is_told_its_formula():
    with pytest.raises(flowcost.FlowcostError, match="They have HCl"):
        ideal_gas.standard_enthalpy("HCL")


def test_salts_and_biomass_are_no_gases_in_a_balance():
    assert not any(map(energy.is_gas, ("NaCl", "CaCl2", "CH2O", "S", "Cl")))
    assert all(map(energy.is_gas, ("C3H6", "Cl2", "HCHO")))


@pytest.mark.parametrize("species", ["C3H6", "Cl2", "C8H18"])
def test_a_mixer_keeps_the_enthalpy_of_any_gas(canteras, species):
    name = {"C3H6": "C3H6,propylene", "Cl2": "CL2", "C8H18": "C8H18,n-octane"}[species]
    plant = feed({species: "100 %"}, 150)
    plant.add("air", "material_feed", molar_flow="100 kmol/h", composition={"N2": "100 %"})
    plant.add("tee", "mixer", inlets={"first": "feed", "second": "air"})
    result = ended(plant, "tee").run(strict=True)
    kelvin = result["tee.mixture.temperature"].to("K").m
    hot, cold = canteras[name].thermo, canteras["N2"].thermo
    assert hot.h(423.15) - hot.h(kelvin) == pytest.approx(cold.h(kelvin) - cold.h(298.15))


@pytest.mark.parametrize("species", ["Cl2", "CO2"])
def test_a_mixer_makes_no_energy_from_a_feed_below_the_data(species):
    plant = feed({species: "100 %"}, -100)
    plant.add("air", "material_feed", molar_flow="100 kmol/h", composition={"N2": "100 %"})
    plant.add("tee", "mixer", inlets={"first": "feed", "second": "air"})
    result = ended(plant, "tee").run(strict=True)
    # Either has about 33 J/mol/K there, and nitrogen 29.1.
    expected = (33 * -100 + 29.1 * 25) / (33 + 29.1)
    assert result["tee.mixture.temperature"].to("degC").m == pytest.approx(expected, abs=1.5)
