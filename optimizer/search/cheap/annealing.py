"""The compiled annealing loop."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import kernel
from optimizer.energy.cable import added_length_m, spanning_tree
from optimizer.search.cheap.farm import PUT_IN, TAKE_OUT, TRY, exchange, rebuild
from optimizer.search.cheap.model import CheapFarm, CheapModel
from optimizer.search.space import Dice, Space, anywhere, propose, settle, uniform

TRIALS_A_VISIT = 8  # taking a turbine out and putting it back cost one trial each, so it tries several places
ROUGHNESS_PROBES = 200
NOW, BEST = 0, 1


class Prices(NamedTuple):
    cable_per_m: float
    by_count: Floats  # of movable turbines; infinite where the count is not allowed


class Heat(NamedTuple):
    temperature: float
    shortest_m: float
    longest_m: float
    jumps: float


class Kept(NamedTuple):
    """The best layout that the loop has passed through."""

    x: Floats
    y: Floats
    present: Bools
    worth: Floats  # (NOW, BEST)


@kernel
def net_worth(model: CheapModel, farm: CheapFarm, prices: Prices) -> float:
    worth, slots = rebuild(model, farm), len(farm.x)
    if prices.cable_per_m:
        edge_m, order, parent = np.empty(slots), np.empty(slots, np.int64), np.empty(slots, np.int64)
        spanning_tree(farm.x, farm.y, farm.present & model.counted, order, parent, edge_m)
        worth -= prices.cable_per_m * edge_m.sum()
    return worth - prices.by_count[(farm.present & model.movable).sum()]


@kernel
def anneal(
    model: CheapModel,
    space: Space,
    farm: CheapFarm,
    prices: Prices,
    heat: Heat,
    turbines: Ints,
    visits: int,
    dice: Dice,
    kept: Kept,
) -> None:
    """Visit random ones of `turbines`; each may move, leave the farm or join it."""
    worth, count, slots = kept.worth[NOW], (farm.present & model.movable).sum(), len(farm.x)
    edge_m, order, parent = np.empty(slots), np.empty(slots, np.int64), np.empty(slots, np.int64)
    for _ in range(visits):
        slot = turbines[int(uniform(dice) * len(turbines))]
        x, y, was_present, gain, joined = farm.x[slot], farm.y[slot], farm.present[slot], -np.inf, 0
        if was_present:
            gain, count = exchange(model, farm, slot, x, y, np.int64(TAKE_OUT)), count - 1
        elif math.isinf(prices.by_count[count + 1]):
            continue
        if prices.cable_per_m:
            joined = spanning_tree(farm.x, farm.y, farm.present & model.counted, order, parent, edge_m)
            gain -= prices.cable_per_m * added_length_m(order[:joined], parent, edge_m, farm.distance_m)
        price = prices.by_count[count + 1] - prices.by_count[count]
        charged = price if math.isfinite(price) else 0.0
        worth -= gain - charged if was_present else 0.0

        for _ in range(TRIALS_A_VISIT):
            jumps = heat.jumps if gain > -np.inf else 1.0
            aim_x, aim_y = propose(space, dice, x, y, heat.shortest_m, heat.longest_m, jumps)
            found, aim_x, aim_y = settle(space, farm.x, farm.y, farm.present, slot, aim_x, aim_y)
            if found:
                offer = exchange(model, farm, slot, aim_x, aim_y, np.int64(TRY))
                offer -= prices.cable_per_m * added_length_m(order[:joined], parent, edge_m, farm.distance_m)
                if offer >= gain or offer > gain + heat.temperature * math.log(uniform(dice)):
                    x, y, gain = aim_x, aim_y, offer

        doubt = heat.temperature * math.log(uniform(dice))
        if gain > price + (doubt if was_present else -doubt):
            exchange(model, farm, slot, x, y, np.int64(PUT_IN))
            worth, count = worth + gain - charged, count + 1
        if worth > kept.worth[BEST]:
            kept.worth[BEST] = worth
            for other in range(slots):
                kept.x[other], kept.y[other], kept.present[other] = farm.x[other], farm.y[other], farm.present[other]
    kept.worth[NOW] = worth


@kernel
def roughness(model: CheapModel, space: Space, farm: CheapFarm, turbines: Ints, dice: Dice) -> float:
    """The mean gap between a turbine's gains at two random places, which sets the scale of temperatures."""
    rebuild(model, farm)
    gaps = 0.0
    for probe in range(ROUGHNESS_PROBES):
        slot = turbines[probe * len(turbines) // ROUGHNESS_PROBES]
        home_x, home_y, gap = farm.x[slot], farm.y[slot], 0.0
        exchange(model, farm, slot, home_x, home_y, np.int64(TAKE_OUT))
        for sign in (1, -1):
            for _ in range(10):
                x, y = anywhere(space, dice)
                found, x, y = settle(space, farm.x, farm.y, farm.present, slot, x, y)
                if found:
                    break
            gap += sign * exchange(model, farm, slot, x, y, np.int64(TRY))
        gaps += abs(gap)
        exchange(model, farm, slot, home_x, home_y, np.int64(PUT_IN))
    return gaps / ROUGHNESS_PROBES
