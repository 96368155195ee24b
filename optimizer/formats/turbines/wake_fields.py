"""Wake fields from CFD, to learn from: a table or NetCDF of speed, distance, radius, and deficit or velocity."""

import re
import unicodedata

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.geo.netcdf import dataset_of, is_netcdf, numbers_of
from optimizer.formats.limits import MAX_FIELD_VALUES, MAX_FILE_BYTES, check_count, check_size
from optimizer.formats.registry import faults_of
from optimizer.formats.source import Source
from optimizer.formats.tables import find_table
from optimizer.formats.tables.headers import FOOT_M, SPEED_FACTORS, speed_unit
from optimizer.wakes.table import WakeTable

_AXES = ("speed", "distance", "radius")
_VOCABULARY = {
    "speed": r"(inflow|free|wind)?speed|inflow|uinf|u0",
    "distance": r"distance|[sx]d?",
    "radius": r"radius|[ry]d?",
    "deficit": r"(relative|velocity)?deficit",
    "velocity": r"(axial|wake)?velocity|ux?",
}
_FORM = "wake fields have the columns or variables speed, distance, radius, and deficit or velocity"
_LENGTH_UNITS_M = {"m|met(er|re)s?": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "ft|feet": FOOT_M}
_IN_DIAMETERS = r"|-|1|([sxyr] ?/ ?)?d|(rotor )?diameters?|none|dimensionless"
_MOST_NODES = (400, 96, 64)  # finer grids are thinned to this
_WIDEST_D, _LONGEST_D = 30.0, 400.0


def read_wake_fields(data: bytes, name: str, diameter_m: float) -> WakeTable:
    """Lengths are in rotor diameters, unless their header or `units` names another unit."""
    source = Source(data, name)
    with faults_of(name):
        check_size(len(data), MAX_FILE_BYTES)
        columns, units = _netcdf_columns(source) if is_netcdf(data) else _table_columns(source)
        speed_ms = columns["speed"]
        distance_d, radius_d = (columns[axis] / _per_diameter(axis, units[axis], diameter_m) for axis in _AXES[1:])
        if not len(speed_ms) or not all(np.isfinite(column).all() for column in columns.values()):
            raise InputError("every node needs a number for each quantity")
        if not 0 < speed_ms.min() <= speed_ms.max() <= 100:
            raise InputError("the inflow `speed` must lie between 0 and 100 m/s")
        deficit = columns["deficit"] if "deficit" in columns else 1 - columns["velocity"] / speed_ms
        behind = distance_d >= 0
        return _checked(_gridded([speed_ms[behind], distance_d[behind], radius_d[behind]], deficit[behind]))


def _per_diameter(axis: str, unit: str, diameter_m: float) -> float:
    unit = unit.lower().strip().removeprefix("in ")
    for form, metres in _LENGTH_UNITS_M.items():
        if re.fullmatch(form, unit):
            return diameter_m / metres
    if not re.fullmatch(_IN_DIAMETERS, unit):
        raise InputError(f"the unit `{unit}` of the {axis} is not understood; use rotor diameters (D) or metres (m)")
    return 1.0


def _unit_of(title: str) -> str:
    """What stands in the first brackets, or a unit of length at the end."""
    suffix = "|".join(_LENGTH_UNITS_M)
    found = re.search(rf"[(\[]([^)\]]*)|[_, /]({suffix})$", unicodedata.normalize("NFKC", title).lower())
    return (found[1] or found[2] or "") if found else ""


def _table_columns(source: Source) -> tuple[dict[str, Floats], dict[str, str]]:
    table = find_table(source, _VOCABULARY, _AXES)
    if table is None or not (value := next((role for role in ("deficit", "velocity") if role in table), None)):
        raise InputError(f"the content is not recognised; {_FORM}")
    columns = {role: table.numbers(role) for role in (*_AXES, value)}
    for role in {"speed", "velocity"} & columns.keys():
        columns[role] *= SPEED_FACTORS[speed_unit(table.title(role)) or "m/s"]
    if "%" in table.title(value):  # a cell with its own % sign is a share already
        columns[value] /= [1 if cell.endswith("%") else 100 for cell in table.cells(value)]
    return columns, {axis: _unit_of(table.title(axis)) for axis in _AXES[1:]}


def _netcdf_columns(source: Source) -> tuple[dict[str, Floats], dict[str, str]]:
    dataset = dataset_of(source)
    value = next((name for name in ("deficit", "velocity") if name in dataset.variables), None)
    if value is None:
        raise InputError(f"there is no variable `deficit`; {_FORM}")
    values = numbers_of(dataset, value, *_AXES)
    check_count(values.size, MAX_FIELD_VALUES, "nodes in the wake fields")
    nodes = np.meshgrid(*(numbers_of(dataset, axis, axis) for axis in _AXES), indexing="ij")
    columns = {name: column.ravel() for name, column in zip((*_AXES, value), (*nodes, values), strict=True)}
    return columns, {axis: str(dataset[axis].attrs.get("units", "")) for axis in _AXES[1:]}


def _gridded(columns: list[Floats], deficit: Floats) -> WakeTable:
    axes, positions = zip(*(np.unique(column.round(6), return_inverse=True) for column in columns), strict=True)
    shape = tuple(map(len, axes))
    if np.prod(shape, dtype=float) != len(deficit) or len(np.unique(np.column_stack(positions), axis=0)) != len(
        deficit
    ):
        raise InputError(
            f"the points are not a grid: {shape[0]} speeds × {shape[1]} distances × {shape[2]} radii need one row for "
            f"each node, and there are {len(deficit):,} rows behind the rotor"
        )
    if min(shape[1:]) < 2:
        raise InputError("a wake field needs two or more distances behind the rotor, and two or more radii")
    field = np.empty(shape)
    field[positions] = deficit
    # A plane across the wake has both sides of the centre line; the model is axisymmetric, so they are averaged.
    radius_d = np.unique(np.abs(axes[2]))
    weights = np.zeros((len(radius_d), shape[2]))
    for side in (radius_d, -radius_d):
        position = np.interp(side, axes[2], np.arange(shape[2]), left=-9, right=-9)
        weights += np.maximum(1 - np.abs(position[:, np.newaxis] - np.arange(shape[2])), 0)
    field = field @ (weights / weights.sum(axis=1, keepdims=True)).T
    kept = [
        np.unique(np.linspace(0, count - 1, most).round().astype(int))
        for count, most in zip(field.shape, _MOST_NODES, strict=True)
    ]
    return WakeTable(axes[0][kept[0]], axes[1][kept[1]], radius_d[kept[2]], field[np.ix_(*kept)].astype(np.float32))


def _checked(fields: WakeTable) -> WakeTable:
    if fields.radius_d[-1] > _WIDEST_D or fields.distance_d[-1] > _LONGEST_D:
        raise InputError(
            f"the fields reach {fields.distance_d[-1]:g} downwind and {fields.radius_d[-1]:g} sideways, too far for "
            "rotor diameters; if these are metres, say so, as in `distance (m)` and `radius (m)`"
        )
    least, greatest = fields.deficit.min(), fields.deficit.max()
    if least < -0.5 or greatest > 1.5 or greatest <= 0:
        raise InputError(
            f"the deficit runs from {least:.3g} to {greatest:.3g}; `deficit` is the share of the inflow speed that is "
            "lost, and `velocity` is in m/s"
        )
    if np.median(fields.deficit[..., -1]) > 0.3:
        raise InputError(
            "the deficit is large even at the fields' edge; `deficit` is 0 in the free stream, and `velocity` is in "
            "m/s, not a share of the inflow speed"
        )
    return fields
