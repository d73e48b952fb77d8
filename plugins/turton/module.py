"""Costs one item, from its size to its bare module cost."""

import math

from attrs import frozen

from flowcost import api
from flowcost.plugins.sources import DEFINITION
from flowcost.plugins.turton import equations
from flowcost.plugins.turton.library import APPENDIX, Curve, factors, find, is_carbon_steel

PURCHASED = api.PlantQuantity("purchased_cost", "$", "Purchased cost at base conditions")
# The curves are at a CEPCI of 397. USD_2001 is at that year's annual value.
_CURVE_INDEX, _INDEX_2001 = 397, 394.3
_BOOK_DOLLARS = "USD_2001"
_ONE_OR_MORE = api.Range(1)
_EQUAL_UNITS = api.assumed("as few equal units as keep each within its curve")
_SLENDERNESS = 3  # assumed: a vessel's length over its diameter, where neither is given
_OTHER_PRICE = "Check it against a vendor_quote."


@frozen
class Design:
    """An item's size in its curve's unit, its pressure, and a vessel's diameter."""

    size: api.Value
    pressure: api.Value | None
    diameter: api.Value | None


class Module:
    """What the unit type and the cost model share. A cost model's keys must not be a unit's."""

    equipment = api.text(label="Kind of equipment, from 'flowcost list turton'")
    material = api.text("", "Material, or an exchanger's as shell/tube (default: carbon steel)")
    count = api.parameter(
        "",
        1,
        "Number of items or trays",
        source=DEFINITION,
        whole=True,
        limits=_ONE_OR_MORE,
    )
    parallel_units = api.optional(
        "", "Units in parallel that share the size", whole=True, limits=_ONE_OR_MORE
    )
    drive = api.text("", "A motor, engine or turbine to add, of the same power, or 'none'")
    drive_parallel_units = api.optional(
        "", "Drives in parallel that share the power", whole=True, limits=_ONE_OR_MORE
    )
    pressure_side = api.choice(
        ("both", "tubes"),
        "both",
        "Sides of an exchanger that are under pressure",
        source=api.assumed("the dearer case"),
    )
    fan_pressure_rise = api.optional("kPa(difference)", "A fan's pressure rise")
    boiler_superheat = api.optional(
        "K(difference)",
        "A steam boiler's superheat",
        valid=api.Range(high=275, source=api.assumed("the factor falls beyond it")),
        limits=api.Range(0, 600),
    )
    bare_module_factor = api.optional("", "Bare module factor", limits=api.POSITIVE, symbol="FBM")

    def book(self, sheet: api.Sheet, curve: Curve, design: Design) -> None:
        """Book the bare module cost of the item, and of any drive."""
        number, purchased = _purchase(sheet, "", curve, design.size, self.count)
        factor, base_factor = self._module_factors(sheet, curve, design, number)
        if curve.group == "tray":
            label, few = "Factor for few trays (Fq)", equations.tray_factor(self.count)
            few = sheet.value("tray_factor", few, "", label)
            factor, base_factor = factor * few, base_factor * few
        costs = [(purchased, _bare_module(sheet, "", curve, purchased * factor), base_factor)]
        if self.drive and self.drive.casefold() != "none":
            costs.append(self._drive(sheet, curve, design.size))
        elif curve.group == "compressor" and not self.drive:
            message = (
                'a compressor\'s curve leaves out its driver. Set drive, like "enclosed_motor", or '
                '"none" if that is costed apart.'
            )
            sheet.warn(design.size > 0, message)
        purchased = api.total(cost for cost, _, _ in costs)
        base = api.total(cost * factor for cost, _, factor in costs)
        label = "Bare module cost at base conditions, over the actual"
        sheet.value("base_share", base / api.total(cost for _, cost, _ in costs), "%", label)
        purchased = purchased * sheet["index_correction"]
        purchased = sheet.value(PURCHASED.name, purchased, "$", PURCHASED.label, headline=True)
        sheet.tally(PURCHASED, purchased)

    def _drive(
        self, sheet: api.Sheet, driven: Curve, power: api.Value
    ) -> tuple[api.Value, api.Value, api.Value]:
        drive = find(sheet, self.drive)
        if drive.group != "drive":
            sheet.refuse(f"{drive.key} is no drive. 'flowcost list turton drive' shows them.")
        if driven.group not in ("compressor", "pump", "mixer") or driven.unit != drive.unit:
            sheet.refuse(f"{driven.key} has no power to size a drive by. List the drive apart.")
        _, purchased = _purchase(sheet, "drive_", drive, power, self.count)
        label, source = "Drive's bare module factor", drive.factor_source("")
        factor = sheet.value("drive_module_factor", drive.factors[""], "", label, source=source)
        return purchased, _bare_module(sheet, "drive_", drive, purchased * factor), factor

    def _module_factors(
        self, sheet: api.Sheet, curve: Curve, design: Design, number: api.Value
    ) -> tuple[api.Value, api.Value]:
        """Return FBM as built, and for the base material at ambient pressure."""
        base = next(iter(curve.factors.values()))
        base_factor = api.constant(sum(curve.b) if curve.b else base)
        if self.bare_module_factor is not None:
            return self.bare_module_factor, api.minimum(base_factor, self.bare_module_factor)
        material = self._material(sheet, curve)
        label = "Material factor (FM)" if curve.b else "Bare module factor at ambient pressure"
        source = curve.factor_source(material)
        factor = sheet.value(
            "module_material_factor", curve.factors[material], "", label, source=source
        )
        if (pressure := self._pressure_factor(sheet, curve, design, number)) is not None:
            factor *= sheet.value("module_pressure_factor", pressure, "", "Pressure factor (Fp)")
        if curve.key == "steam_boiler" and self.boiler_superheat is not None:
            hotter = equations.superheat_factor(self.boiler_superheat.number("K"))
            factor *= sheet.value("superheat_factor", hotter, "", "Superheat factor (FT)")
        if curve.b:
            factor = curve.b[0] + curve.b[1] * factor
        return sheet.value("bare_module_factor", factor), base_factor

    def _material(self, sheet: api.Sheet, curve: Curve) -> str:
        material, always = curve.material(self.material), self.count > 0
        if curve.copy == "assumed":
            message = "Turton's bare module factor for it was not found, so {factor} is assumed."
            factor = api.constant(curve.factors[""])
            sheet.warn(always, f"{message} Set bare_module_factor.", factor=factor)
        if material is not None:
            return material
        if "" not in curve.factors:
            sheet.refuse(
                f"{curve.key} has no factor for '{self.material}'. Choose from "
                f"{', '.join(curve.factors)}, or set bare_module_factor."
            )
        if not is_carbon_steel(self.material):
            message = f"{curve.key} has no material factors, so its material changes nothing."
            sheet.warn(always, f"{message} Set bare_module_factor, or leave material out.")
        return ""

    def _pressure_factor(
        self, sheet: api.Sheet, curve: Curve, design: Design, number: api.Value
    ) -> api.Value | None:
        pressures, pressure, unit = factors()["pressures"], design.pressure, "barg"
        if curve.group == "fan":
            if self.fan_pressure_rise is None and pressure is not None:
                message = "a fan is costed by its pressure rise, which is taken as 1 kPa or less."
                sheet.warn(self.count > 0, f"{message} Set fan_pressure_rise.")
            pressure, unit = self.fan_pressure_rise, "kPa"
        if curve.pressure == "vessel":
            return _vessel_factor(sheet, design, number)
        if pressure is None or not curve.pressure:
            return None
        if curve.pressure not in pressures:
            source = api.assumed("it is atmospheric") if curve.group == "tank" else curve.source
            _rated(sheet, pressure, unit, factors()["ratings"][curve.pressure], source)
            return None
        pieces = pressures.get(f"{curve.pressure}_{self.pressure_side}", pressures[curve.pressure])
        pressure = _rated(sheet, pressure, unit, pieces[-1][1], APPENDIX)
        return equations.pressure_factor(pressure, pieces)


