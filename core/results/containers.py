"""What the containers of results share: a mapping by name, pickling, and optional pandas."""

import copyreg
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from flowcost.units.errors import FlowcostError
from flowcost.units.registry import Quantity, Unit, parse_unit, registry


def _unit(text: str) -> Unit:
    return parse_unit(text)


# Results hold units. Unpickled, one would join pint's default registry, which knows no money.
copyreg.pickle(registry.Unit, lambda unit: (_unit, (str(unit),)))


class QuantitiesByName(Mapping[str, Quantity]):
    """Quantities under the `_names` that a subclass sets."""

    _names: Collection[str]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names


def pandas() -> Any:
    """Return the pandas module, which is optional."""
    try:
        import pandas
    except ImportError:
        raise FlowcostError("a DataFrame needs pandas. Install it: pip install pandas") from None
    return pandas
