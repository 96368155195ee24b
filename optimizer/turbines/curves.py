"""Power and thrust curves in the form that kernels read: exact pieces, found through a coarse index."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.compiled import inlined
from optimizer.lanes import (
    WIDTH,
    Real,
    bits_below,
    floor,
    gather_four,
    gather_pair,
    if_below,
    load,
    maximum,
    minimum,
    store,
    trailing_zeros,
)
from optimizer.turbines.turbine_type import (
    MAX_CURVE_SPEED_MS,
    STANDARD_DENSITY_KG_M3,
    CurveTable,
    RatedCurve,
    TurbineType,
)

# A piece holds from START to END. With t = speed − START: power = POWER + t (POWER_SLOPE + t² POWER_CUBE).
START, END, POWER, POWER_SLOPE, POWER_CUBE, CT, CT_SLOPE = range(7)
_INDEX_STEPS_PER_MS = 8
_LAST_INDEX_STEP = int(MAX_CURVE_SPEED_MS + 1) * _INDEX_STEPS_PER_MS
_ROUNDING_MS = 1e-9  # a speed this near the first or last row counts as on it

# For blocks of speeds the curves are cut again, into even buckets. One holds its first power and the rise over its
# width, the same for Ct, and its piece's START and POWER_CUBE. One with a knot inside it holds NaN.
_BUCKET_COLUMNS, _BUCKET_CUBE = 8, 4
_BUCKETS_PER_MS = (1, 2, 4, 5, 8, 10, 20, 40)


class Curves(NamedTuple):
    pieces: Floats  # [row, column]: for each type, and each of its densities, the same number of pieces
    first_piece: NDArray[np.uint32]  # [type, step of the index]: the piece that holds at the step's lowest speed
    buckets: Floats  # [row, column]: for each type, and each of its densities, the same number of buckets


class CurveSet:
    """The curves of several turbine types, at every air density that their files give."""

    def __init__(self, types: Sequence[TurbineType]) -> None:
        by_type = [_pieces(kind) for kind in types]  # each [density, piece, column]
        self._densities = [_densities(kind) for kind in types]
        self._buckets_per_ms = np.array([_fewest_buckets_per_ms(pieces) for pieces in by_type])
        buckets = list(map(_buckets, by_type, self._buckets_per_ms))
        self.piece_count = np.array([pieces.shape[1] for pieces in by_type])
        self._bucket_count = np.array([each.shape[1] for each in buckets])
        self._first_row = np.cumsum([0] + [pieces[..., 0].size for pieces in by_type])
        self._first_bucket = np.cumsum([0] + [each[..., 0].size for each in buckets])
        steps_ms = np.arange(_LAST_INDEX_STEP + 1) / _INDEX_STEPS_PER_MS
        self.compiled = Curves(
            np.concatenate([pieces.reshape(-1, 8) for pieces in by_type]),
            np.array([np.searchsorted(pieces[0, :, END], steps_ms, side="right") for pieces in by_type], np.uint32),
            np.concatenate([each.reshape(-1, _BUCKET_COLUMNS) for each in buckets]),
        )
        self.first_speed_ms = np.array([pieces[0, 1, START] for pieces in by_type])
        self.last_speed_ms = np.array([pieces[0, -1, START] for pieces in by_type])
        self._is_cubic = np.array([isinstance(kind.curves, RatedCurve) for kind in types])
        thrusts = [_thrusts(kind) for kind in types]
        self.least_ct = np.array([ct.min() for ct in thrusts])
        self.greatest_ct = np.array([ct.max() for ct in thrusts])

    def describe(self, turbines: NDArray[Any]) -> None:
        """Fill in what `TURBINE` records say of their curves, apart from the air's density."""
        kind = turbines["kind"]
        turbines["least_ct"], turbines["greatest_ct"] = self.least_ct[kind], self.greatest_ct[kind]
        turbines["runs_from_ms"] = self.first_speed_ms[kind] - _ROUNDING_MS
        turbines["runs_to_ms"] = self.last_speed_ms[kind] + _ROUNDING_MS
        turbines["buckets_per_ms"], turbines["bucket_count"] = self._buckets_per_ms[kind], self._bucket_count[kind]
        turbines["piece_count"], turbines["is_cubic"] = self.piece_count[kind], self._is_cubic[kind]

    def set_density(self, turbines: NDArray[Any], density_kg_m3: Floats) -> None:
        """Blend the two tables around each turbine's density; beyond the tables, scale the speed by (ρ/ρ₀)^⅓."""
        for kind, densities in enumerate(self._densities):
            mine = turbines["kind"] == kind
            position = np.interp(density_kg_m3[mine], densities, np.arange(len(densities)))
            turbines["curve_row"][mine] = self._first_row[kind] + np.floor(position) * self.piece_count[kind]
            turbines["bucket_row"][mine] = self._first_bucket[kind] + np.floor(position) * self._bucket_count[kind]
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
    ends_ms = np.array([table.speed_ms[-1] for table in curves])
    early_ms = ends_ms[ends_ms < ends_ms.max()] + _ROUNDING_MS  # a table that ends before another runs on its last row
    knots_ms = np.unique(np.concatenate([early_ms, *(table.speed_ms for table in curves)]))
    return np.array([_table_pieces(table, knots_ms) for table in _tables(curves)])


def _empty_pieces(knots_ms: Floats) -> Floats:
    """One piece below the first knot, one between each two, and one above the last."""
    pieces = np.zeros((len(knots_ms) + 1, 8))
    pieces[1:, START] = knots_ms
    pieces[:, END] = [knots_ms[0] - _ROUNDING_MS, *knots_ms[1:-1], knots_ms[-1] + _ROUNDING_MS, np.inf]
    return pieces


