"""Reads the cases that programs hold: arrays, lists and DataFrames, with or without gaps.

A gap is a case that is masked, NA, None or NaN. It becomes NaN, and fails when it is computed.
"""

import math
import re
import sys
from collections.abc import Iterator, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pint

from flowcost.flowsheet.draft import Setting
from flowcost.flowsheet.layout import parameter_of
from flowcost.results.batch import Batch, Mask, label_cases
from flowcost.results.copies import copied
from flowcost.results.plant import Plant, as_settings
from flowcost.tables.headers import split_header
from flowcost.tables.names import InputNames
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError
from flowcost.units.numbers import NUMBER
from flowcost.units.reading import split_quantity
from flowcost.units.registry import Quantity, parse_unit


def run_cases(plant: Plant, cases: Any, outputs: Sequence[str] | None) -> Batch:
    """Compute a mapping of columns, or a DataFrame."""
    columns = columns_of(plant, cases) if hasattr(cases, "items") else cases
    if is_frame(cases) and not any(map(_is_array, columns.values())):
        raise FlowcostError("the DataFrame has no column of numbers. Add one, or use run().")
    batch = plant.run_many(columns, outputs)
    if batch.failed.all():
        # A gap hides from the reader that a whole column lacks its unit, as 75 for 75 % does.
        sound = {n: x[~gaps_in(x)] if _is_array(x) else x for n, x in columns.items()}
        plant.apply(as_settings(sound))
    if is_frame(cases):
        label_cases(batch, cases.index)
    return batch


def own_settings(overrides: Any, *origin: Origin) -> dict[str, Setting]:
    """Return a caller's overrides as settings that later changes to them cannot reach."""
    settings = as_settings(overrides, *origin)
    for name, setting in settings.items():
        if isinstance(setting.typed, str | float):
            continue
        if setting.typed is not None and is_gap(setting.typed):
            raise FlowcostError(f"{name}: its value is missing. Give a number, or leave it out.")
        settings[name] = copied(setting)
    return settings


