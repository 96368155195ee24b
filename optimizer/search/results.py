"""A search's options and its result."""

from typing import Self

from pydantic import Field, model_validator

from optimizer.calculations.evaluate import Evaluation
from optimizer.case import Case
from optimizer.layout import Layout
from optimizer.schema import Record, Strict
from optimizer.search.settings import (
    MAX_EVALUATIONS,
    MAX_RESTARTS,
    MAX_SECONDS,
    MAX_SEED,
    AlgorithmName,
    CountRange,
    ObjectiveName,
    SearchSettings,
    StartName,
    TurbineCount,
)


def _help(name: str) -> str | None:
    return SearchSettings.model_fields[name].description


class BudgetOptions(Strict):
    seconds: float | None = Field(None, gt=0, le=MAX_SECONDS, description=_help("seconds"))
    evaluations: int | None = Field(None, ge=1, le=MAX_EVALUATIONS, description=_help("evaluations"))

    @model_validator(mode="after")
    def _one_budget(self) -> Self:
        if self.seconds is not None and self.evaluations is not None:
            raise ValueError("give `seconds` or `evaluations`, not both")
        return self


class OptimizeOptions(BudgetOptions):
    """Each one that is given overrides the case's own setting."""

    algorithm: AlgorithmName | None = Field(None, description=_help("algorithm"))
    objective: ObjectiveName | None = Field(None, description="What the search improves.")
    seed: int | None = Field(None, ge=0, le=MAX_SEED, description=_help("seed"))
    threads: int | None = Field(None, ge=1, le=256, description="By default every core.")
    two_stage: bool | None = Field(None, description=_help("two_stage"))
    count: TurbineCount | CountRange | None = Field(None, description=_help("count"))
    turbine_type: str | None = Field(None, max_length=200, description=_help("turbine_type"))
    start: StartName | None = Field(None, description=_help("start"))
    restarts: int | None = Field(None, ge=1, le=MAX_RESTARTS, description=_help("restarts"))
    restart: int | None = Field(
        None, ge=0, lt=MAX_RESTARTS, description="Run only this one of the restarts, counted from 0."
    )
    cell: float | None = Field(None, ge=1, le=100_000, description=_help("cell"))
    grid_angle: float | None = Field(None, ge=-360, le=360, description=_help("grid_angle"))
    reference_speed: float | None = Field(None, gt=0, le=50, description=_help("reference_speed"))
    partial_wake_penalty: float | None = Field(None, ge=0, le=10, description=_help("partial_wake_penalty"))

    def applied_to(self, case: Case) -> Case:
        given = {name: value for name, value in self if value is not None and name in SearchSettings.model_fields}
        if "seconds" in given or "evaluations" in given:
            given = {"seconds": None, "evaluations": None} | given
        search = case.settings.search.changed(**given)
        return case.with_settings(search=search, objective=self.objective or case.settings.objective)


class Position(Record):
    id: str
    x: float
    y: float


class PlacedTurbine(Position):
    type: str
    hub_height: float | None  # none: its type's own
    fixed: bool
    neighbour: bool


class Step(Record):
    name: str
    objective: float
    turbines: list[Position]


class Optimisation(Evaluation):
    """The best layout, evaluated in full with the case's own settings."""

    objective: float
    initial_objective: float | None  # none if the case had no turbines
    objective_name: str
    objective_label: str
    objective_unit: str
    maximised: bool
    algorithm: AlgorithmName
    seed: int
    evaluations: int
    seconds: float
    stopped: bool  # before the budget was spent
    history: list[list[float]]  # [seconds, objective] as the best improved
    history_evaluations: list[int]  # spent at each of those points
    layout: list[PlacedTurbine]  # neighbours too
    steps: list[Step]

    def best_layout(self) -> Layout:
        turbines = self.layout
        return Layout.of(
            [one.x for one in turbines],
            [one.y for one in turbines],
            ids=[one.id for one in turbines],
            types=[one.type for one in turbines],
            hub_height_m=[float("nan") if one.hub_height is None else one.hub_height for one in turbines],
            fixed=[one.fixed for one in turbines],
            neighbour=[one.neighbour for one in turbines],
        )
