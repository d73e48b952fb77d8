"""The words for units: pint's registry of them, their other spellings, and the ambiguous ones."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

import pint

from flowcost.units.currencies import CURRENCY, MILL
from flowcost.units.errors import UnitError

Kind = Literal["energy", "pressure", "amount", "share", "money", "other"]
ATMOSPHERE = 101_325  # Pa, by definition: the zero of gauge pressures

registry: "pint.UnitRegistry[Any]" = pint.UnitRegistry(Path(__file__).with_name("definitions.txt"))
_OWN_ZERO = ("degC", "degF", "barg", "psig")
_derived: set[str] = set()

_TON = "'short_ton' (2000 lb) or 'tonne' (1000 kg)"
_MT = "'tonne' (a metric ton) or 'Mtonne' (a million of them)"
# By their lower case, with what to write instead.
_AMBIGUOUS = {
    **dict.fromkeys(("ton", "tons"), _TON),
    **dict.fromkeys(("kton", "ktons"), "'kshort_ton' or 'ktonne'"),
    **dict.fromkeys(("mt", "mton", "mtons", "mtonne", "mtonnes"), _MT),
    **dict.fromkeys(("mtpa", "mtpy"), "'tonne/yr' or 'Mtonne/yr'"),
    **{
        f"tp{per[0]}": f"'short_ton/{per}' or 'tonne/{per}'" for per in ("h", "day", "yr")
    },
    **{
        f"m{unit.lower()}{end}": f"'k{unit}{per}' (a thousand) or 'MM{unit}{per}' (a million)"
        for unit in ("Btu", "lb", "gal", "bbl", "scf")
        for end, per in (("", ""), ("s", ""), ("h", "/h"), ("d", "/day"))
    },
}  # fmt: skip
_AMBIGUOUS_AS_TYPED = {
    "T": _TON,
    "MG": "'mg', 'tonne' or 'MMgal'",
    **dict.fromkeys(("Mm3", "MM3"), "'thousand m3' or 'million m3'"),
}
_CLEAR_AS_TYPED = {
    **{word: word for word in ("MN", "mN", "Gmol", "Gmole")},
    "Mt": "Mt",
    "Mtonne": "Mtonne",
    "Mtonnes": "Mtonne",
    "Mtpa": "Mt/yr",
    "R": "degR",
    "oF": "degF",
}

# Nobody costs a plant in milliwatts, so letter case is free in these.
_SYMBOLS = (
    "W kW MW GW TW Wh kWh MWh GWh TWh J kJ MJ GJ TJ PJ Btu kBtu MMBtu Gcal Dth K degC degF degR "
    "delta_degC delta_degF Pa kPa MPa mbar inHg mmHg inH2O mmH2O Nm3 kNm3 Sm3 kSm3"
)
_PER = {"s": "s", "m": "min", "h": "h", "d": "day"}
# By their lower case: each other spelling, and the unit that it stands for.
_SPELLINGS = {
    **{symbol.lower(): symbol for symbol in _SYMBOLS.split()},
    **{
        spelling: unit
        for unit, spellings in {
            "yr": "y a annum", "month": "mo mth", "week": "wk", "degC": "c oc centigrade",
            "degF": "f", "tonne": "te metric_tonne", "short_ton": "st shton", "lb": "lbm",
            "million tonne": "mmt mmtonne", "kmol": "kgmol kgmole", "mol": "gmol gmole",
            "g": "gm", "m**3": "cum cbm act_m3", "m**2": "sqm", "ft**2": "sqft",
            "ft**3": "cuft cf acf",
            "Dth": "decatherm", "Gcal": "mmkcal", "Btu/h": "btuh", "MMBtu/h": "mmbtuh",
            "hp": "bhp", "mbar": "hpa", "kgf_cm2": "ata", "percent": "pct", "fraction": "frac",
            "million": "mn mio", "billion": "bn", "lb/h": "pph", "klb/h": "kpph",
            "tonne/yr": "tpa", "ktonne/yr": "ktpa", "million tonne/yr": "mmtpa mmtpy",
            "tonne/day": "mtpd", "tonne/h": "mtph", "short_ton/day": "stpd",
            "short_ton/h": "stph", "short_ton/yr": "stpy", "cfm": "acfm", "ft**3/s": "cfs",
            "ft**3/h": "cfh acfh", "gal/day": "gpd", "million gal/day": "mgd", "bbl/day": "bpd",
            "L/min": "lpm", "ft/s": "fps", "ft/min": "fpm", "mi/h": "mph", "kscf": "mcf",
            "million scf": "mmcf", "million scf/day": "mmcfd", "billion scf": "bcf bscf",
            "inH2O": "iwc", "inH2O difference": "iwg",
        }.items()
        for spelling in spellings.split()
    },
    **{f"mm{own.lower()}": f"million {own}" for own in ("lb", "gal", "bbl", "scf", "Nm3", "Sm3")},
    **{
        f"{start}scf{end}": f"{size}scf/{per}"
        for start, size in (("", ""), ("k", "k"), ("mm", "million "))
        for end, per in _PER.items()
        if end != "s"
    },
    **{f"{watt.lower()}hr": f"{watt}h" for watt in ("W", "kW", "MW", "GW", "TW")},
}  # fmt: skip
# The temperature, in K, at which each standard volume is defined.
_STANDARD_VOLUMES = {"Nm3": 273.15, "Sm3": 288.15, "scf": (60 + 459.67) / 1.8}
_MONEY = re.compile(rf"(|[ckMG]|centi|kilo|mega|giga|{MILL}|m)({CURRENCY.pattern})")
_RESTATED = re.compile(r"(k?(?:Nm3|Sm3|scf))_([1-9]\d{3,6})mK_([1-9]\d{2,7})Pa")


@lru_cache(maxsize=4096)
def stem(word: str) -> str:
    """Return the name of the defined unit that a word spells exactly, less its prefix, or ""."""
    prefix, name, _ = next(iter(registry.parse_unit_name(word)), ("", "", ""))
    return "" if name in _derived or (prefix and name in _OWN_ZERO) else name


def defined_names() -> set[str]:
    """Return the names of the units, without those that were derived."""
    return {name for name in registry if name.removeprefix("delta_") not in _derived}


@lru_cache(maxsize=4096)
def unit_of(word: str) -> str:
    """Return the unit, in the grammar's own words, that one word stands for; "" if none."""
    folded = word.lower()
    if word in _CLEAR_AS_TYPED:
        return _CLEAR_AS_TYPED[word]
    if choices := _AMBIGUOUS_AS_TYPED.get(word) or _AMBIGUOUS.get(folded):
        raise UnitError(f"'{word}' is ambiguous. Write {choices}.")
    if money := _MONEY.fullmatch(word):
        return _money(*money.groups())
    if restated := _RESTATED.fullmatch(word):
        return at_conditions(restated[1], int(restated[2]) / 1000, int(restated[3]))
    singular = folded.removesuffix("s") if len(word) > 2 else folded
    if spelling := _SPELLINGS.get(folded) or _SPELLINGS.get(singular):
        return spelling
    return next((own for own in (word, folded) if stem(own)), "")


