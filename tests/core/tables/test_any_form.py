"""Plants, cases, inputs and equipment are read back from whatever form they were written in."""

import csv
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowcost
from flowcost.interface.flowsheet import plant_of
from flowcost.tables.cases import read_cases

SIZE, RATE, COAL, USE = "boiler.gross_power", "boiler.heat_rate", "boiler.coal", "capacity_factor"
NAMES = {
    SIZE: (["gross power", "Gross Capacity", "CAPACITY", "Nameplate capacity", SIZE], "MW"),
    RATE: (["heat rate", "Heat Rate", "HR", "Average heat rate"], "Btu/kWh"),
    COAL: (["coal", "Fuel", "Primary fuel", "Coal rank"], ""),
    USE: (["Capacity factor"], "%"),
    "label": (["Station"], ""),
    "flag": (["Cogen"], ""),
    "other flag": (["Cofire"], ""),
    "blank": ([""], ""),
}
COALS = {"Lignite": "lignite", "BIT": "bituminous", "prb": "prb"}
ABOVE = [[], ["Our plants"], ["Coal"], ["Fuel", "see notes"], [*"YNNY"], [*"ABCD"], ["Total", 3]]
PLANTS = st.lists(
    st.fixed_dictionaries(
        {
            SIZE: st.integers(250, 15000).map(lambda tenths: tenths / 10),
            RATE: st.integers(8000, 14000),
            COAL: st.sampled_from([*COALS]),
            USE: st.integers(10, 95),
            "label": st.sampled_from(["Ash", "Süd, alt", "Coal", "A"]),
            "flag": st.sampled_from("YN"),
            "other flag": st.sampled_from("YN"),
            "blank": st.just(""),
        }
    ),
    min_size=1,
    max_size=4,
)


@pytest.fixture(scope="module")
def retrofit():
    return flowcost.load("co2-retrofit-coal")


@st.composite
def headings(draw):
    """Return the order of the columns, and the rows down to the first plant."""
    order = draw(st.permutations([*NAMES]))
    pairs = [(draw(st.sampled_from(NAMES[key][0])), NAMES[key][1]) for key in order]
    form = draw(st.sampled_from(["{} ({})", "{} [{}]", "{}, {}", "{} {}", "units", "stacked"]))
    if form == "units":
        rows = [[name for name, _ in pairs], [unit for _, unit in pairs]]
    elif form == "stacked":
        rows = [[name.rpartition(" ")[at] for name, _ in pairs] for at in (0, 2)]
        rows.append([unit and f"({unit})" for _, unit in pairs])
    else:
        rows = [[form.format(name, unit) if unit else name for name, unit in pairs]]
    return order, [*draw(st.lists(st.sampled_from(ABOVE), max_size=3)), [], *rows]


def strip_references(path, pattern):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, re.sub(pattern, b"", xml) if "worksheets" in name else xml)


def assert_read_back(plant, path, plants):
    cases = read_cases(plant_of(plant), path).settings
    assert len(cases) == len(plants)
    for case, written in zip(cases, plants, strict=True):
        typed = {name.removeprefix("finance."): setting.typed for name, setting in case.items()}
        assert typed.pop(COAL).casefold() == COALS[written[COAL]]
        assert typed == {key: f"{written[key]:.1f} {NAMES[key][1]}" for key in (SIZE, RATE, USE)}


@given(
    heading=headings(),
    plants=PLANTS,
    marks=st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
    delimiter=st.sampled_from(",;\t|"),
)
def test_delimited_text(tmp_path_factory, retrofit, heading, plants, marks, delimiter):
    def shown(cell):
        if isinstance(cell, str):
            return cell
        return f"{cell:,}".translate(str.maketrans(",.", marks)).replace("_", "")

    order, rows = heading
    path = tmp_path_factory.mktemp("text") / "plants.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        body = [[shown(plant[key]) for key in order] for plant in plants]
        csv.writer(file, delimiter=delimiter).writerows([*rows, *body])
    assert_read_back(retrofit, path, plants)


@given(
    heading=headings(),
    plants=PLANTS,
    references=st.sampled_from([rb"^$", rb' r="[A-Z]+\d+"', rb' r="[A-Z]*\d+"', rb' r="[B-D]\d+"']),
)
def test_workbooks(tmp_path_factory, retrofit, heading, plants, references):
    order, rows = heading
    book = openpyxl.Workbook()
    for row in [*rows, *([plant[key] for key in order] for plant in plants)]:
        book.active.append([cell or " " for cell in row or [""]])
    for line, plant in enumerate(plants, start=len(rows) + 1):
        book.active.cell(line, order.index(USE) + 1, plant[USE] / 100).number_format = "0%"
    book.save(path := tmp_path_factory.mktemp("book") / "plants.xlsx")
    strip_references(path, references)
    assert_read_back(retrofit, path, plants)


@pytest.mark.parametrize(("cell", "fault"), [("#REF!", "the error #REF!"), ("=1+1", "no stored")])
def test_a_faulty_cell_with_no_reference(tmp_path, retrofit, cell, fault):
    book = openpyxl.Workbook()
    book.active.append(["Station", "gross power (MW)"])
    book.active.append(["Ash", cell])
    book.save(tmp_path / "t.xlsx")
    strip_references(tmp_path / "t.xlsx", rb' r="\w+"')
    with pytest.raises(flowcost.FlowcostError, match=f"B2: .*{fault}"):
        read_cases(plant_of(retrofit), tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    ("delimiter", "cells", "numbers"),
    [(",", ['"9,900"', '"10,600"'], [9900, 10600]), (";", ["9,500", "10,25"], [9.5, 10.25])],
)
def test_a_column_settles_its_commas_in_inputs_and_equipment(
    tmp_path, igcc, delimiter, cells, numbers
):
    def write(*rows):
        (tmp_path / "t.csv").write_text("\n".join(map(delimiter.join, rows)))
        return tmp_path / "t.csv"

    path = write(["name", "value", "unit"], ["O2", cells[0], "kmol/h"], ["SGLT", cells[1], "t/h"])
    assert [s.typed.number for s in flowcost.read_inputs(igcc, path).values()] == numbers
    path = write(
        ["tag", "type", "area m2"], *([f"E{i}", "floating head", cells[i]] for i in (0, 1))
    )
    result = flowcost.load(path).run()
    assert [result[f"E{i}.size"].m_as("m**2") for i in (0, 1)] == numbers
