"""Finds the sizes that a unit's accounts are scaled on."""

from collections.abc import Mapping, Sequence

from attrs import frozen

from flowcost import api
from flowcost.plugins.netl_accounts.scaling import count_machines, within_reach
from flowcost.plugins.netl_accounts.tables import FUEL_FEED, MACHINES, PLANT_BEC, Case
from flowcost.plugins.sizing import (
    BOILER_FUEL,
    COAL_HANDLED,
    FUEL_FLOW,
    inlets_of,
    size_of,
    volume_flow,
)
from flowcost.plugins.sources import DEFINITION

BEC = api.PlantQuantity("netl_bec", "$", "BEC of NETL's accounts 1 to 12", headline=False)
_MACHINE_POWER = "gas_turbine_power"
_VOLUME = ".volume_flow"
_IDEAL_GAS = api.Source("ideal gas law").noting("at the stream's own temperature and pressure")
_OUT_OF_REACH = "Choose a case of a nearer size or, for a larger unit, raise trains."
_WRONG_MACHINE = "NETL prices only an F-class machine. For another, use a vendor_quote."


@frozen
class Sizer:
    """Sizes `unit` for some accounts of a case, from the numbers `given` and the names `named`."""

    sheet: api.Sheet
    unit: object
    case: Case
    given: Mapping[str, api.Value]
    named: Mapping[str, str]

    def sizes(self, keys: Sequence[str], trains: api.Value) -> dict[str, api.Value]:
        """Return each size, and warn where a train is beyond the range of the exponents."""
        found = {key: self._stated(key) for key in dict.fromkeys([FUEL_FEED, *measured(keys)])}
        if PLANT_BEC in keys and found[PLANT_BEC] is None and found[FUEL_FEED] is None:
            found[PLANT_BEC] = self._plant_bec()
        if any(found[key] is None for key in measured(keys)) and found[FUEL_FEED] is None:
            found[FUEL_FEED] = self._plant_fuel()
        sizes = {
            key: self._machines(found[_MACHINE_POWER], found[FUEL_FEED])
            if key == MACHINES
            else self._or_by_fuel(key, found[key], found[FUEL_FEED])
            for key in keys
        }
        scaled = {key: found.get(key) for key in (*keys, FUEL_FEED)}
        self._check_reach({key: x / trains for key, x in scaled.items() if x is not None})
        return sizes

    def _plant_fuel(self) -> api.Value | None:
        """Return the plant's feed of the case's kind of fuel."""
        feed = {"NGCC": FUEL_FLOW, "IGCC": COAL_HANDLED, "PC": BOILER_FUEL}[self.case.technology]
        if not self.sheet.has(feed):
            return None
        return self._name(FUEL_FEED, self.sheet.lookup(feed), DEFINITION)

    def _plant_bec(self) -> api.Value:
        bec = self.sheet.lookup(BEC, self.case.sizes[PLANT_BEC].unit)
        message = f"no unit has the accounts that its own are scaled on. Set size.{PLANT_BEC}."
        self.sheet.require(bec > 0, message)
        return self._name(PLANT_BEC, bec, DEFINITION)

    def _check_reach(self, train: Mapping[str, api.Value]) -> None:
        """Name each size over the case's, with one warning for them all."""
        reach, ratios = within_reach(_OUT_OF_REACH), {}
        for key, each in train.items():
            size = self.case.sizes[key]
            ratio = self.sheet.convert(each, size.unit) / size.reference
            label = f"One train's {size.label}, over that of case {self.case.name}"
            valid = reach if len(train) == 1 else None
            ratios[key] = self.sheet.value(
                f"size_ratio.{key}", ratio, "%", label, source=DEFINITION, valid=valid
            )
        if len(train) > 1:
            low, high = (f"{end} %" for end in (reach.low, reach.high))
            listed = ", ".join(f"{self.case.sizes[key].label} {{{key}}}" for key in ratios)
            message = (
                f"one train's sizes over those of case {self.case.name} ({listed}) are not all in "
                f"the valid range, {reach.describe('%')} [{reach.source}]. {_OUT_OF_REACH}"
            )
            is_far = (api.minimum(*ratios.values()) < low) | (api.maximum(*ratios.values()) > high)
            self.sheet.warn(is_far, message, **ratios)

    def _machines(self, power: api.Value | None, fuel: api.Value | None) -> api.Value:
        count = self._stated(MACHINES)
        if count is not None:
            message = "it has {count} gas turbines. Give a whole number, of one or more."
            self.sheet.require((api.floor(count) == count) & (count >= 1), message, count=count)
            if power is None:
                return count
        power = self._or_by_fuel(_MACHINE_POWER, power, fuel)
        return count_machines(self.sheet, self.case, power, count, _WRONG_MACHINE)

    def _stated(self, key: str) -> api.Value | None:
        """Return a size that is given, or named, or that the unit has under its usual name."""
        size = self.case.sizes[key]
        if key in self.given:
            return size_of(self.sheet, self.unit, f"size.{key}", size.unit)
        name = self.named.get(key) or next(filter(self._has, (*size.usual.split(), key)), "")
        if not name:
            return None
        if name.endswith(_VOLUME):
            return self._name(key, self._volume(name, key), _IDEAL_GAS)
        return self._name(key, size_of(self.sheet, self.unit, name, size.unit), DEFINITION)

    def _has(self, name: str) -> bool:
        if name.endswith(_VOLUME):
            return self._gas(name) is not None
        return self.sheet.has(name) if "." in name else name in self.sheet

    def _gas(self, name: str) -> api.Material | None:
        inlet = inlets_of(self.unit).get(name.removesuffix(_VOLUME))
        return inlet if isinstance(inlet, api.Material) else None

    def _volume(self, name: str, key: str) -> api.Value:
        if (volume := volume_flow(self._gas(name))) is None:
            self.sheet.refuse(
                f"'{name}' needs an inlet of gas with a temperature and a pressure. "
                f"Name one, or set size.{key}."
            )
        if self.case.sizes[key].unit != "ft**3/min":
            self.sheet.refuse(
                f"{key} is no flow of gas. Name a value in {self.case.sizes[key].unit}."
            )
        return volume

    def _or_by_fuel(self, key: str, own: api.Value | None, fuel: api.Value | None) -> api.Value:
        size = self.case.sizes[key]
        if own is not None:
            return own
        if fuel is None:
            by_fuel = f" Or give {FUEL_FEED} either way, and it will be assumed to follow that."
            self.sheet.refuse(
                f"its accounts are scaled on {size.label}, which is {size} in case "
                f"{self.case.name}. Set size.{key}, or name a value with sized_by = "
                f'"{key}=NAME".{by_fuel * (key != FUEL_FEED)}'
            )
        share = fuel / self.case.sizes[FUEL_FEED].reference
        return self._name(key, share * size.reference, api.assumed("it follows the fuel feed"))

    def _name(self, key: str, value: api.Value, source: api.Source) -> api.Value:
        size = self.case.sizes[key]
        return self.sheet.value(f"size.{key}", value, size.unit, size.title, source=source)


