"""Local search after Wagner, Day and Neumann (2013), as Brogna et al. (2020) describe it.

One turbine at a time steps away from its nearest neighbours, in a direction blurred by chance and sometimes reversed.
Each turbine has its own step length, which grows after a good move and shrinks after a bad one.
"""

import math

import numpy as np

from optimizer.search.context import Search, Walk
from optimizer.search.problem import Placement

NEIGHBOURS = 4
BLUR_RAD = math.pi / 6
REVERSALS = 0.2
GROWTH, SHRINKAGE = 1.5, 0.95
HALVINGS = 6


def run(search: Search, start: Placement) -> None:
    walk, rng, problem = Walk(search, start), search.rng, search.problem
    longest_m = problem.extent_m / 2
    step_m = np.full(len(start.x), longest_m / 2)
    while True:
        turbine = int(rng.choice(walk.turbines))
        x, y = walk.position(turbine)
        bearing = _away(walk.placement, turbine) + rng.normal(0, BLUR_RAD) + math.pi * (rng.random() < REVERSALS)
        length_m = abs(rng.normal(0, step_m[turbine]))
        for _ in range(HALVINGS):
            found, new_x, new_y = walk.settle(
                turbine, x + length_m * math.sin(bearing), y + length_m * math.cos(bearing)
            )
            if found:
                break
            length_m /= 2
        else:
            search.budget.charge()
        improved = found and walk.improve(turbine, new_x, new_y)
        step_m[turbine] = min(longest_m, step_m[turbine] * (GROWTH if improved else SHRINKAGE))
        if step_m[turbine] < 0.01 * problem.diameter_m:
            step_m[turbine] = longest_m


def _away(placement: Placement, turbine: int) -> float:
    """The bearing from the middle of a turbine's nearest neighbours to it."""
    east = placement.x[turbine] - placement.x[placement.present]
    north = placement.y[turbine] - placement.y[placement.present]
    nearest = np.argsort(east**2 + north**2)[: NEIGHBOURS + 1]
    return math.atan2(east[nearest].sum(), north[nearest].sum())
