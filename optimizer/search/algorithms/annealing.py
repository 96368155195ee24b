"""Simulated annealing on the objective itself: single-turbine moves, Metropolis's rule and geometric cooling."""

import math

import numpy as np

from optimizer.search.context import Search, Walk
from optimizer.search.problem import Placement
from optimizer.search.space import Dice, anywhere, dice_from, propose, settle

PROBES = 24
HOT, COLD = 0.25, 0.002  # of the typical change when a turbine leaps to anywhere
QUENCH = 0.93  # from this share of the budget on, only gains are kept
JUMPS = 0.25
COUNT_CHANGES = 0.1


def run(search: Search, start: Placement) -> None:
    walk, rng, problem = Walk(search, start), search.rng, search.problem
    dice = dice_from(rng)
    scale = _typical_change(search, walk, dice)
    # A short search cannot cool from as hot as a long one.
    visits = search.budget.used / max(search.budget.progress, 1e-9) / len(start.x)
    hot = max(COLD, HOT * min(1.0, visits / 2000))
    shortest_m, longest_m = 0.02 * problem.diameter_m, max(problem.extent_m / 2, problem.diameter_m)
    while (progress := search.budget.progress) < QUENCH:
        floor = walk.score + scale * hot * (COLD / hot) ** (progress / QUENCH) * math.log(1 - rng.random())
        if problem.fewest < problem.most and (not len(walk.turbines) or rng.random() < COUNT_CHANGES):
            other = _recounted(search, walk.placement, dice)
            if search.evaluate(other) > floor:
                walk = Walk(search, other)
            continue
        turbine = int(walk.turbines[rng.integers(len(walk.turbines))])
        x, y = propose(
            problem.space, dice, *walk.position(turbine), shortest_m / 0.1 ** (1 - progress), longest_m, JUMPS
        )
        found, x, y = walk.settle(turbine, x, y)
        if not found:
            search.budget.charge()
        elif walk.try_move(turbine, x, y) >= floor:
            walk.accept()
    polish(search, search.best.placement)


def polish(search: Search, start: Placement) -> None:
    """Keep only gains. Each turbine's step adapts to its successes, and a good step is tried again, doubled."""
    walk, problem = Walk(search, start), search.problem
    dice = dice_from(search.rng)
    step_m = np.full(len(start.x), 0.2 * problem.diameter_m)
    while len(walk.turbines):
        for turbine in search.rng.permutation(walk.turbines).tolist():
            x, y = walk.position(turbine)
            aim_x, aim_y = propose(problem.space, dice, x, y, step_m[turbine] / 2, step_m[turbine] * 2, 0.03)
            gains = _stride(search, walk, turbine, aim_x - x, aim_y - y)
            if not gains and math.hypot(aim_x - x, aim_y - y) <= 2 * step_m[turbine]:
                gains = _stride(search, walk, turbine, x - aim_x, y - aim_y)
            step_m[turbine] = min(step_m[turbine] * (1.4**gains if gains else 0.6), problem.extent_m)
            if step_m[turbine] < 2e-4 * problem.diameter_m:
                step_m[turbine] = 4 * problem.diameter_m


def _stride(search: Search, walk: Walk, turbine: int, east_m: float, north_m: float) -> int:
    for gains in range(8):
        x, y = walk.position(turbine)
        found, x, y = walk.settle(turbine, x + east_m * 2**gains, y + north_m * 2**gains)
        if not found:
            search.budget.charge()
        if not (found and walk.improve(turbine, x, y)):
            break
    return gains


def _typical_change(search: Search, walk: Walk, dice: Dice) -> float:
    changes = []
    for turbine in search.rng.choice(walk.turbines, PROBES if len(walk.turbines) else 0).tolist():
        found, x, y = walk.settle(turbine, *anywhere(search.problem.space, dice))
        if found and math.isfinite(change := walk.try_move(turbine, x, y) - walk.score) and change:
            changes.append(abs(change))
            if change > 0:
                walk.accept()
    return float(np.median(changes)) if changes else 0.0


def _recounted(search: Search, placement: Placement, dice: Dice) -> Placement:
    """The layout with one turbine more or one fewer, where the range and the room allow."""
    problem, other = search.problem, placement.copy()
    turbines = problem.moving(placement)
    if search.rng.random() < 0.5:
        if len(turbines) > problem.fewest:
            other.present[search.rng.choice(turbines)] = False
    elif len(turbines) < problem.most:
        turbine = int(np.argmax(problem.movable & ~placement.present))
        found = settle(problem.space, other.x, other.y, other.present, turbine, *anywhere(problem.space, dice))
        other.present[turbine], other.x[turbine], other.y[turbine] = found
    return other
