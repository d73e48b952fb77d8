"""Records in the book what a hook writes on its sheet."""

import copy
import functools
import math
from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any, NoReturn, Self

from attrs import evolve

from flowcost.costing.balances.contents import checked
from flowcost.costing.book import Book
from flowcost.costing.ordering import Request
from flowcost.costing.prices import at_inlets, passed_on, path_of, taken_off
from flowcost.flowsheet.components import Component
from flowcost.flowsheet.layout import REFERENCE
from flowcost.flowsheet.wiring import first_downstream
from flowcost.hooks import plant
from flowcost.hooks.declarations import Declaration
from flowcost.hooks.errors import RefusalError
from flowcost.hooks.parameters import words
from flowcost.hooks.quantities import PlantQuantity
from flowcost.hooks.registry import Provider, Registration
from flowcost.hooks.sheet import BalanceLine, Line, Rung, Sheet
from flowcost.hooks.streams import Carried, Stream, map_values
from flowcost.trace.checks import Check, Severity
from flowcost.trace.functions import total, where
from flowcost.trace.graph import Unknown, unknown
from flowcost.trace.provenance import Info, RangeLike, Source, advised, as_range
from flowcost.trace.value import Operand, Value, alike, as_value, convert
from flowcost.units.errors import FlowcostError, UnitError, suggest
from flowcost.units.money import currency_of
from flowcost.units.reading import Measure, measure
from flowcost.units.registry import describe, multiply, parse_unit

_PRICE = Carried(None, False, 0, None)


