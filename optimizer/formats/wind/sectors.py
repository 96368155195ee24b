"""Checks that every source of sector statistics shares."""

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.errors import InputError
from optimizer.formats.limits import MAX_FLOW_CASES, MAX_SECTORS, check_count
from optimizer.formats.source import Source
from optimizer.wind.climates import ProbabilityTable, SectorWeibull

SHAPE_RANGE = (0.2, 100.0)
MAX_SPEED_MS = 100.0
_AS_GIVEN = (0.99, 1.001)


def compass_order(direction_deg: Floats) -> Ints:
    check_count(len(direction_deg), MAX_SECTORS, "sectors")
    order = np.argsort(direction_deg % 360)
    twice = np.diff(direction_deg[order] % 360) < 1e-9
    if twice.any():
        raise InputError(f"the direction {direction_deg[order][np.argmax(twice)] % 360:g}° stands twice")
    return order


def check_weibull(frequency: Floats, scale_ms: Floats, shape: Floats) -> None:
    if (frequency < 0).any() or not (frequency.sum(axis=-1) > 0).all():
        raise InputError("the frequencies must not be negative, nor all zero")
    if not ((scale_ms > 0) & (scale_ms <= MAX_SPEED_MS) & (shape >= SHAPE_RANGE[0]) & (shape <= SHAPE_RANGE[1])).all():
        raise InputError(f"Weibull A must lie between 0 and {MAX_SPEED_MS:g} m/s, and k between 0.2 and 100")


def sector_weibull(
    source: Source, direction_deg: Floats, frequency: Floats, scale_ms: Floats, shape: Floats
) -> SectorWeibull:
    empty = (frequency == 0) & ((scale_ms == 0) | (shape == 0))  # a sector with no wind has no distribution
    scale_ms, shape = np.where(empty, 1.0, scale_ms), np.where(empty, 2.0, shape)
    check_weibull(frequency, scale_ms, shape)
    order = compass_order(direction_deg)
    total = frequency.sum()
    if not any(abs(total / whole - 1) < 0.02 for whole in (1, 100, 1000, 8760)):
        source.warn(f"The frequencies sum to {total:g}, not to 1 or 100; they are scaled to 1. Is a sector missing?")
    return SectorWeibull(direction_deg[order] % 360, frequency[order], scale_ms[order], shape[order])


def probability_table(source: Source, direction_deg: Floats, speed_ms: Floats, probability: Floats) -> ProbabilityTable:
    """From one entry a flow case, in any order."""
    if (probability < 0).any() or not probability.sum() > 0:
        raise InputError("the probabilities must not be negative, nor all zero")
    if not ((speed_ms >= 0) & (speed_ms <= MAX_SPEED_MS)).all():
        raise InputError(f"the speeds must lie between 0 and {MAX_SPEED_MS:g} m/s")
    directions, row = np.unique(direction_deg % 360, return_inverse=True)
    speeds, column = np.unique(speed_ms, return_inverse=True)
    check_count(len(directions) * len(speeds), MAX_FLOW_CASES, "pairs of a direction and a speed")
    cases, counts = np.unique(row * len(speeds) + column, return_counts=True)
    if counts.max() > 1:
        direction, speed = divmod(int(cases[np.argmax(counts)]), len(speeds))
        raise InputError(f"the wind of {speeds[speed]:g} m/s from {directions[direction]:g}° stands twice")
    table = np.zeros((len(directions), len(speeds)))
    table[row, column] = probability
    total = table.sum()
    whole = next((whole for whole in (1, 100, 1000) if _AS_GIVEN[0] <= round(total / whole, 12) <= _AS_GIVEN[1]), None)
    if whole is None:
        source.warn(f"The probabilities sum to {total:g}, not to 1 or 100; they are scaled to 1. Is a row missing?")
    return ProbabilityTable(directions, speeds, table / (whole or total))
