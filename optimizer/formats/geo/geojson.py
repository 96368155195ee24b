"""GeoJSON: in longitude and latitude, unless it names a CRS in the older way."""

import json
import re
from collections.abc import Iterator
from typing import Any

import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from optimizer.crs import LON_LAT
from optimizer.errors import InputError
from optimizer.formats.geo.features import Feature, Features, name_among, polygon_of, repaired
from optimizer.formats.geo.site import contains
from optimizer.formats.geo.stated_crs import crs_of
from optimizer.formats.source import Source

_TYPE = re.compile(
    r'"type"\s*:\s*"(Feature|FeatureCollection|GeometryCollection|(Multi)?(Polygon|LineString|Point))"', re.I
)


def is_geojson(source: Source) -> bool:
    return source.head.lstrip().startswith("{") and bool(
        _TYPE.search(source.head) or '"coordinates"' in source.head[:500]
    )


def read_geojson(source: Source) -> Features:
    try:
        document = json.loads(source.text, strict=False)
    except json.JSONDecodeError as error:
        doubt = ", or its text has another `encoding`" if source.cache.get("encoding assumed") else ""
        raise InputError(f"the JSON is damaged ({error.msg}){doubt}", place=f"line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number that is too long") from None
    found = repaired(source, _features(source, document), None)
    source.check_names([feature.name for feature in found.features])
    stated = _named_crs(document.get("crs"))
    # Many programs write metres without saying so, against the standard.
    if stated is None and source.options.crs is None and contains((-360, -90, 360, 90), found.bounds):
        stated = LON_LAT
    return Features(found.features, crs_of(source, stated))


def _named_crs(member: Any) -> str | None:
    properties = member.get("properties") if isinstance(member, dict) else None
    if not isinstance(properties, dict):
        return None
    if "href" in properties:
        raise InputError("the CRS is a link, which is never followed; remove it and give the file's `crs`")
    name = str(properties.get("name") or f"EPSG:{properties.get('code')}")
    return LON_LAT if name.upper().endswith("CRS84") else name


def _features(source: Source, document: dict[str, Any]) -> Iterator[Feature]:
    entries = document.get("features", [document])
    if not isinstance(entries, list):
        raise InputError("`features` should be a list")
    layer = document.get("name") if "features" in document else ""
    for number, entry in enumerate(entries, 1):
        try:
            properties = dict(entry.get("properties") or {})
            geometry = _geometry(source, entry.get("geometry", entry if "properties" not in entry else None))
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError, ShapelyError):
            raise InputError("this is not a GeoJSON shape", place=f"feature {number}") from None
        name = name_among(properties) or name_among({"id": entry.get("id")})
        yield Feature(name, geometry, layer if isinstance(layer, str) else "", properties)


def _geometry(source: Source, shape: Any) -> BaseGeometry:
    if shape is None:
        return shapely.Point()
    kind = shape["type"].lower()
    if kind == "geometrycollection":
        return shapely.GeometryCollection([_geometry(source, member) for member in shape["geometries"]])
    coordinates = shape["coordinates"]
    if kind.startswith("multi"):
        members = [{"type": kind.removeprefix("multi"), "coordinates": member} for member in coordinates]
        return shapely.GeometryCollection([_geometry(source, member) for member in members])
    if kind == "polygon":
        return polygon_of(source, [_positions(ring) for ring in coordinates])
    if kind == "linestring":
        return shapely.LineString(_positions(coordinates) if len(coordinates) > 1 else None)
    return {"point": shapely.Point}[kind](_positions([coordinates]) if coordinates else [])


def _positions(positions: Any) -> list[tuple[float, float]]:
    if not all(isinstance(position, list) for position in positions):
        raise TypeError("a position is a list of numbers")
    return [(float(position[0]), float(position[1])) for position in positions]
