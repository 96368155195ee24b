"""NetCDF in memory. A file that keeps part of its data in other files is refused."""

import io
import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.limits import MAX_UNZIPPED_BYTES, check_size
from optimizer.formats.source import Source

if TYPE_CHECKING:
    import xarray as xr

_CLASSIC, _HDF5 = (b"CDF\1", b"CDF\2"), b"\x89HDF\r\n\x1a\n"


def is_netcdf(data: bytes) -> bool:
    return data.startswith((*_CLASSIC, _HDF5))


def open_netcdf(data: bytes) -> "xr.Dataset":
    """The whole dataset, loaded. Times stay numbers; `xarray.decode_cf` turns them into dates."""
    import xarray as xr

    try:
        if data.startswith(_HDF5):
            _refuse_outside_data(data)
        engine = "h5netcdf" if data.startswith(_HDF5) else "scipy"
        with (
            warnings.catch_warnings(action="ignore"),
            xr.open_dataset(
                io.BytesIO(data),
                engine=engine,
                decode_times=False,
                decode_timedelta=False,
                create_default_indexes=False,
            ) as dataset,
        ):
            check_size(dataset.nbytes, MAX_UNZIPPED_BYTES, "unpacked, the NetCDF file")
            loaded = dataset.load()
            return loaded.assign_coords({name: loaded[name].variable for name in loaded.dims if name in loaded})
    except InputError:
        raise
    except Exception:  # the libraries raise errors of every kind on a damaged file
        raise InputError("the NetCDF file is damaged, or is another kind of HDF5 file") from None


def dataset_of(source: Source) -> "xr.Dataset":
    """Opened once for all formats that look at it, with its names in lower case."""
    if "netcdf" not in source.cache:
        dataset = open_netcdf(source.data)
        names = {name: str(name).lower() for name in (*dataset.variables, *dataset.dims)}
        source.cache["netcdf"] = dataset.rename(names) if len(set(names.values())) == len(names) else dataset
    opened: xr.Dataset = source.cache["netcdf"]
    return opened


def numbers_of(dataset: "xr.Dataset", name: str, *axes: str) -> Floats:
    """A variable with its axes in the given order."""
    if name not in dataset.variables:
        raise InputError(f"there is no variable `{name}`")
    variable = dataset[name]
    if variable.dtype.kind not in "fiu" or sorted(map(str, variable.dims)) != sorted(axes):
        raise InputError(f"`{name}` should hold numbers over {', '.join(axes)}")
    return np.asarray(variable.transpose(*axes).values, float)


def stated_crs(dataset: "xr.Dataset") -> str | None:
    """A global attribute `crs`, or the grid mapping of the CF conventions."""
    mapped = (
        variable.attrs.get("crs_wkt") or variable.attrs.get("spatial_ref") for variable in dataset.variables.values()
    )
    stated = dataset.attrs.get("crs") or next(filter(None, mapped), None)
    return str(stated) if stated else None


def write_netcdf(variables: dict[str, Any], axes: dict[str, Any], crs: str | None) -> bytes:
    import xarray as xr

    dataset = xr.Dataset(variables, axes, {"crs": crs} if crs else {})
    packed = {name: {"zlib": True, "complevel": 1} for name in variables if dataset[name].dtype.kind == "f"}
    return bytes(dataset.to_netcdf(engine="h5netcdf", encoding=packed))


def _refuse_outside_data(data: bytes) -> None:
    import h5py

    def elsewhere(name: str, link: Any) -> str | None:
        if not isinstance(link, h5py.HardLink):
            return name
        item = file[name]
        if not isinstance(item, h5py.Dataset):
            return None
        return name if item.external or item.is_virtual or math.prod(item.chunks or ()) > MAX_UNZIPPED_BYTES else None

    with h5py.File(io.BytesIO(data), "r") as file:
        if name := file.visititems_links(elsewhere):
            raise InputError(f"`{name}` points at other data, which is never followed")
