"""The NEEDS mapping, on invented units and, where it is at hand, on EPA's workbook."""

import csv
import re
from collections import Counter, defaultdict

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import flowcost

UNIT = {
    "UniqueID_Final": "0_B_1",
    "PlantType": "Coal Steam",
    "Capacity (MW)": 300,
    "Heat Rate (Btu/kWh)": 10400,
    "Retirement Year": 9999,
    "Firing": "tangential",
    "Modeled Fuels": "Bituminous",
    "Wet/DryScrubber": "Wet Scrubber",
    "NOx Post-Comb Control": "",
    "SO2 Permit Rate (lbs/mmBtu)": 1.2,
    "Mode 1 NOx Rate (lbs/mmBtu)": 0.3,
    "CCS": "",
    "C2G": "",
}
NOX = "Mode 1 NOx Rate (lbs/mmBtu)"
COST = "emissions.abatement_cost"
EFFICIENCY = "Scrubber Efficiency"
RENAMED = {
    "Capacity (MW)": "Size MW",
    "Heat Rate (Btu/kWh)": "HR",
    "Modeled Fuels": "Fuel",
    "Wet/DryScrubber": "FGD",
    NOX: "NOx rate (lb/MMBtu)",
}
DELETED = ("UniqueID_Final", "PlantType", "Retirement Year", "CCS", "C2G")
GENERATOR = UNIT | {"PlantType": "Combined Cycle", "Heat Rate (Btu/kWh)": 7000}


@pytest.fixture(scope="module")
def capture():
    return flowcost.load("co2-retrofit-coal")


@pytest.fixture(scope="module")
def sncr():
    return flowcost.load("sncr-tangential")


