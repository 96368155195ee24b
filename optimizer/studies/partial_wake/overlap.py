"""How much of each rotor lies inside each wake's circle, and how unevenly the rotor is loaded."""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.wakes.farm import Farm
from optimizer.wakes.rotor import circle_cover
from optimizer.wakes.scalar import deficit, wake_radius_m

CLEAR, FULL, PARTIAL = 0, 1, 2  # a rotor takes the highest state that any wake gives it
SPOKES, RINGS = 24, 4
FAINT_DEFICIT = 1e-4

# Points that each stand for an equal area of the unit disc, [spoke, ring]. Rings are staggered within a spoke's
# sector, so that the edge of a top-hat wake crosses them one at a time.
_ANGLE = (np.arange(SPOKES)[:, None] + np.array([3, 7, 1, 5]) / 8) * 2 * np.pi / SPOKES
_RADIUS = np.sqrt((np.arange(RINGS) + 0.5) / RINGS)
_RIGHT, _UP = _RADIUS * np.cos(_ANGLE), _RADIUS * np.sin(_ANGLE)


class Crossings(NamedTuple):
    """Where each wake's centre passes each rotor that it may reach, seen from upwind."""

    source: Ints
    target: Ints
    distance_m: Floats
    right_m: Floats
    up_m: Floats
    rotor_radius_m: Floats  # [turbine]


@kernel
def covers(farm: Farm, crossings: Crossings, thrust_speed_ms: Floats) -> tuple[Floats, Floats, Ints]:
    """The covered fraction and the wake's radius for each crossing, and each turbine's state, in one wind."""
    covered, radius_m = np.zeros(len(crossings.source)), np.zeros(len(crossings.source))
    state = np.zeros(len(thrust_speed_ms), np.int64)
    for pair, source in enumerate(crossings.source):
        radius_m[pair] = wake_radius_m(farm, source, thrust_speed_ms[source], crossings.distance_m[pair])
        if radius_m[pair] > 0:
            target, offset_m = crossings.target[pair], np.hypot(crossings.right_m[pair], crossings.up_m[pair])
            covered[pair] = circle_cover(radius_m[pair], offset_m, crossings.rotor_radius_m[target])
            if covered[pair] > 0:
                state[target] = max(state[target], FULL if covered[pair] >= 1 else PARTIAL)
    return covered, radius_m, state


@kernel
def deficits(farm: Farm, crossings: Crossings, thrust_speed_ms: Floats) -> Floats:
    found = np.zeros(len(crossings.source))
    for pair, source in enumerate(crossings.source):
        offset_m = np.hypot(crossings.right_m[pair], crossings.up_m[pair])
        found[pair] = deficit(
            farm, source, crossings.target[pair], thrust_speed_ms[source], crossings.distance_m[pair], offset_m
        )
    return found


@kernel
def imbalances(
    at_points: Farm, crossings: Crossings, thrust_speed_ms: Floats, free_ms: Floats, squared: bool
) -> Floats:
    """Each rotor's difference in u² between two halves over their sum, for the diameter that makes it greatest.

    `at_points` is the farm with `rotor: centre`, whose deficits hold at a point.
    """
    total = np.zeros((len(free_ms), SPOKES, RINGS))
    for pair, source in enumerate(crossings.source):
        target, speed_ms, distance_m = crossings.target[pair], thrust_speed_ms[source], crossings.distance_m[pair]
        right_m, up_m, rotor_m = crossings.right_m[pair], crossings.up_m[pair], crossings.rotor_radius_m[target]
        rim_m = np.hypot(right_m, up_m) - rotor_m
        if rim_m > 0 and deficit(at_points, source, target, speed_ms, distance_m, rim_m) < FAINT_DEFICIT:
            continue
        for spoke in range(SPOKES):
            for ring in range(RINGS):
                across_m, above_m = rotor_m * _RIGHT[spoke, ring] - right_m, rotor_m * _UP[spoke, ring] - up_m
                offset_m = np.sqrt(across_m * across_m + above_m * above_m)
                wake_ms = deficit(at_points, source, target, speed_ms, distance_m, offset_m) * free_ms[source]
                total[target, spoke, ring] += wake_ms * wake_ms if squared else wake_ms
    found, load = np.zeros(len(free_ms)), np.empty(SPOKES)
    for turbine in range(len(free_ms)):
        for spoke in range(SPOKES):
            load[spoke] = 0.0
            for summed in total[turbine, spoke]:
                load[spoke] += max(0.0, free_ms[turbine] - (np.sqrt(summed) if squared else summed)) ** 2
        found[turbine] = _greatest_imbalance(load)
    return found


@inlined
def _greatest_imbalance(load: Floats) -> float:
    half = SPOKES // 2
    whole = difference = greatest = 0.0
    for spoke in range(half):
        whole += load[spoke] + load[spoke + half]
        difference += load[spoke] - load[spoke + half]
    for spoke in range(half):
        greatest = max(greatest, abs(difference))
        difference -= 2 * (load[spoke] - load[spoke + half])
    return greatest / whole if whole > 0 else 0.0
