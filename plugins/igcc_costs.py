"""The direct cost of one train of each area of an IGCC plant, by Rubin et al. (2007).

Each takes bare numbers in the units of the report's listing, and gives thousands of 2000 dollars.
"""

from flowcost import api

# The listing's rounded horsepower. Its printed megawatts and its costs both rest on it.
KW_PER_HP = 0.7455


def coal_handling(lb_per_hour: api.Value) -> api.Value:
    """DCCH, by wet coal."""
    return 9.92 * lb_per_hour * 0.454 * 24 / 1000


def gasifier(lb_per_hour: api.Value) -> api.Value:
    """DCG, by wet coal. It includes the radiant cooler and the quench."""
    return 1.1079 * 216 * (lb_per_hour * 0.4546 / 1000 * 24) ** 0.677


def air_separation(lbmol_per_hour: api.Value, purity: api.Value, air_degf: api.Value) -> api.Value:
    """DCASU, by oxygen."""
    return 196.2 * air_degf**0.067 / (1 - purity) ** 0.073 * lbmol_per_hour**0.5618


def compressor(hp: api.Value) -> api.Value:
    """DCN2COMP, which is also Chen's for a CO2 product compressor."""
    return 13.0969 * hp**0.64


def gas_cooling(lb_per_hour: api.Value) -> api.Value:
    """DCLT, by quenched syngas."""
    return 0.0156 * lb_per_hour


def blowdown(lbmol_per_hour: api.Value) -> api.Value:
    """SBD: the scrubber's blowdown in lb/h, by quenched syngas."""
    return 380_000 * lbmol_per_hour / 56_106


def condensate_treatment(lb_per_hour: api.Value) -> api.Value:
    """DCPC, by blowdown."""
    return 9814 * (lb_per_hour / 300_000) ** 0.6


def selexol(lbmol_per_hour: api.Value, removal: api.Value, hydrolysis: api.Value) -> api.Value:
    """DCS, by syngas. `hydrolysis` is the share that COS hydrolysis adds."""
    return (1 + hydrolysis) * 0.304 / (1 - removal) ** 0.059 * lbmol_per_hour**0.98


def claus(lb_per_hour: api.Value) -> api.Value:
    """DCC, by sulfur."""
    return 6.96 * lb_per_hour**0.668


def gas_turbine(hp: api.Value) -> api.Value:
    """DCGT, by shaft power."""
    return 168 * hp * KW_PER_HP / 1000


def heat_recovery(lb_per_hour: api.Value, psi: api.Value) -> api.Value:
    """DCHR, by main steam."""
    return 7.98 / 1000 * psi**1.526 * lb_per_hour**0.242


def steam_turbine(hp: api.Value) -> api.Value:
    """DCST, by power. It includes the condenser."""
    return 0.145 * hp * KW_PER_HP


def boiler_feedwater(raw: api.Value, polished: api.Value) -> api.Value:
    """DCBFW, by make-up water and condensate in lb/h."""
    return 0.16 * raw**0.307 * polished**0.435
