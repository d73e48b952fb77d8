"""The units of a flowsheet that `flowcost draft` writes. They replay a simulation."""

from types import MappingProxyType

from flowcost import api
from flowcost.plugins.properties.mixtures import MaterialFeed, check_species, normalised
from flowcost.plugins.sources import MASS_BALANCE

plugin = api.Plugin("simulated", api=2, yields=True)

SIMULATION = api.Source("the simulation's own figures")
HEURISTICS = api.Source(
    "Turton et al.",
    "Turton et al., Analysis, Synthesis, and Design of Chemical Processes; second-hand, as its "
    "solutions manual quotes it",
)["Table 11.11, heuristic 8"]
# Overall coefficients for estimating, in W/m2/K.
_COEFFICIENTS = {
    "condenser": 850,
    "reboiler": 1140,
    "water_liquid": 850,
    "liquid_liquid": 280,
    "liquid_gas": 60,
    "gas_gas": 30,
}
_ENERGY = "Heat, work and departure from ideal gases"
_UNLISTED = "Streams that the export lacks"


def _ports(side: str, count: int) -> dict[str, api.Port]:
    return {f"{side}{n}": api.Port(api.Material, optional=True) for n in range(1, count + 1)}


@plugin.unit(
    "simulated_stream",
    outlets={"material": api.Port(api.Material, optional=True)},
    source=MASS_BALANCE,
    accounting="none",
)
class SimulatedStream(MaterialFeed):
    """A stream of a simulation. It is a feed once it is connected, and until then only listed."""

    def performance(self, sheet: api.Sheet) -> None:
        super().performance(sheet)
        if not sheet.is_connected("material"):  # it may be another listed stream, further on
            sheet.tally(api.plant.CO2_PRODUCED, 0)


@plugin.unit("simulated_block", inlets=_ports("in", 8), outlets=_ports("out", 6), source=SIMULATION)
class SimulatedBlock:
    """A block of a simulation, which sends out the streams that the simulator found.

    Its elements must balance. Its energy closes by difference, since its streams need not be ideal
    gases. It has no cost until it is given a cost_model.
    """

    molar_flow = api.table("kmol/h", label="Molar flow, by outlet")
    temperature = api.table("degC", label="Temperature, by outlet")
    pressure = api.table("bar", label="Pressure, by outlet", limits=api.POSITIVE)
    composition = api.table("%(volume, wet)", label="Mole fraction, by outlet and species")
    balanced = api.flag(True, "Whether its streams are all here, so that its elements balance")
    power = api.optional("kW(shaft, electric)", "Shaft power, as a size to cost it by")

    class Drafted:
        """How `flowcost draft` has each kind of block costed."""

        cost_model = "turton"
        equipment = MappingProxyType(
            {
                "pump": "centrifugal_pump",
                "compressor": "centrifugal_compressor",
                "turbine": "axial_gas_turbine",
                "steam turbine": "steam_turbine_drive",
                "exchanger": "fixed_tube_exchanger",
                "motor": "enclosed_motor",
            }
        )
        smallest_motor = 75  # kW, where the motor's curve starts

    def performance(self, sheet: api.Sheet) -> None:
        tables = (self.molar_flow, self.temperature, self.pressure, self.composition)
        for port in dict.fromkeys(key.partition(".")[0] for table in tables for key in table):
            sheet.outlet(port, self._outlet(sheet, port))
        for declare in (sheet.enters, sheet.leaves):
            declare(_ENERGY, rest="energy")
            if not self.balanced:
                declare(_UNLISTED, rest="matter")

    def _outlet(self, sheet: api.Sheet, port: str) -> api.Material:
        start = f"{port}."
        shares = {
            k.removeprefix(start): x for k, x in self.composition.items() if k.startswith(start)
        }
        state = (self.molar_flow, self.temperature, self.pressure)
        if not (shares and all(port in table for table in state)):
            sheet.refuse(
                f"its outlet '{port}' is not complete. Set molar_flow.{port}, temperature.{port}, "
                f"pressure.{port} and composition.{port}.SPECIES."
            )
        check_species(sheet, "composition", shares)
        fractions = normalised(sheet, f"{port}_composition", shares)
        flows = {species: share * self.molar_flow[port] for species, share in fractions.items()}
        return api.Material(flows, self.temperature[port], self.pressure[port])


@plugin.unit(
    "simulated_exchanger", inlets=_ports("in", 2), outlets=_ports("out", 2), source=SIMULATION
)
class SimulatedExchanger(SimulatedBlock):
    """A simulated block with a countercurrent area, from its duty and its end temperatures."""

    duty = api.parameter("MW(thermal)", label="Heat transferred", limits=api.POSITIVE)
    hot_inlet = api.parameter("degC", label="Hot side, inlet temperature")
    hot_outlet = api.parameter("degC", label="Hot side, outlet temperature")
    cold_inlet = api.parameter("degC", label="Cold side, inlet temperature")
    cold_outlet = api.parameter("degC", label="Cold side, outlet temperature")
    service = api.choice([*_COEFFICIENTS], label="What its coefficient is taken for")
    heat_transfer_coefficient = api.optional("W/m2/K", "Overall coefficient", limits=api.POSITIVE)
    area = api.optional("m2", "Area", limits=api.POSITIVE)

    def performance(self, sheet: api.Sheet) -> None:
        super().performance(sheet)
        hot_end = sheet.value("hot_end_approach", self.hot_inlet - self.cold_outlet, "K")
        cold_end = sheet.value("cold_end_approach", self.hot_outlet - self.cold_inlet, "K")
        message = "its heat would flow uphill. Make the hot side the hotter at both ends."
        sheet.require((hot_end > 0) & (cold_end > 0), message)
        decay = api.log(hot_end / cold_end)
        mean = api.where(abs(decay) < 1e-6, cold_end, (hot_end - cold_end) / decay)
        source = api.assumed("countercurrent, with straight temperature profiles")
        mean = sheet.value("lmtd", mean, "K", "Log mean difference", source=source)
        usual = f"{_COEFFICIENTS[self.service]} W/m2/K"
        coefficient = sheet.value("heat_transfer_coefficient", usual, source=HEURISTICS)
        sheet.value("area", self.duty / (coefficient * mean), source=source)


def _outlets(count: int, flow: str) -> dict[str, object]:
    each = {"molar_flow": flow, "temperature": "40 degC", "pressure": "2 bar"}
    each_too = {**each, "composition": {"N2": "100 %"}}
    return {key: dict.fromkeys(_ports("out", count), item) for key, item in each_too.items()}


_NITROGEN = api.Material(
    {"N2": api.constant("60 kmol/h")}, api.constant("90 degC"), api.constant("2 bar")
)
plugin.example("simulated_stream", {"molar_flow": "60 kmol/h", "composition": {"N2": "100 %"}})
plugin.example("simulated_block", _outlets(6, "10 kmol/h"), inlets={"in1": _NITROGEN})
plugin.example(
    "simulated_exchanger",
    _outlets(2, "30 kmol/h")
    | {"duty": "24 kW", "service": "liquid_gas", "hot_inlet": "90 degC", "hot_outlet": "40 degC"}
    | {"cold_inlet": "25 degC", "cold_outlet": "35 degC"},
    inlets={"in1": _NITROGEN},
)
