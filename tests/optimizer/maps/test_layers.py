from dataclasses import replace

import numpy as np
import pytest

from optimizer.calculations.evaluate import evaluation_of
from optimizer.errors import InputError
from optimizer.grid import Grid
from optimizer.maps import one_wind, resource
from optimizer.maps.layers import site_area
from optimizer.maps.one_wind import WindCase, scene, wind_field
from optimizer.maps.relief import contours, relief
from optimizer.maps.streamlines import streamlines
from tests.optimizer.terrain.sites import HUB_M, centred_grid, farm, imported_flow, round_hill

HILL = round_hill(step_m=100)
WEST = WindCase(direction=270, speed=8)


@pytest.fixture(autouse=True)
def _few_nodes(monkeypatch):
    monkeypatch.setattr(resource, "NODES", 61**2)
    monkeypatch.setattr(one_wind, "NODES", 121**2)


def at(layer, x, y):
    grid = Grid(**layer.model_dump(exclude={"values"}))
    return grid.sample(np.array(layer.values, float).reshape(grid.ny, grid.nx), x, y)


def test_relief_is_lit_from_the_north_west():
    drawn = relief(HILL.elevation)
    lit, level, dark = at(drawn.shade, [-300, 2800, 300], [300, 0, -300])
    assert lit > 115 > level == 100 > 85 > dark
    assert at(drawn.elevation_m, 0, 0) == pytest.approx(120)


def test_the_contours_of_a_round_hill_are_circles():
    drawn = contours(HILL.elevation)
    assert drawn.interval_m == 5
    assert [contour.elevation_m for contour in drawn.contours if contour.major] == [25, 50, 75, 100]
    for contour in drawn.contours:
        (ring,) = contour.lines
        assert np.hypot(*np.transpose(ring)) == pytest.approx(600 * np.log(120 / contour.elevation_m) ** 0.5, abs=2)


def test_the_resource_at_a_turbine_is_its_own():
    case = farm([0.0], [0.0], terrain=HILL)
    drawn, turbine = resource.resource(case), evaluation_of(case).turbines[0]
    assert at(drawn.mean_speed_ms, 0, 0) == pytest.approx(turbine.mean_free_speed, abs=0.01)
    assert at(drawn.gross_aep_mwh, 0, 0) == pytest.approx(turbine.gross_aep_mwh, rel=1e-3)
    assert at(drawn.mean_speed_ms, 1200, 0) < turbine.mean_free_speed - 1


def test_nothing_is_drawn_beyond_the_flow():
    case = farm([2500.0], [0.0], terrain=HILL)
    for layer in (resource.resource(case).mean_speed_ms, wind_field(case, WEST).speed_ms):
        assert np.isnan(at(layer, [2900, 3400], 0)).tolist() == [False, True]


def test_the_wake_lies_downwind_with_the_deficit_of_its_formula():
    drawn = wind_field(farm().with_wake(k=0.04, initial_width=0.25), WEST)
    deficit = 1 - np.sqrt(1 - 0.8 / (8 * (0.04 * 5 + 0.25) ** 2))
    assert at(drawn.speed_ms, [-400, 400, 0], [0, 0, 400]) == pytest.approx([8, 8 * (1 - deficit), 8], abs=0.01)
    assert at(drawn.wake_loss_percent, 400, 0) == pytest.approx(100 * deficit, abs=0.1)
    assert drawn.power_kw == drawn.unwaked_power_kw == pytest.approx(700)


@pytest.mark.parametrize("direction", [0.0, 90.0, 180.0, 233.0, 270.0])
def test_streamlines_cross_flat_ground_with_the_wind(direction):
    lines = streamlines(farm(), (-2000, -1000, 3000, 1000), direction, HUB_M)
    assert len(lines) > 30
    for line in lines:
        east, north, up = line[-1] - line[0]
        assert (np.sin(np.radians(direction)), np.cos(np.radians(direction))) == pytest.approx(
            -np.array([east, north]) / np.hypot(east, north)
        )
        assert (up, line[0, 2]) == (0, HUB_M)


def test_streamlines_longer_than_a_wake_keep_to_the_curve():
    flow = imported_flow(lambda ahead, left: (1, 0.1 * np.cos(ahead / 1000), 0), centred_grid(7000, 100))
    x, y, _ = streamlines(farm(flow=flow), (-6000, -3000, 6000, 3000), 270, HUB_M)[18].T
    assert x[-1] == pytest.approx(6000)
    assert y - y[0] == pytest.approx(100 * (np.sin(x / 1000) - np.sin(-6)), abs=1)


def test_turbines_stand_on_the_ground_and_face_their_own_wind():
    flow = imported_flow(lambda *_: (1, np.tan(np.radians(10)), 0), centred_grid())
    (turbine,) = scene(farm(terrain=HILL, flow=flow), WEST).turbines
    assert (turbine.elevation_m, turbine.facing_deg) == pytest.approx((120, 260))
    x, y, z = np.transpose(turbine.wake.centre)
    assert y == pytest.approx(x * np.tan(np.radians(10)), abs=0.1)
    assert z == pytest.approx(120 + HUB_M, abs=1.5)


def test_a_stopped_turbine_has_no_wake():
    assert scene(farm(), WindCase(direction=0, speed=1)).turbines[0].wake is None


def test_an_empty_site_has_no_area_and_a_bare_terrain_has_its_own():
    empty = farm([], [])
    with pytest.raises(InputError, match="no boundary, turbine or terrain"):
        site_area(empty)
    assert wind_field(replace(empty, terrain=HILL), WEST).speed_ms.x0 == -3050
