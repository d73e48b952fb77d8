"""Storage in a saline formation, at NETL's break-even price for its basin and its flow."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.co2_transport.accounting import GUIDELINE, plugin
from flowcost.plugins.emissions import controls, storage
from flowcost.plugins.sources import DEFINITION

# Each basin's name, its price in USD_2023 a tonne at the base flow, and the exhibit.
_BASINS = {
    "illinois": ("Illinois", 7.65, "3-8"),
    "east_texas": ("East Texas", 7.92, "3-8"),
    "williston": ("Williston", 10.59, "3-8"),
    "powder_river": ("Powder River", 14.90, "3-8"),
    "illinois_low": ("Illinois, low-cost design", 5.64, "3-5"),
    "illinois_high": ("Illinois, high-cost design", 9.51, "3-5"),
}
_BASE_FLOW, _BASE_WELLS = 4.31, 4  # Mt a year
_BY_FLOW = GUIDELINE["Exhibit 3-6"]
_FIT = api.calibrated(f"least squares on {_BY_FLOW}, for Illinois; assumed for other basins")
_FLOWS = api.Range(
    1.4,
    5.2,
    source=_BY_FLOW,
    advice="Its price is extrapolated. If you have a quote, use a co2_storage at that price.",
)


@plugin.library("storage_basins", source=GUIDELINE)
def _library() -> Mapping[str, Mapping[str, str]]:
    """Break-even prices of CO2 storage in saline formations, at 4.31 Mt a year."""
    return {
        key: {"Basin": name, "Price": f"{price:.2f} USD_2023/tonne", "Exhibit": exhibit}
        for key, (name, price, exhibit) in _BASINS.items()
    }


def _illinois_price(megatonnes: api.Value, wells: api.Value | int) -> api.Value:
    """Return USD_2023 a tonne: a part by the tonne, and yearly costs of the site and each well."""
    # It meets each of the 15 prices of Exhibit 3-6 within 0.5 %.
    return 4.56 + (1.15 + 3.03 * wells) / megatonnes


@plugin.unit(
    "saline_storage",
    inlets={"co2": api.Material},
    outlets={"co2": api.Port(api.Material, optional=True)},
    source=GUIDELINE,
    accounting="none",
)
class SalineStorage:
    """Stores CO2 in a US saline formation, at NETL's price for the basin and the flow.

    The CO2 that reaches it counts as captured. It does not pay again for CO2 whose storage a unit
    upstream pays for.
    """

    co2: api.Material
    basin = api.choice([*_BASINS], "illinois", "Basin", source=GUIDELINE["Exhibit 3-8"])
    base_price = api.optional("$/tonne(CO2, captured)", "Price at 4.31 Mt a year")
    well_capacity = api.parameter(
        "tonne(CO2)/h",
        153.5,
        "Most CO2 for one injection well",
        source=api.calibrated(f"the counts of wells in {_BY_FLOW} need 152.2 to 155.1"),
        limits=api.POSITIVE,
    )
    transport_price = api.optional(
        "$/tonne(CO2, captured)", "Price of transport, for CO2 not from a pipeline"
    )

    def performance(self, sheet: api.Sheet) -> None:
        storage.store(sheet, self.co2)
        flow, unpiped = sheet["co2_flow"], sheet["co2_to_transport"]
        sheet.require(flow > 0, "no CO2 reaches it. Connect a stream that holds some.")
        wells, label = api.ceil(flow / self.well_capacity), "Injection wells"
        sheet.value("wells", wells, "", label, source=DEFINITION, headline=True)
        if self.transport_price is None:
            message = (
                "nothing pays to transport {unpiped} of its CO2. Put a co2_pipeline upstream, or "
                "set transport_price, which may be zero."
            )
            sheet.warn(unpiped > 1e-3 * flow, message, unpiped=unpiped)

    def cost(self, sheet: api.Sheet) -> None:
        name, printed, exhibit = _BASINS[self.basin]
        source = GUIDELINE[f"Exhibit {exhibit}, {name}"]
        base = sheet.value("base_price", f"{printed} USD_2023/tonne", source=source)
        yearly = sheet["co2_flow"] * sheet.lookup(api.plant.OPERATING_HOURS)
        yearly = sheet.value(
            "annual_co2", yearly, "Mtonne/yr", "CO2 stored", source=DEFINITION, valid=_FLOWS
        )
        factor = _illinois_price(yearly.number("Mtonne/yr"), sheet["wells"])
        factor /= _illinois_price(api.constant(_BASE_FLOW), _BASE_WELLS)
        factor = sheet.value("flow_factor", factor, "", "Effect of flow on price", source=_FIT)
        price = sheet.value(
            "price", base * factor, "$/tonne", "Price of storage", source=DEFINITION, headline=True
        )
        sheet.variable_cost("injection", price * sheet["co2_charged"], category=controls.STORAGE)
        if self.transport_price is not None:
            bill = self.transport_price * sheet["co2_to_transport"]
            sheet.variable_cost("transport", bill, source=DEFINITION, category=controls.STORAGE)


plugin.group(
    "pipeline_and_storage",
    "A CO2 pipeline to a saline formation, in place of a flat price for transport and storage.",
    units={
        "pipeline": {"type": "co2_transport:co2_pipeline", "label": "CO2 pipeline"},
        "site": {
            "type": "co2_transport:saline_storage",
            "label": "Storage site",
            "inlets": {"co2": "pipeline.co2"},
        },
    },
    inlets={"co2": "pipeline.co2"},
    outlets={"co2": "site.co2"},
)

for _megatonnes, _price in ((1.42, 9.65), (5.14, 7.77)):
    plugin.example(
        "saline_storage",
        {"transport_price": "0 USD_2023/tonne"},
        inlets={
            "co2": api.Material(
                {"CO2": api.constant(f"{_megatonnes * 1e9 / (0.85 * 8760 * 44.009):.0f} kmol/h")}
            )
        },
        gives={"price": f"{_price} USD_2023/tonne"},
        source=_BY_FLOW,
        tolerance="1%",
        kind="calibrated",
    )
