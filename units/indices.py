"""Cost indices, which carry money from one year to another."""

from collections.abc import Mapping

from attrs import field, frozen


@frozen
class CostIndex:
    """An annual cost index for one currency, such as 'USD'.

    `Plugin.cost_index` registers it.

    Parameters
    ----------
    name : str
        The name that flowsheets use.
    currency : str
        The currency's code, with no year.
    values : mapping
        The index in each year.
    citation : str
        Where the values come from.
    provisional : mapping, optional
        The index in later years that are not final, which a result then says.
    label : str, optional
        Its name in a sentence; by default `name` in capitals.

    Examples
    --------
    >>> from flowcost import api
    >>> index = api.CostIndex("ours", "USD", {2018: 100, 2024: 125}, "Our own records")
    >>> index.label, index.values[2024] / index.values[2018]
    ('OURS', 1.25)
    """

    name: str
    currency: str
    values: Mapping[int, float]
    citation: str
    provisional: Mapping[int, float] = field(factory=dict, kw_only=True)
    label: str = field(kw_only=True)

    @label.default
    def _capitals(self) -> str:
        return self.name.upper()


CEPCI = CostIndex(
    name="cepci",
    currency="USD",
    citation="Chemical Engineering Plant Cost Index, annual value",
    # Only the years on which two or more public listings agree.
    values={
        1980: 261.2, 1981: 297.0, 1982: 314.0, 1986: 318.4, 1987: 323.8, 1988: 342.5,
        1989: 355.4, 1990: 357.6, 1991: 361.3, 1992: 358.2, 1993: 359.2, 1994: 368.1,
        1995: 381.1, 1996: 381.7, 1997: 386.5, 1998: 389.5, 1999: 390.6, 2000: 394.1,
        2001: 394.3, 2002: 395.6, 2003: 402.0, 2004: 444.2, 2005: 468.2, 2006: 499.6,
        2007: 525.4, 2008: 575.4, 2009: 521.9, 2010: 550.8, 2011: 585.7, 2012: 584.6,
        2013: 567.3, 2014: 576.1, 2015: 556.8, 2016: 541.7, 2017: 567.5, 2018: 603.1,
        2019: 607.5, 2020: 596.2, 2021: 708.8, 2022: 816.0, 2023: 797.9,
    },
    # No final value was found. Three months of 2024 lie between 795 and 800.
    provisional={2024: 800.0},
)  # fmt: skip

CPI_U = CostIndex(
    name="cpi_u",
    label="CPI-U",
    currency="USD",
    citation="US Bureau of Labor Statistics, consumer price index for all urban consumers",
    values={
        1990: 130.7, 1991: 136.2, 1992: 140.3, 1993: 144.5, 1994: 148.2, 1995: 152.4, 1996: 156.9,
        1997: 160.5, 1998: 163.0, 1999: 166.6, 2000: 172.2, 2001: 177.1, 2002: 179.9, 2003: 184.0,
        2004: 188.9, 2005: 195.3, 2006: 201.6, 2007: 207.342, 2008: 215.303, 2009: 214.537,
        2010: 218.056, 2011: 224.939, 2012: 229.594, 2013: 232.957, 2014: 236.736, 2015: 237.017,
        2016: 240.007, 2017: 245.12, 2018: 251.107, 2019: 255.657, 2020: 258.811, 2021: 270.97,
        2022: 292.655, 2023: 304.702, 2024: 313.689, 2025: 321.943,
    },
)  # fmt: skip

GDP_DEFLATOR = CostIndex(
    name="gdp_deflator",
    label="GDP deflator",
    currency="USD",
    citation="US Bureau of Economic Analysis, implicit price deflator of gross domestic product",
    values={
        1990: 59.305, 1991: 61.307, 1992: 62.703, 1993: 64.19, 1994: 65.56, 1995: 66.936,
        1996: 68.16, 1997: 69.337, 1998: 70.115, 1999: 71.107, 2000: 72.718, 2001: 74.359,
        2002: 75.514, 2003: 77.0, 2004: 79.07, 2005: 81.551, 2006: 84.069, 2007: 86.346,
        2008: 88.016, 2009: 88.555, 2010: 89.629, 2011: 91.478, 2012: 93.184, 2013: 94.767,
        2014: 96.416, 2015: 97.315, 2016: 98.238, 2017: 99.995, 2018: 102.288, 2019: 103.975,
        2020: 105.362, 2021: 110.156, 2022: 118.012, 2023: 122.382, 2024: 125.422, 2025: 128.97,
    },
)  # fmt: skip