def measured(keys: Sequence[str]) -> list[str]:
    """Return what must be known for some sizes: gas turbines are counted from their power."""
    return [_MACHINE_POWER if key == MACHINES else key for key in keys]


def names_in(
    sheet: api.Sheet, sized_by: str, given: Mapping[str, api.Value], keys: Sequence[str]
) -> dict[str, str]:
    """Read "SIZE=NAME, SIZE=NAME", or a bare name where only one size is not `given`."""
    named, wanted = {}, [key for key in measured(keys) if key not in given]
    for part in filter(None, map(str.strip, sized_by.split(","))):
        key, _, name = (word.strip() for word in part.rpartition("="))
        if not name or (not key and len(wanted) != 1):
            sheet.refuse(
                f"its sized_by, '{part}', does not pair a size with a value. Write "
                f'"SIZE=NAME, SIZE=NAME", with the sizes {", ".join(measured(keys))}.'
            )
        key = key or wanted[0]
        if key in named or key in given:
            sheet.refuse(f"its {key} is given twice, by size or sized_by. Keep one.")
        named[key] = name
    known = dict.fromkeys([*keys, *measured(keys), FUEL_FEED])
    if unused := [key for key in (*given, *named) if key not in known]:
        sheet.refuse(f"none of its accounts is scaled on '{unused[0]}'. Give: {', '.join(known)}.")
    return named
