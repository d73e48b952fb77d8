import importlib
import pickle
import pkgutil
import random

import numpy as np
import pytest

import flowcost
import flowcost.plugins
from flowcost import FlowcostError, Quantity, api
from flowcost.hooks.parameters import parameters_of
from flowcost.studies.shared.notation import in_one_unit, split_list
from flowcost.units.currencies import setting_in_basis
from flowcost.units.reading import split_quantity

LB, FT, BTU, PSI, IN_HG = 0.45359237, 0.3048, 1055.05585262, 6.894757293, 3.386389


def read(typed, unit, basis="USD_2020", **declared):
    number, measure = api.parameter(unit, **declared).read(typed, basis)
    return number, measure.text


def test_money_reads_back_however_it_is_written():
    draw = random.Random(1)
    signs = {"USD": ["$", "US$", "USD"], "EUR": ["€", "EUR"], "GBP": ["£", "GBP"], "CAD": ["CA$"]}
    signs |= {"AUD": ["A$", "AUD"], "INR": ["₹", "INR"], "JPY": ["JP¥", "JPY"], "CNY": ["RMB"]}
    sizes = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "MM": 1e6, "bn": 1e9, " million ": 1e6}
    for _ in range(400):
        code, size = draw.choice([*signs]), draw.choice([*sizes])
        sign, year = draw.choice(signs[code]), draw.randint(1999, 2025)
        amount = draw.randint(1, 10**8) / 100
        number, per = (
            draw.choice([f"{amount:,.2f}", str(amount)]),
            draw.choice(["/t", " per tonne"]),
        )
        undated = [f"{sign} {number}{size}{per}", f"{number} {size}{sign}{per}"]
        undated += [f"{number}{size} {sign}{per}", f"{number} {sign}{size}{per}"]
        dated = [f"{number} {size}{code}{year}{per}", f"{number} {size}{code}_{year}{per}"]
        dated += [f"{number} {year}{sign}{size}{per}", f"{sign} {number}{size}{per} ({year})"]
        typed = draw.choice(undated + dated)
        expected = (
            pytest.approx(amount * sizes[size]),
            f"{code}_{year if typed in dated else 2020}/t",
        )
        assert read(typed, "$/t") == expected, typed
        assert read(setting_in_basis(typed, "USD_2020"), "$/t", "GBP_2001") == expected, typed


def test_compound_units_read_back_however_they_are_joined():
    draw = random.Random(2)
    above = {"kJ": 1e3, "Btu": BTU, "BTUs": BTU, "Dth": 1e6 * BTU, "kWhr": 3.6e6, "kcal": 4184}
    times = {"s": 1, "Sec": 1, "hr": 3600, "HOURS": 3600, "days": 86400}
    areas = {"m2": 1, "m²": 1, "M^2": 1, "ft2": FT**2, "sq ft": FT**2, "square feet": FT**2}
    degrees = {"K": 1, "°C": 1, "degF": 1 / 1.8, "degrees F": 1 / 1.8, "F": 1 / 1.8}
    for _ in range(400):
        (top, size), *below = (draw.choice([*t.items()]) for t in (above, times, areas, degrees))
        draw.shuffle(below)
        product = draw.choice([" ", "-", "·", ".", "*", "/", " per "]).join(w for w, _ in below)
        is_product = "/" not in product and "per" not in product
        product = draw.choice(["{}", "({})", "[{}]"] if is_product else ["{}"]).format(product)
        typed = f"2.5 {top}{draw.choice(['/', ' / ', ' per '])}{product}"
        expected = 2.5 * size / np.prod([x for _, x in below])
        assert read(typed, "W/m**2/K")[0] == pytest.approx(expected), typed


