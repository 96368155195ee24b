from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from optimizer.terrain.background import background_flow, flow_at, flow_from, heights_in_use
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.linear_model import linear_flow
from optimizer.terrain.terrain import Terrain
from optimizer.wind.settings import WindSettings
from tests.optimizer.terrain.sites import HUB_M, centred_grid, farm, raster, round_hill

HILL = round_hill(step_m=200)


@pytest.fixture(scope="module")
def noise():
    grid = centred_grid(300, 100, 200)
    values = np.random.default_rng(0).random((3, 3, 3, grid.ny, grid.nx)).astype(np.float32)
    return FlowField(grid, np.array([20.0, 100.0, 300.0]), np.array([30.0, 70.0, 200.0]), *values)


def test_points_are_interpolated_as_scipy_does(noise):
    x, y, height = np.random.default_rng(1).uniform([-300, -200, 30], [300, 200, 200], (50, 3)).T
    axes = (np.log(noise.height_m), noise.grid.y, noise.grid.x)
    fields = (noise.speed_up, noise.turning_deg, noise.inclination_deg)
    for found, values in zip(flow_at(noise, x, y, height), fields, strict=True):
        expected = RegularGridInterpolator(axes, np.moveaxis(values, 0, -1).astype(float))((np.log(height), y, x))
        assert found == pytest.approx(expected.T)


def test_uneven_sectors_are_blended_across_north(noise):
    by_sector = flow_at(noise, 0, 0, 70)[0][:, 0]
    assert flow_from(noise, 0, 0, 0, 70)[0] == pytest.approx(0.25 * by_sector[2] + 0.75 * by_sector[0])


def test_level_ground_and_the_flat_model_have_no_background_flow():
    level = Terrain(raster(lambda x, y: 500), 0.1, raster(lambda x, y: 0.1))
    assert background_flow(farm(terrain=level)) is None
    assert background_flow(farm(terrain=HILL, flow="flat")) is None


def test_the_field_is_solved_once_for_the_hubs_and_the_mast():
    mast = WindSettings(height=40, x=0, y=0)
    field = background_flow(farm(terrain=HILL, wind=mast))
    assert list(field.height_m) == [40, HUB_M]
    assert background_flow(farm([5.0, 900.0], [0.0, 0.0], terrain=HILL, wind=mast)) is field


def test_many_hub_heights_are_spanned_by_a_few_levels():
    heights = heights_in_use(farm(np.arange(9.0), np.zeros(9), hub_height_m=np.linspace(60, 140, 9)))
    assert (len(heights), heights[0], heights[-1]) == (4, 60, 140)


def test_a_stored_field_is_used_only_while_it_fits():
    stored = linear_flow(HILL, [HUB_M], 24)
    case = farm(terrain=HILL, flow=stored)
    assert background_flow(case) is stored
    assert len(background_flow(case.with_settings(flow_sectors=12)).direction_deg) == 12
    assert 120 in background_flow(replace(case, layout=farm(hub_height_m=[120]).layout)).height_m
