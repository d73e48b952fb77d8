"""A third party's unit is held to the balances with no work by its author."""

import csv
import io

import cantera
import numpy as np
import openpyxl
import pytest
import seuif97
from attrs import frozen
from hypothesis import given
from hypothesis import strategies as st

import flowcost
from flowcost import api, testing
from flowcost.interface.result import view_of
from flowcost.thermo import energy, gases, ideal_gas, steam_tables

GUESS = api.assumed("for this test")
FLUE_GAS = {"N2": "800 kmol/h", "CO2": "200 kmol/h"}


def gas(celsius=25, bar=1, flows=FLUE_GAS):
    flows = {species: api.constant(flow) for species, flow in flows.items()}
    return api.Material(flows, api.constant(f"{celsius} degC"), api.constant(f"{bar} bar"))


def water(celsius, bar):
    return api.Steam(*map(api.constant, ("10 kg/s", f"{bar} bar", f"{celsius} degC")))


def plugin_of(work, feed, version=2, **attributes):
    """Return a plugin whose unit sends on what `work` makes of a feed."""
    plugin = api.Plugin("probes", api=version)

    @plugin.unit("supply", outlets={"out": api.Stream}, source=GUESS)
    class Supply:
        """Brings the feed."""

        def performance(self, sheet):
            sheet.outlet("out", feed)

    def performance(self, sheet):
        sheet.outlet("out", work(sheet, self.feed, self.x))

    members = {"__doc__": "Works.", "x": api.parameter("", 1), "performance": performance}
    unit = plugin.unit(
        "probe", inlets={"feed": api.Stream}, outlets={"out": api.Stream}, source=GUESS
    )
    unit(type("Probe", (), members | attributes))
    return plugin


def plant_of(*arguments, **more):
    plant = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin_of(*arguments, **more)])
    plant.add("supply", "supply").add("probe", "probe", inlets={"feed": "supply"})
    return plant.add("end", "sink", inlets={"feed": "probe"}).set(
        {"plant.electricity_price": "1 $/MWh"}
    )


def makes_carbon(_, feed, x):
    return feed.with_flows(CO2=(1 + x) * feed.flow("CO2"))


def heats_for_nothing(_, feed, x):
    return feed.replace(temperature=feed.temperature + x * "100 K")


def compresses_for_nothing(_, feed, x):
    return feed.replace(pressure=(1 + x) * feed.pressure)


def generates_from_nothing(sheet, feed, x):
    sheet.generates(x * "1 MW")
    return feed


def works_on_cold_water(sheet, feed, x):
    sheet.generates(x * "10 kg/s" * "10 K" * "4.17 kJ/kg/K")
    return feed.replace(temperature=feed.temperature - x * "10 K")


def makes_fuel(_, feed, x):
    return feed.with_flows(
        CO2=feed.flow("CO2") - x * "2 kmol/h", CO=x * "2 kmol/h", O2=x * "1 kmol/h"
    )


@frozen(eq=False)
class Sludge(api.Stream):
    mass_flow: api.Value = api.carries("kg/s", extensive=True)


IMPOSSIBLE = [
    (makes_carbon, gas(), r"2\.402\d* tonne/h more carbon"),  # 200 kmol/h x 12.011 kg/kmol
    (heats_for_nothing, gas(), r"0\.86\d* MW more energy"),  # 1,000 kmol/h x 31 kJ/kmol/K x 100 K
    (generates_from_nothing, gas(), "1 MW more energy"),
    (makes_fuel, gas(), r"0\.157\d* MW more energy"),  # 2 kmol/h x 283 MJ/kmol
    (compresses_for_nothing, gas(), r"second law.* 0\.437\d* MW"),  # n R x 273.15 K x ln 2
    (
        lambda _, feed, x: feed.replace(pressure="30 bar"),
        gas(45, 1, {**FLUE_GAS, "H2O": "120 kmol/h"}),
        "second law",
    ),
    (works_on_cold_water, water(36, 1), "second law"),
    (
        lambda _, feed, x: feed.portion(1 + x),
        Sludge(api.constant("1 kg/s")),
        "3.6 tonne/h more mass",
    ),
]


