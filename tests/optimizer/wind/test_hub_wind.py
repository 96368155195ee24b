from dataclasses import replace

import numpy as np
import pytest
from scipy.special import gamma

from optimizer.calculations.evaluate import evaluation_of
from optimizer.energy.farm_model import farm_model
from optimizer.errors import InputError
from optimizer.grid import Grid
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import GeneralisedClimate, ResourceGrid, ResourcePoints, SectorWeibull
from optimizer.wind.settings import WindSettings
from tests.optimizer.farms import case_of

GRID = Grid(0.0, 0.0, 1000.0, 1000.0, 2, 2)
SECTORS = np.array([0.0, 180.0])


def gross_mwh(case):
    fine = case.with_settings(integration={"direction_step": 30, "speeds": {"from": 0.05, "to": 49.95, "step": 0.1}})
    return farm_model(fine).energy(case.layout).gross_aep_mwh


def alone_in(frequency, scale_ms, shape):
    return gross_mwh(case_of([0], [0], climate=SectorWeibull(SECTORS, *np.array([frequency, scale_ms, shape]))))[0]


def test_the_speed_up_at_the_mast_divides_out_and_its_turning_is_undone():
    speed_up = np.broadcast_to(np.array([[[1.2, 1.5]], [[0.8, 1.0]]])[:, np.newaxis], (2, 1, 2, 2)).astype(np.float32)
    flow = FlowField(GRID, SECTORS, np.array([70.0]), speed_up, np.full_like(speed_up, 10), np.zeros_like(speed_up))
    case = replace(case_of([1000], [0]), flow=flow, wind=WindSettings(height=70, x=0, y=0))
    model = farm_model(case)
    assert model.grid_direction_deg([10, 100]) == pytest.approx([0, 90], abs=0.01)
    assert model.speed_ratio(1000, 0, 70, [10, 100, 190])[:, 0] == pytest.approx([1.25, 1.25, 1.25], rel=1e-4)
    with pytest.raises(InputError, match=r"mast .* outside the background flow"):
        farm_model(replace(case, wind=WindSettings(height=70, x=9000, y=0)))


def test_geographic_directions_turn_by_the_grid_convergence():
    """At 60° N and 2° east of the zone's middle, true north lies 2° sin 60° anticlockwise of grid north."""
    case = replace(case_of([611_544], [6_653_097]), crs="EPSG:32632")
    assert farm_model(case).grid_direction_deg(90) == pytest.approx(90 - 2 * np.sin(np.radians(60)), abs=0.02)
    assert farm_model(replace(case, wind=case.wind.changed(north="grid"))).grid_direction_deg(90) == 90


def resource_grid():
    ones = np.ones((2, 2, 2, 2))
    frequency = ones * np.array([[0.2, 0.6], [0.8, 0.4]])[:, np.newaxis]
    scale_ms = ones * np.array([6.0, 10.0]) * np.array([1.0, 1.2])[:, np.newaxis, np.newaxis, np.newaxis]
    return ResourceGrid(GRID, SECTORS, np.array([35.0, 140.0]), frequency, scale_ms, ones * np.array([1.8, 2.6]))


def test_each_turbine_takes_its_own_weibull_from_a_resource_grid():
    case = case_of([0, 750], [0, 900], climate=resource_grid())
    expected = [alone_in([0.2, 0.8], [6.6, 6.6], [1.8, 1.8]), alone_in([0.5, 0.5], [9.9, 9.9], [2.4, 2.4])]
    assert gross_mwh(case) == pytest.approx(expected, rel=1e-3)
    assert farm_model(case).mean_free_speed_ms(case.layout)[1] == pytest.approx(9.9 * gamma(1 + 1 / 2.4))


def test_a_turbine_beyond_the_resource_grid_is_named():
    case = case_of([0, 4000], [0, 0], climate=resource_grid())
    assert [warning for warning in evaluation_of(case).warnings if "no values at T02;" in warning]


def test_a_turbine_takes_the_nearest_resource_point():
    ones = np.ones((2, 2))
    points = ResourcePoints(
        ("a", "b"), *np.array([[0.0, 900], [0, 0], [70, 70]]), SECTORS, ones, ones * [[7], [9]], 2 * ones
    )
    expected = [alone_in([1, 1], [scale, scale], [2, 2]) for scale in (9, 7)]
    assert gross_mwh(case_of([880, 30], [0, 0], climate=points)) == pytest.approx(expected, rel=1e-3)


def test_a_generalised_climate_is_interpolated_in_the_logarithms_of_roughness_and_height():
    scale_ms = np.repeat(np.array([[8.0, 10.0], [6.0, 8.0]])[..., np.newaxis], 2, axis=2)
    heights_m, roughness_m = np.array([35.0, 140.0]), np.array([0.01, 1.0])
    atlas = GeneralisedClimate(SECTORS, roughness_m, heights_m, np.ones((2, 2)), scale_ms, np.full((2, 2, 2), 2.0))
    case = replace(case_of([0], [0], climate=atlas), terrain=Terrain(roughness_m=0.1))
    assert gross_mwh(case)[0] == pytest.approx(alone_in([1, 1], [8, 8], [2, 2]))
