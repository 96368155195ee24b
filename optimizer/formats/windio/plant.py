"""A whole windIO plant as a case, and its parts as a turbine, a wind or a layout."""

from dataclasses import replace
from typing import Any

from optimizer.case import Case
from optimizer.crs import is_geographic, metric_crs_at, normalise, require_metric
from optimizer.errors import AmbiguousInputError
from optimizer.formats.cases.sections import ZoneSection
from optimizer.formats.cases.zones import written_zones
from optimizer.formats.geo.netcdf import dataset_of, is_netcdf
from optimizer.formats.geo.placing import place_points
from optimizer.formats.layouts.positions import layout_reading
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.windio.documents import Node, document_of, has_keys
from optimizer.formats.windio.resource import mean_of, read_resource, wind_settings
from optimizer.formats.windio.turbine import read_turbine
from optimizer.schema import parse
from optimizer.settings import Settings
from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M, Terrain
from optimizer.turbines.turbine_type import TurbineType
from optimizer.wind.settings import WindSettings
from optimizer.zones import Zone

WAKE_NAMES = {"Jensen": "jensen", "Bastankhah2014": "bastankhah"}
_DEFAULT_K_A = 0.04  # windIO's
_NOT_MODELLED = ("deflection_model", "turbulence_model", "blockage_model")


def is_plant(source: Source) -> bool:
    return has_keys(source, "wind_farm|boundaries")


def _part(root: Node, *path: str) -> Node:
    """The end of the path, from whichever of its levels the file starts at."""
    for key in path:
        root = root.get(key) if key in root else root
    return root


def read_plant(source: Source) -> Case:
    root = document_of(source)
    farm, site = root.get("wind_farm"), _part(root, "site")
    types = {name: reading.settled() for name, reading in _turbines(source, farm).items()}
    layout, crs = Case().layout, None
    if farm.value is not None:
        placed = _layout(source, farm, list(types))
        crs = placed.crs and metric_crs_at(placed.crs, placed.value.x[0], placed.value.y[0])
        layout = placed.value.moved_to(*place_points(placed.value.x, placed.value.y, placed.crs, crs))
    resource = site.get("energy_resource", "wind_resource")
    wind = read_resource(source, resource, _usual_height_m(types)) if resource.value is not None else None
    stated = wind_settings(source, resource) | {"height": wind and wind.options.height, "north": "grid"}
    settings = parse(WindSettings, stated)
    roughness_m = mean_of(source, resource, "z0") or DEFAULT_ROUGHNESS_M
    if not 0 < roughness_m <= 5:
        raise resource["z0"].fault("a roughness length must lie between 0 and 5 m")
    boundaries, exclusions = (
        _zones(source, site.get(key), crs, key == "boundaries") for key in ("boundaries", "exclusions")
    )
    wake = _wake(source, root.get("attributes", "analysis"), settings.turbulence)
    return Case(
        name=root.get("name").text() or source.path.stem,
        crs=crs and normalise(require_metric(crs)),
        turbine_types={name: replace(turbine, name=name) for name, turbine in types.items()},
        layout=layout,
        climate=wind.settled() if wind else None,
        wind=settings,
        terrain=Terrain(roughness_m=roughness_m),
        boundaries=boundaries,
        exclusions=exclusions,
        settings=parse(Settings, {"wake": wake}),
        warnings=tuple(source.warnings),
    )


def _usual_height_m(types: dict[str, TurbineType]) -> float | None:
    return next((turbine.hub_height_m for turbine in types.values()), None)


def _type_nodes(farm: Node) -> dict[str, Node]:
    """By the key that a layout's `turbine_types` uses."""
    if isinstance(farm.get("turbine_types").value, dict):
        return {key: farm["turbine_types"].get(key) for key in farm["turbine_types"].value}
    return {"0": farm["turbines"]} if "turbines" in farm else {}


def _type_names(farm: Node) -> dict[str, str]:
    names = {key: " ".join(node.get("name").text().split()) or f"Type {key}" for key, node in _type_nodes(farm).items()}
    distinct = len(set(names.values())) == len(names)
    return names if distinct else {key: f"{name} ({key})" for key, name in names.items()}


def _turbines(source: Source, farm: Node) -> dict[str, Reading]:
    names = _type_names(farm)
    return {names[key]: read_turbine(source, node) for key, node in _type_nodes(farm).items()}


def _layout(source: Source, farm: Node, type_names: list[str]) -> Reading:
    layouts = farm["layouts"]
    found = _part(layouts, "initial_layout").members()  # as version 1 has it
    if not found:
        raise layouts.fault("there is no layout")
    if len(found) > 1:
        source.warn(f"The farm has {len(found)} layouts; the first is used.")
    x, y = _coordinates(found[0]["coordinates"])
    keys = [node.text() for node in found[0].get("turbine_types").members()]
    by_key = _type_names(farm)
    if unknown := set(keys) - set(by_key):
        raise found[0].fault(f"there is no turbine type {min(unknown)}")
    types = [by_key[key] for key in keys] if keys and len(type_names) > 1 else None
    names = [node.text() for node in found[0].get("turbine_identifiers").members()]
    crs = source.options.crs or found[0].get("coordinates", "crs").text() or None
    return layout_reading(source, "windIO", x, y, crs, names, types=types)