def _rated(
    sheet: api.Sheet, pressure: api.Value, unit: str, most: float, source: api.Source
) -> api.Value:
    """Name the pressure as costed, with its range, and return its number."""
    valid = api.Range(high=most, source=source, advice=f"Its cost is extrapolated. {_OTHER_PRICE}")
    label = "Pressure, as costed"
    return sheet.value("module_pressure", pressure, unit, label, valid=valid).number(unit)


def _vessel_factor(sheet: api.Sheet, design: Design, number: api.Value) -> api.Value:
    pressure = api.constant("0 barg") if design.pressure is None else design.pressure
    barg = _rated(sheet, pressure, "barg", 320, api.assumed("a wall under 1/4 of the diameter"))
    message = "at {pressure} no wall is thick enough. Lower it, or set bare_module_factor."
    sheet.require(barg < 1400, message, pressure=pressure)
    if design.diameter is None:
        source = api.assumed(f"a length of {_SLENDERNESS} diameters")
        cube = 4 * sheet["module_size"].number("m3") / (_SLENDERNESS * math.pi)
        diameter = (cube ** (1 / 3)).times("m")
    else:
        source = api.assumed("units in parallel keep the length, and share the cross-section")
        diameter = design.diameter / api.sqrt(number)
    diameter = sheet.value("module_diameter", diameter, "m", "Diameter of one unit", source=source)
    factor = equations.vessel_pressure_factor(barg, diameter.number("m"))
    if design.diameter is None:
        message = (
            "its pressure factor rests on an assumed diameter, {diameter}, which makes it "
            f"{_SLENDERNESS} diameters long. Give its diameter."
        )
        sheet.warn((factor > 1) & (barg >= -0.5), message, diameter=diameter)
    return factor


