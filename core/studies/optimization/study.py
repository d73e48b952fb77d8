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
    """Return the optimum of a result. What is not given comes from the file's [optimize] table.

    `vary` gives each input (low, high), or a text like "2..20 kPa". `subject_to` adds constraints
    such as "plant.net_power >= 550 MW". An override of a varied input is its first start. With
    `strict`, the optimum must have no warning. An infeasible problem raises FlowcostError.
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
