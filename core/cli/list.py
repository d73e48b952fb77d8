"""flowcost list"""

import argparse
import contextlib
import itertools
import tomllib

from flowcost.cli.common import add_plugin_option
from flowcost.cli.libraries import found_in, has_words
from flowcost.hooks.declarations import Namespace
from flowcost.hooks.registry import Registration, Registry
from flowcost.reports.text.columns import columns
from flowcost.reports.text.reference import first_sentence, kind_of
from flowcost.units.errors import FlowcostError, suggest

_TOPICS: dict[str, tuple[Namespace, str | None]] = {
    "flowsheets": ("flowsheet", None),
    "units": ("type", "unit type"),
    "groups": ("type", "group"),
    "adjustments": ("type", "adjustment"),
    "analyses": ("type", "analysis"),
    "cost-models": ("cost model", None),
    "accounting": ("accounting", None),
    "fuels": ("fuel", None),
    "indices": ("index", None),
    "fleet-mappings": ("fleet mapping", None),
    "libraries": ("library", None),
}


def configure(parser: argparse.ArgumentParser) -> None:
    topics = f"list only these: {', '.join(_TOPICS)}, or a library by its name"
    parser.add_argument("topic", nargs="?", metavar="TOPIC", help=topics)
    parser.add_argument("words", nargs="*", metavar="WORD", help="list only what holds these words")
    add_plugin_option(parser)


def run(args: argparse.Namespace) -> int:
    registry = Registry(args.plugin)
    libraries = registry.registrations("library")
    if chosen := [library for library in libraries if library.name == args.topic]:
        blocks = [found_in(library, args.words) for library in chosen]
    elif args.topic is None or args.topic in _TOPICS:
        topics = [args.topic] if args.topic else _TOPICS
        blocks = [block for topic in topics for block in _blocks(registry, topic, args.words)]
        if not blocks and not args.words:
            blocks = [f"No plugin offers {args.topic}."]
    else:
        words = [args.topic, *args.words]
        blocks = [block for topic in _TOPICS for block in _blocks(registry, topic, words)]
        blocks += [found_in(library, words) for library in libraries]
    if not any(blocks):
        hint = suggest(args.topic, [*_TOPICS, *(library.name for library in libraries)])
        is_topic = chosen or args.topic in _TOPICS
        asked = " ".join(args.words if is_topic else [args.topic, *args.words])
        raise FlowcostError(
            f"nothing listed holds '{asked}'. {'Try fewer words.' if is_topic else hint}"
        )
    print("\n\n".join(filter(None, blocks)))
    return 0


def _blocks(registry: Registry, topic: str, words: list[str]) -> list[str]:
    space, kind = _TOPICS[topic]
    found = [
        each
        for each in registry.registrations(space)
        if kind in (None, kind_of(space, each.item))
        and has_words(words, each.name, _about(each, space))
    ]
    if topic == "units":
        by_plugin = itertools.groupby(found, lambda registration: registration.provider)
        return [_block(f"Units of {of.name}", [*own], space, of.title) for of, own in by_plugin]
    return [_block(topic.replace("-", " ").capitalize(), found, space)] if found else []


def _block(
    heading: str, registrations: list[Registration], space: Namespace, title: str = ""
) -> str:
    rows = [
        (heading, title),
        *((each.name, _about(each, space)) for each in registrations),
    ]
    return "\n".join(columns(rows, "<<", header=True))


def _about(registration: Registration, space: Namespace) -> str:
    if space == "flowsheet":
        with contextlib.suppress(ValueError, OSError):
            return str(
                tomllib.loads(registration.item.path.read_text("utf-8-sig")).get("title", "")
            )
        return "(it cannot be read)"
    if space == "fuel":
        return f"{registration.item.phase}; {registration.item.source}"
    return (
        str(registration.item.citation)
        if space == "index"
        else first_sentence(registration.item.doc)
    )
