"""Looks up what plugins offer by name. Each flowsheet has its own registry."""

import functools
import itertools
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from attrs import evolve, frozen

from flowcost.files import legible
from flowcost.hooks.built_in import core, price_indices
from flowcost.hooks.declarations import Namespace
from flowcost.hooks.deferred import Deferred, as_installed, find_installed
from flowcost.hooks.discovery import ByName, Found, find_plugin, import_file, installed
from flowcost.hooks.hookspecs import PROJECT
from flowcost.hooks.plugin import Plugin, declared_by
from flowcost.units.errors import FlowcostError, suggest

# A `Plugin`, a module or another object with hooks, a file's path, or an installed plugin's name.
PluginLike = object

_NOUNS = {"type": "unit type", "accounting": "accounting method", "index": "cost index"}
_REPEATABLE = ("example", "symbols", "headers")

_GIVEN_UP = "_by_flowcost"


@frozen(eq=False)
class Provider:
    """A loaded plugin. `hooks` is its object with `hookimpl` functions, if it has one."""

    name: str
    version: str
    package: str
    api: int
    hooks: object | None = None
    yields: bool = False
    title: str = ""

    def __str__(self) -> str:
        return f"{self.name} {self.version}".strip()


@frozen(eq=False)
class Registration:
    """One declaration, and the plugin that it comes from."""

    name: str
    _item: Any
    provider: Provider

    @functools.cached_property
    def item(self) -> Any:
        """The declaration."""
        return self._item.load() if isinstance(self._item, Deferred) else self._item


def version() -> str:
    """Return the version of flowcost itself."""
    return next((version for _, package, version in installed() if package == PROJECT), "")


