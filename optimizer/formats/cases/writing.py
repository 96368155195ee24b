"""A `Case` as a case file and the files that it names."""

from typing import Any

import shapely

from optimizer.case import Case
from optimizer.formats.cases.sections import FORMAT_VERSION
from optimizer.formats.geo.flow_netcdf import write_flow_netcdf
from optimizer.formats.geo.geotiff import write_terrain
from optimizer.formats.geo.resource_netcdf import write_resource_netcdf
from optimizer.formats.safe_yaml import write_yaml
from optimizer.formats.turbines.table import write_curves_csv
from optimizer.formats.turbines.wake_table import write_wake_table
from optimizer.formats.wind.lib import write_lib
from optimizer.formats.wind.series import write_series_csv
from optimizer.formats.wind.tab import write_tab
from optimizer.formats.wind.tables import write_flow_cases_csv, write_weibull_csv
from optimizer.layout import Layout
from optimizer.terrain.flow_field import FlowField
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wind import climates
from optimizer.zones import Zone

CASE_FILE = "case.yaml"


def case_files(case: Case) -> dict[str, bytes]:
    """File names never come from a user's text."""
    files: dict[str, bytes] = {}

    def file(name: str, data: bytes) -> dict[str, Any]:
        files[name] = data
        return {"file": name}

    types: dict[str, dict[str, Any]] = {}
    for number, (name, turbine) in enumerate(case.turbine_types.items(), 1):
        curves = turbine.curves
        given = (
            _rating(curves)
            if isinstance(curves, RatedCurve)
            else file(f"turbine-{number}.csv", write_curves_csv(curves))
        )
        types[name] = given | _size(turbine)
        if turbine.learned_wake:
            types[name]["learned_wake"] = file(f"wake-{number}.nc", write_wake_table(turbine.learned_wake))
    terrain = {"roughness": float(case.terrain.roughness_m)}
    if case.terrain.elevation or case.terrain.roughness_map:
        terrain = file("terrain.tif", write_terrain(case.terrain)) | terrain
    if isinstance(case.flow, FlowField) and not case.flow.linear:
        flow = file("flow.nc", write_flow_netcdf(case.flow, case.crs))
    else:
        flow = {"model": "flat" if case.flow == "flat" else "linear"}
    sections = {
        "format": FORMAT_VERSION,
        "name": case.name,
        "crs": case.crs,
        "turbine_types": types,
        "wind": (file(*_climate_file(case)) if case.climate else {}) | case.wind.model_dump(exclude_none=True),
        "terrain": terrain,
        "flow": flow,
        **case.settings.model_dump(mode="json", exclude_none=True),
        "boundary": [_zone(zone) for zone in case.boundaries],
        "exclusions": [_zone(zone) for zone in case.exclusions],
        "layout": {"turbines": _turbines(case.layout)},
    }
    return {CASE_FILE: write_yaml({key: value for key, value in sections.items() if value not in (None, [])})} | files


def _rating(curve: RatedCurve) -> dict[str, float]:
    values = (curve.rated_kw, curve.cut_in_ms, curve.rated_speed_ms, curve.cut_out_ms, curve.ct)
    return dict(zip(("rated_kw", "cut_in", "rated_speed", "cut_out", "ct"), map(float, values), strict=True))


def _size(turbine: TurbineType) -> dict[str, float]:
    stays_zero = not isinstance(turbine.curves, RatedCurve) and not all(table.ct.any() for table in turbine.curves)
    size = {"diameter": float(turbine.diameter_m), "hub_height": float(turbine.hub_height_m)}
    return size | ({"ct": 0} if stays_zero else {})


def _climate_file(case: Case) -> tuple[str, bytes]:
    climate = case.climate
    if isinstance(climate, climates.SectorWeibull):
        return "wind.csv", write_weibull_csv(climate)
    if isinstance(climate, climates.ProbabilityTable):
        return "wind.csv", write_flow_cases_csv(climate)
    if isinstance(climate, climates.TimeSeries):
        return "wind.csv", write_series_csv(climate)
    if isinstance(climate, climates.Histogram):
        return "wind.tab", write_tab(climate, case.wind.height)
    if isinstance(climate, climates.GeneralisedClimate):
        return "wind.lib", write_lib(climate)
    assert climate is not None
    return "wind.nc", write_resource_netcdf(climate, case.crs)


def _zone(zone: Zone) -> dict[str, Any]:
    shape = zone.geometry
    if zone.radius_m:
        form: dict[str, Any] = {"circle": {"x": shape.x, "y": shape.y, "radius": float(zone.radius_m)}}
    elif isinstance(shape, shapely.Polygon) and not shape.interiors:
        form = {"polygons": [shapely.get_coordinates(shape)[:-1].tolist()]}
    else:
        form = {"wkt": shapely.to_wkt(shape, rounding_precision=-1)}
    extras = {"name": zone.name, "setback": float(zone.setback_m)}
    return {key: value for key, value in extras.items() if value} | form


def _turbines(layout: Layout) -> list[dict[str, Any]]:
    entries = []
    for row, name in enumerate(layout.ids):
        extras = {
            "type": layout.types[row],
            "hub_height": float(layout.hub_height_m[row]) if layout.hub_height_m[row] > 0 else None,
            "fixed": bool(layout.fixed[row]),
            "neighbour": bool(layout.neighbour[row]),
        }
        position = {"id": name, "x": float(layout.x[row]), "y": float(layout.y[row])}
        entries.append(position | {key: value for key, value in extras.items() if value})
    return entries
