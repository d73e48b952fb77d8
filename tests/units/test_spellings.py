"""Units as the bundled sources and public data files spell them. The values are model-labelled:
each is worked out here from the definitions of the units, and not with flowcost's registry."""

import pytest

from flowcost import FlowcostError, api

LB, FT, BTU, GAL = 0.45359237, 0.3048, 1.05505585262, 3.785411784e-3  # kg, m, kJ, m3
PSI, HP, CAL = 6.894757293, 0.745699872, 4.184  # kPa, kW, J
SCF = LB / 379.48  # kmol; a pound-mole fills 379.48 ft3 at 60 degF and 14.696 psia

# The input's unit, what 2 of each spelling comes to in that unit, and the spellings.
FOUND = [
    ("$", 2, "$; US$; USD; dollars"),
    ("$", 2e3, "$1000; kUSD"),
    ("$", 2e6, "M$; MUSD; million $"),
    ("$/yr", 2, "$/YEAR; $/yr; USD/Year"),
    ("$/yr", 2e3, "kUSD/y"),
    ("$/yr", 2e6, "M$/Yr; M$/yr"),
    ("$/h", 2, "$/HR; $/hour; $/hr; USD/H; USD/HR; USD/h"),
    ("$/GJ(thermal, HHV)", 2, "$/GJ; US $/GJ"),
    ("$/GJ(thermal, HHV)", 2 / BTU, "$/MMBTU; $/MMBtu; USD/MMBtu; USD2018/MMBtu"),
    ("$/MWh(electric)", 2, "$/MWH; $/MWh; USD/MWh"),
    ("$/MWh(electric)", 2e3, "$/kWh; $/kwh"),
    ("$/MWh(electric)", 20, "¢/kWh; ¢/kwh"),
    ("$/kW(electric, net)", 2, "$/KW; $/kW; $/kW_net; USD/kW"),
    ("$/kW/yr", 2, "$/kW yr"),
    ("$/tonne(CO2, captured)", 2, "$/ t CO2; $/tCO2; $/tonne; $/tonne CO₂; USD/t"),
    ("$/tonne(CO2, captured)", 2, "$/tonne CO₂ separated"),
    ("$/tonne(CO2e)", 2, "$/ t CO2 e; $/tCO2 e.; $/tCO2e"),
    ("$/tonne", 2e3, "$/kg; USD2018/kg"),
    ("$/tonne", 1 / LB, "USD/short ton"),
    ("$/m**3", 2e-3 / GAL, "$/kgal; USD/1000 gal"),
    ("$/m**3", 2 / GAL, "USD/gal"),
    ("$/m**3", 2 / FT**3, "USD/ft3"),
    ("$/m**2", 2 / 4046.8564, "USD/acre"),
    ("$*h/kg(H2)", 48, "USD2018/(kgH2/d)"),
    ("%", 0.02, "%; Percent"),
    ("%(CO2)", 0.02, "% CO_2; % CO₂"),
    ("%(mass, MEA, solution)", 0.02, "% MEA; % wt; % wt solution; wt.%"),
    ("%(TPC, PFC)", 0.02, "% TPC; %TPC; %PFC"),
    ("%(volume, CO2)", 0.02, "mol%; mole%; mole% CO₂; mole percent CO2"),
    ("%(volume)", 2, "mol/mol; mole/mole; Mole Fractions; volume fraction; fraction"),
    ("%(mass)", 2, "Mass Fractions"),
    ("%/yr", 2, "fraction/yr"),
    ("ppm(volume)", 2, "ppm; ppmv; PPMV"),
    ("mol(CO2)/mol(MEA)", 2, "mol CO₂/mol; mole CO_2 /mole MEA; mole CO₂ /mole MEA; mole CO₂/mole"),
    ("kJ", 2 * BTU, "BTU; Btu"),
    ("MJ(thermal)", 2, "MJ; MJ_th"),
    ("GJ", 7.2, "MWh"),
    ("MW(electric, gross)", 2, "MW; MW gross; MW_e; MW_g; MWe"),
    ("MW(thermal)", 2, "MW_th; MWth; MJ/s"),
    ("MW", 2e-3, "kW; kw"),
    ("MW", 2e-6, "W; WATTS"),
    ("MW", 2 / 3.6, "GJ/h; GJ/hr"),
    ("MW", 2 * CAL / 3.6, "Gcal/hr"),
    ("MW", 2 * BTU / 3.6, "MMBtu/h"),
    ("kW", 2 * BTU / 3600, "Btu/hr"),
    ("kW", 2 * HP, "HP; Hp; hp"),
    ("W*yr", 2e3, "kW yr; kW-yr"),
    ("kJ/kWh", 2 * BTU, "Btu/kWh"),
    ("Btu/kWh", 2 / BTU, "kJ/kWh"),
    ("kJ(HHV)/kg(CO2)", 2 * BTU / LB, "BTU/LB; BTU/LB CO2; Btu/lb; HHV, BTU/LB"),
    ("kJ(thermal)/kg(CO2)", 2e3, "MJ/kg; MJ/kg CO₂; MJ_th/kg CO₂"),
    ("kJ/kg(feed, COG)", 2e3, "MJ/kg feed; MJ/kg COG"),
    ("MJ/kg(CO2)", 2e-3, "kJ/kg CO₂; kJ/kgCO₂"),
    ("kJ/kg", 2e-3, "J/kg"),
    ("kJ/kg", 2 * CAL, "kcal/kg"),
    ("kJ/m**3", 2 * BTU / FT**3, "Btu/ft3"),
    ("kJ/kmol", 2 * CAL, "cal/mole"),
    ("kJ/mol", 2 * CAL, "kcal/mol"),
    ("kJ/kmol/K", 2, "J/mole-k"),
    ("kJ/kmol/K", 2 * CAL, "cal/mol-K"),
    ("kJ/kg/K", 2 * CAL, "cal/gm-K"),
    ("kW/m**2/K", 2e-3, "W/m2 /K; W/m2/K"),
    ("W/m**2/K", 2e4 * CAL, "cal/sec-cm2 -k"),
    ("kg(CO2e)/MWh", 2, "g/kWh; gCO2e/kWh"),
    ("kg(CO2e)/MWh", 2e3, "KG/KWH; kg/kWh; kg CO₂ eq/kWh"),
    ("kg(CO2e)/MWh", 2e6, "tCO2e/kWh; tonne/kwh"),
    ("kg/MWh", 2 * LB, "lb/MWh"),
    ("kg/GJ", 2 * LB / BTU, "lb/MMBtu; lbs/mmBtu"),
    ("kg(carbon)/kg(CO2)", 2e-3, "kg C/tonne CO₂; kg/tonne"),
    ("kg(water)/kg(CO2)", 2, "tonne H₂O/tonne CO₂"),
    ("kg(solvent)/kg(COG, H2)", 2, "kg solvent/kg COG; kg/kgH2"),
    ("kg(water)", 2, "KG; kg; kg water"),
    ("kg", 2 * LB, "LB; LBS; lb"),
    ("kg(CO2e)", 2e-3, "gCO2e; gCO2eq"),
    ("tonne(CO2e)", 2e3, "Kt; kt; ktCO2e"),
    ("tonne(CO2e)", 2e6, "Mt; MtCO2e; million tonnes"),
    ("tonne", 2e9, "Gt"),
    ("tonne(CO2e)/yr", 2e6, "Mt/y; MtCO2e/yr"),
    ("tonne(CO2e)/yr", 2e3, "ktCO2e/yr"),
    ("kg/yr", 2e3, "t/y"),
    ("kg/h", 2, "kg/ hr; kg/h; kg/hr"),
    ("kg/h", 7200, "kg/s"),
    ("kg/h", 2e3, "tonne/h; tonne/hr"),
    ("kg/h", 2 * LB, "LB/HR; lb/h; lb/hr"),
    ("kg/h", 4000 * LB / 24, "short_ton/d"),
    ("kg(H2)/h", 2 / 24, "kgH2/d"),
    ("kmol/h", 2, "kg-mole/hr; kgmole/h; kmol/hr; kmole/hr"),
    ("kmol/h", 7200, "kmol/s; kmole/s"),
    ("kmol/h", 2 * LB, "lbmol/h; lbmol/hr"),
    ("kmol/h", 2 * SCF, "scf/h"),
    ("kmol/h", 2e6 * SCF / 24, "MMscf/d"),
    ("kmol", 2e6 * SCF, "MMscf"),
    ("kg/kmol", 2, "g/mole"),
    ("g/L", 2, "kg/cum"),
    ("mol/L", 2, "kmol/cum; kmole/m³"),
    ("mol/L/s", 2, "kmole/m³-s"),
    ("m**3/h", 2, "cum/hr; m3/h; ACT_m3/h"),
    ("m**3/h", 7200, "m3/s"),
    ("m**3/min", 2 * GAL, "US_gal/min; gallon/min; gallons/minute; gpm"),
    ("m**3/h", 2 * GAL, "gph"),
    ("m**3/h", 2e6 * GAL, "MMGAL/H"),
    ("m**3/min", 2 * FT**3, "ft3/min"),
    ("m**3/yr", 2 * GAL, "gal/y"),
    ("m**3/min/MW(net)", 2 * GAL, "gpm/MWnet"),
    ("L", 2e3, "M3; m ³; m^3; m³"),
    ("m**3", 2 * GAL, "gal; gallon; gallons"),
    ("m**3", 2e6 * GAL, "million gal"),
    ("ft**2", 2 / FT**2, "M2; m2; m^2"),
    ("m", 2 * FT, "feet; ft"),
    ("km", 2 * 1.609344, "mile"),
    ("kPa", 2e3, "MPa; Mpa"),
    ("kPa", 2 * PSI, "PSIA; psia"),
    ("kPa", 2 * PSI + 101.325, "psig"),
    ("kPa", 301.325, "barg"),
    ("kPa", 103.325, "kPag"),
    ("kPa", 202.65, "atm"),
    ("bar(difference)", 0.02, "kPa rise; kPa"),
    ("K", 275.15, "C; °C"),
    ("degC", -30 / 1.8, "F; °F"),
    ("degC", -271.15, "K; Kelvin"),
    ("min", 120, "HR; hour; hr; hrs"),
    ("min", 2 / 60, "sec; seconds"),
    ("month", 24, "YEAR; Year; years"),
    ("h/yr", 2, "hrs/yr"),
    ("h/yr", 336, "weeks/yr"),
    ("h/day", 2 / 7, "hrs/week"),
]
AMOUNTS = [
    ("$10 million", "$", 1e7),
    ("$68.5 million", "$", 6.85e7),
    ("$250 million per year", "$/yr", 2.5e8),
    ("$18.1/tonne", "$/kg", 0.0181),
    ("$2.6 per metric ton", "$/kg", 0.0026),
    ("$34.65/hr", "$/h", 34.65),
    ("$ 0.21", "$", 0.21),
    ("$2,205", "$", 2205),
    ("8,766 hrs/yr", "h/yr", 8766),
    ("3,763 kJ/kgCO₂", "GJ/tonne(CO2)", 3.763),
    ("0.22lb/MMBtu", "lb/MMBtu", 0.22),
]


