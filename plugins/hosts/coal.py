"""What the coal-fired hosts share."""

from flowcost import api
from flowcost.plugins.power.hosts import USUAL
from flowcost.plugins.sources import IECM, SNCR_REPORT

plugin = api.Plugin("hosts", api=2)
COAL_UPSTREAM = api.calibrated(f"0.91 kg/kWh without capture in {IECM['Table 15']}")


def coal_rank(default: str) -> str:
    """Declare the rank of a boiler's coal."""
    ranks = ("bituminous", "prb", "subbituminous", "lignite")
    return api.choice(
        ranks, default, "Rank of coal; subbituminous is as PRB", source=SNCR_REPORT["Table 1"]
    )


class CoalFired:
    """What the controls need to know of a coal boiler."""

    coal: str
    nox_rate: api.Value
    firing = api.choice(
        ("tangential", "wall", "cyclone", "cfb"),
        "tangential",
        "Boiler type",
        source=SNCR_REPORT["Table 1"],
    )
    boiler_efficiency = api.parameter(
        "%(HHV)",
        87.87,
        "Boiler efficiency",
        source=IECM["Table 14"],
        valid=api.Range(70, 93, source=USUAL),
        limits=api.SHARE,
    )
    no2_share = api.parameter(
        "%(volume)", 5, "NO2 in the NOx", source=api.assumed("usual for a boiler")
    )
    pm25_rate = api.parameter(
        "lb(PM)/MMBtu(HHV)",
        0.01,
        "Filterable PM2.5 per heat input, after its own dust collector",
        source=api.assumed("usual behind an electrostatic precipitator"),
    )

    @property
    def rank(self) -> str:
        """The rank of its coal as the methods know it: bituminous, prb or lignite."""
        return "prb" if self.coal == "subbituminous" else self.coal

    def nitrogen_oxides(self, heat: api.Value) -> dict[str, api.Value]:
        """Return the molar flows of NO and NO2."""
        nox = self.nox_rate * heat / api.molar_mass("NO2")
        return {"NO": (1 - self.no2_share) * nox, "NO2": self.no2_share * nox}

    def traits(
        self, so2_rate: api.Value, size: api.Value, temperature: api.Value
    ) -> dict[str, str | api.Value]:
        """Return the traits of its flue gas, with its SO2 per heat input."""
        words = {"fuel": "coal", "coal": self.rank, "firing": self.firing}
        return {
            **words,
            "so2_rate": so2_rate,
            "boiler_size": size,
            "boiler_temperature": temperature,
        }
