"""What the editor's server refuses."""

import socket
from pathlib import Path

import pytest

OUTSIDE = "outside the editor's folder"


@pytest.fixture
def foreign(tmp_path):
    path = tmp_path / "other.toml"
    path.write_text('format = 1\ntitle = "Private"\n')
    return path


def test_no_route_answers_without_the_token(editor):
    client = editor().client
    routes = [rule.rule for rule in client.application.url_map.iter_rules()]
    assert len(routes) > 10
    for route in (*routes, "/secret/page/main.js"):
        for address in (route.replace("/secret", ""), route.replace("secret", "sécret")):
            assert client.get(address).status_code == client.post(address).status_code == 403
    assert client.get("/?token=wrong").status_code == 403
    assert client.get("/?token=secret").status_code == 200


@pytest.mark.parametrize(
    "header",
    [
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Origin": "http://localhost:81"},
        {"Host": "example.test"},
        {"Host": "localhost.example.test"},
    ],
)
def test_a_foreign_origin_or_host_is_refused(editor, header):
    ui, body = editor(), {"action": "add", "given": {"type": "sink"}}
    assert ui.client.post("/secret/change", json=body, headers=header).status_code == 403
    assert "sink" not in ui.text
    own = {"Origin": "http://localhost"}
    assert ui.client.post("/secret/change", json=body, headers=own).status_code == 200


def test_a_path_outside_the_folder_is_neither_read_nor_written(editor, foreign):
    ui = editor()
    Path("link.toml").symlink_to(foreign)
    Path("up").symlink_to(foreign.parent)
    for name in ("../other.toml", str(foreign), "link.toml", "up/other.toml", "up/new.toml"):
        for action in ("open", "save"):
            assert OUTSIDE in ui.ask(action, file=name, force=True).json["error"]
    assert "Private" in foreign.read_text()
    assert "ends in .toml" in ui.ask("save", file="plugin.py").json["error"]
    assert ui.get("page/..%2Fserver.py").status_code == 404


@pytest.mark.parametrize(
    "lines",
    [
        'extends = "../other.toml"',
        '[reference]\nflowsheet = "../other.toml"',
        'unit_tables = ["../list.csv"]',
        '[units.a]\ntype = "material_feed"\nexport = { file = "../a.csv", stream = "1" }',
    ],
)
def test_a_flowsheet_cannot_lead_out_of_the_folder(editor, foreign, lines):
    ui = editor()
    Path("plant.toml").write_text(f"format = 1\n{lines}\n")
    assert OUTSIDE in ui.ask("open", file="plant.toml").json.get("error", "") + str(ui.messages())
    assert "Private" not in ui.get("sheet").text


def test_the_given_file_may_be_outside_the_folder(editor, foreign):
    ui = editor(str(foreign))
    ui.do("set", name="title", typed="Shared")
    ui.do("save")
    assert foreign.read_text() == 'format = 1\ntitle = "Shared"\n'


def test_a_port_that_is_taken_and_a_file_that_is_broken_are_errors(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = cli("ui", "--port", taken.getsockname()[1], "--no-browser")
    assert (status, "it is in use" in err) == (2, True)
    Path("a.toml").write_text("format = 1\ntitle = 5 MW\n")
    assert cli("ui", "a.toml").err.startswith("error: a.toml:2: ")


def test_the_page_cannot_have_a_plugin_loaded(editor):
    Path("mine.py").write_text("open('loaded', 'w').close()\n")
    ui = editor("plant.toml", 'format = 1\nplugins = ["mine.py"]\n')
    assert "is not installed" in ui.messages()[0]["text"]
    assert ui.ask("add", type="mine.py:sink").status_code == 400
    assert not Path("loaded").exists()


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ('{"action": "set", "given": {"name": "title", "typed": "%s"}}' % ("x" * 200_000), 413),
        ("[" * 50_000, 400),
        ("[]", 400),
        ('{"action": "__init__"}', 400),
        ('{"action": "add", "given": {"type": 1}}', 400),
        ('{"action": "add", "given": {"kind": "sink"}}', 400),
        ('{"action": "move", "given": {"name": "a"}, "at": [NaN, 1]}', 400),
        ('{"action": "save", "given": {"file": "a\\u0000.toml"}}', 400),
        ('{"action": "set", "given": {"name": "", "typed": "1"}}', 400),
    ],
    ids=range(9),
)
def test_a_bad_request_is_refused_and_changes_nothing(editor, body, status):
    ui = editor()
    before = ui.text
    answer = ui.client.post("/secret/change", data=body, content_type="application/json")
    assert (answer.status_code, ui.text) == (status, before)
    assert answer.json["error"]
