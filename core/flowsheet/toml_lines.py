"""Parses TOML and remembers the line of each key, which tomllib does not."""

import contextlib
import re
import tomllib
from collections.abc import Iterator
from typing import Any, NamedTuple

from flowcost.units.errors import FlowcostError

Lines = dict[tuple[str, ...], int]

KEY_PART = r"""(?:[\w-]+|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')"""
_KEY = rf"{KEY_PART}(?:[ \t]*\.[ \t]*{KEY_PART})*"
_START = re.compile(rf"[ \t]*(?:\[\[?[ \t]*(?P<table>{_KEY})[ \t]*\]|(?P<key>{_KEY})[ \t]*=)")
# One line's worth of tokens; a string or an open bracket may carry it over further lines.
_TOKEN = re.compile(
    r'''"""(?:[^\\]|\\.)*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*|[][{}\n]''',
    re.DOTALL,
)


class Statement(NamedTuple):
    """A header, or a key with its value. `key` is in full, and `table` is the last header's."""

    key: tuple[str, ...]
    table: tuple[str, ...]
    start: int
    end: int
    line: int

    @property
    def is_header(self) -> bool:
        """Whether it opens a table."""
        return self.key == self.table


def plain_spaces(text: str) -> str:
    """Return text without the non-breaking spaces that word processors and web pages put in."""
    return re.sub("[\u00a0\u202f\u2007]", " ", text)


def parse(text: str, name: str) -> tuple[dict[str, Any], Lines]:
    """Return a TOML text's tables and the line of each key."""
    text = plain_spaces(text)
    try:
        return tomllib.loads(text), _lines(text)
    except RecursionError:
        raise FlowcostError(f"{name}: its brackets are nested too deep. Flatten them.") from None
    except ValueError as error:
        raise FlowcostError(_syntax_error(str(error), text, name)) from None


def _syntax_error(message: str, text: str, name: str) -> str:
    lines = text.split("\n")
    found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    if not found:
        return f"{name}: this is not valid TOML: {message}"
    number = int(found[1] or len(lines))
    line, cause = lines[number - 1].strip()[:100], message[: found.start()]
    if "twice" in cause or "overwrite" in cause:
        cause = "this name is used twice. Rename or remove one of the two"
    elif re.search("[“”‘’„]", line):
        cause = 'curly quotes are not quotes in TOML. Type them straight, as in "550 MW"'
    elif re.search(r"""=\s*[^\s"'\[{]""", line):
        cause += '. A value with a unit, a comma or a word goes in quotes, as in "550 MW"'
    return f"{name}:{number}: {cause}.\n  {line}"


def _lines(text: str) -> Lines:
    lines: Lines = {}
    for statement in statements(text):
        for length in range(1, len(statement.key) + 1):
            lines.setdefault(statement.key[:length], statement.line)
    return lines


def statements(text: str) -> Iterator[Statement]:
    """Yield the statements of a valid text. Each runs to the end of its last line."""
    text = plain_spaces(text)
    table: tuple[str, ...] = ()
    position, number = 0, 1
    while position < len(text):
        end = _end_of_statement(text, position)
        if start := _START.match(text, position):
            if start["table"]:
                path = table = _split(start["table"])
            else:
                path = table + _split(start["key"])
            yield Statement(path, table, position, end, number)
        position, number = end, number + text.count("\n", position, end)


def _end_of_statement(text: str, position: int) -> int:
    depth = 0
    for token in _TOKEN.finditer(text, position):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if token[0] == "\n" and depth <= 0:
            return token.end()
    return len(text)


def _split(key: str) -> tuple[str, ...]:
    parts = []
    for part in re.findall(KEY_PART, key):
        if part[0] in "\"'":
            with contextlib.suppress(ValueError):
                part = tomllib.loads(f"key = {part}")["key"]
        parts.append(part)
    return tuple(parts)


def line_of(lines: Lines, path: tuple[str, ...]) -> int | None:
    """Return the line of a key, or of the nearest table or inline value that holds it."""
    return next((lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in lines), None)
