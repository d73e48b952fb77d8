"""A unit that raises steam, from the water at its `feedwater` inlet or else from make-up."""

from attrs import frozen

from flowcost import api
from flowcost.api import steam_tables
from flowcost.plugins.power import demands
from flowcost.plugins.properties import steam
from flowcost.plugins.sources import ENERGY_BALANCE

# The optional inlet of a unit that raises steam.
FEEDWATER = {"feedwater": api.Port(api.Steam, optional=True)}
# In degC.
HOTTEST_STEAM = api.Range(None, 620, source=api.assumed("what steam pipes take"))
# Its optional outlet.
STEAM = {"steam": api.Port(api.Steam, optional=True)}
# A mixer gives hot and cold condensates the lower pressure, where this share of them may flash.
_FLASHED = 0.2


@frozen(eq=False)
class Drum:
    """The states between which water is heated, as `SteamRaiser.drum` returns them.

    Attributes
    ----------
    water : Water
        The feedwater as it enters, or make-up water if that inlet is open.
    feed, make_up : Value
        The enthalpies of the feedwater and of the make-up, once pumped.
    pressure, temperature, enthalpy : Value
        The state of the steam.
    boiling : Value
        The boiling point at that pressure.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import raising
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=raising.FEEDWATER, outlets=raising.STEAM)
    ... class Demo(raising.SteamRaiser):
    ...     def performance(self, sheet):
    ...         drum = self.drum(sheet, "10 bar", api.constant("600 degC"))
    ...         sheet.value("heat_per_kg", drum.enthalpy - drum.feed, "kJ/kg")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.heat_per_kg']:,.0f}")
    2,671 kJ / kg
    """

    water: steam.Water
    feed: api.Value
    make_up: api.Value
    pressure: api.Value
    boiling: api.Value
    temperature: api.Value
    enthalpy: api.Value


