"""The options of a shutdown table, and the table."""

from typing import Annotated

from pydantic import Field

from optimizer.calculation import Result
from optimizer.schema import Record, Strict
from optimizer.studies.compass import DirectionStep, North


class ShutdownOptions(Strict):
    speed: list[Annotated[float, Field(gt=0, le=100)]] | Annotated[float, Field(gt=0, le=100)] | None = Field(
        None, description="Speeds to solve, m/s at the wind's height. By default those of the yield calculation."
    )
    direction_step: DirectionStep = Field(1.0, description="Degrees between the table's directions.")
    min_gain: float = Field(0.0, ge=0, le=1e6, description="The least gain worth stopping one turbine for, kW.")
    must_run: list[str] = Field(default_factory=list, description="Turbines that are never stopped.")
    seconds: float = Field(60.0, gt=0, le=3600, description="Time limit, s. Rows still open then get a bound.")
    threads: int = Field(1, ge=1, le=256, description="Directions that are solved at once.")


class ShutdownRow(Record):
    direction: float
    speed: float
    off: list[str]
    power_kw: float
    all_on_power_kw: float
    proved: bool
    bound_kw: float = Field(description="No pattern beats this, once each stop beyond `off` is charged `min_gain`.")


class SpeedBand(Record):
    """The speeds that a row stands for: from `low` up to, but not including, `high`."""

    speed: float
    low: float
    high: float


class ShutdownTurbine(Record):
    id: str
    stopped_rows: int
    stopped_hours: float | None = Field(description="Hours a year.")


class ShutdownTable(Result):
    north: North
    direction_step: float
    speeds: list[SpeedBand]
    turbines: list[ShutdownTurbine] = Field(description="This farm's, without the neighbours'.")
    rows: list[ShutdownRow] = Field(description="By direction, then by speed.")
    min_gain_kw: float
    rows_with_stops: int
    rows_proved: int
    all_on_aep_mwh: float | None = Field(description="Yearly figures are absent when the case has no wind climate.")
    gain_mwh: float | None = Field(description="Yield gained in a year by following the table, before other losses.")
    gain_percent: float | None
    summary: str
