"""The progress bar of a long run."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any

_QUIET_SECONDS = 0.5
# If it is set, it hears how much is done out of how much, and no bar is drawn.
listener: ContextVar[Callable[[int, int], None] | None] = ContextVar("listener", default=None)


@contextlib.contextmanager
def progress_bar(total: int, wanted: bool, unit: str = "cases") -> Iterator[Callable[[int], Any]]:
    """Yield the function that advances a bar, which shows only on a terminal and after a moment."""
    if tell := listener.get():
        done = 0

        def advance(count: int) -> None:
            nonlocal done
            done += count
            tell(done, total)

        yield advance
        return
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(
        total=total, unit=f" {unit}", unit_scale=True, delay=_QUIET_SECONDS, leave=False
    ) as bar:
        yield bar.update
