"""Folds constants through sums, products and powers, so that arrays need fewer operations.

A cost ladder multiplies each unit's cost by the same few factors and adds the results up. Held as
polynomials in the values that vary, all its rungs become one weighted sum. Costs that scale with
one size become powers of one base, and share its logarithm.

That changes the last digits. So whatever feeds a check, a comparison, a solver or any other
function is left as it is, and a case falls on the same side of a threshold as in `run`. So is a
delicate divisor or base: a difference, which rounding might move off zero.
"""

import functools
import math
import operator
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from flowcost.trace.steps import Step, StepBuilder, upstream
from flowcost.trace.sums import WeightedSums, merge_sums

# The coefficient of each product of slots; the empty product is the constant term.
_Polynomial = dict[tuple[int, ...], float]
# The arguments of each operation that may be rounded differently.
_TOLERANT = dict.fromkeys(("add", "sub", "mul", "div", "pow", "neg"), (0, 1)) | {"where": (1, 2)}
# Beyond these a polynomial is computed and used as a value, which keeps folding linear in time.
_MOST_TERMS = 48
_MOST_FACTORS = 4
_RECENT_SUMS = 8
# Within these, a coefficient's power cannot overflow.
_MOST_COEFFICIENT, _MOST_EXPONENT = 1e20, 4
# A sum of this many terms is faster as a matrix product.
_LONG_SUM = 4


def delicate(steps: Sequence[Step]) -> tuple[int, ...]:
    """Return the slots that hold a difference, and are a divisor or part of a power."""
    differences: set[int] = set()
    for step in steps:
        if step.op in ("sub", "neg") or not differences.isdisjoint(step.args):
            differences.add(step.out)
    read = (a for s in steps if s.op in ("div", "pow") for a in s.args[s.op == "div" :])
    return tuple(slot for slot in dict.fromkeys(read) if slot in differences)


def fold(
    steps: list[Step],
    numbers: list[Any],
    varied: Mapping[int, int],
    kept: Sequence[int],
    delicate: Sequence[int],
) -> tuple[list[Step], list[int]]:
    """Return steps that give the `kept` slots' values, and where. New slots go on `numbers`.

    `varied` maps each varied slot to the first one that holds the same numbers.
    """
    exact_args = [
        arg
        for step in steps
        for place, arg in enumerate(step.args)
        if place not in _TOLERANT.get(step.op, ())
    ]
    exact = {step.out for step in upstream(steps, [*exact_args, *delicate])}
    folder = _Folder(numbers, varied)
    wanted = set(kept)
    for step in steps:
        folder.take(step, step.out in exact)
        if step.out in wanted:
            folder.computed(step.out)
    results = [folder.computed(slot) for slot in kept]
    folded = merge_sums(upstream(folder.steps, results))
    return (folded, results) if len(folded) < len(steps) else (steps, [*kept])


