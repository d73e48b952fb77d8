"""A column's header: its name, its unit, and when two spellings are the same word."""

import functools
import re
import unicodedata

from attrs import frozen

from flowcost.units.errors import UnitError
from flowcost.units.money import in_basis
from flowcost.units.registry import parse_unit

HEADER_WITHIN = 100  # the rows in which a header is looked for
_BRACKETED = re.compile(
    r"(.*?\S)\s*(?:\[([^\[\]]*)\]|\{([^{}]*)\}|\(((?:[^()]|\([^()]*\))*)\))[\s*:]*"
)
_TRAILING = re.compile(r"(.*\S)(?:,\s*| / | in |\s*(?=%$))([^,]+)")
_AFTER_NAME = re.compile(r"(\w+\.[\w.]+) (\S+)")
_WIDE = str.maketrans("（）［］％", "()[]%")
_NO_UNIT = {"", "1", "none", "dimensionless", "unitless", "fraction", "ratio", "integer", "count"}
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\u00ad]")
LONGEST_HEADER = 200


@frozen
class Column:
    """Where a column is and what its header says. `unit` is "" if it gives none."""

    index: int
    header: str
    name: str
    unit: str


def tidy(text: str) -> str:
    """Return text with one plain space wherever it had any kind of space."""
    return " ".join((text if text.isascii() else _INVISIBLE.sub("", text)).split())


@functools.lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Return a word without its letter case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


@functools.lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """Return ('Capacity', 'MW') for 'Capacity (MW)', 'Capacity [MW]' or 'Capacity, MW'."""
    if len(header) > LONGEST_HEADER:
        return header, ""
    header = header.translate(_WIDE)
    if bracketed := _BRACKETED.fullmatch(header):
        name, *units = bracketed.groups(default="")
        unit = bare_unit("".join(units))
        if unit and name[-1] in ")]" and not is_unit(unit):  # as in 'Size (MW) (net)'
            inner, first = split_header(name)
            if (whole := qualified(first, unit)) != first:
                return inner, whole
        return name, unit
    if (trailing := _TRAILING.fullmatch(header)) and is_unit(trailing[2]):
        return trailing[1], trailing[2]
    if (spaced := _AFTER_NAME.fullmatch(header)) and is_unit(spaced[2]):
        return spaced[1], spaced[2]
    return header, "%" if "%" in header else ""


def bare_unit(text: str) -> str:
    """Return a unit without brackets round it, or "" for the ways of saying that there is none."""
    text = text.strip()
    if enclosed := re.fullmatch(r"\[([^\[\]]*)\]|\(([^()]*)\)", text):
        text = "".join(enclosed.groups(default="")).strip()
    return "" if text.casefold().strip("-–—") in _NO_UNIT else text


def qualified(unit: str, remark: str) -> str:
    """Return a unit with a remark from elsewhere, such as 'net', if that can qualify it."""
    if not (unit and remark) or remark in unit or is_unit(remark):
        return unit
    whole = f"{unit} ({remark})"
    return whole if parses_as_unit(whole) else unit


@functools.lru_cache(maxsize=4096)
def _unit_fault(text: str) -> str:
    try:
        parse_unit(in_basis(text, "USD_2000"))
    except UnitError as error:
        return str(error)
    return ""


def parses_as_unit(text: str) -> bool:
    """Say whether text is one known unit."""
    return not _unit_fault(text)


def is_unit(text: str) -> bool:
    """Say whether text is meant as a unit, even if as an ambiguous one."""
    return parses_as_unit(text) or "ambiguous" in _unit_fault(text)
