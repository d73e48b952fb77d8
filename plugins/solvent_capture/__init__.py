"""Solvent capture from any flue gas, and CO2 compression."""

from flowcost.plugins.solvent_capture import absorber, compressor
from flowcost.plugins.solvent_capture.common import plugin
