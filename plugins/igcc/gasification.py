"""From the coal pile to raw syngas: coal handling, the gasifier and air separation."""

from flowcost import api
from flowcost.plugins import igcc_costs
from flowcost.plugins.igcc.area import (
    AREAS,
    BELOW_100,
    COAL_FEED,
    GASIFIER_EFFICIENCY,
    HEATING_VALUE,
    INPUTS,
    SULFUR_REMOVAL,
    Area,
    area,
    by_yield,
    electric,
    plugin,
    ratio,
    specific,
    trains,
    worked_back,
)
from flowcost.plugins.igcc.quantities import COOLER_HEAT
from flowcost.plugins.igcc.streams import Diluent, OxygenDemand, RawSyngas
from flowcost.plugins.igcc_costs import KW_PER_HP
from flowcost.plugins.sizing import COAL_HANDLED
from flowcost.plugins.sources import IGCC_REPORT as REPORT

_OXYGEN = AREAS["asu"].train  # lbmol/h
_ASU_POWER = 57_802.5 / KW_PER_HP / _OXYGEN  # hp*h/lbmol
_RESULTS = REPORT["Illustrative Results"]
_PRICES = REPORT["Miscellaneous Unit Costs"]
_SCALING = api.assumed("the report states no range; half to twice its feed")
_RAISES_STEAM = 0.8  # assumed: the share of the heat that is not in the syngas
_PURITY = api.Range(
    94,
    99.5,
    source=api.assumed("near the report's 95 %"),
    advice="Keep within it: purity changes only the ASU's capital, and not the gasifier's yields.",
)
_OTHER_COAL = "The yields are for Illinois No. 6; set the {} for this coal."


def _per_coal(hourly: float, unit: str, label: str, remark: str = "") -> api.Value:
    """Declare a yield per pound of coal, from its hourly flow in the report's case."""
    source = worked_back(f"{hourly:,} {unit}/h{remark}")
    return api.parameter(f"{unit}/lb", hourly / COAL_FEED, label, source=source)


@plugin.unit("coal_feed", outlets={"coal": api.SolidFuel}, source=REPORT, accounting="epri")
class CoalFeed:
    """Buys coal by its mass flow, heating value and price."""

    mass_flow = api.parameter(
        "lb(coal, fuel, wet)/h",
        COAL_FEED,
        "Wet coal feed",
        source=_RESULTS,
        limits=api.POSITIVE,
        symbol="MCFGI",
    )
    heating_value = api.parameter(
        "Btu(HHV)/lb(wet, coal, fuel)",
        HEATING_VALUE,
        "Higher heating value, wet",
        source=INPUTS,
        valid=api.Range(4000, 16_000, source=api.assumed("from lignite to petroleum coke")),
        limits=api.POSITIVE,
        symbol="HHVCOAL",
    )
    price = api.parameter(
        "$/MMBtu(HHV)", "1.34 USD_2005/MMBtu", "Coal price", source=_PRICES, symbol="COAL_PRICE"
    )

    def performance(self, sheet: api.Sheet) -> None:
        coal = api.SolidFuel(self.mass_flow, self.heating_value)
        sheet.burns(
            sheet.value("heat_input", coal.heat_flow, "MMBtu/h", source=REPORT["listing, PLANTEFF"])
        )
        sheet.outlet("coal", coal)

    def cost(self, sheet: api.Sheet) -> None:
        hourly = sheet["heat_input"] * self.price
        sheet.variable_cost(
            "fuel", hourly, "Coal", source=REPORT["listing, COAL_COST"], category="fuel"
        )


@area("coal_handling", outlets={"slurry": api.SolidFuel})
class CoalHandling(Area):
    """Receives and grinds coal and makes the slurry, whose water is not modelled."""

    coal: api.SolidFuel

    def performance(self, sheet: api.Sheet) -> None:
        valid = api.Range(COAL_FEED / 2, COAL_FEED * 2, source=_SCALING)
        feed = sheet.value("feed", self.coal.mass_flow, "lb/h", "Wet coal handled", valid=valid)
        sheet.tally(COAL_HANDLED, feed)
        sheet.outlet("slurry", self.coal.replace(mass_flow=feed))

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.coal_handling(sheet["feed"].number("lb/h") / self.operating_trains)
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCCH"])


