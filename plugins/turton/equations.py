"""The equations of Appendix A, on plain numbers."""

import math
from collections.abc import Sequence

from flowcost import api


def log_quadratic(x: api.Value, coefficients: Sequence[float]) -> api.Value:
    """Return y, where log10 y = a + b log10 x + c (log10 x)²: the form of every curve."""
    a, b, c = coefficients
    log = api.log(x) / math.log(10)
    return 10 ** (a + b * log + c * log**2)


def pressure_factor(pressure: api.Value, pieces: Sequence[Sequence[float]]) -> api.Value:
    """Return Fp from pieces of (from, to, C1, C2, C3). It is 1 below the first."""
    factor = api.constant(1)
    for start, _, *coefficients in pieces:
        fitted = log_quadratic(api.maximum(pressure, start), coefficients)
        factor = api.where(pressure > start, fitted, factor)
    return factor


def vessel_pressure_factor(barg: api.Value, diameter: api.Value) -> api.Value:
    """Return Fp of a vessel: its wall with a corrosion allowance, over the thinnest wall, in m."""
    wall = (barg + 1) * diameter / (2 * (850 - 0.6 * (barg + 1))) + 0.00315
    return api.where(barg < -0.5 - 1e-9, 1.25, api.maximum(1, wall / 0.0063))


def tray_factor(trays: api.Value) -> api.Value:
    """Return Fq, by which each of a few trays costs more."""
    return api.where(trays < 20, log_quadratic(trays, (0.4771, 0.08516, -0.3473)), 1)


def superheat_factor(kelvin: api.Value) -> api.Value:
    """Return FT of a steam boiler. It rests on one copy, github.com/Gilvan-Wanderley/balkony."""
    return 1 + 0.00184 * kelvin - 0.00000335 * kelvin**2
