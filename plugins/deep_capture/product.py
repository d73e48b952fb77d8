"""Captured CO2 from the stripper to the ground."""

from flowcost import api
from flowcost.plugins.deep_capture import regressions
from flowcost.plugins.deep_capture.system import (
    Member,
    count_energy,
    equation,
    equipment,
    member,
    plugin,
    simulated,
)
from flowcost.plugins.emissions import controls, quantities, storage
from flowcost.plugins.sources import IECM, MASS_BALANCE

_PRICES = IECM["Table 14"].noting("the middle of its range")

_SIZES = api.Range(
    90,
    900,
    source=api.assumed("about what the plants of Table 10 capture"),
    advice=(
        'Eq. 35 has a large fixed part. For a small flow set cost_model = "turton", equipment = '
        '"centrifugal_compressor", drive = "enclosed_motor", which prices no dryer.'
    ),
)
_SUCTION = api.Range(
    1.5,
    2.5,
    source=api.assumed("near the stripper's 1.9 bar"),
    advice="Set its power or, if the CO2 is compressed already, leave it out.",
)


@member("co2_compressor", {"co2": api.Material}, {"co2": api.Material})
class Compressor(Member):
    """Dries CO2 and compresses it in eight stages, from 1.9 to 152.7 bar."""

    co2: api.Material
    efficiency = api.parameter(
        "%",
        80,
        "Isentropic efficiency",
        source=IECM["Table 5"],
        valid=api.Range(65, 90, source=api.assumed("usual for a large compressor")),
        limits=api.SHARE,
    )
    power = simulated("MW(electric)", "Power")
    power_price = api.optional("$/MWh(electric)", "Price of power, if not the absorber's")

    def performance(self, sheet: api.Sheet) -> None:
        flow = sheet.value("co2_flow", self.co2.mass("CO2"), "tonne/h", "CO2", source=MASS_BALANCE)
        storage.check_purity(sheet, self.co2)
        if self.co2.pressure is not None:
            sheet.value(
                "inlet_pressure", self.co2.pressure, "bar", source=MASS_BALANCE, valid=_SUCTION
            )
        load = regressions.compressor_power(flow.number("tonne/h"), self.efficiency.number("%"))
        load = sheet.value("power", load.times("MW"), "MW", source=equation(14), headline=True)
        sheet.consumes(load)
        sheet.leaves("Cooling", rest="energy")
        price = (
            sheet.upstream(quantities.POWER_PRICE) if self.power_price is None else self.power_price
        )
        if price is None:  # the plant's own power, or that bought at its electricity_price
            controls.count_cost(sheet, quantities.CAPTURE_COST)
        else:
            count_energy(sheet, load, sheet.value("power_price", price, source=equation(40)))
        delivered = {"temperature": api.constant("30 degC"), "pressure": api.constant("152.7 bar")}
        sheet.outlet("co2", self.co2.replace(traits={}, **delivered), prices={})

    def cost(self, sheet: api.Sheet) -> None:
        sheet.value("costed_flow", sheet["co2_flow"], "tonne/h", "CO2, as costed", valid=_SIZES)
        millions = 0.0519 * sheet["co2_flow"].number("tonne/h") + 25.943
        equipment(sheet, "compression", millions, 35, "Drying and compression")


@plugin.unit(
    "co2_storage",
    inlets={"co2": api.Material},
    outlets={"co2": api.Port(api.Material, optional=True)},
    source=_PRICES,
    accounting="none",
)
class Storage:
    """Pays by the tonne to pipe CO2 away and store it. A negative price is a sale.

    The CO2 that reaches it counts as captured, whichever unit sent it. It does not pay again for
    CO2 whose storage a unit upstream pays for, nor for the transport of CO2 from a pipeline.
    """

    co2: api.Material
    transport_price = api.parameter(
        "$/tonne(CO2, captured)", "2.05 USD_2018/tonne", "Price of transport"
    )
    storage_price = api.parameter(
        "$/tonne(CO2, captured)", "3.05 USD_2018/tonne", "Price of storage", limits=api.UNBOUNDED
    )

    def performance(self, sheet: api.Sheet) -> None:
        storage.store(sheet, self.co2)

    def cost(self, sheet: api.Sheet) -> None:
        for name, bill in (
            ("transport", self.transport_price * sheet["co2_to_transport"]),
            ("injection", self.storage_price * sheet["co2_charged"]),
        ):
            sheet.variable_cost(name, bill, category=controls.STORAGE)
