"""The plant of combined_cycle.toml in TESPy. Run it with a Python that has tespy.

Its argument is a JSON list of cases, each the fuel flow in kg/s, the compressor's pressure in bar,
the firing and live steam temperatures in degC, and the steam pressure in bar. It prints JSON.
"""

import json
import sys
import time

import tespy
from tespy import components as parts
from tespy.connections import Connection
from tespy.networks import Network

# Mole fractions of dry air, times molar masses.
AIR = {"N2": 0.7808 * 28.0134, "O2": 0.2095 * 31.9988, "Ar": 0.0093 * 39.948, "CO2": 0.0004 * 44.01}

network = Network(iterinfo=False)
network.units.set_defaults(pressure="bar", pressure_difference="bar", temperature="degC")
compressor = parts.Compressor("compressor", eta_s=0.86)
combustor = parts.DiabaticCombustionChamber("combustor", eta=1, dp=0.5)
gas_turbine = parts.Turbine("gas turbine", eta_s=0.89)
superheater, evaporator, economiser = (
    parts.HeatExchanger(name, dp1=0.01, dp2=0)
    for name in ("superheater", "evaporator", "economiser")
)
steam_turbine = parts.Turbine("steam turbine", eta_s=0.88)
condenser = parts.SimpleHeatExchanger("condenser", dp=0)
pump = parts.Pump("pump", eta_s=0.75)
closer = parts.CycleCloser("closer")


def connect(source, outlet, target, inlet, **state):
    connection = Connection(source, f"out{outlet}", target, f"in{inlet}", **state)
    network.add_conns(connection)
    return connection


air = {name: mass / sum(AIR.values()) for name, mass in AIR.items()}
intake = connect(parts.Source("air"), 1, compressor, 1, p=1.01325, T=15, fluid=air)
compressed = connect(compressor, 1, combustor, 1, p=15)
fuel = connect(parts.Source("fuel"), 1, combustor, 2, m=3, p=30, T=25, fluid={"CH4": 1})
fired = connect(combustor, 1, gas_turbine, 1)
exhaust = connect(gas_turbine, 1, superheater, 1, p=1.05)
connect(superheater, 1, evaporator, 1)
connect(evaporator, 1, economiser, 1)
stack = connect(economiser, 1, parts.Sink("stack"), 1)
feed = connect(pump, 1, economiser, 2, p=60)
connect(economiser, 2, evaporator, 2, x=0)
connect(evaporator, 2, superheater, 2, x=1)
live = connect(superheater, 2, closer, 1, T=500, fluid={"water": 1})
connect(closer, 1, steam_turbine, 1)
connect(steam_turbine, 1, condenser, 1, p=0.13)
connect(condenser, 1, pump, 1, x=0)

# A first solution with set flows gives the real specifications their start.
intake.set_attr(m=150)
feed.set_attr(m=18)
network.solve("design")
intake.set_attr(m=None)
feed.set_attr(m=None)
evaporator.set_attr(ttd_l=12)


def solve(fuel_flow, pressure, firing, live_steam, steam_pressure):
    """Return the net power in MW, the air and steam flows in kg/s, and two temperatures in K."""
    fuel.set_attr(m=fuel_flow)
    compressed.set_attr(p=pressure)
    fired.set_attr(T=firing)
    live.set_attr(T=live_steam)
    feed.set_attr(p=steam_pressure)
    network.solve("design", print_results=False)
    network.assert_convergence()
    power = -sum(part.P.val_SI for part in (compressor, gas_turbine, steam_turbine, pump)) / 1e6
    return [power, intake.m.val_SI, feed.m.val_SI, exhaust.T.val_SI, stack.T.val_SI]


cases, seconds = json.loads(sys.argv[1]), []
for _ in range(3):
    start = time.perf_counter()
    results = [solve(*case) for case in cases]
    seconds.append((time.perf_counter() - start) / len(cases))
version = tespy.__version__.split()[0]
print(json.dumps({"version": version, "case_seconds": min(seconds), "results": results}))
