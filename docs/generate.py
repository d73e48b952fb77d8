"""Writes the pages that follow from the code and the bundled plugins: python docs/generate.py"""

import argparse
import importlib
import json
import re
import runpy
import textwrap
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import get_args

from flowcost.cli.main import COMMANDS
from flowcost.files import write_whole
from flowcost.hooks.declarations import Group, Namespace
from flowcost.hooks.deferred import listing
from flowcost.hooks.registry import Registration, Registry
from flowcost.reports.text import reference
from flowcost.studies.validation.evidence import LABELS
from flowcost.studies.validation.figures import Figure, published_figures
from flowcost.studies.validation.report import SHOWN_KINDS, cases, summary_rows, worth

DOCS = Path(__file__).parent
NOTICE = "<!-- Written by docs/generate.py from the code. Do not edit. -->"
DECLARED = "../plugins/declared.json"
DESCRIBED = ("unit type", "group", "adjustment", "analysis", "cost model", "accounting method")


def bundled(catalogue: Registry) -> dict[str, list[Registration]]:
    """Return what the bundled plugins register, by kind. Other installed plugins are left out."""
    by_kind = defaultdict(list)
    for space in get_args(Namespace):
        for each in sorted(catalogue.registrations(space), key=lambda o: (o.provider.name, o.name)):
            if each.provider.package == "flowcost":
                by_kind[reference.kind_of(space, each.item)].append(each)
    return by_kind


def plain(text: str) -> str:
    """Return text that Markdown shows as it is, on one line."""
    return "".join(f"\\{c}" if c in "|*$<" else c for c in " ".join(text.split()))


def table(rows: Iterable[Sequence[str]], align: str = "") -> str:
    header, *body = rows
    rule = ["---:" if side == ">" else "---" for side in align.ljust(len(header))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *body))


def catalogue_page(by_kind: dict[str, list[Registration]]) -> Iterator[str]:
    yield "# Catalogue"
    yield (
        "Everything that is bundled. `flowcost list` and `flowcost show NAME` print the same, with "
        "your own plugins. A `$` is the flowsheet's basis. Outside a valid range a result has a "
        "warning; outside its limits there is none. Unless its limits say otherwise, an input is "
        "not negative and a percentage is at most 100."
    )
    kinds = [kind for kind in DESCRIBED if by_kind[kind]]
    titles = {kind: reference.plural(kind).capitalize() for kind in kinds}
    headings = ["Flowsheets", *titles.values(), "Fuels", "Cost indices"]
    yield " · ".join(f"[{title}](#{title.lower().replace(' ', '-')})" for title in headings)
    yield "## Flowsheets"
    yield table([("Name", "Plant"), *map(flowsheet_row, by_kind["flowsheet"])])
    for kind, title in titles.items():
        yield f"## {title}"
        yield overview(title, by_kind[kind])
        for each in by_kind[kind]:
            yield from entry(each)
    yield "## Fuels"
    header = "Name", "Composition, % (solids by mass, gases by mole)", "HHV", "Source"
    yield table([header, *map(fuel_row, by_kind["fuel"])])
    yield "## Cost indices"
    yield table([("Name", "Currency", "Values", "Source"), *map(index_row, by_kind["cost index"])])


def heading(each: Registration) -> str:
    """Return a heading that no other entry has; a method may share its name with a type."""
    is_method = getattr(each.item, "role", "") in ("accounting", "cost model")
    return f"{each.name} {each.item.role}" if is_method else each.name


def overview(title: str, registrations: list[Registration]) -> str:
    links = defaultdict(list)
    for each in registrations:
        links[each.provider.name].append(f"[{each.name}](#{heading(each).replace(' ', '-')})")
    return table([("Plugin", title), *((f"`{p}`", ", ".join(x)) for p, x in links.items())])


def entry(each: Registration) -> Iterator[str]:
    item = each.item
    yield f"### {heading(each)}"
    yield from map(plain, item.doc.split("\n\n"))
    is_group = isinstance(item, Group)
    facts = reference.group_facts(item) if is_group else reference.declaration_facts(item)
    yield "\n".join(f"- {name}: {plain(fact)}" for name, fact in facts.items())
    if not is_group and item.parameters:
        rows = [
            (f"`{p.name}`", *map(plain, (p.label, p.default, p.ranges, p.source)))
            for p in reference.parameter_facts(item)
        ]
        yield table([("Input", "Meaning", "Default", "Range", "Source"), *rows])


def flowsheet_row(each: Registration) -> tuple[str, ...]:
    path = each.item.path
    # It lies in flowsheets/, or in plugins/NAME/flowsheets/.
    place = Path(*path.parts[-4 if path.parts[-4] == "plugins" else -2 :])
    title = tomllib.loads(path.read_text("utf-8")).get("title", "")
    return f"[`{each.name}`](../{place.as_posix()})", plain(title)


def fuel_row(each: Registration) -> tuple[str, ...]:
    fuel = each.item
    parts = ", ".join(f"{part} {share:g}" for part, share in fuel.composition.items())
    return f"`{fuel.name}`", parts, fuel.heating_value or "computed", plain(str(fuel.source))


