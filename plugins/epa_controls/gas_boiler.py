"""The gas-fired steam unit, which is the host of the table's rows for oil and gas."""

from flowcost import api
from flowcost.plugins.epa_controls.control import plugin
from flowcost.plugins.power import headers
from flowcost.plugins.power.hosts import OUTLETS, USUAL, Existing, GasFired, heat_rate, supply
from flowcost.plugins.sources import ENERGY_BALANCE


@plugin.unit("gas_boiler", outlets=OUTLETS, source=ENERGY_BALANCE, accounting="none")
class GasBoiler(Existing, GasFired):
    """An existing gas-fired steam unit, by its size, heat rate and fuel.

    Its CO2 and NOx follow from emission rates. The rest of its flue gas is typical.
    """

    heat_rate = heat_rate(11_000, "Gross heat rate", USUAL, api.Range(8000, 17000, source=USUAL))
    nox_rate = api.parameter(
        "lb(NOx, NO2)/MMBtu(HHV)", 0.13, "NOx per heat input, as NO2", source=USUAL, valid=(0, 1)
    )
    flue_gas_composition = api.table(
        "%(volume, wet)",
        {"CO2": 8.4, "H2O": 16.7, "O2": 2.5, "N2": 72.4},
        "Flue gas by mole",
        source=api.assumed("methane burnt with 15 % excess air"),
    )
    heat_recovery = api.parameter(
        "%(HHV)", 83, "Boiler efficiency", source=USUAL, valid=(70, 90), limits=api.SHARE
    )
    fuel_price = api.parameter("$/MMBtu(HHV)", "3.5 USD_2021/MMBtu", "Gas price", source=USUAL)
    fixed_om = api.parameter(
        "$/kW(electric, net)/yr", "25 USD_2021/kW/yr", "Fixed O&M", source=USUAL
    )
    variable_om = api.parameter(
        "$/MWh(electric, net)", "2 USD_2021/MWh", "Variable O&M", source=USUAL
    )

    def performance(self, sheet: api.Sheet) -> None:
        heat = sheet.value("heat_input", self.gross_power * self.heat_rate, "MMBtu/h")
        gas = self.exhaust(sheet, heat, after="boiler")
        supply(sheet, gas, self.gross_power, self.auxiliary_share, self.heat_recovery)


plugin.headers(
    "gas_boiler", headers.gas_fired("gross"), words={"fuel": headers.GAS_WORDS}, size="gross_power"
)
