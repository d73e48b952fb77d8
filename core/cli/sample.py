"""flowcost sample"""

import argparse

from flowcost.cli import study_options as options
from flowcost.cli.common import add_flowsheet_arguments, open_flowsheet, settings_of
from flowcost.cli.reporting import add_report_options, check_report_options, show_study
from flowcost.files import ending_of
from flowcost.reports.endings import OF_A_STUDY
from flowcost.reports.study_files import check_sheet_rows
from flowcost.studies.sampling.study import PERCENTILES, SAMPLES, sample
from flowcost.studies.uncertainty.designs import METHODS


def configure(parser: argparse.ArgumentParser) -> None:
    add_flowsheet_arguments(parser)
    options.add_uncertainty_options(parser)
    parser.add_argument(
        "--correlate",
        action="append",
        default=[],
        metavar="NAME,NAME=RANK",
        help="a rank correlation between two uncertain inputs, from -1 to 1",
    )
    parser.add_argument(
        "-n",
        "--samples",
        type=options.count,
        default=SAMPLES,
        metavar="N",
        help=f"how many, such as 1e6 (default: {SAMPLES})",
    )
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="random",
        help="Monte Carlo (the default), Latin hypercube or Sobol (best at a power of two)",
    )
    parser.add_argument(
        "--versus",
        metavar="NAME|FILE",
        help="a second flowsheet to compare on the same samples; --set and --vary go to whichever "
        "has the input, or to the second alone if the name starts with 'versus.'",
    )
    options.add_result_option(parser)
    parser.add_argument(
        "--percentiles",
        type=percentiles,
        default=PERCENTILES,
        metavar="P,P,...",
        help=f"those to report (default: {','.join(map(str, PERCENTILES))})",
    )
    add_report_options(parser)
    options.add_worker_options(parser)


def percentiles(text: str) -> list[float]:
    return [float(word) for word in text.replace(",", " ").split()]


def run(args: argparse.Namespace) -> int:
    check_report_options(args, args.versus)
    endings = {ending_of(path, OF_A_STUDY): path for path in args.output}
    if ".xlsx" in endings:
        check_sheet_rows(endings[".xlsx"], args.samples)
    plant = open_flowsheet(args)
    with options.workers(args) as where:
        study = sample(
            plant,
            correlations=settings_of(args.correlate, "--correlate", plant),
            versus=None if args.versus is None else open_flowsheet(args, args.versus),
            percentiles=args.percentiles,
            keep=args.format == "csv" or bool(endings.keys() & {".csv", ".xlsx"}),
            **options.uncertainty(args, plant),
            **where,
        )
    show_study(args, study)
    return int(study.share_failed == 1)
