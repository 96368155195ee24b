import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from optimizer.terrain.terrain import Terrain
from optimizer.terrain.wake_paths import wake_paths
from optimizer.wind.climates import ResourceGrid
from tests.optimizer.terrain.sites import HUB_M, centred_grid, farm, imported_flow, raster, round_hill

LEFT, LIFT, LENGTH, SWERVE = range(4)
HILL = round_hill()


def path_from(case, x, y, direction=270.0, hub_m=HUB_M, stations=31):
    paths = wake_paths(case)
    sector = list(paths.direction_deg).index(direction)
    return paths.offsets([x], [y], [hub_m])[sector, 0, :stations], paths.step_m * np.arange(stations)


def test_a_path_is_the_streamline_that_an_ode_solver_finds():
    def velocity(ahead, left):
        return 1 + 0.2 * np.cos(left / 700), 0.25 * np.sin(ahead / 600 + left / 900), 0.04 * np.cos(ahead / 500)

    def slopes(ahead, state):
        u, v, w = velocity(ahead, state[0])
        return v / u, w / u, np.linalg.norm([u, v, w]) / u

    path, downwind = path_from(farm(flow=imported_flow(velocity)), -1530.0, 217.0)
    left, lift, length = solve_ivp(slopes, (-1530, 1470), [217, 0, 0], t_eval=downwind - 1530, rtol=1e-9).y
    assert np.ptp(left) > 200
    assert lift.min() < -5 < 5 < lift.max()
    assert path[:, LEFT] == pytest.approx(left - 217, abs=0.5)
    assert path[:, LIFT] == pytest.approx(lift, abs=0.1)
    assert path[:, LENGTH] == pytest.approx(length, abs=0.5)
    assert path[1:, SWERVE] == pytest.approx(slopes(downwind - 1530, [left])[0][1:], abs=0.003)


def test_a_level_wind_keeps_its_altitude_over_a_hill():
    path, downwind = path_from(farm(terrain=HILL, flow=imported_flow(lambda *_: (1, 0, 0))), 0.0, 0.0)
    assert path[:, LIFT] == pytest.approx(120 - 120 * np.exp(-((downwind / 600) ** 2)), abs=1e-3)
    assert path[:, LENGTH] == pytest.approx(downwind)


def test_a_wake_does_not_go_under_the_ground():
    path, _ = path_from(farm(terrain=HILL, flow=imported_flow(lambda *_: (1, 0, 0))), -2000.0, 0.0)
    assert path[:, LIFT].min() == -HUB_M


@pytest.mark.parametrize("parts", [{"path": "terrain"}, {"flow": "flat"}])
def test_the_ground_path_has_the_length_of_the_ground(parts):
    case = farm(terrain=HILL, flow=parts.get("flow", "linear")).with_wake(path=parts.get("path", "streamline"))
    path, _ = path_from(case, -1500.0, 0.0)
    extra = quad(lambda x: np.hypot(1, 240 * x / 600**2 * np.exp(-((x / 600) ** 2))) - 1, -1500, 1500)[0]
    assert path[-1, LENGTH] - 3000 == pytest.approx(extra, rel=0.02)
    assert not path[:, [LEFT, LIFT, SWERVE]].any()


def test_a_streamline_swerves_round_a_hill_nears_its_top_and_recovers():
    path, _ = path_from(farm(terrain=HILL), -1500.0, 300.0)
    assert path[15, LEFT] > 10
    assert path[15, LIFT] < -10
    assert path[30, [LEFT, LIFT]] == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize(
    "velocity",
    [
        lambda ahead, left: (1.0 * (ahead < 0), 0.2 * (ahead < 0), 0),
        lambda ahead, left: (-left / 1000, ahead / 1000, 0),
    ],
    ids=["still air", "closed loops"],
)
def test_tracing_ends_and_the_wake_goes_on_straight(velocity):
    path, _ = path_from(farm(flow=imported_flow(velocity)), -400.0, -400.0)
    assert np.isfinite(path).all()
    assert np.abs(path[2, LEFT]) > 30
    assert path[15:, LEFT] == pytest.approx(path[-1, LEFT], abs=0.1)
    assert np.diff(path[15:, LENGTH]) == pytest.approx(100, abs=0.01)


def test_paths_move_smoothly_with_the_hub():
    along = np.linspace(0, 1, 400)
    case = farm([0.0, 0.0], [0.0, 500.0], hub_height_m=[60, 120], terrain=HILL).with_settings(flow_sectors=12)
    offsets = wake_paths(case).offsets(-900 + 200 * along, 100 + 200 * along, 60 + 60 * along)
    assert np.abs(np.diff(offsets, axis=1)).max() < 0.5
    assert wake_paths(case).offsets([-900.0], [100.0], [60.0])[:, 0] == pytest.approx(offsets[:, 0])


def test_uneven_imported_sectors_are_all_kept():
    flow = imported_flow(lambda *_: (1, 0.1, 0), centred_grid(), directions=(210.0, 240.0, 270.0))
    assert set(flow.direction_deg) < set(wake_paths(farm(flow=flow)).direction_deg)


def test_a_resource_grid_bends_wakes_and_lifts_them_above_its_own_ground():
    grid = centred_grid()
    ones = np.ones((1, 4, grid.ny, grid.nx))
    turning, slope = 10 * ones, raster(lambda x, y: 0.05 * x).values
    turning[..., :5, :] = np.nan
    climate = ResourceGrid(grid, np.arange(4) * 90.0, np.array([HUB_M]), ones, ones, ones, turning, 0 * ones, slope)
    path, downwind = path_from(farm(climate=climate), 2000.0, 0.0, direction=90.0)
    assert path[:, LEFT] == pytest.approx(-downwind * np.tan(np.radians(10)), abs=0.01)
    assert path[:, LIFT] == pytest.approx(0.05 * downwind, abs=0.01)


def test_straight_wakes_and_level_ground_need_no_paths():
    assert wake_paths(farm(terrain=HILL).with_wake(path="straight")) is None
    assert wake_paths(farm(terrain=Terrain(raster(lambda x, y: 70)))) is None
