"""The report's cost equations, as cost models for physical units."""

import functools
from collections.abc import Callable

from flowcost import api
from flowcost.plugins import igcc_costs
from flowcost.plugins.igcc import area
from flowcost.plugins.igcc.area import Area
from flowcost.plugins.sizing import size_of, trains_for
from flowcost.plugins.sources import IGCC_REPORT as REPORT

plugin = api.Plugin("igcc_costs", api=2, yields=True)

_LARGEST = 1.25  # times the report's train, before another is added; assumed


class Model(Area):
    """Trains of one area, sized by the value that the unit has under the name `usual`."""

    unit: object
    usual: str
    # The unit that the equation takes, and the size of the report's train in it.
    measure: str
    printed: float
    symbol: str
    equation: Callable[..., api.Value]
    operating_trains = api.optional("", "Operating trains", limits=(1, None), whole=True)  # type: ignore[assignment]
    sized_by = api.text("", "The value that gives the size, if not the usual one")

    def _size(self, sheet: api.Sheet, name: str, unit: str) -> api.Value:
        return size_of(sheet, self.unit, name, unit)

    def _others(self, sheet: api.Sheet) -> tuple[api.Value, ...]:
        """Return what the equation takes beside the size."""
        return ()

    def _book(self, sheet: api.Sheet, name: str, train: api.Value, symbol: str) -> None:
        sheet.capital(name, self.all_trains(train), source=REPORT[f"listing, {symbol}"])

    def cost(self, sheet: api.Sheet) -> None:
        size = self._size(sheet, self.sized_by or self.usual, self.measure)
        load = size / f"{_LARGEST * self.printed} {self.measure}"
        self.operating_trains = trains_for(sheet, "operating_trains", load)
        train = self.per_train(sheet, size, self.measure, self.printed)
        self._book(sheet, "direct_cost", self.equation(train, *self._others(sheet)), self.symbol)


class AirSeparation(Model):
    def _others(self, sheet: api.Sheet) -> tuple[api.Value, ...]:
        air = self._size(sheet, "air_temperature", "degF").number("degF")
        sheet.require(air > 0, "its cost equation takes only air above 0 degF. Raise that.")
        return self._size(sheet, "purity", ""), air

    def cost(self, sheet: api.Sheet) -> None:
        super().cost(sheet)
        if "nitrogen_power" in sheet:
            power = sheet["nitrogen_power"].number("hp") / sheet["operating_trains"]
            self._book(sheet, "nitrogen_compressor", igcc_costs.compressor(power), "DCN2COMP")


class HeatRecovery(Model):
    def _others(self, sheet: api.Sheet) -> tuple[api.Value, ...]:
        pressure = self._size(sheet, "hp_pressure", "psi")
        label = "Main steam pressure, as costed"
        pressure = sheet.value("costed_pressure", pressure, "psi", label, valid=area.HRSG_PRESSURES)
        return (pressure.number("psi"),)


class SteamTurbine(Model):
    def cost(self, sheet: api.Sheet) -> None:
        super().cost(sheet)
        if "exhaust_flow" in sheet:
            water = sheet["exhaust_flow"].number("lb/h") / sheet["operating_trains"]
            train = igcc_costs.boiler_feedwater(area.MAKEUP / area.CONDENSATE * water, water)
            self._book(sheet, "boiler_feedwater", train, "DCBFW")


def _condensate(lbmol_per_hour: api.Value) -> api.Value:
    return igcc_costs.condensate_treatment(igcc_costs.blowdown(lbmol_per_hour))


def _declare(
    name: str,
    doc: str,
    size: tuple[str, str],
    equation: Callable[..., api.Value],
    base: type[Model] = Model,
) -> None:
    """Declare the cost model of one of `area.AREAS`, given its usual size and that size's unit."""
    row = area.AREAS[name]
    members = {"__doc__": doc, "usual": size[0], "measure": size[1], "printed": row.train}
    members |= {"symbol": row.symbol, "equation": staticmethod(equation)}
    declare = functools.partial(plugin.cost_model, source=REPORT, accounting="epri")
    declare(f"rubin_{name}", factors=row.factors, capital_only=True)(type(name, (base,), members))


_declare(
    "coal_handling",
    "The IGCC report's coal handling and slurry preparation, by the fuel as received.",
    ("fuel_feed", "lb/h"),
    igcc_costs.coal_handling,
)
_declare(
    "asu",
    "The IGCC report's air separation unit, by its oxygen, with any nitrogen compressor.",
    ("pure_oxygen", "lbmol/h"),
    igcc_costs.air_separation,
    AirSeparation,
)
_declare(
    "gasifier",
    "The IGCC report's gasifier with its radiant cooler and quench, by the fuel as received.",
    ("fuel_feed", "lb/h"),
    igcc_costs.gasifier,
)
_declare(
    "condensate_treatment",
    "The IGCC report's treatment of the scrubber's blowdown, by the quenched syngas.",
    ("quenched_flow", "lbmol/h"),
    _condensate,
)
_declare(
    "gas_cooling",
    "The IGCC report's low-temperature gas cooling, by the syngas that enters.",
    ("syngas.mass_flow", "lb/h"),
    igcc_costs.gas_cooling,
)
_declare(
    "claus",
    "The IGCC report's Claus plant, by its sulfur.",
    ("sulfur_flow", "lb/h"),
    igcc_costs.claus,
)
_declare(
    "gas_turbine",
    "The IGCC report's GE 7FB gas turbines, by their shaft power.",
    ("power", "hp"),
    igcc_costs.gas_turbine,
)
_declare(
    "hrsg",
    "The IGCC report's HRSG, by the flow and the pressure of its main steam.",
    ("main_steam_flow", "lb/h"),
    igcc_costs.heat_recovery,
    HeatRecovery,
)
_declare(
    "steam_turbine",
    "The IGCC report's steam turbine and condenser, by power, with any feedwater treatment.",
    ("electric_power", "hp"),
    igcc_costs.steam_turbine,
    SteamTurbine,
)
