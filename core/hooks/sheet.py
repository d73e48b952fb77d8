"""What a hook is handed: the sheet that it writes on, a unit's ledger, and a cost line."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Literal, NoReturn

from attrs import frozen

from flowcost.hooks import plant
from flowcost.hooks.quantities import PlantQuantity
from flowcost.hooks.streams import Stream
from flowcost.trace.checks import Severity
from flowcost.trace.functions import total
from flowcost.trace.provenance import RangeLike, Source
from flowcost.trace.value import Operand, Value, as_condition

Rung = Literal["pfc", "tpc", "tcr", "fom", "vom"]


@frozen(eq=False)
class Line:
    """One entry on a unit's cost ladder, in the flowsheet's basis; O&M is by the year.

    An `adjust_cost` hook is given one, and `Ledger.lines` lists them.

    Attributes
    ----------
    unit : str
        The name of the unit that it belongs to.
    name : str
        Its name within that unit.
    rung : str
        The total that it adds to: "pfc" for equipment, "tpc", "tcr" for an owner's cost, "fom" or
        "vom".
    amount : Value
        The money.
    category : str
        Such as "fuel" or "labour", or "".
    is_step : bool
        Whether an accounting method added it.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> class DearFuel:
    ...     @api.hookimpl
    ...     def flowcost_adjust_cost(self, line):
    ...         return 2 * line.amount if line.category == "fuel" else None
    >>> print(f"{flowcost.load('ngcc', plugins=[DearFuel()]).run()['plant.coe']:.1f}")
    71.4 USD_2018 / MWh
    """

    unit: str
    name: str
    rung: Rung
    amount: Value
    category: str = ""
    is_step: bool = False


Flow = Stream | Value | Mapping[str, Value]


@frozen(eq=False)
class BalanceLine:
    """What enters a unit, with a `sign` of 1, or leaves it. A stream's line has its `port`."""

    label: str
    sign: int
    flows: tuple[Flow, ...] = ()
    rest: tuple[str, ...] = ()
    most: Value | None = None
    port: str = ""


RUNGS: dict[Rung, str] = {
    "pfc": "Process facilities cost (PFC)",
    "tpc": "Total plant cost (TPC)",
    "tcr": "Total capital requirement (TCR)",
    "fom": "Fixed O&M",
    "vom": "Variable O&M",
}


def unit_of(rung: Rung) -> str:
    """Return the unit of a rung's lines."""
    return "$/yr" if rung in ("fom", "vom") else "$"


