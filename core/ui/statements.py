"""Changes single keys of a TOML text, and leaves every other line as it was.

Each statement goes to tomlkit by itself, since a flowsheet's tables may stand in any order.
"""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

import tomlkit
from tomlkit.items import Item

from flowcost.flowsheet.toml_lines import KEY_PART, Statement, plain_spaces, statements

Key = tuple[str, ...]


def _starts(key: Key, start: Key) -> bool:
    return key[: len(start)] == start


def _dotted(key: Key) -> str:
    return ".".join(tomlkit.key(part).as_string() for part in key)


def _item(value: Any) -> Item:
    if not isinstance(value, dict):
        item: Item = tomlkit.item(value)
        return item
    pairs = ", ".join(f"{_dotted((key,))} = {_item(x).as_string()}" for key, x in value.items())
    return tomlkit.value(f"{{ {pairs} }}")


def _spliced(text: str, start: int, end: int, new: str) -> str:
    before = text[:start]
    return before + "\n" * (bool(before and new) and before[-1] != "\n") + new + text[end:]


def _holder(text: str, key: Key) -> Statement | None:
    """Return the statement that sets a key, or the inline table that it belongs in."""
    return next((s for s in statements(text) if not s.is_header and _starts(key, s.key)), None)


def _edited(text: str, holder: Statement, key: Key, value: Any) -> str:
    """Return the text with a key of one statement set or, with None, deleted."""
    document = tomlkit.parse(plain_spaces(text[holder.start : holder.end]))
    table: Any = document
    *parents, last = key[len(holder.table) :]
    for part in parents:
        if not isinstance(table.get(part), dict):
            table[part] = tomlkit.inline_table()
        table = table[part]
    if value is None:
        table.pop(last, None)
    elif isinstance(value, list) and isinstance(old := table.get(last), list):
        del old[len(value) :]  # entry by entry, which keeps the comments between them
        for index, entry in enumerate(value):
            if index == len(old):
                old.append(entry)
            elif old[index] != entry:
                old[index] = entry
    else:
        table[last] = _item(value)
    return _spliced(text, holder.start, holder.end, document.as_string())


def put(text: str, key: Key, value: Any, depth: int) -> str:
    """Set a key. A new one goes in a table named by `depth` of its parts."""
    if holder := _holder(text, key):
        return _edited(text, holder, key, value)
    text = delete(text, key)  # it may have been a table, such as a value with its source
    homes = [
        s
        for s in statements(text)
        if _starts(key, s.table) and (_starts(s.key, key[:depth]) if depth else not s.table)
    ]
    if not homes:
        line = f"{_dotted(key[depth:])} = {_item(value).as_string()}\n"
        return _spliced(text, len(text), len(text), f"\n[{_dotted(key[:depth])}]\n{line}")
    home = max(reversed(homes), key=lambda s: len(s.table))
    line = f"{_dotted(key[len(home.table) :])} = {_item(value).as_string()}\n"
    return _spliced(text, home.end, home.end, line)


def extend(text: str, key: str, entries: list[str]) -> str:
    """Add entries to a list that stands above the first table."""
    if not entries:
        return text
    old = tomllib.loads(plain_spaces(text)).get(key)
    old = old if isinstance(old, list) else []
    return put(text, (key,), [*old, *(entry for entry in entries if entry not in old)], 0)


def delete(text: str, key: Key) -> str:
    """Delete a key, or a table with all that is in it. Comments on lines of their own stay."""
    if (holder := _holder(text, key)) and holder.key != key:
        return _edited(text, holder, key, None)
    for each in reversed([s for s in statements(text) if _starts(s.key, key)]):
        is_spaced = each.is_header and text[: each.start].endswith("\n\n")
        text = text[: each.start - is_spaced] + text[each.end :]
    return text


def _parts(text: str, each: Statement) -> Iterator[tuple[Key, tuple[int, int]]]:
    """Yield the key up to each part that a statement spells out, and where that part stands."""
    first = 0 if each.is_header else len(each.table)
    found = re.compile(KEY_PART).finditer(text, each.start)
    for length, part in zip(range(first + 1, len(each.key) + 1), found, strict=False):
        yield each.key[:length], part.span()


def rename(text: str, key: Key, name: str) -> str:
    """Give the last part of a key another name, in each header and dotted key that has it."""
    spans = [span for s in statements(text) for own, span in _parts(text, s) if own == key]
    for start, end in reversed(spans):
        text = text[:start] + _dotted((name,)) + text[end:]
    return text
