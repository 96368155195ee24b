"""A wind resource in NetCDF, which keeps every digit and the angles that a .wrg has no place for."""

from typing import Any

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.geo.flow import even_grid
from optimizer.formats.geo.netcdf import dataset_of, is_netcdf, numbers_of, stated_crs, write_netcdf
from optimizer.formats.geo.resource import check_weibulls, resource_reading
from optimizer.formats.geo.stated_crs import crs_of
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.wind.climates import ResourceGrid, ResourcePoints

_NAME = "Wind resource (NetCDF)"
_WEIBULL = ("frequency", "weibull_a", "weibull_k")
_ANGLES = ("turning", "inclination")
_GRID_AXES = ("height", "direction", "y", "x")
_POINT_AXES = ("point", "direction")


def write_resource_netcdf(climate: ResourceGrid | ResourcePoints, crs: str | None) -> bytes:
    over = _GRID_AXES if isinstance(climate, ResourceGrid) else _POINT_AXES
    weibulls = zip(_WEIBULL, (climate.frequency, climate.scale_ms, climate.shape), strict=True)
    variables: dict[str, Any] = {name: (over, values) for name, values in weibulls}
    if isinstance(climate, ResourcePoints):
        places = {"name": np.array(climate.names, object), "x": climate.x, "y": climate.y, "height": climate.height_m}
        variables |= {name: ("point", values) for name, values in places.items()}
        return write_netcdf(variables, {"direction": climate.direction_deg}, crs)
    angles = zip(_ANGLES, (climate.turning_deg, climate.inclination_deg), strict=True)
    variables |= {name: (over, values) for name, values in angles if values is not None}
    if climate.elevation_m is not None:
        variables["elevation"] = (("y", "x"), climate.elevation_m)
    axes = (climate.height_m, climate.direction_deg, climate.grid.y, climate.grid.x)
    return write_netcdf(variables, dict(zip(over, axes, strict=True)), crs)


def _read(source: Source) -> Reading:
    dataset = dataset_of(source)
    over = _POINT_AXES if "point" in dataset.dims else _GRID_AXES
    axes = {name: numbers_of(dataset, name, name if name in over else "point") for name in _GRID_AXES}
    for name, axis in axes.items():
        if not (len(axis) and np.isfinite(axis).all()) or (name in over and (np.diff(axis) <= 0).any()):
            raise InputError(f"`{name}` should hold rising numbers")
    height_m, direction_deg, y, x = axes.values()
    if direction_deg[0] < 0 or direction_deg[-1] >= 360:
        raise InputError("directions must lie from 0 to below 360°")
    frequency, scale_ms, shape = (numbers_of(dataset, name, *over) for name in _WEIBULL)
    weibulls = check_weibulls(frequency, scale_ms, shape, height_m)
    climate: ResourceGrid | ResourcePoints
    if over == _POINT_AXES:
        names = np.ravel(dataset["name"]) if "name" in dataset else np.arange(1, len(x) + 1)
        if len(names) != len(x) or not np.isfinite(weibulls).all():
            raise InputError("every point needs a name, and a frequency, A and k in every sector")
        climate = ResourcePoints(tuple(map(str, names)), x, y, height_m, direction_deg, *weibulls)
    else:
        turning_deg, inclination_deg = (
            numbers_of(dataset, name, *over) if name in dataset else None for name in _ANGLES
        )
        elevation_m = numbers_of(dataset, "elevation", "y", "x") if "elevation" in dataset else None
        climate = ResourceGrid(
            even_grid(x, y), direction_deg, height_m, *weibulls, turning_deg, inclination_deg, elevation_m
        )
    return resource_reading(source, _NAME, climate, crs_of(source, stated_crs(dataset)))


def _recognises(source: Source) -> bool:
    return is_netcdf(source.data) and {*_WEIBULL, "x", "y"} <= set(dataset_of(source).variables)


RESOURCE_NETCDF = Format(_NAME, "wind", _recognises, _read)
