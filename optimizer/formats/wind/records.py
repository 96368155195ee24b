"""Sorts out the records of a time series, and describes those that are left."""

from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.source import Source
from optimizer.formats.wind.facts import rose_facts
from optimizer.formats.wind.timestamps import Times
from optimizer.wind.climates import Histogram, TimeSeries

MAX_MEAN_SPEED_MS = 75.0  # above any ten-minute mean on record, and below the marks 99, 999 and 9999 for "missing"
_STUCK_HOURS = 3
_SECTORS = 12
_REASONS = {
    "time": "no readable time",
    "speed": "a missing or impossible speed",
    "direction": "a missing or impossible direction",
    "repeated": "the time of an earlier record",
}


def clean_series(
    source: Source, time: Times, speed: Floats, direction_deg: Floats, ms_per_unit: float = 1.0
) -> tuple[TimeSeries, dict[str, int]]:
    """The valid records in order of time, and how many were dropped for each reason."""
    speed_ms = speed * ms_per_unit
    signed = ((direction_deg < 0) & (direction_deg >= -180)).mean() > 0.02 and not (direction_deg > 180).any()
    signed = signed and len(np.unique(direction_deg[direction_deg < 0])) > 3  # a single value marks "missing"
    faults = {
        "time": np.isnat(time),
        "speed": ~((speed_ms >= 0) & (speed_ms <= MAX_MEAN_SPEED_MS)) | np.isin(speed, (99, 99.9, 99.99)),
        "direction": ~((direction_deg >= (-180 if signed else 0)) & (direction_deg <= 360)),
    }
    valid, dropped = np.ones(len(time), bool), {}
    for reason, faulty in faults.items():
        dropped[reason] = int((faulty & valid).sum())
        valid &= ~faulty
    rows = np.flatnonzero(valid)
    rows = rows[np.lexsort((direction_deg[rows], speed_ms[rows], time[rows]))]
    rows = rows[np.append(True, np.diff(time[rows]) != np.timedelta64(0))[: len(rows)]]
    dropped["repeated"] = int(valid.sum()) - len(rows)
    account = ", ".join(f"{count:,} with {_REASONS[reason]}" for reason, count in dropped.items() if count)
    if not len(rows):
        raise InputError(f"none of the {len(time):,} records can be used: {account}")
    if account:
        source.warn(f"{len(time) - len(rows):,} of {len(time):,} records were dropped: {account}.")
    return TimeSeries(time[rows], speed_ms[rows], direction_deg[rows] % 360), dropped


def binned(series: TimeSeries, sectors: int = _SECTORS, step_ms: float = 1.0) -> Histogram:
    """The bins are centred on multiples of the step, but for the first."""
    edges_ms = np.append(0, np.arange(0.5, series.speed_ms.max() / step_ms + 1.5)) * step_ms
    sector = np.floor(series.direction_deg * sectors / 360 + 0.5) % sectors
    counts = np.histogram2d(sector, series.speed_ms, (np.arange(sectors + 1), edges_ms))[0]
    return Histogram(np.arange(sectors) * 360 / sectors, edges_ms, counts / counts.sum())


def series_facts(source: Source, series: TimeSeries) -> dict[str, Any]:
    steps_s = np.diff(series.time) / np.timedelta64(1, "s")
    step_s = float(np.median(steps_s)) if len(steps_s) else 0.0
    for name, values in (("speed", series.speed_ms), ("direction", series.direction_deg)):
        longest = int(np.diff(np.flatnonzero(np.r_[True, np.diff(values) != 0, True])).max())
        if longest * step_s >= _STUCK_HOURS * 3600 and longest > 24:
            source.warn(f"The {name} stays the same for {longest:,} records in a row: is the sensor stuck or iced?")
    rose = rose_facts(binned(series))
    return rose | {
        "mean_speed": float(series.speed_ms.mean()),
        "binned_mean_speed": rose["mean_speed"],
        "max_speed": float(series.speed_ms.max()),
        "records": len(series.time),
        "first": str(series.time[0]),
        "last": str(series.time[-1]),
        "step_minutes": step_s / 60,
        "largest_step_minutes": float(steps_s.max(initial=0)) / 60,
        "coverage_percent": min(100.0, 100 * len(series.time) * step_s / (steps_s.sum() + step_s)) if step_s else 100.0,
    }
