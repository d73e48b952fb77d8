"""Finds installed plugins, and imports a plugin from its entry point, module or file."""

import functools
import hashlib
import importlib.metadata
import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

import pluggy
from attrs import frozen

from flowcost.hooks import hookspecs
from flowcost.hooks.errors import with_place
from flowcost.hooks.hookspecs import PROJECT
from flowcost.hooks.plugin import API_VERSION, Plugin
from flowcost.units.errors import FlowcostError, suggest


class ByName:
    """Pickles a module, which unpickling imports again."""

    def __init__(self, module: ModuleType) -> None:
        self._name = module.__name__

    def __reduce__(self) -> tuple[Callable[[str], ModuleType], tuple[str]]:
        return _imported, (self._name,)


def _imported(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise FlowcostError(
            f"the plugin {name} cannot be imported here: {error}. Install it."
        ) from error


@functools.cache
def installed() -> list[tuple[importlib.metadata.EntryPoint, str, str]]:
    """Return each entry point with its package's name and version."""
    describe = functools.cache(lambda dist: (dist.name, dist.version) if dist else ("", ""))
    entries = sorted(importlib.metadata.entry_points(group=PROJECT), key=lambda e: e.name)
    found = [(entry, *describe(entry.dist)) for entry in entries]
    # The bundled plugins come first, so that no other can take one of their names.
    return sorted(found, key=lambda described: described[1] != PROJECT)


@frozen(eq=False)
class Found:
    """What a module or another object offers: declarations, and perhaps `hooks` of its own.

    `key` is the same however that plugin is reached.
    """

    key: object
    plugins: list[Plugin]
    hooks: object | None


def find_plugin(load: Callable[[], object], name: str) -> Found:
    """Return the plugin in what `load` imports, or say where its code failed.

    It is called `name` unless it has a `Plugin` object.
    """
    key: object
    try:
        loaded = load()
        plugin = getattr(loaded, "plugin", loaded)
        manager = None if loaded is plugin and isinstance(plugin, Plugin) else _checked(loaded)
        if isinstance(plugin, Plugin):
            key, plugins = plugin, [plugin]
        elif manager:
            version = str(getattr(loaded, "__version__", ""))
            key, plugins = loaded, [Plugin(name, version=version, api=API_VERSION)]
        else:
            raise FlowcostError(
                "it declares no plugin. Add: plugin = flowcost.api.Plugin(NAME), or mark its "
                "hooks with @flowcost.hookimpl."
            )
        if manager:
            plugins.append(Plugin(plugins[0].name))
            manager.hook.flowcost_register(plugin=plugins[1])
    except (Exception, SystemExit) as error:
        raise FlowcostError(with_place(error)) from error
    changes_numbers = manager and hooks_of(loaded) != ["flowcost_register"]
    return Found(key, plugins, loaded if changes_numbers else None)


def hook_manager() -> pluggy.PluginManager:
    """Return a pluggy manager that knows the hooks, and no plugin yet."""
    manager = pluggy.PluginManager(PROJECT)
    manager.add_hookspecs(hookspecs)
    return manager


def _checked(loaded: object) -> pluggy.PluginManager | None:
    """Return a manager of an object's hooks, if it has any. Refuse one that would never run."""
    manager = hook_manager()
    known = [*vars(manager.hook)]
    for name in known:
        if (
            callable(getattr(loaded, name, None))
            and manager.parse_hookimpl_opts(loaded, name) is None
        ):
            raise FlowcostError(f"{name} is never called. Mark it with @flowcost.hookimpl.")
    try:
        manager.register(loaded)
    except pluggy.PluginValidationError as error:
        raise FlowcostError(f"a hook does not fit its specification. {error}") from None
    callers = manager.get_hookcallers(loaded) or []
    for caller in callers:
        if caller.name not in known and not caller.get_hookimpls()[0].optionalhook:
            raise FlowcostError(f"there is no hook '{caller.name}'. {suggest(caller.name, known)}")
    return manager if callers else None


def import_file(path: Path) -> ModuleType:
    """Return a Python file as a module. It is run again only if it has changed."""
    if path.suffix != ".py" or not path.is_file():
        raise FlowcostError("there is no such Python file. Check the path.")
    for entry, package, _ in installed():  # an author may pass the file of an editable install
        if package == PROJECT and entry.module.rpartition(".")[2] in (path.stem, path.parent.name):
            entry.load()
        file = getattr(sys.modules.get(entry.module), "__file__", None)
        if file and Path(file).resolve() == path.resolve():
            return sys.modules[entry.module]
    content = path.read_bytes()
    name = f"flowcost_plugin_{hashlib.sha256(bytes(path.resolve()) + content).hexdigest()[:16]}"
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, path)
        assert spec
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        try:
            exec(compile(content, path, "exec"), vars(module))  # leaves no __pycache__ behind
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def hooks_of(loaded: object) -> list[str]:
    """Return the hooks that an object implements."""
    manager = _checked(loaded)
    return [caller.name for caller in (manager and manager.get_hookcallers(loaded)) or ()]
