"""A windIO wind resource: sector Weibulls (uniform, by turbine or on a grid), flow cases, or a time series."""

from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.formats.geo.resource import resource_reading
from optimizer.formats.limits import MAX_RASTER_CELLS, check_count
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.formats.wind.facts import rose_facts, wind_reading
from optimizer.formats.wind.records import clean_series, series_facts
from optimizer.formats.wind.sectors import check_weibull, compass_order, probability_table, sector_weibull
from optimizer.formats.wind.timestamps import Times, parse_times, to_times
from optimizer.formats.windio.documents import Node
from optimizer.grid import Grid
from optimizer.wind.climates import ResourceGrid, ResourcePoints

_WEIBULL = ("sector_probability", "weibull_a", "weibull_k")
_TURBULENCE_RANGE = (0.001, 0.6)
_UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}


def read_resource(source: Source, resource: Node, hub_height_m: float | None = None) -> Reading:
    """The fact `wind` holds the wind settings that the resource states."""
    climate: Any
    if "weibull_a" in resource:
        dims = {name for key in _WEIBULL for name in _dims(resource[key])}
        if dims & {"x", "y", "wind_turbine"}:
            return resource_reading(source, "windIO", _local(resource, "wind_turbine" in dims, hub_height_m), None)
        columns = (_over(resource, key, "wind_direction") for key in _WEIBULL)
        climate = sector_weibull(source, _axis(resource, "wind_direction"), *columns)
        facts = rose_facts(climate)
    elif "probability" in resource:
        climate = probability_table(source, *_flow_cases(resource))
        facts = rose_facts(climate)
    elif "time" in resource:
        speed_ms, direction_deg = (_over(resource, key, "time") for key in ("wind_speed", "wind_direction"))
        climate, dropped = clean_series(source, _times(source, resource["time"]), speed_ms, direction_deg)
        facts = series_facts(source, climate) | {"dropped": dropped}
    else:
        raise resource.fault("it needs `weibull_a`, `probability` or `time`")
    heights = (resource.get("reference_height"), resource.get("shear", "h_ref"), resource.get("height"))
    height_m = next((float(node.array().mean()) for node in heights if node.value is not None), None)
    return wind_reading(source, "windIO", climate, facts | {"wind": wind_settings(source, resource)}, height_m)


def wind_settings(source: Source, resource: Node) -> dict[str, Any]:
    settings = {"shear": resource.get("shear", "alpha").optional_number()}
    turbulence = mean_of(source, resource, "turbulence_intensity")
    if turbulence is None or _TURBULENCE_RANGE[0] <= turbulence <= _TURBULENCE_RANGE[1]:
        settings["turbulence"] = turbulence
    else:
        source.warn(f"A `turbulence_intensity` of {turbulence:.3g} is not a plausible fraction, and is left out.")
    return {key: value for key, value in settings.items() if value is not None}


def mean_of(source: Source, resource: Node, key: str) -> float | None:
    values = resource[key].array(holes=True).ravel() if key in resource else np.array([])
    values = values[np.isfinite(values)]
    if len(values) and np.ptp(values):
        source.warn(f"`{key}` varies in the resource; only its mean, {values.mean():.3g}, is read.")
    return float(values.mean()) if len(values) else None


def _dims(node: Node) -> list[str]:
    return [each.text() for each in node.get("dims").members()]


def _axis(resource: Node, name: str) -> Floats:
    return resource[name].array().ravel()


def _length(resource: Node, name: str) -> int:
    node = resource["x" if name == "wind_turbine" else name]
    return int(np.size(np.array(node.value["data"] if "data" in node else node.value, object)))


def _over(resource: Node, key: str, *axes: str) -> Floats:
    """A variable on exactly these axes: repeated along those that it lacks, with others of length 1 dropped."""
    node = resource[key]
    values = node.array(holes=True)
    dims = _dims(node) or list(axes[: values.ndim])
    if len(dims) != values.ndim or len(set(dims)) < len(dims):
        raise node.fault(f"its `dims` name {len(dims)} axes, but its data have {values.ndim}")
    for name in [name for name in dims if name not in axes]:
        if values.shape[dims.index(name)] != 1:
            raise node.fault(f"it varies with `{name}`, which Windrow cannot use in this kind of resource")
        values = values.squeeze(dims.index(name))
        dims.remove(name)
    shape = [_length(resource, name) if name != "height" or name in resource else 1 for name in axes]
    check_count(int(np.prod(shape, dtype=float)), MAX_RASTER_CELLS, "values")
    for name, length in zip(dims, values.shape, strict=True):
        if length != shape[axes.index(name)]:
            raise node.fault(f"it has {length} values along `{name}`, which has {shape[axes.index(name)]}")
    ordered = values.transpose([dims.index(name) for name in axes if name in dims])
    return np.array(np.broadcast_to(ordered[tuple(slice(None) if name in dims else None for name in axes)], shape))


