"""What the screen proves holds for every case within the bounds, and folding keeps the numbers."""

import operator

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowcost
from flowcost import api
from flowcost.interface.result import view_of
from flowcost.results.batch import Evaluator
from flowcost.trace.arrays import ArrayPlan
from flowcost.trace.checks import Check
from flowcost.trace.program import Program
from flowcost.trace.proofs import Prover
from flowcost.trace.screening import Screen
from flowcost.trace.steps import downstream, execute
from flowcost.trace.value import Value
from flowcost.units.registry import PLAIN

INPUTS = [Value("input", (), PLAIN, 1.0) for _ in range(3)]
PAIRS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow]
PAIRS += [api.minimum, api.maximum]
SINGLES = [operator.neg, abs, api.exp, api.log, api.floor, api.ceil, api.sqrt]
TESTS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]
NUMBERS = st.sampled_from([-2, -0.5, 0.1, 0.5, 1, 2, 3])


def conditions(values):
    plain = st.builds(lambda test, a, b: test(a, b), st.sampled_from(TESTS), values, values)
    return (
        plain | st.builds(lambda a, b: a & ~b, plain, plain) | st.builds(operator.or_, plain, plain)
    )


VALUES = st.recursive(
    st.sampled_from(INPUTS) | NUMBERS.map(api.constant),
    lambda values: st.one_of(
        st.builds(lambda f, a, b: f(a, b), st.sampled_from(PAIRS), values, values),
        st.builds(lambda f, a: f(a), st.sampled_from(SINGLES), values),
        st.builds(api.where, conditions(values), values, values),
    ),
    max_leaves=10,
)
BOXES = st.lists(st.tuples(NUMBERS | st.just(0), NUMBERS).map(sorted), min_size=3, max_size=3)


@settings(max_examples=400)
@given(VALUES, BOXES)
def test_no_case_in_the_box_breaks_what_is_proved(value, box):
    nodes = [test(value, bound) for test in TESTS for bound in (-1, 0, 0.5, 2)]
    program = Program([*INPUTS, value, *nodes], [])
    bounds = {
        program.slot_of[x]: (float(a), float(b)) for x, (a, b) in zip(INPUTS, box, strict=True)
    }
    steps, moving = downstream(program.steps, bounds)
    numbers, random = program.base.copy(), np.random.default_rng(0)
    for slot, (low, high) in bounds.items():
        numbers[slot] = np.clip(random.uniform(low - 0.3, high + 0.3, 300), low, high)
    with np.errstate(all="ignore"):
        screen = Screen(steps, program.base, bounds)
        execute(steps, numbers)
    for slot in (program.slot_of[node] for node in nodes if program.slot_of[node] in moving):
        assert screen.truth(slot) is None or np.all(numbers[slot] == screen.truth(slot))
        assert screen.holds(slot, 1, 1) == (screen.truth(slot) is True)
    found = numbers[program.slot_of[value]]
    assert np.all((found >= 0) & (found <= 3)) or not screen.holds(program.slot_of[value], 0, 3)


def test_every_check_of_the_igcc_is_proved_for_usual_sizes_and_not_for_others(igcc):
    model = view_of(igcc.run()).model
    program, slot = model.program, model.slot("coal.mass_flow")
    steps, moving = downstream(program.steps, [slot])
    checks = [check for check in program.checks if program.slot_of[check.value] in moving]

    def unproved(bounds):
        screen = Screen(steps, program.base, {slot: bounds})
        return {c.name for c in checks if not screen.holds(program.slot_of[c.value], c.low, c.high)}

    assert sum(bool(check.account) for check in checks) > 20
    assert unproved((4e5, 6e5)) == set()
    assert "coal_handling.feed" in unproved((4e5, 1e6))


def test_a_large_batch_marks_the_same_cases_as_small_ones(igcc):
    random = np.random.default_rng(0)
    coal, purity = random.uniform(-1e5, 12e5, 6000), random.uniform(0.9, 0.96, 6000)

    def run(part):
        cases = {
            "coal.mass_flow": flowcost.Quantity(coal[part], "lb/h"),
            "asu.purity": purity[part],
        }
        return igcc.run_many(cases, ["plant.coe"])

    whole, halves = run(slice(None)), [run(slice(3000)), run(slice(3000, None))]
    for mask in ("failed", "warned"):
        assert 0 < getattr(whole, mask).mean() < 1
        assert (getattr(whole, mask) == np.concatenate([getattr(h, mask) for h in halves])).all()


@pytest.mark.parametrize("name", ["igcc", "coal-retrofit-train", "sncr-cfb", "cog-business-case"])
def test_a_screened_batch_gives_the_numbers_of_one_that_is_not(name):
    view, random = view_of(flowcost.load(name).run()), np.random.default_rng(0)
    inputs = [n for n, (_, reading) in view.inputs.items() if not reading.parameter.integer]
    columns = [view.number(n) * random.uniform(0.97, 1, 4500) for n in inputs]
    evaluate = Evaluator(view.model, inputs, [n for n in view if n.startswith("plant.")])
    whole, part = evaluate(columns), evaluate([column[:300] for column in columns])
    assert whole.warned[:300].tolist() == part.warned.tolist()
    assert not part.failed.all()
    for output in part:
        assert whole[output].m[:300] == pytest.approx(part[output].m, rel=1e-9, nan_ok=True)


