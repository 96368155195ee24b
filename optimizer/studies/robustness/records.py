"""The options of a robustness study, and its result."""

from pydantic import Field

from optimizer.calculation import Result
from optimizer.schema import Record, Strict
from optimizer.studies.compass import DirectionStep, North


class RobustnessOptions(Strict):
    speed: float | None = Field(
        None, gt=0, le=100, description="Study this one speed, m/s. By default the climate's mix of speeds."
    )
    direction_step: DirectionStep = Field(1.0, description="Degrees between the directions.")
    waked_percent: float = Field(
        1.0, ge=0, lt=100, description="A turbine counts as waked when it loses more than this share of its speed, %."
    )


class DirectionPower(Record):
    direction: float
    power_kw: float
    gross_power_kw: float
    wake_loss_percent: float
    waked_turbines: int


class WakedCount(Record):
    least: int
    mean: float
    most: int


class TurnedRose(Record):
    turn: float = Field(description="Degrees clockwise.")
    aep_mwh: float
    change_percent: float


class Robustness(Result):
    north: North
    speed: float | None = Field(description="The one speed studied; none for the climate's mix.")
    waked_at_speed: float = Field(description="The speed at which waked turbines are counted, m/s.")
    directions: list[DirectionPower]
    best: DirectionPower
    worst: DirectionPower
    mean_power_kw: float = Field(description="With all directions equally likely.")
    worst_over_mean_percent: float
    waked_turbines: WakedCount
    aep_mwh: float
    turned_roses: list[TurnedRose]
