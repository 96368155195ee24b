"""A climate divided into the directions and speeds that are solved."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gamma

from optimizer.arrays import Floats, Ints
from optimizer.wind.climates import Histogram, ProbabilityTable, SectorWeibull, TimeSeries
from optimizer.wind.sectors import nearest_sector, sector_shares
from optimizer.wind.settings import Integration

PointClimate = SectorWeibull | ProbabilityTable | Histogram | TimeSeries
_TAIL_EXPONENT = 18.0  # speeds are dropped that a sector exceeds for less than e⁻¹⁸ of its time
_SERIES_SECTORS = (12, 8, 16, 18, 24, 36)


@dataclass(frozen=True, eq=False)
class WindBins:
    """Directions that draw on the same sectors share a row of weights."""

    direction_deg: Floats
    speed_ms: Floats
    step_ms: float  # width of a speed bin; 0 for a table of single speeds
    row: Ints  # [direction]
    shares: Floats  # [row, sector]: one direction's share of each sector's time
    sector_probability: Floats  # [sector, speed]
    sector_frequency: Floats  # of all speeds, binned or not
    sector_mean_ms: Floats

    @cached_property
    def row_probability(self) -> Floats:
        return self.shares @ self.sector_probability

    @cached_property
    def probability(self) -> Floats:
        """[direction, speed]"""
        return self.row_probability[self.row]

    @cached_property
    def frequency(self) -> Floats:
        """[direction]"""
        return (self.shares @ self.sector_frequency)[self.row]


def weibull_probability(speed_ms: Floats, step_ms: float, scale_ms: Floats, shape: Floats) -> Floats:
    """The share of time in each speed bin, which is added as the last axis."""
    edges_ms = np.maximum(np.append(speed_ms, speed_ms[-1] + step_ms) - step_ms / 2, 0)
    return -np.diff(np.exp(-((edges_ms / scale_ms[..., np.newaxis]) ** shape[..., np.newaxis])))


def weibull_mean_ms(scale_ms: Floats, shape: Floats) -> Floats:
    return scale_ms * gamma(1 + 1 / shape)


def bin_climate(climate: PointClimate, integration: Integration, useful_ms: tuple[float, float]) -> WindBins:
    """Unless `integration` names the speeds, they span `useful_ms`, as far as the climate has any wind."""
    if isinstance(climate, ProbabilityTable):
        return _table_bins(climate)
    if isinstance(climate, SectorWeibull):
        centres_deg, frequency = climate.direction_deg, climate.frequency / climate.frequency.sum()
        # A sector that never occurs may carry zeros for A and k.
        scale_ms, shape = np.maximum(climate.scale_ms, 1e-3), np.maximum(climate.shape, 0.1)
        strongest_ms = (scale_ms * _TAIL_EXPONENT ** (1 / shape))[frequency > 0].max()
        speed_ms, step_ms = _speeds(integration, useful_ms, strongest_ms)
        probability = frequency[:, np.newaxis] * weibull_probability(speed_ms, step_ms, scale_ms, shape)
        speed_sum_ms = frequency * weibull_mean_ms(scale_ms, shape)
    elif isinstance(climate, Histogram):
        centres_deg, measured, edges_ms = climate.direction_deg, climate.probability, climate.edges_ms
        measured = measured / measured.sum()
        speed_ms, step_ms = _speeds(integration, useful_ms, edges_ms[-1], *_own_speeds(edges_ms))
        below = np.pad(measured.cumsum(axis=1), ((0, 0), (1, 0)))
        wanted_ms = np.append(speed_ms, speed_ms[-1] + step_ms) - step_ms / 2
        probability = np.diff([np.interp(wanted_ms, edges_ms, sector) for sector in below])
        frequency, speed_sum_ms = measured.sum(axis=1), measured @ (edges_ms[1:] + edges_ms[:-1]) / 2
    else:
        centres_deg = series_sectors(climate.direction_deg)
        sector, count = nearest_sector(centres_deg, climate.direction_deg), len(climate.speed_ms)
        speed_ms, step_ms = _speeds(integration, useful_ms, climate.speed_ms.max())
        position = (climate.speed_ms - speed_ms[0]) / step_ms
        probability = _shared_between_speeds(sector, position, (len(centres_deg), len(speed_ms))) / count
        frequency = np.bincount(sector, minlength=len(centres_deg)) / count
        speed_sum_ms = np.bincount(sector, climate.speed_ms, len(centres_deg)) / count
    direction_deg = np.arange(0, 360 - 1e-9, integration.direction_step)
    shares, row = np.unique(sector_shares(centres_deg, direction_deg), axis=0, return_inverse=True)
    mean_ms = speed_sum_ms / np.maximum(frequency, 1e-300)
    return WindBins(direction_deg, speed_ms, step_ms, row.ravel(), shares, probability, frequency, mean_ms)


def series_sectors(direction_deg: Floats) -> Floats:
    """Centres of 36 sectors, or of the coarser ones in which the directions were recorded."""
    for count in _SERIES_SECTORS:
        position = direction_deg * count / 360
        if (np.abs(position - position.round()) * 360 / count <= 0.5 + 1e-9).all():
            break
    return np.arange(count) * 360 / count


def _table_bins(table: ProbabilityTable) -> WindBins:
    whole = table.probability.sum()
    probability = table.probability if 0.99 <= whole <= 1.001 else table.probability / whole
    count, frequency = len(table.direction_deg), probability.sum(axis=1)
    mean_ms = probability @ table.speed_ms / np.maximum(frequency, 1e-300)
    direction_deg, speed_ms = np.array(table.direction_deg, float), np.array(table.speed_ms, float)
    return WindBins(direction_deg, speed_ms, 0.0, np.arange(count), np.eye(count), probability, frequency, mean_ms)


def _own_speeds(edges_ms: Floats) -> tuple[float, float]:
    """A step and one bin centre that keep a histogram's bins whole, where they are near 1 m/s wide."""
    width_ms = float(np.median(np.diff(edges_ms)))
    step_ms = width_ms / np.ceil(width_ms - 1e-9) if width_ms > 0.4 else 1.0
    return step_ms, float(edges_ms[len(edges_ms) // 2] + step_ms / 2) % step_ms


def _speeds(
    integration: Integration,
    useful_ms: tuple[float, float],
    strongest_ms: float,
    step_ms: float = 1.0,
    centre_ms: float = 0.0,
) -> tuple[Floats, float]:
    if named := integration.speeds:
        return named.start + named.step * np.arange(int((named.to - named.start) / named.step + 1e-9) + 1), named.step
    first = max(0, np.ceil((useful_ms[0] - centre_ms) / step_ms - 1e-6))
    last = np.floor((min(useful_ms[1], strongest_ms + step_ms) - centre_ms) / step_ms + 1e-6)
    return centre_ms + step_ms * np.arange(first, max(first, last) + 1), step_ms


def _shared_between_speeds(sector: Ints, position: Floats, shape: tuple[int, int]) -> Floats:
    """Each record is split between the speeds on either side, so that binning keeps its mean."""
    counts = np.zeros(shape)
    below = np.floor(position).astype(np.int64)
    for column, share in ((below, 1 - position + below), (below + 1, position - below)):
        inside = (column >= 0) & (column < shape[1])
        np.add.at(counts, (sector[inside], column[inside]), share[inside])
    return counts
