"""Finds the inputs that make a result least or greatest, within bounds and constraints."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from flowcost.interface.cases import own_settings
from flowcost.interface.flowsheet import Flowsheet, plant_of
from flowcost.progress import progress_bar
from flowcost.results.plant import Overrides
from flowcost.studies.optimization.local_search import local_search
from flowcost.studies.optimization.objective import Objective
from flowcost.studies.optimization.optimum import Optimum
from flowcost.studies.optimization.problem import read_problem
from flowcost.studies.optimization.starts import choose_starts
from flowcost.trace.provenance import Origin


def optimize(
    plant: Flowsheet,
    vary: Mapping[str, Any] | None = None,
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    subject_to: Sequence[str] | None = None,
    starts: int | None = None,
    seed: int | None = None,
    overrides: Overrides | None = None,
    strict: bool = False,
    progress: bool = True,
) -> Optimum:
    """Find the inputs that make a result least or greatest, within bounds and constraints.

    What is not given comes from the flowsheet's [optimize] table. The search is local, from several
    starts.

    Parameters
    ----------
    plant : Flowsheet
        The flowsheet to study. It is not changed.
    vary : mapping, optional
        The bounds of each input, as (low, high) or as text like "2..20 kPa". An input may be an
        integer, but not a choice.
    minimize, maximize : str, optional
        The full name of the objective. Give one of the two.
    subject_to : list of str, optional
        Constraints with <=, >= or =, such as "plant.net_power >= 550 MW". A limit may be another
        value's name. They add to those of the flowsheet.
    starts : int, optional
        The number of searches; 4 by default.
    seed : int, optional
        Picks the starts; 0 by default.
    overrides : mapping, optional
        Changes to the flowsheet, as in `Flowsheet.run`. For a varied input, it is the first start.
    strict : bool, default False
        Accept only points with no warning, so that every correlation stays in its valid range.
    progress : bool, default True
        Show a progress bar on a terminal, if the study is slow.

    Returns
    -------
    Optimum
        The best point found.

    Raises
    ------
    FlowcostError
        If no start meets the constraints.

    Examples
    --------
    >>> import flowcost
    >>> optimum = flowcost.optimize(
    ...     flowcost.load("igcc"),
    ...     {"coal.mass_flow": "100..400 tonne/h"},
    ...     maximize="plant.net_power",
    ...     subject_to=["plant.tcr <= 1000 M$"],
    ... )
    >>> print(f"{optimum.objective:.0f}", optimum.active)
    548 MW ['plant.tcr <= 1000 M$']
    """
    arguments = {"minimize": minimize, "maximize": maximize, "vary": vary}
    more = {"subject_to": subject_to, "starts": starts, "seed": seed}
    given = {key: item for key, item in {**arguments, **more}.items() if item is not None}
    problem = read_problem(
        plant_of(plant), own_settings(given, Origin("python")), own_settings(overrides)
    )
    objective, rng = Objective(problem, strict), np.random.default_rng(problem.seed)
    places, fault = choose_starts(objective, rng)
    optima = []
    with progress_bar(len(places), progress, "starts") as advance:
        for place in places:
            optima.append(local_search(objective, place, rng))
            advance(1)
    return Optimum(plant, objective, places, optima, fault)
