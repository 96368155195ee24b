"""Made-up turbines, winds and farms for tests of the engine."""

import numpy as np

from optimizer.case import Case
from optimizer.grid import Grid, Raster
from optimizer.layout import Layout
from optimizer.turbines.turbine_type import CurveTable, RatedCurve, TurbineType
from optimizer.wind.climates import SectorWeibull
from optimizer.wind.settings import WindSettings

SPEEDS = np.array([3.5, 5, 7, 9, 11, 13.2, 18, 25])
TABLE = CurveTable(
    SPEEDS,
    np.array([10, 150, 480, 1000, 1650, 2000, 2000, 2000.0]),
    np.array([0.9, 0.84, 0.8, 0.78, 0.6, 0.4, 0.14, 0.05]),
)
TABLED = TurbineType("tabled", 80.0, 70.0, (TABLE,))
RATED = TurbineType("rated", 130.0, 110.0, RatedCurve(3350.0, 4.0, 9.8, 25.0, 0.85))
ROSE = SectorWeibull(
    np.arange(6) * 60.0,
    np.array([1, 2, 1, 3, 6, 2.0]),
    np.array([7, 8, 8.5, 9, 11, 10]),
    np.array([2, 2.2, 1.9, 2.4, 2.3, 2]),
)


def case_of(x, y, kind=TABLED, climate=ROSE, **wake):
    case = Case(
        turbine_types={kind.name: kind},
        layout=Layout.of(x, y),
        climate=climate,
        wind=WindSettings(height=kind.hub_height_m),
    )
    return case.with_wake(**wake)


def mixed_farm(seed, count=7, **wake):
    """Two types at several heights, close enough to wake each other in most winds."""
    random = np.random.default_rng(seed)
    x, y = random.uniform(0, 900, (2, count))
    heights = np.where(random.random(count) < 0.3, random.uniform(60, 140, count), np.nan)
    layout = Layout.of(x, y, types=random.choice(["tabled", "rated"], count).tolist(), hub_height_m=heights)
    wind = WindSettings(height=90, turbulence=0.08)
    return Case(turbine_types={"tabled": TABLED, "rated": RATED}, layout=layout, climate=ROSE, wind=wind).with_wake(
        **wake
    )


def hill():
    grid = Grid(-1500.0, -1500.0, 100.0, 100.0, 40, 40)
    squared = (grid.x - 400) ** 2 + (grid.y[:, np.newaxis] - 500) ** 2
    return Raster(grid, (90 * np.exp(-squared / 450**2)).astype(np.float32))