class _Folder(StepBuilder):
    def __init__(self, numbers: list[Any], varied: Mapping[int, int]) -> None:
        super().__init__(numbers)
        self._forms: dict[int, _Polynomial] = {s: {(first,): 1.0} for s, first in varied.items()}
        # The terms of each long sum. Another that has them all joins it in one matrix product.
        self._summed: list[list[tuple[int, ...]]] = []

    def take(self, step: Step, is_exact: bool) -> None:
        form = None if is_exact else self._combined(step)
        if form is None:
            self.steps.append(step._replace(args=tuple(map(self.computed, step.args))))
        self._forms[step.out] = form or {(step.out,): 1.0}
        if form and (len(form) > _MOST_TERMS or max(map(len, form)) > _MOST_FACTORS):
            self._forms[step.out] = {(self.computed(step.out),): 1.0}

    def _form(self, slot: int) -> _Polynomial:
        return self._forms.get(slot) or {(): float(self.numbers[slot])}

    def _combined(self, step: Step) -> _Polynomial | None:
        first, second = step.args[0], step.args[-1]
        if step.op == "neg":
            return _product(self._form(first), {(): -1.0})
        if step.op == "div" and second not in self._forms and self.numbers[second]:
            return _product(self._form(first), {(): 1 / float(self.numbers[second])})
        if step.op == "pow" and second not in self._forms:
            return self._power(first, float(self.numbers[second]))
        if step.op == "mul":
            sizes = [len(self._forms.get(slot, ())) for slot in step.args]
            if math.prod(sizes) > 2:  # multiplying out would make more work, not less
                for slot, size in zip(step.args, sizes, strict=True):
                    if size > 1:
                        self.computed(slot)
            return _product(self._form(first), self._form(second))
        if step.op not in ("add", "sub"):
            return None
        form, sign = dict(self._form(first)), 1 if step.op == "add" else -1
        for factors, coefficient in self._form(second).items():
            form[factors] = form.get(factors, 0) + sign * coefficient
        return form

    def _power(self, base: int, exponent: float) -> _Polynomial | None:
        """Return (c x) ** e as c ** e × exp(e log x). NumPy is faster with squares and roots."""
        if not 0 < abs(exponent) < _MOST_EXPONENT or 2 * exponent % 1 == 0:
            return None
        (factors, coefficient), *others = self._form(base).items()
        if others or not factors or not 1 / _MOST_COEFFICIENT < coefficient < _MOST_COEFFICIENT:
            factors, coefficient = (self.computed(base),), 1
        logarithm = self._step("log", self._multiplied(factors))
        power = self._step("exp", self._step("mul", logarithm, self._constant(exponent)))
        return {(power,): math.pow(coefficient, exponent)}

    def computed(self, slot: int) -> int:
        """Return a slot that holds this one's value. From now on a sum is not looked into."""
        if slot not in self._forms:
            return slot
        result = self._emit(self._forms[slot])
        if len(self._forms[slot]) > 1:
            self._forms[slot] = {(result,): 1.0}
        return result

    def _emit(self, form: _Polynomial) -> int:
        """Compute a polynomial, taking the commonest factor out of its terms each time."""
        # A term that cancelled is kept only if nothing else would show that it is no number.
        used = {slot for factors, weight in form.items() if weight for slot in factors}
        rest = {f: weight for f, weight in form.items() if weight or not used.issuperset(f)}
        constant, parts = rest.pop((), 0.0), []
        for products in self._summed[-_RECENT_SUMS:]:
            if all(factors in rest for factors in products):
                parts += self._weighted({factors: rest.pop(factors) for factors in products})
        while rest:
            ((common, count),) = Counter(s for factors in rest for s in {*factors}).most_common(1)
            if count == 1:
                break
            inner = {_without(f, common): rest.pop(f) for f in [*rest] if common in f}
            parts.append(self._step("mul", common, self._emit(inner)))
        parts += [self._multiplied(factors) for factors, weight in rest.items() if weight == 1]
        parts += self._weighted(
            {factors: weight for factors, weight in rest.items() if weight != 1}
        )
        if constant or not parts:
            parts.append(self._constant(constant))
        return functools.reduce(functools.partial(self._step, "add"), parts)

    def _multiplied(self, factors: tuple[int, ...]) -> int:
        return functools.reduce(functools.partial(self._step, "mul"), factors)

    def _weighted(self, form: _Polynomial) -> list[int]:
        """Return slots that add up to a polynomial that has no constant term."""
        products = sorted(form)
        terms, row = [*map(self._multiplied, products)], tuple(map(form.__getitem__, products))
        if len(terms) < _LONG_SUM:
            weights = map(self._constant, row)
            return [self._step("mul", *pair) for pair in zip(terms, weights, strict=True)]
        if products not in self._summed[-_RECENT_SUMS:]:
            self._summed.append(products)
        sums = self._step("sums", *terms, function=WeightedSums(np.array([row])), data=row)
        return [self._step("item", sums, function=operator.itemgetter(0))]


def _product(left: _Polynomial, right: _Polynomial) -> _Polynomial:
    """Multiply two polynomials, one of which has a single term."""
    return {tuple(sorted(a + b)): x * y for a, x in left.items() for b, y in right.items()}


def _without(factors: tuple[int, ...], slot: int) -> tuple[int, ...]:
    place = factors.index(slot)
    return factors[:place] + factors[place + 1 :]
