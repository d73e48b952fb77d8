"""The IGCC equations in plain NumPy, with no units, checks or trace.

It is the yardstick for array speed, and the tests' independent calculation. Its figures come from
the report, not from flowcost.
"""

import numpy as np

ESCALATION = 1.186
FEED = 489_685  # lb/h
# Process contingency and yearly maintenance.
FACTORS = {
    "asu": (0.05, 0.02),
    "coal_handling": (0.05, 0.02),
    "gasifier": (0.15, 0.035),
    "gas_cooling": (0, 0.03),
    "condensate": (0.1, 0.02),
    "selexol": (0.1, 0.02),
    "claus": (0.1, 0.02),
    "feedwater": (0, 0.015),
    "gas_turbine": (0.125, 0.015),
    "hrsg": (0.025, 0.015),
    "steam_turbine": (0.025, 0.015),
    "n2_compressor": (0.025, 0.02),
}


def direct_costs(coal, gasifiers=2, spares=0):
    """Return each area's direct cost in thousands of 2000 dollars, for coal in lb/h."""
    size = coal / FEED
    tonnes_a_day = coal * (0.4546 / 1000 * 24 / gasifiers)
    return {
        "asu": 196.2 * 59**0.067 / (1 - 0.95) ** 0.073 * (12_285.05 * size) ** 0.5618,
        "coal_handling": 9.92 * 0.454 * 24 / 1000 * coal,
        "gasifier": 1.1079 * 216 * (gasifiers + spares) * tonnes_a_day**0.677,
        "gas_cooling": 0.0156 * 1_268_426 * size,
        "condensate": 9814 * (380_000 * 64_770.1 / 56_106 / 300_000 * size) ** 0.6,
        "selexol": 1.05 * 0.304 / (1 - 0.98) ** 0.059 * (43_739.3 * size) ** 0.98,
        "claus": 6.96 * 2 * (12_249.6 / 2 * size) ** 0.668,
        "feedwater": 0.16 * (5679.4 * size) ** 0.307 * (1_544_500 * size) ** 0.435,
        "gas_turbine": 168 * 463.818 / 0.985 * size,
        "hrsg": 7.98 / 1000 * 1910.85**1.526 * (1_578_970 * size) ** 0.242,
        "steam_turbine": 0.145 * 300_393 * size,
        "n2_compressor": 13.0969 * (29_661.8 * size) ** 0.64,
    }


def plant(coal, price, capacity_factor, fixed_charge_factor, discount_rate, **trains):
    """Return the plant's totals in 2005 dollars, for a coal price in $/MMBtu."""
    direct = direct_costs(coal, **trains)
    to_pfc = 1000 * ESCALATION * 1.2
    size, hours = coal / FEED, 8760 * capacity_factor
    net = (463.818 + 300.393 - 57.8025 - 29_661.8 * 0.7455 / 1000 - 38.18) * size
    pfc = to_pfc * sum(direct.values())
    process = to_pfc * sum(FACTORS[area][0] * cost for area, cost in direct.items())
    tpc = pfc * (1 + 0.15 + 0.1 + 0.15) + process
    tpi = tpc * ((1 + discount_rate) ** 4 - 1) / (4 * np.log(1 + discount_rate))
    upkeep = to_pfc * sum(FACTORS[area][1] * cost for area, cost in direct.items())
    fom = 1.65 * 24.82 * 20 * 8760 + tpc / pfc * upkeep
    ash, sulfur = 22.65 / 355_940 * 10 * coal, 12_249.6 / 2000 * 58 * size
    vom = 3_991_712 / 355_940 * coal + (11_666 / 1e6 * coal * price + ash - sulfur) * hours
    startup = 0.02 * tpi + (fom + vom) / 12
    tcr = tpi + 0.005 * pfc + startup + 639_000 / 355_940 * coal + 1_731_000 / 505 * net
    coe = (fixed_charge_factor * tcr + fom + vom) / (net * hours)
    return {"pfc": pfc, "tpc": tpc, "tcr": tcr, "fom": fom, "vom": vom, "coe": coe}