def is_frame(given: object) -> bool:
    """Say whether something is a DataFrame, without importing pandas."""
    return isinstance(given, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def columns_of(plant: Plant, cases: Any) -> dict[str, Any]:
    """Return each input's cases as an array or a quantity that holds one, or its one value."""
    columns, basis = {}, _basis(plant, cases)
    for header, name, unit, given in _headed(plant, cases):
        try:
            column = _column(given, unit, basis, is_frame(cases))
        except FlowcostError as error:
            raise FlowcostError(f"{header}: {error}") from None
        if _is_blank(column) and (found := parameter_of(plant.layout(), name)) and found.unit:
            column = _column(column, found.unit, basis, False)
        columns[name] = column
    return columns


def _is_blank(column: Any) -> bool:
    """Say whether a column has nothing but gaps, and so no cell to state its unit."""
    is_bare = isinstance(column, np.ndarray) and column.ndim == 1 and column.size > 0
    return is_bare and is_gap(column[0]) and bool(gaps_in(column).all())


def rows_of(plant: Plant, frame: Any) -> dict[Any, dict[str, Any]]:
    """Return the overrides in each row of a DataFrame, by its index. They may differ in kind."""
    if not frame.index.is_unique:
        raise FlowcostError("cases: the index names two cases alike. Use reset_index(drop=True).")
    rows: dict[Any, dict[str, Any]] = {label: {} for label in frame.index}
    for _, name, unit, column in _headed(plant, frame):
        for row, cell in zip(rows.values(), column, strict=True):
            row[name] = _with_unit(cell, unit)
    return rows


def _with_unit(cell: Any, unit: str) -> Any:
    """Return one value with its header's unit, unless it has its own."""
    is_bare = isinstance(cell, Real) or (isinstance(cell, str) and NUMBER.fullmatch(cell.strip()))
    return f"{cell} {unit}" if unit and is_bare and not is_gap(cell) else cell


def _basis(plant: Plant, cases: Any) -> str | None:
    """Return what `$` means: the basis that the cases set, as in one run, or the flowsheet's."""
    given = cases.get("money.basis")
    given = next(iter(given), None) if is_frame(cases) and given is not None else given
    return given if isinstance(given, str) else plant.basis


def _headed(plant: Plant, cases: Any) -> Iterator[tuple[str, str, str, Any]]:
    """Yield each header, like 'coal.price [$/MMBtu]', with its input, its unit and its cases.

    A DataFrame's may name an input in any way that a table's may.
    """
    headers: dict[str, str] = {}
    is_table = is_frame(cases)
    for key, given in cases.items():
        header = str(key)
        has_unit = is_table or re.search(r"[\s\[]", header)
        name, unit = split_header(header) if has_unit else (header, "")
        if is_table and "." not in name:
            try:
                name = InputNames(plant).find(name)
            except FlowcostError as error:
                raise FlowcostError(
                    f"{header}: {error} If it names the cases, use set_index({key!r})."
                ) from None
        if name in headers:
            raise FlowcostError(f"'{headers[name]}' and '{header}' both set {name}. Remove one.")
        headers[name] = header
        yield header, name, unit, given


def is_gap(item: object) -> bool:
    """Say whether one case has no value."""
    number = item.magnitude if isinstance(item, pint.Quantity) else item
    if isinstance(number, np.ndarray):
        return number.ndim == 0 and (bool(np.ma.is_masked(number)) or is_gap(number.item()))
    if isinstance(number, float | np.floating):
        return math.isnan(number)
    return number is None or number is getattr(sys.modules.get("pandas"), "NA", None)


def gaps_in(column: Any) -> Mask:
    """Return which cases have no value in an array, or a quantity, that `as_array` gave."""
    gaps: Mask = np.isnan(getattr(column, "magnitude", column))
    return gaps


def _is_array(given: Any) -> bool:
    return (
        isinstance(numbers := getattr(given, "magnitude", given), np.ndarray) and numbers.ndim > 0
    )


def as_array(given: Any) -> Any:
    """Return an array or a pandas column as plain numbers with NaN for its gaps, or else as a list.

    Plain arrays are not copied, and anything else stays as it is.
    """
    if hasattr(getattr(given, "dtype", None), "units"):  # a column of pint-pandas
        given = getattr(given, "array", given).quantity
    if isinstance(given, pint.Quantity):
        numbers = as_array(given.magnitude)
        if isinstance(numbers, list):
            return [x if is_gap(x) else type(given)(x, given.units) for x in numbers]
        return given if numbers is given.magnitude else type(given)(numbers, given.units)
    is_numeric = getattr(getattr(given, "dtype", None), "kind", "O") in "fiu"
    if isinstance(given, np.ndarray) and given.ndim:
        if not is_numeric:
            return given.tolist()
        return given.astype(float).filled(np.nan) if np.ma.isMA(given) else given  # type: ignore[attr-defined]
    if hasattr(given, "to_numpy") and hasattr(given, "isna"):
        return given.to_numpy(float, na_value=np.nan) if is_numeric else [*given]
    return given


def _column(given: Any, unit: str, basis: str | None, may_be_word: bool) -> Any:
    column = as_array(given)
    if isinstance(column, list | tuple | range):
        return _of_cells(column, unit, basis, may_be_word)
    if not _is_array(column):
        if is_gap(column):
            raise FlowcostError("its one value is missing. Give a number, or leave it out.")
        return _with_unit(column, unit)
    if not unit or isinstance(column, pint.Quantity):
        return column
    size, unit = split_quantity(f"1 {unit}", basis)
    return Quantity(column if size == 1 else column * size, parse_unit(unit))


def _of_cells(cells: Sequence[Any], unit: str, basis: str | None, may_be_word: bool) -> Any:
    """Return cells as one column. Those with no unit of their own have the header's."""
    numbers = np.full(len(cells), np.nan)
    units: set[str] = set()
    size, unit = split_quantity(f"1 {unit}", basis)
    for index, cell in enumerate(cells):
        if is_gap(cell):
            continue
        try:
            number, own = (cell, "") if isinstance(cell, float) else split_quantity(cell, basis)
        except FlowcostError as error:
            if may_be_word and len({*map(repr, cells)}) == 1:
                return cell
            hint = "" if units else " Run each choice as a batch of its own."
            raise FlowcostError(f"case {index + 1}: {error}{hint}") from None
        if np.ndim(number):
            raise FlowcostError("one case takes one number. Give a flat list.")
        numbers[index] = number if own else number * size
        units.add(own or unit)
    if len(units) > 1:
        raise FlowcostError("its cases are in different units. Give them all in one.")
    unit = units.pop() if units else unit
    return Quantity(numbers, parse_unit(unit)) if unit else numbers
