"""Taking one turbine out of a cheap farm, pricing a new place for it, and putting it back: each costs O(n)."""

import math

import numpy as np

from optimizer.arrays import Floats, Singles
from optimizer.compiled import inlined, kernel, routine
from optimizer.search.cheap.model import (
    CUBE,
    DEEPEST_DEFICIT,
    DISTANCES,
    DISTANCES_A_PROFILE,
    GROSS,
    LINEAR,
    PROFILE_POINTS,
    RATIO,
    SQUARE,
    STATIONS,
    CheapFarm,
    CheapModel,
    Nodes,
)

SUM, LOSS = 0, 1
TAKE_OUT, TRY, PUT_IN = -1, 0, 1
# atan(t) / t in powers of t² on [0, 1], within 2e-6.
_ATAN = (0.99997726, -0.33262347, 0.19354346, -0.11643287, 0.05265332, -0.01172120)

_index = np.uint64  # an unsigned index needs no test for counting from the end


@inlined
def _blend(nodes: Nodes, slot: int, x: float, y: float, on_grid: bool, values: Singles) -> None:
    column = min(max((x - nodes.x0) / nodes.dx, 0.0), nodes.nx - 1.0) if on_grid else 0.0
    row = min(max((y - nodes.y0) / nodes.dy, 0.0), nodes.ny - 1.0) if on_grid else 0.0
    east, north = np.float32(column - int(column)), np.float32(row - int(row))
    corner = nodes.first[slot] + int(row) * nodes.nx + int(column)
    right, up = int(east > 0), nodes.nx * int(north > 0)
    south_west, south_east = nodes.values[corner], nodes.values[corner + right]
    north_west, north_east = nodes.values[corner + up], nodes.values[corner + up + right]
    for value in range(len(values)):
        lower = south_west[value] + east * (south_east[value] - south_west[value])
        upper = north_west[value] + east * (north_east[value] - north_west[value])
        values[value] = lower + north * (upper - lower)


@inlined
def _look_up(model: CheapModel, farm: CheapFarm, slot: int, x: float, y: float) -> None:
    site = farm.site[slot]
    _blend(model.site, slot, x, y, model.movable[slot], site)
    _blend(model.bends, slot, x, y, model.movable[slot], farm.bends[slot])
    for direction in range(len(model.group)):
        start, share = _index(5 * model.group[direction]), model.share[direction] * model.counted[slot]
        farm.gross[slot, direction] = share * site[start + _index(GROSS)]
        farm.ratio[slot, direction] = site[start + _index(RATIO)]
        for term in (LINEAR, SQUARE, CUBE):
            farm.cells[slot, direction, term] = share * site[start + _index(term)]


@inlined
def _survey(model: CheapModel, farm: CheapFarm, x: float, y: float) -> None:
    """The distance to (x, y) from every turbine, and the direction of the wind that blows from there to it."""
    directions = len(model.group)
    for other in range(len(farm.x)):
        east, north = x - farm.x[other], y - farm.y[other]
        steep = abs(east) > abs(north)
        slope = (abs(north) if steep else abs(east)) / ((abs(east) if steep else abs(north)) + 1e-9)
        square = slope * slope
        angle = _ATAN[3] + square * (_ATAN[4] + square * _ATAN[5])
        angle = slope * (_ATAN[0] + square * (_ATAN[1] + square * (_ATAN[2] + square * angle)))
        angle = math.pi / 2 - angle if steep else angle
        angle = math.pi - angle if north < 0 else angle
        turns = ((-angle if east < 0 else angle) - model.first_direction_rad) * (1 / math.tau)
        farm.bearing[other] = (turns - np.floor(turns)) * (directions - 1e-9)
        farm.distance_m[other] = math.sqrt(east * east + north * north) + 1e-3


@inlined
def _across(profile: Singles, place: float) -> float:
    before = _index(place)
    return profile[before] + (place - np.int64(place)) * (profile[before + _index(1)] - profile[before])


@inlined
def _bend(model: CheapModel, bends: Singles, centre: float, distance_m: float) -> tuple[float, float]:
    """How far to the left and up a wake has moved at this distance."""
    sectors = len(bends) // (2 * STATIONS)
    turns = centre / len(model.group) + (model.first_direction_rad - model.first_sector_rad) * (1 / math.tau)
    sector = (turns - np.floor(turns)) * (sectors - 1e-9)
    station = min(math.sqrt(distance_m / model.last_station_m), 1 - 1e-9) * (STATIONS - 1)
    later, further = sector - int(sector), station - int(station)
    one = _index(2 * (int(sector) * STATIONS + int(station)))
    two = _index(2 * ((int(sector) + 1 if int(sector) + 1 < sectors else 0) * STATIONS + int(station)))
    left_m = lift_m = 0.0
    for start, share in ((one, 1 - later), (two, later)):
        left_m += share * ((1 - further) * bends[start] + further * bends[start + _index(2)])
        lift_m += share * ((1 - further) * bends[start + _index(1)] + further * bends[start + _index(3)])
    return left_m, lift_m


