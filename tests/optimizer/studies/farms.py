"""Small farms for the studies' tests."""

import numpy as np

from optimizer.case import Case
from optimizer.grid import Grid, Raster
from optimizer.layout import Layout
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import CurveTable, RatedCurve, TurbineType
from optimizer.wakes.table import WakeTable
from optimizer.wind.climates import ProbabilityTable, SectorWeibull
from optimizer.wind.settings import WindSettings


def _rough_wake_table():
    """Neither monotone in speed nor in radius, as a trained network's need not be."""
    speed, distance, radius = np.array([3, 5, 8, 12, 18, 25.0]), np.linspace(0, 40, 21), np.linspace(0, 4, 33)
    strength = np.array([0.3, 0.7, 0.45, 0.6, 0.2, 0.3])[:, None, None]
    width = 0.35 + 0.03 * distance[:, None]
    deficit = strength / (1 + 0.2 * distance[:, None]) * np.exp(-((radius - 0.1) ** 2) / (2 * width**2))
    return WakeTable(speed, distance, radius, deficit.astype(np.float32))


# It jumps at cut-in and cut-out, loses power in storms, and has a thrust that rises before it falls.
TABULATED = TurbineType(
    "tabulated",
    80,
    70,
    (
        CurveTable(
            np.array([3.5, 4, 5, 7, 9, 11, 13, 20, 23, 25.0]),
            np.array([25, 65, 155, 460, 1000, 1660, 2000, 2000, 1700, 1100.0]),
            np.array([0.6, 0.95, 0.84, 0.8, 0.81, 0.72, 0.42, 0.25, 0.3, 0.2]),
        ),
    ),
    learned_wake=_rough_wake_table(),
)
RATED = TurbineType("rated", 90, 85, RatedCurve(2400, 4, 11, 24, 8 / 9), learned_wake=_rough_wake_table())

WAKES = {
    "jensen": {"model": "jensen"},
    "jensen-expanded": {"model": "jensen", "initial_radius": "expanded", "rotor": "centre"},
    "bastankhah": {"model": "bastankhah"},
    "bastankhah-cutoff": {"model": "bastankhah", "rotor": "centre", "cutoff": 0.01},
    "ishihara": {"model": "ishihara"},
    "eddy_viscosity": {"model": "eddy_viscosity"},
    "learned": {"model": "learned"},
}

WESTERLY = SectorWeibull(
    np.arange(0, 360, 90.0), np.array([0.1, 0.15, 0.25, 0.5]), np.array([6, 7, 8, 9.0]), np.full(4, 2.0)
)


def one_wind(direction, speed):
    return ProbabilityTable(np.array([float(direction)]), np.array([float(speed)]), np.ones((1, 1)))


def farm(x, y, *, kind=TABULATED, climate=WESTERLY, wake=None, **columns):
    """With no shear, so that every free speed on flat ground is the wind's own."""
    case = Case(
        turbine_types={kind.name: kind},
        layout=Layout.of(x, y, **columns),
        climate=climate,
        wind=WindSettings(height=70, shear=0),
    )
    return case.with_wake(**wake or {})


def tight_farm(seed, count, **wake):
    """Two turbine types at several heights, in a narrow strip: many wakes, and stops that pay."""
    rng = np.random.default_rng(seed)
    points = []
    while len(points) < count:
        point = rng.uniform(0, [110 * count, 230])
        if all(np.hypot(*(point - other)) > 120 for other in points):
            points.append(point)
    x, y = np.transpose(points)
    layout = Layout.of(
        x, y, types=rng.choice(["tabulated", "rated"], count).tolist(), hub_height_m=rng.uniform(60, 95, count)
    )
    types = {"tabulated": TABULATED, "rated": RATED}
    case = Case(turbine_types=types, layout=layout, climate=WESTERLY, wind=WindSettings(height=70, shear=0.12))
    return case.with_wake(**wake)


def hill(height_m=60, x=600, y=0, width_m=350):
    grid = Grid(-1500, -2000, 50, 50, 90, 80)
    elevation = height_m * np.exp(-((grid.x - x) ** 2 + (grid.y[:, None] - y) ** 2) / (2 * width_m**2))
    return Terrain(Raster(grid, elevation.astype(np.float32)))
