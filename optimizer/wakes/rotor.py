"""How much of a wake's centre deficit a rotor meets, on average over its disc. A radius of 0 takes the hub alone."""

import math

import numpy as np

from optimizer.compiled import inlined
from optimizer.lanes import Real, exp2, minimum
from optimizer.wakes.formulas import LOG2_E

_MOST_TERMS = 84
_GREATEST_A = 40.0  # what so many terms can sum: a wake whose σ is a ninth of the rotor's radius
_PER_FACTORIAL = np.array([1 / math.factorial(order) for order in range(_MOST_TERMS + 2)])


@inlined
def series_terms(rotor_radius_m: float, least_width_m: float) -> int:
    """How many terms `gaussian_cover` needs."""
    root_a = rotor_radius_m / (math.sqrt(2) * least_width_m)
    return int(minimum(4.0 + root_a * (6.0 + root_a), _MOST_TERMS))


@inlined
def gaussian_cover(per_width_m2: Real, offset_m2: float, rotor_radius_m: float, terms: int) -> Real:
    """The mean of exp(−r²/2σ²) over a disc whose centre is √offset_m2 from the wake's.

    With a = R²/2σ² and b = offset²/2σ² it is the non-central χ² CDF over a, summed here as
    e^(−a−b) Σₘ (ab)ᵐ/m! Σₙ aⁿ/(m + n + 1)!, in which no term is negative.
    """
    if rotor_radius_m == 0:
        return exp2(per_width_m2 * (-0.5 * LOG2_E * offset_m2))
    a = per_width_m2 * (0.5 * rotor_radius_m * rotor_radius_m)
    b = per_width_m2 * (0.5 * offset_m2)
    spread = 0.0 * a + 1.0
    if terms == _MOST_TERMS:  # widen so narrow a wake, keeping its integral
        spread = minimum(_GREATEST_A / a, 1.0)
        a, b = a * spread, b * spread
    b = minimum(b, 250.0)  # nothing is left so far out, and the powers stay finite
    product, inner, outer = a * b, 0.0 * a, 0.0 * a
    for order in range(terms, -1, -1):
        inner = inner * a + _PER_FACTORIAL[np.uint64(order + 1)]
        outer = outer * product + inner * _PER_FACTORIAL[np.uint64(order)]
    return exp2((a + b) * -LOG2_E) * outer * spread


@inlined
def circle_cover(wake_radius_m: float, offset_m: float, rotor_radius_m: float) -> float:
    """The share of the rotor that lies inside a circle whose centre is `offset_m` from its own."""
    if offset_m >= wake_radius_m + rotor_radius_m:
        return 0.0
    if offset_m <= wake_radius_m - rotor_radius_m:
        return 1.0
    if offset_m <= rotor_radius_m - wake_radius_m:
        return (wake_radius_m / rotor_radius_m) ** 2
    rotor_to_chord_m = (offset_m**2 + rotor_radius_m**2 - wake_radius_m**2) / (2 * offset_m)
    rotor_angle = math.acos(min(1.0, max(-1.0, rotor_to_chord_m / rotor_radius_m)))
    wake_angle = math.acos(min(1.0, max(-1.0, (offset_m - rotor_to_chord_m) / wake_radius_m)))
    half_chord_m = math.sqrt(max(0.0, rotor_radius_m**2 - rotor_to_chord_m**2))
    lens_m2 = rotor_radius_m**2 * rotor_angle + wake_radius_m**2 * wake_angle - offset_m * half_chord_m
    return min(1.0, max(0.0, lens_m2 / (math.pi * rotor_radius_m**2)))
