"""Reads US EPA's National Electric Energy Data System (NEEDS) as a fleet."""

import math
import re

from flowcost import api
from flowcost.plugins.emissions import quantities
from flowcost.plugins.emissions.flue_gas import SNCR_FLOOR
from flowcost.plugins.needs import controls
from flowcost.plugins.needs.columns import (
    ALIASES,
    C2G,
    CAPACITY,
    CCS,
    CCS_REMOVAL,
    FIRING,
    FUELS,
    HEAT_RATE,
    ID,
    NOX,
    NOX_CONTROL,
    PLANT,
    RETIREMENT,
    SCRUBBER,
    SO2,
    TYPE,
    lacks,
    number_if_any,
    text_if_any,
)
from flowcost.plugins.needs.controls import nox_controls
from flowcost.plugins.needs.scrubbers import scrubber, unscrubbed_so2
from flowcost.plugins.power.headers import COAL_WORDS

plugin = api.Plugin("needs", api=2)

_NEVER = 9999
_SMALLEST = 25  # MW, where EPA's table of control costs starts
_COALS = {"bituminous": "bituminous", "subbituminous": "prb", "lignite": "lignite"}
_COALS |= {"prb": "prb"}
_COALS |= {word.casefold().replace(" ", ""): _COALS[rank] for word, rank in COAL_WORDS.items()}
_FIRINGS = {"tangential": "tangential", "wall": "wall", "cyclone": "cyclone", "FBC": "cfb"}


@plugin.fleet_mapping(
    "needs",
    columns=(
        *(ID, TYPE, CAPACITY, HEAT_RATE, RETIREMENT, FUELS, FIRING, SCRUBBER),
        *(NOX_CONTROL, NOX, SO2, CCS, C2G),
    ),
    labels=(ID, "Plant Name", "State Name", TYPE, FUELS, RETIREMENT),
    sheets=("needs*active*",),
    signs=(ID, TYPE, FUELS, SCRUBBER, NOX_CONTROL, NOX),
    aliases=ALIASES,
)
def needs(row: api.FleetRow) -> None:
    """US EPA's National Electric Energy Data System (NEEDS), version 5 or 6."""
    if boiler := _one(row.units("gross_power", "coal")):
        _coal_unit(row, boiler)
    elif boiler := _one(row.units("nox_rate", "heat_recovery", type="gas_boiler")):
        _gas_boiler(row, boiler)
    elif ngcc := _one(row.units("gross_power", "heat_rate")):
        _gas_unit(row, ngcc)
    else:
        raise api.FlowcostError(
            "NEEDS fills a unit of type coal_boiler or gas_boiler, or else a gas_plant, "
            "and this flowsheet has neither. Other hosts, such as pc_plant, are not given by "
            "gross power. Use a flowsheet like co2-retrofit-coal, or give your own --mapping."
        )
    if not row.is_set("finance.capacity_factor"):
        row.note("NEEDS gives no output, so the unit runs at the flowsheet's capacity factor.")
    if number_if_any(row, RETIREMENT) not in (None, _NEVER):
        row.note("A unit with a retirement year other than 9999 is costed as if it ran on.")


def _one(units: list[str]) -> str:
    """Return the unit that a row describes. Of several, that is the one with the usual name."""
    chosen = units if len(units) < 2 else [u for u in units if u in ("boiler", "ngcc", "sncr")]
    if units and len(chosen) != 1:
        raise api.FlowcostError(
            f"a row is one unit, and this flowsheet has {' and '.join(units)}. Name the one "
            "to fill 'boiler', 'ngcc' or 'sncr'."
        )
    return "".join(chosen)


