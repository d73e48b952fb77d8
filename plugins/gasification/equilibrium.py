"""Syngas at the equilibria of the water-gas shift and of methanation."""

from collections import defaultdict
from collections.abc import Mapping

from flowcost import api
from flowcost.api import ideal_gas
from flowcost.plugins.properties import gas

_SHIFT = {"CO": -1, "H2O": -1, "CO2": 1, "H2": 1}
_METHANATION = {"CO": -1, "H2": -3, "CH4": 1, "H2O": 1}
_EQUILIBRIUM = api.Source("chemical equilibrium").noting("of ideal gases, by NASA's polynomials")
# What the other elements leave as, and the moles of that for one atom.
_OTHERS = {"N": ("N2", 0.5), "Cl": ("HCl", 1), "Ar": ("Ar", 1), "He": ("He", 1)}
_COS_SHARE = 0.04  # of the sulfur; assumed


def elements_of(*mixtures: Mapping[str, api.Value]) -> dict[str, api.Value]:
    """Return the molar flow of each element's atoms."""
    terms = defaultdict(list)
    for flows in mixtures:
        for species, flow in flows.items():
            for element, count in api.atoms(species).items():
                terms[element].append(flow if count == 1 else count * flow)
    return {element: api.total(parts) for element, parts in terms.items()}


def shifted(
    carbon: api.Value, hydrogen: api.Value, oxygen: api.Value, constant: api.Value
) -> dict[str, api.Value]:
    """Return CO, H2, CO2 and H2O, given CO + CO2, H2 + H2O, CO2 + H2O and the shift's constant."""
    # The root of (K - 1) x^2 - b x + K c o = 0, in the form that holds at K = 1 too.
    b = constant * (carbon + oxygen) + hydrogen - oxygen
    product = constant * carbon * oxygen
    co2 = 2 * product / (b * (1 + api.sqrt(1 - 4 * (constant - 1) * product / b / b)))
    return {"CO": carbon - co2, "H2": hydrogen - oxygen + co2, "CO2": co2, "H2O": oxygen - co2}


def syngas(
    sheet: api.Sheet,
    elements: Mapping[str, api.Value],
    temperature: api.Value,
    pressure: api.Value,
    guess: api.Value,
    against_soot: str,
) -> dict[str, api.Value]:
    """Return the gas that some atoms make at equilibrium.

    `guess` is for its methane, and `against_soot` tells the user how to keep its carbon a gas.
    """
    elements = gas.named(sheet, "atoms", elements)
    others = {name: n * elements[e] for e, (name, n) in _OTHERS.items() if e in elements}
    if "S" in elements:
        others |= {"H2S": (1 - _COS_SHARE) * elements["S"], "COS": _COS_SHARE * elements["S"]}
    shift, methanation = (
        sheet.value(name, ideal_gas.equilibrium_constant(of, temperature), "", source=_EQUILIBRIUM)
        for name, of in (("shift_constant", _SHIFT), ("methanation_constant", _METHANATION))
    )
    advice = (
        "Its feed may hold too little oxygen or steam for its carbon, or enough to burn it all."
    )
    methane = sheet.unknown("methane", guess, "kmol/h", limits=api.NON_NEGATIVE, advice=advice)
    others["CH4"] = methane
    bound = elements_of(others)
    carbon, hydrogen, oxygen = (api.constant(elements.get(e, 0)) - bound.get(e, 0) for e in "CHO")
    sums = {"CO_and_CO2": carbon, "H2_and_H2O": hydrogen / 2, "CO2_and_H2O": oxygen - carbon}
    carbon, hydrogen, oxygen = gas.named(sheet, "syngas_sum", sums).values()
    soot = "it has too little oxygen and steam for its carbon, which would leave as soot. "
    soot += against_soot
    sheet.require(oxygen > 0, soot)
    flows = shifted(carbon, hydrogen, oxygen, shift)
    flows = {
        species: sheet.value(f"equilibrium.{species}", flow, "kmol/h", species, source=_EQUILIBRIUM)
        for species, flow in flows.items()
    }
    bar = pressure.number("bar") / api.total([*flows.values(), *others.values()])
    made = methanation * flows["CO"] * flows["H2"] * (flows["H2"] * bar) ** 2
    sheet.solve(methane, methane * flows["H2O"], made)
    sheet.warn(_carbon_activity(sheet, flows, temperature, bar) > 1, soot)
    return flows | others


def _carbon_activity(
    sheet: api.Sheet, flows: Mapping[str, api.Value], temperature: api.Value, bar: api.Value
) -> api.Value:
    """Name what is above 1 where carbon would settle. `bar` is the pressure of a unit of flow."""
    constant = api.exp(20.768 - 20203 / temperature.number("K"))
    source = api.Source("C + CO2 = 2 CO").noting("fitted to Cantera's graphite, 800 to 2,000 K")
    activity = flows["CO"] / flows["CO2"] * flows["CO"] * bar / constant
    return sheet.value("carbon_activity", activity, "", source=source)
