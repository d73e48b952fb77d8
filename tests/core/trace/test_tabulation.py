"""Many cases at one pressure get the numbers that each would get alone."""

import threading

import numpy as np
import pytest

from flowcost.thermo import steam_tables
from flowcost.trace.tabulation import tabulated

ALONG_ENTHALPY = ["steam_temperature", "steam_entropy", "water_volume", "steam_isentropic_enthalpy"]


def both_ways(name, *columns):
    read = getattr(steam_tables, name).__wrapped__
    return read(*columns), read.__wrapped__(*columns)


@pytest.mark.parametrize("name", ALONG_ENTHALPY)
@pytest.mark.parametrize("megapascals", [0.005, 0.47, 8, 17, 22, 30])
def test_an_isobar_agrees_with_the_steam_tables_through_every_phase(name, megapascals):
    random, one = np.random.default_rng(0), np.array([megapascals], dtype=float)
    liquid = steam_tables.boiling_water_enthalpy.__wrapped__(one)
    vapour = liquid + steam_tables.latent_heat.__wrapped__(one)
    kinks = [end + random.normal(0, 0.5, 100) for end in (liquid, vapour)]
    enthalpy = np.concatenate([random.uniform(-200, 5000, 600), *kinks, [np.nan, np.inf]])
    pressure = np.full(enthalpy.shape, one[0])
    ends = [pressure / 5] if name == "steam_isentropic_enthalpy" else []
    with np.errstate(all="ignore"):
        found, direct = both_ways(name, pressure, enthalpy, *ends)
    assert np.isfinite(direct).mean() > 0.5 or megapascals > steam_tables.CRITICAL_POINT
    np.testing.assert_allclose(found, direct, rtol=1e-12, atol=1e-12 * np.nanmax([*direct, 0]))


def test_so_do_the_functions_of_temperature():
    celsius = np.random.default_rng(0).uniform(-20, 900, 1500)
    np.testing.assert_allclose(*both_ways("vapour_pressure", celsius), rtol=1e-12)
    np.testing.assert_allclose(*both_ways("steam_enthalpy", 0 * celsius + 8, celsius), atol=2e-9)


def test_only_cases_near_a_kink_or_a_jump_reach_the_function_again():
    asked = []

    def stepped(k, x):
        asked.append(x)
        return k * np.sin(x) + abs(x - 1.2345) + (x > 2.3456)

    read, x = tabulated(1, 0, 4, size=1)(stepped), np.linspace(0.01, 3.99, 20_000)
    expected = 3 * np.sin(x) + abs(x - 1.2345) + (x > 2.3456)
    np.testing.assert_allclose(read(0 * x + 3, x), expected, rtol=0, atol=1e-12)
    asked.clear()
    read(0 * x + 3, x)
    (again,) = asked
    assert np.minimum(abs(again - 1.2345), abs(again - 2.3456)).max() < 0.001
    assert read(x, x).tolist() == stepped(x, x).tolist()


def test_no_thread_reads_a_table_while_another_fits_its_cells():
    x, others, finished = np.linspace(0, 1, 20), [], []

    def sine(numbers):
        if others:
            other = others.pop()
            other.start()
            other.join(0.05)
            finished.append(not other.is_alive())
        return np.sin(numbers)

    read = tabulated(0, 0, 4, size=1)(sine)
    read(x)
    others.append(thread := threading.Thread(target=read, args=[x]))
    read(x + 2)
    thread.join()
    assert finished == [False]
