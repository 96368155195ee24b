"""What every algorithm is given: a problem, an objective to raise, a budget, and a place for its best layout."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from optimizer.search.budget import Budget, BudgetSpentError
from optimizer.search.objectives import Objective
from optimizer.search.problem import Placement, Problem
from optimizer.search.space import allows, settle

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Best:
    """The best allowed layout so far. It does not depend on the order in which threads offer theirs."""

    def __init__(self, placement: Placement, score: float, improved: Callable[[Placement, float], None] | None) -> None:
        self.placement, self.score, self._improved = placement.copy(), score, improved
        self._tie_break = b""  # the first layout wins every tie
        self._lock = threading.Lock()

    def reset(self, placement: Placement, score: float) -> None:
        """Forget the best so far in favour of this, whatever its score."""
        self.score = -math.inf
        self.offer(placement, score)
        self.placement = placement.copy()

    def offer(self, placement: Placement, score: float) -> None:
        if score < self.score:
            return
        tie_break = placement.x.tobytes() + placement.y.tobytes() + placement.present.tobytes()
        with self._lock:
            if score > self.score or (score == self.score and tie_break < self._tie_break):
                self.placement, self.score, self._tie_break = placement.copy(), score, tie_break
                if self._improved:
                    self._improved(self.placement, score)


@dataclass(frozen=True, eq=False)
class Search:
    problem: Problem
    objective: Objective
    budget: Budget
    rng: np.random.Generator
    best: Best
    threads: int = 1
    pulse: Callable[[], object] = bool  # called often, so that progress shows while nothing improves
    steps: list[tuple[str, Placement]] = field(default_factory=list)  # named results along the way

    def score(self, placement: Placement) -> float:
        """One evaluation of a layout that may break the rules."""
        self.budget.charge()
        self.pulse()
        return self.objective.score(self.problem.layout(placement), self.threads)

    def evaluate(self, placement: Placement) -> float:
        """One evaluation of a layout that keeps the rules."""
        score = self.score(placement)
        self.best.offer(placement, score)
        return score

    def part(self, share: float) -> "Search":
        return replace(self, budget=self.budget.part(share))

    def apart(self, start: Placement, score: float = -math.inf) -> "Search":
        """A search that keeps a best of its own, and passes each improvement on."""
        return replace(self, best=Best(start, score, self.best.offer))

    def run(self, algorithm: "Algorithm", start: Placement) -> Placement:
        with suppress(BudgetSpentError):
            algorithm(self, start.copy())
        return self.best.placement

    def spread(self, task: Callable[["Search", Item], Outcome], items: Sequence[Item], share: float) -> list[Outcome]:
        """Run a task for each item on the threads, with its own random numbers and an equal part of `share`."""
        at_once = min(self.threads, len(items))
        budget = self.budget.parts(len(items), share, at_once)

        def run(item: Item, rng: np.random.Generator) -> Outcome:
            return task(replace(self, budget=budget(), rng=rng, threads=1), item)

        with ThreadPoolExecutor(at_once) as pool:
            try:
                return list(pool.map(run, items, self.rng.spawn(len(items))))
            except BaseException:
                self.budget.seconds = 0  # so that the other tasks end now
                raise


Algorithm = Callable[[Search, Placement], None]


class Walk:
    """A layout that changes one turbine at a time, which costs O(n) where the objective allows."""

    def __init__(self, search: Search, start: Placement, allowed: bool = True) -> None:
        self._search, self._allowed = search, allowed
        self.placement = start.copy()
        self.turbines = search.problem.moving(start)
        self._row = np.cumsum(start.present) - 1
        search.budget.charge()
        self._mover = search.objective.mover(search.problem.layout(start), search.threads)
        self.score = self._mover.score
        self._tried = (0, 0.0, 0.0, self.score)
        if allowed:
            search.best.offer(self.placement, self.score)

    def position(self, turbine: int) -> tuple[float, float]:
        return float(self.placement.x[turbine]), float(self.placement.y[turbine])

    def allows(self, turbine: int, x: float, y: float) -> bool:
        now = self.placement
        return allows(self._search.problem.space, now.x, now.y, now.present, turbine, x, y)

    def settle(self, turbine: int, x: float, y: float) -> tuple[bool, float, float]:
        now = self.placement
        return settle(self._search.problem.space, now.x, now.y, now.present, turbine, x, y)

    def try_move(self, turbine: int, x: float, y: float) -> float:
        self._search.budget.charge()
        self._search.pulse()
        score = self._mover.try_move(int(self._row[turbine]), x, y)
        self._tried = (turbine, x, y, score)
        return score

    def accept(self) -> None:
        """Keep the move that was tried last."""
        self._mover.accept()
        turbine, x, y, self.score = self._tried
        self.placement.x[turbine], self.placement.y[turbine] = x, y
        if self._allowed:
            self._search.best.offer(self.placement, self.score)

    def improve(self, turbine: int, x: float, y: float) -> bool:
        """Make the move if it raises the score."""
        better = self.try_move(turbine, x, y) > self.score
        if better:
            self.accept()
        return better
