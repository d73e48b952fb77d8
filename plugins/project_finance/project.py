"""What a project earns and spends in a year, beyond what would happen without it."""

from collections.abc import Callable

from attrs import frozen

from flowcost import api
from flowcost.plugins import economics
from flowcost.plugins.project_finance.grid import Grid
from flowcost.plugins.project_finance.worth import Change, Worth
from flowcost.plugins.sources import DENG_ADAMS as PAPER

_NONE = api.assumed("none")
# Gives a quantity of this plant, or of its reference.
Side = Callable[[api.PlantQuantity], api.PlantQuantity]


@frozen
class Accounts:
    """A project's amounts at today's prices. All but `capital` are by the year.

    `output` is what is sold at `price`. `operating_cost` leaves out the costs that follow
    revenue, which are `expense_share` of it.
    """

    price: api.Value | None
    output: api.Value | None
    sales: api.Value
    co2_avoided: api.Value | None
    carbon_revenue: api.Value
    carbon_cost: api.Value
    revenue: api.Value
    credit: api.Value
    expense_share: api.Value
    operating_cost: api.Value
    capital: api.Value


def read(sheet: api.Sheet, quantity: api.PlantQuantity) -> api.Value:
    """Return a quantity, or zero if the flowsheet has none."""
    return sheet.lookup(quantity) if sheet.has(quantity) else sheet.convert(0, quantity.unit)


def _yearly(sheet: api.Sheet, side: Side, flow: api.PlantQuantity) -> api.Value:
    """Return a flow at full load, of this plant or the reference, over its operating hours."""
    return read(sheet, side(flow)) * sheet.lookup(side(api.plant.OPERATING_HOURS))


def _own(quantity: api.PlantQuantity) -> api.PlantQuantity:
    return quantity


def _reference(quantity: api.PlantQuantity) -> api.PlantQuantity:
    return quantity.reference


