"""The warning that a gas is far colder than the data of its species reach."""

from flowcost.costing.book import Book
from flowcost.flowsheet.streams import Material
from flowcost.thermo import energy, gases
from flowcost.trace.checks import Check, literal
from flowcost.trace.functions import total

# Against CoolProp, the enthalpy from 25 degC of 14 gases whose data start near 300 K is within
# 1.5 % down to this many kelvin, and within 4 % at 200 K. The worst heat capacity is then 9 % low.
_SOUND_DOWN_TO = 250
# Assumed: below this mole fraction, they put at most about 1 % of error in the mixture's.
_MINOR = 0.1


def check_extrapolation(book: Book) -> None:
    """Give the book a check of each outlet that has a species whose data start late."""
    for unit in book.balances:
        for port, stream in book.outlets_of(unit).items():
            if not isinstance(stream, Material) or stream.temperature is None:
                continue
            found = {name: gases.find(name) for name in stream.flows if energy.is_gas(name)}
            late = {
                name: gas.low for name, gas in found.items() if gas and gas.low > _SOUND_DOWN_TO
            }
            if not late:
                continue
            is_cold = stream.temperature < f"{_SOUND_DOWN_TO} K"
            is_much = total(stream.flows[name] for name in late) > _MINOR * stream.molar_flow
            starts = " and ".join(f"{name} start at {low:g} K" for name, low in late.items())
            message = (
                f"{literal(port)} is at {{temperature}}, but the gas data for {starts}. "
                "So far below that, the heat capacity is an extrapolation. "
                "Check the duties and temperatures that follow from it against other data."
            )
            shown = {"temperature": stream.temperature}
            holds = ~(is_cold & is_much)
            book.checks.append(Check(book.prefix + unit, "warning", holds, message, shown))
