"""What all resource formats share: the check of their Weibull values, and their preview."""

from typing import Any

import numpy as np
from scipy.special import gamma

from optimizer.arrays import Floats
from optimizer.crs import crs_name
from optimizer.errors import InputError
from optimizer.formats.geo.site import Bounds, bounds_of
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.layout import MAX_COORDINATE_M
from optimizer.wind.climates import ResourceGrid, ResourcePoints

_LISTED_POINTS = 100


def check_weibulls(
    frequency: Floats, scale_ms: Floats, shape: Floats, height_m: Floats
) -> tuple[Floats, Floats, Floats]:
    """Frequency, A and k; NaN stays blank. A sector with no wind, which files fill with zeros, gets harmless values."""
    if not ((height_m > 0) & (height_m <= 1000)).all():
        raise InputError(f"heights must lie between 0 and 1,000 m, not {height_m.min():g} to {height_m.max():g}")
    calm = (frequency == 0) & ((scale_ms <= 0) | (shape <= 0))
    scale_ms, shape = np.where(calm | (scale_ms == 0), 0.01, scale_ms), np.where(calm, 2.0, shape)
    for name, values, low, high in (("frequency", frequency, 0, 1), ("A", scale_ms, 0, 50), ("k", shape, 0.3, 30)):
        if (wrong := (values < low) | (values > high)).any():
            raise InputError(f"a sector's {name} of {values[wrong][0]:g} cannot be right")
    return frequency, scale_ms, shape


def resource_bounds(climate: ResourceGrid | ResourcePoints) -> Bounds:
    return climate.grid.bounds if isinstance(climate, ResourceGrid) else bounds_of(climate.x, climate.y)


def resource_reading(
    source: Source, format_name: str, climate: ResourceGrid | ResourcePoints, crs: str | None
) -> Reading:
    if not (np.abs(resource_bounds(climate)) < MAX_COORDINATE_M).all():
        raise InputError("a position cannot be right")
    by_sector = climate.frequency * climate.scale_ms * gamma(1 + 1 / climate.shape)
    mean_ms = by_sector.sum(axis=1) / climate.frequency.sum(axis=1)
    if not np.isfinite(mean_ms).any():
        raise InputError("every point is blank")
    facts: dict[str, Any] = {
        "mean_speed": round(float(np.nanmean(mean_ms)), 4),
        "least_mean_speed": round(float(np.nanmin(mean_ms)), 4),
        "greatest_mean_speed": round(float(np.nanmax(mean_ms)), 4),
        "sectors": len(climate.direction_deg),
        "heights": np.unique(climate.height_m).tolist(),
        "bounds": list(resource_bounds(climate)),
        "crs_name": crs_name(crs) if crs else None,
    }
    if isinstance(climate, ResourceGrid):
        facts |= {"columns": climate.grid.nx, "rows": climate.grid.ny, "cell": [climate.grid.dx, climate.grid.dy]}
    else:
        listed = zip(
            climate.names[:_LISTED_POINTS], climate.x.tolist(), climate.y.tolist(), mean_ms.tolist(), strict=False
        )
        points = [{"id": name, "x": x, "y": y, "mean_speed": round(speed, 4)} for name, x, y, speed in listed]
        facts |= {"point_count": len(climate.names), "points": points}
    return source.reading("wind", format_name, climate, facts, crs)
