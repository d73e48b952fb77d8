"""The documents that several plugins cite."""

from flowcost import api

DEFINITION = api.Source("definition")
MASS_BALANCE = api.Source("mass balance")
ENERGY_BALANCE = api.Source("mass and energy balance")
IECM = api.Source(
    "IECM 2025",
    "A. Ullah, Z. Wu, W. Wu and H. Zhai, IECM Technical Documentation: Amine-based "
    "Post-Combustion Process for Deep Carbon Capture, University of Wyoming, November 2025",
)
IECM_PRICES = IECM["Table 13"].noting("its year is not printed and is taken as the case study's")
NETL_RETROFIT = api.Source(
    "NETL NGCC retrofit report",
    "National Energy Technology Laboratory, Cost and Performance of Retrofitting NGCC Units for "
    "Carbon Capture, revision 3, March 2023",
)
IGCC_REPORT = api.Source(
    "Rubin et al. 2007",
    "E. S. Rubin, M. B. Berkenpas and C. Chen, Cost Module for GE Radiant Quench IGCC Aspen Plus "
    "Model, Carnegie Mellon University for NETL, April 2007",
)
SNCR_REPORT = api.Source(
    "S&L SNCR 2023",
    "Sargent & Lundy, SNCR Cost Development Methodology for Coal-fired Boilers, for Eastern "
    "Research Group and the US EPA, February 2023",
)
CO2_REPORT = api.Source(
    "S&L CO2 2023",
    "Sargent & Lundy, CO2 Reduction Retrofit Cost Development Methodology, for Eastern Research "
    "Group and the US EPA, January 2023",
)
DENG_ADAMS = api.Source(
    "Deng and Adams 2018",
    "L. Deng and T. A. Adams II, Optimization of Coke Oven Gas Desulphurization and Combined "
    "Cycle Power Plant Electricity Generation, Industrial & Engineering Chemistry Research, 2018, "
    "doi:10.1021/acs.iecr.8b00246",
)


CHEN = api.Source(
    "Chen 2005",
    "C. Chen, PhD thesis on IGCC with CO2 capture, Carnegie Mellon University, 2005. Its equations "
    "and tables were read second-hand",
)
NETL_GAS_PLANTS = api.Source(
    "NETL Baseline Rev. 4a",
    "National Energy Technology Laboratory, Cost and Performance Baseline for Fossil Energy "
    "Plants, Volume 1, DOE/NETL-2023/3848, cases B31A and B31B.90. Read second-hand",
)
NETL_INDUSTRY = api.Source(
    "NETL industrial capture",
    "National Energy Technology Laboratory, Cost of Capturing CO2 from Industrial Sources, 2022. "
    "Read second-hand",
)
IRS = api.Source(
    "IRS Publication 946",
    "US Internal Revenue Service, How to Depreciate Property, Publication 946. The percentages "
    "of its Table A-1 were read from two textbooks' reprints, which agree",
)


def typical(
    unit: str,
    default: float,
    label: str,
    valid: tuple[float | None, float | None],
    *,
    source: api.Source | None = None,
    limits: api.Range | None = None,
) -> api.Value:
    """Declare an input with an assumed valid range. With no `source`, its default is assumed.

    Parameters
    ----------
    unit : str
        Its unit, as in `api.parameter`.
    default : float
        A number in that unit.
    label : str
        What reports call it.
    valid : (low, high)
        The assumed range, in `unit`.
    source : Source, optional
        Where the default comes from.
    limits : Range, optional
        Outside this range the case is an error.

    Returns
    -------
    Value
        A parameter, to assign in the class body.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins import sources
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     efficiency = sources.typical("%", 80, "Efficiency", (60, 90))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.efficiency']:,.0f}")
    80 %
    """
    within = api.Range(*valid, source=api.assumed("what such equipment is built for"))
    source = source or api.assumed("usual for such equipment")
    return api.parameter(unit, default, label, source=source, valid=within, limits=limits)
