"""Words that say what a unit is of, such as net, HHV or CO2, and when two of them disagree."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from flowcost.units.errors import UnitError
from flowcost.units.words import Kind, registry, stem


class Qualifier(NamedTuple):
    """One answer to a question, such as "LHV" to which heating value.

    `side` is 1 above the line and -1 below it, or 0 where that makes no difference.
    """

    question: str
    word: str
    side: int = 0


class Term(NamedTuple):
    """One factor of a unit."""

    name: str
    power: float
    kind: Kind
    qualifiers: tuple[Qualifier, ...] = ()


Qualifiers = frozenset[Qualifier]
FORM, SUBSTANCE, DATUM, SHARE = "form", "substance", "datum", "share"
THERMAL, DIFFERENCE = Qualifier(FORM, "thermal"), Qualifier(DATUM, "difference")
ANNUAL, _INPUT = Qualifier("period", "annual"), Qualifier("heat", "input")

_SUBSTANCES = (
    "CO2 NOx NO2 SO2 SO3 SOx H2S NH3 CH4 MEA MDEA PM COG air ash coal feed fuel gas steam syngas "
    "urea solution PFC TPC TCR BEC"
)
# For each question: the kinds of unit that it is asked of, then each answer and its spellings.
_QUESTIONS: dict[str, tuple[tuple[Kind, ...], dict[str, str]]] = {
    FORM: (("energy",), {
        "electric": "el elec electrical electricity output",
        "thermal": "th heat",
        "shaft": "mech mechanical",
    }),
    "heat": (("energy",), {"input": ""}),
    "output": (("energy", "share"), {"net": "", "gross": ""}),
    "heating value": (("energy", "share"), {"HHV": "gcv", "LHV": "ncv"}),
    SHARE: (("share",), {"mass": "wt weight", "volume": "vol molar"}),
    "moisture": (("amount", "share", "energy"), {"dry": "db", "wet": "ar wb", "daf": "maf"}),
    DATUM: (("pressure", "other"), {
        "gauge": "gage", "vacuum": "vac", "absolute": "abs",
        "difference": "diff differential drop rise",
    }),
    "period": (("share",), {"annual": ""}),
    "fate": (("amount", "share"), {
        "captured": "capture removed removal separated stored sequestered",
        "avoided": "abated",
        "emitted": "",
    }),
    SUBSTANCE: (("amount", "share"), {
        **dict.fromkeys(_SUBSTANCES.split(), ""),
        "CO2e": "ghg", "water": "h2o", "sulfur": "sulphur", "carbon": "", "caustic": "naoh",
        "solvent": "sorbent", "H2": "hydrogen", "O2": "oxygen", "N2": "nitrogen", "slag": "",
    }),
}  # fmt: skip
_WORDS = {
    spelling.lower(): Qualifier(question, word)
    for question, (_, answers) in _QUESTIONS.items()
    for word, spellings in answers.items()
    for spelling in (word, *spellings.split())
}
# Letters that are qualifiers only straight after a unit of one kind.
_LETTERS: dict[str, dict[str, str]] = {
    "energy": {"e": "electric", "t": "thermal", "g": "gross", "n": "net"},
    "pressure": {"g": "gauge", "a": "absolute", "d": "difference"},
    "share": {
        "v": "volume", "mol": "volume", "mole": "volume", "w": "mass", "d": "dry",
        "vd": "volume dry",
    },
}  # fmt: skip
_FORMULA = re.compile(r"Ar|COS?|NO|HCl|HCN|(?=.*\d)(?:(?:Cl|[CHNOS])\d{0,2}){2,6}")
_FUELS = ("fuel", "coal", "gas", "steam", "syngas", "COG")
_HEAT_UNITS = ("Btu", "MMBtu", "therm", "dekatherm", "calorie")
_IN_WORDS = {"mass": "by mass", "volume": "by volume or mole", "difference": "a difference"}
_FORMS = {"thermal": "thermal output or heat", "electric": "electric output", "shaft": "shaft work"}
_FIXES = {
    FORM: "Convert it by the plant's efficiency or heat rate",
    "output": "Allow for the plant's own use",
    "heating value": "Convert it by the ratio of the fuel's two heating values",
    SHARE: "Convert it by the molar masses",
    "moisture": "Allow for the moisture",
}


def qualifiers_of(word: str, after: Kind | None = None) -> tuple[Qualifier, ...]:
    """Return what a word says of a unit, if anything. `after` is the kind of unit it follows."""
    folded = word.lower()
    if letters := _LETTERS.get(after or "", {}).get(folded):
        return tuple(_WORDS[each] for each in letters.split())
    if folded in _WORDS:
        return (_WORDS[folded],)
    return (Qualifier(SUBSTANCE, word),) if _FORMULA.fullmatch(word) else ()


def of_substance(word: str) -> tuple[Qualifier, ...]:
    """Return the qualifier for any word that follows "of"."""
    return qualifiers_of(word) or (Qualifier(SUBSTANCE, word.lower()),)


def spelt(qualifier: Qualifier) -> str:
    """Return a qualifier as part of a unit's name."""
    word = qualifier.word
    return {"electric": "e", "thermal": "th"}.get(word) or "of_" * (not qualifiers_of(word)) + word