def test_a_qualifier_is_accepted_only_if_it_agrees():
    draw = random.Random(3)
    questions = [
        ("MW", {"electric": ["e", "el", "electric"], "thermal": ["th", "t", "thermal"]}),
        ("kW", {"net": ["net", "NET"], "gross": ["gross", "g"]}),
        ("$/GJ", {"HHV": ["HHV", "GCV"], "LHV": ["LHV", "lhv", "NCV"]}),
        ("ppm", {"mass": ["w", "wt"], "volume": ["v", "vol"]}),
        ("$/t", {"CO2": ["CO2", "CO₂"], "NOx": ["NOx", "NOX"]}),
    ]
    for _ in range(300):
        unit, answers = draw.choice(questions)
        wanted, given = draw.choice([*answers]), draw.choice([*answers])
        form = draw.choice(["{}", " {}", "_{}", "({})", " ({})", "-{}", " [{}]"])
        text = unit.replace("$", "USD_2020") + form.format(draw.choice(answers[given]))
        for typed in (
            f"7 {text}",
            Quantity(7, text),
            pickle.loads(pickle.dumps(Quantity(7, text))),
        ):
            if given == wanted:
                assert read(typed, f"{unit}({wanted})")[0] == pytest.approx(7), text
            else:
                with pytest.raises(FlowcostError, match=f"{given}.*this input is.*{wanted}"):
                    read(typed, f"{unit}({wanted})")


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("8 cents/kWh", "$/MWh", 80),
        ("2018$ 2.5/MMBtu", "USD_2018/MMBtu", 2.5),
        ("8 c/kWh", "$/MWh", 80),
        ("50 mills per kWh", "$/MWh", 50),
        ("$1.2m", "$", 1.2e6),
        ("-$5/t", "$/t", -5),
        ("$2000/kW", "$/kW", 2000),
        ("2000$/kW", "$/kW", 2000),
        ("$5 million USD", "$", 5e6),
        ("4 $000", "$", 4000),
        ("3 $/10^6 Btu", "$/MMBtu", 3),
        ("3 $/MM Btu", "$/MMBtu", 3),
        ("3 $ MWh-1", "$/MWh", 3),
        ("3 $ m⁻³", "$/m**3", 3),
        ("1.2×10⁶ lb/h", "lb/h", 1.2e6),
        ("2 Mtpa", "tonne/yr", 2e6),
        ("5 W m-2 K-1", "W/m**2/K", 5),
        ("8 % p.a.", "%(annual)", 0.08),
        ("22.414 Nm³/h", "kmol/h", 1),
        ("23.645 Sm3/h", "kmol/h", 1),
        ("379.48 scfm", "lbmol/h", 60),
        ("1 MMscfd", "lbmol/day", 1e6 / 379.48),
        ("385.32 scfm (68 °F, 1 atm)", "lbmol/h", 60),
        ("24.465 Nm3/h at 25 C", "kmol/h", 1),
        ("22.711 Nm3/h @ 0 degC and 1 bar", "kmol/h", 1),
        ("2 MPa(g)", "kPa", 2101.325),
        ("20 mbarg", "kPa", 103.325),
        ("10 psi gauge", "kPa", 10 * PSI + 101.325),
        ("10 kg/cm2g", "kPa", 980.665 + 101.325),
        ("10 kg/cm²", "kPa", 980.665),
        ("10 kg/cm**2", "kg/m**2", 1e5),
        ("2 in. Hg abs", "kPa", 2 * IN_HG),
        ("28 inHg vacuum", "kPa", 101.325 - 28 * IN_HG),
        ("0.9 bar vac", "barg", -0.9),
        ("760 mm Hg", "kPa", 101.325),
        ("10 in. w.g.", "kPa(difference)", 2.4909),
        ("7 psid", "kPa(difference)", 7 * PSI),
        ("7 psia", "kPa(difference)", 7 * PSI),
        ("10 degC", "K(difference)", 10),
        ("18 °F", "K(difference)", 10),
        ("10 °C", "delta_degF", 18),
        ("10 K", "degC(difference)", 10),
        ("360 kg/MWh_th", "kg/GJ(input)", 100),
        ("360 kg CO2/MWh fuel", "kg(CO2)/GJ(input)", 100),
        ("36 $/MWh HHV", "$/GJ(input, HHV)", 10),
        ("36 $/MWh", "$/GJ(thermal, HHV)", 10),
        ("0.2 lb/MMBtu NOx", "lb(NOx)/MMBtu", 0.2),
        ("9800 Btu/kWh (HHV, net)", "Btu(HHV)/kWh(electric, net)", 9800),
        ("5 t of biochar", "kg(of biochar)", 5000),
    ],
)
def test_other_spellings(typed, unit, expected):
    assert read(typed, unit)[0] == pytest.approx(expected, rel=3e-5)