def read(typed, unit):
    number, measure = api.parameter(unit).read(typed, "USD_2018")
    assert not measure.unchecked
    assert "USD_2018" in measure.text or "$" not in unit
    return number


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [(f"2 {each}", unit, x) for unit, x, found in FOUND for each in found.split("; ")] + AMOUNTS,
)
def test_a_spelling_from_the_sources(typed, unit, expected):
    assert read(typed, unit) == pytest.approx(expected, rel=2e-5 if "scf" in typed else 1e-7)


@pytest.mark.parametrize(
    "typed",
    [
        *("2 $/MBtu", "2 $/TON", "2 $/ton", "2 $/ton CO2 removed", "2 TPD", "2 ton/hr"),
        *("9,029 tonne/hr", "109,500 kmole/hr"),
    ],
)
def test_a_spelling_from_the_sources_that_has_two_readings(typed):
    with pytest.raises(FlowcostError, match="is ambiguous"):
        api.parameter(None).read(typed, "USD_2018")


@pytest.mark.parametrize(
    ("unit", "money", "expected"),
    [("2005 US$", "USD_2005", 2), ("$1000 IN 2000", "USD_2000", 2000), ("CAD ¢", "CAD_2018", 0.02)],
)
def test_money_from_the_sources_keeps_its_year(unit, money, expected):
    number, measure = api.parameter("$").read(f"2 {unit}", "USD_2018")
    assert (number, measure.text) == (pytest.approx(expected), money)
