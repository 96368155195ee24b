"""What the studies share: directions around the compass, their north, and a typical speed."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.monitor import CancelledError, Monitor

if TYPE_CHECKING:
    from optimizer.wind.bins import WindBins

North = Literal["geographic", "grid"]

HOURS_PER_YEAR = 8760
MAX_VALUES_AT_ONCE = 500_000


def _divides_the_compass(step_deg: float) -> float:
    if abs(360 / step_deg - round(360 / step_deg)) > 1e-6:
        raise ValueError(f"a step of {step_deg:g}° does not divide 360°")
    return step_deg


DirectionStep = Annotated[float, Field(ge=0.25, le=360), AfterValidator(_divides_the_compass)]


def compass_deg(step_deg: float) -> Floats:
    return np.linspace(0, 360, round(360 / step_deg), endpoint=False).round(9)


def north_of(case: Case) -> North:
    return case.wind.north or ("geographic" if case.crs else "grid")


def require_own_turbines(case: Case) -> None:
    if case.layout.neighbour.all():
        raise InputError("there are no turbines of this farm to study", place="layout")


def typical_speed_ms(bins: "WindBins", running_ms: Floats) -> float:
    """Of the speeds at which turbines run, the one nearest to their mean."""
    weight = bins.probability.sum(axis=0)[np.isin(bins.speed_ms, running_ms)]
    mean_ms = np.average(running_ms, weights=weight if weight.any() else None)
    return float(running_ms[np.argmin(np.abs(running_ms - mean_ms))])


def batches(direction_count: int, values_per_direction: int) -> Iterator[slice]:
    """Runs of directions small enough to hold every turbine's value at every speed in memory."""
    size = max(1, MAX_VALUES_AT_ONCE // max(1, values_per_direction))
    return (slice(start, min(start + size, direction_count)) for start in range(0, direction_count, size))


def go_on(monitor: Monitor, fraction: float, message: str) -> None:
    """Report progress, or give up if asked to."""
    if monitor.stop_requested():
        raise CancelledError
    monitor.report(fraction, message)
