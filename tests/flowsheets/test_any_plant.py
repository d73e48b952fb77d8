"""Any plant that can be connected gives a possible answer, or says why not."""

import functools
import re
from pathlib import Path

import numpy as np
import pytest

import flowcost
from flowcost import api
from flowcost.costing.calls import HookError
from flowcost.flowsheet.ports import fits
from flowcost.flowsheet.wiring import feeds_of
from flowcost.hooks.registry import Registry
from flowcost.hooks.streams import map_values
from flowcost.interface.result import view_of
from flowcost.plugins.power.demands import ON_DEMAND
from flowcost.results.balances import entries_of
from flowcost.results.batch import Evaluator
from flowcost.studies.validation.examples import example_flowsheet

PHYSICAL = Path(__file__).with_name("physical")
CYCLES = ("gasification", "power_block", "solvent_capture")
FACTORS = (0.5, 0.8, 1.25, 2)
REGISTRY = Registry()
NAMES = [
    each.name for each in REGISTRY.registrations("flowsheet") if each.provider.package == "flowcost"
]
TYPES = {
    each.name: each.item
    for each in REGISTRY.registrations("type")
    if each.provider.package == "flowcost" and getattr(each.item, "role", "") == "unit"
}


def assert_possible(found, base, case):
    """Hold a result that has no warning to what no engineer would doubt."""
    assert 0 < found.get("plant.efficiency", 1) < 63, case
    assert found["plant.tcr"] >= 0, case
    if "plant.co2_captured" in found:
        assert 0 <= found["plant.co2_captured"] <= found["plant.co2_produced"] * 1.001, case
    for name in ("plant.coe", "plant.tcr"):  # no one input may do more than to scale a cost
        if base.get(name):
            assert 0.25 < found[name] / base[name] < 4, (name, case)


def assert_refused_by_name(error, names):
    assert not isinstance(error, HookError), error
    words = set(re.findall(r"[\w-]+", str(error)))
    assert words & {*names, "plant"}, error


def totals(result):
    names = ("efficiency", "tcr", "coe", "co2_captured", "co2_produced")
    return {f"plant.{n}": result[f"plant.{n}"].m for n in names if f"plant.{n}" in result}


def assert_balanced(result):
    for unit, entries in entries_of(view_of(result)).items():
        for account in {account for entry in entries for account in entry.amounts}:
            terms = [entry.sign * entry.amounts.get(account, 0) for entry in entries]
            assert abs(sum(terms)) <= 2e-3 * sum(map(abs, terms)) + 1e-5, (unit, account)


