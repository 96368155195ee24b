"""How a measured series lies in the calendar."""

import calendar

import numpy as np

from optimizer.arrays import Floats
from optimizer.wind.climates import TimeSeries

_MINUTES_A_YEAR = 365.25 * 1440
_UNEVEN = 1.5


def usual_step_minutes(series: TimeSeries) -> float:
    steps = np.diff(series.time) / np.timedelta64(1, "m")
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 1.0


def season_warnings(series: TimeSeries) -> list[str]:
    """No resampling can stand in for months that were not measured."""
    month = series.time.astype("datetime64[M]").astype(np.int64) % 12
    years = np.bincount(month, minlength=12) * usual_step_minutes(series) / (_MINUTES_A_YEAR / 12)
    if len(missing := np.flatnonzero(years < 0.5)):
        names = "any month" if len(missing) == 12 else ", ".join(calendar.month_name[n + 1] for n in missing.tolist())
        return [
            f"The series does not cover a year's seasons: it has less than half of {names}. "
            "The interval holds for the measured period only, and the yearly yield may lie far outside it."
        ]
    seasons = np.roll(years, 1).reshape(4, 3).sum(axis=1)
    if seasons.max() > _UNEVEN * seasons.min():
        return [
            f"The series covers a year's seasons unevenly: one has {seasons.max() / seasons.min():.1f} times the "
            "records of another, which biases the yield. Whole years avoid this."
        ]
    return []


def yearly_cycles(series: TimeSeries) -> tuple[Floats, ...]:
    """The sine and cosine of the time of year, orthonormal. None unless the seasons are covered, and so cancel."""
    if season_warnings(series):
        return ()
    angle = 2 * np.pi * ((series.time - series.time[0]) / np.timedelta64(1, "m")) / _MINUTES_A_YEAR
    basis = np.linalg.qr(np.column_stack([np.ones(len(angle)), np.sin(angle), np.cos(angle)]))[0]
    return basis[:, 1].copy(), basis[:, 2].copy()
