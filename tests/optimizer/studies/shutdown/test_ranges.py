"""The proofs rest on these ranges, so each is checked against dense samples of the engine's own functions."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer.compiled import kernel
from optimizer.energy.farm_model import farm_model
from optimizer.studies.shutdown.ranges import deficit_range, drive_range, greatest_gain_kw, power_range
from optimizer.turbines.turbine_type import CurveTable
from optimizer.wakes.scalar import deficit, power_kw
from tests.optimizer.studies.farms import RATED, TABULATED, WAKES, tight_farm

THIN_AIR = CurveTable(np.array([3, 4.5, 14, 26.0]), np.array([0, 80, 1950, 1950.0]), np.array([0, 1.1, 0.4, 0.05]), 1.0)


@kernel
def powers_and_bounds(farm, turbine, speeds, faster, slower):
    powers = np.empty(len(speeds))
    for n, speed in enumerate(speeds):
        powers[n] = power_kw(farm, turbine, speed)
    low, high = speeds[0], speeds[-1]
    return powers, power_range(farm, turbine, low, high), greatest_gain_kw(farm, turbine, low, high, faster, slower)


@kernel
def deficits_and_bounds(farm, source, target, speeds, distance, offset):
    deficits = np.empty(len(speeds))
    for n, speed in enumerate(speeds):
        deficits[n] = deficit(farm, source, target, speed, distance, offset)
    low, high = drive_range(farm, source, speeds[0], speeds[-1])
    return deficits, deficit_range(farm, source, target, low, high, distance, offset)


def farm_between_densities(**wake):
    case = tight_farm(0, 6, **wake).with_settings(air_density=1.1)
    types = {"tabulated": replace(TABULATED, curves=(*TABULATED.curves, THIN_AIR)), "rated": RATED}
    return farm_model(replace(case, turbine_types=types)).farm(case.layout)


def speed_ranges(rng, count):
    for _ in range(count):
        low = rng.choice([rng.uniform(2, 5), rng.uniform(5, 22), rng.uniform(22, 27)])
        yield np.linspace(low, low + rng.choice([0, 0.05, 0.8, 5]), 25)


def test_power_and_its_gain_are_enclosed():
    farm, rng = farm_between_densities(), np.random.default_rng(0)
    for speeds in speed_ranges(rng, 600):
        turbine, (faster, slower) = rng.integers(6), rng.choice([0.0, 0.1, 1.0], 2)
        powers, (least, most), greatest_gain = powers_and_bounds(farm, turbine, speeds, faster, slower)
        assert least - 1e-9 <= powers.min() <= powers.max() <= most + 1e-9
        change = speeds - speeds[:, None]
        gain = (powers - powers[:, None])[(-slower <= change) & (change <= faster)].max()
        assert gain <= greatest_gain + 1e-9


@pytest.mark.parametrize("name", WAKES)
def test_deficits_are_enclosed(name):
    farm, rng = farm_between_densities(**WAKES[name]), np.random.default_rng(0)
    for speeds in speed_ranges(rng, 600):
        (source, target), place = rng.integers(6, size=2), (rng.choice([40, 200, 900.0]), rng.uniform(0, 170))
        deficits, (least, most) = deficits_and_bounds(farm, source, target, speeds, *place)
        assert least - 1e-12 <= min(deficits) <= max(deficits) <= most + 1e-12
        assert speeds[0] < speeds[-1] or least == most
