"""From raw syngas to clean fuel: cooling, condensate treatment and sulfur recovery."""

from flowcost import api
from flowcost.plugins import igcc_costs
from flowcost.plugins.igcc.area import (
    AREAS,
    BELOW_100,
    INPUTS,
    SULFUR_REMOVAL,
    Area,
    area,
    by_yield,
    check_liquid,
    plugin,
    ratio,
    specific,
    trains,
    worked_back,
)
from flowcost.plugins.igcc.streams import AcidGas, RawSyngas, Syngas
from flowcost.plugins.sources import IGCC_REPORT as REPORT


@area("gas_cooling", outlets={"syngas": Syngas, "blowdown": api.Steam})
class GasCooling(Area):
    """Low-temperature gas cooling, which condenses the quench water out of the syngas."""

    syngas: RawSyngas
    operating_trains = trains(1, "NLT")
    dry_share = specific(
        "%",
        100 * 43_739.3 / 64_770.1,
        "Share of the moles left after cooling",
        worked_back("43,739.3 lbmol/h"),
    )
    cooled_flow = api.optional("lbmol/h", "Cooled syngas", symbol="SGTOSR")

    def performance(self, sheet: api.Sheet) -> None:
        raw = self.syngas
        cooled = by_yield(sheet, "cooled_flow", self.dry_share * raw.molar_flow)
        sheet.outlet(
            "syngas", Syngas(cooled, raw.heat_flow, raw.carbon, raw.sulfur, raw.other_sulfur)
        )
        sheet.leaves(
            "Hydrogen, oxygen and nitrogen of the syngas, which are not followed", rest="mass"
        )
        water = igcc_costs.blowdown(raw.molar_flow.number("lbmol/h")).times("lb/h")
        water = sheet.value(
            "blowdown_flow", water, "lb/h", "Scrubber blowdown", source=REPORT["listing, SBD"]
        )
        sheet.outlet("blowdown", api.Steam(water))

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.gas_cooling(
            self.per_train(sheet, self.syngas.mass_flow, "lb/h", AREAS["gas_cooling"].train)
        )
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCLT"])


@area("condensate_treatment")
class CondensateTreatment(Area):
    """Treats the process condensate."""

    blowdown: api.Steam

    def performance(self, sheet: api.Sheet) -> None:
        sheet.value("treated", self.blowdown.mass_flow, "lb/h", "Water treated")
        check_liquid(sheet, self.blowdown)

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.condensate_treatment(
            self.per_train(sheet, sheet["treated"], "lb/h", 438_700)
        )
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCPC"])


@area("selexol", outlets={"syngas": Syngas, "acid_gas": AcidGas})
class Selexol(Area):
    """Selexol sulfur removal with COS hydrolysis. What it does not remove is burnt to SO2."""

    syngas: Syngas
    operating_trains = trains(1, "NS")
    removal = api.parameter(
        "%",
        100 * SULFUR_REMOVAL,
        "H2S removal",
        source=INPUTS,
        valid=api.Range(90, 99.9, source=api.assumed("what Selexol is built for")),
        limits=BELOW_100,
        symbol="EFFS",
    )
    hydrolysis_share = api.parameter(
        "%", 5, "COS hydrolysis, share of the Selexol cost", source=REPORT["footnote 8"]
    )

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.syngas
        sulfur = gas.sulfur + gas.other_sulfur
        sheet.outlet("acid_gas", AcidGas(self.removal * sulfur))
        sheet.outlet("syngas", gas.replace(sulfur=0, other_sulfur=(1 - self.removal) * sulfur))
        fix = "Its cost is for the syngas of a coal. Feed it once, with untreated gas."
        ratio(
            sheet,
            "inlet_sulfur",
            sulfur / api.molar_mass("S") / gas.molar_flow,
            "%",
            (0.05, 3),
            fix,
        )

    def cost(self, sheet: api.Sheet) -> None:
        flow = self.per_train(sheet, self.syngas.molar_flow, "lbmol/h", AREAS["selexol"].train)
        train = igcc_costs.selexol(flow, self.removal, self.hydrolysis_share)
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCS"])


