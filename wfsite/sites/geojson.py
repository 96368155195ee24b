"""Geometries in the API."""

import json
from typing import Any, Literal

import shapely
from pydantic import Field
from shapely.geometry.base import BaseGeometry

from optimizer.errors import InputError
from optimizer.schema import Record


class Geometry(Record):
    """A GeoJSON geometry."""

    type: Literal["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon"]
    coordinates: list[Any] = Field(description="Nested as GeoJSON nests them.")

    def shape(self) -> BaseGeometry:
        try:
            return shapely.from_geojson(json.dumps(self.model_dump(), allow_nan=False), on_invalid="fix")
        except (shapely.errors.ShapelyError, ValueError) as error:
            raise InputError(f"this is not a GeoJSON {self.type} ({error})", place="geometry") from None


def geometry_of(shape: BaseGeometry) -> Geometry:
    if shape.geom_type == "GeometryCollection":  # drawn as its parts of most dimensions
        parts = shapely.get_parts(shapely.get_parts(shape))
        shape = shapely.union_all(parts[shapely.get_dimensions(parts) == shapely.get_dimensions(shape)])
    if shape.is_empty:
        return Geometry(type="MultiPolygon", coordinates=[])
    return Geometry.model_validate_json(shapely.to_geojson(shape))
