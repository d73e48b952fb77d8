"""flowcost draft"""

import argparse
from collections.abc import Mapping
from pathlib import Path

from flowcost.cli.common import assignments, new_file
from flowcost.files import write_whole
from flowcost.hooks.registry import Registry
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.simulators.drafting import draft
from flowcost.simulators.export import read_export
from flowcost.tables.sources import split_sheet
from flowcost.units.errors import FlowcostError

_BASIS = "USD_2023"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("export", metavar="EXPORT", help="a CSV file or a workbook, or FILE#SHEET")
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="where to put it (default: EXPORT's name, as .toml)"
    )
    parser.add_argument(
        "--component",
        action="append",
        default=[],
        metavar="NAME=FORMULA",
        help="give a component its formula, as in --component BEN=C6H6",
    )
    parser.add_argument("--basis", default=_BASIS, help=f"currency and year (default: {_BASIS})")
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")


def run(args: argparse.Namespace) -> int:
    components = dict(assignments(args.component, "--component"))
    _check_basis(args.basis)
    export, target = read_export(args.export), _target(args)
    drafted = draft(export, components, args.basis, Registry())
    write_whole(target, drafted.text)
    blocks = len(drafted.units)
    print(f"Streams: {drafted.streams}. Links: {drafted.links}. Blocks: {blocks}.")
    _print("Sized", drafted.sized)
    _print("Not sized, and so without cost", drafted.unsized)
    if drafted.notes:
        print("\nNotes", *drafted.notes, sep="\n  ")
    step = "Check its assumptions, then: flowcost run" if drafted.sized else "Try: flowcost streams"
    print(f"\nWrote {target}. {step} {target}")
    return 0


def _check_basis(basis: str) -> None:
    try:
        plant_of(Flowsheet(basis=basis).add("stream", "simulated_stream")).layout()
    except FlowcostError as error:
        raise FlowcostError(f"--basis: {str(error).rpartition('money.basis: ')[2]}") from None


def _target(args: argparse.Namespace) -> Path:
    target = new_file(args, f"{split_sheet(args.export)[0].stem}.toml")
    if target.suffix.lower() != ".toml":
        raise FlowcostError(f"{target}: a flowsheet's name ends in .toml. Rename it.")
    return target


def _print(title: str, blocks: Mapping[str, str]) -> None:
    if blocks:
        print(f"\n{title}", *(f"{name}: {text}" for name, text in blocks.items()), sep="\n  ")
