"""How pipelines and stores mark CO2, so that its transport and its storage are each paid once."""

from flowcost import api
from flowcost.plugins.emissions import controls
from flowcost.plugins.sources import MASS_BALANCE

# The amount of a stream's CO2 whose transport is paid for, but not its storage.
PIPED = "co2_piped"


def check_purity(
    sheet: api.Sheet, co2: api.Material, effect: str = "Only its CO2 is costed."
) -> None:
    """Name a stream's `purity`, and warn if it is under the 95 mol% that a pipeline takes.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    co2 : Material
        The CO2 stream.
    effect : str, optional
        A sentence for the warning, on what the unit does with an impure stream.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import storage
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         co2 = api.Material({"CO2": api.constant("1000 kmol/h")})
    ...         storage.check_purity(sheet, co2.with_flows(N2=api.constant("250 kmol/h")))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.purity']:.0f}", len(result.warnings))
    80 % 1
    """
    share = api.where(co2.molar_flow > 0, co2.flow("CO2") / co2.molar_flow, 1)
    advice = f"{effect} Feed it the product of a capture unit."
    valid = api.Range(95, source=api.assumed("usual for a CO2 pipeline"), advice=advice)
    sheet.value("purity", share, "%", "CO2 by mole", source=MASS_BALANCE, valid=valid)


def _charged(sheet: api.Sheet, co2: api.Material, service: str) -> api.Value:
    """Name the part of `co2_flow` that is in no flat price upstream, and warn of the rest."""
    flow = sheet["co2_flow"]
    if (paid := co2.amounts.get(controls.PAID_FOR)) is not None:
        message = (
            f"the {service} of {{paid}} of its CO2 is already paid for upstream, so its own prices "
            "do not apply to that. Set include_storage = false on the capture unit, or "
            "remove this."
        )
        sheet.warn(paid > 0, message, paid=paid)
        flow = api.maximum(flow - paid, 0)
    return sheet.value("co2_charged", flow, "tonne/h", "CO2 that it pays for", source=MASS_BALANCE)


def carry(sheet: api.Sheet, co2: api.Material) -> api.Material:
    """Return CO2 marked as transported, by a unit that has named its `co2_flow`.

    It names `charged_share`, the part of its costs that the unit should book. Legs in series each
    pay, but none pays for CO2 that is in a flat price upstream.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    co2 : Material
        The CO2 stream.

    Returns
    -------
    Material
        The stream with the amount `PIPED`, to send out.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import storage
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         co2 = api.Material({"CO2": api.constant("1000 kmol/h")})
    ...         sheet.value("co2_flow", co2.mass("CO2"))
    ...         storage.carry(sheet, co2)
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.charged_share']:,.0f}")
    100 %
    """
    charged = _charged(sheet, co2, "transport")
    label = "Share of its CO2 that it pays for"
    sheet.value("charged_share", charged / sheet["co2_flow"], "%", label, source=MASS_BALANCE)
    return co2.replace(amounts={**co2.amounts, PIPED: charged})


def store(sheet: api.Sheet, co2: api.Material) -> None:
    """Count CO2 as stored, and send it to the outlet `co2`. Call it from `performance`.

    It names `co2_charged` and `co2_to_transport`, whose storage and transport are still to pay.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    co2 : Material
        The CO2 stream.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import storage
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", outlets={"co2": api.Port(api.Material, optional=True)})
    ... class Demo:
    ...     def performance(self, sheet):
    ...         storage.store(sheet, api.Material({"CO2": api.constant("1000 kmol/h")}))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.co2_charged']:,.0f}")
    44 tonne / h
    """
    flow = sheet.value("co2_flow", co2.mass("CO2"), "tonne/h", "CO2 stored", source=MASS_BALANCE)
    sheet.captures(flow, "co2")
    sheet.tally(api.plant.CO2_PRODUCED, 0)
    amounts = {name: amount for name, amount in co2.amounts.items() if name != PIPED}
    sheet.outlet("co2", controls.as_product(co2.replace(amounts=amounts), is_paid=True))
    check_purity(sheet, co2)
    if co2.pressure is not None:
        message = "its CO2 is at {pressure}, and a pipeline needs 80 bar or more. Compress it."
        sheet.warn(co2.pressure < "80 bar", message, pressure=co2.pressure)
    unpaid = _charged(sheet, co2, "storage")
    controls.count_storage(sheet, unpaid)
    if PIPED in co2.amounts:
        unpaid = api.maximum(unpaid - co2.amounts[PIPED], 0)
    label = "CO2 whose transport it pays for"
    sheet.value("co2_to_transport", unpaid, "tonne/h", label, source=MASS_BALANCE)
