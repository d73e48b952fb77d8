"""A batch or a study keeps its answers: whatever its caller changes, and in another process."""

import contextlib
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

import flowcost
from flowcost import Quantity

pd = pytest.importorskip("pandas")

COST = "plant.annual_cost"
SPREAD = {"shop.size": "normal(10, 8) MW", "shop.price": "1..2 k$"}


def fleet(plant, _, fixed):
    with tempfile.TemporaryDirectory() as folder:
        (table := Path(folder, "shops.csv")).write_text("Name,shop.size (MW)\na,-1\nb,5\nc,30\n")
        return flowcost.fleet(plant, table, overrides={"shop.rent": fixed["shop.rent"]})


KINDS = {
    "fleet": fleet,
    "result": lambda plant, _, fixed: plant.run(fixed),
    "batch": lambda plant, sizes, fixed: plant.run_many(
        {**fixed, "shop.size": sizes}, [COST, "shop.size"]
    ),
    "sweep": lambda plant, sizes, fixed: flowcost.sweep(
        plant, {"shop.size": sizes}, overrides=fixed
    ),
    "sample": lambda plant, _, fixed: flowcost.sample(plant, SPREAD, samples=50, overrides=fixed),
    "versus": lambda plant, _, fixed: flowcost.sample(plant, SPREAD, samples=50, versus=plant),
    "tornado": lambda plant, _, fixed: flowcost.sensitivity(plant, SPREAD, overrides=fixed),
    "sobol": lambda plant, _, fixed: flowcost.sensitivity(
        plant, {"shop.price": "1..2 k$"}, method="sobol", samples=64, overrides=fixed
    ),
    "optimum": lambda plant, _, fixed: flowcost.optimize(
        plant, {"shop.price": "1..2 k$"}, minimize=COST, starts=1, overrides=fixed
    ),
    "comparison": lambda plant, _, fixed: flowcost.compare(plant, plant, overrides=fixed),
    "streams": lambda plant, _, fixed: plant.run(fixed).streams(),
}
NEED_NO_PLUGIN = {"batch", "sweep", "comparison"}


def arguments():
    sizes = Quantity(np.array([-1.0, 5, 30]), "MW")
    return sizes, {"shop.rent": Quantity(np.array(50.0), "USD_2021/yr"), "shop.size": "25 MW"}


def handed_out(study):
    """Return every public attribute and value, and what the methods without arguments give."""
    found = {n: getattr(study, n) for n in dir(study) if n[0] != "_"}
    calls = {"to_frame", "swings", "first_order", "total"}
    found = {n: x() if n in calls else x for n, x in found.items() if n in calls or not callable(x)}
    return found | {name: study[name] for name in (study if hasattr(study, "__iter__") else ())}


def answers(study):
    found = handed_out(study)
    found["to_frame"] = found["to_frame"].to_csv()
    if "flowsheet" in found:
        found["flowsheet"] = found["flowsheet"].run()[COST]
    if hasattr(study, "run"):
        found["run"] = study.run(1)[COST]
    if "result" in found:
        found["result"] = answers(found["result"])
    return repr(found), str(study.in_units("us") if hasattr(study, "in_units") else study)


def spoil(item):
    if isinstance(item, Quantity):
        spoil(item.magnitude)
        item.ito_base_units()
    elif isinstance(item, np.ndarray):
        item[...] = ~item if item.dtype == bool else item * 2
    elif isinstance(item, dict | list):
        for each in item.values() if isinstance(item, dict) else item:
            spoil(each)
        item.clear()
    elif isinstance(item, pd.DataFrame):
        for _, column in item.items():
            with contextlib.suppress(TypeError, ValueError):
                column.array[:] = column.array[::-1].copy()
    elif isinstance(item, flowcost.Flowsheet):
        item.set({"shop.rent": "9 $/yr", "money.basis": "USD_2010"}).add("more", "toy_shop")
    elif isinstance(item, flowcost.Result):
        spoil(handed_out(item))


@pytest.mark.parametrize("kind", KINDS)
def test_no_change_by_the_caller_reaches_a_study(shop, kind):
    plant, (sizes, fixed) = shop.copy(), arguments()
    study = KINDS[kind](plant, sizes, fixed)
    before = answers(study)
    spoil([handed_out(study), sizes, fixed, plant])
    assert answers(study) == before
    assert answers(pickle.loads(pickle.dumps(study))) == before


def test_a_flowsheet_keeps_no_part_of_its_callers_settings_or_graph(igcc):
    share = np.array(0.5)
    plant = igcc.copy().set({"finance.capacity_factor": share})
    share *= 0
    before = repr(plant.to_networkx().graph)
    spoil(plant.to_networkx().graph)
    assert plant.run()["finance.capacity_factor"].m == 50
    assert repr(plant.to_networkx().graph) == before


LOAD = """
import pathlib, pickle
for path in pathlib.Path().glob("*.pickle"):
    try:
        study = pickle.loads(path.read_bytes())
        text = study.to_frame().to_csv() + str(study)
        if hasattr(study, "save"):
            study.in_units("si").save(path.with_suffix(".json"))
    except Exception as error:
        text = f"{type(error).__name__}: {error}"
    path.with_suffix(".txt").write_text(text, "utf-8")
"""


def test_studies_load_in_a_fresh_process_or_name_the_plugin_that_it_lacks(shop, toys, tmp_path):
    (gone := tmp_path / "gone.py").write_text(toys.read_text("utf-8"), "utf-8")
    lacking = flowcost.Flowsheet("Shop", basis="USD_2021", plugins=[gone]).add("shop", "toy_shop")
    plants = {"with": shop, "without": lacking.set({"finance.fixed_charge_factor": "10 %"})}
    studies = {(p, k): KINDS[k](plants[p], *arguments()) for p in plants for k in KINDS}
    for (plugin, kind), study in studies.items():
        (tmp_path / f"{plugin} {kind}.pickle").write_bytes(pickle.dumps(study))
    gone.unlink()
    subprocess.run([sys.executable, "-c", LOAD], cwd=tmp_path, check=True)
    for (plugin, kind), study in studies.items():
        text = (tmp_path / f"{plugin} {kind}.txt").read_text("utf-8")
        if plugin == "with" or kind in NEED_NO_PLUGIN:
            assert text == study.to_frame().to_csv(lineterminator="\n") + str(study)
        else:
            assert text.startswith(f"FlowcostError: the plugin {gone} failed to load")
