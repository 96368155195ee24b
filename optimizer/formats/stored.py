"""Climates, turbine types, flow fields, rasters and wake tables as bytes: exact, versioned and free of pickles.

The bytes are a zip of `value.json`, which describes the value, and one NumPy `.npy` file for each array in it.
"""

import io
import json
import math
import types
import typing
from dataclasses import fields
from typing import Any

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.folders import Archive, write_zip
from optimizer.grid import Grid, Raster
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import CurveTable, RatedCurve, TurbineType
from optimizer.wakes.table import WakeTable
from optimizer.wind import climates

VERSION = 1
INDEX = "value.json"

# The names are part of the stored format: they stay when a class is renamed.
_CLASSES: dict[str, type] = {
    "grid": Grid,
    "raster": Raster,
    "terrain": Terrain,
    "flow_field": FlowField,
    "curve_table": CurveTable,
    "rated_curve": RatedCurve,
    "turbine_type": TurbineType,
    "wake_table": WakeTable,
    "sector_weibull": climates.SectorWeibull,
    "probability_table": climates.ProbabilityTable,
    "histogram": climates.Histogram,
    "time_series": climates.TimeSeries,
    "generalised_climate": climates.GeneralisedClimate,
    "resource_grid": climates.ResourceGrid,
    "resource_points": climates.ResourcePoints,
}
_NAMES = {cls: name for name, cls in _CLASSES.items()}


def pack(value: Any) -> bytes:
    """Besides the classes above, `value` may hold arrays, tuples, dictionaries and JSON's scalars."""
    arrays: dict[str, bytes] = {}

    def describe(part: Any) -> Any:
        if isinstance(part, np.ndarray):
            buffer, name = io.BytesIO(), f"{len(arrays)}.npy"
            np.save(buffer, part, allow_pickle=False)
            arrays[name] = buffer.getvalue()
            return {"array": name}
        if type(part) in _NAMES:
            members = {each.name: describe(getattr(part, each.name)) for each in fields(part)}
            return {"type": _NAMES[type(part)], "fields": members}
        if isinstance(part, dict):
            return {"fields": {key: describe(member) for key, member in part.items()}}
        if isinstance(part, tuple | list):
            return [describe(member) for member in part]
        return part.item() if isinstance(part, np.generic) else part

    index = json.dumps({"windrow": VERSION, "value": describe(value)})
    return write_zip({INDEX: index.encode(), **arrays})


def unpack(data: bytes | memoryview) -> Any:
    archive = Archive(bytes(data))
    loaded: set[str] = set()

    def build(part: Any) -> Any:
        if isinstance(part, list):
            return tuple(build(member) for member in part)
        if not isinstance(part, dict):
            return part
        if "array" in part:
            if part["array"] in loaded:
                raise ValueError("an array is named twice")
            loaded.add(part["array"])
            return _array(archive.read(part["array"]))
        members = {key: build(member) for key, member in part["fields"].items()}
        return _instance(_CLASSES[part["type"]], members) if "type" in part else members

    try:
        index = json.loads(archive.read(INDEX))
        if index["windrow"] > VERSION:
            raise InputError("this was written by a later version of Windrow")
        return build(index["value"])
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"the stored value is damaged ({error})") from None


def _array(data: bytes) -> np.ndarray:
    """As `numpy.load`, but a header cannot claim more memory than the file holds."""
    stream = io.BytesIO(data)
    np.lib.format.read_magic(stream)
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(stream)
    if dtype.kind not in "fiubM":
        raise ValueError("an array does not hold numbers")
    flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return flat.reshape(shape, order="F" if by_column else "C").copy()


def _instance(cls: type, members: dict[str, Any]) -> Any:
    hints = typing.get_type_hints(cls)
    for name, member in members.items():
        if not _is_a(member, hints[name]):
            raise ValueError(f"`{name}` has the wrong type")
    return cls(**members)


def _is_a(value: Any, hint: Any) -> bool:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return any(_is_a(value, choice) for choice in arguments)
    if origin is tuple:
        return isinstance(value, tuple) and all(_is_a(member, arguments[0]) for member in value)
    return isinstance(value, int | float if hint is float else np.ndarray if origin else hint)
