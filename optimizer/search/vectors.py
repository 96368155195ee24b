"""A layout as one vector, all x and then all y, for the methods that treat it as a point."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from optimizer.arrays import Floats
from optimizer.search.problem import Placement, Problem


def vector_of(problem: Problem, placement: Placement) -> Floats:
    turbines = problem.moving(placement)
    return np.concatenate([placement.x[turbines], placement.y[turbines]])


def placement_at(problem: Problem, like: Placement, vector: Floats) -> Placement:
    turbines, placement = problem.moving(like), like.copy()
    placement.x[turbines], placement.y[turbines] = vector.reshape(2, -1)
    return placement


def matched(problem: Problem, placement: Placement, guide: Placement) -> Placement:
    """The same places, renumbered so that each turbine is near its namesake in `guide` and blends make sense."""
    turbines = problem.moving(placement)
    x, y, diameter_m = placement.x[turbines], placement.y[turbines], problem.space.diameter_m[turbines]
    squared = (guide.x[turbines, None] - x) ** 2 + (guide.y[turbines, None] - y) ** 2
    places = linear_sum_assignment(np.where(diameter_m[:, None] == diameter_m, squared, np.inf))[1]
    return placement_at(problem, placement, np.concatenate([x[places], y[places]]))
