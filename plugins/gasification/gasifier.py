"""The entrained-flow gasifier."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.gasification import equilibrium
from flowcost.plugins.gasification.common import (
    AMBIENT,
    ATMOSPHERIC,
    ISOTHERMAL_EFFICIENCY,
    SYNGAS,
    exotherm,
    isothermal_work,
    name_dry_gas,
    unit,
)
from flowcost.plugins.gasification.fuels import as_received, check_analysis
from flowcost.plugins.power import demands
from flowcost.plugins.properties import combustion, gas, steam
from flowcost.plugins.sources import IGCC_REPORT, MASS_BALANCE, typical

_PRINTED = IGCC_REPORT["Illustrative Results"]
_SLAGGING = api.Range(
    1200,
    1700,
    source=api.assumed("hot enough for equilibrium and a molten slag"),
    advice="Change its oxygen, or the temperature that it is to hold.",
)
_FOR_DRY_FEED = api.assumed("usual for a dry feed; a slurry needs none")
_SLAG_HEAT = "1.2 kJ/kg/K"  # assumed, with its melting
_AGAINST_SOOT = "Raise its moderator, its oxygen or its temperature."
_NO_BALANCE = "The fuel may be too wet or too poor to reach the temperature with any gas left."


@unit(
    "entrained_gasifier",
    inlets={
        "fuel": api.SolidFuel,
        "oxygen": api.Material,
        "steam": api.Port(api.Steam, optional=True),
    },
    outlets=SYNGAS,
    accounting="epri",
    costed_by={"cost_model": "rubin_gasifier"},
)
class Gasifier:
    """Turns any solid fuel, as a slurry or dry, into syngas at equilibrium.

    It asks an air_separation for the oxygen that holds its temperature. With a set flow of oxygen,
    the energy balance gives its temperature or, if that is set too, its heat loss.

    It makes no tar, NH3 or HCN, and 4 % of its sulfur is assumed to be COS.
    """

    fuel: api.SolidFuel
    oxygen: api.Material
    steam: api.Steam | None
    pressure = typical("psi", 814.7, "Pressure", (140, 1200), source=_PRINTED, limits=api.POSITIVE)
    temperature = api.optional(
        "degC", "Outlet temperature", valid=_SLAGGING, limits=api.Range(600, 2700)
    )
    carbon_conversion = typical("%", 98, "Carbon conversion", (90, 100), limits=api.SHARE)
    heat_loss = api.optional(
        "%(HHV)",
        "Heat lost through the wall, share of the fuel's",
        valid=api.Range(None, 12, source=api.assumed("a pilot plant's"), advice="Check its feeds."),
    )
    moderator = api.optional("kg(water, steam)/kg", "Water injected, per fuel")
    transport_gas = api.optional("kg(N2)/kg", "Nitrogen that carries the fuel in, per fuel")
    slag_price = api.parameter(
        "$/short_ton(slag, ash)",
        "10 USD_2005/short_ton",
        "Slag disposal charge",
        source=IGCC_REPORT["Miscellaneous Unit Costs"],
        limits=api.UNBOUNDED,
    )

    def performance(self, sheet: api.Sheet) -> None:
        fuel = self.fuel
        check_analysis(sheet, fuel)
        as_received(sheet, fuel)
        solids = {**fuel.species_flows()}
        char = sheet.value(
            "slag_carbon", (1 - self.carbon_conversion) * solids["C"], "kmol/h", source=MASS_BALANCE
        )
        solids["C"] -= char
        if "O2" not in self.oxygen.flows:
            sheet.refuse("its inlet 'oxygen' holds no O2. Connect an air_separation.")
        follows = demands.ON_DEMAND in self.oxygen.traits
        demand = self._ask_for_oxygen(sheet, solids) if follows else None
        oxygen = self.oxygen
        oxygen = oxygen if demand is None else oxygen.portion(demand / oxygen.flow("O2"))
        fluids, energy = self._fluids(sheet, oxygen)
        if follows or self.temperature is not None:
            hot = sheet.value("temperature", "2400 degF", source=_PRINTED)
        else:
            limits = api.Range(600, 2700)
            advice = "Its oxygen may be far too much or too little for its fuel."
            found = sheet.unknown("flame", "1400 degC", "degC", limits=limits, advice=advice)
            hot = sheet.value("temperature", found)
        elements = equilibrium.elements_of(solids, *fluids)
        flows = equilibrium.syngas(
            sheet, elements, hot, self.pressure, solids["C"] / 1000, _AGAINST_SOOT
        )
        self._check_gas(sheet, flows)
        kept = sheet.value("syngas_energy", api.gas_energy(flows, hot), "MW")
        kept += self._slag(sheet, char, hot)
        brought = energy + fuel.heat_flow
        if demand is None and self.temperature is not None:
            lost = self._loss_by_difference(sheet, brought - kept)
        else:
            source = api.assumed("usual for a large refractory-lined gasifier")
            lost = sheet.value("heat_loss", "0.5 %", source=source) * fuel.heat_flow
            sheet.solve(found if demand is None else demand, brought, kept + lost)
        sheet.leaves("Heat lost through the wall", lost)
        sheet.outlet("syngas", api.Material(flows, hot, self.pressure))
        self._name_results(sheet, flows)

    def _fluids(
        self, sheet: api.Sheet, oxygen: api.Material
    ) -> tuple[list[Mapping[str, api.Value]], api.Value]:
        """Return the flows that enter beside the fuel, and their energy."""
        combustion.check_species(sheet, oxygen.flows)
        _, pressure, energy = gas.energy_of(sheet, "oxygen", oxygen)
        self._check_pressure(sheet, "oxygen", pressure)
        fluids = [oxygen.flows, self._carriers(sheet)]
        if self.steam is not None:
            water = steam.entering(sheet, "steam", self.steam).stream()
            assert water.pressure is not None
            self._check_pressure(sheet, "steam", water.pressure)
            fluids.append(water.species_flows())
            energy += water.energy_flow()
        return fluids, energy

    def _check_pressure(self, sheet: api.Sheet, port: str, pressure: api.Value) -> None:
        message = f"its {port}, at {{given}}, cannot enter at {{own}}. Raise the {port}'s pressure."
        own = sheet.convert(self.pressure, "bar")
        sheet.require(pressure >= 0.999 * own, message, given=pressure, own=own)

    def _carriers(self, sheet: api.Sheet) -> dict[str, api.Value]:
        """Declare the water and the nitrogen that come by no port, and the power to feed it."""
        fuel, is_slurry = self.fuel.mass_flow, self.fuel.traits.get("feed") == "slurry"
        water = sheet.value("moderator", 0 if is_slurry else 0.15, source=_FOR_DRY_FEED) * fuel
        gas = sheet.value("transport_gas", 0 if is_slurry else 0.08, source=_FOR_DRY_FEED) * fuel
        flows = {"H2O": water / api.molar_mass("H2O"), "N2": gas / api.molar_mass("N2")}
        sheet.enters("Moderator and transport gas", flows)
        power = isothermal_work(flows["N2"], AMBIENT, ATMOSPHERIC, self.pressure)
        power /= f"{ISOTHERMAL_EFFICIENCY} %"
        power += (water + fuel if is_slurry else water) * steam.pump_work(self.pressure)
        sheet.consumes(sheet.value("power", power, "MW", "Power to feed it"))
        return flows

    def _ask_for_oxygen(self, sheet: api.Sheet, solids: Mapping[str, api.Value]) -> api.Value:
        guess = solids["C"] / 2 + solids.get("H2O", 0) / 10
        demand = sheet.unknown(
            "oxygen_demand",
            guess,
            "kmol/h",
            "O2 asked for",
            limits=api.POSITIVE,
            advice=_NO_BALANCE,
        )
        sheet.tally(demands.OXYGEN, demand)
        given = sheet.value(
            "oxygen_supplied", self.oxygen.flow("O2"), "kmol/h", source=MASS_BALANCE
        )
        message = (
            "it needs {needed} of O2 and gets {given}. Behind a splitter, let a specification vary "
            "the fraction until its oxygen_supplied equals its oxygen_demand. Or set the ASU's "
            "oxygen_flow, and its temperature will follow."
        )
        sheet.require(abs(given - demand) <= 1e-4 * demand, message, needed=demand, given=given)
        return demand

    def _check_gas(self, sheet: api.Sheet, flows: Mapping[str, api.Value]) -> None:
        message = (
            "its oxygen burns all of the fuel, and leaves no syngas. Dry the fuel, or use less."
        )
        for fuel in ("CO", "H2"):
            sheet.require(flows[fuel] > 0, message)

    def _slag(self, sheet: api.Sheet, char: api.Value, hot: api.Value) -> api.Value:
        """Declare the slag, and return the energy that it takes out."""
        ash = self.fuel.composition.get("ash", 0) * self.fuel.mass_flow
        slag = ash + char * api.molar_mass("C")
        slag = sheet.value("slag_flow", slag, "tonne/h", "Slag", source=MASS_BALANCE)
        energy = slag * _SLAG_HEAT * (hot - AMBIENT) + char * exotherm("CO2")
        energy = sheet.value("slag_energy", energy, "MW", "Heat and carbon in the slag")
        sheet.leaves("Slag", ash, {"C": char}, energy)
        return energy

    def _loss_by_difference(self, sheet: api.Sheet, lost: api.Value) -> api.Value:
        if self.heat_loss is not None:
            sheet.refuse(
                "its oxygen, its temperature and its heat_loss are all set, and two of them give "
                "the third. Remove one."
            )
        message = (
            "its oxygen is too little for its temperature, by {heat}. Send it more, or leave the "
            "temperature unset."
        )
        sheet.require(lost >= 0, message, heat=sheet.convert(-lost, "MW"))
        sheet.value("heat_loss", lost / self.fuel.heat_flow)
        return lost

    def _name_results(self, sheet: api.Sheet, flows: Mapping[str, api.Value]) -> None:
        name_dry_gas(sheet, flows)
        ratio = self.oxygen.mass("O2") / sheet["fuel_feed"]
        sheet.value("oxygen_ratio", ratio, "kg/kg", "O2 per fuel as received", source=MASS_BALANCE)
        advice = "Dry the fuel, or check its analysis."
        valid = api.Range(40, source=api.assumed("any gasifier that is built"), advice=advice)
        efficiency = combustion.heat_of(flows) / self.fuel.heat_flow
        label = "Cold gas efficiency (HHV)"
        sheet.value("cold_gas_efficiency", efficiency, "%", label, valid=valid, headline=True)

    def cost(self, sheet: api.Sheet) -> None:
        bill = self.slag_price * sheet["slag_flow"]
        source = IGCC_REPORT["listing, ASH_COST"]
        sheet.variable_cost("slag_disposal", bill, source=source, category="consumables")
