"""The wake models that have a closed form. Each function takes one thrust coefficient, or a block of them."""

import math
from typing import Any

from optimizer.compiled import inlined
from optimizer.lanes import Real, exp2, log, maximum, minimum, sqrt
from optimizer.wakes.farm import BASTANKHAH, ISHIHARA, Wake

# Width (σ, or Jensen's radius) at the rotor in metres, its growth a metre, and three constants of the deficit.
Shape = tuple[Real, Real, Real, Real, Real]
LOG2_E = 1 / math.log(2)


@inlined
def _bastankhah_shape(wake: Wake, turbine: Any, ct: Real) -> Shape:
    """Bastankhah and Porté-Agel (2014)."""
    zero = 0.0 * ct
    width_d = zero + wake.initial_width_d
    if wake.initial_width_d == 0:
        width_d = 0.2 * sqrt(0.5 + 0.5 / sqrt(1.0 - minimum(ct, 0.899)))
    diameter_m = turbine.diameter_m
    return width_d * diameter_m, zero + turbine.growth, ct * (diameter_m * diameter_m / 8), zero, zero


@inlined
def _ishihara_shape(wake: Wake, turbine: Any, ct: Real) -> Shape:
    """Ishihara and Qian (2018)."""
    log2_ct = log(maximum(ct, 1e-9)) * LOG2_E
    log2_turbulence = math.log2(wake.turbulence)
    return (
        exp2(-0.25 * log2_ct + 0.17 * log2_turbulence) * (0.23 * turbine.diameter_m),
        exp2(1.07 * log2_ct + 0.2 * log2_turbulence) * 0.11,
        exp2(-0.75 * log2_ct + 0.17 * log2_turbulence) * 0.93,
        exp2(0.6 * log2_ct + 0.2 * log2_turbulence) * (0.42 / turbine.diameter_m),
        exp2(-0.25 * log2_ct - 0.7 * log2_turbulence) * 0.15,
    )


@inlined
def _jensen_shape(wake: Wake, turbine: Any, ct: Real) -> Shape:
    """Jensen (1983). The expanded radius has no limit as Ct nears 1, so it stops growing at 0.99."""
    zero = 0.0 * ct
    radius_m = zero + turbine.diameter_m / 2
    if wake.expanded:
        radius_m = radius_m * sqrt(0.5 + 0.5 / sqrt(1.0 - minimum(ct, 0.99)))
    strength_m2 = (1.0 - sqrt(1.0 - minimum(ct, 1.0))) * radius_m * radius_m
    return radius_m, zero + turbine.growth, strength_m2, zero, zero


@inlined
def wake_shape(wake: Wake, turbine: Any, ct: Real) -> Shape:
    """What a wake takes from its source alone."""
    if wake.model == BASTANKHAH:
        return _bastankhah_shape(wake, turbine, ct)
    if wake.model == ISHIHARA:
        return _ishihara_shape(wake, turbine, ct)
    return _jensen_shape(wake, turbine, ct)


@inlined
def width_m(shape: Shape, distance_m: float) -> Real:
    return shape[0] + shape[1] * distance_m


@inlined
def centre_deficit(model: int, shape: Shape, diameter_m: float, distance_m: float, per_width_m2: Real) -> Real:
    """Relative deficit on the centre line. `per_width_m2` is one over the squared width there."""
    if model == BASTANKHAH:
        return 1.0 - sqrt(maximum(1.0 - shape[2] * per_width_m2, 0.0))
    if model == ISHIHARA:
        nearness = diameter_m / (diameter_m + distance_m)
        root = shape[2] + shape[3] * distance_m + shape[4] * (nearness * nearness)
        return 1.0 / (root * root)
    return shape[2] * per_width_m2
