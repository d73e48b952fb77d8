"""Selective non-catalytic reduction of NOx with urea, after Sargent & Lundy (2023)."""

from flowcost import api
from flowcost.plugins.emissions import controls, flue_gas, quantities, worksheet
from flowcost.plugins.emissions.flue_gas import BY_SNCR, NITROGEN_OXIDES, SNCR_FLOOR, nox_flow
from flowcost.plugins.sources import SNCR_REPORT

plugin = api.Plugin("sncr", api=2)

_TABLE, _INPUTS = SNCR_REPORT["Table 1"], SNCR_REPORT["Inputs"]
_COAL_FACTORS = {"bituminous": 1, "prb": 1.05, "lignite": 1.07}
_SEA_LEVEL = "14.7 psi"
_UREA = "CH4N2O"
_SIZES = api.Range(25, 1500, source=api.assumed("utility boilers; the report gives no range"))
_INLET_NOX = api.Range(high=1.5, source=api.assumed("a cyclone boiler with no controls"))


def _row(symbol: str) -> api.Source:
    return SNCR_REPORT[f"Table 1, {symbol}"]


@plugin.unit(
    "sncr",
    inlets={"flue_gas": api.Material},
    outlets={"flue_gas": api.Material},
    source=_TABLE,
    accounting="sargent_lundy",
)
class Sncr:
    """Injects urea into a coal boiler to remove NOx.

    Its power is lost from the plant's output, and the boiler burns more coal to evaporate the
    water. The worksheet's own figures per MWh and per ton price both.

    Ammonia slip and N2O are not modelled.
    """

    flue_gas: api.Material
    removal = api.parameter("%(NOx, captured)", 25, "NOx removed", limits=api.SHARE, symbol="K")
    at_limit = api.flag(False, "Remove as much as is achievable instead", source=_INPUTS)
    retrofit_factor = worksheet.retrofit_factor(SNCR_REPORT)
    elevation = api.parameter(
        "ft", 0, "Site elevation", source=_INPUTS, limits=api.Range(-1500, 20_000)
    )
    site_pressure = api.optional("psi", "Air pressure at the site", limits=(6.7, 15.6))
    auxiliary_share = api.parameter("%", 0.05, "Power used, share of gross power", symbol="O")
    include_power = api.flag(True, "Price the power used in the worksheet's VOM")
    include_heat_rate_penalty = api.flag(True, "Burn and pay for the added coal")
    urea_price = api.parameter(
        "$/short_ton(solution)", "350 USD_2021/short_ton", "Price of 50 % urea solution", symbol="Q"
    )
    power_price = api.parameter(
        "$/kWh(electric)", "0.06 USD_2021/kWh", "Price of power", symbol="R"
    )
    water_price = api.parameter("$/kgal(water)", "1 USD_2021/kgal", "Price of water", symbol="S")
    coal_price = api.optional(
        "$/MMBtu(HHV)", "Price of added coal, if not the boiler's", symbol="U"
    )

    def performance(self, sheet: api.Sheet) -> None:
        gas = self.flue_gas
        if not {"firing", "so2_rate"} <= gas.traits.keys():
            sheet.refuse(
                "SNCR is costed for one coal boiler, and this flue gas is not from one. "
                "Connect a coal_boiler, a pc_plant or a solid_fuel_boiler."
            )
        size = gas.amounts["gross_power"]
        size = sheet.value(
            "size", size, "MW", "Unit size", source=_row("A"), valid=_SIZES, limits=api.POSITIVE
        )
        heat = sheet.value("heat_input", gas.amounts["heat_input"], "MMBtu/h", source=_row("I"))
        rate = nox_flow(gas) / heat
        rate = sheet.value(
            "inlet_nox",
            rate,
            "lb/MMBtu",
            "Inlet NOx",
            source=_row("D"),
            valid=_INLET_NOX,
            limits=api.POSITIVE,
        )
        self._check_service(sheet)
        self._reagent(sheet, heat, rate, self._removal(sheet, size, rate))
        load = sheet.value("auxiliary_power", self.auxiliary_share * size, "MW", source=_row("O"))
        sheet.consumes(load)
        if self.include_power:
            controls.price_energy(sheet, load, self.power_price, _row("VOMP"))
        sheet.outlet("flue_gas", self._treated(sheet))
        sheet.tally(quantities.NOX_REMOVED, sheet["nox_removed"])
        controls.count_cost(sheet, quantities.NOX_CONTROL_COST)

    def _check_service(self, sheet: api.Sheet) -> None:
        is_treated = flue_gas.is_treated(self.flue_gas, flue_gas.BY_SCR, flue_gas.BY_FILTER)
        message = (
            "its gas has been cooled or treated, and urea reacts only in the hot gas of the "
            "furnace. Connect it straight to the boiler, ahead of any unit but burners."
        )
        sheet.warn(is_treated, message)
        if "coal" not in self.flue_gas.traits:
            message = "its boiler burns gas, and it is costed as for bituminous coal. Try an scr."
            sheet.warn(sheet["size"] > 0, message)

    @property
    def _is_cfb(self) -> bool:
        return bool(self.flue_gas.traits["firing"] == "cfb")

    def _reagent(
        self, sheet: api.Sheet, heat: api.Value, rate: api.Value, removal: api.Value
    ) -> None:
        source = _row("L").noting("162 lb/h in the example, which one page misreads as 182")
        removed = rate * heat * removal
        removed = sheet.value("nox_removed", removed, "lb/h", "NOx removed", source=source)
        used = 0.25 if self._is_cfb else api.where(api.above(rate, "0.3 lb/MMBtu"), 0.25, 0.15)
        used = sheet.value("utilisation", used, "%", "Urea utilisation", source=_row("UF"))
        urea = removed / used * 30 / 46
        urea = sheet.value("urea", urea, "lb/h", "Urea, as 100 %", source=_row("M"), headline=True)
        water = sheet.value("dilution_water", 19 * urea, "lb/h", source=_row("N"))
        added = sheet.value("added_heat", water * "1175 Btu/lb", "MMBtu/h", source=_row("V"))
        sheet.value("heat_rate_penalty", added / heat, "%", source=_row("V"), headline=True)

    def _removal(self, sheet: api.Sheet, size: api.Value, rate: api.Value) -> api.Value:
        """Return the removal that applies, and warn where it passes the report's limits."""
        gas, after = self.flue_gas, ""
        size = gas.traits.get("boiler_size", size)  # a bypass makes no furnace smaller
        by_size = api.where(
            api.above(size, "400 MW"), 0.15, api.where(api.at_least(size, "200 MW"), 0.20, 0.25)
        )
        limit = 0.5 if self._is_cfb else by_size
        if BY_SNCR in gas.amounts:  # the limit is for all the SNCR on one boiler
            limit = flue_gas.limit_in_series(limit, gas.amounts[BY_SNCR], nox_flow(gas))
            after = ", after what the SNCR upstream removes"
        limit = sheet.value("removal_limit", limit, "%", "Limit for this boiler", source=_INPUTS)
        floor = f"{SNCR_FLOOR} lb/MMBtu"
        best = api.minimum(limit, api.maximum(1 - floor / rate, 0))
        best = sheet.value("achievable_removal", best, "%", source=_INPUTS)
        if self.at_limit:
            message = f"its inlet NOx, {{rate}}, is not above the {floor} that SNCR can reach."
            sheet.require(api.above(rate, floor), f"{message} Leave SNCR out.", rate=rate)
            sheet.require(limit > 1e-9, "the SNCR upstream has reached the limit. Leave this out.")
        removal = best if self.at_limit else self.removal
        removal = sheet.value("applied_removal", removal, "%", source=_row("K"), headline=True)
        message = f"a removal of {{asked}} is above the limit of {{limit}} at {{size}}{after} "
        message += f"[{_INPUTS}]. Lower the removal, or set at_limit = true."
        sheet.warn(removal > limit * (1 + 1e-9), message, asked=removal, limit=limit, size=size)
        sheet.value(
            "outlet_nox",
            (1 - removal) * rate,
            "lb/MMBtu",
            "Outlet NOx",
            source=_INPUTS,
            valid=api.Range(SNCR_FLOOR, advice="Lower the removal, or set at_limit = true."),
            headline=True,
        )
        return removal

    def _treated(self, sheet: api.Sheet) -> api.Material:
        """Return the gas with less NOx, and with what the urea, water and added coal become."""
        gas = self.flue_gas
        added = gas.portion(sheet["heat_rate_penalty"] if self.include_heat_rate_penalty else 0)
        flue_gas.count_fuel(sheet, added)
        urea = sheet["urea"] / api.molar_mass(_UREA)
        sheet.tally(api.plant.CO2_PRODUCED, added.mass("CO2") + urea * api.molar_mass("CO2"))
        flows = {species: flow + added.flows[species] for species, flow in gas.flows.items()}
        left = 1 - sheet["applied_removal"]
        flows |= {oxide: left * gas.flow(oxide) for oxide in NITROGEN_OXIDES}
        flows["CO2"] += urea
        water = sheet["dilution_water"] / api.molar_mass("H2O")
        flows["H2O"] = flows.get("H2O", 0) + water
        fuel = [total.name for total in flue_gas.FUEL_TOTALS if total.name in gas.amounts]
        amounts = {name: gas.amounts[name] + added.amounts[name] for name in fuel}
        amounts[BY_SNCR] = sheet["nox_removed"] + gas.amounts.get(BY_SNCR, 0)
        added_heat, small = (
            sheet["added_heat"],
            sheet["urea"] + sheet["nox_removed"] + nox_flow(added),
        )
        sheet.enters("Urea and dilution water", {_UREA: urea, "H2O": water})
        sheet.enters("Added coal and its flue gas", added, added_heat)
        sheet.enters("Oxygen that burns the urea", rest="O", most=small)
        sheet.leaves("N2 and water from the urea and the NOx", rest="H N O", most=small)
        sheet.leaves("Heat lost", rest="energy", most=2 * added_heat)
        return gas.replace(flows=flows, amounts={**gas.amounts, **amounts})

    def cost(self, sheet: api.Sheet) -> None:
        self._base_modules(sheet)
        solution = 2 * sheet["urea"]
        sheet.variable_cost("reagent", solution * self.urea_price, "Urea", source=_row("VOMR"))
        water = sheet["dilution_water"] * "0.12 gal/lb"
        sheet.variable_cost("water", water * self.water_price, source=_row("VOMM"))
        if self.include_heat_rate_penalty:
            price = sheet.upstream(quantities.FUEL_PRICE)
            if price is None and self.coal_price is None:
                sheet.refuse("its boiler states no price for the added coal. Set coal_price.")
            price = sheet.value("coal_price", 0 if price is None else price, source=_row("U"))
            coal = sheet["added_heat"] * price
            sheet.variable_cost("added_coal", coal, source=_row("VOMB"), category="fuel")

    def _base_modules(self, sheet: api.Sheet) -> None:
        traits, size, retrofit = self.flue_gas.traits, sheet["size"], self.retrofit_factor
        boiler = sheet.value("boiler_factor", 0.75 if self._is_cfb else 1, source=_row("BT"))
        rank = traits.get("coal", "bituminous")
        coal = sheet.value("coal_factor", _COAL_FACTORS[rank], source=_row("G"))
        heat = sheet["heat_input"] / size / "10000 Btu/kWh"
        heat = sheet.value("heat_rate_factor", heat, "", source=_row("H"))
        megawatts = size.number("MW")

        system = boiler * retrofit * coal * 253_000 * (megawatts * heat) ** 0.42
        system = system.times("USD_2021") * self._pressure_ratio(sheet)
        sheet.capital("base_system", system, "Injectors and reagent system", source=_row("BMS"))

        heater = api.constant(0)
        if rank == "bituminous":
            heater = 69_000 * retrofit * (megawatts * coal * heat) ** 0.78
            heater = api.where(api.at_least(traits["so2_rate"], "3 lb/MMBtu"), heater, 0)
        # Our scan often reads 6 as 8, so Table 2's 69,000 is taken.
        source = SNCR_REPORT["Table 2, BMA"].noting("Table 1 reads 89,000; no example tests it")
        sheet.capital("air_heater", heater.times("USD_2021"), source=source)

        rest = boiler * 448_000 * sheet["nox_removed"].number("lb/h") ** 0.12 * megawatts**0.33
        source = _row("BMB").noting("it takes no retrofit factor")
        sheet.capital("balance_of_plant", rest.times("USD_2021"), source=source)

    def _pressure_ratio(self, sheet: api.Sheet) -> api.Value:
        # The ratio is then 1.21 at one mile, which the report rounds to 1.2.
        thinning = (1 - self.elevation / "145442 ft") ** 5.2559
        pressure = api.where(api.above(self.elevation, "500 ft"), thinning, 1) * _SEA_LEVEL
        source = api.assumed("the standard atmosphere; up to 500 ft the report takes sea level")
        pressure = sheet.value("site_pressure", pressure, source=source)
        label = "Sea-level over site pressure"
        return sheet.value("pressure_ratio", _SEA_LEVEL / pressure, "", label, source=_INPUTS)

    def results(self, sheet: api.Sheet) -> None:
        controls.annual_cost(sheet)
        worksheet.per_output(sheet, sheet["size"])
        worksheet.per_ton(sheet, "NOx", sheet["nox_removed"])
