"""The frame of a page: its title, its contents, and the styles and script that it carries."""

import base64
import hashlib
import re
from collections.abc import Iterable, Sequence
from importlib import resources

from attrs import frozen

from flowcost.files import legible
from flowcost.hooks.registry import version
from flowcost.reports.page.markup import Content, Markup, join, tag


@frozen
class Section:
    """A part of a page under its own heading."""

    title: str
    content: Content

    @property
    def anchor(self) -> str:
        """What a link to the section names."""
        return "-".join(re.findall(r"\w+", self.title.lower()))


def asset(name: str) -> Markup:
    """Return a style sheet or a script of this package."""
    return Markup(resources.files(__package__).joinpath(name).read_text("utf-8"))


def warning_list(warnings: Sequence[Content]) -> Markup | None:
    """Return the box of warnings, or nothing if there are none."""
    if not warnings:
        return None
    count = f"{len(warnings)} warning{'s' * (len(warnings) > 1)}"
    return tag("div.warnings", tag("strong", count), tag("ul", (tag("li", w) for w in warnings)))


def page(
    kind: str,
    title: str,
    opening: Content,
    sections: Iterable[Section | None],
    *,
    panel: Content = None,
    script: Markup | None = None,
) -> str:
    """Return a whole page. `kind` stands over the title, and `opening` under it."""
    present = [section for section in sections if section]
    links = [tag("a", section.title, href=f"#{section.anchor}") for section in present]
    head = join(
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_policy(script)),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("title", title or kind),
        tag("style", asset("content.css"), asset("page.css")),
    )
    main = tag(
        "main",
        tag("header", tag("p.kind", kind), tag("h1", title or kind)),
        opening,
        tag("nav", links, aria_label="Contents") if len(links) > 2 else None,
        ([tag("section", tag("h2", s.title), s.content, id=s.anchor), "\n"] for s in present),
        tag("footer", f"Written by flowcost {version()}"),
    )
    body = tag("body.flowcost", main, panel, script and tag("script", script))
    return f"<!doctype html>\n{tag('html', tag('head', head), body, lang='en')}\n"


def _policy(script: str | None) -> str:
    """Have the browser refuse any request, and any script but the page's own."""
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    if script is None:
        return policy
    digest = base64.b64encode(hashlib.sha256(legible(script).encode()).digest()).decode()
    return f"{policy}; script-src 'sha256-{digest}'"


def fragment(title: str, opening: Content, sections: Iterable[Section | None]) -> str:
    """Return the same parts for a notebook: no script, and styles that touch nothing else."""
    parts = ([tag("h2", s.title), s.content] for s in sections if s)
    style = tag("style", asset("content.css"))
    # The last two classes stop MathJax from reading the text between two $ signs as a formula.
    frame = "div.flowcost.notebook.tex2jax_ignore.mathjax_ignore"
    return str(tag(frame, style, title and tag("h1", title), opening, parts))
