"""Sphinx's settings for the site, which `python3 start.py docs` builds.

The source folder is the checkout, so a relative link means the same here as on GitHub. The
navigation is the table under the README's last heading: a row is a section, in its links' order.
"""

import inspect
import re
import runpy
import shutil
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import Any

from pygments.lexers import TextLexer
from sphinx.application import Sphinx

DOCS = Path(__file__).parent
API = runpy.run_path(str(DOCS / "generate_api.py"))
# Each index page, with the sections that get a page of docstrings under it.
REFERENCE = {"docs/api": API["api_sections"](), "docs/foundations": API["foundation_sections"]()}

project = html_title = "flowcost"
release = metadata.version("flowcost")
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "examples/**"]
exclude_patterns = [".*", "**/.*", "build"]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]

html_theme = "furo"
html_copy_source = html_show_copyright = False
html_static_path = html_css_files = ["site.css"]
html_show_search_summary = False  # it needs a server, and the site is opened as files
copybutton_exclude = ".linenos, .gp, .go"  # prompts and output
smartquotes = False  # they would turn --flag into a dash
myst_heading_anchors = 4
nb_execution_mode = "force"
nb_execution_raise_on_error = True

nitpicky = True
nitpick_ignore_regex = [("py:(class|exc)", ".*")]  # a type in plain words links nowhere
default_role = "literal"
add_module_names = False
autodoc_typehints = "none"  # the docstrings give the types in plain words
toc_object_entries_show_parents = "hide"
napoleon_use_ivar = True
napoleon_use_rtype = False


def directives(name: str, thing: Any) -> Iterator[str]:
    """Yield the lines that have autodoc show one object."""
    if not inspect.isclass(thing):
        yield f".. autofunction:: {name}"
        return
    is_constructed = "\nParameters\n" in (inspect.getdoc(thing) or "")
    yield f".. autoclass:: {name}{'' if is_constructed else '()'}"
    if API["is_ours"](thing) and (members := API["members"](thing)):
        yield f"   :members: {', '.join(members)}"
        yield "   :inherited-members: Mapping"


def write_reference(app: Sphinx) -> None:
    """Write a page for each section of the API that has docstrings. Git ignores them."""
    done = []
    for index, sections in REFERENCE.items():
        folder = DOCS.parent / index
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for number, (title, text, objects) in enumerate(sections):
            shown = {name: x for name, x in objects.items() if not API["is_constant"](x)}
            entries = ["\n".join(directives(n, x)) for n, x in shown.items() if x not in done]
            done += shown.values()
            short = "flowcost (the package)" if title == "flowcost" else title
            short = short.removeprefix("flowcost.plugins.")
            page = "\n\n".join([f"{short}\n{'=' * len(short)}", text, *entries])
            if entries:
                file = f"{number:02}-{'-'.join(re.findall(r'[A-Za-z0-9_.]+', short.lower()))}.rst"
                (folder / file).write_text(page + "\n", "utf-8")


def toctree(options: str, entries: Iterable[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", options, "", *entries, "```", ""])


def adapt(app: Sphinx, page: str, source: list[str]) -> None:
    """Add to a page of plain Markdown what only Sphinx understands."""
    text = source[0]
    if page == root_doc:
        for caption, cell in re.findall(r"^\| (.+?) \| (.+) \|$", text.split("\n## ")[-1], re.M):
            if links := re.findall(r"\]\(([^)#]+)\)", cell):
                text += toctree(f":caption: {caption}", links)
    if page in REFERENCE:
        text = re.sub(r'\[`(\w+)`\]\(\S+ "([\w.]+)"\)', r"{py:obj}`\1 <\2>`", text)
        text += toctree(":glob:", [f"/{page}/*"])
    # A block with a title is a file that the reader saves under that name.
    titled = re.compile(r'^( *)```(\w+) title="(.+)"$', re.M)
    source[0] = titled.sub(r"\1```{code-block} \2\n\1:caption: \3\n", text)


def add_home_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("builder-inited", write_reference)
    app.connect("source-read", adapt)
    app.connect("build-finished", add_home_page)
