import pytest

from flowcost.hooks.registry import Registry
from flowcost.ui.server import create_app
from flowcost.ui.session import Session


class Editor:
    """The server with no socket, asked as the page asks it."""

    def __init__(self, folder, name, plugins=()):
        self.session = Session(folder, name, Registry(plugins))
        self.client = create_app(self.session, "secret", 80).test_client()

    @property
    def text(self):
        return self.session.document.text

    def get(self, route):
        return self.client.get(f"/secret/{route}")

    def ask(self, action, force=False, at=None, **given):
        body = {"action": action, "given": given, "force": force, "at": at}
        return self.client.post("/secret/change", json=body)

    def do(self, action, **given):
        answer = self.ask(action, **given)
        assert answer.status_code == 200, answer.json
        return answer.json

    def number(self, name="plant.coe"):
        return self.session.result().number(name)

    def messages(self):
        return self.get("outcome").json["messages"]

    def fields(self, box):
        sections = self.get(f"form?box={box}").json["sections"]
        return {field["name"]: field for section in sections for field in section["fields"]}


@pytest.fixture
def editor(tmp_path, monkeypatch):
    """Start the editor in an empty folder, on a name or on a file with some content."""
    (folder := tmp_path / "work").mkdir()
    monkeypatch.chdir(folder)

    def start(name=None, content=None, plugins=()):
        if content is not None:
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Editor(folder, name, plugins)

    return start
