"""Any climate, summed up for drawing."""

from functools import partial

import numpy as np

from optimizer.errors import InputError
from optimizer.schema import Record
from optimizer.wind.air import shear_ratio
from optimizer.wind.bins import PointClimate, bin_climate, series_sectors
from optimizer.wind.climates import Climate, TimeSeries
from optimizer.wind.local_weibull import local_weibull
from optimizer.wind.sectors import nearest_sector
from optimizer.wind.settings import Integration, SpeedRange, WindSettings

MAX_PETALS = 36
SPEED_CLASSES_MS = (0.0, 4.0, 8.0, 12.0, 16.0)
_FINE_SPEEDS = Integration(direction_step=360, speeds=SpeedRange.model_validate({"from": 0.05, "to": 50, "step": 0.1}))


class WindRose(Record):
    """One entry a sector. A resource grid is shown by a typical point."""

    direction_deg: list[float]
    frequency: list[float]  # sums to 1
    mean_speed_ms: list[float]
    speed_classes_ms: list[float]  # lower edges; the last class is open
    frequency_by_class: list[list[float]]  # [sector][class]
    overall_mean_speed_ms: float


def wind_rose(climate: Climate | None, wind: WindSettings, roughness_m: float, hub_height_m: float) -> WindRose:
    if climate is None:
        raise InputError("there is no wind climate yet", place="wind")
    shear = partial(shear_ratio, roughness_m=roughness_m, exponent=wind.shear)
    local = local_weibull(climate, wind.height or hub_height_m, roughness_m, shear)
    point = local.reference if local else climate
    assert isinstance(point, PointClimate)
    bins = bin_climate(point, _FINE_SPEEDS, (0, 50))
    own_deg = series_sectors(point.direction_deg) if isinstance(point, TimeSeries) else point.direction_deg
    petal_deg = own_deg if len(own_deg) <= MAX_PETALS else np.arange(MAX_PETALS) * 360 / MAX_PETALS
    in_petal = np.eye(len(petal_deg))[nearest_sector(petal_deg, own_deg)].T / bins.sector_frequency.sum()
    in_class = np.eye(len(SPEED_CLASSES_MS))[np.searchsorted(SPEED_CLASSES_MS, bins.speed_ms, side="right") - 1]
    frequency, speed_sum_ms = in_petal @ bins.sector_frequency, in_petal @ (bins.sector_frequency * bins.sector_mean_ms)
    return WindRose(
        direction_deg=petal_deg.tolist(),
        frequency=frequency.tolist(),
        mean_speed_ms=(speed_sum_ms / np.maximum(frequency, 1e-300)).tolist(),
        speed_classes_ms=list(SPEED_CLASSES_MS),
        frequency_by_class=(in_petal @ bins.sector_probability @ in_class).tolist(),
        overall_mean_speed_ms=speed_sum_ms.sum(),
    )