def index_row(each: Registration) -> tuple[str, ...]:
    index = each.item
    values = ", ".join(f"{year}: {value:g}" for year, value in index.values.items())
    values += "".join(f", {year}: {x:g} (provisional)" for year, x in index.provisional.items())
    return f"`{index.name}`", index.currency, values, plain(index.citation)


def commands_page() -> Iterator[str]:
    yield "# Commands"
    yield "`flowcost COMMAND --help` prints the same. [Limits](limits.md) gives the exit statuses."
    yield table([("Command", "Use it to"), *((f"[`{n}`](#{n})", x) for n, x in COMMANDS.items())])
    for name in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"flowcost.cli.{name.replace('-', '_')}").configure(parser)
        yield f"## {name}"
        yield f"`flowcost {name}`: {COMMANDS[name]}."
        if rows := [argument_row(a) for a in parser._actions if a.help != argparse.SUPPRESS]:
            yield table([("Argument", "Meaning"), *rows])


def argument_row(action: argparse.Action) -> tuple[str, str]:
    values = action.metavar or "|".join(action.choices or [action.dest.upper()])
    values = "" if action.nargs == 0 else values if isinstance(values, str) else " ".join(values)
    words = f"{', '.join(action.option_strings)} {values}".strip() or action.dest.upper()
    return f"`{words}`".replace("|", "\\|"), plain((action.help or "") % vars(action))


def bundled_figures(catalogue: Registry, by_kind: dict[str, list[Registration]]) -> list[Figure]:
    checked = [each for each in by_kind["flowsheet"] if each.item.published.exists()]
    checked += [each for each in by_kind["example"] if each.item.gives]
    return [*published_figures(catalogue, [f"{o.provider.name}:{o.name}" for o in checked])]


def validation_page(figures: list[Figure]) -> Iterator[str]:
    yield "# Validation"
    yield (
        f"These are {len(figures)} figures that the sources print, beside those that flowcost "
        f"computes. {worth(figures)} Meeting a figure shows that a method is implemented as "
        "published, not that the method is accurate."
    )
    yield table(summary_rows(figures), "<>>>>>")
    yield (
        "`flowcost validate [NAME...]` recomputes these tables; `--summary` prints only the counts "
        "and the misses. It exits 1 on a miss that is not recorded as known. An allowed difference "
        "with no % is in the figure's unit. [Published figures](hooks.md#published-figures) says "
        "how to add a row, and how its evidence is read from the trace."
    )
    yield table([("Evidence", "Meaning"), *LABELS.items()])
    yield table([("Kind", "Meaning"), *SHOWN_KINDS.items()])
    for case in cases(figures):
        yield f"## {plain(case.heading)}"
        rows = zip(case.rows, case.tolerances, strict=True)
        yield table(([*map(plain, (*r[:4], allowed, *r[4:]))] for r, allowed in rows), "<>>>>")
        yield "\n".join(f"{n}. {plain(note)}" for n, note in enumerate(case.notes, start=1))
        yield plain(case.footer)


def readme(figures: list[Figure]) -> str:
    """Return the README with today's counts in its item on validation."""
    item = (
        f"- **Checked:** `flowcost validate` recomputes {len(figures)} "
        f"[published figures](docs/validation.md). {worth(figures)}"
    )
    # A line that starts with a number and a full stop would open a list.
    wrapped = textwrap.fill(item.replace(": ", ":\0"), 100, subsequent_indent="  ")
    text = (DOCS.parent / "README.md").read_text("utf-8")
    (old,) = re.findall(r"^- \*\*Checked:\*\*.*(?:\n  .*)*", text, re.M)
    return text.replace(old, wrapped.replace("\0", " "))


def pages() -> dict[str, str]:
    """Return the text of each generated file."""
    catalogue = Registry()
    by_kind = bundled(catalogue)
    figures = bundled_figures(catalogue, by_kind)
    blocks = {
        "catalogue.md": catalogue_page(by_kind),
        **runpy.run_path(str(DOCS / "generate_api.py"))["pages"](),
        "commands.md": commands_page(),
        "validation.md": validation_page(figures),
    }
    texts = {n: "\n\n".join([NOTICE, *filter(None, page)]) + "\n" for n, page in blocks.items()}
    schema_text = runpy.run_path(str(DOCS / "generate_schema.py"))["schema_text"]
    texts |= {"flowsheet.schema.json": schema_text(by_kind), "../README.md": readme(figures)}
    return texts | {DECLARED: declared()}


def declared() -> str:
    """Return the list by which a registry knows the bundled plugins without importing them."""
    return json.dumps(listing(), indent=1) + "\n"


if __name__ == "__main__":
    write_whole(DOCS / DECLARED, declared())  # first, since the pages are read through it
    for name, text in pages().items():
        write_whole(DOCS / name, text)
        print(f"wrote {(DOCS / name).resolve().relative_to(DOCS.resolve().parent)}")
