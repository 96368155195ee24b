"""Huang et al.'s grid–coordinate search (2024).

A binary genetic algorithm chooses the cells of a grid that get a turbine. A second, real-coded one then shifts whole
rows and columns, so the farm stays regular.
"""

import math
from contextlib import suppress

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.search.budget import BudgetSpentError
from optimizer.search.context import Search
from optimizer.search.problem import Placement
from optimizer.search.rows import Rows, rows_for

GRID_SHARE = 0.55
POPULATION = 24
CROSSOVER = 0.9
LINE_POPULATION = 12
MAX_REPEATS = 200  # children that were all seen before; then the grid is exhausted


def run(search: Search, start: Placement) -> None:
    rows = rows_for(search.problem)
    count = len(search.problem.moving(start))
    chosen = _Cells(search, rows).fitted(search.rng.random(len(rows.row)) < count / len(rows.row))
    first = rows.placement(chosen, rows.lines_m)
    # Only regular layouts may be the result, so the start has no part in the best.
    search.best.reset(first, search.objective.score(search.problem.layout(first), search.threads))
    cells = _Cells(search.part(GRID_SHARE), rows, chosen)
    with suppress(BudgetSpentError):
        cells.evolve()
    search.steps.append(("Grid", search.best.placement))
    try:
        _shift_lines(search, rows, cells.best)
    finally:
        search.steps.append(("Rows and columns moved", search.best.placement))


class _Cells:
    """A steady-state genetic algorithm whose chromosome has one bit for each usable cell."""

    def __init__(self, search: Search, rows: Rows, first: Bools | None = None) -> None:
        self._search, self._rows, self._rng = search, rows, search.rng
        self.best, self._best_score = np.zeros(0, bool) if first is None else first, search.best.score
        self._seen: set[bytes] = set()

    def fitted(self, bits: Bools) -> Bools:
        """Set or clear random bits until the count is in range."""
        problem, count = self._search.problem, int(bits.sum())
        change = min(max(count, problem.fewest, not problem.fixed_count), problem.most) - count
        if change:
            bits[self._rng.choice(np.flatnonzero(bits == (change < 0)), abs(change), replace=False)] = change > 0
        return bits

    def _score(self, bits: Bools) -> float:
        self._seen.add(np.packbits(bits).tobytes())
        score = self._search.evaluate(self._rows.placement(bits, self._rows.lines_m))
        if score > self._best_score:
            self.best, self._best_score = bits, score
        return score

    def evolve(self) -> None:
        rng, size = self._rng, len(self._rows.row)
        members = [self.fitted(rng.random(size) < rng.uniform(0.1, 0.9)) for _ in range(POPULATION)]
        scores, repeats = np.array([self._score(member) for member in members]), 0
        while repeats < MAX_REPEATS:
            mother, father = (max(rng.integers(POPULATION, size=2), key=scores.__getitem__) for _ in range(2))
            child = members[mother].copy()
            if rng.random() < CROSSOVER:
                block = self._block()
                child[block] = members[father][block]
            child = self._mutated(child, 1 + repeats // 20)
            repeats += 1
            if np.packbits(child).tobytes() not in self._seen:
                score, worst, repeats = self._score(child), int(scores.argmin()), 0
                if score >= scores[worst]:
                    members[worst], scores[worst] = child, score

    def _block(self) -> Bools:
        """A band of rows or of columns, since the chromosome is a matrix."""
        line = self._rows.row if self._rng.random() < 0.5 else self._rows.column
        ends = self._rng.choice(line, 2)
        return (line >= ends.min()) & (line <= ends.max())

    def _mutated(self, bits: Bools, changes: int) -> Bools:
        """Flip a bit, or move a turbine to a free cell, mostly a near one."""
        rng, rows = self._rng, self._rows
        for _ in range(changes * rng.geometric(0.6)):
            cell = rng.integers(len(bits))
            others = np.flatnonzero(bits != bits[cell])
            if len(others) and rng.random() < 0.7:
                apart = np.abs(rows.row[others] - rows.row[cell]) + np.abs(rows.column[others] - rows.column[cell])
                bits[others[np.argmin(apart * rng.random(len(others)))]] = bits[cell]
            bits[cell] = not bits[cell]
        return self.fitted(bits)


def _shift_lines(search: Search, rows: Rows, bits: Bools) -> None:
    """Evolve the positions of the rows and columns that hold a turbine."""
    rng, used = search.rng, np.unique([rows.row[bits], rows.column[bits]])
    members: list[Floats] = [rows.lines_m] * LINE_POPULATION
    scores = np.full(LINE_POPULATION, search.best.score)
    while len(used):
        mother, father = (max(rng.integers(LINE_POPULATION, size=2), key=scores.__getitem__) for _ in range(2))
        child = np.where(rng.random(len(rows.lines_m)) < 0.3, members[father], members[mother])
        if not rows.allows(bits, child):
            child = members[mother]
        for line in rng.choice(used, rng.geometric(0.6)):
            child = rows.shifted(bits, child, int(line), rng.normal(0, rows.cell_m * math.pow(0.01, rng.random())))
        score, worst = search.evaluate(rows.placement(bits, child)), int(scores.argmin())
        if score > scores[worst] and score not in scores:
            members[worst], scores[worst] = child, score
