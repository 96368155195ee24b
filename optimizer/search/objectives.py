"""What a search improves. A score is the objective's value, negated where lower is better."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, FarmModel, farm_model
from optimizer.energy.losses import net_factor
from optimizer.energy.money import annuity_factor, economics, mosetti_cost, yearly_cost
from optimizer.energy.moves import MovingFarm
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.studies.compass import batches, compass_deg
from optimizer.studies.partial_wake.exposure import mean_exposure
from optimizer.wind.climates import ProbabilityTable

LayoutFunction = Callable[[Floats, Floats], float]
WORTH_THREADS_S = 0.001  # a quicker evaluation is only slowed by sharing it out


class Mover(Protocol):
    score: float

    def try_move(self, row: int, x: float, y: float) -> float: ...
    def accept(self) -> None: ...


@dataclass(frozen=True, eq=False)
class Outline:
    """An objective as the cheap model sees it: a weighted sum over flow cases, less the cost of turbines and cable."""

    case: Case
    direction_deg: Floats
    speed_ms: Floats
    weight: Callable[[Layout], Floats]  # [direction, turbine or 1, speed]
    of_speed: bool = False  # the sum is of speeds, not of power
    worst_only: bool = False  # only the poorest direction counts


class Objective:
    """Subclasses define `value`, and `outline` if the cheap model can follow them."""

    label, unit, maximised = "Objective", "", True

    def __init__(self, case: Case) -> None:
        self.case = case
        self.penalty = case.settings.search.partial_wake_penalty
        self.last_seconds = math.inf  # that an evaluation took on this thread

    def value(self, layout: Layout, threads: int = 1) -> float:
        raise NotImplementedError

    def outline(self) -> Outline | None:
        return None

    def prices(self, layout: Layout, score: float, counts: int) -> tuple[float, Floats]:
        """Near this layout, what a metre of cable and each count of own turbines cost in the outline's unit."""
        return 0.0, np.zeros(counts)

    def for_case(self, case: Case) -> "Objective":
        return type(self)(case)

    def without_cutoff(self) -> "Objective":
        return self.for_case(self.case.with_wake(cutoff=0))

    def score(self, layout: Layout, threads: int = 1) -> float:
        started = time.thread_time()
        value = self.value(layout, threads if self.last_seconds > WORTH_THREADS_S else 1)
        self.last_seconds = time.thread_time() - started
        return self._scored(value, layout)

    def shown(self, score: float) -> float:
        return score if self.maximised else -score

    def mover(self, layout: Layout, threads: int = 1) -> Mover:
        return _FullMover(self, layout, threads)

    def _scored(self, value: float, layout: Layout) -> float:
        score = self.shown(value)
        if self.penalty and math.isfinite(score):
            score -= abs(score) * self.penalty * mean_exposure(self.case, layout)
        return -math.inf if math.isnan(score) else score


class _FullMover:
    def __init__(self, objective: Objective, layout: Layout, threads: int) -> None:
        self._objective, self._layout, self._threads = objective, layout, threads
        self.score = objective.score(layout, threads)
        self._tried = layout, self.score

    def try_move(self, row: int, x: float, y: float) -> float:
        layout = _moved(self._layout, row, x, y)
        self._tried = layout, self._objective.score(layout, self._threads)
        return self._tried[1]

    def accept(self) -> None:
        self._layout, self.score = self._tried


def _moved(layout: Layout, row: int, x: float, y: float) -> Layout:
    xs, ys = layout.x.copy(), layout.y.copy()
    xs[row], ys[row] = x, y
    return replace(layout, x=xs, y=ys)


