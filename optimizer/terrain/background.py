"""The background flow of a case, whatever its source, and its values at points."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import distance_transform_edt

from optimizer.arrays import Floats, Ints, Singles
from optimizer.case import Case
from optimizer.grid import Raster
from optimizer.monitor import SILENT, Monitor
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.linear_model import linear_flow
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import ResourceGrid

MAX_HUB_LEVELS = 4
DEFAULT_HEIGHT_M = 100.0

Flow = tuple[Floats, Floats, Floats]  # speed-up, turning in degrees, inclination in degrees


def background_flow(case: Case, monitor: Monitor = SILENT) -> FlowField | None:
    """The imported field, a resource grid's turning, or the linear model; None where the wind is the same everywhere.

    A climate that already includes the terrain takes only the wakes' paths from this, never the speed-up.
    """
    if isinstance(case.flow, FlowField) and not case.flow.linear:
        return case.flow
    if isinstance(case.climate, ResourceGrid) and case.climate.turning_deg is not None:
        return _flow_of_resource_grid(case.climate)
    if not uses_linear_model(case):
        return None
    if isinstance(case.flow, FlowField) and serves(case.flow, case):
        return case.flow
    return cached_linear_flow(case.terrain, heights_in_use(case), case.settings.flow_sectors, monitor)


def uses_linear_model(case: Case) -> bool:
    chosen = case.flow.linear if isinstance(case.flow, FlowField) else case.flow == "linear"
    turned = isinstance(case.climate, ResourceGrid) and case.climate.turning_deg is not None
    return chosen and not turned and (case.terrain.has_relief or case.terrain.has_roughness_changes)


def serves(stored: FlowField, case: Case) -> bool:
    """Whether a stored run of the linear model over the case's terrain has the sectors and heights that it needs."""
    return len(stored.direction_deg) == case.settings.flow_sectors and tuple(stored.height_m) == heights_in_use(case)


def hub_levels(case: Case) -> tuple[float, ...]:
    """The hub heights of the case, or a few levels that span them where there are many."""
    own = case.layout.hub_height_m
    return _levels([kind.hub_height_m for kind in case.turbine_types.values()] + own[~np.isnan(own)].tolist())


def heights_in_use(case: Case) -> tuple[float, ...]:
    at_mast = case.wind.x is not None and case.wind.height is not None
    return tuple(sorted({*hub_levels(case), *([float(case.wind.height or 0)] if at_mast else [])}))


def _levels(heights_m: Iterable[float]) -> tuple[float, ...]:
    distinct = sorted({float(height) for height in heights_m}) or [DEFAULT_HEIGHT_M]
    if len(distinct) > MAX_HUB_LEVELS:
        distinct = np.geomspace(distinct[0], distinct[-1], MAX_HUB_LEVELS).tolist()
    return tuple(distinct)


def cached_linear_flow(
    terrain: Terrain, heights_m: tuple[float, ...], sectors: int, monitor: Monitor = SILENT
) -> FlowField:
    slot = _slot(terrain.elevation, terrain.roughness_map, terrain.roughness_m, heights_m, sectors)
    if not slot:
        slot.append(linear_flow(terrain, heights_m, sectors, monitor))
    return slot[0]


@lru_cache(maxsize=4)
def _slot(*_key: Raster | float | tuple[float, ...] | None) -> list[FlowField]:
    """Where a field is kept. The monitor is no part of the key, so the solver itself cannot be the cached function."""
    return []


@lru_cache(maxsize=4)
def _flow_of_resource_grid(climate: ResourceGrid) -> FlowField:
    def by_sector(values: Floats | None) -> Singles:
        values = np.zeros_like(climate.scale_ms) if values is None else without_blanks(values)
        return np.ascontiguousarray(values.swapaxes(0, 1), np.float32)

    turning, inclination = by_sector(climate.turning_deg), by_sector(climate.inclination_deg)
    return FlowField(climate.grid, climate.direction_deg, climate.height_m, np.ones_like(turning), turning, inclination)


def without_blanks(values: Floats) -> Floats:
    """Each blank node (last two axes) takes the value of the nearest one that is whole."""
    blank = np.isnan(values).reshape(-1, *values.shape[-2:]).any(axis=0)
    if not blank.any() or blank.all():
        return np.nan_to_num(values)
    rows, columns = distance_transform_edt(blank, return_distances=False, return_indices=True)
    return values[..., rows, columns]


def level_weights(levels_m: Floats, height_m: ArrayLike) -> tuple[Ints, Ints, Floats]:
    """The levels below and above each height and the weight of the upper, linear in ln(height). The ends hold."""
    position = np.interp(np.log(np.maximum(height_m, 1e-3)), np.log(np.maximum(levels_m, 1e-3)), range(len(levels_m)))
    below = np.floor(position).astype(np.int64)
    return below, np.ceil(position).astype(np.int64), position - below


def sector_weights(sectors_deg: Floats, direction_deg: ArrayLike) -> tuple[Ints, Ints, Floats]:
    """The sectors before and after each direction and the weight of the second, around the compass."""
    knots = np.r_[sectors_deg, sectors_deg[0] + 360] - sectors_deg[0]
    position = np.interp((np.asarray(direction_deg, float) - sectors_deg[0]) % 360, knots, range(len(knots)))
    before = np.floor(position).astype(np.int64)
    return before % len(sectors_deg), (before + 1) % len(sectors_deg), position - before


def flow_at(field: FlowField, x: ArrayLike, y: ArrayLike, height_m: ArrayLike) -> Flow:
    """Each `[sector, point]`: bilinear in x and y, linear in ln(height). Beyond the field its edge holds."""
    east_m, north_m, height = (np.ravel(values) for values in np.broadcast_arrays(x, y, height_m))
    grid = field.grid
    column = np.clip((east_m - grid.x0) / grid.dx, 0, grid.nx - 1)
    row = np.clip((north_m - grid.y0) / grid.dy, 0, grid.ny - 1)
    west, south = np.floor(column), np.floor(row)
    below, above, up = level_weights(field.height_m, height)
    levels = np.array([below, above] if up.any() else [below])
    nodes = (levels[:, None, None] * grid.ny + np.array([south, np.ceil(row)])[:, None]) * grid.nx
    index = (nodes + np.array([west, np.ceil(column)])).astype(np.int64)  # [level, row, column, point]

    def sample(values: Singles) -> Floats:
        corners = values.reshape(len(values), -1).take(index, axis=1).astype(float)
        for share in (column - west, row - south, up):
            corners = corners[..., 0, :] + share * (corners[..., -1, :] - corners[..., 0, :])
        return corners

    return sample(field.speed_up), sample(field.turning_deg), sample(field.inclination_deg)


def flow_from(field: FlowField, direction_deg: float, x: ArrayLike, y: ArrayLike, height_m: ArrayLike) -> Flow:
    """Each `[point]`, for one far-field direction from grid north: linear between the neighbouring sectors."""
    before, after, share = sector_weights(field.direction_deg, direction_deg)

    def of_sector(sector: int) -> Floats:
        one = slice(sector, sector + 1)
        arrays = (field.speed_up[one], field.turning_deg[one], field.inclination_deg[one])
        return np.array(
            flow_at(FlowField(field.grid, field.direction_deg[one], field.height_m, *arrays), x, y, height_m)
        )

    first = of_sector(int(before))
    speed_up, turning, inclination = (first + share * (of_sector(int(after)) - first))[:, 0]
    return speed_up, turning, inclination
