import csv
import json
import math
import tracemalloc
import zipfile
from unittest import mock
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from flowcost import FlowcostError
from flowcost.reports import study_files
from flowcost.reports.charts import Bars, Histogram, Lines, Steps, Swing, Tornado
from flowcost.reports.study_files import save_study
from flowcost.reports.study_report import StudyReport
from flowcost.reports.tables import Column, Table
from flowcost.reports.text.study import study_text

NAMES = ["=1+1", "{=A1}", "<b>$x^$ & co", "http://example.invalid"]
COSTS = np.array([1.5, -2, math.nan, 1e-3])
TABLE = Table("Costs: a/b", [Column("=name", NAMES), Column("cost", COSTS, "USD_2021")])
CHARTS = [
    Histogram(NAMES[2], "x", [0, 1, 2], {"a": [0.4, 0.6]}, marks={"P50": 1.2}),
    Tornado("t", "x", 1, [Swing("up", 2, 3, "1 $", "2 $"), Swing("no", math.nan, 1, "a", "b")]),
    Bars("side", "x", NAMES, {"one": COSTS}, errors={"one": [0.1] * 4}),
    Bars("stack", "x", ["plant"], {"cost": [30], "credit": [-4]}, stacked=True),
    Lines("lines", "x", "y", [1, 2, 3, 4], {"_under": COSTS, "b": -COSTS}),
    Steps("steps", "x", "y", [50, 50, 1], [1, 2, 900]),
]
FINDINGS = StudyReport("test", "=title", ["A note."], [TABLE], CHARTS)


CELLS = st.none() | st.booleans() | st.integers() | st.floats() | st.text()


@given(st.lists(st.tuples(CELLS, CELLS), max_size=7), st.lists(st.text(), max_size=2))
def test_streamed_json_is_what_the_standard_library_writes(rows, notes):
    table = Table.of_rows("T", ["a", ("b", "MW")], rows)
    plain = {
        "title": "T",
        "columns": [{"name": "a", "unit": ""}, {"name": "b", "unit": "MW"}],
        "rows": [
            [None if str(x) in ("nan", "inf", "-inf") and type(x) is float else x for x in row]
            for row in rows
        ],
    }
    record = {"format": 1, "study": "k", "title": "é", "notes": notes}
    whole = json.dumps(record | {"tables": [plain], "data": plain}, indent=1, ensure_ascii=False)
    with mock.patch.object(study_files, "_ROWS_AT_ONCE", 3):
        pieces = study_files.study_json(StudyReport("k", "é", notes, [table], data=table))
        assert "".join(pieces) == whole + "\n"


@pytest.mark.parametrize("name", ["a.json", "a.csv"])
def test_a_long_table_is_never_held_whole_as_text(tmp_path, monkeypatch, name):
    monkeypatch.setattr(study_files, "_ROWS_AT_ONCE", 200)
    report = StudyReport("k", "t", data=Table("T", [Column("x", np.arange(30_000) / 7)]))
    tracemalloc.start()
    save_study(report, tmp_path / name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (tmp_path / name).stat().st_size / 2


def test_json_that_is_interrupted_halfway_leaves_the_old_file(tmp_path, monkeypatch):
    (tmp_path / "a.json").write_text("old")
    monkeypatch.setattr(Column, "cells", mock.Mock(side_effect=[NAMES, KeyboardInterrupt]))
    with pytest.raises(KeyboardInterrupt):
        save_study(FINDINGS, tmp_path / "a.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_workbook_holds_no_time_of_writing(tmp_path):
    for name in "ab":
        save_study(FINDINGS, tmp_path / f"{name}.xlsx")
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
    dates = openpyxl.load_workbook(tmp_path / "a.xlsx").properties
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        years = {part.date_time[0] for part in archive.infolist()}
    assert years | {dates.created.year, dates.modified.year} == {1980}


def test_csv_and_json_hold_full_numbers_blanks_and_inert_text(tmp_path):
    save_study(FINDINGS, tmp_path / "a.CSV")
    rows = list(csv.reader((tmp_path / "a.CSV").read_text("utf-8").splitlines()))
    assert rows[:2] == [["'=name", "cost [USD_2021]"], ["'=1+1", "1.5"]]
    assert [row[1] for row in rows[2:]] == ["-2.0", "", "0.001"]
    save_study(FINDINGS, tmp_path / "a.json")
    (table,) = json.loads((tmp_path / "a.json").read_text("utf-8"))["tables"]
    assert table["columns"][1] == {"name": "cost", "unit": "USD_2021"}
    assert table["rows"][2] == [NAMES[2], None]


def test_a_workbook_holds_text_as_text(tmp_path):
    save_study(StudyReport("test", "=title", [], [TABLE, TABLE]), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["Costs a b", "Costs a b 2", "Notes"]
    sheet = book.worksheets[0]
    texts = [*sheet["A"], book["Notes"]["A1"]]
    assert [cell.value for cell in texts] == ["=name", *NAMES, "=title"]
    assert {(cell.data_type, cell.hyperlink) for cell in texts} == {("s", None)}
    assert [cell.value for cell in sheet["B"][1:]] == [1.5, -2, None, 0.001]
    assert sheet["B2"].number_format == "#,##0.000"


def test_every_chart_draws_with_its_text_as_written(tmp_path):
    save_study(FINDINGS, tmp_path / "a.svg")
    texts = set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert {*NAMES, "P50: 1.2", "failed at a", "failed", "net 26", "_under"} <= texts
    assert "1 run off the top, up to 900" in texts
    save_study(StudyReport("test", "t", charts=CHARTS[:1]), tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_an_interrupt_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, name):
    def interrupted(table, progress):
        yield slice(1)
        raise KeyboardInterrupt

    monkeypatch.setattr(study_files, "_slices", interrupted)
    (tmp_path / name).write_text("old")
    with pytest.raises(KeyboardInterrupt):
        save_study(FINDINGS, tmp_path / name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]


def test_what_cannot_be_written_is_refused(tmp_path):
    long = StudyReport("test", "t", data=Table("t", [Column("x", np.zeros(2**20))]))
    for name, message in (("a.xlsx", "Use .csv"), ("a.png", "nothing to plot"), ("a.doc", ".json")):
        with pytest.raises(FlowcostError, match=message):
            save_study(long, tmp_path / name)
    assert not list(tmp_path.iterdir())


words = st.text("abc._ ", min_size=1, max_size=70)
numbers = st.builds(
    Column,
    st.text("abc._ ", min_size=1, max_size=40),
    st.lists(st.floats(), min_size=2, max_size=2),
    st.sampled_from(["", "%", "USD_2021/MWh"]),
)
texts = st.builds(Column, words, st.lists(words, min_size=2, max_size=2))


@given(st.lists(numbers | texts, min_size=1, max_size=12), st.integers(0, 3))
def test_any_table_fits_a_terminal(columns, keys):
    text = study_text(StudyReport("test", "t", tables=[Table("t", columns, keys)]))
    assert max(map(len, text.splitlines())) <= 80


def test_a_long_table_is_cut_on_screen_but_not_in_a_file(tmp_path):
    table = Table("t", [Column("capital", 1e7 * np.arange(1, 61), "USD_2021")])
    findings = StudyReport("test", "t", tables=[table])
    assert study_text(findings).split()[-15:-10] == ["490", "500", "...", "and", "10"]
    save_study(findings, tmp_path / "a.txt")
    saved = (tmp_path / "a.txt").read_text("utf-8").split()
    assert (saved[3], saved[-1]) == ("MUSD_2021", "600")
