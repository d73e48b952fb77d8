"""The energy and entropy of matter, on the one basis that every balance uses.

Energy is the higher heating value plus sensible and latent heat. It is zero for CO2, liquid water,
SO2, HCl, N2 and O2 at 25 degC. Entropy is absolute.
"""

import functools
import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from flowcost.thermo import ideal_gas, steam_tables
from flowcost.thermo.ideal_gas import Flows
from flowcost.thermo.polynomials import Array, enthalpies_at, temperature_at
from flowcost.thermo.species import atoms
from flowcost.trace.black_box import black_box
from flowcost.trace.functions import exp, log, maximum, minimum, total, where
from flowcost.trace.value import Value, as_value, convert
from flowcost.units.registry import parse_unit

# What each element burns to. Every product holds only its element and those before it.
_PRODUCTS = {"O": "O2", "N": "N2", "H": "H2O", "C": "CO2", "S": "SO2", "Cl": "HCl"}
_PRODUCTS |= {"Ar": "Ar", "He": "He"}
_CARBOHYDRATE = "CH2O"  # as often biomass as formaldehyde, which is also written HCHO
_WATER = 18.015  # kg/kmol
_LATENT = _WATER * steam_tables.STANDARD_LATENT_HEAT  # kJ/kmol
# Liquid water at 25 degC by IAPWS-IF97: kJ/kg, kJ/kg/K, and its vapour pressure in bar.
_ENTHALPY, _ENTROPY, _VAPOUR_PRESSURE = 104.838, 0.367256, 0.0316975
_DENSE = 40  # bar; assumed: above this a gas may be far from ideal

# Assumed: a stream that is mostly one of these may be liquid below these degC and above these bar.
_LIQUIDS = {"CO2": (50, 5), "C2H6": (50, 2), "HCl": (60, 1.5)}
_LIQUIDS |= dict.fromkeys(("NH3", "C3H8", "C4H10", "SO2", "H2S", "COS", "CS2", "SO3"), (150, 0))


@functools.cache
def _burnt(element: str) -> float:
    """Return the enthalpy that a kmol of an element has in its product, in kJ."""
    product = _PRODUCTS[element]
    others = sum(n * _burnt(other) for other, n in atoms(product).items() if other != element)
    enthalpy = ideal_gas.standard_enthalpy(product) - (_LATENT if product == "H2O" else 0)
    return (enthalpy - others) / atoms(product)[element]


@functools.cache
def _zero(species: str) -> float:
    return sum(count * _burnt(element) for element, count in atoms(species).items())


def is_gas(species: str) -> bool:
    """Say whether a species has data as a gas. A lone C or S is a solid, and has none."""
    if ideal_gas.is_common(species):
        return True
    if species == _CARBOHYDRATE:
        return False
    made_of = atoms(species)
    is_volatile = sum(made_of.values()) > 1 and made_of.keys() <= _PRODUCTS.keys()
    return is_volatile and ideal_gas.has_data(species)


def higher_heating_value(species: str) -> float:
    """Return the heat of burning a gas at 25 degC to liquid water, in kJ/kmol.

    Parameters
    ----------
    species : str
        A chemical formula, like "CO2".

    Returns
    -------
    float
        A plain number, which is 0 for a product of combustion.

    Examples
    --------
    >>> from flowcost import api
    >>> round(api.higher_heating_value("CH4") / 1000)  # MJ/kmol
    891
    """
    if species in _PRODUCTS.values():
        return 0
    return ideal_gas.standard_enthalpy(species) - _zero(species)


@functools.cache
def _per_mole(kilojoules: float) -> Value:
    return as_value(f"{kilojoules!r} kJ/kmol")


def _sum(powers: Iterable[Value]) -> Value:
    return total([as_value("0 MW"), *powers])


def heat_of_combustion(flows: Flows) -> Value:
    """Return the higher heating value that the gases among some molar flows carry."""
    heats = {species: higher_heating_value(species) for species in flows if is_gas(species)}
    return _sum(flows[species] * _per_mole(heat) for species, heat in heats.items() if heat)


@functools.cache
def _functions(species: tuple[str, ...]) -> tuple[Callable[..., Any], Callable[..., Value]]:
    zeros = np.array([[_zero(name)] for name in species])

    @black_box(["K"], ("kJ/kmol",) * len(species), names=species)
    def molar_energy(kelvin: Array) -> tuple[Array, ...]:
        return tuple(enthalpies_at(species, kelvin) - zeros)

    @black_box(["kW", *["kmol/s"] * len(species)], "K")
    def temperature_of_gas(energy: Array, *flows: Array) -> Array:
        enthalpy = energy + sum(flow * zero for flow, zero in zip(flows, zeros, strict=True))
        return temperature_at(species, enthalpy, flows)

    return molar_energy, temperature_of_gas


