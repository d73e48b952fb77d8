"""The layout that docs/architecture.md describes holds, for type-only imports too."""

import ast
import subprocess
import sys
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[1]
LAYERS = [
    "units",
    "limits",
    "files",
    "progress",
    "trace",
    "thermo",
    "hooks",
    "flowsheet",
    "costing",
    "results",
    "tables",
    "simulators",
    "reports",
    "interface",
    "api",
    "studies",
    "testing",
    "ui",
    "cli",
    "__main__",
]
FOUNDATIONS = ["sources", "igcc_costs", "sizing", "economics", "properties", "emissions", "power"]
# Private only by its spelling: the standard library documents these.
STANDARD = {"_exit", "_replace"}


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(("flowcost", *parts[parts[0] == "core" :])).removesuffix(".__init__")


PATHS = {
    module_name(path): path
    for folder in ("units", "core", "plugins", "flowsheets")
    for path in (ROOT / folder).rglob("*.py")
}
TREES = {name: ast.parse(path.read_text("utf-8")) for name, path in PATHS.items()}
PLUGINS = [name for name in TREES if name.startswith(("flowcost.plugins.", "flowcost.flowsheets"))]
CORE = [name for name in TREES if name not in (*PLUGINS, "flowcost", "flowcost.plugins")]


def layer(name):
    """Return a module's layer or, among the plugins, its package."""
    parts = name.split(".")
    return parts[2] if parts[1] == "plugins" and parts[2:] else parts[1]


def nodes(name, kind):
    return [node for node in ast.walk(TREES[name]) if isinstance(node, kind)]


def imports(name):
    """Yield each module of flowcost that one imports, anywhere in it, with the name taken."""
    for node in nodes(name, ast.ImportFrom):
        assert node.level == 0, f"{name} has a relative import, which this check cannot follow"
        for alias in node.names if node.module in TREES else ():
            whole = f"{node.module}.{alias.name}"
            yield (whole, "") if whole in TREES else (node.module, alias.name)
    for node in nodes(name, ast.Import):
        yield from ((alias.name, "") for alias in node.names if alias.name in TREES)


def is_private(word):
    return word.startswith("_") and not word.endswith("__") and word not in STANDARD


def test_no_import_closes_a_cycle():
    graph = nx.DiGraph((name, used) for name in TREES for used, _ in imports(name))
    assert len(graph) > 200
    assert [c for c in nx.strongly_connected_components(graph) if len(c) > 1] == []


def test_the_core_imports_only_downwards_and_never_a_plugin():
    for name in CORE:
        allowed = LAYERS[: LAYERS.index(layer(name)) + 1]
        assert [used for used, _ in imports(name) if layer(f"{used}.top") not in allowed] == [], (
            name
        )


def test_no_layer_reads_a_private_name_of_another():
    defined = {}
    for name in (*CORE, *PLUGINS):
        own = defined.setdefault(layer(name), set())
        own |= {node.name for node in nodes(name, ast.FunctionDef)}
        own |= {node.id for node in nodes(name, ast.Name) if isinstance(node.ctx, ast.Store)}
        own |= {n.attr for n in nodes(name, ast.Attribute) if getattr(n.value, "id", "") == "self"}
    for name in (*CORE, *PLUGINS):
        read = {node.attr for node in nodes(name, ast.Attribute) if is_private(node.attr)}
        assert read - defined[layer(name)] == set(), name
        assert [taken for _, taken in imports(name) if is_private(taken)] == [], name


def test_only_the_entry_points_and_plugin_discovery_import_by_a_string():
    by_string = {
        n for n in TREES if any(a.attr == "import_module" for a in nodes(n, ast.Attribute))
    }
    assert by_string == {
        "flowcost",
        "flowcost.__main__",
        "flowcost.cli.main",
        "flowcost.hooks.discovery",
    }


def test_reports_read_a_result_only_through_its_view():
    for name in (name for name in CORE if layer(name) == "reports"):
        assert not {"model", "book", "program"} & {a.attr for a in nodes(name, ast.Attribute)}, name


def test_a_bundled_plugin_uses_only_the_api_the_foundations_and_its_own_modules():
    for name in PLUGINS:
        own = layer(name)
        below = FOUNDATIONS[: FOUNDATIONS.index(own)] if own in FOUNDATIONS else FOUNDATIONS
        used = {layer(f"{module}.top") for module, _ in imports(name)}
        assert used <= {"api", own, *below}, name


def test_no_package_keeps_logic_in_its_init_file():
    packages = [name for name, path in PATHS.items() if path.name == "__init__.py"]
    assert [n for n in packages if nodes(n, ast.FunctionDef | ast.ClassDef)] == ["flowcost"]


def test_a_plain_run_loads_no_heavy_library(tmp_path):
    script = (
        "import sys; from flowcost.cli.main import main; main(['run', 'igcc']);"
        "print(*{name.split('.')[0] for name in sys.modules}, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path, check=True
    )
    heavy = {"cantera", "seuif97", "matplotlib", "pandas", "xlsxwriter", "distributed", "tqdm"}
    heavy |= {"flask", "waitress", "tomlkit"}
    assert "numpy" in done.stderr.split()
    assert not heavy & set(done.stderr.split())


def test_a_bundled_plugin_finds_no_value_by_a_pattern_or_by_a_fixed_name_of_a_node():
    for name in PLUGINS:
        calls = [call for call in nodes(name, ast.Call) if isinstance(call.func, ast.Attribute)]
        assert "names" not in {call.func.attr for call in calls}, name
        asked = [c.args[0] for c in calls if c.func.attr in ("lookup", "has", "tally", "takes")]
        spelt = [arg.value for arg in asked if isinstance(arg, ast.Constant)]
        assert [text for text in spelt if not text.startswith(f"{layer(name)}.")] == [], name
