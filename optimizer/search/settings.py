"""What a search aims for, what limits it, and how it runs."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from optimizer.layout import MAX_TURBINES
from optimizer.schema import Strict

ObjectiveName = Literal[
    "aep", "wind_speed", "power_per_cost", "profit", "lcoe", "uniform_directions", "worst_direction", "lower_bound"
]
AlgorithmName = Literal[
    "auto",
    "random_search",
    "local_search",
    "pattern_search",
    "genetic",
    "particle_swarm",
    "annealing",
    "multistart",
    "global_search",
    "grid_coordinate",
]
StartName = Literal["layout", "random"]
TurbineCount = Annotated[int, Field(ge=1, le=MAX_TURBINES)]

DEFAULT_SECONDS = 30.0
MAX_SECONDS = 86_400
MAX_EVALUATIONS = 1_000_000_000
MAX_SEED = 2**32 - 1
MAX_RESTARTS = 64


class EllipticalSpacing(Strict):
    along: float = Field(gt=0, le=100, description="Least distance along `direction`, in diameters.")
    across: float = Field(gt=0, le=100, description="Least distance across it, in diameters.")
    direction: float = Field(ge=-360, le=360, description="Bearing of the `along` axis, degrees from grid north.")


class SiteLimits(Strict):
    max_slope: float | None = Field(None, gt=0, le=90, description="Steepest ground under a turbine, degrees.")
    max_rix: float | None = Field(None, ge=0, le=100, description="Greatest ruggedness index, percent.")


class CountRange(Strict):
    min: TurbineCount = Field(description="Fewest turbines, fixed ones included.")
    max: TurbineCount = Field(description="Most turbines, fixed ones included.")

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if self.max < self.min:
            raise ValueError("`max` is below `min`")
        return self


class SearchSettings(Strict):
    algorithm: AlgorithmName = Field("auto", description="The search method. `auto` is the strongest.")
    two_stage: bool = Field(
        False, description="Search first without wakes, then with them. It helps where the wind varies over the site."
    )
    count: TurbineCount | CountRange | None = Field(
        None, description="Number of turbines, or a range to choose from. By default as many as the layout has."
    )
    turbine_type: str | None = Field(
        None, max_length=200, description="Type of the turbines that a search adds. By default the commonest."
    )
    start: StartName = Field("layout", description="Start from the present layout, or from a random one.")
    seconds: float | None = Field(
        None, gt=0, le=MAX_SECONDS, description=f"How long to search, s. With no budget given, {DEFAULT_SECONDS:g}."
    )
    evaluations: int | None = Field(
        None, ge=1, le=MAX_EVALUATIONS, description="How many layouts to try. With a seed, the result repeats exactly."
    )
    seed: int = Field(0, ge=0, le=MAX_SEED, description="Seed of the random numbers.")
    restarts: int = Field(
        1, ge=1, le=MAX_RESTARTS, description="Independent searches, each with the whole budget. The best is kept."
    )
    cell: float | None = Field(
        None, ge=1, le=100_000, description="Grid–coordinate search: side of a cell, m. By default 5 diameters."
    )
    grid_angle: float = Field(
        0.0, ge=-360, le=360, description="Grid–coordinate search: bearing of the columns, degrees from grid north."
    )
    reference_speed: float = Field(
        7.0, gt=0, le=50, description="The `wind_speed` objective: the one wind speed that is solved, m/s."
    )
    partial_wake_penalty: float = Field(
        0.0,
        ge=0,
        le=10,
        description="Percent of the objective given up for each percent of the time that rotors spend partly waked.",
    )
