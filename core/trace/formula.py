"""Writes a named value's formula as text."""

import math
from collections.abc import Callable

from flowcost.trace.graph import formula_args, formula_nodes
from flowcost.trace.value import Value

_LOGIC, _COMPARE, _SUM, _PRODUCT, SIGN, _POWER, ATOM = range(7)
_INFIX = {
    "and": (" and ", _LOGIC),
    "or": (" or ", _LOGIC),
    "lt": (" < ", _COMPARE),
    "le": (" <= ", _COMPARE),
    "gt": (" > ", _COMPARE),
    "ge": (" >= ", _COMPARE),
    "eq": (" == ", _COMPARE),
    "ne": (" != ", _COMPARE),
    "add": (" + ", _SUM),
    "sum": (" + ", _SUM),
    "sub": (" - ", _SUM),
    "mul": (" * ", _PRODUCT),
    "div": (" / ", _PRODUCT),
    "pow": ("^", _POWER),
}
# Some text, and how tightly it binds.
Text = tuple[str, int]


def formula(named: Value, name: Callable[[Value], str] | None = None) -> str:
    """Return a formula in terms of other named values, each written by `name`.

    Values carry their units, so conversions are left out. `x[MW]` is the bare number of MW in x.
    """
    if named.op == "input":
        return ""
    texts: dict[Value, Text] = {}
    for node in formula_nodes(named):
        if node.info:
            texts[node] = (name(node) if name else node.info.name), ATOM
        else:
            texts[node] = _write(node, [texts[arg] for arg in formula_args(node)])
    return _write(named, [texts[arg] for arg in formula_args(named)])[0]


def _bracket(part: Text, least: int) -> str:
    return part[0] if part[1] >= least else f"({part[0]})"


def operation(op: str, parts: list[Text], symbol: str = "") -> Text:
    """Return an operator with its operands, bracketed so that a spreadsheet reads it alike.

    Spreadsheets take -a^b as (-a)^b and a^b^c as (a^b)^c, so neither is ever written.
    """
    if op == "neg":
        return f"-{_bracket(parts[0], ATOM)}", SIGN
    usual, level = _INFIX[op]
    first = _bracket(parts[0], level + (op in ("pow", "and", "or")))
    rest = [_bracket(part, level + (op not in ("add", "sum", "mul"))) for part in parts[1:]]
    return (symbol or usual).join([first, *rest]), level


def _write(node: Value, parts: list[Text]) -> Text:
    op = node.op
    if op in _INFIX or op == "neg":
        return operation(op, parts)
    if op == "const":
        number, unit = node.data
        text = "none" if math.isnan(number) else f"{number:.10g}"
        return (f"({text} {unit})", ATOM) if unit else (text, SIGN if number < 0 else ATOM)
    if op == "number":
        return f"{_bracket(parts[0], ATOM)}[{node.data}]", ATOM
    if op == "attach":
        return f"{_bracket(parts[0], _PRODUCT)} * (1 {node.data})", _PRODUCT
    if op == "unknown" and not node.data.is_link:
        return f"solved so that {parts[0][0]} = {parts[1][0]}", _LOGIC
    if op == "item" and len(node.args[0].data.gives) > 1:
        return f"{parts[0][0]}.{node.args[0].data.name_of(node.data)}", ATOM
    if op in ("named", "convert", "item", "unknown"):
        return parts[0]
    arguments = [text for text, _ in parts]
    if op == "interpolate":
        arguments += [f"[{', '.join(f'{x:.10g}' for x in column)}]" for column in node.data]
    return f"{node.data.name if op == 'call' else op}({', '.join(arguments)})", ATOM
