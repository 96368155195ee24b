"""A case's layout for spreadsheets and for maps."""

import json
import re
from typing import Any
from xml.etree import ElementTree

from optimizer.case import Case
from optimizer.crs import crs_name, to_lon_lat
from optimizer.errors import InputError
from optimizer.formats.sheets import Sheet, write_csv, write_xlsx

_COLUMNS = ("id", "x", "y", "type", "hub_height", "fixed", "neighbour")
_DEGREE_DIGITS = 9  # a tenth of a millimetre
_NOT_IN_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def _records(case: Case) -> list[dict[str, Any]]:
    """A hub height is left empty where it is the type's own."""
    layout = case.layout
    types = [case.type_name(name) if case.turbine_types else name for name in layout.types]
    heights = [height if height > 0 else None for height in layout.hub_height_m.tolist()]
    columns = (
        layout.ids,
        layout.x.tolist(),
        layout.y.tolist(),
        types,
        heights,
        layout.fixed.tolist(),
        layout.neighbour.tolist(),
    )
    records = [dict(zip(_COLUMNS, row, strict=True)) for row in zip(*columns, strict=True)]
    if case.crs and records:
        for record, lon, lat in zip(records, *to_lon_lat(case.crs, layout.x, layout.y), strict=True):
            record |= {"lon": round(float(lon), _DEGREE_DIGITS), "lat": round(float(lat), _DEGREE_DIGITS)}
    return records


def _table(case: Case) -> tuple[list[str], list[list[Any]]]:
    """The CRS is a column, not a title, so that any program can read the table."""
    header = [*_COLUMNS, *(("lon", "lat") if case.crs else ()), "crs"]
    return header, [[*record.values(), case.crs or "local"] for record in _records(case)]


def write_layout_csv(case: Case) -> bytes:
    return write_csv(*_table(case))


def write_layout_xlsx(case: Case) -> bytes:
    return write_xlsx([Sheet("Turbines", *_table(case), formats={"x": "0.00", "y": "0.00"})])


def _places(case: Case, format_name: str) -> list[tuple[list[float], dict[str, Any]]]:
    if case.crs is None:
        raise InputError(
            f"{format_name} holds longitudes and latitudes, so it needs a `crs`; this site has {crs_name(None)}"
        )
    return [
        ([record["lon"], record["lat"]], {key: record[key] for key in _COLUMNS if key not in ("x", "y")})
        for record in _records(case)
    ]


def write_layout_geojson(case: Case) -> bytes:
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": place}, "properties": properties}
        for place, properties in _places(case, "GeoJSON")
    ]
    return json.dumps({"type": "FeatureCollection", "name": case.name, "features": features}, indent=1).encode()


def write_layout_kml(case: Case) -> bytes:
    def add(parent: ElementTree.Element, tag: str, text: Any = "", **attributes: str) -> ElementTree.Element:
        element = ElementTree.SubElement(parent, tag, attributes)
        element.text = _NOT_IN_XML.sub("", str(text))
        return element

    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", case.name)
    for (lon, lat), properties in _places(case, "KML"):
        mark = add(document, "Placemark")
        add(mark, "name", properties.pop("id"))
        data = add(mark, "ExtendedData")
        for key, value in properties.items():
            add(add(data, "Data", name=key), "value", "" if value is None else value)
        add(add(mark, "Point"), "coordinates", f"{lon:.{_DEGREE_DIGITS}f},{lat:.{_DEGREE_DIGITS}f}")
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))