def _coordinates(node: Node) -> tuple[Any, Any]:
    x, y = node["x"].array(1), node["y"].array(1)
    if len(x) != len(y):
        raise node.fault(f"there are {len(x)} values of `x` but {len(y)} of `y`")
    return x, y


def _zones(source: Source, node: Node, crs: str | None, is_boundary: bool) -> tuple[Zone, ...]:
    def placed(points: Node, x: Any, y: Any) -> list[tuple[float, float]]:
        own = points.get("crs").text()
        if own and (crs or is_geographic(own)):
            x, y = place_points(x, y, own, crs)
        return list(zip(map(float, x), map(float, y), strict=True))

    if node.value is None:
        return ()
    if "circle" in node:
        centre = node["circle"]["center"]
        [(x, y)] = placed(centre, [centre["x"].number()], [centre["y"].number()])
        form: dict[str, Any] = {"circle": {"x": x, "y": y, "radius": node["circle"]["radius"].number()}}
    else:
        form = {"polygons": [placed(polygon, *_coordinates(polygon)) for polygon in node["polygons"].members()]}
    return tuple(written_zones(parse(ZoneSection, form), is_boundary, source.warnings))


def _wake(source: Source, analysis: Node, turbulence: float) -> dict[str, Any]:
    deficit = analysis.get("wind_deficit_model") if "wind_deficit_model" in analysis else analysis.get("wake_model")
    name, growth = deficit.get("name").text(), deficit.get("wake_expansion_coefficient")
    combination = analysis.get("superposition_model", "ws_superposition").text()
    wake: dict[str, Any] = {"model": WAKE_NAMES.get(name, "bastankhah")}
    if name in WAKE_NAMES and ("k_a" in growth or "k_b" in growth):
        k_a, k_b = (growth.get(key).optional_number() for key in ("k_a", "k_b"))
        wake["k"] = (_DEFAULT_K_A if k_a is None else k_a) + (k_b or 0) * turbulence
    if combination == "Linear":
        wake["superposition"] = "linear"
    if analysis.get("rotor_averaging", "wake_averaging").text() == "center":
        wake["rotor"] = "centre"
    if deficit.get("use_effective_ws").value is True:
        source.warn("The plant scales wakes by the waked speed; Windrow scales them by the free speed.")
    unused = [analysis.get(key, "name").text() for key in _NOT_MODELLED]
    unused += [name * (name not in WAKE_NAMES), combination * (combination not in ("Linear", "Squared"))]
    unused += ["ceps"] * (deficit.get("ceps").value not in (None, 0.2))
    if unused := [each for each in unused if each not in ("", "None")]:
        source.warn(f"These choices of the plant have no counterpart here, and are left out: {', '.join(unused)}.")
    return wake


def _read_turbine(source: Source) -> Reading:
    root = document_of(source)
    nodes = [root] if "performance" in root else list(_type_nodes(_part(root, "wind_farm")).values())
    names = [node.get("name").text() for node in nodes]
    if not nodes:
        raise root.fault("it holds no turbine")
    if len(nodes) > 1 and source.options.entry not in names:
        raise AmbiguousInputError("the plant has several turbine types", key="entry", choices=names)
    return read_turbine(source, nodes[names.index(source.options.entry or "") if len(nodes) > 1 else 0])


def _read_wind(source: Source) -> Reading:
    return read_resource(
        source, _part(document_of(source), "site", "energy_resource")["wind_resource"], source.options.height
    )


def _read_layout(source: Source) -> Reading:
    farm = _part(document_of(source), "wind_farm")
    return _layout(source, farm, list(_type_names(farm)))


def _holds(source: Source, own_keys: str, keys_above: str) -> bool:
    """A file that only contains the part is read for it when that part is asked for."""
    return has_keys(source, f"{own_keys}|{keys_above}" if source.options.kind else own_keys)


def _holds_wind(source: Source) -> bool:
    if is_netcdf(source.data):
        return "wind_direction" in dataset_of(source).variables
    return _holds(source, "wind_resource", "energy_resource|wind_farm")


PART_FORMATS = (
    Format("windIO", "layout", lambda source: _holds(source, "layouts", "wind_farm"), _read_layout),
    Format("windIO", "turbine", lambda source: _holds(source, "performance", "layouts|wind_farm"), _read_turbine),
    Format("windIO", "wind", _holds_wind, _read_wind),
)
