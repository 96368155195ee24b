"""Regular grids and the values on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optimizer.arrays import Bools, Floats, Ints, Singles


@dataclass(frozen=True)
class Grid:
    """Nodes at (x0 + column × dx, y0 + row × dy). Row 0 is the southernmost; a node is its cell's centre."""

    x0: float
    y0: float
    dx: float
    dy: float
    nx: int
    ny: int

    @property
    def x(self) -> Floats:
        return self.x0 + self.dx * np.arange(self.nx, dtype=float)

    @property
    def y(self) -> Floats:
        return self.y0 + self.dy * np.arange(self.ny, dtype=float)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north edges of the outermost cells."""
        west, south = self.x0 - self.dx / 2, self.y0 - self.dy / 2
        return west, south, west + self.nx * self.dx, south + self.ny * self.dy

    def covers(self, x: ArrayLike, y: ArrayLike) -> Bools:
        west, south, east, north = self.bounds
        x, y = np.asarray(x), np.asarray(y)
        return (west <= x) & (x <= east) & (south <= y) & (y <= north)

    def sample(self, values: NDArray[np.floating], x: ArrayLike, y: ArrayLike) -> Floats:
        """Bilinear in the last two axes, which the points' axes replace. Beyond the grid its edge holds."""
        west, east, to_east = _neighbours((np.asarray(x, float) - self.x0) / self.dx, self.nx)
        south, north, to_north = _neighbours((np.asarray(y, float) - self.y0) / self.dy, self.ny)

        def along(row: Ints) -> Floats:
            start = values[..., row, west].astype(float)
            return start + to_east * (values[..., row, east] - start)

        lower = along(south)
        return lower + to_north * (along(north) - lower)


def _neighbours(position: Floats, count: int) -> tuple[Ints, Ints, Floats]:
    # A point on a node has that node for both neighbours, so a hole beside it does not spoil it.
    position = np.clip(position, 0, count - 1)
    below = np.floor(position)
    return below.astype(np.int64), np.ceil(position).astype(np.int64), position - below


def without_blanks(values: Floats) -> Floats:
    """Each node (last two axes) that has a NaN takes all its values from the nearest one that has none."""
    from scipy.ndimage import distance_transform_edt

    blank = np.isnan(values).reshape(-1, *values.shape[-2:]).any(axis=0)
    if not blank.any() or blank.all():
        return np.nan_to_num(values)
    rows, columns = distance_transform_edt(blank, return_distances=False, return_indices=True)
    return values[..., rows, columns]


@dataclass(frozen=True, eq=False)
class Raster:
    """One value a node, `values[row, column]`, with NaN for holes. `crs` is any text that pyproj reads."""

    grid: Grid
    values: Singles
    crs: str | None = None

    def at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        return self.grid.sample(self.values, x, y)
