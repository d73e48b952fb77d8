"""Feeds damaged tables to every table reader, which must give values or a FlowcostError in time.

python fuzz/tables.py [--seconds 60] [--seed 0] [--first 0]

Each table depends only on the seed and its number, so `--first N --seconds 0` repeats one.
"""

import argparse
import csv
import io
import itertools
import random
import re
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import xlsxwriter

import flowcost

Rows = list[list[str]]
MOST_SECONDS = 1
PLANTS = """Station;Capacity (MW);Heat rate;Fuel;capacity factor (%);Cogen
;;Btu/kWh;;;
Ash;650;9,900;lignite;70.5;N
Birch;1,300;10,600;BIT;0.5;Y"""
TABLES = {
    "fleet": PLANTS,
    "cases": PLANTS,
    "needs": """UniqueID_Final;PlantType;Capacity (MW);Heat Rate (Btu/kWh);Modeled Fuels;\
Wet/DryScrubber;Scrubber Efficiency;Firing;NOx Post-Comb Control;Mode 1 NOx Rate (lbs/mmBtu);CCS
1_B_1;Coal Steam;500;10000;Bituminous;Wet Scrubber;0.95;wall;;0.3;""",
    "inputs": """name;value;unit;source
gross_power;650;MW;run 7
boiler.fuel_price;$2.10;$/MMBtu;
coal;prb;;""",
    "equipment": """tag;type;size;unit;material;pressure (barg);count
E-102;floating head;205;m2;CS/SS;18;1
P-101 A/B;centrifugal pump;5 kW;;carbon steel;5;2""",
}
CELLS = (
    *("", " ", "-", "N", "0", "-1", "1e308", "1e-320", "1e999", "nan", "inf", "9" * 400, "١٢٣"),
    *("1,500", "1.500", "1 234,5", "1,2,3", "(5)", "$", "$5", "€5", "5 M$", "75%", "%", "12:30"),
    *("MW", "(MW)", "[]", "((", "MWth", "Net", "Gross", "5 m**9", "1/0", "5 degC", "2018$", "²"),
    *("Total", "#", "#REF!", "=1+1", '="5"', '"', "'", "\n", "\0", "\u200b", "\ufeff", "sep=;"),
    *("money.basis", "USD_2023", "boiler.", "a.b", "boiler.flue_gas_composition.CO2", "Size"),
    *("a " * 99, "(" * 199, "1," * 99, "size_" * 39, "x" * 20_000),
)


def damaged(rows: Rows, dice: random.Random) -> Rows:
    """Return a table with some cells, rows and columns changed."""
    words = [*CELLS, *itertools.chain(*rows)]
    for _ in range(dice.choice((0, 1, 1, 2, 3, 8))):
        row = dice.choice(rows)
        at, word = dice.randrange(len(row)), dice.choice(words)
        match dice.randrange(8):
            case 0 | 1:
                row[at] = word
            case 2:
                row[at] = dice.choice(("", " ", "_")).join(dice.sample([row[at], word], 2))
            case 3:
                row[at] = row[at][: dice.randrange(len(row[at]) + 1)]
            case 4:
                rows.insert(dice.randrange(len(rows)), dice.choices(words, k=dice.randint(1, 9)))
            case 5:
                rows.insert(dice.randrange(len(rows)), [*row])
            case 6:
                rows = [[*cells[:at], word, *cells[at:]] for cells in rows]
            case 7:
                rows = [cells[:at] + cells[at + 1 :] or [""] for cells in rows]
    return rows


def corrupt(content: bytes, dice: random.Random) -> bytes:
    """Return some bytes, now and then with a stretch replaced or the end cut off."""
    if dice.random() < 0.85:
        return content
    at = dice.randrange(len(content) + 1)
    rest = content[at + dice.randrange(9) :] if dice.random() < 0.8 else b""
    return content[:at] + dice.randbytes(dice.randrange(4)) + rest


def as_text(rows: Rows, dice: random.Random) -> bytes:
    """Return a table as delimited text, in any of the usual ways."""
    text, ending = io.StringIO(), dice.choice(("\n", "\r\n", "\r"))
    csv.writer(text, delimiter=dice.choice(",;\t|"), lineterminator=ending).writerows(rows)
    encoding = dice.choice(("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"))
    return text.getvalue().encode(encoding, "replace")


def as_workbook(rows: Rows, dice: random.Random) -> bytes:
    """Return a table as a workbook, whose cells may lack references and whose XML may be broken."""
    whole, edited = io.BytesIO(), io.BytesIO()
    options = {"strings_to_numbers": dice.random() < 0.7, "nan_inf_to_errors": True}
    with xlsxwriter.Workbook(whole, {"in_memory": True, **options}) as book:
        sheet = book.add_worksheet()
        formats = [book.add_format({"num_format": code}) for code in ("0%", "yyyy-mm-dd")]
        for line, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(line, column, cell, dice.choice([*formats, *[None] * 20]))
    references = dice.choice((rb"^$", rb' r="[A-Z]+\d+"', rb' r="\w+"'))
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            xml = re.sub(references, b"", source.read(name))
            target.writestr(name, corrupt(xml, dice) if "sheet1" in name else xml)
    return edited.getvalue()


def readers() -> dict[str, Callable[[Path], object]]:
    """Return what each kind of table is given to."""
    coal, sncr = flowcost.load("existing-coal"), flowcost.load("sncr-tangential")
    return {
        "fleet": lambda path: str(flowcost.fleet(coal, path)),
        "cases": lambda path: str(flowcost.sweep(coal, cases=path, progress=False)),
        "needs": lambda path: str(flowcost.fleet(sncr, path)),
        "inputs": lambda path: coal.run(flowcost.read_inputs(coal, path)),
        "equipment": lambda path: flowcost.load(path).run(),
    }


def outcome(read: Callable[[Path], object], path: Path) -> str:
    """Return how a reader fared. It is timed by the processor, so other programs add nothing."""
    start, fate = time.process_time(), "read"
    try:
        read(path)
    except flowcost.FlowcostError:
        fate = "refused"
    except KeyboardInterrupt:
        raise
    except BaseException:  # a panic in the workbook library is no Exception
        traceback.print_exc(limit=-4)
        fate = "crashed"
    return "slow" if time.process_time() - start > MOST_SECONDS else fate


def main() -> int:
    """Try tables until the time is up, and return 1 if any crashed or was slow."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="how long to run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first table")
    args, by_kind = parser.parse_args(), readers()
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for kind, read in by_kind.items():  # the first call of each imports and traces
            path.write_text(TABLES[kind])
            read(path)
        end = time.monotonic() + args.seconds
        for number in itertools.count(args.first):
            dice = random.Random(f"{args.seed} {number}")
            kind = dice.choice([*TABLES])
            rows = damaged([line.split(";") for line in TABLES[kind].splitlines()], dice)
            path.write_bytes(
                corrupt(dice.choice((as_text, as_text, as_workbook))(rows, dice), dice)
            )
            counts[fate := outcome(by_kind[kind], path)] += 1
            if fate in ("crashed", "slow"):
                print(f"table {number} ({kind}) {fate}: {rows!r:.600}", flush=True)
            if time.monotonic() >= end:
                break
    print(", ".join(f"{count:,} {fate}" for fate, count in counts.most_common()))
    return int(bool(counts["crashed"] or counts["slow"]))


if __name__ == "__main__":
    sys.exit(main())
