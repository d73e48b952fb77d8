"""Every hook, in the order of running. `subject` holds the unit's parameters and inlets.

A unit's own method runs after the implementations marked `tryfirst`, and before the others.
"""

from flowcost.hooks.markers import PROJECT as PROJECT
from flowcost.hooks.markers import hookimpl as hookimpl
from flowcost.hooks.markers import hookspec
from flowcost.hooks.plugin import Plugin
from flowcost.hooks.sheet import Ledger, Line, Sheet
from flowcost.trace.value import Operand


@hookspec
def flowcost_register(plugin: Plugin) -> None:
    """Declare unit types, fuels and the like on `plugin`.

    It is called when the plugin is loaded.

    Parameters
    ----------
    plugin : Plugin
        A plugin named after the module or class that has this hook.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> class Indices:
    ...     @flowcost.hookimpl
    ...     def flowcost_register(self, plugin):
    ...         plugin.cost_index(api.CostIndex("ours", "USD", {2018: 100, 2024: 125}, "Our own"))
    >>> plant = flowcost.load("ngcc", plugins=[Indices()])
    >>> print(f"{plant.run({'money.basis': 'USD_2024', 'money.index': 'ours'})['plant.coe']:.1f}")
    54.1 USD_2024 / MWh
    """


@hookspec
def flowcost_performance(subject: object, sheet: Sheet) -> None:
    """Turn a unit's inlets and parameters into outlets, power and emissions.

    It is called for every unit, from upstream to downstream.

    Parameters
    ----------
    subject : object
        The unit's parameters and inlets, as attributes.
    sheet : Sheet
        The unit's sheet.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> class StackFan:
    ...     @flowcost.hookimpl
    ...     def flowcost_performance(self, sheet):
    ...         if sheet.type == "stack":
    ...             sheet.consumes(api.constant("2 MW"))
    >>> print(f"{flowcost.load('ngcc', plugins=[StackFan()]).run()['plant.net_power']:.0f}")
    725 MW
    """


@hookspec
def flowcost_cost(subject: object, sheet: Sheet) -> None:
    """Book a unit's capital and operating lines.

    It is called for every unit, once the plant's power and emissions are summed.

    Parameters
    ----------
    subject : object
        The unit's parameters and inlets, as attributes.
    sheet : Sheet
        The unit's sheet.

    Examples
    --------
    >>> import flowcost
    >>> class Monitors:
    ...     @flowcost.hookimpl
    ...     def flowcost_cost(self, sheet):
    ...         if sheet.type == "stack":
    ...             sheet.fixed_cost("monitor", "40 kUSD_2018/yr")
    >>> print(f"{flowcost.load('ngcc', plugins=[Monitors()]).run()['stack.monitor']:,.0f}")
    40,000 USD_2018 / yr
    """


@hookspec(firstresult=True)
def flowcost_adjust_cost(subject: object, sheet: Sheet, line: Line) -> Operand | None:
    """Return a new amount for one cost line, or None to leave it to the next plugin.

    It is called for every cost line, after the flowsheet's adjustments, and stops at the first
    answer that is not None. To add to another plugin's answer, write a wrapper.

    Parameters
    ----------
    subject : object
        The unit's parameters and inlets, as attributes.
    sheet : Sheet
        The unit's sheet.
    line : Line
        The cost line.

    Returns
    -------
    Value, float or str or None
        The new amount, or None.

    Examples
    --------
    >>> import flowcost
    >>> class Remote:
    ...     @flowcost.hookimpl
    ...     def flowcost_adjust_cost(self, line):
    ...         return 1.2 * line.amount if line.rung == "pfc" else None
    >>> remote = flowcost.load("ngcc", plugins=[Remote()]).run()
    >>> print(f"{remote['plant.pfc'] / flowcost.load('ngcc').run()['plant.pfc']:.1f}")
    1.2
    """


@hookspec
def flowcost_roll_up(subject: object, sheet: Ledger) -> None:
    """Add steps to a unit's cost ladder.

    It is called for every unit that an accounting method marks up. A rung that the method has
    summed takes no more steps, so mark the hook `tryfirst` to add to one.

    Parameters
    ----------
    subject : object
        The factors of the unit's accounting method, as attributes.
    sheet : Ledger
        The unit's ledger.

    Examples
    --------
    >>> import flowcost
    >>> class Freight:
    ...     @flowcost.hookimpl(tryfirst=True)
    ...     def flowcost_roll_up(self, sheet):
    ...         sheet.add("pfc", "freight", 0.05 * sheet.booked("pfc"))
    >>> result = flowcost.load("ngcc", plugins=[Freight()]).run()
    >>> print(f"{result['plant.freight'].to('MUSD_2018'):.1f}")
    20.4 MUSD_2018
    """


@hookspec
def flowcost_results(subject: object, sheet: Sheet) -> None:
    """Name further values of a unit, once the plant's costs are known.

    Parameters
    ----------
    subject : object
        The unit's parameters and inlets, as attributes.
    sheet : Sheet
        The unit's sheet.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> class Shares:
    ...     @flowcost.hookimpl
    ...     def flowcost_results(self, sheet):
    ...         if "tcr" in sheet:
    ...             sheet.value("share", sheet["tcr"] / sheet.lookup(api.plant.TCR), "%")
    >>> print(f"{flowcost.load('igcc', plugins=[Shares()]).run()['gasifier.share']:.0f}")
    24 %
    """


@hookspec
def flowcost_plant_results(sheet: Sheet) -> None:
    """Name further values of the whole plant, as an analysis does.

    Parameters
    ----------
    sheet : Sheet
        A sheet that belongs to no unit.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> class Capital:
    ...     @flowcost.hookimpl
    ...     def flowcost_plant_results(self, sheet):
    ...         tcr, net = sheet.lookup(api.plant.TCR), sheet.lookup(api.plant.NET_POWER)
    ...         sheet.plant_value("per_kw", tcr / net, "$/kW")
    >>> print(f"{flowcost.load('ngcc', plugins=[Capital()]).run()['plant.per_kw']:,.0f}")
    1,040 USD_2018 / kW
    """
