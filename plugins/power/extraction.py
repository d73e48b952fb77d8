"""The steam of a reboiler, which comes by its steam port or else from the hosts by a stated rule.

Under that rule the heat of extracted steam would otherwise have become power or gone to the
condenser, and the condenser cannot take less than none.
"""

from flowcost import api
from flowcost.plugins.properties import steam

_BALANCE = api.Source("energy balance")
_RELIEF = api.PlantQuantity(
    "heat_from_condensers", "MW", "Heat kept from the hosts' condensers", headline=False
)
# The optional inlet of a reboiler.
INLETS = {"steam": api.Port(api.Steam, optional=True)}
# Its optional outlets.
OUTLETS = {"condensate": INLETS["steam"], "spare_steam": INLETS["steam"]}
STEAM_DEMAND = api.PlantQuantity(
    "steam_demand", "kg/s", "Steam that reboilers need", headline=False
)
_AMINE_REBOILER = "122 degC"  # the IECM report, Table 6
_MOST = 0.9  # of the condenser's duty; assumed, since a low-pressure turbine needs some flow


def condense(sheet: api.Sheet, recovered: api.Value, gross: api.Value) -> None:
    """Name the part of the heat that a host recovers from its fuel but does not turn into power.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    recovered : Value
        The heat that becomes power or reaches the condenser.
    gross : Value
        The host's gross power.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         extraction.condense(sheet, api.constant("1500 MW"), api.constant("700 MW"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.host_condenser_duty']:,.0f}")
    800 MW
    """
    label = "Heat to the condenser, with no extraction"
    rejected = sheet.value("host_condenser_duty", recovered - gross, "MW", label, source=_BALANCE)
    sheet.tally(api.plant.CONDENSER_DUTY, rejected)
    message = (
        "it makes {gross} from only {recovered} of recovered heat, which is impossible. "
        "Raise its heat rate."
    )
    recovered = sheet.convert(recovered, "MW")
    sheet.require(rejected >= 0, message, gross=gross, recovered=recovered)


def extract(sheet: api.Sheet, heat: api.Value, derate: api.Value) -> api.Value:
    """Take steam from the hosts by the rule.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    heat : Value
        The heat that the steam gives.
    derate : Value
        The output that the hosts would lose by giving that heat.

    Returns
    -------
    Value
        The output lost: `derate`, or zero if the steam is bought.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         extraction.extract(sheet, api.constant("100 MW"), api.constant("25 MW"))
    >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.net_power']:,.0f}")
    675 MW
    """
    label, limits = "Heat kept from the host's condenser", api.NON_NEGATIVE
    sheet.tally(
        _RELIEF,
        sheet.value("condenser_relief", heat - derate, "MW", label, source=_BALANCE, limits=limits),
    )
    return sheet.takes_steam(heat, derate)


def reboil(
    sheet: api.Sheet, supply: api.Steam, duty: api.Value, temperature: api.Value | str
) -> None:
    """Condense as much steam as a reboiler at some temperature needs, and pass the rest on.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    supply : Steam
        The unit's steam inlet.
    duty : Value
        The reboiler's duty.
    temperature : Value or str
        The reboiler's temperature.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=extraction.INLETS, outlets=extraction.OUTLETS)
    ... class Demo:
    ...     def performance(self, sheet):
    ...         extraction.reboil(sheet, self.steam, api.constant("100 MW"), "120 degC")
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.add("steam", "steam_feed").connect("steam", "a.steam").run()
    >>> print(f"{result['a.steam_needed']:,.1f}")
    46.9 kg / s
    """
    inlet = steam.entering(sheet, "steam", supply)
    steam.check_pressure(sheet, inlet.pressure)
    liquid = api.steam_tables.boiling_water_enthalpy(inlet.pressure)
    water = steam.state(sheet, "condensate", inlet.mass_flow, inlet.pressure, liquid)
    message = (
        "its steam condenses at {steam}, which cannot heat a reboiler at {reboiler}. "
        "Take it at a higher pressure."
    )
    shown = {"steam": water.temperature, "reboiler": api.constant(temperature)}
    sheet.require(water.temperature > temperature, message, **shown)
    message = "its steam inlet is fed liquid water, at {temperature}. Connect steam."
    sheet.require(inlet.enthalpy > 1.001 * liquid, message, temperature=inlet.temperature)
    needed = duty / (inlet.enthalpy - liquid)
    needed = sheet.value("steam_needed", needed, "kg/s", source=_BALANCE, headline=True)
    given = sheet.value("steam_supplied", inlet.mass_flow, "kg/s", source=_BALANCE)
    sheet.tally(STEAM_DEMAND, needed)
    if sheet.is_connected("spare_steam"):  # it asks for those after it too
        sheet.tally(STEAM_DEMAND, sheet.downstream(STEAM_DEMAND, default=0, outlet="spare_steam"))
    message = "it needs {needed} of steam and gets {given}. Send it more, or treat less gas."
    sheet.require(given >= (1 - 1e-6) * needed, message, needed=needed, given=given)
    spare = api.maximum(given - needed, 0)
    if not sheet.is_connected("spare_steam"):
        message = (
            "it vents {spare} of steam that it has no use for. Connect spare_steam, or send less."
        )
        sheet.warn(spare > 0.01 * needed, message, spare=spare)
    sheet.outlet("condensate", water.stream().replace(mass_flow=needed))
    sheet.outlet("spare_steam", inlet.stream().replace(mass_flow=spare))


