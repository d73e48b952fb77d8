"""Lets a command tidy up after Ctrl-C, however often it is pressed."""

import math
import signal
import time
from typing import Any

# Assumed: longer than it takes to stop workers, leave a cluster and remove a half-written file.
_TIDYING_SECONDS = 5


def ignoring_repeats(handler: Any) -> Any:
    """Return a handler that interrupts once, and then not again for a few seconds."""
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > _TIDYING_SECONDS:
            last = time.monotonic()
            raise KeyboardInterrupt

    return interrupt if handler is signal.default_int_handler else handler