class SulfurPlant(Area):
    """An area that sells the sulfur it recovers."""

    sulfur_price = api.parameter(
        "$/short_ton(sulfur)",
        "58 USD_2005/short_ton",
        "Sulfur credit",
        source=REPORT["Miscellaneous Unit Costs"],
        limits=api.UNBOUNDED,
        symbol="SUL_PRICE",
    )

    sulfur: api.Value | None

    def recover(self, sheet: api.Sheet, expected: api.Value) -> None:
        """Declare the value named sulfur as a product, and warn if it is not as `expected`."""
        sheet.leaves("Sulfur", {"S": sheet["sulfur"] / api.molar_mass("S")})
        if self.sulfur is not None:
            sheet.enters("Sulfur that the given figure adds", rest="S")
            sheet.leaves("Sulfur that the given figure leaves out", rest="S")
            message = (
                "its sulfur is set to {given}, but its feed gives {expected}. Set the gasifier's "
                "sulfur_yield, or the Claus plant's recovery, to agree."
            )
            differs = abs(self.sulfur - expected) > 0.03 * expected
            sheet.warn(
                differs, message, given=self.sulfur, expected=sheet.convert(expected, "lb/h")
            )

    def sell_sulfur(self, sheet: api.Sheet) -> None:
        """Book the credit for the value named sulfur."""
        credit = -sheet["sulfur"] * self.sulfur_price
        sheet.variable_cost("sulfur_credit", credit, source=REPORT["listing, SUL_CREDIT"])


@area("claus", outlets={"tail_gas": api.Port(AcidGas, optional=True)})
class Claus(SulfurPlant):
    """Recovers sulfur from acid gas. Tail gas that goes to no unit is burnt to SO2."""

    acid_gas: AcidGas
    operating_trains = trains(2, "NC")
    recovery = api.parameter(
        "%",
        100,
        "Share of the sulfur recovered here",
        source=api.assumed("the report's plant recycles its tail gas"),
    )
    sulfur = api.optional("lb(sulfur)/h", "Sulfur recovered", symbol="SFRCL")

    def performance(self, sheet: api.Sheet) -> None:
        recovered, left = (x * self.acid_gas.sulfur for x in (self.recovery, 1 - self.recovery))
        by_yield(sheet, "sulfur", recovered)
        self.recover(sheet, recovered)
        sheet.outlet("tail_gas", AcidGas(left))
        if not sheet.is_connected("tail_gas"):
            sheet.emits("SO2", left * api.molar_mass("SO2") / api.molar_mass("S"))

    def cost(self, sheet: api.Sheet) -> None:
        train = igcc_costs.claus(
            self.per_train(sheet, sheet["sulfur"], "lb/h", AREAS["claus"].train)
        )
        sheet.capital("direct_cost", self.all_trains(train), source=REPORT["listing, DCC"])
        self.sell_sulfur(sheet)


@area("beavon_stretford")
class BeavonStretford(SulfurPlant):
    """Recovers the sulfur that is left in a Claus plant's tail gas."""

    tail_gas: AcidGas
    operating_trains = trains(2, "NBS")
    sulfur = api.optional("lb(sulfur)/h", "Sulfur recovered", symbol="SFRSB")

    def performance(self, sheet: api.Sheet) -> None:
        sheet.value("sulfur", self.tail_gas.sulfur)
        self.recover(sheet, self.tail_gas.sulfur)

    def cost(self, sheet: api.Sheet) -> None:
        sulfur = self.per_train(sheet, sheet["sulfur"], "lb/h", AREAS["beavon_stretford"].train)
        train = 72.8 * sulfur**0.645
        source = REPORT["listing, DCBS"].noting("the listing multiplies it by zero")
        sheet.capital("direct_cost", "63.3 kUSD_2000" + self.all_trains(train), source=source)
        self.sell_sulfur(sheet)


plugin.example("beavon_stretford", {}, inlets={"tail_gas": AcidGas(api.constant("600 lb/h"))})
