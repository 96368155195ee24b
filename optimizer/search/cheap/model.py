"""The cheap model's tables.

A turbine's worth in one direction is its free yield less a cubic in its combined relative deficit; the speeds are
summed into the cubic beforehand. A pair of turbines adds to that deficit over a narrow fan of directions, whose width,
peak and profile are tabulated against their distance from the engine's own wake, with free-stream thrust.
"""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints, Singles

DISTANCES = 512  # even in nearness = scale / (scale + distance)
DISTANCES_A_PROFILE = 16
PROFILE_POINTS = 128
DEEPEST_DEFICIT = 0.6
STATIONS = 12  # along a bent wake, even in the root of the distance
GROSS, RATIO, LINEAR, SQUARE, CUBE = range(5)


class Fans(NamedTuple):
    scale_m: float
    squared: bool  # the tables hold squares of deficits, to be summed under a root
    reach: Floats  # [source's kind, target's kind, distance, (half-width in directions, peak)]
    profile: Singles  # [source's kind, target's kind, distance, angle over the half-width]


class Nodes(NamedTuple):
    """Values on a grid for each kind of movable turbine, followed by one node for each turbine that stays."""

    x0: float
    y0: float
    dx: float
    dy: float
    nx: int
    ny: int
    first: Ints  # [slot]: the first node of its grid, or its own node
    values: Singles  # [node, value]


class CheapModel(NamedTuple):
    first_direction_rad: float  # far field, from grid north; the others follow evenly
    group: Ints  # [direction]: neighbouring directions share their values on the site
    share: Floats  # [direction]: of its group's worth
    kind: Ints  # [slot]
    counted: Bools
    movable: Bools
    same_everywhere: bool
    mutual: bool  # a pair's two wakes mirror each other
    fans: Fans
    site: Nodes  # values: [group, (GROSS, RATIO, LINEAR, SQUARE, CUBE)], then the level from which wakes start
    bends: Nodes  # values: [sector, station, (left, lift)]; none where wakes are straight
    first_sector_rad: float
    last_station_m: float


class CheapFarm(NamedTuple):
    """A layout under the cheap model. Arrays are by slot; an absent turbine's rows are scratch."""

    x: Floats
    y: Floats
    present: Bools
    cells: Singles  # [slot, direction, (sum of deficits, loss, LINEAR, SQUARE, CUBE)]
    gross: Floats  # [slot, direction]
    ratio: Singles  # [slot, direction]
    site: Singles  # [slot, value]
    bends: Singles  # [slot, value]
    bearing: Floats  # scratch: from each turbine to the moving one, in directions
    distance_m: Floats
    received: Singles  # scratch: [direction]


def empty_farm(model: CheapModel, x: Floats, y: Floats, present: Bools) -> CheapFarm:
    slots, directions = len(x), len(model.group)
    return CheapFarm(
        x.copy(),
        y.copy(),
        present.copy(),
        np.zeros((slots, directions, 5), np.float32),
        np.zeros((slots, directions)),
        np.ones((slots, directions), np.float32),
        np.zeros((slots, model.site.values.shape[1]), np.float32),
        np.zeros((slots, model.bends.values.shape[1]), np.float32),
        np.zeros(slots),
        np.zeros(slots),
        np.zeros(directions, np.float32),
    )
