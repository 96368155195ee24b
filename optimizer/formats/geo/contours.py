"""Contours and roughness lines, and the grids that they describe."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from optimizer.arrays import Bools, Floats, Ints, Singles
from optimizer.crs import transform
from optimizer.errors import InputError
from optimizer.formats.geo.site import Bounds
from optimizer.formats.geo.surface import fit_surface
from optimizer.grid import Grid
from optimizer.terrain.terrain import WATER_ROUGHNESS_M

_CONTEXT_CELLS = 20  # contours just outside a grid still shape its edge
_MAX_SAMPLES = 20_000_000


@dataclass(frozen=True, eq=False)
class VectorMap:
    """Lines with an elevation, a roughness on either side, or both. NaN marks what a line does not have."""

    points: Floats  # [point, 2], line after line
    line_of_point: Ints
    elevation_m: Floats  # [line]
    roughness_m: Floats  # [line, 2]: on the left and on the right, walking along the line

    @property
    def bounds(self) -> Bounds:
        (west, south), (east, north) = self.points.min(axis=0).tolist(), self.points.max(axis=0).tolist()
        return west, south, east, north

    @property
    def has_elevation(self) -> bool:
        return bool(np.isfinite(self.elevation_m).any())

    @property
    def has_roughness(self) -> bool:
        return bool(np.isfinite(self.roughness_m).any())

    def converted(self, source_crs: str, target_crs: str) -> "VectorMap":
        return replace(self, points=np.column_stack(transform(source_crs, target_crs, *self.points.T)))


def grid_elevation(lines: VectorMap, grid: Grid) -> Singles:
    """A smooth surface through the contours, which goes on curving over hilltops and lies level over water."""
    pad = _CONTEXT_CELLS
    wide = Grid(
        grid.x0 - pad * grid.dx, grid.y0 - pad * grid.dy, grid.dx, grid.dy, grid.nx + 2 * pad, grid.ny + 2 * pad
    )
    points, _, line = _samples(lines, np.isfinite(lines.elevation_m), grid.dx / 2)
    inside = wide.covers(*points.T)
    if not inside.any():
        raise InputError("no contour comes near the site")
    points, heights = points[inside], lines.elevation_m[line[inside]]
    if np.isfinite(lines.elevation_m[(lines.roughness_m <= WATER_ROUGHNESS_M).any(axis=1)]).any():
        roughness, shore = _nearest_side(lines, wide)
        shore_m, contour_m = lines.elevation_m[shore], np.full(shore.shape, np.nan)
        contour_m[_cells_of(wide, points)] = heights
        # A contour of another level in supposed water shows that the shoreline is incomplete there.
        water = (roughness <= WATER_ROUGHNESS_M) & (contour_m[_nearest(np.isfinite(contour_m))] == shore_m)
        points, heights = np.vstack([points, _positions(wide, water)]), np.append(heights, shore_m[water])
    surface = fit_surface(wide, points[:, 0], points[:, 1], heights)[pad:-pad, pad:-pad]
    return _within_next_contours(surface, np.unique(lines.elevation_m[np.isfinite(lines.elevation_m)]))


def grid_roughness(lines: VectorMap, grid: Grid) -> Singles:
    """Each node takes the roughness on its side of the nearest roughness line, so lines need not close."""
    roughness, _ = _nearest_side(lines, grid)
    return np.maximum(roughness, WATER_ROUGHNESS_M).astype(np.float32)


def _within_next_contours(surface: Floats, levels: Floats) -> Singles:
    """Ground a whole interval beyond the last contour would have had another; approach that limit smoothly."""
    interval = float(np.diff(levels).max()) if len(levels) > 1 else 0.0
    lowest, highest = levels[0], levels[-1]
    bounded = np.clip(surface, lowest, highest)
    room_below = min(interval, lowest) if lowest >= 0 else interval  # land above the sea ends at the sea
    for beyond, room in ((np.minimum(surface - lowest, 0), room_below), (np.maximum(surface - highest, 0), interval)):
        if room > 0:
            bounded += beyond / (1 + (beyond / room) ** 8) ** 0.125
    return bounded.astype(np.float32)


def _positions(grid: Grid, nodes: Bools) -> Floats:
    rows, columns = np.nonzero(nodes)
    return np.column_stack([grid.x[columns], grid.y[rows]])


def _cells_of(grid: Grid, points: Floats) -> tuple[Ints, Ints]:
    columns, rows = np.rint((points - [grid.x0, grid.y0]) / [grid.dx, grid.dy]).astype(np.int64).T
    return np.clip(rows, 0, grid.ny - 1), np.clip(columns, 0, grid.nx - 1)


def _nearest(marked: Bools) -> tuple[Ints, ...]:
    """For every node, the row and column of the nearest marked one."""
    return tuple(ndimage.distance_transform_edt(~marked, return_distances=False, return_indices=True))


def _samples(lines: VectorMap, chosen: Bools, step_m: float) -> tuple[Floats, Floats, Ints]:
    """Points along the chosen lines at most `step_m` apart, the unit vector to the left of each, and its line."""
    line = lines.line_of_point
    joined = np.flatnonzero((line[:-1] == line[1:]) & chosen[line[:-1]])
    span = lines.points[joined + 1] - lines.points[joined]
    length = np.hypot(*span.T)
    pieces = np.ceil(length / step_m).astype(np.int64)
    if pieces.sum() > _MAX_SAMPLES:
        raise InputError(f"the map's lines are too long to grid at {2 * step_m:g} m; choose a coarser `resolution`")
    segment = np.repeat(np.arange(len(joined)), pieces)
    along = (np.arange(len(segment)) - (np.cumsum(pieces) - pieces)[segment] + 0.5) / pieces[segment]
    points = lines.points[joined[segment]] + along[:, None] * span[segment]
    left = span[segment, ::-1] * [-1, 1] / length[segment, None]
    spots = np.flatnonzero(chosen[line] & (np.bincount(line)[line] == 1))
    return (
        np.vstack([points, lines.points[spots]]),
        np.vstack([left, np.zeros((len(spots), 2))]),
        np.append(line[joined[segment]], line[spots]),
    )


def _nearest_side(lines: VectorMap, grid: Grid) -> tuple[Floats, Ints]:
    """The roughness at each node, and the line that it comes from."""
    points, left, line = _samples(lines, np.isfinite(lines.roughness_m[:, 0]), grid.dx / 2)
    if not len(points):
        raise InputError("the map's roughness lines have no length")
    # Only nodes beside a line or on the rim need an exact search; the rest lie in the same area as the nearest such.
    searched = np.ones((grid.ny, grid.nx), bool)
    searched[1:-1, 1:-1] = False
    searched[_cells_of(grid, points)] = True
    searched = ndimage.binary_dilation(searched, np.ones((3, 3), bool))
    nodes = _positions(grid, searched)
    first, second = KDTree(points).query(nodes, k=[1, min(2, len(points))])[1].T
    # At a sharp corner either segment alone can put a node on the wrong side.
    adjoining = (np.abs(first - second) == 1) & (line[first] == line[second])
    on_right = ((nodes - points[first]) * (left[first] + left[second] * adjoining[:, None])).sum(axis=1) < 0
    answer = (np.cumsum(searched).reshape(searched.shape) - 1)[_nearest(searched)]
    return lines.roughness_m[line[first], on_right.astype(int)][answer], line[first][answer]
