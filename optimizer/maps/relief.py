"""Shaded relief and contour lines."""

import math

import numpy as np
import shapely
from contourpy import contour_generator
from pydantic import Field
from scipy.ndimage import map_coordinates

from optimizer.arrays import Floats
from optimizer.grid import Grid, Raster
from optimizer.maps.layers import GridLayer, grid_over
from optimizer.schema import Record
from optimizer.terrain.sampling import averaged, coarser_grid

SHADE_NODES = 640**2
ELEVATION_NODES = 400**2
SUNS = ((315.0, 40.0, 0.6), (270.0, 50.0, 0.2), (0.0, 50.0, 0.2))  # azimuth, altitude, weight
SHADED_SLOPE = 0.35  # gentler land is steepened towards this, or it would show no form
MOST_EXAGGERATION = 5.0
MOST_LEVELS = 25


class Relief(Record):
    """Both are null for a terrain that has only a roughness map."""

    elevation_m: GridLayer | None
    shade: GridLayer | None = Field(description="Light on the ground, in percent of that on level ground.")


class Contour(Record):
    elevation_m: float
    major: bool
    lines: list[list[list[float]]] = Field(description="Each a list of x, y.")


class Contours(Record):
    interval_m: float
    contours: list[Contour]


def relief(elevation: Raster | None) -> Relief:
    if elevation is None:
        return Relief(elevation_m=None, shade=None)
    grid, z = _smooth(elevation, SHADE_NODES)
    north, east = np.gradient(z, grid.dy, grid.dx)
    steepen = np.clip(SHADED_SLOPE / max(np.percentile(np.hypot(east, north), 98), 1e-9), 1, MOST_EXAGGERATION)
    east, north = steepen * east, steepen * north
    light = np.zeros(z.shape)
    for azimuth_deg, altitude_deg, weight in SUNS:
        azimuth, altitude = math.radians(azimuth_deg), math.radians(altitude_deg)
        light += weight * np.maximum(0, 1 - (east * math.sin(azimuth) + north * math.cos(azimuth)) / math.tan(altitude))
    coarse = coarser_grid(elevation.grid, ELEVATION_NODES)
    return Relief(
        elevation_m=GridLayer.of(coarse, averaged(elevation, coarse), 1),
        shade=GridLayer.of(grid, 100 * light / np.sqrt(1 + east**2 + north**2), 0),
    )


def contours(elevation: Raster | None) -> Contours:
    if elevation is None:
        return Contours(interval_m=1, contours=[])
    low, high = float(elevation.values.min()), float(elevation.values.max())
    interval_m = _round_interval(max((high - low) / MOST_LEVELS, 1))
    grid, z = _smooth(elevation, SHADE_NODES)
    generator, cell_m = (
        contour_generator(grid.x, grid.y, z.clip(low, high), line_type="Separate"),
        max(grid.dx, grid.dy),
    )
    found = []
    for step in range(math.floor(low / interval_m) + 1, math.ceil(high / interval_m)):
        lines = [shapely.LineString(line) for line in generator.lines(step * interval_m)]
        kept = [line.simplify(cell_m / 12) for line in lines if line.length > 4 * cell_m]
        points = [shapely.get_coordinates(line).round(1).tolist() for line in kept]
        found.append(Contour(elevation_m=step * interval_m, major=step % 5 == 0, lines=points))
    return Contours(interval_m=interval_m, contours=found)


def _round_interval(least_m: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least_m))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least_m)


def _smooth(elevation: Raster, nodes: int) -> tuple[Grid, Floats]:
    """Averaged if there are more nodes than wanted, and splined if fewer, so that cells do not show as facets."""
    own = coarser_grid(elevation.grid, nodes)
    grid = grid_over(own.bounds, min(nodes, 64 * own.nx * own.ny))
    rows, columns = np.meshgrid((grid.y - own.y0) / own.dy, (grid.x - own.x0) / own.dx, indexing="ij")
    return grid, map_coordinates(averaged(elevation, own), [rows, columns], order=3, mode="nearest")