@pytest.mark.parametrize(
    ("typed", "unit", "words"),
    [
        ("10 $/Mt", "$/t", "ambiguous"),
        ("10 €/MtCO2", "$/t", "ambiguous"),
        ("10 $/tonCO2", "$/t", "short_ton"),
        ("¥500", "$", "JPY.*CNY"),
        ("5 $/M Btu", "$/GJ", "ambiguous"),
        ("5 Mscfd", "kmol/h", "ambiguous"),
        ("5 Nm3/h", "m**3/h", "amounts of gas"),
        ("85 %%", "%", "share of a share"),
        ("8 %/yr", "%", "does not convert"),
        ("7 psig", "bar(difference)", "Write 'psi'"),
        ("7 kPa vac", "bar(difference)", "Write 'kPa'"),
        ("7 psid", "bar", "is a difference"),
        ("5 kg/s LHV", "kg/s", "does not apply"),
        ("10 mg/kg", "ppm(volume)", "by mass"),
        ("2 lb/MWh", "lb/MMBtu", "heat rate"),
        ("2 g/kW-h net", "kg/GJ(input)", "heat rate"),
        ("20 $/MWhe", "$/MMBtu", "of electric"),
        ("3 $/GJ net", "$/GJ(HHV)", "LHV"),
        ("600 MW LHV", "MW(electric)", "thermal"),
        ("60 $/t CO2 avoided", "$/t(CO2, captured)", "avoided"),
        ("5 t/h dry", "t(wet)/h", "moisture"),
    ],
)
def test_refusals(typed, unit, words):
    with pytest.raises(FlowcostError, match=words):
        read(typed, unit)


@pytest.mark.parametrize(
    ("typed", "unit", "declared", "expected"),
    [
        ("9,800 Btu/kWh", "Btu/kWh", {}, 9800),
        ("1,500 m", "m", {"limits": (10, None)}, 1500),
        ("1,500 m", "m", {"valid": (0, 10)}, 1.5),
        ("1,500", "", {"whole": True}, 1500),
        ("85,125 %", "%", {}, 0.85125),
        ("1,300 MW", "MW", {"default": 700}, 1300),
        ("2,125 $/GJ", "$/GJ", {"default": "2 USD_2005/GJ"}, 2.125),
        ("1,250 JPY/GJ", "$/GJ", {"default": "4 USD_2005/GJ"}, 1250),
        ("1,500 MW", "MW", {}, None),
        ("1,500 m", "m", {"default": 50}, None),
        ("5,000 MW", "MW", {"default": 700, "valid": (0, 3000)}, None),
        ("$1,200 million", "$", {}, None),
    ],
)
def test_a_comma_is_settled_by_the_input_or_refused(typed, unit, declared, expected):
    if expected is None:
        with pytest.raises(FlowcostError, match="comma may mark"):
            read(typed, unit, **declared)
    else:
        assert read(typed, unit, **declared)[0] == pytest.approx(expected)


