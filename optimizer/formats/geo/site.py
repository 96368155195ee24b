"""The place that a file is brought to, and the messages for a file that lies elsewhere."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from optimizer.crs import LON_LAT, MAX_SCALE_ERROR, crs_name, is_metric, same_crs, scale_error, transform, transformer
from optimizer.errors import AmbiguousInputError, InputError

Bounds = tuple[float, float, float, float]  # west, south, east, north
Value = TypeVar("Value")


@dataclass(frozen=True)
class Site:
    """`bounds` hold whatever a file must cover: turbines, boundary and mast. With none, a file is kept whole."""

    crs: str | None = None
    bounds: Bounds | None = None


@dataclass(frozen=True)
class Placed(Generic[Value]):
    value: Value
    warnings: tuple[str, ...] = ()


def grown(bounds: Bounds, margin: float) -> Bounds:
    return bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin


def overlap(first: Bounds, second: Bounds) -> Bounds | None:
    west, south = max(first[0], second[0]), max(first[1], second[1])
    east, north = min(first[2], second[2]), min(first[3], second[3])
    return (west, south, east, north) if west <= east and south <= north else None


def contains(outer: Bounds, inner: Bounds) -> bool:
    return overlap(outer, inner) == tuple(inner)


def centre(bounds: Bounds) -> tuple[float, float]:
    return (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2


def convert_bounds(bounds: Bounds, source_crs: str, target_crs: str) -> Bounds:
    west, south, east, north = transformer(source_crs, target_crs).transform_bounds(*bounds)
    if not np.isfinite([west, south, east, north]).all():
        raise InputError(f"{_extent(bounds)} of {crs_name(source_crs)} has no place in {crs_name(target_crs)}")
    return west, south, east + 360 * (east < west), north


def both_extents(file_bounds: Bounds, site_bounds: Bounds, crs: str | None) -> str:
    return f"the file spans {_extent(file_bounds)}, and the site {_extent(site_bounds)}, in {crs_name(crs)}"


def not_covered(file_bounds: Bounds, site_bounds: Bounds, crs: str | None, *, stated_crs: bool) -> InputError:
    advice = "" if stated_crs else ". The file states no CRS: if it is not the site's, give its `crs`"
    return InputError(f"it does not cover the site: {both_extents(file_bounds, site_bounds, crs)}{advice}")


def _extent(bounds: Bounds) -> str:
    digits = 4 if max(map(abs, bounds)) <= 360 else 0
    west, south, east, north = (f"{edge:.{digits}f}" for edge in bounds)
    return f"x {west} to {east}, y {south} to {north}"


def conversion(file_crs: str | None, site_crs: str | None, bounds: Bounds) -> tuple[str, str] | None:
    """From and to which CRS a file's coordinates must be converted; None where they are used as they are."""
    if file_crs is None:
        if _could_be_degrees(bounds):
            raise AmbiguousInputError(
                f"the file states no CRS, and its coordinates ({_extent(bounds)}) look like degrees",
                key="crs",
                choices=[LON_LAT] if site_crs is None else [LON_LAT, site_crs],
            )
        return None
    if site_crs is None:
        if not is_metric(file_crs) or scale_error(file_crs, *centre(bounds)) > MAX_SCALE_ERROR:
            raise InputError(f"the file is in {crs_name(file_crs)}, so the site needs a `crs` to convert it to")
        return None
    return None if same_crs(file_crs, site_crs) else (file_crs, site_crs)


def _could_be_degrees(bounds: Bounds) -> bool:
    """Nothing that matters to a wind farm is under 20 m across and also that close to the origin."""
    west, south, east, north = bounds
    return contains((-181, -91, 361, 91), bounds) and 0 < max(east - west, north - south) < 20


def converted_shape(shape: BaseGeometry, source_crs: str, target_crs: str) -> BaseGeometry:
    return shapely.transform(shape, lambda points: np.column_stack(transform(source_crs, target_crs, *points.T)))


def bounds_of(x: ArrayLike, y: ArrayLike) -> Bounds:
    return float(np.min(x)), float(np.min(y)), float(np.max(x)), float(np.max(y))
