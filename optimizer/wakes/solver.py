"""A whole farm in a set of winds, solved from upwind to downwind."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.lanes import WIDTH, Real, bits_below, load, maximum, sqrt, store, total, trailing_zeros
from optimizer.turbines.curves import read_curves
from optimizer.wakes.casting import CT, FREE_MS, POWER_KW, THRUST_SPEED_MS, WAKED_MS, cast, prepare_source, scratch_rows
from optimizer.wakes.farm import NONE, Farm, Wake
from optimizer.wakes.geometry import Heading, heading_of, locate, sort_downwind

WAKED_KW, GROSS_KW, LOST_MS = range(3)
_BITS = 56  # whole blocks that fit in a signed integer
_HIT = np.dtype([("target", "i8"), ("distance_m", "f8"), ("offset_m2", "f8")], align=True)


class Winds(NamedTuple):
    """An axis marked `|1` may have length 1, and then holds for all. Speed axes are padded to whole blocks."""

    grid_direction_deg: Floats  # [direction]
    speed_ms: Floats  # [direction|1, speed]
    speed_count: int
    ratio: Floats  # [direction|1, turbine]: free speed over `speed_ms`
    weight: Floats  # [row, turbine|1, speed]
    weight_row: Ints  # [direction]


class Solution(NamedTuple):
    weighted: Floats  # [(WAKED_KW, GROSS_KW, LOST_MS), direction, turbine], summed over speeds
    speed_ms: Floats  # [direction, turbine, speed]; with no directions, single flow cases are not kept
    power_kw: Floats


@inlined
def spread(index: int, length: int) -> int:
    """An index into an axis that may have length 1."""
    return index if length > 1 else 0


@inlined
def waked_ms(wake: Wake, free_ms: Real, summed: Real) -> Real:
    summed = maximum(summed, 0.0)
    return maximum(free_ms - (sqrt(summed) if wake.squared else summed), 0.0)


@inlined
def weight_start(winds: Winds, direction: int, turbine: int) -> int:
    _, turbines, lanes = winds.weight.shape
    return (winds.weight_row[direction] * turbines + spread(turbine, turbines)) * lanes


@inlined
def weighted_sum(winds: Winds, weights_at: int, values: Floats, values_at: int) -> float:
    result = load(winds.weight, weights_at) * load(values, values_at)
    for start in range(WIDTH, winds.weight.shape[2], WIDTH):
        result = result + load(winds.weight, weights_at + start) * load(values, values_at + start)
    return total(result)


@inlined
def _find_hits(
    farm: Farm, heading: Heading, order: Ints, rank: int, ranked_m: Floats, margin_m: float, hits: NDArray[Any]
) -> int:
    """List the turbines in the wake of the one at this rank. A wedge rules most out, a block of them at a time."""
    source, count, found, row = order[rank], len(order), 0, ranked_m.shape[1]
    growth, centre_m = farm.turbines[source].reach_growth, ranked_m[1, rank]
    reach_m = farm.turbines[source].reach_m + margin_m - growth * ranked_m[0, rank]
    for first in range(rank + 1, count, _BITS):
        span, inside = min(_BITS, count - first), 0
        for start in range(0, span, WIDTH):
            left_m = load(ranked_m, row + first + start) - centre_m
            wedge_m = reach_m + growth * load(ranked_m, first + start)
            inside |= bits_below(left_m * left_m, wedge_m * wedge_m) << start
        inside &= (1 << span) - 1
        while inside:
            target, inside = order[np.uint64(first + trailing_zeros(inside))], inside & inside - 1
            distance_m, left_m, above_m = locate(farm, heading, source, farm.turbines[np.uint64(target)])
            hit = hits[np.uint64(found)]
            hit.target, hit.distance_m, hit.offset_m2 = target, distance_m, left_m**2 + above_m**2
            found += distance_m > 0
    return found


@kernel
def solve_directions(farm: Farm, winds: Winds, running: Bools, solution: Solution, first: int, end: int) -> None:
    """Fill `solution` for a range of directions. `running` is [direction, turbine, speed], or empty for all."""
    wake, count, lanes = farm.wake, len(farm.turbines), winds.speed_ms.shape[1]
    order, ranked_m, hits = np.arange(count), np.zeros((2, count + WIDTH)), np.empty(count, _HIT)
    sums, scratch = np.empty((count, lanes)), np.zeros((scratch_rows(wake, lanes), lanes))
    # On flat ground a turbine's free speeds are the same in every direction, so its curves are read once for them.
    gross_kw, free_ct, known_ratio = np.empty((count, lanes)), np.empty((count, lanes)), np.full(count, np.nan)
    margin_m = np.inf if farm.paths.offsets.shape[0] > 0 else 1e-3
    for index in range(count if wake.over_disc else 0):
        margin_m = max(margin_m, farm.turbines[index].diameter_m / 2 + 1e-3)

    for direction in range(first, end):
        heading = heading_of(farm.paths, winds.grid_direction_deg[direction])
        sort_downwind(farm, heading, order, ranked_m[0], ranked_m[1])
        for start in range(0, count * lanes, WIDTH):
            store(sums, start, load(winds.speed_ms, 0) * 0.0)
        speeds_at, ratios = spread(direction, len(winds.speed_ms)) * lanes, spread(direction, len(winds.ratio))
        for rank in range(count):
            index = order[rank]
            turbine, ratio, mine = farm.turbines[index], winds.ratio[ratios, index], index * lanes
            weights_at, lost_ms = weight_start(winds, direction, index), load(winds.speed_ms, 0) * 0.0
            for start in range(0, lanes, WIDTH):
                free = load(winds.speed_ms, speeds_at + start) * ratio
                waked = waked_ms(wake, free, load(sums, mine + start))
                lost_ms = lost_ms + load(winds.weight, weights_at + start) * (free - waked)
                store(scratch, FREE_MS * lanes + start, free)
                store(scratch, WAKED_MS * lanes + start, waked)
                store(scratch, THRUST_SPEED_MS * lanes + start, free if wake.thrust_when_free else waked)
            found = 0 if wake.model == NONE else _find_hits(farm, heading, order, rank, ranked_m, margin_m, hits)

            unknown = ratio != known_ratio[index] or len(winds.speed_ms) > 1
            known_ratio[index] = ratio
            for row in range(FREE_MS if unknown else WAKED_MS, WAKED_MS + 1, WAKED_MS - FREE_MS):
                read_curves(farm.curves, turbine, scratch, row, POWER_KW, CT)
                for start in range(0, lanes if row == FREE_MS else 0, WIDTH):
                    store(gross_kw, mine + start, load(scratch, POWER_KW * lanes + start))
                    store(free_ct, mine + start, load(scratch, CT * lanes + start))
            for start in range(0, lanes if wake.thrust_when_free else 0, WIDTH):
                store(scratch, CT * lanes + start, load(free_ct, mine + start))
            for lane in range(winds.speed_count if len(running) > 0 else 0):
                if not running[direction, index, lane]:
                    scratch[POWER_KW, lane] = scratch[CT, lane] = 0.0

            if found > 0:
                span = prepare_source(wake, turbine, scratch)
                for number in range(found if span[1] > 0 else 0):
                    hit = hits[number]
                    pair = (turbine, farm.turbines[np.uint64(hit.target)])
                    cast(wake, pair, (hit.distance_m, hit.offset_m2), scratch, span, sums, hit.target, 1.0)

            solution.weighted[WAKED_KW, direction, index] = weighted_sum(winds, weights_at, scratch, POWER_KW * lanes)
            solution.weighted[GROSS_KW, direction, index] = weighted_sum(winds, weights_at, gross_kw, mine)
            solution.weighted[LOST_MS, direction, index] = total(lost_ms)
            for lane in range(winds.speed_count if len(solution.speed_ms) > 0 else 0):
                solution.speed_ms[direction, index, lane] = scratch[WAKED_MS, lane]
                solution.power_kw[direction, index, lane] = scratch[POWER_KW, lane]
