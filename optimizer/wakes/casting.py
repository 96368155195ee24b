"""A list of wakes that fall on rotors, each for all speeds at once. This is where the time goes."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.compiled import inlined, kernel, subroutine
from optimizer.lanes import WIDTH, Real, gather_pair, if_below, load, sqrt, store
from optimizer.wakes.farm import BASTANKHAH, EDDY_VISCOSITY, JENSEN, Farm, Wake
from optimizer.wakes.formulas import Shape, centre_deficit, wake_shape, width_m
from optimizer.wakes.rotor import circle_cover, disc_cover, gaussian_cover, series_terms
from optimizer.wakes.scalar import cutoff_radius_m, key_cell, place_cells, rotor_of, table_key

# A source has these rows for each block of speeds. The caller fills the first three, and has two more for itself.
FREE_MS, THRUST_SPEED_MS, CT, WAKED_MS, POWER_KW = range(0, 5 * WIDTH, WIDTH)
_GAIN_MS, _CUTOFF_M2, _KEY_INDEX, _KEY_SHARE, _SHAPE = range(5 * WIDTH, 10 * WIDTH, WIDTH)
_ROWS = 15  # odd, so that one row of many blocks does not crowd into a few sets of the cache

_HIT = np.dtype([("source", "u4"), ("turbine", "u4"), ("target", "u4"), ("row", "u4"), ("sign", "f8")], align=True)
Span = tuple[int, int]
_index = np.uint64  # an unsigned index needs no test for counting from the end
_signed: Any = np.int64  # these two also keep a constant from having a type of its own, which would compile anew
_flag: Any = np.bool_


class Batch(NamedTuple):
    """Room for some sources, and for the hits that they make on rotors."""

    lanes: int
    by_speed: Floats  # [source, block, row, lane], flat: see `block_at`
    hits: NDArray[Any]
    distance_m: Floats  # [hit], along the wake
    offset_m2: Floats  # [hit], from its centre line
    least_width_m: Floats  # [hit], of the wake at any speed
    dilution: Floats  # [hit]: for Jensen's even cone, the share of the rotor in it over its radius squared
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
    by_speed, by_hit = zero_blocks(sources * lanes * _ROWS), np.empty((5, hits + WIDTH))
    spare = zero_blocks(2 * lanes + wake.tables.deficit.shape[3] + WIDTH)
    return Batch(lanes, by_speed, np.empty(hits, _HIT), by_hit[0], by_hit[1], by_hit[2], by_hit[3], by_hit[4], spare)


@inlined
def block_at(batch: Batch, source: int, start: int) -> int:
    """Where in `by_speed` the rows begin of the source's block whose first lane is `start`."""
    return (_signed(source) * batch.lanes + start) * _ROWS


@inlined
def prepare_source(farm: Farm, batch: Batch, source: int, turbine: int) -> None:
    """Work out what does not depend on the target."""
    wake, record, values = farm.wake, farm.turbines[_index(turbine)], batch.by_speed
    for start in range(0, batch.lanes, WIDTH):
        at = block_at(batch, source, start)
        ct = load(values, at + CT)
        store(values, at + _GAIN_MS, if_below(0.0, ct, load(values, at + FREE_MS), 0.0))
        if wake.model < EDDY_VISCOSITY:
            for row, constant in enumerate(wake_shape(wake, record, ct)):
                store(values, at + _SHAPE + row * WIDTH, constant)
        if wake.model >= EDDY_VISCOSITY or wake.cutoff_d.shape[1] > 0:
            for lane in range(at, at + WIDTH):
                key = table_key(wake, record, values[lane + CT], values[lane + THRUST_SPEED_MS])
                values[lane + _CUTOFF_M2] = cutoff_radius_m(wake, record, key) ** 2
                values[lane + _KEY_INDEX], values[lane + _KEY_SHARE] = key_cell(wake.tables, key)


