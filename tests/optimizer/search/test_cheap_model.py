"""The cheap model against the engine."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.grid import Grid
from optimizer.layout import Layout
from optimizer.search.cheap.annealing import NOW, Heat, Kept, Prices, anneal, net_worth
from optimizer.search.cheap.building import cheap_model
from optimizer.search.cheap.farm import rebuild
from optimizer.search.cheap.model import empty_farm
from optimizer.search.objectives import objective_of
from optimizer.search.problem import problem_of
from optimizer.search.space import dice_from
from optimizer.wind.climates import ProbabilityTable, ResourceGrid
from tests.optimizer.farms import RATED, ROSE, TABLED
from tests.optimizer.search.sites import on_hill, square

X, Y = [100, 420, 760, 150, 520, 900, 330, 1100], [100, 160, 90, 520, 480, 600, 900, 1000]


def site(**wake):
    return square(**wake).with_layout(Layout.of(X, Y)).with_settings(integration={"direction_step": 2})


def mixed():
    layout = Layout.of(X, Y, types=["tabled", "rated"] * 4, neighbour=[True, *[False] * 7], fixed=[False, True] * 4)
    return replace(site(), turbine_types={"tabled": TABLED, "rated": RATED}, layout=layout).with_settings(spacing=2)


def resource_grid():
    grid = Grid(-100.0, -100.0, 100.0, 100.0, 15, 15)
    ones, richer = np.ones((1, 6, 15, 15)), 1 + grid.x / 5000
    frequency, scale_ms, shape = (
        ones * part[:, None, None] for part in (ROSE.frequency / 15, ROSE.scale_ms, ROSE.shape)
    )
    return replace(
        site(), climate=ResourceGrid(grid, ROSE.direction_deg, np.array([70.0]), frequency, scale_ms * richer, shape)
    )


def odd_directions():
    probability = np.array([[0.2, 0.1], [0.1, 0.3], [0.2, 0.1]])
    return replace(site(), climate=ProbabilityTable(np.array([7.0, 83.0, 258.0]), np.array([7.0, 10.0]), probability))


def cheap_farm(case):
    problem = problem_of(case)
    model = cheap_model(problem, objective_of(case).outline())
    present = np.arange(len(problem.slots)) < len(case.layout)
    return problem, model, empty_farm(model, problem.slots.x, problem.slots.y, present)


@pytest.mark.parametrize(
    ("make", "share"),
    [
        (site, 0.04),
        (lambda: site(model="jensen", rotor="centre"), 0.04),
        (lambda: site(model="ishihara", superposition="linear"), 0.08),
        (lambda: site(thrust_at="waked"), 0.08),
        (odd_directions, 0.05),
        (mixed, 0.1),
        (resource_grid, 0.06),
        (lambda: on_hill(site()), 0.08),
        (lambda: on_hill(site(path="straight")), 0.08),
    ],
)
def test_it_has_the_engines_gross_yield_and_nearly_its_wake_loss(make, share):
    case = make()
    _, model, farm = cheap_farm(case)
    worth, energy = rebuild(model, farm), farm_model(case).energy(case.layout)
    gross_mwh = energy.gross_aep_mwh[energy.counted].sum()
    assert farm.gross.sum() == pytest.approx(gross_mwh, rel=2e-3)
    assert farm.gross.sum() - worth == pytest.approx(gross_mwh - energy.total_mwh, rel=share)


@pytest.mark.parametrize("make", [site, mixed, lambda: on_hill(site())])
def test_thousands_of_moves_births_and_deaths_add_up_to_a_fresh_evaluation(make):
    case = make().with_settings(search={"count": {"min": 5, "max": 12}, "turbine_type": "tabled"})
    problem, model, farm = cheap_farm(case)
    counts = np.arange(problem.most + 2)
    prices = Prices(0.3, np.where((counts >= problem.fewest) & (counts <= problem.most), 7000.0 * counts, np.inf))
    kept = Kept(farm.x.copy(), farm.y.copy(), farm.present.copy(), np.array([net_worth(model, farm, prices), -np.inf]))
    turbines, dice, seen = np.flatnonzero(problem.movable), dice_from(np.random.default_rng(1)), set()
    for _ in range(40):
        anneal(model, problem.space, farm, prices, Heat(2000.0, 10.0, 500.0, 0.2), turbines, 20, dice, kept)
        seen.add(int((farm.present & problem.movable).sum()))
    assert len(seen) > 1
    assert problem.fewest <= min(seen) <= max(seen) <= problem.most
    assert kept.worth[NOW] == pytest.approx(net_worth(model, farm, prices), abs=40)  # of about 70,000 MWh
