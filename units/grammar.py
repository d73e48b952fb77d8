"""The grammar of a typed quantity.

    quantity  = [money] number [multiple] [unit]
    unit      = product {("/" | "per" | "*") product} [reference conditions]
    product   = factor {[" " | "." | "-" | "·"] factor}
    factor    = (word | "(" unit ")") [power] | qualifier | power of ten

So a product binds more tightly than a division, as in 'kJ/kg K', and only `*` goes from the left.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from flowcost.units import currencies
from flowcost.units.errors import UnitError, suggest
from flowcost.units.numbers import NUMBER, read_number
from flowcost.units.qualifiers import (
    DATUM,
    Qualifier,
    Term,
    of_substance,
    placed,
    qualifiers_of,
    spelt,
)
from flowcost.units.spelling import in_single_words, plain_text
from flowcost.units.words import (
    ATMOSPHERE,
    at_conditions,
    defined_names,
    derive,
    from_atmosphere,
    kind_of,
    registry,
    stem,
    unit_of,
)

_LEADING_MONEY = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<money>(?:[kKM]|MM)??{currencies.NAME}"
    rf"(?:(?<=[A-Z])_?{currencies.YEAR}(?![\d.,]))?+)\s*(?P<number>{NUMBER.pattern})"
    rf"(?:\s*(?P<size>(?:{currencies.MULTIPLE}|[mb])\b|(?i:[mb]illion|thousand)\b))?"
    rf"(?:(?<!\$)\s+(?P<code>{currencies.NAME})(?![^\W\d]))?"
)
_YEAR_FIRST = re.compile(rf"^({currencies.YEAR})\$\s*({NUMBER.pattern})")  # 2018$ 2.5/MMBtu
_TIMES_TEN = re.compile(r"\s*[x×*·]\s*10(?:\*\*|\^)([-+]?\d{1,3})(?![\d.])")
_MORE_NUMBERS = re.compile(r"[*^+\-\d]|/\s*\d+\s*$")
_NUMBER_IN_UNIT = re.compile(
    rf"1/|(?:10(?:\*\*|\^)\d|1000+)\s*[^\d\s]|{currencies.YEAR}[ -]?[^\d\s/.,]"
)
_POWER = r"\s*(?:\*\*|\^)\s*(?:\(-?\d+(?:\.\d+)?\)|-?\d+(?:\.\d+)?)|-\d(?!\.?\d)"
_TOKEN = re.compile(
    r"\s*(?:(?P<number>10(?:\*\*|\^)\d|1[eE]\d|1(?:[, ]000)+|'?\d+s?)"
    rf"|(?:(?P<word>[^\W\d]\w*|%)|(?P<close>[)\]]))(?P<power>{_POWER})?|(?P<mark>\S))"
)
_CONDITIONS = re.compile(
    r"\s*(?:\(\s*(?:at |@)?|@|\bat )\s*(?P<degrees>\d[\d.]*) *(?P<scale>deg[CF]|[CFK])"
    r"(?:(?:,| and) ?(?P<pressure>\d[\d.]*) ?(?P<unit>[A-Za-z]+))?\s*\)?$"
)
_MULTIPLES = {100: "hundred", 1e3: "thousand", 1e6: "million", 1e9: "billion"}
_FILLERS = ("by", "as", "basis", "on", "actual")
_LONGEST_WORD = 60


def split_text(typed: str) -> tuple[str, str]:
    """Return the number and the unit of a quantity as text. Money in front joins the unit."""
    text = _YEAR_FIRST.sub(r"\2 \1$", plain_text(typed))
    if not text[:1].isdigit() and (money := _LEADING_MONEY.match(text)):
        size, name = money["size"] or "", money["money"]
        name = money["code"] if money["code"] and name == "$" else name
        if money["code"] in (None, name):
            size = f"{size.lower()} " if len(size) > 2 else {"m": "M", "b": "B"}.get(size, size)
            text = f"{money['sign']}{money['number']} {size}{name}{text[money.end() :]}"
    if number := NUMBER.match(text):
        digits, unit = number[0], text[number.end() :]
        if tens := _TIMES_TEN.match(unit):
            digits, unit = f"{digits}e{tens[1]}", unit[tens.end() :]
        unit = unit.strip()
        if not _MORE_NUMBERS.match(unit) or _NUMBER_IN_UNIT.match(unit):
            return digits, unit
    raise UnitError(f"'{typed}' is not a quantity. Write one number and its unit, like '550 MW'.")


@lru_cache(maxsize=4096)
def terms_of(text: str) -> tuple[Term, ...]:
    """Return the factors of a unit, each with its qualifiers. Its money must have a year."""
    terms = _with_conditions(in_single_words(currencies.in_basis(plain_text(text), None)), text)
    terms = [_with_datum(term, len(terms)) for term in placed(terms)]
    if any(not 0 < abs(term.power) < 10 for term in terms):
        raise UnitError(f"'{text}' has a power that no unit needs. Write one like 'm**3'.")
    if any(t.name == "Mt" and t.power < 0 for t in terms) and terms[0].kind == "money":
        raise UnitError(
            "a price per 'Mt' is ambiguous. Write 'tonne' (a metric ton) or 'Mtonne' (a million)."
        )
    return tuple(terms)


def _with_conditions(words: str, typed: str) -> list[Term]:
    stated = _CONDITIONS.search(words)
    terms = _Parser(words[: stated.start()] if stated else words, typed).terms()
    if not stated:
        return terms
    kelvin = _amount(stated["degrees"], stated["scale"], "K")
    pascals = _amount(stated["pressure"], stated["unit"], "Pa") if stated["unit"] else ATMOSPHERE
    if not (200 < kelvin < 400 and 5e4 < pascals < 2e5):
        raise UnitError(
            f"'{typed}' has no usual reference conditions. Write 'Nm3 at 0 degC, 1 atm'."
        )
    restated = [term._replace(name=at_conditions(term.name, kelvin, pascals)) for term in terms]
    if restated == terms:
        raise UnitError(f"in '{typed}', only Nm3, Sm3 and scf take reference conditions.")
    return restated


def _amount(digits: str, unit: str, wanted: str) -> float:
    """Return a reference temperature or pressure in `wanted`, or 0 if it is not one."""
    quantity = registry.Quantity(read_number(digits), respell(unit))
    return float(quantity.m_as(wanted)) if quantity.is_compatible_with(wanted) else 0


def _with_datum(term: Term, count: int) -> Term:
    """Return a term whose name, and not a qualifier, says where its zero is."""
    datums = [each.word for each in term.qualifiers if each.question == DATUM]
    if not datums:
        return term
    rest = tuple(each for each in term.qualifiers if each.question != DATUM)
    if len(datums) == 1 and stem(term.name) not in ("barg", "psig"):
        if term.kind == "pressure" and datums == ["difference"]:
            return term
        if term.kind == "pressure" and datums == ["absolute"]:
            return term._replace(qualifiers=rest)
        if term.kind == "pressure" and (count, term.power) == (1, 1):
            return term._replace(name=from_atmosphere(term.name, datums[0]), qualifiers=rest)
        if datums == ["difference"] and stem(term.name) in ("degC", "degF", "kelvin"):
            name = "delta_degF" if stem(term.name) == "degF" else "delta_degC"
            return term._replace(name=name, qualifiers=rest)
    raise UnitError(f"'{datums[-1]}' does not apply to '{term.name}' here. Leave it out.")


def written(terms: Sequence[Term], *, qualified: bool = False) -> str:
    """Return terms as pint spells them; if `qualified`, with qualifiers in their names."""
    text = ""
    for term in terms:
        name = _qualified(term) if qualified and term.qualifiers else term.name
        text += ("/" if term.power < 0 else "*") + name
        text += f"**{abs(term.power):.15g}" if abs(term.power) != 1 else ""
    return text[1:] if text.startswith("*") else text and f"1{text}"


def _qualified(term: Term) -> str:
    symbol = registry.get_symbol(term.name).replace("%", "percent")
    return derive("_".join([symbol, *map(spelt, term.qualifiers)]), term.name)


def respell(text: str) -> str:
    """Return a unit as pint spells it, without its qualifiers."""
    return written(terms_of(text))


class _Parser:
    """Reads one unit from left to right."""

    def __init__(self, text: str, typed: str) -> None:
        self._tokens, self._typed = [*_TOKEN.finditer(text)][::-1], typed
        self._terms: list[Term] = []
        self._waiting: list[Qualifier] = []  # for the next unit, as in "net MW"
        self._needs_unit = True

    def terms(self) -> list[Term]:
        """Return the factors, with each qualifier on the one that it was written beside."""
        if self._tokens and self._typed.strip() != "dimensionless":  # as pint calls no unit
            self._unit(1, is_inner=False)
        return self._terms

    def _fault(self) -> UnitError:
        if self._typed.count("**") + self._typed.count("^") > 1:
            return UnitError(
                f"'{self._typed}' has a power that no unit needs. Write one like 'm**3'."
            )
        return UnitError(f"'{self._typed}' is not a unit. Write one like 'lb/h' or 'kJ/kg/K'.")

    def _next(self, group: str) -> str:
        return (self._tokens[-1][group] or "") if self._tokens else ""

    def _unit(self, outer: int, *, is_inner: bool) -> None:
        sign, start, is_first = outer, len(self._terms), True
        while self._tokens:
            token = self._tokens.pop()
            mark, word = token["mark"], token["word"] or ""
            if token["close"]:
                if not is_inner or self._needs_unit or is_first:
                    raise self._fault()
                self._raise(start, token)
                return
            if mark in ("/", "*", "×") or word.lower() == "per":
                is_division = mark not in ("*", "×")
                if self._needs_unit and not (is_first and is_division):
                    raise self._fault()
                sign, self._needs_unit = -outer if is_division else outer, True
            elif mark in ("(", "["):
                self._unit(sign, is_inner=True)
            elif mark:
                self._joint(mark)
            elif word:
                self._word(word, sign, token)
            else:
                self._multiple(token["number"], sign)
            is_first = False
        if is_inner or self._needs_unit or self._waiting:
            raise self._fault()

    def _joint(self, mark: str) -> None:
        if mark in "$¢€£¥₹":
            raise _no_year(mark)
        beside = [*self._waiting, *qualifiers_of(self._next("word"))]
        is_joint = mark in "-·⋅∙•" and bool(self._next("word") or self._next("mark"))
        follows = bool(self._terms or self._waiting)
        if not (follows and (is_joint or mark == "." or (mark == "," and beside))):
            raise self._fault()

    def _multiple(self, digits: str, sign: int) -> None:
        """Read the 1 of '1/h', or a power of ten as in '$/1000 gal' or '$000'."""
        digits = re.sub(r"[', s]", "", re.sub(r"^10(\*\*|\^)", "1e", digits))
        number = 1000 if digits == "000" else float(digits)
        if not (self._needs_unit or (self._terms[-1:] and self._terms[-1].kind == "money")):
            raise self._fault()
        if number in _MULTIPLES:
            self._terms.append(Term(_MULTIPLES[number], sign, "other"))
        elif number != 1 or not self._needs_unit:
            raise self._fault()
        self._needs_unit = False

    def _raise(self, start: int, token: re.Match[str]) -> None:
        """Raise the terms from `start` on to a token's power."""
        if token["power"]:
            power = float(re.sub(r"[\s*^()]", "", token["power"]))
            if start == len(self._terms):
                raise self._fault()
            for at, term in enumerate(self._terms[start:], start):
                own = term.power * power
                self._terms[at] = term._replace(power=own, kind=kind_of(term.name, own))

    def _word(self, word: str, sign: int, token: re.Match[str]) -> None:
        last = None if self._needs_unit or not self._terms else self._terms[-1]
        following = self._next("word")
        if not token["power"] and (said := self._qualifiers(word, last, following)) is not None:
            if last:
                self._terms[-1] = last._replace(qualifiers=last.qualifiers + said)
            else:
                self._waiting += said
            return
        if self._needs_unit and following and not token["power"]:
            word = _as_multiple(word, following)
        start, read = len(self._terms), _read_word("percent" if word == "%" else word)
        if not read:
            raise _unknown(word, self._typed)
        self._terms += [term._replace(power=term.power * sign) for term in read]
        first = self._terms[start]
        self._terms[start] = first._replace(qualifiers=(*self._waiting, *first.qualifiers))
        self._waiting, self._needs_unit = [], False
        # In "m2K-1" and "kWh-1" alike, the power is of the last unit that was written.
        self._raise(len(self._terms) - 1 if not unit_of(word) else start, token)

    def _qualifiers(
        self, word: str, last: Term | None, following: str
    ) -> tuple[Qualifier, ...] | None:
        """Return what a word says of the unit beside it, or None if it is itself a unit."""
        if word.lower() == "of" and last and following.isascii() and following.isalnum():
            return of_substance(self._tokens.pop()["word"])
        if word.lower() in _FILLERS and (last or following):
            return ()
        is_carbon = (
            last and last.kind == "amount" and (last.power > 0 or stem(last.name) == "tonne")
        )
        if word == "C" and is_carbon:
            return qualifiers_of("carbon")
        return qualifiers_of(word, last.kind if last else None) or None


