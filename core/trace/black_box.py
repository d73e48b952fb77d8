"""Outside code, such as steam tables, as a node of the trace with declared units."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, overload

import numpy as np
from attrs import frozen

from flowcost.trace.value import Operand, Value, as_value, convert
from flowcost.units.errors import FlowcostError, UnitError
from flowcost.units.registry import PLAIN, parse_unit


@frozen(eq=False)
class BlackBox:
    """A function of flat arrays, and the units it takes and gives."""

    function: Callable[..., Any]
    takes: tuple[str, ...]
    gives: tuple[str, ...]
    names: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The function's name, as formulas show it."""
        return self.function.__name__.lstrip("_")

    def name_of(self, index: int) -> str:
        """Return what formulas call one of several results."""
        return self.names[index] if self.names else f"result{index + 1}"

    def trace(self, operands: Sequence[Operand]) -> tuple[Value, ...]:
        """Record a call and return its results."""
        if len(operands) != len(self.takes):
            raise UnitError(f"{self.name} takes {len(self.takes)} values, not {len(operands)}.")
        args = tuple(
            convert(as_value(operand), parse_unit(unit))
            for operand, unit in zip(operands, self.takes, strict=True)
        )
        call = Value("call", args, PLAIN, self)
        return tuple(Value("item", (call,), parse_unit(u), i) for i, u in enumerate(self.gives))

    def __call__(self, *numbers: Any) -> tuple[Any, ...]:
        shapes = {getattr(number, "shape", ()) for number in numbers} - {()}
        shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
        # Copies, so that outside code cannot change the numbers of other steps.
        arrays = np.empty((len(numbers), *shape))
        for row, number in enumerate(numbers):
            arrays[row] = number
        try:
            results = self.function(*arrays.reshape(len(numbers), math.prod(shape)))
            results = results if isinstance(results, tuple) else (results,)
            return tuple(
                np.asarray(result, dtype=float).reshape(shape)[()]
                for result, _ in zip(results, self.gives, strict=True)
            )
        except FlowcostError:
            raise
        except Exception as error:
            code = getattr(self.function, "__code__", None)
            place = f" ({code.co_filename}, line {code.co_firstlineno})" if code else ""
            raise FlowcostError(
                f"the black box {self.name}{place} failed: {type(error).__name__}: {error}. "
                "It must take flat arrays and return arrays of the same length, with NaN where "
                "it has no answer."
            ) from error


_Function = Callable[..., Any]


@overload
def black_box(takes: Sequence[str], gives: str) -> Callable[[_Function], Callable[..., Value]]: ...
@overload
def black_box(
    takes: Sequence[str], gives: tuple[str, ...], *, names: Sequence[str] = ()
) -> Callable[[_Function], Callable[..., tuple[Value, ...]]]: ...
def black_box(
    takes: Sequence[str], gives: str | tuple[str, ...], *, names: Sequence[str] = ()
) -> Callable[[_Function], Any]:
    """Make a function of NumPy arrays callable on traced values.

    The function gets one flat array for each argument. It must treat each element on its own, and
    give NaN where it has no answer. The workbook cannot recompute a black box, so prefer plain
    arithmetic where that will do.

    Parameters
    ----------
    takes : list of str
        The unit in which the function takes each argument.
    gives : str or tuple of str
        The unit of the array that it returns, or the units of a tuple of arrays.
    names : list of str, optional
        What formulas call each of several results.

    Returns
    -------
    callable
        A decorator. The decorated function takes values in any units that convert, and returns a
        value or a tuple of them.

    Examples
    --------
    >>> import numpy as np
    >>> from flowcost import Flowsheet, api
    >>> @api.black_box(takes=["degC"], gives="kg/m3")
    ... def density(celsius):
    ...     return np.where(celsius < 100, 1001 - 0.3 * celsius, np.nan)
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.value("density", density("122 degF"), "kg/L")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.density']:,.3f}")
    0.986 kg / L
    """

    def decorate(function: _Function) -> Any:
        box = BlackBox(
            function, tuple(takes), (gives,) if isinstance(gives, str) else gives, (*names,)
        )

        @functools.wraps(function)
        def traced(*operands: Operand) -> Value | tuple[Value, ...]:
            results = box.trace(operands)
            return results[0] if isinstance(gives, str) else results

        return traced

    return decorate
