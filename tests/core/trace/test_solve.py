import numpy as np
import pytest

import flowcost
from flowcost import FlowcostError, Quantity, api
from flowcost.trace import solve

plugin = api.Plugin("equations")


@plugin.unit("test_pair")
class Pair:
    """x + y = total and x y = product."""

    total = api.parameter("", 5)
    product = api.parameter("", 6)

    def performance(self, sheet):
        x, y = sheet.unknown("x", 1, ""), sheet.unknown("y", 4, "")
        sheet.solve(x, x + y, self.total)
        sheet.solve(y, x * y, self.product)


@plugin.unit("test_window")
class Window:
    """An equation that has a value only within 2 of its root."""

    root = api.parameter("", 1)

    def performance(self, sheet):
        x = sheet.unknown("x", 1.5, "")
        sheet.solve(x, api.sqrt(2 + x - self.root), api.sqrt(2 - x + self.root))


@plugin.unit("test_stairs")
class Stairs:
    """x + floor(x) = height has no root between 3 and 4."""

    height = api.parameter("", 2.5)

    def performance(self, sheet):
        x = sheet.unknown("x", 1.2, "")
        sheet.solve(x, x + api.floor(x), self.height)


@api.black_box(["m"], "m")
def spoiling(lengths):
    lengths *= 2
    return lengths


@api.black_box(["m"], "m")
def short(lengths):
    return lengths[1:]


@plugin.unit("test_boxes")
class Boxes:
    length = api.parameter("m", 1)
    box = api.choice(("spoiling", "short"), "spoiling")

    def performance(self, sheet):
        sheet.value("sum", globals()[self.box](self.length) + self.length, "m")


def only(kind):
    return flowcost.Flowsheet(basis="USD_2020", plugins=[plugin]).add("u", kind)


def test_a_case_has_the_same_answer_in_any_array_or_block(monkeypatch):
    plant, products = only("test_pair"), np.linspace(0.1, 7, 50)
    batch = plant.run_many({"u.product": products}, ["u.x"])
    assert batch.failed.tolist() == (products > 6.25).tolist()
    real = products[~batch.failed]
    found = batch["u.x"].m[~batch.failed]
    assert found * (5 - found) == pytest.approx(real, rel=1e-10)
    assert [plant.run({"u.product": p})["u.x"].m for p in real[::8]] == found[::8].tolist()
    monkeypatch.setattr(solve, "_MATRIX_ENTRIES", 28)
    assert plant.run_many({"u.product": real}, ["u.x"])["u.x"].m.tolist() == found.tolist()


def test_a_root_out_of_reach_of_every_start_is_approached_in_stages():
    batch = only("test_window").run_many({"u.root": np.array([2.0, 12, 100])}, ["u.x"])
    assert batch["u.x"].m[:2] == pytest.approx([2, 12])
    assert batch.failed.tolist() == [False, False, True]


def test_a_jump_across_the_target_is_not_taken_for_a_root():
    batch = only("test_stairs").run_many({"u.height": np.linspace(3.001, 3.999, 200)}, ["u.x"])
    assert batch.failed.all()


def test_a_black_box_cannot_change_its_arguments():
    batch = only("test_boxes").run_many({"u.length": Quantity([1.0, 2], "m")}, ["u.sum"])
    assert batch["u.sum"].m.tolist() == [3, 6]


def test_a_black_box_that_returns_too_few_numbers_is_named():
    with pytest.raises(
        FlowcostError, match=r"short .*test_solve.py, line \d+\) failed.*same length"
    ):
        only("test_boxes").run({"u.box": "short"})


@plugin.unit("test_runaway")
class Runaway:
    """A loop that gains at least 1 on every pass, which is lost in rounding once x is huge."""

    def performance(self, sheet):
        x = sheet.lookup(f"{sheet.name}.x", "")
        sheet.value("x", x + 1 + 4 * api.exp(-x / 1e9))


def test_a_loop_that_grows_until_its_error_is_lost_in_rounding_has_not_converged():
    with pytest.raises(FlowcostError, match="did not converge"):
        only("test_runaway").run()
