"""Column types that give back exactly what was stored."""

import json
import struct
from typing import Any

import numpy as np
from django.db import models

from optimizer.crs import normalise
from optimizer.errors import InputError
from optimizer.grid import Grid, Raster


class OrderedJSONField(models.Field):
    """PostgreSQL's `json`. Unlike `jsonb` it keeps the order of keys, such as that of a table of losses."""

    def db_type(self, connection: Any) -> str:
        return "json"

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, allow_nan=False, separators=(",", ":"))


# The header of a little-endian WKB raster with one float32 band, as PostGIS's RFC 2 defines it.
_RASTER_HEADER = struct.Struct("<BHH6diHHBf")
_FLOAT32_BAND = 10
_MAX_RASTER_SIDE = 2**16 - 1


class RasterField(models.Field):
    """A PostGIS raster in its own CRS, which GeoDjango's field would warp to the column's.

    Takes a `Raster` and gives back its values alone: PostGIS holds the corner of a grid, from which the first
    node does not follow to the last bit, so the owner keeps the grid beside it.
    """

    def db_type(self, connection: Any) -> str:
        return "raster"

    def get_placeholder(self, value: Any, compiler: Any, connection: Any) -> str:
        return "ST_RastFromWKB(%s)"

    def select_format(self, compiler: Any, sql: str, params: Any) -> tuple[str, Any]:
        return f"ST_AsBinary({sql})", params

    def get_prep_value(self, value: Raster | None) -> bytes | None:
        if value is None:
            return None
        grid: Grid = value.grid
        if max(grid.nx, grid.ny) > _MAX_RASTER_SIDE:
            raise InputError(f"a raster may have at most {_MAX_RASTER_SIDE:,} cells along a side")
        code = normalise(value.crs) if value.crs else ""
        srid = int(code.removeprefix("EPSG:")) if code.startswith("EPSG:") else 0
        west, _, _, north = grid.bounds
        placement = (grid.dx, -grid.dy, west, north, 0, 0, srid, grid.nx, grid.ny)
        return _RASTER_HEADER.pack(1, 0, 1, *placement, _FLOAT32_BAND, 0) + value.values[::-1].astype("<f4").tobytes()

    def from_db_value(self, value: bytes | None, expression: Any, connection: Any) -> np.ndarray | None:
        if value is None:
            return None
        *_, columns, rows, _, _ = _RASTER_HEADER.unpack_from(value)
        return np.frombuffer(value, "<f4", offset=_RASTER_HEADER.size).reshape(rows, columns)[::-1].copy()
