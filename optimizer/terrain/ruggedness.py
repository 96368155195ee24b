"""How steep the ground is at a point and around it."""

import numpy as np
from numpy.typing import ArrayLike

from optimizer.arrays import Floats, Singles
from optimizer.compiled import kernel
from optimizer.grid import Grid, Raster
from optimizer.terrain.sampling import Frame, bilinear, frame_of, singles
from optimizer.terrain.terrain import Terrain

CRITICAL_SLOPE = 0.3  # beyond it the flow separates
RIX_RADIUS_M = 3500.0
RIX_LINES = 72
RIX_STEP_M = 50.0


def slope_deg(terrain: Terrain, x: ArrayLike, y: ArrayLike) -> Floats:
    """The steepest slope at each point, by central differences over one cell each way."""
    x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    if terrain.elevation is None:
        return np.zeros(x.shape)
    grid = terrain.elevation.grid
    west, east = _either_side(x, grid.x0, grid.dx, grid.nx)
    south, north = _either_side(y, grid.y0, grid.dy, grid.ny)
    z = terrain.elevation.at(np.array([west, east, x, x]), np.array([y, y, south, north]))
    rise_east, rise_north = (
        (z[1] - z[0]) / np.maximum(east - west, 1e-9),
        (z[3] - z[2]) / np.maximum(north - south, 1e-9),
    )
    return np.degrees(np.arctan(np.hypot(rise_east, rise_north)))


def _either_side(position: Floats, first: float, step: float, count: int) -> tuple[Floats, Floats]:
    last = first + (count - 1) * step
    return np.clip(position - step, first, last), np.clip(position + step, first, last)


def rix_percent(terrain: Terrain, x: ArrayLike, y: ArrayLike, radius_m: float = RIX_RADIUS_M) -> Floats:
    """The ruggedness index: the share of 72 radial lines, as far as the terrain reaches, that is steeper than 0.3."""
    x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    if terrain.elevation is None:
        return np.zeros(x.shape)
    ground, grid = singles(terrain.elevation.values), terrain.elevation.grid
    return _steep_share(ground, frame_of(grid), x.flatten(), y.flatten(), int(radius_m / RIX_STEP_M)).reshape(x.shape)


@kernel
def _steep_share(ground: Singles, frame: Frame, x: Floats, y: Floats, steps: int) -> Floats:
    percent = np.zeros(len(x))
    west, south = frame[0] - 1e-6, frame[1] - 1e-6
    east, north = frame[0] + (ground.shape[1] - 1) / frame[2] + 1e-6, frame[1] + (ground.shape[0] - 1) / frame[3] + 1e-6
    for point in range(len(x)):
        steep = counted = 0
        centre = bilinear(ground, frame, x[point], y[point])
        for line in range(RIX_LINES):
            angle = 2 * np.pi * line / RIX_LINES
            step_x, step_y = RIX_STEP_M * np.sin(angle), RIX_STEP_M * np.cos(angle)
            last = centre
            for step in range(1, steps + 1):
                at_x, at_y = x[point] + step * step_x, y[point] + step * step_y
                if not (west <= at_x <= east and south <= at_y <= north):
                    break
                here = bilinear(ground, frame, at_x, at_y)
                # The margin settles ties, which whole-metre elevations often make, the same way in every direction.
                steep += abs(here - last) > CRITICAL_SLOPE * RIX_STEP_M + 1e-3
                counted += 1
                last = here
        percent[point] = 100 * steep / max(counted, 1)
    return percent


def warm_up() -> None:
    rix_percent(Terrain(Raster(Grid(0.0, 0.0, 100.0, 100.0, 2, 2), np.eye(2, dtype=np.float32))), [0.0], [0.0])
