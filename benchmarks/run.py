"""Measures flowcost beside its yardsticks, on one core, and prints the table of docs/speed.md.

Each time is the best of several. A peer that is not given leaves its yardstick empty.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

import igcc_by_hand
import numpy as np

import flowcost

HERE = Path(__file__).parent
MILLION = 1_000_000
# Each varied input's unit, and its least and greatest value.
IGCC = {  # in the order that igcc_by_hand.plant takes them
    "coal.mass_flow": ("lb/h", 400_000, 600_000),
    "coal.price": ("USD_2005/MMBtu", 1, 2),
    "finance.capacity_factor": ("", 0.6, 0.9),
    "finance.fixed_charge_factor": ("1/yr", 0.1, 0.16),
    "finance.discount_rate": ("", 0.06, 0.12),
}
PHYSICAL = {
    "coal.mass_flow": ("lb/h", 400_000, 600_000),
    "asu.purity": ("%", 93, 98),
    "selexol.co2_removal": ("%", 88, 96),
}
CYCLE = {  # in the order that peer_tespy.py takes them
    "fuel.mass_flow": ("kg/s", 2.5, 3.5),
    "compressor.outlet_pressure": ("bar", 13, 16),
    "combustor.firing_temperature": ("degC", 1180, 1250),
    "superheater.design_temperature": ("degC", 480, 520),
    "pump.outlet_pressure": ("bar", 50, 70),
}
CYCLE_RESULTS = {
    "plant.net_power": "MW",
    "air.mass_flow": "kg/s",
    "hotwell.mass_flow": "kg/s",
    "gas_turbine.exhaust_temperature": "K",
    "stack.temperature": "K",
}
EXCHANGERS = [
    "superheater",
    "reheater",
    "hp_evaporator",
    "hp_economiser",
    "lp_evaporator",
    "feed_heater",
]


def seconds(work, repeat=5):
    return min(timeit.repeat(work, number=1, repeat=repeat))


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def command_seconds(*words, repeat=5):
    return seconds(lambda: output_of(sys.executable, "-m", "flowcost", *words), repeat=repeat)


def per_second(each):
    return f"{float(f'{1 / each:.3g}'):,.{1 if each > 0.1 else 0}f}/s"


def duration(time):
    return f"{time:.2g} s" if time > 0.1 else f"{1000 * time:.2g} ms"


def row(work, ours, show=duration, peer="", theirs=None):
    """Print a time, or a time per case, beside any yardstick's."""
    yardstick = ratio = ""
    if theirs:
        yardstick = f"{peer}: {show(theirs)}"
        ratio = f"{float(f'{theirs / ours:.2g}'):,.{0 if theirs > 10 * ours else 1}f} ×"
    print(f"| {work} | {show(ours)} | {yardstick} | {ratio} |", flush=True)


def ask(python, script, *words):
    """Return what a peer's script measured, or nothing if the peer is not given."""
    return json.loads(output_of(python, str(HERE / script), *words)) if python else {}


def drawn(varied, count):
    random = np.random.default_rng(0)
    return {
        name: flowcost.Quantity(random.uniform(low, high, count), unit)
        for name, (unit, low, high) in varied.items()
    }


def many_seconds(plant, cases, outputs):
    """Return the time of a case in run_many. A case that failed early would flatter it."""
    batch = plant.run_many(cases, outputs)
    assert not batch.failed.any(), batch.errors.keys()
    return seconds(lambda: plant.run_many(cases, outputs)[outputs[0]]) / batch.failed.size


def sample_seconds(plant, count, **options):
    def work():
        return str(flowcost.sample(plant, samples=count, progress=False, **options))

    return seconds(work) / count


def warm_seconds(plant, varied, count):
    """Return the mean time of a single run, in which every varied input is new."""
    cases = drawn(varied, count)
    typed = [{name: f"{column[n]:.6g}" for name, column in cases.items()} for n in range(count)]
    return seconds(lambda: [plant.run(case)["plant.coe"] for case in typed]) / count


