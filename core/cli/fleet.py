"""flowcost fleet"""

import argparse

from flowcost.cli.common import (
    add_flowsheet_arguments,
    add_strict_option,
    assignments,
    note,
    open_flowsheet,
    overrides,
)
from flowcost.cli.explain import DEFAULT_DEPTH
from flowcost.cli.reporting import add_report_options, check_report_options, show_study
from flowcost.cli.study_options import add_result_option
from flowcost.studies.fleet.study import Fleet, fleet, plants_of
from flowcost.studies.shared.study import report_of
from flowcost.units.errors import FlowcostError

_FAULTS_SHOWN = 50


def configure(parser: argparse.ArgumentParser) -> None:
    add_flowsheet_arguments(parser)
    parser.epilog = "The exit status is 2 if no row can be costed."
    parser.add_argument(
        "table", metavar="TABLE", help="a CSV or xlsx table of plants; FILE#SHEET picks a sheet"
    )
    parser.add_argument(
        "--mapping",
        metavar="NAME|FILE",
        help="a plugin's mapping, a TOML file or 'none' (default: known from the headers)",
    )
    for option, metavar, text in (
        ("--column", "NAME=COLUMN", "take an input from COLUMN, or from 'COLUMN [UNIT]'"),
        ("--where", "COLUMN=TEXT", "cost only the rows with this text in that column"),
    ):
        parser.add_argument(
            option, action="append", default=[], metavar=metavar, help=f"{text}; may be repeated"
        )
    add_result_option(parser)
    parser.add_argument(
        "--curve",
        nargs=2,
        metavar=("AMOUNT", "COST"),
        help="the two values of the cost curve (default: a yearly NAME and its NAME_cost)",
    )
    parser.add_argument(
        "--explain",
        nargs=2,
        metavar=("ROW", "VALUE"),
        help="explain one value instead; ROW is a number from the output's 'row' column",
    )
    add_strict_option(parser, "make a faulty row or a warning an error")
    add_report_options(parser)


def run(args: argparse.Namespace) -> int:
    check_report_options(args, args.table, args.mapping)
    if args.explain and (args.output or args.plot or args.format):
        raise FlowcostError("--explain prints one row. Leave out --output, --plot and --format.")
    plant = open_flowsheet(args)
    study = fleet(
        plant,
        args.table,
        mapping=args.mapping,
        columns=dict(assignments(args.column, "--column")),
        where=_where(args.where),
        overrides=overrides(args, plant),
        outputs=args.result,
        curve=args.curve,
        strict=args.strict,
    )
    if args.explain:
        print(_explain(study, args.units, *args.explain))
        return 0
    if args.plot and not report_of(study).charts:
        raise FlowcostError("--plot draws a cost curve. Name its values with --curve AMOUNT COST.")
    for warning in plants_of(study).warnings:
        note(f"warning: {warning}")
    faults = plants_of(study).faults(once=True)
    for fault in faults[:_FAULTS_SHOWN]:
        note(f"warning: skipped {fault}")
    if len(faults) > _FAULTS_SHOWN:
        note(f"warning: and {len(faults) - _FAULTS_SHOWN:,} more; --output lists them all.")
    show_study(args, study)
    return 0


def _where(texts: list[str]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for text in texts:
        column, equals, word = text.partition("=")
        if not (column.strip() and equals):
            raise FlowcostError(f"--where {text}: write it as COLUMN=TEXT, in single quotes.")
        where.setdefault(column.strip(), []).append(word.strip())
    return where


def _explain(study: Fleet, units: str | None, line: str, name: str) -> str:
    table = plants_of(study).table
    lines = [str(table.grid.lines[row]) for row in table.rows]
    if line not in lines:
        raise FlowcostError(
            f"--explain {line}: give a number from the output's 'row' column, "
            f"{lines[0]} to {lines[-1]}."
        )
    return study.run(lines.index(line)).in_units(units).explain(name, DEFAULT_DEPTH)
