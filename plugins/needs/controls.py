"""Decides whether a unit can take new burners, SCR or a fabric filter, and what enters them."""

from flowcost import api
from flowcost.plugins.needs.columns import COMBUSTION, DUST, FIRING, NOX, NOX_CONTROL, text_if_any

# The codes of NEEDS's key that stand for low-NOx burners.
_BURNERS = {"LNB", "LNBO", "LNC1", "LNC2", "LNC3", "LNCB", "DLNB"}
_OVERFIRE_AIR = {"OFA", "AA", "ROFA"}


def nox_controls(row: api.FleetRow, type: str) -> list[str]:
    """Return the bundled units of a type. A third party's of that name has other inputs."""
    return row.units("removal", "least_nox", type=type)


def _codes(row: api.FleetRow, column: str) -> set[str]:
    return {code.strip().upper() for code in row.text(column).split("+")}


def burners(row: api.FleetRow, boiler: str, unit: str) -> None:
    """Fit low-NOx burners to a coal unit that has none."""
    fitted = _codes(row, COMBUSTION)
    if fitted & _BURNERS:
        row.skip("It already has low-NOx burners.")
    if not row.is_set(f"{boiler}.firing"):
        if not row.holds(FIRING, "wall", "tangential"):
            row.skip("Its firing is neither wall nor tangential, so EPA's table has no burners.")
        row.set(f"{boiler}.firing", "wall" if row.holds(FIRING, "wall") else "tangential")
    if fitted & _OVERFIRE_AIR and row.holds(FIRING, "wall"):
        rule = "A wall-fired unit that has overfire air gets the burners alone."
        row.set(f"{unit}.overfire_air", "none", rule=rule)
    if fitted != {""}:
        row.note("Other combustion controls do not lessen the share that new burners remove.")
    if text_if_any(row, NOX_CONTROL):
        row.note("The NOx removed is counted ahead of the unit's SCR or SNCR, not at its stack.")
    row.note("EPA's burners for bituminous coal are taken for every rank.")
    _inlet_nox(row, boiler, unit, "new burners")


def scr(row: api.FleetRow, host: str, unit: str) -> None:
    """Fit SCR to a unit that has none."""
    if "SCR" in (fitted := _codes(row, NOX_CONTROL)):
        row.skip("It already has SCR.")
    if fitted == {"SNCR"}:
        row.note("SCR takes the place of the unit's SNCR, for which no credit is given.")
    elif fitted != {""}:
        row.skip(f"It already has a NOx control, '{row.text(NOX_CONTROL)}'.")
    _inlet_nox(row, host, unit, "SCR")


def _inlet_nox(row: api.FleetRow, host: str, unit: str, control: str) -> None:
    if row.is_set(f"{host}.nox_rate"):
        return
    rate = row.number(NOX, "lb/MMBtu")
    if rate is not None and rate <= row.value(f"{unit}.least_nox", "lb/MMBtu") * (1 + 1e-9):
        row.skip(f"Its NOx is not above the least that {control} can reach.")
    row.copy(f"{host}.nox_rate", NOX, rule="The inlet NOx is the Mode 1 rate.")


def fabric_filter(row: api.FleetRow, boiler: str) -> None:
    """Fit a fabric filter to a coal unit that has none."""
    if "B" in _codes(row, DUST):
        row.skip("It already has a fabric filter.")
    if not row.is_set(f"{boiler}.pm25_rate"):
        row.note("NEEDS gives no dust rate, so the flowsheet's PM2.5 rate holds for every unit.")
