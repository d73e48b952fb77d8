"""Money in units: each currency and year is a dimension, and `$` stands for a flowsheet's basis."""

from functools import cache

from flowcost.units.currencies import in_basis as in_basis
from flowcost.units.registry import CURRENCY, Unit


@cache
def currency_of(unit: Unit) -> tuple[str, float] | None:
    """Return the one currency in a unit and its exponent, or None if there is not just one."""
    found = [
        (name.strip("[]"), float(exponent))  # type: ignore[arg-type]
        for name, exponent in unit.dimensionality.items()
        if CURRENCY.fullmatch(name.strip("[]"))
    ]
    return found[0] if len(found) == 1 else None


def split_currency(currency: str) -> tuple[str, int]:
    """Return ('USD', 2021) for 'USD_2021'."""
    code, year = currency.split("_")
    return code, int(year)
