"""Runs the examples of each page of the manual, in order, in an empty folder.

A block with title="FILE" writes that file. A python block runs, and must print the text of each
`# -> text` comment. In a console block each `$ flowcost` line runs, and must print the lines
under it in order; `...` skips, and `# exit N` gives a status other than 0.
"""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [page for place in (".", "docs/**", "examples/**") for page in ROOT.glob(f"{place}/*.md")]
PAGES.sort()
LINK = re.compile(r'\]\((?!https?:)([^)#\s]*)#?([^)\s]*)(?: "[^"]*")?\)')
BLOCK = re.compile(r'^( *)```(\w*)(?: title="([^"]+)")?\n(.*?)^\1```$', re.M | re.S)


def blocks(page):
    for indent, language, title, body in BLOCK.findall(page.read_text("utf-8")):
        yield language, title, re.sub(f"^{indent}", "", body, flags=re.M)


def assert_shown(excerpt, output):
    rest = " ".join(output.split())
    for part in (part for line in excerpt for part in line.split("...")):
        wanted = " ".join(part.split())
        assert wanted in rest, f"the docs show {wanted!r}, but the output is:\n{output}"
        rest = rest[rest.index(wanted) + len(wanted) :]


def run_console(body, cli):
    for entry in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.M)[1:]:
        command, *excerpt = entry.splitlines()
        program, *words = shlex.split(command, comments=True)
        assert program == "flowcost", f"only flowcost runs here; put {command!r} in an sh block"
        status, out, err = cli(*words)
        expected = re.search(r"# exit (\d)", command)
        assert status == (int(expected[1]) if expected else 0), f"{command}\n{err}"
        try:
            assert_shown(excerpt, err + out)
        except AssertionError:
            assert_shown(excerpt, out + err)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if any(blocks(page))], ids=name_of)
def test_the_examples_run_as_shown(page, cli, capsys, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    run_examples(page, name_of(page), cli, capsys, tmp_path)


def run_examples(page, name, cli, capsys, tmp_path):
    namespace = {"__name__": "__main__"}
    for language, title, body in blocks(page):
        if title:
            (tmp_path / title).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / title).write_text(body, "utf-8")
        elif language == "toml":
            tomllib.loads(body)
        elif language == "python":
            exec(compile(body, name, "exec"), namespace)
            assert_shown(re.findall(r"# -> (.*)", body), capsys.readouterr().out)
        elif language == "console":
            run_console(body, cli)
        else:
            assert language in ("sh", "text", "json"), f"a block needs a language:\n{body}"


def test_every_link_leads_somewhere():
    for page in PAGES:
        prose = BLOCK.sub("", page.read_text("utf-8"))
        for path, anchor in LINK.findall(prose):
            target = page.parent / path if path else page
            assert target.exists(), f"{name_of(page)} links to {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
                anchors = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in anchors, f"{name_of(page)} links to {path}#{anchor}"