@area(
    "gasifier", outlets={"syngas": RawSyngas, "oxygen_demand": api.Port(OxygenDemand, demand=True)}
)
class Gasifier(Area):
    """GE entrained-flow gasifiers with radiant cooling and a quench."""

    slurry: api.SolidFuel
    operating_trains = trains(2, "NGO")
    efficiency = api.parameter(
        "%",
        GASIFIER_EFFICIENCY * 100,
        "Gasification efficiency (HHV)",
        source=_RESULTS,
        valid=api.Range(65, 85, source=api.assumed("what entrained-flow gasifiers reach")),
    )
    oxygen_yield = _per_coal(_OXYGEN, "lbmol", "Oxygen per coal", " (the printed feed is 12,100)")
    syngas_mass_yield = _per_coal(1_268_426, "lb", "Quenched syngas per coal, by mass")
    syngas_molar_yield = _per_coal(64_770.1, "lbmol", "Quenched syngas per coal, by mole")
    carbon_yield = _per_coal(25_258.3, "lbmol", "CO + CO2 per coal")
    sulfur_yield = _per_coal(12_249.6, "lb", "Recoverable sulfur per coal")
    ash_yield = api.parameter(
        "short_ton(ash)/lb(coal)",
        22.65 / 355_940,
        "Ash per coal",
        source=REPORT["listing, ASH_COST"],
    )
    ash_price = api.parameter(
        "$/short_ton(ash, slag)",
        "10 USD_2005/short_ton",
        "Ash disposal charge",
        source=_PRICES,
        symbol="ASH_DIS",
    )
    oxygen = api.optional("lbmol(O2)/h", "Oxygen to the gasifiers", symbol="O2")
    syngas_mass_flow = api.optional(
        "lb(syngas, gas, wet)/h", "Quenched syngas, by mass", symbol="SGLT"
    )
    syngas_molar_flow = api.optional("lbmol/h", "Quenched syngas, by mole", symbol="SGTOSC")
    carbon = api.optional("lbmol/h", "CO + CO2 in the syngas")
    co = api.optional("lbmol(CO)/h", "CO in the syngas, given with co2", symbol="CO")
    co2 = api.optional("lbmol(CO2)/h", "CO2 in the syngas, given with co", symbol="CO2")
    total_trains = api.optional(
        "", "Operating and spare trains, in place of spare_trains", whole=True, symbol="NG"
    )

    def installed(self) -> api.Value:
        return super().installed() if self.total_trains is None else self.total_trains

    def _carbon(self, sheet: api.Sheet) -> api.Value:
        if self.co is None and self.co2 is None:
            return by_yield(sheet, "carbon", self.carbon_yield * self.slurry.mass_flow)
        if self.co is None or self.co2 is None or self.carbon is not None:
            sheet.refuse("set both co (CO) and co2 (CO2), or else only their sum, carbon.")
        return sheet.value("carbon", self.co + self.co2, source=REPORT["listing, power summary"])

    def performance(self, sheet: api.Sheet) -> None:
        coal = self.slurry.mass_flow
        oxygen = by_yield(sheet, "oxygen", self.oxygen_yield * coal)
        sheet.outlet("oxygen_demand", OxygenDemand(oxygen))
        syngas = RawSyngas(
            mass_flow=by_yield(sheet, "syngas_mass_flow", self.syngas_mass_yield * coal),
            molar_flow=by_yield(sheet, "syngas_molar_flow", self.syngas_molar_yield * coal),
            heat_flow=self.efficiency * self.slurry.heat_flow,
            carbon=self._carbon(sheet),
            sulfur=(sulfur := self.sulfur_yield * coal),
            other_sulfur=self._other_sulfur(sulfur),
        )
        sheet.outlet("syngas", syngas)
        sheet.value("ash", self.ash_yield * coal, "short_ton/h", source=REPORT["listing, ASH_COST"])
        self._declare_balance(sheet, syngas)
        self._check_yields(sheet, syngas)

    def _other_sulfur(self, recoverable: api.Value) -> api.Value:
        """Return the sulfur that the report's Selexol lets through, if the coal holds so much."""
        rest = recoverable * (1 / SULFUR_REMOVAL - 1)
        if "S" not in self.slurry.composition:
            return rest
        spare = self.slurry.composition["S"] * self.slurry.mass_flow - recoverable
        return api.minimum(rest, api.maximum(spare, 0))

    def _declare_balance(self, sheet: api.Sheet, syngas: RawSyngas) -> None:
        heat = self.slurry.heat_flow - syngas.heat_flow
        heat = sheet.value("cooler_heat", heat, "MW", "Heat that is not in the syngas")
        sheet.tally(COOLER_HEAT, heat)
        sheet.tally(api.plant.CONDENSER_DUTY, _RAISES_STEAM * heat)
        sheet.enters("Oxygen", {"O2": sheet["oxygen"]})
        sheet.enters("Slurry and quench water", rest="mass")
        sheet.leaves("Slag", sheet["ash"], rest="C S", most=0.1 * self.slurry.mass_flow)
        sheet.leaves("Syngas coolers and losses", heat)

    def _check_yields(self, sheet: api.Sheet, syngas: RawSyngas) -> None:
        coal, carbon = self.slurry, syngas.carbon
        sulfur, mass = syngas.sulfur + syngas.other_sulfur, carbon * api.molar_mass("C")
        for name, value, unit, ends, key in (
            (
                "co2_per_heat",
                carbon * api.molar_mass("CO2") / coal.heat_flow,
                "kg/GJ",
                (77, 100),
                "carbon_yield that goes with the heating_value",
            ),
            ("oxygen_per_carbon", sheet["oxygen"] / carbon, "", (0.38, 0.65), "oxygen_yield"),
            (
                "carbon_per_syngas",
                carbon / syngas.molar_flow,
                "",
                (0.25, 0.6),
                "syngas_molar_yield",
            ),
            (
                "syngas_molar_mass",
                syngas.mass_flow / syngas.molar_flow,
                "kg/kmol",
                (16, 24),
                "syngas_mass_yield",
            ),
            ("sulfur_in_coal", sulfur / coal.mass_flow, "%", (0, 7), "sulfur_yield"),
            (
                "carbon_sulfur_and_ash",
                (mass + sulfur + sheet["ash"]) / coal.mass_flow,
                "%",
                (0, 97),
                "ash_yield",
            ),
        ):
            ratio(sheet, name, value, unit, ends, _OTHER_COAL.format(key))

    def cost(self, sheet: api.Sheet) -> None:
        if self.total_trains is not None:
            spares = self.total_trains - self.operating_trains
            sheet.require(
                (spares >= 0) & ((self.spare_trains == 0) | (self.spare_trains == spares)),
                "{total} trains in all do not agree with {operating} operating and {spare} spare. "
                "Change total_trains (NG) or the other two.",
                total=self.total_trains,
                operating=self.operating_trains,
                spare=self.spare_trains,
            )
        coal = self.per_train(sheet, self.slurry.mass_flow, "lb/h", AREAS["gasifier"].train)
        train = igcc_costs.gasifier(coal)
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCG"])
        sheet.variable_cost(
            "ash_disposal", sheet["ash"] * self.ash_price, source=REPORT["listing, ASH_COST"]
        )


