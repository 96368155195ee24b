"""Ainslie's eddy-viscosity wake (J. Wind Eng. Ind. Aerodyn. 27, 1988).

The axisymmetric thin-shear-layer equation U ∂U/∂x + V ∂U/∂r = (ε/r) ∂/∂r (r ∂U/∂r) is marched from a Gaussian profile
at 2 diameters. Speeds are over the free speed, and lengths in diameters. On rings that follow the stream tubes, V drops
out, each ring keeps its volume flux, and what one ring loses in momentum the next gains.
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import solve_banded

from optimizer.arrays import Floats
from optimizer.wakes.table import WakeTable

START_D = 2.0
_SHEAR_MIXING = 0.015  # Ainslie's k₁
_VON_KARMAN = 0.4
_PROFILE = 3.56  # the deficit starts as exp(−3.56 (r/b)²)
_LEAST_DEFICIT_A_CT = 0.2
_GREATEST_DEFICIT = 0.95


def initial_deficit(ct: Floats, turbulence: float) -> Floats:
    """Ainslie's fit of the centre deficit at 2 diameters. It reaches zero at a small Ct, so it is held above Ct/5."""
    fitted = ct - 0.05 - (16 * ct - 0.5) * turbulence / 10
    return np.clip(fitted, _LEAST_DEFICIT_A_CT * ct, _GREATEST_DEFICIT)


def _width_d(ct: Floats, centre: Floats) -> Floats:
    """The b at which a Gaussian with this centre deficit holds the rotor's thrust."""
    return np.sqrt(_PROFILE * ct / (8 * centre * (1 - centre / 2)))


def _viscosity(distance_d: float, ct: Floats, centre: Floats, turbulence: float) -> Floats:
    """Mixing by the wake's own shear and by the atmosphere, both still building up before 5.5 diameters."""
    build_up = 1.0 if distance_d >= 5.5 else 0.65 + np.cbrt((distance_d - 4.5) / 23.32)
    return build_up * (_SHEAR_MIXING * _width_d(ct, centre) * centre + _VON_KARMAN**2 * turbulence)


def _radii_squared(flux: Floats, deficit: Floats) -> tuple[Floats, Floats]:
    """Of each ring's outer edge, and of its middle by area. `flux` is ∫ U r dr across the ring."""
    area = 2 * flux / (1 - deficit)
    outer = area.cumsum(axis=1)
    return outer, outer - area / 2


def _diffused(flux: Floats, deficit: Floats, halfway: Floats, mixing: Floats, implicit: float) -> Floats:
    """One step of all thrusts at once, with the rings' radii taken from `halfway`. `mixing` is ε times the step."""
    outer, middle = _radii_squared(flux, halfway)
    exchange = np.zeros_like(deficit)  # with the next ring out; nothing leaves the last
    exchange[:, :-1] = mixing[:, np.newaxis] * 2 * outer[:, :-1] / np.diff(middle)
    exchange, inward = exchange.ravel(), np.roll(exchange.ravel(), 1)
    before = deficit.ravel()
    gain = exchange * (np.roll(before, -1) - before) + inward * (np.roll(before, 1) - before)
    bands = [-implicit * inward, flux.ravel() + implicit * (exchange + inward), -implicit * exchange]
    return deficit + solve_banded((1, 1), np.array(bands), gain, check_finite=False).reshape(deficit.shape)


def solve_wakes(ct: Floats, turbulence: float, distance_d: Floats, radius_d: Floats, refinement: int = 1) -> Floats:
    """Relative deficit `[ct, distance, radius]`. Ct is taken as at most 1; before 2 diameters the first profile holds.

    `refinement` divides the rings' width and the steps downwind.
    """
    ct = np.clip(ct, 1e-6, 1.0)
    centre = initial_deficit(ct, turbulence)
    widest_d = 6 + 8 * np.sqrt(2 * (_VON_KARMAN**2 * turbulence + 0.01) * distance_d[-1])
    edges_d = 0.5 * np.sinh(np.linspace(0, np.arcsinh(widest_d / 0.5), 200 * refinement + 1))
    middle_squared = (edges_d[1:] ** 2 + edges_d[:-1] ** 2) / 2
    deficit = centre[:, np.newaxis] * np.exp(-_PROFILE * middle_squared / _width_d(ct, centre)[:, np.newaxis] ** 2)
    flux = (1 - deficit) * np.diff(edges_d**2) / 2

    field, reached_d = np.empty((len(ct), len(distance_d), len(radius_d))), START_D
    for column, wanted_d in enumerate(distance_d):
        while reached_d < wanted_d - 1e-9:
            step_d = min(0.025 * reached_d / refinement, wanted_d - reached_d)
            mixing = step_d * _viscosity(reached_d + step_d / 4, ct, deficit[:, 0], turbulence)
            halfway = _diffused(flux, deficit, deficit, mixing / 2, implicit=1.0)
            mixing = step_d * _viscosity(reached_d + step_d / 2, ct, halfway[:, 0], turbulence)
            deficit = _diffused(flux, deficit, halfway, mixing, implicit=0.5)
            reached_d += step_d
        for row, (squared, profile) in enumerate(zip(_radii_squared(flux, deficit)[1], deficit, strict=True)):
            field[row, column] = np.interp(radius_d**2, squared, profile, right=0.0)
    return np.maximum(field, 0)


@lru_cache(maxsize=8)
def wakes_by_thrust(turbulence: float, farthest_d: float) -> WakeTable:
    """A table whose first axis is Ct, from 0 to 1, in place of the speed."""
    ct = np.linspace(0, 1, 32)
    distance_d = np.geomspace(START_D, farthest_d, 160)
    radius_d = 0.5 * np.sinh(np.linspace(0, np.arcsinh(120), 240))
    deficit = solve_wakes(ct, turbulence, distance_d, radius_d)
    deficit[0] = 0
    return WakeTable(ct, distance_d, radius_d, deficit.astype(np.float32))
