"""Brings typed text to plain characters, and a unit's name of several words to one word."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from flowcost.units.errors import UnitError

MAX_QUANTITY_LENGTH = 200

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_CUBIC_METRE = r"(?:m(?:\*\*|\^)?3|cubic met(?:er|re)s?)"
_CUBIC_FOOT = r"(?:ft(?:\*\*|\^)?3|cu\.? ?ft|cubic f[eo][eo]t)"
_SQUARED = r"\^?2"  # with ** it is pint's own spelling, and means just what it says
_INCH = r"in(?:ch|ches|\.)?"


def _degrees(match: re.Match[str]) -> str:
    scale = match[2][0].upper()
    return " K" if scale == "K" else f" {'delta_' * bool(match[1] and scale != 'R')}deg{scale}"


# Each name of several words, in any letter case, and the one word that stands for it.
_PHRASES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"(Δ|\bdelta[ _]?)?(?:°|(?:(?<=[Δ\d_])|\b)deg(?:rees?|s|\.)?)[ _]?"
    r"([CFRK]|celsius|centigrade|fahrenheit|rankine|kelvin)\b": _degrees,
    r"\b(short|long|metric)[- ]ton(?:ne)?s?(?![a-z])": r"\1_ton",
    r"\bton(?:ne)?s? ?\((short|long|metric)\)": r"\1_ton",
    r"\bUS[- _]tons?\b": "short_ton",
    r"\bUS[- _]?(?=gal|gpm)": "",
    r"\b(?:imp\.?|imperial|UK)[- _]?gal(?:lon)?s?\b": "imperial_gallon",
    r"\b(lb|kg|g)[- .]mol(?:es?|s)?\b": r"\1mol",
    rf"\b(k?)(?-i:(?!nm\*\*3))(?:N\.?|normal ){_CUBIC_METRE}": r"\1Nm3",
    r"\bm(?:\*\*|\^)?3(?:\(n\)|n\b)": "Nm3",
    rf"\b(k?)(?:S|std\.? ?|standard ){_CUBIC_METRE}": r"\1Sm3",
    rf"\b(?:std\.?|standard) ?{_CUBIC_FOOT}": "scf",
    r"\b(?:sq\.?|square)[ _]([a-z]+)": r"\1**2",
    r"\b(?:cu\.?|cubic)[ _]([a-z]+)": r"\1**3",
    r" squared\b": "**2",
    r" cubed\b": "**3",
    rf"^kgf?/cm{_SQUARED}(?![/*])|^kgf/cm\*\*2": "kgf_cm2",
    rf"^lbs?/in{_SQUARED}(?![/*])": "psi",
    rf"\b(?:{_INCH}|(mm))[- ]?(?:of )?(?:Hg|mercury)": lambda m: "mmHg" if m[1] else "inHg",
    rf"\b(?:{_INCH}|(mm))[- ]?(?:of )?(?:H2O|water(?: column)?|w\.?([cg])\b\.?)": (
        lambda m: f"{'mm' if m[1] else 'in'}H2O{' difference' * (m[2] in ('g', 'G'))}"
    ),
    r"\bper cent\b": "percent",
    r"\bp\.a\b\.?|(?<=[%\d]) ?pa$": "/yr",
    r"\bmol(?:e|ar)?\.?[- ]?(?=%|percent|pct|frac)": "vol ",
    r"(?<![/\w])(?:w/w|wt/wt)\b": "wt",
    r"(?<![/\w])(?:v/v|vol/vol)\b": "vol",
    r"\bas[- ](?:received|fired)\b": "wet",
    r"\bheat input\b": "input",
    r"(?<=[CHNOS])_(?=\d(?!\d))": "",
    r"(?<=CO2)[- _]?(?:equivalent|equiv|eq|e)\b": "e",
}


def plain_text(text: str) -> str:
    """Return text with typographic spaces, minus signs and superscripts in their ASCII form."""
    if len(text) > MAX_QUANTITY_LENGTH:
        raise UnitError(
            f"'{text[:20]}…' is {len(text)} characters long; a quantity may have "
            f"{MAX_QUANTITY_LENGTH}. Write one number and its unit."
        )
    if text.isascii():
        return text.strip()
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text))
    return re.sub("[−–‐]", "-", text).replace("\u200b", "").replace("⁄", "/").strip()


@cache
def _phrases() -> list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]]:
    return [(re.compile(phrase, re.IGNORECASE), word) for phrase, word in _PHRASES.items()]


def in_single_words(text: str) -> str:
    """Return a unit with one word for each name such as 'degrees C' or 'short tons'."""
    text = " ".join(text.split())
    for phrase, word in _phrases():
        text = phrase.sub(word, text)
    return text.strip()
