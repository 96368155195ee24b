"""Brings what a file holds to a site: into its CRS, checked against its extent, and cropped where that helps."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optimizer.arrays import Floats
from optimizer.crs import crs_name, metric_crs_at, transform
from optimizer.errors import InputError
from optimizer.formats.geo.contours import VectorMap
from optimizer.formats.geo.features import Features
from optimizer.formats.geo.resource import resource_bounds
from optimizer.formats.geo.site import (
    Bounds,
    Placed,
    Site,
    both_extents,
    bounds_of,
    centre,
    contains,
    conversion,
    convert_bounds,
    grown,
    not_covered,
    overlap,
)
from optimizer.formats.geo.site_terrain import MARGIN_M, terrain_from_lines, terrain_from_raster
from optimizer.formats.geo.site_zones import chosen_features, zones_of
from optimizer.formats.geo.vectors import Role
from optimizer.formats.reading import Reading
from optimizer.grid import Grid, Raster
from optimizer.layout import Layout
from optimizer.monitor import SILENT, Monitor
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M, Terrain
from optimizer.wind.climates import Climate, ResourceGrid, ResourcePoints
from optimizer.zones import Zone

__all__ = [
    "Placed",
    "Site",
    "place_climate",
    "place_flow",
    "place_points",
    "place_terrain",
    "place_zones",
    "reading_bounds",
    "suggested_crs",
]


def reading_bounds(reading: Reading) -> Bounds | None:
    """The extent of a file in its own coordinates; None if it holds no positions."""
    value = reading.value
    if isinstance(value, Terrain):
        value = value.elevation or value.roughness_map
    if isinstance(value, Raster | FlowField):
        return value.grid.bounds
    if isinstance(value, ResourceGrid | ResourcePoints):
        return resource_bounds(value)
    if isinstance(value, Layout) and len(value):
        return bounds_of(value.x, value.y)
    return value.bounds if isinstance(value, VectorMap | Features) else None


def suggested_crs(reading: Reading) -> str | None:
    """A metric CRS for a site that has none yet and is to lie where this file does."""
    bounds = reading_bounds(reading)
    return metric_crs_at(reading.crs, *centre(bounds)) if reading.crs and bounds else None


def place_points(x: ArrayLike, y: ArrayLike, file_crs: str | None, site_crs: str | None) -> tuple[Floats, Floats]:
    between = conversion(file_crs, site_crs, bounds_of(x, y)) if np.size(x) else None
    return transform(*between, x, y) if between else (np.asarray(x, float), np.asarray(y, float))


def place_terrain(
    reading: Reading,
    site: Site,
    roughness_m: float = DEFAULT_ROUGHNESS_M,
    resolution_m: float | None = None,
    roughness: Reading | None = None,
    monitor: Monitor = SILENT,
) -> Placed[Terrain]:
    """`roughness` is a second file, whose roughness lines take the place of the first one's."""
    value, notes = reading.settled(), _assumed_crs(reading, site.crs)
    if isinstance(value, VectorMap):
        terrain = terrain_from_lines(value, reading.crs, site, resolution_m, notes, monitor)
    elif isinstance(value, Terrain):
        terrain = _site_terrain_again(value, site, resolution_m, notes, monitor)
    else:
        terrain = Terrain(terrain_from_raster(value, site, resolution_m, notes, monitor))
    if roughness is not None:
        lines = roughness.settled()
        if not (isinstance(lines, VectorMap) and lines.has_roughness):
            raise InputError("the roughness file should be a WAsP map with roughness lines")
        around = Site(site.crs, site.bounds or (terrain.elevation.grid.bounds if terrain.elevation else None))
        lines = replace(lines, elevation_m=np.full_like(lines.elevation_m, np.nan))
        mapped = terrain_from_lines(lines, roughness.crs, around, None, notes, monitor)
        terrain = replace(terrain, roughness_map=mapped.roughness_map)
    return Placed(replace(terrain, roughness_m=roughness_m), tuple(notes))


def _site_terrain_again(
    terrain: Terrain, site: Site, resolution_m: float | None, notes: list[str], monitor: Monitor
) -> Terrain:
    """Terrain that was written from a site stays as it is, so that a zipped case gives the same yield."""
    elevation, roughness = terrain.elevation, terrain.roughness_map
    if elevation:
        placed = terrain_from_raster(elevation, site, resolution_m, notes, monitor)
        unchanged = resolution_m is None and not conversion(elevation.crs, site.crs, elevation.grid.bounds)
        elevation = replace(elevation, crs=site.crs) if unchanged else placed
    if roughness and (between := conversion(roughness.crs, site.crs, roughness.grid.bounds)):
        grid, resample = _regridding(roughness.grid, between)
        roughness = Raster(grid, np.exp(resample(np.log(roughness.values))).astype(np.float32))
    return Terrain(elevation, roughness_map=roughness and replace(roughness, crs=site.crs))


