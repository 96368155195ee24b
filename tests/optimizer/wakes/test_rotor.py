import numpy as np
import pytest
from scipy.stats import ncx2

from optimizer.wakes.rotor import circle_cover, gaussian_cover, series_terms


def cover(sigma, offset):
    return gaussian_cover(1 / sigma**2, offset**2, 1.0, series_terms(1.0, sigma))


@pytest.mark.parametrize("sigma", [0.115, 0.2, 0.4, 0.7, 1.0, 2.0, 5.0, 30.0])
def test_the_gaussian_disc_average_is_the_non_central_chi_squared(sigma):
    offsets = np.linspace(0, 1 + 9 * sigma, 40)
    exact = 2 * sigma**2 * ncx2.cdf(1 / sigma**2, 2, offsets**2 / sigma**2)
    np.testing.assert_allclose([cover(sigma, offset) for offset in offsets], exact, atol=2e-8, rtol=0)


def test_a_wake_far_narrower_than_the_rotor_keeps_its_integral():
    assert cover(0.01, 0.2) == pytest.approx(2 * 0.01**2, rel=1e-4)
    assert cover(0.01, 1e6) == pytest.approx(0, abs=1e-20)


@pytest.mark.parametrize(("radius", "offset"), [(0.5, 0.2), (0.5, 0.9), (1.0, 1.0), (3.0, 2.5), (3.0, 1.0), (2.0, 3.5)])
def test_the_covered_share_equals_a_count_of_points(radius, offset):
    x, y = np.meshgrid(*[np.linspace(-1, 1, 801)] * 2)
    counted = (np.hypot(x - offset, y) < radius)[np.hypot(x, y) < 1].mean()
    assert circle_cover(radius, offset, 1.0) == pytest.approx(counted, abs=1e-3)
