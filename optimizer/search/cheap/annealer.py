"""Runs the compiled loops in short calls, within a budget."""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.search.cheap.annealing import BEST, NOW, TRIALS_A_VISIT, Heat, Kept, Prices, anneal, net_worth, roughness
from optimizer.search.cheap.building import cheap_model
from optimizer.search.cheap.farm import worth_by_direction
from optimizer.search.cheap.lattices import choice_worths, lay_lattice, random_shape
from optimizer.search.cheap.model import CheapFarm, CheapModel, empty_farm
from optimizer.search.context import Search
from optimizer.search.objectives import Outline
from optimizer.search.problem import Placement
from optimizer.search.space import dice_from

VISITS_AN_EVALUATION = 3  # what the cheap model gets for one evaluation of a budget
PAIRS_A_CALL = 200_000
STAGES = 60  # the fewest temperatures in a run
JUMPS = 0.12
COLDEST = 1e-4


@dataclass(frozen=True, eq=False)
class Found:
    worth: float
    placement: Placement


class Annealer:
    """Threads may share one."""

    def __init__(self, search: Search, outline: Outline, start: Placement) -> None:
        self.problem, self._worst_only = search.problem, outline.worst_only

        def pulse() -> None:
            search.pulse()
            search.budget.charge(0)

        self.model = cheap_model(self.problem, outline, pulse)
        turbines = self.problem.moving(start)
        self.scale = roughness(self.model, self.problem.space, self._farm(start), turbines, dice_from(search.rng))
        self.set_prices(search)

    def set_prices(self, search: Search) -> None:
        """Take the costs of cable and of turbines from the best layout so far."""
        problem, best = self.problem, search.best
        counts = np.arange(problem.most + 2)
        cable, by_count = search.objective.prices(
            problem.layout(best.placement), best.score, problem.fixed_count + len(counts)
        )
        allowed = (counts >= max(problem.fewest, not problem.fixed_count)) & (counts <= problem.most)
        by_count = np.nan_to_num(by_count[problem.fixed_count :], posinf=0, neginf=0)
        self._prices = Prices(float(cable) if math.isfinite(cable) else 0.0, np.where(allowed, by_count, np.inf))

    def trials_left(self, search: Search) -> float:
        """About how many trial moves the rest of the budget buys, on all threads together."""
        trial_s = len(self.problem.slots) * (60 + len(self.model.group)) * (1e-9 if self.model.mutual else 2e-9)
        by_time = search.threads * (search.budget.seconds - search.budget.elapsed_s) / trial_s
        return min(by_time, search.budget.evaluations_left * VISITS_AN_EVALUATION * TRIALS_A_VISIT)

    def _farm(self, placement: Placement) -> CheapFarm:
        return empty_farm(self.model, placement.x, placement.y, placement.present)

    def _judged(self, farm: CheapFarm) -> float:
        worth = net_worth(self.model, farm, self._prices)
        return float(worth_by_direction(farm).min()) if self._worst_only else worth

    def judge(self, placement: Placement) -> Found:
        return Found(self._judged(self._farm(placement)), placement)

    def judge_choices(self, search: Search, places: Floats, choices: Bools) -> Floats:
        """The worth of each row of `choices`, which marks those of `places[2, n]` that get a turbine."""
        farm, turbines = self._farm(self.problem.emptied()), np.flatnonzero(self.problem.movable)
        at_once = math.ceil(10 * PAIRS_A_CALL / len(turbines) ** 2 / (2 + len(self.model.group) / 20))
        worths = [np.zeros(0)]
        for start in range(0, len(choices), at_once):
            part = choices[start : start + at_once]
            cost = math.ceil(part.sum() / (TRIALS_A_VISIT * VISITS_AN_EVALUATION))
            search.budget.charge(int(min(max(cost, 1), search.budget.evaluations_left)))
            search.pulse()
            worths.append(choice_worths(self.model, farm, self._prices, turbines, places, part, self._worst_only))
        return np.concatenate(worths)

    def anneal(self, search: Search, start: Placement, hot: float) -> Found:
        """Cool from `hot`, in units of the scale, to nearly nothing over the whole of the search's budget."""
        problem, budget, dice, model = self.problem, search.budget, dice_from(search.rng), self.model
        farm, slots = self._farm(start), len(start.x)
        turbines = problem.moving(start) if problem.fewest == problem.most else np.flatnonzero(problem.movable)
        best = start.copy()
        kept = Kept(best.x, best.y, best.present, np.array([0.0, -np.inf]))
        least = _Least(self, start) if self._worst_only else None
        pairs_a_visit = TRIALS_A_VISIT * slots * (2 + len(model.group) / 20)
        at_once = math.ceil(min(PAIRS_A_CALL / pairs_a_visit / VISITS_AN_EVALUATION, budget.evaluations / STAGES, 1e6))
        stale = math.inf
        while not budget.spent:
            if stale > (slots if least else 30 * slots):  # single precision drifts
                model = least.reweighted(farm, budget.progress) if least else model
                kept.worth[NOW], stale = net_worth(model, farm, self._prices), 0
            warmth = COLDEST + hot * (1 - budget.progress) ** 2
            shortest_m = problem.diameter_m * min(0.2, 0.5 * math.sqrt(warmth))
            heat = Heat(self.scale * warmth, shortest_m, max(40 * shortest_m, 3 * problem.diameter_m), JUMPS)
            evaluations = int(min(at_once, budget.evaluations_left))
            visits = evaluations * VISITS_AN_EVALUATION
            anneal(model, problem.space, farm, self._prices, heat, turbines, visits, dice, kept)
            budget.count(evaluations)
            search.pulse()
            stale += visits
        if least:
            least.reweighted(farm, 1.0)
            return least.best
        return self.judge(best if kept.worth[BEST] > -np.inf else start)

    def lattices(self, search: Search, like: Placement, wanted: int) -> list[Found]:
        """The best of many lattices, each refined by hill climbing on its six numbers."""
        problem, budget, rng, dice = self.problem, search.budget, search.rng, dice_from(search.rng)
        turbines, farm = problem.moving(like), self._farm(like)
        pitch_m = math.sqrt(problem.area.area / max(len(turbines), 1))
        cost = math.ceil(len(turbines) / (TRIALS_A_VISIT * VISITS_AN_EVALUATION))

        def lay(shape: Floats) -> Found:
            budget.count(cost)
            search.pulse()
            worth = lay_lattice(self.model, problem.space, farm, self._prices, turbines, shape, pitch_m, dice)
            if self._worst_only and worth > -np.inf:
                worth = float(worth_by_direction(farm).min())
            return Found(worth, Placement(farm.x, farm.y, farm.present).copy())

        leaders: list[tuple[Found, Floats]] = []
        while not budget.spent and budget.evaluations_left >= cost:
            if budget.progress < 0.5 or not leaders:
                shape = random_shape(rng)
                leaders.append((lay(shape), shape))
                if len(leaders) > 4 * wanted:
                    leaders.remove(min(leaders, key=lambda leader: leader[0].worth))
                continue
            index = int(rng.integers(len(leaders)))
            shape = leaders[index][1] + rng.normal(size=6) * [0.3, 0.5, 0.5, 3, 3, 0.5] * 0.1 * 0.03 ** rng.random()
            if (found := lay(shape)).worth > leaders[index][0].worth:
                leaders[index] = found, shape
        usable = [found for found, _ in leaders if found.worth > -np.inf]
        return sorted(usable, key=lambda found: -found.worth)[:wanted]


class _Least:
    """Raises the poorest direction by weighting the poor ones more and more."""

    def __init__(self, annealer: Annealer, start: Placement) -> None:
        self._annealer, self.best = annealer, annealer.judge(start)
        self._weight = np.ones(len(annealer.model.share))

    def reweighted(self, farm: CheapFarm, progress: float) -> CheapModel:
        model = self._annealer.model
        now = self._annealer.judge(Placement(farm.x, farm.y, farm.present).copy())
        self.best = max(self.best, now, key=lambda found: found.worth)
        net_worth(model, farm, self._annealer._prices)
        worth = worth_by_direction(farm)
        lag = (worth.mean() - worth) / (worth.std() + 1e-12)
        self._weight = self._weight**0.98 * np.exp(0.15 * (1.1 - progress) * np.clip(lag, -2, 2))
        self._weight /= self._weight.mean()
        return model._replace(share=model.share * self._weight)
