"""Reads users' text files however they were saved, and replaces output files whole."""

import codecs
import contextlib
import errno
import os
import re
import shutil
import stat
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path

from flowcost.units.errors import FlowcostError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Python holds each byte of a file's name that is not UTF-8 as one of these.
_SURROGATE = re.compile("[\ud800-\udfff]")
_WRITING_FIXES = {
    errno.ENOENT: "Its folder does not exist. Make it first.",
    errno.ENOTDIR: "Check the folders in its path.",
    errno.ENAMETOOLONG: "Give it a shorter name.",
    errno.ELOOP: "Remove the link, or name another file.",
    errno.EROFS: "Name a file on another disk.",
    **dict.fromkeys(
        (errno.ENOSPC, errno.EDQUOT, errno.EFBIG), "Make room, or write to another disk."
    ),
}
_ANY_FIX = "Check that you may write in its folder, and that no other program holds it open."


def read_bytes(path: Path, limit: int) -> bytes:
    """Return a file's content, if it is no longer than `limit` bytes."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise FlowcostError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None
    if len(content) > limit:
        raise FlowcostError(
            f"{path}: the file is over the limit of {limit // 1_000_000} MB. "
            "Check that it is the right file, or split it."
        )
    return content


def read_text(path: Path, limit: int, *, refuse_garbled: bool = False) -> str:
    """Return a UTF-8, UTF-16, UTF-32 or Windows-1252 file as text with plain line ends.

    With `refuse_garbled`, a file that looks like another code page is an error.
    """
    content = read_bytes(path, limit)
    for encoding in _encodings(content):
        if encoding == "cp1252" and b"\0" not in content:
            _refuse_mixed(path, content)
            if refuse_garbled:
                _refuse_other_script(path, content)
        with contextlib.suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            if "\0" not in text:
                return text.replace("\r\n", "\n").replace("\r", "\n")
    raise FlowcostError(f"{path}: this is not a text file that can be read. Save it as UTF-8.")


def _refuse_mixed(path: Path, content: bytes) -> None:
    """Refuse UTF-8 with stray bytes, every other accent of which a code page would garble."""
    text = content.decode(errors="surrogateescape")
    stray = re.search("[\udc80-\udcff]", text)
    if stray and re.search("[\xa0-\xff]", text):
        line = text.count("\n", 0, stray.start()) + 1
        raise FlowcostError(
            f"{path}:{line}: this line is not UTF-8, as other parts of the file are. "
            "Retype its special characters, and save the file as UTF-8."
        )


def _refuse_other_script(path: Path, content: bytes) -> None:
    """Refuse what would read as four different accents in a row, which no Western word has."""
    for run in re.finditer(rb"[\x80-\xff]{4,}", content):
        if len(set(run[0])) >= 4:
            line = content.count(b"\n", 0, run.start()) + 1
            raise FlowcostError(
                f"{path}:{line}: this text is neither UTF-8 nor Windows-1252. Save it as UTF-8."
            )


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    if b"\0" in content[:2]:
        return ("utf-16-be" if content[0] == 0 else "utf-16-le",)
    return ("utf-8", "cp1252")


def ending_of(path: str | os.PathLike[str], allowed: Sequence[str]) -> str:
    """Return a path's ending, if it is an allowed one."""
    ending = Path(path).suffix.lower()
    if ending not in allowed:
        raise FlowcostError(f"{path}: its ending names no format. Use one of {', '.join(allowed)}.")
    return ending


def legible(text: str) -> str:
    """Return text with a replacement mark for each byte of a name in it that is not UTF-8."""
    return text if text.isascii() else _SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text)


@contextlib.contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn a failure to write `path` into an error that gives the cause and the fix."""
    try:
        yield
    except OSError as error:
        cause, fix = error.strerror or error, _WRITING_FIXES.get(error.errno or 0, _ANY_FIX)
        raise FlowcostError(f"{path}: cannot be written: {cause}. {fix}") from None


def check_output(path: str | os.PathLike[str]) -> None:
    """Refuse, before any work is done, a file that `replacing` could not write."""
    with writing(path):
        scratch = _scratch_for(_replaceable(path))
        scratch.touch()
        scratch.unlink()


def _replaceable(path: str | os.PathLike[str]) -> Path:
    """Return the file that a path leads to, if it is new or may be replaced."""
    try:
        found = Path(path).stat()
    except FileNotFoundError:
        return Path(path).resolve()
    except ValueError as error:  # a null character, or one that the system's names cannot hold
        raise FlowcostError(f"{os.fspath(path)!a} cannot be a file's name: {error}.") from None
    if stat.S_ISDIR(found.st_mode):
        raise FlowcostError(f"{path}: this is a folder, not a regular file. Name a file to write.")
    if not stat.S_ISREG(found.st_mode) or (Path(path).is_symlink() and _is_printed_to(found)):
        raise FlowcostError(
            f"{path}: this is a device or a pipe, not a regular file. Name a file to write."
        )
    # A rename needs no right to the file itself, and root has every right: so go by the mode too.
    if not (found.st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise FlowcostError(f"{path}: the file is read-only. Make it writable, or name another.")
    return Path(path).resolve()


def _is_printed_to(found: os.stat_result) -> bool:
    """Say whether standard output or error goes to a file, so that /dev/stdout is a link to it."""
    for descriptor in (1, 2):
        with contextlib.suppress(OSError):
            if os.path.samestat(found, os.fstat(descriptor)):
                return True
    return False


def _scratch_for(target: Path) -> Path:
    return target.parent / f".{uuid.uuid4().hex}{target.suffix}"


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds."""
    with writing(path):
        target = _replaceable(path)
        scratch = _scratch_for(target)
        try:
            yield scratch
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            with contextlib.suppress(OSError):
                scratch.unlink()


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace a file with `content`, or leave it as it was."""
    with replacing(path) as scratch:
        scratch.write_bytes(legible(content).encode() if isinstance(content, str) else content)