def _coal_unit(row: api.FleetRow, boiler: str) -> None:
    is_told_by_fuel = row.has_column(FUELS) and not row.is_set(f"{boiler}.coal")
    if not (
        is_told_by_fuel and lacks(row, TYPE, "a unit that burns coal is taken to have a boiler")
    ):
        if row.holds(TYPE, "IGCC"):
            row.skip("It gasifies its coal, and has no boiler.")
        if not row.holds(TYPE, "Coal Steam"):
            row.skip("It is not a coal steam unit.")
    _refuse_small(row)
    if not row.is_set(f"{boiler}.coal") and not lacks(row, FUELS, "the flowsheet's coal holds"):
        _coal(row, boiler)
    captures, builds = row.has(api.plant.CO2_CAPTURED), row.has(quantities.SCRUBBING_COST)
    if captures:
        _refuse_second_capture(row)
        row.note("Each coal boiler has a capture plant and a crew of its own.")
    # Before SNCR's rules, whose SO2 permit rate would flatter a scrubber.
    if captures or builds:
        scrubber(row, boiler, for_amine=captures, builds=builds)
    if row.has(quantities.PM25_REMOVED):
        controls.fabric_filter(row, boiler)
    for burners in nox_controls(row, "low_nox_burners"):
        controls.burners(row, boiler, burners)
    if sncr := _one(row.units("removal", "at_limit")):
        _sncr(row, boiler, sncr)
    _scr(row, boiler)
    if builds and not captures:
        unscrubbed_so2(row, boiler)
    # Last, since the rules above run the flowsheet, and need no size at which it might fail.
    _size(row, boiler)
    if text_if_any(row, C2G):
        row.note("A unit marked for conversion to gas (C2G) is costed on coal.")


def _refuse_small(row: api.FleetRow) -> None:
    capacity = number_if_any(row, CAPACITY, "MW")
    if capacity is not None and capacity < _SMALLEST:
        row.skip(f"It is under {_SMALLEST} MW, the smallest size that this mapping costs.")


def _scr(row: api.FleetRow, host: str) -> None:
    for unit in nox_controls(row, "scr"):
        controls.scr(row, host, unit)


def _gas_boiler(row: api.FleetRow, boiler: str) -> None:
    if not row.holds(TYPE, "O/G Steam"):
        row.skip("It is not an oil or gas steam unit.")
    _refuse_small(row)
    if row.has(api.plant.CO2_CAPTURED):
        _refuse_second_capture(row)
    _scr(row, boiler)
    _size(row, boiler)
    row.note("An oil or gas steam unit is costed on natural gas.")


def _gas_unit(row: api.FleetRow, ngcc: str) -> None:
    if not row.holds(TYPE, "Combined Cycle"):
        row.skip("It is not a combined cycle unit.")
    # A steam turbine has no flue gas of its own, and NEEDS does not say which turbines feed it.
    plant = row.text(PLANT) if row.has_column(PLANT) else row.text(ID).partition("_")[0]
    is_scr_only = nox_controls(row, "scr") and not row.has(api.plant.CO2_CAPTURED)
    shared = "one SCR" if is_scr_only else "one capture plant and one crew"
    rule = (
        f"The combined cycle generators of one plant share {shared}. "
        "Their capacities are added, and their heat rates are weighted by capacity."
    )
    row.join(plant, f"{ngcc}.gross_power", least=f"{_SMALLEST} MW", rule=rule)
    _scr(row, ngcc)
    _size(row, ngcc)
    if not is_scr_only:
        _refuse_second_capture(row)
    if nox_controls(row, "scr"):
        row.note("EPA's SCR for oil and gas boilers is taken for a combined cycle too.")
    row.note("A combined cycle is costed on natural gas.")


def _size(row: api.FleetRow, host: str) -> None:
    if number_if_any(row, HEAT_RATE, "Btu/kWh") == 0:
        row.skip("Its heat rate is zero.")
    if number_if_any(row, CAPACITY, "MW") == 0:
        row.skip("Its capacity is zero.")
    rule = "The capacity and the heat rate are used as the gross ones."
    row.copy(f"{host}.gross_power", CAPACITY, rule=rule)
    if row.is_set(f"{host}.heat_rate") or lacks(row, HEAT_RATE, "the flowsheet's holds"):
        return
    row.copy(f"{host}.heat_rate", HEAT_RATE, rule=rule)


