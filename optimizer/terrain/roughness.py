"""How changes of roughness upwind alter the speed: internal boundary layers, after the European Wind Atlas.

A patch of roughness z₀ that reaches from a point to a fetch x upwind, amid land of the reference roughness, changes
the speed at the point by a factor F(z₀, x). A strip between two fetches therefore contributes F(far)/F(near), and the
strips along a line upwind multiply.
"""

import numpy as np
from scipy.special import lambertw

from optimizer.arrays import Floats, Singles
from optimizer.compiled import kernel
from optimizer.grid import Grid, Raster
from optimizer.terrain.orography import VON_KARMAN
from optimizer.terrain.sampling import Frame, averaged, bilinear, coarser_grid, frame_of, heading, neighbours, singles

LAYER_GROWTH = 0.9  # h (ln(h/z₀) − 1) = 0.9 x
UNDISTURBED_ABOVE = 0.3  # of the layer's height h
ADJUSTED_BELOW = 0.09
EQUILIBRIUM_FETCH_M = 10_000.0  # over which the whole boundary layer adapts to a new surface
GEOSTROPHIC_MS, CORIOLIS_PER_S, DRAG_A, DRAG_B = 12.0, 1.2e-4, 1.8, 4.5

FETCHES_M = np.geomspace(20, 60_000, 37)
RAYS_DEG = np.array([-10.0, 0.0, 10.0])  # the wind meanders, so a coast is not seen along one line alone
RAY_WEIGHTS = np.array([0.3, 0.4, 0.3])
LOG_ROUGHNESS = np.linspace(np.log(1e-5), np.log(10.0), 70)
MAX_NODES = 128**2


def patch_speed_up(roughness_m: Floats, fetch_m: Floats, height_m: float, reference_m: float) -> Floats:
    """F: the speed at `fetch_m` behind a change from `reference_m` to `roughness_m`, over the speed before it."""
    height_m = max(height_m, np.e * reference_m)
    rougher = np.maximum(roughness_m, reference_m)
    layer_m = rougher * np.exp(1 + lambertw(LAYER_GROWTH * fetch_m / (np.e * rougher)).real)

    def profile(z: Floats | float, z0: Floats | float) -> Floats:
        return np.maximum(np.log(z / z0), 1)

    friction_ratio = profile(layer_m, reference_m) / profile(layer_m, roughness_m)
    low_m, high_m = ADJUSTED_BELOW * layer_m, UNDISTURBED_ABOVE * layer_m
    adjusted = friction_ratio * profile(np.minimum(height_m, low_m), roughness_m)
    undisturbed = profile(np.maximum(height_m, high_m), reference_m)
    share = np.clip(np.log(height_m / low_m) / np.log(high_m / low_m), 0, 1)
    in_layer = adjusted + share * (undisturbed - adjusted)
    settled = _friction_ms(roughness_m) / _friction_ms(np.array(reference_m)) * profile(height_m, roughness_m)
    return (settled + np.exp(-fetch_m / EQUILIBRIUM_FETCH_M) * (in_layer - settled)) / profile(height_m, reference_m)


def _friction_ms(roughness_m: Floats) -> Floats:
    """From the geostrophic drag law. Only ratios of it are used, and they barely depend on the wind or latitude."""
    friction = np.full(np.shape(roughness_m), 0.4)
    for _ in range(12):
        log_rossby = np.log(friction / (CORIOLIS_PER_S * roughness_m))
        friction = VON_KARMAN * GEOSTROPHIC_MS / np.hypot(log_rossby - DRAG_A, DRAG_B)
    return friction


class RoughnessResponse:
    """Speed-ups from a roughness map, whose edge holds beyond it, on the nodes of `grid`."""

    def __init__(self, roughness: Raster, reference_m: float, grid: Grid, heights_m: Floats) -> None:
        logs = Raster(roughness.grid, np.log(np.maximum(roughness.values, 1e-5)))
        map_grid = coarser_grid(roughness.grid, 400**2)
        self._map = singles((averaged(logs, map_grid) - LOG_ROUGHNESS[0]) / (LOG_ROUGHNESS[1] - LOG_ROUGHNESS[0]))
        self._frame = frame_of(map_grid)
        self._grid, self._coarse = grid, coarser_grid(grid, MAX_NODES)
        # The table is exact at the reference roughness, so land of that roughness changes nothing.
        z0, fetch = np.exp(LOG_ROUGHNESS)[None, :], FETCHES_M[:, None]
        whole = np.log(np.stack([patch_speed_up(z0, fetch, float(z), reference_m) for z in heights_m], axis=-1))
        strips = np.diff(whole, axis=0, prepend=0)
        at_reference = np.apply_along_axis(lambda row: np.interp(np.log(reference_m), LOG_ROUGHNESS, row), 1, strips)
        self._strips = np.ascontiguousarray(strips - at_reference[:, None, :])

    def speed_up(self, direction_deg: float) -> Floats:
        """`[height, row, column]`."""
        centres_m = (FETCHES_M + np.r_[0, FETCHES_M[:-1]]) / 2
        x, y = self._coarse.x, self._coarse.y
        logs = np.zeros((self._strips.shape[2], len(y), len(x)))
        for east, north, weight in zip(*heading(direction_deg + RAYS_DEG), RAY_WEIGHTS, strict=True):
            _add_strips(
                self._map, self._frame, x, y, -east * centres_m, -north * centres_m, weight * self._strips, logs
            )
        return self._coarse.sample(np.exp(logs), self._grid.x[None, :], self._grid.y[:, None])


@kernel
def _add_strips(
    classes: Singles, frame: Frame, x: Floats, y: Floats, east_m: Floats, north_m: Floats, strips: Floats, logs: Floats
) -> None:
    for strip in range(len(east_m)):
        for row in range(len(y)):
            for column in range(len(x)):
                position = bilinear(classes, frame, x[column] + east_m[strip], y[row] + north_m[strip])
                below, above, share = neighbours(position, strips.shape[1])
                for level in range(logs.shape[0]):
                    first = strips[strip, below, level]
                    logs[level, row, column] += first + share * (strips[strip, above, level] - first)
