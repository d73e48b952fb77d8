"""flowcost init"""

import argparse

from flowcost.cli.common import add_plugin_option, new_file
from flowcost.files import write_whole
from flowcost.hooks.registry import Registry


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a flowsheet from 'flowcost list'")
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="where to put it (default: NAME.toml)"
    )
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")
    add_plugin_option(parser)


def run(args: argparse.Namespace) -> int:
    source = Registry(args.plugin).find("flowsheet", args.name).item.path
    target = new_file(args, source.name)
    write_whole(target, source.read_bytes())
    print(f"Wrote {target}. Edit it, then: flowcost run {target}")
    return 0
