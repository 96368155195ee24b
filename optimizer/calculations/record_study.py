"""Layouts optimised under short, medium and long records of the wind, each then scored on the true climate."""

from typing import Annotated

from pydantic import Field

from optimizer.calculation import Calculation, Result
from optimizer.case import Case
from optimizer.formats.sheets import write_csv
from optimizer.monitor import Monitor
from optimizer.schema import Record
from optimizer.search.results import BudgetOptions, Position
from optimizer.search.settings import AlgorithmName
from optimizer.studies.uncertainty.settings import MAX_SAMPLES, MAX_SEED, MIN_SAMPLES

MAX_REPEATS = 20


class RecordStudyOptions(BudgetOptions):
    """The budget is that of each search; by default 5 s."""

    samples: tuple[Annotated[int, Field(ge=MIN_SAMPLES, le=MAX_SAMPLES)], ...] = Field(
        (1_000, 10_000, 100_000), min_length=1, max_length=6, description="The lengths of record to compare."
    )
    repeats: int = Field(3, ge=1, le=MAX_REPEATS, description="Searches for each length, each on new records.")
    algorithm: AlgorithmName | None = Field(None, description="By default the case's own.")
    seed: int = Field(0, ge=0, le=MAX_SEED - MAX_REPEATS, description="Of the first repeat's records and searches.")
    seconds: float | None = Field(None, gt=0, le=600, description="How long each search takes, s.")


class RecordTrial(Record):
    samples: int
    days: float
    repeat: int
    mean_power_kw: float = Field(description="Of the layout that was found, on the records that it was found with.")
    margin_kw: float
    believed_gain_kw: float = Field(description="Over the case's own layout, on those records.")
    true_power_kw: float = Field(description="On the whole climate.")
    turbines: list[Position]


class RecordStudy(Result):
    initial_true_power_kw: float
    trials: list[RecordTrial]


def _run(case: Case, options: RecordStudyOptions, monitor: Monitor) -> RecordStudy:
    from optimizer.studies.uncertainty.record_lengths import study_record_lengths

    return study_record_lengths(case, options, monitor)


def layouts_csv(result: RecordStudy) -> bytes:
    rows = ([trial.samples, trial.repeat, one.id, one.x, one.y] for trial in result.trials for one in trial.turbines)
    return write_csv(["samples", "repeat", "id", "x", "y"], rows)


CALCULATION = Calculation("record_study", RecordStudyOptions, RecordStudy, _run, downloads={"layouts.csv": layouts_csv})
