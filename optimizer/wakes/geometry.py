"""Where a point lies relative to a wake's centre line."""

import math
from typing import Any, NamedTuple

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.lanes import WIDTH, bits_below, load, maximum, minimum
from optimizer.wakes.farm import NONE, Farm, Paths

ABREAST_M = 1e-6  # turbines less far downwind than this stand side by side, whatever the rounding
WEDGE_BITS = 56  # whole blocks that fit in a signed integer


class Heading(NamedTuple):
    """A far-field wind: the unit vector downwind, and the two traced sectors that it lies between."""

    east: float
    north: float
    sector_before: int
    sector_after: int
    share_after: float


@inlined
def heading_of(paths: Paths, grid_direction_deg: float) -> Heading:
    sectors = max(1, paths.offsets.shape[0])
    position = (grid_direction_deg - paths.first_sector_deg) % 360 * sectors / 360
    before, angle = int(position), math.radians(grid_direction_deg)
    return Heading(-math.sin(angle), -math.cos(angle), before % sectors, (before + 1) % sectors, position - before)


@inlined
def downwind_and_left_m(heading: Heading, east_m: float, north_m: float) -> tuple[float, float]:
    return east_m * heading.east + north_m * heading.north, north_m * heading.east - east_m * heading.north


@inlined
def _ground_m(paths: Paths, x: float, y: float) -> float:
    rows, columns = paths.ground_m.shape
    column = minimum(maximum((x - paths.ground_x0) / paths.ground_dx, 0.0), columns - 1)
    row = minimum(maximum((y - paths.ground_y0) / paths.ground_dy, 0.0), rows - 1)
    west, south = int(column), int(row)
    east, north = min(west + 1, columns - 1), min(south + 1, rows - 1)
    to_east, to_north, ground_m = column - west, row - south, paths.ground_m
    lower_m = (1 - to_east) * ground_m[south, west] + to_east * ground_m[south, east]
    upper_m = (1 - to_east) * ground_m[north, west] + to_east * ground_m[north, east]
    return lower_m + to_north * (upper_m - lower_m)


@inlined
def _offset(offsets: Floats, heading: Heading, source: int, station: Any, onward: float, channel: int) -> float:
    turbine, following = np.uint64(source), station + np.uint64(1)
    before, after = (
        offsets[np.uint64(heading.sector_before), turbine],
        offsets[np.uint64(heading.sector_after), turbine],
    )
    here = before[station, channel] + heading.share_after * (after[station, channel] - before[station, channel])
    there = before[following, channel] + heading.share_after * (after[following, channel] - before[following, channel])
    return here + onward * (there - here)


@inlined
def _on_path(paths: Paths, heading: Heading, source: int, downwind_m: float) -> tuple[float, float, float, float]:
    """Offset to the left, lift, arc length and sideways slope. Past its last station a path runs straight on."""
    offsets, last = paths.offsets, paths.offsets.shape[2] - 1
    position = minimum(downwind_m / paths.step_m, last)
    station = np.uint64(minimum(position, last - 1))
    onward, beyond_m = position - station, downwind_m - position * paths.step_m
    return (
        _offset(offsets, heading, source, station, onward, 0),
        _offset(offsets, heading, source, station, onward, 1),
        _offset(offsets, heading, source, station, onward, 2) + beyond_m,
        _offset(offsets, heading, source, station, onward, 3) * maximum(1 - beyond_m / paths.step_m, 0.0),
    )


@inlined
def _centre(farm: Farm, heading: Heading, source: int, downwind_m: float, left_m: float) -> tuple[float, float, float]:
    """The point of the source's hub-height surface that lies so far downwind and to the left."""
    turbine = farm.turbines[source]
    x = turbine.x + downwind_m * heading.east - left_m * heading.north
    y = turbine.y + downwind_m * heading.north + left_m * heading.east
    return x, y, _ground_m(farm.paths, x, y) + turbine.hub_height_m


