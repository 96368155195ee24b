"""The wind over the terrain with no turbines in it."""

from dataclasses import dataclass

from optimizer.arrays import Floats, Singles
from optimizer.grid import Grid


@dataclass(frozen=True, eq=False)
class FlowField:
    """Arrays are `[sector, height, row, column]`, in the case's CRS, with directions from grid north."""

    grid: Grid
    direction_deg: Floats  # of the far-field wind, rising within [0, 360)
    height_m: Floats  # above the ground, rising
    speed_up: Singles  # horizontal speed over the far-field speed at the same height; 1 on flat ground
    turning_deg: Singles  # local direction minus the far field's, clockwise
    inclination_deg: Singles  # above the horizontal
    linear: bool = False  # from the linear model, and so subject to its limits
