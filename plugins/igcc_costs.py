"""The direct cost of one train of each area of an IGCC plant, by Rubin et al. (2007).

Each takes bare numbers in the units of the report's listing, and gives thousands of 2000 dollars.
"""

from flowcost import api

# The listing's rounded horsepower. Its printed megawatts and its costs both rest on it.
KW_PER_HP = 0.7455


def coal_handling(lb_per_hour: api.Value) -> api.Value:
    """Return the direct cost of coal handling, the report's DCCH.

    Parameters
    ----------
    lb_per_hour : Value or float
        The flow of wet coal.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.coal_handling(490_000))
    52963
    """
    return 9.92 * lb_per_hour * 0.454 * 24 / 1000


def gasifier(lb_per_hour: api.Value) -> api.Value:
    """Return the direct cost of a gasifier with its radiant cooler and quench, the report's DCG.

    Parameters
    ----------
    lb_per_hour : Value or float
        The flow of wet coal to one gasifier.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.gasifier(245_000))
    50008
    """
    return 1.1079 * 216 * (lb_per_hour * 0.4546 / 1000 * 24) ** 0.677


def air_separation(lbmol_per_hour: api.Value, purity: api.Value, air_degf: api.Value) -> api.Value:
    """Return the direct cost of an air separation train, the report's DCASU.

    Parameters
    ----------
    lbmol_per_hour : Value or float
        The flow of oxygen.
    purity : Value or float
        Its purity, as a fraction.
    air_degf : Value or float
        The temperature of the air.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.air_separation(6500, 0.95, 59))
    44506
    """
    return 196.2 * air_degf**0.067 / (1 - purity) ** 0.073 * lbmol_per_hour**0.5618


def compressor(hp: api.Value) -> api.Value:
    """Return the direct cost of a nitrogen compressor, the report's DCN2COMP.

    Chen uses the same for a CO2 product compressor.

    Parameters
    ----------
    hp : Value or float
        Its power.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.compressor(40_000))
    11547
    """
    return 13.0969 * hp**0.64


def gas_cooling(lb_per_hour: api.Value) -> api.Value:
    """Return the direct cost of low-temperature gas cooling, the report's DCLT.

    Parameters
    ----------
    lb_per_hour : Value or float
        The flow of quenched syngas.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.gas_cooling(600_000))
    9360
    """
    return 0.0156 * lb_per_hour


def blowdown(lbmol_per_hour: api.Value) -> api.Value:
    """Return the scrubber's blowdown, the report's SBD.

    Parameters
    ----------
    lbmol_per_hour : Value or float
        The flow of quenched syngas.

    Returns
    -------
    Value or float
        The blowdown, in lb/h.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.blowdown(50_000))
    338645
    """
    return 380_000 * lbmol_per_hour / 56_106


def condensate_treatment(lb_per_hour: api.Value) -> api.Value:
    """Return the direct cost of process condensate treatment, the report's DCPC.

    Parameters
    ----------
    lb_per_hour : Value or float
        The blowdown.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.condensate_treatment(340_000))
    10579
    """
    return 9814 * (lb_per_hour / 300_000) ** 0.6


def selexol(lbmol_per_hour: api.Value, removal: api.Value, hydrolysis: api.Value) -> api.Value:
    """Return the direct cost of a Selexol train, the report's DCS.

    Parameters
    ----------
    lbmol_per_hour : Value or float
        The flow of syngas.
    removal : Value or float
        The sulfur removal, as a fraction.
    hydrolysis : Value or float
        The share that COS hydrolysis adds to the cost.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.selexol(25_000, 0.98, 0.05))
    8209
    """
    return (1 + hydrolysis) * 0.304 / (1 - removal) ** 0.059 * lbmol_per_hour**0.98


def claus(lb_per_hour: api.Value) -> api.Value:
    """Return the direct cost of a Claus plant, the report's DCC.

    Parameters
    ----------
    lb_per_hour : Value or float
        The flow of sulfur.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.claus(12_000))
    3694
    """
    return 6.96 * lb_per_hour**0.668


def gas_turbine(hp: api.Value) -> api.Value:
    """Return the direct cost of a gas turbine, the report's DCGT.

    Parameters
    ----------
    hp : Value or float
        Its shaft power.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.gas_turbine(300_000))
    37573
    """
    return 168 * hp * KW_PER_HP / 1000


def heat_recovery(lb_per_hour: api.Value, psi: api.Value) -> api.Value:
    """Return the direct cost of a heat recovery steam generator, the report's DCHR.

    Parameters
    ----------
    lb_per_hour, psi : Value or float
        The flow and the pressure of its main steam.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.heat_recovery(700_000, 1800))
    19234
    """
    return 7.98 / 1000 * psi**1.526 * lb_per_hour**0.242


def steam_turbine(hp: api.Value) -> api.Value:
    """Return the direct cost of a steam turbine with its condenser, the report's DCST.

    Parameters
    ----------
    hp : Value or float
        Its power.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.steam_turbine(400_000))
    43239
    """
    return 0.145 * hp * KW_PER_HP


def boiler_feedwater(raw: api.Value, polished: api.Value) -> api.Value:
    """Return the direct cost of the boiler feedwater system, the report's DCBFW.

    Parameters
    ----------
    raw, polished : Value or float
        The flows of make-up water and of condensate, in lb/h.

    Returns
    -------
    Value or float
        The cost, in thousands of 2000 dollars.

    Examples
    --------
    >>> from flowcost.plugins import igcc_costs
    >>> round(igcc_costs.boiler_feedwater(300_000, 1_500_000))
    3734
    """
    return 0.16 * raw**0.307 * polished**0.435
