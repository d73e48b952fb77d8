"""SI and US customary units: the unit that a system shows in place of a declared one.

Each part of a unit that is foreign to the system becomes the system's part of the nearest size.
A short table then gives the customary form of a few wholes, such as gpm for ft**3/h.
"""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from attrs import evolve, field, frozen

from flowcost.units.errors import FlowcostError, UnitError
from flowcost.units.grammar import respell
from flowcost.units.money import in_basis
from flowcost.units.numbers import format_number
from flowcost.units.reading import Measure
from flowcost.units.registry import CURRENCY, Unit, absolute, conversion, parse_unit, unqualified
from flowcost.units.words import stem

_ANY_MONEY, _OWN_MONEY = "USD_2000", "XXX_2000"
_WORD = re.compile(r"(?<![\w$])[^\W\d]\w*(?![\w$])")

# A unit cannot tell heat from electricity, or a reading from a difference, so the words of the
# value's name do. They choose only between labels for the same amount, such as psia and psi.
_HEAT = re.compile(r"\b(heat|duty|thermal|enthalpy)\b|\b(cooling|heating)$")
_NOT_HEAT = re.compile(r"\b(power|work|electric|electricity|derate|pump)\b")
_CHANGES = (
    "approach|change|delta|difference|drop|excess|gap|lmtd|loss|margin|pinch|range|rise"
    "|subcooling|superheat"
)
_DIFFERENCE = re.compile(rf"\b({_CHANGES})\b")

_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?"
_PART = r"[°$]?[^\W\d]\w*\$?(?:\*\*\d)?|\$"
_IN_PROSE = re.compile(
    r"(?<!\w)'[^']*'(?!\w)|\[[^]]*\]|\{[^}]*\}"  # quotations, sources and fields stay
    rf"|(?:{_NUMBER}, )+{_NUMBER},? (?:and|or) {_NUMBER}"  # and so do lists
    r"|(?P<name>[^\W\d]\w*(?:\.\w+)+)"
    rf"|(?P<by>\b(?:by|within|(?:{_CHANGES}) (?:of|is))(?: at least| at most| only)? )?(?<![\w.,])"
    rf"(?:(?P<low>{_NUMBER})(?P<joint> to |-|–| or | and (?:below |at most )?))?"
    rf"(?P<high>{_NUMBER}) (?!(?:in|to|or|and)\b)(?P<unit>(?:{_PART})(?:[/*](?:{_PART}))*)"
    r"(?![\w/*]|[-.]\w)"
    rf"(?P<than> (?:of )?(?:above|below|over|under|apart|\w+er than|{_CHANGES})\b)?"
)


@frozen(eq=False)
class UnitSystem:
    """A way to show results. One with no `name` shows every value as it is declared.

    `foreign` names the units that it replaces, with any prefix, and `parts` are its own. `wholes`
    renames what the parts come to, and `heat` has its units for heat that is declared in watts.
    """

    name: str = ""
    foreign: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    wholes: Mapping[str, str] = field(factory=dict)
    heat: tuple[str, ...] = ()

    def __reduce__(self) -> tuple[object, ...]:
        return unit_system, (self.name or None,)

    def unit(self, text: str, name: str = "", *, is_change: bool = False) -> Measure:
        """Return how to show numbers that are in the unit `text`, for the value of some name."""
        return _unit(self, text, name.rpartition(".")[2], is_change)

    def measure(self, declared: Measure, name: str = "") -> Measure:
        """Return a declared measure with the system's unit as the one that it is shown in."""
        if not self.name or (own := self.unit(declared.text, name)).text == declared.text:
            return declared
        return evolve(declared, text=own.text, scale=declared.scale * own.scale, offset=own.offset)

    def prose(self, text: str, name: str = "") -> str:
        """Return a message with its quantities and ranges, like '1 to 5 bar', in this system."""

        def converted(match: re.Match[str]) -> str:
            nonlocal name
            name = match["name"] or name
            return self._phrase(match, name) if match["unit"] else match[0]

        return _IN_PROSE.sub(converted, text) if self.name else text

    def _phrase(self, match: re.Match[str], name: str) -> str:
        may_be_change = bool(match["by"] or match["than"])
        own = self.unit(match["unit"], name)
        if own.text == match["unit"] or (may_be_change and own.offset):
            return match[0]  # "5 degC above" may be a reading or a difference
        if may_be_change:
            own = self.unit(match["unit"], name, is_change=True)
        low = _figures(match["low"], own) + match["joint"] if match["low"] else ""
        high = _figures(match["high"], own)
        return f"{match['by'] or ''}{low}{high} {own.text}{match['than'] or ''}"


def _figures(typed: str, unit: Measure) -> str:
    """Return a converted number, with no more figures than a rounded one can bear."""
    digits = 4 if len(re.sub(r"e.*|\D", "", typed).strip("0")) <= 4 else 5
    return format_number(float(f"{unit.shown(float(typed.replace(',', ''))):.{digits}g}"))


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


