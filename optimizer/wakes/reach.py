"""How far to the side a wake matters, so that most pairs of turbines cost nothing."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.compiled import kernel
from optimizer.lanes import maximum
from optimizer.wakes.farm import EDDY_VISCOSITY, JENSEN, LEARNED, Farm, Wake
from optimizer.wakes.formulas import wake_shape
from optimizer.wakes.scalar import POINT, mean_deficit

# There a Gaussian is a millionth of its centre deficit, which changes a yield by far less than a millionth.
_NEGLIGIBLE_SIGMAS = 5.25
_FAINT_CT = 0.02  # Ishihara's wake widens without limit as it fades


@kernel
def set_reach(wake: Wake, turbines: NDArray[Any], skip_nothing: bool) -> None:
    """Fill in the bounds on each turbine's wake. Widths are monotonic in Ct, so its extremes decide them."""
    for index in range(len(turbines)):
        turbine = turbines[index]
        weak = wake_shape(wake, turbine, turbine.least_ct)
        faint = wake_shape(wake, turbine, max(turbine.least_ct, _FAINT_CT))
        strong = wake_shape(wake, turbine, turbine.greatest_ct)
        turbine.least_width_m, turbine.least_growth = min(weak[0], strong[0]), min(weak[1], strong[1])
        widths = 1.0 if wake.model == JENSEN else _NEGLIGIBLE_SIGMAS
        turbine.reach_m, turbine.reach_growth = widths * max(faint[0], strong[0]), widths * strong[1]
        if wake.model >= EDDY_VISCOSITY:
            reach_d = wake.tables.reach_d[wake.tables.table_of[turbine.kind, POINT]]
            turbine.reach_m, turbine.reach_growth = reach_d[0] * turbine.diameter_m, reach_d[1]
        elif skip_nothing and wake.model != JENSEN:
            turbine.reach_m = math.inf
        if wake.cutoff_d.shape[1] > 0:
            turbine.reach_m = turbine.reach_growth = 0.0
            for radius_d in wake.cutoff_d[turbine.kind]:
                turbine.reach_m = max(turbine.reach_m, radius_d * turbine.diameter_m)


@kernel
def wake_wedges(farm: Farm) -> Floats:
    """[sector, turbine, (half-width at the hub in m, its growth)] of a wedge that holds all that `locate` accepts.

    It lies along the far-field wind, and serves from that sector to the next.
    """
    offsets, count = farm.paths.offsets, len(farm.turbines)
    sectors, margin_m = len(offsets), 0.0
    for index in range(count if farm.wake.over_disc else 0):
        margin_m = max(margin_m, farm.turbines[index].diameter_m / 2)
    bends = np.zeros((max(sectors, 1), count, 3))  # the greatest sideways drift and length a metre downwind, and slope
    for sector in range(sectors):
        for index in range(count):
            path, drift, stretch, slope = offsets[sector, index], 0.0, 0.0, abs(offsets[sector, index, 0, 3])
            for station in range(1, len(path)):
                per_m = 1 / (station * farm.paths.step_m)
                drift, stretch = (
                    maximum(drift, abs(path[station, 0]) * per_m),
                    maximum(stretch, path[station, 2] * per_m),
                )
                slope = maximum(slope, abs(path[station, 3]))
            bends[sector, index, 0], bends[sector, index, 1], bends[sector, index, 2] = drift, stretch, slope
    wedges = np.empty((len(bends), count, 2))
    for sector in range(len(bends)):
        for index in range(count):
            turbine, one, two = farm.turbines[index], bends[sector, index], bends[(sector + 1) % len(bends), index]
            drift, stretch, slope = max(one[0], two[0]), max(one[1], two[1], 1.0), max(one[2], two[2])
            room = 1 / math.hypot(1, slope) - turbine.reach_growth * slope
            wedges[sector, index, 0] = (turbine.reach_m + margin_m + 1e-3) / room if room > 0 else math.inf
            wedges[sector, index, 1] = drift + turbine.reach_growth * stretch / room if room > 0 else 0.0
    return wedges


@kernel
def find_cutoff_radii(wake: Wake, types: NDArray[Any], cutoff: float, radii_d: Floats) -> None:
    """Brogna's exclusion radius by type and key: the widest that a deficit of `cutoff` gets from 2 to 40 diameters."""
    for kind in range(len(types)):
        turbine = types[kind]
        for index in range(radii_d.shape[1]):
            key = index * wake.cutoff_key_step
            ct = 1.0 if wake.model == LEARNED else key
            widest_m = 0.0
            for quarter_d in range(8, 161):
                distance_m, step_m = quarter_d / 4 * turbine.diameter_m, turbine.diameter_m / 16
                while step_m > 1e-5 * turbine.diameter_m:
                    if mean_deficit(wake, turbine, ct, key, distance_m, widest_m + step_m, (POINT, 0.0)) >= cutoff:
                        widest_m += step_m
                    else:
                        step_m /= 2
            radii_d[kind, index] = widest_m / turbine.diameter_m
