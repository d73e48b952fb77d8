"""Columns under their usual names, and the warning for a size that no column sets."""

import pytest

import flowcost
from flowcost import api

SIZE = "boiler.gross_power"


@pytest.fixture(scope="module")
def coal():
    return flowcost.load("existing-coal")


@pytest.fixture
def run(tmp_path):
    def run(plant, text, **options):
        (tmp_path / "t.csv").write_text(text)
        return flowcost.fleet(plant, tmp_path / "t.csv", **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "Unit,Capacity (MW),Cogen,Cofire\nAsh,120,N,N\n",
        ",Input,Coal\nUnit,Capacity (MW),heat rate (Btu/kWh)\nAsh,120,9900\n",
        "unit,capacity_mw\nAsh,120\n",
        "Unit.ID,Capacity..MW.\nAsh,120\n",
        "Unit,Size\nAsh,0.12 GW\n",
        "Unit,Size,Rating (kW)\nAsh,small,120000\n",
        "Unit,Capacity (MW),gross power (MW)\nAsh,110,120\n",
        "Unit,Net capacity (MW),Capacity (MW),Gross capacity (MW)\nAsh,110,115,120\n",
        "Unit,Capacity (MW),\n,Net,Gross\nAsh,110,120\n",
    ],
)
def test_the_size_under_another_name(run, coal, text):
    fleet = run(coal, text, strict=True)
    assert fleet.count == 1
    assert fleet.run(0)[SIZE].m_as("MW") == pytest.approx(120)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Net capacity (MW)", "'Net capacity (MW)' was not taken"),
        ("Thermal capacity (MW)", "'Thermal capacity (MW)' was not taken"),
        ("Capacity", "the number needs a unit"),
        ("Capacity (t/h)", "does not convert"),
        ("Age", "Head a column"),
    ],
)
def test_a_size_left_at_the_default_is_warned_of(run, coal, header, cause):
    text = f"Unit,{header},heat rate (Btu/kWh)\nAsh,120,9900\n"
    ((warning, rows),) = run(coal, text).warnings.items()
    assert "the flowsheet's size, 700 MW" in warning and cause in warning and rows.all()
    with pytest.raises(flowcost.FlowcostError, match="flowsheet's size"):
        run(coal, text, strict=True)
    assert not run(coal, text, overrides={SIZE: "300 MW"}).warnings


@pytest.mark.parametrize(
    ("header", "cell"), [("Net heat rate (Btu/kWh)", "9900"), ("Fuel", "peat")]
)
def test_a_column_that_seems_meant_for_an_input_is_warned_of(run, coal, header, cell):
    (warning,) = run(coal, f"Size (MW),{header}\n120,{cell}\n").warnings
    assert f"'{header}' was not taken" in warning


def test_fuels_and_net_power_go_to_the_host(run):
    fleet = run(flowcost.load("co2-retrofit-coal"), "Size (MW),Fuel\n300,LIG\n300,oil\n")
    assert fleet.run(0)["boiler.co2_rate"].m_as("lb/MMBtu") == pytest.approx(212.4)
    assert "'oil' is not a choice" in fleet.reasons[1]
    fleet = run(flowcost.load("ngcc"), "Net capacity (MW),Fuel\n600,NG\n", strict=True)
    assert fleet["plant.net_power"][0].m_as("MW") == pytest.approx(600)


def test_a_capacity_that_a_flowsheet_cannot_take(run, igcc):
    (warning,) = run(igcc, "Capacity (MW),coal.price ($/GJ)\n120,2\n").warnings
    assert "'Capacity (MW)' sets no input" in warning


def test_any_plugin_may_give_names(run):
    plugin = api.Plugin("wells", api=2)

    @plugin.unit("well", accounting="none")
    class Well:
        depth = api.parameter("m", 100)

        def cost(self, sheet):
            sheet.capital("drilling", self.depth * "10 USD_2020/m")

    plugin.headers("well", {"depth": ["TVD"]}, size="depth")
    plant = flowcost.Flowsheet(basis="USD_2020", plugins=[plugin]).add("w", "well")
    assert run(plant, "Well,TVD (km)\na,2\n", strict=True)["plant.tcr"].m == pytest.approx([20_000])


def test_one_outlier_leaves_a_cost_curve_in_one_unit(run):
    text = "gross power (MW),capacity factor (%)\n650,70\n320,50\n100,0.01\n"
    shown = str(run(flowcost.load("sncr-tangential"), text))
    assert "USD_2021/tonne" in shown and "MUSD_2021/tonne" not in shown