@inlined
def add_hit(farm: Farm, batch: Batch, number: int, ends: tuple[int, int, int, int], place: Any, sign: float) -> None:
    """`ends` is the batch's source, its turbine, the target, and its row of the sums; `place` is `locate`'s."""
    at, (distance_m, left_m, above_m) = _index(number), place
    hit, source = batch.hits[at], farm.turbines[_index(ends[1])]
    (hit.source, hit.turbine, hit.target, hit.row), hit.sign = ends, sign
    batch.distance_m[at], batch.offset_m2[at] = distance_m, left_m * left_m + above_m * above_m
    batch.least_width_m[at] = source.least_width_m + source.least_growth * distance_m
    batch.radius_m[at] = rotor_of(farm.wake, farm.turbines[_index(ends[2])])[1]


@inlined
def _has_even_cones(wake: Wake) -> bool:
    return wake.model == JENSEN and not wake.expanded


@inlined
def finish_hits(wake: Wake, batch: Batch, count: int) -> None:
    """Call when the hits are listed. Jensen's cone is the same at every speed, so here a lane is a hit."""
    for first in range(0, count if _has_even_cones(wake) else 0, WIDTH):
        wide_m, offset_m = load(batch.least_width_m, first), sqrt(load(batch.offset_m2, first))
        cover = if_below(offset_m, wide_m, 1.0, 0.0)
        if wake.over_disc:
            cover = disc_cover(wide_m, offset_m, load(batch.radius_m, first))
        store(batch.dilution, first, cover / (wide_m * wide_m))


class _Rules(NamedTuple):
    model: int
    over_disc: bool
    squared: bool
    has_cutoff: bool


class _Hit(NamedTuple):
    """A hit's values, read once: the compiler cannot know that the stores to the sums leave them alone."""

    source: int
    turbine: int
    sums_at: int
    sign: float
    distance_m: float
    offset_m2: float


@inlined
def _hit(batch: Batch, number: int) -> _Hit:
    at = _index(number)
    hit = batch.hits[at]
    sums_at = _signed(hit.row) * batch.lanes
    return _Hit(hit.source, hit.turbine, sums_at, hit.sign, batch.distance_m[at], batch.offset_m2[at])


@inlined
def _shape(batch: Batch, hit: _Hit, start: int) -> Shape:
    values, at = batch.by_speed, block_at(batch, hit.source, start) + _SHAPE
    width, growth, first = load(values, at), load(values, at + WIDTH), load(values, at + 2 * WIDTH)
    return width, growth, first, load(values, at + 3 * WIDTH), load(values, at + 4 * WIDTH)


@inlined
def _add(rules: _Rules, batch: Batch, hit: _Hit, start: int, deficit: Real, sums: Floats) -> None:
    at, to = block_at(batch, hit.source, start), hit.sums_at + start
    if rules.has_cutoff:
        deficit = if_below(hit.offset_m2, load(batch.by_speed, at + _CUTOFF_M2), deficit, 0.0)
    lost_ms = deficit * load(batch.by_speed, at + _GAIN_MS)
    signed_ms = lost_ms * hit.sign
    store(sums, to, load(sums, to) + (signed_ms * lost_ms if rules.squared else signed_ms))


@inlined
def _cast_even_cones(rules: _Rules, batch: Batch, numbers: Span, sums: Floats) -> None:
    for number in range(*numbers):
        hit, dilution = _hit(batch, number), batch.dilution[_index(number)]
        for start in range(0, batch.lanes, WIDTH):
            _add(rules, batch, hit, start, centre_deficit(JENSEN, _shape(batch, hit, start), 0.0, 0.0, dilution), sums)


@inlined
def _cast_expanded_cones(rules: _Rules, batch: Batch, numbers: Span, sums: Floats) -> None:
    for number in range(*numbers):
        hit = _hit(batch, number)
        for start in range(0, batch.lanes, WIDTH):
            shape = _shape(batch, hit, start)
            widths_m = width_m(shape, hit.distance_m)
            dilution = circle_cover(widths_m, math.sqrt(hit.offset_m2), batch.radius_m[number]) / (widths_m * widths_m)
            _add(rules, batch, hit, start, centre_deficit(JENSEN, shape, 0.0, 0.0, dilution), sums)


@inlined
def _per_width_m2(batch: Batch, hit: _Hit, start: int) -> Real:
    widths_m = width_m(_shape(batch, hit, start), hit.distance_m)
    return 1.0 / (widths_m * widths_m)


