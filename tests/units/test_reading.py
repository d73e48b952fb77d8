import pickle

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from flowcost import FlowcostError, Quantity
from flowcost.units.numbers import read_number
from flowcost.units.reading import measure, read_quantity

POUND, BTU, PSI, GALLON = 0.45359237, 1055.05585262, 6.894757293168, 3.785411784


def read(typed, unit):
    return read_quantity(typed, measure(unit, "USD_2020"), "USD_2020")[0]


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("2 MMBtu", "MJ", 2 * BTU),
        ("0.22 lb/mmBtu", "kg/MJ", 0.22 * POUND / BTU),
        ("1 kgal", "m**3", GALLON),
        ("60 gpm", "L/s", GALLON),
        ("1 lbmol", "kmol", POUND),
        ("3 kmole/hr", "kmol/h", 3),
        ("3 kg-mole/hr", "kmol/h", 3),
        ("14.7 psia", "kPa", 14.7 * PSI),
        ("100 psig", "kPa", 100 * PSI + 101.325),
        ("2 barg", "bar", 3.01325),
        ("5 bar", "barg", 3.98675),
        ("550 MWe", "kW", 550_000),
        ("550 MWth", "MW", 550),
        ("550 mw", "MW", 550),
        ("4 ppmv", "", 4e-6),
        ("30 wt%", "%", 0.3),
        ("12 mol%", "%", 0.12),
        ("0.75", "%", 0.75),
        ("14 %", "%/yr", 0.14),
        ("0.14 /yr", "%/yr", 0.14),
        ("0.14 1/yr", "%/yr", 0.14),
        ("59 degF", "degC", 15),
        ("59 F", "degC", 15),
        ("5 USD", "$", 5),
        ("45 °C", "K", 318.15),
        ("45℃", "degF", 113),
        ("9 delta_degF", "delta_degC", 5),
        ("24 $/kW-yr", "$/MW/yr", 24_000),
        ("11.2 ¢/kWh", "$/MWh", 112),
        ("11.2¢/kWh", "$/MWh", 112),
        ("$1.34/MMBtu", "$/MMBtu", 1.34),
        ("$5 million", "$", 5e6),
        ("$2.5M", "k$", 2500),
        ("3 MM$", "$", 3e6),
        ("3 kUSD_2020", "$", 3000),
        ("1,590,900 lb/hr", "kg/h", 1_590_900 * POUND),
        ("1\u00a0590\u202f900 lb/h", "lb/h", 1_590_900),
        ("1.590.900,5 lb/h", "lb/h", 1_590_900.5),
        ("1,5 MW", "MW", 1.5),
        ("0,750 MW", "MW", 0.75),
        ("−5 °C", "degC", -5),
        ("2 m³", "L", 2000),
        ("2 m3/h", "L/h", 2000),
        ("2 kg·m⁻³", "g/L", 2),
        ("260 W/m2-K", "W/m**2/K", 260),
        ("1 short ton per hour", "lb/h", 2000),
        ("1e3 t/day", "tonne/day", 1000),
    ],
)
def test_engineers_spellings(typed, unit, expected):
    assert read(typed, unit) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "unit", "words"),
    [
        ("5 ton/h", "kg/h", "short_ton.*tonne"),
        ("5 $/MBtu", "$/GJ", "kBtu.*MMBtu"),
        ("5 mt", "kg", "tonne.*Mtonne"),
        ("5 MT", "kg", "tonne.*Mtonne"),
        ("5 mUSD_2020", "$", "kUSD_2020.*MUSD_2020"),
        ("5 CHF", "$", "needs its year"),
        (550, "MW", "needs a unit, like '550 MW'"),
        ("550", "MW", "needs a unit"),
        (75, "%", "'75 %' or 0.75"),
        ("1,500 MW", "MW", "1500 or 1.500"),
        ("1,50,0 MW", "MW", "misplaced separator"),
        ("5 kg", "MW", "does not convert"),
        ("8000 h", "yr", "accounting year"),
        ("10 degC", "delta_degC", "difference"),
        ("5 MWW", "MW", "Did you mean 'MW'"),
        ("9**9**9 MW", "MW", "not a quantity"),
        ("9 m**9**9**9", "m", "power that no unit needs"),
        ("9 ((((m**9)**9)**9)**9)", "m", "power that no unit needs"),
        ("1e999 MW", "MW", "too large"),
        ("nan MW", "MW", "not a quantity"),
        (float("inf"), "", "not a finite"),
        (True, "", "not a quantity"),
        ("2 3 MW", "MW", "not a quantity"),
        ("1 " + "m*" * 200 + "m", "m", "characters long"),
    ],
)
def test_refusals_give_the_choices(typed, unit, words):
    with pytest.raises(FlowcostError, match=words):
        read(typed, unit)


def test_money_keeps_the_year_it_was_typed_in():
    number, unit = read_quantity("2 kUSD_2007/tonne", measure("$/kg", "USD_2020"))
    assert (number, unit.text) == (pytest.approx(2), "USD_2007/kg")


def test_years_and_accounting_years_are_dimensions():
    with pytest.raises(pint.DimensionalityError):
        Quantity(1, "USD_2007") + Quantity(1, "USD_2021")
    with pytest.raises(pint.DimensionalityError):
        Quantity(1, "yr").to("h")
    assert Quantity(2, "MCAD_2016").to("kCAD_2016").m == pytest.approx(2000)


def test_a_quantity_survives_pickling():
    price = Quantity(3.0, "USD_2019/MWh")
    assert (pickle.loads(pickle.dumps(price)) + price).m == 6


def test_a_quantity_from_another_registry_is_read():
    assert read(pint.UnitRegistry().Quantity(2, "kg/s"), "tonne/h") == pytest.approx(7.2)


@given(st.integers(0, 10**12), st.integers(0, 99), st.sampled_from([",.", ".,", " ,", "'."]))
def test_grouped_numbers_read_back(whole, cents, marks):
    text = f"{whole:_}".replace("_", marks[0]) + f"{marks[1]}{cents:02}"
    assert read_number(text) == float(f"{whole}.{cents:02}")


@given(st.text("0123456789.,eE+-*/^() $%mkWhgyr°C_", max_size=14))
def test_any_text_is_read_or_refused(typed):
    try:
        assert isinstance(read_quantity(typed, None, "USD_2020")[0], float)
    except FlowcostError as error:
        assert str(error)
