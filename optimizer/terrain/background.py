"""The background flow of a case, whatever its source, and its values at points."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from optimizer.arrays import Floats, Ints, Singles
from optimizer.case import Case
from optimizer.compiled import kernel
from optimizer.grid import Raster, without_blanks
from optimizer.monitor import SILENT, Monitor
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.linear_model import linear_flow
from optimizer.terrain.sampling import Frame, frame_of, in_cell, neighbours, singles
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import ResourceGrid
from optimizer.wind.sectors import between_sectors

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


def level_weights(levels_m: Floats, height_m: ArrayLike) -> tuple[Ints, Ints, Floats]:
    """The levels below and above each height and the weight of the upper, linear in ln(height). The ends hold."""
    position = _level_position(levels_m, height_m)
    below = np.floor(position).astype(np.int64)
    return below, np.ceil(position).astype(np.int64), position - below


def _level_position(levels_m: Floats, height_m: ArrayLike) -> Floats:
    return np.interp(np.log(np.maximum(height_m, 1e-3)), np.log(np.maximum(levels_m, 1e-3)), np.arange(len(levels_m)))


def flow_at(field: FlowField, x: ArrayLike, y: ArrayLike, height_m: ArrayLike) -> Flow:
    """Each `[sector, point]`: bilinear in x and y, linear in ln(height). Beyond the field its edge holds."""
    points, frame = _points(field, x, y, height_m), frame_of(field.grid)
    speed_up, turning, inclination = (_sample(singles(values), frame, points) for values in _quantities(field))
    return speed_up, turning, inclination


def speed_up_at(field: FlowField, x: ArrayLike, y: ArrayLike, height_m: ArrayLike) -> Floats:
    """The first part of `flow_at` alone."""
    return _sample(singles(field.speed_up), frame_of(field.grid), _points(field, x, y, height_m))


def flow_from(field: FlowField, direction_deg: float, x: ArrayLike, y: ArrayLike, height_m: ArrayLike) -> Flow:
    """Each `[point]`, for one far-field direction from grid north: linear between the neighbouring sectors."""
    before, after, share = between_sectors(field.direction_deg, np.array(direction_deg, float))
    points, frame = _points(field, x, y, height_m), frame_of(field.grid)

    def blended(values: Singles) -> Floats:
        first, second = (
            _sample(singles(values[sector, None]), frame, points)[0] for sector in (int(before), int(after))
        )
        return first + share * (second - first)

    speed_up, turning, inclination = map(blended, _quantities(field))
    return speed_up, turning, inclination


def _quantities(field: FlowField) -> tuple[Singles, Singles, Singles]:
    return field.speed_up, field.turning_deg, field.inclination_deg


def _points(field: FlowField, x: ArrayLike, y: ArrayLike, height_m: ArrayLike) -> Floats:
    points = np.empty((*np.broadcast(x, y, height_m).shape, 3))
    points[..., 0], points[..., 1] = x, y
    points[..., 2] = _level_position(field.height_m, height_m) if len(field.height_m) > 1 else 0
    return points.reshape(-1, 3)


@kernel
def _sample(values: Singles, frame: Frame, points: Floats) -> Floats:
    found = np.empty((len(values), len(points)))
    for point in range(len(points)):
        west, east, to_east = neighbours((points[point, 0] - frame[0]) * frame[2], values.shape[3])
        south, north, to_north = neighbours((points[point, 1] - frame[1]) * frame[3], values.shape[2])
        below, above, up = neighbours(points[point, 2], values.shape[1])
        cell = (west, east, south, north)
        for sector in range(len(values)):
            value = in_cell(values[sector, below], cell, to_east, to_north)
            if up:
                value += up * (in_cell(values[sector, above], cell, to_east, to_north) - value)
            found[sector, point] = value
    return found
