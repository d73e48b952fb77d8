"""Complete combustion of a solid fuel in air."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.properties import combustion

_BALANCE = api.Source("combustion balance").noting("complete, in standard dry air")


def burn(
    sheet: api.Sheet,
    fired: Mapping[str, api.Value],
    excess_air: api.Value,
    nitrogen_oxides: Mapping[str, api.Value],
) -> dict[str, api.Value]:
    """Return the flue gas by species, from the mass flow of each part of the fuel."""
    masses = {e: fired[e] for e in combustion.PARTS[:6]} | {"H2O": fired["moisture"]}
    made = combustion.burnt({part: mass / api.molar_mass(part) for part, mass in masses.items()})
    needed = sheet.value(
        "stoichiometric_oxygen", -made["O2"], "kmol/h", source=_BALANCE, limits=api.POSITIVE
    )
    supplied = sheet.value("oxygen_supplied", (1 + excess_air) * needed, "kmol/h", source=_BALANCE)
    air = combustion.air_with(supplied)
    sheet.enters("Air", air)
    no, no2 = nitrogen_oxides["NO"], nitrogen_oxides["NO2"]
    return {
        "CO2": made["CO2"],
        "H2O": made["H2O"],
        "O2": supplied - needed - no / 2 - no2,
        "N2": air["N2"] + made["N2"] - (no + no2) / 2,
        "Ar": air["Ar"],
        "SO2": made["SO2"],
        "HCl": made["HCl"],
        **nitrogen_oxides,
    }