def test_lists_and_ranges_share_the_grammar():
    def listed(text):
        return [split_quantity(item, "USD_2020") for item in split_list(text)]

    assert listed("9,000, 9,800 Btu/kWh") == [(9000, "Btu/kWh"), (9800, "Btu/kWh")]
    assert listed("$40, $60/t") == [(40, "USD_2020/t"), (60, "USD_2020/t")]
    assert split_list("500,600 MW(e, gross)") == ["500", "600 MW(e, gross)"]
    assert in_one_unit(["€40", "60/t"], "USD_2020") == ([40, 60], "EUR_2020/t")
    assert in_one_unit(["9,800", "1,000"], None, "Btu/kWh") == ([9800, 1000], "Btu/kWh")


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("9,800 BTU per kWh", "Btu/kWh", 9800),
        ("15 degrees C", "K", 288.15),
        ("1.2 M USD2021", "USD_2021", 1.2e6),
        ("USD2021 50/tCO2", "USD_2021/t", 50),
        ("kW", "W", 1000),
        ("2 m + 3 ft", "m", 2 + 3 * FT),
        ("1/4 hr", "min", 15),
        ("3 * MW", "kW", 3000),
    ],
)
def test_a_quantity_in_python(text, unit, expected):
    assert Quantity(text).m_as(unit) == pytest.approx(expected)


@pytest.fixture(scope="module")
def plant():
    return flowcost.load("existing-coal")


def test_no_way_of_setting_an_input_drops_a_qualifier(plant):
    name = "boiler.gross_power"
    for attempt in (
        lambda: plant.run({name: Quantity(1750, "MWth")}),
        lambda: plant.run_many({name: ["1700 MWth", "1750 MWth"]}),
        lambda: plant.run_many({name: Quantity(np.array([1700, 1750]), "MW(th)")}),
        lambda: flowcost.sweep(plant, {name: "1700..1750 MWth"}),
        lambda: flowcost.sample(plant, {name: "uniform(1700, 1750) MWth"}, samples=4),
    ):
        with pytest.raises(FlowcostError, match=r"thermal.*electric"):
            attempt()


def test_a_distribution_is_read_for_its_input(plant):
    vary = {"boiler.gross_power": "uniform(1,100, 1,200) MWe"}
    drawn = flowcost.sample(plant, vary, samples=8)["boiler.gross_power"].m_as("MW")
    assert 1100 <= drawn.min() < drawn.max() <= 1200
    with pytest.raises(FlowcostError, match="comma may mark"):
        flowcost.sample(plant, {"boiler.gross_power": "normal(700; 1,500) MW"}, samples=8)


def test_every_bundled_input_takes_its_own_qualifiers():
    modules = pkgutil.walk_packages(flowcost.plugins.__path__, "flowcost.plugins.")
    members = (x for module in modules for x in vars(importlib.import_module(module.name)).values())
    inputs = {p.qualified: p for x in members if type(x) is type for p in parameters_of(x).values()}
    assert len(inputs) > 50
    for qualified, parameter in inputs.items():
        if qualified:
            number, unit = parameter.read(f"2 {qualified}", "USD_2020")
            assert (unit.shown(number), unit.unchecked) == (pytest.approx(2), ()), qualified


def test_an_input_that_declares_no_qualifier_warns_of_one():
    plugin = api.Plugin("theirs")

    @plugin.unit("fan", accounting="none")
    class Fan:
        load = api.parameter("MW", "1 MWe")
        pressure_drop = api.parameter("kPa", 2)

        def performance(self, sheet):
            sheet.value("twice", 2 * self.load, "MW")

    plant = flowcost.load("existing-coal", plugins=[plugin])
    plant.add("fan", "fan")
    result = plant.run({"fan.load": "600 MWe"})
    assert result["fan.twice"].m_as("MW") == 1200
    assert sum("'electric'" in str(warning) for warning in result.warnings) == 1
    assert not any("'electric'" in str(warning) for warning in plant.run().warnings)
    with pytest.raises(FlowcostError, match="difference"):
        plant.run({"fan.pressure_drop": "1 psig"})