def place_zones(
    reading: Reading, site_crs: str | None, role: Role, setback_m: float = 0, names: Sequence[str] | None = None
) -> Placed[tuple[Zone, ...]]:
    """The features that `names`, or else the reading's option `features`, choose; by default all."""
    found, notes = reading.settled(), _assumed_crs(reading, site_crs)
    indices = chosen_features(found, role, names or reading.options.features)
    zones = zones_of(found, indices, site_crs, role, setback_m, notes)
    return Placed(zones, tuple(notes))


def place_climate(reading: Reading, site: Site) -> Placed[Climate]:
    climate = reading.settled()
    if not isinstance(climate, ResourceGrid | ResourcePoints):
        return Placed(climate)
    notes = _assumed_crs(reading, site.crs)
    if between := conversion(reading.crs, site.crs, resource_bounds(climate)):
        if abs(turn_deg := _turn_deg(resource_bounds(climate), between)) > 0.1:
            notes.append(f"The file's grid north is {turn_deg:+.1f}° from the site's. Its sectors were not turned.")
        climate = _converted_resource(climate, between)
    if isinstance(climate, ResourceGrid):
        _check_cover(climate.grid.bounds, site, reading, notes)
    elif site.bounds and not overlap(grown(resource_bounds(climate), MARGIN_M), site.bounds):
        raise not_covered(resource_bounds(climate), site.bounds, site.crs, stated_crs=reading.crs is not None)
    return Placed(climate, tuple(notes))


def _converted_resource(
    climate: ResourceGrid | ResourcePoints, between: tuple[str, str]
) -> ResourceGrid | ResourcePoints:
    if isinstance(climate, ResourcePoints):
        x, y = transform(*between, climate.x, climate.y)
        return replace(climate, x=x, y=y)
    grid, resample = _regridding(climate.grid, between)
    beyond = np.where(climate.grid.covers(*transform(between[1], between[0], *np.meshgrid(grid.x, grid.y))), 0, np.nan)
    fields = ("frequency", "scale_ms", "shape", "turning_deg", "inclination_deg", "elevation_m")
    present = {name: values for name in fields if (values := getattr(climate, name)) is not None}
    return replace(climate, grid=grid, **{name: resample(values) + beyond for name, values in present.items()})


def place_flow(reading: Reading, site: Site) -> Placed[FlowField]:
    field: FlowField = reading.settled()
    notes = _assumed_crs(reading, site.crs)
    if between := conversion(reading.crs, site.crs, field.grid.bounds):
        grid, resample = _regridding(field.grid, between)
        direction_deg = np.round(field.direction_deg + _turn_deg(field.grid.bounds, between), 6) % 360
        order = np.argsort(direction_deg)
        parts = (field.speed_up, field.turning_deg, field.inclination_deg)
        speed_up, turning_deg, inclination_deg = (resample(part[order]).astype(np.float32) for part in parts)
        field = FlowField(grid, direction_deg[order], field.height_m, speed_up, turning_deg, inclination_deg)
    _check_cover(field.grid.bounds, site, reading, notes)
    return Placed(field, tuple(notes))


def _assumed_crs(reading: Reading, site_crs: str | None) -> list[str]:
    if reading.crs is None and site_crs is not None:
        return [f"The file states no CRS, and was taken to be in {crs_name(site_crs)}. If it is not, set its `crs`."]
    return []


def _check_cover(bounds: Bounds, site: Site, reading: Reading, notes: list[str]) -> None:
    if site.bounds and not overlap(bounds, site.bounds):
        raise not_covered(bounds, site.bounds, site.crs, stated_crs=reading.crs is not None)
    if site.bounds and not contains(bounds, site.bounds):
        notes.append(f"The file covers only part of the site: {both_extents(bounds, site.bounds, site.crs)}.")


def _turn_deg(bounds: Bounds, between: tuple[str, str]) -> float:
    """What to add to a direction on the file's grid to have it on the site's."""
    x, y = centre(bounds)
    east, north = transform(*between, [x, x], [y, y + (bounds[3] - y) / 1000 + 1e-6])
    return math.degrees(math.atan2(east[1] - east[0], north[1] - north[0]))


def _regridding(grid: Grid, between: tuple[str, str]) -> tuple[Grid, Callable[[NDArray[np.floating]], Floats]]:
    """A grid of about the same cells in the other CRS, and the function that carries values over to it."""
    west, south, east, north = convert_bounds(grid.bounds, *between)
    cell = math.sqrt((east - west) * (north - south) / (1.5 * grid.nx * grid.ny))
    nx, ny = max(round((east - west) / cell), 2), max(round((north - south) / cell), 2)
    converted = Grid(west + cell / 2, south + cell / 2, cell, cell, nx, ny)
    x, y = transform(between[1], between[0], *np.meshgrid(converted.x, converted.y))
    return converted, lambda values: grid.sample(values, x, y)
