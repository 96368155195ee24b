"""A whole farm in a set of winds, solved from upwind to downwind.

Turbines that follow each other downwind and do not wake each other are solved as a batch, one step for all of them at
a time. The loops are then short in body and long in count, and the processor overlaps their square roots.
"""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel, subroutine
from optimizer.lanes import WIDTH, Real, load, maximum, sqrt, store, take_next, total
from optimizer.turbines.curves import read_curves
from optimizer.wakes.casting import (
    CT,
    FREE_MS,
    POWER_KW,
    THRUST_SPEED_MS,
    Batch,
    Span,
    block_at,
    cast_hits,
    empty_batch,
    prepare_source,
)
from optimizer.wakes.farm import NONE, Farm, Wake
from optimizer.wakes.geometry import heading_of, sort_downwind
from optimizer.wakes.reach import wake_wedges
from optimizer.wakes.sweep import CLEAR, RING, WINDOW, Sweep, empty_sweep, list_hits, list_pairs, next_batch

WAKED_KW, GROSS_KW, LOST_MS = range(3)
_index = np.uint64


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
    return (winds.weight_row[_index(direction)] * turbines + spread(turbine, turbines)) * lanes


@subroutine
def _meet_free_wind(
    farm: Farm, winds: Winds, direction: int, sweep: Sweep, batch: Batch, out: Solution, reweigh: bool
) -> None:
    """Give every turbine the result that it has in no wake."""
    lanes, values, weighted = batch.lanes, batch.by_speed, out.weighted
    speeds_at, ratios = spread(direction, len(winds.speed_ms)) * lanes, winds.ratio[spread(direction, len(winds.ratio))]
    for index in range(len(farm.turbines)):
        ratio = ratios[index]
        changed = ratio != sweep.known_ratio[index] or len(winds.speed_ms) > 1
        if changed:
            sweep.known_ratio[index], sweep.is_prepared[index] = ratio, False
            for start in range(0, lanes, WIDTH):
                at, free = block_at(batch, RING + index, start), load(winds.speed_ms, speeds_at + start) * ratio
                store(values, at + FREE_MS, free)
                store(values, at + THRUST_SPEED_MS, free)
                read_curves(farm.curves, farm.turbines[index], values, at + FREE_MS, at + POWER_KW, at + CT)
        if changed or reweigh:
            weights_at, power_kw = weight_start(winds, direction, index), load(winds.speed_ms, 0) * 0.0
            for start in range(0, lanes, WIDTH):
                at = block_at(batch, RING + index, start)
                power_kw = power_kw + load(winds.weight, weights_at + start) * load(values, at + POWER_KW)
            sweep.gross_kw[index] = total(power_kw)
        weighted[WAKED_KW, _index(direction), index] = weighted[GROSS_KW, _index(direction), index] = sweep.gross_kw[
            index
        ]
        weighted[LOST_MS, _index(direction), index] = 0.0
        sweep.last_source[index], sweep.hit_count[index] = CLEAR, 0


@inlined
def _solve_waked(
    farm: Farm, winds: Winds, direction: int, sweep: Sweep, batch: Batch, count: int, out: Solution
) -> None:
    lanes, values, zero = batch.lanes, batch.by_speed, load(winds.speed_ms, 0) * 0.0
    speeds_at = spread(direction, len(winds.speed_ms)) * lanes
    for number in range(count):
        rank = sweep.waked[number]
        index = sweep.order[_index(rank)]
        ratio, weights_at, lost_ms = sweep.known_ratio[_index(index)], weight_start(winds, direction, index), zero
        for start in range(0, lanes, WIDTH):
            at, free = block_at(batch, rank & RING - 1, start), load(winds.speed_ms, speeds_at + start) * ratio
            waked = waked_ms(farm.wake, free, load(sweep.sums, rank * lanes + start))
            store(sweep.sums, rank * lanes + start, zero)
            store(values, at + FREE_MS, free)
            store(values, at + THRUST_SPEED_MS, waked)
            lost_ms = lost_ms + load(winds.weight, weights_at + start) * (free - waked)
        out.weighted[LOST_MS, _index(direction), _index(index)] = total(lost_ms)
    for number in range(count):
        rank = sweep.waked[number]
        index = sweep.order[_index(rank)]
        turbine, weights_at, power_kw = farm.turbines[_index(index)], weight_start(winds, direction, index), zero
        for start in range(0, lanes, WIDTH):
            at = block_at(batch, rank & RING - 1, start)
            read_curves(farm.curves, turbine, values, at + THRUST_SPEED_MS, at + POWER_KW, at + CT)
            power_kw = power_kw + load(winds.weight, weights_at + start) * load(values, at + POWER_KW)
        out.weighted[WAKED_KW, _index(direction), _index(index)] = total(power_kw)


