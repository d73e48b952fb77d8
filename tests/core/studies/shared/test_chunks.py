import io
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import flowcost
from flowcost import FlowcostError, api, progress
from flowcost.studies.shared import chunks, cluster

GIVEN = {"shop.size": "normal(10, 6) MW", "shop.price": "triangular(1, 2, 5) k$"}
PAIRS = {("shop.size", "shop.price"): 0.5}


@pytest.fixture(scope="module", autouse=True)
def small_chunks():
    """Have these small studies take several chunks, as large ones do."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chunks, "_SMALLEST_QUICK", 1024)
        yield


def reports(shop, **where):
    studies = [
        flowcost.sample(shop, GIVEN, samples=5000, method=method, correlations=PAIRS, **where)
        for method in ("random", "lhs", "sobol")
    ]
    grid = {"shop.grade": "plain, banned, fancy", "shop.size": "-1..30:1500 MW"}
    studies.append(flowcost.sweep(shop, grid, **where))
    studies.append(flowcost.sensitivity(shop, GIVEN, **where))
    studies.append(flowcost.sensitivity(shop, {"shop.price": "1..2 $"}, method="sobol", **where))
    return [(str(study), study.to_frame()) for study in studies]


@pytest.fixture(scope="module")
def alone(shop):
    return reports(shop)


def assert_same(found, wanted):
    for (text, frame), (wanted_text, wanted_frame) in zip(found, wanted, strict=True):
        assert text == wanted_text
        assert frame.equals(wanted_frame)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_processes_give_the_same_result_to_the_last_bit(shop, alone):
    assert_same(reports(shop, workers=3), alone)


def test_any_executor_gives_the_same_result_and_is_left_open(shop, alone):
    with ThreadPoolExecutor(4) as pool:
        assert_same(reports(shop, executor=pool), alone)
        assert pool.submit(abs, -1).result() == 1


def test_a_dask_cluster_gives_the_same_result(cli, toys, shop_file):
    distributed = pytest.importorskip("distributed")
    shop_file()
    words = ["sample", "shop.toml", "--plugin", toys, "-n", 5000, "--format", "csv"]
    here = "127.0.0.1:0"
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": here, "dashboard": False},
        worker_dashboard_address=None,
    ) as cluster:
        status, out, _ = cli(*words, "--scheduler", cluster.scheduler_address)
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) == 5
    assert (status, out) == (0, cli(*words).out)


def test_a_scheduler_that_does_not_answer_is_an_error(cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, but not listening
        status, _, err = cli("sample", "igcc", "--scheduler", f"127.0.0.1:{ours.getsockname()[1]}")
    assert (status, "no Dask scheduler answers" in err) == (2, True)


def test_a_cluster_without_dask_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = cli("sample", "igcc", "--scheduler", "unused")
    assert (status, "pip install distributed" in err) == (2, True)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_plugin_that_cannot_be_sent_to_a_process_is_an_error():
    plugin = api.Plugin("local")

    @plugin.unit("local_unit")
    class Local:
        size = api.parameter("MW", 1)

    plant = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("unit", "local_unit")
    with pytest.raises(FlowcostError, match="cannot be sent to another process"):
        flowcost.sweep(plant, {"unit.size": "1, 2 MW"}, workers=2)


def test_chunks_are_handed_out_only_as_results_are_taken():
    handed = []

    def tasks():
        for number in range(1000):
            handed.append(number)
            yield -number, 1

    with ThreadPoolExecutor(2) as pool:
        results = chunks.Runner(executor=pool).map(abs, tasks(), 1000)
        assert [next(results), next(results)] == [0, 1]
        results.close()
    assert len(handed) < 50


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_long_run_shows_progress_only_on_a_terminal(monkeypatch, is_terminal):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.01)
    list(chunks.Runner().map(time.sleep, [(0.11, 500), (0, 500)], 1000))
    assert ("50%" in screen.getvalue()) == is_terminal


@pytest.mark.parametrize("method", ["random", "lhs", "sobol"])
def test_a_seed_draws_the_same_samples_in_chunks_of_any_size(shop, method, monkeypatch):
    def drawn():
        study = flowcost.sample(shop, GIVEN, samples=5000, method=method, correlations=PAIRS)
        return [study[name].magnitude.tolist() for name in GIVEN]

    small = drawn()
    monkeypatch.setattr(chunks, "_SMALLEST_QUICK", 4096)
    assert drawn() == small


def test_a_third_partys_black_box_keeps_the_chunks_small(monkeypatch):
    monkeypatch.setattr(chunks, "_SMALLEST_QUICK", 8192)
    plugin, sizes = api.Plugin("outside", api=2), []

    @api.black_box([""], "")
    def simulator(x):
        sizes.append(x.size)
        return x

    @plugin.unit("simulated_thing")
    class Thing:
        x = api.parameter("", 1, source=api.assumed("for this test"))

        def performance(self, sheet):
            sheet.value("y", simulator(self.x))

    plant = flowcost.Flowsheet(basis="USD_2020", plugins=[plugin]).add("a", "simulated_thing")
    flowcost.sample(plant, {"a.x": "uniform(1, 2)"}, samples=4096, outputs=["a.y"])
    assert [size for size in sizes if size > 1] == [1024] * 4
