"""A whole farm in a set of winds, solved from upwind to downwind.

Turbines that follow each other downwind and do not wake each other are solved as a batch, one step for all of them at
a time. The loops are then short in body and long in count, and the processor overlaps their square roots.
"""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.lanes import WIDTH, Real, load, maximum, sqrt, store, take_next, total, trailing_zeros
from optimizer.turbines.curves import read_curves
from optimizer.wakes.casting import (
    CT,
    FREE_MS,
    POWER_KW,
    THRUST_SPEED_MS,
    WAKED_MS,
    Batch,
    add_hit,
    block_at,
    cast_hits,
    empty_batch,
    prepare_source,
    zero_blocks,
)
from optimizer.wakes.farm import NONE, Farm, Wake
from optimizer.wakes.geometry import WEDGE_BITS, Heading, heading_of, in_wedge, locate, sort_downwind
from optimizer.wakes.reach import wake_wedges

WAKED_KW, GROSS_KW, LOST_MS = range(3)
_MOST_IN_BATCH = 12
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


class _Sweep(NamedTuple):
    """One thread's arrays for the direction in hand."""

    order: Ints  # [rank]: the turbines, upwind first
    ranked_m: Floats  # [(downwind, left), rank]
    sums: Floats  # [rank, speed], flat: the wakes that fall on it
    # On flat ground a turbine's free speeds are the same in every direction, so its curves are read once for them.
    known_ratio: Floats  # [turbine]
    gross_kw: Floats  # [turbine, speed], flat
    free_ct: Floats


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


@inlined
def _list_hits(
    farm: Farm, heading: Heading, wedges: Floats, sweep: _Sweep, batch: Batch, first: int
) -> tuple[int, int]:
    """Begin a batch at rank `first`. Returns the rank at which it ends, and the number of its hits."""
    order, count, found = sweep.order, len(sweep.order), 0
    rank, end = first, min(count, first + _MOST_IN_BATCH)
    while rank < end and farm.wake.model != NONE:
        source = order[_index(rank)]
        wedge = wedges[_index(heading.sector_before), _index(source)]
        apex_m = sweep.ranked_m[0, _index(rank)], sweep.ranked_m[1, _index(rank)]
        for nearest in range(rank + 1, count, WEDGE_BITS):
            inside = in_wedge(sweep.ranked_m, nearest, count, apex_m, (wedge[0], wedge[1]), 1.0)
            while inside:
                row, inside = nearest + trailing_zeros(inside), inside & inside - 1
                target = order[_index(row)]
                place = locate(farm, heading, source, farm.turbines[_index(target)])
                add_hit(farm, batch, found, (rank - first, source, target, row), place, 1.0)
                found, end = found + (place[0] > 0), min(end, row if place[0] > 0 else end)
        rank += 1
    return end, found


@inlined
def _meet_wind(farm: Farm, winds: Winds, direction: int, sweep: _Sweep, batch: Batch, ranks: tuple[int, int]) -> None:
    """Each turbine's free and waked speeds, and its curves at the free ones."""
    lanes, values = batch.lanes, batch.by_speed
    speeds_at, ratios = spread(direction, len(winds.speed_ms)) * lanes, winds.ratio[spread(direction, len(winds.ratio))]
    for rank in range(*ranks):
        index = sweep.order[_index(rank)]
        ratio = ratios[_index(index)]
        for start in range(0, lanes, WIDTH):
            at, free = block_at(batch, rank - ranks[0], start), load(winds.speed_ms, speeds_at + start) * ratio
            summed = load(sweep.sums, rank * lanes + start)
            waked = waked_ms(farm.wake, free, summed)
            store(sweep.sums, rank * lanes + start, free * 0.0)
            store(values, at + FREE_MS, free)
            store(values, at + WAKED_MS, waked)
            store(values, at + THRUST_SPEED_MS, free if farm.wake.thrust_when_free else waked)
        if ratio != sweep.known_ratio[_index(index)] or len(winds.speed_ms) > 1:
            sweep.known_ratio[_index(index)] = ratio
            for start in range(0, lanes, WIDTH):
                at = block_at(batch, rank - ranks[0], start)
                read_curves(farm.curves, farm.turbines[_index(index)], values, at + FREE_MS, at + POWER_KW, at + CT)
                store(sweep.gross_kw, index * lanes + start, load(values, at + POWER_KW))
                store(sweep.free_ct, index * lanes + start, load(values, at + CT))


