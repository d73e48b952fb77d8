"""Where a command's report goes, and the checks on those files before the work starts."""

import argparse
import contextlib
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from attrs import evolve

from flowcost.cli.common import (
    add_flowsheet_arguments,
    add_strict_option,
    add_units_option,
    note,
    run_case,
)
from flowcost.files import check_output, ending_of
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.registry import Registry
from flowcost.interface.report import Report, report_of
from flowcost.interface.result import Result
from flowcost.reports.endings import OF_A_STUDY, PICTURES
from flowcost.reports.study_report import StudyReport
from flowcost.reports.text.study import study_text
from flowcost.tables.sources import split_sheet
from flowcost.tables.unit_rows import TableReader
from flowcost.units.errors import FlowcostError


def add_report_options(parser: argparse.ArgumentParser, *, plot: bool = True) -> None:
    """Add --units, --format, --output and --plot."""
    add_units_option(parser)
    parser.add_argument(
        "--format", choices=("table", "json", "csv"), help="what to print (default: table)"
    )
    parser.add_argument(
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="write a .csv, .json, .xlsx, .html or .txt file; may be repeated",
    )
    if plot:
        parser.add_argument(
            "--plot", action="append", default=[], metavar="FILE", help="draw a .png or .svg file"
        )


def check_writable(written: Iterable[str], args: argparse.Namespace, *read: str | None) -> None:
    """Refuse a file that cannot be written, or that the flowsheet, --inputs or `read` leads to."""
    given = getattr(args, "flowsheet", None), *args.inputs, *read
    sources, paths = [split_sheet(source)[0] for source in given if source], [*map(Path, written)]
    if given[0] and any(map(os.path.exists, paths)):
        with contextlib.suppress(FlowcostError):  # loading it will say what is wrong
            reader = TableReader(Registry(args.plugin), Problems())
            reader.read(given[0])
            sources += reader.files
    for path in paths:
        check_output(path)
        for source in sources:
            with contextlib.suppress(OSError):
                if path.samefile(source):
                    raise FlowcostError(f"{path}: this command reads that file. Name another.")


def check_report_options(args: argparse.Namespace, *read: str | None) -> None:
    """Refuse a study's file that names no format or cannot be written."""
    for path in args.plot:
        ending_of(path, PICTURES)
    for path in args.output:
        ending_of(path, OF_A_STUDY)
    check_writable([*args.output, *args.plot], args, *read)


def show_study(args: argparse.Namespace, study: Report) -> None:
    """Print a study, and write the files that were asked for."""
    report = report_of(study.in_units(args.units))
    try:
        _save(report, (*args.output, *args.plot))
    finally:  # a file that cannot be written must not cost a long run its answer
        _print(report, args.format)


def add_listing_options(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of a command that lists one case, which `show_listing` reads."""
    add_flowsheet_arguments(parser)
    add_report_options(parser, plot=False)
    add_strict_option(parser)


def show_listing(args: argparse.Namespace, listing: Callable[[Result], Report]) -> int:
    """Run the command's case, and write a listing of it. Like `run`, print it if no file does."""
    for path in args.output:
        ending_of(path, [ending for ending in OF_A_STUDY if ending not in PICTURES])
    check_writable(args.output, args)
    result = run_case(args)
    report = report_of(listing(result))
    _save(report, args.output)
    if args.format != "json":  # the warnings, which end the notes, are printed already
        report = evolve(report, notes=report.notes[: len(report.notes) - len(result.warnings)])
    if args.format or not args.output:
        _print(report, args.format)
    return 0


def _save(report: StudyReport, paths: Iterable[str]) -> None:
    from flowcost.reports.study_files import save_study

    for path in paths:
        save_study(report, path)
        note(f"wrote {path}")


def _print(report: StudyReport, form: str | None) -> None:
    from flowcost.reports.study_files import study_csv, study_json

    if form == "csv":
        sys.stdout.writelines(study_csv(report))
        for sentence in report.notes:  # CSV has no place for them
            note(sentence)
    elif form == "json":
        sys.stdout.writelines(study_json(report))
    else:
        print(study_text(report), end="")
