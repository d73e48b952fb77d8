"""Runs a flowsheet's hooks on symbolic values, stage by stage, and records them in a book."""

import contextlib
import functools
from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any

from attrs import define, field

from flowcost.costing import carbon, levelised, purchases, recycles, totals
from flowcost.costing.adjustments import apply_adjustment, apply_hooks
from flowcost.costing.balances.checks import check_balances
from flowcost.costing.balances.efficiency import check_efficiency
from flowcost.costing.balances.extrapolation import check_extrapolation
from flowcost.costing.balances.lines import lines_of_units
from flowcost.costing.book import Book
from flowcost.costing.calls import Hooks, running_class
from flowcost.costing.instances import attribute, instance_of, method_instance
from flowcost.costing.ledger import UnitLedger
from flowcost.costing.ordering import Order, Turn, refuse_loops
from flowcost.costing.prices import put_on
from flowcost.costing.specifications import specify
from flowcost.costing.worksheet import Worksheet
from flowcost.flowsheet.components import Component
from flowcost.flowsheet.layout import REFERENCE, Layout
from flowcost.flowsheet.problems import ProblemsError
from flowcost.flowsheet.wiring import feeds_of, tracing_order
from flowcost.hooks import plant
from flowcost.hooks.built_in import DEFINITION, UNIT_KEYS
from flowcost.hooks.errors import RefusalError
from flowcost.hooks.registry import Registration
from flowcost.hooks.sheet import RUNGS
from flowcost.hooks.streams import Stream
from flowcost.trace.graph import post_order
from flowcost.units.errors import FlowcostError

# A recycle's species are not known until it has been traced; each pass may find more.
_PASSES = 20
_PLUGINS_HOOKS = "the hooks of plugins"


class _TraceAgainError(Exception):
    """A pass has learnt something that its earlier hooks needed."""


@define
class _Learnt:
    """What earlier passes over one flowsheet found out."""

    buys_power: bool
    buys_steam: bool
    recycled: dict[str, Stream] = field(factory=dict)
    recycle_passes: int = 0
    orders: dict[str, Order] = field(factory=dict)


def trace(layout: Layout, consumers: Container[str], main: Book | None = None) -> Book:
    """Return the book of a flowsheet, with its reference's values if it has one.

    `consumers` has the prefix of each of the two that buys power although it generates some.
    """
    learnt = _Learnt(
        (REFERENCE if main else "") in consumers, "steam_price" in layout.plant.readings
    )
    while True:
        book = Book(layout, main, buys_power=learnt.buys_power, buys_steam=learnt.buys_steam)
        with contextlib.suppress(_TraceAgainError):
            tracer = _Tracer(book, learnt)
            tracer.performance()
            tracer.costs()
            tracer.results(consumers)
            return book


