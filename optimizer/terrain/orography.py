"""How hills disturb a neutral wind: a linear spectral model of the Jackson–Hunt family.

For a wavenumber k with length L = 1/|k| and part k∥ along the wind, the velocity changes by

    Δû/U = ĥ k (k∥/|k|) exp(−|k| z) max(1, ln(L/z₀) / ln(max(z, l/3)/z₀))²,   l ln(l/z₀) = 2 κ² L.

The first factors are potential flow; the last is the gain of the sheared flow near the ground. It holds for attached
flow, that is for slopes below about 0.3.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.special import lambertw

from optimizer.arrays import Floats
from optimizer.grid import Grid
from optimizer.terrain.sampling import heading

VON_KARMAN = 0.4
LOWEST_SPEED_UP = 0.1  # linear theory goes negative in gorges, where the real flow is slow and unsteady
LOWEST_TURNING_SPEED = 0.5  # keeps the slow flow there from swinging right across the wind


class HillResponse(NamedTuple):
    """The response at one height. It is linear in the wind vector, so five rasters serve every direction."""

    east_east: Floats  # eastward change for a unit eastward wind
    east_north: Floats
    north_north: Floats
    slope_east: Floats  # of the stream surface
    slope_north: Floats

    def flow(self, direction_deg: float) -> tuple[Floats, Floats, Floats]:
        """Speed-up, turning and inclination (degrees) for one far-field direction."""
        east, north = (float(part) for part in heading(direction_deg))
        along = east**2 * self.east_east + 2 * east * north * self.east_north + north**2 * self.north_north
        right = east * north * (self.east_east - self.north_north) + (north**2 - east**2) * self.east_north
        turning = np.arctan(right / np.maximum(1 + along, LOWEST_TURNING_SPEED))
        # The slope is taken along the turned wind, so a streamline stays on the stream surface and does not drift.
        ahead = east * self.slope_east + north * self.slope_north
        beside = north * self.slope_east - east * self.slope_north
        inclination = np.arctan(np.cos(turning) * ahead + np.sin(turning) * beside)
        return np.maximum(1 + along, LOWEST_SPEED_UP), np.degrees(turning), np.degrees(inclination)


class HillSpectrum:
    """The Fourier transform of a terrain. Beyond its edges the land goes on level, then eases to the rim's mean."""

    def __init__(self, elevation_m: Floats, grid: Grid) -> None:
        rim_m = np.r_[elevation_m[0], elevation_m[-1], elevation_m[:, 0], elevation_m[:, -1]]
        relief = elevation_m - rim_m.mean()
        margin_m = max(grid.nx * grid.dx, grid.ny * grid.dy) / 2
        rows, columns = (min(round(margin_m / step), 2000) for step in (grid.dy, grid.dx))
        padded = np.pad(relief, ((rows, rows), (columns, columns)), mode="edge")
        padded *= np.outer(_taper(grid.ny, rows), _taper(grid.nx, columns))
        self._inside = np.s_[rows : rows + grid.ny, columns : columns + grid.nx]
        self._shape = tuple(_fast_odd_length(size) for size in padded.shape)
        self._spectrum = fft.rfft2(padded, self._shape)
        self._k_north = 2 * np.pi * fft.fftfreq(self._shape[0], grid.dy)[:, None]
        self._k_east = 2 * np.pi * fft.rfftfreq(self._shape[1], grid.dx)[None, :]

    def response(self, height_m: float, roughness_m: float) -> HillResponse:
        k_east, k_north = self._k_east, self._k_north
        k = np.hypot(k_east, k_north)
        k[0, 0] = k[0, 1]  # the mean level moves no air: its numerators below are zero
        surface = self._spectrum * np.exp(-k * height_m)
        potential = surface * (_shear_gain(1 / k, height_m, roughness_m) / k)
        return HillResponse(
            self._inverse(potential * k_east**2),
            self._inverse(potential * (k_east * k_north)),
            self._inverse(potential * k_north**2),
            self._inverse(surface * (1j * k_east)),
            self._inverse(surface * (1j * k_north)),
        )

    def _inverse(self, spectrum: np.ndarray) -> Floats:
        return fft.irfft2(spectrum, self._shape)[self._inside].astype(np.float32)


def _shear_gain(length_m: Floats, height_m: float, roughness_m: float) -> Floats:
    log_length = np.log(length_m / roughness_m)
    knots = np.linspace(log_length.min(), log_length.max(), 512)
    inner_layer = np.exp(lambertw(2 * VON_KARMAN**2 * np.exp(knots)).real)  # l/z₀
    log_height = np.maximum(np.log(np.maximum(height_m / roughness_m, inner_layer / 3)), 1)
    return np.maximum(1, log_length / np.interp(log_length, knots, log_height)) ** 2


def _taper(count: int, margin: int) -> Floats:
    rise = np.sin(np.pi / 2 * (np.arange(margin) + 0.5) / margin) ** 2
    return np.concatenate([rise, np.ones(count), rise[::-1]])


def _fast_odd_length(least: int) -> int:
    """An odd length has no Nyquist wave, whose missing sign would make east differ from west."""
    length = fft.next_fast_len(least)
    while length % 2 == 0:
        length = fft.next_fast_len(length + 1)
    return int(length)
