"""Reads and writes numbers as people do."""

import math
import re
from collections.abc import Sequence

from flowcost.units.errors import UnitError
from flowcost.units.spelling import plain_text

NUMBER = re.compile(r"[+-]?\s?(?:\d|[.,]\d)(?:[\d.,]|['’ ](?=\d{3}(?!\d)))*(?:[eE][+-]?\d+)?")
_EITHER = re.compile(r"[+-]?\s?[1-9]\d{0,2},\d{3}(?:[eE][+-]?\d+)?")
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+"


def read_number(text: str, decimal: str | None = None) -> float:
    """Return the number in `text`, with any thousands separators and either decimal mark.

    `decimal` is '.' or ',' where the file has shown which mark it uses. Without it, a lone point
    is a decimal mark, and a lone comma that could be either is refused.
    """
    typed = plain_text(text)
    if not NUMBER.fullmatch(typed):
        raise UnitError(f"'{text}' is not a number. Write one like 1500, 1.5 or 1.5e3.")
    digits, _, exponent = re.sub("['’ ]", "", typed).lower().partition("e")
    sign, digits = ("-" if digits[0] == "-" else ""), digits.lstrip("+-")
    mark = decimal or _decimal_mark(digits)
    separator = "," if mark == "." else "."
    integer, _, fraction = digits.partition(mark)
    grouped = re.fullmatch(_GROUPED.format(re.escape(separator)), integer)
    if not re.fullmatch(r"\d*", fraction) or (separator in integer and not grouped):
        raise UnitError(f"'{text}' has a misplaced separator. Write it with no thousands marks.")
    number = float(f"{sign}{integer.replace(separator, '') or 0}.{fraction or 0}e{exponent or 0}")
    if not math.isfinite(number):
        raise UnitError(f"'{text}' is too large to compute with. Check its exponent.")
    return number


def either_reading(digits: str) -> Sequence[float]:
    """Return (9800, 9.8) for '9,800', and nothing for a number whose comma is clear."""
    if "," in digits and _EITHER.fullmatch(digits):
        return read_number(digits, "."), read_number(digits, ",")
    return ()


def _decimal_mark(digits: str) -> str:
    if "," in digits and "." in digits:
        return max(".,", key=digits.rfind)
    if digits.count(",") == 1:
        if re.fullmatch(_GROUPED.format(","), digits):
            raise UnitError(
                f"'{digits}' is ambiguous: the comma may mark thousands or decimals. "
                f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}."
            )
        return ","
    return "," if digits.count(".") > 1 else "."


def format_number(number: float, digits: int = 6) -> str:
    """Return a number for reading: `digits` significant figures, but every integer digit."""
    if math.isnan(number):
        return "none"
    if 10 ** (digits - 1) <= abs(number) < 1e15:
        return f"{number:,.0f}"
    return f"{number + 0.0:,.{digits}g}"