@pytest.mark.parametrize("name", NAMES)
def test_each_input_from_half_to_twice_its_value(name):
    plant = flowcost.load(name)
    result = plant.run()
    assert_balanced(result)
    view, base = view_of(result), totals(result)
    inputs = [n for n in view.inputs if not n.startswith("money.") and n not in view.overruled]
    numbers = np.array([view.number(n) for n in inputs])
    cases = np.vstack([numbers * (1 + (f - 1) * np.eye(len(inputs))) for f in FACTORS])
    batch = Evaluator(view.model, inputs, [*base])([*np.ascontiguousarray(cases.T)])
    anyway = {warning.name for warning in result.warnings}
    said = [x for reason, x in batch.warnings.items() if reason.split(":")[0] not in anyway]
    for index in np.flatnonzero(~(batch.failed | np.any(said, axis=0))):
        case = inputs[index % len(inputs)], FACTORS[index // len(inputs)]
        assert_possible({key: batch[key].m[index] for key in base}, base, case)
    assert batch.failed.any()
    for reason in batch.errors:
        assert_refused_by_name(reason, [*view.layout.components, "reference"])


@pytest.mark.parametrize("name", ["igcc", "pc-ccs", "coal-retrofit-train", "cog-ccpp"])
def test_each_computed_value_that_may_be_set_from_half_to_twice(name):
    plant = flowcost.load(name)
    result = plant.run()
    view, base, tried = view_of(result), totals(result), 0
    for unit in view.layout.graph:
        for key in view.layout.components[unit].declaration.parameters:
            full = f"{unit}.{key}"
            if full not in result or full in view.inputs or not result[full].m:
                continue
            for factor in (0.5, 2):
                tried += 1
                try:
                    other = plant.run(
                        {full: f"{factor * result[full].m} {view.info(full).measure.text}"}
                    )
                except flowcost.FlowcostError as error:
                    assert_refused_by_name(error, view.layout.graph)
                else:
                    if not other.warnings:
                        assert_possible(totals(other), base, (full, factor))
    assert tried > 20


def alone(view, unit):
    """Say whether a unit is at home with no links, as a whole plant is."""
    return not view.layout.components[unit].declaration.inlets


@functools.cache
def homes():
    """Return for each type, and each of its outlets, a plant with it, the result and its name."""
    found = {}
    tail = flowcost.load("igcc").add("tail", "beavon_stretford", inlets={"tail_gas": "claus"})
    tail.set({"claus.recovery": "95 %"})
    heated = flowcost.load("deep-capture-pc").add("steam", "steam_feed", price="8 $/GJ")
    heated.connect("steam", "capture.steam")
    retrofit = flowcost.load("co2-retrofit-coal").add("steam", "steam_feed", price="8 $/GJ")
    retrofit.connect("steam", "capture.steam")
    sweetened = flowcost.load("cog-ccpp").add("steam", "steam_feed", price="8 $/GJ")
    sweetened.connect("steam", "mdea.steam")
    captured = flowcost.load("netl-baseline").set({"baseline.case": "B12B"})
    dried = flowcost.load("igcc-netl").add("steam", "steam_feed", price="8 $/GJ")
    dried.set({"preparation.feed": "dry"}).connect("steam", "island.preparation.steam")
    dried.add("more", "steam_feed", price="8 $/GJ").connect("more", "cleaning.selexol.steam")
    dried.add("drain", "sink", inlets={"feed": "cleaning.gas_cooling.condensate"})
    dried.add("export", "sink", inlets={"feed": "cleaning.claus.steam"})
    plants = [tail, sweetened, heated, retrofit, captured, *map(flowcost.load, NAMES)]
    plants.append(flowcost.Flowsheet(basis="USD_2018").add("out", "sink", inlets={"feed": "gas"}))
    plants[-1].add("gas", "simulated_stream", molar_flow="60 kmol/h", composition={"N2": "100 %"})
    plants += [dried, *map(flowcost.load, sorted(PHYSICAL.glob("*.toml")))]
    plants += [example_flowsheet(each, REGISTRY) for each in REGISTRY.registrations("example")]
    for plant in plants:
        view = view_of(plant.run())
        for unit in (
            unit for unit, links in view.layout.graph.degree if links or alone(view, unit)
        ):
            declared = view.layout.components[unit].declaration
            found.setdefault(declared.name, (plant, view, unit))
            for port in (port for port in declared.outlets if f"{unit}.{port}" in view.streams):
                found.setdefault((declared.name, port), (plant, view, unit))
    return found


@functools.cache
def as_used(kind):
    """Return the settings of a type where it is at home, and its streams as constants."""
    _, view, unit = homes()[kind]
    readings = view.layout.components[unit].readings
    typed = {key: r.setting.typed for key, r in readings.items() if key in TYPES[kind].parameters}
    money = functools.partial(re.sub, r"\$|CAD_2016", "USD_2018")
    settings = {key: money(x) if isinstance(x, str) else x for key, x in typed.items()}

    streams = {
        f"in.{x}": fixed(view, port) for x, port in feeds_of(view.layout.graph, unit).items()
    }
    for outlet in TYPES[kind].outlets:
        _, view, unit = homes()[kind, outlet]
        streams[f"out.{outlet}"] = fixed(view, f"{unit}.{outlet}")
    return settings, streams


def fixed(view, port):
    """Return a stream as constants, which follow no demand."""
    stream = view.streams[port]
    if ON_DEMAND in getattr(stream, "traits", ()):
        stream = stream.replace(traits={})
    return map_values(stream, lambda _, x, __: api.constant(f"{view.number(x)!r} {x.unit}"))


feeds = api.Plugin("feeds", api=2)


@feeds.unit("as_at_home", outlets={"out": api.Stream})
class AsAtHome:
    stream = api.text()

    def performance(self, sheet):
        kind, _, key = self.stream.partition(".")
        sheet.outlet("out", as_used(kind)[1][key])


def as_constant(source, outlet):
    plant = flowcost.Flowsheet(basis="USD_2018", plugins=[feeds])
    return plant.add("tee", "as_at_home", stream=f"{source}.out.{outlet}"), "tee.out"


def is_in_cycle(kind):
    return REGISTRY.find("type", kind).provider.name in CYCLES


def tapped(source, outlet):
    """Return a plant in which an outlet of a type is free, and the name of that outlet.

    That is half of it, in its own plant. A cycle of equipment cannot spare half a stream, so there
    the stream is taken as it is in that plant.
    """
    home, view, unit = homes()[source, outlet]
    if "hotwell" in home.units or is_in_cycle(source):
        return as_constant(source, outlet)
    plant = flowcost.Flowsheet.from_networkx(home.to_networkx(), plugins=[feeds])
    for _, end, inlet, edge in view.layout.graph.out_edges(unit, keys=True, data=True):
        if edge["outlet"] == outlet:
            plant.add("tee", "splitter", inlets={"feed": f"{unit}.{outlet}"}, fraction="50 %")
            plant.connect("tee.first", view.layout.expansion.as_written("inlet", f"{end}.{inlet}"))
            return plant, "tee.second"
    return plant, f"{unit}.{outlet}"


def joined(plant, outlet, target, inlet, alike):
    """Add a unit on an outlet, with its other inlets as at home; a mixer's are `alike`."""
    plant = plant.copy().set({"finance.accounting": "none"})
    plant.add("probe", target, inlets={inlet: outlet}, **as_used(target)[0])
    for name, declared in TYPES[target].inlets.items():
        if name != inlet and not declared.optional:
            stream = alike if declared.kind is api.Stream else f"{target}.in.{name}"
            plant.add(f"to_{name}", "as_at_home", stream=stream)
            plant.connect(f"to_{name}", f"probe.{name}")
    for name, declared in TYPES[target].outlets.items():
        if not declared.optional:
            plant.add(f"from_{name}", "sink", inlets={"feed": f"probe.{name}"})
    return plant


OUTLETS = [(kind, port) for kind, each in TYPES.items() for port in each.outlets]


@pytest.mark.parametrize(("source", "outlet"), OUTLETS)
def test_an_outlet_into_every_inlet_of_its_kind(source, outlet):
    kind, ran = api.Port(type(as_used(source)[1][f"out.{outlet}"])), 0
    tap, constant = tapped(source, outlet), as_constant(source, outlet)
    inlets = [
        (name, key)
        for name, each in TYPES.items()
        for key, x in each.inlets.items()
        if fits(kind, x)
    ]
    for target, inlet in inlets:
        plant = joined(
            *(constant if is_in_cycle(target) else tap), target, inlet, f"{source}.out.{outlet}"
        )
        try:
            result = plant.run()
        except flowcost.FlowcostError as error:
            assert_refused_by_name(error, [*plant.units, *homes()[source][1].layout.graph])
            continue
        ran += 1
        if not result.warnings:
            assert_balanced(result)
            assert_possible(totals(result), {}, (target, inlet))
    assert ran
