"""Any vector file, as features and as a reading of zones."""

import re
from collections.abc import Callable
from typing import Any, Literal

import numpy as np
import pyproj
import shapely

from optimizer.crs import LON_LAT, crs_name
from optimizer.formats.geo.features import Feature, Features
from optimizer.formats.geo.geojson import is_geojson, read_geojson
from optimizer.formats.geo.gis_layers import is_geopackage, is_shapefile, read_geopackage, read_shapefiles
from optimizer.formats.geo.kml import is_kml, is_kmz, read_kml
from optimizer.formats.geo.site import converted_shape
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source

Role = Literal["boundary", "exclusion"]
SHAPES = ("point", "line", "area")

_READERS: dict[str, tuple[Callable[[Source], bool], Callable[[Source], Features]]] = {
    "GeoJSON": (is_geojson, read_geojson),
    "KML": (is_kml, read_kml),
    "KMZ": (is_kmz, read_kml),
    "Shapefile": (is_shapefile, read_shapefiles),
    "GeoPackage": (is_geopackage, read_geopackage),
}
_ROLE_WORDS: dict[Role, re.Pattern[str]] = {
    "exclusion": re.compile(r"exclu|no.?go|keep.?out|setback|buffer|constraint|restrict|\b(road|house)s?\b"),
    "boundary": re.compile(r"boundar|lease|parcel|perimeter|outline"),
}
_LISTED_FEATURES = 100


def vector_format(source: Source) -> str | None:
    """The name of the file's vector format, if it has one."""
    return next((name for name, (recognises, _) in _READERS.items() if recognises(source)), None)


def read_features(source: Source) -> Features:
    """The features of a file that has a `vector_format`. They are read once, however often they are asked for."""
    if "features" not in source.cache:
        source.cache["features"] = _READERS[vector_format(source) or "GeoJSON"][1](source)
    features: Features = source.cache["features"]
    return features


def named_role(feature: Feature) -> Role | None:
    """What the feature's own `role`, its name or its layer's name says that it is."""
    for text in (feature.properties.get("role", ""), feature.name, feature.layer):
        for role, words in _ROLE_WORDS.items():
            if words.search(str(text).lower()):
                return role
    return None


def label_of(feature: Feature, number: int) -> str:
    """A name for every feature, numbered from 1 where the file gives it none."""
    if feature.name and not feature.name.isdigit():
        return feature.name
    return f"{feature.layer or 'Feature'} {feature.name or number}"


def area_km2(feature: Feature, crs: str | None) -> float:
    """On the ellipsoid where the CRS is known, because some projections inflate areas greatly."""
    if crs is None or not feature.geometry.area:
        return float(feature.geometry.area) / 1e6
    shape = shapely.orient_polygons(converted_shape(feature.geometry, crs, LON_LAT))
    return abs(pyproj.Geod(ellps="WGS84").geometry_area_perimeter(shape)[0]) / 1e6


def _read(source: Source) -> Reading:
    found = read_features(source)
    areas = np.array([area_km2(feature, found.crs) for feature in found.features])
    listed = [
        {
            "name": label_of(feature, number),
            "shape": SHAPES[shapely.get_dimensions(feature.geometry)],
            "area_km2": round(float(area), 6),
        }
        for number, (feature, area) in enumerate(zip(found.features[:_LISTED_FEATURES], areas, strict=False), 1)
    ]
    facts: dict[str, Any] = {
        "area_km2": round(float(areas.sum()), 6),
        "feature_count": len(areas),
        "bounds": list(found.bounds),
        "crs_name": crs_name(found.crs) if found.crs else None,
        "features": listed,
    }
    return source.reading("zones", vector_format(source) or "", found, facts, found.crs)


ZONES = Format("GeoJSON, KML, KMZ, shapefile or GeoPackage", "zones", lambda source: bool(vector_format(source)), _read)
