"""Parses the command line, runs one command, and turns errors into messages."""

import argparse
import importlib
import re
import sys
from collections.abc import Sequence

from flowcost.cli.console import OutputError, guarded_errors, guarded_output, keep_data_exact
from flowcost.units.errors import FlowcostError, suggest

# Each has a module of its name with configure(parser) and run(args) -> exit status.
COMMANDS = {
    "run": "cost a flowsheet",
    "ui": "draw a plant in the browser, and watch its cost change",
    "explain": "follow a value back through its formulas to the inputs",
    "streams": "print the stream table",
    "balance": "print the balances of elements and energy",
    "list": "list the bundled flowsheets, unit types, accounting methods and fuels",
    "show": "describe a unit type, or list a flowsheet's inputs",
    "init": "copy a bundled flowsheet to edit",
    "draft": "draft a flowsheet from an Aspen Plus, HYSYS or IDAES export",
    "check": "check a flowsheet, or recompute a result file",
    "compare": "set cases side by side in one cost year",
    "validate": "recompute the published figures",
    "plugins": "list the plugins, and any that failed to load",
    "new-plugin": "write a plugin package to start from",
    "sweep": "run a grid or a table of cases",
    "sample": "propagate uncertainty by sampling",
    "sensitivity": "rank inputs by their effect",
    "optimize": "find the inputs that make a result best",
    "fleet": "run one flowsheet over a table of plants",
}
BAD_INPUT = 2
_INTERRUPTED = 130
_CLOSED_PIPE = 141
_ALSO_OPTIONS = ("samples: ", "seed: ", "workers: ", "change: ", "percentiles: ")


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="flowcost",
        description="Cost a plant drawn as a graph of unit operations. Try: flowcost run igcc",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        if name == chosen:  # only the chosen command's module is imported
            module = importlib.import_module(f"flowcost.cli.{name.replace('-', '_')}")
            module.configure(command)
            command.set_defaults(
                run=module.run, options=re.findall(r"--[\w-]+", command.format_help())
            )
    return parser


def _dispatch(words: list[str]) -> int:
    chosen = words[0] if words and not words[0].startswith("-") else None
    if chosen and chosen not in COMMANDS:
        raise FlowcostError(f"'{chosen}' is not a command. {suggest(chosen, COMMANDS, listed=20)}")
    parser = _parser(chosen)
    args, unknown = parser.parse_known_args(words)
    if unknown:
        word = unknown[0].partition("=")[0]
        hint = suggest(word, getattr(args, "options", ()), listed=0)
        command = f"flowcost {chosen or ''}".strip()
        raise FlowcostError(f"{command} does not take '{word}'. {hint or f'Try: {command} --help'}")
    if args.version:
        from importlib.metadata import version

        print(f"flowcost {version('flowcost')}")
    elif chosen:
        return _run(args)
    else:
        parser.print_help()
    return 0


def _run(args: argparse.Namespace) -> int:
    """Run a command. The numbers in its errors are in the units that were asked for, too."""
    keep_data_exact(getattr(args, "format", None))
    try:
        return int(args.run(args))
    except FlowcostError as error:
        if not getattr(args, "units", None):
            raise
        from flowcost.units.systems import unit_system

        raise FlowcostError(unit_system(args.units).prose(str(error))) from None


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    with guarded_errors():
        try:
            if sys.stdout is None:
                return _refuse("standard output is closed. Send it to a file or the null device.")
            with guarded_output():
                return _dispatch(list(sys.argv[1:] if argv is None else argv))
        except FlowcostError as error:
            # An error about a function's argument is put in terms of its option.
            return _refuse(f"--{error}" if str(error).startswith(_ALSO_OPTIONS) else str(error))
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            return _INTERRUPTED
        except OutputError as error:
            if error.is_closed_pipe:
                return _CLOSED_PIPE
            return _refuse(f"standard output cannot be written: {error}. Send it elsewhere.")
        except OSError as error:  # such as a name that is too long, or a full temporary folder
            place = f"{error.filename}: " if error.filename else ""
            return _refuse(f"{place}{error.strerror or error}.")


def _refuse(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return BAD_INPUT
