"""Compiling the kernels of the studies."""

from optimizer.calculations.evaluate import evaluation_of
from optimizer.studies.partial_wake.exposure import mean_exposure
from optimizer.studies.partial_wake.study import PartialWakeStudy
from optimizer.studies.shutdown.records import ShutdownOptions
from optimizer.studies.shutdown.table import shutdown_table
from optimizer.warm_up import tiny_case


def warm_up() -> None:
    case = tiny_case()
    evaluation_of(case)
    shutdown_table(case, ShutdownOptions(speed=8, direction_step=90))
    PartialWakeStudy(case).rotors(270.0, 8.0)
    mean_exposure(case, case.layout)