def _as_multiple(word: str, following: str) -> str:
    """Return the multiple that a letter before a unit stands for, as in 'MM Btu'."""
    if word == "M" and following not in ("K", "H", "S"):
        unit_of(f"M{following}")  # which refuses "M Btu"
        return "million"
    is_million = word == "MM" or (word, following.lower()) == ("mm", "btu")
    return "million" if is_million else {"k": "thousand"}.get(word, word)


@lru_cache(maxsize=4096)
def _read_word(word: str) -> tuple[Term, ...]:
    """Return the terms of one word, such as 'STPD', 'tCO2' or 'm2K'; none if it is no unit."""
    if len(word) > _LONGEST_WORD:
        return ()
    if unit := unit_of(word):
        is_name = unit.isidentifier()
        return (Term(unit, 1, kind_of(unit)),) if is_name else (*_Parser(unit, unit).terms(),)
    refusal = None
    for cut in range(len(word) - 1, 0, -1):
        try:
            head = _read_word(word[:cut]) if unit_of(word[:cut]) else ()
        except UnitError as error:  # "tonCO2" is ambiguous, but "tonnage" is no unit
            refusal = error if qualifiers_of(word[cut:].lstrip("_")) else refusal
            continue
        if head and (terms := _with_ending(head, word[cut:])):
            return terms
    if refusal:
        raise refusal
    return ()


