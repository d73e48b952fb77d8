"""Files that cannot be written, names that are not UTF-8, and consoles that fail or lack signs."""

import errno
import gc
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import flowcost
from flowcost.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and names")

SMALL = "existing-ngcc"
VARY = "--vary", "finance.capacity_factor=60..80 %"
LATIN = os.fsdecode(b"caf\xe9")


def read_only(name):
    Path(name).write_text("old")
    Path(name).chmod(0o444)
    return name


@pytest.mark.parametrize(
    "words",
    [
        ["run", SMALL, "--output", "new.csv", "--output", "old.xlsx"],
        ["streams", SMALL, "--output", "new.csv", "--output", "old.csv"],
        ["sweep", SMALL, *VARY, "--output", "new.csv", "--plot", "old.png"],
        ["optimize", SMALL, *VARY, "--output", "new.csv", "--save", "old.toml"],
        ["init", "--force", SMALL, "old.toml"],
    ],
)
def test_a_read_only_file_is_refused_before_any_work(cli, words):
    old = read_only(words[-1])
    status, out, err = cli(*words)
    assert (status, out) == (2, "") and f"{old}: the file is read-only" in err
    assert os.listdir() == [old] and Path(old).read_text() == "old"  # noqa: PTH208


def test_python_refuses_a_read_only_file_and_a_link_to_one(tmp_path):
    plant = flowcost.load(SMALL)
    result = plant.run()
    for owner, name in ((plant, "a.toml"), (result, "a.json"), (result.streams(), "a.xlsx")):
        (link := tmp_path / f"to_{name}").symlink_to(old := read_only(tmp_path / name))
        for path in (old, link):
            with pytest.raises(flowcost.FlowcostError, match="read-only"):
                owner.save(path)
        assert old.read_text() == "old"
        old.chmod(0o640)
        owner.save(link)
        assert link.is_symlink() and old.read_bytes() != b"old"
        assert old.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("name", "make", "words"),
    [
        ("a.toml", Path.mkdir, "is a folder"),
        ("a.toml", getattr(os, "mkfifo", None), "a device or a pipe"),
        ("a.toml", lambda path: path.symlink_to("/dev/stdout"), "a device or a pipe"),
        ("a.toml", lambda path: path.symlink_to(path), "Remove the link"),
        ("no/a.toml", None, "folder does not exist"),
        ("a" * 300 + ".toml", None, "shorter name"),
        ("a\0.toml", None, "cannot be a file's name"),
    ],
    ids=range(7),
)
def test_what_is_no_file_is_refused(cli, name, make, words):
    if make:
        make(Path(name))
    done = cli("optimize", SMALL, *VARY, "--save", name)
    assert done.status == 2 and words in done.err
    with pytest.raises(flowcost.FlowcostError, match=words):
        flowcost.load(SMALL).save(name)


def test_inputs_that_cannot_be_opened_get_a_message(cli):
    Path("loop.py").symlink_to("loop.py")
    assert "no such Python file" in cli("run", SMALL, "--plugin", "loop.py").err
    assert "File name too long" in cli("show", "a" * 300).err


@pytest.mark.parametrize("ending", ["csv", "json", "xlsx", "html", "png"])
@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("room", [10, 900])
def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, ending, room):
    import resource

    study = flowcost.sweep(flowcost.load(SMALL), {"finance.capacity_factor": "60..80 %"})
    study.save(path := tmp_path / f"a.{ending}")
    old, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (min(room, len(old) - 1), limits[1]))
    try:
        with pytest.raises(flowcost.FlowcostError, match=rf"a\.{ending}: .* Make room"):
            study.save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    gc.collect(1)
    assert [*tmp_path.iterdir()] == [path] and path.read_bytes() == old


def test_a_name_that_is_not_utf8_reaches_every_report(cli, monkeypatch):
    Path(LATIN).mkdir()
    monkeypatch.chdir(LATIN)
    sheet, plugin = f"{LATIN}.toml", ("--plugin", f"{LATIN}.py")
    Path(sheet).write_text(f'format = 1\nextends = "{SMALL}"\nfinance.capacity_factor = "70 %"')
    hook = "import flowcost\n@flowcost.hookimpl\ndef flowcost_adjust_cost(line): pass"
    Path(plugin[1]).write_text(hook)
    endings = "json", "csv", "html", "xlsx"
    assert cli("run", sheet, *plugin, *(f"--output={LATIN}.{e}" for e in endings)).status == 0
    assert "is unchanged" in cli("check", f"{LATIN}.json", *plugin).out
    outputs = (f"--output=b.{e}" for e in (*endings, "txt", "svg"))
    assert cli("compare", sheet, SMALL, *outputs).status == 0
    for path in (*Path().glob("b.*"), *(Path(f"{LATIN}.{e}") for e in endings)):
        if path.suffix == ".xlsx":
            text = str([[*tab.values] for tab in openpyxl.load_workbook(path)])
        else:
            text = path.read_text("utf-8")
        assert "caf\ufffd" in text, path


class Console(io.BytesIO):
    def isatty(self):
        return True


def printed(monkeypatch, raw, encoding, *words):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream := io.TextIOWrapper(raw, encoding))
        assert main([*words]) == 0
    return stream.detach().getvalue()


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_narrow_console_gets_stand_ins(monkeypatch, encoding):
    for words in (("explain", SMALL, "plant.coe"), ("run", SMALL), ("streams", SMALL)):
        full = printed(monkeypatch, Console(), "utf-8", *words).decode()
        shown = printed(monkeypatch, Console(), encoding, *words).decode(encoding)
        assert not full.isascii()
        assert shown == (
            full if encoding == "cp437" else full.translate(str.maketrans("─│├└", "-|+`"))
        )


def test_data_are_never_given_stand_ins(cli, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    Path("in.csv").write_text("Site,finance.capacity_factor (%)\nŁódź,70\n", "utf-8")
    words = "sweep", SMALL, "--cases", "in.csv", "--format"
    table, csv, record = (
        printed(monkeypatch, io.BytesIO(), "ascii", *words, f) for f in ("table", "csv", "json")
    )
    assert b"Lodz" in table and "Łódź" in csv.decode()
    assert record.isascii() and json.loads(record)["data"]["rows"][0][0] == "Łódź"


class Failing(io.StringIO):
    def __init__(self, code):
        self.code = code

    def write(self, text):
        raise OSError(self.code, os.strerror(self.code))


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
def test_a_closed_pipe_ends_quietly(monkeypatch, capsys, code):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Failing(code))
        assert main(["list"]) == 141
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("stderr", [None, Failing(errno.ENOSPC)])
def test_lost_warnings_neither_stop_the_work_nor_join_the_results(cli, monkeypatch, stderr):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stderr)
        done = cli("run", SMALL, "--output", "a.json", "--format", "json")
    assert done.status == 0 and done.out == Path("a.json").read_text("utf-8")


def test_a_full_standard_output_gets_one_line():
    with Path("/dev/full").open("w") as full:
        words = [sys.executable, "-m", "flowcost", "--help"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1 and "No space left" in done.stderr
