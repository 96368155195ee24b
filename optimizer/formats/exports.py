"""Every file that a case can be written as."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from optimizer.case import Case
from optimizer.formats.case_archive import write_case_zip
from optimizer.formats.layouts import writers
from optimizer.formats.windio.writing import write_windio

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Export:
    title: str
    media_type: str
    write: Callable[[Case], bytes]


EXPORTS = {
    "layout.csv": Export("Layout (CSV)", "text/csv", writers.write_layout_csv),
    "layout.xlsx": Export("Layout (Excel)", XLSX, writers.write_layout_xlsx),
    "layout.geojson": Export("Layout (GeoJSON)", "application/geo+json", writers.write_layout_geojson),
    "layout.kml": Export("Layout (KML)", "application/vnd.google-earth.kml+xml", writers.write_layout_kml),
    "windio.yaml": Export("windIO plant", "application/yaml", write_windio),
    "case.zip": Export("Zipped case", "application/zip", write_case_zip),
}
BY_SUFFIX = {Path(name).suffix: export for name, export in EXPORTS.items()}
