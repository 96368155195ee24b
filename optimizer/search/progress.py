"""The record of a search as it goes: its curve, its previews and its checkpoints."""

import math
import threading
from typing import Any

import numpy as np

from optimizer.monitor import Monitor
from optimizer.search.budget import Budget
from optimizer.search.objectives import Objective
from optimizer.search.problem import Placement, Problem

REPORT_EVERY_S = 0.25
CHECKPOINT_EVERY_S = 3.0
MAX_POINTS = 200


class Progress:
    """`points` are (seconds, evaluations, objective), counted from the first attempt if this one resumes it."""

    def __init__(self, problem: Problem, objective: Objective, budget: Budget, monitor: Monitor) -> None:
        self._problem, self._objective, self._budget, self._monitor = problem, objective, budget, monitor
        self.points: list[tuple[float, int, float]] = []
        self.stage = "Searching"
        self._best: Placement | None = None
        self._reported_s, self._saved_s = -math.inf, budget.elapsed_s
        self._lock = threading.Lock()

    def improved(self, placement: Placement, score: float) -> None:
        with self._lock:
            self._best = placement
            if math.isfinite(score):
                self.points.append((round(self._budget.elapsed_s, 3), self._budget.used, self._objective.shown(score)))
            if len(self.points) > MAX_POINTS:
                self.points = _thinned(self.points)

    def pulse(self) -> None:
        now_s = self._budget.elapsed_s
        if now_s - self._reported_s < REPORT_EVERY_S or self._best is None:
            return
        with self._lock:
            self._reported_s, best, points = now_s, self._best, list(self.points)
        layout = self._problem.layout(best)
        rows = zip(layout.ids, layout.x.tolist(), layout.y.tolist(), layout.neighbour, strict=True)
        history = [[seconds, value] for seconds, _, value in points]
        preview = {
            "turbines": [{"id": name, "x": x, "y": y} for name, x, y, neighbour in rows if not neighbour],
            "history": history + [[round(now_s, 3), value] for _, value in history[-1:]],
        }
        self._monitor.report(self._budget.progress, self.stage, preview)
        if now_s - self._saved_s >= CHECKPOINT_EVERY_S:
            self._saved_s = now_s
            places = {"x": best.x.tolist(), "y": best.y.tolist(), "present": best.present.tolist()}
            spent = {"seconds": now_s, "evaluations": self._budget.used}
            self._monitor.save_checkpoint(places | spent | {"points": points})

    def resume(self, state: dict[str, Any]) -> Placement:
        """Take up an earlier attempt's curve and spending, and return its best layout."""
        self.points = [(seconds, evaluations, value) for seconds, evaluations, value in state["points"]]
        self._budget.carry_over(state["seconds"], state["evaluations"])
        return Placement(np.array(state["x"], float), np.array(state["y"], float), np.array(state["present"], bool))


def _thinned(points: list[tuple[float, int, float]]) -> list[tuple[float, int, float]]:
    """The first point, and the last of each stretch of the search; early stretches are shorter."""
    stretch = (np.sqrt(np.array([point[1] for point in points]) / max(points[-1][1], 1)) * MAX_POINTS / 2).astype(int)
    last = np.append(stretch[1:] != stretch[:-1], True)
    last[0] = True
    return [point for point, kept in zip(points, last, strict=True) if kept]
