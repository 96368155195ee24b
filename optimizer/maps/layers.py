"""Values on a grid as JSON, and the area that a layer covers."""

import math

import numpy as np
from pydantic import Field

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.grid import Grid
from optimizer.schema import Record
from optimizer.turbines.turbine_type import TurbineType

Bounds = tuple[float, float, float, float]  # west, south, east, north

LEAST_MARGIN_M = 1200.0
SNAP_M = 500.0  # the area keeps still while a turbine is nudged


class GridLayer(Record):
    """Nodes at (x0 + column × dx, y0 + row × dy)."""

    x0: float
    y0: float
    dx: float
    dy: float
    nx: int
    ny: int
    values: list[float | None] = Field(description="Row by row from the south-west; null where nothing is known.")

    @classmethod
    def of(cls, grid: Grid, values: Floats, decimals: int) -> "GridLayer":
        rounded = np.round(np.asarray(values, float), decimals).ravel()
        cells = rounded.astype(object)
        cells[~np.isfinite(rounded)] = None
        return cls(**vars(grid), values=cells.tolist())


def site_area(case: Case) -> Bounds:
    """The boundary and the turbines, with room around them for the wakes to leave."""
    corners = [np.c_[case.layout.x, case.layout.y]]
    corners += [
        np.reshape(zone.geometry.bounds, (2, 2)) + np.array([[-1], [1]]) * zone.radius_m for zone in case.boundaries
    ]
    points = np.concatenate(corners)
    if not len(points):
        if case.terrain.elevation is None:
            raise InputError("there is no boundary, turbine or terrain to map yet")
        return case.terrain.elevation.grid.bounds
    low, high = points.min(axis=0), points.max(axis=0)
    margin_m = max(LEAST_MARGIN_M, 0.2 * (high - low).max())
    (west, south), (east, north) = np.floor((low - margin_m) / SNAP_M), np.ceil((high + margin_m) / SNAP_M)
    return west * SNAP_M, south * SNAP_M, east * SNAP_M, north * SNAP_M


def grid_over(bounds: Bounds, nodes: int) -> Grid:
    """About so many nodes in nearly square cells, the outermost on the bounds."""
    west, south, east, north = map(float, bounds)
    step_m = math.sqrt((east - west) * (north - south) / nodes)
    nx, ny = (min(max(2, round(side / step_m)), nodes // 2) for side in (east - west, north - south))
    return Grid(west, south, (east - west) / (nx - 1), (north - south) / (ny - 1), nx, ny)


def usual_turbine(case: Case) -> tuple[str, TurbineType, float]:
    """The name, type and hub height that most turbines have: what a layer at hub height is drawn for."""
    layout = case.layout
    if not len(layout):
        name = case.type_name(next(iter(case.turbine_types), ""))
        return name, case.turbine_types[name], case.turbine_types[name].hub_height_m
    kinds = list(zip(map(case.type_name, layout.types), case.hub_heights_m(layout).tolist(), strict=True))
    name, height_m = max(dict.fromkeys(kinds), key=kinds.count)
    return name, case.turbine_types[name], height_m
