"""Cryogenic air separation, from the least work of separation."""

from flowcost import api
from flowcost.plugins.gasification.common import (
    ATMOSPHERIC,
    GAS_CONSTANT,
    ISOTHERMAL_EFFICIENCY,
    isothermal_work,
    unit,
)
from flowcost.plugins.power import cooling, demands
from flowcost.plugins.properties.combustion import air_with
from flowcost.plugins.sources import IGCC_REPORT, MASS_BALANCE, typical

_INPUTS = IGCC_REPORT["Input Parameters"]
# Assumed: argon is this share of the oxygen's impurity, until this share of the air's is used up.
_ARGON_SHARE, _MOST_ARGON = 0.65, 0.9
_Moles = dict[str, api.Value]


def _mixing(moles: _Moles) -> api.Value:
    """Return the entropy of mixing some moles, over the gas constant."""
    whole = api.total(moles.values())
    return -api.total(each * api.log(each / whole) for each in moles.values())


@unit(
    "air_separation",
    outlets={"oxygen": api.Material, "nitrogen": api.Port(api.Material, optional=True)},
    accounting="epri",
    costed_by={"cost_model": "rubin_asu"},
)
class AirSeparation(cooling.WaterCooled):
    """A cryogenic air separation unit (ASU), with its oxygen and nitrogen compressors.

    It makes the oxygen that a gasifier downstream asks for, or a set flow. It delivers the nitrogen
    that a gas turbine asks for, as far as it has any, or else all of it. The rest is vented.

    Its power leaves out the column that takes argon from oxygen above about 97 % purity.
    """

    purity = typical(
        "%(volume)",
        95,
        "Oxygen purity, by mole",
        (85, 99.6),
        source=_INPUTS,
        limits=api.Range(30, 100, open_high=True),
    )
    oxygen_flow = api.optional("tonne(O2)/h", "Oxygen, with its impurities", limits=api.POSITIVE)
    oxygen_pressure = typical("bar", 65, "Oxygen delivery pressure", (1, 100), limits=api.POSITIVE)
    nitrogen_pressure = typical(
        "bar", 26, "Nitrogen delivery pressure", (1, 100), limits=api.POSITIVE
    )
    delivery_temperature = typical("degC", 90, "Temperature after the last stage", (10, 200))
    column_pressure = api.optional(
        "bar", "Pressure at which the products leave the cold box", limits=api.Range(1.01325)
    )
    recovery = typical(
        "%",
        98,
        "Share of the air's oxygen that is recovered",
        (90, 99.8),
        limits=api.Range(50, 100, open_high=True),
    )
    separation_efficiency = typical(
        "%",
        35.17,
        "Least work of separation over the work used",
        (15, 40),
        source=api.calibrated(
            f"to the 57.8025 MW of {IGCC_REPORT.document}, at its 387,191 lb/h of O2"
        ),
        limits=api.SHARE,
    )
    compressor_efficiency = typical(
        "%",
        ISOTHERMAL_EFFICIENCY,
        "Isothermal efficiency of compression",
        (55, 80),
        limits=api.SHARE,
    )
    air_temperature = typical("degC", 15, "Air temperature", (-12, 46), source=_INPUTS)

    def performance(self, sheet: api.Sheet) -> None:
        air, oxygen, nitrogen = (
            {
                x: sheet.value(f"{name}.{x}", n, "", f"{x} in the {label}, per O2 recovered")
                for x, n in moles.items()
            }
            for name, label, moles in zip(
                ("in_air", "in_oxygen", "in_nitrogen"),
                ("air", "oxygen", "nitrogen"),
                self._for_a_mole(),
                strict=True,
            )
        )
        least = (_mixing(air) - _mixing(oxygen) - _mixing(nitrogen)) * GAS_CONSTANT
        source = api.Source("least work of separation").noting(
            "of ideal gases, for each mole of O2"
        )
        sheet.value("least_work", least * self.air_temperature, "kJ/mol", source=source)
        made, traits = self._oxygen_made(sheet, oxygen)
        drawn = self._stream(air, made, self.air_temperature, ATMOSPHERIC)
        product = self._stream(oxygen, made, self.delivery_temperature, self.oxygen_pressure)
        spare = self._stream(nitrogen, made, self.air_temperature, ATMOSPHERIC)
        sheet.value("oxygen_flow", product.mass_flow, source=MASS_BALANCE, headline=True)
        sheet.enters("Air", drawn)
        sheet.outlet("oxygen", product.replace(traits=traits))
        powers = [self._separate(sheet, drawn, made), self._compress(sheet, "oxygen", product)]
        leaving = [product]
        if sheet.is_connected("nitrogen"):
            share = self._nitrogen_share(sheet, spare)
            state = {"temperature": self.delivery_temperature, "pressure": self.nitrogen_pressure}
            leaving.append(spare.portion(share).replace(**state))
            powers.append(self._compress(sheet, "nitrogen", leaving[-1]))
            sheet.outlet("nitrogen", leaving[-1])
            spare = spare.portion(1 - share)
        sheet.leaves("Nitrogen vented", spare)
        power = sheet.value("power", api.total(powers), "MW", headline=True)
        sheet.consumes(power)
        kept = api.total(each.energy_flow() for each in leaving)
        kept = sheet.value("product_energy", kept, "MW", "Heat in its products")
        kept += sheet.value(
            "vent_energy",
            spare.energy_flow() - drawn.energy_flow(),
            "MW",
            "The same in its vent, less its air's",
        )
        message = "its compressors cannot heat its products so much. Lower delivery_temperature."
        sheet.require(power >= kept, message)
        cooling.reject(sheet, power - kept)

    def _for_a_mole(self) -> tuple[_Moles, _Moles, _Moles]:
        """Return the air, the oxygen and the nitrogen that go with one mole of O2 recovered."""
        air = air_with(1 / self.recovery)
        impurity = 1 / self.purity - 1
        argon = api.minimum(_ARGON_SHARE * impurity, _MOST_ARGON * air["Ar"])
        oxygen = {"O2": api.constant(1), "Ar": argon, "N2": impurity - argon}
        return air, oxygen, {name: air[name] - oxygen[name] for name in air}

    def _oxygen_made(self, sheet: api.Sheet, oxygen: _Moles) -> tuple[api.Value, dict[str, bool]]:
        if self.oxygen_flow is None:
            made = sheet.downstream(demands.OXYGEN, default=0, outlet="oxygen")
            sheet.require(made > 0, "no unit downstream asks for its oxygen. Set oxygen_flow.")
        else:
            made = self.oxygen_flow / api.total(n * api.molar_mass(x) for x, n in oxygen.items())
        made = sheet.value("pure_oxygen", made, "kmol/h", "O2 recovered", source=MASS_BALANCE)
        return made, {demands.ON_DEMAND: True} if self.oxygen_flow is None else {}

    def _stream(
        self, moles: _Moles, made: api.Value, temperature: api.Value, pressure: api.Value | str
    ) -> api.Material:
        flows = {species: each * made for species, each in moles.items()}
        return api.Material(flows, temperature, api.constant(pressure))

    def _separate(self, sheet: api.Sheet, air: api.Material, made: api.Value) -> api.Value:
        """Name the power of the main air compressor, which also lifts the products' pressure."""
        usual = "4 bar" if sheet.is_connected("nitrogen") else "1.1 bar"
        source = api.assumed("raised only if the nitrogen is used")
        column = sheet.value("column_pressure", usual, source=source)
        lift = isothermal_work(air.molar_flow, self.air_temperature, ATMOSPHERIC, column)
        power = made * sheet["least_work"] / self.separation_efficiency
        return sheet.value("air_compressor_power", power + lift / self.compressor_efficiency, "MW")

    def _compress(self, sheet: api.Sheet, name: str, product: api.Material) -> api.Value:
        assert product.pressure is not None
        ends = sheet["column_pressure"], product.pressure
        work = isothermal_work(product.molar_flow, self.air_temperature, *ends)
        label = f"Power of the {name} compressor"
        return sheet.value(f"{name}_power", work / self.compressor_efficiency, "MW", label)

    def _nitrogen_share(self, sheet: api.Sheet, nitrogen: api.Material) -> api.Value:
        whole = nitrogen.molar_flow
        asked = sheet.downstream(demands.DILUENT, default=whole, outlet="nitrogen")
        label = "Share of the nitrogen that is delivered"
        return sheet.value("nitrogen_share", api.minimum(asked / whole, 1), "%", label)