@pytest.fixture
def run(tmp_path):
    def run(plant, *changes, unit=UNIT, **options):
        rows = [unit | change for change in changes]
        with (tmp_path / "needs.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        return flowcost.fleet(plant, tmp_path / "needs.csv", **options)

    return run


def test_units_that_are_skipped(run, capture, sncr):
    both = {
        "not a coal steam unit": {"PlantType": "Hydro", "Heat Rate (Btu/kWh)": 0},
        "no boiler": {"PlantType": "IGCC"},
        "under 25 MW": {"Capacity (MW)": 2},
        "heat rate is zero": {"Heat Rate (Btu/kWh)": 0},
        "is blank": {"Capacity (MW)": ""},
        "is not a number": {"Capacity (MW)": "tbd"},
        "only petroleum coke": {"Modeled Fuels": "Petroleum Coke"},
        "names no coal": {"Modeled Fuels": "Natural Gas"},
    }
    for_capture = {"already captures": {"CCS": "Y"}, "no known kind": {"Wet/DryScrubber": "x"}}
    for_sncr = {
        "already has SCR": {"NOx Post-Comb Control": "scr"},
        "already has SNCR": {"NOx Post-Comb Control": "SNCR"},
        "not above 0.08": {NOX: 0.08},
    }
    for plant, own, others in ((capture, for_capture, for_sncr), (sncr, for_sncr, for_capture)):
        skipped = both | own
        fleet = run(plant, *skipped.values(), *others.values())
        for cause, reason in zip(skipped, fleet.reasons, strict=False):
            assert cause in reason
        assert fleet.costed[len(skipped) :].all()


def test_with_no_efficiency_only_a_wet_scrubber_saves_the_new_fgd(run, capture):
    kinds = ["wet scrubber", "Dry Scrubber", "", "Reagent Injection"]
    fleet = run(capture, *({"Wet/DryScrubber": kind} for kind in kinds), outputs=["fgd.tcr"])
    in_2011 = 544 * (500 / 300) ** 0.284 * 300_000
    escalation = fleet.run(2)["money.cepci_2021"] / fleet.run(2)["money.cepci_2011"]
    assert fleet["fgd.tcr"].magnitude == pytest.approx(
        np.array([0, 1, 1, 1]) * in_2011 * escalation.magnitude
    )


def so2_ppm(coal, removal):
    """Return the SO2 after a scrubber, from lb/MMBtu of SO2 and CO2 and a gas of 12 % CO2."""
    so2, co2 = {"bituminous": (2, 205.9), "prb": (0.6, 214), "lignite": (2, 212.4)}[coal]
    return (1 - removal) * (so2 / 64.06) / (co2 / 44.01 / 0.12) * 1e6


def scrubbers(*cases):
    return [
        {"Wet/DryScrubber": kind, "Modeled Fuels": fuel, EFFICIENCY: efficiency}
        for kind, fuel, efficiency in cases
    ]


def test_a_scrubber_counts_if_it_reaches_10_ppm_or_matches_a_new_one(run, capture):
    assert so2_ppm("prb", 0.96) < 10 < so2_ppm("prb", 0.95) < so2_ppm("bituminous", 0.98)
    rows = scrubbers(
        ("Wet Scrubber", "Subbituminous", 0.96),
        ("Dry Scrubber", "Subbituminous", "96 %"),
        ("Wet Scrubber", "Bituminous", 0.98),
        ("Wet Scrubber", "Subbituminous", 0.95),
        ("Wet Scrubber", "Bituminous", 0.97),
        ("Dry Scrubber", "Subbituminous", 0.5),
        ("Reagent Injection", "Subbituminous", 0.99),
        ("", "Subbituminous", 0.99),
    )
    fleet = run(capture, *rows, outputs=["fgd.size", "boiler.so2_removal"])
    said = [" ".join(rules) for rules in fleet.rules]
    assert [*fleet["fgd.size"].magnitude] == [0] * 3 + [300] * 5
    assert ["gets a new wet FGD" in text for text in said] == [False] * 3 + [True] * 5
    assert [i for i, text in enumerate(said) if "the rest is not costed" in text] == [2, 4]
    assert fleet["boiler.so2_removal"].magnitude[:3] == pytest.approx([96, 96, 98])


@pytest.mark.parametrize(
    ("overrides", "sizes"),
    [
        ({}, [300, 0]),
        ({"boiler.so2_rate": "1 lb/MMBtu"}, [300, 0]),  # 40 and 8 ppm
        ({"boiler.so2_rate": "0.2 lb/MMBtu"}, [0, 0]),
        ({"fgd.removal": "99.5 %"}, [300, 300]),
        ({"boiler.so2_removal": "98 %"}, [0, 0]),
        ({"boiler.scrubbed": False}, [300, 300]),
    ],
)
def test_the_users_inputs_enter_the_verdict_on_a_scrubber(run, capture, overrides, sizes):
    rows = scrubbers(("Dry Scrubber", "Bituminous", 0.9), ("Wet Scrubber", "Bituminous", 0.98))
    fleet = run(capture, *rows, outputs=["fgd.size"], overrides=overrides)
    assert [*fleet["fgd.size"].magnitude] == sizes


def test_an_efficiency_that_cannot_be_skips_its_row(run, capture):
    cells = 0.98, 95, "120 %", -0.1, "high"
    fleet = run(capture, *({EFFICIENCY: cell} for cell in cells))
    assert [EFFICIENCY in reason for reason in fleet.reasons] == [False, True, True, True, True]


def test_a_polisher_makes_a_fair_scrubber_good_enough(run):
    assert so2_ppm("bituminous", 0.9) < 200 < so2_ppm("bituminous", 0.7)
    plant = flowcost.load("co2-retrofit-coal")
    plant.replace("capture", "deep_capture")
    rows = scrubbers(("Dry Scrubber", "Bituminous", 0.9), ("Dry Scrubber", "Bituminous", 0.7))
    fleet = run(plant, *rows, unit=UNIT | {"Capacity (MW)": 600}, outputs=["fgd.size"])
    assert [*fleet["fgd.size"].magnitude] == [0, 600]


def test_units_that_fail_alike_are_counted_together(run, capture):
    fleet = run(capture, {}, {"Heat Rate (Btu/kWh)": -1}, {"Heat Rate (Btu/kWh)": -2})
    assert "impossible" in fleet.reasons[1]
    assert fleet.reasons[1] == fleet.reasons[2]


def test_without_capture_any_scrubber_saves_the_new_fgd(run):
    plant = flowcost.load("existing-coal")
    plant.insert("fgd", "wet_fgd", after="boiler.flue_gas")
    rows = scrubbers(("Dry Scrubber", "Bituminous", 0.5), ("", "Bituminous", ""))
    assert [*run(plant, *rows, outputs=["fgd.size"])["fgd.size"].magnitude] == [0, 300]


def test_sncr_says_where_it_is_costed(run, sncr):
    def said(plant, change=None, **options):
        return " ".join(run(plant, change or {}, **options).rules[0])

    assert "SNCR is costed at sea level" in said(sncr)
    assert "is costed at" not in said(sncr, {"sncr.elevation (ft)": 5280})
    assert "is costed at" not in said(sncr, overrides={"sncr.site_pressure": "12.2 psi"})
    high = flowcost.load("sncr-tangential")
    high.set({"sncr.elevation": "5280 ft"})
    assert "costed at the flowsheet's site pressure" in said(high)


def test_the_capture_rules_hold_for_deep_capture_with_no_fgd(run):
    plant = flowcost.load("existing-coal")
    plant.add("capture", "deep_capture", inlets={"flue_gas": "boiler"})
    plant.connect("capture.flue_gas", "stack.flue_gas")
    rows = {}, {"Wet/DryScrubber": ""}, {"CCS": "Y"}
    fleet = run(plant, *rows, unit=UNIT | {"Capacity (MW)": 600})
    assert [*fleet.costed] == [True, True, False]
    assert ["unscrubbed" in str(fleet.run(row).warnings) for row in (0, 1)] == [False, True]


def test_fuels_and_firing(run, sncr):
    fuels = ["Bituminous, Subbituminous", "Subbituminous, Petroleum Coke", "Waste Coal"]
    changes = [{"Modeled Fuels": fuel} for fuel in [*fuels, "Lignite, Subbituminous"]]
    changes += [{"Firing": firing} for firing in ("FBC", "cell", "")]
    fleet = run(sncr, *changes, outputs=["sncr.coal_factor", "sncr.boiler_factor"])
    assert [*fleet["sncr.coal_factor"].magnitude] == [1, 1.05, 1, 1.07, 1, 1, 1]
    assert [*fleet["sncr.boiler_factor"].magnitude] == [1, 1, 1, 1, 0.75, 1, 1]
    assert "Waste coal is costed as bituminous." in fleet.rules[2]


def test_sncr_removes_what_the_method_allows_unless_the_user_says(run, sncr):
    changes = [{"Capacity (MW)": size} for size in (100, 300, 500)]
    changes += [{"Firing": "FBC"}, {NOX: 0.09}]
    name = "sncr.applied_removal"
    fleet = run(sncr, *changes, outputs=[name])
    assert fleet[name].magnitude == pytest.approx([25, 20, 15, 50, 100 / 9])
    assert not any(fleet.warnings)
    fixed = run(sncr, *changes[:2], outputs=[name], overrides={"sncr.removal": "22 %"})
    assert fixed[name].magnitude == pytest.approx([22, 22])
    assert [[*rows] for rows in fixed.warnings.values()] == [[False, True]]


def test_an_added_column_and_other_units_are_honoured(run, capture):
    unit = {key.replace("(MW)", "(kW)"): value for key, value in UNIT.items()}
    change = {"Capacity (kW)": 300_000, "finance.capacity_factor (%)": 50}
    single = {"boiler.gross_power": "300 MW", "boiler.heat_rate": "10400 Btu/kWh"}
    single |= {"boiler.coal": "bituminous", "finance.capacity_factor": 0.5}
    cost = run(capture, change, unit=unit)[COST].magnitude
    assert cost == pytest.approx([capture.run(single)[COST].magnitude])


def test_combined_cycles_go_to_the_gas_flowsheet(run):
    gas = flowcost.load("co2-retrofit-ngcc")
    fleet = run(gas, {}, {"PlantType": "Combined Cycle", "Heat Rate (Btu/kWh)": 7000})
    single = gas.run({"ngcc.gross_power": "300 MW", "ngcc.heat_rate": "7000 Btu/kWh"})
    assert fleet.reasons[0] == "It is not a combined cycle unit."
    assert fleet[COST][1].magnitude == pytest.approx(single[COST].magnitude)


@pytest.mark.parametrize("key", ["UniqueID_Final", "ORIS Plant Code"])
def test_a_combined_cycles_generators_share_one_capture_plant_and_one_crew(run, key):
    gas = flowcost.load("co2-retrofit-ngcc")
    units = [
        (1, 200, 7000),
        (2, 15, 8000),
        (1, 20, 9200),
        (2, 15, 8000),
        (3, 10, 8000),
        (3, 9, 8000),
    ]
    rows = [
        {
            key: plant if "ORIS" in key else f"{plant}_G_{index}",
            "Capacity (MW)": size,
            "Heat Rate (Btu/kWh)": rate,
        }
        for index, (plant, size, rate) in enumerate(units)
    ]
    fleet = run(gas, *rows, unit=GENERATOR, outputs=["capture.fom"])
    assert [*fleet.costed_in] == [0, 1, 0, 1, -1, -1]
    assert "under 25 MW" in fleet.reasons[5]
    for index, (size, rate) in enumerate([(220, 7200), (30, 8000)]):
        single = gas.run({"ngcc.gross_power": f"{size} MW", "ngcc.heat_rate": f"{rate} Btu/kWh"})
        for name in (COST, "capture.fom"):
            assert fleet[name][index].magnitude == pytest.approx(single[name].magnitude)


def test_version_5_tells_capture_by_its_removal(run, capture):
    unit = {key: value for key, value in UNIT.items() if key not in ("CCS", "C2G")}
    unit |= {"CCS Removal": "", "Modeled Fuels": "Natural Gas&Lignite"}
    fleet = run(capture, {}, {"CCS Removal": 0}, {"CCS Removal": 0.9}, unit=unit)
    assert fleet.reasons == ["", "", "It already captures CO2."]
    assert fleet[COST][0] == run(capture, {"Modeled Fuels": "Lignite"})[COST][0]


@pytest.mark.parametrize(
    "edit",
    [
        lambda unit: dict(reversed(unit.items())),
        lambda unit: {key.lower().replace(" ", "_"): cell for key, cell in unit.items()},
        lambda unit: {re.sub(r"\W", ".", key): cell for key, cell in unit.items()},
        lambda unit: {key.partition(" (")[0]: cell for key, cell in unit.items()},
        lambda unit: {RENAMED.get(key, key): cell for key, cell in unit.items()},
        lambda unit: {"Capacity (%)": 50, "Fuel": "lignite", "Plant.Owner": "N", **unit},
        lambda unit: {key: cell for key, cell in unit.items() if key not in DELETED},
    ],
)
def test_an_edited_copy_costs_the_same(run, capture, sncr, edit):
    for plant in (capture, sncr):
        assert run(plant, {}, unit=edit(UNIT))[COST].m == pytest.approx(run(plant, {})[COST].m)


def test_a_deleted_column_is_told_by_a_rule(run, capture):
    fleet = run(capture, {}, unit={k: v for k, v in UNIT.items() if k != "Wet/DryScrubber"})
    assert any("has no 'Wet/DryScrubber'" in rule for rule in fleet.rules[0])


def test_a_missing_column_or_a_wrong_flowsheet_is_an_error(run, capture, igcc):
    with pytest.raises(flowcost.FlowcostError, match="there is no column 'Capacity'"):
        run(capture, {}, unit={key: value for key, value in UNIT.items() if "Capacity" not in key})
    with pytest.raises(flowcost.FlowcostError, match="this flowsheet has neither"):
        run(igcc, {})


@pytest.fixture(scope="module")
def published(root):
    path = root.parent / "shared" / "data" / "needs_v6_rev_9-14-2018.xlsx"
    if not path.exists():
        pytest.skip("EPA's workbook is not here")
    header, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return path, [dict(zip(header, row, strict=True)) for row in rows]


def by_hand(unit, for_sncr):
    """Return a unit's inputs by the documented rules, or None if it is not to be costed."""
    first = unit["Modeled Fuels"].split(", ")[0]
    if unit["PlantType"] != "Coal Steam" or unit["Capacity (MW)"] < 25:
        return None
    if unit["Modeled Fuels"] == "Petroleum Coke":
        return None
    inputs = {
        "boiler.gross_power": f"{unit['Capacity (MW)']} MW",
        "boiler.heat_rate": f"{unit['Heat Rate (Btu/kWh)']} Btu/kWh",
        "boiler.coal": {"Subbituminous": "prb", "Lignite": "lignite"}.get(first, "bituminous"),
    }
    if not for_sncr:
        removal = unit[EFFICIENCY]
        scrubbed = unit["Wet/DryScrubber"].endswith("Scrubber") and (
            removal >= 0.98 or so2_ppm(inputs["boiler.coal"], removal) <= 10
        )
        return None if unit["CCS"] else inputs | {"boiler.scrubbed": scrubbed}
    if unit["NOx Post-Comb Control"] or unit[NOX] <= 0.08:
        return None
    size, is_cfb = unit["Capacity (MW)"], unit["Firing"] == "FBC"
    limit = 0.5 if is_cfb else 0.25 if size < 200 else 0.2 if size <= 400 else 0.15
    return inputs | {
        "boiler.firing": "cfb" if is_cfb else "wall",
        "boiler.nox_rate": f"{unit[NOX]} lb/MMBtu",
        "boiler.so2_rate": f"{unit['SO2 Permit Rate (lbs/mmBtu)']} lb/MMBtu",
        "sncr.removal": min(limit, 1 - 0.08 / unit[NOX]),
    }


@pytest.mark.parametrize("for_sncr", [False, True])
def test_every_published_row_equals_a_single_run(published, capture, sncr, for_sncr):
    (path, units), plant = published, sncr if for_sncr else capture
    fleet = flowcost.fleet(plant, path)
    expected = [by_hand(unit, for_sncr) for unit in units]
    assert fleet.labels["UniqueID_Final"] == [unit["UniqueID_Final"] for unit in units]
    assert [*fleet.costed] == [inputs is not None for inputs in expected]
    assert Counter(fleet.reasons)["It is not a coal steam unit."] == 18_681 - 606 - 5
    singles = [plant.run(inputs) for inputs in expected if inputs]
    for name in (COST, "emissions.abatement", "plant.tcr", "plant.coe"):
        numbers = [single[name].magnitude for single in singles]
        assert fleet[name].magnitude[fleet.costed] == pytest.approx(numbers, rel=1e-10)


def test_every_published_combined_cycle_follows_the_worksheet(published):
    path, units = published
    names = ["capture.tcr", "emissions.abatement"]
    fleet = flowcost.fleet(flowcost.load("co2-retrofit-ngcc"), path, outputs=names)
    plants = defaultdict(list)
    for index, unit in enumerate(units):
        if unit["PlantType"] == "Combined Cycle":
            plants[unit["ORIS Plant Code"]].append(index)
    sizes = np.array([unit["Capacity (MW)"] for unit in units])
    rates = np.array([unit["Heat Rate (Btu/kWh)"] for unit in units])
    kept = [rows for rows in plants.values() if sizes[rows].sum() >= 25]
    holders = {row: rows[0] for rows in kept for row in rows}
    assert [*fleet.costed_in] == [holders.get(row, -1) for row in range(len(units))]
    heat = np.array([sizes[rows] @ rates[rows] / 1e3 for rows in kept])
    tons = 0.9 * 117 * heat / 2000
    capital, tonnes = (fleet[name].magnitude[fleet.costed] for name in names)
    assert capital == pytest.approx((883_000 + 235_200) * 1.45 * tons * 1.35 * 1.05 * 1.1)
    assert tonnes == pytest.approx(tons * 0.90718474 * 0.85 * 8760)


BURNERS, DUST, POST = "NOx Comb Control", "PM Control", "NOx Post-Comb Control"
BARE = UNIT | {BURNERS: "", DUST: "ESPC", "Wet/DryScrubber": ""}


@pytest.mark.parametrize(
    ("name", "changes", "reasons"),
    [
        ("scr-coal", [{POST: "SNCR"}, {POST: "scr"}, {NOX: 0.02}], ["has SCR", "not above"]),
        (
            "low-nox-burners",
            [{BURNERS: "OFA"}, {BURNERS: "AA + lnc3"}, {"Firing": "FBC"}, {NOX: 0.08}],
            ["has low-NOx burners", "neither wall nor", "not above"],
        ),
        (
            "spray-dryer",
            [{"Wet/DryScrubber": kind} for kind in ("Reagent Injection", "Dry Scrubber")],
            ["has a dry scrubber"],
        ),
        ("fabric-filter", [{DUST: "ESPC + WS"}, {DUST: "ESPC + B"}], ["has a fabric filter"]),
        ("scr-gas-boiler", [{"PlantType": "O/G Steam"}, {}], ["not an oil or gas steam"]),
    ],
)
def test_a_unit_that_has_the_control_or_cannot_take_it_is_skipped(run, name, changes, reasons):
    fleet = run(flowcost.load(name), *changes, unit=BARE)
    assert fleet[COST][0].magnitude > 0
    assert all(words in why for words, why in zip(reasons, fleet.reasons[1:], strict=True))


def test_burners_follow_the_firing_and_any_overfire_air(run):
    rows = {}, {"Firing": "wall"}, {"Firing": "wall", BURNERS: "OFA"}
    fleet = run(flowcost.load("low-nox-burners"), *rows, unit=BARE, outputs=["burners.removal"])
    assert fleet["burners.removal"].magnitude == pytest.approx([62, 72, 57])


def test_a_lower_permit_caps_the_so2_that_a_new_scrubber_gets(run):
    rows = [{"SO2 Permit Rate (lbs/mmBtu)": rate} for rate in (1.2, 6, "")]
    fleet = run(flowcost.load("spray-dryer"), *rows, unit=BARE, outputs=["dryer.inlet_so2"])
    assert fleet["dryer.inlet_so2"].magnitude == pytest.approx([1.2, 2, 2])


def test_a_combined_cycle_gets_scr_for_the_generators_that_lack_it(run):
    rows = {NOX: 0.1}, {NOX: 0.2}, {POST: "SCR"}
    fleet = run(flowcost.load("scr-ngcc"), *rows, unit=GENERATOR, outputs=["scr.nox_removed"])
    assert [*fleet.costed_in] == [0, 0, -1]
    assert fleet["scr.nox_removed"][0].m_as("lb/h") == pytest.approx(0.8 * 0.3 * 2100)


def test_every_published_gas_boiler_follows_the_table(published):
    path, units = published
    fleet = flowcost.fleet(flowcost.load("scr-gas-boiler"), path, outputs=["scr.tcr"])
    wanted = [
        unit["PlantType"] == "O/G Steam" and unit["Capacity (MW)"] >= 25 and unit[POST] != "SCR"
        for unit in units
    ]
    assert [*fleet.costed] == wanted
    sizes = np.array([unit["Capacity (MW)"] for unit in units])[wanted]
    capital = 80e3 * (200 / sizes) ** 0.35 * sizes * 708.8 / 585.7
    assert fleet["scr.tcr"].magnitude[wanted] == pytest.approx(capital)
