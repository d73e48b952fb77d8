"""What tables of power plants commonly call a host's size, heat rate and fuel."""

from typing import Literal


def capacity(kind: Literal["gross", "net"]) -> tuple[str, ...]:
    """Return the headers of an electric capacity, the most telling first.

    Parameters
    ----------
    kind : {"gross", "net"}
        Whether the power is gross or net.

    Returns
    -------
    tuple of str
        Headers for `Plugin.headers`.

    Examples
    --------
    >>> from flowcost.plugins.power import headers
    >>> headers.capacity("net")[:3]
    ('net capacity', 'capacity net', 'net power')
    """
    nouns = ("capacity", "power", "output", "rating", "size")
    adjectives = ("unit", "plant", "installed", "rated", "electric", "electrical", "generating")
    # A nameplate is the generator's, and a seasonal rating is of what reaches the grid.
    own = {
        "gross": ("nameplate capacity", "nameplate", "nameplate rating", "generator capacity"),
        "net": ("net summer capacity", "summer capacity"),
    }
    usual = (f"{adjective} {noun}" for noun in nouns for adjective in adjectives)
    return (*_either_order(kind, nouns), *own[kind], *nouns, *usual)


def heat_rate(kind: Literal["gross", "net"]) -> tuple[str, ...]:
    """Return the headers of a heat rate on the higher heating value.

    Parameters
    ----------
    kind : {"gross", "net"}
        Whether the power is gross or net.

    Returns
    -------
    tuple of str
        Headers for `Plugin.headers`, the most telling first.

    Examples
    --------
    >>> from flowcost.plugins.power import headers
    >>> headers.heat_rate("net")[:2]
    ('net heat rate', 'heat rate net')
    """
    adjectives = ("unit", "plant", "full load", "design", "nominal", "average", "avg", "annual")
    return (
        *_either_order(kind, ("heat rate", "plant heat rate", "unit heat rate", "HR")),
        *_either_order("HHV", ("heat rate", f"{kind} heat rate")),
        *(f"{adjective} heat rate" for adjective in adjectives),
        "HR",
    )


def _either_order(word: str, nouns: tuple[str, ...]) -> list[str]:
    return [name for noun in nouns for name in (f"{word} {noun}", f"{noun} {word}")]


# The headers of a plant's fuel.
FUEL = (
    *("fuel", "fuel type", "type of fuel", "primary fuel", "primary fuel type", "main fuel"),
    *("fuels", "modeled fuels", "fuel code", "energy source", "energy source 1"),
)
# The headers of a coal's rank.
COAL = ("coal rank", "coal type", "type of coal", "rank of coal", *FUEL)
# Other words for ranks of coal, with the energy source codes of the US EIA.
COAL_WORDS = {
    **dict.fromkeys(("BIT", "bituminous coal", "hard coal"), "bituminous"),
    **dict.fromkeys(("SUB", "subbit", "subbituminous coal"), "subbituminous"),
    **dict.fromkeys(("Powder River Basin", "PRB coal"), "prb"),
    **dict.fromkeys(("LIG", "lignite coal", "brown coal"), "lignite"),
}
# Other words for natural gas.
GAS_WORDS = dict.fromkeys(("NG", "gas", "nat gas", "pipeline natural gas"), "natural_gas")


def gas_fired(kind: Literal["gross", "net"]) -> dict[str, tuple[str, ...]]:
    """Return the headers of a gas-fired host that is given by its gross or its net power.

    Parameters
    ----------
    kind : {"gross", "net"}
        Whether the power is gross or net.

    Returns
    -------
    dict of str to tuple of str
        The headers of each input, as `Plugin.headers` takes them.

    Examples
    --------
    >>> from flowcost.plugins.power import headers
    >>> list(headers.gas_fired("gross"))
    ['gross_power', 'heat_rate', 'fuel']
    """
    return {f"{kind}_power": capacity(kind), "heat_rate": heat_rate(kind), "fuel": FUEL}
