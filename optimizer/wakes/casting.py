"""A list of wakes that fall on rotors, each for all speeds at once. This is where the time goes."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.compiled import inlined, kernel
from optimizer.lanes import WIDTH, Real, bits_below, gather_pair, if_below, load, sqrt, store
from optimizer.wakes.farm import EDDY_VISCOSITY, JENSEN, Farm, Wake
from optimizer.wakes.formulas import Shape, centre_deficit, wake_shape, width_m
from optimizer.wakes.rotor import circle_cover, disc_cover, gaussian_cover, series_terms
from optimizer.wakes.scalar import cutoff_radius_m, key_cell, place_cells, rotor_of, table_key

# A source has these rows for each block of speeds. The caller fills the first three, and has two more for itself.
FREE_MS, THRUST_SPEED_MS, CT, WAKED_MS, POWER_KW = range(0, 5 * WIDTH, WIDTH)
_GAIN_MS, _CUTOFF_M2, _KEY_INDEX, _KEY_SHARE, _SHAPE = range(5 * WIDTH, 10 * WIDTH, WIDTH)
_ROWS = 15  # odd, so that one row of many blocks does not crowd into a few sets of the cache

_SOURCE = np.dtype([("turbine", "u8"), ("first_lane", "i8"), ("end_lane", "i8")], align=True)
_HIT = np.dtype([("source", "u8"), ("target", "u8"), ("row", "i8"), ("sign", "f8")], align=True)
_index = np.uint64  # an unsigned index needs no test for counting from the end


class Batch(NamedTuple):
    """Room for some sources, and for the hits that they make on rotors."""

    lanes: int
    sources: NDArray[Any]
    by_speed: Floats  # [source, block, row, lane], flat: see `block_at`
    hits: NDArray[Any]
    distance_m: Floats  # [hit], along the wake
    offset_m2: Floats  # [hit], from its centre line
    least_width_m: Floats  # [hit], of the wake at any speed
    radius_m: Floats  # [hit], of the rotor; 0 for the hub alone
    spare: Floats


@kernel
def zero_blocks(size: int) -> Floats:
    """Zeros that begin on a cache line, so that no block straddles two."""
    room = np.zeros(size + WIDTH)
    skipped = -np.int64(room.ctypes.data // 8) % WIDTH
    return room[skipped : skipped + size]


@kernel
def empty_batch(wake: Wake, lanes: int, sources: int, hits: int) -> Batch:
    room, by_speed = hits + WIDTH, zero_blocks(sources * lanes * _ROWS)
    places = np.zeros(room), np.zeros(room), np.zeros(room), np.zeros(room)
    spare = zero_blocks(2 * lanes + wake.tables.deficit.shape[3] + WIDTH)
    return Batch(lanes, np.empty(sources, _SOURCE), by_speed, np.empty(hits, _HIT), *places, spare)


@inlined
def block_at(batch: Batch, source: int, start: int) -> int:
    """Where in `by_speed` the rows begin of the source's block whose first lane is `start`."""
    return (np.int64(source) * batch.lanes + start) * _ROWS


@inlined
def prepare_source(farm: Farm, batch: Batch, source: int, turbine: int) -> None:
    """Work out what does not depend on the target."""
    wake, record, values = farm.wake, farm.turbines[_index(turbine)], batch.by_speed
    first, end = batch.lanes, 0
    for start in range(0, batch.lanes, WIDTH):
        at = block_at(batch, source, start)
        ct = load(values, at + CT)
        if bits_below(0.0, ct):
            first, end = min(first, start), start + WIDTH
        store(values, at + _GAIN_MS, if_below(0.0, ct, load(values, at + FREE_MS), 0.0))
        if wake.model < EDDY_VISCOSITY:
            for row, constant in enumerate(wake_shape(wake, record, ct)):
                store(values, at + _SHAPE + row * WIDTH, constant)
        if wake.model >= EDDY_VISCOSITY or wake.cutoff_d.shape[1] > 0:
            for lane in range(at, at + WIDTH):
                key = table_key(wake, record, values[lane + CT], values[lane + THRUST_SPEED_MS])
                values[lane + _CUTOFF_M2] = cutoff_radius_m(wake, record, key) ** 2
                values[lane + _KEY_INDEX], values[lane + _KEY_SHARE] = key_cell(wake.tables, key)
    entry = batch.sources[_index(source)]
    entry.turbine, entry.first_lane, entry.end_lane = turbine, first, end


