"""A learned wake as NetCDF: `deficit` over `speed` (m/s), `distance` and `radius` (rotor diameters)."""

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.geo.netcdf import numbers_of, open_netcdf, write_netcdf
from optimizer.wakes.table import WakeTable

_AXES = ("speed", "distance", "radius")


def write_wake_table(table: WakeTable) -> bytes:
    axes = dict(zip(_AXES, (table.speed_ms, table.distance_d, table.radius_d), strict=True))
    return write_netcdf({"deficit": (_AXES, table.deficit)}, axes, None)


def read_wake_table(data: bytes) -> WakeTable:
    dataset = open_netcdf(data)
    speed_ms, distance_d, radius_d = axes = [numbers_of(dataset, name, name) for name in _AXES]
    for name, axis in zip(_AXES, axes, strict=True):
        if len(axis) < 2 or not ((np.diff(axis) > 0).all() and 0 <= axis[0] < axis[-1] <= 1000):
            raise InputError(f"`{name}` needs two or more values that rise, from 0 up")
    deficit = numbers_of(dataset, "deficit", *_AXES)
    if not (np.abs(deficit) <= 1).all():
        raise InputError("every `deficit` must be a fraction of the inflow speed")
    return WakeTable(speed_ms, distance_d, radius_d, deficit.astype(np.float32))