DECLARED = UnitSystem()
SYSTEMS = {
    "si": UnitSystem(
        "si",
        foreign=_names(
            "inch foot mile acre gallon barrel gpm gph cfm pound short_ton long_ton lbmol degF "
            "delta_degF degree_Rankine pound_force psi psig inH2O Btu MMBtu therm calorie "
            "horsepower dekatherm inHg scf imperial_gallon"
        ),
        parts=_names(
            "mm m km ha m**3 m**3/h kg tonne ktonne Mtonne kmol degC K N bar barg kJ GJ kW"
        ),
        wholes={
            "kg/h": "tonne/h",
            "m**3/min": "m**3/h",
            "kJ/h/m**2/K": "W/m**2/K",
            **{f"kW*h/{amount}": f"kWh/{amount}" for amount in ("kg", "tonne", "kmol", "GJ")},
        },
    ),
    "us": UnitSystem(
        "us",
        foreign=_names(
            "meter hectare liter gram tonne mole kelvin degC delta_degC newton pascal bar barg "
            "atmosphere joule calorie Nm3 Sm3 mmHg mmH2O kgf_cm2"
        ),
        parts=_names(
            "inch ft mi acre gal lb short_ton kshort_ton Mshort_ton lbmol degF degR lbf psi psig "
            "Btu MMBtu"
        ),
        wholes={
            **dict.fromkeys(_names("short_ton/h short_ton/s lb/s"), "lb/h"),
            **dict.fromkeys(_names("ft**3/h gal/h gal/min gal/s"), "gpm"),
            **dict.fromkeys(_names("W/ft**2/degR kW/ft**2/degR"), "Btu/h/ft**2/degF"),
            **dict.fromkeys(_names("$/ft**3 $/gal"), "$/kgal"),
            "$/Btu": "$/MMBtu",
            "lbmol/s": "lbmol/h",
            "ft**3/s": "cfm",
            "ft**3/short_ton": "gal/short_ton",
            "Btu/s": "Btu/h",
            "Btu/short_ton": "Btu/lb",
            "Btu/lb/degR": "Btu/lb/degF",
        },
        heat=_names("MMBtu/h MMBtu/yr MMBtu"),
    ),
}


def unit_system(name: str | None) -> UnitSystem:
    """Return the system that "si" or "us" names. None leaves each value in its own unit."""
    if name is None:
        return DECLARED
    if not isinstance(name, str) or name.lower() not in SYSTEMS:
        raise FlowcostError(f"units: {name!r:.40} is not a system of units. Write 'si' or 'us'.")
    return SYSTEMS[name.lower()]


@lru_cache(maxsize=8192)
def _unit(system: UnitSystem, text: str, name: str, is_change: bool) -> Measure:
    words = re.sub("[_ ]+", " ", name.lower())
    try:
        own = (system.name and _text(system, text, words, is_change)) or text
        factor, offset = (1, 0) if own == text else _factors(_parse(text), _parse(own), is_change)
        return Measure(own, _parse(text), factor, offset)
    except UnitError:  # a study's column may be in "% of samples", and prose has any word
        return Measure(text, parse_unit(""), 1)


def _parse(text: str) -> Unit:
    return unqualified(in_basis(text, _ANY_MONEY))


def _factors(source: Unit, target: Unit, is_change: bool) -> tuple[float, float]:
    """Return a conversion without pint's rounding, so that 100 degC is exactly 212 degF."""
    if is_change:
        source, target = absolute(source), absolute(target)
    factor, offset = conversion(source, target)
    simple = [float(Fraction(number).limit_denominator(1000)) for number in (factor, offset)]
    return (
        simple[0] if math.isclose(simple[0], factor, rel_tol=1e-13) else factor,
        simple[1] if math.isclose(simple[1], offset, abs_tol=1e-11) else offset,
    )


def _text(system: UnitSystem, text: str, words: str, is_change: bool) -> str:
    """Return the system's unit for a value whose name has some words, or "" to keep `text`."""
    unit = _parse(text)
    is_heat = re.search(r"Wh?_?th\b", text) or (_HEAT.search(words) and not _NOT_HEAT.search(words))
    if is_heat and re.fullmatch(r"[kMGT]?W(h(/yr)?)?", str(unit)):
        return next((u for u in system.heat if _parse(u).dimensionality == unit.dimensionality), "")
    spelt = respell(in_basis(text, _OWN_MONEY)).replace(_OWN_MONEY, "$").replace("percent", "%")
    own = _WORD.sub(lambda word: _part(system, word[0], word[0] == spelt), spelt)
    if own == spelt:
        return ""
    own = _whole(system, own)
    if is_change or _DIFFERENCE.search(words):
        readings = {"degF": "delta_degF", "degC": "K", "psig": "psi", "barg": "bar"}
        return {"degR": "delta_degF", **(readings if is_change else {})}.get(own, own)
    if own == "psi" and "pressure" in words:
        return "psia"
    return "delta_degF" if own == "degR" and "delta" in text else own


def _part(system: UnitSystem, word: str, is_alone: bool) -> str:
    """Return the system's unit for one word of a unit. Only a lone degC or psig has its zero."""
    if stem(word) not in system.foreign:
        return word
    unit = parse_unit(word)
    is_reading = is_alone and absolute(unit) is not unit
    steps = {
        part: abs(math.log(conversion(absolute(unit), absolute(own))[0]))
        for part in system.parts
        if (own := parse_unit(part)).dimensionality == unit.dimensionality
        and (absolute(own) is not own) == is_reading
    }
    nearest = min(steps, key=steps.__getitem__)
    return nearest if is_alone or "/" not in nearest else f"({nearest})"


def _whole(system: UnitSystem, text: str) -> str:
    money = re.search(rf"{CURRENCY.pattern}|\$", text)
    unit = _parse(CURRENCY.sub("$", text))
    found = next((own for key, own in system.wholes.items() if _parse(key) == unit), text)
    return found.replace("$", money[0]) if money else found