@inlined
def add_hit(farm: Farm, batch: Batch, number: int, ends: tuple[int, int, int, int], place: Any, sign: float) -> None:
    """`ends` is the batch's source, its turbine, the target, and its row of the sums; `place` is `locate`'s."""
    at, (distance_m, left_m, above_m) = _index(number), place
    hit, source = batch.hits[at], farm.turbines[_index(ends[1])]
    hit.source, hit.target, hit.row, hit.sign = ends[0], ends[2], ends[3], sign
    batch.distance_m[at], batch.offset_m2[at] = distance_m, left_m * left_m + above_m * above_m
    batch.least_width_m[at] = source.least_width_m + source.least_growth * distance_m
    batch.radius_m[at] = rotor_of(farm.wake, farm.turbines[_index(ends[2])])[1]


@inlined
def _shape(values: Floats, at: int) -> Shape:
    at += _SHAPE
    width, growth, first = load(values, at), load(values, at + WIDTH), load(values, at + 2 * WIDTH)
    return width, growth, first, load(values, at + 3 * WIDTH), load(values, at + 4 * WIDTH)


@inlined
def _add(wake: Wake, batch: Batch, number: int, start: int, deficit: Real, sums: Floats) -> None:
    hit = batch.hits[number]
    at, to = block_at(batch, hit.source, start), hit.row * batch.lanes + start
    if wake.cutoff_d.shape[1] > 0:
        deficit = if_below(batch.offset_m2[number], load(batch.by_speed, at + _CUTOFF_M2), deficit, 0.0)
    lost_ms = deficit * load(batch.by_speed, at + _GAIN_MS)
    signed_ms = lost_ms * hit.sign
    store(sums, to, load(sums, to) + (signed_ms * lost_ms if wake.squared else signed_ms))


@inlined
def _cast_even_cones(wake: Wake, batch: Batch, count: int, sums: Floats) -> None:
    """Jensen's width is the same at every speed, so the overlaps of a block of hits are found at once."""
    for first in range(0, count, WIDTH):
        wide_m, offset_m = load(batch.least_width_m, first), sqrt(load(batch.offset_m2, first))
        cover = if_below(offset_m, wide_m, 1.0, 0.0)
        if wake.over_disc:
            cover = disc_cover(wide_m, offset_m, load(batch.radius_m, first))
        store(batch.least_width_m, first, cover / (wide_m * wide_m))
    for number in range(count):
        hit, diluted = batch.hits[number], batch.least_width_m[number]
        source = batch.sources[hit.source]
        for start in range(source.first_lane, source.end_lane, WIDTH):
            shape = _shape(batch.by_speed, block_at(batch, hit.source, start))
            _add(wake, batch, number, start, centre_deficit(JENSEN, shape, 0.0, 0.0, diluted), sums)


@inlined
def _cast_expanded_cones(wake: Wake, batch: Batch, count: int, sums: Floats) -> None:
    for number in range(count):
        hit, offset_m = batch.hits[number], math.sqrt(batch.offset_m2[number])
        source = batch.sources[hit.source]
        for start in range(source.first_lane, source.end_lane, WIDTH):
            shape = _shape(batch.by_speed, block_at(batch, hit.source, start))
            widths_m = width_m(shape, batch.distance_m[number])
            diluted = circle_cover(widths_m, offset_m, batch.radius_m[number]) / (widths_m * widths_m)
            _add(wake, batch, number, start, centre_deficit(JENSEN, shape, 0.0, 0.0, diluted), sums)


