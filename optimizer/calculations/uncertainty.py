"""Intervals of power and wake loss from a limited record of the wind, and P50, P75 and P90."""

from pydantic import Field

from optimizer.calculation import Calculation
from optimizer.case import Case
from optimizer.monitor import Monitor
from optimizer.studies.uncertainty.results import Uncertainty
from optimizer.studies.uncertainty.settings import RecordOptions
from optimizer.studies.uncertainty.workbook import write_workbook


class UncertaintyOptions(RecordOptions):
    target_percent: float = Field(
        2.0, ge=0.01, le=100, description="The margin, in percent of mean power, to find the length of record for."
    )


def _run(case: Case, options: UncertaintyOptions, monitor: Monitor) -> Uncertainty:
    from optimizer.studies.uncertainty.study import study_uncertainty

    result = study_uncertainty(options.applied_to(case), options.target_percent, monitor)
    if result.method == "block_bootstrap" and options.samples not in (None, result.samples):
        result.warnings.append(
            f"The wind is a measured series, so its {result.samples:,} records are used; none are drawn."
        )
    return result


CALCULATION = Calculation(
    "uncertainty", UncertaintyOptions, Uncertainty, _run, quick=True, downloads={"uncertainty.xlsx": write_workbook}
)
