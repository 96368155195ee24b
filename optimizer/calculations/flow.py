"""The background flow at chosen points."""

from pydantic import Field

from optimizer.calculation import Calculation, Result
from optimizer.case import Case
from optimizer.layout import MAX_COORDINATE_M, MAX_TURBINES
from optimizer.monitor import Monitor
from optimizer.schema import Record, Strict


class FlowPlace(Strict):
    id: str = Field(min_length=1, max_length=200)
    x: float = Field(gt=-MAX_COORDINATE_M, lt=MAX_COORDINATE_M)
    y: float = Field(gt=-MAX_COORDINATE_M, lt=MAX_COORDINATE_M)


class FlowOptions(Strict):
    direction: float = Field(ge=-360, le=720, description="Where the far-field wind comes from, degrees.")
    height: float = Field(gt=0, le=1000, description="Height above the ground, m.")
    points: list[FlowPlace] | None = Field(
        None, min_length=1, max_length=MAX_TURBINES, description="By default the turbines."
    )


class FlowPoint(Record):
    id: str
    x: float
    y: float
    elevation: float  # of the ground, m
    speed_up: float  # over the far-field speed at the same height
    turning: float  # degrees, clockwise
    inclination: float  # degrees, upward
    slope_deg: float
    rix_percent: float


class FlowAtPoints(Result):
    direction: float
    height: float
    points: list[FlowPoint]


def _run(case: Case, options: FlowOptions, monitor: Monitor) -> FlowAtPoints:
    from optimizer.studies.point_flow import flow_at_points

    return flow_at_points(case, options, monitor)


CALCULATION = Calculation("flow", FlowOptions, FlowAtPoints, _run, quick=True)
