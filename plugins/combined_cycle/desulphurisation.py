"""MDEA sweetening of a fuel gas, scaled from the simulation in the paper's Table 5."""

from flowcost import api
from flowcost.api import ideal_gas
from flowcost.plugins.combined_cycle import advice
from flowcost.plugins.combined_cycle.common import (
    TOPPING_POWER,
    WaterCooled,
    costed_for,
    equipment,
    usual,
)
from flowcost.plugins.power import extraction
from flowcost.plugins.properties import gas
from flowcost.plugins.properties.gas import Gas
from flowcost.plugins.sources import DENG_ADAMS as PAPER
from flowcost.plugins.sources import ENERGY_BALANCE

_TABLE = PAPER["Table 5"]
_REBOILER = "122 degC"  # assumed: water boils there at the stripper's 2 bar
_STRIPPER_FEED = _TABLE.noting("'kg feed' is read as the stripper's feed, the rich solvent")


@equipment(
    "mdea",
    inlets={"gas": api.Material, **extraction.INLETS},
    outlets={
        "gas": api.Material,
        "acid_gas": api.Port(api.Material, optional=True),
        **extraction.OUTLETS,
    },
    source=ENERGY_BALANCE,
)
class Mdea(WaterCooled):
    """Compresses a fuel gas and washes the H2S out of it with MDEA, at fixed use per kg of gas.

    Its price includes its compressors, whose work counts against the gas cycle. As in the paper,
    the heat that closes its balance, preheat_duty, is not priced.
    """

    gas: api.Material
    steam: api.Steam | None
    outlet_pressure = api.parameter("bar", 16.2, source=_TABLE, limits=api.POSITIVE)
    outlet_temperature = api.parameter(
        "degC", 46.6, source=_TABLE.noting("that of the absorber's feeds")
    )
    acid_gas_temperature = api.parameter("degC", 40, source=_TABLE)
    stripper_pressure = api.parameter("bar", 2, source=PAPER["Table 2"], limits=api.POSITIVE)
    compression_work = api.parameter(
        "MJ(electric, shaft)/kg",
        0.77,
        "Work of both compressors, per kg of gas",
        source=_TABLE,
        valid=usual(0.35, 1.5, "for this pressure ratio"),
    )
    h2s_left = api.parameter(
        "ppm(volume, H2S)",
        0.1,
        "H2S in the sweet gas, by mole",
        source=_TABLE.noting("its 99.8 % recovery would leave 8 ppm, above the design limit"),
        valid=api.Range(high=4, source=PAPER["Section 2.2"]),
        limits=api.Range(0, 1e6, open_high=True),
    )
    cs2_removal = api.parameter("%", 0.46, "CS2 removal", source=_TABLE)
    solvent_rate = api.parameter("kg(solvent)/kg", 1.77, "Solvent per kg of gas", source=_TABLE)
    mdea_share = api.parameter(
        "%(mass)", 50, "MDEA in the solvent, by mass", source=api.assumed("a usual strength")
    )
    reboiler_heat = api.parameter("MJ(thermal)/kg", 0.57, source=_STRIPPER_FEED)
    condenser_heat = api.parameter("MJ(thermal)/kg", 2.17, source=_STRIPPER_FEED)
    mdea_loss = api.parameter("kg(MDEA)/kg", 7.8e-6, "MDEA lost per kg circulated", source=_TABLE)
    water_loss = api.parameter("kg(water)/kg", 0.011, "Water lost per kg circulated", source=_TABLE)
    steam_price = api.parameter("$/GJ(thermal)", "8.13 USD_2016/GJ", source=PAPER["Table 6"])
    mdea_price = api.parameter(
        "$/kg(MDEA)", "3 USD_2016/kg", "MDEA price", source=api.assumed("a usual bulk price")
    )
    reference_cost = api.parameter(
        "$",
        "198.6 kUSD_2016",
        "Purchase cost for 4.646 kg/s of gas",
        source=api.calibrated("Table 8's investment of 1.29 million CAD, less Table A.2's factors"),
    )
    scale_exponent = api.parameter("", 0.6, source=api.assumed("the six-tenths rule"))

    def performance(self, sheet: api.Sheet) -> None:
        sour = gas.entering(sheet, "gas", self.gas)
        sheet.value(
            "pressure_ratio",
            self.outlet_pressure / sour.pressure,
            "",
            valid=api.Range(10, 12.5, source=api.assumed("near that of Table 5's work, 11.25")),
        )
        removed = self._removed(sheet)
        kept = {name: flow - removed.get(name, 0) for name, flow in sour.flows.items()}
        sweet = self.gas.replace(
            flows=kept, temperature=self.outlet_temperature, pressure=self.outlet_pressure
        )
        acid = api.Material(removed, self.acid_gas_temperature, self.stripper_pressure)
        sheet.outlet("gas", sweet)
        sheet.outlet("acid_gas", acid)
        power = sheet.value("power", self.compression_work * sour.mass_flow, "MW", "Compression")
        sheet.consumes(power)
        sheet.tally(TOPPING_POWER, -power)
        solvent = sheet.value("solvent_flow", self.solvent_rate * sour.mass_flow, "kg/s")
        mdea, water = self.mdea_share * solvent, (1 - self.mdea_share) * solvent
        sheet.value("mdea_make_up", self.mdea_loss * mdea, "kg/h", "MDEA make-up")
        sheet.value("water_make_up", self.water_loss * water, "kg/h", "Water make-up")
        rich = sheet.value("rich_solvent_flow", solvent + acid.mass_flow, "kg/s")
        sheet.value("reboiler_duty", self.reboiler_heat * rich, "MW")
        sheet.value("condenser_duty", self.condenser_heat * rich, "MW")
        self._close_energy(sheet, sour, removed)
        self._check_service(sheet, sour)
        if self.steam is None:
            sheet.enters("Steam that it buys", sheet["reboiler_duty"])
        else:
            extraction.reboil(sheet, self.steam, sheet["reboiler_duty"], _REBOILER)

    def _check_service(self, sheet: api.Sheet, sour: Gas) -> None:
        feed, why = self.gas, "near the coke oven gas of Table 1"
        fix = "Its use per kg is for that gas; set compression_work and solvent_rate for yours."
        for name, value, unit, low, high in (
            ("molar_mass", feed.mass_flow / feed.molar_flow, "kg/kmol", 8, 14),
            ("inlet_h2s", feed.flow("H2S") / feed.molar_flow, "%", None, 1),
            ("inlet_temperature", sour.temperature, "degC", 0, 70),
        ):
            sheet.value(name, value, unit, valid=usual(low, high, why, fix))

    def _removed(self, sheet: api.Sheet) -> dict[str, api.Value]:
        sour, cs2 = self.gas.flow("H2S"), self.cs2_removal * self.gas.flow("CS2")
        allowed = self.h2s_left / (1 - self.h2s_left) * (self.gas.molar_flow - sour - cs2)
        h2s = sheet.value("h2s_removed", api.maximum(sour - allowed, 0), "kmol/h", "H2S removed")
        return {"H2S": h2s, "CS2": sheet.value("cs2_removed", cs2, "kmol/h", "CS2 removed")}

    def _close_energy(self, sheet: api.Sheet, sour: Gas, removed: ideal_gas.Flows) -> None:
        """Name the heat flows that the table leaves out, from the balance of the whole unit."""
        gas.check_temperature(sheet, self.outlet_temperature)
        gas.check_temperature(sheet, self.acid_gas_temperature)
        warmed = ideal_gas.enthalpy(sour.flows, self.outlet_temperature) - sour.enthalpy
        coolers = sheet.value(
            "compressor_cooling", sheet["power"] - warmed, "MW", source=ideal_gas.DATA
        )
        chilled = ideal_gas.enthalpy(removed, self.outlet_temperature) - ideal_gas.enthalpy(
            removed, self.acid_gas_temperature
        )
        spare = sheet.value(
            "solvent_heat_surplus",
            sheet["reboiler_duty"] + chilled - sheet["condenser_duty"],
            "MW",
            source=ideal_gas.DATA,
        )
        label = "Heat for the rich solvent, which the paper neither prints nor prices"
        sheet.enters(label, sheet.value("preheat_duty", api.maximum(-spare, 0), "MW", label))
        duty = coolers + sheet["condenser_duty"] + api.maximum(spare, 0)
        sheet.leaves(
            "Cooling water", sheet.value("cooling_duty", duty, "MW", limits=api.NON_NEGATIVE)
        )

    def cost(self, sheet: api.Sheet) -> None:
        costed_for(sheet, "the MDEA plant", advice.NONE, flow=(sheet["gas_flow"], "kg/s", 0.5, 25))
        cost = api.scaled(sheet["gas_flow"], "4.646 kg/s", self.reference_cost, self.scale_exponent)
        sheet.capital("purchase", cost, "MDEA plant", source=PAPER["Table 8"])
        self.buy_cooling_water(sheet)
        source = PAPER["Eq. 6"]
        if self.steam is None:
            steam = self.steam_price * sheet["reboiler_duty"]
            sheet.variable_cost("reboiler_steam", steam, source=source, category="utilities")
        sheet.variable_cost("solvent", self.mdea_price * sheet["mdea_make_up"], source=source)
