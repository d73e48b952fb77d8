"""A pipeline for dense CO2, at the standard size that costs least with its booster pumps."""

from flowcost import api
from flowcost.plugins.co2_transport import hydraulics, regressions
from flowcost.plugins.co2_transport.accounting import BASIS, CONTINGENCY, interest_share, plugin
from flowcost.plugins.co2_transport.hydraulics import PRESSURE_DROP, PROPERTIES, SIZES
from flowcost.plugins.emissions import controls, quantities, storage
from flowcost.plugins.sources import DEFINITION, ENERGY_BALANCE, MASS_BALANCE

_PRICES = api.Source(
    "CO2 Transportation Model",
    "gebbatron/CO2-Transportation-Model on GitHub; second-hand, in place of NETL's own prices",
)
_CHEAPEST = api.assumed("the standard size of least annual cost")
_CRITICAL = 73.8  # bar
_DENSE = api.Range(
    80, 200, source=PROPERTIES, advice="Density and viscosity are extrapolated; stay within it."
)
_GROUND = api.Range(0, 30, source=PROPERTIES, advice=_DENSE.advice)
_FLOWS = api.Range(
    10,
    3500,
    source=api.assumed("about 0.1 to 25 Mt a year"),
    advice="Less goes by road or rail, at a flat price; split more between pipelines.",
)
_INLET = api.Range(
    -10,
    50,
    source=api.assumed("usual for a buried line"),
    advice="It is sized at the ground's temperature. Bring the CO2 nearer to that first.",
)
_WATER = api.Range(
    high=650, source=api.assumed("usual for carbon steel"), advice="Wet CO2 corrodes it. Dry it."
)


