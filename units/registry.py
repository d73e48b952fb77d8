"""The pint registry, and remembered unit arithmetic, so that pint works each case out once."""

import copyreg
import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

import pint

from flowcost.units.commas import settled
from flowcost.units.currencies import CURRENCY as CURRENCY
from flowcost.units.currencies import in_basis
from flowcost.units.errors import UnitError
from flowcost.units.grammar import respell, split_text, terms_of, written
from flowcost.units.words import registry as registry

registry.formatter.default_format = "~C"
registry.separate_format_defaults = True  # so that f"{quantity:.2f}" keeps the short unit names

Unit: TypeAlias = pint.Unit
if TYPE_CHECKING:
    Quantity: TypeAlias = pint.Quantity[Any]
else:
    Quantity = registry.Quantity
    Quantity.__doc__ = """A number or an array with a unit: a pint quantity that also knows money.

    Results are quantities, and any input may be one. `magnitude` is the bare number, and `to`
    changes the unit. Each currency and year is a dimension of its own, so `to` never changes the
    cost year; for that, run with the override "money.basis". pint documents the other methods,
    which raise its own errors, such as `pint.DimensionalityError`, and not `FlowcostError`.

    Parameters
    ----------
    value : float, array or str
        The number, or text that holds the number and its unit.
    units : str, optional
        The unit.

    Examples
    --------
    >>> import flowcost
    >>> price = flowcost.Quantity(4, "USD_2018/MMBtu")
    >>> print(f"{price.to('USD_2018/GJ'):.2f}")
    3.79 USD_2018 / GJ
    """


class _Arithmetic(str):
    """An expression such as '2 m + 3 ft', whose units pint knows."""


def _prepare(text: str) -> str:
    """Spell a unit for pint. Its qualifiers stay in its name, so that a quantity keeps them."""
    if isinstance(text, _Arithmetic):
        return str(text)
    return written(terms_of(text), qualified=True)


def _parse_quantity(text: str, *options: Any, **values: Any) -> Any:
    """Read `Quantity("9,800 Btu/kWh")` by the grammar, and leave arithmetic to pint."""
    if re.search(r"\s[-+]\s|^[\d.\s]+(\*(?!\*|\s*10[*^])|/\s*\d)|^\(\d|\s[*/]\s\d", text):
        if re.search(r"(\*\*|\^)(?!\s*-?\d(\.\d+)?(?![\d.]|[\s)]*(\*\*|\^)))", text):
            raise UnitError(f"'{text}' has a power that no unit needs. Write one like 'm**3'.")
        words = re.sub(r"(?<![\w.])[A-Za-z]\w*", lambda word: f"({_prepare(word[0])})", text)
        return _parse_arithmetic(_Arithmetic(words), *options, **values)
    if not re.search(r"(?<![\w*^-])\d|^\s*-\d", text):
        return Quantity(1, parse_unit(text))
    digits, unit = split_text(text)
    number = settled(digits, unit := in_basis(unit, None))
    return Quantity(int(digits) if digits.lstrip("-").isdigit() else number, parse_unit(unit))


registry.preprocessors.insert(0, _prepare)
_parse_arithmetic = registry.parse_expression
registry.parse_expression = _parse_quantity  # type: ignore[method-assign, assignment]


def _restore(magnitude: Any, unit: str) -> Quantity:
    return Quantity(magnitude, parse_unit(unit))


# An unpickled quantity would otherwise join pint's default registry, which knows no money.
copyreg.pickle(Quantity, lambda quantity: (_restore, (quantity.magnitude, str(quantity.units))))


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """Return the unit that `text` spells, with any qualifiers in its name, like MW_th."""
    try:
        return _shared(registry.Unit(text))
    except UnitError:
        raise
    except Exception:  # pint's parser lets tokenizer, type and assertion errors through
        raise UnitError(f"'{text}' is not a unit. Write one like 'lb/h' or 'kJ/kg/K'.") from None


@cache
def _shared(unit: Unit) -> Unit:
    """Return one object for all equal units, so that the caches below match by identity."""
    return unit


@lru_cache(maxsize=4096)
def unqualified(text: str) -> Unit:
    """Return the unit that `text` spells, without its qualifiers."""
    return parse_unit(respell(text))


PLAIN = parse_unit("")


@cache
def multiply(left: Unit, right: Unit, exponent: float = 1) -> Unit:
    """Return left × right ** exponent."""
    return _shared(left * right**exponent)


@cache
def is_plain(unit: Unit) -> bool:
    """Say whether a unit has no dimension."""
    return not unit.dimensionality


@cache
def _name(unit: Unit) -> str:
    return str(unit)


@cache
def absolute(unit: Unit) -> Unit:
    """Return the unit itself or, for a scale with a shifted zero (degC, psig), one without."""
    names = {"degC": "K", "degF": "degR", "psig": "psi", "barg": "bar"}
    own = _name(unit)
    name = names.get(own) or re.sub(r"^(\w+)_(gauge|vacuum)$", r"\1", own)
    return unit if name == own else parse_unit(name)


@cache
def conversion(source: Unit, target: Unit) -> tuple[float, float]:
    """Return (factor, offset) such that a number in `source` × factor + offset is in `target`."""
    try:
        offset = float(registry.convert(0.0, source, target))
        factor = float(registry.convert(1.0, absolute(source), absolute(target)))
        is_reversed = _name(source).endswith("_vacuum") != _name(target).endswith("_vacuum")
        return -factor if is_reversed else factor, offset
    except (pint.PintError, ArithmeticError):
        raise UnitError(
            f"{describe(source)} does not convert to {describe(target)}.{_why(source, target)}"
        ) from None


def describe(unit: Unit) -> str:
    """Return a unit's name for a message."""
    return f"'{unit}'" if str(unit) else "a plain number"


def _why(source: Unit, target: Unit) -> str:
    differing = {name.strip("[]") for name in source.dimensionality / target.dimensionality}
    if not differing:
        return " One is a reading and the other a difference; write a difference in K or bar."
    if len(differing) > 1 and all(CURRENCY.fullmatch(name) for name in differing):
        return " Each currency and year is its own unit."
    if differing == {"accounting_year", "time"}:
        return " 'yr' is an accounting year; only the plant's operating hours turn it into hours."
    if differing == {"substance", "length"}:
        return " Nm3, Sm3 and scf are amounts of gas; m3 and ft3 are volumes as they flow."
    return ""
