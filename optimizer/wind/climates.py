"""The forms in which a wind climate is known. Directions are where the wind comes from, clockwise from north."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.grid import Grid


@dataclass(frozen=True, eq=False)
class SectorWeibull:
    """A Weibull distribution for each sector. Frequencies need not sum to 1."""

    direction_deg: Floats  # sector centres, rising within [0, 360)
    frequency: Floats
    scale_ms: Floats  # A
    shape: Floats  # k


@dataclass(frozen=True, eq=False)
class ProbabilityTable:
    """Flow cases that are used at their own directions and speeds."""

    direction_deg: Floats
    speed_ms: Floats
    probability: Floats  # [direction, speed]


@dataclass(frozen=True, eq=False)
class Histogram:
    """A measured distribution: the share of all time in each sector and speed bin."""

    direction_deg: Floats  # sector centres, rising within [0, 360)
    edges_ms: Floats  # one more than there are bins
    probability: Floats  # [sector, bin]


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """Valid records in order of time."""

    time: NDArray[np.datetime64]
    speed_ms: Floats
    direction_deg: Floats


@dataclass(frozen=True, eq=False)
class GeneralisedClimate:
    """Sector Weibulls over flat, uniform land, for several roughnesses and heights (a WAsP .lib)."""

    direction_deg: Floats
    roughness_m: Floats  # rising; 0 is water
    height_m: Floats  # rising
    frequency: Floats  # [roughness, sector]
    scale_ms: Floats  # [roughness, height, sector]
    shape: Floats  # [roughness, height, sector]


@dataclass(frozen=True, eq=False)
class ResourceGrid:
    """Sector Weibulls over the site, terrain effects included, in the case's CRS. NaN marks blank nodes."""

    grid: Grid
    direction_deg: Floats
    height_m: Floats  # rising
    frequency: Floats  # [height, sector, row, column]
    scale_ms: Floats  # [height, sector, row, column]
    shape: Floats  # [height, sector, row, column]
    turning_deg: Floats | None = None  # the same axes; clockwise
    inclination_deg: Floats | None = None  # the same axes; upward
    elevation_m: Floats | None = None  # [row, column]


@dataclass(frozen=True, eq=False)
class ResourcePoints:
    """Sector Weibulls at scattered points, terrain effects included (a .rsf). A turbine takes the nearest point's."""

    names: tuple[str, ...]
    x: Floats
    y: Floats
    height_m: Floats
    direction_deg: Floats
    frequency: Floats  # [point, sector]
    scale_ms: Floats  # [point, sector]
    shape: Floats  # [point, sector]


Climate = SectorWeibull | ProbabilityTable | Histogram | TimeSeries | GeneralisedClimate | ResourceGrid | ResourcePoints
