"""Solid fuels: their purchase, and their preparation as a slurry or a dry powder."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.emissions import quantities
from flowcost.plugins.gasification.common import BELOW_100, plugin, unit
from flowcost.plugins.power import demands, extraction
from flowcost.plugins.properties import combustion, steam
from flowcost.plugins.properties.mixtures import composition_of, normalised
from flowcost.plugins.sizing import COAL_HANDLED
from flowcost.plugins.sources import CHEN, MASS_BALANCE, typical

_COALS = CHEN["Table 6-3"]
# Each fuel's rank, and the total water in its slurry in percent.
_USES = {
    "pittsburgh_8": ("bituminous", 34, _COALS),
    "illinois_6": ("bituminous", 37, _COALS),
    "prb": ("prb", 44, _COALS),
    "nd_lignite": ("lignite", 55, _COALS),
    "switchgrass": ("lignite", 55, api.assumed("as for lignite")),
}
_ADDED_WATER = 0.41, api.assumed("as for Illinois No. 6")
_DRYER_STEAM = "120 degC"  # assumed

for _name, _analysis, _heating_value in (
    ("pittsburgh_8", (73.81, 4.88, 1.42, 0.06, 2.13, 5.41, 7.24, 5.05), 13_260),
    ("prb", (48.18, 3.31, 0.7, 0.01, 0.37, 11.87, 5.32, 30.24), 8340),
    ("nd_lignite", (35.04, 2.68, 0.77, 0.09, 1.16, 11.31, 15.92, 33.03), 6020),
):
    _parts = dict(zip(combustion.PARTS, _analysis, strict=True))
    plugin.fuel(api.Fuel(_name, "solid", _parts, f"{_heating_value} Btu/lb", _COALS))


def with_moisture(fuel: api.SolidFuel, moisture: api.Value) -> tuple[api.SolidFuel, api.Value]:
    """Return the same dry matter with another share of water, and its new mass over its old."""
    swell = (1 - fuel.composition.get("moisture", 0)) / (1 - moisture)
    analysis = {part: share / swell for part, share in fuel.composition.items()}
    wet = fuel.replace(
        mass_flow=fuel.mass_flow * swell,
        heating_value=fuel.heating_value / swell,
        composition=analysis | {"moisture": moisture},
    )
    return wet, swell


def check_analysis(sheet: api.Sheet, fuel: api.SolidFuel) -> None:
    """Refuse a fuel that has no analysis, and make it an error that none flows."""
    if not {"C", "H"} <= fuel.composition.keys():
        sheet.refuse("its fuel has no analysis with C and H. Connect a solid_fuel.")
    combustion.check_species(sheet, (), fuel.species_flows())
    sheet.require(fuel.heat_flow > 0, "no fuel flows into it. Give it a flow, or remove it.")


def as_received(sheet: api.Sheet, fuel: api.SolidFuel) -> api.Value:
    """Name `fuel_feed`, the flow of a fuel before it was wetted or dried."""
    flow = fuel.mass_flow * fuel.traits.get("as_received", 1)
    return sheet.value("fuel_feed", flow, "tonne/h", "Fuel as received", source=MASS_BALANCE)


@unit("solid_fuel", outlets={"fuel": api.SolidFuel}, accounting="none")
class SolidFuelFeed:
    """Buys a coal or biomass, by its name or its own analysis. Blend several in a mixer.

    With no flow set, it supplies what a boiler downstream asks for.
    """

    fuel = api.fuel("illinois_6", "Fuel")
    mass_flow = api.optional("tonne(fuel, coal, wet)/h", "Flow, as received", limits=api.POSITIVE)
    analysis = api.table(
        "%(mass, wet)", label="Analysis as received, by mass, in place of the fuel's"
    )
    heating_value = api.optional(
        "MJ(thermal, HHV)/kg(wet, fuel, coal)",
        "Higher heating value, as received",
        limits=api.POSITIVE,
    )
    moisture = api.optional(
        "%(mass, wet)", "Moisture, with the dry matter as analysed", limits=BELOW_100
    )
    slurry_water = api.optional(
        "kg(water)/kg(fuel, coal, wet)", "Water that a slurry needs added, per fuel as received"
    )
    price = api.optional("$/GJ(thermal, HHV)", "Price, by higher heating value")
    upstream_rate = api.optional("kg(CO2e, CO2)/GJ(input, HHV)", "Upstream greenhouse gas")

    def performance(self, sheet: api.Sheet) -> None:
        named = self.fuel
        if named is None or named.phase != "solid":
            sheet.refuse("its fuel is not a solid. Choose one like illinois_6 or switchgrass.")
        flow = self.mass_flow
        if flow is None:
            flow = demands.fuel_asked_for(sheet, "Set mass_flow.")
        analysis = self._analysis(sheet, named)
        heating = sheet.value("heating_value", named.heating_value or 0, source=named.source)
        combustion.check_heating_value(sheet, "", analysis, heating)
        fuel = api.SolidFuel(flow, heating, analysis, self._traits(sheet, named))
        if self.moisture is not None:
            fuel = with_moisture(fuel, self.moisture)[0].replace(mass_flow=flow)
        heat = sheet.value("heat_input", fuel.heat_flow, "MW", "Heat input (HHV)")
        sheet.burns(heat)
        if named.biogenic:
            carbon = fuel.species_flows()["C"]
            sheet.tally(quantities.BIOGENIC_CO2, carbon * api.molar_mass("CO2"))
        if self.upstream_rate is not None:
            sheet.tally(quantities.UPSTREAM_GHG, self.upstream_rate * heat)
        prices = {} if self.price is None else {quantities.FUEL_PRICE: self.price}
        sheet.outlet("fuel", fuel, prices=prices)

    def _analysis(self, sheet: api.Sheet, named: api.Fuel) -> Mapping[str, api.Value]:
        parts, own = combustion.PARTS, self.analysis
        if unknown := [part for part in own or named.composition if part not in parts]:
            sheet.refuse(f"'{unknown[0]}' has no place in its analysis. Use {', '.join(parts)}.")
        if not {"C", "H"} <= (own or named.composition).keys():
            sheet.refuse("its analysis lacks C or H. Give every part, adding up to 100 %.")
        if (own or named.heating_value is None) and self.heating_value is None:
            sheet.refuse("its analysis needs a heating value. Set heating_value.")
        return normalised(sheet, "analysis", own or composition_of(sheet, "analysis", named))

    def _traits(self, sheet: api.Sheet, named: api.Fuel) -> dict[str, api.Value | str]:
        rank, (added, source) = "bituminous", _ADDED_WATER
        if named.name in _USES and not self.analysis:
            rank, water, source = _USES[named.name]
            added = (water - named.composition["moisture"]) / (100 - water)
            source = source.noting(f"for {water} % of water in all")
        return {"coal": rank, "slurry_water": sheet.value("slurry_water", added, source=source)}

    def cost(self, sheet: api.Sheet) -> None:
        if self.price is None:
            message = "its {heat} of fuel costs nothing. Set its price, if only to 0 $/GJ."
            sheet.warn(sheet["heat_input"] > 0, message, heat=sheet["heat_input"])
        else:
            bill = self.price * sheet["heat_input"]
            sheet.variable_cost("purchase", bill, "Fuel", category="fuel")


@unit(
    "fuel_preparation",
    inlets={"fuel": api.SolidFuel, **extraction.INLETS},
    outlets={"fuel": api.SolidFuel, **extraction.OUTLETS},
    accounting="epri",
    costed_by={"cost_model": "rubin_coal_handling"},
)
class Preparation(extraction.SteamHeated):
    """Receives and grinds a solid fuel, and makes a slurry of it or dries it with steam."""

    fuel: api.SolidFuel
    feed = api.choice(("slurry", "dry"), "slurry", "Form in which it is fed", source=CHEN)
    dry_moisture = typical("%(mass)", 5, "Moisture left in a dry feed", (2, 15), limits=BELOW_100)
    drying_heat = typical(
        "MJ(thermal)/kg(water)",
        3.2,
        "Heat for each kg of water dried out",
        (2.7, 5),
        limits=api.Range(2.6),
    )
    grinding = typical("kWh(electric)/tonne", 10, "Power for handling and grinding", (None, 120))

    def performance(self, sheet: api.Sheet) -> None:
        fuel = self.fuel
        check_analysis(sheet, fuel)
        if "feed" in fuel.traits:
            sheet.refuse("its fuel is prepared already. Blend the fuels first, and prepare once.")
        received = as_received(sheet, fuel)
        sheet.tally(COAL_HANDLED, received)
        sheet.consumes(sheet.value("power", self.grinding * received, "MW"))
        own = fuel.composition.get("moisture", api.constant(0))
        moisture = self._slurry(sheet, own) if self.feed == "slurry" else self._dry(sheet, own)
        fed, swell = with_moisture(fuel, moisture)
        water = fed.mass_flow - received
        if self.feed == "slurry":
            water = sheet.value("added_water", water, "tonne/h", "Slurry water")
            sheet.enters("Slurry water", steam.fresh_water(water))
        else:
            water = sheet.value("water_removed", -water, "tonne/h", "Water dried out")
            duty = sheet.value("drying_duty", self.drying_heat * water, "MW")
            sheet.leaves("Water dried out, with the dryer's heat", steam.fresh_water(water), duty)
            self.take_steam(sheet, duty, _DRYER_STEAM)
        sheet.outlet(
            "fuel", fed.replace(traits={**fuel.traits, "feed": self.feed, "as_received": 1 / swell})
        )

    def _slurry(self, sheet: api.Sheet, moisture: api.Value) -> api.Value:
        if self.steam is not None or any(map(sheet.is_connected, extraction.OUTLETS)):
            sheet.refuse('a slurry takes no steam. Disconnect it, or set feed = "dry".')
        added = self.fuel.traits.get("slurry_water", _ADDED_WATER[0])
        advice = 'So much water takes much oxygen, and leaves a lean gas. Try feed = "dry".'
        valid = api.Range(25, 50, source=api.assumed("slurries that are built"), advice=advice)
        label = "Water in the slurry"
        return sheet.value("moisture", (moisture + added) / (1 + added), "%", label, valid=valid)

    def _dry(self, sheet: api.Sheet, moisture: api.Value) -> api.Value:
        left = api.minimum(moisture, self.dry_moisture)
        return sheet.value("moisture", left, "%", "Water in the dried fuel")

    def results(self, sheet: api.Sheet) -> None:
        extraction.check(sheet)