class _Tracer:
    def __init__(self, book: Book, learnt: _Learnt) -> None:
        self.book, self.layout, self.learnt = book, book.layout, learnt
        components = self.layout.components
        self.units = [components[name] for name in tracing_order(self.layout.graph, components)]
        self.hooks = Hooks(self.layout.acting)
        self.instances: dict[str, Any] = {}

    def _instance(self, component: Component) -> Any:
        if component.name not in self.instances:
            with running_class(component.type, component):
                self.instances[component.name] = instance_of(self.book, component, component.type)
        return self.instances[component.name]

    def _plant_wide(self, key: str) -> Any:
        return (
            getattr(self._instance(self.layout.plant), key) if self.layout.plant.readings else None
        )

    def _sheet(self, component: Component) -> Worksheet:
        return Worksheet(self.book, component, component.type)

    def _call(
        self,
        hook: str,
        component: Component,
        author: Registration | None = None,
        instance: Any = None,
        sheet: Worksheet | None = None,
    ) -> None:
        """Call a class's method, by default that of the component's type, and plugins' hooks."""
        author, instance = author or component.type, instance or self._instance(component)
        sheet = sheet or Worksheet(self.book, component, author)
        # Looked up on the class, because a parameter may have a hook's name, such as `cost`.
        method = getattr(type(instance), hook, None)

        def own() -> None:
            with running_class(author, component):
                if callable(method):
                    method(instance, sheet)

        if component.declaration.role == "unit":
            self.hooks.call(
                hook,
                own,
                sheet,
                subject=instance if hook == "roll_up" else self._instance(component),
            )
        else:
            own()

    def _stage(self, stage: str, steps: Mapping[str, Callable[[], None]]) -> dict[str, Turn]:
        """Run each component's step after those whose values it asks for."""
        book = self.book
        order = self.learnt.orders.setdefault(stage, Order(is_strict=stage == "analyses"))
        marks, errors = {}, []
        book.requests.clear()
        for name in order.sort([*steps]):
            before = len(book.values), len(book.requests)
            try:
                steps[name]()
            except FlowcostError as error:  # it may only have come too early
                if stage == "performance":
                    raise
                errors.append(error)
            marks[name] = slice(before[0], len(book.values)), slice(before[1], len(book.requests))
        names = [*book.values]
        turns = {
            name: Turn(book.requests[asked], names[given]) for name, (given, asked) in marks.items()
        }
        if order.learn(turns):
            raise _TraceAgainError
        if errors:
            # Units' refusals to be costed do not follow from one another, so all are shown.
            are_apart = stage == "cost" and all(isinstance(e, RefusalError) for e in errors)
            is_many = (order.is_strict or are_apart) and errors[1:]
            raise ProblemsError([*map(str, errors)]) if is_many else errors[0]
        return turns

    def _each(
        self, step: Callable[[Component], None], components: Iterable[Component]
    ) -> dict[str, Callable[[], None]]:
        return {component.name: functools.partial(step, component) for component in components}

    def performance(self) -> None:
        """Trace the streams, and sum the plant's power, fuel and emissions."""
        book, learnt = self.book, self.learnt
        self._call("performance", self.layout.components["finance"])
        torn: dict[str, Stream] = {}
        rank = {unit.name: index for index, unit in enumerate(self.units)}
        if "performance" not in learnt.orders:
            learnt.orders["performance"] = Order()
            learnt.orders["performance"].keep(
                (a, b) for a, b in self.layout.graph.edges() if rank[a] < rank[b]
            )
        turns = self._stage(
            "performance", self._each(lambda unit: self._perform(unit, torn), self.units)
        )
        learnt.recycled.update({source: book.streams[source] for source in torn})
        if not all([recycles.join(links, book.streams[source]) for source, links in torn.items()]):  # noqa: C419 (join them all)
            learnt.recycle_passes += 1
            if learnt.recycle_passes < _PASSES:
                raise _TraceAgainError
            raise FlowcostError(
                f"the recycle through {next(iter(torn))} carries something new on every pass. "
                "Check the hooks of the units in that loop."
            )
        book.buys_power |= plant.GROSS_POWER.name not in book.totals
        if book.buys_steam and not book.buys_power and plant.CONDENSER_DUTY.name in book.totals:
            learnt.buys_steam = False  # a plant with a steam cycle has steam of its own
            raise _TraceAgainError
        book.balances = lines_of_units(book, [*turns], torn)
        check_balances(book)
        check_extrapolation(book)
        carbon.count_co2(book, [*turns], torn)
        totals.sum_performance(book)
        check_efficiency(book)

    def _perform(self, unit: Component, torn: dict[str, Stream]) -> None:
        vars(self._instance(unit)).update(self._inlets(unit, torn))
        self._call("performance", unit)
        for _, _, edge in self.layout.graph.out_edges(unit.name, data=True):
            if f"{unit.name}.{edge['outlet']}" not in self.book.streams:
                with running_class(unit.type, unit):
                    raise FlowcostError(
                        f"it sends nothing to '{edge['outlet']}'. Call sheet.outlet."
                    )

    def _inlets(self, unit: Component, torn: dict[str, Stream]) -> dict[str, Stream | None]:
        feeds, streams = feeds_of(self.layout.graph, unit.name), self.book.streams
        ready = [streams[name] for name in feeds.values() if name in streams]
        inlets: dict[str, Stream | None] = dict.fromkeys(unit.declaration.inlets)
        for inlet, name in feeds.items():
            kind = unit.declaration.inlets[inlet].kind
            if name not in streams:
                source, _, port = name.partition(".")
                given = self.layout.components[source].declaration.outlets[port].kind
                like = self.learnt.recycled.get(name) or recycles.first_guess(
                    given if issubclass(given, kind) else kind, ready
                )
                torn[name] = recycles.tear_stream(like, ready, f"the recycle through {name}")
            stream = inlets[inlet] = streams.get(name) or torn[name]
            if not isinstance(stream, kind):
                self._sheet(unit).refuse(
                    f"its inlet '{inlet}' takes {kind.__name__}, but {name} gives "
                    f"{type(stream).__name__}. Connect an outlet of that kind."
                )
            if unit.type.provider.api == 1:
                inlets[inlet] = put_on(stream, self.book.prices.get(name, {}))
        return inlets

    def costs(self) -> None:
        """Trace the cost lines, their adjustments and mark-ups, and their sums."""
        book, layout = self.book, self.layout
        self._stage("cost", self._each(self._cost, self.units))
        bought, core = layout.with_role("purchase"), layout.plant.type
        purchases.book_steam(
            book,
            lambda name: Worksheet(book, layout.components[name], core),
            self._plant_wide("steam_price"),
        )
        purchases.book_power(
            book, next(map(self._sheet, bought), None), self._plant_wide("electricity_price")
        )
        methods = layout.with_role("accounting")
        self._stage("methods", self._each(functools.partial(self._call, "cost"), methods))
        for adjustment in layout.with_role("adjustment"):
            apply_adjustment(book, adjustment, self._instance(adjustment))
        apply_hooks(book, self.hooks, self._instance)
        for component in self.units + bought + methods:
            self._roll_up(component)
        totals.sum_costs(book)
        if not book.buys_power:
            levelised.cost_of_electricity(book)

    def _cost(self, unit: Component) -> None:
        if unit.cost_model is None:
            self._call("cost", unit)
        else:
            if unit.cost_model.item.capital_only:
                self._running_costs(unit)
            with running_class(unit.cost_model, unit):
                model = instance_of(self.book, unit, unit.cost_model)
            model.unit = self._instance(unit)
            self._call("cost", unit, unit.cost_model, model)
        with running_class(unit.type, unit):
            purchases.book_own_purchases(self.book, self._sheet(unit))
        for key in ("amortised", "capital_factor"):
            attribute(self.book, unit, key, UNIT_KEYS[key], None, self.layout.plant.type)

    def _running_costs(self, unit: Component) -> None:
        """Run a unit's own cost method, and keep only its lines other than equipment."""
        book, own = self.book, getattr(unit.declaration.cls, "cost", None)
        values, checks = len(book.values), len(book.checks)
        if callable(own):
            with running_class(unit.type, unit):
                own(self._instance(unit), self._sheet(unit))
        kept = book.lines[unit.name] = [x for x in book.lines[unit.name] if x.rung != "pfc"]
        needed = set(post_order([line.amount for line in kept], lambda node: node.args))
        for name in [*book.values][values:]:
            if name.startswith(f"{unit.name}.") and book.values[name] not in needed:
                del book.values[name]
        book.checks[checks:] = [
            check
            for check in book.checks[checks:]
            if check.value in needed or check.value.op == "input"
        ]

    def _roll_up(self, component: Component) -> None:
        lines = self.book.lines.get(component.name)
        if not lines:
            return
        method = component.method
        ledger = UnitLedger(self.book, component, method or component.type)
        if "capital_factor" in ledger:
            extra = (ledger["capital_factor"] - 1) * ledger.booked("pfc")
            ledger.add("pfc", "capital_adjustment", extra, "Capital factor", source=DEFINITION)
        if method:
            with running_class(method, component):
                plant_wide = self._instance(self.layout.components[method.name])
                factors = method_instance(self.book, component, plant_wide)
            self._call("roll_up", component, method, factors, ledger)
        elif component.declaration.role == "unit" and any(line.rung == "pfc" for line in lines):
            ledger.refuse(
                "its capital needs an accounting method. Set 'accounting' for it, or under "
                "[finance], to a method from 'flowcost list', or \"none\" if its costs are all-in."
            )
        with running_class(method or component.type, component):
            for rung in RUNGS:
                ledger.rung(rung)

    def results(self, consumers: Container[str]) -> None:
        """Trace the reference, the further results and the specifications."""
        book, layout = self.book, self.layout
        analyses, results = layout.with_role("analysis"), functools.partial(self._call, "results")
        for analysis in analyses:
            self._instance(analysis)
        if layout.reference:
            book.include(trace(layout.reference, consumers, book))
        self._stage("results", self._each(results, self.units + layout.with_role("accounting")))
        steps: dict[str, Callable[[], None]] = {}
        sheet = self._sheet(layout.plant)
        if product := self._plant_wide("product"):
            steps["plant.product"] = functools.partial(
                levelised.cost_of_product, book, sheet, product
            )
        steps |= self._each(results, analyses)
        steps[_PLUGINS_HOOKS] = functools.partial(self.hooks.call, "plant_results", None, sheet)
        turns = self._stage("analyses", steps)
        if (
            book.buys_power
            and book.prefix in book.power_checks
            and str(plant.NET_POWER) not in book.values
        ):
            # Named last, because hooks take a net power to mean that the plant sells power.
            book.define(plant.NET_POWER, -book.values[str(plant.BOUGHT_POWER)], headline=False)
        for specification in layout.with_role("specification"):
            specify(book, specification, self._instance(specification))
        book.resolve_references()
        for unknown in book.unknowns:
            if unknown.data.right is None:
                raise FlowcostError(f"{unknown.data.subject} has no equation. Call sheet.solve.")
        book.exchange.settle([line for lines in book.lines.values() for line in lines])
        refuse_loops(turns, ((each.name, each.link) for each in book.references))
