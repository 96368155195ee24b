"""Covered fractions, exposure to partial wake, and imbalance."""

from optimizer.calculation import Calculation
from optimizer.case import Case
from optimizer.formats.sheets import write_csv
from optimizer.monitor import Monitor
from optimizer.studies.partial_wake.records import PartialWakeOptions, PartialWakes, TurbineExposure


def run(case: Case, options: PartialWakeOptions, monitor: Monitor) -> PartialWakes:
    from optimizer.studies.partial_wake.study import partial_wakes_of

    return partial_wakes_of(case, options, monitor)


def exposure_csv(result: PartialWakes) -> bytes:
    return write_csv(list(TurbineExposure.model_fields), (list(row.model_dump().values()) for row in result.turbines))


def overlaps_csv(result: PartialWakes) -> bytes:
    return write_csv(
        ["source", "target", "direction_deg", "direction_north", "speed_ms", "covered"],
        (
            [pair.source, pair.target, direction, result.north, result.speed, covered]
            for pair in result.pairs
            for direction, covered in zip(pair.directions, pair.covered, strict=True)
        ),
    )


CALCULATION = Calculation(
    "partial_wake",
    PartialWakeOptions,
    PartialWakes,
    run,
    downloads={"exposure.csv": exposure_csv, "overlaps.csv": overlaps_csv},
)
