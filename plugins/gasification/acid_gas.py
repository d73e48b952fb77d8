"""Acid gas removal with Selexol: sulfur alone, or sulfur and then CO2."""

from flowcost import api
from flowcost.plugins import igcc_costs
from flowcost.plugins.emissions import controls
from flowcost.plugins.gasification import chen, selexol
from flowcost.plugins.gasification.common import (
    BELOW_100,
    SYNGAS,
    flow_of,
    pressure_drop,
    syngas_state,
    unit,
)
from flowcost.plugins.power import cooling, extraction
from flowcost.plugins.sources import CHEN, IGCC_REPORT, MASS_BALANCE, typical

_SULFUR = ("H2S", "COS")
# These dissolve wholly, and leave with the solvent's water.
_WASHED = ("H2O", "HCl")
_SERVICE = api.assumed("a physical solvent needs a cool gas under pressure")
_PRESSURES = api.Range(15, 90, source=_SERVICE, advice="Compress its gas, or use an amine.")
_TEMPERATURES = api.Range(None, 60, source=_SERVICE, advice="Put a syngas_cooler upstream.")
_REBOILER = "140 degC"  # assumed
_EXCHANGER_DIFFERENCE = 10  # K; assumed


@unit(
    "acid_gas_removal",
    inlets={**SYNGAS, **extraction.INLETS},
    outlets={
        **SYNGAS,
        "acid_gas": api.Port(api.Material, optional=True),
        "co2": api.Port(api.Material, optional=True),
        **extraction.OUTLETS,
    },
    accounting="epri",
    factors=chen.SELEXOL_FACTORS,
)
class AcidGasRemoval(selexol.CarbonStage, extraction.SteamHeated, cooling.WaterCooled, chen.Trains):
    """Washes a cool syngas with Selexol. Its co2 outlet, if connected, adds a stage for CO2.

    Its sulfur leaves by acid_gas, with COS counted as if hydrolysed. Its gas leaves dry.
    """

    syngas: api.Material
    sulfur_removal = typical(
        "%",
        98,
        "Share of the H2S and COS removed",
        (90, 99.95),
        source=IGCC_REPORT["Input Parameters"],
        limits=BELOW_100,
    )
    acid_gas_strength = typical(
        "%(volume)", 40, "Sulfur gases in the acid gas", (20, 90), limits=api.SHARE
    )
    stripping_heat = typical(
        "kJ(thermal)/kg(solvent)", 150, "Heat to strip the sulfur, per solvent", (50, 400)
    )
    pressure_drop = pressure_drop(2)
    solvent_price = api.parameter("$/lb(solvent)", "1.96 USD_2000/lb", source=CHEN)
    solvent_loss = api.parameter("%/yr", 10, "Share of the solvent lost", source=CHEN)
    solvent_holdup = api.parameter(
        "min", 30, "Solvent held, as a time's flow", source=api.assumed("a usual plant")
    )
    hydrolysis_share = api.parameter(
        "%", 5, "COS hydrolysis, share of the sulfur stage's cost", source=IGCC_REPORT["footnote 8"]
    )

    def performance(self, sheet: api.Sheet) -> None:
        temperature, pressure, _ = syngas_state(sheet, self.syngas)
        sheet.value("inlet_temperature", temperature, "degC", valid=_TEMPERATURES)
        sheet.value("inlet_pressure", pressure, "bar", valid=_PRESSURES)
        washed = {name: self.syngas.flows[name] for name in _WASHED if name in self.syngas.flows}
        sheet.leaves("Water and chloride", washed)
        flows = {name: flow for name, flow in self.syngas.flows.items() if name not in washed}
        gas, self._is_sour = self.syngas.replace(flows=flows), not flows.keys().isdisjoint(_SULFUR)
        self._captures = sheet.is_connected("co2")
        self._check_ports(sheet)
        loads, heat, products = [], api.constant("0 MW"), []
        if self._is_sour:
            products.append(self._remove_sulfur(sheet, gas))
            gas, heat = _less(gas, products[-1]), sheet["reboiler_duty"]
            loads.append(sheet["sulfur_stage_power"])
        if self._captures:
            products.append(self._remove_co2(sheet, gas))
            gas = _less(gas, products[-1])
            loads.append(sheet["co2_stage_power"])
        self.take_steam(sheet, heat, _REBOILER)
        power = sheet.value("power", api.total(loads), "MW", headline=True)
        sheet.consumes(power)
        sheet.outlet("syngas", gas.replace(pressure=pressure * (1 - self.pressure_drop)))
        sheet.value("syngas_flow", gas.mass_flow, "kg/s", "Treated gas", source=MASS_BALANCE)
        cooling.reject(sheet, power + heat + api.gas_energy(washed, temperature))

    def _check_ports(self, sheet: api.Sheet) -> None:
        if self._is_sour != sheet.is_connected("acid_gas"):
            sheet.refuse(
                "its gas holds sulfur, which must go somewhere. Connect acid_gas to a "
                "sulfur_recovery."
                if self._is_sour
                else "its gas holds no H2S or COS. Disconnect its acid_gas."
            )
        if self._captures and "CO2" not in self.syngas.flows:
            sheet.refuse("its gas holds no CO2. Disconnect its co2, or shift the gas first.")
        if not (self._is_sour or self._captures):
            sheet.refuse("its gas holds no H2S or COS. Connect its co2, or leave it out.")

    def _remove_sulfur(self, sheet: api.Sheet, gas: api.Material) -> api.Material:
        assert gas.pressure is not None
        flows = {x: self.sulfur_removal * gas.flows[x] for x in _SULFUR if x in gas.flows}
        if "CO2" in gas.flows:
            slip = api.total(flows.values()) * (1 / self.acid_gas_strength - 1)
            slip = api.minimum(slip, gas.flow("CO2") / 2)
            source = api.assumed("what dilutes the acid gas, up to half of the CO2")
            flows["CO2"] = sheet.value("co2_slip", slip, "kmol/h", "CO2 in it", source=source)
        share = flow_of(gas, _SULFUR) / gas.molar_flow
        valid = api.Range(None, 5, source=api.assumed("the syngas of a coal or a coke"))
        sheet.value("inlet_sulfur", share, "%", source=MASS_BALANCE, valid=valid)
        least = gas.molar_flow / (gas.pressure * selexol.H2S * selexol.solubility(selexol.LEAN))
        solvent = selexol.excess(self.sulfur_removal, gas.pressure) * least
        source = api.assumed("Chen's rule for CO2, with his solubility of H2S")
        solvent = sheet.value("sulfur_solvent_flow", solvent, "lbmol/h", source=source)
        sheet.value("reboiler_duty", self.stripping_heat * solvent * selexol.SOLVENT_MASS, "MW")
        pump = gas.pressure * solvent * selexol.SOLVENT_VOLUME / self.pump_efficiency
        source = api.assumed("the pump, and a chiller for a tenth of the reboiler's heat")
        power = pump + self._chiller(pump + sheet["reboiler_duty"] / 10)
        sheet.value("sulfur_stage_power", power, "MW", source=source)
        acid_gas = api.Material(flows, gas.temperature, api.minimum(gas.pressure, "2 bar"))
        sheet.outlet("acid_gas", acid_gas)
        return acid_gas

    def _remove_co2(self, sheet: api.Sheet, gas: api.Material) -> api.Material:
        assert gas.pressure is not None
        product = api.Material(self._absorb(sheet, gas), gas.temperature, self.first_flash)
        power = self._machines(sheet, gas.pressure, product.flow("CO2"))
        sheet.value("co2_stage_power", power, "MW", source=CHEN)
        taken = sheet.value("co2_captured", product.mass("CO2"), "tonne/h", "CO2 captured")
        sheet.captures(taken, "co2")
        sheet.outlet("co2", controls.as_product(product, is_paid=False), prices={})
        return product

    def cost(self, sheet: api.Sheet) -> None:
        solvents = [sheet[x] for x in ("sulfur_solvent_flow", "solvent_flow") if x in sheet]
        lost = api.total(solvents) * selexol.SOLVENT_MASS * self.solvent_holdup * self.solvent_loss
        sheet.variable_cost(
            "solvent", lost * self.solvent_price, source=CHEN, category="consumables"
        )
        if self._is_sour:
            flow = self.syngas.molar_flow.number("lbmol/h")
            cost = igcc_costs.selexol(flow, self.sulfur_removal, self.hydrolysis_share)
            source = IGCC_REPORT["listing, DCS"]
            sheet.capital("sulfur_stage", cost.times("kUSD_2000"), source=source)
        if self._captures:
            self._cost_co2_stage(sheet)

    def _cost_co2_stage(self, sheet: api.Sheet) -> None:
        trains = self._trains(sheet, self.syngas.molar_flow, chen.SELEXOL_GAS)
        atm = sheet["inlet_pressure"].number("atm")
        solvent = sheet["solvent_flow"] / trains
        kg_s = (solvent * selexol.SOLVENT_MASS).number("kg/s")

        def hp(machine: str) -> api.Value:
            return sheet[f"{machine}_power"].number("hp") / trains

        absorber = chen.absorber(atm, (solvent + sheet["train_size"]).number("lbmol/h"))
        message = (
            "Chen's absorber costs less than nothing at so small a size. Use another cost_model."
        )
        sheet.require(absorber > 0, message)
        precooling = api.maximum(sheet["inlet_temperature"] - self.absorber_temperature, "0 K")
        precooling = sheet["train_size"] * selexol.GAS_HEAT * precooling
        outlets = (sheet[f"{key}_pressure"].number("atm") for key in ("sump", "letdown"))
        for name, train in {
            "absorber": absorber,
            "first_turbine": chen.recovery_turbine(hp("first_turbine"), next(outlets)),
            "second_turbine": chen.recovery_turbine(hp("second_turbine"), next(outlets)),
            "sump": chen.sump(kg_s),
            "flash_tanks": 3 * chen.flash_tank(kg_s),
            "recycle_compressor": chen.recycle_compressor(hp("recycle")),
            "second_flash_compressor": chen.flash_compressor(hp("second_flash")),
            "third_flash_compressor": chen.flash_compressor(hp("third_flash")),
            "pump": chen.solvent_pump(hp("pump")),
            "chiller": chen.refrigeration(
                solvent.number("lbmol/h"), sheet["solvent_chilling"].number("K")
            ),
            "feed_exchanger": chen.gas_gas_exchanger(
                atm, api.constant(_EXCHANGER_DIFFERENCE), precooling.number("kW")
            ),
        }.items():
            self._book(sheet, name, train)

    def results(self, sheet: api.Sheet) -> None:
        super().results(sheet)
        extraction.check(sheet)


def _less(gas: api.Material, taken: api.Material) -> api.Material:
    return gas.with_flows(**{name: gas.flow(name) - flow for name, flow in taken.flows.items()})