def _coal(row: api.FleetRow, boiler: str) -> None:
    listed = re.split(r"[,;&/+]|\band\b", row.text(FUELS).casefold())
    fuels = [word for fuel in listed if (word := re.sub(r"\W", "", fuel))]
    coals = [_COALS[fuel] for fuel in fuels if fuel in _COALS]
    if coals:
        if len(fuels) > 1:
            row.note("Of several fuels, the first bituminous, subbituminous or lignite is taken.")
        rule = "Subbituminous coal is costed as PRB." if coals[0] == "prb" else ""
        row.set(f"{boiler}.coal", coals[0], rule=rule)
    elif "wastecoal" in fuels:
        row.set(f"{boiler}.coal", "bituminous", rule="Waste coal is costed as bituminous.")
    elif fuels == ["petroleumcoke"]:
        row.skip("It burns only petroleum coke, for which the methods have no factors.")
    else:
        row.skip(f"'{FUELS}' names no coal.")


def _refuse_second_capture(row: api.FleetRow) -> None:
    if row.has_column(CCS):
        captures = not row.holds(CCS, "", "N", "No", "0", "False")
    elif row.has_column(CCS_REMOVAL):  # all that version 5 has
        captures = bool(re.search("[1-9]", row.text(CCS_REMOVAL)))
    else:
        captures = not lacks(row, CCS, "no unit is taken to capture CO2 already")
    if captures:
        row.skip("It already captures CO2.")


def _sncr(row: api.FleetRow, boiler: str, sncr: str) -> None:
    for control in ("SCR", "SNCR"):
        if row.holds(NOX_CONTROL, control):
            row.skip(f"It already has {control}.")
    if row.text(NOX_CONTROL):
        row.skip(f"It already has a NOx control, '{row.text(NOX_CONTROL)}'.")
    if sncr in row.units(type="sncr"):
        _elevation(row, sncr)
    _firing(row, boiler)
    _sulfur(row, boiler)
    if not row.is_set(f"{boiler}.nox_rate"):
        rate = row.number(NOX, "lb/MMBtu")
        if rate is not None and rate <= SNCR_FLOOR:
            row.skip(f"Its NOx is not above {SNCR_FLOOR} lb/MMBtu, the least that SNCR can reach.")
        row.copy(f"{boiler}.nox_rate", NOX, rule="The inlet NOx is the Mode 1 rate.")
    if not row.is_set(f"{sncr}.removal"):
        rule = (
            "The removal is the most that the method allows for the boiler's size and type, "
            f"down to an outlet of {SNCR_FLOOR} lb/MMBtu."
        )
        row.set(f"{sncr}.at_limit", True, rule=rule)


def _elevation(row: api.FleetRow, sncr: str) -> None:
    if row.is_set(f"{sncr}.elevation") or row.is_set(f"{sncr}.site_pressure"):
        return
    is_low = math.isclose(row.value(f"{sncr}.pressure_ratio"), 1)
    site = "sea level" if is_low else "the flowsheet's site pressure"
    row.note(
        f"NEEDS gives no elevation, so SNCR is costed at {site}. At 5,280 ft its base system "
        f"costs 20 % more than at 0 ft. For high sites, add a column '{sncr}.elevation (ft)'."
    )


def _firing(row: api.FleetRow, boiler: str) -> None:
    if row.is_set(f"{boiler}.firing") or lacks(row, FIRING, "the flowsheet's firing holds"):
        return
    for word, firing in _FIRINGS.items():
        if row.holds(FIRING, word):
            rule = "Every fluidised bed (FBC) is costed as a CFB." if firing == "cfb" else ""
            row.set(f"{boiler}.firing", firing, rule=rule)
            return
    # The method tells only fluidised beds from the rest.
    rule = "Any other firing type, such as cell or stoker, or none, is costed as wall firing."
    row.set(f"{boiler}.firing", "wall", rule=rule)


def _sulfur(row: api.FleetRow, boiler: str) -> None:
    if row.is_set(f"{boiler}.so2_rate"):
        return
    if not text_if_any(row, SO2):
        row.note("With no SO2 permit rate, the flowsheet's own SO2 rate holds.")
        return
    bias = "low behind a scrubber" if text_if_any(row, SCRUBBER) else "high with no scrubber"
    rule = f"The SO2 permit limit stands in for the coal's SO2 rate, and may be too {bias}."
    row.copy(f"{boiler}.so2_rate", SO2, rule=rule)
