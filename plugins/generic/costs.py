"""Equipment that a flowsheet file can cost without any Python."""

from flowcost import api
from flowcost.plugins.generic.base import AIR, ANY_STREAM, GIVEN, plugin
from flowcost.plugins.sizing import sizes_of

_POWER_LAW = api.Source("power law")
_REACH = 10  # assumed: how far from its reference size a power law holds, unless the user says


class Equipment:
    """Running costs and a load. A stream may pass through unchanged, to place it in the graph."""

    feed: api.Stream | None
    fixed_om = api.optional("$/yr", "Fixed O&M")
    variable_om = api.optional(
        None, "Variable O&M, per h at full load or per yr", limits=api.UNBOUNDED
    )
    power = api.optional("MW(electric)", "Electric load")

    def operate(self, sheet: api.Sheet, load: api.Value | None) -> None:
        """Pass the stream on, and draw the load."""
        if self.feed is not None:
            sheet.outlet("product", self.feed)
        if load is not None:
            sheet.consumes(load)

    def book_running_costs(self, sheet: api.Sheet, scale: api.Value | None = None) -> None:
        """Book whichever running costs are given."""
        for book, name, label, cost in (
            (sheet.fixed_cost, "upkeep", "Fixed O&M", self.fixed_om),
            (sheet.variable_cost, "operation", "Variable O&M", self.variable_om),
        ):
            try:
                if cost is not None:
                    book(name, cost if scale is None else cost * scale, label)
            except api.FlowcostError as error:
                sheet.refuse(f"check its {label}: {error}")


@plugin.unit(
    "quoted_cost", inlets={"feed": ANY_STREAM}, outlets={"product": ANY_STREAM}, source=GIVEN
)
class QuotedCost(Equipment):
    """Equipment at a known price, in money of any year.

    Running costs, load and generation are for all of it, whatever the quantity.
    """

    capital = api.parameter("$", label="Quoted cost of one")
    quantity = api.parameter("", 1, "Number bought", source=api.assumed("one"), whole=True)
    generation = api.optional("MW(electric)", "Power generated")

    def performance(self, sheet: api.Sheet) -> None:
        self.operate(sheet, self.power)
        if self.generation is not None:
            sheet.generates(self.generation)
            sheet.enters("What it generates from, which is not modelled", self.generation)

    def cost(self, sheet: api.Sheet) -> None:
        sheet.capital("equipment", self.quantity * self.capital)
        self.book_running_costs(sheet)


@plugin.unit(
    "power_law", inlets={"feed": ANY_STREAM}, outlets={"product": ANY_STREAM}, source=_POWER_LAW
)
class PowerLaw(Equipment):
    """Equipment whose cost is reference_cost × (size / reference_size) ^ exponent.

    The size is given, or `sized_by` names it: any value of the flowsheet by its full name, or
    the mass_flow, molar_flow, heat_flow or power of the feed, or one species in it by mass.
    Above max_size it is built as equal trains. The running costs and the load are those at the
    reference size, and are proportional to size.
    """

    size = api.optional(None, "Size")
    sized_by = api.text("", "What gives the size")
    reference_size = api.parameter(None, label="Reference size", limits=api.POSITIVE)
    reference_cost = api.parameter("$", label="Cost at the reference size")
    exponent = api.parameter(
        "", 0.6, "Exponent", source=api.assumed("the six-tenths rule"), limits=api.POSITIVE
    )
    min_size = api.optional(None, "Smallest train for which the cost holds")
    max_size = api.optional(None, "Largest train", limits=api.POSITIVE)
    spare_trains = api.parameter("", 0, "Spare trains", source=api.assumed("none"), whole=True)

    def performance(self, sheet: api.Sheet) -> None:
        if (self.size is None) == (not self.sized_by):
            sheet.refuse("it needs one size. Set either size or sized_by.")
        if self.size is None:
            found = self._like_reference(sheet, self.sized_by, self._find_size(sheet))
            sheet.value("size", found, self._size_unit())
        size = self._like_reference(sheet, "size", sheet["size"])
        scale = sheet.value("scale", size / self.reference_size, "", "Size over reference size")
        load = None if self.power is None else sheet.value("load", self.power * scale, "MW")
        self.operate(sheet, load)

    def _size_unit(self) -> str:
        assert self.reference_size.info
        return self.reference_size.info.measure.text

    def _like_reference(self, sheet: api.Sheet, name: str, size: api.Value) -> api.Value:
        try:
            return sheet.convert(size, str(self.reference_size.unit))
        except api.FlowcostError as error:
            sheet.refuse(f"{name} and reference_size must be quantities of one kind: {error}")

    def _find_size(self, sheet: api.Sheet) -> api.Value:
        if "." in self.sized_by:
            return sheet.lookup(self.sized_by, self.reference_size)
        known = sizes_of(self.feed)
        if self.sized_by not in known:
            of_feed = f"one of {', '.join(known)}" if known else "connect inlets.feed"
            sheet.refuse(
                f"it cannot be sized by '{self.sized_by}'. Write a full name, like "
                f"plant.net_power, or {of_feed}."
            )
        return known[self.sized_by]

    def cost(self, sheet: api.Sheet) -> None:
        size, needed = sheet["size"], api.constant(1)
        if self.max_size is not None:
            largest = self._like_reference(sheet, "max_size", self.max_size)
            needed = api.maximum(1, api.ceil(size / largest))
        trains = sheet.value("trains", needed, "", "Operating trains")
        each = sheet.value("train_size", size / trains, self._size_unit(), "Size of one train")
        if self.min_size is not None:
            least = self._like_reference(sheet, "min_size", self.min_size)
            message = "a train of {each} is below min_size, {least}, so its cost is extrapolated."
            sheet.warn(each / least < 1 - 1e-9, message, each=each, least=self.min_size)
        for key, is_far in (
            ("min_size", (each > 0) & (each < self.reference_size / _REACH)),
            ("max_size", each > self.reference_size * _REACH),
        ):
            message = (
                f"a train of {{each}} is not within a factor of {_REACH} of reference_size, so its "
                f"cost is a far extrapolation. Give a nearer reference, or set {key}."
            )
            if getattr(self, key) is None:
                sheet.warn(is_far, message, each=each)
        train = api.scaled(each, self.reference_size, self.reference_cost, self.exponent)
        sheet.capital("equipment", (trains + self.spare_trains) * train)
        self.book_running_costs(sheet, sheet["scale"])


plugin.example(
    "quoted_cost", {"capital": "3 MUSD_2018", "accounting": "none"}, inlets={"feed": AIR}
)
plugin.example(
    "power_law",
    {"sized_by": "mass_flow", "reference_size": "10 tonne/h", "reference_cost": "1 MUSD_2018"}
    | {"max_size": "20 tonne/h", "accounting": "none"},
    inlets={"feed": AIR},
)
