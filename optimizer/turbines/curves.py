"""Power and thrust curves in the form that kernels read: exact pieces, found through a coarse index."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.compiled import inlined
from optimizer.lanes import WIDTH, Real, bits_below, gather_pair, load, minimum, store, trailing_zeros
from optimizer.turbines.turbine_type import (
    MAX_CURVE_SPEED_MS,
    STANDARD_DENSITY_KG_M3,
    CurveTable,
    RatedCurve,
    TurbineType,
)

# A piece holds from START to END. With t = speed − START: power = POWER + t (POWER_SLOPE + t² POWER_CUBE).
START, END, POWER, POWER_SLOPE, POWER_CUBE, CT, CT_SLOPE = range(7)
_BUCKETS_PER_MS = 8
_LAST_BUCKET = int(MAX_CURVE_SPEED_MS + 1) * _BUCKETS_PER_MS
_ROUNDING_MS = 1e-9  # a speed this near the first or last row counts as on it


class Curves(NamedTuple):
    pieces: Floats  # [row, column]: for each type, and each of its densities, the same number of pieces
    first_piece: NDArray[np.uint32]  # [type, bucket]: the piece that holds at the bucket's lowest speed
    by_bucket: Floats  # [row, column]: for each type and density, that piece of every bucket


class CurveSet:
    """The curves of several turbine types, at every air density that their files give."""

    def __init__(self, types: Sequence[TurbineType]) -> None:
        by_type = [_pieces(kind) for kind in types]  # each [density, piece, column]
        self._densities = [_densities(kind) for kind in types]
        self.piece_count = np.array([pieces.shape[1] for pieces in by_type])
        self._first_row = np.cumsum([0] + [pieces.shape[0] * pieces.shape[1] for pieces in by_type])
        buckets_ms = np.arange(_LAST_BUCKET + 1) / _BUCKETS_PER_MS
        first_piece = np.array([np.searchsorted(pieces[0, :, END], buckets_ms, side="right") for pieces in by_type])
        self.compiled = Curves(
            np.concatenate([pieces.reshape(-1, 8) for pieces in by_type]),
            first_piece.astype(np.uint32),
            np.concatenate(
                [pieces[:, first].reshape(-1, 8) for pieces, first in zip(by_type, first_piece, strict=True)]
            ),
        )
        self._first_table = np.cumsum([0] + [len(pieces) for pieces in by_type])
        self.first_speed_ms = np.array([pieces[0, 1, START] for pieces in by_type])
        self.last_speed_ms = np.array([pieces[0, -1, START] for pieces in by_type])
        thrusts = [_thrusts(kind) for kind in types]
        self.least_ct = np.array([ct.min() for ct in thrusts])
        self.greatest_ct = np.array([ct.max() for ct in thrusts])

    def set_density(self, turbines: NDArray[Any], density_kg_m3: Floats) -> None:
        """Blend the two tables around each turbine's density; beyond the tables, scale the speed by (ρ/ρ₀)^⅓."""
        for kind, densities in enumerate(self._densities):
            mine = turbines["kind"] == kind
            position = np.interp(density_kg_m3[mine], densities, np.arange(len(densities)))
            turbines["curve_row"][mine] = self._first_row[kind] + np.floor(position) * self.piece_count[kind]
            turbines["bucket_row"][mine] = (self._first_table[kind] + np.floor(position)) * (_LAST_BUCKET + 1)
            turbines["piece_count"][mine] = self.piece_count[kind]
            turbines["denser_share"][mine] = position % 1
            nearest = np.clip(density_kg_m3[mine], densities[0], densities[-1])
            turbines["speed_scale"][mine] = np.cbrt(density_kg_m3[mine] / nearest)


def _tables(curves: tuple[CurveTable, ...]) -> list[CurveTable]:
    """Rising in density. Of several at one density, the first counts."""
    by_density = {table.density_kg_m3: table for table in reversed(curves)}
    return [by_density[density] for density in sorted(by_density)]


def _densities(kind: TurbineType) -> Floats:
    if isinstance(kind.curves, RatedCurve):
        return np.array([STANDARD_DENSITY_KG_M3])
    return np.array([table.density_kg_m3 for table in _tables(kind.curves)])


def _thrusts(kind: TurbineType) -> Floats:
    if isinstance(kind.curves, RatedCurve):
        return np.array([kind.curves.ct])
    return np.concatenate([table.ct for table in kind.curves])


def _pieces(kind: TurbineType) -> Floats:
    curves = kind.curves
    if isinstance(curves, RatedCurve):
        pieces = _empty_pieces(np.array([curves.cut_in_ms, curves.rated_speed_ms, curves.cut_out_ms]))
        pieces[1, POWER_CUBE] = curves.rated_kw / (curves.rated_speed_ms - curves.cut_in_ms) ** 3
        pieces[2, POWER] = curves.rated_kw
        pieces[1:3, CT] = curves.ct
        return pieces[np.newaxis]
    knots_ms = np.unique(np.concatenate([table.speed_ms for table in curves]))
    return np.array([_table_pieces(table, knots_ms) for table in _tables(curves)])


