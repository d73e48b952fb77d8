"""Runs the chunks of a study here, in other processes or on an executor, and keeps their order."""

import collections
import contextlib
import functools
import os
import pickle
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from typing import Any, Generic, TypeVar

from attrs import field, frozen

from flowcost.limits import MAX_WORKERS
from flowcost.progress import progress_bar
from flowcost.studies.shared.cluster import Cluster
from flowcost.units.errors import FlowcostError

Task = TypeVar("Task")
Done = TypeVar("Done")

_SMALLEST, _SMALLEST_QUICK, _LARGEST = 1024, 8192, 65536
# Chunks handed out and not yet collected. It bounds the memory that their results take.
_IN_FLIGHT = 32
# How often a wait for a chunk looks up. On Windows, Ctrl-C is heard only then.
_POLL_SECONDS = 0.5


def chunk_size(count: int, *, is_quick: bool = False) -> int:
    """Return how many cases go in a chunk. Workers have no say, so they cannot change a result.

    Cases that are known to be quick go in larger chunks, since each chunk pays for every step.
    """
    smallest = _SMALLEST_QUICK if is_quick else _SMALLEST
    return max(smallest, min(_LARGEST, 1 << (count // 32).bit_length()))


def whole_number(name: str, given: object, least: int, most: int) -> int:
    """Return an option that must be a whole number within limits."""
    number: Any = given
    with contextlib.suppress(TypeError, ValueError):
        if not isinstance(given, bool) and least <= number <= most and number == int(number):
            return int(number)
    raise FlowcostError(
        f"{name}: {given!r} cannot be used. Give a whole number from {least:,} to {most:,}."
    )


def _worker_count(given: int) -> int:
    return whole_number("workers", given, 1, MAX_WORKERS)


@frozen
class Runner:
    """Where chunks run: on `executor`, else in `workers` processes, else here.

    With `progress`, a long run shows a bar if standard error is a terminal.
    """

    workers: int = field(default=1, converter=_worker_count)
    executor: Executor | None = None
    progress: bool = True

    def map(
        self, job: Callable[[Task], Done], tasks: Iterable[tuple[Task, int]], total: int
    ) -> Iterator[Done]:
        """Yield `job(task)` in order. Each task comes with its number of cases, out of `total`.

        Another process unpickles the job only once, so a job can keep what it has traced.
        """
        with contextlib.ExitStack() as stack:
            executor = self.executor
            if executor is None and self.workers > 1:
                executor = _pool(self.workers, stack)
            advance = stack.enter_context(progress_bar(total, self.progress))
            if executor is None:
                results = ((job(task), size) for task, size in tasks)
            else:
                window = max(_IN_FLIGHT, 2 * self.workers)
                results = _in_order(executor, _PickledJob(job), tasks, window)
                stack.callback(results.close)
            for done, size in results:
                advance(size)
                yield done


def _pool(workers: int, stack: contextlib.ExitStack) -> Executor:
    from flowcost.studies.shared.pool import Pool

    try:
        return stack.enter_context(Pool(workers))
    except OSError as error:
        raise FlowcostError(
            f"workers: {workers} processes cannot be started: {error.strerror}. Ask for fewer."
        ) from None


def _in_order(
    executor: Executor, job: Callable[[Task], Done], tasks: Iterable[tuple[Task, int]], window: int
) -> Generator[tuple[Done, int], None, None]:
    waiting: collections.deque[tuple[Future[Done], int]] = collections.deque()
    if cluster := Cluster.of(executor):
        cluster.check()
    try:
        for task, size in tasks:
            waiting.append((executor.submit(job, task), size))
            if len(waiting) >= window:
                yield _result(waiting[0][0], cluster), waiting.popleft()[1]
        while waiting:
            yield _result(waiting[0][0], cluster), waiting.popleft()[1]
    except BrokenExecutor:
        raise FlowcostError(
            "a worker stopped before its chunk was done, perhaps for lack of memory. Try fewer "
            "workers. In a script, start the study under: if __name__ == '__main__':"
        ) from None
    except FlowcostError:
        raise
    except Exception:
        if cluster:  # a lost scheduler shows as errors of many kinds
            cluster.check()
        raise
    finally:
        if cluster:
            cluster.cancel([future for future, _ in waiting])
        else:
            for future, _ in waiting:
                future.cancel()


def _result(future: Future[Done], cluster: Cluster | None) -> Done:
    while not future.done():
        if not wait([future], _POLL_SECONDS).done and cluster:
            cluster.check()
    if cluster:
        cluster.alive()
    return future.result()


class _PickledJob(Generic[Task, Done]):
    """A job that is pickled once here, and unpickled once in each process that gets it."""

    def __init__(self, job: Callable[[Task], Done]) -> None:
        self._job = job

    def __call__(self, task: Task) -> Done:
        return self._job(task)

    @functools.cached_property
    def _content(self) -> bytes:
        try:
            # The mark keeps a worker from reusing an earlier job whose plugin has since changed.
            return pickle.dumps((self._job, os.urandom(16)))
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise FlowcostError(
                f"the flowsheet cannot be sent to another process: {error}. Install its plugins "
                "or give them as paths of files, or use one worker."
            ) from None

    def __reduce__(self) -> tuple[Any, tuple[bytes]]:
        return _unpickle, (self._content,)


@functools.lru_cache(maxsize=4)
def _unpickle(content: bytes) -> _PickledJob[Any, Any]:
    return _PickledJob(pickle.loads(content)[0])