@inlined
def _gaussian_loop(rules: _Rules, turbines: NDArray[Any], batch: Batch, numbers: Span, sums: Floats) -> None:
    """Each hit divides for the next one, so that its own square roots and exponentials have nothing to wait for."""
    spare, lanes, over_disc = batch.spare, batch.lanes, rules.over_disc
    for start in range(0, lanes, WIDTH):
        store(spare, start, _per_width_m2(batch, _hit(batch, numbers[0]), start))
    for number in range(*numbers):
        hit, following = _hit(batch, number), _hit(batch, min(number + 1, numbers[1] - 1))
        diameter_m = turbines[hit.turbine].diameter_m
        if over_disc:
            radius_m = batch.radius_m[_index(number)]
            terms = series_terms(radius_m, batch.least_width_m[_index(number)])
            for start in range(0, lanes, WIDTH):
                store(spare, lanes + start, gaussian_cover(load(spare, start), hit.offset_m2, radius_m, terms))
        for start in range(0, lanes, WIDTH):
            per_width_m2 = load(spare, start)
            centre = centre_deficit(rules.model, _shape(batch, hit, start), diameter_m, hit.distance_m, per_width_m2)
            cover = load(spare, lanes + start) if over_disc else gaussian_cover(per_width_m2, hit.offset_m2, 0.0, 0)
            store(spare, start, _per_width_m2(batch, following, start))
            _add(rules, batch, hit, start, centre * cover, sums)


@inlined
def _usual_rules(over_disc: bool) -> _Rules:
    return _Rules(_signed(BASTANKHAH), _flag(over_disc), _flag(True), _flag(False))


@subroutine
def _cast_gaussians(rules: _Rules, turbines: NDArray[Any], batch: Batch, numbers: Span, sums: Floats) -> None:
    """With constants for rules, the usual settings get loops of their own, which have no tests in them."""
    if rules.model != BASTANKHAH or not rules.squared or rules.has_cutoff:
        _gaussian_loop(rules, turbines, batch, numbers, sums)
    elif rules.over_disc:
        _gaussian_loop(_usual_rules(True), turbines, batch, numbers, sums)
    else:
        _gaussian_loop(_usual_rules(False), turbines, batch, numbers, sums)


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
def _cast_tables(rules: _Rules, farm: Farm, batch: Batch, numbers: Span, sums: Floats) -> None:
    wake, values = farm.wake, batch.by_speed
    for number in range(*numbers):
        hit = _hit(batch, number)
        turbine, target_kind = farm.turbines[hit.turbine], rotor_of(wake, farm.turbines[batch.hits[number].target])[0]
        distance_d, offset_d = hit.distance_m / turbine.diameter_m, math.sqrt(hit.offset_m2) / turbine.diameter_m
        _read_table(wake, wake.tables.table_of[turbine.kind, target_kind], distance_d, offset_d, batch.spare)
        for start in range(0, batch.lanes, WIDTH):
            at = block_at(batch, hit.source, start)
            lower, upper = gather_pair(batch.spare, load(values, at + _KEY_INDEX))
            _add(rules, batch, hit, start, lower + load(values, at + _KEY_SHARE) * (upper - lower), sums)


@inlined
def cast_hits(farm: Farm, batch: Batch, numbers: Span, sums: Floats) -> None:
    """Add a span of hits, whose sources are prepared, to their rows of `sums`, in (m/s)² or m/s."""
    wake = farm.wake
    rules = _Rules(wake.model, wake.over_disc, wake.squared, wake.cutoff_d.shape[1] > 0)
    if numbers[0] == numbers[1]:
        return
    if wake.model >= EDDY_VISCOSITY:
        _cast_tables(rules, farm, batch, numbers, sums)
    elif _has_even_cones(wake):
        _cast_even_cones(rules, batch, numbers, sums)
    elif wake.model == JENSEN:
        _cast_expanded_cones(rules, batch, numbers, sums)
    else:
        _cast_gaussians(rules, farm.turbines, batch, numbers, sums)
