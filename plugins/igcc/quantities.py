"""What the site's loads and costs are sized by."""

from flowcost import api

GENERATOR_LOSS = api.PlantQuantity(
    "generator_loss", "MW", "Loss in the gas turbines' generators", headline=False
)


COOLER_HEAT = api.PlantQuantity(
    "syngas_cooler_heat", "MW", "Heat that the gasifiers do not put into syngas", headline=False
)
