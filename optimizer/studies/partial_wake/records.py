"""The options of a partial-wake study, and its results."""

from typing import Literal

from pydantic import Field

from optimizer.calculation import Result
from optimizer.schema import Record, Strict
from optimizer.studies.compass import North

RotorState = Literal["clear", "partial", "full"]


class PartialWakeOptions(Strict):
    direction: float | None = Field(
        None, ge=0, le=360, description="Also give every rotor's wakes in the wind from this direction, degrees."
    )
    speed: float | None = Field(
        None, gt=0, le=100, description="The speed for covered fractions, m/s. By default about the climate's mean."
    )


class Cut(Record):
    """A wake's circle in the plane of a rotor, seen from upwind, with the hub at the origin."""

    source: str
    covered: float = Field(description="The share of the rotor inside the circle, 0 to 1.")
    right_m: float
    up_m: float
    radius_m: float
    distance_m: float = Field(description="Along the wake's path.")
    deficit: float = Field(description="The relative deficit that this wake alone gives the rotor.")


class Rotor(Record):
    id: str
    state: RotorState
    running: bool
    radius_m: float
    hub_height_m: float
    imbalance: float
    cuts: list[Cut]


class RotorsInWind(Record):
    direction: float
    grid_direction: float = Field(description="Of the far field, from grid north.")
    speed: float
    rotors: list[Rotor]


class TurbineExposure(Record):
    id: str
    exposure: float = Field(description="The share of its running time spent in partial wake, 0 to 1.")
    partial_hours: float = Field(description="Hours a year running in partial wake.")
    mean_imbalance: float = Field(description="Over its running time.")
    max_imbalance: float
    max_imbalance_direction: float


class PairCover(Record):
    source: str
    target: str
    directions: list[int] = Field(description="The whole degrees at which the wake touches the rotor.")
    covered: list[float]


class PartialWakes(Result):
    north: North
    speed: float = Field(description="At which `pairs` and `case` hold, m/s.")
    exposure: float = Field(description="The mean over this farm's turbines.")
    mean_imbalance: float
    turbines: list[TurbineExposure]
    pairs: list[PairCover]
    case: RotorsInWind | None = Field(description="Present when a direction is asked for.")
