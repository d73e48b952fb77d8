"""Worker processes that can be stopped, or lost, at any moment.

Those of `ProcessPoolExecutor` cannot. It waits for the tasks that have begun, and for ever if a
worker dies halfway through a message on the queue that they share. Here each has its own pipe.
"""

import contextlib
import multiprocessing
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from multiprocessing.process import BaseProcess
from typing import Any

# The limit of Python's own pools there: WaitForMultipleObjects takes 63 handles, less two.
_MOST_ON_WINDOWS = 61
_THREAD_SECONDS = 1


class Pool(Executor):
    """Some processes, each fed by a thread. Leaving the `with` block kills them, busy or not."""

    def __init__(self, workers: int) -> None:
        self._size = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
        self._calls: queue.SimpleQueue[tuple[Future[Any], bytes] | None] = queue.SimpleQueue()
        self._processes: list[BaseProcess] = []
        self._threads: list[threading.Thread] = []

    def __enter__(self) -> "Pool":
        try:
            self._start()
        except BaseException:
            self.shutdown()
            raise
        return self

    def _start(self) -> None:
        if os.name == "posix" and multiprocessing.get_start_method() != "fork":
            from multiprocessing import resource_tracker

            resource_tracker.ensure_running()  # started later, it would let Ctrl-C through again
        pipes = []
        for _ in range(self._size):
            with _ctrl_c_held():
                ours, theirs = multiprocessing.Pipe()
                with theirs:  # only the worker keeps this end, so its death closes the pipe
                    process = multiprocessing.Process(target=_serve, args=(theirs,))
                    process.start()
                self._processes.append(process)
            pipes.append(ours)
        with _ctrl_c_held():  # the threads come last, since a process that has any must not fork
            for pipe in pipes:
                thread = threading.Thread(target=self._feed, args=(pipe,), daemon=True)
                thread.start()
                self._threads.append(thread)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._calls.put((future, pickle.dumps((fn, args, kwargs))))
        return future

    def _feed(self, pipe: Any) -> None:
        with pipe:
            for future, call in iter(self._calls.get, None):
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(self._ask(pipe, call))
                    except BaseException as error:
                        future.set_exception(error)

    def _ask(self, pipe: Any, call: bytes) -> Any:
        try:
            pipe.send_bytes(call)
            answer = pipe.recv_bytes()
        except (EOFError, OSError):
            self._kill()  # so that no slow chunk holds back the news
            raise BrokenExecutor from None
        result, error = pickle.loads(answer)
        if error is not None:
            raise error
        return result

    def _kill(self) -> None:
        for process in self._processes:
            process.kill()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with _ctrl_c_held():
            self._kill()
            for _ in self._threads:
                self._calls.put(None)
            for thread in self._threads:
                thread.join(_THREAD_SECONDS)
            for process in self._processes:
                process.join()


@contextlib.contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """Put off Ctrl-C until the block ends. A process that starts in it is deaf to it."""
    pressed: list[int] = []
    try:
        with contextlib.ExitStack() as stack:
            is_main = threading.current_thread() is threading.main_thread()
            if is_main and (handler := signal.getsignal(signal.SIGINT)) is not None:
                signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
                stack.callback(signal.signal, signal.SIGINT, handler)
            if hasattr(signal, "pthread_sigmask"):
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
                stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            yield
    finally:
        if pressed:
            signal.raise_signal(signal.SIGINT)


def _serve(pipe: Any) -> None:
    """Answer calls. Ctrl-C, which reaches every process, is left to the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):  # the parent has gone
        while True:
            pipe.send_bytes(_answer(pipe.recv_bytes()))


def _answer(call: bytes) -> bytes:
    try:
        function, args, kwargs = pickle.loads(call)
        return pickle.dumps((function(*args, **kwargs), None))
    except Exception as error:
        try:
            pickle.loads(answer := pickle.dumps((None, error)))
        except Exception:  # not every error can be rebuilt in another process
            return pickle.dumps((None, RuntimeError(repr(error))))
        return answer


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
