"""The options and the result of a comparison of algorithms."""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from optimizer.calculation import Result
from optimizer.schema import Record
from optimizer.search.results import BudgetOptions
from optimizer.search.settings import MAX_SECONDS, MAX_SEED, AlgorithmName, ObjectiveName, StartName

DEFAULT_SECONDS = 5.0
MAX_SEEDS = 30
Stages = Literal[1, 2]

_AUTO_AND_BROGNAS: tuple[AlgorithmName, ...] = tuple(
    name for name in get_args(AlgorithmName) if name != "grid_coordinate"
)


class CompareOptions(BudgetOptions):
    seconds: float | None = Field(
        None, gt=0, le=MAX_SECONDS, description=f"For each search, s. With no budget given, {DEFAULT_SECONDS:g}."
    )
    algorithms: list[AlgorithmName] = Field(
        list(_AUTO_AND_BROGNAS), min_length=1, description="The algorithms to compare."
    )
    seeds: int = Field(3, ge=1, le=MAX_SEEDS, description="Searches for each algorithm, each with its own seed.")
    seed: int = Field(0, ge=0, le=MAX_SEED - MAX_SEEDS, description="The first seed.")
    stages: list[Stages] = Field(
        [1], min_length=1, description="1 searches with wakes throughout; 2 searches first without them."
    )
    objective: ObjectiveName | None = Field(None, description="What the searches improve. By default the case's.")
    start: StartName = Field(
        "random", description="Start from the present layout, or from one random layout for each seed."
    )

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if len(set(self.algorithms)) < len(self.algorithms) or len(set(self.stages)) < len(self.stages):
            raise ValueError("an algorithm or a number of stages is named twice")
        if self.searches * (self.seconds or 0) > MAX_SECONDS:
            raise ValueError(f"{self.searches} searches of {self.seconds:g} s take more than {MAX_SECONDS:,} s in all")
        return self

    @property
    def searches(self) -> int:
        return len(self.algorithms) * len(self.stages) * self.seeds


class Trial(Record):
    """One search."""

    algorithm: AlgorithmName
    stages: Stages
    seed: int
    objective: float
    evaluations: int
    seconds: float
    curve: list[float]  # the best objective at each of the comparison's `spent`


class Standing(Record):
    """One algorithm over its seeds. `deviation` is the sample standard deviation."""

    algorithm: AlgorithmName
    stages: Stages
    searches: int
    mean: float
    least: float
    most: float
    deviation: float | None
    change_percent: float | None  # of the mean, from the case's own layout
    mean_evaluations: float
    mean_curve: list[float]


class Comparison(Result):
    objective_name: str
    objective_label: str
    objective_unit: str
    maximised: bool
    initial_objective: float | None
    budget_unit: Literal["seconds", "evaluations"]
    spent: list[float]  # the curves' axis
    standings: list[Standing]  # best first
    trials: list[Trial]
