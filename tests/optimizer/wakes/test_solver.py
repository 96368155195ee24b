from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from tests.optimizer import twin
from tests.optimizer.farms import case_of, hill, mixed_farm
from tests.optimizer.terrain.sites import centred_grid, imported_flow

MODELS = [
    {"model": "bastankhah"},
    {"model": "bastankhah", "k": 0.02, "initial_width": 0.1},
    {"model": "ishihara"},
    {"model": "jensen"},
    {"model": "jensen", "k": 0.05, "initial_radius": "expanded"},
    {"model": "none"},
]
OPTIONS = list(product(["disc", "centre"], ["waked", "free"], ["squared", "linear"]))
SPEEDS = [3.0, 3.9, 4.4, 6.0, 8.0, 10.5, 13.0, 17.0, 24.6, 25.5]


def assert_like_twin(case, direction, running=None, tolerance_ms=2e-5):
    flow = farm_model(case).solve(case.layout, direction, SPEEDS, running)
    for column, speed in enumerate(SPEEDS):
        free, waked, power = twin.flow_case(case, direction, speed, running)
        np.testing.assert_allclose(flow.free_speed_ms[0, :, column], free, rtol=1e-12)
        np.testing.assert_allclose(flow.speed_ms[0, :, column], waked, atol=tolerance_ms, rtol=0)
        np.testing.assert_allclose(flow.power_kw[0, :, column], power, atol=2000 * tolerance_ms, rtol=0)


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_every_option_matches_the_twin(model):
    for seed, (rotor, thrust_at, superposition) in enumerate(OPTIONS):
        case = mixed_farm(seed, rotor=rotor, thrust_at=thrust_at, superposition=superposition, **model)
        assert_like_twin(case, direction=47.0 * seed)


@pytest.mark.parametrize("model", ["bastankhah", "ishihara"])
def test_with_no_cutoff_only_rounding_separates_it_from_the_twin(model):
    assert_like_twin(mixed_farm(11, model=model, cutoff=0), 200.0, tolerance_ms=1e-7)


def test_straight_wakes_keep_their_altitude_over_a_hill():
    case = replace(mixed_farm(3, path="straight"), terrain=Terrain(hill()), flow="flat")
    assert_like_twin(case, 250.0)


def test_a_stopped_turbine_gives_no_power_and_casts_no_wake():
    assert_like_twin(mixed_farm(5), 120.0, running=np.array([1, 0, 1, 1, 0, 0, 1], bool))


def test_density_and_a_power_law_match_the_twin():
    case = mixed_farm(8).with_settings(air_density=1.05)
    assert_like_twin(replace(case, wind=case.wind.changed(shear=0.2)), 10.0)


def test_turbines_abreast_do_not_wake_each_other():
    case = case_of([500_000, 500_000], [6e6, 6e6 + 20])
    assert (farm_model(case).solve(case.layout, [90, 270], 8).speed_ms == 8).all()


BROGNA = TurbineType("Brogna's", 100.0, 100.0, RatedCurve(1000.0, 1.0, 12.0, 25.0, 0.747))


def deficit_behind(distance_d, offset_d, **wake):
    case = case_of([0, 100 * distance_d], [0, 100 * offset_d], BROGNA, k=0.042, **wake)
    return 1 - farm_model(case).solve(case.layout, 270, 7).speed_ms[0, 1, 0] / 7


def test_brognas_deficits_at_five_diameters():
    assert deficit_behind(5, 0, rotor="centre") == pytest.approx(0.25980, abs=5e-6)
    assert deficit_behind(5, 0, rotor="disc") == pytest.approx(0.19490, abs=5e-6)


@pytest.mark.parametrize("distance_d", [10, 25, 60])
def test_brognas_exclusion_radius_is_1_866_diameters_at_any_distance(distance_d):
    assert deficit_behind(distance_d, 1.865, cutoff=0.01) == pytest.approx(deficit_behind(distance_d, 1.865))
    assert deficit_behind(distance_d, 1.865, cutoff=0.01) > 0
    assert deficit_behind(distance_d, 1.867, cutoff=0.01) == 0


@pytest.mark.parametrize("model", ["bastankhah", "ishihara"])
def test_the_default_cutoff_changes_the_yield_by_less_than_a_millionth(model):
    case = mixed_farm(2, count=30, model=model, superposition="linear")
    case = case.with_layout(case.layout.moved_to(5 * case.layout.x, 5 * case.layout.y))
    usual, exact = (farm_model(one).energy(case.layout).total_mwh for one in (case, case.with_wake(cutoff=0)))
    assert usual != exact
    assert usual == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("model", ["bastankhah", "jensen", "eddy_viscosity"])
def test_the_drawn_field_agrees_with_the_solver_at_the_hubs(model):
    case = replace(mixed_farm(4, model=model, rotor="centre"), terrain=Terrain(hill()))
    model, layout = farm_model(case), case.layout
    flow = model.solve(layout, 233, 9)
    free, waked = model.speed_at(layout, 233, 9, layout.x, layout.y, case.hub_heights_m(layout))
    assert (waked < free - 0.1).any()
    np.testing.assert_allclose([free, waked], [flow.free_speed_ms[0, :, 0], flow.speed_ms[0, :, 0]], atol=1e-9)


def test_a_wake_tube_is_two_sigmas_wide():
    case = case_of([0], [0], BROGNA, k=0.042)
    tubes = farm_model(case).wake_tubes(case.layout, 270, 7, length_d=5, stations=2)
    at_5_d = [tubes.x[0, 1], tubes.y[0, 1], tubes.z[0, 1], tubes.radius_m[0, 1], tubes.deficit[0, 1]]
    assert at_5_d == pytest.approx([500, 0, 100, 2 * (0.042 * 500 + 24.446), 0.25980], rel=1e-4, abs=1e-9)


def crowd(model, thrust_at, **parts):
    """More turbines than the solver lists at once, some of them in no wake."""
    case = replace(mixed_farm(9, count=130, model=model, rotor="centre", thrust_at=thrust_at), **parts)
    case = case.with_layout(case.layout.moved_to(5 * case.layout.x - 2200, 5 * case.layout.y - 2200))
    return case.with_settings(integration={"direction_step": 10})


SWIRL = {"flow": imported_flow(lambda down, left: (1, 0.6 * np.sin(down / 500 + left / 900), 0), centred_grid())}


@pytest.mark.parametrize("site", [{}, SWIRL], ids=["flat", "swirl"])
@pytest.mark.parametrize("thrust_at", ["waked", "free"])
@pytest.mark.parametrize("model", ["bastankhah", "jensen", "eddy_viscosity"])
def test_no_shortcut_changes_a_large_farm(model, thrust_at, site):
    case = crowd(model, thrust_at, **site)
    model, layout = farm_model(case), case.layout
    flow = model.solve(layout, model.bins.direction_deg, model.bins.speed_ms)
    summed_mwh = 8.76 * (flow.power_kw * model.probability(layout)).sum(axis=2)
    np.testing.assert_allclose(model.energy(layout, threads=2).by_direction_mwh, summed_mwh, rtol=1e-10)
    for direction in (40, 233):  # the drawn field tries every pair
        waked = model.speed_at(layout, direction, 9, layout.x, layout.y, case.hub_heights_m(layout))[1]
        np.testing.assert_allclose(model.solve(layout, direction, 9).speed_ms[0, :, 0], waked, atol=1e-9)