def gas_energy(flows: Flows, temperature: Value) -> Value:
    """Return the energy of some gases, with all of their water as vapour.

    This is the basis of the balances: the higher heating value, plus sensible and latent heat above
    25 degC.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    temperature : Value
        The temperature of the gas.

    Returns
    -------
    Value
        The energy flow, in MW.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         nitrogen = {"N2": api.constant("1 kmol/s")}
    ...         sheet.value("energy", api.gas_energy(nitrogen, api.constant("125 degC")))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.energy']:,.2f}")
    2.92 MW
    """
    if not flows:
        return _sum(())
    energies = _functions(tuple(flows))[0](temperature)
    terms = (flow * energy for flow, energy in zip(flows.values(), energies, strict=True))
    return convert(total(terms), parse_unit("MW"))


def gas_temperature(flows: Flows, energy: Value) -> Value:
    """Return the temperature at which some gases carry an energy, as `gas_energy` counts it.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.
    energy : Value
        The energy flow.

    Returns
    -------
    Value
        The temperature.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         nitrogen = {"N2": api.constant("1 kmol/s")}
    ...         sheet.value("hot", api.gas_temperature(nitrogen, api.constant("2.92 MW")), "degC")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.hot']:,.0f}")
    125 degC
    """
    return _functions(tuple(flows))[1](energy, *flows.values())


def heat_of_condensing(flows: Flows, temperature: Value, pressure: Value) -> Value:
    """Return the latent heat of the water that a gas holds beyond saturation."""
    # An Antoine curve, fitted to IAPWS-IF97 from 1 to 300 degC within 0.7 %.
    kelvin = maximum(temperature.number("K"), 100)
    share = minimum(exp(11.7551 - 3869.81 / (kelvin - 43.6196)) / pressure.number("bar"), 1)
    dry = total(flow for species, flow in flows.items() if species != "H2O")
    held = where(share < 1, dry * share / (1 - share), flows["H2O"]) if len(flows) > 1 else 0
    liquid = where(share < 1, maximum(flows["H2O"] - held, 0), 0)
    return liquid * _per_mole(_LATENT)


def water_energy(mass_flow: Value, enthalpy: Value) -> Value:
    """Return the energy of water or steam, from its enthalpy in the steam tables."""
    return mass_flow * (enthalpy - f"{_ENTHALPY} kJ/kg")


def water_entropy(mass_flow: Value, pressure: Value, enthalpy: Value) -> Value:
    """Return the entropy of water or steam, on the scale of the ideal gases."""
    vapour = ideal_gas.standard_entropy("H2O")
    vapour -= ideal_gas.GAS_CONSTANT * math.log(_VAPOUR_PRESSURE)
    offset = (vapour - _LATENT / 298.15) / _WATER - _ENTROPY
    return mass_flow * (steam_tables.steam_entropy(pressure, enthalpy) + f"{offset!r} kJ/kg/K")


def most_gas_entropy(flows: Flows, temperature: Value, pressure: Value) -> Value:
    """Return the most entropy that a gas can have: a dense one is taken at a lower pressure."""
    return ideal_gas.entropy(flows, temperature, minimum(pressure, f"{_DENSE} bar"))


def least_gas_entropy(flows: Flows, temperature: Value, pressure: Value) -> Value:
    """Return the least entropy that a gas can have, or no number if it may well be a liquid."""
    entropy = ideal_gas.entropy(flows, temperature, pressure)
    if "H2O" in flows:
        entropy -= heat_of_condensing(flows, temperature, pressure) / temperature
    for species, (celsius, bar) in _LIQUIDS.items():
        if species in flows:
            is_dense = (temperature < f"{celsius} degC") & (pressure > f"{bar} bar")
            is_chief = flows[species] > total(flows.values()) / 2
            entropy *= where(is_dense & is_chief, as_value(0) / 0, 1)
    return entropy


def work_of_compression(flows: Flows, pressure: Value) -> Value:
    """Return the least work that brings a gas from the atmosphere to a pressure, at 25 degC."""
    per_mole = _per_mole(ideal_gas.GAS_CONSTANT * 298.15) * log(
        maximum(pressure / "1.01325 bar", 1)
    )
    return total(flow for species, flow in flows.items() if species != "H2O") * per_mole