class Yield(Objective):
    """The yield after wakes, and the base of every objective that follows from it."""

    label, unit = "Yield after wakes", "MWh a year"
    needs_positions = False

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.model = farm_model(case)

    def from_yield(self, aep_mwh: float, layout: Layout) -> float:
        return aep_mwh

    def value(self, layout: Layout, threads: int = 1) -> float:
        return self.from_yield(self.model.energy(layout, threads).total_mwh, layout)

    def outline(self) -> Outline:
        bins = self.model.bins
        return Outline(self.case, bins.direction_deg, bins.speed_ms, self._hours_over_1000)

    def _hours_over_1000(self, layout: Layout) -> Floats:
        return self.model.probability(layout) * MWH_A_YEAR_PER_KW

    def mover(self, layout: Layout, threads: int = 1) -> Mover:
        if self.case.settings.wake.thrust_at == "free":
            return _YieldMover(self, layout)
        return super().mover(layout, threads)


class _YieldMover:
    def __init__(self, objective: Yield, layout: Layout) -> None:
        self._objective, self._layout, self._farm = objective, layout, MovingFarm(objective.model, layout)
        self._follows = objective.needs_positions or objective.penalty > 0
        self.score = objective._scored(objective.from_yield(self._farm.total_mwh, layout), layout)
        self._tried = layout, self.score

    def try_move(self, row: int, x: float, y: float) -> float:
        layout = _moved(self._layout, row, x, y) if self._follows else self._layout
        value = self._objective.from_yield(self._farm.try_move(row, x, y), layout)
        self._tried = layout, self._objective._scored(value, layout)
        return self._tried[1]

    def accept(self) -> None:
        self._farm.accept()
        self._layout, self.score = self._tried


class PowerPerCost(Yield):
    label, unit = "Power per cost", "kW"

    def from_yield(self, aep_mwh: float, layout: Layout) -> float:
        return aep_mwh / MWH_A_YEAR_PER_KW / mosetti_cost(len(layout) - int(layout.neighbour.sum()))

    def prices(self, layout: Layout, score: float, counts: int) -> tuple[float, Floats]:
        return 0.0, score * MWH_A_YEAR_PER_KW * np.array([mosetti_cost(count) for count in range(counts)])


class Profit(Yield):
    label, needs_positions = "Profit", True

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._net = net_factor(case.settings.losses)
        self.unit = case.settings.costs.currency + (" a year" if self.maximised else "/MWh")

    def from_yield(self, aep_mwh: float, layout: Layout) -> float:
        return economics(self.case, layout, self._net * aep_mwh).yearly_profit

    def prices(self, layout: Layout, score: float, counts: int) -> tuple[float, Floats]:
        return self._costs_over(self.case.settings.costs.price_per_mwh, layout, counts)

    def _costs_over(self, price_per_mwh: float, layout: Layout, counts: int) -> tuple[float, Floats]:
        costs, per_mwh = self.case.settings.costs, max(price_per_mwh * self._net, 1e-9)
        rated_kw = np.mean([kind.rated_kw for kind in self.case.types_of(layout.take(~layout.neighbour))])
        by_count = np.array([yearly_cost(costs, count * rated_kw, 0) for count in range(counts)])
        return annuity_factor(costs) * costs.cable_per_m / per_mwh, by_count / per_mwh


class CostOfEnergy(Profit):
    label, maximised = "Cost of energy", False

    def from_yield(self, aep_mwh: float, layout: Layout) -> float:
        lcoe = economics(self.case, layout, self._net * aep_mwh).lcoe_per_mwh
        return math.inf if lcoe is None else lcoe

    def prices(self, layout: Layout, score: float, counts: int) -> tuple[float, Floats]:
        # Dinkelbach: a layout has a lower cost of energy exactly if it makes a profit at the present one.
        return self._costs_over(-score, layout, counts)


class WindSpeed(Objective):
    label = "Sum of relative wind speeds"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.model, self._speed_ms = farm_model(case), case.settings.search.reference_speed

    def _weight(self, layout: Layout) -> Floats:
        if self.model.wind.local is None:
            return self.model.bins.frequency[:, np.newaxis, np.newaxis] / self._speed_ms
        frequency = self.model.probability(layout).sum(axis=2, keepdims=True)
        return frequency / frequency.sum(axis=0) / self._speed_ms

    def value(self, layout: Layout, threads: int = 1) -> float:
        flow = self.model.solve(layout, self.model.bins.direction_deg, self._speed_ms, threads=threads)
        return float((flow.speed_ms * self._weight(layout))[:, ~layout.neighbour].sum())

    def outline(self) -> Outline:
        return Outline(
            self.case, self.model.bins.direction_deg, np.array([self._speed_ms]), self._weight, of_speed=True
        )


