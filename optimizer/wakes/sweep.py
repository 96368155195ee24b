"""The order of work in one direction: who wakes whom, and which turbines can be solved together."""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel, subroutine
from optimizer.lanes import WIDTH, count_bits, trailing_zeros
from optimizer.wakes.casting import Batch, Span, add_hit, finish_hits, zero_blocks
from optimizer.wakes.farm import Farm, Wake
from optimizer.wakes.geometry import WEDGE_BITS, Heading, in_wedge, locate

WINDOW = 96  # ranks whose hits are listed together
# Waked turbines take turns in so many of the batch's sources. After those, each turbine has one for the free wind,
# which on flat ground serves in every direction.
RING = 16
CLEAR = -1
_index = np.uint64


class Sweep(NamedTuple):
    """One thread's arrays for the direction in hand."""

    order: Ints  # [rank]: the turbines, upwind first
    ranked_m: Floats  # [(downwind, left), rank]
    sums: Floats  # [rank, speed], flat: the wakes that fall on it
    last_source: Ints  # [rank]: the greatest rank that wakes it, or CLEAR
    hit_count: Ints  # [rank], as a source
    pairs: Ints  # that may interact: the source's rank in the upper 32 bits, the target's in the lower
    waked: Ints  # the batch's ranks that have to be solved
    unprepared: Ints  # [(the batch's source, its turbine), n]
    known_ratio: Floats  # [turbine]: that of its source for the free wind
    is_prepared: Bools  # [turbine]: that source
    gross_kw: Floats  # [turbine], weighted
    one_by_one: bool  # single flow cases are kept, so no turbine is passed over


@kernel
def empty_sweep(count: int, lanes: int, one_by_one: bool) -> Sweep:
    return Sweep(
        order=np.arange(count),
        ranked_m=np.zeros((2, count + WIDTH)),
        sums=zero_blocks(count * lanes),
        last_source=np.empty(count, np.int64),
        hit_count=np.empty(count, np.int64),
        pairs=np.empty(min(WINDOW, count) * count + 4, np.int64),
        waked=np.empty(RING, np.int64),
        unprepared=np.empty((2, RING), np.int64),
        known_ratio=np.full(count, np.nan),
        is_prepared=np.zeros(count, np.bool_),
        gross_kw=np.empty(count),
        one_by_one=one_by_one,
    )


@subroutine
def list_pairs(heading: Heading, wedges: Floats, sweep: Sweep, ranks: Span) -> int:
    count, found = len(sweep.order), 0
    for rank in range(*ranks):
        wedge = wedges[_index(heading.sector_before), _index(sweep.order[_index(rank)])]
        apex_m = sweep.ranked_m[0, _index(rank)], sweep.ranked_m[1, _index(rank)]
        for nearest in range(rank + 1, count, WEDGE_BITS):
            inside = in_wedge(sweep.ranked_m, nearest, count, apex_m, (wedge[0], wedge[1]), 1.0)
            at, found = found, found + count_bits(inside)
            while True:  # four at a time, needed or not, because a loop of unforeseen length costs more
                for _ in range(4):
                    sweep.pairs[_index(at)] = (rank << 32) + nearest + trailing_zeros(inside)
                    at, inside = at + 1, inside & inside - 1
                if not inside:
                    break
    return found


@inlined
def _casts_freely(wake: Wake, sweep: Sweep, rank: int) -> bool:
    return (not sweep.one_by_one) & (wake.thrust_when_free | (sweep.last_source[_index(rank)] == CLEAR))


@subroutine
def list_hits(farm: Farm, heading: Heading, sweep: Sweep, batch: Batch, pairs: int) -> None:
    found = 0
    for number in range(pairs):
        rank, row = sweep.pairs[number] >> 32, sweep.pairs[number] & 0xFFFFFFFF
        turbine, target = sweep.order[_index(rank)], sweep.order[_index(row)]
        place = locate(farm, heading, turbine, farm.turbines[_index(target)])
        if place[0] > 0:
            source = RING + turbine if _casts_freely(farm.wake, sweep, rank) else rank & RING - 1
            add_hit(farm, batch, found, (source, turbine, target, row), place, 1.0)
            sweep.last_source[_index(row)], found = rank, found + 1
            sweep.hit_count[_index(rank)] += 1
    finish_hits(farm.wake, batch, found)


@inlined
def next_batch(wake: Wake, sweep: Sweep, first: int, limit: int) -> tuple[int, int, int, int]:
    """The rank at which it ends, and how many it has of `waked` ranks, `unprepared` sources and hits."""
    rank, waked, unprepared, hits = first, 0, 0, 0
    while rank < min(limit, first + RING) and sweep.last_source[_index(rank)] < first:
        turbine, freely = sweep.order[_index(rank)], _casts_freely(wake, sweep, rank)
        casts, was_prepared = sweep.hit_count[_index(rank)] > 0, sweep.is_prepared[_index(turbine)]
        sweep.waked[_index(waked)] = rank
        waked += sweep.one_by_one | (sweep.last_source[_index(rank)] != CLEAR)
        sweep.unprepared[0, _index(unprepared)] = RING + turbine if freely else rank & RING - 1
        sweep.unprepared[1, _index(unprepared)] = turbine
        unprepared += casts & (not (freely & was_prepared))
        sweep.is_prepared[_index(turbine)] = was_prepared | (casts & freely)
        rank, hits = rank + 1, hits + sweep.hit_count[_index(rank)]
    return rank, waked, unprepared, hits
