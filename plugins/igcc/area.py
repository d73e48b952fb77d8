"""What the IGCC areas share: the report, its reference point, and trains."""

import functools
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from flowcost import api
from flowcost.plugins.igcc_costs import KW_PER_HP
from flowcost.plugins.sources import IGCC_REPORT as REPORT

plugin = api.Plugin(
    "igcc", api=2, title="The IGCC report's worksheet: fixed yields, on streams of its own"
)

C = TypeVar("C", bound=type)
Ports = Mapping[str, type[api.Stream] | api.Port]

INPUTS = REPORT["Input Parameters"]
# For a percentage x in a correlation that divides by 1 − x.
BELOW_100 = api.Range(0, 100, open_high=True)

# The printed case, at which every specific yield is taken.
COAL_FEED = 489_685  # lb/h, wet
HEATING_VALUE = 11_666  # Btu/lb
GASIFIER_EFFICIENCY = 0.778
CONDENSATE, MAKEUP = 1_544_500, 5679.4  # lb/h
HRSG_PRESSURES = api.Range(1000, 2600, source=api.assumed("usual for a large HRSG"))  # psi
SYNGAS_HEAT = COAL_FEED * HEATING_VALUE * GASIFIER_EFFICIENCY / 1e6  # MMBtu/h


# The share of the sulfur that the report's Selexol removes, and that its yield stands for.
SULFUR_REMOVAL = 0.98
_YIELD = api.Source("specific yield")


class Row(NamedTuple):
    """An area's symbol, its two factors in percent, and the size of its train in the report."""

    symbol: str
    process_contingency: float
    maintenance: float
    train: float

    @property
    def factors(self) -> dict[str, float]:
        """Its defaults for EPRI's accounting."""
        return {
            "process_contingency_factor": self.process_contingency,
            "maintenance_factor": self.maintenance,
        }


AREAS = {
    "coal_handling": Row("DCCH", 5, 2, COAL_FEED),
    "gasifier": Row("DCG", 15, 3.5, COAL_FEED / 2),
    "asu": Row("DCASU", 5, 2, 12_285.05),
    "n2_compressor": Row("DCN2COMP", 5, 2, 29_661.8),
    "gas_cooling": Row("DCLT", 0, 3, 1_268_426),
    "condensate_treatment": Row("DCPC", 10, 2, 64_770.1),
    "selexol": Row("DCS", 10, 2, 43_739.3),
    "claus": Row("DCC", 10, 2, 12_249.6 / 2),
    # The report's plant has none, so this is a twentieth of its sulfur.
    "beavon_stretford": Row("DCBS", 10, 2, 12_249.6 / 20 / 2),
    "gas_turbine": Row("DCGT", 12.5, 1.5, 315_800),
    "hrsg": Row("DCHR", 2.5, 1.5, 1_578_970),
    "steam_turbine": Row("DCST", 2.5, 1.5, 402_900),
    "boiler_feedwater": Row("DCBFW", 0, 1.5, CONDENSATE),
}


def area(name: str, *, outlets: Ports | None = None) -> Callable[[C], C]:
    """Declare one of the `AREAS`. Its inlets are the attributes that its class annotates."""
    factors = AREAS[name.removeprefix("igcc_")].factors
    unit = functools.partial(plugin.unit, name, source=REPORT, accounting="epri", factors=factors)
    return lambda cls: unit(inlets=cls.__annotations__, outlets=outlets)(cls)


def worked_back(figure: str) -> api.Source:
    """Return the source of a yield that the report does not print."""
    return api.calibrated(f"{figure} at 489,685 lb/h of coal, worked back from {REPORT.document}")


def specific(unit: str, default: float, label: str, source: api.Source) -> api.Value:
    """Declare a specific yield, which holds near the report's one case."""
    low, high = (float(f"{factor * default:.3g}") for factor in (0.7, 1.4))
    valid = api.Range(low, high, source=api.assumed("near the report's one case"))
    return api.parameter(unit, default, label, source=source, valid=valid)


def ratio(
    sheet: api.Sheet, name: str, value: api.Value, unit: str, ends: tuple[float, float], fix: str
) -> api.Value:
    """Name a ratio of two flows that are set apart, but that a real plant keeps in step."""
    valid = api.Range(*ends, source=api.assumed("what such plants have"), advice=fix)
    return sheet.value(name, value, unit, source=_YIELD, valid=valid)


def by_yield(sheet: api.Sheet, name: str, expected: api.Value) -> api.Value:
    """Name a flow or a power from its specific yield, unless the user has set it."""
    if name in sheet:
        check_against_yield(sheet, name, sheet[name], expected)
    return sheet.value(name, expected, source=_YIELD)


def check_against_yield(sheet: api.Sheet, name: str, given: api.Value, expected: api.Value) -> None:
    """Warn of a simulator's figure that is likely to have a wrong unit or digit."""
    expected = sheet.convert(expected, str(given.unit))
    sheet.warn(
        (given < expected / 2) | (given > expected * 2),
        f"its {name}, {{given}}, is not within a factor of two of the {{expected}} that its feed "
        "would give. Check the figure and its unit.",
        given=given,
        expected=expected,
    )


def trains(default: int, symbol: str = "") -> api.Value:
    """Declare an area's operating trains."""
    source = INPUTS if symbol else api.assumed("the report costs it as one")
    return api.parameter(
        "", default, "Operating trains", source=source, limits=(1, None), whole=True, symbol=symbol
    )


def electric(power: api.Value) -> api.Value:
    """Return horsepower as electric power, by the listing's own factor."""
    return (power.number("hp") * KW_PER_HP).times("kW")


def simulated(label: str, symbol: str) -> api.Value | None:
    """Declare a power as Aspen Plus gives it: positive if it is used, negative if produced."""
    return api.optional(
        "hp(shaft, electric)", f"{label}, as simulated", limits=api.UNBOUNDED, symbol=symbol
    )


class Area:
    """An area of equal trains: the operating ones share the load, and spares cost the same."""

    operating_trains = trains(1)
    spare_trains = api.parameter("", 0, "Spare trains", source=INPUTS, whole=True)

    def per_train(
        self, sheet: api.Sheet, load: api.Value, unit: str, printed: float, name: str = "train_size"
    ) -> api.Value:
        """Return the bare number that a cost correlation takes for one train.

        `printed` is that number in the report's case.
        """
        low, high = (float(f"{factor * printed:.3g}") for factor in (0.2, 2.5))
        source = api.assumed("the report states no range; a fifth to 2.5 times its train")
        valid = api.Range(low, high, source=source, advice="Change operating_trains.")
        sheet.value(name, load / self.operating_trains, unit, valid=valid)
        return load.number(unit) / self.operating_trains

    def all_trains(self, thousands: api.Value) -> api.Value:
        """Return the cost of all trains from one train's, in thousands of 2000 dollars."""
        return self.installed() * thousands.times("kUSD_2000")

    def installed(self) -> api.Value:
        """Return the number of trains to pay for."""
        return self.operating_trains + self.spare_trains


def check_liquid(sheet: api.Sheet, water: api.Steam) -> None:
    """Warn an area that treats water if it is fed steam."""
    if (enthalpy := water.known_enthalpy()) is not None:
        message = "it treats water, and its feed at {enthalpy} is steam or very hot. Condense it."
        sheet.warn(enthalpy > "900 kJ/kg", message, enthalpy=enthalpy)
