"""How an emission control reports its cost, so that its energy penalty is counted once.

A plant that generates loses the energy as output, and its COE holds no charge for it. The
control's own cost per tonne still prices it. A plant that buys its power pays that price.
"""

from flowcost import api
from flowcost.plugins.sources import DEFINITION

# A category of cost lines.
STORAGE, ELECTRICITY, STEAM = "co2_storage", "electricity", "steam"
# The amount of a stream's CO2 whose transport and storage are paid for.
PAID_FOR = "co2_paid_for"
_STORAGE_PAID = api.PlantQuantity(
    "co2_paid_for", "tonne/h", "CO2 whose storage is paid", headline=False
)


def price_energy(sheet: api.Sheet, power: api.Value, price: api.Value, source: api.Source) -> None:
    """Name the yearly worth of the power that a control takes, and buy it if the plant must.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    power : Value
        The unit's load, with any output lost to its steam.
    price : Value
        The price of power.
    source : Source
        Where that way of pricing comes from.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         load, price = api.constant("2 MW"), api.constant("50 USD_2021/MWh")
    ...         controls.price_energy(sheet, load, price, api.Source("definition"))
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.run({"finance.capacity_factor": "100 %"})
    >>> print(f"{result['a.energy_cost']:,.0f}")
    876,000 USD_2021 / yr
    """
    worth = power * price * sheet.lookup(api.plant.OPERATING_HOURS)
    sheet.buys_power(
        sheet.value("energy_cost", worth, "$/yr", "Worth of the power taken", source=source)
    )


def count_cost(sheet: api.Sheet, total: api.PlantQuantity, *, stores: bool = False) -> None:
    """Count what `annual_cost` will name into a plant total. Call it from `performance`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    total : PlantQuantity
        The total, such as `quantities.CAPTURE_COST`.
    stores : bool, default False
        Leave out the CO2 storage that the unit buys. `annual_cost` must be told so too.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import controls
    >>> from flowcost.plugins.emissions.quantities import CAPTURE_COST
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         controls.count_cost(sheet, CAPTURE_COST)
    ...     def cost(self, sheet):
    ...         sheet.fixed_cost("upkeep", "2 MUSD_2021/yr")
    ...     def results(self, sheet):
    ...         controls.annual_cost(sheet)
    >>> result = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.capture_cost']:,.0f}")
    2 MUSD_2021 / yr
    """
    name = "cost_without_storage" if stores else "annual_cost"
    sheet.tally(total, sheet.lookup(f"{sheet.name}.{name}", "$/yr"))


def annual_cost(sheet: api.Sheet, *, stores: bool = False) -> None:
    """Name a control's yearly cost with its energy priced. Call it from `results`.

    It names `capital_charge`, `priced_vom` and `annual_cost`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    stores : bool, default False
        Also name `cost_without_storage`, which leaves out the CO2 storage that the unit buys.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo:
    ...     def cost(self, sheet):
    ...         sheet.fixed_cost("upkeep", "2 MUSD_2021/yr")
    ...     def results(self, sheet):
    ...         controls.annual_cost(sheet)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.annual_cost']:,.0f}")
    2,000,000 USD_2021 / yr
    """

    def name(key: str, cost: api.Value, label: str) -> api.Value:
        return sheet.value(key, cost, "$/yr", label, source=DEFINITION)

    # A cost model of someone else's may have booked nothing.
    owed, fixed, running = (
        sheet[rung] if rung in sheet else sheet.convert(0, unit)
        for rung, unit in (("tcr", "$"), ("fom", "$/yr"), ("vom", "$/yr"))
    )
    if "amortised" in sheet:
        owed *= 1 - sheet["amortised"]
    if "energy_cost" in sheet and ELECTRICITY not in sheet:
        running += sheet["energy_cost"]
    if "steam_worth" in sheet:
        running += sheet["steam_worth"]
    running = name("priced_vom", running, "Variable O&M with power priced")
    charge = sheet.lookup(api.plant.FIXED_CHARGE_FACTOR) * owed
    charge = name("capital_charge", charge, "Capital charge")
    whole = name(
        "annual_cost", api.total([charge, fixed, running]), "Annual cost with power priced"
    )
    if stores:
        rest = whole - sheet[STORAGE] if STORAGE in sheet else whole
        name("cost_without_storage", rest, "Annual cost without transport and storage")


