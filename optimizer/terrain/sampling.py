"""Grids as compiled code sees them, and coarser copies of rasters."""

import math

import numpy as np

from optimizer.arrays import Floats, Singles
from optimizer.compiled import inlined
from optimizer.grid import Grid, Raster
from optimizer.lanes import maximum, minimum

Frame = tuple[float, float, float, float]  # x0, y0, 1/dx, 1/dy


def frame_of(grid: Grid) -> Frame:
    return float(grid.x0), float(grid.y0), 1 / grid.dx, 1 / grid.dy


def singles(values: np.ndarray) -> Singles:
    """The one kind of array that the kernels are compiled for."""
    return np.require(values, np.float32, ["C", "W"])


@inlined
def neighbours(position: float, count: int) -> tuple[np.uint64, np.uint64, float]:
    """The nodes on either side of a fractional index, and the weight of the second. Beyond the ends they hold."""
    position = minimum(maximum(position, 0.0), count - 1.0)
    below = int(position)
    return np.uint64(below), np.uint64(min(below + 1, count - 1)), position - below


@inlined
def in_cell(values: Singles, cell: tuple[np.uint64, ...], to_east: float, to_north: float) -> float:
    """Exact where the corners are equal, so that even ground and even flow change no last digit."""
    west, east, south, north = cell
    lower = values[south, west] + to_east * (np.float64(values[south, east]) - values[south, west])
    upper = values[north, west] + to_east * (np.float64(values[north, east]) - values[north, west])
    return lower + to_north * (upper - lower)


@inlined
def bilinear(values: Singles, frame: Frame, x: float, y: float) -> float:
    west, east, to_east = neighbours((x - frame[0]) * frame[2], values.shape[1])
    south, north, to_north = neighbours((y - frame[1]) * frame[3], values.shape[0])
    return in_cell(values, (west, east, south, north), to_east, to_north)


def coarser_grid(grid: Grid, max_nodes: int, min_step_m: float = 0.0) -> Grid:
    """A grid with the same outer edges, about `max_nodes` nodes at most, and no finer than `min_step_m`."""
    west, south, east, north = grid.bounds
    step = max(min_step_m, math.sqrt((east - west) * (north - south) / max_nodes))
    nx = min(grid.nx, max(2, round((east - west) / step)))
    ny = min(grid.ny, max(2, round((north - south) / step)))
    if (nx, ny) == (grid.nx, grid.ny):
        return grid
    dx, dy = (east - west) / nx, (north - south) / ny
    return Grid(west + dx / 2, south + dy / 2, dx, dy, nx, ny)


def averaged(raster: Raster, grid: Grid) -> Floats:
    """The raster's mean over each cell of a coarser grid with the same outer edges."""
    return _cell_means(_cell_means(raster.values.astype(float), grid.ny).T, grid.nx).T


def _cell_means(values: Floats, count: int) -> Floats:
    if count == len(values):
        return values
    edges = np.linspace(0, len(values), count + 1)
    row = np.minimum(edges.astype(int), len(values) - 1)
    integral = (np.cumsum(values, axis=0) - values)[row] + (edges - row)[:, None] * values[row]
    return np.diff(integral, axis=0) * (count / len(values))


def heading(direction_deg: Floats | float) -> tuple[Floats, Floats]:
    """East and north parts of the unit vector along which a wind from `direction_deg` blows."""
    angle = np.radians(direction_deg)
    return -np.sin(angle), -np.cos(angle)
