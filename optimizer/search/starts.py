"""Layouts that keep every rule: the user's own, repaired; random ones; and the densest."""

import numpy as np

from optimizer.arrays import Ints
from optimizer.errors import InputError
from optimizer.monitor import SILENT, Monitor
from optimizer.search.packing import lattice_points, occupy, push_apart, scatter
from optimizer.search.problem import Placement, Problem, packing_bound
from optimizer.search.space import CLEARANCE, anywhere, dice_from

SCATTER_TRIES = 300
SWEEPS_AT_ONCE = 50
LATTICES = 120


def first_placement(problem: Problem, rng: np.random.Generator, monitor: Monitor = SILENT) -> Placement:
    """Where a search starts. Refuses a count that cannot be made to fit."""
    given = problem.movable & (np.arange(len(problem.slots)) < len(problem.case.layout))
    count = int(given.sum()) or (3 * problem.fewest + problem.most) // 4
    count = min(max(count, problem.fewest, 1), problem.most)
    start = problem.emptied()
    if problem.case.settings.search.start == "layout":
        start.present[given] = True
    bound = packing_bound(problem.area, problem.space.metric / problem.space.diameter_m[problem.movable].min())
    if count <= bound and (found := resized(problem, start, count, rng, sweeps=400)):
        return found
    dense = densest(problem, rng, monitor)
    fitting = len(problem.moving(dense))
    if fitting >= max(problem.fewest, 1):
        return _first_of(problem, dense, min(count, fitting))
    if problem.fewest <= min(bound, 1.2 * fitting + 3):
        dense = _squeezed(problem, dense, rng, monitor)
    if (fitting := len(problem.moving(dense))) < problem.fewest or not fitting + problem.fixed_count:
        wanted, fitting = problem.fewest + problem.fixed_count, fitting + problem.fixed_count
        raise InputError(
            f"{wanted:,} turbines do not fit in the {problem.area.area / 1e6:.3g} km² of buildable land at this "
            f"spacing; about {fitting:,} fit. Lower the count or the spacing, or widen the boundary"
        )
    return dense


def resized(
    problem: Problem, placement: Placement, count: int, rng: np.random.Generator, sweeps: int = SWEEPS_AT_ONCE
) -> Placement | None:
    """The nearest allowed layout that has `count` movable turbines, or None if none turns up."""
    placement = _first_of(problem, placement, count)
    absent = np.flatnonzero(problem.movable & ~placement.present)[: count - len(problem.moving(placement))]
    if not repair(problem, placement, rng, sweeps):
        return None
    if not _scatter(problem, placement, absent, rng):
        return placement
    dice = dice_from(rng)
    for turbine in absent[~placement.present[absent]]:
        placement.x[turbine], placement.y[turbine] = anywhere(problem.space, dice)
    placement.present[absent] = True
    return placement if repair(problem, placement, rng, sweeps) else None


def repair(problem: Problem, placement: Placement, rng: np.random.Generator, sweeps: int = SWEEPS_AT_ONCE) -> bool:
    """Mend `placement` in place: push turbines apart, and move elsewhere those that stay jammed."""
    x, y, present = placement.x, placement.y, placement.present
    dice = dice_from(rng)
    for _ in range(0, sweeps, SWEEPS_AT_ONCE):
        if push_apart(problem.space, dice, x, y, present, problem.movable, SWEEPS_AT_ONCE):
            return True
    turbines = problem.moving(placement)
    present[turbines] = False
    for place, turbine in enumerate(turbines):
        occupy(problem.space, np.array([[x[turbine], y[turbine]]]), x, y, present, turbines[place : place + 1])
    missing = _scatter(problem, placement, turbines, rng)
    present[turbines] = True
    return not missing


def random_like(problem: Problem, placement: Placement, rng: np.random.Generator) -> Placement:
    """The same turbines at random allowed places; on a site too full for that, as they are."""
    fresh = problem.emptied()
    return placement.copy() if _scatter(problem, fresh, problem.moving(placement), rng) else fresh


def densest(problem: Problem, rng: np.random.Generator, monitor: Monitor = SILENT) -> Placement:
    """As many of the movable turbines as the best of many triangular lattices takes, with its gaps filled."""
    turbines = np.flatnonzero(problem.movable)[: problem.most]
    turbines = turbines[np.argsort(-problem.space.diameter_m[turbines], kind="stable")]
    to_site = np.linalg.inv(problem.space.metric) * problem.diameter_m * CLEARANCE
    edges = problem.space.edges
    lengths_m = np.hypot(edges[:, 2], edges[:, 3])
    best = problem.emptied()
    for _ in range(max(8, min(LATTICES, 20_000 // len(turbines)))):
        monitor.raise_if_stopped()
        # A lattice packs best along an edge, from one of its ends.
        edge = edges[rng.choice(len(edges), p=lengths_m / lengths_m.sum())]
        run, rise = problem.space.metric @ edge[2:]
        angles = np.arctan2(rise, run) + np.array([0, rng.choice([np.pi / 3, np.pi / 2], p=[0.85, 0.15])])
        basis = np.ascontiguousarray((to_site @ [np.cos(angles), np.sin(angles)]).T)
        points = lattice_points(problem.space, edge[:2] + rng.choice([0, rng.random()]) * basis[0], basis, 1e-3)
        placement = problem.emptied()
        occupy(problem.space, points, placement.x, placement.y, placement.present, turbines)
        _scatter(problem, placement, turbines, rng)
        if placement.present.sum() > best.present.sum():
            best = placement
        if best.present[turbines].all():
            break
    return best


def _squeezed(problem: Problem, placement: Placement, rng: np.random.Generator, monitor: Monitor) -> Placement:
    """Force turbines in one by one, until there are enough or the others cannot make room."""
    failures = 0
    while (count := len(problem.moving(placement))) < problem.fewest and failures < max(2, 600 // (count + 10)):
        monitor.raise_if_stopped()
        base = placement if failures % 2 == 0 else problem.emptied()
        found = resized(problem, base, count + 1, rng, sweeps=1000)
        placement, failures = (found, 0) if found else (placement, failures + 1)
    return placement


def _first_of(problem: Problem, placement: Placement, count: int) -> Placement:
    placement = placement.copy()
    placement.present[problem.moving(placement)[count:]] = False
    return placement


def _scatter(problem: Problem, placement: Placement, turbines: Ints, rng: np.random.Generator) -> int:
    x, y, present = placement.x, placement.y, placement.present
    return scatter(problem.space, dice_from(rng), x, y, present, turbines, SCATTER_TRIES)
