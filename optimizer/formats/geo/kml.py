"""KML and KMZ. Only placemarks are read: links, overlays and icons are never fetched."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.crs import LON_LAT
from optimizer.errors import InputError
from optimizer.formats.geo.features import Feature, Features, polygon_of, repaired
from optimizer.formats.safe_xml import parse_xml
from optimizer.formats.source import Source
from optimizer.formats.text import decode

_DECLARES_A_CODE_PAGE = re.compile(r"encoding=.(?!utf)", re.IGNORECASE)


def is_kml(source: Source) -> bool:
    return source.head.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?(kml|Placemark)\b", source.head))


def is_kmz(source: Source) -> bool:
    archive = source.archive
    return bool(archive and archive.ending_in(".kml") and not archive.ending_in(".yaml", ".yml", ".shp"))


def read_kml(source: Source) -> Features:
    archive = source.archive
    documents = [archive.read(name) for name in archive.ending_in(".kml")] if archive else [source.data]
    if encoding := source.options.encoding:
        documents = [re.sub(r"<\?xml.*?>", "", decode(data, encoding)[0], count=1).encode() for data in documents]
    roots = [parse_xml(data) for data in documents]
    if any(root.find(".//NetworkLink") is not None for root in roots):
        if all(root.find(".//Placemark") is None for root in roots):
            raise InputError("the KML only links to other files, which are never followed; save their content instead")
        source.warn("The KML links to other files, which were not followed.")
    found = repaired(source, (feature for root in roots for feature in _placemarks(source, root)), LON_LAT)
    if not archive and not _DECLARES_A_CODE_PAGE.search(source.text[:200]):
        source.check_names([feature.name for feature in found.features])
    return found


def _placemarks(source: Source, root: Element) -> Iterator[Feature]:
    pending = [(root, "")]
    while pending:
        element, folder = pending.pop()
        name = (element.findtext("name") or "").strip()
        if element.tag == "Placemark":
            properties = {data.get("name", ""): data.findtext("value", "") for data in element.iter("Data")}
            properties |= {data.get("name", ""): data.text or "" for data in element.iter("SimpleData")}
            try:
                shapes = list(_shapes(source, element))
            except InputError as error:
                raise InputError(error.cause, place=f"placemark `{name}`") from None
            yield Feature(name, shapely.GeometryCollection(shapes), folder, properties)
        else:
            pending += [(child, name if element.tag == "Folder" and name else folder) for child in reversed(element)]


def _shapes(source: Source, placemark: Element) -> Iterator[BaseGeometry]:
    pending = [placemark]
    while pending:
        element = pending.pop()
        if element.tag == "Polygon":
            rings = element.findall("outerBoundaryIs/LinearRing") + element.findall("innerBoundaryIs/LinearRing")
            yield polygon_of(source, [_positions(ring) for ring in rings])
        elif element.tag == "LinearRing":
            yield polygon_of(source, [_positions(element)])
        elif element.tag in ("LineString", "Point"):
            positions = _positions(element)
            yield shapely.LineString(positions) if len(positions) > 1 else shapely.MultiPoint(positions)
        else:
            pending += reversed(element)


def _positions(shape: Element) -> list[tuple[float, float]]:
    positions = []
    for word in re.sub(r" ?, ?", ",", " ".join(shape.findtext("coordinates", "").split())).split():
        parts = word.rstrip(",").split(",")
        try:
            lon, lat = float(parts[0]), float(parts[1])
        except (ValueError, IndexError):
            raise InputError(f"`{word:.40}` is not a longitude and a latitude") from None
        if len(parts) > 3 or not (abs(lon) <= 360 and abs(lat) <= 90):
            raise InputError(f"`{word:.40}` is not a longitude and a latitude")
        positions.append((lon, lat))
    return positions
