"""Shapes with names, as every vector format gives them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.errors import InputError
from optimizer.formats.geo.site import Bounds
from optimizer.formats.limits import MAX_FEATURES, MAX_VERTICES, check_count
from optimizer.formats.source import Source
from optimizer.layout import MAX_COORDINATE_M

_UNPRINTABLE = re.compile("[\0-\x1f\x7f\ud800-\udfff]")
_NAME_KEYS = ("name", "label", "title", "id")


@dataclass(frozen=True, eq=False)
class Feature:
    name: str
    geometry: BaseGeometry
    layer: str = ""
    properties: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Features:
    """Valid, flat and not empty. A feature that mixed areas, lines and points has become one of each."""

    features: tuple[Feature, ...]
    crs: str | None

    @property
    def bounds(self) -> Bounds:
        west, south, east, north = shapely.total_bounds([feature.geometry for feature in self.features]).tolist()
        return west, south, east, north


def name_among(properties: Mapping[str, Any]) -> str:
    given = {str(key).lower(): value for key, value in properties.items() if isinstance(value, str | int)}
    return next((name for key in _NAME_KEYS if (name := str(given.get(key, "")).strip())), "")


def polygon_of(source: Source, rings: Sequence[Sequence[Sequence[float]]]) -> BaseGeometry:
    """An outer ring and its holes, closed where they were left open."""
    usable = [ring for ring in rings if len(ring) >= 3]
    if not usable or usable[0] is not rings[0]:
        return shapely.Polygon()
    source.cache["unclosed rings"] = source.cache.get("unclosed rings", 0) + sum(ring[0] != ring[-1] for ring in usable)
    return shapely.Polygon(usable[0], usable[1:])


def repaired(source: Source, found: Iterable[Feature], crs: str | None) -> Features:
    features, vertices, mended, empty = [], 0, 0, 0
    for number, feature in enumerate(found, 1):
        check_count(number, MAX_FEATURES, "or more features in the file")
        points = shapely.get_coordinates(feature.geometry)
        check_count(vertices := vertices + len(points), MAX_VERTICES, "or more vertices in the file")
        if not (np.abs(points) < MAX_COORDINATE_M).all():
            raise InputError("a coordinate cannot be right", place=feature.name or f"feature {number}")
        parts = _simple_parts(shapely.force_2d(feature.geometry))
        shapes = [shape for kind in (2, 1, 0) if not (shape := _joined(parts, kind)).is_empty]
        mended += bool(shapes) and not shapely.is_valid(parts).all()
        empty += not shapes
        name, layer = _one_line(feature.name), _one_line(feature.layer)
        features += [Feature(name, shape, layer, feature.properties) for shape in shapes]
    if unclosed := source.cache.pop("unclosed rings", 0):
        source.warn(f"Rings that were left open have been closed: {unclosed:,}.")
    if mended:
        source.warn(f"Shapes that touched or crossed themselves have been repaired: {mended:,}.")
    if empty:
        source.warn(f"Features without a usable shape have been left out: {empty:,}.")
    if not features:
        raise InputError("the file holds no areas, lines or points")
    return Features(tuple(features), crs)


def _one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def valid_area(area: BaseGeometry) -> BaseGeometry:
    return area if area.is_valid else shapely.make_valid(area, method="structure", keep_collapsed=False)


def _simple_parts(geometry: BaseGeometry | None) -> list[BaseGeometry]:
    if geometry is None or geometry.is_empty:
        return []
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in _simple_parts(member)]
    return [geometry]


def _joined(parts: Sequence[BaseGeometry], dimensions: int) -> BaseGeometry:
    alike = [part for part in parts if shapely.get_dimensions(part) == dimensions]
    if dimensions == 2:
        areas = [valid_area(part) for part in alike]
        return areas[0] if len(areas) == 1 else shapely.union_all(areas)
    alike = [part for part in alike if part.is_valid]
    return alike[0] if len(alike) == 1 else (shapely.MultiLineString if dimensions else shapely.MultiPoint)(alike)
