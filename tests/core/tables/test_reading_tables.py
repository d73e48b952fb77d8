"""A table gives the same numbers however it was saved, or a message that names the cause."""

import csv
import datetime
import io

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from flowcost import FlowcostError
from flowcost.flowsheet.problems import Problems
from flowcost.tables import grid, reading
from flowcost.tables.cells import cell_quantity
from flowcost.tables.finding import Sought
from flowcost.tables.headers import fold, split_header
from flowcost.tables.reading import read_table

SOUGHT = Sought(lambda row: sum(fold(c.name) in ("plant", "size") for c in row), "Add 'size'.")
PLAIN = "Plant,Size (MW)\nSüd,1234.5\nNord,-0.25\n"
SIZES = ["1234.5 MW", "-0.25 MW"]
HEADER = ["Plant", "Size (MW)"]


def read(path):
    problems = Problems()
    table = read_table(path, SOUGHT, problems)
    problems.raise_any()
    return table


def sizes(path):
    table = read(path)
    return [table.quantity(row, table.column("size")) for row in table.rows]


@pytest.fixture
def text(tmp_path):
    def write(content, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(content.encode(encoding))
        return tmp_path / "t.csv"

    return write


@pytest.fixture
def book(tmp_path):
    def write(sheets, edit=lambda workbook: None):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        edit(workbook)
        workbook.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(text, encoding, ending):
    path = text(PLAIN.replace("\n", ending), encoding)
    table = read(path)
    assert sizes(path) == SIZES
    assert table.text(table.rows[0], table.column("plant")) == "Süd"
    assert ("Windows-1252" in "".join(table.notes)) == (encoding == "cp1252")


@pytest.mark.parametrize(
    "content",
    [
        "Plant;Size (MW)\nSüd;1234,5\nNord;-0,25\n",
        "Plant;Size (MW)\nSüd, alt;1.234,5\nNord;−0,25\n",
        "sep=;\nPlant;Size [MW]\nSüd;1\u00a0234,5\nNord;-,25\n",
        'Plant,Size (MW)\nSüd,"1,234.5"\nNord,(0.25)\n',
        "Plant\tSize, MW\nSüd\t1'234.5\nNord\t-2.5D-01\n",
        "Plant | Size in MW\nSüd | 1.2345E+03\nNord | -0.25\n",
        "Our plants, 2024\n\n,,\n PLANT , size\u00a0(MW) ,\n\nSüd, 1234.5 ,\n,,\nNord,-0.25,\n\n",
        'Plant,Size\n,[MW]\n"Süd" ,1234.5\n# a remark\nPlant,Size\nNord,-0.25',
        'Plant,Size\nSüd,1234.5 MW\nNord,"=""-0.25 MW"""\n',
        "Size (MW)\n1234,5\n-0,25\n",
        f"```csv\n{PLAIN}```\n",
    ],
)
def test_text_as_people_save_it(text, content):
    assert sizes(text(content)) == SIZES


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("Plant;Size\na;1.500\nb;2,5\n", "1500.0"),
        ("Plant;Size\na;1,500\nb;2,5\n", "1.5"),
        ("Plant;Size;Age\na;1,500;2.5\n", "1500.0"),
        ('Plant,Size\na,"1,500"\nb,"1,000,000"\n', "1500.0"),
        ("Plant,Size\na,1.500\n", "1.5"),
        ('Plant,Size\na,"9,900"\nb,"10,600"\n', "9900.0"),
        ("Plant\tSize\na\t1,300\nb\t650\n", "1300.0"),
        ("Plant;Size;Age\n1.1;1.500;" + "".join(f"{n},5\nb;1;" for n in range(12)), "1500.0"),
        ('Plant,Size,Age (yr)\na,8.000,"2,5"\n', "8000.0"),
        ("Plant;Size\na;1.300\nb;650\n", "1300.0"),
        ('Plant,Size\na,"9,900"\nb,"10,25"\n', "9.9"),
    ],
)
def test_other_numbers_settle_a_doubtful_mark(text, content, first):
    assert sizes(text(content))[0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('Plant,Size\na,"1,500"\n', "'1,500' is ambiguous: the comma"),
        ('Plant,Size\n"1,2","1,500"\n', "'1,500' is ambiguous"),
        ("Plant;Size\na;1,500\nb;2,250\n", "'1,500' is ambiguous"),
        ("Plant;Size\na;1.500\n", "'1.500' is ambiguous: the point"),
        ("Plant;Size\na;1.500\nb;2,5\nc;2.5\n", "'1.500' is ambiguous"),
        ("Plant,Size\na,1,500\n", r"t.csv:2: this row has 3 cells, but the header has 2"),
        ("Plant,Size\na,1,5\nb,2\nc,3,5\n", r"(?s)2 problems.*t.csv:2.*t.csv:4"),
        ('Plant,Size\na,1\n"b,2\nc,3\n', "t.csv:3: a quoted cell does not end"),
        ("Plant,Size\na,10-20\n", "'10-20' is not a number"),
        ("Plant,Size\na,12 34\n", "'12 34' is not a number"),
        ("Plant,Size\na,n/a\n", "'n/a' is not a number"),
        ("Plant,Size (MW),size (kW)\na,1,2\n", "'size' may be .*column 2.* and .*column 3"),
        ("Plant,Size\n", "t.csv:1: there are no rows"),
        ("\n\n", "it is empty"),
        ("a,b\n1,2\n", "no header was found; its fullest row has 'a', 'b'. Add 'size'"),
    ],
)
def test_what_cannot_be_read_is_named(text, content, message):
    with pytest.raises(FlowcostError, match=message):
        sizes(text(content))


