"""What a stream carries in one case."""

from collections.abc import Iterator, Mapping
from typing import Any

from flowcost.hooks.streams import contents
from flowcost.results.view import ResultView
from flowcost.trace.value import Value
from flowcost.units.registry import Quantity

# What some kinds of stream compute from their fields, and the unit to show it in.
DERIVED = {"mass_flow": "tonne/h", "molar_flow": "kmol/h", "heat_flow": "MW"}


class StreamValues(Mapping[str, Quantity]):
    """A stream's quantities by path, such as "flows.CO2". Each field is an attribute too.

    The edges of `Result.to_networkx` hold these.

    Attributes
    ----------
    kind : str
        The name of the stream's kind, such as "Material".
    words : dict
        Its fields that are not numbers, by path.

    Examples
    --------
    >>> import flowcost
    >>> stream = flowcost.load("ngcc").run().to_networkx()["ngcc"]["stack"][0]["stream"]
    >>> print(stream.kind, f"{stream.temperature:.0f}", f"{stream['flows.CO2']:.0f}")
    Material 90 degC 5612 kmol / h
    """

    def __init__(self, kind: str, quantities: dict[str, Quantity], words: dict[str, Any]) -> None:
        self.kind, self._quantities, self.words = kind, quantities, words

    def __getitem__(self, path: str) -> Quantity:
        return self._quantities[path]

    def __iter__(self) -> Iterator[str]:
        return iter(self._quantities)

    def __len__(self) -> int:
        return len(self._quantities)

    def __getattr__(self, name: str) -> Any:
        found = vars(self).get("_quantities", {}) | vars(self).get("words", {})
        table = {p.partition(".")[2]: x for p, x in found.items() if p.startswith(f"{name}.")}
        if name not in found and not table:
            raise AttributeError(f"this stream has no '{name}'")
        return found.get(name, table)

    def __repr__(self) -> str:
        return f"<{self.kind}: {', '.join(f'{path} {x:.6g}' for path, x in self.items())}>"


def stream_values(result: ResultView, port: str) -> StreamValues:
    """Return the stream of an outlet, 'unit.port'."""
    stream = result.streams[port]
    found = contents(stream)
    words = {path: item for path, item in found.items() if not isinstance(item, Value)}
    quantities = {path: result[f"{port}.{path}"] for path in found if path not in words}
    for name, unit in DERIVED.items():
        if name not in found and isinstance(value := getattr(stream, name, None), Value):
            quantities[name] = result.quantity(value, result.system.unit(unit, name).text)
    return StreamValues(type(stream).__name__, quantities, words)
