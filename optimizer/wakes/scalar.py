"""One turbine, or one pair, at one speed: parts for kernels that cannot work on blocks of speeds."""

import math
from typing import Any

import numpy as np

from optimizer.compiled import inlined
from optimizer.lanes import maximum, minimum
from optimizer.turbines.curves import power_and_thrust
from optimizer.wakes.farm import EDDY_VISCOSITY, JENSEN, LEARNED, NONE, Farm, Tables, Wake
from optimizer.wakes.formulas import centre_deficit, wake_shape, width_m
from optimizer.wakes.rotor import circle_cover, gaussian_cover, series_terms

POINT = -1  # in place of a target's type


@inlined
def power_kw(farm: Farm, turbine: int, speed_ms: float) -> float:
    return power_and_thrust(farm.curves, farm.turbines[turbine], speed_ms)[0]


@inlined
def thrust(farm: Farm, turbine: int, speed_ms: float) -> float:
    return power_and_thrust(farm.curves, farm.turbines[turbine], speed_ms)[1]


@inlined
def table_key(wake: Wake, turbine: Any, ct: float, speed_ms: float) -> float:
    """What tables of this wake are listed by."""
    return speed_ms * turbine.speed_scale if wake.model == LEARNED else ct


@inlined
def cell(position: float, last_index: int) -> tuple[int, float]:
    """The node before a position on an axis, and the share of the next. Beyond the axis its end holds."""
    position = minimum(maximum(position, 0.0), last_index)
    before = int(minimum(position, last_index - 1))
    return before, position - before


@inlined
def key_cell(tables: Tables, key: float) -> tuple[int, float]:
    return cell((key - tables.first_key) / tables.key_step, tables.last_key_index)


@inlined
def place_cells(tables: Tables, table: int, distance_d: float, offset_d: float) -> tuple[int, float, int, float]:
    _, distances, offsets, _ = tables.deficit.shape
    row, further = cell(math.sqrt(distance_d) / tables.root_distance_step, distances - 1)
    reach_d = tables.reach_d[table, 0] + tables.reach_d[table, 1] * distance_d
    column, wider = cell(offset_d / reach_d * (offsets - 1), offsets - 1)
    return row, further, column, wider


@inlined
def table_deficit(tables: Tables, table: int, key: float, distance_d: float, offset_d: float) -> float:
    row, further, column, wider = place_cells(tables, table, distance_d, offset_d)
    index, higher = key_cell(tables, key)
    result = 0.0
    for down, down_share in enumerate((1 - further, further)):
        for out, out_share in enumerate((1 - wider, wider)):
            by_key = tables.deficit[table, row + down, column + out]
            result += down_share * out_share * (by_key[index] + higher * (by_key[index + 1] - by_key[index]))
    return result


@inlined
def cutoff_radius_m(wake: Wake, turbine: Any, key: float) -> float:
    if wake.cutoff_d.shape[1] == 0:
        return math.inf
    radii_d = wake.cutoff_d[turbine.kind]
    index, higher = cell(key / wake.cutoff_key_step, len(radii_d) - 1)
    return (radii_d[index] + higher * (radii_d[index + 1] - radii_d[index])) * turbine.diameter_m


@inlined
def mean_deficit(
    wake: Wake, source: Any, ct: float, key: float, distance_m: float, offset_m: float, rotor: tuple[int, float]
) -> float:
    """Relative deficit over a `rotor`, which is a type and a radius in metres: `(POINT, 0.0)` for a point."""
    if ct <= 0 or wake.model == NONE or offset_m >= cutoff_radius_m(wake, source, key):
        return 0.0
    kind, radius_m = rotor
    if wake.model >= EDDY_VISCOSITY:
        table, diameter_m = wake.tables.table_of[source.kind, kind], source.diameter_m
        return table_deficit(wake.tables, table, key, distance_m / diameter_m, offset_m / diameter_m)
    shape = wake_shape(wake, source, ct)
    wide_m = width_m(shape, distance_m)
    per_width_m2 = 1 / (wide_m * wide_m)
    centre = centre_deficit(wake.model, shape, source.diameter_m, distance_m, per_width_m2)
    if wake.model == JENSEN:
        return centre * circle_cover(wide_m, offset_m, radius_m)
    terms = series_terms(radius_m, source.least_width_m + source.least_growth * distance_m)
    return centre * gaussian_cover(per_width_m2, offset_m * offset_m, radius_m, terms)


@inlined
def rotor_of(wake: Wake, target: Any) -> tuple[Any, float]:
    return (np.int64(target.kind), target.diameter_m / 2) if wake.over_disc else (POINT, 0.0)


@inlined
def deficit(farm: Farm, source: int, target: int, source_speed_ms: float, distance_m: float, offset_m: float) -> float:
    """The source's relative deficit at the target, with its thrust taken at `source_speed_ms`."""
    turbine, ct = farm.turbines[source], thrust(farm, source, source_speed_ms)
    key = table_key(farm.wake, turbine, ct, source_speed_ms)
    return mean_deficit(farm.wake, turbine, ct, key, distance_m, offset_m, rotor_of(farm.wake, farm.turbines[target]))


@inlined
def wake_radius_m(farm: Farm, source: int, source_speed_ms: float, distance_m: float) -> float:
    """Jensen's radius, or 2σ; for a table, where the deficit falls to e⁻² of its peak. 0 where there is no wake."""
    wake, turbine, ct = farm.wake, farm.turbines[source], thrust(farm, source, source_speed_ms)
    if ct <= 0 or wake.model == NONE:
        return 0.0
    if wake.model < EDDY_VISCOSITY:
        return width_m(wake_shape(wake, turbine, ct), distance_m) * (1 if wake.model == JENSEN else 2)
    tables, key = wake.tables, table_key(wake, turbine, ct, source_speed_ms)
    table, distance_d = tables.table_of[turbine.kind, POINT], distance_m / turbine.diameter_m
    steps = tables.deficit.shape[2] - 1
    step_d = (tables.reach_d[table, 0] + tables.reach_d[table, 1] * distance_d) / steps
    peak = inner = 0.0
    for step in range(steps + 1):
        outer = table_deficit(tables, table, key, distance_d, step * step_d)
        peak = max(peak, outer)
        edge = peak * math.exp(-2)
        if outer < edge:
            return (step - (edge - outer) / (inner - outer)) * step_d * turbine.diameter_m
        inner = outer
    return 0.0
