"""Generalised pattern search: poll each coordinate both ways, widen the mesh after a gain and narrow it otherwise."""

import math

from optimizer.search.context import Search, Walk
from optimizer.search.problem import Placement

FINEST_MESH_M = 0.05


def run(search: Search, start: Placement) -> None:
    walk, rng = Walk(search, start), search.rng
    widest_m, turn = search.problem.extent_m / 2, 0.0
    mesh_m = widest_m
    while True:
        gains = sum(_poll(walk, int(turbine), mesh_m, turn) for turbine in rng.permutation(walk.turbines))
        mesh_m = min(widest_m, 2 * mesh_m) if gains > len(walk.turbines) / 4 else mesh_m / 2
        if mesh_m < FINEST_MESH_M:
            # Converged on these axes; the rest of the budget goes to others.
            search.budget.charge()
            mesh_m, turn = widest_m * rng.uniform(0.5, 1), rng.uniform(0, math.tau)


def _poll(walk: Walk, turbine: int, mesh_m: float, turn: float) -> bool:
    x, y = walk.position(turbine)
    run, rise = mesh_m * math.cos(turn), mesh_m * math.sin(turn)
    for east, north in ((run, rise), (-run, -rise), (-rise, run), (rise, -run)):
        if walk.allows(turbine, x + east, y + north) and walk.improve(turbine, x + east, y + north):
            return True
    return False
