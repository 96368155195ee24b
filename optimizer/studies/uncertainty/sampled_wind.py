"""How well the records describe the wind: by sector and by speed."""

import math

import numpy as np

from optimizer.arrays import Floats
from optimizer.studies.uncertainty.cells import Cells
from optimizer.studies.uncertainty.records import DrawnRecords, Records
from optimizer.studies.uncertainty.results import SectorInterval, SpeedShare
from optimizer.wind.bins import PointClimate
from optimizer.wind.climates import TimeSeries
from optimizer.wind.sectors import nearest_sector

_MOST_SECTORS = 36
_COMMON = 1e-4  # rarer speeds would only dilute the error of the distribution


class SampledWind:
    def __init__(self, climate: PointClimate, cells: Cells) -> None:
        own = not isinstance(climate, TimeSeries) and len(climate.direction_deg) <= _MOST_SECTORS
        self._centres_deg = climate.direction_deg if own else np.arange(0.0, 360, 30)
        self._cells = cells
        sector = nearest_sector(self._centres_deg, cells.direction_deg)
        self._members = (sector == np.arange(len(self._centres_deg))[:, np.newaxis]).astype(float)
        self._truth = self._members @ cells.probability  # [sector, speed]
        self._common = self._truth.sum(axis=0) > _COMMON

    def distribution_rmse(self, records: Records) -> float | None:
        if not isinstance(records, DrawnRecords):
            return None
        return self._rmse(self._members @ records.shares, self._truth)

    def speeds(self, records: Records) -> list[SpeedShare]:
        shares, truth, known = records.shares.sum(axis=0), self._truth.sum(axis=0), isinstance(records, DrawnRecords)
        return [
            SpeedShare(speed=self._cells.speed_ms[n], share=shares[n], climate_share=truth[n] if known else None)
            for n in np.flatnonzero(self._common)
        ]

    def sectors(self, records: Records) -> list[SectorInterval]:
        by_sector = self._members @ records.shares
        return [self._sector(records, sector, shares) for sector, shares in enumerate(by_sector)]

    def _sector(self, records: Records, sector: int, shares: Floats) -> SectorInterval:
        speed_ms, truth, frequency = self._cells.speed_ms, self._truth[sector], float(shares.sum())
        inside = np.broadcast_to(self._members[sector][:, np.newaxis], self._cells.probability.shape)
        plain = math.sqrt(1 - 1 / records.count)  # p (1 − p) is a variance over n, not n − 1
        found = round(frequency * records.count)
        mean_ms = float(shares @ speed_ms) / frequency if found else None
        margin_ms = None
        if mean_ms is not None and found > 1:
            # A record's pull on the sector's mean. For independent records this is 1.96 s/√n of the sector's own.
            pull = records.estimate(inside * (speed_ms - mean_ms) / frequency)
            margin_ms = pull.margin * plain * math.sqrt(found / (found - 1))
        known = isinstance(records, DrawnRecords) and truth.sum() > 0
        return SectorInterval(
            direction=self._centres_deg[sector],
            frequency=frequency,
            frequency_margin=records.estimate(inside).margin * plain,
            mean_speed=mean_ms,
            speed_margin=margin_ms,
            climate_frequency=truth.sum() if known else None,
            climate_mean_speed=truth @ speed_ms / truth.sum() if known else None,
            distribution_rmse=self._rmse(shares / frequency, truth / truth.sum()) if known and found else None,
        )

    def _rmse(self, shares: Floats, truth: Floats) -> float:
        return float(np.sqrt(np.mean((shares - truth)[..., self._common] ** 2)))
