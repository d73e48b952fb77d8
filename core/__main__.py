"""Starts the command line in a process of its own, as `flowcost` or `python -m flowcost`."""

import gc
import importlib
import signal
import sys
from typing import Any, cast


def start() -> int:
    """Run the command, without two costs that would be a good part of a short one's time."""
    # Until the command can report it, Ctrl-C ends the process with no traceback.
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Imports make many objects and no garbage, which the collector would scan again and again.
    gc.set_threshold(200_000)
    # pint imports these if it can, for features that no command uses.
    hidden = [name for name in ("dask", "scipy") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden, cast(Any, None)))
    importlib.import_module("pint")
    for name in hidden:
        del sys.modules[name]
    from flowcost.cli.interrupts import ignoring_repeats
    from flowcost.cli.main import main

    signal.signal(signal.SIGINT, ignoring_repeats(handler))
    status = main()
    gc.freeze()  # spares the last scan, at exit
    return status


if __name__ == "__main__":
    sys.exit(start())
