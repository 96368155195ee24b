"""The default search: a contest of lattices and annealing on the cheap model, then a polish on the objective itself.

Few wind directions favour lattices, and many directions or uneven land favour annealing from a melt. Both get a
short trial, and the budget follows the winner.
"""

import math
from collections.abc import Sequence

from optimizer.search.algorithms import annealing
from optimizer.search.cheap.annealer import Annealer, Found
from optimizer.search.context import Search
from optimizer.search.problem import Placement

# Temperatures, in units of the typical gap between a turbine's gains at two random places.
MELTING, SOFTENING, MILD = 0.2, (0.03, 0.12), 0.03
# Trial moves for each turbine, beyond which two runs are better than one twice as long.
MELT_TRIALS, REHEAT_TRIALS, QUENCH_TRIALS = 25_000, 4_000, 600
HURRIED_TRIALS = 1_000
MOST_TASKS = 256
LIVE_SECONDS = 5
CLEAR_LEAD = 0.1  # for each turbine, in the unit of temperatures


def run(search: Search, start: Placement) -> None:
    outline = search.objective.outline()
    if outline is None:
        annealing.run(search, start)
        return
    annealer = Annealer(search, outline, start)
    # The cheap model knows nothing of partial wakes, and is rougher on terrain and for the worst direction.
    faithful = annealer.model.same_everywhere and not outline.worst_only
    share = 0.3 if search.objective.penalty else 0.88 if faithful else 0.6
    if (1 - share) * search.budget.seconds < search.objective.last_seconds * len(start.x) / 2:
        _Contest(search, annealer).hold(start)  # a polish would not get round the turbines
        return
    _Contest(search.part(share), annealer).hold(start)
    lanes = range(search.threads if search.budget.timed else 1)
    finish = annealing.run if search.objective.penalty else annealing.polish
    best = search.best.placement
    search.spread(lambda lane, _: lane.apart(best).run(finish, best), lanes[:1] if len(best.x) > 200 else lanes, 1)


def _offer(search: Search, found: Found) -> None:
    search.best.offer(found.placement, search.objective.score(search.problem.layout(found.placement), search.threads))


class _Contest:
    def __init__(self, search: Search, annealer: Annealer) -> None:
        self._search, self._annealer = search, annealer
        # Only a budget in seconds may depend on the threads; one in evaluations must give the same result on any.
        self._lanes = search.threads if search.budget.timed else 2
        self._pool: list[Found] = []
        self._record = -math.inf

    def hold(self, start: Placement) -> None:
        search, problem = self._search, self._search.problem
        trials = self._annealer.trials_left(search) / self._lanes / len(start.x)
        if trials < HURRIED_TRIALS and problem.fewest == problem.most:
            self._hurry(start, trials)
            return
        self._anneal([start] * self._lanes, [MILD, MELTING], 0.02)
        for _ in range(3 if problem.fewest < problem.most else 1):
            self._annealer.set_prices(search)
            self._pool = [self._annealer.judge(found.placement) for found in self._pool]
            self._melt(0.04 if problem.fewest < problem.most else 0.08)
        disordered = self._pool[0].worth
        lead = self._lattices(0.12) - disordered
        if lead > CLEAR_LEAD * self._annealer.scale * len(problem.moving(self._pool[0].placement)):
            self._lattices(0.7)
        else:
            if lead > 0:
                self._lattices(0.2)
            self._melt(0.7)
        for share, leaders in ((0.4, 6), (0.5, 3), (1.0, 1)):
            count = self._tasks(share, REHEAT_TRIALS)
            starts = [found.placement for found in self._pool[:leaders]]
            self._anneal((starts * count)[:count], search.rng.uniform(*SOFTENING, count).tolist(), share)

    def _hurry(self, start: Placement, trials: float) -> None:
        """Too few trials for a contest: relax the start or the best lattice, the cooler the fewer they are."""
        best = max([self._annealer.judge(start), *self._survey(start, 1, 0.2)], key=lambda found: found.worth)
        warmth = trials / HURRIED_TRIALS
        self._anneal([best.placement] * self._lanes, [MILD * warmth, MELTING * warmth**2], 1.0)

    def _tasks(self, share: float, trials_each: float) -> int:
        """Into how many runs a share of what is left divides, so that each turbine gets about `trials_each`."""
        search = self._search
        trials = share * self._annealer.trials_left(search) / max(1, len(search.problem.moving(search.best.placement)))
        return self._lanes * max(1, int(min(trials / trials_each, MOST_TASKS) / self._lanes))

    def _melt(self, share: float) -> None:
        self._anneal([self._search.best.placement] * self._tasks(share, MELT_TRIALS), [MELTING], share)

    def _survey(self, like: Placement, wanted: int, share: float) -> list[Found]:
        surveys = self._search.spread(
            lambda lane, _: self._annealer.lattices(lane, like, min(wanted, 48)), range(self._lanes), share
        )
        return sorted((found for survey in surveys for found in survey), key=lambda found: -found.worth)[:wanted]

    def _lattices(self, share: float) -> float:
        """Survey lattices and relax the best. Returns the greatest worth reached."""
        leaders = self._survey(self._pool[0].placement, self._tasks(0.4 * share, QUENCH_TRIALS), 0.6 * share)
        return self._anneal([found.placement for found in leaders], [MILD], 0.4 * share / (1 - 0.6 * share))

    def _anneal(self, starts: Sequence[Placement], temperatures: Sequence[float], share: float) -> float:
        search = self._search
        if not starts or (search.budget.spent and self._pool):
            return -math.inf
        tasks = [(start, temperatures[task % len(temperatures)]) for task, start in enumerate(starts)]
        judged = int(min(1 + len(tasks) // 8, search.budget.evaluations_left))
        search.budget.count(judged)  # beforehand, or the last round would leave nothing to judge its leaders with
        results = sorted(search.spread(self._one_anneal, tasks, share), key=lambda found: -found.worth)
        # Even after a stop, the leaders are judged by the objective itself, so that no work is lost.
        for found in results[:judged]:
            _offer(search, found)
        self._pool = self._distinct(sorted(self._pool + results, key=lambda found: -found.worth))
        return results[0].worth

    def _one_anneal(self, lane: Search, task: tuple[Placement, float]) -> Found:
        found = self._annealer.anneal(lane, *task)
        # A round can last minutes, so a new record is shown and checkpointed at once.
        if LIVE_SECONDS < self._search.budget.seconds < math.inf and found.worth > self._record:
            self._record = found.worth
            _offer(lane, found)
        return found

    def _distinct(self, ranked: list[Found]) -> list[Found]:
        """Layouts of nearly equal worth are the same optimum, found again."""
        kept = ranked[:1]
        for found in ranked:
            if kept[-1].worth - found.worth > 0.01 * self._annealer.scale:
                kept.append(found)
        return kept[:16]