def folded_and_plain(values, columns):
    program = Program([*INPUTS, *values], [])
    slots, outputs = ([program.slot_of[x] for x in nodes] for nodes in (INPUTS, values))
    found = ArrayPlan(program, slots, outputs).evaluate(columns, len(columns[0])).outputs
    numbers = dict(enumerate(program.base)) | dict(zip(slots, columns, strict=True))
    with np.errstate(all="ignore"):
        execute(program.steps, numbers)
    return found, [np.broadcast_to(numbers[slot], len(columns[0])) for slot in outputs]


@settings(max_examples=150)
@given(VALUES, BOXES, st.sampled_from([100, 4200]), st.booleans())
def test_folding_keeps_every_number_and_every_lack_of_one(value, box, count, is_one_draw):
    random = np.random.default_rng(0)
    columns = [random.uniform(low, high, count) for low, high in box]
    columns[2] = columns[0] if is_one_draw else columns[2]
    (found,), (plain,) = folded_and_plain([2 * (3 * value) * 5], columns)
    np.testing.assert_allclose(found, plain, rtol=1e-9, atol=1e-12)


@settings(max_examples=40)
@given(st.lists(st.sampled_from([-0.4, 0.3, 0.6, 0.67, 0.8, 1, 1.3, 2.2]), min_size=6, unique=True))
def test_a_ladder_of_power_laws_is_kept_at_any_size(exponents):
    size, factor, price = INPUTS
    costs = [(n + 1) * factor * (size * 7 / (n + 2)) ** e for n, e in enumerate(exponents)]
    rungs = [api.total(cost * (1 + k * n) for n, cost in enumerate(costs)) for k in (0, 0.1, 0.3)]
    values = [rungs[2] / rungs[0] * rungs[1] + price * size, rungs[1] / (3 * size - size)]
    sizes = np.array([-1, 0, 1e-9, 0.3, 1, 4e5, 1e12, np.nan])
    found, plain = folded_and_plain(values, [sizes, np.full(8, 1.2), np.full(8, 2.0)])
    assert np.isfinite(plain[0][2:7]).all()
    np.testing.assert_allclose(found, plain, rtol=1e-13)


def test_a_divisor_that_cancels_is_not_rounded_off_zero():
    x, y, _ = INPUTS
    value = 2 * (3 * (y * 5)) / ((x * 0.1) * 3 - x * 0.3)
    columns = [*np.random.default_rng(0).uniform(1, 2, (3, 4200))]
    (found,), (plain,) = folded_and_plain([value], columns)
    assert 0 < np.isinf(plain).mean() < 1
    np.testing.assert_allclose(found, plain, rtol=1e-13)


def test_a_batch_does_not_depend_on_the_batches_before_it():
    def run(plant, low, high):
        coal = flowcost.Quantity(np.linspace(low, high, 4200), "lb/h")
        batch = plant.run_many({"coal.mass_flow": coal}, ["plant.coe"])
        return batch["plant.coe"].m.tolist(), batch.warned.tolist()

    used = flowcost.load("igcc")
    for bounds in [(4.5e5, 5e5), (4e5, 6e5), (4e5, 2e6), (4.1e5, 5.9e5), (1e4, 5e5)]:
        assert run(used, *bounds) == run(flowcost.load("igcc"), *bounds)
    assert any(run(used, 4e5, 2e6)[1])


def test_a_chunk_does_not_depend_on_the_chunks_before_it(igcc):
    model, sizes = view_of(igcc.run()).model, [(4e5, 2e6), (4e5, 6e5), (4.5e5, 9e5)]

    def evaluator(model):
        return Evaluator(model, ["coal.mass_flow"], ["plant.coe"])

    used = evaluator(model)
    for bounds in sizes:
        fresh = evaluator(view_of(flowcost.load("igcc").run()).model)
        found = [each([np.linspace(*bounds, 4200)])["plant.coe"].m for each in (used, fresh)]
        assert found[0].tolist() == found[1].tolist()


@given(st.lists(st.floats(allow_nan=False), min_size=2, max_size=2).map(sorted))
def test_a_check_on_an_input_is_dropped_only_if_every_case_passes_it(bounds):
    x = INPUTS[0]
    check = Check("x", "error", x, "", low=0.5, high=3e6)
    program = Program([x], [check])
    prover = Prover(program, [program.slot_of[x]], [])
    for low, high in [(1, 2), (1.5, 2e6), bounds, (0.49, 1), (0.51, 2.9e6)]:
        is_dropped = not prover.work_within([(low, high)]).checks
        assert is_dropped <= (low >= 0.5 and high <= 3e6)
    assert is_dropped
