"""The background flow from the terrain alone: hills and roughness changes, which multiply."""

from collections.abc import Sequence

import numpy as np

from optimizer.monitor import SILENT, Monitor
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.orography import HillSpectrum
from optimizer.terrain.roughness import RoughnessResponse
from optimizer.terrain.sampling import averaged, coarser_grid
from optimizer.terrain.terrain import Terrain

MAX_NODES = 450**2


def linear_flow(terrain: Terrain, heights_m: Sequence[float], sectors: int, monitor: Monitor = SILENT) -> FlowField:
    """The flow over the whole terrain, at rising `heights_m` above the ground, with the first sector at north."""
    raster = terrain.elevation or terrain.roughness_map
    if raster is None:
        raise ValueError("the linear model needs an elevation or a roughness map")
    grid = coarser_grid(raster.grid, MAX_NODES)
    heights, directions = np.array(heights_m, float), np.arange(sectors, dtype=float) * (360 / sectors)
    speed_up, turning, inclination = np.zeros((3, sectors, len(heights), grid.ny, grid.nx), np.float32)
    speed_up += 1
    if terrain.elevation is not None and terrain.has_relief:
        spectrum = HillSpectrum(averaged(terrain.elevation, grid), grid)
        for level, height in enumerate(heights):
            monitor.raise_if_stopped()
            monitor.report(0.6 * level / len(heights), f"Flow over the hills at {height:g} m")
            response = spectrum.response(height, terrain.roughness_m)
            for sector, direction in enumerate(directions):
                speed_up[sector, level], turning[sector, level], inclination[sector, level] = response.flow(direction)
    if terrain.roughness_map is not None and terrain.has_roughness_changes:
        surface = RoughnessResponse(terrain.roughness_map, terrain.roughness_m, grid, heights)
        for sector, direction in enumerate(directions):
            monitor.raise_if_stopped()
            monitor.report(0.6 + 0.4 * sector / sectors, "Roughness changes")
            speed_up[sector] *= surface.speed_up(direction)
    return FlowField(grid, directions, heights, speed_up, turning, inclination, linear=True)
