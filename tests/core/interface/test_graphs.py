"""A flowsheet as a networkx graph, and changing a plant in place."""

import copy
import json

import networkx as nx
import pytest

import flowcost
from flowcost import FlowcostError, Flowsheet, Quantity, api
from flowcost.hooks.registry import Registry

plugin = api.Plugin("blocks")
GAS = {"gas": api.Material}


@plugin.unit("test_blower", inlets=GAS, outlets=GAS, accounting="none")
class Blower:
    price = api.parameter("$", "1 USD_2018")

    def performance(self, sheet):
        sheet.outlet("gas", self.gas)

    def cost(self, sheet):
        sheet.capital("blower", self.price)


ENDS = {"inlets": {"gas": "first.gas"}, "outlets": {"gas": "last.gas"}}
plugin.group(
    "test_pair",
    "Two.",
    units={
        "first": {"type": "test_blower", "price": "10 USD_2018"},
        "last": {"type": "test_blower", "inlets": {"gas": "first"}},
    },
    **ENDS,
)
plugin.group(
    "test_nest",
    "Three.",
    units={
        "pair": {"type": "test_pair"},
        "end": {"type": "test_blower", "inlets": {"gas": "pair"}},
    },
    inlets={"gas": "pair.gas"},
    outlets={"gas": "end.gas"},
)


def numbers(plant):
    return {name: quantity.m for name, quantity in plant.run().items()}


def same(one, other):
    assert numbers(one) == pytest.approx(numbers(other), rel=1e-8, abs=1e-8, nan_ok=True)


def from_text(tmp_path, text):
    (tmp_path / "plant.toml").write_text(f"format = 1\n{text}")
    return flowcost.load(tmp_path / "plant.toml", plugins=[plugin])


def through_files_and_graphs(plant, tmp_path):
    plant.save(tmp_path / "saved.toml")
    same(flowcost.load(tmp_path / "saved.toml", plugins=[plugin]), plant)
    same(Flowsheet.from_networkx(copy.deepcopy(plant.to_networkx())), plant)


@pytest.mark.parametrize("name", Registry().names("flowsheet"))
def test_a_bundled_plant_comes_back_from_its_graph(name):
    plant = flowcost.load(name)
    graph = plant.to_networkx()
    assert dict(graph.nodes(data="type")) == plant.units
    again = Flowsheet.from_networkx(
        nx.node_link_graph(json.loads(json.dumps(nx.node_link_data(graph))))
    )
    assert again.title == plant.title
    same(again, plant)


def test_a_group_is_one_node_and_its_members_costs_are_its_own():
    plant = flowcost.load("pc-ccs")
    result = plant.run({"absorber.removal": "99 %"})
    graph = result.to_networkx()
    assert [*plant.units] == [*graph] == ["boiler", "stack", "capture"]
    assert sum(tcr.m for _, tcr in graph.nodes(data="tcr")) == pytest.approx(result["plant.tcr"].m)
    assert graph.nodes["stack"]["pfc"] == Quantity(0, "USD_2018")
    edge = graph["capture"]["stack"][0]
    assert (edge["outlet"], edge["inlet"], edge["stream"].kind) == (
        "flue_gas",
        "flue_gas",
        "Material",
    )
    assert (
        edge["stream"].flows["CO2"]
        == edge["stream"]["flows.CO2"]
        == result["absorber.flue_gas.flows.CO2"]
    )
    assert edge["stream"].mass_flow.m == pytest.approx(result["stack.mass_flow"].m)
    assert not any("price" in path for path in edge["stream"])
    assert Flowsheet.from_networkx(graph).run()["plant.coe"].m == pytest.approx(
        result["plant.coe"].m
    )
    with pytest.raises(TypeError):
        plant.units["other"] = "stack"


def test_a_graph_can_be_edited_or_built_with_networkx():
    graph = flowcost.load("pc-ccs").to_networkx()
    graph.nodes["capture"]["type"] = "co2_retrofit"
    same(Flowsheet.from_networkx(graph), flowcost.load("pc-ccs").replace("capture", "co2_retrofit"))
    graph = nx.DiGraph([("boiler", "stack")])
    graph.add_node("boiler", type="coal_boiler", gross_power="300 MW", pos=(0, 0))
    graph.add_node("stack", type="stack")
    assert Flowsheet.from_networkx(graph, basis="USD_2021").run()["plant.net_power"].m == 300


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda g: g.add_node("lost"), "the node 'lost': it needs"),
        (lambda g: g.add_node(3, type="stack"), "the node 3"),
        (lambda g: g.add_edge("boiler", "stack"), "feeds stack.flue_gas too"),
        (lambda g: g.graph.clear(), "no cost year"),
    ],
)
def test_a_faulty_graph_is_refused(edit, said):
    graph = flowcost.load("pc").to_networkx()
    edit(graph)
    with pytest.raises(FlowcostError, match=said):
        Flowsheet.from_networkx(graph)