def _purchase(
    sheet: api.Sheet, part: str, curve: Curve, size: api.Value, count: api.Value
) -> tuple[api.Value, api.Value]:
    """Return the units in parallel, and the cost of all at base conditions, at CEPCI 397."""
    number, each = _in_parallel(sheet, part, curve, size)
    smallest = f"{curve.low} {curve.unit}"
    message = (
        f"{{size}} is below the curve of {curve.key}, {curve.span}, so it is costed as "
        f"{curve.low:,g} {curve.unit}, which is likely too dear. Choose a smaller kind, or give a "
        "vendor_quote."
    )
    sheet.warn(~api.at_least(each, smallest), message, size=each)
    if curve.falling:
        start, end = (f"{x} {curve.unit}" for x in curve.falling)
        message = (
            f"at {{size}} it is where the curve of {curve.key} falls as size rises, "
            f"{curve.falling_span}. {_OTHER_PRICE}"
        )
        sheet.warn(api.at_least(each, start) & ~api.above(each, end), message, size=each)
    cost = equations.log_quadratic(api.maximum(each.number(curve.unit), curve.low), curve.k)
    cost, name = (count * number * cost).times(_BOOK_DOLLARS), f"{part}purchased_at_397"
    label = f"Purchased cost of {curve.key.replace('_', ' ')}, at CEPCI 397"
    return number, sheet.value(name, cost, _BOOK_DOLLARS, label, source=curve.source)


def _in_parallel(
    sheet: api.Sheet, part: str, curve: Curve, size: api.Value
) -> tuple[api.Value, api.Value]:
    """Return the number of units that share a size, and the size of each."""
    name, is_diameter = f"{part}parallel_units", curve.measure == "diameter"
    is_given, load = name in sheet, size / f"{curve.high} {curve.unit}"
    # A centrifuge's capacity is taken to follow its cross-section.
    number = api.maximum(1, api.ceil((load**2 if is_diameter else load) - 1e-9))
    number = sheet.value(name, number, "", "Units in parallel", source=_EQUAL_UNITS)
    advice = f"Its cost is extrapolated. Raise {name}, or leave that out."
    each = sheet.value(
        f"{part}module_size",
        size / (api.sqrt(number) if is_diameter else number),
        curve.unit,
        f"{curve.measure.capitalize()} of one unit",
        source=curve.source,
        valid=api.Range(high=curve.high, advice=advice) if is_given else None,
    )
    if not is_given:
        message = (
            f"it is past the curve of {curve.key}, {curve.span}, so it is costed as {{number}} "
            "units in parallel, of {each} each. One large unit may cost less. Set "
            f"{name} = {{number}} to accept that, or give a vendor_quote."
        )
        sheet.warn(number > 1, message, number=number, each=each)
    return number, each


def _bare_module(sheet: api.Sheet, part: str, curve: Curve, cost: api.Value) -> api.Value:
    """Book a bare module cost that is at CEPCI 397, and return it as it came."""
    if not part:
        source = APPENDIX.noting(f"the curves are at CEPCI {_CURVE_INDEX}, not 2001's annual value")
        ratio, label = api.constant(_INDEX_2001) / _CURVE_INDEX, "CEPCI of 2001 over the curves'"
        sheet.value("index_correction", ratio, "", label, source=source)
    name, label = f"{part}bare_module", "Drive's bare module cost" if part else "Bare module cost"
    cost = sheet.value(f"{name}_at_397", cost, _BOOK_DOLLARS, f"{label}, at CEPCI 397")
    sheet.capital(name, cost * sheet["index_correction"], label, source=curve.source)
    return cost
