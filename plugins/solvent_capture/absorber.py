"""A solvent capture plant, by its removal and the heat that each tonne takes."""

from flowcost import api
from flowcost.plugins.emissions import amine, controls
from flowcost.plugins.power import cooling, extraction
from flowcost.plugins.properties import gas
from flowcost.plugins.sizing import volume_flow
from flowcost.plugins.solvent_capture.common import plugin
from flowcost.plugins.sources import ENERGY_BALANCE, IECM, MASS_BALANCE, NETL_INDUSTRY, typical

# At each removal: the reboiler's MJ for a kg of CO2, and the packing's height in m. The ends are
# assumed: the duty is level below 90 %, and the height follows the number of transfer units.
_REMOVALS = (0, 0.5, 0.9, 0.95, 0.97, 0.99, 0.999)
_DUTIES = (3.46, 3.46, 3.46, 3.51, 3.56, 3.67, 4.2)
_HEIGHTS = (0, 3.6, 11.8, 13, 14, 16, 24)
_BY_REMOVAL = IECM["Section 2.6.1 and Table 7"].noting("its ratio to that at 90 %, for MEA on coal")
_CO2 = api.Range(
    3,
    40,
    source=api.assumed("from a gas turbine's exhaust to a lime kiln's gas"),
    advice="Set a specific_duty for this gas.",
)
_OVER_STEAM = 2  # assumed: the most that a stripper's pressure is over that of water alone
_ACIDS = ("SO2", "HCl")


