"""The least and greatest power and deficit over a range of speeds.

These enclose the true values for any curves: power may jump at cut-in and fall towards cut-out, and a wake need not
grow with its thrust. Over a single speed they are the engine's own values.
"""

from typing import Any

import numpy as np

from optimizer.compiled import subroutine
from optimizer.turbines.curves import CT, CT_SLOPE, END, POWER, POWER_CUBE, POWER_SLOPE, START
from optimizer.wakes.farm import BASTANKHAH, EDDY_VISCOSITY, JENSEN, LEARNED, Farm, Wake
from optimizer.wakes.formulas import centre_deficit, wake_shape, width_m
from optimizer.wakes.rotor import circle_cover, gaussian_cover, series_terms
from optimizer.wakes.scalar import cutoff_radius_m, mean_deficit, rotor_of, table_deficit

Range = tuple[float, float]
_FAINTEST_CT = 0.002


@subroutine
def _first_row(farm: Farm, turbine: Any, speed_ms: float) -> int:
    row = int(turbine.curve_row) + 0
    while speed_ms >= farm.curves.pieces[row, END]:
        row += 1
    return row


@subroutine
def _on_piece(farm: Farm, turbine: Any, row: int, speed_ms: float) -> tuple[float, float, float]:
    """Power, its slope and Ct, even at the piece's very end."""
    power_kw = slope = ct = 0.0
    for denser in range(2 if turbine.denser_share > 0 else 1):
        piece = farm.curves.pieces[row + denser * turbine.piece_count]
        share, beyond_ms = turbine.denser_share if denser else 1 - turbine.denser_share, speed_ms - piece[START]
        curved = beyond_ms * beyond_ms * piece[POWER_CUBE]
        power_kw += share * (piece[POWER] + beyond_ms * (piece[POWER_SLOPE] + curved))
        slope += share * (piece[POWER_SLOPE] + 3 * curved)
        ct += share * (piece[CT] + beyond_ms * piece[CT_SLOPE])
    return power_kw, slope, ct


@subroutine
def power_range(farm: Farm, index: int, low_ms: float, high_ms: float) -> Range:
    """Each piece of a curve is monotone, so the ends of the pieces decide."""
    turbine = farm.turbines[index]
    start_ms, high_ms = low_ms * turbine.speed_scale, high_ms * turbine.speed_scale
    row, least, most = _first_row(farm, turbine, start_ms), np.inf, -np.inf
    while start_ms <= high_ms:
        end_ms = farm.curves.pieces[row, END]
        for speed_ms in (start_ms, min(end_ms, high_ms)):
            power_kw = _on_piece(farm, turbine, row, speed_ms)[0]
            least, most = min(least, power_kw), max(most, power_kw)
        start_ms, row = end_ms, row + 1
    return least, most


@subroutine
def greatest_gain_kw(
    farm: Farm, index: int, low_ms: float, high_ms: float, faster_ms: float, slower_ms: float
) -> float:
    """The most that power can rise when the speed changes by at most so much either way, staying within the range."""
    turbine, scale = farm.turbines[index], farm.turbines[index].speed_scale
    start_ms, high_ms = low_ms * scale, high_ms * scale
    row = _first_row(farm, turbine, start_ms)
    least = most = last_kw = _on_piece(farm, turbine, row, start_ms)[0]
    rise = fall = jumps_up_kw = jumps_down_kw = 0.0
    while start_ms <= high_ms:
        end_ms = farm.curves.pieces[row, END]
        first_kw = _on_piece(farm, turbine, row, start_ms)[0]
        jumps_up_kw += max(0.0, first_kw - last_kw)
        jumps_down_kw += max(0.0, last_kw - first_kw)
        last_kw, slope, _ = _on_piece(farm, turbine, row, min(end_ms, high_ms))  # steepest at its end
        rise, fall = max(rise, slope), max(fall, -slope)
        least, most = min(least, first_kw, last_kw), max(most, first_kw, last_kw)
        start_ms, row = end_ms, row + 1
    gain_kw = faster_ms * scale * rise + jumps_up_kw
    if slower_ms > 0:
        gain_kw = max(gain_kw, slower_ms * scale * fall + jumps_down_kw)
    return min(gain_kw, most - least)


@subroutine
def drive_range(farm: Farm, index: int, low_ms: float, high_ms: float) -> Range:
    """The range of what sets the turbine's wake: its Ct, or its speed for a learned wake. 0 means no wake."""
    turbine = farm.turbines[index]
    low_ms, high_ms = low_ms * turbine.speed_scale, high_ms * turbine.speed_scale
    row, start_ms, least, most = _first_row(farm, turbine, low_ms), low_ms, np.inf, 0.0
    while start_ms <= high_ms:
        end_ms = farm.curves.pieces[row, END]
        for speed_ms in (start_ms, min(end_ms, high_ms)):
            ct = max(0.0, _on_piece(farm, turbine, row, speed_ms)[2])
            least, most = min(least, ct), max(most, ct)
        start_ms, row = end_ms, row + 1
    if farm.wake.model == LEARNED and most > 0:
        return max(low_ms, 1e-9) if least > 0 else 0.0, max(high_ms, 1e-9)
    return least, most


