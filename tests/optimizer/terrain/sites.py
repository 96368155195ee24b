"""Made-up terrains, flows and farms."""

import numpy as np

from optimizer.case import Case
from optimizer.grid import Grid, Raster
from optimizer.layout import Layout
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import CurveTable, TurbineType
from optimizer.wind.climates import SectorWeibull
from optimizer.wind.settings import WindSettings

HUB_M = 80.0


def centred_grid(half_m=3000.0, step_m=100.0, half_depth_m=None):
    half_depth_m = half_depth_m or half_m
    return Grid(-half_m, -half_depth_m, step_m, step_m, *(round(2 * h / step_m) + 1 for h in (half_m, half_depth_m)))


def raster(function, grid=None):
    grid = grid or centred_grid()
    x, y = np.meshgrid(grid.x, grid.y)
    return Raster(grid, (function(x, y) + 0 * x).astype(np.float32))


def round_hill(height_m=120.0, width_m=600.0, step_m=50.0):
    return Terrain(raster(lambda x, y: height_m * np.exp(-(x**2 + y**2) / width_m**2), centred_grid(step_m=step_m)))


def imported_flow(velocity, grid=None, directions=(0.0, 90.0, 180.0, 270.0)):
    """`velocity(downwind, left)` gives the downwind, leftward and upward speeds, alike in every sector."""
    grid = grid or centred_grid(step_m=25.0)
    x, y = np.meshgrid(grid.x, grid.y)
    sectors = []
    for angle in np.radians(directions):
        east, north = -np.sin(angle), -np.cos(angle)
        ahead, left, up, _ = np.broadcast_arrays(*velocity(x * east + y * north, y * east - x * north), x)
        speed = np.hypot(ahead, left)
        sectors.append([speed, -np.degrees(np.arctan2(left, ahead)), np.degrees(np.arctan2(up, speed))])
    arrays = np.array(sectors, np.float32).swapaxes(0, 1)[:, :, None]
    return FlowField(grid, np.array(directions), np.array([HUB_M]), *np.ascontiguousarray(arrays))


def farm(x=(0.0,), y=(0.0,), *, hub_height_m=None, **parts):
    speeds = np.array([2.5, 8.0, 12.0, 25.5])
    curves = CurveTable(speeds, np.array([0.0, 700.0, 2000.0, 2000.0]), np.array([0.8, 0.8, 0.6, 0.1]))
    rose = SectorWeibull(np.arange(12) * 30.0, np.arange(1.0, 13.0), np.linspace(7, 10, 12), np.full(12, 2.0))
    usual = {"climate": rose, "wind": WindSettings(height=HUB_M)}
    return Case(
        turbine_types={"test": TurbineType(name="test", diameter_m=80.0, hub_height_m=HUB_M, curves=(curves,))},
        layout=Layout.of(x, y, hub_height_m=hub_height_m),
        **usual | parts,
    )
