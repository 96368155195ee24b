"""A farm as the kernels see it: arrays and numbers only."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats, Ints, Singles
from optimizer.turbines.curves import Curves

NONE, BASTANKHAH, ISHIHARA, JENSEN, EDDY_VISCOSITY, LEARNED = range(6)  # the last two are read from tables

TURBINE = np.dtype(
    [
        ("x", "f8"),
        ("y", "f8"),
        ("z", "f8"),  # the hub's altitude
        ("hub_height_m", "f8"),
        ("diameter_m", "f8"),
        ("growth", "f8"),  # k of Jensen and Bastankhah
        ("least_ct", "f8"),
        ("greatest_ct", "f8"),
        # At any speed, its wake is negligible further than reach_m + reach_growth × s from the centre line,
        ("reach_m", "f8"),
        ("reach_growth", "f8"),
        # and no narrower than least_width_m + least_growth × s.
        ("least_width_m", "f8"),
        ("least_growth", "f8"),
        ("speed_scale", "f8"),  # for air density: its curves are read at the speed times this
        ("denser_share", "f8"),  # and blended with the next table by this much
        ("runs_from_ms", "f8"),  # the rest says where its curves are
        ("runs_to_ms", "f8"),
        ("buckets_per_ms", "f8"),
        ("bucket_count", "f8"),
        ("bucket_row", "f8"),
        ("curve_row", "u4"),
        ("piece_count", "u4"),
        ("is_cubic", "u4"),
        ("kind", "u4"),  # index of its type
    ],
    align=True,
)


class Tables(NamedTuple):
    """Wakes given as numbers. The key is Ct for the eddy-viscosity model, and the speed for a learned one."""

    deficit: Floats  # [table, √(s/D), r over the table's reach at s, key], each axis evenly spaced
    reach_d: Floats  # [table, 2]: the reach is [0] + [1] × s/D diameters
    table_of: Ints  # [source's type, target's type]; the last column is for a point
    first_key: float
    key_step: float
    last_key_index: int
    root_distance_step: float


class Wake(NamedTuple):
    model: int
    over_disc: bool
    squared: bool  # else deficits add
    thrust_when_free: bool
    expanded: bool  # Jensen's initial radius
    initial_width_d: float  # 0: from the thrust
    turbulence: float
    cutoff_d: Floats  # [type, key]: Brogna's exclusion radius; no keys without a cutoff
    cutoff_key_step: float
    tables: Tables


class Paths(NamedTuple):
    """Where wakes go. With no sectors they are straight and level."""

    offsets: Floats  # [sector, turbine, station, (left, lift, arc length, slope of left)]
    first_sector_deg: float
    step_m: float
    ground_m: Singles  # [row, column]
    ground_x0: float
    ground_y0: float
    ground_dx: float
    ground_dy: float


class Farm(NamedTuple):
    turbines: NDArray[Any]  # of TURBINE
    curves: Curves
    wake: Wake
    paths: Paths
