"""One source's wake on one target, for all speeds at once. This is where the time goes."""

import math
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.compiled import inlined
from optimizer.lanes import WIDTH, bits_below, if_below, load, store
from optimizer.wakes.farm import EDDY_VISCOSITY, JENSEN, Wake
from optimizer.wakes.formulas import Shape, centre_deficit, wake_shape, width_m
from optimizer.wakes.rotor import circle_cover, gaussian_cover, series_terms
from optimizer.wakes.scalar import cutoff_radius_m, key_cell, place_cells, rotor_of, table_key

# Rows of the scratch array, each a value for every speed. The caller fills the first three, and has two more.
FREE_MS, THRUST_SPEED_MS, CT, WAKED_MS, POWER_KW = range(5)
_GAIN_MS, _CUTOFF_M2, _PER_WIDTH_M2, _COVER, _KEY_INDEX, _KEY_SHARE, _SHAPE = range(5, 12)
_BY_KEY = _SHAPE + 5  # and the rows after it: a table's deficits at one place


@inlined
def scratch_rows(wake: Wake, lanes: int) -> int:
    return _BY_KEY + wake.tables.deficit.shape[3] // lanes + 1


@inlined
def prepare_source(wake: Wake, source: Any, scratch: Floats) -> tuple[int, int]:
    """Work out what does not depend on the target. Returns the span of lanes in which the source has any thrust."""
    lanes = scratch.shape[1]
    first, end = lanes, 0
    for start in range(0, lanes, WIDTH):
        ct = load(scratch, CT * lanes + start)
        if bits_below(0.0, ct):
            first, end = min(first, start), start + WIDTH
        store(scratch, _GAIN_MS * lanes + start, if_below(0.0, ct, load(scratch, FREE_MS * lanes + start), 0.0))
        if wake.model < EDDY_VISCOSITY:
            for row, constant in enumerate(wake_shape(wake, source, ct)):
                store(scratch, (_SHAPE + row) * lanes + start, constant)
    if wake.model >= EDDY_VISCOSITY or wake.cutoff_d.shape[1] > 0:
        for lane in range(first, end):
            key = table_key(wake, source, scratch[CT, lane], scratch[THRUST_SPEED_MS, lane])
            scratch[_CUTOFF_M2, lane] = cutoff_radius_m(wake, source, key) ** 2
            scratch[_KEY_INDEX, lane], scratch[_KEY_SHARE, lane] = key_cell(wake.tables, key)
    return first, end


@inlined
def _shape(scratch: Floats, start: int) -> Shape:
    lanes = scratch.shape[1]
    at = _SHAPE * lanes + start
    width, growth, first = load(scratch, at), load(scratch, at + lanes), load(scratch, at + 2 * lanes)
    return width, growth, first, load(scratch, at + 3 * lanes), load(scratch, at + 4 * lanes)


@inlined
def _read_table(wake: Wake, table: int, distance_d: float, offset_d: float, scratch: Floats) -> None:
    deficit, lanes = wake.tables.deficit, scratch.shape[1]
    _, rows, columns, keys = deficit.shape
    row, further, column, wider = place_cells(wake.tables, table, distance_d, offset_d)
    near = ((table * rows + row) * columns + column) * keys
    far = near + columns * keys
    for start in range(0, keys, WIDTH):
        nearer = load(deficit, near + start) * (1 - wider) + load(deficit, near + keys + start) * wider
        farther = load(deficit, far + start) * (1 - wider) + load(deficit, far + keys + start) * wider
        store(scratch, _BY_KEY * lanes + start, nearer * (1 - further) + farther * further)
    by_key = scratch[_BY_KEY:].flat
    for lane in range(lanes):
        index = np.uint32(scratch[_KEY_INDEX, lane])
        lower = by_key[index]
        scratch[_COVER, lane] = lower + scratch[_KEY_SHARE, lane] * (by_key[index + np.uint32(1)] - lower)


@inlined
def cast(
    wake: Wake,
    pair: tuple[Any, Any],
    place: tuple[float, float],
    scratch: Floats,
    span: tuple[int, int],
    sums: Floats,
    row: int,
    sign: float,
) -> None:
    """Add `sign` times a prepared source's share to a row of `sums`, in (m/s)² or m/s.

    `pair` is the source's and the target's records; `place` the distance along the wake and the squared offset from it.
    """
    (source, target), (distance_m, offset_m2), lanes = pair, place, scratch.shape[1]
    kind, radius_m = rotor_of(wake, target)
    blocks, cover_at = range(span[0], span[1], WIDTH), _COVER * lanes
    if wake.model >= EDDY_VISCOSITY:
        table, diameter_m = wake.tables.table_of[source.kind, kind], source.diameter_m
        _read_table(wake, table, distance_m / diameter_m, math.sqrt(offset_m2) / diameter_m, scratch)
    elif wake.model == JENSEN and not wake.expanded:  # its width is the same at every speed
        wide_m = source.diameter_m / 2 + source.growth * distance_m
        even = circle_cover(wide_m, math.sqrt(offset_m2), radius_m) / (wide_m * wide_m)
        for start in blocks:
            store(scratch, cover_at + start, centre_deficit(JENSEN, _shape(scratch, start), 0.0, 0.0, even))
    elif wake.model == JENSEN:
        for start in blocks:
            widths_m = width_m(_shape(scratch, start), distance_m)
            diluted = circle_cover(widths_m, math.sqrt(offset_m2), radius_m) / (widths_m * widths_m)
            store(scratch, cover_at + start, centre_deficit(JENSEN, _shape(scratch, start), 0.0, 0.0, diluted))
    else:
        # Short loops, so that the processor works on several blocks while each waits for its last step.
        for start in blocks:
            widths_m = width_m(_shape(scratch, start), distance_m)
            store(scratch, _PER_WIDTH_M2 * lanes + start, 1.0 / (widths_m * widths_m))
        if radius_m == 0:
            for start in blocks:
                per_width_m2 = load(scratch, _PER_WIDTH_M2 * lanes + start)
                store(scratch, cover_at + start, gaussian_cover(per_width_m2, offset_m2, 0.0, 0))
        else:
            terms = series_terms(radius_m, source.least_width_m + source.least_growth * distance_m)
            for start in blocks:
                per_width_m2 = load(scratch, _PER_WIDTH_M2 * lanes + start)
                store(scratch, cover_at + start, gaussian_cover(per_width_m2, offset_m2, radius_m, terms))
        for start in blocks:
            per_width_m2 = load(scratch, _PER_WIDTH_M2 * lanes + start)
            centre = centre_deficit(wake.model, _shape(scratch, start), source.diameter_m, distance_m, per_width_m2)
            store(scratch, cover_at + start, centre * load(scratch, cover_at + start))

    for start in blocks:
        deficit = load(scratch, cover_at + start)
        if wake.cutoff_d.shape[1] > 0:
            deficit = if_below(offset_m2, load(scratch, _CUTOFF_M2 * lanes + start), deficit, 0.0)
        lost_ms = deficit * load(scratch, _GAIN_MS * lanes + start)
        share = lost_ms * lost_ms if wake.squared else lost_ms
        store(sums, row * lanes + start, load(sums, row * lanes + start) + share * sign)
