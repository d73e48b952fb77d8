"""Costs a HYSYS workbook, and sets each item beside Aspen Process Economic Analyzer's costs.

python docs/compare_hysys.py WORKBOOK.xlsx COSTS.xlsx [--basis USD_2019]

The first table that it prints is that of hysys-comparison.md.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import flowcost
from flowcost.files import read_bytes
from flowcost.hooks.registry import Registry
from flowcost.limits import MAX_TABLE_BYTES
from flowcost.simulators.drafting import draft
from flowcost.simulators.export import read_export
from flowcost.tables.cells import cell_text
from flowcost.tables.sheets import read_sheets

_EQUIPMENT, _INSTALLED = "Equipment Cost [USD]", "Installed Cost [USD]"
_AREA = "Heat transfer area [m2]"
Items = dict[str, dict[str, float]]
Costs = Sequence[float]  # purchased, Aspen's equipment, bare module, Aspen's installed


def aspens_items(path: Path) -> Items:
    """Return each item's costs, from the sheet Equipment, and any area, from TEMA HEX."""
    grids = read_sheets(read_bytes(path, MAX_TABLE_BYTES), str(path), None)
    sheets = {grid.sheet: grid.rows for grid in grids}
    items = _by_name(sheets.get("Equipment", []), "Name")
    if not any(_INSTALLED in figures for figures in items.values()):
        raise flowcost.FlowcostError(f"{path}: it has no sheet 'Equipment' with '{_INSTALLED}'.")
    turned = [*zip(*sheets.get("TEMA HEX", []), strict=True)]
    sizes = _by_name(turned, "User tag number")
    return {name: figures | sizes.get(name, {}) for name, figures in items.items()}


def _by_name(rows: Sequence[Sequence[object]], heading: str) -> Items:
    for top, header in enumerate(rows):
        if heading in header:
            return {
                cell_text(row[header.index(heading)]): {
                    str(key): x for key, x in zip(header, row, strict=True) if isinstance(x, float)
                }
                for row in rows[top + 1 :]
            }
    return {}


def _table(header: str, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    yield f"| {header} |"
    yield "|---|" + "---:|" * header.count("|")
    yield from (f"| {' | '.join(row)} |" for row in rows)
    yield ""


def _pair(ours: float, theirs: float, scale: float = 1000) -> list[str]:
    ratio = f"{ours / theirs:.2f}" if ours and theirs else ""
    return [*(f"{x / scale:,.0f}" if x else "none" for x in (ours, theirs)), ratio]


def _cost_table(heading: str, costs: Mapping[str, Costs]) -> Iterator[str]:
    columns = "Purchased | Aspen's equipment | Ratio | Bare module | Aspen's installed | Ratio"
    rows = [[name, *_pair(x[0], x[1]), *_pair(x[2], x[3])] for name, x in costs.items()]
    return _table(f"{heading} | {columns}", rows)


def compare(workbook: Path, costs: Path, basis: str) -> Iterator[str]:
    """Yield three tables: costs by kind, costs by item, and the exchangers at Aspen's areas."""
    drafted, aspen = draft(read_export(workbook), {}, basis, Registry()), aspens_items(costs)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "draft.toml")).write_text(drafted.text, "utf-8")
        plant = flowcost.load(path)
    result = plant.run()

    def ours(item: str, name: str, unit: str) -> float:
        full = f"{drafted.units.get(item)}.{name}"
        return float(result[full].to(unit).m) if full in result else 0

    priced = (name for name, figures in aspen.items() if figures.get(_INSTALLED))
    money = {
        item: (
            ours(item, "purchased_cost", basis),
            aspen.get(item, {}).get(_EQUIPMENT, 0),
            ours(item, "pfc", basis),
            aspen.get(item, {}).get(_INSTALLED, 0),
        )
        for item in dict.fromkeys([*drafted.sized, *drafted.unsized, *priced])
    }
    both = {item: figures for item, figures in money.items() if all(figures)}
    kinds: dict[str, list[Costs]] = {}
    for item, figures in both.items():
        kinds.setdefault(drafted.sized[item].partition(",")[0].capitalize(), []).append(figures)
    kinds["All"] = [*both.values()]
    sums = {f"{k} ({len(x)})": [sum(c[i] for c in x) for i in range(4)] for k, x in kinds.items()}
    yield from _cost_table("Kind (items)", sums)
    yield from _cost_table("Item", money)

    areas = {item: x[_AREA] for item, x in aspen.items() if _AREA in x and ours(item, "area", "m2")}
    resized = plant.run({f"{drafted.units[item]}.area": f"{x} m2" for item, x in areas.items()})
    rows = [
        [
            item,
            *_pair(ours(item, "area", "m2"), areas[item], 1),
            *_pair(resized[f"{drafted.units[item]}.pfc"].to(basis).m, aspen[item][_INSTALLED]),
        ]
        for item in drafted.sized
        if item in areas
    ]
    header = "Exchanger | Area | Aspen's area | Ratio | Bare module at Aspen's area"
    yield from _table(f"{header} | Aspen's installed | Ratio", rows)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=str(__doc__).partition("\n")[0])
    parser.add_argument("workbook", type=Path, help="HYSYS's workbook, as exported")
    parser.add_argument("costs", type=Path, help="the economic analysis of the same case")
    parser.add_argument("--basis", default="USD_2019", help="the dollars of Aspen's costs")
    args = parser.parse_args(argv)
    try:
        print(*compare(args.workbook, args.costs, args.basis), sep="\n")
    except flowcost.FlowcostError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
