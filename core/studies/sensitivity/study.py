"""Ranks a flowsheet's inputs by their effect on a result."""

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import Any

from flowcost.interface.cases import own_settings
from flowcost.interface.flowsheet import Flowsheet
from flowcost.results.copies import copied
from flowcost.results.outputs import Outputs, chosen_outputs
from flowcost.results.plant import Overrides
from flowcost.studies.sensitivity.sobol import SobolIndices
from flowcost.studies.sensitivity.tornado import Swings
from flowcost.studies.shared.chunks import Runner
from flowcost.studies.shared.settings import to_vary
from flowcost.studies.uncertainty.designs import check_method
from flowcost.studies.uncertainty.variables import Uncertainty, studied
from flowcost.units.errors import FlowcostError

METHODS = ("tornado", "sobol")
SAMPLES = 4096


def sensitivity(
    plant: Flowsheet,
    vary: Mapping[str, Any] | None = None,
    *,
    only: bool = False,
    method: str = "tornado",
    change: str | float | None = None,
    samples: int | None = None,
    seed: int = 0,
    outputs: Outputs = None,
    overrides: Overrides | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    progress: bool = True,
) -> Swings | SobolIndices:
    """Return the swings of a "tornado", or first-order and total "sobol" indices.

    `vary` and `only` are as in `sample`. With `change`, like "10 %", or if no input is
    uncertain, a tornado moves every numeric input by that much. Sobol indices take `samples`
    × (inputs + 2) cases.
    """
    runner, is_sobol = Runner(workers, executor, progress), check_method(method, METHODS) == "sobol"
    if is_sobol and change is not None:
        raise FlowcostError("change: only a tornado takes it. Sobol indices need distributions.")
    if not is_sobol and samples is not None:
        raise FlowcostError("samples: a tornado takes none. For Sobol indices, use method sobol.")
    inputs = Uncertainty(
        studied(plant, only or change is not None), own_settings(overrides), copied(to_vary(vary))
    )
    names = chosen_outputs(inputs.base.model, outputs)[: 1 if outputs is None else None]
    if is_sobol:
        return SobolIndices(inputs, names, SAMPLES if samples is None else samples, seed, runner)
    return Swings(inputs, names, change, runner)
