"""How much of a wake's centre deficit a rotor meets, on average over its disc. A radius of 0 takes the hub alone."""

import math

import numpy as np

from optimizer.arrays import Floats
from optimizer.compiled import inlined
from optimizer.lanes import Real, exp2, if_below, maximum, minimum, polynomial, sqrt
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


def _segment_coefficients() -> list[float]:
    """A segment of depth t radii holds t^1.5 times this polynomial of its circle, within 1e-11 for t up to 1."""

    def smooth_part(depth: Floats) -> Floats:
        angle = 4 * np.arcsin(np.sqrt(depth / 2))
        return (angle - np.sin(angle)) / (2 * np.pi) / depth**1.5

    fit = np.polynomial.Chebyshev.interpolate(smooth_part, 11, domain=[0, 1])
    return list(map(float, fit.convert(kind=np.polynomial.Polynomial).coef))


_smooth_part = polynomial(_segment_coefficients())


@inlined
def _segment_share(to_chord: Real) -> Real:
    """The share of a circle beyond a chord that is so many radii from its centre: exactly 0 from 1, and 1 from −1."""
    depth = maximum(1.0 - maximum(to_chord, 0.0 - to_chord), 0.0)
    smaller = depth * sqrt(depth) * _smooth_part(depth)
    return if_below(to_chord, 0.0, 1.0 - smaller, smaller)


@inlined
def disc_cover(wake_radius_m: Real, offset_m: Real, rotor_radius_m: Real) -> Real:
    """The share of a disc that lies inside a circle whose centre is `offset_m` from its own."""
    per_radius_m = 1.0 / rotor_radius_m
    wake, offset = wake_radius_m * per_radius_m, maximum(offset_m * per_radius_m, 1e-12)
    to_chord = (offset * offset + (1.0 - wake * wake)) * (0.5 / offset)
    return minimum(_segment_share(to_chord) + wake * wake * _segment_share((offset - to_chord) / wake), 1.0)


@inlined
def circle_cover(wake_radius_m: Real, offset_m: float, rotor_radius_m: float) -> Real:
    if rotor_radius_m == 0:
        return if_below(offset_m, wake_radius_m, 1.0, 0.0)
    return disc_cover(wake_radius_m, offset_m, rotor_radius_m)
