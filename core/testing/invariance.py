"""Checks that a result is the same in other units, in other money and in an array of cases."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from flowcost.flowsheet.draft import Setting
from flowcost.flowsheet.layout import REFERENCE
from flowcost.hooks.hookspecs import hookimpl
from flowcost.hooks.registry import Registry
from flowcost.hooks.streams import Stream, map_values
from flowcost.results.batch import Evaluator
from flowcost.results.plant import Plant, as_settings
from flowcost.results.view import ResultView
from flowcost.trace.provenance import Origin
from flowcost.trace.value import Value, convert
from flowcost.units.currencies import setting_in_basis
from flowcost.units.errors import FlowcostError
from flowcost.units.money import currency_of
from flowcost.units.registry import PLAIN, Unit, conversion, is_plain, multiply, parse_unit

# A loop is solved to less than full precision, and a difference of large values keeps their error.
_RELATIVE, _OF_THE_LARGEST = 1e-6, 1e-9
# No source works in these, so a hook that expects any one unit does not get it.
_ODD_UNITS = {
    "[length]": "foot",
    "[mass]": "long_ton",
    "[time]": "minute",
    "[substance]": "lbmol",
    "[temperature]": "degR",
    "[accounting_year]": "month",
}
# XTS is the currency code that ISO 4217 keeps for tests.
_OTHER_MONEY, _RATE = "XTS_2000", 4.0
_STEP = 0.02
_ELEMENTWISE = "A black box must treat each element on its own, and keep no state."


@functools.cache
def _odd_unit(unit: Unit) -> Unit:
    """Return a unit of the same dimension that nobody would choose."""
    if is_plain(unit):
        return unit
    odd = PLAIN
    for name, power in unit.dimensionality.items():
        odd = multiply(odd, parse_unit(_ODD_UNITS.get(name, name.strip("[]"))), power)
    return odd


class _OddInlets:
    """Converts every unit's inlet streams just before its performance hook runs."""

    @hookimpl(tryfirst=True)
    def flowcost_performance(self, subject: object) -> None:
        for port, stream in vars(subject).items():
            if isinstance(stream, Stream):
                vars(subject)[port] = map_values(stream, _converted)


def _converted(_: str, value: Value, __: object) -> Value:
    return convert(value, _odd_unit(value.unit))


def in_other_units(plant: Plant, result: ResultView) -> Iterator[str]:
    """Yield what changes when every input and every inlet stream comes in other units."""
    restated = {}
    for name, (value, reading) in _inputs(result).items():
        is_given = reading.setting.origin.kind != "default" or reading.parameter.unit is None
        if not is_plain(value.unit) and (is_given or reading.parameter.kind == "table"):
            factor, offset = conversion(value.unit, unit := _odd_unit(value.unit))
            restated[name] = f"{result.number(value) * factor + offset!r} {unit}"
    other = Plant(plant.draft, Registry([*plant.registry.extra, _OddInlets()]))
    fix = "Name the unit in each .number(...), and in each value that has a range."
    yield from _differences(
        result, other.changed(as_settings(restated)), "with its inputs in other units", fix
    )


def in_other_money(plant: Plant, result: ResultView) -> Iterator[str]:
    """Yield what changes, beyond the exchange rate, when the results are in another currency."""
    other, origin = plant.changed({}), Origin("python")
    for name, setting in other.draft.settings.items():
        if isinstance(setting.typed, str) and not setting.basis:
            other.draft.settings[name] = Setting(
                setting_in_basis(setting.typed, result.basis), origin
            )
    money = {"money.basis": _OTHER_MONEY, f"money.{_OTHER_MONEY}_per_{result.basis}": _RATE}
    other.draft.settings |= as_settings(money, origin)
    fix = "Write each sum of money with its year, like '25 USD_2021/h'."
    yield from _differences(result, other, "in another cost basis", fix)


