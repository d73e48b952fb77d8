"""Compositions, and a feed that is given by one."""

from collections.abc import Mapping

from flowcost import api
from flowcost.plugins.sources import MASS_BALANCE

# Printed analyses are rounded, so they seldom add up to exactly 100 %.
_ROUNDING = 0.005


def normalised(
    sheet: api.Sheet, name: str, shares: Mapping[str, api.Value]
) -> dict[str, api.Value]:
    """Return shares scaled to add up to one. They must nearly do so already."""
    whole = sheet.value(
        f"{name}_sum", api.total(shares.values()), "%", "Sum of the shares", source=MASS_BALANCE
    )
    message = f"its {name} adds up to {{whole}}. Make the shares add up to 100 %."
    sheet.require(abs(whole - 1) <= _ROUNDING, message, whole=whole)
    return {key: share / whole for key, share in shares.items()}


def check_species(sheet: api.Sheet, name: str, shares: Mapping[str, object]) -> None:
    """Refuse a table whose keys are not chemical formulas."""
    for species in shares:
        try:
            api.atoms(species)
        except api.FlowcostError as error:
            sheet.refuse(f"in its {name}, {error}")


def composition_of(sheet: api.Sheet, name: str, fuel: api.Fuel) -> dict[str, api.Value]:
    """Name a registered fuel's composition as `<name>.<key>`, and return it."""
    return {
        key: sheet.value(
            f"{name}.{key}", f"{share} %", "%", f"{key} in {fuel.name}", source=fuel.source
        )
        for key, share in fuel.composition.items()
    }


def mean_molar_mass(fractions: Mapping[str, api.Value]) -> api.Value:
    """Return the molar mass of a mixture from its mole fractions."""
    return api.total(share * api.molar_mass(species) for species, share in fractions.items())


_AMBIENT = api.assumed("ambient")


class MaterialFeed:
    """A mixture from outside, by its mass or molar flow, and its composition or a fuel's name."""

    mass_flow = api.optional("tonne/h", "Mass flow")
    molar_flow = api.optional("kmol/h", "Molar flow")
    composition = api.table("%(volume, wet)", label="Mole fraction")
    fuel = api.fuel(label="A gas whose composition to take")
    temperature = api.parameter("degC", 25, "Temperature", source=_AMBIENT)
    pressure = api.parameter("bar", 1.01325, "Pressure", source=_AMBIENT, limits=api.POSITIVE)
    price = api.optional("$/tonne", "Price", limits=api.UNBOUNDED)

    def performance(self, sheet: api.Sheet) -> None:
        fractions = normalised(sheet, "composition", self._composition(sheet))
        molar_mass = sheet.value("molar_mass", mean_molar_mass(fractions), "kg/kmol")
        if self.mass_flow is not None and self.molar_flow is None:
            sheet.value("molar_flow", self.mass_flow / molar_mass)
        elif self.molar_flow is not None and self.mass_flow is None:
            sheet.value("mass_flow", self.molar_flow * molar_mass)
        else:
            sheet.refuse("it needs one flow. Set either mass_flow or molar_flow.")
        flows = {species: share * sheet["molar_flow"] for species, share in fractions.items()}
        material = api.Material(flows, self.temperature, self.pressure)
        sheet.outlet("material", material, prices=self._prices())

    def _prices(self) -> Mapping[api.PlantQuantity, api.Value] | None:
        return None

    def _composition(self, sheet: api.Sheet) -> Mapping[str, api.Value]:
        if self.composition:
            check_species(sheet, "composition", self.composition)
            return self.composition
        if self.fuel is None or self.fuel.phase != "gas":
            sheet.refuse(
                'it has no composition. Give one by mole, like composition = { N2 = "79 %", '
                'O2 = "21 %" }, or name a gas as its fuel.'
            )
        return composition_of(sheet, "composition", self.fuel)

    def cost(self, sheet: api.Sheet) -> None:
        if self.price is not None:
            category = "fuel" if self.fuel else ""
            sheet.variable_cost("purchase", self.price * sheet["mass_flow"], category=category)
