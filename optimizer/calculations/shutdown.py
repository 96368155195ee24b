"""The shutdown look-up table."""

from optimizer.calculation import Calculation
from optimizer.case import Case
from optimizer.monitor import Monitor
from optimizer.studies.shutdown.downloads import DOWNLOADS
from optimizer.studies.shutdown.records import ShutdownOptions, ShutdownTable


def run(case: Case, options: ShutdownOptions, monitor: Monitor) -> ShutdownTable:
    from optimizer.studies.shutdown.table import shutdown_table

    return shutdown_table(case, options, monitor)


CALCULATION = Calculation("shutdown", ShutdownOptions, ShutdownTable, run, downloads=DOWNLOADS)