def _differences(result: ResultView, plant: Plant, how: str, fix: str) -> Iterator[str]:
    try:
        other = plant.run()
    except FlowcostError as error:
        yield f"it fails {how}: {error}"
        return
    names = [name for name in _in_order(result) if not name.startswith("money.")]
    slack = _slack(result)
    for name in names:
        value = result.value(name)
        ours, theirs = result.number(value), _number_in(other, name, value.unit, result.basis)
        if not _agree(ours, theirs, slack[name]):
            show = result.info(name).measure.show
            yield f"{name} is {show(ours, 8)}, but {show(theirs, 8)} {how}. {fix}"
            return  # whatever follows may differ only because of this
    for name in sorted({w.name for w in result.warnings} ^ {w.name for w in other.warnings}):
        yield f"whether {name} warns is different {how}. {fix}"


def _agree(ours: Any, theirs: Any, slack: Any) -> Any:
    return np.isclose(theirs, ours, _RELATIVE, slack, equal_nan=True)


def _number_in(result: ResultView, name: str, unit: Unit, basis: str) -> float:
    value = result.value(name)
    number, own = result.number(value), value.unit
    if (money := currency_of(own)) and money[0] == _OTHER_MONEY:
        number, own = number / _RATE ** money[1], parse_unit(str(own).replace(money[0], basis))
    factor, offset = conversion(own, unit)
    return number * factor + offset


def _inputs(result: ResultView) -> dict[str, tuple[Value, Any]]:
    """Return the inputs that a user could set to another number."""
    book = result.model.book
    fixed = book.overruled | {f"{name}_guess" for name in book.varied}
    return {
        name: entry
        for name, entry in book.inputs.items()
        if name not in fixed and not name.startswith(("money.", REFERENCE))
    }


def _in_order(result: ResultView) -> list[str]:
    """Return the names in the order of computing, so that the first to differ is the cause."""
    return sorted(result, key=lambda name: result.value(name).serial)


def _slack(result: ResultView) -> Mapping[str, float]:
    """Return for each value a difference that is nothing beside the largest of its dimension."""
    values = result.traced
    factors = {n: conversion(v.unit, _odd_unit(v.unit))[0] for n, v in values.items()}
    largest: dict[Any, float] = defaultdict(float)
    for name, value in values.items():
        size, kind = abs(result.number(value)) * factors[name], value.unit.dimensionality
        largest[kind] = np.fmax(largest[kind], size) if kind else 1
    return {
        name: _OF_THE_LARGEST * largest[value.unit.dimensionality] / factors[name]
        for name, value in values.items()
    }


def as_arrays(_: Plant, result: ResultView) -> Iterator[str]:
    """Yield what differs between an array of cases and the same cases one by one.

    Each case moves one input a little; the first moves none.
    """
    model, inputs, names = result.model, _inputs(result), _in_order(result)
    base = np.array([result.number(value) for value, _ in inputs.values()])
    whole = np.array([reading.parameter.integer for _, reading in inputs.values()])
    cases = np.vstack([base, base + np.diag(np.where(whole, 1, -_STEP * base))])
    batch = Evaluator(model, [*inputs], names)([*np.ascontiguousarray(cases.T)])
    together = np.array(
        [batch[name].magnitude / model.info(name).measure.scale for name in names]
    ).T
    slack = _slack(result)
    least = np.array([slack[name] for name in names])
    for case, moved in enumerate([None, *inputs]):
        where = f"with {moved} changed" if moved else "in the base case"
        try:
            single = ResultView(model, {moved: cases[case, case - 1]} if moved else {}, {})
        except FlowcostError:
            single = None
        if (single is None) != batch.failed[case]:
            fails = "alone but not in an array" if single is None else "in an array but not alone"
            yield f"{where}, the flowsheet fails {fails}. {_ELEMENTWISE}"
            return
        if single is not None:
            alone = np.array([*map(single.number, names)])
            differs = ~_agree(alone, together[case], least)
            if differs.any():
                name = names[index := int(differs.argmax())]
                one, many = (
                    model.info(name).measure.show(x[index], 8) for x in (alone, together[case])
                )
                yield f"{name} is {one} alone, but {many} in an array, {where}. {_ELEMENTWISE}"
                return
