"""Power around the compass, and the yield of a turned rose."""

from optimizer.calculation import Calculation
from optimizer.case import Case
from optimizer.formats.sheets import write_csv
from optimizer.monitor import Monitor
from optimizer.studies.robustness.records import Robustness, RobustnessOptions


def run(case: Case, options: RobustnessOptions, monitor: Monitor) -> Robustness:
    from optimizer.studies.robustness.study import robustness_of

    return robustness_of(case, options, monitor)


def directions_csv(result: Robustness) -> bytes:
    return write_csv(
        ["direction_deg", "direction_north", "power_kw", "gross_power_kw", "waked_turbines"],
        (
            [row.direction, result.north, row.power_kw, row.gross_power_kw, row.waked_turbines]
            for row in result.directions
        ),
    )


CALCULATION = Calculation(
    "robustness", RobustnessOptions, Robustness, run, quick=True, downloads={"directions.csv": directions_csv}
)
