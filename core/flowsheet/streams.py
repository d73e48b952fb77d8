"""The four kinds of stream that units of any plugin share."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

from attrs import frozen

from flowcost.hooks.streams import Stream, carries, mixture
from flowcost.thermo import energy, steam_tables
from flowcost.thermo.species import is_formula, molar_mass
from flowcost.trace.functions import total, where
from flowcost.trace.provenance import POSITIVE
from flowcost.trace.value import Value, as_value

# Assumed bounds for what is not known: the heat of very hot steam, and methane's heating value.
_MOST_HEAT, _MOST_HEATING_VALUE = "4000 kJ/kg", "56 MJ/kg"


@frozen(eq=False)
class Material(Stream):
    """A mixture by species, or just those species that its source models.

    Parameters
    ----------
    flows : mapping of str to Value, optional
        Molar flows by chemical formula.
    temperature, pressure : Value, optional
        Its state, or None where its source does not model that.
    amounts : mapping of str to Value, optional
        Further facts for units downstream that add and divide with the flow, such as fly ash.
    traits : mapping, optional
        Further values or words that do not, such as the kind of fuel.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         air = api.Material(
    ...             {"N2": api.constant("79 kmol/h"), "O2": api.constant("21 kmol/h")}
    ...         )
    ...         sheet.value("mass_flow", air.mass_flow, "kg/h")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.mass_flow']:,.0f}")
    2,885 kg / h
    """

    flows: Mapping[str, Value] = carries("kmol/h", extensive=True, default={})
    temperature: Value | None = carries("degC", guess=25, default=None)
    pressure: Value | None = carries("bar", guess=1, limits=POSITIVE, default=None)
    amounts: Mapping[str, Value] = carries(None, extensive=True, default={})
    traits: Mapping[str, Any] = carries(None, default={})

    def flow(self, species: str) -> Value:
        """Return the molar flow of one species, zero if it is absent.

        Parameters
        ----------
        species : str
            A chemical formula.

        Returns
        -------
        Value
            The molar flow.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         air = api.Material(
        ...             {"N2": api.constant("79 kmol/h"), "O2": api.constant("21 kmol/h")}
        ...         )
        ...         sheet.value("oxygen", air.flow("O2") / air.molar_flow, "%")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.oxygen']:,.0f}")
        21 %
        """
        return self.flows[species] if species in self.flows else as_value("0 kmol/h")

    def mass(self, species: str) -> Value:
        """Return the mass flow of one species.

        Parameters
        ----------
        species : str
            A chemical formula.

        Returns
        -------
        Value
            The mass flow, zero if the species is absent.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         air = api.Material(
        ...             {"N2": api.constant("79 kmol/h"), "O2": api.constant("21 kmol/h")}
        ...         )
        ...         sheet.value("oxygen", air.mass("O2"), "kg/h")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.oxygen']:,.0f}")
        672 kg / h
        """
        return self.flow(species) * molar_mass(species)

    @property
    def molar_flow(self) -> Value:
        """The molar flow of all species."""
        return total(self.flows.values()) if self.flows else as_value("0 kmol/h")

    @property
    def mass_flow(self) -> Value:
        """The mass flow of all species."""
        return total(map(self.mass, self.flows)) if self.flows else as_value("0 kg/h")

    def with_flows(self, **flows: Value) -> Self:
        """Return a copy with the molar flows of some species changed or added.

        Parameters
        ----------
        **flows : Value
            The new molar flows, by chemical formula.

        Returns
        -------
        Material
            The copy.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         air = api.Material(
        ...             {"N2": api.constant("79 kmol/h"), "O2": api.constant("21 kmol/h")}
        ...         )
        ...         sheet.value("moist", air.with_flows(H2O=api.constant("2 kmol/h")).molar_flow)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.moist']:,.0f}")
        102 kmol / h
        """
        return self.replace(flows={**self.flows, **flows})

    @classmethod
    def mix(cls, feeds: Sequence[Self]) -> Self:
        """Return the mixture. Gases keep their enthalpy, and any other mean is by mole.

        Parameters
        ----------
        feeds : list of streams
            One or more streams of this kind.

        Returns
        -------
        Material
            One material, at the lowest of the pressures.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         flows = {"N2": api.constant("1 kmol/s")}
        ...         feeds = [api.Material(flows, api.constant(t)) for t in ("20 degC", "100 degC")]
        ...         sheet.value("mixed", api.Material.mix(feeds).temperature, "degC")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.mixed']:,.0f}")
        60 degC
        """
        mixed = mixture(feeds, [feed.molar_flow for feed in feeds])
        heats = [
            energy.gas_energy(feed.flows, feed.temperature)
            for feed in feeds
            if feed.flows and feed.temperature is not None and all(map(energy.is_gas, feed.flows))
        ]
        if len(heats) < len(feeds) or mixed.temperature is None:
            return mixed
        found = energy.gas_temperature(mixed.flows, total(heats))
        # There is no such temperature if nothing flows.
        return mixed.replace(temperature=where(found == found, found, mixed.temperature))

    def species_flows(self) -> Mapping[str, Value]:
        return self.flows

    def energy_flow(self) -> Value:
        gases = {species: flow for species, flow in self.flows.items() if energy.is_gas(species)}
        temperature = as_value("25 degC") if self.temperature is None else self.temperature
        return energy.gas_energy(gases, temperature) - self._heat_of_condensing(temperature)

    def unknown_heat(self) -> Value | None:
        others = [self.mass(species) for species in self.flows if not energy.is_gas(species)]
        heats = [total(others) * _MOST_HEATING_VALUE] if others else []
        if self.temperature is None:
            heats.append(self.mass_flow * _MOST_HEAT)
        elif "H2O" in self.flows:  # a unit may take its water for vapour all the same
            heats.append(self._heat_of_condensing(self.temperature))
        return total(heats) if heats else None

    def _heat_of_condensing(self, temperature: Value) -> Value:
        if "H2O" not in self.flows:
            return as_value(0)
        pressure = as_value("1.01325 bar") if self.pressure is None else self.pressure
        return energy.heat_of_condensing(self.flows, temperature, pressure)


@frozen(eq=False)
class SolidFuel(Stream):
    """A solid fuel, as received.

    Parameters
    ----------
    mass_flow : Value
        Its flow, with its moisture and ash.
    heating_value : Value
        Its higher heating value.
    composition : mapping of str to Value, optional
        The share by mass of each element, "ash" and "moisture", where that is known.
    traits : mapping, optional
        Further values or words for units downstream.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         coal = api.SolidFuel(api.constant("10 kg/s"), api.constant("27 MJ/kg"))
    ...         sheet.value("heat", coal.heat_flow, "MW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.heat']:,.0f}")
    270 MW
    """

    mass_flow: Value = carries("tonne/h", extensive=True)
    heating_value: Value = carries("MJ/kg", guess=25)
    composition: Mapping[str, Value] = carries("%", default={})
    traits: Mapping[str, Any] = carries(None, default={})

    @property
    def heat_flow(self) -> Value:
        """The heat that burning it gives, by the higher heating value."""
        return self.mass_flow * self.heating_value

    def species_flows(self) -> Mapping[str, Value]:
        parts = {"H2O" if key == "moisture" else key: x for key, x in self.composition.items()}
        return {
            part: share * self.mass_flow / molar_mass(part)
            for part, share in parts.items()
            if is_formula(part)
        }

    def energy_flow(self) -> Value:
        return self.heat_flow


@frozen(eq=False)
class Steam(Stream):
    """Steam or water, with as much of its state as its source models.

    Parameters
    ----------
    mass_flow : Value
        Its flow.
    pressure, temperature, enthalpy : Value, optional
        Its state, with None for what is not known. The enthalpy is that of the steam tables.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         steam = api.Steam(*map(api.constant, ("10 kg/s", "100 bar", "500 degC")))
    ...         sheet.value("energy", steam.energy_flow(), "MW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.energy']:,.1f}")
    32.7 MW
    """

    mass_flow: Value = carries("kg/s", extensive=True)
    pressure: Value | None = carries("bar", guess=1, limits=POSITIVE, default=None)
    temperature: Value | None = carries("degC", guess=25, default=None)
    enthalpy: Value | None = carries("kJ/kg", guess=105, default=None)

    @classmethod
    def mix(cls, feeds: Sequence[Self]) -> Self:
        """Return the mixture, by its enthalpy. A unit that needs its temperature looks it up.

        Parameters
        ----------
        feeds : list of streams
            One or more streams of this kind.

        Returns
        -------
        Steam
            One stream at the lowest of the pressures, with no temperature.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         flow = api.constant("1 kg/s")
        ...         feeds = [
        ...             api.Steam(flow, enthalpy=api.constant(h))
        ...             for h in ("200 kJ/kg", "2800 kJ/kg")
        ...         ]
        ...         sheet.value("mixed", api.Steam.mix(feeds).enthalpy, "kJ/kg")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.mixed']:,.0f}")
        1,500 kJ / kg
        """
        known = [feed.replace(temperature=None, enthalpy=feed.known_enthalpy()) for feed in feeds]
        return super().mix(known)

    def known_enthalpy(self) -> Value | None:
        """Return its enthalpy, from its pressure and temperature if need be.

        Returns
        -------
        Value or None
            The specific enthalpy, or None if too little of its state is known.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         steam = api.Steam(*map(api.constant, ("10 kg/s", "100 bar", "500 degC")))
        ...         sheet.value("enthalpy", steam.known_enthalpy())
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.enthalpy']:,.0f}")
        3,375 kJ / kg
        """
        if self.enthalpy is None and self.pressure is not None and self.temperature is not None:
            return steam_tables.steam_enthalpy(self.pressure, self.temperature)
        return self.enthalpy

    def species_flows(self) -> Mapping[str, Value]:
        return {"H2O": self.mass_flow / molar_mass("H2O")}

    def energy_flow(self) -> Value:
        enthalpy = self.known_enthalpy()
        return (
            as_value("0 MW") if enthalpy is None else energy.water_energy(self.mass_flow, enthalpy)
        )

    def unknown_heat(self) -> Value | None:
        return self.mass_flow * _MOST_HEAT if self.known_enthalpy() is None else None


@frozen(eq=False)
class Power(Stream):
    """Shaft or electric power that one unit hands to another.

    Parameters
    ----------
    power : Value
        The power.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("half", api.Power(api.constant("8 MW")).portion(0.5).power)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.half']:,.0f}")
    4 MW
    """

    power: Value = carries("MW", extensive=True)

    def species_flows(self) -> Mapping[str, Value]:
        return {}

    def energy_flow(self) -> Value:
        return self.power
