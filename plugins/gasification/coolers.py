"""Syngas cooling: by raising steam and then with cooling water, or by a water quench."""

from flowcost import api
from flowcost.api import steam_tables
from flowcost.plugins.gasification import chen
from flowcost.plugins.gasification.common import SYNGAS, pressure_drop, syngas_state, unit
from flowcost.plugins.power import cooling, raising
from flowcost.plugins.properties import gas, steam
from flowcost.plugins.sizing import log_mean
from flowcost.plugins.sources import typical

_CONDENSATE = {"condensate": api.Port(api.Steam, optional=True)}
_HOTTEST = api.Range(
    None,
    650,
    source=api.assumed("Chen's exchangers are those of a shift plant"),
    advice='A radiant cooler is in the price of its gasifier: set cost_model = "included".',
)


@unit(
    "syngas_cooler",
    inlets={**SYNGAS, **raising.FEEDWATER},
    outlets={**SYNGAS, **raising.STEAM, **_CONDENSATE},
    accounting="epri",
    factors=chen.SHIFT_FACTORS,
)
class Cooler(raising.SteamRaiser, cooling.WaterCooled, chen.Trains):
    """Cools a gas, and condenses the water that it cannot hold.

    It raises as much steam as its pinch allows, if its steam outlet is connected. Cooling water
    takes the rest of the heat.
    """

    syngas: api.Material
    outlet_temperature = typical(
        "degC", 40, "Outlet temperature", (25, None), limits=api.Range(20, 1700)
    )
    pinch = typical(
        "K(difference)", 10, "Least difference from gas to water", (5, None), limits=api.POSITIVE
    )
    pressure_drop = pressure_drop(2)

    def performance(self, sheet: api.Sheet) -> None:
        hot, pressure, energy = syngas_state(sheet, self.syngas)
        cold, pressure = self.outlet_temperature, pressure * (1 - self.pressure_drop)
        message = "its gas enters at {hot}, below its outlet_temperature. Lower that."
        sheet.require(hot >= cold, message, hot=hot)

        def cool(name: str, label: str, to: api.Value) -> tuple[api.Material, api.Steam]:
            """Name the heat that the gas gives down to a temperature, and return it there."""
            to = sheet.value(f"{name}_temperature", to, "degC", f"{label}, down to")
            left, water = gas.cooled(sheet, f"{name}_condensed", self.syngas.flows, to, pressure)
            heat = energy - api.gas_energy(left.flows, to) - water.energy_flow()
            sheet.value(name, heat, "MW", label)
            return left, water

        left, water = cool("duty", "Heat taken from the gas", cold)
        drum = self.drum(sheet, "5.5 bar", hot - self.pinch)
        warmest = api.maximum(cold, drum.water.temperature + self.pinch)
        cool("usable_heat", "Heat above the feedwater", warmest)
        cool("boiling_heat", "Heat above the pinch", api.maximum(cold, drum.boiling + self.pinch))
        latent = drum.enthalpy - steam_tables.boiling_water_enthalpy(drum.pressure)
        used = self.raise_steam(sheet, drum, sheet["usable_heat"], sheet["boiling_heat"] / latent)
        if sheet.is_connected("steam"):
            message = "its gas is too cool to boil water at {boiling}. Lower its steam_pressure."
            sheet.warn(used <= 0, message, boiling=drum.boiling)
        cooling.reject(sheet, sheet["duty"] - used)
        sheet.outlet(
            "syngas", self.syngas.replace(flows=left.flows, temperature=cold, pressure=pressure)
        )
        if sheet.is_connected("condensate"):
            sheet.outlet("condensate", water)
        else:
            sheet.leaves("Condensate", water)

    def cost(self, sheet: api.Sheet) -> None:
        assert self.syngas.temperature is not None
        trains = self._trains(sheet, self.syngas.molar_flow, chen.SHIFT_GAS)
        label = "Inlet temperature, as costed"
        hot = sheet.value(
            "costed_temperature", self.syngas.temperature, "degC", label, valid=_HOTTEST
        )
        cold, boiling = self.outlet_temperature, sheet["boiling_point"]
        between = api.minimum(hot, api.maximum(cold, boiling + self.pinch))
        between = api.where(sheet["steam_duty"] > 0, between, hot)
        for name, duty, ends in (
            ("boiler", "steam_duty", (hot - boiling, between - boiling)),
            ("water_cooler", "cooling_duty", (between - cooling.RETURN, cold - cooling.SUPPLY)),
        ):
            # An exchanger that has no duty may have no difference either.
            mean = log_mean(*(api.maximum(end, "1 K") for end in ends)).number("K")
            each = api.maximum(sheet[duty].number("kW"), 0) / trains
            self._book(sheet, name, chen.gas_liquid_exchanger(mean, each))


@unit(
    "syngas_quench",
    inlets=SYNGAS,
    outlets=SYNGAS,
    accounting="epri",
    costed_by={"cost_model": "rubin_condensate_treatment"},
)
class Quench:
    """Saturates a hot gas with water, and scrubs out its HCl.

    Its heat stays in the gas as steam, for a shift or for a cooler downstream.
    """

    syngas: api.Material
    pressure_drop = pressure_drop(2)

    def performance(self, sheet: api.Sheet) -> None:
        hot, pressure, energy = syngas_state(sheet, self.syngas)
        pressure *= 1 - self.pressure_drop
        steam.check_pressure(sheet, pressure)
        dry = {name: n for name, n in self.syngas.flows.items() if name not in ("H2O", "HCl")}
        if not dry:
            sheet.refuse("its gas is only water or HCl. Connect a syngas.")
        guess = api.minimum(hot, steam_tables.boiling_point(pressure / 2))
        advice = "Its gas may be too cold to take up water."
        cool = sheet.unknown("temperature", guess, "degC", limits=(0.1, 373), advice=advice)
        mole = api.constant("1 kmol/h")
        vapour = (energy - api.gas_energy(dry, cool)) / api.gas_energy({"H2O": mole}, cool) * mole
        flows = dry | {"H2O": sheet.value("vapour", vapour, "kmol/h", "Water in the gas")}
        whole = sheet.value("quenched_flow", api.total(flows.values()), "kmol/h", "Quenched gas")
        sheet.solve(cool, steam_tables.vapour_pressure(cool), pressure * flows["H2O"] / whole)
        water = (flows["H2O"] - self.syngas.flow("H2O")) * api.molar_mass("H2O")
        water = sheet.value("water", water, "kg/s", "Water evaporated")
        message = "its gas is beyond saturation already. Use a syngas_cooler."
        sheet.require(water > -1e-6 * self.syngas.mass_flow, message)
        sheet.enters("Quench water", steam.fresh_water(water))
        sheet.leaves("Chloride in the blowdown", {"HCl": self.syngas.flow("HCl")})
        sheet.outlet(
            "syngas", self.syngas.replace(flows=flows, temperature=cool, pressure=pressure)
        )
