"""The engine and the terrain together."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer.calculations.flow import CALCULATION, FlowOptions
from optimizer.energy.farm_model import farm_model
from optimizer.errors import InputError
from optimizer.grid import Grid, Raster
from optimizer.monitor import SILENT
from optimizer.terrain.terrain import Terrain
from optimizer.wind.settings import WindSettings
from tests.optimizer.terrain.sites import HUB_M, centred_grid, farm, imported_flow, raster, round_hill

PATHS = ["straight", "terrain", "streamline"]
MODELS = ["bastankhah", "jensen", "ishihara", "eddy_viscosity"]
X, Y = np.random.default_rng(3).uniform(-900, 900, (2, 10))
HUBS_M = np.where(np.arange(10) % 3, np.nan, 110)


def yields_mwh(case):
    return farm_model(case).energy(case.layout).aep_mwh


def speeds_ms(case, direction=270.0):
    return farm_model(case).solve(case.layout, direction, 8.0).speed_ms[0, :, 0]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("path", PATHS)
def test_level_terrain_gives_the_flat_result(path, model):
    flat = farm(X, Y, hub_height_m=HUBS_M).with_wake(model=model)
    level = raster(lambda x, y: 640, centred_grid(step_m=200))
    # A millimetre of relief, and an even imported wind, leave no short cut round the flow model and the tracing.
    nearly = raster(lambda x, y: 1e-3 * np.sin(x / 500), centred_grid(step_m=200))
    even = imported_flow(lambda *_: (1, 0, 0), centred_grid(step_m=200))
    for parts in ({"terrain": Terrain(level)}, {"terrain": Terrain(nearly)}, {"terrain": Terrain(level), "flow": even}):
        assert yields_mwh(replace(flat, **parts).with_wake(path=path)) == pytest.approx(yields_mwh(flat), rel=1e-5)


def turned(case):
    """The whole site a quarter turn clockwise: (x, y) goes to (y, −x)."""

    def turn(values):
        grid = values.grid
        return Raster(Grid(grid.y0, -grid.x[-1], grid.dy, grid.dx, grid.ny, grid.nx), np.rot90(values.values).copy())

    rose, mast = case.climate, case.wind
    return replace(
        case,
        terrain=Terrain(turn(case.terrain.elevation), case.terrain.roughness_m, turn(case.terrain.roughness_map)),
        layout=case.layout.moved_to(case.layout.y, -case.layout.x),
        climate=replace(rose, frequency=np.roll(rose.frequency, 3), scale_ms=np.roll(rose.scale_ms, 3)),
        wind=mast.changed(x=mast.y, y=-mast.x),
    )


@pytest.fixture(scope="module")
def mountains():
    grid = Grid(-2600.0, -2100.0, 70.0, 90.0, 84, 52)
    hills = raster(lambda x, y: 90 * np.sin(x / 420 + y / 900) * np.cos(y / 510 - 1) + 0.02 * x, grid)
    lake = raster(lambda x, y: np.where(np.hypot(x + 1500, y - 600) < 700, 0.0002, 0.1), grid)
    mast = WindSettings(height=50, x=-310, y=420)
    return farm(X, Y, hub_height_m=HUBS_M, terrain=Terrain(hills, 0.05, lake), wind=mast).with_settings(flow_sectors=12)


@pytest.mark.parametrize("path", PATHS)
def test_turning_the_whole_site_changes_nothing(mountains, path):
    case = mountains.with_wake(path=path)
    assert yields_mwh(turned(case)) == pytest.approx(yields_mwh(case), rel=1e-6)
    assert yields_mwh(replace(turned(case), climate=case.climate)) != pytest.approx(yields_mwh(case), rel=1e-2)


def test_speeds_are_continuous_in_direction_across_sectors(mountains):
    centres = np.arange(12) * 30.0
    model, far_field = farm_model(replace(mountains, wind=WindSettings(height=HUB_M))), np.r_[centres, centres + 15]
    before, after = (model.solve(mountains.layout, far_field + step, 8.0).speed_ms for step in (-1e-3, 1e-3))
    assert before == pytest.approx(after, abs=3e-3)


@pytest.mark.parametrize("model", MODELS)
def test_a_wake_follows_a_circular_imported_flow(model):
    radius_m, arc_m = 1500.0, 900.0

    def circling(ahead, left):
        distance = np.maximum(np.hypot(ahead, radius_m - left), 1)
        return (radius_m - left) / distance, ahead / distance, 0

    angle = arc_m / radius_m
    x, y = radius_m * np.sin(angle), radius_m * (1 - np.cos(angle))
    flow = imported_flow(circling, centred_grid(1400, 25))
    straight_ahead = speeds_ms(farm([0, arc_m], [0, 0]).with_wake(model=model))[1]
    assert straight_ahead < 7.5
    assert speeds_ms(farm([0, x], [0, y], flow=flow).with_wake(model=model))[1] == pytest.approx(
        straight_ahead, abs=0.003
    )
    assert speeds_ms(farm([0, x], [0, 0], flow=flow).with_wake(model=model))[1] > 7.98
    assert speeds_ms(farm([0, x], [0, y], flow=flow).with_wake(model=model, path="straight"))[1] > 7.98


@pytest.mark.parametrize("climb", [0.08, -0.05])
def test_a_wake_rises_and_sinks_with_an_imported_flow(climb):
    flow, length_m = imported_flow(lambda *_: (1, 0, climb), centred_grid()), 600 * np.hypot(1, climb)
    level = speeds_ms(farm([0, length_m], [0, 0]).with_wake(rotor="centre"))[1]
    met, missed = (
        speeds_ms(
            farm([0, 600], [0, 0], hub_height_m=[HUB_M, hub_m], flow=flow, wind=WindSettings()).with_wake(
                rotor="centre"
            )
        )[1]
        for hub_m in (HUB_M + 600 * climb, HUB_M - 600 * climb)
    )
    assert met == pytest.approx(level, abs=1e-3)
    assert missed > level + 0.5


def flow_points(case, **options):
    return CALCULATION.run(case, FlowOptions(**options), SILENT)


def test_flow_gives_the_speed_up_that_the_turbines_meet():
    case = farm([0.0, -500.0], [0.0, 900.0], terrain=round_hill(step_m=100))
    points = flow_points(case, direction=263, height=HUB_M).points
    free_ms = farm_model(case).solve(case.layout, 263.0, 10.0).free_speed_ms[0, :, 0]
    assert [10 * point.speed_up for point in points] == pytest.approx(free_ms)
    assert points[0].elevation == pytest.approx(120)
    assert flow_points(case, direction=263, height=10).points[0].speed_up > points[0].speed_up + 0.2


def test_flow_on_flat_ground_is_undisturbed():
    point = flow_points(farm(), direction=10, height=30).points[0]
    assert (point.elevation, point.speed_up, point.turning, point.inclination) == (0, 1, 0, 0)


def test_flow_refuses_points_that_all_miss_the_terrain():
    with pytest.raises(InputError, match=r"leaves out every point \(far\)"):
        flow_points(
            farm(terrain=round_hill(step_m=200)), direction=0, height=10, points=[{"id": "far", "x": 5e5, "y": 0}]
        )
