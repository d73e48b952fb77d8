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
    """Rank a flowsheet's inputs by their effect on a result.

    Parameters
    ----------
    plant : Flowsheet
        The flowsheet to study. It is not changed.
    vary : mapping, optional
        Distributions by input name, as in `sample`.
    only : bool, default False
        Leave out the flowsheet's own [uncertainty] and [correlations] tables.
    method : {"tornado", "sobol"}, default "tornado"
        A tornado moves one input at a time, to the ends of its distribution or, for a normal or
        lognormal one, to its P5 and P95. Sobol indices share out the variance, and ignore
        correlations.
    change : str or float, optional
        For a tornado: move every numeric input by this much, like "10 %", in place of the
        flowsheet's distributions. It is the default if nothing is uncertain and no unit states an
        accuracy.
    samples : int, optional
        For Sobol indices: 4,096 by default, and rounded up to a power of two. The study computes
        samples × (inputs + 2) cases.
    seed : int, default 0
        For Sobol indices: the same seed gives the same samples.
    outputs : str or list of str, optional
        The results to rank by; by default the flowsheet's chief cost.
    overrides : mapping, optional
        Changes to the base case, as in `Flowsheet.run`.
    workers : int, default 1
        The number of processes. With more than one, a script needs `if __name__ == "__main__":`.
        The result does not depend on it.
    executor : concurrent.futures.Executor, optional
        Where to run the work instead, such as a Dask client's `get_executor()`.
    progress : bool, default True
        Show a progress bar on a terminal, if the study is slow.

    Returns
    -------
    Swings or SobolIndices
        The swings of a tornado, or the Sobol indices.

    Examples
    --------
    >>> import flowcost
    >>> study = flowcost.sensitivity(flowcost.load("igcc"))
    >>> list(study.swings())[:2]
    ['*.capital_factor', 'finance.capacity_factor']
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
