"""A whole farm in a set of winds, solved from upwind to downwind."""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.lanes import WIDTH, Real, load, maximum, sqrt, store, total
from optimizer.turbines.curves import power_and_thrust
from optimizer.wakes.casting import CT, FREE_MS, THRUST_SPEED_MS, cast, prepare_source, scratch_rows
from optimizer.wakes.farm import NONE, Farm, Wake
from optimizer.wakes.geometry import heading_of, locate, sort_downwind

WAKED_KW, GROSS_KW, LOST_MS = range(3)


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
def _candidates(farm: Farm, rank: int, source: int, ranked_m: Floats, margin_m: float, found: Ints) -> int:
    """List the later ranks that may be in the source's wake, with no branch to mispredict."""
    downwind_m, left_m, count = ranked_m[0], ranked_m[1], np.uint64(0)
    growth, centre_m = farm.turbines[source].reach_growth, left_m[rank]
    reach_m = farm.turbines[source].reach_m + margin_m - growth * downwind_m[rank]
    for later in range(np.uint64(rank + 1), np.uint64(len(left_m))):
        found[count] = later
        count += np.uint64(abs(left_m[later] - centre_m) <= reach_m + growth * downwind_m[later])
    return np.int64(count)  # type: ignore[return-value]


@kernel
def solve_directions(farm: Farm, winds: Winds, running: Bools, solution: Solution, first: int, end: int) -> None:
    """Fill `solution` for a range of directions. `running` is [direction|1, turbine, speed|1], or empty for all."""
    wake, count, lanes = farm.wake, len(farm.turbines), winds.speed_ms.shape[1]
    order, ranked_m, found = np.arange(count), np.empty((2, count)), np.empty(count, np.int64)
    places = np.empty((count, 2))
    sums, scratch = np.empty((count, lanes)), np.zeros((scratch_rows(wake, lanes), lanes))
    speed_ms, power_kw = np.zeros(lanes), np.zeros(lanes)
    gross_kw, free_ct, known_ratio = np.zeros((count, lanes)), np.zeros((count, lanes)), np.full(count, np.nan)
    margin_m = np.inf if farm.paths.offsets.shape[0] > 0 else 1e-3
    for index in range(count if wake.over_disc else 0):
        margin_m = max(margin_m, farm.turbines[index].diameter_m / 2 + 1e-3)

    for direction in range(first, end):
        heading = heading_of(farm.paths, winds.grid_direction_deg[direction])
        sort_downwind(farm, heading, order, ranked_m[0], ranked_m[1])
        sums.fill(0.0)
        speeds_at = spread(direction, len(winds.speed_ms)) * lanes
        for rank in range(count):
            index = order[rank]
            turbine, ratio = farm.turbines[index], winds.ratio[spread(direction, len(winds.ratio)), index]

            # Geometry first: it does not wait for the speeds, so the processor overlaps the two.
            hits = 0
            for candidate in range(
                0 if wake.model == NONE else _candidates(farm, rank, index, ranked_m, margin_m, found)
            ):
                target = order[found[candidate]]
                distance_m, left_m, above_m = locate(farm, heading, index, farm.turbines[target])
                found[hits], places[hits, 0], places[hits, 1] = target, distance_m, left_m**2 + above_m**2
                hits += distance_m > 0

            for start in range(0, lanes, WIDTH):
                free = load(winds.speed_ms, speeds_at + start) * ratio
                waked = waked_ms(wake, free, load(sums, index * lanes + start))
                store(speed_ms, start, waked)
                store(scratch, FREE_MS * lanes + start, free)
                store(scratch, THRUST_SPEED_MS * lanes + start, free if wake.thrust_when_free else waked)
            my_gross_kw, my_free_ct = gross_kw[index], free_ct[index]
            if ratio != known_ratio[index] or len(winds.speed_ms) > 1:
                known_ratio[index] = ratio
                for lane in range(winds.speed_count):
                    my_gross_kw[lane], my_free_ct[lane] = power_and_thrust(farm.curves, turbine, scratch[FREE_MS, lane])
            for lane in range(winds.speed_count):
                power_kw[lane], scratch[CT, lane] = power_and_thrust(farm.curves, turbine, speed_ms[lane])
            if wake.thrust_when_free:
                for start in range(0, lanes, WIDTH):
                    store(scratch, CT * lanes + start, load(free_ct, index * lanes + start))
            for lane in range(winds.speed_count if len(running) > 0 else 0):
                if not running[spread(direction, len(running)), index, spread(lane, running.shape[2])]:
                    power_kw[lane] = scratch[CT, lane] = 0.0

            if hits > 0:
                span = prepare_source(wake, turbine, scratch)
                for hit in range(hits if span[1] > 0 else 0):
                    pair, place = (turbine, farm.turbines[found[hit]]), (places[hit, 0], places[hit, 1])
                    cast(wake, pair, place, scratch, span, sums, found[hit], 1.0)

            weights_at = weight_start(winds, direction, index)
            waked_kw = all_kw = lost_ms = load(speed_ms, 0) * 0.0
            for start in range(0, lanes, WIDTH):
                weight = load(winds.weight, weights_at + start)
                waked_kw = waked_kw + weight * load(power_kw, start)
                all_kw = all_kw + weight * load(gross_kw, index * lanes + start)
                lost_ms = lost_ms + weight * (load(scratch, FREE_MS * lanes + start) - load(speed_ms, start))
            solution.weighted[WAKED_KW, direction, index] = total(waked_kw)
            solution.weighted[GROSS_KW, direction, index] = total(all_kw)
            solution.weighted[LOST_MS, direction, index] = total(lost_ms)
            for lane in range(winds.speed_count if len(solution.speed_ms) > 0 else 0):
                solution.speed_ms[direction, index, lane] = speed_ms[lane]
                solution.power_kw[direction, index, lane] = power_kw[lane]
