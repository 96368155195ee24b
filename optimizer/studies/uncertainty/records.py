"""The wind records of a study: drawn from the climate, or the measured series itself."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.studies.uncertainty import intervals
from optimizer.studies.uncertainty.cells import Cells
from optimizer.studies.uncertainty.intervals import Estimate
from optimizer.studies.uncertainty.seasons import usual_step_minutes, yearly_cycles
from optimizer.studies.uncertainty.settings import MIN_SAMPLES
from optimizer.wind.climates import TimeSeries
from optimizer.wind.sectors import nearest_sector

_SHORTEST_STAGE = 100
_BLOCKS_IN_A_SHORT_SERIES = 2


@dataclass(frozen=True, eq=False)
class DrawnRecords:
    """Independent records. Their order is of no account, so only their number in each cell is kept."""

    counts: Floats  # [direction, speed]
    minutes: float
    earlier: tuple[Floats, ...] = ()  # the counts as they stood after 100, 300, 1,000, … records

    @property
    def count(self) -> int:
        return round(self.counts.sum())

    @property
    def shares(self) -> Floats:
        return self.counts / self.count

    def estimate(self, by_cell: Floats) -> Estimate:
        return intervals.from_counts(by_cell, self.counts)

    def beginnings(self) -> Iterator["DrawnRecords"]:
        """Ever longer first parts, ending with the whole."""
        return (DrawnRecords(counts, self.minutes) for counts in (*self.earlier, self.counts))


@dataclass(frozen=True, eq=False)
class MeasuredRecords:
    """A series in order of time. Like the yield, it shares each record between the speeds on either side."""

    shape: tuple[int, int]
    cell: Ints  # flat index of the slower one
    faster_share: Floats
    minutes: float
    block: int
    cycles: tuple[Floats, ...]

    @property
    def count(self) -> int:
        return len(self.cell)

    @property
    def shares(self) -> Floats:
        size = self.shape[0] * self.shape[1]
        counts = np.bincount(self.cell, 1 - self.faster_share, size) + np.bincount(
            self.cell + 1, self.faster_share, size
        )
        return counts.reshape(self.shape) / self.count

    def estimate(self, by_cell: Floats) -> Estimate:
        flat = by_cell.ravel()
        slower = flat[self.cell]
        return intervals.from_blocks(
            slower + self.faster_share * (flat[self.cell + 1] - slower), self.block, self.cycles
        )

    def beginnings(self) -> Iterator["MeasuredRecords"]:
        shortest = max(_BLOCKS_IN_A_SHORT_SERIES * self.block, _SHORTEST_STAGE)
        for count in (self.count >> halvings for halvings in range(6, 0, -1)):
            if count >= shortest:
                block = min(self.block, count // intervals.FEWEST_BLOCKS)
                yield MeasuredRecords(self.shape, self.cell[:count], self.faster_share[:count], self.minutes, block, ())
        yield self


Records = DrawnRecords | MeasuredRecords


def records_of(case: Case, cells: Cells) -> Records:
    """The same settings always give the same records, whatever the layout."""
    if isinstance(case.climate, TimeSeries):
        return measured(case.climate, cells)
    settings = case.settings.uncertainty
    return drawn(cells, settings.samples, settings.seed, settings.record_minutes)


def drawn(cells: Cells, count: int, seed: int, minutes: float) -> DrawnRecords:
    random = np.random.default_rng(seed)
    stages = [stage for power in range(2, 13) for stage in (10**power, 3 * 10**power) if stage < count]
    added = random.multinomial(np.diff([0, *stages, count]), cells.probability.ravel())
    *earlier, counts = added.cumsum(axis=0, dtype=float).reshape(-1, *cells.probability.shape)
    return DrawnRecords(counts, minutes, tuple(earlier))


def measured(series: TimeSeries, cells: Cells) -> MeasuredRecords:
    if len(series.time) < MIN_SAMPLES:
        raise InputError(f"the series has {len(series.time)} records; an interval needs {MIN_SAMPLES}", place="wind")
    directions, speeds = cells.probability.shape
    position = np.interp(series.speed_ms, cells.speed_ms, np.arange(speeds))
    slower = np.minimum(position.astype(np.int64), speeds - 2)
    cell = nearest_sector(cells.direction_deg, _spread_deg(series.direction_deg)) * speeds + slower
    angle, cycles = np.radians(series.direction_deg), yearly_cycles(series)
    block = max(intervals.block_length(part, cycles) for part in (series.speed_ms, np.sin(angle), np.cos(angle)))
    return MeasuredRecords((directions, speeds), cell, position - slower, usual_step_minutes(series), block, cycles)


def _spread_deg(direction_deg: Floats) -> Floats:
    """A vane that reports whole sectors would put every record on a few lines, perhaps those of the farm's rows."""
    reported_deg = np.unique(direction_deg % 360)
    step_deg = np.diff(reported_deg).min() if 4 <= len(reported_deg) <= 72 else 0
    evenly = np.arange(len(direction_deg)) * (np.sqrt(5) - 1) / 2 % 1 - 0.5
    return direction_deg + min(step_deg, 45) * evenly
