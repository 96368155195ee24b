import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from optimizer.grid import Raster
from optimizer.monitor import CancelledError, Monitor
from optimizer.terrain import linear_model
from optimizer.terrain.background import flow_from
from optimizer.terrain.linear_model import linear_flow
from optimizer.terrain.terrain import Terrain
from tests.optimizer.terrain.sites import centred_grid, raster, round_hill

RIDGE_M, WIDTH_M = 40.0, 300.0


def ridge_by_quadrature(x, height, roughness):
    """Speed-up and streamline slope over a Gaussian ridge: the Fourier integrals themselves, with no grid."""

    def surface(k):
        return RIDGE_M * WIDTH_M / np.sqrt(np.pi) * np.exp(-((k * WIDTH_M) ** 2) / 4 - k * height) * k

    def gain(k):
        inner = brentq(lambda depth: depth * np.log(depth / roughness) - 0.32 / k, roughness, 1e9)
        return max(1, np.log(1 / (k * roughness)) / np.log(max(height, inner / 3) / roughness)) ** 2

    speed_up = 1 + quad(lambda k: surface(k) * gain(k) * np.cos(k * x), 1e-7, 0.04, limit=200, epsabs=1e-5)[0]
    return speed_up, -quad(lambda k: surface(k) * np.sin(k * x), 0, 0.04)[0]


@pytest.fixture(scope="module")
def ridge():
    ground = raster(lambda x, y: RIDGE_M * np.exp(-((x / WIDTH_M) ** 2)), centred_grid(4000, 50))
    return linear_flow(Terrain(ground, 0.1), [10.0, 100.0], 12)


@pytest.mark.parametrize("height", [10.0, 100.0])
def test_a_ridge_matches_the_fourier_integral(ridge, height):
    x = np.array([-1000.0, -450.0, -200.0, 0.0, 300.0])
    speed_up, turning, inclination = flow_from(ridge, 270, x, 0, height)
    expected = np.array([ridge_by_quadrature(position, height, 0.1) for position in x])
    assert speed_up == pytest.approx(expected[:, 0], abs=0.003)
    assert np.tan(np.radians(inclination)) == pytest.approx(expected[:, 1], abs=0.001)
    assert turning == pytest.approx(0, abs=1e-4)


def test_only_the_wind_across_a_ridge_gains_so_it_turns_to_cross_it(ridge):
    gain = ridge_by_quadrature(0, 100, 0.1)[0] - 1
    speed_up, turning, _ = flow_from(ridge, 240, 0, 0, 100)
    across, along = np.cos(np.radians(30)), np.sin(np.radians(30))
    assert speed_up == pytest.approx(1 + gain * across**2, abs=0.003)
    assert turning == pytest.approx(np.degrees(np.arctan2(across * (1 + gain), along)) - 60, abs=0.2)


def test_a_hill_on_a_plateau_is_the_same_hill():
    hill = round_hill(step_m=100)
    raised = Terrain(Raster(hill.elevation.grid, hill.elevation.values + 2000))
    assert linear_flow(raised, [80.0], 12).speed_up == pytest.approx(linear_flow(hill, [80.0], 12).speed_up, abs=1e-5)


def test_a_hill_at_one_edge_does_not_reappear_at_the_other():
    field = linear_flow(Terrain(raster(lambda x, y: 100 * np.exp(-((x - 2700) ** 2 + y**2) / 400**2))), [50.0], 12)
    far, top = flow_from(field, 270, [-3000, 2700], 0, 50)[0]
    assert top > 1.2
    assert far == pytest.approx(1, abs=0.005)


def test_a_large_terrain_is_solved_on_coarser_cells_with_nearly_the_same_result(monkeypatch):
    fine = linear_flow(round_hill(step_m=30), [80.0], 12)
    monkeypatch.setattr(linear_model, "MAX_NODES", 91**2)
    coarse = linear_flow(round_hill(step_m=30), [80.0], 12)
    x = np.linspace(-1500, 1500, 21)
    assert coarse.grid.nx == 91
    assert flow_from(coarse, 270, x, 100, 80)[0] == pytest.approx(flow_from(fine, 270, x, 100, 80)[0], abs=0.004)


def test_the_wind_never_reverses_in_a_gorge():
    field = linear_flow(Terrain(raster(lambda x, y: -600 * np.exp(-((x / 200) ** 2)))), [10.0], 12)
    assert field.speed_up.min() > 0
    assert np.abs(field.turning_deg).max() < 90


def test_it_can_be_stopped():
    class Stopped(Monitor):
        def stop_requested(self):
            return True

    with pytest.raises(CancelledError):
        linear_flow(round_hill(step_m=200), [80.0], 12, Stopped())


@pytest.fixture(scope="module")
def coast():
    """Sea west of x = 0."""
    surface = raster(lambda x, y: np.where(x < 0, 0.0002, 0.03), centred_grid(6000, 100, 500))
    return linear_flow(Terrain(roughness_map=surface), [10.0, 100.0], 12)


def test_the_open_sea_has_the_speed_of_the_geostrophic_drag_law(coast):
    def speed(roughness):
        def geostrophic(friction):
            return friction / 0.4 * np.hypot(np.log(friction / (1.2e-4 * roughness)) - 1.8, 4.5)

        return brentq(lambda friction: geostrophic(friction) - 12, 0.01, 2) * np.log(100 / roughness)

    assert flow_from(coast, 270, -3000, 0, 100)[0] == pytest.approx(speed(0.0002) / speed(0.03), rel=0.002)


def test_a_sea_wind_slows_near_the_ground_first(coast):
    x = [-500, 500, 2000, 5000]
    low, high = (flow_from(coast, 270, x, 0, height)[0] for height in (10, 100))
    assert (np.diff(low) < 0).all()
    assert (np.diff(high) < 0).all()
    assert low[1] / low[0] < 0.9  # inside the new layer
    assert high[1] / high[0] > 0.99  # still above it
    assert low[-1] > 1


def test_a_land_wind_knows_nothing_of_the_sea_ahead(coast):
    assert flow_from(coast, 90, [200, 3000], 0, 10)[0] == pytest.approx(1, abs=1e-6)
