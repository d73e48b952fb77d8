"""Decides whether a unit's scrubber will do, or the unit needs a new FGD."""

from flowcost import api
from flowcost.plugins.emissions.amine import MOST_SO2, MOST_SO2_TO_POLISH
from flowcost.plugins.needs.columns import EFFICIENCY, SCRUBBER, SO2, lacks, number_if_any

_SCRUBBERS = ("Wet Scrubber", "Dry Scrubber")


def scrubber(row: api.FleetRow, boiler: str, *, for_amine: bool, builds: bool) -> None:
    """Say whether the boiler is scrubbed. The flowsheet `builds` an FGD for one that is not."""
    if row.is_set(f"{boiler}.scrubbed"):
        return
    if lacks(row, SCRUBBER, "the flowsheet says whether a unit is scrubbed"):
        return
    if for_amine and boiler not in row.units(type="coal_boiler"):
        row.note("Only a coal_boiler's SO2 is known, so no scrubber is judged for amine capture.")
        for_amine = False
    if row.holds(SCRUBBER, ""):
        lack = "with no scrubber"
    elif row.holds(SCRUBBER, "Reagent Injection"):
        lack = "with only reagent injection"
    elif not row.holds(SCRUBBER, *_SCRUBBERS):
        row.skip(f"Its scrubber, '{row.text(SCRUBBER)}', is of no known kind.")
    elif for_amine:
        lack = _shortfall(row, boiler)
    elif _dryers(row) and not row.has(api.plant.CO2_CAPTURED):
        row.skip(f"It already has a {row.text(SCRUBBER).lower()}.")
    else:
        lack = ""
        row.note("A unit with a wet or dry scrubber needs no new FGD.")
    fate = f"gets a new {_new_kind(row)}" if builds else "needs a new wet FGD, which is not costed"
    row.set(f"{boiler}.scrubbed", not lack, rule=f"A unit {lack} {fate}." if lack else "")
    if lack and builds and for_amine:
        _note_polishing(row, _so2_left(row, boiler, _new_removal(row, boiler)))


def unscrubbed_so2(row: api.FleetRow, boiler: str) -> None:
    """Give an unscrubbed unit the flowsheet's SO2 rate for its coal, or its permit's if lower."""
    name = f"{boiler}.so2_rate"
    if not row.takes(name) or row.is_set(name):
        return
    if row.has_column(SCRUBBER) and row.holds(SCRUBBER, *_SCRUBBERS):
        return
    permit = number_if_any(row, SO2, "lb/MMBtu")
    if permit and permit < _unscrubbed(row, boiler, name, "lb/MMBtu"):
        row.copy(name, SO2, rule="An SO2 permit rate below the coal's usual rate takes its place.")
    else:
        row.note("NEEDS lacks the coal's sulfur, so the flowsheet's SO2 rate for the rank holds.")


def _dryers(row: api.FleetRow) -> list[str]:
    return row.units("removal", "outlet_temperature", "size", type="spray_dryer")


def _new_kind(row: api.FleetRow) -> str:
    return "spray dryer" if _dryers(row) else "wet FGD"


def _shortfall(row: api.FleetRow, boiler: str) -> str:
    """Return what a scrubber lacks for amine, or "" if it will do."""
    removal = _removal(row, boiler)
    if removal is None:
        return "with a dry scrubber of no stated efficiency"
    limit, left = _limit(row), _so2_left(row, boiler, removal)
    if left <= limit:
        row.note(f"A scrubber that leaves {limit} ppm of SO2 or less is good enough, and is kept.")
    elif removal >= _new_removal(row, boiler) - 1e-9:
        row.note(f"A scrubber that removes as much SO2 as a new {_new_kind(row)} would is kept.")
        _note_polishing(row, left)
    else:
        return f"whose scrubber leaves over {limit} ppm of SO2, too much for amine capture,"
    row.set(f"{boiler}.so2_removal", removal)
    return ""


def _removal(row: api.FleetRow, boiler: str) -> float | None:
    """Return the share of SO2 that the scrubber removes, or None if there is no telling."""
    name = f"{boiler}.so2_removal"
    if row.is_set(name):
        return _unscrubbed(row, boiler, name)
    if (percent := number_if_any(row, EFFICIENCY, "%")) is not None:
        if not 0 <= percent <= 100:
            row.skip(f"'{EFFICIENCY}' is not between 0 and 100 %.")
        return percent / 100
    if row.holds(SCRUBBER, "Dry Scrubber"):
        return None
    row.note("A wet scrubber of no stated efficiency has the flowsheet's SO2 removal.")
    return _unscrubbed(row, boiler, name)


def _new_removal(row: api.FleetRow, boiler: str) -> float:
    """Return the removal of the flowsheet's new FGD or, if it has none, of a usual one."""
    fgd = _dryers(row) or row.units(type="wet_fgd")
    return _unscrubbed(row, boiler, f"{fgd[0]}.removal" if fgd else f"{boiler}.so2_removal")


def _so2_left(row: api.FleetRow, boiler: str, removal: float) -> float:
    """Return the ppm of SO2 that a scrubber leaves in the boiler's flue gas."""
    so2 = _unscrubbed(row, boiler, f"{boiler}.flue_gas.flows.SO2", "kmol/h")
    return (1 - removal) * so2 / _unscrubbed(row, boiler, f"{boiler}.flue_gas_flow", "kmol/h") * 1e6


def _unscrubbed(row: api.FleetRow, boiler: str, name: str, unit: str = "") -> float:
    """Return a value of the unit with no scrubber. One run of the flowsheet gives them all."""
    return row.value(name, unit, given={f"{boiler}.scrubbed": False})


def _limit(row: api.FleetRow) -> int:
    return MOST_SO2_TO_POLISH if row.units("so2_limit") else MOST_SO2


def _note_polishing(row: api.FleetRow, left: float) -> None:
    if left > (limit := _limit(row)):
        row.note(
            f"Its FGD, kept or new, leaves over {limit} ppm of SO2 from this coal. "
            "Removing the rest is not costed."
        )
