"""Money as it is written, such as `US$`, `2018$`, `k€` or `mills`, and its one spelling."""

import re
from functools import lru_cache

from flowcost.units.exchange_rates import DOLLAR, PER_DOLLAR

CURRENCY = re.compile(r"[A-Z]{3}_\d{4}")
MILL = "mill_"  # a thousandth; the SI prefix would be taken for a million

_OWN = ""  # the currency of the flowsheet's basis
# By their lower case: a prefix, and a currency's code.
_NAMES = {
    name: (prefix, code)
    for prefix, code, names in (
        ("", _OWN, "$"),
        ("c", _OWN, "¢,cent,cents,ct"),
        (MILL, _OWN, "mill,mills"),
        ("", "dollar", "dollar,dollars"),
        ("", "USD", "us$,us $,u.s.$,$us,us dollar,us dollars"),
        ("c", "USD", "us¢,us cent,us cents"),
        ("", "EUR", "€,euro,euros"),
        ("c", "EUR", "€ct,€c,euro cent,euro cents,eurocent,eurocents"),
        ("", "GBP", "£"),
        ("c", "GBP", "pence"),
        ("", "CAD", "ca$,can$,cdn$"),
        ("", "AUD", "a$,au$"),
        ("", "INR", "₹,rs,rs.,rupee,rupees"),
        ("", "JPY", "jp¥,yen"),
        ("", "CNY", "cn¥,rmb,yuan"),
        ("", "¥", "¥"),
        *(("c", code, f"{code} ¢,{code} cents".lower()) for code in (DOLLAR, *PER_DOLLAR)),
        *(("", code, f"{code.lower()},{code.lower()}$") for code in (DOLLAR, *PER_DOLLAR)),
    )
    for name in names.split(",")
}
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "SGD", "HKD")
_MULTIPLES = {"K": "k", "MM": "M", "mm": "M", "mn": "M", "B": "G", "bn": "G", "Bn": "G", "BN": "G"}

YEAR = r"(?:19[5-9]\d|20\d\d)"
MULTIPLE = r"MM|mm|mn|[bB]n|BN|[kKMB]"
_LISTED = "|".join(re.escape(name) for name in sorted(_NAMES, key=len, reverse=True))
NAME = rf"(?:{CURRENCY.pattern}|C\$|(?i:{_LISTED}))"
_MONEY = re.compile(
    rf"(?:(?<![^\W\d])|(?=[$¢€£¥₹]))(?<!per )(?:(?<![\w.,])(?P<early>{YEAR})[ -]?)?"
    rf"(?:(?P<before>{MULTIPLE}|m) ?(?:(?P<between>{YEAR}) ?)?|(?P<glued>[Gc]))??"
    rf"(?P<name>{NAME}|[cp](?=/(?i:kWh|therm)))"
    rf"(?:[ _-]?(?P<late>{YEAR})(?![\d.,])| ?\((?P<noted>{YEAR})\))?"
    rf"(?P<after> ?(?:{MULTIPLE})(?![-*^]+\d)|m(?![-*^]+\d))?(?:(?<=[$¢€£¥₹])|(?![^\W\d]))"
)
_YEAR_NOTE = re.compile(rf",? (?:(?i:in) |\((?i:in )?)?(?P<year>{YEAR}) ?(?P<name>{NAME})?\)?$")
_STARTS_AN_ITEM = re.compile(r"(?:^|[,;:=]|\.\.|step|[a-z]\()\s*-?$")
_HAS_NUMBERS = re.compile(rf"\W*(?:\d|{NAME} ?\d|[A-Za-z-]+ ?\()")


def has_money(text: str) -> bool:
    """Say whether some text names money, with or without its year."""
    return bool(_MONEY.search(text))


@lru_cache(maxsize=4096)
def in_basis(text: str, basis: str | None) -> str:
    """Return a unit with its money spelt like 'kUSD_2021'. What it leaves out is that of `basis`.

    Money that cannot be completed stays as it is.
    """
    note = _YEAR_NOTE.search(text)
    if note and has_money(text[: note.start()]):  # "$/t (2018 USD)"
        text = text[: note.start()]
        basis = _spelt(note["name"] or "$", note["year"], basis) or basis
    return _MONEY.sub(lambda money: _respelt(money, basis), text)


def setting_in_basis(text: str, basis: str | None) -> str:
    """Return a setting, such as '$50/t' or a list, with its money spelt out as in `in_basis`."""
    if not _HAS_NUMBERS.match(text):
        return text

    def respelt(money: re.Match[str]) -> str:
        before, rest = text[: money.start()], text[money.end() :]
        if not _STARTS_AN_ITEM.search(before):
            return " " * before[-1:].isdigit() + _respelt(money, basis)
        # Here "2000$" and "$2000" are amounts, and not years.
        start = money.end("early") if money["early"] else money.start()
        end = money.end("name")
        amount, word = text[money.start() : start], in_basis(text[start:end].strip(), basis)
        tail = text[end : money.end()]
        return f"{amount} {word}{' ' * (tail + rest)[:1].isdigit()}{tail}".lstrip()

    note = _YEAR_NOTE.search(text)
    if note and has_money(text[: note.start()]):
        own = _spelt(note["name"] or "$", note["year"], basis)
        return setting_in_basis(text[: note.start()], own or basis)
    return _MONEY.sub(respelt, text)


def _respelt(money: re.Match[str], basis: str | None) -> str:
    years = [year for year in money.group("early", "between", "late", "noted") if year]
    sizes = [size.strip() for size in money.group("before", "glued", "after") if size]
    word = _spelt(money["name"], "".join(years), basis)
    if not word or len(years) > 1 or len(sizes) + (not CURRENCY.fullmatch(word)) > 1:
        return money[0]
    size = "M" if money["after"] == "m" else "".join(sizes)
    return _MULTIPLES.get(size, size) + word + " " * money.string[money.end() :][:1].isalnum()


def _spelt(name: str, year: str, basis: str | None) -> str:
    """Return a name of money with its code and year, or "" if nothing says what they are."""
    if CURRENCY.fullmatch(name):
        return "" if year else name
    own_code, _, own_year = (basis or "").partition("_")
    special = {"C$": ("", "CAD"), "c": ("c", _OWN), "p": ("c", "GBP")}
    prefix, code = special.get(name) or _NAMES.get(name.lower(), ("", "¥"))
    if code == "dollar" or (code == _OWN and year):
        code = own_code if own_code in _DOLLARS else DOLLAR
    elif code == "¥" and own_code not in ("JPY", "CNY"):
        return ""
    elif code in (_OWN, "¥"):
        code = own_code
    return f"{prefix}{code}_{year or own_year}" if code and (year or own_year) else ""