@pytest.mark.parametrize(("work", "feed", "words"), IMPOSSIBLE)
def test_what_cannot_be_is_an_error_and_only_a_warning_for_api_1(work, feed, words):
    with pytest.raises(flowcost.FlowcostError, match=f"probe: .*{words}"):
        plant_of(work, feed).run()
    with pytest.raises(flowcost.FlowcostError, match=f"probe: .*{words}"):
        plant_of(work, feed, 1).run(strict=True)
    assert plant_of(work, feed, 1).run()["plant.tcr"].m == 0


@pytest.mark.parametrize("count", [10, 5000])
@pytest.mark.parametrize(("work", "feed", "_"), [IMPOSSIBLE[0], IMPOSSIBLE[1], IMPOSSIBLE[4]])
def test_a_study_marks_and_counts_the_cases(work, feed, _, count):
    x = np.arange(count) % 2
    batch = plant_of(work, feed).run_many({"probe.x": x}, ["plant.tcr"])
    assert batch.failed.tolist() == (x == 1).tolist()
    assert all(reason.startswith("probe: ") for reason in batch.errors)


def cools(sheet, feed, _):
    return feed.replace(temperature="25 degC").with_flows(CO2=feed.flow("CO2") / 2)


def test_what_is_lost_is_a_warning_and_a_fault_of_the_kit_until_it_is_declared():
    plant = plant_of(cools, gas(200))
    lost = [warning.message.split(" that ")[0].split()[-1] for warning in plant.run().warnings]
    assert sorted(lost) == ["carbon", "energy", "oxygen"]
    with pytest.raises(AssertionError, match="carbon that it takes in goes nowhere"):
        testing.check_flowsheet(plant)

    def declares(sheet, feed, x):
        sheet.leaves("Carbonate", {"CO2": x * feed.flow("CO2") / 2})
        sheet.leaves("Cooling", rest="energy", most=api.constant("2 MW"))
        return cools(sheet, feed, x)

    assert plant_of(declares, gas(200)).run().warnings == []
    assert "energy" in str(plant_of(declares, gas(400)).run().warnings)
    with pytest.raises(flowcost.FlowcostError, match="more carbon"):
        plant_of(declares, gas(200)).run({"probe.x": 1.1})


def test_no_mass_balance_covers_what_an_api_1_unit_drops_and_not_what_it_creates():
    excuse = {"no_mass_balance": "only part is modelled"}
    assert plant_of(cools, gas(200), 1, **excuse).run().warnings == []
    assert "more carbon" in str(plant_of(makes_carbon, gas(), 1, **excuse).run().warnings)
    assert "goes nowhere" in str(plant_of(cools, gas(200), 2, **excuse).run().warnings)


def compresses(sheet, feed, _):
    sheet.consumes(api.constant("0.6 MW"))
    return feed.replace(pressure=2 * feed.pressure)


def vents(sheet, feed, _):
    sheet.emits("CO2", feed.mass("CO2"))
    return feed.with_flows(CO2=0)


@pytest.mark.parametrize(
    ("work", "feed"),
    [
        (compresses, gas()),
        (vents, gas()),
        (lambda _, feed, x: feed.replace(pressure="37 bar"), gas(-30, 17, {"CO2": "1000 kmol/h"})),
        (lambda _, feed, x: feed, gas(-150)),
        (lambda _, feed, x: api.Material(feed.flows), gas(300)),
        (lambda _, feed, x: api.Material(feed.species_flows(), "25 degC", "1 bar"), water(25, 1)),
        (lambda _, feed, x: feed.portion(0.5).portion(2), gas(900, 1, {"Fe2O3": "1 kmol/h"})),
    ],
)
def test_a_sound_unit_has_no_warning(work, feed):
    assert plant_of(work, feed).run().warnings == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ({"rest": "carbon"}, "'carbon' is no account"),
        ({"rest": "C", "most": api.constant("1 MW")}, "MW"),
    ],
)
def test_a_wrong_line_is_named_with_the_hook_that_declares_it(line, words):
    def work(sheet, feed, _):
        sheet.leaves("Wrong", **line)

    with pytest.raises(flowcost.FlowcostError, match=f"(?s){words}.*test_balances.py"):
        plant_of(work, gas()).run()


