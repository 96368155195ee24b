"""Streamlines of the background flow across an area, on the paths that wakes take."""

import math

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.maps.layers import Bounds
from optimizer.terrain.sampling import heading
from optimizer.terrain.tracing import STEP_M
from optimizer.terrain.wake_paths import streamline_paths
from optimizer.wind.sectors import between_sectors

LINES = 36
MOST_STATIONS = 400


def streamlines(case: Case, area: Bounds, grid_direction_deg: float, height_m: float) -> list[Floats]:
    """Each `[point, (x, y, altitude)]`, running downwind from `height_m` above the area's upwind edge."""
    low, high = np.array(area[:2]), np.array(area[2:])
    ahead = np.array(heading(grid_direction_deg))
    leftward = np.array([-ahead[1], ahead[0]])
    width_m, depth_m = (high - low) @ np.abs(leftward), (high - low) @ np.abs(ahead)
    across = (low + high) / 2 + np.outer(((np.arange(LINES) + 0.5) / LINES - 0.5) * width_m, leftward)
    with np.errstate(divide="ignore", invalid="ignore"):
        entry_m = np.nanmax((np.where(ahead >= 0, low, high) - across) / np.where(ahead == 0, np.nan, ahead), axis=1)
    stride = math.ceil(depth_m / STEP_M / MOST_STATIONS)
    points, lift_m = [across + np.outer(entry_m, ahead)], [np.zeros(LINES)]
    paths = streamline_paths(case)
    while (len(points) - 1) * stride * STEP_M < depth_m:
        if paths is None or stride >= paths.stations:
            offsets = np.zeros((stride * MOST_STATIONS + 1, LINES, 2))
        else:
            before, after, share = between_sectors(paths.direction_deg, np.array(grid_direction_deg))
            by_sector = paths.offsets(points[-1][:, 0], points[-1][:, 1], np.full(LINES, height_m))
            offsets = ((1 - share) * by_sector[before] + share * by_sector[after]).swapaxes(0, 1)
        start, start_lift_m = points[-1], lift_m[-1]
        for station in range(stride, len(offsets), stride):
            points.append(start + station * STEP_M * ahead + np.outer(offsets[station, :, 0], leftward))
            lift_m.append(np.maximum(start_lift_m + offsets[station, :, 1], -height_m))
    xy = np.stack(points, axis=1)
    ground_m = case.terrain.elevation.at(xy[..., 0], xy[..., 1]) if case.terrain.elevation else 0.0
    lines = np.dstack([xy, ground_m + height_m + np.stack(lift_m, axis=1)])
    inside = np.logical_and.accumulate(((xy >= low - 1) & (xy <= high + 1)).all(axis=2), axis=1)
    return [line[kept] for line, kept in zip(lines, inside, strict=True) if kept.sum() > 1]
