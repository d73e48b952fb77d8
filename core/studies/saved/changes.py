"""Finds what differs between a result file and its recomputation."""

import contextlib
import math
from collections.abc import Iterator

from attrs import frozen

from flowcost.hooks.hookspecs import PROJECT
from flowcost.reports.record import Record
from flowcost.results.rounding import allowance
from flowcost.results.view import ResultView
from flowcost.trace.graph import operands
from flowcost.units.errors import FlowcostError
from flowcost.units.numbers import format_number
from flowcost.units.registry import conversion, parse_unit


@frozen
class Change:
    """One difference that `SavedResult.check` found.

    Attributes
    ----------
    name : str
        The value, choice, plugin or index that differs.
    message : str
        How it differs.
    follows : bool
        Whether it is only the effect of other changes.

    Examples
    --------
    >>> from pathlib import Path
    >>> import flowcost
    >>> path = Path("ngcc.json")
    >>> flowcost.load("ngcc").run().save(path)
    >>> _ = path.write_bytes(path.read_bytes().replace(b"New gas", b"Old gas"))
    >>> flowcost.load_result(path).check()[0].name
    'hash'
    """

    name: str
    message: str
    follows: bool = False

    def __str__(self) -> str:
        return f"{self.name}: {self.message}"


def changes(old: Record, new: Record, result: ResultView) -> list[Change]:
    """Return the differences between two records, causes first. `new` is that of `result`."""
    found = [
        *_words(old["plugins"], new["plugins"], "plugin ", "version "),
        # An index with no values was the flowsheet's own, whatever has that name by now.
        *(_words(_index(old), _index(new), "index ", "version ") if old["index"]["values"] else ()),
        *_words(old["choices"], new["choices"], "", ""),
        *_values(old, new, result),
    ]
    if {change.name for change in found} <= _additions(old, new, result):
        found = []
    has_moved = any(change.name in new["values"] for change in found)
    for record, other, verb in ((old, new, "is gone"), (new, old, "is new")):
        # A warning is the same one although advice has been added to it.
        only = [
            text
            for text in record["warnings"]
            if not any(text.startswith(it) or it.startswith(text) for it in other["warnings"])
        ]
        found += [Change("warning", f"this one {verb}: {text}", has_moved) for text in only]
    return sorted(found, key=lambda change: change.follows)


def _additions(old: Record, new: Record, result: ResultView) -> set[str]:
    """Return the values that flowcost has added since, and the choices that one side lacks."""
    bundled = {str(each) for each in result.registry.providers if each.package == PROJECT}
    added = new["values"].keys() - old["values"].keys()
    choices: set[str] = old["choices"].keys() ^ new["choices"].keys()
    return {name for name in added if new["about"][name]["plugin"] in bundled} | choices


def _index(record: Record) -> dict[str, str]:
    return {record["index"]["name"]: record["index"]["version"]}


def _words(old: Record, new: Record, kind: str, lead: str) -> Iterator[Change]:
    for name in {**old, **new}:
        if old.get(name) != new.get(name):
            was, now = (
                f"{lead}'{side[name]}'" if name in side else "not used" for side in (old, new)
            )
            yield Change(name if name == "flowcost" else kind + name, f"was {was}, now {now}.")


def _values(old: Record, new: Record, result: ResultView) -> Iterator[Change]:
    before, after = old["values"], new["values"]
    if "units" in old:  # a later release may prefer another unit of the same system
        before = {
            name: _in_unit_of(after.get(name, entry), entry) for name, entry in before.items()
        }
    moved = {n for n in after if n not in before or not _agree(before[n], after[n], result, n)}
    for name in (name for name in before if name not in after):
        yield Change(name, f"it is gone; it was {_shown(before[name], 6)}.")
    for name in (name for name in after if name in moved):
        if name not in before:
            yield Change(name, f"it is new, {_shown(after[name], 6)}.")
            continue
        message, formula = _difference(before[name], after[name]), new["about"][name]["formula"]
        earlier = old["about"].get(name, {}).get("formula", formula)
        if earlier != formula:
            was, now = (text or "an input" for text in (earlier, formula))
            yield Change(name, f"{message} Its formula was {was}, and is now {now}.")
        else:
            uses = {value.info.name for value in operands(result.value(name)) if value.info}
            yield Change(name, message, follows=not moved.isdisjoint(uses))


def _in_unit_of(model: Record, entry: Record) -> Record:
    if entry["unit"] != model["unit"] and entry["value"] is not None:
        with contextlib.suppress(FlowcostError):
            factor, offset = conversion(parse_unit(entry["unit"]), parse_unit(model["unit"]))
            return {"value": entry["value"] * factor + offset, "unit": model["unit"]}
    return entry


def _agree(old: Record, new: Record, result: ResultView, name: str) -> bool:
    if old["unit"] != new["unit"] or None in (old["value"], new["value"]):
        return (old["value"], old["unit"]) == (new["value"], new["unit"])
    gap, scale = abs(old["value"] - new["value"]), result.info(name).measure.scale
    return bool(not gap or gap <= allowance(result, result.value(name)) * scale)


def _difference(old: Record, new: Record) -> str:
    digits = next((n for n in range(6, 17) if _shown(old, n) != _shown(new, n)), 17)
    text = f"was {_shown(old, digits)}, now {_shown(new, digits)}"
    if old["value"] and new["value"] is not None and old["unit"] == new["unit"]:
        text += f" ({(new['value'] - old['value']) / abs(old['value']) * 100:+.3g} %)"
    return f"{text}."


def _shown(entry: Record, digits: int) -> str:
    if entry["value"] is None:
        return format_number(math.nan)
    return f"{format_number(entry['value'], digits)} {entry['unit']}".strip()
