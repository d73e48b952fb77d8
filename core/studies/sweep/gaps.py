"""Lets a sweep have cases that are masked, NA or NaN, which fail while the others are costed.

An axis is read with a sound value in each gap. That value is then taken out again.
"""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from flowcost.flowsheet.draft import Setting, Settings
from flowcost.interface.cases import as_array, gaps_in, is_gap
from flowcost.results.batch import Mask
from flowcost.results.copies import copied
from flowcost.studies.shared.axes import Axis
from flowcost.units.errors import FlowcostError

Gaps = dict[str, Mask]


def filled_values(name: str, setting: Setting) -> tuple[Setting, Gaps]:
    """Return a copy of one input's values that has no gaps, and where the gaps were."""
    values = copied(as_array(setting.typed))
    numbers = getattr(values, "magnitude", values)
    if isinstance(values, list | tuple):
        values = numbers = [*values]
        gaps = np.array([*map(is_gap, values)], dtype=bool)
    elif isinstance(numbers, np.ndarray) and numbers.ndim == 1:
        gaps = gaps_in(numbers)
    else:
        gaps = np.array([is_gap(values)])
    if not gaps.any():
        return evolve(setting, typed=values), {}
    if gaps.all():
        raise FlowcostError("all its values are missing. Give at least one.")
    sound = numbers[gaps.argmin()]
    for point in np.flatnonzero(gaps):
        numbers[point] = sound
    return evolve(setting, typed=values), {name: gaps}


def filled_rows(rows: Sequence[Settings]) -> tuple[list[Settings], Gaps]:
    """Return cases that have no gaps, and where the gaps were."""
    filled, gaps = [*rows], {}
    for name in dict.fromkeys(name for row in rows for name in row):
        lacks = np.array([name in row and is_gap(row[name].typed) for row in rows])
        if lacks.any():
            sound = next(
                (r[name] for r, gap in zip(rows, lacks, strict=True) if name in r and not gap), None
            )
            if sound is None:
                raise FlowcostError(f"{name}: all its values are missing. Give at least one.")
            gaps[name] = lacks
            for point in np.flatnonzero(lacks):
                filled[point] = {**filled[point], name: sound}
    return filled, gaps


def with_gaps(axis: Axis, gaps: Gaps) -> Axis:
    """Return a new axis, having put its gaps back."""
    for values in (values for values in axis.inputs if values.name in gaps):
        kind = values.kinds[values.codes[gaps[values.name].argmax()]]
        if kind is not None and kind.unit is None:
            raise FlowcostError(f"a case lacks its choice of {values.name}. Give each case one.")
        values.numbers[gaps[values.name]] = np.nan
    return axis
