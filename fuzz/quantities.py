"""Feeds the grammar of quantities random text. Each must give a value or a FlowcostError, soon.

python fuzz/quantities.py [--seconds 60] [--seed 0]
"""

import argparse
import math
import random
import sys
import time
from collections.abc import Callable

from flowcost import FlowcostError, Quantity, api
from flowcost.hooks.parameters import Parameter
from flowcost.studies.shared.notation import in_one_unit, split_list
from flowcost.studies.uncertainty.distributions import read_distribution
from flowcost.units.currencies import setting_in_basis
from flowcost.units.reading import split_quantity
from flowcost.units.registry import parse_unit
from flowcost.units.systems import SYSTEMS

BASIS = "USD_2020"
SLOWEST = 1.0  # seconds
NUMBERS = "0|1|2.5|-3|9,800|1,5|1.590.900,5|1 000|1e308|1e-320|.5|2018|1×10⁶|1000|10^6|000|٣|²"
MONEY = "$|US$|€|£|¥|¢|C$|USD|EUR_2021|USD2020|2018$|M$|k€|cents|mills|million|bn|MM|M|K|m|(2018)"
UNITS = (
    "MW|kWh|kwhr|Btu|MMBTU|GJ|Dth|hp|t|tonnes|short tons|ton|Mt|kg|lb|STPD|lb-mole|kmol|Nm3|scfm|"
    "MMscfd|m|m2|m³|ft2|sq ft|gal|h|yr|a|days|K|°C|deg F|R|delta_degC|Δ°C|bar|psig|kPa|inHg|"
    "in w.g.|kg/cm2|%|ppm|mol%|fraction|PW|nm|µg|nan|inf|dimensionless|at 25 C|(60 F, 14.7 psia)"
)
QUALIFIERS = "e|th|g|a|v|d|net|gross|HHV|LHV|wt|dry|vac|abs|rise|CO2|NOx|C|of|of x|by|fuel|annual"
MARKS = "/|/|/| per | | |||-|·|.|*|_|,|, |(|)|[|]|**2|^-1|-1|**9|**0|^0.5|..|;|\n|\0|'|{|\\"
POOLS = [pool.split("|") for pool in (NUMBERS, MONEY, UNITS, UNITS, UNITS, QUALIFIERS, MARKS)]
INPUTS = (
    *("", "%(annual)", "ppm(volume)", "$", "$/t(CO2)", "$/GJ(input, HHV)", "MW(electric, net)"),
    *("Btu/kWh", "kg/h", "kmol/h", "degC", "K(difference)", "barg", "bar(difference)", None),
)


def random_text(draw: random.Random) -> str:
    """Return text that is often a quantity, and sometimes a long repetition or noise."""
    parts = [draw.choice(["", "", "", *POOLS[1][:8]]), draw.choice(POOLS[0]), " "]
    for _ in range(draw.choice([1, 1, 2, 2, 3, 4, 8])):
        parts += [draw.choice(draw.choice(POOLS)), draw.choice(["", "", *POOLS[-1]])]
    parts.pop()
    if draw.random() < 0.05:
        at = draw.randrange(len(parts))
        parts[at] = "".join(parts[at : at + 2]) * draw.randint(2, 90)
    if draw.random() < 0.05:
        parts.insert(draw.randrange(len(parts)), chr(draw.randrange(0x3000)))
    text = "".join(parts)
    return draw.choice([str, str, str, str.upper, str.lower])(text)[:210]


def as_setting(text: str, unit: str | None) -> None:
    parameter = api.parameter(unit, 1 if unit else None)
    assert isinstance(parameter, Parameter)
    number, measure = parameter.read(text, BASIS)
    assert math.isfinite(number), number
    measure.quantity(number)
    for system in SYSTEMS.values():
        system.measure(measure)


def through_pint(text: str) -> None:
    """A unit must survive being printed by pint, as it is between a study and its cases."""
    unit = parse_unit(split_quantity(text, BASIS)[1])
    if all(abs(power) < 10 for _, power in Quantity(1, unit).unit_items()):
        try:
            again = parse_unit(split_quantity(Quantity(1, unit))[1])
        except FlowcostError:
            return
        assert again.dimensionality == unit.dimensionality, (unit, again)


def readers(text: str, unit: str | None) -> list[Callable[[], object]]:
    return [
        lambda: as_setting(text, unit),
        lambda: as_setting(text, None),
        lambda: through_pint(text),
        lambda: setting_in_basis(text, BASIS),
        lambda: in_one_unit(split_list(f"1,200, {text}"), BASIS),
        lambda: read_distribution(f"normal({text}, 2)", BASIS),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    draw, end = random.Random(options.seed), time.monotonic() + options.seconds
    texts, values, faults, longest = 0, 0, 0, 0.0
    while time.monotonic() < end:
        text, unit = random_text(draw), draw.choice(INPUTS)
        texts += 1
        for at, reader in enumerate(readers(text, unit)):
            start, fault = time.process_time(), ""
            try:
                reader()
                values += at == 1
            except FlowcostError:
                pass
            except Exception as error:
                fault = repr(error)
            longest = max(longest, took := time.process_time() - start)
            if fault or took > SLOWEST:
                faults += 1
                print(f"{text!r} for {unit!r}, reader {at}: {fault or f'{took:.1f} s'}")
    print(f"{texts} texts, {values} read, {faults} faults; the slowest took {longest:.3f} s")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
