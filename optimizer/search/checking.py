"""The exact check that every result passes. The search itself works on polygons that only approach the rules."""

import numpy as np

from optimizer.arrays import Bools
from optimizer.errors import InputError
from optimizer.search.constraints import violations
from optimizer.search.problem import Placement, Problem
from optimizer.search.space import dice_from, propose, settle

ATTEMPTS = 60


def broken_turbines(problem: Problem, placement: Placement) -> Bools:
    """For each slot, whether its turbine has a part in a broken rule."""
    found = violations(problem.case, problem.layout(placement))
    named = {name for violation in found for name in violation.turbines}
    return np.array([name in named for name in problem.slots.ids], bool) & ~problem.slots.neighbour


def legalised(problem: Problem, placement: Placement, rng: np.random.Generator) -> Placement:
    """`placement`, with any movable turbine that fails the exact check nudged further and further until it passes."""
    home, moved, dice = placement, placement.copy(), dice_from(rng)
    for attempt in range(ATTEMPTS):
        broken = np.flatnonzero(broken_turbines(problem, moved) & problem.movable)
        if not len(broken):
            return moved
        step_m = 0.01 * 1.25**attempt
        for turbine in broken.tolist():
            aim = propose(problem.space, dice, home.x[turbine], home.y[turbine], step_m, 2 * step_m, 0.0)
            found, x, y = settle(problem.space, moved.x, moved.y, moved.present, turbine, *aim)
            if found:
                moved.x[turbine], moved.y[turbine] = x, y
    raise InputError("no layout was found that keeps every rule; loosen the limits or lower the count")
