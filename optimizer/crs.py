"""Coordinate reference systems. A CRS is passed around as text; x is always east (or longitude) and y north."""

import re
from functools import lru_cache

import numpy as np
import pyproj
from numpy.typing import ArrayLike
from pyproj.exceptions import ProjError

from optimizer.arrays import Floats
from optimizer.errors import InputError

LON_LAT = "EPSG:4326"
MAX_SCALE_ERROR = 0.01
_MAX_TEXT_LENGTH = 10_000
_WGS84 = pyproj.Geod(ellps="WGS84")
_UTM_NAME = re.compile(r"(?:wgs[ _]?84[ /_]*)?utm[ _]*(?:zone[ _]*)?(\d{1,2})[ _]*([ns])", re.IGNORECASE)
# PROJ would open the files that these name.
_NAMES_A_FILE = re.compile(
    r"nadgrids\s*=\s*(?!@null)|geoidgrids|grids\s*=\s*[^@]|file\s*=|init\s*=\s*[^eE]|PARAMETERFILE"
)


@lru_cache(maxsize=256)
def parse_crs(crs: str) -> pyproj.CRS:
    """The horizontal part of an EPSG code, a name such as `UTM 32N`, WKT or a PROJ string."""
    text = crs.strip()
    if utm := _UTM_NAME.fullmatch(text):
        text = f"EPSG:{(32600 if utm[2] in 'nN' else 32700) + int(utm[1])}" if 1 <= int(utm[1]) <= 60 else ""
    if _NAMES_A_FILE.search(text):
        raise InputError("the CRS names a file of its own, which is never opened; give its EPSG code")
    try:
        parsed = pyproj.CRS.from_user_input(text).to_2d() if len(text) <= _MAX_TEXT_LENGTH else None
    except (ProjError, ValueError):
        parsed = None
    if parsed is None or "\0" in text or not (parsed.is_projected or parsed.is_geographic):
        raise InputError(f"`{crs:.60}` is not a known CRS; give a code such as EPSG:32632")
    return parsed


@lru_cache(maxsize=256)
def normalise(crs: str) -> str:
    """`EPSG:n` where a code means exactly this CRS, and WKT otherwise."""
    parsed = parse_crs(crs)
    code = parsed.to_epsg(min_confidence=90)
    return f"EPSG:{code}" if code else parsed.to_wkt()


def crs_name(crs: str | None) -> str:
    """For people: `WGS 84 / UTM zone 32N (EPSG:32632)`."""
    if crs is None:
        return "local metres"
    code = normalise(crs)
    return f"{parse_crs(code).name} ({code})" if code.startswith("EPSG:") else parse_crs(crs).name


def same_crs(first: str | None, second: str | None) -> bool:
    if first is None or second is None or first == second:
        return first == second
    return parse_crs(first).equals(parse_crs(second), ignore_axis_order=True)


def is_geographic(crs: str) -> bool:
    return parse_crs(crs).is_geographic


def is_metric(crs: str) -> bool:
    """Projected, in metres, with axes that do not point west or south."""
    parsed = parse_crs(crs)
    directions = {axis.direction for axis in parsed.axis_info}
    mirrored = "west" in directions or directions == {"south", "east"}
    return parsed.is_projected and not mirrored and all(axis.unit_conversion_factor == 1 for axis in parsed.axis_info)


def require_metric(crs: str, x: float | None = None, y: float | None = None) -> str:
    """The normalised CRS, if distances in it are true metres (at x, y, where given)."""
    if not is_metric(crs):
        raise InputError(f"{crs_name(crs)} is not in metres east and north; a site needs such a CRS, like a UTM zone")
    if x is not None and y is not None and (error := scale_error(crs, x, y)) > MAX_SCALE_ERROR:
        better = utm_crs(*map(float, to_lon_lat(crs, x, y)))
        raise InputError(f"{crs_name(crs)} distorts distances by {error:.1%} at this site; use {crs_name(better)}")
    return normalise(crs)


def utm_crs(lon: float, lat: float) -> str:
    """The WGS 84 UTM zone that holds a place."""
    if not (abs(lon) <= 360 and -80 <= lat <= 84):
        raise InputError(f"longitude {lon:g}, latitude {lat:g} lies in no UTM zone")
    return f"EPSG:{(32600 if lat >= 0 else 32700) + int((lon + 180) % 360 // 6) + 1}"


def metric_crs_at(crs: str, x: float, y: float) -> str:
    """A CRS to calculate in at a point of `crs`: itself where it is true to scale there, or else the UTM zone."""
    if is_metric(crs) and scale_error(crs, x, y) <= MAX_SCALE_ERROR / 5:
        return normalise(crs)
    return utm_crs(*map(float, to_lon_lat(crs, x, y)))


@lru_cache(maxsize=64)
def transformer(source: str, target: str) -> pyproj.Transformer:
    """Gives infinity for points that it cannot convert; `transform` refuses them."""
    try:
        return pyproj.Transformer.from_crs(parse_crs(source), parse_crs(target), always_xy=True)
    except ProjError:
        raise InputError(f"there is no conversion from {crs_name(source)} to {crs_name(target)}") from None


def transform(source: str, target: str, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    if x.size == 0 or source == target:
        return x.copy(), y.copy()
    # Lists, because pyproj takes an array of one value for a scalar.
    points = (x.ravel().tolist(), y.ravel().tolist()) if x.size == 1 else (x.ravel(), y.ravel())
    new_x, new_y = (np.reshape(part, x.shape) for part in transformer(source, target).transform(*points))
    failed = ~(np.isfinite(new_x) & np.isfinite(new_y))
    if failed.any():
        raise InputError(
            f"the point {x[failed][0]:.10g}, {y[failed][0]:.10g} of {crs_name(source)} "
            f"has no position in {crs_name(target)}"
        )
    return new_x, new_y


def to_lon_lat(crs: str, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    return transform(crs, LON_LAT, x, y)


def from_lon_lat(crs: str, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
    return transform(LON_LAT, crs, lon, lat)


def grid_convergence_deg(crs: str, x: float, y: float) -> float:
    """The true bearing of grid north: grid direction = geographic direction − convergence."""
    return _ground_step(crs, x, y, 0, 1)[0]


def scale_error(crs: str, x: float, y: float) -> float:
    """How far a grid metre is from a metre on the ground, as a fraction, along the worse axis."""
    return max(abs(1 / _ground_step(crs, x, y, *step)[1] - 1) for step in ((1, 0), (0, 1)))


def _ground_step(crs: str, x: float, y: float, east: float, north: float) -> tuple[float, float]:
    """True bearing and length on the ground of a step on the grid."""
    lon, lat = to_lon_lat(crs, [x, x + east], [y, y + north])
    bearing_deg, _, length_m = _WGS84.inv(lon[0], lat[0], lon[1], lat[1])
    if not length_m > 0:
        raise InputError(f"the point {x:.10g}, {y:.10g} lies outside {crs_name(crs)}")
    return float(bearing_deg), float(length_m)
