"""flowcost compare"""

import argparse

from flowcost.cli.common import (
    add_case_options,
    add_strict_option,
    note,
    open_flowsheet,
    overrides,
    settings_of,
)
from flowcost.cli.reporting import add_report_options, check_report_options, show_study
from flowcost.cli.study_options import add_result_option
from flowcost.flowsheet.draft import Setting
from flowcost.reports.record import is_result_file
from flowcost.studies.comparison.study import compare
from flowcost.units.errors import FlowcostError
from flowcost.units.systems import unit_system


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "In --set, $ is the common basis. A .csv output has every value of every case."
    parser.add_argument(
        "cases",
        nargs="+",
        metavar="NAME|FILE",
        help="two or more bundled names, TOML files or .json result files; the first is the base",
    )
    parser.add_argument(
        "--basis", metavar="USD_2021", help="the money to compare in (default: the first case's)"
    )
    add_result_option(parser, "a value to show beside the usual ones")
    add_case_options(parser)
    add_report_options(parser)
    add_strict_option(parser)


def run(args: argparse.Namespace) -> int:
    check_report_options(args, *args.cases)
    comparison = compare(
        args.cases,
        basis=args.basis,
        outputs=args.result,
        overrides=_settings(args),
        strict=args.strict,
        plugins=args.plugin,
    )
    if args.format in ("csv", "json"):  # the table has them among its notes
        for warning in comparison.warnings:
            note(f"warning: {unit_system(args.units).prose(str(warning))}")
    show_study(args, comparison)
    return 0


def _settings(args: argparse.Namespace) -> dict[str, Setting]:
    """Return what the command line sets, with its names read as the first flowsheet's."""
    first = next((case for case in args.cases if not is_result_file(case)), None)
    if first and (args.set or args.inputs):
        return overrides(args, open_flowsheet(args, first))
    if args.inputs:
        raise FlowcostError("--inputs: every case is a finished result. Compare their flowsheets.")
    return settings_of(args.set, "--set", None)
