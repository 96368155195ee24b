"""A background flow in NetCDF: ux, uy and uz over direction, height, y and x."""

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.geo.flow import AXES, COMPONENTS, flow_from_rows, flow_reading
from optimizer.formats.geo.netcdf import dataset_of, is_netcdf, numbers_of, stated_crs, write_netcdf
from optimizer.formats.geo.stated_crs import crs_of
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.terrain.flow_field import FlowField

_NAME = "Flow field (NetCDF)"
_OTHER_NAMES = {
    "direction": ("wd", "wind_direction", "dir"),
    "height": ("h", "z", "height_agl"),
    "x": ("easting", "west_east"),
    "y": ("northing", "south_north"),
    "ux": ("u",),
    "uy": ("v",),
    "uz": ("w",),
}


def write_flow_netcdf(field: FlowField, crs: str | None) -> bytes:
    comes_from = np.radians(field.direction_deg[:, None, None, None] + field.turning_deg)
    parts = -np.sin(comes_from), -np.cos(comes_from), np.tan(np.radians(field.inclination_deg))
    variables = {
        name: (AXES, (field.speed_up * part).astype(np.float32)) for name, part in zip(COMPONENTS, parts, strict=True)
    }
    axes = dict(zip(AXES, (field.direction_deg, field.height_m, field.grid.y, field.grid.x), strict=True))
    return write_netcdf(variables, axes, crs)


def _recognises(source: Source) -> bool:
    if not is_netcdf(source.data):
        return False
    names = set(dataset_of(source).variables)
    return source.options.kind == "flow" or {"ux", "uy"} <= names or {"u", "v", "w"} <= names


def _read(source: Source) -> Reading:
    dataset = dataset_of(source)
    for name, others in _OTHER_NAMES.items():
        other = next((other for other in others if other in dataset.variables), None)
        if name not in dataset.variables and name not in dataset.dims and other:
            dataset = dataset.rename({other: name})
    if missing := [name for name in AXES + COMPONENTS if name not in dataset.variables]:
        raise InputError(f"there is no variable `{missing[0]}`; a flow field has {', '.join(AXES + COMPONENTS)}")
    crs = crs_of(source, stated_crs(dataset))
    along = dataset["ux"].dims
    if len(along) == 1:
        return flow_from_rows(
            source, _NAME, {name: numbers_of(dataset, name, str(along[0])) for name in AXES + COMPONENTS}, crs
        )
    single = [name for name in AXES if dataset[name].ndim == 0]
    dataset = dataset.set_coords(single).expand_dims(single) if single else dataset
    axes = {name: numbers_of(dataset, name, name) for name in AXES}
    return flow_reading(source, _NAME, axes, np.array([numbers_of(dataset, name, *AXES) for name in COMPONENTS]), crs)


FLOW_NETCDF = Format(_NAME, "flow", _recognises, _read)