@inlined
def locate(farm: Farm, heading: Heading, source: int, target: Any) -> tuple[float, float, float]:
    """Distance along the source's wake, to its left and above it, of a `TURBINE` record.

    The distance is 0 for a target that the wake cannot reach at any speed.
    """
    turbine = farm.turbines[np.uint64(source)]
    distance_m, left_m = downwind_and_left_m(heading, target.x - turbine.x, target.y - turbine.y)
    if distance_m < ABREAST_M:
        return 0.0, 0.0, 0.0
    above_m = target.z - turbine.z
    reach_m = turbine.reach_m + (target.diameter_m / 2 if farm.wake.over_disc else 0.0)
    if farm.paths.offsets.shape[0] > 0:
        path_left_m, lift_m, arc_m, slope = _on_path(farm.paths, heading, source, distance_m)
        left_m -= path_left_m
        widest_m = reach_m + turbine.reach_growth * (arc_m + abs(left_m * slope))
        if left_m * left_m > widest_m * widest_m * (1 + slope * slope):
            return 0.0, 0.0, 0.0
        above_m = target.z - _centre(farm, heading, source, distance_m, path_left_m)[2] - lift_m
        left_m /= math.sqrt(1 + slope * slope)
        distance_m = arc_m + left_m * slope
    if distance_m < ABREAST_M or left_m**2 + above_m**2 > (reach_m + turbine.reach_growth * distance_m) ** 2:
        return 0.0, 0.0, 0.0
    return distance_m, left_m, above_m


@inlined
def in_wedge(
    places_m: Floats, first: int, end: int, apex_m: tuple[float, float], wedge: tuple[float, float], sense: float
) -> int:
    """A bit for each of up to WEDGE_BITS `places_m[(downwind, left), n]`, from `first` on, that lies in a wedge.

    Its half-width is `wedge[0]` metres at the apex and grows by `wedge[1]` a metre; with `sense` −1 it opens upwind.
    """
    span, inside = min(WEDGE_BITS, end - first), 0
    for start in range(0, span, WIDTH):
        along_m = (load(places_m, first + start) - apex_m[0]) * sense
        left_m = load(places_m, places_m.shape[1] + first + start) - apex_m[1]
        wedge_m = wedge[0] + wedge[1] * along_m
        inside |= (bits_below(left_m * left_m, wedge_m * wedge_m) & bits_below(0.0, along_m)) << start
    return inside & (1 << span) - 1


@inlined
def sort_downwind(farm: Farm, heading: Heading, order: Ints, downwind_m: Floats, left_m: Floats) -> None:
    """Put `order` upwind first, with each rank's coordinates. It is quick when the last wind was nearly the same."""
    one = np.uint64(1)
    for rank in range(len(order)):
        index, place = order[rank], np.uint64(rank)
        turbine = farm.turbines[np.uint64(index)]
        down_m, side_m = downwind_and_left_m(heading, turbine.x, turbine.y)
        while place > 0 and (downwind_m[place - one], order[place - one]) > (down_m, index):
            before = place - one
            order[place], downwind_m[place], left_m[place] = order[before], downwind_m[before], left_m[before]
            place = before
        order[place], downwind_m[place], left_m[place] = index, down_m, side_m


@kernel
def find_pairs(farm: Farm, grid_direction_deg: float) -> tuple[Ints, Ints, Floats]:
    """The turbines upwind first; (source, target) of each pair that can interact; and what `locate` gives for it."""
    count, heading = len(farm.turbines), heading_of(farm.paths, grid_direction_deg)
    order = np.arange(count)
    sort_downwind(farm, heading, order, np.empty(count), np.empty(count))
    ends, places_m, found = np.empty((count * count // 2, 2), np.int64), np.empty((count * count // 2, 3)), 0
    for rank in range(0 if farm.wake.model == NONE else count):
        for target in order[rank + 1 :]:
            distance_m, left_m, above_m = locate(farm, heading, order[rank], farm.turbines[target])
            if distance_m > 0:
                ends[found, 0], ends[found, 1] = order[rank], target
                places_m[found, 0], places_m[found, 1], places_m[found, 2] = distance_m, left_m, above_m
                found += 1
    return order, ends[:found], places_m[:found]


@kernel
def trace_centre_lines(farm: Farm, grid_direction_deg: float, downwind_m: Floats, lines: Floats) -> None:
    """Fill `lines[(x, y, z, arc length), turbine, station]`, given `downwind_m[turbine, station]`."""
    heading = heading_of(farm.paths, grid_direction_deg)
    for source in range(len(farm.turbines)):
        for station in range(downwind_m.shape[1]):
            down_m = downwind_m[source, station]
            x, y, _ = _centre(farm, heading, source, down_m, 0.0)
            z, arc_m = farm.turbines[source].z, down_m
            if farm.paths.offsets.shape[0] > 0:
                left_m, lift_m, arc_m, _ = _on_path(farm.paths, heading, source, down_m)
                x, y, z = _centre(farm, heading, source, down_m, left_m)
                z += lift_m
            for channel, value in enumerate((x, y, z, arc_m)):
                lines[channel, source, station] = value
