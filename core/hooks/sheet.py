"""What a hook is handed: the sheet that it writes on, a unit's ledger, and a cost line."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Literal, NoReturn

from attrs import frozen

from flowcost.hooks import plant
from flowcost.hooks.quantities import PlantQuantity
from flowcost.hooks.streams import Stream
from flowcost.trace.checks import Severity
from flowcost.trace.functions import total
from flowcost.trace.provenance import RangeLike, Source
from flowcost.trace.value import Operand, Value, as_condition

Rung = Literal["pfc", "tpc", "tcr", "fom", "vom"]


@frozen(eq=False)
class Line:
    """One entry on a unit's cost ladder, in the flowsheet's basis; O&M is by the year.

    `rung` is the total that it adds to. A step is a line that an accounting method added.
    """

    unit: str
    name: str
    rung: Rung
    amount: Value
    category: str = ""
    is_step: bool = False


Flow = Stream | Value | Mapping[str, Value]


@frozen(eq=False)
class BalanceLine:
    """What enters a unit, with a `sign` of 1, or leaves it. A stream's line has its `port`."""

    label: str
    sign: int
    flows: tuple[Flow, ...] = ()
    rest: tuple[str, ...] = ()
    most: Value | None = None
    port: str = ""


RUNGS: dict[Rung, str] = {
    "pfc": "Process facilities cost (PFC)",
    "tpc": "Total plant cost (TPC)",
    "tcr": "Total capital requirement (TCR)",
    "fom": "Fixed O&M",
    "vom": "Variable O&M",
}


def unit_of(rung: Rung) -> str:
    """Return the unit of a rung's lines."""
    return "$/yr" if rung in ("fom", "vom") else "$"