@plugin.unit(
    "solvent_capture",
    inlets={"flue_gas": api.Material, **extraction.INLETS},
    outlets={"flue_gas": api.Material, "co2": api.Material, **extraction.OUTLETS},
    source=ENERGY_BALANCE,
    accounting="netl_itemised",
    costed_by={"cost_model": "netl_accounts", "case": "B12B", "accounts": "5.1"},
)
class SolventCapture(extraction.SteamHeated, cooling.WaterCooled):
    """Cools and polishes a flue gas, absorbs its CO2 in a solvent and strips it out with steam.

    It asks for its steam if that inlet is connected. Its CO2 leaves dry, for a staged_compressor.
    """

    flue_gas: api.Material
    removal = typical(
        "%(CO2, captured)",
        90,
        "Share of the CO2 captured",
        (50, 99),
        source=NETL_INDUSTRY,
        limits=api.Range(0, 99.9, open_low=True),
    )
    specific_duty = typical(
        "GJ(thermal)/tonne(CO2, captured)",
        2.7,
        "Reboiler's heat per CO2, at 90 % removal",
        (2, 4.5),
        source=api.Source("IDAES's model of NETL's case B31B, read second-hand"),
        limits=api.POSITIVE,
    )
    reboiler_temperature = typical("degC", 122, "Reboiler", (90, 160), source=IECM["Table 6"])
    absorber_temperature = typical(
        "degC", 40, "Gas into and out of the absorber", (25, 60), limits=api.Range(20, 90)
    )
    pressure_drop = typical(
        "kPa(difference)", 9, "Pressure that its fan makes up", (2, 20), source=IECM["Table 9"]
    )
    fan_efficiency = typical("%", 80, "Fan efficiency", (60, 92), limits=api.SHARE)
    other_loads = typical(
        "kWh(electric)/tonne(CO2, captured)", 14, "Pumps and other loads, per CO2", (None, 60)
    )
    co2_pressure = typical(
        "psi", 28.9, "Stripper pressure", (14, 120), source=NETL_INDUSTRY, limits=api.POSITIVE
    )
    consumables = api.parameter(
        "$/tonne(CO2, captured)",
        "2.76 USD_2018/tonne",
        "Solvent, chemicals and waste, per CO2",
        source=NETL_INDUSTRY,
    )

    def performance(self, sheet: api.Sheet) -> None:
        feed, cool = self.flue_gas, self.absorber_temperature
        _, pressure, energy = gas.energy_of(sheet, "flue_gas", feed)
        left, co2 = controls.capture(sheet, feed, self.removal, "tonne/h", MASS_BALANCE)
        amine.check_service(sheet, feed, amine.MOST_SO2_TO_POLISH)
        share = feed.flow("CO2") / feed.molar_flow
        sheet.value("inlet_co2", share, "%", "CO2 by mole", source=MASS_BALANCE, valid=_CO2)
        sheet.leaves(
            "Acid gases", {name: feed.flows[name] for name in _ACIDS if name in feed.flows}
        )
        flows = {name: flow for name, flow in left.flows.items() if name not in _ACIDS}
        treated, water = gas.cooled(sheet, "condensed", flows, cool, pressure)
        sheet.leaves("Water condensed", water)
        sheet.outlet("flue_gas", left.replace(flows=treated.flows, temperature=cool))
        co2 = co2.replace(temperature=cool, pressure=self.co2_pressure)
        sheet.outlet("co2", controls.as_product(co2, is_paid=False), prices={})
        brought = energy + self._reboil(sheet) + self._load(sheet, pressure)
        kept = api.gas_energy(treated.flows, cool) + co2.energy_flow() + water.energy_flow()
        kept = sheet.value("outlet_energy", kept, "MW", "Energy of its gas, its CO2 and its water")
        message = "its gas is too cold to reach absorber_temperature. Lower that."
        sheet.require(brought >= kept, message)
        cooling.reject(sheet, brought - kept)

    def _by_removal(self, sheet: api.Sheet, name: str, table: tuple[float, ...]) -> api.Value:
        ratio = api.interpolate(self.removal, _REMOVALS, table) / table[_REMOVALS.index(0.9)]
        return sheet.value(name, ratio, "", source=_BY_REMOVAL)

    def _reboil(self, sheet: api.Sheet) -> api.Value:
        specific = self.specific_duty * self._by_removal(sheet, "duty_ratio", _DUTIES)
        duty = sheet.value("reboiler_duty", specific * sheet["co2_captured"], "MW", headline=True)
        self.take_steam(sheet, duty, self.reboiler_temperature)
        most = _OVER_STEAM * api.steam_tables.vapour_pressure(self.reboiler_temperature)
        message = (
            "a solvent in water gives up its CO2 at no more than {most} at this temperature. "
            "Lower co2_pressure, or raise reboiler_temperature."
        )
        sheet.warn(self.co2_pressure > most, message, most=sheet.convert(most, "bar"))
        return duty

    def _load(self, sheet: api.Sheet, pressure: api.Value) -> api.Value:
        """Name the absorber's size and the power that the unit takes, and return the power."""
        cooled = volume_flow(
            gas.cooled(
                sheet, "knocked_out", self.flue_gas.flows, self.absorber_temperature, pressure
            )[0]
        )
        entering = volume_flow(self.flue_gas)
        assert cooled is not None and entering is not None
        cooled = sheet.value("cooled_volume", cooled, "m**3/s", "Gas into the absorber")
        height = self._by_removal(sheet, "height_ratio", _HEIGHTS)
        source = api.assumed("a taller absorber costs as one for more gas")
        for name, volume, label in (
            ("absorber_inlet", cooled, "Cooled gas, as costed"),
            ("hot_absorber_inlet", entering, "Gas as it enters, as costed"),
        ):
            sheet.value(name, volume * height, "m**3/s", label, source=source)
        fan = sheet.value("fan_power", cooled * self.pressure_drop / self.fan_efficiency, "MW")
        power = sheet.value(
            "load", fan + self.other_loads * sheet["co2_captured"], "MW", headline=True
        )
        sheet.consumes(power)
        return power

    def cost(self, sheet: api.Sheet) -> None:
        bill = self.consumables * sheet["co2_captured"]
        label = "Solvent, chemicals and waste"
        sheet.variable_cost("supplies", bill, label, source=NETL_INDUSTRY, category="consumables")

    def results(self, sheet: api.Sheet) -> None:
        super().results(sheet)
        extraction.check(sheet)
