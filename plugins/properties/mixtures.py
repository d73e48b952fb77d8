"""Compositions, and a feed that is given by one."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.sources import MASS_BALANCE

# Printed analyses are rounded, so they seldom add up to exactly 100 %.
_ROUNDING = 0.005


def normalised(
    sheet: api.Sheet, name: str, shares: Mapping[str, api.Value]
) -> dict[str, api.Value]:
    """Return shares scaled to add up to one. More than 0.5 % from that, the case is an error.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        The name of the input that holds them, for the values and the messages.
    shares : mapping of str to Value
        The shares by key.

    Returns
    -------
    dict of str to Value
        The scaled shares.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import mixtures
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     shares = api.table("%", {"N2": 79, "O2": 20.6})
    ...     def performance(self, sheet):
    ...         sheet.value("oxygen", mixtures.normalised(sheet, "shares", self.shares)["O2"], "%")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.oxygen']:,.2f}")
    20.68 %
    """
    whole = sheet.value(
        f"{name}_sum", api.total(shares.values()), "%", "Sum of the shares", source=MASS_BALANCE
    )
    message = f"its {name} adds up to {{whole}}. Make the shares add up to 100 %."
    sheet.require(abs(whole - 1) <= _ROUNDING, message, whole=whole)
    return {key: share / whole for key, share in shares.items()}


def check_species(sheet: api.Sheet, name: str, shares: Mapping[str, object]) -> None:
    """Refuse a table whose keys are not chemical formulas.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        The name of the input that holds them, for the values and the messages.
    shares : mapping
        The table.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import mixtures
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         mixtures.check_species(sheet, "composition", {"oxygen": 21})
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> try:
    ...     plant.run()
    ... except api.FlowcostError as error:
    ...     print(str(error).partition(". ")[0])
    a: in its composition, 'oxygen' is not a chemical formula
    """
    for species in shares:
        try:
            api.atoms(species)
        except api.FlowcostError as error:
            sheet.refuse(f"in its {name}, {error}")


def composition_of(sheet: api.Sheet, name: str, fuel: api.Fuel) -> dict[str, api.Value]:
    """Name a registered fuel's composition as `<name>.<key>`, and return it.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    name : str
        What begins the names of the values.
    fuel : Fuel
        The fuel.

    Returns
    -------
    dict of str to Value
        The named shares.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import mixtures
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     coal = api.fuel("illinois_6")
    ...     def performance(self, sheet):
    ...         mixtures.composition_of(sheet, "analysis", self.coal)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.analysis.C']:,.2f}")
    63.75 %
    """
    return {
        key: sheet.value(
            f"{name}.{key}", f"{share} %", "%", f"{key} in {fuel.name}", source=fuel.source
        )
        for key, share in fuel.composition.items()
    }


def mean_molar_mass(fractions: Mapping[str, api.Value]) -> api.Value:
    """Return the molar mass of a mixture from its mole fractions.

    Parameters
    ----------
    fractions : mapping of str to Value
        Mole fractions by chemical formula.

    Returns
    -------
    Value
        The molar mass.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import mixtures
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     air = api.table("%", {"N2": 79, "O2": 21})
    ...     def performance(self, sheet):
    ...         sheet.value("molar_mass", mixtures.mean_molar_mass(self.air), "kg/kmol")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.molar_mass']:,.2f}")
    28.85 kg / kmol
    """
    return api.total(share * api.molar_mass(species) for species, share in fractions.items())


_AMBIENT = api.assumed("ambient")


class MaterialFeed:
    """A base for a feed of a mixture from outside, with the outlet "material".

    Attributes
    ----------
    mass_flow, molar_flow : Value or None
        Parameters, of which the user sets one.
    composition : mapping of str to Value
        A parameter: the mole fractions.
    fuel : Fuel or None
        A parameter: a gas whose composition to take instead.
    temperature, pressure : Value
        Parameters: its state, by default ambient.
    price : Value or None
        A parameter: its price by mass.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.properties import mixtures
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", outlets={"material": api.Port(api.Material, optional=True)})
    ... class Demo(mixtures.MaterialFeed):
    ...     composition = api.table("%", {"O2": 100})
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.run({"a.molar_flow": "1000 kmol/h"})
    >>> print(f"{result['a.mass_flow']:,.0f}")
    32 tonne / h
    """

    mass_flow = api.optional("tonne/h", "Mass flow")
    molar_flow = api.optional("kmol/h", "Molar flow")
    composition = api.table("%(volume, wet)", label="Mole fraction")
    fuel = api.fuel(label="A gas whose composition to take")
    temperature = api.parameter("degC", 25, "Temperature", source=_AMBIENT)
    pressure = api.parameter("bar", 1.01325, "Pressure", source=_AMBIENT, limits=api.POSITIVE)
    price = api.optional("$/tonne", "Price", limits=api.UNBOUNDED)

    def performance(self, sheet: api.Sheet) -> None:
        """Name the feed's molar mass and the flow that the user did not set, and send it out.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.properties import mixtures
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", outlets={"material": api.Port(api.Material, optional=True)})
        ... class Demo(mixtures.MaterialFeed):
        ...     composition = api.table("%", {"O2": 100})
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> result = plant.run({"a.mass_flow": "32 tonne/h"})
        >>> print(f"{result['a.material.flows.O2']:,.0f}")
        1,000 kmol / h
        """
        fractions = normalised(sheet, "composition", self._composition(sheet))
        molar_mass = sheet.value("molar_mass", mean_molar_mass(fractions), "kg/kmol")
        if self.mass_flow is not None and self.molar_flow is None:
            sheet.value("molar_flow", self.mass_flow / molar_mass)
        elif self.molar_flow is not None and self.mass_flow is None:
            sheet.value("mass_flow", self.molar_flow * molar_mass)
        else:
            sheet.refuse("it needs one flow. Set either mass_flow or molar_flow.")
        flows = {species: share * sheet["molar_flow"] for species, share in fractions.items()}
        material = api.Material(flows, self.temperature, self.pressure)
        sheet.outlet("material", material, prices=self._prices())

    def _prices(self) -> Mapping[api.PlantQuantity, api.Value] | None:
        return None

    def _composition(self, sheet: api.Sheet) -> Mapping[str, api.Value]:
        if self.composition:
            check_species(sheet, "composition", self.composition)
            return self.composition
        if self.fuel is None or self.fuel.phase != "gas":
            sheet.refuse(
                'it has no composition. Give one by mole, like composition = { N2 = "79 %", '
                'O2 = "21 %" }, or name a gas as its fuel.'
            )
        return composition_of(sheet, "composition", self.fuel)

    def cost(self, sheet: api.Sheet) -> None:
        """Book the purchase of the feed, if it has a price.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.properties import mixtures
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", outlets={"material": api.Port(api.Material, optional=True)})
        ... class Demo(mixtures.MaterialFeed):
        ...     composition = api.table("%", {"O2": 100})
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> plant = plant.set({"a.mass_flow": "1 tonne/h", "a.price": "50 $/tonne"})
        >>> result = plant.run({"finance.capacity_factor": "100 %"})
        >>> print(f"{result['a.purchase']:,.0f}")
        438,000 USD_2021 / yr
        """
        if self.price is not None:
            category = "fuel" if self.fuel else ""
            sheet.variable_cost("purchase", self.price * sheet["mass_flow"], category=category)