class Project(Grid):
    """The inputs and accounts that both methods share."""

    electricity_price = api.optional("$/MWh(electric)", limits=api.UNBOUNDED, symbol="x_elec")
    product = api.text("", "Name of a flow that is sold, other than electricity")
    product_price = api.optional(None, "Price of that product", limits=api.UNBOUNDED)
    other_revenue = api.optional("$/yr")
    sales_expenses = api.parameter(
        "%", 0, "Share of revenue spent on costs that the units do not book", source=_NONE
    )
    carbon_price = api.parameter(
        "$/tonne(CO2, CO2e, emitted)", 0, "Price of CO2", source=_NONE, symbol="Tax_CO2"
    )
    capture_credit = api.optional("$/tonne(CO2, captured)", "Credit for CO2 captured")
    production_credit = api.optional("$/MWh(electric, net)", "Credit for electricity")
    credit_period = api.optional("yr", "How long the credits last")
    existing_power = api.optional(
        "MW(electric, net)", "Net power of an existing plant on the same fuel", symbol="W_current"
    )
    existing_efficiency = api.optional(
        "%(net, HHV)",
        "Net efficiency (HHV) of that plant, for its power",
        valid=api.Range(high=63, source=api.assumed("the best combined cycles reach about 58 %")),
    )
    cost_savings = api.optional("$/yr", "O&M that the project saves elsewhere")
    existing_emissions = api.optional(
        "tonne(CO2, CO2e)/yr", "CO2 emissions that the project replaces"
    )
    against_reference = api.flag(False, "Count only the difference from the reference flowsheet")

    def accounts(self, sheet: api.Sheet) -> Accounts:
        """Name the yearly amounts and the capital."""
        self._check_settings(sheet)
        self.name_grid(sheet, self.carbon_price)
        generation = self._added_generation(sheet)
        price, output, sales = self._sales(sheet, generation)
        avoided = self._co2_avoided(sheet, generation)
        worth = self.carbon_price * avoided if avoided is not None else sheet.convert(0, "$/yr")
        earned = sheet.value(
            "carbon_revenue", api.maximum(worth, 0), "$/yr", source=PAPER["Eqs. 4 and 5"]
        )
        paid = sheet.value("carbon_cost", api.maximum(-worth, 0), "$/yr")
        revenue = sheet.plant_value(economics.REVENUE, sales + earned, source=PAPER["Eq. 4"])
        share, cost = self._costs(sheet, revenue)
        capital = self.added(lambda side: _capital(sheet, side))
        capital = sheet.value("capital", capital, "$", "Capital to be paid")
        credit = self._credit(sheet, generation)
        return Accounts(
            price, output, sales, avoided, earned, paid, revenue, credit, share, cost, capital
        )

    def added(self, amount: Callable[[Side], api.Value]) -> api.Value:
        """Return an amount of this plant, less the reference's if the project replaces that."""
        own = amount(_own)
        return own - amount(_reference) if self.against_reference else own

    def _check_settings(self, sheet: api.Sheet) -> None:
        if sheet.has(economics.NPV):
            sheet.refuse("another analysis already gives plant.npv. Keep one of the two.")
        if self.against_reference and not sheet.has(api.plant.TCR.reference):
            sheet.refuse('there is no reference. Add [reference] with flowsheet = "base.toml".')
        given = self.existing_power is not None, self.existing_efficiency is not None
        if sum(given) + self.against_reference > 1:
            sheet.refuse("set only one of existing_power, existing_efficiency, against_reference.")
        if self.existing_efficiency is not None and not sheet.has(api.plant.EFFICIENCY):
            sheet.refuse("this flowsheet has no efficiency. Remove existing_efficiency.")
        if bool(self.product) != (self.product_price is not None):
            sheet.refuse("product and product_price go together. Set both or neither.")
        if self.capture_credit is not None and not sheet.has(api.plant.CO2_CAPTURED):
            sheet.refuse("this plant captures no CO2. Remove capture_credit.")
        if sheet.has(api.plant.NET_POWER):
            if self.electricity_price is None:
                sheet.refuse('this plant generates power. Set electricity_price, like "60 $/MWh".')
            return
        for key in ("electricity_price", *self.grid_keys, "production_credit", "existing_power"):
            if getattr(self, key) is not None:
                sheet.refuse(f"this flowsheet has no net power. Remove {key}.")

    def _added_generation(self, sheet: api.Sheet) -> api.Value | None:
        if not sheet.has(api.plant.NET_POWER):
            return None
        added = self.added(lambda side: read(sheet, side(api.plant.GENERATION)))
        if self.existing_efficiency is not None:
            heat = sheet.lookup(api.plant.HEAT_INPUT)
            sheet.value("existing_power", self.existing_efficiency * heat)
        if self._on_same_fuel():
            added -= sheet["existing_power"] * sheet.lookup(api.plant.OPERATING_HOURS)
        return sheet.value("added_generation", added, "MWh/yr", source=PAPER["Eq. 3"])

    def _sales(
        self, sheet: api.Sheet, generation: api.Value | None
    ) -> tuple[api.Value | None, api.Value | None, api.Value]:
        """Return the price and output of the chief product, and the sales of all products."""
        sold = [(self.electricity_price, generation), (self.product_price, self._product(sheet))]
        priced = [(p, output) for p, output in sold if p is not None and output is not None]
        terms = [sheet.convert(price * output, "$/yr") for price, output in priced]
        terms += [] if self.other_revenue is None else [self.other_revenue]
        sales = sheet.value("sales", api.total(terms), "$/yr", source=PAPER["Eq. 4"])
        return (*priced[-1], sales) if priced else (None, None, sales)

    def _product(self, sheet: api.Sheet) -> api.Value | None:
        if self.product_price is None:
            return None
        money, per, _ = _unit_text(self.product_price).partition("/")
        if not per:
            sheet.refuse('product_price needs a unit, like "2 $/kg".')
        flow = f"1 {money}/h" / self.product_price
        sheet.lookup(self.product, flow)  # a name that is not there is an error, not zero
        owner, _, name = self.product.rpartition(".")
        product = api.PlantQuantity(name, str(flow.unit), "Product", owner=owner)
        sold = self.added(lambda side: _yearly(sheet, side, product))
        return sheet.value("added_output", sold)

    def _co2_avoided(self, sheet: api.Sheet, generation: api.Value | None) -> api.Value | None:
        if not (sheet.has(api.plant.CO2_EMISSIONS) or self._has_baseline()):
            message = "this flowsheet counts no CO2, so a carbon price of {price} has no effect."
            sheet.warn(self.carbon_price > 0, message, price=self.carbon_price)
            return None
        own = _yearly(sheet, _own, api.plant.CO2_EMISSIONS)
        before = api.constant(0)
        if self._on_same_fuel():  # that plant makes the same CO2, and captures none of it
            before = own + _yearly(sheet, _own, api.plant.CO2_CAPTURED)
        if self.against_reference:
            before = _yearly(sheet, _reference, api.plant.CO2_EMISSIONS)
        avoided = sheet.value("existing_emissions", before) - own
        if self.grid_keys and generation is not None:
            avoided += sheet["grid_intensity"] * generation
        name = sheet.plant_value if self._has_baseline() else sheet.value
        return name("annual_co2_avoided", avoided, "tonne/yr", "CO2 avoided")

    def _on_same_fuel(self) -> bool:
        return self.existing_power is not None or self.existing_efficiency is not None

    def _has_baseline(self) -> bool:
        given = self.existing_emissions is not None or bool(self.grid_keys)
        return given or self.against_reference or self._on_same_fuel()

    def _costs(self, sheet: api.Sheet, revenue: api.Value) -> tuple[api.Value, api.Value]:
        """Return the share of revenue that costs take, and all other O&M."""
        booked = read(sheet, economics.SALES_EXPENSE_SHARE)
        share = sheet.value(
            "expense_share",
            self.sales_expenses + booked,
            "%",
            "Share of revenue that costs take",
            limits=api.Range(0, 100, open_high=True),
        )
        before = self.existing_fuel_cost(sheet)
        if self.against_reference:
            before = _upkeep(sheet, _reference)
        before = sheet.value("existing_cost", before, "$/yr", "Cost that the project replaces")
        cost = _upkeep(sheet, _own) - before
        if self.cost_savings is not None:
            cost -= self.cost_savings
        if sheet.has(economics.SALES_EXPENSE_SHARE):
            cost -= booked * revenue
        label = "Added O&M, apart from costs that follow revenue"
        return share, sheet.value("operating_cost", cost, "$/yr", label, source=PAPER["Eq. 6"])

    def existing_fuel_cost(self, sheet: api.Sheet) -> api.Value:
        """Return what would be spent on fuel without the project."""
        if not (self._on_same_fuel() or self.against_reference):
            return api.constant(0)
        side = _reference if self.against_reference else _own
        return read(sheet, side(api.plant.FUEL_COST))

    def _credit(self, sheet: api.Sheet, generation: api.Value | None) -> api.Value:
        terms = []
        if self.capture_credit is not None:
            captured = self.added(lambda side: _yearly(sheet, side, api.plant.CO2_CAPTURED))
            terms.append(self.capture_credit * captured)
        if self.production_credit is not None and generation is not None:
            terms.append(self.production_credit * generation)
        return sheet.value("credit", api.total(terms), "$/yr", "Credits")

    def break_even(self, sheet: api.Sheet, accounts: Accounts, worth: Worth) -> None:
        """Name the prices at which the NPV is zero."""
        kept, tied_up = 1 - accounts.expense_share, read(sheet, economics.SALES_CAPITAL_TIME)
        if accounts.price is not None and accounts.output is not None:
            unit = _unit_text(accounts.price) if self.product else "$/MWh"
            change = Change("price", accounts.output * kept, accounts.output * tied_up)
            price = accounts.price - sheet.convert(worth.break_even_cut(change), unit)
            matters = worth.slope(change) != 0
            sheet.plant_value("break_even_price", price, unit, "Break-even price", only_if=matters)
        if (avoided := accounts.co2_avoided) is None:
            return
        sold = api.maximum(avoided, 0)  # CO2 that is avoided is revenue, and any other a cost
        change = Change("carbon", avoided - accounts.expense_share * sold, sold * tied_up)
        bare = worth.npv_after(change, self.carbon_price)
        bare = sheet.value("npv_without_carbon_price", bare, "$", "NPV with no carbon price")
        price = self.carbon_price - sheet.convert(worth.break_even_cut(change), "$/tonne")
        label, matters = "Break-even carbon price", worth.slope(change) != 0
        sheet.plant_value("break_even_carbon_price", price, "$/tonne", label, only_if=matters)
        if self._has_baseline():
            tonnes = avoided * sheet.lookup(api.plant.LIFE)
            sheet.plant_value(
                "lifetime_avoided_cost",
                (accounts.credit * worth.credit - bare) / tonnes,
                "$/tonne",
                "Cost of CO2 avoided, by NPV",
                source=PAPER["Eq. 34"].noting("with no carbon price and no credit"),
                only_if=avoided > 0,
            )


def _unit_text(setting: api.Value) -> str:
    assert setting.info
    return setting.info.measure.text


def _capital(sheet: api.Sheet, side: Side) -> api.Value:
    owed = side(api.plant.UNAMORTISED_TCR)
    return sheet.lookup(owed if sheet.has(owed) else side(api.plant.TCR))


def _upkeep(sheet: api.Sheet, side: Side) -> api.Value:
    return sheet.lookup(side(api.plant.FOM)) + sheet.lookup(side(api.plant.VOM))
