"""Sets flowcost up in .venv, then runs, tests or documents it. It needs only Python 3.11 or newer.

python start.py run igcc    (any flowcost command)
python start.py test        (any pytest arguments may follow)
python start.py docs        (builds the manual as a site, in build/site)
"""

import contextlib
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
BESIDE_CORE = ("units", "plugins", "flowsheets")
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
SITE = ROOT / "build" / "site"


def install(extra: str) -> None:
    """Install the project, unless this very pyproject.toml was installed with this extra."""
    digest = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = VENV / f"flowcost{extra}.stamp"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing flowcost in {VENV}; this happens once.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extra}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("error: pip could not install flowcost. See its message above.")
    stamp.write_text(digest)


def link_for_editors() -> None:
    """Put the four folders on the path as one package; Pyright cannot follow pip's import hook."""
    package = VENV / "editor" / "flowcost"
    package.mkdir(parents=True, exist_ok=True)
    site = Path(sysconfig.get_path("purelib", "venv", {"base": VENV}))
    with contextlib.suppress(OSError):  # Windows may forbid links; only editors need them
        for link in package.iterdir():
            if link.is_symlink() and not link.exists():
                link.unlink()
        for source in [*(ROOT / "core").iterdir(), *(ROOT / name for name in BESIDE_CORE)]:
            if source.name != "__pycache__" and not (package / source.name).exists():
                (package / source.name).symlink_to(source, source.is_dir())
        (site / "flowcost_editor.pth").write_text(f"{package.parent}\n")


def build_site() -> int:
    """Build the manual afresh. Any warning, such as a broken link, fails the build."""
    shutil.rmtree(SITE, ignore_errors=True)
    options = ["--fail-on-warning", "--quiet", "--jobs=auto", "--conf-dir=docs"]
    status = subprocess.call([PYTHON, "-m", "sphinx", *options, ".", SITE], cwd=ROOT)
    if not status:
        print(f"Open {(SITE / 'index.html').as_uri()}")
    return status


def main(words: list[str]) -> int:
    """Run pytest for 'test', Sphinx for 'docs', and flowcost for anything else."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can say so)
        sys.exit("error: flowcost needs Python 3.11 or newer.")
    task = words[0] if words else ""
    install(f"[{task}]" if task in ("test", "docs") else "")
    link_for_editors()
    if task == "docs":
        return build_site()
    if task == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *(words[1:] or IN_PARALLEL)], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "flowcost", *words])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
