import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from flowcost import FlowcostError, Quantity, sweep

pd = pytest.importorskip("pandas")

FUEL = "coal.fuel"
UNIT = "USD_2005/MMBtu"
MISSING = "coal.price: its value is missing (masked, NA or NaN)."
# lb/h × MMBtu/lb × h/yr × capacity factor
MMBTU_A_YEAR = 489_685 * 11_666e-6 * 8760 * 0.75


def holes(prices, gaps, blank):
    return [blank if gap else price for price, gap in zip(prices, gaps, strict=True)]


def frame(cells, dtype=None):
    return pd.DataFrame({"coal.price [$/MMBtu]": pd.Series(cells, dtype=dtype)})


FORMS = {
    "masked": lambda p, g: {"coal.price": Quantity(np.ma.array(p, mask=g, dtype=float), UNIT)},
    "masked integers": lambda p, g: {"coal.price": Quantity(np.ma.array(p, mask=g), UNIT)},
    "masked, by header": lambda p, g: {"coal.price [$/MMBtu]": np.ma.array(p, mask=g)},
    "nan": lambda p, g: {"coal.price": Quantity(np.array(holes(p, g, np.nan)), UNIT)},
    "texts": lambda p, g: {"coal.price": holes([f"{x} $/MMBtu" for x in p], g, None)},
    "quantities": lambda p, g: {"coal.price": [Quantity(x, UNIT) for x in holes(p, g, np.nan)]},
    "masked items": lambda p, g: {"coal.price ($/MMBtu)": [*np.ma.array(p, mask=g)]},
    "frame": lambda p, g: frame(holes(p, g, np.nan)),
    "Float64": lambda p, g: frame(holes(p, g, pd.NA), "Float64"),
    "Int64": lambda p, g: frame(holes(p, g, pd.NA), "Int64"),
    "objects": lambda p, g: frame(holes(p, g, pd.NA), object),
    "frame of text": lambda p, g: frame(holes([*map(str, p)], g, pd.NA), "string"),
    "frame of quantities": lambda p, g: pd.DataFrame(
        {"coal.price": pd.Series(holes([Quantity(x, UNIT) for x in p], g, None), dtype=object)}
    ),
}


def assert_gaps_fail(found, prices, gaps):
    expected = np.where(gaps, np.nan, np.multiply(prices, MMBTU_A_YEAR))
    np.testing.assert_allclose(found[FUEL].m, expected, rtol=1e-12)
    assert found.failed.tolist() == gaps
    assert {r: x.tolist() for r, x in found.errors.items()} == (
        {MISSING: gaps} if any(gaps) else {}
    )


@settings(max_examples=12)
@example([(1, True), (2, True)])
@example([(1, True), (2, False)])
@given(st.lists(st.tuples(st.integers(1, 9), st.booleans()), min_size=1, max_size=5))
def test_a_gap_fails_and_the_other_cases_are_costed(igcc, cases):
    prices, gaps = map(list, zip(*cases, strict=True))
    for form in FORMS.values():
        assert_gaps_fail(igcc.run_many(form(prices, gaps), FUEL), prices, gaps)


@pytest.mark.parametrize("form", FORMS)
def test_a_sweep_fails_its_gaps_too(igcc, form):
    prices, gaps = [5, 2, 7, 3], [True, False, True, False]
    given = FORMS[form](prices, gaps)
    if "coal.price" in given and isinstance(given, dict):
        study = sweep(igcc, given, outputs=FUEL)
    else:
        study = sweep(igcc, cases=pd.DataFrame(given), outputs=FUEL)
    assert_gaps_fail(study, prices, gaps)
    assert "missing" in study._repr_html_()


def test_a_gap_is_found_among_many_cases_and_in_an_input_without_limits_or_effect(igcc):
    gaps = np.arange(10_000) % 5000 == 0
    for name, unit, number in [
        ("coal.price", UNIT, 2.0),
        ("asu.engineering_factor", "%", 9.0),  # which needs a new trace
        ("asu.air_temperature", "degF", 60.0),
        ("gasifier.spare_trains", "", 1.0),
    ]:
        column = Quantity(np.ma.array(np.full(gaps.size, number), mask=gaps), unit)
        batch = igcc.run_many({name: column}, FUEL)
        assert [*batch.errors] == [MISSING.replace("coal.price", name)]
        assert (batch.failed == gaps).all()


def test_a_frame_is_read_like_a_table_and_keeps_its_index(igcc):
    table = pd.DataFrame(
        {
            "coal.price [$/MMBtu]": [1.0, 3.0],
            "Capacity factor (%)": [75, 37.5],
            "asu.accounting": "epri",
        },
        index=["Mine mouth", "Coast"],
    )
    found = igcc.run_many(table, FUEL).to_frame().iloc[:, 0].to_dict()
    assert found == pytest.approx({"Mine mouth": MMBTU_A_YEAR, "Coast": 1.5 * MMBTU_A_YEAR})


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Site": ["a", "b"], "asu.purity": [0.95, 0.96]}, r"set_index\('Site'\)"),
        ({"coal.price": [1, 2]}, "needs a unit"),
        ({"coal.price [MW]": [1, 2]}, "coal.price"),
        ({"coal.price [$/GJ]": [1], "coal.price ($/MMBtu)": [1]}, "both set coal.price"),
        ({"finance.capacity_factor": [np.nan, 75, 80]}, "ambiguous for a fraction"),
        ({"asu.accounting": ["epri", "none"]}, "batch of its own"),
        ({"asu.accounting": ["epri", "epri"]}, "no column of numbers"),
    ],
)
def test_a_faulty_frame_is_explained(igcc, columns, words):
    with pytest.raises(FlowcostError, match=words):
        igcc.run_many(pd.DataFrame(columns))


@pytest.mark.parametrize("one", [np.ma.masked, Quantity(np.ma.array(0.5, mask=True), ""), pd.NA])
def test_one_value_that_is_missing_is_refused(igcc, one):
    for run in (igcc.run, igcc.run_many, lambda fixed: sweep(igcc, fixed)):
        with pytest.raises(FlowcostError, match="missing"):
            run({"finance.capacity_factor": one})
