"""A layout as the points of a GeoJSON, KML or other vector file."""

import math
from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any

import shapely

from optimizer.errors import InputError
from optimizer.formats.geo.features import Feature
from optimizer.formats.geo.vectors import read_features, vector_format
from optimizer.formats.layouts.positions import TRUTH, layout_reading
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.tables.headers import header_name
from optimizer.formats.tables.numbers import to_number


def _is_point(feature: Feature) -> bool:
    return bool(shapely.get_dimensions(feature.geometry) == 0)


def _recognises(source: Source) -> bool:
    if not vector_format(source):
        return False
    return source.options.kind == "layout" or all(map(_is_point, read_features(source).features))


def read(source: Source) -> Reading:
    found = read_features(source)
    patterns = [pattern.lower() for pattern in source.options.features or ["*"]]
    chosen = [
        feature
        for feature in found.features
        if any(fnmatchcase(text.lower(), pattern) for text in (feature.name, feature.layer) for pattern in patterns)
    ]
    points = list(filter(_is_point, chosen))
    if not points:
        raise InputError("it holds no points" + (" that `features` names" if source.options.features else ""))
    if len(points) < len(chosen):
        source.warn(f"Only points are turbines; {len(chosen) - len(points):,} lines and areas were left out.")
    if len(layers := sorted({feature.layer for feature in points})) > 1 and not source.options.features:
        source.warn(f"The points of all layers ({', '.join(layers[:10])}) were read. Set `features` to choose some.")
    xy, owners = shapely.get_coordinates([feature.geometry for feature in points], return_index=True)
    names = [points[owner].name if shapely.get_num_coordinates(points[owner].geometry) == 1 else "" for owner in owners]
    given = [{header_name(str(key)): value for key, value in points[owner].properties.items()} for owner in owners]
    if len(set(filter(None, names))) < len(list(filter(None, names))):
        source.warn("Several points have the same name, so the turbines were numbered instead.")
        names = []
    return layout_reading(
        source,
        vector_format(source) or "",
        xy[:, 0],
        xy[:, 1],
        found.crs,
        names,
        types=[str(each.get("turbinetype") or each.get("type") or "") for each in given],
        hub_height_m=[_hub_height_m(each) for each in given],
        fixed=[TRUTH.get(str(each.get("fixed")).lower(), False) for each in given],
        neighbour=[TRUTH.get(str(each.get("neighbour")).lower(), False) for each in given],
    )


def _hub_height_m(properties: Mapping[str, Any]) -> float:
    given = properties.get("hubheight")
    if given in (None, "") or given != given:
        return math.nan
    height_m = to_number(str(given), ".")
    if not 0 < height_m <= 1000:
        raise InputError(f"a point's `hub_height` is `{given!s:.40}`; it must be between 0 and 1,000 m")
    return height_m


FORMAT = Format("points", "layout", _recognises, read)
