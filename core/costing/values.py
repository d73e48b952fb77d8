"""The values of a trace by name: its inputs, and all that is computed from them."""

from collections.abc import Mapping

from attrs import evolve

from flowcost.flowsheet.components import Reading
from flowcost.flowsheet.layout import REFERENCE, Layout
from flowcost.hooks.parameters import words
from flowcost.trace.checks import Check, range_checks
from flowcost.trace.functions import floor
from flowcost.trace.graph import Unknown, unknown
from flowcost.trace.provenance import Info, advised
from flowcost.trace.value import Operand, Value, as_value, convert
from flowcost.units.errors import FlowcostError, UnitError, suggest


class NamedValues:
    """The names of one flowsheet. A reference flowsheet has its own, which get a prefix."""

    def __init__(self, layout: Layout, main: "NamedValues | None") -> None:
        self.layout, self.basis, self._main = layout, layout.money.basis, main
        self.prefix = REFERENCE if main else ""
        self.values: dict[str, Value] = {}
        self.inputs: dict[str, tuple[Value, Reading]] = {}
        self.checks: list[Check] = []
        self.unknowns: list[Value] = []
        # Names that flowcost gives up, because a plugin may have used them before flowcost did.
        self.yielding: set[str] = set()
        # For each input that a design specification varies: that specification's name.
        self.varied = {
            str(spec.readings["vary"].value): spec.name
            for spec in layout.with_role("specification")
        }

    def name(self, info: Info, value: Operand) -> Value:
        """Give a value a name, in the unit that `info` declares."""
        try:
            inner = convert(as_value(value), info.measure.unit)
        except UnitError as error:
            raise UnitError(f"{info.name} is not in its declared unit: {error}") from None
        return self._enter(Value("named", (inner,), inner.unit), info)

    def _enter(self, value: Value, info: Info) -> Value:
        if info.name in self.yielding and info.name in self.values:
            self.yielding.remove(info.name)
            self.rename(info.name, f"{info.name}_by_flowcost", "by flowcost")
        if info.name in self.values:
            raise FlowcostError(f"the name {info.name} is given to two values. Rename one.")
        self.values[info.name] = value
        value.info = evolve(info, name=self.prefix + info.name) if self.prefix else info
        self.checks += range_checks(value)
        return value

    def make_way(self, name: str, plugin: str, api: int) -> None:
        """Let a plugin for version 1 of the API keep a name that its unit has come to compute."""
        held = self.values.get(name)
        if api == 1 and held is not None and held.op == "named" and held.info:
            self.yielding |= {name} if held.info.plugin != plugin else set()

    def rename(self, old: str, new: str, remark: str) -> None:
        """Move a value to another name, so that an amended one can take its place."""
        value = self.values.pop(old)
        assert value.info
        value.info = evolve(
            value.info, name=self.prefix + new, label=f"{value.info.label}, {remark}"
        )
        self.values[new] = value

    def input(self, name: str, reading: Reading, plugin: str, api: int = 1) -> Value:
        """Return the value of a number that the flowsheet or a default sets."""
        self.make_way(name, plugin, api)
        main, parameter, unit = self._main, reading.parameter, reading.measure
        assert unit
        if main and main.layout.is_shared(name) and (name in main.inputs or name in main.varied):
            self.values[name] = main.values[name]
            return self.values[name]
        label = parameter.label or words(name.split(".")[1])
        label += f", {name.split('.', 2)[2]}" if parameter.kind == "table" else ""
        setting, limits = reading.setting, parameter.limits_in(unit)
        valid = parameter.valid and evolve(
            parameter.valid, source=parameter.valid.source or parameter.source
        )
        info = Info(name, label, unit, setting.source, plugin, advised(valid, api), limits)
        value = Value("input", (), unit.unit, reading.value)
        if name in self.varied:
            start = evolve(info, name=f"{name}_guess", label=f"{label}, starting guess", valid=None)
            self._enter(value, evolve(start, origin=setting.origin))
            self.inputs[start.name] = value, reading
            return self.name(evolve(info, source=None), self._vary(name, value, info))
        self._enter(value, evolve(info, origin=setting.origin))
        self.inputs[name] = value, reading
        unsaid = [word for word in unit.unchecked if word.lower() not in label.lower()]
        if unsaid:
            message = (
                f"{{value}} was given as '{', '.join(unsaid)}', which this input does not declare. "
                f"Check that it is what the input means, and then give it in plain {unit.text}."
            )
            never = value < value
            self.checks.append(
                Check(self.prefix + name, "warning", never, message, {"value": value})
            )
        if parameter.integer:
            message = "{value} is impossible: it must be a whole number."
            number = value.number(unit.text)
            whole = floor(number) == number
            self.checks.append(Check(self.prefix + name, "error", whole, message, {"value": value}))
        return value

    def _vary(self, name: str, guess: Value, info: Info) -> Value:
        assert info.limits
        subject = f"the specification '{self.varied[name]}', which varies {name},"
        advice = "Check that this input can bring the value to its target, or start it nearer."
        bounds = info.limits.bounds(info.measure.scale)
        self.unknowns.append(unknown(guess, Unknown(subject, advice, False, *bounds)))
        return self.unknowns[-1]


def no_such_value(name: str, values: Mapping[str, object]) -> str:
    """Return the message for a name that no value has."""
    wanted = next((full for full in (f"plant.{name}", f"{name}.tcr") if full in values), name)
    hint = suggest(wanted, values, listed=0) or "'flowcost run --all' lists them."
    return f"there is no value '{name}'. {hint}"


class UnknownValueError(FlowcostError, KeyError):
    """No value has the name asked for."""

    def __str__(self) -> str:
        return str(self.args[0])
