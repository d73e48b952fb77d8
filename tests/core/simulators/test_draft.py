"""`flowcost draft` writes a flowsheet that runs, and says what it left undone."""

import importlib.util
import math

import pytest

import flowcost
from flowcost import testing

BENZENE = ("--component", "BEN=C6H6")


@pytest.fixture
def drafted(cli):
    def run(path, *options):
        status, out, err = cli("draft", path, "draft.toml", "--force", *options)
        assert status == 0, err
        return flowcost.load("draft.toml"), out

    return run


def links(plant):
    return {(start, end) for start, end in plant.to_networkx().edges()}


def test_aspen_is_linked_and_sized_from_its_enthalpies(aspen, drafted):
    plant, out = drafted(aspen(), *BENZENE)
    assert links(plant) == {
        *[("s1-GAS", "K1"), ("K1", "HX1"), ("HX1", "V1"), ("V1", "s4-DRY"), ("V1", "s5-WET")],
        *[("CW", "HX1"), ("HX1", "WARM")],
    }
    result = plant.run(strict=True)
    assert result["K1.power"].to("kW").m == pytest.approx(4184 / 3.6)
    mean = (120 - 20) / math.log(120 / 20)
    assert result["HX1.area"].m == pytest.approx(1.5 * 4184e3 / 3.6 / (60 * mean))
    assert "V1: it separates" in out
    assert "No stream holds any of these components: TAR." in out
    testing.check_flowsheet(plant)


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        ("30,1,1,-300", "B: turbine, 300 kW"),
        ("30,1,1,0", "count as piping: B."),
        ("300,5,1,900", "B: it adds 0.9 MW, and the export does not say what heats it"),
        ("60,5,1,-300", "B: cooler, 0.3 MW, liquid_gas"),
        ("-60,5,1,-300", "down to -60 degC, too cold for cooling water"),
        ("500,50,1,900", "B: compressor, 900 kW; it reaches 500 degC, so set its material"),
        ("40,50,1,-30", "does not tell its work from its heat"),
    ],
)
def test_a_block_is_told_from_its_streams(tmp_path, drafted, state, expected):
    celsius, bar, vapour, heat = state.split(",")
    (tmp_path / "s.csv").write_text(
        f",Units,A,Z\nFrom,,,B\nTo,,B,\nTemperature,C,150,{celsius}\nPressure,bar,5,{bar}\n"
        f"Molar Vapor Fraction,,1,{vapour}\nEnthalpy Flow,kW,0,{heat}\n"
        "Mole Flows,kmol/hr,300,300\nN2,kmol/hr,300,300\n"
    )
    plant, out = drafted("s.csv")
    assert expected in out
    # The first and the last would break the second law as ideal gases with no power.
    assert [w for w in plant.run().warnings if "curve" not in str(w)] == []


def test_the_elements_are_still_checked(aspen, drafted):
    plant, _ = drafted(aspen(), *BENZENE)
    with pytest.raises(flowcost.FlowcostError, match=r"K1: it sends out .* more"):
        plant.run({"s1-GAS.molar_flow": "900 kmol/h"})


def test_a_missing_stream_is_reported_and_the_draft_runs(aspen, drafted):
    plant, out = drafted(aspen(("HX1,V1,V1,,HX1", "HX1,V1,,,HX1")), *BENZENE)
    assert "V1 does not balance, and has balanced = false: 639.96 kg/h of oxygen enters" in out
    assert "V1: its mass does not balance" in out
    assert plant.run().warnings == []


def test_a_recycle_and_more_inlets_than_ports(tmp_path, drafted):
    rows = [
        ",Units,back,mixed,out," + ",".join(f"f{n}" for n in range(8)),
        "From,,S,M,S" + "," * 8,
        "To,,M,S," + ",M" * 8,
        "Temperature,C" + ",20" * 11,
        "Pressure,bar" + ",1" * 11,
        "Enthalpy Flow,kW" + ",0" * 11,
        *(f"{label},kmol/hr,2,10,8" + ",1" * 8 for label in ("Mole Flows", "N2")),
    ]
    (tmp_path / "s.csv").write_text("\n".join(rows))
    plant, out = drafted("s.csv")
    assert {("S", "M"), ("M", "S")} <= links(plant)
    assert "M has too many streams to be joined to f7." in out
    assert plant.run(strict=True)["S.out2.flows.N2"].m == pytest.approx(8)


