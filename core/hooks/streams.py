"""How a kind of stream is declared, and walks over the values that one carries."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeVar

import attrs
from attrs import frozen

from flowcost.trace.functions import minimum, total, where
from flowcost.trace.provenance import NON_NEGATIVE, Range
from flowcost.trace.value import Operand, Value, as_value
from flowcost.units.errors import FlowcostError


@frozen
class Carried:
    """How a stream carries one field: its unit (None for any), and a guess for a recycle."""

    unit: str | None
    extensive: bool
    guess: float
    limits: Range | None


def carries(
    unit: str | None,
    *,
    extensive: bool = False,
    guess: float = 0,
    limits: Range | None = None,
    default: Any = attrs.NOTHING,
) -> Any:
    """Declare a stream's field: a value, None, or a mapping of values (and words) by key.

    Parameters
    ----------
    unit : str or None
        The field's unit, or None for any.
    extensive : bool, default False
        Whether it is an amount, which a mixer adds and a splitter divides.
    guess : float, default 0
        Its first number in a recycle, in `unit`.
    limits : Range, optional
        Outside this range the case is an error. By default an amount may not be negative.
    default : object, optional
        What the field holds if it is not given, such as None or {}.

    Returns
    -------
    attrs field
        The field, to assign in the class body.

    Examples
    --------
    >>> import attrs
    >>> from flowcost import Flowsheet, api
    >>> @attrs.frozen(eq=False)
    ... class Sludge(api.Stream):
    ...     mass_flow: api.Value = api.carries("kg/s", extensive=True)
    ...     solids: api.Value = api.carries("%", guess=5)
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         feeds = [Sludge(api.constant("1 kg/s"), api.constant(x)) for x in ("2 %", "6 %")]
    ...         sheet.value("solids", Sludge.mix(feeds).solids, "%")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.solids']:,.0f}")
    4 %
    """
    carried = Carried(unit, extensive, guess, limits or (NON_NEGATIVE if extensive else None))
    default = attrs.Factory(dict) if default == {} else default
    return attrs.field(default=default, metadata={Carried: carried})


@frozen(eq=False)
class Stream:
    """The base of every kind of stream. As a port's kind, it accepts any.

    To declare a kind, subclass it with `attrs.frozen(eq=False)` and give it fields with `carries`.
    The balances follow its `mass_flow`, or else `species_flows` and `energy_flow` if it overrides
    them.

    Examples
    --------
    >>> import attrs
    >>> from flowcost import Flowsheet, api
    >>> @attrs.frozen(eq=False)
    ... class Sludge(api.Stream):
    ...     mass_flow: api.Value = api.carries("kg/s", extensive=True)
    ...     solids: api.Value = api.carries("%", guess=5)
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         feeds = [Sludge(api.constant("1 kg/s"), api.constant(x)) for x in ("2 %", "6 %")]
    ...         sheet.value("solids", Sludge.mix(feeds).solids, "%")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.solids']:,.0f}")
    4 %
    """

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed.

        Parameters
        ----------
        **changes
            The new content of each field.

        Returns
        -------
        Stream
            The copy, of the same kind.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         water = api.Steam(api.constant("5 kg/s"), api.constant("1 bar"))
        ...         sheet.value(
        ...             "pressure", water.replace(pressure=water.pressure + "9 bar").pressure
        ...         )
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.pressure']:,.0f}")
        10 bar
        """
        return attrs.evolve(self, **changes)

    def portion(self, fraction: Operand) -> Self:
        """Return the stream with each of its amounts multiplied by `fraction`.

        Parameters
        ----------
        fraction : Value, float or str
            A plain number.

        Returns
        -------
        Stream
            A stream in the same state, as a splitter would send it.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.value("bleed", api.Steam(api.constant("50 kg/s")).portion(0.1).mass_flow)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.bleed']:,.0f}")
        5 kg / s
        """
        return map_values(self, lambda _, value, how: value * fraction if how.extensive else value)

    @classmethod
    def mix(cls, feeds: Sequence[Self]) -> Self:
        """Return the mixture of some streams of this kind.

        Amounts add, and a `pressure` is the lowest. Any other value is the mean by `mass_flow`, or
        else by the first amount. Override it where that is not how the kind mixes.

        Parameters
        ----------
        feeds : list of streams
            One or more streams of this kind.

        Returns
        -------
        Stream
            One stream of this kind.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         shafts = [api.Power(api.constant("2 MW")), api.Power(api.constant("3 MW"))]
        ...         sheet.value("power", api.Power.mix(shafts).power)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.power']:,.0f}")
        5 MW
        """
        return mixture(feeds, [amount_of(feed) for feed in feeds])

    def species_flows(self) -> Mapping[str, Value] | None:
        """Return the molar flow of each species that it is known to hold, for the balances.

        Returns
        -------
        mapping of str to Value or None
            The flows by chemical formula, or None if this kind cannot say.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.value(
        ...             "water",
        ...             api.Steam(api.constant("18 tonne/h")).species_flows()["H2O"],
        ...             "kmol/h",
        ...         )
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.water']:,.0f}")
        999 kmol / h
        """
        return None

    def energy_flow(self) -> Value | None:
        """Return the energy that it is known to carry, for the balances.

        Returns
        -------
        Value or None
            Its higher heating value, and its sensible and latent heat above 25 degC, or None if
            this kind cannot say.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         steam = api.Steam(api.constant("1 kg/s"), enthalpy=api.constant("2805 kJ/kg"))
        ...         sheet.value("energy", steam.energy_flow(), "MW")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.energy']:,.2f}")
        2.70 MW
        """
        return None

    def unknown_heat(self) -> Value | None:
        """Return the most that it may carry beyond `energy_flow`, if its state leaves that open.

        Returns
        -------
        Value or None
            The bound, as a power, or None if its energy is fully known.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.value("at_most", api.Steam(api.constant("1 kg/s")).unknown_heat(), "MW")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.at_most']:,.0f}")
        4 MW
        """
        return None