@inlined
def _cast_gaussians_on_hubs(farm: Farm, batch: Batch, count: int, sums: Floats) -> None:
    for number in range(count):
        hit, distance_m, offset_m2 = batch.hits[number], batch.distance_m[number], batch.offset_m2[number]
        source = batch.sources[hit.source]
        diameter_m = farm.turbines[source.turbine].diameter_m
        for start in range(source.first_lane, source.end_lane, WIDTH):
            shape = _shape(batch.by_speed, block_at(batch, hit.source, start))
            widths_m = width_m(shape, distance_m)
            per_width_m2 = 1.0 / (widths_m * widths_m)
            centre = centre_deficit(farm.wake.model, shape, diameter_m, distance_m, per_width_m2)
            _add(farm.wake, batch, number, start, centre * gaussian_cover(per_width_m2, offset_m2, 0.0, 0), sums)


@inlined
def _cast_gaussians_on_discs(farm: Farm, batch: Batch, count: int, sums: Floats) -> None:
    """Short loops, so that the processor works on several blocks while each waits for its last step."""
    spare, lanes = batch.spare, batch.lanes
    for number in range(count):
        hit, distance_m, radius_m = batch.hits[number], batch.distance_m[number], batch.radius_m[number]
        source, terms = batch.sources[hit.source], series_terms(radius_m, batch.least_width_m[number])
        blocks, diameter_m = range(source.first_lane, source.end_lane, WIDTH), farm.turbines[source.turbine].diameter_m
        for start in blocks:
            widths_m = width_m(_shape(batch.by_speed, block_at(batch, hit.source, start)), distance_m)
            store(spare, start, 1.0 / (widths_m * widths_m))
        for start in blocks:
            store(spare, lanes + start, gaussian_cover(load(spare, start), batch.offset_m2[number], radius_m, terms))
        for start in blocks:
            shape = _shape(batch.by_speed, block_at(batch, hit.source, start))
            centre = centre_deficit(farm.wake.model, shape, diameter_m, distance_m, load(spare, start))
            _add(farm.wake, batch, number, start, centre * load(spare, lanes + start), sums)


@inlined
def _read_table(wake: Wake, table: int, distance_d: float, offset_d: float, by_key: Floats) -> None:
    deficit = wake.tables.deficit
    _, rows, columns, keys = deficit.shape
    row, further, column, wider = place_cells(wake.tables, table, distance_d, offset_d)
    near = ((table * rows + row) * columns + column) * keys
    far = near + columns * keys
    for start in range(0, keys, WIDTH):
        nearer = load(deficit, near + start) * (1 - wider) + load(deficit, near + keys + start) * wider
        farther = load(deficit, far + start) * (1 - wider) + load(deficit, far + keys + start) * wider
        store(by_key, start, nearer * (1 - further) + farther * further)


@inlined
def _cast_tables(farm: Farm, batch: Batch, count: int, sums: Floats) -> None:
    wake, values = farm.wake, batch.by_speed
    for number in range(count):
        hit = batch.hits[number]
        source = batch.sources[hit.source]
        turbine, target_kind = farm.turbines[source.turbine], rotor_of(wake, farm.turbines[hit.target])[0]
        distance_d = batch.distance_m[number] / turbine.diameter_m
        offset_d = math.sqrt(batch.offset_m2[number]) / turbine.diameter_m
        _read_table(wake, wake.tables.table_of[turbine.kind, target_kind], distance_d, offset_d, batch.spare)
        for start in range(source.first_lane, source.end_lane, WIDTH):
            at = block_at(batch, hit.source, start)
            lower, upper = gather_pair(batch.spare, load(values, at + _KEY_INDEX))
            _add(wake, batch, number, start, lower + load(values, at + _KEY_SHARE) * (upper - lower), sums)


@inlined
def cast_hits(farm: Farm, batch: Batch, count: int, sums: Floats) -> None:
    """Add the first `count` hits, whose sources are prepared, to their rows of `sums`, in (m/s)² or m/s."""
    wake = farm.wake
    if wake.model >= EDDY_VISCOSITY:
        _cast_tables(farm, batch, count, sums)
    elif wake.model == JENSEN and wake.expanded:
        _cast_expanded_cones(wake, batch, count, sums)
    elif wake.model == JENSEN:
        _cast_even_cones(wake, batch, count, sums)
    elif wake.over_disc:
        _cast_gaussians_on_discs(farm, batch, count, sums)
    else:
        _cast_gaussians_on_hubs(farm, batch, count, sums)
