"""From velocities on a regular grid to a flow field, whichever format they came in."""

from collections.abc import Mapping

import numpy as np

from optimizer.arrays import Floats, Singles
from optimizer.crs import crs_name
from optimizer.errors import InputError
from optimizer.formats.geo.elevation import as_singles, checked_grid
from optimizer.formats.geo.surface import fill_holes
from optimizer.formats.limits import MAX_FIELD_VALUES, check_count
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.grid import Grid
from optimizer.terrain.flow_field import FlowField

AXES = ("direction", "height", "y", "x")
COMPONENTS = ("ux", "uy", "uz")
_MAX_BLANK_SHARE = 0.1


def even_grid(x: Floats, y: Floats) -> Grid:
    """The grid of two rising axes."""
    steps = [float(np.ptp(axis)) / max(len(axis) - 1, 1) for axis in (x, y)]
    for name, axis, step in zip("xy", (x, y), steps, strict=True):
        if np.abs(axis - axis[0] - step * np.arange(len(axis))).max() > 0.05 * step:
            gaps = np.diff(axis)
            raise InputError(f"the grid is not regular: the steps in {name} run from {gaps.min():g} to {gaps.max():g}")
    return checked_grid(x[0], y[0], steps[0], steps[1], len(x), len(y))


def flow_from_rows(source: Source, format_name: str, columns: Mapping[str, Floats], crs: str | None) -> Reading:
    """One row a node, in any order."""
    for name in AXES:
        if not np.isfinite(columns[name]).all() or not len(columns[name]):
            raise InputError(f"`{name}` needs a number in every row")
    axes, positions = zip(*(np.unique(columns[name], return_inverse=True) for name in AXES), strict=True)
    shape = tuple(len(axis) for axis in axes)
    rows, nodes = len(positions[0]), int(np.prod(shape, dtype=float))
    if rows < (1 - _MAX_BLANK_SHARE) * nodes:
        counts = " × ".join(f"{count} of {name}" for name, count in zip(AXES, shape, strict=True))
        raise InputError(
            f"the points are not a regular grid: {counts} make {nodes:,} nodes, but there are {rows:,} rows"
        )
    node = np.ravel_multi_index(positions, shape)
    if (repeats := np.bincount(node)[node] > 1).any():
        twice = ", ".join(f"{name} {columns[name][repeats][0]:.10g}" for name in AXES)
        raise InputError(f"the node at {twice} is given twice")
    velocity = np.full((3, nodes), np.nan)
    velocity[:, node] = [columns[name] for name in COMPONENTS]
    return flow_reading(source, format_name, dict(zip(AXES, axes, strict=True)), velocity.reshape(3, *shape), crs)


def flow_reading(
    source: Source, format_name: str, axes: Mapping[str, Floats], velocity: Floats, crs: str | None
) -> Reading:
    """`velocity[component, direction, height, y, x]` is relative to the far-field speed; the axes have any order."""
    check_count(velocity[0].size, MAX_FIELD_VALUES, "nodes in the flow field")
    if not velocity.size or not all(np.isfinite(axis).all() for axis in axes.values()):
        raise InputError("direction, height, x and y each need values, and all must be numbers")
    if axes["direction"].min() < -180 or axes["direction"].max() > 360:
        raise InputError("directions must lie between 0 and 360°")
    ordered = [np.unique(axes[name] % 360 if name == "direction" else axes[name], return_index=True) for name in AXES]
    direction_deg, height_m, y, x = (axis for axis, _ in ordered)
    if height_m[0] <= 0 or height_m[-1] > 1000:
        raise InputError(
            f"heights are above the ground, between 0 and 1,000 m, not {height_m[0]:g} to {height_m[-1]:g}"
        )
    grid, orders = even_grid(x, y), [np.arange(3), *(order for _, order in ordered)]
    east, north, up = _without_blanks(source, as_singles(velocity[np.ix_(*orders)]))
    speed_up = np.hypot(east, north)
    turning_deg = (np.degrees(np.arctan2(-east, -north)) - direction_deg[:, None, None, None] + 180) % 360 - 180
    _check_conventions(direction_deg, speed_up, turning_deg)
    field = FlowField(
        grid, direction_deg, height_m, speed_up, as_singles(turning_deg), np.degrees(np.arctan2(up, speed_up))
    )
    facts = {
        "directions": direction_deg.tolist(),
        "heights": height_m.tolist(),
        "least_speed_up": round(float(speed_up.min()), 4),
        "greatest_speed_up": round(float(speed_up.max()), 4),
        "columns": grid.nx,
        "rows": grid.ny,
        "cell": [grid.dx, grid.dy],
        "bounds": list(grid.bounds),
        "crs_name": crs_name(crs) if crs else None,
    }
    return source.reading("flow", format_name, field, facts, crs)


def _without_blanks(source: Source, velocity: Singles) -> Singles:
    blank = ~(np.abs(velocity) < 900).all(axis=0)  # NaN, and markers such as -999
    if not blank.any():
        return velocity
    if (share := blank.mean(axis=(2, 3)).max()) > max(_MAX_BLANK_SHARE, 0.5):
        raise InputError(f"at one direction and height {share:.0%} of the nodes have no velocity")
    source.warn(f"{blank.sum():,} nodes ({blank.mean():.1%}) had no velocity, and were filled from their neighbours.")
    velocity[:, blank] = np.nan
    planes = velocity.reshape(-1, *velocity.shape[-2:])
    return np.reshape([fill_holes(plane) for plane in planes], velocity.shape)


def _check_conventions(direction_deg: Floats, speed_up: Singles, turning_deg: Floats) -> None:
    for direction, ratio, turning in zip(direction_deg, speed_up, turning_deg, strict=True):
        if not 0.2 < (typical := np.median(ratio)) < 2.5:
            raise InputError(
                f"the typical speed from {direction:g}° is {typical:.3g}; divide ux, uy and uz by the far-field speed "
                "at each height, so that undisturbed wind is 1"
            )
        if (typical := np.median(np.abs(turning))) > 60:
            raise InputError(
                f"the flow for {direction:g}° runs {typical:.0f}° off that direction; `direction` is where the wind "
                "comes from, clockwise from north, with ux to the east and uy to the north"
            )