@inlined
def _keep_cases(
    wake: Wake, running: Bools, direction: int, sweep: Sweep, batch: Batch, ranks: Span, out: Solution
) -> None:
    """Record each speed's result, and give the sources the thrust with which they cast."""
    values = batch.by_speed
    for rank in range(*ranks):
        index = sweep.order[rank]
        for lane in range(out.speed_ms.shape[2]):
            at = block_at(batch, rank & RING - 1, lane & -WIDTH) + (lane & WIDTH - 1)
            runs = len(running) == 0 or running[direction, index, lane]
            out.speed_ms[direction, index, lane] = values[at + THRUST_SPEED_MS]
            out.power_kw[direction, index, lane] = values[at + POWER_KW] if runs else 0.0
            if wake.thrust_when_free:
                values[at + THRUST_SPEED_MS] = values[at + FREE_MS]
                values[at + CT] = values[block_at(batch, RING + index, lane & -WIDTH) + (lane & WIDTH - 1) + CT]
            if not runs:
                values[at + CT] = 0.0


@kernel
def solve_directions(farm: Farm, winds: Winds, running: Bools, solution: Solution, bounds: Ints, taken: Ints) -> None:
    """Fill `solution`, as the work of `share_out`.

    `running` is [direction, turbine, speed], or empty for all. It counts only where single flow cases are kept.
    """
    wake, count, lanes, weight_row = farm.wake, len(farm.turbines), winds.speed_ms.shape[1], -1
    sweep, wedges = empty_sweep(count, lanes, len(solution.speed_ms) > 0), wake_wedges(farm)
    batch = empty_batch(wake, lanes, RING + count, len(sweep.pairs))
    for _ in range(len(bounds)):
        share = take_next(taken)
        if share >= len(bounds) - 1:
            break
        for direction in range(bounds[share], bounds[share + 1]):
            heading = heading_of(farm.paths, winds.grid_direction_deg[direction])
            sort_downwind(farm, heading, sweep.order, sweep.ranked_m[0], sweep.ranked_m[1])
            _meet_free_wind(farm, winds, direction, sweep, batch, solution, winds.weight_row[direction] != weight_row)
            weight_row = winds.weight_row[direction]
            for window in range(0, count, WINDOW):
                first, limit, cast = window, min(count, window + WINDOW), 0
                pairs = 0 if wake.model == NONE else list_pairs(heading, wedges, sweep, (first, limit))
                list_hits(farm, heading, sweep, batch, pairs)
                while first < limit:
                    end, waked, unprepared, hits = next_batch(wake, sweep, first, limit)
                    _solve_waked(farm, winds, direction, sweep, batch, waked, solution)
                    if sweep.one_by_one:
                        _keep_cases(wake, running, direction, sweep, batch, (first, end), solution)
                    for number in range(unprepared):
                        prepare_source(farm, batch, sweep.unprepared[0, number], sweep.unprepared[1, number])
                    cast_hits(farm, batch, (cast, cast + hits), sweep.sums)
                    first, cast = end, cast + hits
