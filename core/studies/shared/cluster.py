"""Connects to a Dask cluster, and notices when it is lost."""

import contextlib
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from typing import Any

from flowcost.units.errors import FlowcostError

_CONNECT_SECONDS = 10
# Assumed. A scheduler answers, and a nanny restarts a worker, well within the first. A worker that
# is still connected gets the second, since it sends no heartbeat while it imports the plugins.
_LOST_SECONDS, _SILENT_SECONDS = 8, 20
_LEAVING_SECONDS = 1


@contextlib.contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Yield an executor for the Dask cluster whose scheduler is at `address`."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise FlowcostError("a cluster needs Dask. Run: pip install distributed") from None
    # These log a traceback for each chunk that is lost, even after the client has closed.
    for name in ("distributed.client", "distributed.batched", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise FlowcostError(
            f"no Dask scheduler answers at '{address}': {error}. "
            "Give the address that it printed when it started, like tcp://HOST:8786."
        ) from None
    try:
        cluster = Cluster(client, client.get_executor(pure=False))
        _await_worker(cluster, address)
        yield cluster
    except (KilledWorker, CancelledError, ImportError, OSError, RuntimeError) as error:
        raise FlowcostError(
            f"the Dask cluster at '{address}' did not finish: {error!r:.300}. Check that it "
            "is running, and that its scheduler and workers have this version of flowcost."
        ) from error
    finally:
        with contextlib.suppress(OSError):  # a scheduler that is lost never says goodbye
            client.close(timeout=_LEAVING_SECONDS)


def _await_worker(cluster: "Cluster", address: str) -> None:
    end = time.monotonic() + _CONNECT_SECONDS
    while not cluster.check():
        if time.monotonic() > end:
            raise FlowcostError(
                f"the Dask cluster at '{address}' has no workers. Run: dask worker {address}"
            )
        time.sleep(0.1)


class Cluster(Executor):
    """A Dask executor that is watched for signs of life. Dask itself would wait for ever."""

    def __init__(self, client: Any, executor: Executor) -> None:
        self._client, self._executor = client, executor
        self._name = "the Dask cluster"
        self._name += f" at '{client.scheduler.address}'" if client.scheduler else ""
        self._beats: dict[str, float] = {}
        # None until a worker is seen: a cluster that grows on demand may start with none.
        self._alive_at: float | None = None

    @classmethod
    def of(cls, executor: Executor) -> "Cluster | None":
        """Return an executor's cluster, if it is Dask's."""
        if isinstance(executor, Cluster):
            return executor
        dask = sys.modules.get("distributed.cfexecutor")
        if dask is None or not isinstance(executor, dask.ClientExecutor):
            return None
        return cls(vars(executor)["_client"], executor)  # it has no public way to its client

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._executor.submit(fn, *args, **kwargs)

    def alive(self) -> None:
        """Note a sign of life, such as a finished chunk."""
        self._alive_at = time.monotonic()

    def _heartbeats(self) -> dict[str, float]:
        """Return when the scheduler last heard from each worker, or say that it is lost."""
        client = self._client
        if client.status == "running" and (scheduler := client.scheduler):
            with contextlib.suppress(OSError, RuntimeError, CancelledError):
                found = client.sync(scheduler.identity, callback_timeout=_LOST_SECONDS)
                return {name: worker["last_seen"] for name, worker in found["workers"].items()}
        raise FlowcostError(
            f"{self._name} lost its scheduler before the study was done. "
            "Check the scheduler and the network, and run the study again."
        )

    def check(self) -> bool:
        """Say whether there are workers. Raise an error if they, or the scheduler, are lost."""
        before, self._beats = self._beats, self._heartbeats()
        allowed = _SILENT_SECONDS if self._beats else _LOST_SECONDS
        if self._beats != before:
            self.alive()
        elif self._alive_at is not None and time.monotonic() - self._alive_at > allowed:
            raise FlowcostError(
                f"{self._name} lost all its workers before the study was done. "
                "See their logs, start them again, and run the study again."
            )
        return bool(self._beats)

    def cancel(self, futures: Sequence[Future[Any]]) -> None:
        """Cancel chunks, without waiting long for a scheduler that may never answer."""

        def cancel_each() -> None:
            for future in futures:
                future.cancel()

        if self._client.status == "running":
            thread = threading.Thread(target=cancel_each, daemon=True)
            thread.start()
            thread.join(_LEAVING_SECONDS)
