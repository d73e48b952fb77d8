"""Chen's costs of one train's equipment, in thousands of 2000 dollars, from bare numbers."""

from flowcost import api
from flowcost.plugins.sizing import trains_for
from flowcost.plugins.sources import CHEN

SOURCE = CHEN.noting("taken as a direct cost, as the IGCC report takes its compressor")
SHIFT_GAS, SELEXOL_GAS = 29_499.3, 13_860  # lbmol/h, in the two worked examples
SHIFT_FACTORS = {"project_contingency_factor": 20, "process_contingency_factor": 5}
SELEXOL_FACTORS = {"process_contingency_factor": 10}


def reactor(catalyst_m3: api.Value, atm: api.Value) -> api.Value:
    """A shift reactor. It fits its data in m3; the example, in ft3, is 5.7 times higher."""
    return 17.52 * (1.2 * catalyst_m3) ** 0.4883 * atm**2.028 / 1000


def gas_liquid_exchanger(lmtd_k: api.Value, kw: api.Value) -> api.Value:
    """An exchanger between gas and water."""
    return 13.84 * lmtd_k**-0.6714 * kw**0.6855


def gas_gas_exchanger(atm: api.Value, lmtd_k: api.Value, kw: api.Value) -> api.Value:
    """An exchanger between two gases, in atm; the example, in psia, is 2.1 times higher."""
    return 24.25 * atm**0.2804 * lmtd_k**-0.1143 * kw**0.3881


def absorber(atm: api.Value, solvent_and_gas_lbmol_h: api.Value) -> api.Value:
    """The CO2 absorber."""
    return -1375.356 + 16.536 * atm + 0.063814 * solvent_and_gas_lbmol_h


def recovery_turbine(hp: api.Value, outlet_atm: api.Value) -> api.Value:
    """A turbine that lets the rich solvent down."""
    return 219.086 + 0.080912 * hp + 0.020086 * outlet_atm**2


def sump(kg_s: api.Value) -> api.Value:
    """The tank in which hydrogen flashes out of the rich solvent."""
    return 2.0049 * kg_s**0.7446


def flash_tank(kg_s: api.Value) -> api.Value:
    """One of the tanks in which CO2 flashes out."""
    return 0.9832 * kg_s**0.8005


def recycle_compressor(hp: api.Value) -> api.Value:
    """The compressor that returns the sump's gas."""
    return 4.45519 * hp**0.7784


def flash_compressor(hp: api.Value) -> api.Value:
    """A compressor after a flash tank."""
    return 7.0321 * hp**0.6769


def solvent_pump(hp: api.Value) -> api.Value:
    """The lean solvent's pump."""
    return 1.2286 * hp**0.7164


def refrigeration(solvent_lbmol_h: api.Value, cooling_k: api.Value) -> api.Value:
    """The lean solvent's chiller."""
    return 16.511 * solvent_lbmol_h**0.3618 * cooling_k**0.4064


class Trains:
    """Equal trains, each of which takes at most a quarter more gas than the thesis's example."""

    operating_trains = api.optional("", "Operating trains", limits=(1, None), whole=True)

    def _trains(self, sheet: api.Sheet, flow: api.Value, example: float) -> api.Value:
        """Name the trains for a flow of gas. `example` is that of the thesis, in lbmol/h."""
        trains = trains_for(sheet, "operating_trains", flow / f"{1.25 * example} lbmol/h")
        source = api.assumed("a fifth to 2.5 times the thesis's example")
        low, high = (float(f"{factor * example:.3g}") for factor in (0.2, 2.5))
        valid = api.Range(low, high, source=source, advice="Change operating_trains.")
        sheet.value("train_size", flow / trains, "lbmol/h", "Gas to one train", valid=valid)
        return trains

    def _book(self, sheet: api.Sheet, name: str, train: api.Value) -> None:
        sheet.capital(name, sheet["operating_trains"] * train.times("kUSD_2000"), source=SOURCE)