@inlined
def _run_turbines(farm: Farm, sweep: _Sweep, batch: Batch, ranks: tuple[int, int]) -> None:
    values = batch.by_speed
    for rank in range(*ranks):
        index = sweep.order[_index(rank)]
        for start in range(0, batch.lanes, WIDTH):
            at = block_at(batch, rank - ranks[0], start)
            read_curves(farm.curves, farm.turbines[_index(index)], values, at + WAKED_MS, at + POWER_KW, at + CT)
            if farm.wake.thrust_when_free:
                store(values, at + CT, load(sweep.free_ct, index * batch.lanes + start))


@inlined
def _lane_at(batch: Batch, source: int, lane: int) -> int:
    return block_at(batch, source, lane & -WIDTH) + (lane & WIDTH - 1)


@inlined
def _stop_turbines(running: Bools, sweep: _Sweep, batch: Batch, ranks: tuple[int, int]) -> None:
    for rank in range(*ranks):
        for lane in range(running.shape[1]):
            if not running[sweep.order[rank], lane]:
                at = _lane_at(batch, rank - ranks[0], lane)
                batch.by_speed[at + POWER_KW] = batch.by_speed[at + CT] = 0.0


@inlined
def _record(winds: Winds, direction: int, sweep: _Sweep, batch: Batch, ranks: tuple[int, int], out: Solution) -> None:
    lanes, values = batch.lanes, batch.by_speed
    for rank in range(*ranks):
        index = sweep.order[_index(rank)]
        weights_at = weight_start(winds, direction, index)
        waked_kw = gross_kw = lost_ms = load(winds.weight, weights_at) * 0.0
        for start in range(0, lanes, WIDTH):
            at, weight = block_at(batch, rank - ranks[0], start), load(winds.weight, weights_at + start)
            waked_kw = waked_kw + weight * load(values, at + POWER_KW)
            gross_kw = gross_kw + weight * load(sweep.gross_kw, index * lanes + start)
            lost_ms = lost_ms + weight * (load(values, at + FREE_MS) - load(values, at + WAKED_MS))
        out.weighted[WAKED_KW, _index(direction), _index(index)] = total(waked_kw)
        out.weighted[GROSS_KW, _index(direction), _index(index)] = total(gross_kw)
        out.weighted[LOST_MS, _index(direction), _index(index)] = total(lost_ms)
        for lane in range(winds.speed_count if len(out.speed_ms) > 0 else 0):
            at = _lane_at(batch, rank - ranks[0], lane)
            out.speed_ms[direction, index, lane] = values[at + WAKED_MS]
            out.power_kw[direction, index, lane] = values[at + POWER_KW]


@kernel
def solve_directions(farm: Farm, winds: Winds, running: Bools, solution: Solution, bounds: Ints, taken: Ints) -> None:
    """Fill `solution`, as the work of `share_out`. `running` is [direction, turbine, speed], or empty for all."""
    count, lanes = len(farm.turbines), winds.speed_ms.shape[1]
    sums, gross_kw, free_ct = zero_blocks(count * lanes), zero_blocks(count * lanes), zero_blocks(count * lanes)
    sweep = _Sweep(np.arange(count), np.zeros((2, count + WIDTH)), sums, np.full(count, np.nan), gross_kw, free_ct)
    batch, wedges = empty_batch(farm.wake, lanes, _MOST_IN_BATCH, _MOST_IN_BATCH * count), wake_wedges(farm)
    for _ in range(len(bounds)):
        share = take_next(taken)
        if share >= len(bounds) - 1:
            break
        for direction in range(bounds[share], bounds[share + 1]):
            heading, end = heading_of(farm.paths, winds.grid_direction_deg[direction]), 0
            sort_downwind(farm, heading, sweep.order, sweep.ranked_m[0], sweep.ranked_m[1])
            while end < count:
                first = end
                end, found = _list_hits(farm, heading, wedges, sweep, batch, first)
                _meet_wind(farm, winds, direction, sweep, batch, (first, end))
                _run_turbines(farm, sweep, batch, (first, end))
                if len(running) > 0:
                    _stop_turbines(running[direction], sweep, batch, (first, end))
                for rank in range(first, end if found else first):
                    prepare_source(farm, batch, rank - first, sweep.order[_index(rank)])
                _record(winds, direction, sweep, batch, (first, end), solution)
                cast_hits(farm, batch, found, sums)
