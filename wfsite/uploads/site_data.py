"""Terrain, wind and flow."""

from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.crs import from_lon_lat
from optimizer.errors import InputError
from optimizer.formats.geo.placing import Site, place_climate, place_flow, place_terrain, reading_bounds
from optimizer.formats.geo.resource import resource_bounds
from optimizer.formats.geo.site import Bounds, contains, conversion, convert_bounds, grown
from optimizer.schema import parse
from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M, Terrain
from optimizer.wind.climates import ResourceGrid, ResourcePoints
from optimizer.wind.settings import WindSettings
from wfsite.scenarios.services import update_scenario
from wfsite.sites.loading import load_terrain
from wfsite.sites.services import store_climate, store_flow, store_terrain
from wfsite.uploads.draft import Draft, Store
from wfsite.uploads.records import UploadImport
from wfsite.uploads.sketches import relief_png

_WIDE_TERRAIN_M = 30_000.0  # beyond this the flow model's cells grow coarse
_AROUND_A_PLACE_M = (6000.0, 2000.0)
_MAST_REACH_M = 4000.0


def _use(draft: Draft, summary: str, **chosen: int) -> UploadImport:
    if scenario := draft.destination.scenario:
        update_scenario(scenario, draft.user, None, **chosen)
    return draft.result(summary, *chosen.values())


def prepare_terrain(draft: Draft) -> Store:
    where, options = draft.destination, draft.options
    site = Site(where.crs, (where.farm or _around_the_place(draft)) if options.crop else None)
    roughness_m = where.scenario.roughness_m if where.scenario else DEFAULT_ROUGHNESS_M
    own = draft.take(place_terrain(draft.reading, site, roughness_m, options.resolution_m, monitor=draft.monitor))
    shown = own.elevation or own.roughness_map
    assert shown is not None
    west, south, east, north = bounds = shown.grid.bounds
    draft.draw(bounds, relief_png=relief_png(shown))
    where.require_nearby(bounds)
    if site.bounds is None and (width_m := max(east - west, north - south)) > _WIDE_TERRAIN_M:
        draft.warnings.append(
            f"The terrain is {width_m / 1000:.0f} km wide, which makes the flow model coarse. "
            "Once there is a boundary, import the file again to crop it."
        )
    terrain = _with_other_half(draft, own)

    def store() -> UploadImport:
        row = store_terrain(where.project, draft.user, terrain, draft.name, **draft.source)
        return _use(draft, f"Added the terrain {row.name}.", terrain=row.pk)

    return store


def _around_the_place(draft: Draft) -> Bounds | None:
    """Before there is a boundary, a wide file is cropped around the site's place, if it reaches that far."""
    where, bounds = draft.destination, reading_bounds(draft.reading)
    if where.place is None or bounds is None or where.extent:
        return None
    between = conversion(draft.reading.crs, where.crs, bounds)
    west, south, east, north = convert_bounds(bounds, *between) if between else bounds
    for reach_m in _AROUND_A_PLACE_M if max(east - west, north - south) > _WIDE_TERRAIN_M else ():
        box = grown((*where.place, *where.place), reach_m)
        if contains(bounds, convert_bounds(box, between[1], between[0]) if between else box):
            draft.warnings.append(
                f"There is no boundary yet, so the terrain serves {reach_m / 1000:g} km around the place."
            )
            return box
    return None


def _with_other_half(draft: Draft, terrain: Terrain) -> Terrain:
    """Contours and roughness lines often come as two files, in either order."""
    scenario = draft.destination.scenario
    present = load_terrain(scenario.terrain_id) if scenario and scenario.terrain_id else Terrain()
    if terrain.elevation is None and present.elevation:
        draft.warnings.append("The roughness lines are joined to the elevation that the scenario has.")
        return replace(terrain, elevation=present.elevation)
    if terrain.roughness_map is None and present.roughness_map and present.elevation is None:
        draft.warnings.append("The elevation is joined to the roughness map that the scenario has.")
        return replace(terrain, roughness_map=present.roughness_map)
    return terrain


def prepare_wind(draft: Draft) -> Store:
    where, reading = draft.destination, draft.reading
    climate = draft.take(place_climate(reading, Site(where.crs, where.farm)))
    if isinstance(climate, ResourceGrid | ResourcePoints):
        points = np.column_stack([climate.x, climate.y])[:2000].tolist() if isinstance(climate, ResourcePoints) else []
        draft.draw(resource_bounds(climate), points=points)
        where.require_nearby(resource_bounds(climate))
    stated = {**reading.facts.get("wind", {}), "height": reading.options.height, **_mast(draft)}
    wind = parse(WindSettings, {key: value for key, value in stated.items() if value is not None})

    def store() -> UploadImport:
        row = store_climate(where.project, draft.user, climate, draft.name, wind=wind, **draft.source)
        return _use(draft, f"Added the wind {row.name}.", climate=row.pk)

    return store


def _mast(draft: Draft) -> dict[str, Any]:
    """The position that the file gives, if that is at the site."""
    where, place = draft.destination, draft.reading.facts.get("mast")
    if not (place and where.crs and where.extent):
        return {}
    try:
        x, y = map(float, from_lon_lat(where.crs, place["lon"], place["lat"]))
    except InputError:
        return {}
    if not contains(grown(where.extent, _MAST_REACH_M), (x, y, x, y)):
        draft.warnings.append("The file's position is too far from the site to place a mast there.")
        return {}
    draft.warnings.append(f"The mast stands where the file says, at x {x:.0f}, y {y:.0f}.")
    return {"x": x, "y": y}


def prepare_flow(draft: Draft) -> Store:
    where = draft.destination
    field = draft.take(place_flow(draft.reading, Site(where.crs, where.farm)))
    draft.draw(field.grid.bounds)
    where.require_nearby(field.grid.bounds)

    def store() -> UploadImport:
        row = store_flow(where.project, draft.user, field, draft.name, **draft.source)
        return _use(draft, f"Added the flow field {row.name}.", flow=row.pk)

    return store
