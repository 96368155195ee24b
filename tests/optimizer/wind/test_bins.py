import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.wind.bins import bin_climate
from optimizer.wind.climates import Histogram, ProbabilityTable, SectorWeibull, TimeSeries
from optimizer.wind.settings import Integration
from tests.optimizer import twin
from tests.optimizer.farms import ROSE, TABLED, case_of

TWELVE = SectorWeibull(np.arange(12) * 30.0, np.arange(1, 13.0), np.full(12, 9.0), np.full(12, 2.0))


def series(speed, direction):
    return TimeSeries(np.datetime64("2020-01-01") + np.arange(len(speed)) * np.timedelta64(10, "m"), speed, direction)


def test_fifteen_degrees_belongs_to_the_thirty_degree_sector():
    frequency = bin_climate(TWELVE, Integration(), (3, 25)).frequency
    np.testing.assert_allclose(frequency[[344, 345, 14, 15, 44, 45]] * 78 * 30, [12, 1, 1, 2, 2, 3])


@pytest.mark.parametrize("step", [0.5, 7, 30, 45, 100, 360])
def test_no_direction_step_loses_or_invents_time(step):
    bins = bin_climate(TWELVE, Integration(direction_step=step), (3, 25))
    assert bins.probability.sum() == pytest.approx(np.exp(-((2.5 / 9) ** 2)) - np.exp(-((25.5 / 9) ** 2)))


@pytest.mark.parametrize(("whole", "used"), [(0.995, 0.995), (100, 1), (0.5, 1)])
def test_a_probability_table_that_nearly_sums_to_one_is_used_as_given(whole, used):
    table = ProbabilityTable(np.array([10.0, 200]), np.array([7.3]), np.array([[0.25], [0.75]]) * whole)
    assert bin_climate(table, Integration(), (3, 25)).probability.sum() == pytest.approx(used)


def test_a_histogram_is_taken_at_its_own_bin_centres():
    histogram = Histogram(np.zeros(1), np.arange(5, 9.0), np.array([[0.2, 0.5, 0.3]]))
    case = case_of([0], [0], climate=histogram)
    energy = farm_model(case).energy(case.layout)
    mean_kw = sum(share * twin.curve(TABLED, speed)[0] for speed, share in ((5.5, 0.2), (6.5, 0.5), (7.5, 0.3)))
    assert (energy.total_mwh, energy.mean_free_speed_ms[0]) == pytest.approx((8.76 * mean_kw, 6.6))


def test_a_series_gives_the_mean_of_its_records_powers():
    speed = np.random.default_rng(1).uniform(5, 13, 500)
    case = case_of([0], [0], climate=series(speed, speed * 97 % 360))
    energy = farm_model(case).energy(case.layout)
    assert energy.total_mwh == pytest.approx(8.76 * np.mean([twin.curve(TABLED, one)[0] for one in speed]))
    assert energy.mean_free_speed_ms[0] == pytest.approx(speed.mean())


@pytest.mark.parametrize("points", [8, 12, 16])
def test_directions_logged_as_compass_points_are_spread_over_their_sectors(points):
    direction = np.arange(points) * 360 / points
    frequency = bin_climate(series(np.full(points, 8.0), direction), Integration(), (3, 25)).frequency
    np.testing.assert_allclose(frequency, 1 / 360, rtol=0.03)


def test_the_default_speeds_are_all_at_which_a_turbine_can_run():
    case = case_of([0], [0], climate=ROSE)
    assert farm_model(case).bins.speed_ms.tolist() == list(range(4, 26))
