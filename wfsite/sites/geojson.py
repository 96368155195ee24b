"""Geometries in the API."""

from typing import Any, Literal

import shapely
from pydantic import Field
from shapely.geometry.base import BaseGeometry

from optimizer.errors import InputError
from optimizer.formats.limits import check_count
from optimizer.schema import Record
from wfsite.limits import MAX_VERTICES


class Geometry(Record):
    """A GeoJSON geometry."""

    type: Literal["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon"]
    coordinates: list[Any] = Field(description="Nested as GeoJSON nests them.")

    def shape(self) -> BaseGeometry:
        """Open rings are closed."""
        check_count(_point_count(self.coordinates), MAX_VERTICES, "vertices in this geometry")
        try:
            return shapely.geometry.shape(dict(self))
        except (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, OverflowError) as error:
            raise InputError(f"this is not a GeoJSON {self.type} ({error})", place="geometry") from None


def _point_count(coordinates: list[Any]) -> int:
    if not coordinates or not isinstance(coordinates[0], list):
        return 1
    return sum(_point_count(part) for part in coordinates if isinstance(part, list))


def geometry_of(shape: BaseGeometry) -> Geometry:
    if shape.geom_type == "GeometryCollection":  # drawn as its parts of most dimensions
        parts = shapely.get_parts(shapely.get_parts(shape))
        shape = shapely.union_all(parts[shapely.get_dimensions(parts) == shapely.get_dimensions(shape)])
    if shape.is_empty:
        return Geometry(type="MultiPolygon", coordinates=[])
    return Geometry.model_validate_json(shapely.to_geojson(shape))