class Sheet(ABC):
    """Names one unit's values, and books its streams, power, emissions and costs.

    In a unit, `$` means the flowsheet's basis; other money reaches it by a visible step.
    """

    @property
    @abstractmethod
    def name(self) -> str:
        """The name that the flowsheet gives this unit."""

    @property
    @abstractmethod
    def type(self) -> str:
        """The name of this unit's type."""

    @abstractmethod
    def __getitem__(self, name: str) -> Value:
        """Return a value that this unit has already named."""

    @abstractmethod
    def value(
        self,
        name: str,
        value: Operand,
        unit: str | None = None,
        label: str = "",
        *,
        source: Source | None = None,
        valid: RangeLike | None = None,
        limits: RangeLike | None = None,
        headline: bool = False,
        only_if: Value | None = None,
    ) -> Value:
        """Name a value and return it. A headline value appears in the summary.

        Outside `valid` the result has a warning, and outside `limits` there is no result. If the
        user has set an `optional` parameter of this name, that is returned instead. `only_if` is
        as in `plant_value`.
        """

    @abstractmethod
    def plant_value(
        self,
        name: PlantQuantity | str,
        value: Operand,
        unit: str | None = None,
        label: str = "",
        *,
        source: Source | None = None,
        only_if: Value | None = None,
        bottom_line: bool = False,
    ) -> Value:
        """Name a result of the whole plant, `plant.<name>`. It appears in the summary.

        A `PlantQuantity` brings its unit and label; a plain name needs them.

        With `only_if`, a case may lack the result, as one lacks an IRR, and keep its others. The
        result is then NaN, shown as "none", where the condition fails or a black box gives NaN.
        A `bottom_line`, such as an NPV, is what studies chart and rank unless told otherwise.
        """

    @abstractmethod
    def schedule(self, title: str, rows: Mapping[str, Mapping[str, Value]]) -> None:
        """Have reports show named values of one unit of measure as a table: {row: {column: value}}.

        A row may lack a column. Reports leave out rows and columns that hold only zeros. Units that
        give the same title share one table.
        """

    @abstractmethod
    def lookup(
        self,
        name: PlantQuantity | str,
        unit: str | Value | None = None,
        *,
        default: Operand | None = None,
    ) -> Value:
        """Return a quantity, or any value by its full name, even one that is computed later.

        `unit` is the unit wanted, or a value whose unit that is; a quantity has its own. `default`
        stands in if the flowsheet has no such value.
        """

    @abstractmethod
    def by_unit(self, quantity: PlantQuantity) -> dict[str, Value]:
        """Return what each unit adds to a plant total that has been summed, by the unit's name."""

    @abstractmethod
    def downstream(
        self, quantity: PlantQuantity, *, default: Operand | None = None, outlet: str = ""
    ) -> Value:
        """Return what the nearest units downstream count into a quantity, such as a demand.

        With an `outlet`, those are the units that its stream reaches.
        """

    @abstractmethod
    def upstream(self, price: PlantQuantity) -> Value | None:
        """Return a price that holds for this unit's inlets, if a unit upstream states one."""

    @abstractmethod
    def has(self, name: PlantQuantity | str) -> bool:
        """Say whether the flowsheet has a quantity, or a value of this full name, by this stage."""

    @abstractmethod
    def names(self, pattern: str) -> list[str]:
        """Return the full names so far that match a pattern such as "*.afudc"."""

    @abstractmethod
    def convert(self, value: Operand, unit: str) -> Value:
        """Return a value in another unit, which may hold money of another year or currency."""

    @abstractmethod
    def __contains__(self, name: str) -> bool: ...

    def require(self, condition: Value, message: str, /, **shown: Value) -> None:
        """Make a case an error unless the condition holds. Each {field} shows a value."""
        self._check("error", as_condition(condition), message, shown)

    def warn(self, condition: Value, message: str, /, **shown: Value) -> None:
        """Warn of a case where the condition holds. Each {field} shows a value."""
        self._check("warning", ~as_condition(condition), message, shown)

    @abstractmethod
    def refuse(self, message: str) -> NoReturn:
        """Stop with an error for the user, because this unit's settings or streams do not fit."""

    @abstractmethod
    def unknown(
        self,
        name: str,
        guess: Operand,
        unit: str,
        label: str = "",
        *,
        limits: RangeLike | None = None,
        advice: str = "",
    ) -> Value:
        """Name a value that the solver finds within `limits`; `solve` gives its equation.

        `advice` tells the user the likely cause, if the solver fails.
        """

    @abstractmethod
    def solve(self, unknown: Value, left: Operand, right: Operand) -> None:
        """Have `unknown` take the number that makes `left` equal `right`."""

    @abstractmethod
    def outlet(
        self, port: str, stream: Stream, *, prices: Mapping[PlantQuantity, Value] | None = None
    ) -> None:
        """Send a stream out of a port. Its values are named `<unit>.<port>.<field>`.

        `prices` are for units downstream to read, in place of those that hold for the inlets.
        """

    @abstractmethod
    def tally(
        self, name: PlantQuantity | str, value: Operand, unit: str | None = None, label: str = ""
    ) -> None:
        """Count a value into a sum over all units, from the performance hook.

        A `PlantQuantity` brings its unit and label; a plain name, for `plant.<name>`, needs them.
        """

    @abstractmethod
    def captures(self, mass_flow: Value, outlet: str = "") -> None:
        """Count CO2 as captured, unless a unit upstream has. It leaves by `outlet`, if by any."""

    @abstractmethod
    def takes_steam(self, heat: Value, derate: Operand | None = None) -> Value:
        """Take steam that no stream brings, and return the output that the plant loses by it.

        That is `derate`, unless the steam is bought at `plant.steam_price`.
        """

    @abstractmethod
    def buys_power(self, cost: Value) -> None:
        """State what this unit's load and derate cost at its own price, per hour or per year.

        That is booked only in a plant that buys its power. Any other loses it as output.
        """

    @abstractmethod
    def is_connected(self, outlet: str) -> bool:
        """Say whether an outlet feeds another unit."""

    def enters(self, label: str, *flows: Flow, rest: str = "", most: Value | None = None) -> None:
        """Declare a line of this unit's balance, for what comes in by no port.

        Each flow is a stream, a power, a mass flow, or the molar flows of cold liquids and solids.
        `rest` has the accounts that the line closes by difference, each by up to `most`: elements
        such as "H O", "mass", "matter" for all of those, or "energy".
        """
        self._declare(BalanceLine(label, 1, flows, (*rest.split(),), most))

    def leaves(self, label: str, *flows: Flow, rest: str = "", most: Value | None = None) -> None:
        """Declare a line of this unit's balance for what goes out by no port, as `enters` does."""
        self._declare(BalanceLine(label, -1, flows, (*rest.split(),), most))

    def generates(self, power: Value) -> None:
        """Count electric power into `plant.gross_power`."""
        self.tally(plant.GROSS_POWER, power)

    def derates(self, power: Value) -> None:
        """Count output lost to steam extraction into `plant.derate`, which lowers gross power.

        In a plant that buys its power, it adds to what is bought.
        """
        self.tally(plant.DERATE, power)

    def consumes(self, power: Value) -> None:
        """Count electric power into `plant.auxiliary_power`."""
        self.tally(plant.AUXILIARY_POWER, power)

    def burns(self, heat: Value) -> None:
        """Count fuel, by its higher heating value, into `plant.heat_input`."""
        self.tally(plant.HEAT_INPUT, heat)

    def emits(self, substance: str, mass_flow: Value) -> None:
        """Count a release into `plant.<substance>_emissions` and `plant.<substance>_intensity`."""
        self.tally(f"{substance.lower()}_emissions", mass_flow, "tonne/h", f"{substance} emissions")

    def capital(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book equipment, which the accounting method marks up. Return it in the basis."""
        return self._line("pfc", name, cost, label, source, category)

    def owner_cost(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book capital that joins the TCR with no mark-up, such as land."""
        return self._line("tcr", name, cost, label, source, category)

    def fixed_cost(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book fixed O&M, as money per year. Give wages the `category` "labour"."""
        return self._line("fom", name, cost, label, source, category)

    def variable_cost(
        self,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Book variable O&M, as money per hour at full load or per year; a credit is negative.

        Lines of one `category`, such as "fuel", are also summed as `plant.<category>_cost`.
        """
        return self._line("vom", name, cost, label, source, category)

    @abstractmethod
    def _declare(self, line: BalanceLine) -> None: ...

    @abstractmethod
    def _check(
        self, severity: Severity, holds: Value, message: str, shown: dict[str, Value]
    ) -> None: ...

    @abstractmethod
    def _line(
        self, rung: Rung, name: str, cost: Operand, label: str, source: Source | None, category: str
    ) -> Value: ...


class Ledger(Sheet):
    """A unit's sheet as its accounting method sees it.

    Each rung is the one below plus its own lines. Reading a rung sums it, so add its steps first.
    """

    @property
    @abstractmethod
    def lines(self) -> list[Line]:
        """The unit's lines and steps so far."""

    @abstractmethod
    def rung(self, rung: Rung) -> Value:
        """Sum a rung and return it."""

    @abstractmethod
    def method_total(self, rung: Rung) -> Value:
        """Return a rung summed over all units that use this accounting method."""

    def booked(self, rung: Rung, category: str | None = None) -> Value:
        """Return the sum of the lines on one rung so far, or of those in one category."""
        amounts = [
            x.amount for x in self.lines if x.rung == rung and category in (None, x.category)
        ]
        return self.convert(total(amounts), unit_of(rung))

    def add(
        self,
        rung: Rung,
        name: str,
        cost: Operand,
        label: str = "",
        *,
        source: Source | None = None,
        category: str = "",
    ) -> Value:
        """Add a step to a rung. Steps of one name are also summed as `plant.<name>`."""
        return self._line(rung, name, cost, label, source, category)

    def subtotal(
        self, name: str, cost: Operand, label: str, *, source: Source | None = None
    ) -> Value:
        """Name a capital subtotal between rungs, such as TPI; it adds to nothing."""
        value = self.value(name, cost, "$", label, source=source)
        self.tally(name, value, "$", label)
        return value
