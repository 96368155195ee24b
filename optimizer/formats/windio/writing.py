"""A case as one windIO wind energy system. What windIO cannot hold is listed in comments at its top."""

from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.crs import grid_convergence_deg
from optimizer.errors import InputError
from optimizer.formats.safe_yaml import write_yaml
from optimizer.formats.wind.records import binned
from optimizer.formats.windio.plant import WAKE_NAMES
from optimizer.layout import Layout
from optimizer.terrain.flow_field import FlowField
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3, RatedCurve, TurbineType
from optimizer.wind.climates import Histogram, ProbabilityTable, SectorWeibull, TimeSeries
from optimizer.wind.sectors import sector_shares
from optimizer.zones import Zone

_LONGEST_SERIES = 20_000
_WIDEST_BIN_MS = 1.0
_CIRCLE_SEGMENTS = 32  # to a quarter


def write_windio(case: Case) -> bytes:
    layout = case.layout.take(~case.layout.neighbour)
    if not len(layout) or case.climate is None:
        raise InputError("a windIO plant needs turbines and a wind climate")
    name, notes = case.name or "Wind farm", _left_out(case)
    site = {"name": name, **_areas(case, layout, notes)}
    site["energy_resource"] = {"name": f"Wind at {name}", "wind_resource": _resource(case, layout, notes)}
    system = {"name": name, "site": site, "wind_farm": _farm(case, layout, name), "attributes": _attributes(case)}
    return write_yaml(
        system, ["A windIO 2 wind energy system, written by Windrow. Directions are from grid north.", *notes]
    )


def _left_out(case: Case) -> list[str]:
    wake = case.settings.wake
    imported_flow = isinstance(case.flow, FlowField) and not case.flow.linear
    lost = {
        "the terrain and its effect on the wind": bool(
            case.terrain.elevation or case.terrain.roughness_map or imported_flow
        ),
        "neighbouring farms' turbines": case.layout.neighbour.any(),
        "losses after wakes": bool(case.settings.losses),
        "the air density": case.settings.air_density != STANDARD_DENSITY_KG_M3,
        f"the wake model `{wake.model}`": wake.model not in WAKE_NAMES.values(),
        "the wake's initial size": wake.initial_width is not None or wake.initial_radius != "rotor",
        "thrust taken at the free speed": wake.thrust_at == "free",
    }
    return [f"Left out: {what}." for what, applies in lost.items() if applies]


def _points(case: Case, x: Any, y: Any) -> dict[str, Any]:
    return {"x": np.asarray(x).tolist(), "y": np.asarray(y).tolist()} | ({"crs": case.crs} if case.crs else {})


def _areas(case: Case, layout: Layout, notes: list[str]) -> dict[str, Any]:
    """Setbacks become part of the shapes, and the holes of a boundary become exclusions."""

    def polygons(shapes: list[BaseGeometry]) -> dict[str, Any]:
        return {"polygons": [_points(case, *shapely.get_coordinates(shape.exterior)[:-1].T) for shape in shapes]}

    parcels = _grown(case.boundaries, -1)
    if not parcels:
        notes.append("The case has no boundary; this one is drawn a rotor diameter around the turbines.")
        hull = shapely.multipoints(np.column_stack([layout.x, layout.y])).convex_hull
        parcels = [hull.buffer(case.diameters_m(layout).max(), quad_segs=2)]
    areas = {"boundaries": polygons(parcels)}
    if len(case.boundaries) == 1 and (circle := case.boundaries[0]).radius_m > circle.setback_m:
        centre = _points(case, circle.geometry.x, circle.geometry.y)
        areas["boundaries"] = {"circle": {"center": centre, "radius": float(circle.radius_m - circle.setback_m)}}
    holes = [shapely.Polygon(ring) for parcel in parcels for ring in parcel.interiors]
    excluded = [piece for shape in _grown(case.exclusions, 1) for piece in _without_holes(shape)]
    return areas | ({"exclusions": polygons(holes + excluded)} if holes or excluded else {})


def _grown(zones: tuple[Zone, ...], sign: int) -> list[BaseGeometry]:
    distances_m = ((zone.geometry, zone.radius_m + sign * zone.setback_m) for zone in zones)
    shapes = [shape.buffer(metres, quad_segs=_CIRCLE_SEGMENTS) if metres else shape for shape, metres in distances_m]
    return [part for part in shapely.get_parts(shapes) if part.area > 0] if shapes else []


def _without_holes(shape: BaseGeometry) -> list[BaseGeometry]:
    return list(shapely.get_parts(shapely.constrained_delaunay_triangles(shape))) if shape.interiors else [shape]


def _farm(case: Case, layout: Layout, name: str) -> dict[str, Any]:
    """windIO keeps the hub height with the type, so each height of a type is a type of its own."""
    kinds = list(zip(map(case.type_name, layout.types), case.hub_heights_m(layout).tolist(), strict=True))
    distinct = list(dict.fromkeys(kinds))
    turbines = [_turbine(type_name, case.turbine_types[type_name], height_m) for type_name, height_m in distinct]
    placed: dict[str, Any] = {"coordinates": _points(case, layout.x, layout.y), "turbine_identifiers": list(layout.ids)}
    if len(turbines) == 1:
        return {"name": name, "layouts": [placed], "turbines": turbines[0]}
    placed["turbine_types"] = [distinct.index(kind) for kind in kinds]
    return {"name": name, "layouts": [placed], "turbine_types": dict(enumerate(turbines))}


