"""A real-coded genetic algorithm: tournaments, crossover along a line through the site, mutation, and an elite."""

import numpy as np

from optimizer.search.context import Search
from optimizer.search.problem import Placement
from optimizer.search.starts import random_like, repair

POPULATION = 40
ELITE = 2
TOURNAMENT = 3
CROSSOVER = 0.8


def run(search: Search, start: Placement) -> None:
    problem, rng = search.problem, search.rng
    population = [start, *(random_like(problem, start, rng) for _ in range(POPULATION - 1))]
    scored = [(search.evaluate(member), member) for member in population]
    while True:
        scored.sort(key=lambda pair: -pair[0])
        children = scored[:ELITE]
        while len(children) < POPULATION:
            mother, father = (scored[rng.integers(POPULATION, size=TOURNAMENT).min()][1] for _ in range(2))
            child = _crossed(search, mother, father) if rng.random() < CROSSOVER else mother.copy()
            _mutate(search, child)
            child = child if repair(problem, child, rng) else mother
            children.append((search.evaluate(child), child))
        scored = children


def _crossed(search: Search, mother: Placement, father: Placement) -> Placement:
    """The mother's turbines on one side of a random line, and the father's on the other."""
    turbines = search.problem.moving(mother)
    east, north = search.rng.normal(size=2)
    cut = search.rng.integers(len(turbines) + 1)
    replaced, donors = (
        turbines[np.argsort(east * parent.x[turbines] + north * parent.y[turbines])[cut:]]
        for parent in (mother, father)
    )
    child = mother.copy()
    child.x[replaced], child.y[replaced] = father.x[donors], father.y[donors]
    return child


def _mutate(search: Search, child: Placement) -> None:
    """About one turbine takes a Gaussian step, which shrinks as the budget is spent."""
    turbines = search.problem.moving(child)
    chosen = turbines[search.rng.random(len(turbines)) < 1 / len(turbines)]
    deviation_m = search.problem.extent_m * 0.25 * 0.02**search.budget.progress
    child.x[chosen] += search.rng.normal(0, deviation_m, len(chosen))
    child.y[chosen] += search.rng.normal(0, deviation_m, len(chosen))
