"""The ground and the inflow at each turbine, and where the flow model cannot be trusted."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.layout import Layout, named_few
from optimizer.terrain.background import background_flow, flow_at, uses_linear_model
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.ruggedness import rix_percent, slope_deg
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import ResourceGrid, ResourcePoints

__all__ = ["Siting", "elevation_m", "flow_warnings", "rix_percent", "siting", "slope_deg"]

RUGGED_PERCENT = 5.0
NEARBY_M = 500.0
EDGE_M = 1000.0
COARSE_CELL_M = 100.0
STEEP_INFLOW_DEG = 8.0  # the inclination that IEC 61400-1 designs for
WIDE_SECTOR_DEG = 45.0


@dataclass(frozen=True, eq=False)
class Siting:
    elevation_m: Floats
    slope_deg: Floats
    rix_percent: Floats
    inflow_deg: Floats  # the steepest inclination at the hub, up or down, in any sector
    warnings: tuple[str, ...]


def siting(case: Case, layout: Layout) -> Siting:
    terrain, x, y = case.terrain, layout.x, layout.y
    field, rix, inflow = background_flow(case), rix_percent(terrain, x, y), np.zeros(len(layout))
    warnings: list[str] = []
    if field is not None and len(layout):
        hubs_m = case.hub_heights_m(layout)
        inflow = np.abs(flow_at(field, x, y, hubs_m)[2]).max(axis=0)
        if not isinstance(case.climate, ResourceGrid | ResourcePoints):
            warnings += flow_warnings(field, terrain, layout, hubs_m, rix)
            warnings += _mast_warnings(case, rix)
        if (steep := (inflow > STEEP_INFLOW_DEG) & ~layout.neighbour).any():
            warnings.append(
                f"The wind meets {named_few(layout.ids, steep)} at up to {inflow[steep].max():.0f}° from the "
                f"horizontal in some directions; turbines are usually designed for {STEEP_INFLOW_DEG:.0f}°."
            )
    return Siting(elevation_m(case, x, y), slope_deg(terrain, x, y), rix, inflow, tuple(warnings))


def elevation_m(case: Case, x: Floats, y: Floats) -> Floats:
    """From the terrain, or else from a resource grid that carries its own."""
    if case.terrain.elevation is not None:
        return case.terrain.elevation.at(x, y)
    if isinstance(case.climate, ResourceGrid) and case.climate.elevation_m is not None:
        return np.nan_to_num(case.climate.grid.sample(case.climate.elevation_m, x, y))
    return np.zeros(np.broadcast(x, y).shape)


def flow_warnings(field: FlowField, terrain: Terrain, points: Layout, height_m: Floats, rix: Floats) -> Iterator[str]:
    """Why the field's values at these points deserve doubt."""
    x, y, ids = points.x, points.y, points.ids
    if (outside := ~field.grid.covers(x, y)).any():
        yield f"The background flow does not reach {named_few(ids, outside)}; the values at its edge are used."
    if not field.linear:
        low, high = field.height_m[0], field.height_m[-1]
        if (beyond := (height_m < 0.9 * low) | (height_m > 1.1 * high)).any():
            given = f"{low:g} m" if low == high else f"{low:g} to {high:g} m"
            yield f"The imported flow is given at {given}; its nearest height is used for {named_few(ids, beyond)}."
        if (gap := np.diff(field.direction_deg, append=field.direction_deg[0] + 360).max()) > WIDE_SECTOR_DEG:
            yield f"The imported flow has a gap of {gap:g}° between directions; the flow within it is interpolated."
        return
    if (rugged := np.maximum(rix, rix_percent(terrain, x, y, NEARBY_M)) > RUGGED_PERCENT).any():
        yield (
            f"The linear flow model cannot be trusted at {named_few(ids, rugged)}: slopes nearby are steeper than 0.3 "
            f"(RIX up to {rix[rugged].max():.0f}%), where the flow separates and the model overstates the speed. "
            "Check with a mast, or import a CFD flow."
        )
    west, south, east, north = field.grid.bounds
    if (edge := (np.minimum.reduce([x - west, east - x, y - south, north - y]) < EDGE_M) & ~outside).any():
        yield (
            f"The terrain ends within {EDGE_M / 1000:g} km of {named_few(ids, edge)}, so the flow model misses hills "
            "that matter there. Use a larger terrain."
        )
    if (cell := max(field.grid.dx, field.grid.dy)) > COARSE_CELL_M:
        yield f"The flow is solved on cells of {cell:.0f} m, which flatten small hills. Use a finer or smaller terrain."


def _mast_warnings(case: Case, rix: Floats) -> Iterator[str]:
    if case.wind.x is None or case.wind.y is None:
        return
    if uses_linear_model(case):
        at_mast = float(rix_percent(case.terrain, case.wind.x, case.wind.y))
        if (difference := np.abs(rix - at_mast).max()) > RUGGED_PERCENT:
            yield (
                f"The mast's RIX of {at_mast:.0f}% differs from a turbine's by {difference:.0f} points. The linear "
                "flow model overstates the wind at places more rugged than the mast, and understates it at others."
            )
