"""Boundaries and exclusions that a file spells out, rather than names."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.errors import InputError
from optimizer.formats.cases.sections import ZoneSection
from optimizer.formats.geo.features import valid_area
from optimizer.formats.limits import MAX_VERTICES, check_count
from optimizer.layout import MAX_COORDINATE_M
from optimizer.zones import Zone

_NOTICEABLE_REPAIR = 1e-3  # of the area


def written_zones(section: ZoneSection, is_boundary: bool, warnings: list[str]) -> list[Zone]:
    if section.circle:
        centre = shapely.Point(section.circle.x, section.circle.y)
        return [Zone(centre, section.setback, section.circle.radius, section.name)]
    shapes = (
        [shapely.Polygon(ring) for ring in section.polygons] if section.polygons else [_from_wkt(section.wkt or "")]
    )
    check_count(int(shapely.get_num_coordinates(shapes).sum()), MAX_VERTICES, "vertices")
    return [
        Zone(_usable(shape, is_boundary, section.setback, warnings), section.setback, 0, section.name)
        for shape in shapes
    ]


def _from_wkt(text: str) -> BaseGeometry:
    try:
        shape = shapely.force_2d(shapely.from_wkt(text)) if text.upper().count("COLLECTION") < 5 else None
    except (shapely.errors.ShapelyError, NotImplementedError, ValueError):
        shape = None
    if shape is None or shape.is_empty or not (np.abs(shapely.get_coordinates(shape)) < MAX_COORDINATE_M).all():
        raise InputError("`wkt` is not a shape in well-known text")
    return shape


def _usable(shape: BaseGeometry, is_boundary: bool, setback_m: float, warnings: list[str]) -> BaseGeometry:
    if shapely.get_dimensions(shape) < 2:
        if is_boundary:
            raise InputError("a boundary must be an area")
        if not setback_m:
            warnings.append("An exclusion is a line or a point with no `setback`, so it excludes nothing.")
        return shape
    mended = valid_area(shape)
    if not mended.area > 0:
        raise InputError("a polygon has no area: its corners lie on one line")
    if abs(mended.area - shape.area) > _NOTICEABLE_REPAIR * mended.area:
        warnings.append("A polygon crosses itself and has been repaired. Are its corners in order?")
    return mended