def _flow_cases(resource: Node) -> tuple[Floats, Floats, Floats]:
    axes = ("wind_direction", "wind_speed")
    probability = _over(resource, "probability", *axes)
    if (
        "wind_speed" not in _dims(resource["probability"])
        and _dims(resource["probability"])
        and probability.shape[1] > 1
    ):
        raise resource["probability"].fault("it does not say how probable each `wind_speed` is")
    if "sector_probability" in resource and probability.sum() > 1.5:  # each direction's speeds sum to 1
        probability = probability * _over(resource, "sector_probability", *axes)
    direction_deg, speed_ms = np.meshgrid(*(_axis(resource, name) for name in axes), indexing="ij")
    return direction_deg.ravel(), speed_ms.ravel(), probability.ravel()


def _times(source: Source, node: Node) -> Times:
    values = np.ravel(np.array(node.value["data"] if "data" in node else node.value, object))
    if all(isinstance(value, str) for value in values):
        return parse_times(source, values.tolist())
    unit, _, start = node.get("units").text().partition(" since ")
    if unit in _UNIT_SECONDS and start:
        return to_times(node.array().ravel() * _UNIT_SECONDS[unit] + float(parse_times(source, [start])[0].astype(int)))
    source.warn("The series' times are plain numbers; its records are taken to be an hour apart, from 2000 on.")
    return np.datetime64("2000-01-01", "s") + np.arange(len(values)) * np.timedelta64(1, "h")


def _local(resource: Node, by_turbine: bool, hub_height_m: float | None) -> ResourceGrid | ResourcePoints:
    direction_deg, x, y = (_axis(resource, name) for name in ("wind_direction", "x", "y"))
    order = compass_order(direction_deg)
    stated = resource["height"] if "height" in resource else resource.get("reference_height")
    if stated.value is None and hub_height_m is None:
        raise resource.fault("`height` is missing")
    height_m = np.ravel(np.array(hub_height_m) if stated.value is None else stated.array())
    if height_m.min() <= 0:
        raise stated.fault("a height must be above 0")
    if by_turbine:
        frequency, scale_ms, shape = (
            _over(resource, key, "wind_turbine", "wind_direction")[:, order] for key in _WEIBULL
        )
        check_weibull(frequency, scale_ms, shape)
        if len(y) != len(x) or len(height_m) not in (1, len(x)):
            raise resource.fault("`x`, `y` and `height` need one value for each turbine")
        names, heights = tuple(map(str, range(1, len(x) + 1))), np.resize(height_m, len(x))
        frequency = frequency / frequency.sum(axis=1, keepdims=True)
        return ResourcePoints(names, x, y, heights, direction_deg[order] % 360, frequency, scale_ms, shape)
    for name, axis in (("x", x), ("y", y)):
        if len(axis) < 2 or axis[1] <= axis[0] or not np.allclose(np.diff(axis), axis[1] - axis[0], rtol=1e-3):
            raise resource[name].fault("the grid's positions must rise in even steps")
    frequency, scale_ms, shape = (
        _over(resource, key, "height", "wind_direction", "y", "x")[:, order] for key in _WEIBULL
    )
    if (np.diff(height_m) <= 0).any():
        raise stated.fault("the heights must rise")
    known = np.isfinite(frequency + scale_ms + shape).all(axis=(0, 1))
    check_weibull(*(np.moveaxis(each[..., known], 1, -1) for each in (frequency, scale_ms, shape)))
    grid = Grid(x[0], y[0], np.ptp(x) / (len(x) - 1), np.ptp(y) / (len(y) - 1), len(x), len(y))
    frequency = frequency / frequency.sum(axis=1, keepdims=True)
    return ResourceGrid(grid, direction_deg[order] % 360, height_m, frequency, scale_ms, shape)
