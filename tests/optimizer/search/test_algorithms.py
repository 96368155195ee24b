from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
import shapely

import optimizer
from optimizer.calculations.evaluate import evaluation_of
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.search.settings import AlgorithmName
from optimizer.wind.climates import ProbabilityTable
from optimizer.zones import Zone
from tests.optimizer.farms import RATED, TABLED
from tests.optimizer.search.sites import (
    assert_allowed_on_awkward,
    awkward,
    least_distance_m,
    on_hill,
    optimised,
    square,
)

ALGORITHMS = get_args(AlgorithmName)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_gains_within_its_budget_and_repeats_on_any_number_of_threads(algorithm):
    case = square()
    one, two = (optimised(case, algorithm=algorithm, seed=3, threads=threads) for threads in (1, 2))
    assert one.layout == two.layout
    assert one.evaluations == two.evaluations <= 300
    assert one.objective > 1.02 * one.initial_objective
    assert one.objective == one.aep_mwh == evaluation_of(case.with_layout(one.best_layout())).aep_mwh


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_repairs_the_start_and_keeps_every_rule(algorithm):
    result = optimised(awkward(), algorithm=algorithm, evaluations=150)
    assert_allowed_on_awkward(result.layout)
    assert [(one.x, one.y) for one in result.layout if one.fixed or one.neighbour] == [(100, 900), (-150, 600)]
    assert (len(result.turbines), result.violations) == (6, [])
    assert "so it was repaired" in result.warnings[0]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_takes_a_function_and_needs_no_wind(algorithm):
    case = replace(square(), climate=None)
    best = optimizer.optimize(case, lambda x, y: x.sum(), algorithm=algorithm, evaluations=600)
    # Six turbines fill the eastern edge exactly, so the optimum is 7,200.
    assert best.initial_objective == 2100
    assert 5800 < best.objective == best.x.sum() <= 7200 + 1e-6


def test_seeds_differ():
    assert optimised(square(), seed=1).layout != optimised(square(), seed=2).layout


def test_auto_clears_every_wake_where_that_can_be_done():
    winds = ProbabilityTable(np.array([270.0, 0.0]), np.array([9.0]), np.full((2, 1), 0.5))
    result = optimised(replace(square(model="jensen", thrust_at="waked"), climate=winds))
    assert result.aep_mwh == pytest.approx(6 * 1000 * 8.76)


@pytest.mark.parametrize("thrust_at", ["free", "waked"])
def test_auto_is_not_beaten_on_a_hill(thrust_at):
    case = on_hill(square(columns=4, thrust_at=thrust_at))
    auto, *others = (optimised(case, algorithm=name).objective for name in ("auto", "random_search", "annealing"))
    assert auto > max(others)


def test_the_first_of_two_stages_finds_the_wind_and_ignores_the_wakes():
    case = on_hill(square())
    result = optimised(case, two_stage=True, evaluations=400)
    first, second = result.steps
    crowded = case.with_layout(Layout.of([one.x for one in first.turbines], [one.y for one in first.turbines]))
    assert evaluation_of(crowded).gross_aep_mwh > result.gross_aep_mwh
    assert first.objective < second.objective == result.objective


def test_mixed_types_keep_their_places_in_the_list_and_an_elliptical_spacing():
    layout = Layout.of([0, 0, 900, 900], [0, 900, 0, 900], types=["rated", "tabled"] * 2, hub_height_m=[np.nan, 90] * 2)
    case = replace(square(), turbine_types={"tabled": TABLED, "rated": RATED}, layout=layout)
    result = optimised(case.with_settings(spacing={"along": 6, "across": 3, "direction": 90}))
    assert [(one.type, one.hub_height) for one in result.layout] == [("rated", None), ("tabled", 90)] * 2
    large, *others = result.layout
    assert all(np.hypot((one.x - large.x) / 6, (one.y - large.y) / 3) >= 130 - 1e-3 for one in others)


@pytest.mark.parametrize("limits", [{"max_slope": 5}, {"max_rix": 4}])
def test_limits_on_the_ground_hold_although_the_wind_is_best_beyond_them(limits):
    case = on_hill(square())
    steeper = replace(case.terrain.elevation, values=2.5 * case.terrain.elevation.values)
    case = replace(
        case, terrain=replace(case.terrain, elevation=steeper), boundaries=(Zone(shapely.box(-1400, -1400, 900, 900)),)
    )
    ((name, most),) = limits.items()
    measure = {"max_slope": "slope_deg", "max_rix": "rix_percent"}[name]
    free, limited = (optimised(one, evaluations=60) for one in (case, case.with_settings(limits=limits)))
    assert max(getattr(one, measure) for one in limited.turbines) <= most + 1e-6
    assert max(getattr(one, measure) for one in free.turbines) > most


@pytest.mark.parametrize("algorithm", ["auto", "annealing", "random_search", "grid_coordinate"])
def test_a_free_count_stops_where_a_turbine_no_longer_pays(algorithm):
    # Without wakes each turbine earns the same, so the cheapest count is an end of the range.
    case = square(model="none").with_settings(objective="profit")
    for price, expected in ((500, 9), (5, 2)):
        priced = case.with_settings(costs={"price_per_mwh": price})
        result = optimised(priced, algorithm=algorithm, count={"min": 2, "max": 9}, evaluations=500)
        assert len(result.turbines) == expected


def test_rows_and_columns_stay_straight_at_any_angle():
    case = replace(square(), boundaries=(Zone(shapely.Point(0, 0), radius_m=900),))
    result = optimised(case, algorithm="grid_coordinate", count=12, cell=360, grid_angle=25, start="random")
    cos, sin = np.cos(np.radians(25)), np.sin(np.radians(25))
    grid, moved = (
        np.array([(one.x, one.y) for one in step.turbines]) @ [[cos, sin], [-sin, cos]] for step in result.steps
    )
    assert grid / 360 == pytest.approx(np.round(grid / 360))
    for axis in range(2):
        for line in np.unique(grid[:, axis].round()):
            assert np.ptp(moved[grid[:, axis].round() == line, axis]) < 1e-6
    assert result.steps[0].objective < result.steps[1].objective == result.objective
    assert least_distance_m(result.layout) >= 240 - 1e-3


@pytest.mark.parametrize("options", [{}, {"cell": 240}])
def test_a_full_site_gets_lines_along_its_edges(options):
    # 1,200 m is five spacings: 25 cells lie inside, and 36 points from edge to edge.
    result = optimised(square(), algorithm="grid_coordinate", count=30, evaluations=60, **options)
    grid = np.array([(one.x, one.y) for one in result.steps[0].turbines])
    assert grid / 240 == pytest.approx(np.round(grid / 240))
    assert len(result.turbines) == 30
    assert not result.violations
    assert least_distance_m(result.layout) >= 240 - 1e-3


@pytest.mark.parametrize(
    ("options", "message"), [({"cell": 100}, "at least the spacing, 240 m"), ({"cell": 700}, "4 usable cells, too few")]
)
def test_an_unusable_grid_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        optimised(square(), algorithm="grid_coordinate", **options)
