"""The water-gas shift reactor."""

from flowcost import api
from flowcost.plugins.gasification import chen
from flowcost.plugins.gasification.common import (
    SYNGAS,
    name_dry_gas,
    pressure_drop,
    syngas_state,
    unit,
)
from flowcost.plugins.gasification.equilibrium import shifted
from flowcost.plugins.power import extraction
from flowcost.plugins.properties import gas, steam
from flowcost.plugins.sizing import log_mean, volume_flow
from flowcost.plugins.sources import CHEN, MASS_BALANCE, typical

_CATALYST = api.assumed("what shift catalysts take")
_INLET = api.Range(180, 400, source=_CATALYST, advice="Set inlet_temperature, or cool its gas.")
_OUTLET = api.Range(None, 550, source=_CATALYST, advice="Give it more steam, or a cooler gas.")
_WET = api.Range(1, source=api.assumed("drier gas makes methane and soot"), advice="Add steam.")
_PRESSURES = api.Range(10, 70, source=api.assumed("round the thesis's 41 atm"))


@unit(
    "shift_reactor",
    inlets={**SYNGAS, **extraction.INLETS},
    outlets=SYNGAS,
    accounting="epri",
    factors=chen.SHIFT_FACTORS,
)
class Shift(chen.Trains):
    """One adiabatic bed that turns CO and steam into CO2 and H2, to near equilibrium.

    It asks for steam if that inlet is connected. Its own product warms a feed that is too cool.
    """

    syngas: api.Material
    steam: api.Steam | None
    steam_to_co = typical("", 2, "Moles of water per CO that it asks for steam up to", (1, 5))
    inlet_temperature = api.parameter(
        "degF", 450, "Temperature that a cooler feed is warmed to", source=CHEN
    )
    approach = typical(
        "delta_degF",
        25,
        "Approach to equilibrium",
        (None, 100),
        source=api.calibrated("to the first stage of the example in Chen 2005"),
    )
    pressure_drop = pressure_drop(1.5)
    space_velocity = api.parameter(
        "1/h", 1625, "Gas per catalyst, by volume", source=CHEN, limits=api.POSITIVE
    )
    catalyst_price = api.parameter("$/ft**3", "250 USD_2000/ft**3", source=CHEN)
    catalyst_life = api.parameter("yr", 2.5, source=CHEN, limits=api.POSITIVE)

    def performance(self, sheet: api.Sheet) -> None:
        if "CO" not in self.syngas.flows:
            sheet.refuse("its gas holds no CO to shift. Connect a syngas.")
        _, pressure, energy = syngas_state(sheet, self.syngas)
        sheet.require(self.syngas.flow("CO") > 0, "its gas holds no CO to shift. Leave it out.")
        feed = self.syngas
        if self.steam is not None:
            water = self._steam(sheet, pressure)
            vapour = feed.flow("H2O") + water.species_flows()["H2O"]
            feed = feed.with_flows(
                H2O=sheet.value("feed_water", vapour, "kmol/h", "Water in the feed")
            )
            energy = sheet.value("feed_energy", energy + water.energy_flow(), "MW")
        ratio = feed.flow("H2O") / feed.flow("CO")
        sheet.value("water_ratio", ratio, "", "Water per CO", source=MASS_BALANCE, valid=_WET)
        warmed = self._warm(sheet, feed, energy, pressure)
        flows = self._react(sheet, feed, warmed)
        converted = 1 - flows["CO"] / feed.flow("CO")
        sheet.value("conversion", converted, "%", "CO converted", headline=True)
        name_dry_gas(sheet, flows)
        leaving = sheet.value("outlet_temperature", api.gas_temperature(flows, energy), "degC")
        pressure *= 1 - self.pressure_drop
        sheet.outlet("syngas", feed.replace(flows=flows, temperature=leaving, pressure=pressure))

    def _steam(self, sheet: api.Sheet, pressure: api.Value) -> api.Steam:
        assert self.steam is not None
        lacking = api.maximum(
            self.steam_to_co * self.syngas.flow("CO") - self.syngas.flow("H2O"), 0
        )
        needed = sheet.value("steam_needed", lacking * api.molar_mass("H2O"), "kg/s")
        sheet.tally(extraction.STEAM_DEMAND, needed)
        water = steam.entering(sheet, "steam", self.steam)
        message = (
            "its steam, at {given}, cannot enter its gas at {own}. Take it at a higher pressure."
        )
        sheet.require(water.pressure >= pressure, message, given=water.pressure, own=pressure)
        return water.stream()

    def _warm(
        self, sheet: api.Sheet, feed: api.Material, energy: api.Value, pressure: api.Value
    ) -> api.Value:
        """Name the state in which the feed enters the bed, and return its energy there."""
        mixed = sheet.value("feed_temperature", api.gas_temperature(feed.flows, energy), "degC")
        warm = api.maximum(mixed, self.inlet_temperature)
        warm = sheet.value("bed_inlet", warm, "degC", "Bed inlet temperature", valid=_INLET)
        _, water = gas.cooled(sheet, "wetness", feed.flows, warm, pressure)
        message = "its feed is wet at {warm}, which ruins the catalyst. Raise inlet_temperature."
        sheet.warn(water.mass_flow > 0.01 * feed.mass_flow, message, warm=warm)
        duty = api.maximum(api.gas_energy(feed.flows, self.inlet_temperature) - energy, 0)
        return energy + sheet.value("preheat", duty, "MW", "Heat from the product to the feed")

    def _react(
        self, sheet: api.Sheet, feed: api.Material, energy: api.Value
    ) -> api.ideal_gas.Flows:
        advice = "Its gas may be far too hot for a shift."
        guess = sheet["bed_inlet"] + "100 K"
        hot = sheet.unknown("bed_temperature", guess, "degC", limits=(0, 2000), advice=advice)
        sheet.value("bed_outlet", hot, "degC", "Bed outlet temperature", valid=_OUTLET)
        constant = api.exp(8240 / (hot + self.approach).number("degR") - 4.33)
        constant = sheet.value("shift_constant", constant, "", source=CHEN)
        co, h2, co2, water = map(feed.flow, ("CO", "H2", "CO2", "H2O"))
        made = shifted(co + co2, h2 + water, co2 + water, constant)["CO2"] - co2
        made = sheet.value("co_shifted", made, "kmol/h", "CO shifted", source=CHEN)
        flows = {
            **feed.flows,
            "CO": co - made,
            "H2": h2 + made,
            "CO2": co2 + made,
            "H2O": water - made,
        }
        sheet.solve(hot, api.gas_energy(flows, hot), energy)
        message = "its product is too cool to warm its feed. Lower inlet_temperature."
        sheet.require((sheet["preheat"] <= 0) | (hot - sheet["bed_inlet"] > "5 K"), message)
        leaving = volume_flow(feed.replace(flows=flows, temperature=hot))
        assert leaving is not None
        sheet.value("catalyst", leaving / self.space_velocity, "m**3", source=CHEN)
        sheet.value("gas_flow", feed.molar_flow, "kmol/h", source=MASS_BALANCE)
        return flows

    def cost(self, sheet: api.Sheet) -> None:
        assert self.syngas.pressure is not None
        trains = self._trains(sheet, sheet["gas_flow"], chen.SHIFT_GAS)
        label = "Pressure, as costed"
        atm = sheet.value("costed_pressure", self.syngas.pressure, "atm", label, valid=_PRESSURES)
        atm = atm.number("atm")
        self._book(sheet, "reactor", chen.reactor(sheet["catalyst"].number("m**3") / trains, atm))
        ends = (("bed_outlet", "bed_inlet"), ("outlet_temperature", "feed_temperature"))
        mean = log_mean(*(api.maximum(sheet[hot] - sheet[cold], "1 K") for hot, cold in ends))
        duty = sheet["preheat"].number("kW") / trains
        self._book(sheet, "preheater", chen.gas_gas_exchanger(atm, mean.number("K"), duty))
        charge = self.catalyst_price * sheet["catalyst"]
        sheet.variable_cost(
            "catalyst_renewal", charge / self.catalyst_life, source=CHEN, category="consumables"
        )
