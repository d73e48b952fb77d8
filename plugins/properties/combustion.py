"""Complete combustion: carbon to CO2, hydrogen to H2O, sulfur to SO2, chlorine to HCl.

Nitrogen leaves as N2.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping

from flowcost import api
from flowcost.api import ideal_gas
from flowcost.plugins.properties import gas

# Dry air, in percent by mole.
AIR = {"N2": 78.08, "O2": 20.95, "Ar": 0.93, "CO2": 0.04}
# The parts of a solid fuel's analysis.
PARTS = ("C", "H", "N", "Cl", "S", "O", "ash", "moisture")
# For each element: what it burns to, and the molecules of that for one atom.
_PRODUCTS = {
    "C": ("CO2", 1),
    "H": ("H2O", 0.5),
    "S": ("SO2", 1),
    "Cl": ("HCl", 1),
    "N": ("N2", 0.5),
    "O": ("O2", 0.5),
    "Ar": ("Ar", 1),
    "He": ("He", 1),
}


def _products(species: str) -> dict[str, float]:
    """Return the molecules that one of a species burns to; the oxygen that it takes is negative."""
    made: dict[str, float] = defaultdict(float)
    for element, count in api.atoms(species).items():
        product, molecules = _PRODUCTS[element]
        made[product] += count * molecules
        if product != "O2":
            made["O2"] -= count * molecules * api.atoms(product).get("O", 0) / 2
        if element == "Cl":  # it takes a hydrogen atom, which then needs no oxygen
            made["H2O"] -= count / 2
            made["O2"] += count / 4
    if species in made:  # it is a product already
        return {species: 1}
    return {product: molecules for product, molecules in made.items() if molecules}


def check_species(sheet: api.Sheet, species: Collection[str], solids: Collection[str] = ()) -> None:
    """Refuse gases that have no data, or elements of them or of `solids` that have no product.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    species : collection of str
        The chemical formulas of some gases.
    solids : collection of str, optional
        The formulas or elements of a solid fuel, which need no data as gases.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import combustion
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         combustion.check_species(sheet, ["CH4"], solids=["C", "Si"])
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: it cannot burn Si
    """
    gas.check_species(sheet, species)
    if unknown := [x for x in (*species, *solids) if not api.atoms(x).keys() <= _PRODUCTS.keys()]:
        sheet.refuse(
            f"it cannot burn {', '.join(unknown)}. Keep to species of {', '.join(_PRODUCTS)}."
        )


def burnt(flows: ideal_gas.Flows) -> dict[str, api.Value]:
    """Return the molar flows that some others burn to; O2 is negative if they need more.

    Parameters
    ----------
    flows : mapping of str to Value
        The molar flows of the fuel, and of any air with it.

    Returns
    -------
    dict of str to Value
        The molar flows of the products.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import combustion
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("oxygen", combustion.burnt({"CH4": api.constant("1 kmol/s")})["O2"])
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.oxygen']:,.0f}")
    -2 kmol / s
    """
    terms: dict[str, list[api.Value]] = defaultdict(list)
    for species, flow in flows.items():
        for product, molecules in _products(species).items():
            terms[product].append(flow if molecules == 1 else molecules * flow)
    return {product: api.total(parts) for product, parts in terms.items()}


def heat_of(flows: ideal_gas.Flows) -> api.Value:
    """Return the higher heating value that some molar flows carry.

    Parameters
    ----------
    flows : mapping of str to Value
        Molar flows by chemical formula.

    Returns
    -------
    Value
        The heat of burning them, as a power.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import combustion
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("heat", combustion.heat_of({"CH4": api.constant("1 kmol/s")}), "MW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.heat']:,.0f}")
    891 MW
    """
    heats = {name: api.higher_heating_value(name) for name in flows}
    terms = [flows[name] * f"{heat:.9g} kJ/kmol" for name, heat in heats.items() if heat]
    return api.total(terms) if terms else api.constant("0 MW")


def air_with(oxygen: api.Value) -> dict[str, api.Value]:
    """Return the molar flows of the dry air that holds some oxygen.

    Its CO2 is left out, so that a flue gas's is all from the fuel.

    Parameters
    ----------
    oxygen : Value
        The molar flow of O2.

    Returns
    -------
    dict of str to Value
        The molar flows of N2, O2 and Ar.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import combustion
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("nitrogen", combustion.air_with(api.constant("100 kmol/h"))["N2"])
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.nitrogen']:,.0f}")
    373 kmol / h
    """
    return {name: share / AIR["O2"] * oxygen for name, share in AIR.items() if name != "CO2"}


def check_heating_value(
    sheet: api.Sheet, key: str, analysis: Mapping[str, api.Value], heating_value: api.Value
) -> None:
    """Warn of a heating value that does not go with an analysis, as when only one is dry.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    key : str
        What begins the name of the input that holds the heating value, or "".
    analysis : mapping of str to Value
        The fuel's shares by mass, as received.
    heating_value : Value
        Its higher heating value. More than 15 % from what the analysis suggests gives the warning.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import combustion
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         analysis = {"C": api.constant("60 %"), "ash": api.constant("40 %")}
    ...         combustion.check_heating_value(sheet, "", analysis, api.constant("33 MJ/kg"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.expected_heating_value']:.0f}", len(result.warnings))
    22 MJ / kg 1
    """
    moles = {e: share / api.molar_mass(e) for e, share in analysis.items() if e in _PRODUCTS}
    expected = -burnt(moles).get("O2", api.constant("0 mol/g")) * api.molar_mass("O2") * "14 MJ/kg"
    source = api.assumed("solid fuels give about 14 MJ for each kg of oxygen that they take")
    label = "Heating value that the analysis suggests"
    expected = sheet.value(f"{key}expected_heating_value", expected, "MJ/kg", label, source=source)
    message = (
        f"its {key}heating_value is {{given}}, but its analysis suggests {{expected}}. "
        "Give both as received, and the higher heating value."
    )
    differs = abs(heating_value - expected) > 0.15 * expected
    sheet.warn(differs, message, given=heating_value, expected=expected)