@subroutine
def deficit_range(
    farm: Farm, source: int, target: int, low: float, high: float, distance_m: float, offset_m: float
) -> Range:
    """The relative deficit at the target, for a source whose drive lies from `low` to `high`."""
    wake, turbine, rotor = farm.wake, farm.turbines[source], rotor_of(farm.wake, farm.turbines[target])
    if low == high:
        exact = mean_deficit(wake, turbine, low, low, distance_m, offset_m, rotor)
        return exact, exact
    nearest_cut_m, furthest_cut_m = _cutoff_range_m(wake, turbine, low, high)
    if offset_m >= furthest_cut_m:
        return 0.0, 0.0
    if wake.model >= EDDY_VISCOSITY:
        least, most = _table_range(wake, turbine, low, high, distance_m, offset_m, rotor[0])
    elif wake.model == JENSEN:
        least = _top_hat(wake, turbine, low, distance_m, offset_m, rotor[1])
        most = _top_hat(wake, turbine, high, distance_m, offset_m, rotor[1])
    else:
        least, most = _gaussian_range(wake, turbine, low, high, distance_m, offset_m, rotor[1])
    return 0.0 if low <= 0 or offset_m >= nearest_cut_m else least, most


@subroutine
def _cutoff_range_m(wake: Wake, turbine: Any, low: float, high: float) -> Range:
    least = most = cutoff_radius_m(wake, turbine, low)
    if wake.cutoff_d.shape[1] > 0:
        for node in range(int(low / wake.cutoff_key_step) + 1, int(high / wake.cutoff_key_step) + 2):
            radius_m = cutoff_radius_m(wake, turbine, min(high, node * wake.cutoff_key_step))
            least, most = min(least, radius_m), max(most, radius_m)
    return least, most


@subroutine
def _table_range(
    wake: Wake, turbine: Any, low: float, high: float, distance_m: float, offset_m: float, kind: int
) -> Range:
    """A table is linear between its keys."""
    tables, diameter_m = wake.tables, turbine.diameter_m
    before = np.floor((low - tables.first_key) / tables.key_step)
    after = np.ceil((high - tables.first_key) / tables.key_step)
    least, most = np.inf, 0.0
    for node in range(
        int(min(max(before, 0), tables.last_key_index)), int(max(min(after, tables.last_key_index), 0)) + 1
    ):
        key = min(max(tables.first_key + node * tables.key_step, low), high)
        table = tables.table_of[turbine.kind, kind]
        deficit = table_deficit(tables, table, key, distance_m / diameter_m, offset_m / diameter_m)
        least, most = min(least, deficit), max(most, deficit)
    return least, most


@subroutine
def _top_hat(wake: Wake, turbine: Any, ct: float, distance_m: float, offset_m: float, radius_m: float) -> float:
    """Jensen's deficit, which grows with Ct both in depth and in width."""
    shape = wake_shape(wake, turbine, ct)
    wide_m = width_m(shape, distance_m)
    centre = centre_deficit(JENSEN, shape, turbine.diameter_m, distance_m, 1 / (wide_m * wide_m))
    return centre * circle_cover(wide_m, offset_m, radius_m)


@subroutine
def _gaussian_range(
    wake: Wake, turbine: Any, low: float, high: float, distance_m: float, offset_m: float, radius_m: float
) -> Range:
    """Every constant of the shape is monotone in Ct, and a rotor meets more of a wider wake; take each at its worst.

    Ishihara's wake grows wide as it fades, so a long range of Ct is cut into parts that keep the two apart.
    """
    terms = series_terms(radius_m, turbine.least_width_m + turbine.least_growth * distance_m)
    least, most, top = np.inf, 0.0, high
    while top > low:
        bottom = low if wake.model == BASTANKHAH or top < _FAINTEST_CT else max(low, 0.6 * top)
        weak, strong = wake_shape(wake, turbine, bottom), wake_shape(wake, turbine, top)
        per_narrow_m2 = (min(weak[0], strong[0]) + weak[1] * distance_m) ** -2
        per_wide_m2 = (max(weak[0], strong[0]) + strong[1] * distance_m) ** -2
        # Only the fourth constant, Ishihara's b, weakens the wake as Ct grows.
        shallow, deep = (0.0, 0.0, weak[2], strong[3], weak[4]), (0.0, 0.0, strong[2], weak[3], strong[4])
        centre = centre_deficit(wake.model, deep, turbine.diameter_m, distance_m, per_narrow_m2)
        most = max(most, centre * gaussian_cover(per_wide_m2, offset_m * offset_m, radius_m, terms))
        if low > 0:
            centre = centre_deficit(wake.model, shallow, turbine.diameter_m, distance_m, per_wide_m2)
            least = min(least, centre * gaussian_cover(per_narrow_m2, offset_m * offset_m, radius_m, terms))
        top = bottom
    return least, most
