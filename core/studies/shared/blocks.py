"""Computes the cases of a sweep or a fleet, in blocks that each share a trace."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from attrs import evolve, frozen

from flowcost.flowsheet.draft import Settings
from flowcost.results.calculation import Array, Calculation, CaseStatus, Computed
from flowcost.results.plant import Plant
from flowcost.studies.shared.axes import Axis, Indices, Kind, Values
from flowcost.studies.shared.chunks import Runner, chunk_size
from flowcost.studies.shared.faults import Faults
from flowcost.trace.provenance import Info
from flowcost.units.errors import FlowcostError


@frozen(eq=False)
class Block:
    """The cases that share a trace: some `points` of each axis. A text says why they fail."""

    points: Sequence[Indices]
    settings: Settings
    calculation: Calculation | str


@frozen(eq=False)
class Task:
    """Some `rows` of a study, all from one block, with the numbers of their inputs."""

    block: int
    rows: Indices
    columns: dict[str, Array]


def _compute(calculations: Sequence[Calculation | str], task: Task) -> tuple[Indices, Computed]:
    """Compute a task on a worker, which is sent each block's calculation."""
    calculation, size = calculations[task.block], len(task.rows)
    if isinstance(calculation, str):
        reason = " ".join(calculation.replace("override: ", "").split())
        return task.rows, Computed({}, CaseStatus({reason: np.ones(size, dtype=bool)}, {}))
    return task.rows, calculation(task.columns, size)


def _kinds(axes: Sequence[Axis], points: Sequence[Indices]) -> Iterator[tuple[int, Values, Kind]]:
    """Yield each input that a block sets, with the number of its axis and how it is set."""
    for number, (axis, own) in enumerate(zip(axes, points, strict=True)):
        for values in axis.inputs:
            if kind := values.kinds[values.codes[own[0]]]:
                yield number, values, kind


def trace_blocks(plant: Plant, fixed: Settings, axes: Sequence[Axis]) -> list[Block]:
    """Return the blocks of some axes."""
    blocks = []
    for points in itertools.product(*(axis.alike for axis in axes)):
        kinds = {values.name: kind for _, values, kind in _kinds(axes, points)}
        words = {**fixed, **{name: k.example for name, k in kinds.items() if k.unit is None}}
        varied = {
            n: evolve(k.example, is_probe=True) for n, k in kinds.items() if k.unit is not None
        }
        try:
            blocks.append(Block(points, words | varied, Calculation(plant, words, varied)))
        except FlowcostError as error:
            blocks.append(Block(points, words | varied, str(error)))
    return blocks


def calculations_of(blocks: Sequence[Block]) -> list[Calculation]:
    """Return the calculations of the blocks that were not refused."""
    return [block.calculation for block in blocks if isinstance(block.calculation, Calculation)]


def choose_outputs(calculations: Sequence[Calculation], names: Sequence[str]) -> dict[str, Info]:
    """Tell each calculation its outputs, and return their records. A choice may take one away."""
    records: dict[str, Info] = {}
    for calculation in calculations:
        calculation.outputs = [name for name in names if name in calculation.model.book.values]
        for name in calculation.outputs:
            first = records.setdefault(name, calculation.model.info(name)).measure.text
            if first != (unit := calculation.unit(name)):
                raise FlowcostError(
                    f"{name} is in {' and in '.join(sorted((first, unit)))} in different cases. "
                    "Keep all cases in one money.basis."
                )
    return {name: records[name] for name in names if name in records}


def run_blocks(
    runner: Runner, axes: Sequence[Axis], blocks: Sequence[Block], names: Iterable[str]
) -> tuple[dict[str, Array], Faults]:
    """Return every case's outputs, with NaN where it has none, and what went wrong."""
    count = math.prod(axis.size for axis in axes)
    numbers, faults = {name: np.full(count, np.nan) for name in names}, Faults(count, by_case=True)
    job = functools.partial(_compute, [block.calculation for block in blocks])
    for rows, computed in runner.map(job, _tasks(axes, blocks), count):
        faults.add(computed.status, len(rows), rows)
        for name, column in computed.outputs.items():
            numbers[name][rows] = column
    return numbers, faults


def _tasks(axes: Sequence[Axis], blocks: Sequence[Block]) -> Iterator[tuple[Task, int]]:
    """Yield each chunk with its size."""
    shape = [axis.size for axis in axes]
    is_quick = all(calculation.is_quick for calculation in calculations_of(blocks))
    size = chunk_size(math.prod(shape), is_quick=is_quick)
    for index, block in enumerate(blocks):
        own_shape = [len(points) for points in block.points]
        for start in range(0, count := math.prod(own_shape), size):
            within = np.unravel_index(np.arange(start, min(start + size, count)), own_shape)
            at = [points[place] for points, place in zip(block.points, within, strict=True)]
            columns = {
                values.name: block.calculation.read(
                    values.name, values.numbers[at[axis]], kind.unit
                )
                for axis, values, kind in _kinds(axes, block.points)
                if kind.unit is not None and not isinstance(block.calculation, str)
            }
            rows = np.asarray(np.ravel_multi_index(at, shape))
            yield Task(index, rows, columns), len(rows)
