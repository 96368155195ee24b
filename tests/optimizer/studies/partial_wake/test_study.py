from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq
from shapely import Point

from optimizer.energy.farm_model import farm_model
from optimizer.grid import Grid, Raster
from optimizer.studies.partial_wake import study
from optimizer.studies.partial_wake.exposure import mean_exposure
from optimizer.studies.partial_wake.records import PartialWakeOptions
from optimizer.studies.partial_wake.study import PartialWakeStudy, partial_wakes_of
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import ProbabilityTable
from tests.optimizer.studies.farms import RATED, farm, hill, one_wind, tight_farm

JENSEN = {"model": "jensen", "k": 0.05}


def lens_area(wake_radius, rotor_radius, apart):
    return Point(0, 0).buffer(wake_radius, 2048).intersection(Point(apart, 0).buffer(rotor_radius, 2048)).area


def test_croonenbroecks_worked_example():
    """Rotors of 45 m radius at altitudes of 85 and 131 m, 527.2 m apart, where the wake's radius is 82.9 m.

    The paper gives the covered area, 3,447.7 m², but not the sideways offset. Its F of 0.5149 is a misprint of 0.5419.
    """
    sideways = brentq(lambda y: lens_area(82.9, 45, np.hypot(y, 46)) - 3447.7, 0, 100)
    grid = Grid(-1000, -1000, 100, 100, 30, 20)
    step_up = Raster(grid, np.tile(np.where(grid.x > 250, 46, 0), (20, 1)).astype(np.float32))
    wake = {"model": "jensen", "k": (82.9 - 45) / 527.2, "path": "straight"}
    case = replace(farm([0, 527.2], [0, -sideways], kind=RATED, wake=wake), terrain=Terrain(step_up), flow="flat")
    rotor = PartialWakeStudy(case).rotors(270, 8).rotors[1]
    (cut,) = rotor.cuts
    assert rotor.state == "partial"
    # Seen from upwind, the rotor stands to the right of the wake and above it.
    assert (cut.right_m, cut.up_m, cut.radius_m) == pytest.approx((-sideways, -46, 82.9))
    assert cut.covered == pytest.approx(0.5419, abs=1e-4)
    assert 1 - cut.deficit / cut.covered == pytest.approx(0.8037, abs=2e-4)
    speed = farm_model(case).solve(case.layout, np.array([270.0]), np.array([8.0])).speed_ms
    assert speed[0, 1, 0] / 8 == pytest.approx(0.8936, abs=1e-4)


@pytest.mark.parametrize(
    ("sideways", "hub_height", "state"),
    [(20, 85, "full"), (20, 110, "partial"), (110, 85, "partial"), (110, 125, "clear")],
)
def test_height_counts_as_much_as_sideways_offset(sideways, hub_height, state):
    case = farm([0, 500], [0, sideways], kind=RATED, wake=JENSEN, hub_height_m=[85, hub_height])
    upwind, rotor = PartialWakeStudy(case).rotors(270, 8).rotors
    assert (upwind.state, rotor.state) == ("clear", state)
    expected = lens_area(70, 45, np.hypot(sideways, hub_height - 85)) / (np.pi * 45**2)
    assert sum(cut.covered for cut in rotor.cuts) == pytest.approx(expected, abs=1e-5)


def test_a_gaussian_wakes_circle_is_two_sigma_and_a_stopped_turbine_has_none():
    case = farm([0, 500], [0, 90], kind=RATED, wake={"k": 0.04, "initial_width": 0.25})
    assert PartialWakeStudy(case).rotors(270, 8).rotors[1].cuts[0].radius_m == pytest.approx(2 * (20 + 22.5))
    assert PartialWakeStudy(case).rotors(270, 30).rotors[1].state == "clear"


@pytest.mark.parametrize(("sideways", "up"), [(0, 0), (60, 0), (0, 60), (-50, 35)])
def test_imbalance_against_a_fine_grid(sideways, up):
    wake = {"k": 0.04, "initial_width": 0.25}
    case = farm([0, 500], [0, sideways], kind=RATED, wake=wake, hub_height_m=[85, 85 + up])
    towards, across = np.meshgrid(*[np.linspace(-45, 45, 600)] * 2)
    sigma = 42.5
    centre = 1 - np.sqrt(1 - 8 / 9 * 90**2 / (8 * sigma**2))
    shape = np.exp(-((towards - np.hypot(sideways, up)) ** 2 + across**2) / (2 * sigma**2))
    load = (1 - centre * shape) ** 2 * (np.hypot(towards, across) <= 45)
    expected = (load[towards < 0].sum() - load[towards > 0].sum()) / load.sum()
    assert PartialWakeStudy(case).rotors(270, 8).rotors[1].imbalance == pytest.approx(expected, abs=2e-3)


def test_exposure_is_the_share_of_running_time():
    # Clear, fully waked and half waked; a fifth of the time it is too calm to run.
    probability = np.array([[0.1, 0.4], [0.05, 0.1], [0.05, 0.3]])
    climate = ProbabilityTable(np.array([0.0, 270, 278]), np.array([2.0, 9]), probability)
    case = farm([0, 500], [0, 0], kind=RATED, wake=JENSEN, climate=climate)
    result = partial_wakes_of(case, PartialWakeOptions(direction=278, speed=9))
    upwind, downwind = result.turbines
    assert (upwind.exposure, downwind.exposure) == pytest.approx((0, 0.3 / 0.8))
    assert downwind.partial_hours == pytest.approx(0.3 * 8760)
    assert downwind.max_imbalance_direction == 278
    assert downwind.mean_imbalance == pytest.approx(result.case.rotors[1].imbalance * 0.3 / 0.8)
    assert mean_exposure(case, case.layout) == pytest.approx(result.exposure)
    pair = next(pair for pair in result.pairs if pair.target == "T02")
    assert pair.directions == list(range(257, 284))
    for direction, covered in zip(pair.directions, pair.covered, strict=True):
        along, across = 500 * np.cos(np.radians(direction - 270)), 500 * np.sin(np.radians(direction - 270))
        assert covered == pytest.approx(lens_area(45 + 0.05 * along, 45, across) / (np.pi * 45**2), abs=1e-4)


@pytest.mark.parametrize("wake", [JENSEN, {"model": "bastankhah"}, {"model": "ishihara"}, {"model": "eddy_viscosity"}])
@pytest.mark.parametrize("terrain", [Terrain(), hill()], ids=["flat", "hill"])
def test_the_penaltys_exposure_equals_the_studys_at_one_speed(wake, terrain):
    weights = np.random.default_rng(0).random((72, 1))
    climate = ProbabilityTable(np.arange(0, 360, 5.0), np.array([14.0]), weights / weights.sum())
    case = replace(tight_farm(0, 8, thrust_at="free", **wake), climate=climate, terrain=terrain)
    case = case.with_layout(replace(case.layout, neighbour=np.arange(8) == 3))
    expected = np.mean([turbine.exposure for turbine in PartialWakeStudy(case).exposures()])
    assert 0.1 < expected < 0.9
    assert mean_exposure(case, case.layout) == pytest.approx(expected)


def test_a_large_farm_lists_its_nearest_pairs(monkeypatch):
    monkeypatch.setattr(study, "MAX_LISTED_PAIRS", 4)
    case = farm([0, 400, 900, 2000], [0, 0, 0, 0], climate=one_wind(270, 8))
    result = partial_wakes_of(case, PartialWakeOptions())
    assert [pair.source + pair.target for pair in result.pairs] == ["T01T02", "T02T01", "T02T03", "T03T02"]
    assert "500 m" in result.warnings[0]