class SteamRaiser:
    """A base for a unit that raises steam, with the ports `FEEDWATER` and `STEAM`.

    Attributes
    ----------
    feedwater : Steam or None
        The feedwater inlet.
    steam_pressure : Value or None
        A parameter: the steam's pressure.
    steam_temperature : Value or None
        A parameter: the steam's temperature. Without it, the steam is saturated.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import raising
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=raising.FEEDWATER, outlets=raising.STEAM)
    ... class Demo(raising.SteamRaiser):
    ...     def performance(self, sheet):
    ...         drum = self.drum(sheet, "10 bar", api.constant("600 degC"))
    ...         sheet.enters("Waste heat", self.raise_steam(sheet, drum, api.constant("50 MW")))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.add("user", "sink", inlets={"feed": "a.steam"}).run()
    >>> print(f"{result['a.steam_flow']:,.1f}")
    18.7 kg / s
    """

    feedwater: api.Steam | None
    steam_pressure = api.optional("bar", "Steam pressure", limits=api.POSITIVE)
    steam_temperature = api.optional(
        "degC", "Steam temperature, if it is superheated", valid=HOTTEST_STEAM
    )

    def drum(self, sheet: api.Sheet, usual: str, gas: api.Value) -> Drum:
        """Name the state of the unit's steam.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.
        usual : str
            The pressure if the user sets none, like "10 bar". Feedwater at a higher pressure raises
            it.
        gas : Value
            The highest temperature of the gas that heats it.

        Returns
        -------
        Drum
            The states, for `raise_steam`.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.power import raising
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=raising.FEEDWATER, outlets=raising.STEAM)
        ... class Demo(raising.SteamRaiser):
        ...     def performance(self, sheet):
        ...         self.drum(sheet, "10 bar", api.constant("600 degC"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.steam_temperature']:,.0f}")
        180 degC
        """
        fresh = steam.entering(sheet, "make_up", steam.fresh_water(api.constant("0 kg/s")))
        water = steam.entering(sheet, "feedwater", self.feedwater) if self.feedwater else fresh
        source = api.assumed("usual for this service, or else that of its feedwater")
        pressure = sheet.value("steam_pressure", api.maximum(usual, water.pressure), source=source)
        steam.check_pressure(sheet, pressure)
        tables = steam_tables.TABLES
        boiling = steam_tables.boiling_point(pressure)
        boiling = sheet.value("boiling_point", boiling, "degC", source=tables)
        if self.steam_temperature is None:
            enthalpy = steam_tables.enthalpy_at_quality(pressure, api.constant(1))
        else:
            message = "water at its steam_pressure boils at {boiling}. Raise steam_temperature."
            sheet.require(self.steam_temperature > boiling, message, boiling=boiling)
            message = "its gas, at {gas}, cannot superheat its steam. Lower steam_temperature."
            sheet.require(self.steam_temperature < gas, message, gas=gas)
            enthalpy = steam_tables.steam_enthalpy(pressure, self.steam_temperature)
        enthalpy = sheet.value("steam_enthalpy", enthalpy, "kJ/kg", source=tables)
        message = "its feedwater, at {enthalpy}, boils or is steam already. Connect liquid water."
        is_liquid = steam_tables.quality(water.pressure, water.enthalpy) < _FLASHED
        is_liquid &= steam_tables.quality(pressure, water.enthalpy) < 0.01
        sheet.require(is_liquid, message, enthalpy=water.enthalpy)
        feed, make_up = (
            sheet.value(
                name,
                each.enthalpy + steam.pump_work(pressure - each.pressure),
                "kJ/kg",
                label,
                source=ENERGY_BALANCE,
            )
            for name, label, each in (
                ("pumped_feedwater", "Enthalpy of the feedwater, pumped", water),
                ("pumped_make_up", "Enthalpy of the make-up, pumped", fresh),
            )
        )
        hottest = sheet.value("steam_temperature", boiling, source=tables)
        return Drum(water, feed, make_up, pressure, boiling, hottest, enthalpy)

    def raise_steam(
        self, sheet: api.Sheet, drum: Drum, heat: api.Value, most: api.Value | None = None
    ) -> api.Value:
        """Send out the steam that some heat raises. With its `steam` outlet open, it raises none.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.
        drum : Drum
            The states that `drum` returned.
        heat : Value
            The heat that is available.
        most : Value, optional
            The greatest mass flow of steam to raise.

        Returns
        -------
        Value
            The heat used.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> from flowcost.plugins.power import raising
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=raising.FEEDWATER, outlets=raising.STEAM)
        ... class Demo(raising.SteamRaiser):
        ...     def performance(self, sheet):
        ...         drum = self.drum(sheet, "10 bar", api.constant("600 degC"))
        ...         sheet.enters("Waste heat", self.raise_steam(sheet, drum, api.constant("50 MW")))
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> result = plant.add("user", "sink", inlets={"feed": "a.steam"}).run()
        >>> print(f"{result['a.steam_flow']:,.1f}")
        18.7 kg / s
        """
        heat = api.maximum(heat, 0) if sheet.is_connected("steam") else api.constant("0 MW")
        flow = heat / (drum.enthalpy - drum.feed)
        flow = flow if most is None else api.minimum(flow, api.maximum(most, 0))
        if self.feedwater is not None:
            flow = sheet.value("feedwater_needed", flow, "kg/s", source=ENERGY_BALANCE)
            sheet.tally(demands.FEEDWATER, flow)
            brought = drum.water.mass_flow * api.maximum(drum.feed - drum.make_up, 0)
            flow = api.minimum(flow, (heat + brought) / (drum.enthalpy - drum.make_up))
        flow = sheet.value("steam_flow", flow, "kg/s", "Steam raised", source=ENERGY_BALANCE)
        fed = api.minimum(flow, drum.water.mass_flow)
        make_up = sheet.value("make_up", flow - fed, "kg/s", "Make-up water", source=ENERGY_BALANCE)
        sheet.enters("Make-up water", steam.fresh_water(make_up))
        if self.feedwater is not None:
            spare = drum.water.mass_flow - fed
            sheet.leaves("Spare feedwater", drum.water.stream().replace(mass_flow=spare))
            message = "it drains {spare} of hot feedwater that it has no use for. Send it less."
            is_hot = drum.water.temperature > "60 degC"
            sheet.warn(is_hot & (spare > 0.01 * drum.water.mass_flow), message, spare=spare)
        pumps = fed * (drum.feed - drum.water.enthalpy)
        pumps += make_up * steam.pump_work(drum.pressure - "1.01325 bar")
        sheet.consumes(sheet.value("pump_power", pumps, "MW", source=ENERGY_BALANCE))
        if sheet.is_connected("steam"):
            sheet.outlet("steam", api.Steam(flow, drum.pressure, drum.temperature, drum.enthalpy))
        used = flow * drum.enthalpy - fed * drum.feed - make_up * drum.make_up
        return sheet.value("steam_duty", used, "MW", "Heat to steam", source=ENERGY_BALANCE)
