"""The test kit's three functions."""

import os
from collections.abc import Iterable
from pathlib import Path

from flowcost.hooks.registry import PluginLike, Registry
from flowcost.interface.flowsheet import Flowsheet, load, plant_of
from flowcost.testing.inspection import Inspection

_Given = Flowsheet | str | os.PathLike[str]
_Flowsheets = Iterable[_Given]


def check_plugin(*plugins: PluginLike, flowsheets: _Flowsheets = ()) -> None:
    """Check all that some plugins offer.

    Their units are checked in their examples, in the registered flowsheets and in `flowsheets`. A
    unit type that is in none of these is a fault.

    Parameters
    ----------
    *plugins : str, module or Plugin
        Each is an installed name, a module, a file or a `Plugin`.
    flowsheets : iterable, optional
        More flowsheets to check the units in: names, paths or `Flowsheet` objects.

    Raises
    ------
    AssertionError
        With every fault and its fix.

    Examples
    --------
    >>> from flowcost import api, testing
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", source=api.Source("Fan book"))
    ... class Demo:
    ...     '''A fan.'''
    ...     def performance(self, sheet):
    ...         sheet.value("power", api.constant("100 m3/s") * "4 kPa", "kW")
    >>> plugin.example("demo")
    >>> testing.check_plugin(plugin)
    """
    __tracebackhide__ = True
    if not plugins:
        raise TypeError("check_plugin needs a plugin to check.")
    names = [p for p in plugins if isinstance(p, str) and Path(p).suffix != ".py"]
    registry = Registry(p for p in plugins if p not in names)
    chosen = {provider.name for provider in [*map(registry.require, names), *registry.given]}
    inspection = Inspection(registry, lambda registration: registration.provider.name in chosen)
    inspection.everything(flowsheets)
    _assert_none(inspection.faults)


def check_unit(
    type: str, *, plugins: Iterable[PluginLike] = (), flowsheets: _Flowsheets = ()
) -> None:
    """Check one unit type in its examples, in the registered flowsheets and in `flowsheets`.

    Parameters
    ----------
    type : str
        The unit type's name.
    plugins : iterable, optional
        Plugins that are not installed, as in `flowcost.load`.
    flowsheets : iterable, optional
        More flowsheets to check the units in: names, paths or `Flowsheet` objects.

    Raises
    ------
    AssertionError
        With every fault and its fix.

    Examples
    --------
    >>> from flowcost import api, testing
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", source=api.Source("Fan book"))
    ... class Demo:
    ...     '''A fan.'''
    ...     def performance(self, sheet):
    ...         sheet.value("power", api.constant("100 m3/s") * "4 kPa", "kW")
    >>> plugin.example("demo")
    >>> testing.check_unit("demo", plugins=[plugin])
    """
    __tracebackhide__ = True
    registry = Registry(plugins)
    wanted = registry.find("type", type)
    inspection = Inspection(
        registry,
        lambda registration: (
            registration.item is wanted.item or getattr(registration.item, "type", None) == type
        ),
    )
    inspection.everything(flowsheets)
    _assert_none(inspection.faults)


def check_flowsheet(plant: _Given) -> None:
    """Check every unit of a flowsheet, as it is set there.

    Parameters
    ----------
    plant : Flowsheet, str or path
        The flowsheet, its bundled name or its file.

    Raises
    ------
    AssertionError
        With every fault and its fix.

    Examples
    --------
    >>> from flowcost import testing
    >>> testing.check_flowsheet("ngcc")
    """
    __tracebackhide__ = True
    plant = plant if isinstance(plant, Flowsheet) else load(plant)
    inspection = Inspection(plant_of(plant).registry, lambda _: True)
    inspection.flowsheet(plant.title or "the flowsheet", plant_of(plant))
    _assert_none(inspection.faults)


def _assert_none(faults: list[str]) -> None:
    __tracebackhide__ = True
    if faults:
        count = f"{len(faults)} fault{'s' * (len(faults) > 1)}:"
        raise AssertionError("\n".join([count, *(f"- {fault}" for fault in faults)]))