def take(
    sheet: api.Sheet,
    supply: api.Steam | None,
    duty: api.Value,
    derate: api.Value,
    temperature: api.Value | str,
) -> api.Value:
    """Heat a reboiler by its steam port or, if that is open, by the rule.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    supply : Steam or None
        The unit's steam inlet, which is None if it is open.
    duty : Value
        The reboiler's duty.
    derate : Value
        The output that the hosts would lose by giving that heat.
    temperature : Value or str
        The reboiler's temperature.

    Returns
    -------
    Value
        The output lost by the rule, which is zero if the steam is piped or bought.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=extraction.INLETS, outlets=extraction.OUTLETS)
    ... class Demo:
    ...     def performance(self, sheet):
    ...         duty = api.constant("100 MW")
    ...         extraction.take(sheet, self.steam, duty, 0.25 * duty, "120 degC")
    >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.derate']:,.0f}")
    25 MW
    """
    if supply is None:
        if any(map(sheet.is_connected, OUTLETS)):
            sheet.refuse("it has no steam to pass on. Connect inlets.steam too.")
        return extract(sheet, duty, derate)
    reboil(sheet, supply, duty, temperature)
    return sheet.convert(0, "MW")


def heat(
    sheet: api.Sheet, supply: api.Steam | None, duty: api.Value, derate: api.Value, price: api.Value
) -> api.Value:
    """Heat an amine reboiler, as `take` does.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    supply : Steam or None
        The unit's steam inlet, which is None if it is open.
    duty : Value
        The reboiler's duty.
    derate : Value
        The output that the hosts would lose by giving that heat.
    price : Value
        The price of power. Piped steam is worth `derate` at this price, in this unit's own cost per
        tonne only.

    Returns
    -------
    Value
        The output lost by the rule, which is zero if the steam is piped or bought.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=extraction.INLETS, outlets=extraction.OUTLETS)
    ... class Demo:
    ...     def performance(self, sheet):
    ...         duty, price = api.constant("100 MW"), api.constant("60 USD_2021/MWh")
    ...         extraction.heat(sheet, self.steam, duty, 0.25 * duty, price)
    >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.derate']:,.0f}")
    25 MW
    """
    lost = take(sheet, supply, duty, derate, _AMINE_REBOILER)
    if supply is not None:
        worth = derate * price * sheet.lookup(api.plant.OPERATING_HOURS)
        sheet.value("steam_worth", worth, "$/yr", "Worth of the steam taken", source=_BALANCE)
    return lost


def check(sheet: api.Sheet) -> None:
    """Refuse a plant whose hosts lack the steam. Call it from `results`.

    It names the `extraction_share` of the hosts' condenser duty, and warns above 90 %.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         extraction.extract(sheet, api.constant("400 MW"), api.constant("100 MW"))
    ...     def results(self, sheet):
    ...         extraction.check(sheet)
    >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.extraction_share']:,.0f}")
    27 %
    """
    if "condenser_relief" not in sheet or sheet.has(api.plant.BOUGHT_STEAM):
        return
    if not sheet.has(api.plant.CONDENSER_DUTY):
        if sheet.has(api.plant.NET_POWER):
            message = (
                "its steam is charged as lost output, but no unit says that it has a steam cycle. "
                "Connect inlets.steam or, under [plant], set steam_price."
            )
            sheet.warn(sheet["condenser_relief"] >= 0, message)
        return
    label = "Share of the host's condenser duty that extraction takes"
    share = sheet.lookup(_RELIEF) / sheet.lookup(api.plant.CONDENSER_DUTY)
    share = sheet.value("extraction_share", share, "%", label, source=_BALANCE)
    fault = "the steam for capture takes {share} of the heat that reaches the host's condenser"
    fix = "Capture less, or check the host's heat rate."
    sheet.require(share <= 1, f"{fault}, which is impossible. {fix}", share=share)
    message = f"{fault}, which leaves the low-pressure turbine too little flow. {fix}"
    sheet.warn(share > _MOST, message, share=share)


class SteamHeated:
    """A base for a unit that takes low-pressure steam, with the ports `INLETS` and `OUTLETS`.

    Attributes
    ----------
    steam : Steam or None
        The steam inlet.
    power_loss : Value
        A parameter: the power lost for the heat of steam, if the steam inlet is open.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.power import extraction
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", inlets=extraction.INLETS, outlets=extraction.OUTLETS)
    ... class Demo(extraction.SteamHeated):
    ...     def performance(self, sheet):
    ...         self.take_steam(sheet, api.constant("100 MW"), "120 degC")
    >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.derate']:,.1f}")
    25.1 MW
    """

    steam: api.Steam | None
    power_loss = api.parameter(
        "%",
        25.1,
        "Power lost for the heat of steam, if its steam inlet is open",
        source=api.calibrated("to the gross power of both capture cases in IECM 2025, Table 15"),
    )

    def take_steam(self, sheet: api.Sheet, duty: api.Value, temperature: api.Value | str) -> None:
        """Take the steam for a duty at some temperature.

        Parameters
        ----------
        sheet : Sheet
            The unit's sheet.
        duty : Value
            The reboiler's duty.
        temperature : Value or str
            The reboiler's temperature.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> from flowcost.plugins.power import extraction
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=extraction.INLETS, outlets=extraction.OUTLETS)
        ... class Demo(extraction.SteamHeated):
        ...     def performance(self, sheet):
        ...         self.take_steam(sheet, api.constant("100 MW"), "120 degC")
        >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.derate']:,.1f}")
        25.1 MW
        """
        take(sheet, self.steam, duty, self.power_loss * duty, temperature)
