from dataclasses import replace

import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.grid import Grid, Raster
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import CurveTable, TurbineType
from tests.optimizer import twin
from tests.optimizer.farms import RATED, TABLE, TABLED, case_of

THIN = CurveTable(np.array([4.1, 8, 14.05, 22]), np.array([30, 600, 2000, 2000.0]), np.array([0.8, 0.8, 0.3, 0.1]), 1.0)
TWO_TABLES = TurbineType("two", 80.0, 70.0, (TABLE, THIN))

UNEVEN = TurbineType("uneven", 80.0, 70.0, (replace(TABLE, speed_ms=TABLE.speed_ms * 0.98713),))


def power_kw(case, speeds):
    return farm_model(case).solve(case.layout, 0, speeds).power_kw[0, 0]


@pytest.mark.parametrize("kind", [TABLED, RATED, TWO_TABLES, UNEVEN], ids=lambda kind: kind.name)
@pytest.mark.parametrize("density", [0.9, 1.0, 1.1, 1.225, 1.3])
def test_power_matches_plain_interpolation(kind, density):
    speeds = [*np.random.default_rng(0).uniform(0, 30, 200), 0, 3.5, 4, 4.1, 9.8, 13.2, 22, 25, 25.001, 100, 5000]
    expected = [twin.curve(kind, speed, density)[0] for speed in speeds]
    np.testing.assert_allclose(
        power_kw(case_of([0], [0], kind).with_settings(air_density=density), speeds), expected, atol=1e-8
    )


def test_automatic_density_is_the_standard_atmospheres_at_the_hub():
    plateau = Terrain(Raster(Grid(0.0, 0.0, 100.0, 100.0, 2, 2), np.full((2, 2), 1930, np.float32)))
    case = replace(case_of([0], [0]), terrain=plateau, flow="flat").with_settings(air_density="auto")
    assert power_kw(case, [8])[0] == pytest.approx(twin.curve(TABLED, 8, 1.0065)[0], rel=1e-4)  # ISA at 2,000 m