def test_hysys_is_linked_by_its_figures(hysys, drafted):
    plant, out = drafted(hysys())
    assert links(plant) == {
        *[("feed", "Boiler"), ("Boiler", "TEE-1"), ("TEE-1", "Turbine_90"), ("TEE-1", "MIX-1")],
        *[("Turbine_90", "Condenser"), ("Condenser", "plant_2"), ("plant_2", "MIX-1")],
        *[("MIX-1", "end"), ("s1-2", "E_1"), ("cw", "E_1"), ("E_1", "s1-2-2"), ("E_1", "warm")],
    }
    result = plant.run()
    assert [w for w in result.warnings if "past the curve" not in str(w)] == []
    assert result["E_1.area"].m == pytest.approx(2.2e6 / 850 / (10 / math.log(40 / 30)))
    assert result["Condenser.area"].m == pytest.approx(18e6 / 850 / (10 / math.log(21 / 11)))
    # Turton's steam turbine, as two of 4,000 kW, from a CEPCI of 397 to that of 2023.
    each = 10 ** (2.6259 + 1.4398 * math.log10(4000) - 0.1776 * math.log10(4000) ** 2)
    assert result["Turbine_90.purchased_cost"].m == pytest.approx(2 * each * 797.9 / 397)
    assert "Boiler: it adds 25 MW" in out
    assert "V-1: nothing on the sheet 'Separators' can be sized" in out


def test_an_item_that_matches_no_streams_is_still_sized(hysys, drafted):
    rows = [[None, "Unit", "P"], ["Power", "hp", 200], ["Product Pressure", "psia", 99]]
    plant, out = drafted(hysys({"Pumps": rows}))
    assert "these have no links: P;" in out
    assert plant.run()["P.power"].to("kW").m == pytest.approx(149.14, abs=0.01)


def test_streams_with_no_links_are_listed_and_make_no_co2(idaes, drafted):
    plant, _ = drafted(idaes)
    result = plant.run(strict=True)
    assert result["flue2.material.flows.CO2"].m == pytest.approx(720)
    assert "plant.co2_produced" not in result
    result = plant.add("stack", "stack", inlets={"flue_gas": "flue2"}).run()
    assert result["plant.co2_produced"].m == pytest.approx(0.72 * 44.009)


def test_nothing_is_written_on_a_fault_or_over_a_file(aspen, cli, tmp_path):
    assert "--component 'BEN=FORMULA'" in cli("draft", aspen()).err
    assert "--basis: 'today'" in cli("draft", aspen(), *BENZENE, "--basis", "today").err
    assert "ends in .toml" in cli("draft", aspen(), "aspen.csv", *BENZENE, "--force").err
    assert not (tmp_path / "aspen.toml").exists()
    assert cli("draft", aspen(), *BENZENE).status == 0
    assert "aspen.toml exists already" in cli("draft", aspen(), *BENZENE).err


@pytest.fixture
def compare(root, capsys):
    spec = importlib.util.spec_from_file_location("compare", root / "docs" / "compare_hysys.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))

    def run(*paths):
        assert module.main([*map(str, paths)]) == 0
        return capsys.readouterr().out

    return run


def test_the_comparison_pairs_items_by_name(hysys, workbook, compare):
    header = [None, "Name", "Equipment Cost [USD]", "Installed Cost [USD]"]
    sheets = {
        "Equipment": [[], header, [None, "Condenser", 1e5, 2e5], [None, "Boiler", 3e6, 4e6]],
        "TEMA HEX": [["User tag number", "Condenser"], ["Heat transfer area [m2]", 1000]],
    }
    out = compare(hysys(), workbook("costs.xlsx", sheets))
    assert "| Boiler | none | 3,000 |  | none | 4,000 |  |" in out
    assert "| Condenser | 1,369 | 1,000 | 1.37 |" in out
    by_kind = out.partition("\n\n")[0].splitlines()[2:]
    assert [row.split(" | ")[::2][:2] for row in by_kind] == [
        ["| Cooler (1)", "100"],
        ["| All (1)", "100"],
    ]


def test_the_page_of_the_comparison_is_current(root, compare):
    folder = root.parent / "shared" / "data" / "simulators"
    if not folder.exists():
        pytest.skip("the HYSYS case is not at hand")
    out = compare(folder / "hysys_workbook.xlsx", folder / "hysys_apea_costs.xlsx")
    page = (root / "docs" / "hysys-comparison.md").read_text("utf-8")
    assert out.partition("\n\n")[0] in page
