"""The land on which a turbine may stand, as polygons. Curves are drawn on their safe side."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.arrays import Bools, Floats
from optimizer.case import Case
from optimizer.grid import Grid
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import ResourceGrid
from optimizer.zones import Zone

CIRCLE_SEGMENTS = 256  # in a quarter of a round boundary
CORNER_SEGMENTS = 24  # in a quarter turn of a setback
# A chord cuts into its arc, and GEOS may stretch a chord over one and a half steps.
CHORD_ALLOWANCE = 1 / np.cos(1.5 * np.pi / (4 * CORNER_SEGMENTS))
DATA_MARGIN_M = 0.01

Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class GroundLimit:
    kind: Literal["slope", "rix"]
    label: str
    unit: str
    most: float
    measure: Callable[[Terrain, Floats, Floats], Floats]
    max_nodes: int  # at which the limit is mapped


def ground_limits(case: Case) -> list[GroundLimit]:
    limits = case.settings.limits
    if case.terrain.elevation is None or (limits.max_slope is None and limits.max_rix is None):
        return []
    from optimizer.terrain.siting import rix_percent, slope_deg

    found = []
    if limits.max_slope is not None:
        found.append(GroundLimit("slope", "a slope", "°", limits.max_slope, slope_deg, 250_000))
    if limits.max_rix is not None:
        found.append(GroundLimit("rix", "a RIX", "%", limits.max_rix, rix_percent, 5_000))
    return found


def buildable_area(case: Case) -> BaseGeometry:
    """The parcels less setbacks, exclusions, ground beyond the limits and land without data. Empty without a parcel."""
    area = shapely.union_all([_shrunk(zone) for zone in case.boundaries])
    if case.exclusions and not area.is_empty:
        area = area.difference(shapely.union_all([_grown(zone) for zone in case.exclusions]))
    if (known := land_with_data(case)) is not None and not known.covers(area):
        area = area.intersection(known)
    for limit in ground_limits(case):
        if not area.is_empty:
            area = area.intersection(_gentle_ground(case.terrain, limit, area.bounds))
    return shapely.MultiPolygon([part for part in shapely.get_parts(shapely.get_parts(area)) if part.area > 0])


def land_with_data(case: Case) -> BaseGeometry | None:
    """Where the terrain, the imported flow and the resource grid all have values. None means everywhere."""
    parts = []
    if case.terrain.elevation is not None:
        parts.append(shapely.box(*case.terrain.elevation.grid.bounds))
    if isinstance(case.flow, FlowField):
        parts.append(shapely.box(*case.flow.grid.bounds))
    if isinstance(case.climate, ResourceGrid):
        known = np.asarray(np.isfinite(case.climate.scale_ms).all(axis=(0, 1)))
        parts.append(_cells_between(case.climate.grid, known))
    return shapely.intersection_all(parts).buffer(-DATA_MARGIN_M, join_style="mitre") if parts else None


def _shrunk(zone: Zone) -> BaseGeometry:
    margin_m = zone.radius_m - zone.setback_m
    if margin_m > 0:
        return zone.geometry.buffer(margin_m, quad_segs=CIRCLE_SEGMENTS)
    return zone.geometry.buffer(margin_m * CHORD_ALLOWANCE, quad_segs=CORNER_SEGMENTS)


def _grown(zone: Zone) -> BaseGeometry:
    return zone.geometry.buffer((zone.radius_m + zone.setback_m) * CHORD_ALLOWANCE, quad_segs=CORNER_SEGMENTS)


@lru_cache(maxsize=4)
def _gentle_ground(terrain: Terrain, limit: GroundLimit, bounds: Bounds) -> BaseGeometry:
    assert terrain.elevation is not None
    grid = nodes_over(terrain.elevation.grid, bounds, limit.max_nodes)
    x, y = np.meshgrid(grid.x, grid.y)
    return _cells_between(grid, limit.measure(terrain, x.ravel(), y.ravel()).reshape(x.shape) <= limit.most)


def nodes_over(grid: Grid, bounds: Bounds, max_nodes: int) -> Grid:
    """The nodes of `grid`, thinned to about `max_nodes` and extended if need be, that enclose `bounds`."""
    west, south, east, north = bounds
    stride = max(1, int(np.ceil(np.sqrt((east - west) * (north - south) / (grid.dx * grid.dy * max_nodes)))))
    dx, dy = stride * grid.dx, stride * grid.dy
    x0 = grid.x0 + grid.dx * np.floor((west - grid.x0) / grid.dx)
    y0 = grid.y0 + grid.dy * np.floor((south - grid.y0) / grid.dy)
    return Grid(float(x0), float(y0), dx, dy, int((east - x0) / dx) + 2, int((north - y0) / dy) + 2)


def _cells_between(grid: Grid, good: Bools) -> BaseGeometry:
    """The cells whose four corners are all good nodes."""
    cells = good[:-1, :-1] & good[1:, :-1] & good[:-1, 1:] & good[1:, 1:]
    change = np.diff(np.pad(cells, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    row, first = np.nonzero(change == 1)
    beyond = np.nonzero(change == -1)[1]
    runs = shapely.box(grid.x[first], grid.y[row], grid.x[beyond], grid.y[row + 1])
    return shapely.union_all(runs).simplify(0)
