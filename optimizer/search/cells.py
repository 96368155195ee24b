"""A binary genetic algorithm whose chromosome has one bit for each usable cell of a grid."""

import math

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.search.cheap.annealer import Annealer
from optimizer.search.context import Search
from optimizer.search.rows import Rows

POPULATION = 60
CROSSOVER = 0.9
PATIENCE = 40  # generations without a gain, before a fresh population


class CellChoice:
    """Breeds on the cheap model where the objective has one; each new leader is then scored in full."""

    def __init__(self, search: Search, rows: Rows) -> None:
        self._search, self._rows, self._rng = search, rows, search.rng
        self._size = len(rows.row)
        self._cheap: Annealer | None = None
        cells = {place: cell for cell, place in enumerate(zip(rows.row.tolist(), rows.column.tolist(), strict=True))}
        steps = ((0, 1), (0, -1), (1, 0), (-1, 0))
        self._beside = np.array([[cells.get((r + a, c + b), cell) for a, b in steps] for (r, c), cell in cells.items()])
        count = len(search.problem.moving(search.best.placement))
        self.best = self._fitted(self._rng.random((1, self._size)) < count / self._size)[0]
        first = rows.placement(self.best, rows.lines_m)
        # Only a regular layout may be the result, so the start has no part in the best.
        search.best.reset(first, search.objective.score(search.problem.layout(first)))

    def evolve(self) -> None:
        search, outline = self._search, self._search.objective.outline()
        if outline and not search.objective.penalty and self.best.any():
            self._cheap = Annealer(search, outline, search.best.placement)
        # A small budget buys more with a small population.
        size = int(min(POPULATION, max(6, math.sqrt(min(search.budget.evaluations, 1e6)) / 3)))
        while True:
            members = self._fitted(self._rng.random((size, self._size)) < self._rng.uniform(0.1, 0.9, (size, 1)))
            scores, stalled = self._scores(members), 0
            while stalled < PATIENCE:
                both = np.concatenate([members, self._children(members, scores)])
                fresh = np.sort(np.unique(np.packbits(both, axis=1), axis=0, return_index=True)[1])
                children, leading = both[fresh[fresh >= size]], scores.max()
                members, scores = np.concatenate([members, children]), np.append(scores, self._scores(children))
                fittest = np.argsort(-scores, kind="stable")[:size]
                members, scores, stalled = members[fittest], scores[fittest], stalled + 1
                if scores[0] > leading:
                    stalled = 0
                    if self._cheap and self._evaluate(members[0]) >= search.best.score:
                        self._cheap.set_prices(search)
                        scores = self._scores(members)

    def _scores(self, members: Bools) -> Floats:
        self._search.budget.charge(0 if len(members) else 1)
        if self._cheap:
            return self._cheap.judge_choices(self._search, self._rows.centres_m(), members)
        return np.array([self._evaluate(bits) for bits in members])

    def _evaluate(self, bits: Bools) -> float:
        before, score = self._search.best.score, self._search.evaluate(self._rows.placement(bits, self._rows.lines_m))
        if score > before:
            self.best = bits.copy()
        return score

    def _children(self, members: Bools, scores: Floats) -> Bools:
        rng, rows, count = self._rng, self._rows, len(members)
        rivals = rng.integers(count, size=(2, 2, count))
        mothers, fathers = members[np.where(scores[rivals[0]] > scores[rivals[1]], *rivals)]
        # The chromosome is a matrix, so parents exchange a band of rows or of columns.
        line = np.where(rng.random((count, 1)) < 0.5, rows.row, rows.column)
        ends = np.sort(np.take_along_axis(line, rng.integers(self._size, size=(count, 2)), axis=1), axis=1)
        band = (line >= ends[:, :1]) & (line <= ends[:, 1:]) & (rng.random((count, 1)) < CROSSOVER)
        children, each = np.where(band, fathers, mothers), np.arange(count)
        # Mutation flips a bit, or steps a turbine to the next cell.
        children ^= rng.random(children.shape) < 0.5 / self._size
        cell = np.argmax(children * rng.random(children.shape), axis=1)
        other = np.where(rng.random(count) < 0.7, self._beside[cell, rng.integers(4, size=count)], cell)
        children[each, cell], children[each, other] = children[each, other], children[each, cell]
        return self._fitted(children)

    def _fitted(self, members: Bools) -> Bools:
        """Set or clear random bits until each count is in range."""
        problem = self._search.problem
        counts = np.clip(members.sum(axis=1, keepdims=True), max(problem.fewest, not problem.fixed_count), problem.most)
        return np.argsort(np.argsort(-(members + self._rng.random(members.shape)), axis=1), axis=1) < counts