def _with_ending(head: tuple[Term, ...], ending: str) -> tuple[Term, ...]:
    """Return a unit with what is written on to it: a power, qualifiers, or a unit such as K."""
    *front, last = head
    is_length = stem(last.name) in ("meter", "foot", "inch", "mile", "second")
    if is_length and ending[0] in "23" and last.power == 1:
        power, rest = int(ending[0]), ending[1:]
        raised = (*front, Term(last.name, power, kind_of(last.name, power)))
        if not rest:
            return raised
        return _with_ending(raised, rest) or ((more := _read_word(rest)) and (*raised, *more))
    if last.kind in ("energy", "amount") and ending in ("K", "yr", "year"):
        return (*head, *_read_word(ending))
    said: list[Qualifier] = []
    for part in re.findall("of_[^_]+|[^_]+", ending):
        named = part.startswith("of_") and part.isascii()
        own = of_substance(part[3:]) if named else qualifiers_of(part, last.kind)
        if not own:
            return ()
        said += own
    return (*front, last._replace(qualifiers=(*last.qualifiers, *said))) if said else ()


def _no_year(name: str) -> UnitError:
    if name == "¥":
        return UnitError("'¥' is ambiguous. Write 'JPY' or 'CNY'.")
    return UnitError(f"'{name}' has no cost year here. Money needs its year, like 'USD_2021'.")


def _unknown(word: str, typed: str) -> UnitError:
    if currencies.has_money(word) and not currencies.CURRENCY.search(word):
        return _no_year(word)
    if word == "US" or re.fullmatch("[kM]?(MXN|CHF|NOK|SEK|DKK|KRW|BRL|ZAR|NZD|SGD|PLN)", word):
        return _no_year(word if word != "US" else typed)
    fix = suggest(word, [*defined_names(), "MW", "kW", "MWh", "kWh", "kg", "kmol", "kPa"])
    return UnitError(f"'{word}' is not a unit that flowcost knows. {fix}".strip())
