"""The format of a result file: its keys, its hash, and reading one with care.

Keys may be added to format 1, but none of these may go or change its meaning.
"""

import hashlib
import json
import math
import os
from pathlib import Path
from types import NoneType
from typing import Any

from flowcost.files import legible, read_text
from flowcost.limits import MAX_RESULT_BYTES
from flowcost.units.errors import FlowcostError
from flowcost.units.registry import CURRENCY
from flowcost.units.systems import SYSTEMS

FORMAT = 1
Record = dict[str, Any]

_NUMBER = (int, float)
# A dict lists the keys that must be there, or has "*" for any key; a list holds its items' shape.
_SHAPE: Record = {
    "title": str,
    "basis": str,
    "values": {"*": {"value": (*_NUMBER, NoneType), "unit": str}},
    "warnings": [str],
    "choices": {"*": (str, bool)},
    "flowsheet": {"money": {}},
    "overrides": {},
    "plugins": {"*": str},
    "index": {
        **dict.fromkeys(("name", "version", "currency", "citation"), str),
        "values": {"*": _NUMBER},
    },
    "summary": {key: [str] for key in ("results", "electricity", "capital", "annual")},
    "costs": {"*": {"label": str, "lines": {"*": str}}},
    "about": {"*": dict.fromkeys(("label", "formula", "source", "plugin"), str)},
    "hash": str,
}
_NOUNS = {dict: "an object", list: "a list", str: "text", int: "a finite number"}
_FIX = "Restore the file, or write it again with: flowcost run NAME --output FILE.json"


def content_hash(record: Record) -> str:
    """Return the hash of all keys but "hash". Layout, key order and 1 for 1.0 do not count."""
    content = {key: item for key, item in record.items() if key != "hash"}
    plain = json.loads(legible(json.dumps(content, ensure_ascii=False)), parse_int=float)
    canonical = json.dumps(plain, sort_keys=True, separators=(",", ":"))
    return f"sha256:{hashlib.sha256(canonical.encode()).hexdigest()}"


def is_result_file(name: str | os.PathLike[str]) -> bool:
    """Say whether a command's argument means a result file, not a flowsheet."""
    return Path(name).suffix.lower() == ".json"


def read_record(path: str | os.PathLike[str]) -> Record:
    """Return the content of a result file, if it has the shape of one."""
    record = _parse(path)
    if not isinstance(record, dict) or not {"format", "values"} <= record.keys():
        is_study = isinstance(record, dict) and "study" in record
        kind = "a study's report, not the result file" if is_study else "not the result file"
        raise FlowcostError(
            f"{path}: this is {kind} of one case. "
            "Write one with: flowcost run NAME --output FILE.json"
        )
    version = record["format"]
    if version != FORMAT or isinstance(version, bool):
        fix = "Upgrade flowcost." if isinstance(version, int) and version > FORMAT else _FIX
        raise FlowcostError(f"{path}: the result file has format {version!r:.40}. {fix}")
    if fault := _misshapen(record, _SHAPE, ()) or _inconsistent(record):
        raise FlowcostError(f"{path}: the result file is damaged: {fault}. {_FIX}")
    return record


def _parse(path: str | os.PathLike[str]) -> Any:
    text = read_text(Path(path), MAX_RESULT_BYTES)
    try:
        record = json.loads(text)
        json.dumps(record, indent=1, allow_nan=False)  # refuses NaN, and what is too deep to hash
    except json.JSONDecodeError as error:
        raise FlowcostError(
            f"{path}:{error.lineno}: this is not JSON: {error.msg}. {_FIX}"
        ) from None
    except (ValueError, RecursionError):
        fault = "a number is not finite, or objects are nested too deep"
        raise FlowcostError(f"{path}: the result file is damaged: {fault}. {_FIX}") from None
    return record


def _misshapen(item: Any, shape: Any, path: tuple[str, ...]) -> str | None:
    """Return the first way in which `item` lacks a shape."""
    kinds = (type(shape),) if isinstance(shape, dict | list) else shape
    kinds = kinds if isinstance(kinds, tuple) else (kinds,)
    if type(item) not in kinds or (type(item) is int and math.isinf(float(str(item)))):
        return f"{' > '.join(path)} must be {_NOUNS[kinds[0]]}"
    inner: list[tuple[Any, Any]] = []
    if isinstance(shape, list):
        inner = [(index, shape[0]) for index in range(len(item))]
    elif isinstance(shape, dict):
        inner = [(key, shape["*"]) for key in item] if "*" in shape else [*shape.items()]
    for key, wanted in inner:
        if isinstance(item, dict) and key not in item:
            return f"{' > '.join((*path, key))} is missing"
        if fault := _misshapen(item[key], wanted, (*path, str(key))):
            return fault
    return None


def _inconsistent(record: Record) -> str | None:
    if fault := _misshapen(record["summary"], {"*": [str]}, ("summary",)):
        return fault
    if fault := _misshapen(record.get("money_notes", []), [str], ("money_notes",)):
        return fault
    if not CURRENCY.fullmatch(record["basis"]):
        return "basis must be a currency and year"
    if record.get("units", "si") not in [*SYSTEMS]:
        return f"units must be {' or '.join(SYSTEMS)}"
    if not all(year.isascii() and year.isdigit() for year in record["index"]["values"]):
        return "the keys of index > values must be years"
    return None
