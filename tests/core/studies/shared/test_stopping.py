"""Ctrl-C, a killed worker and a lost cluster, with real processes and signals."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor
from unittest import mock

import pytest

from flowcost import FlowcostError
from flowcost.studies.shared import chunks, cluster, pool

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
posix = pytest.mark.skipif(os.name != "posix", reason="needs process groups")

# A worker leaves a file named by its process, and then never finishes.
PLUGIN = """
import multiprocessing, os, pathlib, time
from flowcost import api

plugin = api.Plugin("stuck")

@api.black_box([""], "")
def stuck(x):
    if multiprocessing.parent_process():
        pathlib.Path(f"{os.getpid()}.busy").touch()
        time.sleep(600)
    return x

@plugin.unit("stuck_unit")
class Stuck:
    x = api.parameter("", 1)
    y = api.parameter("", 1)

    def performance(self, sheet):
        sheet.value("z", stuck(self.x + self.y), "")
"""
PLANT = 'format = 1\nmoney.basis = "USD_2021"\nunits.a.type = "stuck_unit"\n'


def press_three_times(command, _):
    for _ in range(3):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(command.pid, signal.SIGINT)
        time.sleep(0.002)


def kill_a_worker(_, workers):
    os.kill(max(workers), signal.SIGKILL)


@posix
@pytest.mark.parametrize(
    ("study", "mishap", "words"),
    [
        ("sample", press_three_times, "interrupted\n"),
        ("sweep", press_three_times, "interrupted\n"),
        ("sensitivity", kill_a_worker, "error: a worker stopped"),
    ],
)
def test_a_mishap_ends_a_command_whose_workers_are_busy(tmp_path, study, mishap, words):
    (tmp_path / "stuck.py").write_text(PLUGIN)
    (tmp_path / "plant.toml").write_text(PLANT)
    (tmp_path / "old.csv").write_text("old")
    span = "1..2:50" if study == "sweep" else "1..2"
    options = f"--plugin stuck.py --vary a.x={span} --vary a.y={span} --result a.z --workers 2"
    words_typed = f"-m flowcost {study} plant.toml {options} --output old.csv".split()
    command = subprocess.Popen(
        [sys.executable, *words_typed],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while len(busy := [int(path.stem) for path in tmp_path.glob("*.busy")]) < 2:
            assert command.poll() is None, command.stderr.read()
            time.sleep(0.02)
        mishap(command, busy)
        err = command.communicate(timeout=60)[1]
        for worker in busy:
            with pytest.raises(ProcessLookupError):
                os.kill(worker, 0)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(command.pid, signal.SIGKILL)
    assert err.startswith(words)
    assert err.count("\n") == 1
    assert command.returncode in (2, 130, -signal.SIGINT)
    assert (tmp_path / "old.csv").read_text() == "old"


def die_while_answering():
    threading.Timer(0.001, os._exit, [1]).start()
    return bytes(50_000_000)


def test_a_worker_that_dies_while_it_answers_breaks_the_pool():
    with pool.Pool(2) as workers:
        futures = workers.submit(time.sleep, 600), workers.submit(die_while_answering)
        assert [type(future.exception(60)) for future in futures] == [BrokenExecutor] * 2
    assert multiprocessing.active_children() == []


def test_an_error_in_a_worker_is_raised_in_the_parent():
    with pytest.raises(ValueError, match="invalid literal"):
        list(chunks.Runner(2).map(int, [("1", 1), ("one", 1)], 2))


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_workers_than_its_pools_take(monkeypatch, platform, started):
    monkeypatch.setattr(pool, "sys", mock.Mock(platform=platform))
    with mock.patch.object(multiprocessing, "Process") as process, pool.Pool(100):
        assert process.call_count == started


def test_workers_that_the_system_refuses_are_an_error():
    refusal = BlockingIOError(11, "Resource temporarily unavailable")
    with (
        mock.patch.object(multiprocessing.Process, "start", side_effect=refusal),
        pytest.raises(FlowcostError, match=r"4 processes cannot be started.*Ask for fewer"),
    ):
        list(chunks.Runner(4).map(abs, [(1, 1)], 1))


# In a process of its own, which is killed: Dask's orderly close may wait for ever on a lost part.
FAILING_CLUSTER = """
import asyncio, os, sys, distributed

async def serve():
    here = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    scheduler = await distributed.Scheduler(**here)
    worker = await distributed.Worker(scheduler.address, nthreads=1, **here)
    print(scheduler.address, flush=True)
    while not worker.state.executed_count:
        await asyncio.sleep(0.01)
    if sys.argv[1] == "its scheduler":
        os._exit(1)
    await worker.close()
    await asyncio.sleep(60)

asyncio.run(serve())
"""


@pytest.mark.parametrize("lost", ["its scheduler", "all its workers"])
def test_losing_a_dask_cluster_is_an_error(monkeypatch, lost):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_LOST_SECONDS", 2)
    command = [sys.executable, "-c", FAILING_CLUSTER, lost]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            with pytest.raises(FlowcostError, match=f"127.0.0.1:.* lost {lost}"):
                run_for_long(address)
        finally:
            process.kill()


def run_for_long(address):
    with cluster.dask_executor(address) as executor:
        list(chunks.Runner(executor=executor).map(time.sleep, [(0.01, 1)] * 1000, 1000))