class Sheet(ABC):
    """Names one unit's values, and books its streams, power, emissions and costs.

    Every hook is given one. What it names is known everywhere as "UNIT.NAME". `sheet[name]` returns
    a value that the unit has named, and `name in sheet` says whether it has. In a unit of measure,
    `$` means the flowsheet's basis; other money reaches it by a visible step.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.consumes(sheet.value("power", "900 kW"))
    ...     def cost(self, sheet):
    ...         sheet.capital("machine", sheet["power"] * "200 USD_2021/kW")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
    >>> print(f"{result['pump.machine']:,.0f}")
    180,000 USD_2021
    """

    @property
    @abstractmethod
    def name(self) -> str:
        """The name that the flowsheet gives this unit."""

    @property
    @abstractmethod
    def type(self) -> str:
        """The name of this unit's type."""

    @abstractmethod
    def __getitem__(self, name: str) -> Value:
        """Return a value that this unit has already named."""

    @abstractmethod
    def value(
        self,
        name: str,
        value: Operand,
        unit: str | None = None,
        label: str = "",
        *,
        source: Source | None = None,
        valid: RangeLike | None = None,
        limits: RangeLike | None = None,
        headline: bool = False,
        only_if: Value | None = None,
    ) -> Value:
        """Name a value of this unit, so that results show and explain it.

        Parameters
        ----------
        name : str
            Its name within the unit.
        value : Value, float or str
            Its formula.
        unit : str, optional
            The unit to show it in; by default that of the formula.
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        valid : Range or (low, high), optional
            Outside this range, in `unit`, the result has a warning.
        limits : Range or (low, high), optional
            Outside this range, in `unit`, the case is an error.
        headline : bool, default False
            Show it in the summary.
        only_if : Value, optional
            A condition. Where it fails, or a black box gives NaN, this value is NaN, shown as
            "none", and the case keeps its other results. An IRR is such a value.

        Returns
        -------
        Value
            The named value, to use in later formulas. If the user has set an `optional` parameter
            of this name, that is returned instead.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     flow = api.parameter("m3/h", 360)
        ...     def performance(self, sheet):
        ...         sheet.value(
        ...             "power", self.flow * "10 bar", "kW", "Hydraulic power", valid=(1, 500)
        ...         )
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
        >>> print(f"{result['pump.power']:,.0f}")
        100 kW
        """

    @abstractmethod
    def plant_value(
        self,
        name: PlantQuantity | str,
        value: Operand,
        unit: str | None = None,
        label: str = "",
        *,
        source: Source | None = None,
        only_if: Value | None = None,
        bottom_line: bool = False,
    ) -> Value:
        """Name a result of the whole plant, `plant.<name>`. It appears in the summary.

        Parameters
        ----------
        name : PlantQuantity or str
            A declared quantity, which brings its unit and label, or a plain name.
        value : Value, float or str
            Its formula.
        unit : str, optional
            The unit to show it in. A plain name needs one.
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        only_if : Value, optional
            A condition. Where it fails, or a black box gives NaN, this value is NaN, shown as
            "none", and the case keeps its other results. An IRR is such a value.
        bottom_line : bool, default False
            Have studies chart and rank it by default, as they do an NPV.

        Returns
        -------
        Value
            The named value.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def results(self, sheet):
        ...         per_kw = sheet.lookup(api.plant.TCR) / sheet.lookup(api.plant.NET_POWER)
        ...         sheet.plant_value("specific_capital", per_kw, "$/kW")
        >>> result = flowcost.load("igcc", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.specific_capital']:,.0f}")
        1,761 USD_2005 / kW
        """

    @abstractmethod
    def schedule(self, title: str, rows: Mapping[str, Mapping[str, Value]]) -> None:
        """Have reports show some named values as a table.

        Reports leave out rows and columns that hold only zeros.

        Parameters
        ----------
        title : str
            The table's title. Units that give the same title share one table.
        rows : mapping
            {row: {column: value}}, all named by `value` and in one unit of measure. A row may lack
            a column.

        Examples
        --------
        >>> from pathlib import Path
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         rows = {f"Fan {n}": {"Load": sheet.value(f"fan_{n}", "2 MW")} for n in (1, 2)}
        ...         sheet.schedule("Fan loads", rows)
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> plant.run().save("report.txt")
        >>> "Fan loads" in Path("report.txt").read_text("utf-8")
        True
        """

    @abstractmethod
    def lookup(
        self,
        name: PlantQuantity | str,
        unit: str | Value | None = None,
        *,
        default: Operand | None = None,
    ) -> Value:
        """Return any value of the flowsheet, even one that is computed later.

        A loop that this forward reference closes is solved, but one between two analyses is an
        error.

        Parameters
        ----------
        name : PlantQuantity or str
            A declared quantity, or a value's full name.
        unit : str or Value, optional
            The unit wanted, or a value whose unit that is. A quantity has its own.
        default : Value, float or str, optional
            What stands in if the flowsheet has no such value.

        Returns
        -------
        Value
            The value, in that unit.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.value(
        ...             "energy", sheet.lookup(api.plant.OPERATING_HOURS) * "2 MW", "MWh/yr"
        ...         )
        >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.energy']:,.0f}")
        14,892 MWh / yr
        """

    @abstractmethod
    def by_unit(self, quantity: PlantQuantity) -> dict[str, Value]:
        """Return what each unit adds to a plant total that has been summed.

        Parameters
        ----------
        quantity : PlantQuantity
            A plant-wide quantity, such as one of `api.plant`.

        Returns
        -------
        dict of str to Value
            Each unit's part, by the unit's name.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def results(self, sheet):
        ...         sheet.value("boiler", sheet.by_unit(api.plant.GROSS_POWER)["boiler"])
        >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.boiler']:,.0f}")
        700 MW
        """

    @abstractmethod
    def downstream(
        self, quantity: PlantQuantity, *, default: Operand | None = None, outlet: str = ""
    ) -> Value:
        """Return what the nearest units downstream count into a quantity, such as a demand.

        Parameters
        ----------
        quantity : PlantQuantity
            A plant-wide quantity, such as one of `api.plant`.
        default : Value, float or str, optional
            What stands in if no unit downstream counts into it. Without one, that is an error.
        outlet : str, optional
            Look only at the units that this outlet's stream reaches.

        Returns
        -------
        Value
            The sum over those units.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", outlets={"gas": api.Material})
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.outlet("gas", api.Material({"CO2": api.constant("1000 kmol/h")}))
        ...         sheet.value("vented", sheet.downstream(api.plant.CO2_EMISSIONS))
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> result = plant.add("stack", "stack", inlets={"flue_gas": "a"}).run()
        >>> print(f"{result['a.vented']:,.0f}")
        44 tonne / h
        """

    @abstractmethod
    def upstream(self, price: PlantQuantity) -> Value | None:
        """Return a price that holds for this unit's inlets, if a unit upstream states one.

        Parameters
        ----------
        price : PlantQuantity
            The quantity under which a unit gave the price to `outlet`.

        Returns
        -------
        Value or None
            The price, or None.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> from flowcost.plugins.emissions.quantities import FUEL_PRICE
        >>> gas = {"flue_gas": api.Material}
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=gas, outlets=gas)
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.outlet("flue_gas", self.flue_gas)
        ...         sheet.value("fuel_price", sheet.upstream(FUEL_PRICE), "$/MMBtu")
        >>> plant = flowcost.load("existing-coal", plugins=[plugin])
        >>> result = plant.insert("a", "demo", after="boiler").run()
        >>> print(f"{result['a.fuel_price']:,.2f}")
        2.00 USD_2021 / MMBtu
        """

    @abstractmethod
    def has(self, name: PlantQuantity | str) -> bool:
        """Say whether the flowsheet has a quantity, or a value of this full name, by this stage.

        Parameters
        ----------
        name : PlantQuantity or str
            A declared quantity, or a value's full name.

        Returns
        -------
        bool
            A plain bool, for Python's own `if`.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def results(self, sheet):
        ...         sheet.value("sells_power", 1 if sheet.has(api.plant.COE) else 0)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.sells_power']:,.0f}")
        0
        """

    @abstractmethod
    def names(self, pattern: str) -> list[str]:
        """Return the full names so far that match a pattern such as `*.afudc`.

        Parameters
        ----------
        pattern : str
            A full name in which `*` stands for any text.

        Returns
        -------
        list of str
            The names of the values that match.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def results(self, sheet):
        ...         sheet.value("costed_units", len(sheet.names("*.direct_cost")))
        >>> result = flowcost.load("igcc", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.costed_units']:,.0f}")
        12
        """

    @abstractmethod
    def convert(self, value: Operand, unit: str) -> Value:
        """Return a value in another unit, which may hold money of another year or currency.

        Parameters
        ----------
        value : Value, float or str
            The value to convert.
        unit : str
            The unit wanted. `$` is the flowsheet's basis.

        Returns
        -------
        Value
            The same amount in that unit. `explain` shows any cost index or exchange rate.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.value("price", sheet.convert("100 USD_2018", "$"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.price']:,.1f}")
        117.5 USD_2021
        """

    @abstractmethod
    def __contains__(self, name: str) -> bool:
        """Say whether this unit has already named a value."""

    def require(self, condition: Value, message: str, /, **shown: Value) -> None:
        """Make a case an error unless a condition holds.

        Parameters
        ----------
        condition : Value
            What must be true.
        message : str
            What is wrong, and what to do about it. Each {field} shows one of `shown`.
        **shown : Value
            The values that the message shows.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     flow = api.parameter("kg/s", 5)
        ...     def performance(self, sheet):
        ...         sheet.require(self.flow < "8 kg/s", "{flow} chokes it.", flow=self.flow)
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("fan", "demo")
        >>> print(*plant.run_many({"fan.flow [kg/s]": [5, 9]}).failed)
        False True
        """
        self._check("error", as_condition(condition), message, shown)

    def warn(self, condition: Value, message: str, /, **shown: Value) -> None:
        """Warn of a case in which a condition holds.

        Parameters
        ----------
        condition : Value
            When to warn.
        message : str
            What is wrong, and what to do about it. Each {field} shows one of `shown`.
        **shown : Value
            The values that the message shows.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     width = api.parameter("m", 4)
        ...     def performance(self, sheet):
        ...         sheet.warn(self.width > "3.5 m", "at {w} it cannot go by road.", w=self.width)
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("tank", "demo").run()
        >>> print(result.warnings[0])
        tank: at 4 m it cannot go by road.
        """
        self._check("warning", ~as_condition(condition), message, shown)

    @abstractmethod
    def refuse(self, message: str) -> NoReturn:
        """Stop with an error for the user, because this unit's settings or streams do not fit.

        Use it for what is known while tracing, such as a choice or a missing species. For a
        condition on values, use `require`.

        Parameters
        ----------
        message : str
            What does not fit, and what to do about it.

        Raises
        ------
        FlowcostError
            Always, with the unit's name before the message.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.refuse("it needs a flow. Set one.")
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo")
        >>> try:
        ...     plant.run()
        ... except api.FlowcostError as error:
        ...     print(error)
        pump: it needs a flow. Set one.
        """

    @abstractmethod
    def unknown(
        self,
        name: str,
        guess: Operand,
        unit: str,
        label: str = "",
        *,
        limits: RangeLike | None = None,
        advice: str = "",
    ) -> Value:
        """Name a value for the solver to find. `solve` gives its equation.

        Parameters
        ----------
        name : str
            Its name within the unit.
        guess : Value, float or str
            Where the solver starts.
        unit : str
            Its unit.
        label : str, optional
            What reports call it; by default its name in words.
        limits : Range or (low, high), optional
            The range, in `unit`, within which to look.
        advice : str, optional
            The likely cause, to tell the user if the solver fails.

        Returns
        -------
        Value
            The named value, to use in formulas like any other.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         side = sheet.unknown("side", "1 m", "m", limits=api.POSITIVE)
        ...         sheet.solve(side, side**2 * (side + "2 m"), "96 m3")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("tank", "demo").run()
        >>> print(f"{result['tank.side']:,.2f}")
        4.00 m
        """

    @abstractmethod
    def solve(self, unknown: Value, left: Operand, right: Operand) -> None:
        """Have `unknown` take the number that makes `left` equal `right`.

        Parameters
        ----------
        unknown : Value
            A value that `unknown` returned.
        left, right : Value, float or str
            The two sides of the equation, of one dimension.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         side = sheet.unknown("side", "1 m", "m", limits=api.POSITIVE)
        ...         sheet.solve(side, side**2 * (side + "2 m"), "96 m3")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("tank", "demo").run()
        >>> print(f"{result['tank.side']:,.2f}")
        4.00 m
        """

    @abstractmethod
    def outlet(
        self, port: str, stream: Stream, *, prices: Mapping[PlantQuantity, Value] | None = None
    ) -> None:
        """Send a stream out of a port. Its values are named `<unit>.<port>.<field>`.

        Parameters
        ----------
        port : str
            One of the outlets that the unit declares.
        stream : Stream
            A stream of that port's kind.
        prices : mapping, optional
            Prices for units downstream to read with `upstream`, in place of those that hold for the
            inlets.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", outlets={"water": api.Steam})
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.outlet("water", api.Steam("75 kg/s", pressure="1 bar"))
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("well", "demo")
        >>> result = plant.add("drain", "sink", inlets={"feed": "well"}).run()
        >>> print(f"{result['well.water.mass_flow']:,.0f}")
        75 kg / s
        """

    @abstractmethod
    def tally(
        self, name: PlantQuantity | str, value: Operand, unit: str | None = None, label: str = ""
    ) -> None:
        """Count a value into a sum over all units, from the performance hook.

        Parameters
        ----------
        name : PlantQuantity or str
            A declared quantity, which brings its unit and label, or a plain name for "plant.NAME".
        value : Value, float or str
            This unit's part.
        unit : str, optional
            The unit of the sum. A plain name needs one.
        label : str, optional
            What reports call it; by default its name in words.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.tally("evaporation", "1 kg/s", "tonne/h")
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> result = plant.add("b", "demo").run()
        >>> print(f"{result['plant.evaporation']:,.1f}")
        7.2 tonne / h
        """

    @abstractmethod
    def captures(self, mass_flow: Value, outlet: str = "") -> None:
        """Count CO2 into `plant.co2_captured`, unless a unit upstream has counted it.

        Parameters
        ----------
        mass_flow : Value
            The CO2 that this unit separates.
        outlet : str, optional
            The outlet by which it leaves, if any.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> gas = {"flue_gas": api.Material}
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=gas, outlets=gas)
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.captures(0.9 * self.flue_gas.mass("CO2"))
        ...         sheet.outlet(
        ...             "flue_gas", self.flue_gas.with_flows(CO2=0.1 * self.flue_gas.flow("CO2"))
        ...         )
        >>> plant = flowcost.load("existing-coal", plugins=[plugin])
        >>> result = plant.insert("a", "demo", after="boiler").run()
        >>> print(f"{result['plant.co2_captured']:,.0f}")
        612 tonne / h
        """

    @abstractmethod
    def takes_steam(self, heat: Value, derate: Operand | None = None) -> Value:
        """Take steam that no stream brings, and charge it to the plant.

        Parameters
        ----------
        heat : Value
            The heat that the steam gives.
        derate : Value, float or str, optional
            The output that the plant loses if the steam is extracted from its turbine. Leave it out
            for steam that is always bought.

        Returns
        -------
        Value
            The output lost: `derate`, or zero if the steam is bought at `plant.steam_price`.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.takes_steam(api.constant("100 MW"), derate="25 MW")
        >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.net_power']:,.0f}")
        675 MW
        """

    @abstractmethod
    def buys_power(self, cost: Value) -> None:
        """State what this unit's load and derate cost at its own price of power.

        That is booked only in a plant that buys its power. Any other loses it as output.

        Parameters
        ----------
        cost : Value
            Money per hour at full load, or per year.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.consumes(load := api.constant("2 MW"))
        ...         sheet.buys_power(load * "50 USD_2021/MWh")
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> result = plant.run({"finance.capacity_factor": "100 %"})
        >>> print(f"{result['plant.vom']:,.0f}")
        876,000 USD_2021 / yr
        """

    @abstractmethod
    def is_connected(self, outlet: str) -> bool:
        """Say whether an outlet feeds another unit.

        Parameters
        ----------
        outlet : str
            One of the outlets that the unit declares.

        Returns
        -------
        bool
            A plain bool, for Python's own `if`.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", outlets={"steam": api.Port(api.Steam, optional=True)})
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.outlet("steam", api.Steam("5 kg/s"))
        ...         sheet.value("vented", "0 kg/s" if sheet.is_connected("steam") else "5 kg/s")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.vented']:,.0f}")
        5 kg / s
        """

    def enters(self, label: str, *flows: Flow, rest: str = "", most: Value | None = None) -> None:
        """Declare a line of this unit's balance, for what comes in by no port.

        A unit that calls it must declare its fuel and feeds too.

        Parameters
        ----------
        label : str
            What the balance tables call the line.
        *flows : Stream, Value or mapping
            Each is a stream, a power, a mass flow, or the molar flows of cold liquids and solids by
            species, which count no heating value.
        rest : str, optional
            The accounts that the line closes by difference: elements such as "H O", "mass",
            "matter" for all of those, or "energy".
        most : Value, optional
            The most by which it may close each of them.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> gas = {"flue_gas": api.Material}
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=gas, outlets=gas)
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.enters("Air leak", air := {"N2": api.constant("100 kmol/h")})
        ...         sheet.outlet(
        ...             "flue_gas",
        ...             self.flue_gas.with_flows(N2=self.flue_gas.flow("N2") + air["N2"]),
        ...         )
        >>> plant = flowcost.load("existing-coal", plugins=[plugin])
        >>> result = plant.insert("a", "demo", after="boiler").run()
        >>> result.warnings
        []
        """
        self._declare(BalanceLine(label, 1, flows, (*rest.split(),), most))

    def leaves(self, label: str, *flows: Flow, rest: str = "", most: Value | None = None) -> None:
        """Declare a line of this unit's balance, for what goes out by no port.

        Parameters
        ----------
        label : str
            What the balance tables call the line.
        *flows : Stream, Value or mapping
            Each is a stream, a power, a mass flow, or the molar flows of cold liquids and solids by
            species, which count no heating value.
        rest : str, optional
            The accounts that the line closes by difference: elements such as "H O", "mass",
            "matter" for all of those, or "energy".
        most : Value, optional
            The most by which it may close each of them.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> gas = {"flue_gas": api.Material}
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", inlets=gas, outlets=gas)
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.leaves("Heat loss", rest="energy")
        ...         sheet.outlet("flue_gas", self.flue_gas.replace(temperature="50 degC"))
        >>> plant = flowcost.load("existing-coal", plugins=[plugin])
        >>> result = plant.insert("a", "demo", after="boiler").run()
        >>> result.warnings
        []
        """
        self._declare(BalanceLine(label, -1, flows, (*rest.split(),), most))

    def generates(self, power: Value) -> None:
        """Count electric power into `plant.gross_power`.

        Parameters
        ----------
        power : Value
            The electric power.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.generates(api.constant("20 MW"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.gross_power']:,.0f}")
        20 MW
        """
        self.tally(plant.GROSS_POWER, power)

    def derates(self, power: Value) -> None:
        """Count output lost to steam extraction into `plant.derate`, which lowers gross power.

        In a plant that buys its power, it adds to what is bought.

        Parameters
        ----------
        power : Value
            The output lost.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.derates(api.constant("25 MW"))
        >>> result = flowcost.load("existing-coal", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.gross_power']:,.0f}")
        675 MW
        """
        self.tally(plant.DERATE, power)

    def consumes(self, power: Value) -> None:
        """Count electric power into `plant.auxiliary_power`.

        Parameters
        ----------
        power : Value
            The electric power.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.consumes(api.constant("2 MW"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.auxiliary_power']:,.0f}")
        2 MW
        """
        self.tally(plant.AUXILIARY_POWER, power)

    def burns(self, heat: Value) -> None:
        """Count fuel, by its higher heating value, into `plant.heat_input`.

        Parameters
        ----------
        heat : Value
            The heat input, as a power.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.burns(api.constant("2 kg/s") * "50 MJ/kg")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.heat_input']:,.0f}")
        100 MW
        """
        self.tally(plant.HEAT_INPUT, heat)

    def emits(self, substance: str, mass_flow: Value) -> None:
        """Count a release into `plant.<substance>_emissions` and `plant.<substance>_intensity`.

        Parameters
        ----------
        substance : str
            Such as "CO2" or "NOx". The results have its name in lower case.
        mass_flow : Value
            The release.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def performance(self, sheet):
        ...         sheet.emits("SO2", api.constant("500 kg/h"))
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['plant.so2_emissions']:,.1f}")
        0.5 tonne / h
        """
        self.tally(f"{substance.lower()}_emissions", mass_flow, "tonne/h", f"{substance} emissions")

    def capital(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book equipment, which the accounting method marks up.

        Parameters
        ----------
        name : str
            The line's name within the unit. One in other money than the basis also keeps its first
            amount, as "NAME_estimate".
        cost : Value, float or str
            Money of any year or currency.
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        category : str, optional
            A word that groups lines, such as "fuel" or "labour".

        Returns
        -------
        Value
            The line, in the flowsheet's basis.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo", accounting="none")
        ... class Demo:
        ...     def cost(self, sheet):
        ...         sheet.capital("machine", "100 kUSD_2018")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("pump", "demo").run()
        >>> print(f"{result['pump.machine']:,.0f}")
        117,526 USD_2021
        """
        return self._line("pfc", name, cost, label, source, category)

    def owner_cost(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book capital that joins the TCR with no mark-up, such as land.

        Parameters
        ----------
        name : str
            The line's name within the unit. One in other money than the basis also keeps its first
            amount, as "NAME_estimate".
        cost : Value, float or str
            Money of any year or currency.
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        category : str, optional
            A word that groups lines, such as "fuel" or "labour".

        Returns
        -------
        Value
            The line, in the flowsheet's basis.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def cost(self, sheet):
        ...         sheet.owner_cost("land", "300 kUSD_2021")
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("site", "demo").run()
        >>> print(f"{result['plant.tcr']:,.0f}")
        300,000 USD_2021
        """
        return self._line("tcr", name, cost, label, source, category)

    def fixed_cost(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book fixed O&M.

        Parameters
        ----------
        name : str
            The line's name within the unit. One in other money than the basis also keeps its first
            amount, as "NAME_estimate".
        cost : Value, float or str
            Money per year, of any cost year or currency.
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        category : str, optional
            A word that groups lines. Give wages "labour", so that they can follow a wage index.

        Returns
        -------
        Value
            The line, in the flowsheet's basis per year.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def cost(self, sheet):
        ...         sheet.fixed_cost(
        ...             "operators", 4 * api.constant("90 kUSD_2021/yr"), category="labour"
        ...         )
        >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
        >>> print(f"{result['a.operators']:,.0f}")
        360,000 USD_2021 / yr
        """
        return self._line("fom", name, cost, label, source, category)

    def variable_cost(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book variable O&M.

        Parameters
        ----------
        name : str
            The line's name within the unit. One in other money than the basis also keeps its first
            amount, as "NAME_estimate".
        cost : Value, float or str
            Money per hour at full load, or per year. A credit is negative.
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        category : str, optional
            Lines of one category, such as "fuel", are also summed as "plant.CATEGORY_cost".

        Returns
        -------
        Value
            The line, in the flowsheet's basis per year.

        Examples
        --------
        >>> from flowcost import Flowsheet, api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.unit("demo")
        ... class Demo:
        ...     def cost(self, sheet):
        ...         sheet.variable_cost("lime", api.constant("2 tonne/h") * "100 USD_2021/tonne")
        >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
        >>> result = plant.run({"finance.capacity_factor": "100 %"})
        >>> print(f"{result['a.lime']:,.0f}")
        1,752,000 USD_2021 / yr
        """
        return self._line("vom", name, cost, label, source, category)

    @abstractmethod
    def _declare(self, line: BalanceLine) -> None: ...

    @abstractmethod
    def _check(
        self, severity: Severity, holds: Value, message: str, shown: dict[str, Value]
    ) -> None: ...

    @abstractmethod
    def _line(
        self, rung: Rung, name: str, cost: Operand, label: str, source: Source | None, category: str
    ) -> Value: ...


class Ledger(Sheet):
    """A unit's sheet as its accounting method sees it.

    A `roll_up` hook is given one. The capital rungs are "pfc", "tpc" and "tcr", each of which is
    the one below plus its own lines; "fom" and "vom" stand alone. Reading a rung sums it, so add
    its steps first.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.accounting("demo")
    ... class Demo:
    ...     def roll_up(self, sheet):
    ...         sheet.add("tpc", "installation", 3 * sheet.rung("pfc"))
    >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
    >>> print(f"{result['asu.tcr'] / result['asu.pfc']:.1f}")
    4.0
    """

    @property
    @abstractmethod
    def lines(self) -> list[Line]:
        """The unit's lines and steps so far."""

    @abstractmethod
    def rung(self, rung: Rung) -> Value:
        """Sum a rung, after which no step can be added to it.

        Parameters
        ----------
        rung : {"pfc", "tpc", "tcr", "fom", "vom"}
            The rung of the cost ladder.

        Returns
        -------
        Value
            Its own lines, plus the rung below.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.accounting("demo")
        ... class Demo:
        ...     def roll_up(self, sheet):
        ...         sheet.add("tcr", "start_up", 0.1 * sheet.rung("tpc"))
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
        >>> print(f"{result['asu.tcr'] / result['asu.tpc']:.1f}")
        1.1
        """

    @abstractmethod
    def method_total(self, rung: Rung) -> Value:
        """Return a rung summed over all units that use this accounting method.

        Parameters
        ----------
        rung : {"pfc", "tpc", "tcr", "fom", "vom"}
            The rung of the cost ladder.

        Returns
        -------
        Value
            The sum, in the flowsheet's basis.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.accounting("demo")
        ... class Demo:
        ...     def roll_up(self, sheet):
        ...         sheet.value("share", sheet.rung("pfc") / sheet.method_total("pfc"), "%")
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
        >>> print(f"{result['asu.share']:.0f}")  # no other unit uses this method
        100 %
        """

    def booked(self, rung: Rung, category: str | None = None) -> Value:
        """Return the sum of the lines on one rung so far, or of those in one category.

        Unlike `rung`, it leaves out the rung below, and steps can still be added.

        Parameters
        ----------
        rung : {"pfc", "tpc", "tcr", "fom", "vom"}
            The rung of the cost ladder.
        category : str, optional
            Count only the lines of this category.

        Returns
        -------
        Value
            The sum, in the flowsheet's basis.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.accounting("demo")
        ... class Demo:
        ...     def roll_up(self, sheet):
        ...         sheet.add("pfc", "freight", 0.05 * sheet.booked("pfc"))
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
        >>> print(f"{result['asu.pfc'] / result['asu.freight']:.0f}")
        21
        """
        amounts = [
            x.amount for x in self.lines if x.rung == rung and category in (None, x.category)
        ]
        return self.convert(total(amounts), unit_of(rung))

    def add(
        self,
        rung: Rung,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Add a step to a rung.

        Parameters
        ----------
        rung : {"pfc", "tpc", "tcr", "fom", "vom"}
            The rung of the cost ladder.
        name : str
            The step's name. Steps of one name are also summed over the units, as "plant.NAME".
        cost : Value, float or str
            Money, or money per year for "fom" and "vom".
        label : str, optional
            What reports call it; by default its name in words.
        source : Source, optional
            Where its formula comes from; by default the source of the class.
        category : str, optional
            A word that groups lines, such as "fuel" or "labour".

        Returns
        -------
        Value
            The step, in the flowsheet's basis.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.accounting("demo")
        ... class Demo:
        ...     def roll_up(self, sheet):
        ...         sheet.add("tcr", "permits", "2 MUSD_2005")
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
        >>> print(f"{result['plant.permits']:,.0f}")
        2,000,000 USD_2005
        """
        return self._line(rung, name, cost, label, source, category)

    def subtotal(
        self, name: str, cost: Operand, label: str, *, source: Source | None = None
    ) -> Value:
        """Name a capital subtotal between rungs, such as TPI; it adds to nothing.

        Parameters
        ----------
        name : str
            Its name. It is also summed over the units, as "plant.NAME".
        cost : Value, float or str
            The money.
        label : str
            What reports call it.
        source : Source, optional
            Where its formula comes from; by default the source of the class.

        Returns
        -------
        Value
            The named value.

        Examples
        --------
        >>> import flowcost
        >>> from flowcost import api
        >>> plugin = api.Plugin("demo", api=2)
        >>> @plugin.accounting("demo")
        ... class Demo:
        ...     def roll_up(self, sheet):
        ...         sheet.subtotal("epc", 1.1 * sheet.rung("pfc"), "EPC cost")
        >>> result = flowcost.load("igcc", plugins=[plugin]).run({"asu.accounting": "demo"})
        >>> print(f"{result['plant.epc'] / result['asu.pfc']:.1f}")
        1.1
        """
        value = self.value(name, cost, "$", label, source=source)
        self.tally(name, value, "$", label)
        return value