@inlined
def _fan(
    model: CheapModel, farm: CheapFarm, source: int, target: int, centre: float, distance_m: float
) -> tuple[float, float, float, Singles]:
    """The directions in which `source` wakes `target`: their centre, half-width, peak and profile."""
    fans, one, two = model.fans, _index(model.kind[source]), _index(model.kind[target])
    place = DISTANCES * fans.scale_m / (fans.scale_m + distance_m)
    row, further = _index(place), place - np.int64(place)
    reach, next_row = fans.reach[one, two], row + _index(1)
    half = reach[row, 0] + further * (reach[next_row, 0] - reach[row, 0]) + 1e-9
    peak = reach[row, 1] + further * (reach[next_row, 1] - reach[row, 1])
    profile = fans.profile[one, two, row // _index(DISTANCES_A_PROFILE)]
    if not model.mutual:
        directions = len(model.group)
        per_metre = directions / (math.tau * distance_m)
        ratio = farm.ratio[source, _index(centre)] / farm.ratio[target, _index(centre)]
        above_m = float(farm.site[target, -1] - farm.site[source, -1])
        if farm.bends.shape[1]:
            left_m, lift_m = _bend(model, farm.bends[source], centre, distance_m)
            centre += min(max(left_m * per_metre, -directions / 8), directions / 8)
            above_m -= lift_m
        peak *= ratio * ratio if fans.squared else ratio
        peak *= _across(profile, min(abs(above_m) * per_metre / half, 1.0) * PROFILE_POINTS)
    return centre, half, peak, profile


@inlined
def _wrapped(step: int, directions: int) -> np.uint64:
    return _index(step + directions if step < 0 else (step - directions if step >= directions else step))


@inlined
def _loss(cell: Singles, summed: float, squared: bool) -> np.float32:
    depth = max(np.float32(summed), np.float32(0))
    depth = min(np.sqrt(depth) if squared else depth, np.float32(DEEPEST_DEFICIT))
    return depth * (cell[LINEAR] + depth * (cell[SQUARE] + depth * cell[CUBE]))


@routine
def exchange(model: CheapModel, farm: CheapFarm, slot: int, x: float, y: float, action: np.int64) -> float:
    """What a turbine at (x, y) adds to the farm: its own worth less what it takes from the others."""
    directions, squared = len(model.group), model.fans.squared
    if action != TAKE_OUT and not model.same_everywhere:
        _look_up(model, farm, slot, x, y)
    _survey(model, farm, x, y)
    farm.present[slot] = False
    farm.received[:] = 0
    taken, sign = 0.0, -1.0 if action == TAKE_OUT else 1.0
    for other in range(len(farm.x)):
        if not farm.present[other]:
            continue
        centre, half, peak, profile = _fan(model, farm, slot, other, farm.bearing[other], farm.distance_m[other])
        points = PROFILE_POINTS / half
        for step in range(math.ceil(centre - half), math.floor(centre + half) + 1):
            direction, added = _wrapped(step, directions), peak * _across(profile, abs(step - centre) * points)
            cell = farm.cells[other, direction]
            summed = cell[SUM] + sign * added
            loss = _loss(cell, summed, squared)
            taken += loss - cell[LOSS]
            if action != TRY:
                cell[SUM], cell[LOSS] = summed, loss
            if model.mutual:
                farm.received[direction] += added
        if not model.mutual:
            centre = farm.bearing[other] + (directions / 2 if farm.bearing[other] < directions / 2 else -directions / 2)
            centre, half, peak, profile = _fan(model, farm, other, slot, centre, farm.distance_m[other])
            points = PROFILE_POINTS / half
            for step in range(math.ceil(centre - half), math.floor(centre + half) + 1):
                farm.received[_wrapped(step, directions)] += peak * _across(profile, abs(step - centre) * points)
    own, opposite = 0.0, directions // 2 if model.mutual else 0
    for step in range(directions):
        cell = farm.cells[slot, step]
        cell[SUM] = farm.received[_wrapped(step + opposite, directions)]
        cell[LOSS] = _loss(cell, cell[SUM], squared)
        own += farm.gross[slot, step] - cell[LOSS]
    if action == PUT_IN:
        farm.x[slot], farm.y[slot], farm.present[slot] = x, y, True
    return own - sign * taken


@kernel
def rebuild(model: CheapModel, farm: CheapFarm) -> float:
    """Work the farm out afresh from its positions, and return its worth."""
    wanted, worth = farm.present.copy(), 0.0
    farm.present[:] = False
    for slot in range(len(wanted)):
        _look_up(model, farm, slot, farm.x[slot], farm.y[slot])
        if wanted[slot]:
            worth += exchange(model, farm, slot, farm.x[slot], farm.y[slot], np.int64(PUT_IN))
    return worth


@kernel
def worth_by_direction(farm: CheapFarm) -> Floats:
    worth = np.zeros(farm.gross.shape[1])
    for slot in range(len(farm.x)):
        for direction in range(len(worth) if farm.present[slot] else 0):
            worth[direction] += farm.gross[slot, direction] - farm.cells[slot, direction, LOSS]
    return worth