S = TypeVar("S", bound=Stream)


def map_values(stream: S, change: Callable[[str, Value, Carried], Value]) -> S:
    """Return a stream with `change(path, value, carried)` in place of each of its values."""

    def changed(path: str, item: Any, how: Carried) -> Any:
        if isinstance(item, Mapping):
            return {key: changed(f"{path}.{key}", entry, how) for key, entry in item.items()}
        is_word = item is None or (how.unit is None and isinstance(item, str | bool))
        return item if is_word else change(path, as_value(item), how)

    fields = {
        name: changed(name, getattr(stream, name), how) for name, how in carried(type(stream))
    }
    return attrs.evolve(stream, **fields)


def carried(kind: type[Stream]) -> Iterator[tuple[str, Carried]]:
    """Yield the fields that a kind of stream declares with `carries`."""
    return ((f.name, f.metadata[Carried]) for f in attrs.fields(kind) if Carried in f.metadata)


def contents(stream: Stream) -> dict[str, Any]:
    """Return a stream's values and words by path, such as 'flows.CO2'."""
    found: dict[str, Any] = {}
    for field in attrs.fields(type(stream)):
        item = getattr(stream, field.name)
        if isinstance(item, Mapping):
            found |= {f"{field.name}.{key}": entry for key, entry in item.items()}
        elif item is not None:
            found[field.name] = item
    return found


def amount_of(stream: Stream) -> Value | None:
    """Return how much flows: a stream's `mass_flow`, or else the first amount that it declares."""
    names = ["mass_flow", *(name for name, how in carried(type(stream)) if how.extensive)]
    return next((x for name in names if isinstance(x := getattr(stream, name, None), Value)), None)


def mixture(feeds: Sequence[S], weights: Sequence[Value | None]) -> S:
    """Return streams of one kind mixed field by field, with their means by some weights."""
    kind = type(feeds[0])
    fields: dict[str, Any] = {}
    declared = dict(carried(kind))
    for name in (field.name for field in attrs.fields(kind) if field.init):
        items, how = [getattr(feed, name) for feed in feeds], declared.get(name)
        if how is None:
            if any(isinstance(item, Value) or item != items[0] for item in items):
                raise FlowcostError(
                    f"their {name} differs. Mix like with like, or give the kind a mix method."
                )
        elif name == "pressure":
            known = [item for item in items if item is not None]
            fields[name] = minimum(*known) if known else None
        elif all(isinstance(item, Mapping) for item in items):
            fields[name] = _mixed_tables(items, weights, how)
        else:
            fields[name] = _mixed(items, weights, how)
    return feeds[0].replace(**fields)


def _mixed_tables(
    tables: Sequence[Mapping[str, Any]], weights: Sequence[Value | None], how: Carried
) -> dict[str, Any]:
    """Mix key by key. A composition must be known of all, and counts a missing key as zero."""
    is_composition = how.unit is not None and not how.extensive
    if is_composition and not all(tables):
        return {}
    mixed = {}
    for key in dict.fromkeys(key for table in tables for key in table):
        holders = [i for i, table in enumerate(tables) if is_composition or key in table]
        items = [tables[i].get(key, as_value(0)) for i in holders]
        mixed[key] = _mixed(items, [weights[i] for i in holders], how)
    return {key: item for key, item in mixed.items() if item is not None}


def _mixed(items: Sequence[Any], weights: Sequence[Value | None], how: Carried) -> Any:
    """Return the sum, the mean (the first, if nothing flows) or the word they share, or None."""
    if not all(isinstance(item, Value) for item in items):
        is_shared = all(not isinstance(item, Value) for item in items) and len(set(items)) == 1
        return items[0] if is_shared else None
    if how.extensive:
        return total(items)
    known = [weight for weight in weights if weight is not None]
    if len(known) < len(items):
        raise FlowcostError("they carry no amount to take a mean by. Declare one as extensive.")
    whole = total(known)
    weighted = total(item * weight for item, weight in zip(items, known, strict=True))
    return where(whole > 0, weighted / whole, items[0])
