"""Warns when a fleet's rows keep an input of the flowsheet that they were surely meant to set."""

from collections.abc import Collection, Iterator, Mapping

from flowcost.results.view import ResultView
from flowcost.tables.headers import Column, fold
from flowcost.tables.names import InputNames


def default_warnings(
    names: InputNames,
    base: ResultView,
    given: Collection[str],
    idle: list[Column],
    unsuited: Mapping[Column, str],
) -> Iterator[str]:
    """Yield a warning for the size if it is not `given`, and for numbers that `idle` columns hold.

    `unsuited` says why a column with a common name was not taken.
    """
    sizes = [c for c in idle if fold(c.name) in names.size_headers]
    if not names.sizes and sizes:
        yield (
            f"'{sizes[0].header}' sets no input of this flowsheet, so it does not size the plant. "
            "Head a column with the input that does; 'flowcost show' lists them."
        )
    unsized = [] if any(name in given for name in names.sizes) else names.sizes
    for name in dict.fromkeys([*unsized, *names.common]):
        if name in given:
            continue
        if not names.is_number(name) or name not in base.model.book.values:
            kept = f"No column sets {name}, so every row has the flowsheet's."
            yield from (f"{kept} {why}" for c, why in unsuited.items() if _is_alike(c, name, names))
            continue
        alike = [c for c in idle if _is_alike(c, name, names) or (name in unsized and c in sizes)]
        if not (name in unsized or (alike and name not in names.sizes)):
            continue
        info, key = base.model.info(name), name.rpartition(".")[2].replace("_", " ")
        value = info.measure.show(base.number(base.model.value(name)))
        said = f"No column sets {name}, so every row has the flowsheet's "
        said += f"{'size' if name in unsized else key}, {value}."
        for column in alike[:2]:
            said += " " + unsuited.get(column, f"'{column.header}' was not taken for it.")
        yield f"{said} Head a column '{name} ({info.measure.text})', or use --column or --set."


def _is_alike(column: Column, name: str, names: InputNames) -> bool:
    """Say whether a header is a name of an input or, for a number, has one among its words."""
    words = [fold(name.rpartition(".")[2]), *names.common.get(name, ())]
    own = fold(column.name)
    is_measured = column.unit != "%" and names.is_number(name)
    return own in words or (is_measured and any(word in own for word in words if len(word) > 2))
