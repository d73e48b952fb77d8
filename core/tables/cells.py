"""Turns a cell into the text that a user would have typed for it."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

from flowcost.tables.grid import Cell, Percent, Unreadable
from flowcost.tables.headers import qualified, tidy
from flowcost.units.errors import UnitError
from flowcost.units.money import in_basis
from flowcost.units.numbers import NUMBER, read_number
from flowcost.units.reading import split_quantity
from flowcost.units.spelling import plain_text

_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")
_BEFORE_NUMBER = re.compile(r"^-?(?:[A-Z]{0,2}[^\w\s.,#(+-])?\s*")
_EITHER = re.compile(r"[+-]?\s?[1-9]\d{0,2}[.,]\d{3}")
_SHOWS_POINT = re.compile(r"\d*\.\d+(?:[eE].*)?|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_SHOWS_COMMA = re.compile(r"\d*,\d+(?:[eE].*)?|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?")

# Gives the decimal mark for a number such as 1,500 or 1.500, or None if nothing settles it.
DecimalMark = Callable[[str], str | None]


class Amount(str):
    """A quantity as text that keeps its parts, so that a long table is parsed only once."""

    number: float
    unit: str

    @classmethod
    def of(cls, number: float, unit: str) -> "Amount":
        """Return text like '550.0 MW'."""
        amount = cls(f"{number!r} {unit}".rstrip())
        amount.number, amount.unit = float(number), unit
        return amount


def parts(typed: object, basis: str) -> tuple[float, str]:
    """Return the number and the unit of a setting."""
    if isinstance(typed, Amount):
        return typed.number, in_basis(typed.unit, basis)
    return split_quantity(typed, basis)


def cell_text(cell: Cell) -> str:
    """Return a cell as words. An integer has no decimals, as a spreadsheet shows it."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, Percent):
        return f"{cell * 100:.15g} %"
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def cell_quantity(cell: Cell, unit: str, decimal: DecimalMark) -> Amount:
    """Return a cell as a plain number and a unit: its own if it has one, and `unit` if not."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell) and not _EITHER.fullmatch(cell):
        return Amount.of(float(cell), unit)
    if isinstance(cell, Unreadable):
        raise UnitError(cell.fault)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise UnitError(f"it holds a date or time, {cell}. Format it as a number and retype it.")
    if isinstance(cell, Percent):
        return Amount.of(float(f"{cell * 100:.15g}"), "%")
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Amount.of(cell, unit)
    text = NUMBER.sub(lambda found: _settled(found[0], decimal), _plain(cell))
    sign = NUMBER.sub("", text).strip("- ")
    if _is_currency_format(sign, unit):
        text = text.replace(sign, "").strip()
    try:
        number, own = split_quantity(text)
    except UnitError as error:
        if "is not a quantity" not in str(error):
            raise
        number, own = None, ""
    if number is None or own.startswith(":"):
        raise UnitError(f"'{cell_text(cell)}' is not a number. Write one like 1500, 1.5 or 1.5e3.")
    return Amount.of(number, qualified(own, unit) or unit)


def _is_currency_format(sign: str, unit: str) -> bool:
    """Say whether all that stands by a number is the sign of the money that its header names."""
    is_sign = bool(sign) and unicodedata.category(sign[-1]) == "Sc"
    return is_sign and (sign in unit or (sign == "$" and "USD" in unit))


def _plain(cell: Cell) -> str:
    text = plain_text(cell_text(cell)).removeprefix("'")
    text = re.sub(r'^="(.*)"$', r"\1", text)  # both are ways to keep a number as text
    text = re.sub(r"^\(([^\w()]?\s*[\d.,' ]+%?)\)$", r"-\1", text)  # an accountant's negative
    return re.sub(r"(?<=\d)[dD](?=[+-]\d+$)", "e", text)  # Fortran's exponent


def _settled(digits: str, decimal: DecimalMark) -> str:
    """Return a number such as 1,500 in a form that has one reading, and any other as it is."""
    if not _EITHER.fullmatch(digits):
        return digits
    if mark := decimal(digits.lstrip("+- ")):
        return " " * digits.startswith(" ") + repr(read_number(digits, mark))
    digits = digits.strip()
    integer, word = re.sub("[.,]", "", digits), "comma" if "," in digits else "point"
    raise UnitError(
        f"'{digits}' is ambiguous: the {word} may mark thousands or decimals, and the other "
        f"numbers do not settle it. Write {integer} or {digits}0."
    )


def numbers_in(cells: Iterable[Cell]) -> list[str]:
    """Return the digits and marks of each different text cell that starts with an amount."""
    texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str) and len(cell) < 60)
    found = (NUMBER.match(_BEFORE_NUMBER.sub("", _plain(text))) for text in texts)
    return [number[0].lstrip("+- ") for number in found if number]


def is_doubtful(digits: str) -> bool:
    """Say whether a number's one mark may part either thousands or decimals."""
    return bool(_EITHER.fullmatch(digits))


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """Return the decimal marks that some text cells show beyond doubt."""
    return set(count_marks(cells))


def count_marks(cells: Iterable[Cell]) -> Counter[str]:
    """Return how many different text cells show each decimal mark beyond doubt."""
    clear = [re.sub("['’ ]", "", n) for n in numbers_in(cells) if not is_doubtful(n)]
    shows = {".": _SHOWS_POINT, ",": _SHOWS_COMMA}
    return Counter(mark for digits in clear for mark in shows if shows[mark].fullmatch(digits))
