"""Global search: scatter search proposes layouts, and the promising ones are climbed.

A trial layout starts a gradient search only if it passes two filters: its score is above a threshold, and it lies
outside the basins of the optima found so far. Both filters relax while they keep refusing.
"""

from collections.abc import Iterator

import numpy as np

from optimizer.arrays import Floats
from optimizer.search.context import Search
from optimizer.search.gradient import GradientSearch
from optimizer.search.problem import Placement
from optimizer.search.starts import random_like, repair
from optimizer.search.vectors import matched, placement_at, vector_of

FIRST_TRIALS = 200
REFERENCE_SET = 10
PATIENCE = 20
RELAXATION = 0.2
BASIN_SHARE = 0.75


def run(search: Search, start: Placement) -> None:
    problem, local = search.problem, GradientSearch(search, start)
    centres: list[Floats] = []
    radii: list[float] = []

    def climb(trial: Placement) -> None:
        centres.append(vector_of(problem, local.climb(trial)))
        radii.append(float(np.linalg.norm(centres[-1] - vector_of(problem, trial))))

    climb(start)
    trials = _scatter_search(search, start)
    first = [next(trials) for _ in range(FIRST_TRIALS)]
    threshold, best = max(first, key=lambda pair: pair[0])
    spread, waited = float(np.std([score for score, _ in first if np.isfinite(score)] or [0.0])), 0
    climb(best)
    for score, trial in trials:
        distances = np.linalg.norm(np.array(centres) - vector_of(problem, trial), axis=1)
        within = np.flatnonzero(distances < BASIN_SHARE * np.array(radii))
        if score >= threshold and not len(within):
            threshold, waited = score, 0
            climb(trial)
        elif (waited := waited + 1) % PATIENCE == 0:
            threshold -= RELAXATION * spread
            for basin in within:
                radii[basin] *= 1 - RELAXATION


def _scatter_search(search: Search, start: Placement) -> Iterator[tuple[float, Placement]]:
    """Points on the lines through pairs of a small set of good layouts; when it stalls, half of the set is renewed."""
    problem, rng = search.problem, search.rng
    reference: list[tuple[float, Placement]] = []
    while True:
        del reference[REFERENCE_SET // 2 :]
        while len(reference) < REFERENCE_SET:
            fresh = matched(problem, random_like(problem, start, rng), start)
            reference.append((search.evaluate(fresh), fresh))
            yield reference[-1]
        stalled = 0
        while (stalled := stalled + 1) < REFERENCE_SET**2:
            reference.sort(key=lambda pair: -pair[0])
            one, other = (reference[member][1] for member in rng.choice(REFERENCE_SET, 2, replace=False))
            origin = vector_of(problem, one)
            shares = rng.uniform(-0.5, 1.5, len(origin))
            trial = placement_at(problem, start, origin + shares * (vector_of(problem, other) - origin))
            if repair(problem, trial, rng):
                yield (score := search.evaluate(trial)), trial
                if score > reference[-1][0]:
                    reference[-1], stalled = (score, trial), 0
