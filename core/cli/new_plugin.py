"""flowcost new-plugin"""

import argparse
import re
import shlex
import tempfile
from pathlib import Path

from flowcost.files import writing
from flowcost.hooks.registry import Registry
from flowcost.units.errors import FlowcostError

_TEMPLATES = Path(__file__).with_name("plugin_template")
_FILES = {
    "pyproject": "pyproject.toml",
    "readme": "README.md",
    "plugin": "src/flowcost_@{name}/__init__.py",
    "flowsheet": "src/flowcost_@{name}/flowsheets/@{dashed}-demo.toml",
    "test": "tests/test_@{name}.py",
}
_NAME = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)*")
_LONGEST_NAME = 40


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the plugin's name, such as membranes")
    parser.add_argument(
        "folder", metavar="FOLDER", nargs="?", help="a new folder for it (default: NAME)"
    )


def run(args: argparse.Namespace) -> int:
    name, folder = _plugin_name(args.name), Path(args.folder or args.name)

    def filled(text: str) -> str:
        return text.replace("@{name}", name).replace("@{dashed}", name.replace("_", "-"))

    files = {
        filled(path): filled((_TEMPLATES / f"{template}.template").read_text("utf-8"))
        for template, path in _FILES.items()
    }
    _write_folder(folder, files)
    steps = [
        f"cd {shlex.quote(str(folder))}",
        'python -m pip install -e ".[test]"',
        filled("flowcost run @{dashed}-demo"),
        "python -m pytest",
    ]
    print(f"Wrote the plugin {name} in {folder}:", *files, sep="\n  ")
    print("Next:", *steps, sep="\n  ")
    return 0


def _plugin_name(typed: str) -> str:
    name = typed.lower().replace("-", "_").removeprefix("flowcost_")
    if not _NAME.fullmatch(name) or len(name) > _LONGEST_NAME:
        raise FlowcostError(
            f"'{typed}' cannot be a plugin's name. Use up to {_LONGEST_NAME} ASCII letters and "
            "digits, starting with a letter, with - or _ between words. A folder goes after it."
        )
    registry = Registry()
    if name in registry.broken or name in (provider.name for provider in registry.providers):
        raise FlowcostError(f"a plugin called '{name}' is installed already. Choose another name.")
    return name


def _write_folder(folder: Path, files: dict[str, str]) -> None:
    """Make a folder with all of its files, or nothing."""
    with writing(folder):
        if folder.exists() or folder.is_symlink():
            raise FlowcostError(f"{folder} exists already. Name a new folder after the name.")
        with tempfile.TemporaryDirectory(prefix=".", dir=folder.parent) as temporary:
            scratch = Path(temporary, "plugin")
            for path, text in files.items():
                (scratch / path).parent.mkdir(parents=True, exist_ok=True)
                (scratch / path).write_text(text, "utf-8")
            scratch.rename(folder)