@cache
def _money(prefix: str, currency: str) -> str:
    if prefix == "m":
        raise UnitError(
            f"'m{currency}' is ambiguous. Write 'k{currency}' for thousands "
            f"or 'M{currency}' for millions."
        )
    derive(currency, f"[{currency}]")
    return derive(MILL + currency, f"1e-3 * {currency}") if prefix == MILL else prefix + currency


def derive(name: str, definition: str) -> str:
    """Return the name of a unit that is defined when it is first used."""
    if name not in _derived:
        _derived.add(name)
        registry.define(f"{name} = {definition}")
    return name


def from_atmosphere(name: str, datum: str) -> str:
    """Return the unit that counts up ("gauge") or down ("vacuum") from the standard atmosphere."""
    symbol = registry.get_symbol(name)
    if datum == "gauge" and symbol in ("bar", "psi"):
        return f"{symbol}g"
    pascals = registry.convert(1.0 if datum == "gauge" else -1.0, symbol, "Pa")
    return derive(f"{symbol}_{datum}", f"{pascals!r} * pascal; offset: {ATMOSPHERE}")


def at_conditions(name: str, kelvin: float, pascals: float) -> str:
    """Return a standard volume at other reference conditions, or any other unit as it is."""
    if stem(name) not in _STANDARD_VOLUMES:
        return name
    millikelvin, pascals = round(kelvin * 1000), round(pascals)
    ratio = pascals / ATMOSPHERE * _STANDARD_VOLUMES[stem(name)] * 1000 / millikelvin
    return derive(f"{name}_{millikelvin}mK_{pascals}Pa", f"{ratio!r} * {name}")


@cache
def _kinds() -> dict[Any, Kind]:
    examples: dict[str, Kind] = {
        "joule": "energy", "watt": "energy", "pascal": "pressure",
        "gram": "amount", "mole": "amount", "liter": "amount",
    }  # fmt: skip
    return {registry.get_dimensionality(unit): kind for unit, kind in examples.items()}


@lru_cache(maxsize=4096)
def kind_of(name: str, power: float = 1) -> Kind:
    """Return what a unit measures, as far as its qualifiers depend on that."""
    if CURRENCY.search(name):
        return "money"
    if stem(name) in ("percent", "ppm", "ppb", "fraction"):
        return "share"
    dimension = registry.get_dimensionality(name)
    return _kinds().get(dimension**3 if abs(power) == 3 else dimension, "other")
