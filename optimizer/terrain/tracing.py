"""Compiled tracing of wake paths.

In advance, a streamline is traced from every node of an even grid to the plane one step further downwind. A wake's
path is then these segments joined end to end, each interpolated at the point where the last one ended. It passes
through the hub, moves smoothly with it, and leaves no gap where streamlines part or end.
"""

import math

import numpy as np

from optimizer.arrays import Floats, Singles
from optimizer.compiled import kernel
from optimizer.terrain.sampling import Frame, bilinear, neighbours

STEP_M = 100.0
SUBSTEPS = 4
LEFT, RISE, EXTRA_LENGTH = range(3)  # what a segment holds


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


@kernel
def join_segments(
    segments: Singles, frame: Frame, winds: Floats, ground: Singles, ground_frame: Frame, hubs: Floats, paths: Floats
) -> None:
    """Fill `paths[sector, turbine, station, 4]` from `segments[sector, row, column, 3]` for hubs of x, y, height.

    An empty `ground` means that the paths follow it, with no lift.
    """
    sectors, turbines, stations = paths.shape[:3]
    paths[:, :, 0] = 0.0
    # Paths advance side by side: each look-up waits for the last one of its own path, but not for the others.
    for turbine in range(turbines):
        for station in range(1, stations):
            along = (station - 1) * STEP_M
            for sector in range(sectors):
                east, north, left = winds[sector, 0], winds[sector, 1], paths[sector, turbine, station - 1, 0]
                x, y = hubs[turbine, 0] + along * east - left * north, hubs[turbine, 1] + along * north + left * east
                west, right, to_east = neighbours((x - frame[0]) * frame[2], segments.shape[2])
                south, top, to_north = neighbours((y - frame[1]) * frame[3], segments.shape[1])
                both = to_east * to_north
                for channel in range(3):
                    paths[sector, turbine, station, channel] = (
                        paths[sector, turbine, station - 1, channel]
                        + (1 - to_east - to_north + both) * segments[sector, south, west, channel]
                        + (to_east - both) * segments[sector, south, right, channel]
                        + (to_north - both) * segments[sector, top, west, channel]
                        + both * segments[sector, top, right, channel]
                    )
        hub_x, hub_y, hub_height = hubs[turbine, 0], hubs[turbine, 1], hubs[turbine, 2]
        base = bilinear(ground, ground_frame, hub_x, hub_y) if ground.size else 0.0
        for sector in range(sectors):
            east, north = winds[sector, 0], winds[sector, 1]
            for station in range(stations):
                along, left, lift = station * STEP_M, paths[sector, turbine, station, 0], 0.0
                if ground.size:
                    x, y = hub_x + along * east - left * north, hub_y + along * north + left * east
                    lift = paths[sector, turbine, station, 1] + base - bilinear(ground, ground_frame, x, y)
                before, after = max(station - 1, 0), min(station + 1, stations - 1)
                swerve = paths[sector, turbine, after, 0] - paths[sector, turbine, before, 0]
                paths[sector, turbine, station, 1] = max(lift, -hub_height)
                paths[sector, turbine, station, 2] += along
                paths[sector, turbine, station, 3] = swerve * (0.5 / STEP_M if after - before == 2 else 1 / STEP_M)


NO_GROUND = np.zeros((0, 0), np.float32)