def test_a_load_that_no_turbine_drives_is_warned_of():
    plant = flowcost.load("ngcc-equipment").add("half", "splitter", fraction="50 %")
    plant.connect("air_compressor.load", "half.feed").connect("half.first", "gas_turbine.load")
    result = plant.add("away", "sink", inlets={"feed": "half.second"}).run()
    assert "nothing supplies or pays for" in str(result.warnings)


def number(value, unit):
    return view_of(flowcost.load("existing-ngcc").run()).quantity(value, unit).m


def test_the_table_of_gases_is_canteras():
    species = {s.name: s.thermo for s in cantera.Species.list_from_file("nasa_gas.yaml")}
    names = {"HCl": "HCL", "C2H2": "C2H2,acetylene", "C4H10": "C4H10,n-butane"}
    common = (*gases.common(),)
    for kelvin in (400, 1500):
        ours = ideal_gas.molar_enthalpies(common, api.constant(f"{kelvin} K"))
        theirs = [species[names.get(name, name)].h(kelvin) / 1000 for name in common]
        assert [number(h, "kJ/kmol") for h in ours] == pytest.approx(theirs)
    assert seuif97.tx2h(25, 1) - seuif97.tx2h(25, 0) == pytest.approx(
        steam_tables.STANDARD_LATENT_HEAT
    )


@given(st.integers(30, 600))
def test_steam_and_water_vapour_have_one_energy_and_one_entropy(celsius):
    steam = water(celsius, 0.01)
    vapour = api.Material(steam.species_flows(), steam.temperature, steam.pressure)
    assert number(steam.energy_flow() / vapour.energy_flow(), "") == pytest.approx(1, abs=1e-3)
    ours = energy.water_entropy(steam.mass_flow, steam.pressure, steam.known_enthalpy())
    theirs = ideal_gas.entropy(vapour.flows, vapour.temperature, vapour.pressure)
    assert number(ours / theirs, "") == pytest.approx(1, abs=1e-3)


def test_the_command_shows_the_plant_and_every_unit(cli):
    status, out, _ = cli("balance", "pc-ccs", "--format", "csv")
    rows = {row["Line"]: row for row in csv.DictReader(io.StringIO(out))}
    coal = 5744 / (11_666 * 2.326e-3)  # tonne/h, from GJ/h and Btu/lb
    assert status == 0
    assert float(rows["boiler in: Fuel"]["C [tonne/h]"]) == pytest.approx(0.6375 * coal)
    assert float(rows["boiler in: Fuel"]["Heat and power [MW]"]) == pytest.approx(5744 / 3.6)
    stored = float(rows["storage out: storage.co2"]["C [tonne/h]"])
    assert stored / float(rows["Plant out: Total"]["C [tonne/h]"]) == pytest.approx(0.95)
    assert {x for key, x in rows["Plant, in less out"].items() if key != "Line"} <= {"0.0", "0"}
    assert "lb/h" in cli("balance", "pc-ccs", "--units", "us").out


def test_the_table_shows_what_is_not_accounted_for():
    frame = plant_of(makes_carbon, gas(), 1).run().balances().to_frame().set_index("Line")
    for line in ("probe, in less out", "Plant, in less out"):
        assert frame.loc[line, "C [tonne/h]"] == pytest.approx(-0.2 * 12.011)


def test_the_report_and_the_workbook_hold_the_balances(cli):
    assert cli("run", "igcc", "--output", "a.html", "--output", "a.xlsx").status == 0
    with open("a.html", encoding="utf-8") as page:  # noqa: PTH123
        assert "claus out: Sulfur" in page.read()
    rows = {
        row[0]: row[1]
        for row in openpyxl.load_workbook("a.xlsx", data_only=True)["Balances"].values
    }
    assert rows["coal in: From outside"] == pytest.approx(222.117, 1e-5)
