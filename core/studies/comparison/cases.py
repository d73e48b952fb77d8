"""Finished cases, read in one cost year."""

import math
from collections.abc import Mapping

import numpy as np
from attrs import frozen

from flowcost.costing.values import UnknownValueError, no_such_value
from flowcost.hooks import plant
from flowcost.results.view import Notice
from flowcost.studies.comparison.cost_year import Conversion
from flowcost.studies.saved.result import SavedResult
from flowcost.units.money import currency_of
from flowcost.units.registry import Quantity, parse_unit
from flowcost.units.registry import conversion as unit_conversion
from flowcost.units.systems import DECLARED, UnitSystem

AVOIDED = "plant.co2_avoided_cost"


@frozen
class ComparedCases:
    """Results by name, with the conversion of each one that is not in `basis` already."""

    results: Mapping[str, SavedResult]
    basis: str
    conversions: Mapping[str, Conversion]
    system: UnitSystem = DECLARED

    @property
    def names(self) -> dict[str, None]:
        """The name of every value that any case has."""
        own = {name: None for result in self.results.values() for name in result}
        return own | dict.fromkeys([AVOIDED] * bool(self.avoided()))

    @property
    def warnings(self) -> list[Notice]:
        """The warnings of all cases."""
        return [Notice(case, str(w)) for case, r in self.results.items() for w in r.warnings]

    def by_unit(self, name: str) -> dict[str, list[float]]:
        """Return a value's numbers in the first case's unit; one that cannot be has its own."""
        rows: dict[str, list[float]] = {}
        for at, (case, result) in enumerate(self.results.items()):
            if name in result:
                number, own = self._in_basis(case, name)
                shown = self.system.unit(own, name)
                number, own = shown.shown(number), shown.text
                kind = parse_unit(own).dimensionality
                unit = next((u for u in rows if parse_unit(u).dimensionality == kind), own)
                factor, offset = unit_conversion(parse_unit(own), parse_unit(unit))
                rows.setdefault(unit, [math.nan] * len(self.results))[at] = number * factor + offset
        if name == AVOIDED and not rows:
            rows = self.avoided()
        if not rows:
            raise UnknownValueError(no_such_value(name, self.names))
        return rows

    def avoided(self) -> dict[str, list[float]]:
        """Return the cost of the CO2 that cases with capture avoid against the first, by its unit.

        There is none if a case has its own, against its own reference.
        """
        results, needed = [*self.results.values()], (str(plant.COE), str(plant.CO2_INTENSITY))
        if any(AVOIDED in each for each in results) or not all(n in results[0] for n in needed):
            return {}
        costs, rates = (
            Quantity(np.array(numbers), parse_unit(unit))
            for unit, numbers in (next(iter(self.by_unit(name).items())) for name in needed)
        )
        shown = self.system.unit(f"{self.basis}/tonne", AVOIDED)
        numbers = [
            shown.shown(((cost - costs[0]) / (rates[0] - rate)).m_as(f"{self.basis}/tonne"))
            if str(plant.CO2_CAPTURED) in result and rate < rates[0]
            else math.nan
            for result, cost, rate in zip(results, costs, rates, strict=True)
        ]
        return {} if all(map(math.isnan, numbers)) else {shown.text: numbers}

    def _in_basis(self, case: str, name: str) -> tuple[float, str]:
        """Return a number and its unit. Money that is no case's basis stays as it was estimated."""
        result = self.results[case]
        number, unit = result._number(name), result._unit(name)
        currency, power = currency_of(result[name].units) or ("", 0)
        for other in (case, *self.conversions):
            if other in self.conversions and self.results[other].basis == currency:
                factor = self.conversions[other].factor ** power
                return number * factor, unit.replace(currency, self.basis)
        return number, unit