@area("asu", outlets={"nitrogen": Diluent})
class AirSeparation(Area):
    """Cryogenic air separation, sized by the oxygen that the gasifiers ask of it."""

    oxygen_demand: OxygenDemand
    operating_trains = trains(1, "NASU")
    air_temperature = api.parameter(
        "degF",
        59,
        "Atmospheric temperature",
        source=INPUTS,
        valid=api.Range(10, 115, source=api.assumed("ambient air")),
        limits=api.POSITIVE,
        symbol="T",
    )
    purity = api.parameter(
        "%(volume)",
        95,
        "Oxygen purity",
        source=INPUTS,
        valid=_PURITY,
        limits=BELOW_100,
        symbol="EFFASU",
    )
    specific_power = specific(
        "hp(shaft, electric)*h/lbmol(O2)",
        _ASU_POWER,
        "Power per oxygen",
        worked_back("the printed 57.8025 MW over the oxygen flow"),
    )
    power = api.optional("hp(shaft, electric)", "Oxygen plant power", symbol="WASU")

    def performance(self, sheet: api.Sheet) -> None:
        oxygen = self.oxygen_demand.molar_flow
        sheet.consumes(electric(by_yield(sheet, "power", self.specific_power * oxygen)))
        sheet.outlet("nitrogen", Diluent(oxygen))
        sheet.enters("Oxygen in the air", {"O2": oxygen})
        sheet.leaves("Oxygen to the gasifiers", {"O2": oxygen})
        message = (
            "at a purity of {purity} it takes more power than at 95 %, and its specific_power is "
            "still that for 95 %. Set specific_power or power."
        )
        if self.power is None:
            is_printed = self.specific_power <= f"{1.001 * _ASU_POWER} hp*h/lbmol"
            sheet.warn((self.purity > "97 %") & is_printed, message, purity=self.purity)

    def cost(self, sheet: api.Sheet) -> None:
        oxygen = self.per_train(sheet, self.oxygen_demand.molar_flow, "lbmol/h", _OXYGEN)
        train = igcc_costs.air_separation(oxygen, self.purity, self.air_temperature.number("degF"))
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCASU"])


@area("n2_compressor", outlets={"nitrogen": Diluent})
class NitrogenCompressor(Area):
    """Compresses the air separation unit's nitrogen to dilute the gas turbine's fuel."""

    nitrogen: Diluent
    specific_power = specific(
        "hp(shaft, electric)*h/lbmol(O2)",
        29_661.8 / _OXYGEN,
        "Power per oxygen made",
        worked_back("29,661.8 hp"),
    )
    power = api.optional("hp(shaft, electric)", "Nitrogen compressor power", symbol="WN2COM")

    def performance(self, sheet: api.Sheet) -> None:
        power = by_yield(sheet, "power", self.specific_power * self.nitrogen.oxygen_made)
        sheet.consumes(electric(power))
        sheet.outlet("nitrogen", self.nitrogen)

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.compressor(
            self.per_train(sheet, sheet["power"], "hp", AREAS["n2_compressor"].train)
        )
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCN2COMP"])