class Worksheet(Sheet):
    """The sheet of one component, on which the class `registration` writes."""

    def __init__(self, book: Book, component: Component, registration: Registration) -> None:
        self._book, self._component, self._registration = book, component, registration
        self._is_method = registration is component.method

    def for_plugin(self, provider: Provider) -> Self:
        """Return this sheet for a plugin's own hook, which is then the author of what it names."""
        sheet, source = copy.copy(self), Source(f"a hook of the plugin {provider.name}")
        sheet._registration = Registration(
            provider.name, Declaration("hook", provider.name, object, source), provider
        )
        return sheet

    @property
    def type(self) -> str:
        return self._component.declaration.name

    def __contains__(self, name: str) -> bool:
        return f"{self.name}.{name}" in self._book.values

    @property
    def name(self) -> str:
        return self._component.name

    def __getitem__(self, name: str) -> Value:
        full = f"{self.name}.{name}"
        if full not in self._book.values:
            own = [n.partition(".")[2] for n in self._book.values if n.startswith(f"{self.name}.")]
            raise FlowcostError(f"{self.name} has no value '{name}' yet. {suggest(name, own)}")
        return self._book.values[full]

    def value(
        self,
        name: str,
        value: Operand,
        unit: str | None = None,
        label: str = "",
        *,
        source: Source | None = None,
        valid: RangeLike | None = None,
        limits: RangeLike | None = None,
        headline: bool = False,
        only_if: Value | None = None,
    ) -> Value:
        declared = self._registration.item.parameters.get(name)
        if declared and declared.default is None and not declared.required:
            unit, label = declared.unit if unit is None else unit, label or declared.label
            valid, limits = valid or declared.valid, limits or declared.limits
            if name in self:
                return self.convert(self[name], unit) if unit else self[name]
        valid = advised(as_range(valid), self._registration.provider.api)
        more = {"valid": valid, "limits": as_range(limits), "headline": headline}
        return self._name(f"{self.name}.{name}", value, unit, label, source, only_if, **more)

    def plant_value(
        self,
        name: PlantQuantity | str,
        value: Operand,
        unit: str | None = None,
        label: str = "",
        *,
        source: Source | None = None,
        only_if: Value | None = None,
        bottom_line: bool = False,
    ) -> Value:
        of = _quantity(name, unit, label)
        more = {"headline": of.headline, "bottom_line": bottom_line}
        return self._name(str(of), value, of.unit, of.label, source, only_if, **more)

    def schedule(self, title: str, rows: Mapping[str, Mapping[str, Value]]) -> None:
        cells = [value for row in rows.values() for value in row.values()]
        if not all(value.info and value.unit is cells[0].unit for value in cells):
            raise FlowcostError("a schedule takes values that sheet.value named, all in one unit.")
        self._book.schedules[title] = {**self._book.schedules.get(title, {}), **rows}

    def _name(
        self,
        name: str,
        given: Operand,
        unit: str | None,
        label: str,
        source: Source | None,
        only_if: Value | None = None,
        **more: Any,
    ) -> Value:
        value = as_value(given)
        if only_if is not None:
            value = where(only_if, value, Value("const", (), value.unit, (math.nan, "")))
            more["may_be_none"] = True
        shown = self._measure(str(value.unit) if unit is None else unit)
        if unit and "$" in unit:
            value = self._book.into(value, shown)
        label = label or words(name.rpartition(".")[2])
        source = source or self._registration.item.source
        author = self._registration.provider
        if self._registration is self._component.cost_model:
            self._book.make_way(name, str(author), author.api)
        return self._book.name(Info(name, label, shown, source, str(author), **more), value)

    def _measure(self, unit: str) -> Measure:
        return measure(unit, self._book.basis)

    def lookup(
        self,
        name: PlantQuantity | str,
        unit: str | Value | None = None,
        *,
        default: Operand | None = None,
    ) -> Value:
        book, full = self._book, str(name)
        wanted = self._measure(
            _quantity(name, str(unit.unit) if isinstance(unit, Value) else unit).unit
        )
        book.requests.append(Request(full, is_forward=True))
        if full in book.values:
            return book.fit(book.values[full], wanted, f"{self._place()}: {full}")
        find = functools.partial(book.find, full, default, self._place())
        return book.forward_reference(full, wanted, find, self._place())

    def by_unit(self, quantity: PlantQuantity) -> dict[str, Value]:
        book = self._book.reference if str(quantity).startswith(REFERENCE) else self._book
        terms = book.by_unit(quantity).items() if book and self.has(quantity) else ()
        prefix = str(quantity).removesuffix(f"plant.{quantity.name}")
        return {prefix + unit: self.convert(value, quantity.unit) for unit, value in terms}

    def downstream(
        self, quantity: PlantQuantity, *, default: Operand | None = None, outlet: str = ""
    ) -> Value:
        if outlet:
            self._check_outlet(outlet)

        def find() -> Value:
            terms = self._book.by_unit(quantity)
            layout = self._book.layout
            nearest = first_downstream(layout.graph, layout.components, self.name, terms, outlet)
            if not nearest and default is not None:
                return as_value(default)
            if not nearest:
                fix = "Connect one, or set this unit's own flow."
                self.refuse(f"no unit downstream states its {quantity.label.lower()}. {fix}")
            return total(terms[unit] for unit in nearest)

        return self._book.forward_reference(
            str(quantity), self._measure(quantity.unit), find, self._place()
        )

    def upstream(self, price: PlantQuantity) -> Value | None:
        return at_inlets(self._book, self.name).get(price.name)

    def has(self, name: PlantQuantity | str) -> bool:
        self._book.requests.append(Request(str(name)))
        return str(name) in self._book.values

    def names(self, pattern: str) -> list[str]:
        self._book.requests.append(Request(pattern, is_pattern=True))
        return [name for name in self._book.values if fnmatchcase(name, pattern)]

    def convert(self, value: Operand, unit: str) -> Value:
        wanted = self._measure(unit)
        return convert(self._book.into(as_value(value), wanted), wanted.unit)

    def _check(
        self, severity: Severity, holds: Value, message: str, shown: dict[str, Value]
    ) -> None:
        message.format(**dict.fromkeys(shown, ""))  # a wrong field fails now, on the hook's line
        values = {field: as_value(value) for field, value in shown.items()}
        self._book.checks.append(
            Check(self._book.prefix + self.name, severity, holds, message, values)
        )

    def refuse(self, message: str) -> NoReturn:
        raise RefusalError(f"{self._place()}: {message}")

    def _place(self) -> str:
        origin = self._component.origin
        return f"{origin}: {self.name}" if origin.kind == "file" else self.name

    def unknown(
        self,
        name: str,
        guess: Operand,
        unit: str,
        label: str = "",
        *,
        limits: RangeLike | None = None,
        advice: str = "",
    ) -> Value:
        shown, within = self._measure(unit), as_range(limits)
        bounds = within.bounds(shown.scale) if within else (-math.inf, math.inf)
        advice = advice or f"Check that the inputs of {self.name} allow a solution."
        data = Unknown(f"solving for {self._book.prefix}{self.name}.{name}", advice, False, *bounds)
        self._book.unknowns.append(unknown(self.convert(guess, unit), data))
        return self._name(f"{self.name}.{name}", self._book.unknowns[-1], unit, label, None)

    def solve(self, unknown: Value, left: Operand, right: Operand) -> None:
        if not unknown.args or unknown.args[0].op != "unknown":
            raise FlowcostError("solve takes a value that sheet.unknown returned.")
        data = unknown.args[0].data
        data.left, data.right = alike((as_value(left), as_value(right)), "equate")

    def outlet(
        self, port: str, stream: Stream, *, prices: Mapping[PlantQuantity, Value] | None = None
    ) -> None:
        self._check_outlet(port)
        ports = self._component.declaration.outlets
        if not isinstance(stream, ports[port].kind):
            kinds = ports[port].kind.__name__, type(stream).__name__
            raise FlowcostError(f"the outlet '{port}' is declared as {kinds[0]}, not {kinds[1]}.")

        def name(path: str, value: Value, how: Carried) -> Value:
            unit = how.unit
            if value.info:  # keeps the unit that an engineer chose for it
                if unit is not None:
                    convert(value, self._measure(unit).unit)
                unit = value.info.measure.text
            label = f"{words(port)}, {path.rpartition('.')[2].replace('_', ' ')}"
            return self._name(
                f"{self.name}.{port}.{path}", value, unit, label, None, limits=how.limits
            )

        if self._registration.provider.api == 1:
            stream, own = taken_off(stream)
        else:
            own = passed_on(self._book, self.name, stream)
        if prices is not None:
            own = {price.name: value for price, value in prices.items()}
        self._book.streams[f"{self.name}.{port}"] = map_values(stream, name)
        self._book.prices[f"{self.name}.{port}"] = {
            key: name(path_of(stream, key), value, _PRICE) for key, value in own.items()
        }

    def tally(
        self, name: PlantQuantity | str, value: Operand, unit: str | None = None, label: str = ""
    ) -> None:
        of = _quantity(name, unit, label)
        if str(of) in self._book.values:
            raise FlowcostError(f"{of} is already summed. Count into it in performance.")
        self._book.count(self.name, of, self.convert(value, of.unit), is_declared=of is name)

    def captures(self, mass_flow: Value, outlet: str = "") -> None:
        if outlet:
            self._check_outlet(outlet)
        self.tally(plant.CO2_CAPTURED, mass_flow)
        self._book.capture_outlets[self.name] = outlet

    def takes_steam(self, heat: Value, derate: Operand | None = None) -> Value:
        self._book.steam_taken[self.name].append(self.convert(heat, "MW"))
        if derate is None or self._book.buys_steam:
            self.tally(plant.BOUGHT_STEAM, heat)
            return self.convert(0, "MW")
        self.derates(as_value(derate))
        return as_value(derate)

    def is_connected(self, outlet: str) -> bool:
        self._check_outlet(outlet)
        edges = self._book.layout.graph.out_edges(self.name, data=True)
        return any(edge["outlet"] == outlet for _, _, edge in edges)

    def _check_outlet(self, outlet: str) -> None:
        if outlet not in (ports := self._component.declaration.outlets):
            raise FlowcostError(f"it declares no outlet '{outlet}'. {suggest(outlet, ports)}")

    def _declare(self, line: BalanceLine) -> None:
        if self._book.balances:
            raise FlowcostError("the balances are closed. Declare their lines in performance.")
        self._book.declared[self.name].append(checked(line))

    def buys_power(self, cost: Value) -> None:
        self._book.power_costs[self.name] = cost

    def _line(
        self, rung: Rung, name: str, cost: Operand, label: str, source: Source | None, category: str
    ) -> Value:
        if f"{self.name}.{rung}" in self._book.values:
            raise FlowcostError(
                f"{self.name}.{rung} is already summed, so '{name}' comes too late."
            )
        amount, label, yearly = as_value(cost), label or words(name), rung in ("fom", "vom")
        currency = (currency_of(amount.unit) or (self._book.basis,))[0]
        per_hour = multiply(amount.unit, parse_unit(f"h/{currency}"))
        if rung == "vom" and not per_hour.dimensionality:
            amount = amount * self._book.values["finance.operating_hours"]
        own = f"{currency}/yr" if yearly else currency
        try:
            amount = convert(amount, parse_unit(own))
        except UnitError:
            wanted = {"fom": "money per yr", "vom": "money per h or per yr"}.get(rung, "money")
            raise UnitError(
                f"the cost '{name}' must be {wanted}, not {describe(amount.unit)}."
            ) from None
        full = f"{self.name}.{name}"
        if currency != self._book.basis:
            amount = self._name(f"{full}_estimate", amount, own, f"{label}, as estimated", source)
        amount = self._name(full, amount, "$/yr" if yearly else "$", label, source)
        self._book.lines[self.name].append(
            Line(self.name, name, rung, amount, category, self._is_method)
        )
        return amount


def _quantity(name: PlantQuantity | str, unit: str | None, label: str = "") -> PlantQuantity:
    """Return a declared quantity, perhaps in another unit, or one for a plain name."""
    if isinstance(name, PlantQuantity):
        return name if unit is None else evolve(name, unit=unit)
    if unit is None:
        raise FlowcostError(f"'{name}' needs a unit. Give one, or pass an api.PlantQuantity.")
    return PlantQuantity(name, unit, label or words(name.rpartition(".")[2]))
