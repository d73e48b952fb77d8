"""The arguments that several commands share."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from flowcost.files import check_output, writing
from flowcost.flowsheet.draft import Setting
from flowcost.interface.flowsheet import Flowsheet, load, plant_of
from flowcost.interface.result import Result, view_of
from flowcost.results.outputs import without_effect
from flowcost.results.view import ResultView
from flowcost.tables.names import InputNames
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.systems import SYSTEMS


def add_plugin_option(parser: argparse.ArgumentParser) -> None:
    """Add --plugin."""
    parser.add_argument(
        "--plugin",
        action="append",
        default=[],
        metavar="FILE.py",
        help="load a plugin from a file, or have an installed plugin's hooks act",
    )


def add_strict_option(
    parser: argparse.ArgumentParser, text: str = "make every warning an error"
) -> None:
    """Add --strict."""
    parser.add_argument("--strict", action="store_true", help=text)


def add_units_option(parser: argparse.ArgumentParser) -> None:
    """Add --units."""
    parser.add_argument(
        "--units",
        type=str.lower,
        choices=SYSTEMS,
        help="show results in SI or US customary units (default: each value's own unit)",
    )


def add_case_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that make one case of a flowsheet; `overrides` reads them."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change an input, as in --set 'coal.price=2 $/MMBtu'",
    )
    parser.add_argument(
        "--inputs",
        action="append",
        default=[],
        metavar="FILE",
        help="read a CSV or xlsx table of name, value and unit; FILE#SHEET picks a sheet",
    )
    add_plugin_option(parser)


def add_flowsheet_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flowsheet and its case options."""
    text = "a bundled name, a TOML file, or a CSV file or workbook of equipment"
    parser.add_argument("flowsheet", metavar="NAME|FILE", help=text)
    add_case_options(parser)


def assignments(texts: Iterable[str], option: str) -> list[tuple[str, str]]:
    """Return the two sides of each NAME=VALUE argument."""
    pairs = []
    for text in texts:
        name, equals, typed = text.partition("=")
        if not (name.strip() and equals and typed.strip()):
            raise FlowcostError(f"{option} {text}: write it as NAME=VALUE, in single quotes.")
        pairs.append((name.strip(), typed.strip()))
    return pairs


def open_flowsheet(args: argparse.Namespace, name: str | None = None) -> Flowsheet:
    """Load the command's flowsheet, or another with the same plugins."""
    return load(args.flowsheet if name is None else name, plugins=args.plugin)


def overrides(args: argparse.Namespace, plant: Flowsheet) -> dict[str, Setting]:
    """Return the inputs that the command line sets: each --inputs in turn, and then --set."""
    settings: dict[str, Setting] = {}
    for path in args.inputs:
        from flowcost.studies.input_table import read_inputs

        inputs = read_inputs(plant, path)
        settings |= inputs
        for text in inputs.notes:
            note(f"note: {path}: {text}")
    return settings | settings_of(args.set, "--set", plant)


def settings_of(texts: Iterable[str], option: str, plant: Flowsheet | None) -> dict[str, Setting]:
    """Return the NAME=VALUE arguments of an option, which their errors will name."""
    origin, settings = Origin("override", option), {}
    for word, typed in assignments(texts, option):
        name = _full_name(word, plant)
        if name in settings and option != "--set":  # a script may add a --set to overrule one
            raise FlowcostError(f"{option}: {name} is given twice. Put all of it in one {option}.")
        settings[name] = Setting(typed, origin)
    return settings


def _full_name(name: str, plant: Flowsheet | None) -> str:
    """Return the input that a source's symbol stands for; any other name is left to be judged."""
    found = [] if "." in name or plant is None else InputNames(plant_of(plant)).matches(name)
    return found[0] if len(found) == 1 else name


def run_case(args: argparse.Namespace, plant: Flowsheet | None = None) -> Result:
    """Run the command's case, and print its warnings."""
    plant = plant or open_flowsheet(args)
    result = plant.run(overrides(args, plant), strict=getattr(args, "strict", False))
    result = result.in_units(getattr(args, "units", None))
    for warning in result.warnings:
        note(f"warning: {warning}")
    for idle in _idle(view_of(result)):
        note(f"note: no result depends on {idle} here.")
    return result


def _idle(result: ResultView) -> list[str]:
    """Return the numbers given with --set that nothing is computed from."""
    given = [
        n for n, s in result.overrides.items() if s.origin.place == "--set" and n in result.inputs
    ]
    computed = (name for name, value in result.traced.items() if value.op != "input")
    return without_effect(result.model, given, computed) if given else []


def new_file(args: argparse.Namespace, name: str) -> Path:
    """Return the command's FILE, or `name` in that folder. Only --force replaces a file."""
    target = Path(args.file or name)
    with writing(target):
        if target.is_dir():
            target /= name
    check_output(target)
    if target.exists() and not args.force:
        raise FlowcostError(f"{target} exists already. Name another file, or add --force.")
    return target


def note(text: str) -> None:
    """Print progress or a warning, apart from the results."""
    print(text, file=sys.stderr)