class Registry:
    """The installed plugins and some extra ones. A broken installed plugin is only noted."""

    def __init__(self, extra: Iterable[PluginLike] = ()) -> None:
        self.providers: list[Provider] = []
        self.broken: dict[str, str] = {}
        self._by_name: dict[Namespace, dict[str, list[Registration]]] = defaultdict(dict)
        self._loaded: dict[int, Provider] = {}
        self.core = self._add(Found(core, [core], None), version(), PROJECT)
        self._add(Found(price_indices, [price_indices], None), self.core.version, PROJECT)
        for entry, package, release in installed():
            try:
                self._add(find_installed(entry, package), release, package)
            except FlowcostError as error:
                taken = entry.name in self.broken or self._named(entry.name)
                self.broken[f"{entry.name} ({package})" if taken else entry.name] = str(error)
        is_one = isinstance(extra, str) or not isinstance(extra, Iterable)
        extra = [extra] if is_one else [*extra]
        self.extra = [*map(self._kept, extra)]
        self.given = [*map(self._add_extra, self.extra, extra)]

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        pairs = zip(self.extra, self.given, strict=True)
        extra = [provider.name if provider.package else plugin for plugin, provider in pairs]
        return Registry, ([ByName(p) if isinstance(p, ModuleType) else p for p in extra],)

    def _kept(self, given: PluginLike) -> PluginLike:
        """Return a file by its full path, for a worker or a later call in another folder."""
        is_name = isinstance(given, str) and (self._named(given) or given in self.broken)
        is_file = isinstance(given, str | os.PathLike) and not is_name
        return Path(os.path.realpath(given)) if is_file else given  # type: ignore[call-overload]

    def _named(self, name: str) -> Provider | None:
        return next((provider for provider in self.providers if provider.name == name), None)

    def _add_extra(self, given: PluginLike, typed: PluginLike) -> Provider:
        if isinstance(given, str):
            return self.require(given)
        try:
            if isinstance(given, Path):
                found = find_plugin(lambda: import_file(given), legible(given.stem))
                return self._add(as_installed(found), "", "")
            stem = getattr(given, "__name__", type(given).__name__).rpartition(".")[2]
            numbered = (f"{stem}_{number}" for number in itertools.count(2))
            name = next(n for n in itertools.chain([stem], numbered) if not self._named(n))
            return self._add(as_installed(find_plugin(lambda: given, name)), "", "")
        except FlowcostError as error:
            shown = given.name if isinstance(given, Plugin) else getattr(typed, "__name__", typed)
            raise FlowcostError(f"the plugin {shown} failed to load: {error}") from error

    def _add(self, found: Found, release: str, package: str) -> Provider:
        if id(found.key) in self._loaded:
            return self._loaded[id(found.key)]
        plugin, name = found.plugins[0], found.plugins[0].name
        if (holder := self._named(name)) and plugin.yields:
            name += _GIVEN_UP
        elif holder and holder.yields:
            self._rename(holder)
        elif holder:
            other = f"the package {holder.package}" if holder.package else "another plugin"
            fix = "Change the name in Plugin(...)" if found.key is plugin else "Rename its file"
            raise FlowcostError(
                f"its name '{plugin.name}' is taken by {other}. {fix}, or remove one of the two."
            )
        version = plugin.version or release
        provider = Provider(
            name, version, package, plugin.api, found.hooks, plugin.yields, plugin.title
        )
        self._loaded[id(found.key)] = provider
        self.providers.append(provider)
        for space, name, item in itertools.chain(*map(declared_by, found.plugins)):
            self._by_name[space].setdefault(name, []).append(Registration(name, item, provider))
        return provider

    def _rename(self, old: Provider) -> None:
        new = evolve(old, name=old.name + _GIVEN_UP)
        self.providers[self.providers.index(old)] = new
        self._loaded = {key: new if each is old else each for key, each in self._loaded.items()}
        for rivals in (rivals for space in self._by_name.values() for rivals in space.values()):
            rivals[:] = [evolve(r, provider=new) if r.provider is old else r for r in rivals]

    def acting(self, named: Iterable[str]) -> list[Provider]:
        """Return the plugins whose hooks act in a flowsheet: those it names, and those given."""
        chosen = dict.fromkeys([*map(self._named, named), *self.given])
        return [provider for provider in chosen if provider and provider.hooks is not None]

    def registrations(self, space: Namespace) -> list[Registration]:
        """Return everything in one namespace."""
        return [each for rivals in self._by_name[space].values() for each in rivals]

    def names(self, space: Namespace) -> list[str]:
        """Return the names in one namespace."""
        return list(self._by_name[space])

    def clashes(self) -> list[str]:
        """Return a sentence for each name that is claimed more than once."""
        return [
            _clash(space, rivals)
            for space, by_name in self._by_name.items()
            for rivals in by_name.values()
            if len(_standing(rivals)) > 1 and space not in _REPEATABLE
        ]

    def find(
        self, space: Namespace, name: str, preferred: Sequence[str] = (), noun: str = ""
    ) -> Registration:
        """Return what `name` or `plugin:name` means; a flowsheet's own plugins settle a clash."""
        owner, _, bare = name.rpartition(":")
        registrations = self._by_name[space]
        rivals = registrations.get(bare) or [
            each
            for key in registrations
            if key.casefold() == bare.casefold()
            for each in registrations[key]
        ]
        if owner:
            rivals = [each for each in rivals if each.provider.name == owner]
        rivals = [each for each in rivals if each.provider.name in preferred] or rivals
        rivals = _standing(rivals)
        if len(rivals) > 1:
            raise FlowcostError(_clash(space, rivals))
        if not rivals:
            hint = suggest(name, self._by_name[space]) or "'flowcost list' shows those there are."
            if space == "type" and not self.given:
                hint += " If it is in a plugin's file, add --plugin FILE.py."
            noun = noun or _NOUNS.get(space, space)
            raise FlowcostError(f"there is no {noun} '{name}'. {hint}{self._casualties()}")
        return rivals[0]

    def require(self, name: str) -> Provider:
        """Return the plugin called `name`, or say why it is not there."""
        if provider := self._named(name):
            return provider
        if name in self.broken:
            raise FlowcostError(f"the plugin '{name}' failed to load: {self.broken[name]}")
        hint = suggest(name, [provider.name for provider in self.providers], listed=0)
        raise FlowcostError(
            f"the plugin '{name}' is not installed. Install it, or pass its file with "
            f"--plugin. {hint}{self._casualties()}"
        )

    def _casualties(self) -> str:
        names = ", ".join(self.broken)
        return f" These plugins failed to load (see 'flowcost plugins'): {names}." if names else ""


def _standing(rivals: list[Registration]) -> list[Registration]:
    """Return the claims to a name that do not give way."""
    return [each for each in rivals if not each.provider.yields] or rivals


def _clash(space: Namespace, rivals: list[Registration]) -> str:
    name, owners = rivals[0].name, [each.provider.name for each in rivals]
    if len(set(owners)) == 1:
        noun = _NOUNS.get(space, space)
        return f"the plugin {owners[0]} declares the {noun} '{name}' twice. Rename one."
    return (
        f"the {_NOUNS.get(space, space)} '{name}' is claimed by the plugins "
        f"{' and '.join(owners)}. Write '{owners[0]}:{name}' or '{owners[-1]}:{name}', "
        "or remove one of them."
    )
