"""Solving every row of a table within a time limit: the easy rows first, then the rest with growing effort."""

import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Lock
from typing import Any

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.monitor import Monitor
from optimizer.studies.shutdown.branching import Effort, best_pattern
from optimizer.studies.shutdown.clusters import blank_clusters
from optimizer.studies.shutdown.problem import OFF, WakeGraph, blank_state

TIE_KW = 1e-6  # the least that any stop must gain, so that a tie keeps turbines on
# Undecided turbines in a cluster, and nodes in a group's tree, for each pass over the rows that are still open.
PASSES = ((0, 0), (7, 6), (10, 40), (12, 400), (13, 4_000), (13, 2**62))
REPORT_EVERY_S = 0.2
CHECKPOINT_EVERY_S = 5.0


class TableSolver:
    """Holds, by direction and speed, the best pattern so far (`stopped`) and what a better one could add (`gap_kw`)."""

    def __init__(
        self, case: Case, direction_deg: Floats, speed_ms: Floats, stoppable: Bools, min_gain_kw: float
    ) -> None:
        self.direction_deg, self.speed_ms = direction_deg, speed_ms
        self.stopped = np.zeros((len(direction_deg), len(speed_ms), len(case.layout)), bool)
        self.gap_kw = np.full(self.stopped.shape[:2], np.inf)
        self._bound_kw = self.gap_kw.copy()
        self._passes_done = np.zeros(self.gap_kw.shape, int)
        self._case, self._model = case, farm_model(case)
        self._farm = self._model.farm(case.layout)
        self._speed_ratio = self._model.speed_ratio(
            case.layout.x, case.layout.y, case.hub_heights_m(case.layout), direction_deg
        )
        self._stoppable, self._stop_cost_kw = stoppable, max(float(min_gain_kw), TIE_KW)
        self._halt = np.zeros(1, np.int64)
        self._lock = Lock()

    def solve(self, seconds: float, threads: int, monitor: Monitor) -> None:
        """Go on until all is proved, the time is up or the monitor asks. A row never reached has an infinite gap."""
        spent_s = self._resume(monitor.checkpoint())
        # Loading or compiling the kernel is not charged to the time limit.
        self._solve_direction(0, 0)
        started = saved = time.monotonic()
        with ThreadPoolExecutor(threads) as pool:
            try:
                for number in range(len(PASSES)):
                    directions = np.flatnonzero(self._is_due(number).any(axis=1)).tolist()
                    waiting = {pool.submit(self._solve_direction, d, number) for d in directions}
                    while waiting:
                        now = time.monotonic()
                        used_s = spent_s + now - started
                        if used_s >= seconds or monitor.stop_requested():
                            self._halt[0] = 1
                        elif now - saved >= CHECKPOINT_EVERY_S:
                            monitor.save_checkpoint(self._checkpoint(used_s))
                            saved = now
                        self._report(monitor, used_s / seconds)
                        done, waiting = wait(waiting, REPORT_EVERY_S, FIRST_EXCEPTION)
                        for future in done:
                            future.result()
            finally:
                self._halt[0] = 1
                pool.shutdown(cancel_futures=True)

    def _is_due(self, number: int, d: int | slice = slice(None)) -> Bools:
        return (self.gap_kw[d] > 0) & (self._passes_done[d] <= number) & (self._halt[0] == 0)

    def _solve_direction(self, d: int, number: int) -> None:
        due = np.flatnonzero(self._is_due(number, d))
        if not len(due):
            return
        graph = self._graph(self.direction_deg[d])
        state, clusters = blank_state(graph), blank_clusters(len(graph.turbine))
        effort = Effort(*PASSES[number], self._halt)
        for s in due:
            if self._halt[0]:
                return
            state.free_ms[:] = self._speed_ratio[d, graph.turbine] * self.speed_ms[s]
            best = (~self.stopped[d, s, graph.turbine]).astype(np.int8)
            value_kw, gap_kw = best_pattern(self._farm, graph, state, clusters, effort, best)
            with self._lock:
                self.stopped[d, s, graph.turbine] = best == OFF
                self._bound_kw[d, s] = min(self._bound_kw[d, s], value_kw + gap_kw)
                self.gap_kw[d, s] = gap_kw and max(0.0, self._bound_kw[d, s] - value_kw)
                self._passes_done[d, s] = number + 1

    def _graph(self, direction_deg: float) -> WakeGraph:
        layout, wake = self._case.layout, self._case.settings.wake
        pairs = self._model.pairs(layout, direction_deg)
        order = pairs.order
        rank = np.argsort(order)
        return WakeGraph(
            turbine=order,
            first=np.searchsorted(rank[pairs.source], np.arange(len(order) + 1)),
            target=rank[pairs.target],
            distance_m=pairs.distance_m,
            offset_m=np.hypot(pairs.lateral_m, pairs.vertical_m),
            counted=~layout.neighbour[order],
            stoppable=self._stoppable[order],
            squared=wake.superposition == "squared",
            thrust_at_waked=wake.thrust_at == "waked",
            stop_cost_kw=self._stop_cost_kw,
        )

    def _report(self, monitor: Monitor, share_of_time: float) -> None:
        proved, visited = int((self.gap_kw == 0).sum()), float(np.isfinite(self.gap_kw).mean())
        # The few rows that outlast the first pass may take all the time that is left.
        fraction = min(1.0, max(share_of_time, 0.3 * visited + 0.7 * share_of_time))
        monitor.report(fraction, f"{proved:,} of {self.gap_kw.size:,} rows proved")

    def _checkpoint(self, spent_s: float) -> dict[str, Any]:
        with self._lock:
            open_rows = np.flatnonzero((self.gap_kw > 0) & (self._passes_done > 0))
            return {
                "spent_s": spent_s,
                "stopped": np.flatnonzero(self.stopped).tolist(),
                "passes_done": self._passes_done.tolist(),
                "open_rows": open_rows.tolist(),
                "gap_kw": self.gap_kw.flat[open_rows].tolist(),
                "bound_kw": self._bound_kw.flat[open_rows].tolist(),
            }

    def _resume(self, saved: dict[str, Any] | None) -> float:
        if not saved:
            return 0.0
        self.stopped.flat[saved["stopped"]] = True
        self._passes_done[:] = saved["passes_done"]
        self.gap_kw[self._passes_done > 0] = 0
        self.gap_kw.flat[saved["open_rows"]] = saved["gap_kw"]
        self._bound_kw.flat[saved["open_rows"]] = saved["bound_kw"]
        return float(saved["spent_s"])
