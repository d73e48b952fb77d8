"""Proves that checks hold for all inputs within some bounds, so that arrays need not test them.

Each step is held as a polynomial in the inputs, in which the two sides of a balance cancel. What is
no polynomial becomes a new variable with bounds of its own. A check that cannot be proved is kept.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from flowcost.trace.steps import FUNCTIONS, Step

Bounds = tuple[float, float]
# The coefficient of each product of powers of variables.
_Product = frozenset[tuple[int, float]]
_Terms = dict[_Product, float]
_ONE: _Product = frozenset()
_MOST_TERMS = 64
_ROUNDING = 1e-13  # of the size of all that went into a value
_FAR = 1e-3  # of the same


class _Form(NamedTuple):
    terms: _Terms
    size: float


_ZERO = _Form({}, 0)


class _UnknownError(ArithmeticError):
    """Nothing can be said of a value."""


class Screen:
    """What is known of every slot while each varied slot stays within its bounds."""

    def __init__(
        self, steps: Sequence[Step], numbers: Sequence[Any], varied: Mapping[int, Bounds]
    ) -> None:
        self._numbers = numbers
        self._bounds: list[Bounds] = []
        self._variables: dict[Any, _Form] = {}
        # A form, a condition's truth, or None.
        self._known: dict[int, Any] = {}
        for slot, (low, high) in varied.items():
            self._learn(slot, self._variable, low, high)
        for step in steps:
            self._learn(step.out, self._step, step.op, [*map(self._of, step.args)])

    def holds(self, slot: int, low: float, high: float) -> bool:
        """Say whether a slot is sure to lie between two bounds; a condition is 1 if it holds."""
        known = self._of(slot)
        if not isinstance(known, _Form):
            return known is True
        try:
            least, most = self._range(known)
        except ArithmeticError:
            return False
        return low <= least and most <= high

    def is_far_from_zero(self, slot: int) -> bool:
        """Say whether a slot is sure to keep most of its digits, however it is rounded."""
        known = self._of(slot)
        if not isinstance(known, _Form):
            return False
        margin = _FAR * known.size
        return self.holds(slot, margin, math.inf) or self.holds(slot, -math.inf, -margin)

    def truth(self, slot: int) -> bool | None:
        """Say whether a condition is sure to hold or sure to fail; None if it is neither."""
        known = self._of(slot)
        return known if isinstance(known, bool) else None

    def _learn(self, slot: int, find: Callable[..., Any], *arguments: Any) -> None:
        try:
            self._known[slot] = find(*arguments)
        except (ArithmeticError, ValueError):
            self._known[slot] = None

    def _of(self, slot: int) -> Any:
        if slot not in self._known:
            number = self._numbers[slot]
            if isinstance(number, float):
                self._learn(slot, self._variable, float(number), float(number))
            else:
                self._known[slot] = None if isinstance(number, tuple) else bool(number)
        return self._known[slot]

    def _variable(self, low: float, high: float) -> _Form:
        size = abs(low) + abs(high)
        if not math.isfinite(size):
            raise _UnknownError
        if low == high:
            return _Form({_ONE: low}, abs(low))
        self._bounds.append((low, high))
        return _Form({frozenset({(len(self._bounds) - 1, 1)}): 1.0}, size)

    def _step(self, op: str, args: list[Any]) -> Any:
        if op in ("and", "or"):
            settles = op == "or"
            return settles if settles in args else None if None in args else not settles
        if op == "where" and args[0] is not None:
            return args[1] if args[0] else args[2]
        if op not in FUNCTIONS or None in args[op == "where" :]:
            return None
        if op == "not":
            return not args[0]
        if op in ("add", "sub", "neg", "mul", "div", "pow"):
            form = self._arithmetic(op, args[0], args[-1])
            return form if len(form.terms) <= _MOST_TERMS else self._variable(*self._range(form))
        if op in ("exp", "log", "floor", "ceil"):
            return self._variable(*(float(FUNCTIONS[op](end)) for end in self._range(args[0])))
        return self._choice(op, _sum(_ZERO, args[0], -1) if op == "abs" else args[-2], args[-1])

    def _arithmetic(self, op: str, left: _Form, right: _Form) -> _Form:
        if op in ("add", "sub", "neg"):
            return _sum(_ZERO if op == "neg" else left, right, 1 if op == "add" else -1)
        if op != "pow":
            return _times(left, right if op == "mul" else self._power(right, -1))
        if right.terms.keys() <= {_ONE}:
            return self._power(left, right.terms.get(_ONE, 0))
        corners = [math.pow(a, b) for a in self._positive(left) for b in self._range(right)]
        return self._variable(min(corners), max(corners))

    def _choice(self, op: str, left: _Form, right: _Form) -> Any:
        """Return a comparison's truth, or the one of two values that is chosen."""
        low, high = self._range(_sum(left, right, -1))
        if op in ("min", "max", "abs") and (low >= 0 or high <= 0):
            return left if (low >= 0) == (op != "min") else right
        if op in ("min", "max", "abs", "where"):
            (a, b), (c, d) = self._range(left), self._range(right)
            least = min(a, c) if op in ("min", "where") else max(a, c, 0 if op == "abs" else a)
            return self._variable(least, min(b, d) if op == "min" else max(b, d))
        answers = {bool(FUNCTIONS[op](end, 0)) for end in (low, high, min(max(0, low), high))}
        return answers.pop() if len(answers) == 1 else None

    def _positive(self, form: _Form) -> Bounds:
        bounds = self._range(form)
        if not bounds[0] > 0:
            raise _UnknownError
        return bounds

    def _power(self, base: _Form, exponent: float) -> _Form:
        low, high = self._positive(base)
        size = max(low**exponent, high**exponent) * base.size / low * max(1, abs(exponent))
        variables = {variable for product in base.terms for variable, _ in product}
        if len(base.terms) > 1 or any(self._bounds[variable][0] <= 0 for variable in variables):
            key = frozenset(base.terms.items())
            base = self._variables.setdefault(key, self._variable(low, high))
        ((product, coefficient),) = base.terms.items()
        powers = frozenset((variable, power * exponent) for variable, power in product if exponent)
        return _Form({powers: coefficient**exponent}, size)

    def _range(self, form: _Form) -> Bounds:
        (low, high), margin = self._extent(form.terms), _ROUNDING * form.size
        if not math.isfinite(low + high + margin):
            raise _UnknownError
        return low - margin, high + margin

    def _extent(self, terms: _Terms) -> Bounds:
        """Bound a polynomial, taking the commonest factor out of its terms each time."""
        low = high = terms.get(_ONE, 0.0)
        rest = {product: x for product, x in terms.items() if product}
        while rest:
            factor = Counter(each for product in rest for each in product).most_common(1)[0][0]
            inner = self._extent({p - {factor}: rest.pop(p) for p in [*rest] if factor in p})
            least, most = self._bounds[factor[0]]
            ends = [least ** factor[1], most ** factor[1], *([0] if least < 0 < most else [])]
            corners = [a * b for a in ends for b in inner]
            low, high = low + min(corners), high + max(corners)
        return low, high


def _sum(left: _Form, right: _Form, factor: float) -> _Form:
    terms = dict(left.terms)
    for product, coefficient in right.terms.items():
        terms[product] = terms.get(product, 0) + factor * coefficient
    return _Form({product: x for product, x in terms.items() if x}, left.size + right.size)


def _times(left: _Form, right: _Form) -> _Form:
    terms: _Terms = {}
    for one, a in left.terms.items():
        for other, b in right.terms.items():
            product = _joined(one, other) if one and other else one | other
            terms[product] = terms.get(product, 0) + a * b
    return _Form(terms, left.size * right.size)


def _joined(one: _Product, other: _Product) -> _Product:
    powers = dict(one)
    for variable, power in other:
        powers[variable] = powers.get(variable, 0) + power
    return frozenset((variable, power) for variable, power in powers.items() if power)
