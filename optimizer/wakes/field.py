"""Wakes between the turbines, for drawing."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.compiled import kernel
from optimizer.wakes.farm import Farm
from optimizer.wakes.geometry import heading_of, locate, trace_centre_lines
from optimizer.wakes.scalar import POINT, mean_deficit, table_key, thrust, wake_radius_m
from optimizer.wakes.solver import waked_ms


@dataclass(frozen=True, eq=False)
class WakeTubes:
    """Each wake's centre line, as [turbine, station]. A turbine that stands still has a radius of 0."""

    x: Floats
    y: Floats
    z: Floats  # altitude
    radius_m: Floats
    deficit: Floats  # relative, on the centre line


@kernel
def add_wakes(
    farm: Farm,
    grid_direction_deg: float,
    free_ms: Floats,
    thrust_speed_ms: Floats,
    points: NDArray[Any],
    speed_ms: Floats,
) -> None:
    """Turn `speed_ms`, the free speed at `TURBINE` records with no rotor, into the waked speed."""
    wake, heading, sums = farm.wake, heading_of(farm.paths, grid_direction_deg), np.zeros(len(points))
    for source in range(len(farm.turbines)):
        turbine, ct = farm.turbines[source], thrust(farm, source, thrust_speed_ms[source])
        key = table_key(wake, turbine, ct, thrust_speed_ms[source])
        for point in range(len(points)):
            distance_m, left_m, above_m = locate(farm, heading, source, points[point])
            if distance_m > 0:
                offset_m = np.sqrt(left_m**2 + above_m**2)
                lost_ms = free_ms[source] * mean_deficit(wake, turbine, ct, key, distance_m, offset_m, (POINT, 0.0))
                sums[point] += lost_ms**2 if wake.squared else lost_ms
    for point in range(len(points)):
        speed_ms[point] = waked_ms(wake, speed_ms[point], sums[point])


@kernel
def _size_tubes(farm: Farm, thrust_speed_ms: Floats, arc_m: Floats, radius_m: Floats, deficit: Floats) -> None:
    for source in range(len(farm.turbines)):
        turbine, ct = farm.turbines[source], thrust(farm, source, thrust_speed_ms[source])
        key = table_key(farm.wake, turbine, ct, thrust_speed_ms[source])
        for station, distance_m in enumerate(arc_m[source]):
            radius_m[source, station] = wake_radius_m(farm, source, thrust_speed_ms[source], distance_m)
            deficit[source, station] = mean_deficit(farm.wake, turbine, ct, key, distance_m, 0.0, (POINT, 0.0))


def wake_tubes(farm: Farm, grid_direction_deg: float, thrust_speed_ms: Floats, downwind_d: Floats) -> WakeTubes:
    lines = np.empty((6, len(farm.turbines), len(downwind_d)))
    trace_centre_lines(farm, grid_direction_deg, np.outer(farm.turbines["diameter_m"], downwind_d), lines)
    x, y, z, arc_m, radius_m, deficit = lines
    _size_tubes(farm, thrust_speed_ms, arc_m, radius_m, deficit)
    return WakeTubes(x, y, z, radius_m, deficit)