def placed(terms: Sequence[Term]) -> list[Term]:
    """Return terms with each qualifier on the nearest that it can be about.

    In 'lb/MMBtu NOx' that is the pounds.
    """
    held: list[list[Qualifier]] = [[] for _ in terms]
    for at, term in enumerate(terms):
        for qualifier in term.qualifiers:
            if term.kind == "energy" and qualifier.word in _FUELS:
                qualifier = THERMAL
            kinds = _QUESTIONS[qualifier.question][0]
            fitting = [i for i, other in enumerate(terms) if other.kind in kinds]
            if not fitting:
                raise UnitError(f"'{qualifier.word}' does not apply to this unit. Leave it out.")
            held[min(fitting, key=lambda i: (abs(i - at), i))].append(qualifier)
    return [
        term._replace(qualifiers=tuple(dict.fromkeys(own)))
        for term, own in zip(terms, held, strict=True)
    ]


def stated(terms: Sequence[Term]) -> Qualifiers:
    """Return the qualifiers that are written in a unit."""
    return frozenset(_sided(each, term) for term in terms for each in term.qualifiers)


def _sided(qualifier: Qualifier, term: Term) -> Qualifier:
    has_side = qualifier.question in (FORM, SUBSTANCE)
    return qualifier._replace(side=1 if term.power > 0 else -1) if has_side else qualifier


def _implied(terms: Sequence[Term]) -> set[Qualifier]:
    """Return what a unit says without a word for it: kg/kg is by mass, and MW (LHV) is heat."""
    energies = [term for term in terms if term.kind == "energy"]
    if len(energies) == 1 and any(
        each.question in ("heat", "heating value") for each in energies[0].qualifiers
    ):
        return {_sided(THERMAL, energies[0])}
    if len(terms) == 2 and terms[0].power == -terms[1].power and terms[0].kind == "amount":
        above, below = (registry.get_dimensionality(term.name) for term in terms)
        if above == below:
            return {Qualifier(SHARE, "mass" if "[mass]" in above else "volume")}
    return set()


def declared(terms: Sequence[Term]) -> Qualifiers:
    """Return the qualifiers of an input. Btu are heat, and lb/MMBtu is per heat input."""
    found = {*stated(terms), *_implied(terms)}
    for term in terms:
        if stem(term.name) in _HEAT_UNITS and all(q.question != FORM for q in term.qualifiers):
            found.add(_sided(THERMAL, term))
            found |= {_INPUT} if term.power < 0 and terms[0].kind == "amount" else set()
        elif term.name.startswith("delta_") and len(terms) == 1:
            found.add(DIFFERENCE)
    return frozenset(found)


def compare(terms: Sequence[Term], wanted: Qualifiers, unit: str) -> tuple[str, ...]:
    """Refuse a unit that disagrees with an input's qualifiers; return those that it cannot check.

    `unit` is the input's.
    """
    given, unchecked = stated(terms), []
    for each in sorted(given | _implied(terms)):
        each = _as_meant(each, wanted)
        answers = sorted(q.word for q in wanted if (q.question, q.side) == each[::2])
        if each.word in answers or (each == _INPUT and _is_thermal(wanted)):
            continue
        if each == DIFFERENCE:
            raise UnitError(f"it is a difference, and this input is not. Give it in '{unit}'.")
        if answers:
            raise UnitError(_disagreement(each, answers[0], unit))
        if each in given:
            unchecked.append(_IN_WORDS.get(each.word, each.word))
    if _INPUT in wanted and not _is_thermal(given | _implied(terms)):
        _refuse_output(terms, unit)
    return tuple(unchecked)


def _is_thermal(qualifiers: Collection[Qualifier]) -> bool:
    return any(each.word == THERMAL.word for each in qualifiers)


def _as_meant(qualifier: Qualifier, wanted: Qualifiers) -> Qualifier:
    """Return a qualifier as it is meant of an input: a fuel's net heat is its LHV."""
    asked = {each.question for each in wanted}
    if qualifier.question == "output" and "heating value" in asked and "output" not in asked:
        return _WORDS["lhv" if qualifier.word == "net" else "hhv"]
    return qualifier


def _disagreement(given: Qualifier, wanted: str, unit: str) -> str:
    per = "per unit of " if given.side < 0 else ""
    typed, own = (per + (_IN_WORDS | _FORMS).get(word, word) for word in (given.word, wanted))
    fix = _FIXES.get(given.question, "Find that figure")
    return f"it is {typed}, and this input is {own}. {fix}, and give it in '{unit}'."


def _refuse_output(terms: Sequence[Term], unit: str) -> None:
    for term in terms:
        if term.power < 0 and stem(term.name) in ("watt", "watt_hour"):
            raise UnitError(
                f"per {term.name} usually means per electric output, and this input is per heat "
                f"of fuel. Divide it by the heat rate and give it in '{unit}', or write "
                f"'{term.name}_th' if it is per heat already."
            )