def _table_pieces(table: CurveTable, knots_ms: Floats) -> Floats:
    pieces = _empty_pieces(knots_ms)
    runs = (knots_ms[:-1] >= table.speed_ms[0]) & (knots_ms[1:] <= table.speed_ms[-1] + _ROUNDING_MS)
    for values, level, slope in ((table.power_kw, POWER, POWER_SLOPE), (table.ct, CT, CT_SLOPE)):
        at_knots = np.interp(knots_ms, table.speed_ms, values)
        pieces[1:-1, level] = at_knots[:-1] * runs
        pieces[1:-1, slope] = np.diff(at_knots) / np.diff(knots_ms) * runs
    return pieces


def _fewest_buckets_per_ms(pieces: Floats) -> int:
    """So many that every knot lies between two buckets, if that can be."""
    knots_ms = pieces[0, 2:-1, START]
    fitting = (n for n in _BUCKETS_PER_MS if np.abs(knots_ms * n - np.round(knots_ms * n)).max(initial=0) < 1e-10)
    return next(fitting, _BUCKETS_PER_MS[-1])


def _buckets(pieces: Floats, per_ms: int) -> Floats:
    """[density, bucket, column]. The first and last pieces in which the turbine runs reach beyond their ends."""
    edges_ms = np.arange(int(pieces[0, -1, START] * per_ms) + 2) / per_ms
    inner_ms = pieces[0, 2:-1, START]
    first, last = np.searchsorted(inner_ms, edges_ms[:-1] + 1e-10), np.searchsorted(inner_ms, edges_ms[1:] - 1e-10)
    held = pieces[:, first + 1]
    buckets = np.zeros((*held.shape[:2], _BUCKET_COLUMNS))
    for column, (level, slope) in enumerate(((POWER, POWER_SLOPE), (CT, CT_SLOPE))):
        buckets[..., 2 * column] = held[..., level] + held[..., slope] * (edges_ms[:-1] - held[..., START])
        buckets[..., 2 * column + 1] = held[..., slope] / per_ms
    buckets[..., _BUCKET_CUBE : _BUCKET_CUBE + 2] = held[..., [START, POWER_CUBE]]
    buckets[:, first != last] = np.nan
    return buckets


@inlined
def _on_piece(pieces: Floats, row: Any, speed_ms: float) -> tuple[float, float]:
    beyond_ms = speed_ms - pieces[row, START]
    rise = pieces[row, POWER_SLOPE] + beyond_ms * beyond_ms * pieces[row, POWER_CUBE]
    return pieces[row, POWER] + beyond_ms * rise, pieces[row, CT] + beyond_ms * pieces[row, CT_SLOPE]


@inlined
def power_and_thrust(curves: Curves, turbine: Any, speed_ms: float) -> tuple[float, float]:
    """Power in kW and Ct of a `TURBINE` record, at a speed that is not negative."""
    speed_ms = speed_ms * turbine.speed_scale
    step = np.uint32(minimum(speed_ms * _INDEX_STEPS_PER_MS, _LAST_INDEX_STEP))
    row = np.uint64(turbine.curve_row + curves.first_piece[turbine.kind, step])
    while speed_ms >= curves.pieces[row, END]:
        row += np.uint64(1)
    power_kw, ct = _on_piece(curves.pieces, row, speed_ms)
    if turbine.denser_share > 0:
        denser_kw, denser_ct = _on_piece(curves.pieces, row + turbine.piece_count, speed_ms)
        power_kw += turbine.denser_share * (denser_kw - power_kw)
        ct += turbine.denser_share * (denser_ct - ct)
    return power_kw, ct


@inlined
def _in_buckets(buckets: Floats, starts: Real, onward: Real) -> tuple[Real, Real]:
    power_kw, power_rise_kw, ct, ct_rise = gather_four(buckets, starts)
    return power_kw + onward * power_rise_kw, ct + onward * ct_rise


@inlined
def read_curves(curves: Curves, turbine: Any, values: Floats, speed_at: int, power_at: int, ct_at: int) -> None:
    """`power_and_thrust` for the block of speeds at one index of `values`, into the blocks at two others."""
    speed_ms = load(values, speed_at) * turbine.speed_scale
    position = speed_ms * turbine.buckets_per_ms
    bucket = floor(minimum(position, turbine.bucket_count - 1))
    starts, onward = bucket * _BUCKET_COLUMNS + turbine.bucket_row * _BUCKET_COLUMNS, position - bucket
    power_kw, ct = _in_buckets(curves.buckets, starts, onward)
    if turbine.is_cubic:
        start_ms, cube = gather_pair(curves.buckets, starts + _BUCKET_CUBE)
        beyond_ms = speed_ms - start_ms
        power_kw = power_kw + beyond_ms * (beyond_ms * beyond_ms * cube)
    elif turbine.denser_share > 0:
        denser_kw, denser_ct = _in_buckets(curves.buckets, starts + turbine.bucket_count * _BUCKET_COLUMNS, onward)
        power_kw = power_kw + turbine.denser_share * (denser_kw - power_kw)
        ct = ct + turbine.denser_share * (denser_ct - ct)
    beyond_ms = maximum(turbine.runs_from_ms - speed_ms, speed_ms - turbine.runs_to_ms)
    ct = if_below(beyond_ms, 0.0, ct, 0.0)
    store(values, power_at, if_below(beyond_ms, 0.0, power_kw, 0.0))
    store(values, ct_at, ct)
    unread = bits_below(-1.0, ct) ^ (1 << WIDTH) - 1
    while unread:
        lane, unread = trailing_zeros(unread), unread & unread - 1
        values[power_at + lane], values[ct_at + lane] = power_and_thrust(curves, turbine, values[speed_at + lane])
