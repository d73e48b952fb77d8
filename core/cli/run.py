"""flowcost run"""

import argparse
import re

from flowcost.cli.common import (
    add_flowsheet_arguments,
    add_strict_option,
    note,
    open_flowsheet,
    run_case,
)
from flowcost.cli.reporting import add_report_options, check_writable
from flowcost.interface.flowsheet import plant_of
from flowcost.interface.result import view_of, writer_of
from flowcost.reports.csv_file import result_csv
from flowcost.reports.result_file import result_json
from flowcost.reports.text.result import summary_text, values_text


def configure(parser: argparse.ArgumentParser) -> None:
    add_flowsheet_arguments(parser)
    add_report_options(parser, plot=False)
    parser.add_argument(
        "--all", action="store_true", help="print every value by name, not the summary"
    )
    add_strict_option(parser)


def run(args: argparse.Namespace) -> int:
    check_writable(args.output, args)
    plant = open_flowsheet(args)
    for path in args.output:
        writer_of(path, plant_of(plant).registry)
    result = run_case(args, plant)
    view = view_of(result)
    for path in args.output:
        result.save(path)
        note(f"wrote {path}")
    if args.format == "csv":
        print(result_csv(view), end="")
    elif args.format == "json":
        print(result_json(view), end="")
    elif args.format or args.all or not args.output:
        print(values_text(view) if args.all else summary_text(view), end="")
    for remark in _remarks(view.draft.description):
        note(f"note: {remark}")
    return 0


def _remarks(description: str) -> list[str]:
    """Return the paragraphs of a flowsheet's description that start with 'Note:'."""
    paragraphs = (" ".join(text.split()) for text in re.split(r"\n\s*\n", description))
    return [text.removeprefix("Note: ") for text in paragraphs if text.startswith("Note: ")]
