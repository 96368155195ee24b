"""Kernels that fit turbines into the area: one at a time, by pushing them apart, or on a lattice."""

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import kernel, routine
from optimizer.search.space import (
    CELLS_ACROSS,
    Dice,
    Space,
    allows,
    anywhere,
    edge_point,
    intruder,
    room,
    settle,
    snap,
    uniform,
)

OVERSHOOT = 1.002  # pushing a little too far ends in finite time
MAX_LATTICE_LINES = 400
BISECTIONS = 20


@routine
def scatter(space: Space, dice: Dice, x: Floats, y: Floats, present: Bools, turbines: Ints, tries: int) -> int:
    """Put the absent ones of `turbines` at random allowed places. Returns how many are still absent."""
    missing = 0
    for turbine in turbines:
        for attempt in range(0 if present[turbine] or missing > 2 else tries):
            near_x, near_y = edge_point(space, uniform(dice)) if attempt % 4 == 3 else anywhere(space, dice)
            present[turbine], x[turbine], y[turbine] = settle(space, x, y, present, turbine, near_x, near_y)
            if present[turbine]:
                break
        missing += not present[turbine]
    return missing


@routine
def push_apart(space: Space, dice: Dice, x: Floats, y: Floats, present: Bools, movable: Bools, sweeps: int) -> bool:
    """Move turbines into the area and away from each other, as little as it takes. True if all rules then hold."""
    for turbine in range(len(x)):
        if present[turbine] and movable[turbine]:
            near_x, near_y = snap(space, x[turbine], y[turbine])
            if abs(near_x - x[turbine]) + abs(near_y - y[turbine]) > 1e-6:
                x[turbine], y[turbine] = near_x, near_y
    for _ in range(sweeps):
        clear = True
        for turbine in range(len(x)):
            if not (present[turbine] and movable[turbine]):
                continue
            if intruder(space, x, y, present, turbine, x[turbine], y[turbine]) < 0:
                continue
            clear = False
            for other in range(len(x)):
                run, rise = x[turbine] - x[other], y[turbine] - y[other]
                if other == turbine or not present[other] or room(space, turbine, other, run, rise) >= 1:
                    continue
                # A slight twist parts turbines that coincide, and buckles a row that is too long for its edge.
                twist_m = 1e-3 * space.diameter_m[turbine]
                run, rise = run + twist_m * (uniform(dice) - 0.5), rise + twist_m * (uniform(dice) - 0.5)
                push = OVERSHOOT / np.sqrt(room(space, turbine, other, run, rise)) - 1
                if movable[other]:
                    push *= 0.6
                    x[other], y[other] = snap(space, x[other] - push * run, y[other] - push * rise)
                x[turbine], y[turbine] = snap(space, x[turbine] + push * run, y[turbine] + push * rise)
        if clear:
            return True
    return False


@kernel
def lattice_points(space: Space, origin: Floats, basis: Floats, reach_m: float) -> Floats:
    """`[point, (x, y, distance moved)]` for the lattice points within `reach_m` of the area, moved into it."""
    extent_m = CELLS_ACROSS * space.cell_m
    cell_m2 = abs(basis[0, 0] * basis[1, 1] - basis[0, 1] * basis[1, 0])
    rows = min(MAX_LATTICE_LINES, int(extent_m * np.hypot(basis[1, 0], basis[1, 1]) / cell_m2) + 2)
    columns = min(MAX_LATTICE_LINES, int(extent_m * np.hypot(basis[0, 0], basis[0, 1]) / cell_m2) + 2)
    points, found = np.empty(((2 * rows + 1) * (2 * columns + 1), 3)), 0
    for row in range(-rows, rows + 1):
        for column in range(-columns, columns + 1):
            x = origin[0] + row * basis[0, 0] + column * basis[1, 0]
            y = origin[1] + row * basis[0, 1] + column * basis[1, 1]
            if -reach_m < x - space.west < extent_m + reach_m and -reach_m < y - space.south < extent_m + reach_m:
                near_x, near_y = snap(space, x, y)
                points[found, 0], points[found, 1] = near_x, near_y
                points[found, 2] = np.sqrt((near_x - x) ** 2 + (near_y - y) ** 2)
                found += points[found, 2] <= reach_m
    return points[:found]


@routine
def occupy(space: Space, points: Floats, x: Floats, y: Floats, present: Bools, turbines: Ints) -> int:
    """Put the absent ones of `turbines` on `points` in turn, skipping those with no room. Returns how many are left."""
    missing, point = 0, 0
    for turbine in turbines:
        while not present[turbine] and point < len(points):
            found = settle(space, x, y, present, turbine, points[point, 0], points[point, 1])
            present[turbine], x[turbine], y[turbine] = found
            point += 1
        missing += not present[turbine]
    return missing


@routine
def keeps_rules(space: Space, x: Floats, y: Floats, present: Bools, movable: Bools) -> bool:
    for turbine in range(len(x)):
        if present[turbine] and movable[turbine] and not allows(space, x, y, present, turbine, x[turbine], y[turbine]):
            return False
    return True


@kernel
def allowed_share(space: Space, x: Floats, y: Floats, present: Bools, east_m: Floats, north_m: Floats) -> float:
    """A share of these moves that keeps the rules: all if that does, or else one that just stops short."""
    moving, trial_x, trial_y = present.copy(), x.copy(), y.copy()
    good, bad, share = 0.0, 1.0, 1.0
    for _ in range(BISECTIONS):
        for turbine in range(len(x)):
            moving[turbine] = east_m[turbine] != 0 or north_m[turbine] != 0
            trial_x[turbine] = x[turbine] + share * east_m[turbine]
            trial_y[turbine] = y[turbine] + share * north_m[turbine]
        good, bad = (share, bad) if keeps_rules(space, trial_x, trial_y, present, moving) else (good, share)
        if good == 1:
            break
        share = (good + bad) / 2
    return good