def test_a_row_keeps_its_line_after_a_cell_of_several_lines(text):
    table = read(text('Title\nPlant,Size\n"a\nb",1\n\nc,2\n'))
    assert [table.place(row)[-2:] for row in table.rows] == [":3", ":6"]


@pytest.mark.parametrize(
    ("header", "parts"),
    [
        ("Cp (kJ/(kg K))", ("Cp", "kJ/(kg K)")),
        ("Size (net) [MW]", ("Size (net)", "MW")),
        ("Removal %", ("Removal", "%")),
        ("% removed", ("% removed", "%")),
        ("Removal （%）", ("Removal", "%")),
        ("coal.price $/GJ", ("coal.price", "$/GJ")),
        ("Trains [-]", ("Trains", "")),
        ("Built in Texas", ("Built in Texas", "")),
    ],
)
def test_headers(header, parts):
    assert split_header(header) == parts


@pytest.mark.parametrize(
    ("cell", "unit", "typed"),
    [
        ("$1.50", "$/MMBtu", "1.5 $/MMBtu"),
        ("75%", "%", "75.0 %"),
        ("0.5 GW", "MW", "0.5 GW"),
        ("$5", "M$", "5.0 M$"),
    ],
)
def test_a_cell_with_a_unit_of_its_own(cell, unit, typed):
    assert cell_quantity(cell, unit, lambda digits: None) == typed


@given(
    numbers=st.lists(st.integers(-(10**11), 10**11), min_size=1, max_size=4),
    decimals=st.integers(0, 4),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "\u202f,"]),
    delimiter=st.sampled_from(",;\t"),
)
def test_a_number_is_read_as_written_or_refused(
    tmp_path_factory, numbers, decimals, marks, delimiter
):
    # Outside semicolon files commas that all fit thousands are that, so one cell shows they aren't.
    written = [f"{n / 10**decimals:,.{decimals}f}" for n in numbers] + ["0.5"] * (marks[1] == ",")
    content = io.StringIO()
    cells = [["a", number.translate(str.maketrans(",.", marks))] for number in written]
    csv.writer(content, delimiter=delimiter).writerows([["Plant", "Size"], *cells])
    path = tmp_path_factory.mktemp("numbers") / "t.csv"
    path.write_text(content.getvalue(), "utf-8", newline="")
    try:
        assert [*map(float, sizes(path))] == [float(n.replace(",", "")) for n in written]
    except FlowcostError as error:
        assert "ambiguous" in str(error)


def test_a_workbook_with_a_cover_a_title_and_numbers_as_text(book):
    rows = [[], [None, "Our plants"], [], [None, *HEADER], [None, "a", "1,234.5"], []]
    path = book({"Cover": [["Read me"]], "Data": [*rows, [None, "b", -0.25]]})
    table = read(path)
    assert sizes(path) == SIZES
    assert table.place(table.rows[1], table.column("size")) == f"{path}#Data!C7"


def test_sheets_that_could_each_be_the_table(book):
    sheets = {"Old": [HEADER, ["a", 1]], "New": [HEADER, ["a", 2]]}
    with pytest.raises(FlowcostError, match=r"'Old' and 'New' could each be .*t.xlsx#Old"):
        sizes(book(sheets))
    assert sizes(f"{book(sheets)}#new") == ["2.0 MW"]
    with pytest.raises(FlowcostError, match="no sheet 'Nwe'"):
        sizes(f"{book(sheets)}#Nwe")
    hidden = book(sheets, lambda workbook: setattr(workbook["Old"], "sheet_state", "hidden"))
    assert sizes(hidden) == ["2.0 MW"]
    assert read(hidden).notes == ["The sheet 'Old' was not read."]


def test_a_percent_format_is_a_percentage(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["Plant", "Size (%)"])
        for row, code in enumerate(["0%", "0.000%", '0.00"%"', "0.00\\%", "0.00"], start=1):
            sheet.write(row, 1, 0.75, workbook.add_format({"num_format": code}))
    assert sizes(tmp_path / "t.xlsx") == ["75.0 %", "75.0 %", "0.75 %", "0.75 %", "0.75 %"]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("#DIV/0!", "holds the error #DIV/0!"),
        ("=1+1", "its formula has no stored value"),
        (datetime.date(2024, 5, 1), "holds a date"),
        (True, "'True' is not a number"),
    ],
)
def test_a_cell_with_no_number_is_not_taken_for_a_blank(book, cell, message):
    with pytest.raises(FlowcostError, match=message):
        sizes(book({"Data": [HEADER, ["a", cell]]}))


def test_a_merged_cell_holds_for_all_its_rows(book):
    path = book({"D": [HEADER, ["a", 5], ["b"]]}, lambda w: w["D"].merge_cells("B2:B3"))
    assert sizes(path) == ["5.0 MW", "5.0 MW"]


def test_a_damaged_workbook(book):
    path = book({"Data": [HEADER, ["a", 1]]})
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(FlowcostError, match="it is damaged"):
        sizes(path)


def test_a_far_cell_is_refused_but_a_far_format_is_not(book):
    sheets = {"D": [HEADER, ["a", 1]]}
    with pytest.raises(FlowcostError, match="over 20,000,000 cells"):
        sizes(book(sheets, lambda w: w["D"].cell(1_000_000, 16_000, "stray")))
    formatted = book(sheets, lambda w: setattr(w["D"].cell(30_000, 16_000), "number_format", "0%"))
    assert sizes(formatted) == ["1.0 MW"]


def test_limits_on_text(text, monkeypatch):
    monkeypatch.setattr(grid, "MAX_TABLE_CELLS", 5)
    with pytest.raises(FlowcostError, match="over 5 cells"):
        sizes(text(PLAIN))
    monkeypatch.setattr(reading, "MAX_TABLE_BYTES", 5)
    with pytest.raises(FlowcostError, match="over the limit"):
        sizes(text(PLAIN))
