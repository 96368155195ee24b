"""Compiled tracing of wake paths.

In advance, a streamline is traced from every node of an even grid to the plane one step further downwind. A wake's
path is then these segments joined end to end, each interpolated at the point where the last one ended. It passes
through the hub, moves smoothly with it, and leaves no gap where streamlines part or end.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats, Singles
from optimizer.compiled import inlined, kernel
from optimizer.terrain.sampling import Frame, bilinear, neighbours

STEP_M = 100.0
SUBSTEPS = 4
LEFT, RISE, EXTRA_LENGTH = range(3)  # what a segment holds
NO_GROUND = np.zeros((0, 0), np.float32)

_SIDE_BY_SIDE = 12
# How far a path has come. Its altitude leaves out the hub's height.
_HEAD = np.dtype(
    [(name, "u8") for name in ("sector", "turbine")]
    + [(name, "f8") for name in ("x", "y", "hub_height", "east", "north", "left", "altitude", "length", "swerve")],
    align=True,
)


@kernel
def trace_flow(
    drift: Singles, climb: Singles, frame: Frame, x: Floats, y: Floats, wind: tuple[float, float], segments: Singles
) -> None:
    """Midpoint rule through rasters of the leftward and upward metres for each metre downwind."""
    east, north = wind
    ahead = STEP_M / SUBSTEPS
    for row in range(len(y)):
        for column in range(len(x)):
            left = rise = length = 0.0
            slope = bilinear(drift, frame, x[column], y[row])
            for substep in range(SUBSTEPS):
                along, beside = (substep + 0.5) * ahead, left + slope * ahead / 2
                at_x, at_y = x[column] + along * east - beside * north, y[row] + along * north + beside * east
                slope, up = bilinear(drift, frame, at_x, at_y), bilinear(climb, frame, at_x, at_y)
                left += slope * ahead
                rise += up * ahead
                length += (math.sqrt(1 + slope**2 + up**2) - 1) * ahead
            segments[row, column, LEFT] = left
            segments[row, column, RISE] = rise
            segments[row, column, EXTRA_LENGTH] = length


@kernel
def trace_ground(
    ground: Singles, frame: Frame, x: Floats, y: Floats, wind: tuple[float, float], segments: Singles
) -> None:
    """Add what following the ground's rise and fall adds to the length of each segment."""
    east, north = wind
    ahead = STEP_M / SUBSTEPS
    for row in range(len(y)):
        for column in range(len(x)):
            left = segments[row, column, LEFT] / SUBSTEPS
            level = math.sqrt(ahead**2 + left**2)
            step_x, step_y = ahead * east - left * north, ahead * north + left * east
            last = bilinear(ground, frame, x[column], y[row])
            for substep in range(1, SUBSTEPS + 1):
                here = bilinear(ground, frame, x[column] + substep * step_x, y[row] + substep * step_y)
                segments[row, column, EXTRA_LENGTH] += math.sqrt(level**2 + (here - last) ** 2) - level
                last = here


@inlined
def _segment_at(segments: Singles, frame: Frame, x: float, y: float) -> tuple[float, float, float]:
    west, east, to_east = neighbours((x - frame[0]) * frame[2], segments.shape[1])
    south, north, to_north = neighbours((y - frame[1]) * frame[3], segments.shape[0])
    a, b, c, d = segments[south, west], segments[south, east], segments[north, west], segments[north, east]
    to_d = np.float32(to_east * to_north)
    to_b, to_c = np.float32(to_east) - to_d, np.float32(to_north) - to_d
    to_a = np.float32(1) - to_b - to_c - to_d
    return (
        to_a * a[LEFT] + to_b * b[LEFT] + to_c * c[LEFT] + to_d * d[LEFT],
        to_a * a[RISE] + to_b * b[RISE] + to_c * c[RISE] + to_d * d[RISE],
        to_a * a[EXTRA_LENGTH] + to_b * b[EXTRA_LENGTH] + to_c * c[EXTRA_LENGTH] + to_d * d[EXTRA_LENGTH],
    )


@inlined
def _advance(
    segments: Singles, frame: Frame, ground: Singles, ground_frame: Frame, heads: NDArray[Any], paths: Floats
) -> None:
    """Several paths go side by side, since each look-up must wait for the last one of its own path."""
    for station in range(paths.shape[2]):
        for head in heads:
            swerve, rise, extra = _segment_at(segments[head.sector], frame, head.x, head.y)
            lift = head.altitude - bilinear(ground, ground_frame, head.x, head.y) if ground.size else 0.0
            out = paths[head.sector, head.turbine, np.uint64(station)]
            out[0], out[1], out[2] = head.left, max(lift, -head.hub_height), head.length
            out[3] = (swerve + (head.swerve if station else swerve)) * (0.5 / STEP_M)
            head.x += STEP_M * head.east - swerve * head.north
            head.y += STEP_M * head.north + swerve * head.east
            head.left += swerve
            head.altitude += rise
            head.length += STEP_M + extra
            head.swerve = swerve


@kernel
def join_segments(
    segments: Singles, frame: Frame, winds: Floats, ground: Singles, ground_frame: Frame, hubs: Floats, paths: Floats
) -> None:
    """Fill `paths[sector, turbine, station, 4]` from `segments[sector, row, column, 3]` for hubs of x, y, height.

    An empty `ground` means that the paths follow it, with no lift.
    """
    sectors, turbines = paths.shape[:2]
    heads = np.zeros(sectors * turbines, _HEAD)
    for index, head in enumerate(heads):
        head.sector, head.turbine = divmod(index, turbines)
        head.x, head.y, head.hub_height = hubs[head.turbine, 0], hubs[head.turbine, 1], hubs[head.turbine, 2]
        head.east, head.north = winds[head.sector, 0], winds[head.sector, 1]
        head.altitude = bilinear(ground, ground_frame, head.x, head.y) if ground.size else 0.0
    for first in range(0, len(heads), _SIDE_BY_SIDE):
        _advance(segments, frame, ground, ground_frame, heads[first : first + _SIDE_BY_SIDE], paths)
