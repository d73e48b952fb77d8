"""Turns a stream of a simulator's export into the inputs of a feed."""

import functools
from collections.abc import Callable
from pathlib import Path

from flowcost.flowsheet.draft import EXPORT, Draft, Setting
from flowcost.flowsheet.problems import Problems
from flowcost.flowsheet.streams import Steam
from flowcost.hooks.declarations import Declaration
from flowcost.hooks.registry import Registry
from flowcost.simulators.components import formulas_of
from flowcost.simulators.export import Export, read_export
from flowcost.simulators.labels import MASS_FLOW, MOLAR_FLOW
from flowcost.simulators.states import State, state_of
from flowcost.trace.provenance import Source
from flowcost.units.errors import FlowcostError, suggest

_KEYS = ("file", "stream", "components")
_SHAPE = f'Write {EXPORT} = {{ file = "streams.csv", stream = "NAME" }}.'
_ONE_OF = ((MOLAR_FLOW, MASS_FLOW), ("composition", "fuel"))


def fill_feeds(draft: Draft, registry: Registry, problems: Problems, asking: list[str]) -> None:
    """Replace the settings that are `asking` for an export's streams by those streams' inputs."""
    read = functools.cache(read_export)
    for unit in dict.fromkeys(name.partition(".")[0] for name in asking):
        try:
            declaration = registry.find("type", draft.nodes[unit].type, [*draft.plugins]).item
        except (KeyError, FlowcostError):  # the layout reports these
            continue
        if isinstance(declaration, Declaration) and EXPORT not in declaration.parameters:
            own = [name for name in asking if name.startswith(f"{unit}.")]
            table = {name[len(f"{unit}.{EXPORT}.") :]: draft.settings.pop(name) for name in own}
            with problems.at(next(iter(table.values())).origin, f"{unit}.{EXPORT}"):
                _check_feed(declaration)
                _fill(draft, unit, declaration, _state(table, read), table["stream"])


def _check_feed(declaration: Declaration) -> None:
    inputs = declaration.parameters.keys()
    if declaration.inlets or not {MASS_FLOW, "temperature", "pressure"} <= inputs:
        raise FlowcostError(
            f"{declaration.name} is no feed with a mass_flow, a temperature and a pressure. "
            "Put the key on a feed, such as a material_feed, and connect that."
        )


def _state(table: dict[str, Setting], read: Callable[[Path], Export]) -> State:
    for key in (key for key in table if key and key.partition(".")[0] not in _KEYS):
        raise FlowcostError(f"'{key}' is not a known key. {suggest(key, _KEYS)}")
    if "file" not in table or "stream" not in table:
        raise FlowcostError(f"it needs a file and a stream. {_SHAPE}")
    export = read(table["file"].folder / str(table["file"].typed))
    stream = export.stream(str(table["stream"].typed))
    given = {k.partition(".")[2]: str(x.typed) for k, x in table.items() if k not in _KEYS[:2]}
    how = f'components = {{ "NAME" = "FORMULA" }} in its {EXPORT}.'
    return state_of(stream, formulas_of(export, [stream], given, how))


def _fill(draft: Draft, unit: str, feed: Declaration, state: State, asked: Setting) -> None:
    inputs = state.inputs(MOLAR_FLOW if MOLAR_FLOW in feed.parameters else MASS_FLOW)
    taken = {name.split(".")[1] for name in draft.settings if name.startswith(f"{unit}.")}
    taken |= {key for keys in _ONE_OF if taken.intersection(keys) for key in keys}
    if "composition" not in feed.parameters:
        _check_steam(feed, state)
        taken.add("composition")
    for key, figure in inputs.items():
        if key.partition(".")[0] not in taken:
            source = Source(figure.place, note=state.about)
            draft.settings[f"{unit}.{key}"] = Setting(str(figure), asked.origin, source)


def _check_steam(feed: Declaration, state: State) -> None:
    """Refuse to lose a composition, or a wetness, in a feed that has no input for it."""
    is_steam = [*state.composition] == ["H2O"] and state.vapour in (None, 1)
    if not (is_steam and all(port.kind is Steam for port in feed.outlets.values())):
        raise FlowcostError(
            f"{feed.name} takes no composition or phase, and so cannot be the {state.about}, "
            f"of {', '.join(state.composition)}. Use a material_feed."
        )
