from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

import optimizer
from optimizer.energy.farm_model import farm_model
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.search.objectives import objective_of
from optimizer.search.settings import ObjectiveName
from optimizer.studies.partial_wake.exposure import mean_exposure
from optimizer.wind.climates import ProbabilityTable
from tests.optimizer.farms import RATED, case_of
from tests.optimizer.search.sites import optimised, square

WESTERLY = ProbabilityTable(np.array([270.0]), np.array([9.0]), np.ones((1, 1)))


def value(case, objective):
    return objective_of(case.with_settings(objective=objective)).value(case.layout)


def test_wind_speed_sums_the_relative_speeds():
    case = case_of([0, 650], [0, 0], RATED, WESTERLY, model="jensen", k=0.05, rotor="centre")
    assert value(case, "wind_speed") == pytest.approx(2 - (1 - np.sqrt(0.15)) / 1.5**2)


def test_the_money_objectives_have_their_closed_forms():
    costs = {"price_per_mwh": 50, "turbine_per_kw": 1000, "cable_per_m": 100, "discount_rate": 0, "lifetime_years": 20}
    case = case_of([0, 0, 0], [0, 500, 1500], climate=WESTERLY, model="none")
    case = case.with_settings(costs=costs | {"running_per_kw_year": 30}, losses={"electrical": 10})
    net_mwh, cost = 3 * 1000 * 8.76 * 0.9, (6000 * 1000 + 1500 * 100) / 20 + 6000 * 30
    assert value(case, "power_per_cost") == pytest.approx(3000 / (2 + np.exp(-0.00174 * 9)))
    assert value(case, "profit") == pytest.approx(50 * net_mwh - cost)
    assert value(case, "lcoe") == pytest.approx(cost / net_mwh)


def test_all_directions_count_alike_whatever_the_rose():
    case = square()
    bins = (model := farm_model(case)).bins
    by_direction = (
        8.76
        * model.solve(case.layout, np.arange(360), bins.speed_ms).power_kw.sum(axis=1)
        @ bins.probability.sum(axis=0)
    )
    assert value(case, "uniform_directions") == pytest.approx(by_direction.mean())
    assert value(case, "worst_direction") == pytest.approx(by_direction.min())


@pytest.mark.parametrize("objective", get_args(ObjectiveName)[1:])
def test_auto_improves_each_and_is_not_beaten_by_random_search(objective):
    case = square().with_settings(objective=objective, uncertainty={"samples": 1000})
    auto, plain = (optimised(case, algorithm=name, evaluations=200) for name in ("auto", "random_search"))
    sign = -1 if objective == "lcoe" else 1
    assert auto.maximised == (sign > 0)
    assert sign * auto.objective > sign * plain.objective > sign * auto.initial_objective
    assert auto.objective == pytest.approx(value(case.with_layout(auto.best_layout()), objective))


def test_dear_cable_draws_the_turbines_together():
    dear, free = (
        optimised(square().with_settings(costs={"cable_per_m": price}), objective="lcoe") for price in (2e4, 0)
    )
    assert dear.economics.cable_m == pytest.approx(5 * 240, rel=0.02)
    assert free.economics.cable_m > 2000


def test_the_penalty_trades_yield_for_less_partial_wake():
    case = square(columns=4)
    plain, penalised = (optimised(case, partial_wake_penalty=penalty, evaluations=800) for penalty in (0, 2))
    exposure = mean_exposure(case, penalised.best_layout())
    assert exposure < mean_exposure(case, plain.best_layout())
    assert penalised.objective == pytest.approx(penalised.aep_mwh * (1 - 2 * exposure))


def test_a_function_sees_only_our_turbines_and_may_call_a_layout_worthless():
    case = replace(square(), layout=Layout.of([100, -500], [100, 0], neighbour=[False, True]))
    best = optimizer.optimize(case, lambda x, y: x.item() if y.item() < 300 else np.nan, evaluations=400)
    assert (best.x.item(), best.objective) == (1200, 1200)
    assert best.y.item() < 300
    assert best.aep_mwh.item() > 0


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (lambda x, y: x, {}, "must return one number"),
        (lambda x, y: np.nan, {}, "finite value"),
        (lambda x, y: 1, {"two_stage": True}, "wakes cannot be left out"),
        (None, {"algoritm": "auto"}, "did you mean `algorithm`"),
        (None, {"seconds": 1}, "not both"),
    ],
)
def test_bad_calls_are_refused(function, options, message):
    with pytest.raises(InputError, match=message):
        optimizer.optimize(square(), function, evaluations=50, **options)
