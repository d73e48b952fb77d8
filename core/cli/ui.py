"""flowcost ui"""

import argparse
import logging
import secrets
import signal
import socket
import threading
import webbrowser
from pathlib import Path

from waitress.server import create_server

from flowcost.cli.common import add_plugin_option, note
from flowcost.hooks.registry import Registry
from flowcost.limits import MAX_REQUEST_BYTES
from flowcost.ui.server import create_app
from flowcost.ui.session import Session
from flowcost.units.errors import FlowcostError

_LOOPBACK = "127.0.0.1"
# A browser opens six connections to one server, and each may wait for a run.
_THREADS = 8


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "flowsheet", nargs="?", metavar="NAME|FILE", help="a bundled plant or a file to start from"
    )
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    add_plugin_option(parser)


def run(args: argparse.Namespace) -> int:
    session = Session(Path.cwd(), args.flowsheet, Registry(args.plugin))
    listener, token = _listen(args.port), secrets.token_urlsafe(24)
    port = listener.getsockname()[1]
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        create_app(session, token, port),
        sockets=[listener],
        threads=_THREADS,
        max_request_body_size=MAX_REQUEST_BYTES,
    )
    address = f"http://{_LOOPBACK}:{port}/?token={token}"
    try:
        for name in {"SIGTERM", "SIGHUP"} & signal.Signals.__members__.keys():
            signal.signal(signal.Signals[name], signal.default_int_handler)
        print(address, flush=True)
        note("The editor is at that address. Ctrl-C stops it.")
        if not args.no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()
    finally:
        if rescued := session.close():
            note(f"The changes that were not saved are in {session.folder.shown(rescued)}.")
    return 0


def _listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError) as error:
        cause = (
            "it is in use, or not open to you" if isinstance(error, OSError) else "it is no port"
        )
        raise FlowcostError(f"--port {port}: {cause}. Name another, or leave it out.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
