"""What a search aims for, what limits it, and how it runs."""

from typing import Literal

from pydantic import Field

from optimizer.schema import Strict

ObjectiveName = Literal[
    "aep", "wind_speed", "power_per_cost", "profit", "lcoe", "uniform_directions", "worst_direction", "lower_bound"
]


class EllipticalSpacing(Strict):
    along: float = Field(gt=0, le=100, description="Least distance along `direction`, in diameters.")
    across: float = Field(gt=0, le=100, description="Least distance across it, in diameters.")
    direction: float = Field(description="Bearing of the `along` axis, degrees from grid north.")


class SiteLimits(Strict):
    max_slope: float | None = Field(None, gt=0, le=90, description="Steepest ground under a turbine, degrees.")
    max_rix: float | None = Field(None, ge=0, le=100, description="Greatest ruggedness index, percent.")


class CountRange(Strict):
    min: int = Field(ge=1)
    max: int = Field(ge=1)


class SearchSettings(Strict):
    algorithm: str = "auto"
    two_stage: bool = False
    count: int | CountRange | None = None
    cell: float | None = None