@plugin.unit(
    "co2_pipeline",
    inlets={"co2": api.Material},
    outlets={"co2": api.Port(api.Material, optional=True)},
    source=BASIS,
    accounting="netl_pipeline",
)
class Pipeline:
    """Carries dense CO2 over level land, in the standard pipe that costs least with its pumps.

    Its booster pumps lie along the route, so they buy their power and are no load on the plant.
    It does not pay again for CO2 whose transport is in a flat price upstream.

    The size is chosen at the default contingency, without capital_factor or adjustments. CO2 that
    enters above max_pressure is let down to it.
    """

    co2: api.Material
    length, region, regression = regressions.LENGTH, regressions.REGION, regressions.REGRESSION
    diameter = api.optional("inch", "Nominal diameter", limits=regressions.DIAMETERS)
    wall_factor = api.parameter(
        "",
        1,
        "Multiplier on materials and labour, for a thicker wall",
        source=api.assumed("the cost of a natural gas pipe"),
        limits=api.POSITIVE,
    )
    inlet_pressure = api.optional("bar", "Pressure of the CO2 that enters", limits=api.POSITIVE)
    max_pressure = api.parameter(
        "bar", "2200 psig", "Design pressure, after a pump", valid=_DENSE, limits=(_CRITICAL, 500)
    )
    min_pressure = api.parameter(
        "bar", "1200 psig", "Least pressure", valid=_DENSE, limits=(_CRITICAL, None)
    )
    ground_temperature = api.parameter(
        "degC", 12, source=api.assumed("temperate"), valid=_GROUND, limits=(-10, 31)
    )
    roughness = api.parameter(
        "mm", 0.0457, "Roughness", source=api.assumed("commercial steel"), limits=(0, 2)
    )
    max_velocity = api.parameter(
        "m/s", 4, "Highest velocity", source=api.assumed("against erosion"), limits=api.POSITIVE
    )
    max_boosters = api.optional("", "Most booster stations allowed", whole=True)
    pump_efficiency = api.parameter("%", 75, source=_PRICES, limits=api.SHARE)
    station_price = api.parameter("$", "136000 USD_2024", "Station, fixed part", source=_PRICES)
    pump_price = api.parameter(
        "$/kW(electric, shaft)", "2150 USD_2024/kW", "Station, by power", source=_PRICES
    )
    tank_price = api.parameter("$", "1770000 USD_2024", "Surge tank", source=_PRICES)
    controls_price = api.parameter("$", "190000 USD_2024", "Control system", source=_PRICES)
    power_price = api.parameter(
        "$/MWh(electric)", "100 USD_2024/MWh", "Price of power", source=_PRICES
    )
    pipe_upkeep = api.parameter("%/yr", 2.5, "O&M, share of the pipe")
    equipment_upkeep = api.parameter("%/yr", 4, "O&M, share of the equipment")

    def performance(self, sheet: api.Sheet) -> None:
        self._take_in(sheet)
        self._properties(sheet)
        size = self._cheapest(sheet) if self.diameter is None else self.diameter
        size = sheet.value("diameter", size, source=_CHEAPEST, headline=True)
        arrival = self._design(sheet, size)
        power = sheet["boosters"] * sheet["station_power"]
        power = sheet.value("power", power, "MW", "Pump power", source=DEFINITION, headline=True)
        sheet.enters("Power bought along the route", power)
        self._exchange_heat(sheet)
        co2 = storage.carry(sheet, self.co2)
        sheet.outlet("co2", co2.replace(pressure=arrival, temperature=self.ground_temperature))
        controls.count_cost(sheet, quantities.PIPELINE_COST)

    @property
    def _route(self) -> regressions.Route:
        return regressions.Route(self.regression, self.region, self.length, self.wall_factor)

    def _take_in(self, sheet: api.Sheet) -> None:
        """Name the flow and the pressure of the CO2, and check that it suits a pipeline."""
        co2 = self.co2
        flow = sheet.value("co2_flow", co2.mass("CO2"), "tonne/h", "CO2", source=MASS_BALANCE)
        sheet.require(flow > 0, "no CO2 reaches it. Connect a stream that holds some.")
        sheet.value("mass_flow", co2.mass_flow, "tonne/h", source=MASS_BALANCE, valid=_FLOWS)
        storage.check_purity(sheet, co2, "It is sized as for pure CO2.")
        if "H2O" in co2.flows:
            water = co2.flow("H2O") / co2.molar_flow
            sheet.value("water", water, "ppm", "Water by mole", source=MASS_BALANCE, valid=_WATER)
        stated = self.max_pressure if co2.pressure is None else co2.pressure
        pressure = sheet.value("inlet_pressure", stated, source=MASS_BALANCE)
        if co2.pressure is not None and self.inlet_pressure is not None:
            message = "its CO2 comes at only {stated}. Lower inlet_pressure, or remove it."
            sheet.require(pressure <= 1.001 * stated, message, stated=stated)
        elif co2.pressure is None and self.inlet_pressure is None:
            message = (
                "its CO2 has no stated pressure, and is taken to come at {pressure}. Set "
                "inlet_pressure if it is compressed already, or put a co2_compressor upstream."
            )
            sheet.warn(flow > 0, message, pressure=pressure)
        message = (
            f"its CO2 is at {{pressure}}, and its pumps need a dense fluid, above {_CRITICAL} bar. "
            "Put a co2_compressor upstream."
        )
        sheet.require(pressure >= f"{_CRITICAL} bar", message, pressure=pressure)

    def _properties(self, sheet: api.Sheet) -> None:
        """Name what does not depend on the size of the pipe."""
        high, low = self.max_pressure, self.min_pressure
        message = "its max_pressure, {high}, is not above its min_pressure, {low}. Raise it."
        sheet.require(high > low, message, high=high, low=low)
        rise = sheet.value("pump_rise", high - low, "bar", "Rise at a pump", source=DEFINITION)
        spare = api.minimum(sheet["inlet_pressure"], high) - low
        sheet.value("free_drop", spare, "bar", "Drop before the first pump", source=DEFINITION)
        # At the default pressures it is within 0.2 % of the mean density at 12 degC; 0.8 % at 30.
        density = hydraulics.density(self.ground_temperature, (high + low) / 2)
        density = sheet.value("density", density, "kg/m3", source=PROPERTIES)
        sheet.value("viscosity", hydraulics.viscosity(density), "uPa*s", source=PROPERTIES)
        power = sheet["mass_flow"] * rise / (density * self.pump_efficiency)
        power = sheet.value("station_power", power, "kW", "Power of a pump", source=ENERGY_BALANCE)
        cost = self.station_price + self.pump_price * power
        sheet.value("station_cost", cost, "$", "Cost of a booster station", source=_PRICES)

    def _flow_in(self, sheet: api.Sheet, size: api.Value, prefix: str = "") -> None:
        """Name the hydraulics of a nominal size, and the boosters that it needs."""

        def name(key: str, value: api.Value, unit: str, source: api.Source) -> api.Value:
            is_headline = prefix + key == "boosters"
            return sheet.value(prefix + key, value, unit, source=source, headline=is_headline)

        flow, density = sheet["mass_flow"], sheet["density"]
        bore = name("bore", hydraulics.bore(size, self.max_pressure), "inch", hydraulics.WALL)
        velocity = name("velocity", hydraulics.velocity(flow, density, bore), "m/s", DEFINITION)
        reynolds = hydraulics.reynolds(flow, sheet["viscosity"], bore)
        reynolds = name("reynolds_number", reynolds, "", DEFINITION)
        fanning = hydraulics.fanning(reynolds, self.roughness / bore)
        fanning = name("fanning_factor", fanning, "", hydraulics.FRICTION)
        drop = hydraulics.gradient(fanning, density, velocity, bore) * self.length
        drop = name("pressure_drop", drop, "bar", PRESSURE_DROP)
        # A station stands wherever the pressure has fallen to its least.
        boosters = api.ceil((drop - sheet["free_drop"]) / sheet["pump_rise"])
        name("boosters", api.maximum(boosters, 0), "", PRESSURE_DROP)

    def _cheapest(self, sheet: api.Sheet) -> api.Value:
        """Return the allowed size of least annual cost, or the largest if none is allowed."""
        charge = sheet.lookup(api.plant.FIXED_CHARGE_FACTOR) * (1 + interest_share(sheet))
        charge, label = charge * (1 + CONTINGENCY / 100), "Capital charge on installed cost"
        charge = sheet.value("sizing_charge", charge, "%/yr", label, source=_CHEAPEST)
        power = sheet["station_power"] * sheet.lookup(api.plant.OPERATING_HOURS)
        station = sheet["station_cost"] * (charge + self.equipment_upkeep)
        station, label = station + self.power_price * power, "Annual cost of a booster station"
        station = sheet.value("station_annual_cost", station, "$/yr", label, source=DEFINITION)
        options = [self._option(sheet, size, charge, station) for size in SIZES]
        largest = options[-1][1]
        least = api.minimum(*(api.where(allowed, cost, largest) for allowed, cost in options))
        label = "Least annual cost of pipe and pumps"
        least = sheet.value("least_cost", least, "M$/yr", label, source=_CHEAPEST)
        best = api.constant(f"{SIZES[-1]} inch")
        for size, (allowed, cost) in [*zip(SIZES, options, strict=True)][-2::-1]:
            best = api.where(allowed & (cost <= least * (1 + 1e-9)), f"{size} inch", best)
        return best

    def _option(
        self, sheet: api.Sheet, inches: int, charge: api.Value, station: api.Value
    ) -> tuple[api.Value, api.Value]:
        """Return whether a size is allowed, and the annual cost of its pipe and pumps."""
        size, prefix = api.constant(f"{inches} inch"), f"size_{inches}."
        self._flow_in(sheet, size, prefix)
        boosters = sheet[f"{prefix}boosters"]
        pipe = sheet.convert(api.total(self._route.costs(sheet, size).values()), "$")
        cost = pipe * (charge + self.pipe_upkeep) + boosters * station
        label = f"Pipe and pumps at {inches} inches"
        cost = sheet.value(f"{prefix}annual_cost", cost, "M$/yr", label, source=_CHEAPEST)
        allowed = sheet[f"{prefix}velocity"] <= self.max_velocity
        if self.max_boosters is not None:
            allowed &= boosters <= self.max_boosters
        return allowed, cost

    def _design(self, sheet: api.Sheet, size: api.Value) -> api.Value:
        """Name the hydraulics and pumps of the size that is built. Return the outlet pressure."""
        self._flow_in(sheet, size)
        velocity, boosters = sheet["velocity"], sheet["boosters"]
        fix = "a larger diameter, or split the CO2 between pipelines."
        message = f"its CO2 runs at {{velocity}}, above its max_velocity. Give it {fix}"
        sheet.warn(velocity > self.max_velocity, message, velocity=velocity)
        if self.max_boosters is not None:
            message = f"it needs {{count}} boosters. Raise max_boosters, give it {fix}"
            sheet.require(boosters <= self.max_boosters, message, count=boosters)
        gained = sheet["free_drop"] + boosters * sheet["pump_rise"]
        return self.min_pressure + gained - sheet["pressure_drop"]

    def _exchange_heat(self, sheet: api.Sheet) -> None:
        """Declare the heat that brings the CO2 to the temperature of the ground."""
        sheet.leaves("Heat to the ground", rest="energy")
        if (inlet := self.co2.temperature) is not None:
            sheet.value("inlet_temperature", inlet, "degC", source=MASS_BALANCE, valid=_INLET)
        warmed = self.co2.replace(temperature=self.ground_temperature).energy_flow()
        sheet.enters("Heat from the ground", api.maximum(warmed - self.co2.energy_flow(), 0))

    def cost(self, sheet: api.Sheet) -> None:
        share = sheet["charged_share"]
        pipe = self._route.book(sheet, sheet["diameter"], share)
        items = {
            "booster_pumps": sheet["boosters"] * sheet["station_cost"],
            "surge_tank": self.tank_price,
            "control_system": self.controls_price,
        }
        equipment = [sheet.capital(name, share * x, source=_PRICES) for name, x in items.items()]
        sheet.fixed_cost("pipe_om", self.pipe_upkeep * pipe, "O&M of the pipe")
        upkeep = self.equipment_upkeep * api.total(equipment)
        sheet.fixed_cost("equipment_om", upkeep, "O&M of the equipment")
        bill = share * self.power_price * sheet["power"]
        sheet.variable_cost("pumping", bill, "Power for the pumps", source=DEFINITION)

    def results(self, sheet: api.Sheet) -> None:
        controls.annual_cost(sheet)
        tonnes = sheet["co2_flow"] * sheet.lookup(api.plant.OPERATING_HOURS)
        tonnes = sheet.value("annual_co2", tonnes, "Mtonne/yr", "CO2 carried", source=DEFINITION)
        cost, label = sheet["annual_cost"] / tonnes, "Cost of transport"
        sheet.value("cost_per_tonne", cost, "$/tonne", label, source=DEFINITION, headline=True)
        if sheet.has(api.plant.CO2_CAPTURED) and not sheet.is_connected("co2"):
            message = (
                "nothing pays to store its CO2. Connect co2 to a saline_storage, or to a "
                "co2_storage, whose storage_price may be zero or, for a sale, negative."
            )
            sheet.warn(sheet["charged_share"] > 0, message)


plugin.example(
    "co2_pipeline",
    {"money.basis": "USD_2023", "money.USD_2023_per_USD_2024": 0.976},
    inlets={
        "co2": api.Material(
            {"CO2": api.constant("13152 kmol/h")}, pressure=api.constant("152.7 bar")
        )
    },
)
