"""What the units of the amine system share."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from attrs import frozen

from flowcost import api
from flowcost.plugins.emissions import amine, controls, quantities
from flowcost.plugins.sources import IECM
from flowcost.plugins.sources import IECM_PRICES as PRICES

plugin = api.Plugin("deep_capture", api=2)

C = TypeVar("C", bound=type)
Ports = Mapping[str, type[api.Stream] | api.Port]

MEA = "C2H7NO"
CAUSTIC_PRICE = api.parameter(
    "$/tonne(caustic)", "455 USD_2018/tonne", "Price of caustic", source=PRICES
)

COOLED = "cooled"  # the trait of a gas that has passed the cooler
DESORPTION = "1900 kJ/kg"  # assumed: 84 kJ per mole of CO2
OWN_DUTY = api.PlantQuantity(
    "own_reboiler_duty", "MW", "Reboiler duty that is given", headline=False
)
# The reference plant of Table 11.
REFERENCE_GAS = "2957 tonne/h"
REFERENCE_SOLVENT = "9029 tonne/h"


@frozen(eq=False)
class RichSolvent(api.Stream):
    """Solvent on its way to the stripper, as the lean solution and what it has taken up.

    The regressions fix the lean loading, so the solvent's return is not a stream. `scale` is its
    absorber's size over the size at which they were evaluated.
    """

    lean_mass_flow: api.Value = api.carries("tonne/h", extensive=True)
    regeneration_heat: api.Value = api.carries("MW", extensive=True, limits=api.UNBOUNDED)
    co2: api.Value = api.carries("kmol/s", extensive=True)
    mea_lost: api.Value = api.carries("kg/h", extensive=True)
    scale: api.Value = api.carries("", extensive=True, guess=1, default=1)

    def species_flows(self) -> Mapping[str, api.Value]:
        return {"CO2": self.co2}

    def energy_flow(self) -> api.Value:
        return -self.co2 * api.molar_mass("CO2") * DESORPTION


class Member:
    """A unit of the system, whose cost counts towards that of separating CO2."""

    def results(self, sheet: api.Sheet) -> None:
        controls.annual_cost(sheet)


def equation(number: int | str) -> api.Source:
    """Return one of the report's equations as a source."""
    return IECM[f"Eq. {number}"]


def lettered(is_coal: amine.OnCoal, coal: int | str, gas: int | str) -> int | str:
    """Return the number of the equation that applies, or both if that depends on the case."""
    return (coal if is_coal else gas) if isinstance(is_coal, bool) else f"{coal} or {gas}"


def member(name: str, inlets: Ports, outlets: Ports, **factors: Any) -> Callable[[C], C]:
    """Declare a unit of the system, with any accounting factors of its own."""
    return plugin.unit(
        name, inlets=inlets, outlets=outlets, source=IECM, accounting="iecm", factors=factors
    )


def equipment(
    sheet: api.Sheet, name: str, millions: api.Value, number: int | str, label: str = ""
) -> None:
    """Book one item, from its cost in millions of 2007 dollars."""
    sheet.capital(name, millions.times("MUSD_2007"), label, source=equation(number))


def simulated(unit: str, label: str) -> api.Value | None:
    """Declare a result that the user's own simulation may give in place of a regression."""
    return api.optional(unit, label, limits=api.POSITIVE)


def regressed(
    sheet: api.Sheet,
    name: str,
    number: api.Value,
    unit: str,
    source: api.Source,
    scale: api.Value | None = None,
) -> api.Value:
    """Name what a regression gives, unless the user has set it. It must be positive.

    A flow is multiplied by `scale`. What is returned is again the number at the fitted size.
    """
    is_given, number = name in sheet, number if scale is None else scale * number
    value = sheet.value(
        name, number.times(unit) if unit else number, unit, source=source, limits=api.UNBOUNDED
    )
    if not is_given:
        sheet.require(value > 0, not_fitted(sheet, name, source), value=value)
    return value.number(unit) if scale is None else value.number(unit) / scale


def not_fitted(sheet: api.Sheet, name: str, source: api.Source) -> str:
    """Return the message for a regression that gives an impossible {value}."""
    info = sheet[name].info
    assert info
    return (
        f"{info.label} comes out at {{value}}, which is impossible: {source.place} does not hold "
        "here. Move towards the cases that it was fitted to (90 % capture or more, a lean loading "
        f"of 0.20, 45 degC), or set {sheet.name}.{name} from a simulation of your own."
    )


def count_energy(sheet: api.Sheet, power: api.Value, price: api.Value) -> None:
    """Price the power that a unit takes, and count the unit into the cost of capture."""
    controls.price_energy(sheet, power, price, equation(40))
    controls.count_cost(sheet, quantities.CAPTURE_COST)
