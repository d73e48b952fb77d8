"""Standard output and error that survive a narrow code page, a closed pipe and a full disk."""

import codecs
import contextlib
import errno
import io
import json
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any, TextIO

# What a console that lacks a character gets for it. A letter just loses its accent.
_STAND_INS = {
    **dict.fromkeys("─−–—‐", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("·⋅†", "*"),
    **dict(zip("│├└×μŁłØøĐđ", "|+`xuLlOoDd", strict=True)),
    "≤": "<=", "≥": ">=", "≠": "!=", "±": "+/-", "←": "<-", "→": "->", "°": "deg", "ß": "ss",
    "Δ": "delta ", "η": "eta", "φ": "phi", "ω": "omega", "π": "pi",
    "¢": "cent", "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR",
}  # fmt: skip
_PLAIN, _ESCAPED = "flowcost.plain", "flowcost.escaped"


class OutputError(Exception):
    """Standard output takes no more."""

    def __init__(self, error: OSError) -> None:
        super().__init__(error.strerror or str(error))
        # Windows reports a pipe whose reader has gone as an invalid argument.
        self.is_closed_pipe = isinstance(error, ConnectionError) or error.errno == errno.EINVAL


def _plain(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    parts = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    plain = "".join(_STAND_INS.get(c, c) for c in parts if not unicodedata.combining(c))
    return plain.encode("ascii", "replace").decode(), error.end


def _escaped(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return json.dumps(error.object[error.start : error.end])[1:-1], error.end


codecs.register_error(_PLAIN, _plain)
codecs.register_error(_ESCAPED, _escaped)


class _Guarded:
    """A stream whose failure is an `OutputError` if it `is_needed`, and else is ignored."""

    def __init__(self, stream: TextIO, *, is_needed: bool) -> None:
        self._stream, self._is_needed = stream, is_needed
        if isinstance(stream, io.TextIOWrapper):  # a redirected stream may default to a code page
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors=_PLAIN)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._fail(error)
        return len(text)

    def writelines(self, texts: Iterable[str]) -> None:
        for text in texts:
            self.write(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        # Python would try again, at exit, to write what is left.
        with contextlib.suppress(OSError, AttributeError), _null_device() as null:
            os.dup2(null.fileno(), self._stream.fileno())
        if self._is_needed:
            raise OutputError(error) from None


def _null_device() -> TextIO:
    return open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123


@contextlib.contextmanager
def guarded_errors() -> Iterator[None]:
    """Let a command go on if its warnings have nowhere to go."""
    with _null_device() as null:  # with no standard error, print() would use standard output
        stream: Any = _Guarded(sys.stderr or null, is_needed=False)
        with contextlib.redirect_stderr(stream):
            yield


@contextlib.contextmanager
def guarded_output() -> Iterator[None]:
    """Make any failure to print an `OutputError`, that of the last flush too."""
    stream: Any = _Guarded(sys.stdout, is_needed=True)
    with contextlib.redirect_stdout(stream):
        try:
            yield
        finally:
            stream.flush()


def keep_data_exact(form: str | None) -> None:
    """Have JSON, and CSV that goes to a file or a pipe, printed with no stand-ins."""
    stream: Any = sys.stdout
    if not hasattr(stream, "reconfigure") or codecs.lookup(stream.encoding).name == "utf-8":
        return
    if form == "json":
        stream.reconfigure(encoding="ascii", errors=_ESCAPED)
    elif form == "csv" and not stream.isatty():
        stream.reconfigure(encoding="utf-8", errors=_PLAIN)
