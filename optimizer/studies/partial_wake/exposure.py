"""Exposure to partial wake, quick enough for a search to penalise."""

import math

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.compiled import kernel
from optimizer.energy.farm_model import farm_model
from optimizer.layout import Layout
from optimizer.studies.compass import typical_speed_ms
from optimizer.wakes.farm import Farm
from optimizer.wakes.geometry import heading_of, locate
from optimizer.wakes.scalar import wake_radius_m


def mean_exposure(case: Case, layout: Layout) -> float:
    """The share of the time in which this farm's turbines can run that they spend in partial wake, 0 to 1.

    Unlike the full study, it takes every wake's circle at one typical free speed.
    """
    own, model = ~layout.neighbour, farm_model(case.with_wake(rotor="disc"))
    if not own.any():
        return 0.0
    farm, bins = model.farm(layout), model.bins
    running_ms = model.running_speeds_ms(layout)
    weight = model.probability(layout) @ np.isin(bins.speed_ms, running_ms)
    blows = weight.any(axis=1)
    if not blows.any():
        return 0.0
    direction_deg, weight = bins.direction_deg[blows], weight[blows]
    ratio = model.speed_ratio(layout.x, layout.y, farm.turbines["hub_height_m"], direction_deg)
    partial = in_partial_wake(farm, model.grid_direction_deg(direction_deg), ratio * typical_speed_ms(bins, running_ms))
    return float(((partial * weight).sum(axis=0) / np.maximum(weight.sum(axis=0), 1e-300))[own].mean())


@kernel
def in_partial_wake(farm: Farm, grid_direction_deg: Floats, free_ms: Floats) -> Floats:
    """1 or 0 for each `[direction, turbine]`."""
    count = len(farm.turbines)
    partial = np.zeros(free_ms.shape)
    for d in range(len(grid_direction_deg)):
        heading = heading_of(farm.paths, grid_direction_deg[d])
        for target in range(count):
            rotor_m = farm.turbines[target].diameter_m / 2
            for source in range(count):
                distance_m, left_m, above_m = locate(farm, heading, source, farm.turbines[target])
                if distance_m == 0:
                    continue
                wake_m = wake_radius_m(farm, source, free_ms[d, source], distance_m)
                if wake_m > 0 and wake_m - rotor_m < math.sqrt(left_m * left_m + above_m * above_m) < wake_m + rotor_m:
                    partial[d, target] = 1.0
                    break
    return partial
