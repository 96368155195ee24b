"""Smooth surfaces on a grid: through scattered heights, and across holes."""

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import cg, spsolve

from optimizer.arrays import Floats, Singles
from optimizer.grid import Grid

# Over shorter distances the surface keeps its curvature, which rounds hilltops; over longer ones it levels out.
_STIFFNESS_LENGTH_M = 400.0
_HEIGHT_WEIGHT = 20.0  # of a cell's heights against the bending there
_DIRECT_NODES = 5000
_ITERATIONS = 80
_HOLE_SWEEPS = 40


def fit_surface(grid: Grid, x: Floats, y: Floats, z: Floats) -> Floats:
    """The surface of least curvature, under slight tension, through heights inside a grid of square cells.

    Each grid starts from the solution on one twice as coarse, so that only local errors are left to iterate away.
    """
    sampling = _sampling_matrix(grid, x, y)
    weight = _HEIGHT_WEIGHT / np.maximum(1, sampling @ sampling.sum(axis=0))  # crowded points share their weight
    weighted = sparse.csr_array(sampling.T * weight)
    system = sparse.csr_array(weighted @ sampling + _bending_matrix(grid))
    if grid.nx * grid.ny <= _DIRECT_NODES:
        return spsolve(system.tocsc(), weighted @ z).reshape(grid.ny, grid.nx)
    coarse = Grid(grid.x0, grid.y0, 2 * grid.dx, 2 * grid.dy, grid.nx // 2 + 1, grid.ny // 2 + 1)
    start = _doubled(_doubled(fit_surface(coarse, x, y, z)).T).T[: grid.ny, : grid.nx].ravel()
    # The correction is small, so single precision serves, and halves the time.
    correction = _solved(system.astype(np.float32), (weighted @ z - system @ start).astype(np.float32))
    return (start + correction).reshape(grid.ny, grid.nx)


def _doubled(values: Floats) -> Floats:
    """A row between each two, by cubic interpolation."""
    padded = np.pad(values, ((1, 2), (0, 0)), mode="reflect", reflect_type="odd")
    between = (9 * (padded[1:-2] + padded[2:-1]) - padded[:-3] - padded[3:]) / 16
    return np.stack([values, between], axis=1).reshape(-1, values.shape[1])


def _solved(system: sparse.csr_array, load: Singles) -> Singles:
    jacobi = sparse.diags_array(1 / system.diagonal())
    return cg(system.todia(), load, rtol=1e-5, atol=1e-6, maxiter=_ITERATIONS, M=jacobi)[0]


def _sampling_matrix(grid: Grid, x: Floats, y: Floats) -> sparse.csr_array:
    """Bilinear interpolation from the nodes to the points."""
    across, up = (x - grid.x0) / grid.dx, (y - grid.y0) / grid.dy
    column, row = np.clip(across.astype(int), 0, grid.nx - 2), np.clip(up.astype(int), 0, grid.ny - 2)
    east, north = across - column, up - row
    nodes = (row * grid.nx + column)[:, None] + np.array([0, 1, grid.nx, grid.nx + 1])
    shares = np.column_stack([(1 - east) * (1 - north), east * (1 - north), (1 - east) * north, east * north])
    return sparse.csr_array((shares.ravel(), nodes.ravel(), 4 * np.arange(len(x) + 1)), (len(x), grid.nx * grid.ny))


def _bending_matrix(grid: Grid) -> sparse.csr_array:
    def squared_difference(count: int, order: int) -> sparse.csr_array:
        difference = sparse.eye_array(count, format="csr")
        for _ in range(order):
            difference = difference[1:] - difference[:-1]
        return difference.T @ difference

    tension = (grid.dx / _STIFFNESS_LENGTH_M) ** 2
    slope_x, slope_y = squared_difference(grid.nx, 1), squared_difference(grid.ny, 1)
    along_x = squared_difference(grid.nx, 2) + tension * slope_x
    along_y = squared_difference(grid.ny, 2) + tension * slope_y
    return sparse.kronsum(along_x, along_y, format="csr") + 2 * sparse.kron(slope_y, slope_x, format="csr")


def fill_holes(values: Singles) -> Singles:
    """Each NaN becomes the mean of its neighbours, as if a membrane were stretched over the hole."""
    holes = np.isnan(values)
    if not holes.any():
        return values
    if holes.all():
        raise ValueError("there is no value to fill the holes from")
    rows, columns = np.nonzero(holes)
    filled = values.copy()
    filled[holes] = ndimage.map_coordinates(
        fill_holes(_halved(values)), [rows / 2 - 0.25, columns / 2 - 0.25], order=1, mode="nearest"
    )
    height, width = values.shape
    flat, own = filled.ravel(), rows * width + columns
    south, north = own - width * (rows > 0), own + width * (rows < height - 1)
    west, east = own - (columns > 0), own + (columns < width - 1)
    for _ in range(_HOLE_SWEEPS):
        flat[own] = (flat[south] + flat[north] + flat[west] + flat[east]) / 4
    return filled


def _halved(values: Singles) -> Singles:
    """The mean of the known values in each block of 2 × 2."""
    even = np.pad(values, [(0, size % 2) for size in values.shape], mode="edge")
    corners = [even[row::2, column::2] for row in (0, 1) for column in (0, 1)]
    known = sum((~np.isnan(corner)).astype(np.float32) for corner in corners)
    with np.errstate(invalid="ignore"):
        return np.asarray(sum(np.nan_to_num(corner) for corner in corners) / known, np.float32)