def _turbine(name: str, turbine: TurbineType, hub_height_m: float) -> dict[str, Any]:
    curves = turbine.curves
    if isinstance(curves, RatedCurve):
        speed_ms, ct = [float(curves.cut_in_ms), float(curves.cut_out_ms)], [float(curves.ct)] * 2
        performance: dict[str, Any] = {
            "rated_power": 1000.0 * curves.rated_kw,
            "rated_wind_speed": float(curves.rated_speed_ms),
            "cutin_wind_speed": speed_ms[0],
            "cutout_wind_speed": speed_ms[1],
        }
    else:
        table = min(curves, key=lambda table: abs(table.density_kg_m3 - STANDARD_DENSITY_KG_M3))
        speed_ms = (table.speed_ms * (table.density_kg_m3 / STANDARD_DENSITY_KG_M3) ** (1 / 3)).tolist()
        ct, power_w = table.ct.tolist(), (1000 * table.power_kw).round(6).tolist()
        performance = {"power_curve": {"power_values": power_w, "power_wind_speeds": speed_ms}}
    performance["Ct_curve"] = {"Ct_values": ct, "Ct_wind_speeds": speed_ms}
    return {
        "name": name,
        "performance": performance,
        "hub_height": hub_height_m,
        "rotor_diameter": float(turbine.diameter_m),
    }


def _data(values: Any, *dims: str) -> dict[str, Any]:
    return {"data": np.asarray(values, float).tolist(), "dims": list(dims)}


def _resource(case: Case, layout: Layout, notes: list[str]) -> dict[str, Any]:
    from optimizer.energy.farm_model import farm_model

    climate, wind = case.climate, case.wind
    is_geographic = case.crs is not None and wind.north != "grid"
    turn_deg = grid_convergence_deg(case.crs, layout.x.mean(), layout.y.mean()) if is_geographic and case.crs else 0.0

    def bearings(direction_deg: Floats) -> list[float]:
        return list(map(float, np.round(direction_deg - turn_deg, 6) % 360))

    if isinstance(climate, TimeSeries) and len(climate.time) > _LONGEST_SERIES:
        notes.append("The time series is too long for YAML, and is given as its distribution.")
        climate = binned(climate, 36, 0.5)
    if isinstance(climate, Histogram):
        climate = _as_flow_cases(climate)
    resource: dict[str, Any]
    if isinstance(climate, TimeSeries):
        resource = {
            "time": [f"{time}Z" for time in np.datetime_as_string(climate.time, "s")],
            "wind_speed": climate.speed_ms.tolist(),
            "wind_direction": bearings(climate.direction_deg),
        }
    elif isinstance(climate, ProbabilityTable):
        resource = {"wind_direction": bearings(climate.direction_deg), "wind_speed": climate.speed_ms.tolist()}
        resource["probability"] = _data(climate.probability, "wind_direction", "wind_speed")
    elif isinstance(climate, SectorWeibull):
        values = (climate.frequency / climate.frequency.sum(), climate.scale_ms, climate.shape)
        resource = _weibulls(bearings(climate.direction_deg), values, "wind_direction")
    else:
        heights_m, local = case.hub_heights_m(layout), farm_model(case).wind.local
        assert climate is not None and local is not None
        at_hubs = [each.T for each in local.at(layout.x, layout.y, heights_m)]
        resource = _weibulls(bearings(climate.direction_deg), at_hubs, "wind_turbine", "wind_direction")
        places = {"x": layout.x, "y": layout.y, "height": heights_m}
        resource["wind_turbine"] = list(range(len(layout)))
        resource |= {key: _data(values, "wind_turbine") for key, values in places.items()}
    if wind.height and "height" not in resource:
        resource["reference_height"] = wind.height
    if wind.shear is not None:
        resource["shear"] = {"alpha": wind.shear, "h_ref": wind.height or float(case.hub_heights_m(layout).mean())}
    return resource | {"turbulence_intensity": _data(wind.turbulence), "z0": _data(case.terrain.roughness_m)}


def _as_flow_cases(histogram: Histogram) -> ProbabilityTable:
    """A probability table is used at its own directions and speeds, so it needs them close together."""
    widths_ms = np.diff(histogram.edges_ms)
    pieces = np.ceil(widths_ms / _WIDEST_BIN_MS - 1e-9).astype(int) * histogram.probability.any(axis=0)
    bins = np.repeat(np.arange(len(pieces)), pieces)
    within = np.concatenate([(np.arange(count) + 0.5) / count for count in pieces if count])
    every_deg = np.arange(360.0)
    spread = sector_shares(histogram.direction_deg, every_deg) @ histogram.probability[:, bins] / pieces[bins]
    return ProbabilityTable(every_deg, histogram.edges_ms[bins] + within * widths_ms[bins], spread.round(12))


def _weibulls(direction_deg: list[float], values: Any, *dims: str) -> dict[str, Any]:
    named = zip(("sector_probability", "weibull_a", "weibull_k"), values, strict=True)
    return {"wind_direction": direction_deg} | {key: _data(each, *dims) for key, each in named}


def _attributes(case: Case) -> dict[str, Any]:
    wake = case.settings.wake
    name = next((name for name, model in WAKE_NAMES.items() if model == wake.model), None)
    if name is None:
        return {}
    growth = {"wake_expansion_coefficient": {"k_a": wake.k, "k_b": 0.0}} if wake.k else {}
    analysis = {
        "wind_deficit_model": {"name": name} | growth,
        "superposition_model": {"ws_superposition": wake.superposition.capitalize()},
        "rotor_averaging": {"wake_averaging": "center" if wake.rotor == "centre" else "grid"},
    }
    return {"analysis": analysis}