def capture(
    sheet: api.Sheet,
    gas: api.Material,
    removal: api.Value,
    unit: str,
    source: api.Source,
    outlet: str = "co2",
) -> tuple[api.Material, api.Material]:
    """Name and count the `co2_captured` from a gas.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    gas : Material
        The flue gas.
    removal : Value
        The share of its CO2 that is captured.
    unit : str
        The unit to show the captured mass flow in.
    source : Source
        Where the formula comes from.
    outlet : str, default "co2"
        The outlet by which the CO2 will leave.

    Returns
    -------
    Material
        The gas that is left, to send out.
    Material
        The pure CO2, to send out.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import controls
    >>> ports = {"flue_gas": api.Material}
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit(
    ...     "demo", inlets=ports, outlets={**ports, "co2": api.Port(api.Material, optional=True)}
    ... )
    ... class Demo:
    ...     def performance(self, sheet):
    ...         removal, source = api.constant("90 %"), api.Source("mass balance")
    ...         gas, co2 = controls.capture(sheet, self.flue_gas, removal, "tonne/h", source)
    ...         sheet.outlet("flue_gas", gas)
    ...         sheet.outlet("co2", co2)
    >>> plant = flowcost.load("existing-coal", plugins=[plugin])
    >>> result = plant.insert("a", "demo", after="boiler").run()
    >>> print(f"{result['plant.co2_captured']:,.0f}")
    612 tonne / h
    """
    if "CO2" not in gas.flows:
        sheet.refuse("its flue gas holds no CO2. Connect a stream that does.")
    taken = removal * gas.mass("CO2")
    taken = sheet.value(
        "co2_captured", taken, unit, "CO2 captured", source=source, limits=api.POSITIVE
    )
    sheet.captures(taken, outlet)
    sheet.tally(api.plant.CO2_PRODUCED, 0)
    product = api.Material({"CO2": taken / api.molar_mass("CO2")})
    return gas.with_flows(CO2=(1 - removal) * gas.flow("CO2")), product


def pay_for_storage(sheet: api.Sheet, price: api.Value, source: api.Source) -> None:
    """Book the transport and storage of this unit's `co2_captured`. Call it from `cost`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    price : Value
        The price per mass of CO2.
    source : Source
        Where the price comes from.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def cost(self, sheet):
    ...         sheet.value("co2_captured", "100 tonne/h")
    ...         controls.pay_for_storage(
    ...             sheet, api.constant("10 USD_2021/tonne"), api.assumed("usual")
    ...         )
    >>> plant = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo")
    >>> result = plant.run({"finance.capacity_factor": "100 %"})
    >>> print(f"{result['plant.co2_storage_cost']:,.0f}")
    8,760,000 USD_2021 / yr
    """
    bill, label = price * sheet["co2_captured"], "CO2 transport and storage"
    sheet.variable_cost(STORAGE, bill, label, source=source, category=STORAGE)


def as_product(co2: api.Material, *, is_paid: bool) -> api.Material:
    """Return captured CO2, marked with how much of it has its transport and storage paid.

    Parameters
    ----------
    co2 : Material
        The CO2 stream.
    is_paid : bool
        Whether this unit pays to transport and store it.

    Returns
    -------
    Material
        The stream with the amount `PAID_FOR`, so that no store downstream charges for it again.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         co2 = api.Material({"CO2": api.constant("1000 kmol/h")})
    ...         sheet.value(
    ...             "paid",
    ...             controls.as_product(co2, is_paid=True).amounts[controls.PAID_FOR],
    ...             "tonne/h",
    ...         )
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.paid']:,.0f}")
    44 tonne / h
    """
    paid = co2.mass("CO2") if is_paid else api.constant("0 tonne/h")
    return co2.replace(amounts={**co2.amounts, PAID_FOR: paid})


def compressed(sheet: api.Sheet, co2: api.Material, *, is_paid: bool) -> None:
    """Send out the CO2 of a unit that also compresses it, and may pay for its storage.

    The unit must have named its `co2_captured`. The CO2 leaves by the outlet "co2", at 150 bar.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    co2 : Material
        The CO2 stream.
    is_paid : bool
        Whether this unit pays to transport and store it.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", outlets={"co2": api.Port(api.Material, optional=True)})
    ... class Demo:
    ...     def performance(self, sheet):
    ...         co2 = api.Material({"CO2": api.constant("1000 kmol/h")})
    ...         sheet.captures(sheet.value("co2_captured", co2.mass("CO2")), "co2")
    ...         controls.compressed(sheet, co2, is_paid=True)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.co2.pressure']:,.0f}")
    150 bar
    """
    source = api.assumed("usual for a CO2 pipeline")
    pressure = sheet.value("product_pressure", "150 bar", "bar", source=source)
    sheet.outlet("co2", as_product(co2.replace(pressure=pressure), is_paid=is_paid))
    if is_paid:
        count_storage(sheet, sheet["co2_captured"])
    elif not sheet.is_connected("co2"):
        message = (
            "nothing pays to transport or store its CO2. Connect co2 to a co2_storage, or set "
            "include_storage = true with a storage_price, which may be zero."
        )
        sheet.warn(sheet["co2_captured"] > 0, message)


def count_storage(sheet: api.Sheet, co2: api.Value) -> None:
    """Count CO2 whose storage this unit pays for, and warn if the plant pays for some twice.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    co2 : Value
        The mass flow of CO2.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.captures(co2 := api.constant("100 tonne/h"))
    ...         controls.count_storage(sheet, co2)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.co2_paid_for']:,.0f}")
    100 tonne / h
    """
    sheet.tally(_STORAGE_PAID, co2)
    paid, captured = sheet.lookup(_STORAGE_PAID), sheet.lookup(api.plant.CO2_CAPTURED)
    message = (
        "the plant pays to store {paid} of CO2, but keeps only {captured}. Pay for each tonne "
        "once: set include_storage = false on a capture unit, or remove a co2_storage."
    )
    sheet.warn(paid > 1.001 * captured, message, paid=paid, captured=captured)
