"""Feng and Shen's random search (2014, Algorithm 1): move one turbine at random, and repeat a direction that paid."""

import math

from optimizer.search.context import Search, Walk
from optimizer.search.problem import Placement

REFUSALS_AN_EVALUATION = 200  # so that a site with no room to move still ends


def run(search: Search, start: Placement) -> None:
    walk, rng = Walk(search, start), search.rng
    extent_m = search.problem.extent_m
    improved, turbine, bearing, refusals = False, 0, 0.0, 0
    while True:
        if not improved:
            turbine, bearing = int(walk.turbines[rng.integers(len(walk.turbines))]), rng.uniform(0, math.tau)
        step_m = rng.uniform(0, extent_m)
        x, y = walk.position(turbine)
        x, y = x + step_m * math.sin(bearing), y + step_m * math.cos(bearing)
        if walk.allows(turbine, x, y):
            improved, refusals = walk.improve(turbine, x, y), 0
        elif (refusals := refusals + 1) % 10 == 0:
            improved = False  # the way ahead is blocked
            if refusals % REFUSALS_AN_EVALUATION == 0:
                search.budget.charge()