def _empty_pieces(knots_ms: Floats) -> Floats:
    """One piece below the first knot, one between each two, and one above the last."""
    pieces = np.zeros((len(knots_ms) + 1, 8))
    pieces[1:, START] = knots_ms
    pieces[:, END] = [knots_ms[0] - _ROUNDING_MS, *knots_ms[1:-1], knots_ms[-1] + _ROUNDING_MS, np.inf]
    return pieces


def _table_pieces(table: CurveTable, knots_ms: Floats) -> Floats:
    pieces = _empty_pieces(knots_ms)
    runs = (knots_ms[:-1] >= table.speed_ms[0]) & (knots_ms[1:] <= table.speed_ms[-1])
    for values, level, slope in ((table.power_kw, POWER, POWER_SLOPE), (table.ct, CT, CT_SLOPE)):
        at_knots = np.interp(knots_ms, table.speed_ms, values)
        pieces[1:-1, level] = at_knots[:-1] * runs
        pieces[1:-1, slope] = np.diff(at_knots) / np.diff(knots_ms) * runs
    return pieces


@inlined
def _on_piece(pieces: Floats, row: Any, speed_ms: float) -> tuple[float, float]:
    beyond_ms = speed_ms - pieces[row, START]
    rise = pieces[row, POWER_SLOPE] + beyond_ms * beyond_ms * pieces[row, POWER_CUBE]
    return pieces[row, POWER] + beyond_ms * rise, pieces[row, CT] + beyond_ms * pieces[row, CT_SLOPE]


@inlined
def power_and_thrust(curves: Curves, turbine: Any, speed_ms: float) -> tuple[float, float]:
    """Power in kW and Ct of a `TURBINE` record, at a speed that is not negative."""
    speed_ms = speed_ms * turbine.speed_scale
    bucket = np.uint32(minimum(speed_ms * _BUCKETS_PER_MS, _LAST_BUCKET))
    row = np.uint64(turbine.curve_row + curves.first_piece[turbine.kind, bucket])
    while speed_ms >= curves.pieces[row, END]:
        row += np.uint64(1)
    power_kw, ct = _on_piece(curves.pieces, row, speed_ms)
    if turbine.denser_share > 0:
        denser_kw, denser_ct = _on_piece(curves.pieces, row + turbine.piece_count, speed_ms)
        power_kw += turbine.denser_share * (denser_kw - power_kw)
        ct += turbine.denser_share * (denser_ct - ct)
    return power_kw, ct


@inlined
def _on_buckets(by_bucket: Floats, rows: Real, speed_ms: Real) -> tuple[Real, Real, int]:
    """Power, Ct, and a bit for each lane in which they hold: the bucket's first piece has not ended."""
    start_ms, end_ms = gather_pair(by_bucket, rows, START)
    power_kw, power_slope = gather_pair(by_bucket, rows, POWER)
    power_cube, ct = gather_pair(by_bucket, rows, POWER_CUBE)
    beyond_ms = speed_ms - start_ms
    power_kw = power_kw + beyond_ms * (power_slope + beyond_ms * beyond_ms * power_cube)
    return power_kw, ct + beyond_ms * gather_pair(by_bucket, rows, CT_SLOPE)[0], bits_below(speed_ms, end_ms)


@inlined
def read_curves(curves: Curves, turbine: Any, values: Floats, speed_row: int, power_row: int, ct_row: int) -> None:
    """`power_and_thrust` for a whole row of `values[row, lane]`, into two other rows."""
    lanes = values.shape[1]
    for start in range(0, lanes, WIDTH):
        speed_ms = load(values, speed_row * lanes + start) * turbine.speed_scale
        rows = minimum(speed_ms * _BUCKETS_PER_MS, _LAST_BUCKET) + turbine.bucket_row
        power_kw, ct, exact = _on_buckets(curves.by_bucket, rows, speed_ms)
        if turbine.denser_share > 0:
            denser_kw, denser_ct, _ = _on_buckets(curves.by_bucket[_LAST_BUCKET + 1 :], rows, speed_ms)
            power_kw = power_kw + turbine.denser_share * (denser_kw - power_kw)
            ct = ct + turbine.denser_share * (denser_ct - ct)
        store(values, power_row * lanes + start, power_kw)
        store(values, ct_row * lanes + start, ct)
        missed = exact ^ (1 << WIDTH) - 1
        while missed:
            lane, missed = start + trailing_zeros(missed), missed & missed - 1
            values[power_row, lane], values[ct_row, lane] = power_and_thrust(curves, turbine, values[speed_row, lane])
