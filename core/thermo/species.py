"""Chemical species, known by their formulas."""

import functools
import re
from collections import Counter
from collections.abc import Mapping

from flowcost.trace.value import Value, as_value
from flowcost.units.errors import FlowcostError

# Standard atomic weights in kg/kmol, to five figures: IUPAC's (CIAAW), taken second-hand from the
# package periodictable 2.1.0. An element with no stable isotope has the mass number of one.
_ATOMIC_WEIGHTS = {
    "H": 1.008, "He": 4.0026, "Li": 6.94, "Be": 9.0122, "B": 10.81, "C": 12.011,
    "N": 14.007, "O": 15.999, "F": 18.998, "Ne": 20.18, "Na": 22.99, "Mg": 24.305,
    "Al": 26.982, "Si": 28.085, "P": 30.974, "S": 32.06, "Cl": 35.45, "Ar": 39.95,
    "K": 39.098, "Ca": 40.078, "Sc": 44.956, "Ti": 47.867, "V": 50.941, "Cr": 51.996,
    "Mn": 54.938, "Fe": 55.845, "Co": 58.933, "Ni": 58.693, "Cu": 63.546, "Zn": 65.38,
    "Ga": 69.723, "Ge": 72.63, "As": 74.922, "Se": 78.971, "Br": 79.904, "Kr": 83.798,
    "Rb": 85.468, "Sr": 87.62, "Y": 88.906, "Zr": 91.224, "Nb": 92.906, "Mo": 95.95,
    "Tc": 98, "Ru": 101.07, "Rh": 102.91, "Pd": 106.42, "Ag": 107.87, "Cd": 112.41,
    "In": 114.82, "Sn": 118.71, "Sb": 121.76, "Te": 127.6, "I": 126.9, "Xe": 131.29,
    "Cs": 132.91, "Ba": 137.33, "La": 138.91, "Ce": 140.12, "Pr": 140.91, "Nd": 144.24,
    "Pm": 145, "Sm": 150.36, "Eu": 151.96, "Gd": 157.25, "Tb": 158.93, "Dy": 162.5,
    "Ho": 164.93, "Er": 167.26, "Tm": 168.93, "Yb": 173.04, "Lu": 174.97, "Hf": 178.49,
    "Ta": 180.95, "W": 183.84, "Re": 186.21, "Os": 190.23, "Ir": 192.22, "Pt": 195.08,
    "Au": 196.97, "Hg": 200.59, "Tl": 204.38, "Pb": 207.2, "Bi": 208.98, "Po": 209,
    "At": 210, "Rn": 222, "Fr": 223, "Ra": 226, "Ac": 227, "Th": 232.04,
    "Pa": 231.04, "U": 238.03, "Np": 237, "Pu": 244, "Am": 243, "Cm": 247,
    "Bk": 247, "Cf": 251, "Es": 252, "Fm": 257, "Md": 258, "No": 259,
    "Lr": 262, "Rf": 261, "Db": 262, "Sg": 266, "Bh": 264, "Hs": 277,
    "Mt": 268, "Ds": 281, "Rg": 272, "Cn": 285, "Nh": 286, "Fl": 289,
    "Mc": 289, "Lv": 293, "Ts": 294, "Og": 294,
}  # fmt: skip
_COUNT = r"([1-9]\d{0,2})?"
# An element or a closing bracket with its count, an opening bracket, or a hydrate's dot.
_TOKEN = re.compile(rf"([A-Z][a-z]?|[])]){_COUNT}|([([])|[·*]{_COUNT}")
# These would read as molecules of cobalt, nobelium and so on, which nobody means.
_MISTYPED = ("Co2", "No2", "Cs2", "Nh3", "Nh4")


@functools.cache
def _atoms(species: str) -> Mapping[str, int]:
    if species in _MISTYPED:
        raise FlowcostError(f"'{species}' is not a chemical formula. Write '{species.upper()}'.")
    fault = FlowcostError(
        f"'{species}' is not a chemical formula. Write one like 'CO2', 'Ca(OH)2' or 'CaSO4·2H2O'."
    )
    open_groups: list[Counter[str]] = [Counter()]
    hydrate = 1
    for symbol, count, opening, waters in _TOKEN.findall(species):
        if opening:
            open_groups.append(Counter())
        elif not symbol:
            hydrate = int(waters or 1)
        elif symbol in _ATOMIC_WEIGHTS:
            open_groups[-1][symbol] += int(count or 1) * hydrate
        elif symbol in ")]" and open_groups[1:] and open_groups[-1]:
            closed = open_groups.pop()
            open_groups[-1].update({element: n * int(count or 1) for element, n in closed.items()})
        else:
            raise fault
    if _TOKEN.sub("", species) or open_groups[1:] or not open_groups[0]:
        raise fault
    return open_groups[0]


def atoms(species: str) -> dict[str, int]:
    """Return how many atoms of each element a formula has.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2", "Ca(OH)2" or "CaSO4·2H2O".

    Returns
    -------
    dict of str to int
        The count of each element.

    Raises
    ------
    FlowcostError
        If it is not a chemical formula.

    Examples
    --------
    >>> from flowcost import api
    >>> api.atoms("Ca(OH)2")
    {'Ca': 1, 'O': 2, 'H': 2}
    """
    return dict(_atoms(species))


def is_formula(word: str) -> bool:
    """Say whether a word is a chemical formula, as "ash" is not."""
    try:
        return bool(_atoms(word))
    except FlowcostError:
        return False


def atomic_weight(element: str) -> float:
    """Return an element's weight in kg/kmol."""
    return _ATOMIC_WEIGHTS[element]


def element_name(symbol: str) -> str:
    """Return the name of a common element, and any other word as it is."""
    names = {"C": "carbon", "H": "hydrogen", "N": "nitrogen", "O": "oxygen", "S": "sulfur"}
    return (names | {"Cl": "chlorine", "Ar": "argon"}).get(symbol, symbol)


def molar_mass(species: str) -> Value:
    """Return a species' molar mass as a traced constant.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2".

    Returns
    -------
    Value
        The molar mass, in kg/kmol.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("co2", api.molar_mass("CO2") * "1000 kmol/h", "tonne/h")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.co2']:,.1f}")
    44.0 tonne / h
    """
    mass = sum(_ATOMIC_WEIGHTS[element] * count for element, count in _atoms(species).items())
    return as_value(f"{mass:.4f} kg/kmol")
