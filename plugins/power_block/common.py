"""The plugin, and what its units share."""

import functools
from collections.abc import Mapping
from pathlib import Path

from flowcost import api
from flowcost.plugins.properties import combustion, gas
from flowcost.plugins.sources import ENERGY_BALANCE, IGCC_REPORT, typical

plugin = api.Plugin(
    "power_block", api=2, yields=True, title="Gas turbines, boilers, the steam cycle and the site"
)
plugin.flowsheets(Path(__file__).with_name("flowsheets"))
unit = functools.partial(plugin.unit, source=ENERGY_BALANCE, accounting="netl_itemised")

OPTIONAL_STEAM = api.Port(api.Steam, optional=True)
BELOW_100 = api.Range(0, 100, open_high=True)


def netl(case: str, accounts: str) -> dict[str, str]:
    """Return the settings that cost a unit by some of NETL's accounts."""
    return {"cost_model": "netl_accounts", "case": case, "accounts": accounts}


def turton(equipment: str) -> dict[str, object]:
    """Return the settings that cost a unit as an item of Turton's, without its site."""
    return {
        "cost_model": "turton",
        "equipment": equipment,
        "auxiliary_factor": {"value": "0 %", "assumed": "the site is costed by other units"},
        "upkeep_factor": {
            "value": "4 %/yr",
            "assumed": "about NETL's maintenance, tax and insurance",
        },
    }


def efficiency(default: float, label: str, source: api.Source | None = None) -> api.Value:
    """Declare the isentropic efficiency of a large machine."""
    return typical("%", default, label, (70, 95), source=source, limits=api.SHARE)


def burn(
    sheet: api.Sheet, fuel: Mapping[str, api.Value], heat: api.Value, nox_rate: api.Value
) -> dict[str, api.Value]:
    """Return what a fuel burns to, with its NOx. The oxygen that it takes is negative."""
    sheet.require(heat > 0, "no fuel flows into it. Give it a flow of a gas or a solid that burns.")
    nox = nox_rate * heat / api.molar_mass("NO2")
    made = gas.added(combustion.burnt(fuel), {"NO": nox, "N2": -nox / 2, "O2": -nox / 2})
    return gas.named(sheet, "products", made)


class Generator:
    """A turbine that turns a generator."""

    generator_efficiency = typical(
        "%",
        98.5,
        "Generator efficiency",
        (90, None),
        source=IGCC_REPORT["listing, power summary"],
        limits=api.SHARE,
    )

    def _generate(self, sheet: api.Sheet, shaft: api.Value, total: api.PlantQuantity) -> api.Value:
        """Book the electric power from a shaft, and return it."""
        shaft = sheet.value("power", shaft, "MW", "Shaft power")
        sheet.require(shaft > 0, "it makes no power. Check its efficiencies and its pressures.")
        electric = self.generator_efficiency * shaft
        electric = sheet.value("electric_power", electric, "MW", "Electric power")
        sheet.generates(electric)
        sheet.tally(total, electric)
        sheet.leaves("Generator loss", shaft - electric)
        return electric
