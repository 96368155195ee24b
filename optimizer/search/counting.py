"""Lets an algorithm for a fixed number of turbines choose the number too."""

from dataclasses import replace

import numpy as np

from optimizer.search.context import Algorithm, Search
from optimizer.search.problem import Placement
from optimizer.search.starts import resized

ROUNDS = 4
COUNTS_A_ROUND = 5
SHARE_A_COUNT = 0.03


def with_free_count(algorithm: Algorithm) -> Algorithm:
    """Short runs at a few counts narrow the range, round by round; the rest of the budget goes to the best."""

    def run(search: Search, start: Placement) -> None:
        problem = search.problem
        low, high = max(problem.fewest, 1), problem.most
        for _ in range(ROUNDS):
            counts, base = np.unique(np.linspace(low, high, COUNTS_A_ROUND).round().astype(int)), search.best.placement
            scores = [_short_run(search, algorithm, base, int(count)) for count in counts]
            best = int(np.argmax(scores))
            low, high = counts[max(best - 1, 0)], counts[min(best + 1, len(counts) - 1)]
            if counts[-1] - counts[0] < COUNTS_A_ROUND:
                break
        if count := len(problem.moving(search.best.placement)):
            algorithm(replace(search, problem=problem.with_count(count)), search.best.placement.copy())

    return run


def _short_run(search: Search, algorithm: Algorithm, base: Placement, count: int) -> float:
    start = resized(search.problem, base, count, search.rng)
    if start is None:
        return -np.inf
    part = replace(search.part(SHARE_A_COUNT), problem=search.problem.with_count(count))
    part = part.apart(start, search.evaluate(start))
    part.run(algorithm, start)
    return part.best.score
