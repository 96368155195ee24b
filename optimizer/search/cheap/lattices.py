"""Lattices as starts. Straight rows leave long clear lanes, an order that single moves rarely find by themselves."""

import math

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import kernel
from optimizer.search.cheap.annealing import Prices, net_worth
from optimizer.search.cheap.farm import worth_by_direction
from optimizer.search.cheap.model import CheapFarm, CheapModel
from optimizer.search.packing import lattice_points, occupy, scatter
from optimizer.search.space import CELLS_ACROSS, Dice, Space

TURN, STRETCH, SHEAR, ALONG, ACROSS, SIZE = range(6)


def random_shape(rng: np.random.Generator) -> Floats:
    return rng.uniform([0, -0.7, -0.5, 0, 0, -0.1], [math.pi, 0.1, 0.5, 1, 1, 0.3])


@kernel
def lay_lattice(
    model: CheapModel,
    space: Space,
    farm: CheapFarm,
    prices: Prices,
    turbines: Ints,
    shape: Floats,
    pitch_m: float,
    dice: Dice,
) -> float:
    """Put `turbines` on the lattice points that are in the area or nearest to it, and return the net worth."""
    along_m, across_m = (
        pitch_m * math.exp(shape[SIZE] + shape[STRETCH]),
        pitch_m * math.exp(shape[SIZE] - shape[STRETCH]),
    )
    cos, sin, basis = math.cos(shape[TURN]), math.sin(shape[TURN]), np.empty((2, 2))
    basis[0, 0], basis[0, 1] = along_m * cos, along_m * sin
    basis[1, 0], basis[1, 1] = shape[SHEAR] * basis[0, 0] - across_m * sin, shape[SHEAR] * basis[0, 1] + across_m * cos
    origin, middle_m = np.empty(2), CELLS_ACROSS * space.cell_m / 2
    origin[0] = space.west + middle_m + shape[ALONG] * basis[0, 0] + shape[ACROSS] * basis[1, 0]
    origin[1] = space.south + middle_m + shape[ALONG] * basis[0, 1] + shape[ACROSS] * basis[1, 1]
    points = lattice_points(space, origin, basis, 0.8 * pitch_m)
    for turbine in turbines:
        farm.present[turbine] = False
    missing = occupy(space, _nearest_first(points), farm.x, farm.y, farm.present, turbines)
    if missing and scatter(space, dice, farm.x, farm.y, farm.present, turbines, 20):
        return -np.inf
    return net_worth(model, farm, prices)


@kernel
def _nearest_first(points: Floats) -> Floats:
    """An insertion sort, which is quick here because most points are in the area."""
    for place in range(1, len(points)):
        while place and points[place - 1, 2] > points[place, 2]:
            for part in range(3):
                points[place - 1, part], points[place, part] = points[place, part], points[place - 1, part]
            place -= 1
    return points


@kernel
def choice_worths(
    model: CheapModel, farm: CheapFarm, prices: Prices, turbines: Ints, places: Floats, choices: Bools, worst: bool
) -> Floats:
    """The net worth of each row of `choices`, which puts `turbines` in turn on the `places[2, n]` that it marks."""
    worths = np.empty(len(choices))
    for row in range(len(choices)):
        placed = 0
        for turbine in turbines:
            farm.present[turbine] = False
        for place in range(places.shape[1]):
            if choices[row, place]:
                turbine, placed = turbines[placed], placed + 1
                farm.x[turbine], farm.y[turbine], farm.present[turbine] = places[0, place], places[1, place], True
        worths[row] = net_worth(model, farm, prices)
        if worst:
            worths[row] = worth_by_direction(farm).min()
    return worths
