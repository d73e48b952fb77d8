"""The gases that have data, under the formulas by which engineers write them.

A row of gases.csv holds the fields of a `Gas`, as Cantera has them.
"""

import functools
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from flowcost.thermo.species import atoms, is_formula

# Kelvin. Each species has one polynomial below this and another above.
MIDDLE = 1000.0
# Cantera's name for the usual isomer, where that is not the first one listed.
_USUAL = {
    "C2H6O": "C2H5OH",
    "C3H4": "C3H4,propyne",
    "C3H8O": "C3H8O,2propanol",
    "C4H10": "C4H10,n-butane",
    "C6H12": "C6H12,cyclo-",
    "C8H18": "C8H18,n-octane",
}
# The isomer, where Cantera's name for it is cut short or does not tell.
_ISOMERS = {
    "C2H4O,ethylen": "ethylene oxide",
    "C2H5OH": "ethanol",
    "C3H6O": "propylene oxide",
    "C3H8O,2propanol": "2-propanol",
    "C4H4,1,3-cyclo-": "cyclobutadiene",
    "C5H6,1,3cyclo-": "cyclopentadiene",
    "C5H8,cyclo-": "cyclopentene",
    "C6H6": "benzene",
    "C6H10,cyclo-": "cyclohexene",
    "C6H12,cyclo-": "cyclohexane",
    "C7H8": "toluene",
    "C8H10,ethylbenz": "ethylbenzene",
    "C10H8,naphthale": "naphthalene",
    "C12H9,o-bipheny": "o-biphenyl radical",
    "C12H10,bipheny": "biphenyl",
    "CH3COOH": "acetic acid",
    "FS2F,fluorodisu": "difluorodisulfane",
    "HCHO,formaldehy": "formaldehyde",
    "S2F2,thiothiony": "thiothionyl fluoride",
}
_ALSO_WRITTEN = {"CH3CH2OH": "C2H5OH", "C3H7OH": "C3H8O", "C6H5CH3": "C7H8", "OCS": "COS"}


@frozen(eq=False)
class Gas:
    """A species' data, which were fitted from `low` to `high` K.

    Its 14 coefficients are the hot polynomial's seven, then the cold one's.
    """

    isomer: str
    low: float
    high: float
    coefficients: NDArray[np.float64]


@functools.cache
def common() -> dict[str, Gas]:
    """Return the gases of air, fuel gas and flue gas, without loading Cantera."""
    lines = Path(__file__).with_name("gases.csv").read_text("utf-8").split()
    return {
        formula: Gas(isomer, float(low), float(high), np.array(rest, float))
        for formula, isomer, low, high, *rest in (line.split(",") for line in lines)
    }


@functools.cache
def rare() -> dict[str, Gas]:
    """Return every gas that Cantera has, by its own formula and by its molecular formula."""
    listed = _canteras()
    found: dict[str, Gas] = {}
    for name, gas in listed.items():
        formula = re.sub("[AC]L", lambda symbol: symbol[0].title(), name.partition(",")[0])
        found.setdefault(formula, gas)
    for formula in filter(is_formula, [*found]):
        if "C" in atoms(formula) and not formula.startswith("("):  # that would be a dimer
            found.setdefault(_molecular_formula(formula), found[formula])
    found |= {formula: listed[name] for formula, name in _USUAL.items()}
    found |= {other: found[formula] for other, formula in _ALSO_WRITTEN.items()}
    # Cantera's file lacks hexane. Each CH2 adds the same to a normal alkane.
    pentane, heptane = found["C5H12"], found["C7H16"]
    mean = (pentane.coefficients + heptane.coefficients) / 2
    label = "n-hexane, as the mean of n-pentane and n-heptane"
    return found | {"C6H14": evolve(pentane, isomer=label, coefficients=mean)}


def _canteras() -> dict[str, Gas]:
    import cantera

    listed = {}
    for species in cantera.Species.list_from_file("nasa_gas.yaml"):
        name, thermo = species.name, species.thermo
        middle, numbers = thermo.coeffs[0], thermo.coeffs[1:]
        if middle == thermo.max_temp:  # a noble gas has only the one polynomial
            middle, numbers = MIDDLE, np.tile(numbers[7:], 2)
        if middle == MIDDLE and len(numbers) == 14:
            isomer = _ISOMERS.get(name, name.partition(",")[2])
            listed[name] = Gas(isomer, thermo.min_temp, thermo.max_temp, numbers)
    return listed


def find(species: str) -> Gas | None:
    """Return a species' data, if there are any."""
    return common().get(species) or rare().get(species)


def _molecular_formula(species: str) -> str:
    """Return a formula in Hill's order: carbon, hydrogen, then the others by the alphabet."""
    counts = atoms(species)
    order = sorted(counts, key=lambda element: (element != "C", element != "H", element))
    return "".join(
        f"{element}{counts[element] if counts[element] > 1 else ''}" for element in order
    )


def lacking(species: Iterable[str]) -> str:
    """Return the message for those of some species that have no data, or "" if all have."""
    missing = [name for name in species if not find(name)]
    if not missing:
        return ""
    hints = [
        f"They have {formula}{f' ({gas.isomer})' * bool(gas.isomer)}: write that if it will do."
        for formula, gas in ((f, find(f)) for f in map(_nearest, missing))
        if gas
    ]
    return " ".join([
        f"Cantera's gas data have no {', '.join(missing)}.",
        *hints,
        "Write each species as a formula, like CH4, C3H6 or HCl. "
        "Count one that has no data with a similar gas, or leave it out if it is a trace.",
    ])  # fmt: skip


def _nearest(species: str) -> str:
    """Return a known gas with the same atoms, or with the same letters in another case."""
    for formula in filter(is_formula, (*common(), *rare())):
        if formula.lower() == species.lower():
            return formula
        if is_formula(species) and atoms(formula) == atoms(species):
            return formula
    return ""