def test_insert_is_add_and_two_connections():
    plant = flowcost.load("existing-coal").set({"boiler.scrubbed": False})
    by_hand = (
        plant.copy()
        .add("fgd", "wet_fgd", removal="95 %")
        .connect("boiler", "fgd.flue_gas")
        .connect("fgd", "stack.flue_gas")
    )
    assert plant.insert("fgd", "wet_fgd", after="boiler.flue_gas", removal="95 %") is plant
    assert [*plant.units] == ["boiler", "fgd", "stack"]
    same(plant, by_hand)


@pytest.mark.parametrize(
    "after",
    [
        "boiler",
        "capture.flue_gas",
        "absorber.flue_gas",
        "cooler",
        "capture.stripper.co2",
    ],
)
def test_a_unit_or_a_group_goes_in_anywhere(after, tmp_path):
    plant = flowcost.load("pc-ccs", plugins=[plugin])
    before = plant.run()
    result = plant.insert("fans", "test_nest", after=after).run()
    assert result["plant.tcr"].m - before["plant.tcr"].m == pytest.approx(12, abs=1e-4)
    assert result["plant.co2_captured"].m == pytest.approx(before["plant.co2_captured"].m)
    through_files_and_graphs(plant, tmp_path)


def test_replace_is_a_table_with_a_type(tmp_path):
    plant = flowcost.load("pc-ccs")
    assert plant.replace("capture", "co2_retrofit", removal="85 %") is plant
    text = 'extends = "pc-ccs"\n[units.capture]\ntype = "co2_retrofit"\n'
    text += 'removal = "85 %"\ninlets.flue_gas = "boiler"'
    same(plant, from_text(tmp_path, text))
    same(plant.replace("capture", "deep_capture"), flowcost.load("pc-ccs"))


@pytest.mark.parametrize("name", ["compressor", "capture.compressor"])
def test_a_member_is_swapped_for_a_type_with_other_port_names(name, tmp_path):
    plant = flowcost.load("pc-ccs", plugins=[plugin]).set({"compressor.efficiency": "70 %"})
    result = plant.replace(name, "test_blower", price="5 $").run()
    assert result["compressor.tcr"].m == 5 and result["storage.co2_flow"].m > 400
    same(
        plant,
        from_text(
            tmp_path,
            'extends = "pc-ccs"\n[units.capture]\n'
            'compressor = { type = "test_blower", price = "5 $" }',
        ),
    )
    through_files_and_graphs(plant, tmp_path)


def test_a_member_swapped_in_a_file_loses_its_inherited_settings(tmp_path):
    flowcost.load("pc-ccs").set({"capture.compressor.efficiency": "70 %"}).save(
        tmp_path / "base.toml"
    )
    plant = from_text(
        tmp_path, 'extends = "base.toml"\n[units.capture]\ncompressor.type = "test_pair"'
    )
    assert plant.run()["first.tcr"].m == 10


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda p: p.insert("x", "pump", after="boiler"), "pump has no one inlet"),
        (lambda p: p.insert("x", "stack", after="boiler"), "stack has no one outlet"),
        (lambda p: p.insert("x", "wet_fgd", after="absorber"), "name one outlet of absorber"),
        (lambda p: p.insert("x", "wet_fgd", after="boilr.flue_gas"), "Did you mean 'boiler'"),
        (lambda p: p.insert("stack", "wet_fgd", after="boiler"), "used twice"),
        (lambda p: p.replace("captur", "wet_fgd"), "Did you mean 'capture'"),
        (lambda p: p.replace("capture", "wet_fdg"), "Did you mean 'wet_fgd'"),
        (lambda p: p.replace("capture", "pump"), "pump has no one inlet"),
    ],
)
def test_a_change_that_cannot_be_made_leaves_the_plant_as_it_was(change, said):
    plant = flowcost.load("pc-ccs")
    with pytest.raises(FlowcostError, match=said):
        change(plant)
    same(plant, flowcost.load("pc-ccs"))