def worksheet(openpytea, biosteam):
    plant, cases = flowcost.load("igcc"), drawn(IGCC, MILLION)
    columns = [column.magnitude for column in cases.values()]

    def by_hand(size):
        chunks = ([c[start : start + size] for c in columns] for start in range(0, MILLION, size))
        return np.concatenate([igcc_by_hand.plant(*chunk)["coe"] for chunk in chunks])

    def run_many():
        return plant.run_many(cases, ["plant.coe"])["plant.coe"].magnitude

    np.testing.assert_allclose(run_many(), by_hand(MILLION), rtol=1e-9)
    # By turns, so that a slow spell of the machine falls on all three.
    works = run_many, lambda: by_hand(MILLION), lambda: by_hand(8192)
    turns = [[seconds(work, repeat=1) / MILLION for work in works] for _ in range(15)]
    each, whole, chunked = np.min(turns, axis=0)
    row("`run_many`, `igcc`", each, per_second, "NumPy by hand", whole)
    row("`run_many`, `igcc`", each, per_second, "The same, in chunks", chunked)

    each = sample_seconds(plant, MILLION)
    tea, steam = ask(openpytea, "peer_openpytea.py"), ask(biosteam, "peer_biosteam.py")
    names = f"OpenPyTEA {tea.get('version')}", f"BioSTEAM {steam.get('version')}"
    for name, peer in zip(names, (tea, steam), strict=True):
        row("`sample`, `igcc`", each, per_second, name, peer and 1 / peer["samples_per_second"])
    ours = warm_seconds(plant, {"coal.mass_flow": IGCC["coal.mass_flow"]}, 200)
    row("A warm `run`, `igcc`", ours, duration, names[1], steam.get("case_seconds"))
    theirs = tea and seconds(lambda: output_of(openpytea, str(HERE / "peer_openpytea.py"), "once"))
    row("`flowcost run igcc`", command_seconds("run", "igcc"), duration, names[0], theirs)


def physical():
    name, plant = "igcc-netl-ccs", flowcost.load("igcc-netl-ccs")
    each = many_seconds(plant, drawn(PHYSICAL, 20_000), ["plant.coe"])
    row(f"`run_many`, `{name}`", each, per_second)
    row(f"A warm `run`, `{name}`", warm_seconds(plant, PHYSICAL, 20))
    row(f"`flowcost run {name}`", command_seconds("run", name))


def loops():
    plant, count = flowcost.load("cog-ccpp"), 20_000
    row("`sample`, `cog-ccpp`", sample_seconds(plant, count), per_second)
    sized = plant.run()
    areas = {f"{name}.area": sized[f"{name}.area"] for name in EXCHANGERS}
    each = sample_seconds(plant, count, overrides=areas)
    row("`sample`, `cog-ccpp`, six areas fixed", each, per_second)


def cycle(tespy):
    plant, cases = flowcost.load(HERE / "combined_cycle.toml"), drawn(CYCLE, 20_000)
    first = np.array([column.magnitude[:20] for column in cases.values()]).T
    peer = ask(tespy, "peer_tespy.py", json.dumps(first.tolist()))
    name = f"TESPy {peer.get('version')}"
    if peer:
        batch = plant.run_many(cases, [*CYCLE_RESULTS])
        ours = np.array([batch[n].to(unit).magnitude[:20] for n, unit in CYCLE_RESULTS.items()]).T
        apart = abs(ours / peer["results"] - 1).max()
        assert apart < 0.005, f"the answers are {apart:.2%} apart"
        name += f", within {100 * apart:.2f} %"
    each = many_seconds(plant, cases, ["plant.coe", *CYCLE_RESULTS])
    row("`run_many`, a combined cycle", each, per_second, name, peer.get("case_seconds"))


def fleet(workbook):
    with tempfile.TemporaryDirectory() as folder:
        for name in ("co2-retrofit-coal", "sncr-tangential"):
            words = ("fleet", name, workbook, "--output", f"{folder}/out.csv")
            row(f"`flowcost fleet {name}`, NEEDS", command_seconds(*words, repeat=3))


def memory():
    # A child's peak counts what it inherits, so the command is started from a small process.
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    words = ("-m", "flowcost", "sample", "igcc", "--samples", str(10 * MILLION))
    peak = int(output_of(sys.executable, "-c", script, sys.executable, *words).split()[-1])
    peak *= 1 if sys.platform == "darwin" else 1024
    row("Ten million samples, peak memory", peak / 1e6, "{:.0f} MB".format)


def chain(units):
    """Build, trace and run a plant with so many costed units in series."""
    plant = flowcost.Flowsheet(basis="USD_2005").add("u0", "coal_feed")
    for index in range(1, units):
        plant.add(f"u{index}", "coal_handling", inlets={"coal": f"u{index - 1}"})
    return plant.add("end", "sink").connect(f"u{units - 1}", "end.feed").run()


def growth():
    for units in (500, 5000):
        row(f"{units:,} units in series", seconds(lambda units=units: chain(units), repeat=2))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--openpytea", metavar="PYTHON", help="a Python that has OpenPyTEA")
    parser.add_argument("--biosteam", metavar="PYTHON", help="a Python that has BioSTEAM")
    parser.add_argument("--tespy", metavar="PYTHON", help="a Python that has TESPy")
    parser.add_argument("--needs", metavar="FILE", help="EPA's NEEDS v6 workbook")
    args = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print("| Work | flowcost | Yardstick | Ratio |\n|---|---|---|---|")
    worksheet(args.openpytea, args.biosteam)
    physical()
    loops()
    cycle(args.tespy)
    if args.needs:
        fleet(args.needs)
    memory()
    growth()


if __name__ == "__main__":
    main()
