"""What `windrow inspect` and a preview say of a climate."""

import math
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.wind.climates import Histogram, ProbabilityTable, SectorWeibull

_FINEST_MAST_DEG = 1e-3  # a position rounded to this, about 100 m, could be on another slope


def weibull_mean_ms(scale_ms: Floats, shape: Floats) -> Floats:
    return scale_ms * np.array([math.gamma(1 + 1 / k) for k in shape])


def rose_facts(climate: SectorWeibull | ProbabilityTable | Histogram) -> dict[str, Any]:
    if isinstance(climate, SectorWeibull):
        frequency, mean_ms = climate.frequency, weibull_mean_ms(climate.scale_ms, climate.shape)
    else:
        if isinstance(climate, Histogram):
            speed_ms = (climate.edges_ms[1:] + climate.edges_ms[:-1]) / 2
        else:
            speed_ms = climate.speed_ms
        frequency = climate.probability.sum(axis=1)
        mean_ms = climate.probability @ speed_ms / np.where(frequency > 0, frequency, 1)
    frequency = frequency / frequency.sum()
    return {
        "mean_speed": float(frequency @ mean_ms),
        "sectors": len(frequency),
        "prevailing_direction": float(climate.direction_deg[np.argmax(frequency)]),
        "rose": {
            "direction_deg": climate.direction_deg.tolist(),
            "frequency": frequency.tolist(),
            "mean_speed_ms": mean_ms.tolist(),
        },
    }


def position_facts(lon: float, lat: float) -> dict[str, Any]:
    """`mast` is given only for degrees that are precise enough to place one; loggers write 0, 0 for none."""
    if not (abs(lon) <= 180 and abs(lat) <= 90) or lon == lat == 0:
        return {}
    rounded = all(abs(value / _FINEST_MAST_DEG - round(value / _FINEST_MAST_DEG)) < 1e-6 for value in (lon, lat))
    return {"near" if rounded else "mast": {"lon": lon, "lat": lat}}


def wind_reading(
    source: Source, format_name: str, climate: Any, facts: dict[str, Any], height_m: float | None = None
) -> Reading:
    """The climate's height is `options.height`: as given, or else the file's."""
    height_m = height_m if height_m and 0 < height_m <= 1000 else None
    given = source.options.height
    if given and height_m and abs(given - height_m) > 0.5:
        source.warn(f"The file gives a height of {height_m:g} m; {given:g} m is used, as given.")
    source.propose(height=given or height_m)
    return source.reading("wind", format_name, climate, facts | {"height": given or height_m})
