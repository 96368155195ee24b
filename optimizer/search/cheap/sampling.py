"""Kernels that read the engine's wakes and curves into the cheap model's tables."""

import math

import numpy as np

from optimizer.arrays import Floats
from optimizer.compiled import kernel, routine
from optimizer.search.cheap.model import DISTANCES, DISTANCES_A_PROFILE, PROFILE_POINTS
from optimizer.wakes.farm import Farm
from optimizer.wakes.scalar import deficit, power_kw

WIDEST_RAD = 1.5
TYPICAL_DISTANCE_D = 7.0


@routine
def _deficit_at(farm: Farm, source: int, target: int, speed_ms: float, distance_m: float, angle_rad: float) -> float:
    return deficit(farm, source, target, speed_ms, distance_m * math.cos(angle_rad), distance_m * math.sin(angle_rad))


@kernel
def sample_fan(
    farm: Farm, source: int, target: int, speed_ms: float, scale_m: float, faintest: float
) -> tuple[Floats, Floats]:
    """`[distance, (half-width in radians, deficit on the axis)]`, and the profiles across relative to the axis."""
    reach = np.zeros((DISTANCES + 2, 2))
    profile = np.zeros((DISTANCES // DISTANCES_A_PROFILE + 1, PROFILE_POINTS + 2))
    for row in range(1, DISTANCES + 2):
        distance_m = scale_m * max(DISTANCES / row - 1, 1e-3)
        peak = _deficit_at(farm, source, target, speed_ms, distance_m, 0.0)
        if peak <= 0:
            continue
        inner, outer = 0.0, WIDEST_RAD
        for _ in range(22):
            middle = (inner + outer) / 2
            if _deficit_at(farm, source, target, speed_ms, distance_m, middle) > min(faintest, 0.1 * peak):
                inner = middle
            else:
                outer = middle
        # The profile falls to nothing in one further point, so that even a top hat is continuous.
        reach[row, 0], reach[row, 1] = inner * PROFILE_POINTS / (PROFILE_POINTS - 1), peak
        if row % DISTANCES_A_PROFILE == DISTANCES_A_PROFILE // 2 or row == DISTANCES:
            for point in range(PROFILE_POINTS):
                angle_rad = inner * point / (PROFILE_POINTS - 1)
                found = _deficit_at(farm, source, target, speed_ms, distance_m, angle_rad)
                profile[row // DISTANCES_A_PROFILE, point] = found / peak
    return reach, profile


@kernel
def sample_curves(farm: Farm, turbine: int, speed_ms: Floats, strengths: bool) -> Floats:
    """At each speed, the power; or the strength of the wake, as its deficit summed across at a typical distance."""
    found = np.zeros(len(speed_ms))
    distance_m = TYPICAL_DISTANCE_D * farm.turbines[turbine].diameter_m
    for index, speed in enumerate(speed_ms):
        if not strengths:
            found[index] = power_kw(farm, turbine, speed)
        for step in range(12 if strengths else 0):
            found[index] += _deficit_at(farm, turbine, turbine, speed, distance_m, 0.02 * step)
    return found


@routine
def sum_winds(weight: Floats, terms: Floats, level: Floats, sums: Floats) -> None:
    """Fill `sums[direction, node, 4]` from `weight[direction, node, speed]` and `terms[direction, level, speed, 4]`.

    `level[direction, node]` places the node's speed ratio among the levels. An axis of length 1 serves for all.
    """
    for direction in range(sums.shape[0]):
        by_level = terms[direction if len(terms) > 1 else 0]
        for node in range(sums.shape[1]):
            below = min(int(level[direction, node]), len(by_level) - 2)
            above = level[direction, node] - below
            by_speed = weight[direction, node if weight.shape[1] > 1 else 0]
            for speed in range(len(by_speed)):
                for term in range(4):
                    low, high = by_level[below, speed, term], by_level[below + 1, speed, term]
                    sums[direction, node, term] += by_speed[speed] * (low + above * (high - low))