class UniformDirections(Objective):
    """Each of 360 directions has the climate's distribution of speeds over all directions."""

    label, unit = "Yield with all directions equally likely", "MWh a year"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.model, self._direction_deg = farm_model(case), compass_deg(1.0)
        self._even: FarmModel | None = None
        by_speed = self.model.bins.probability.sum(axis=0)
        self._binned = by_speed.sum()
        if self.model.wind.local is None and self._binned > 0:
            table = np.tile(by_speed / self._binned / 360, (360, 1))
            self._even = farm_model(
                replace(case, climate=ProbabilityTable(self._direction_deg, self.model.bins.speed_ms, table))
            )

    def by_direction_mwh(self, layout: Layout, threads: int) -> Floats:
        """The yield if the wind always came from each direction."""
        own, speed_ms = ~layout.neighbour, self.model.bins.speed_ms
        if self._even:
            return 360 * self._binned * self._even.energy(layout, threads).by_direction_mwh[:, own].sum(axis=1)
        weight = 360 * self._weight(layout)[0]
        flows = (
            self.model.solve(layout, self._direction_deg[part], speed_ms, threads=threads)
            for part in batches(360, len(layout) * len(speed_ms))
        )
        return np.concatenate([(flow.power_kw * weight)[:, own].sum(axis=(1, 2)) for flow in flows])

    def _weight(self, layout: Layout) -> Floats:
        by_speed = self.model.probability(layout).sum(axis=0) * (MWH_A_YEAR_PER_KW / 360)
        return np.broadcast_to(by_speed, (360, *by_speed.shape))

    def value(self, layout: Layout, threads: int = 1) -> float:
        return float(self.by_direction_mwh(layout, threads).mean())

    def outline(self) -> Outline:
        return Outline(self.case, self._direction_deg, self.model.bins.speed_ms, self._weight)


class WorstDirection(UniformDirections):
    label = "Yield in the worst direction"

    def value(self, layout: Layout, threads: int = 1) -> float:
        return float(self.by_direction_mwh(layout, threads).min())

    def outline(self) -> Outline:
        return replace(super().outline(), worst_only=True)


class LowerBoundOfPower(Objective):
    label, unit = "Lower 95% bound of mean power", "kW"

    def __init__(self, case: Case) -> None:
        from optimizer.studies.uncertainty.lower_bound import LowerBound

        super().__init__(case)
        self._bound = LowerBound(case)

    def value(self, layout: Layout, threads: int = 1) -> float:
        return self._bound.power_kw(layout, threads)

    def outline(self) -> Outline:
        return Yield(self._bound.case).outline()


class Function(Objective):
    """A user's function of the positions of the farm's own turbines. NaN marks a layout as worthless."""

    def __init__(self, case: Case, function: LayoutFunction) -> None:
        super().__init__(case)
        self._function = function

    def for_case(self, case: Case) -> Objective:
        return Function(case, self._function)

    def value(self, layout: Layout, threads: int = 1) -> float:
        own = ~layout.neighbour
        value = self._function(layout.x[own], layout.y[own])
        try:
            return float(value)
        except (TypeError, ValueError):
            raise InputError(f"the objective function must return one number, not {value!r:.60}") from None


OBJECTIVES: dict[str, type[Objective]] = {
    "aep": Yield,
    "wind_speed": WindSpeed,
    "power_per_cost": PowerPerCost,
    "profit": Profit,
    "lcoe": CostOfEnergy,
    "uniform_directions": UniformDirections,
    "worst_direction": WorstDirection,
    "lower_bound": LowerBoundOfPower,
}


def objective_of(case: Case, function: LayoutFunction | None = None) -> Objective:
    return Function(case, function) if function else OBJECTIVES[case.settings.objective](case)
