"""Matches the names in a user's table with a flowsheet's inputs."""

import functools
from collections import defaultdict
from collections.abc import Iterator

from attrs import evolve

from flowcost.flowsheet.components import Component
from flowcost.flowsheet.draft import Setting, Settings
from flowcost.flowsheet.layout import REFERENCE, parameter_of
from flowcost.flowsheet.money import WORD_KEYS
from flowcost.hooks.declarations import Headers, Symbols
from flowcost.hooks.parameters import Parameter
from flowcost.results.plant import Plant, basis_in
from flowcost.tables.cells import Amount
from flowcost.tables.headers import Column, fold, parses_as_unit
from flowcost.tables.table import Table
from flowcost.trace.provenance import Origin
from flowcost.units.errors import FlowcostError, suggest

_MONEY = Parameter("number")


class InputNames:
    """A flowsheet's inputs by full name, by their sources' symbols, and by key alone.

    `common` has the headers that plugins say are usual for some inputs, `sizes` the inputs that
    size the plant, and `size_headers` those of any plugin's sizes. `basis` is what `$` means
    beside the `fixed` overrides.
    """

    def __init__(self, plant: Plant, fixed: Settings | None = None) -> None:
        self.layout = layout = plant.layout()
        self.basis = basis_in(fixed or {}, layout.money.basis)
        self.common: dict[str, list[str]] = {}
        self.sizes: list[str] = []
        self.size_headers: set[str] = set()
        self._by_common: dict[str, list[str]] = defaultdict(list)
        self._words: dict[tuple[str, str], str] = {}
        self.parameters = {f"money.{key}": _MONEY for key in layout.money.readings}
        self._symbols: dict[str, list[str]] = defaultdict(list)
        self._keys: dict[str, list[str]] = defaultdict(list)
        self._full: dict[str, list[str]] = defaultdict(list)
        self._spellings: dict[str, str] = {}
        # Why a source's symbol sets nothing in this flowsheet.
        self._idle: dict[str, str] = {}
        self._unit_words: dict[str, str] = {}
        self._readable: set[tuple[str, object]] = set()
        for component in layout.components.values():
            self._add(component)
        for component in layout.reference.components.values() if layout.reference else ():
            for key, parameter in component.accepted().items():
                self.parameters[f"{REFERENCE}{component.name}.{key}"] = parameter
        self.parameters |= {f"plant.{key}": p for key, p in layout.plant.accepted().items()}
        for name in self.parameters:
            self._full[fold(name)].append(name)
            self._spellings[name] = name
        in_use = {component.type.provider for component in layout.components.values()}
        for registration in plant.registry.registrations("symbols"):
            if registration.provider in in_use:
                self._add_symbols(registration.item)
        for each in plant.registry.registrations("headers"):
            self.size_headers |= {*map(fold, each.item.names.get(each.item.size, ()))}
            for unit in layout.components.values():
                if (unit.declaration.name, unit.type.provider) == (each.name, each.provider):
                    self._add_headers(unit, each.item)

    def _add_headers(self, unit: Component, headers: Headers) -> None:
        for key in filter(None, (*headers.names, *headers.words, headers.size)):
            if key not in unit.declaration.parameters:
                raise FlowcostError(
                    f"the plugin {unit.type.provider.name} gives headers for '{key}', which is no "
                    f"input of {unit.declaration.name}. Mend its call of plugin.headers."
                )
        for key, words in headers.names.items():
            self.common[name := f"{unit.name}.{key}"] = [*dict.fromkeys(map(fold, words))]
            for word in self.common[name]:
                self._by_common[word].append(name)
        for key, meanings in headers.words.items():
            self._words |= {(f"{unit.name}.{key}", fold(w)): to for w, to in meanings.items()}
        self.sizes += [f"{unit.name}.{headers.size}"] if headers.size else []

    def _add(self, component: Component) -> None:
        for key, parameter in component.accepted().items():
            name = f"{component.name}.{key}"
            self.parameters[name] = parameter
            if parameter.symbol:
                self._add_symbol(parameter.symbol, name)
            if key in component.declaration.parameters and parameter.kind != "text":
                self._keys[fold(key)].append(name)

    def _add_symbol(self, symbol: str, name: str) -> None:
        if name not in self._symbols[fold(symbol)]:
            self._symbols[fold(symbol)].append(name)
        self._spellings[symbol] = symbol

    def _add_symbols(self, symbols: Symbols) -> None:
        self._unit_words |= {word.casefold(): unit for word, unit in symbols.units.items()}
        for symbol, target in symbols.inputs.items():
            self._idle[fold(symbol)] = (
                f"this flowsheet has no {target.partition('.')[0]}"
                if target
                else "no cost depends on it"
            )
            for name in self._targets(target) if target else ():
                self._add_symbol(symbol, name)

    def _targets(self, target: str) -> Iterator[str]:
        owner, _, key = target.partition(".")
        if owner == "money":
            yield target
        for component in self.layout.components.values():
            if component.declaration.name == owner:
                yield f"{component.name}.{key}"

    def matches(self, word: str) -> list[str]:
        """Return the inputs that a word may mean."""
        if word in self.parameters:
            return [word]
        head, _, entry = word.rpartition(".")
        tables = [n for n in self._full.get(fold(head), ()) if self.parameters[n].kind == "table"]
        if tables:
            return [f"{name}.{entry.strip()}" for name in tables]
        folded = fold(word)
        found = self._full.get(folded) or self._symbols.get(folded)
        if not found and "." in word and word.partition(".")[0] in ("money", *self._groups()):
            return [word]  # the flowsheet itself judges these
        return found or ([] if folded in self._idle else self._keys.get(folded, []))

    def commonly(self, word: str) -> list[str]:
        """Return the inputs that plugins say a header commonly stands for."""
        return self._by_common.get(fold(word), [])

    def meanings(self, word: str) -> list[str]:
        """Return the inputs that a word may mean or, failing those, commonly stands for."""
        return self.matches(word) or self.commonly(word)

    def wants(self, word: str, unit: str) -> bool:
        """Say whether a word may mean an input, which takes the unit if one is given."""
        found = [*self.commonly(word), *self.matches(word)]
        if not (found and unit):
            return bool(found)
        if not self.is_number(found[0]) or not parses_as_unit(unit):
            return False
        try:
            self.check_unit(found[0], unit)
        except FlowcostError:
            return False
        return True

    def is_symbol(self, word: str) -> bool:
        """Say whether a word is a source's symbol."""
        return fold(word) in self._symbols

    def _groups(self) -> set[str]:
        return {unit.group for unit in self.layout.components.values() if unit.group}

    def find(self, word: str) -> str:
        """Return the one input that a word means."""
        found = self.meanings(word)
        if len(found) == 1:
            return found[0]
        if found:
            raise FlowcostError(f"it may mean {' or '.join(found[:4])}. Write the full name.")
        hint = suggest(word, self._spellings, listed=0) or "'flowcost show' lists its inputs."
        raise FlowcostError(f"this flowsheet has no such input. {hint}")

    def idle(self, word: str) -> str | None:
        """Return why a source's symbol sets nothing here, if it is such a symbol."""
        return None if self.matches(word) else self._idle.get(fold(word))

    def parameter(self, name: str) -> Parameter | None:
        """Return what is declared of an input, or of the table that it is an entry of."""
        if name.startswith("money.") and name.removeprefix("money.") not in WORD_KEYS:
            return _MONEY
        return self.parameters.get(name) or parameter_of(self.layout, name)

    def is_number(self, name: str) -> bool:
        """Say whether an input takes a number, not a word."""
        parameter = self.parameter(name)
        return parameter is not None and parameter.is_numeric

    def typed(
        self, name: str, table: Table, row: int, column: Column, unit: str, is_mixed: bool = False
    ) -> str:
        """Return a cell as what a user would type for an input, or "" if it is blank."""
        parameter = self.parameter(name)
        if parameter and parameter.is_numeric:
            judge = functools.partial(parameter.read, basis=self.basis)
            return table.quantity(row, column, self._respelt(unit), judge, is_mixed=is_mixed)
        word = table.word(row, column)
        return self._words.get((name, fold(word)), word) if parameter else f"{word} {unit}".strip()

    def _respelt(self, unit: str) -> str:
        return self._unit_words.get(unit.casefold(), unit)

    def check_unit(self, name: str, unit: str) -> None:
        """Refuse a header's unit that does not suit an input, once for the whole column."""
        if self.is_number(name) and self._respelt(unit):
            self.check(name, Setting(f"1 {self._respelt(unit)}", Origin("override")))

    def check(self, name: str, setting: Setting) -> None:
        """Refuse a setting that cannot be read. Its case will judge whether it is possible."""
        typed = setting.typed
        # All numbers in one unit read alike, except that a bare one above 1 is no fraction.
        kind = (typed.unit, abs(typed.number) > 1) if isinstance(typed, Amount) else repr(typed)
        if (name, kind) not in self._readable:
            if parameter := self.parameter(name):
                self.layout.reader.reading(parameter, evolve(setting, is_probe=True))
            self._readable.add((name, kind))
