"""The yield of a layout, or its power in one wind."""

from typing import Self

from pydantic import Field, model_validator

from optimizer.calculation import Calculation, Result
from optimizer.case import Case
from optimizer.energy.money import Economics
from optimizer.monitor import Monitor
from optimizer.schema import Record, Strict
from optimizer.search.constraints import Violation


class EvaluateOptions(Strict):
    direction: float | None = Field(
        None, ge=-360, le=720, description="With `speed`: solve this one wind too, degrees."
    )
    speed: float | None = Field(None, ge=0, le=100, description="Its speed at the climate's height and mast, m/s.")
    threads: int | None = Field(None, ge=1, le=256, description="By default every core.")

    @model_validator(mode="after")
    def _whole_wind(self) -> Self:
        if (self.direction is None) != (self.speed is None):
            raise ValueError("one wind needs both `direction` and `speed`")
        return self


class TurbineYield(Record):
    """Speeds are in m/s. The last three are given for one wind only."""

    id: str
    x: float
    y: float
    type: str
    hub_height: float
    aep_mwh: float
    gross_aep_mwh: float
    net_aep_mwh: float
    wake_loss_percent: float
    mean_free_speed: float
    mean_waked_speed: float
    elevation_m: float
    slope_deg: float
    rix_percent: float
    inflow_deg: float
    free_speed: float | None = None
    speed: float | None = None
    power_kw: float | None = None


class DirectionYields(Record):
    """One entry for each direction that was solved."""

    direction_deg: list[float]
    frequency: list[float]
    aep_mwh: list[float]
    gross_aep_mwh: list[float]


class LossStep(Record):
    name: str
    percent: float  # of what the earlier steps leave
    mwh: float


class Evaluation(Result):
    """Neighbours' turbines cast wakes, and appear nowhere else in this."""

    aep_mwh: float
    gross_aep_mwh: float
    net_aep_mwh: float
    mean_power_kw: float
    capacity_kw: float
    capacity_factor_percent: float  # net
    wake_loss_percent: float
    losses: list[LossStep]  # from gross to net, wakes first
    economics: Economics
    violations: list[Violation]
    turbines: list[TurbineYield]
    directions: DirectionYields
    power_kw: float | None = None  # in the one wind, if one was asked for


def evaluation_of(case: Case, threads: int | None = 1) -> Evaluation:
    return _run(case, EvaluateOptions(threads=threads), Monitor())


def _run(case: Case, options: EvaluateOptions, monitor: Monitor) -> Evaluation:
    from optimizer.studies.evaluation import evaluation

    return evaluation(case, options, monitor)


CALCULATION = Calculation("evaluate", EvaluateOptions, Evaluation, _run, quick=True)
