"""The routes between the page and a session. They are private to the page."""

import inspect
import math
from collections.abc import Callable
from importlib import resources
from typing import Any, TypeVar

from flask import Blueprint, Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from flowcost.files import legible
from flowcost.interface.result import Result, writer_of
from flowcost.limits import MAX_REQUEST_BYTES
from flowcost.reports.page.document import asset
from flowcost.ui import lists
from flowcost.ui.computing import reworded
from flowcost.ui.document import ConflictError
from flowcost.ui.edits import Edits
from flowcost.ui.guard import guard
from flowcost.ui.panels import explorer_page
from flowcost.ui.session import Data, Session
from flowcost.ui.studying import STUDIES, RunningStudy
from flowcost.units.errors import FlowcostError
from flowcost.units.systems import unit_system

T = TypeVar("T")
_PAGE = resources.files("flowcost.ui") / "page"
_TYPES = {"js": "text/javascript", "css": "text/css"}
_EDITS = ("add", "insert", "splice", "connect", "disconnect", "delete", "swap", "rename", "set")


def create_app(session: Session, token: str, port: int) -> Flask:
    """Return the web application for a session."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    guard(app, token, port)
    for routes in (_pages(session), _plant(session), _studies(session)):
        app.register_blueprint(routes, url_prefix=f"/{token}")

    @app.get("/")
    def index() -> str:
        return (_PAGE / "index.html").read_text("utf-8").replace("TOKEN", token)

    @app.errorhandler(FlowcostError)
    def refuse(error: FlowcostError) -> tuple[Response, int]:
        status = 409 if isinstance(error, ConflictError) else 400
        return jsonify(error=reworded(str(error))), status

    @app.errorhandler(HTTPException)
    def refuse_request(error: HTTPException) -> tuple[Response, int]:
        return jsonify(error=error.description), error.code or 500

    return app


def _body() -> Data:
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, "The request must be a JSON object.")
    return body


def _given(key: str, default: T) -> T:
    """Return an entry of the request, which must be of the same type as its default."""
    given = _body().get(key, default)
    if not isinstance(given, type(default)):
        abort(400, f"'{key}' must be of the type {type(default).__name__}.")
    return legible(given) if isinstance(given, str) else given  # type: ignore[return-value]


def _texts(key: str) -> dict[str, str]:
    given: dict[str, Any] = _given(key, {})
    if not all(isinstance(text, str) for text in given.values()):
        abort(400, f"Each entry of '{key}' must be text.")
    return {legible(name): legible(text) for name, text in given.items()}


def _point() -> tuple[float, float] | None:
    match _body().get("at"):
        case [int() | float() as x, int() | float() as y] if max(abs(x), abs(y)) < 1e9:
            return (x, y) if math.isfinite(x + y) else None
    return None


def _download(content: str | bytes, name: str) -> Response:
    response = Response(legible(content) if isinstance(content, str) else content)
    response.mimetype = "application/octet-stream"
    response.headers["Content-Disposition"] = f"attachment; filename={name}"
    return response


def _pages(session: Session) -> Blueprint:
    routes = Blueprint("pages", __name__)
    files = {file.name: file for file in _PAGE.iterdir() if file.name.endswith((".js", ".css"))}

    @routes.get("/page/<name>")
    def file(name: str) -> Response:
        if name != "content.css" and name not in files:
            abort(404)
        text = files[name].read_text("utf-8") if name in files else asset(name)
        return Response(text, mimetype=_TYPES[name.rpartition(".")[2]])

    @routes.get("/explorer")
    def explorer() -> str:
        return legible(explorer_page(session.audited()))

    @routes.get("/<any('report.html', 'report.xlsx'):name>")
    def report(name: str) -> Response:
        write = writer_of(name, session.folder.registry)
        return _download(write(Result(session.audited())), name)

    return routes


def _plant(session: Session) -> Blueprint:
    routes = Blueprint("plant", __name__)
    readers: dict[str, Callable[[], Any]] = {
        "sheet": session.sheet,
        "outcome": session.outcome,
        "form": lambda: session.form(request.args.get("box", ""), request.args.get("outlet", "")),
        "palette": lambda: lists.palette(session.folder.registry),
        "plants": lambda: lists.plants(session.folder),
        "choices": lambda: lists.study_choices(session.result()),
    }
    for name, reader in readers.items():
        routes.add_url_rule(f"/{name}", name, reader)

    @routes.post("/change")
    def change() -> Data:
        action = _given("action", "")
        pinned = session.result() if action == "pin" else None  # a run, which must not hold edits
        with session.lock:
            if action not in ("open", "save"):
                session.refresh()
            if action in ("pin", "unpin"):
                session.pinned, subject = pinned, ""
            else:
                subject = _change(session, action)
            session.version += 1
            return {**session.sheet(), "subject": subject}

    return routes


def _change(session: Session, action: str) -> str:
    document, given, force = session.document, _texts("given"), _given("force", False)
    if action in _EDITS:
        try:
            inspect.signature(getattr(Edits, action)).bind(None, **given)
        except TypeError as error:
            abort(400, f"{action}: {error}.")
        return document.edit(action, _point(), given)
    if action in ("undo", "redo", "tidy"):
        getattr(document, action)()
    elif action == "move" and (at := _point()):
        document.move(given.get("name", ""), *at)
    elif action == "open":
        session.open(given.get("bundled", ""), given.get("file", ""), force)
    elif action == "save":
        document.save(session.folder.flowsheet(given.get("file") or str(document.path)), force)
    elif action == "units":
        session.system = unit_system(given.get("system") or None)
    else:
        abort(400, "That is no action.")
    return ""


def _studies(session: Session) -> Blueprint:
    routes = Blueprint("studies", __name__)

    @routes.get("/study")
    def state() -> Data:
        return session.study.data() if session.study else {"state": "none"}

    @routes.post("/study")
    def start() -> Data:
        kind, output = _given("kind", ""), _given("output", "")
        if kind not in STUDIES:
            abort(400, "That is no study.")
        options: Data = {"vary": _texts("vary"), "outputs": [output] if output else None}
        if kind == "sample":
            options["samples"] = _given("samples", 0)
        elif kind == "tornado":
            options["change"] = _given("change", "") or None
        with session.lock:
            cancel()
            session.study = RunningStudy(
                session.plant(), kind, options, session.system.name or None
            )
        return state()

    @routes.post("/study/cancel")
    def cancel() -> Data:
        if session.study:
            session.study.cancel()
        return state()

    @routes.get("/study.html")
    def page() -> str:
        return legible(session.study.page) if session.study else ""

    return routes
