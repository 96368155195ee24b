import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wakes.eddy_viscosity import solve_wakes
from tests.optimizer.farms import case_of

CT = np.array([0.1, 0.5, 0.8, 0.95])
DISTANCES_D = np.array([2, 3, 5, 10, 20, 60.0])
RADII_D = np.linspace(0, 14, 1401)


@pytest.mark.parametrize("turbulence", [0.02, 0.1, 0.2])
def test_the_momentum_deficit_equals_the_thrust_all_the_way_downwind(turbulence):
    deficit = solve_wakes(CT, turbulence, DISTANCES_D, RADII_D)
    thrust = 16 * np.trapezoid(deficit * (1 - deficit) * RADII_D, RADII_D)
    np.testing.assert_allclose(thrust / CT[:, np.newaxis], 1, atol=0.01)


def test_it_converges_as_the_grid_is_refined():
    coarse, middle, fine = (solve_wakes(CT, 0.1, DISTANCES_D, RADII_D, steps) for steps in (1, 2, 4))
    assert np.abs(coarse - fine).max() < 1e-3
    assert np.abs(coarse - middle).max() > 2 * np.abs(middle - fine).max()


def test_a_faint_wake_spreads_like_heat():
    """With a small deficit the equation is linear, and a Gaussian's variance grows by 2ε a diameter."""
    near, far = solve_wakes(np.array([0.002]), 0.1, np.array([10.0, 40.0]), RADII_D)[0]
    variance = [np.sum(profile * RADII_D**3) / np.sum(profile * RADII_D) / 2 for profile in (near, far)]
    assert variance[1] - variance[0] == pytest.approx(2 * 0.4**2 * 0.1 * 30, rel=0.01)


def test_it_starts_from_ainslies_centre_deficit():
    centre = solve_wakes(np.array([0.8]), 0.1, np.array([2.0]), np.zeros(1)).item()
    assert centre == pytest.approx(0.8 - 0.05 - (16 * 0.8 - 0.5) * 10 / 1000, abs=1e-3)


@pytest.mark.parametrize(("distance_d", "offset_d"), [(3, 0), (4.3, 0.6), (7, 0.3), (12, 1.2), (50, 0.5)])
def test_the_kernel_reads_the_solution_at_the_hub_and_over_the_disc(distance_d, offset_d):
    kind = TurbineType("constant", 100.0, 100.0, RatedCurve(1000.0, 1.0, 12.0, 25.0, 0.77))
    profile = solve_wakes(np.array([0.77]), 0.1, np.array([float(distance_d)]), RADII_D, 2)[0, 0]
    x, y = np.meshgrid(*[np.linspace(-0.5, 0.5, 200)] * 2)
    on_disc = np.interp(np.hypot(x - offset_d, y), RADII_D, profile)[np.hypot(x, y) < 0.5].mean()
    for rotor, expected in (("centre", np.interp(offset_d, RADII_D, profile)), ("disc", on_disc)):
        case = case_of([0, 100 * distance_d], [0, 100 * offset_d], kind, model="eddy_viscosity", rotor=rotor)
        assert 1 - farm_model(case).solve(case.layout, 270, 8).speed_ms[0, 1, 0] / 8 == pytest.approx(
            expected, abs=1.5e-3
        )
