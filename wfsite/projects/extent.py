"""Where a project's content lies."""

import numpy as np
import shapely
from django.db.models import Max, Min

from optimizer.crs import from_lon_lat, parse_crs
from optimizer.grid import Grid
from wfsite.projects.models import Project
from wfsite.projects.placement import Frame, Placement, frame_at
from wfsite.scenarios.models import Turbine
from wfsite.sites.zones import zones_of

Bounds = tuple[float, float, float, float]  # west, south, east, north


def farm_extent_m(project: Project) -> Bounds | None:
    """Of the boundary and of every scenario's turbines."""
    turbines = Turbine.objects.filter(scenario__project=project, scenario__deleted=False)
    boxes = [tuple(turbines.aggregate(Min("x"), Min("y"), Max("x"), Max("y")).values())]
    boundaries, _ = zones_of(project)
    boxes += [np.add(zone.geometry.bounds, np.array([-1, -1, 1, 1]) * zone.radius_m) for zone in boundaries]
    return _around([box for box in boxes if box[0] is not None])


def extent_m(project: Project) -> Bounds | None:
    """The farm's, or until there is one, that of the exclusions and the terrain."""
    if farm := farm_extent_m(project):
        return farm
    grids = project.terrain_set.values_list("elevation_grid", flat=True)
    exclusions = [shapely.bounds(zone.geometry) for zone in zones_of(project)[1]]
    return _around([*exclusions, *(Grid(**grid).bounds for grid in grids if grid)])


def _around(boxes: list) -> Bounds | None:
    if not boxes:
        return None
    (west, south, _, _), (_, _, east, north) = np.min(boxes, axis=0).tolist(), np.max(boxes, axis=0).tolist()
    return west, south, east, north


def frame_of(project: Project, extent: Bounds | None) -> Frame:
    x, y = project.origin_x or 0.0, project.origin_y or 0.0
    if extent and project.crs:
        # Rounded, so that an edit seldom changes it.
        x, y = round((extent[0] + extent[2]) / 2, -4), round((extent[1] + extent[3]) / 2, -4)
    elif project.crs and project.origin_x is None and (area := parse_crs(project.crs).area_of_use):
        lon = area.west + (area.east - area.west) % 360 / 2
        x, y = map(float, from_lon_lat(project.crs, lon, (area.south + area.north) / 2))
    return frame_at(Placement.of(project), x, y)


def in_degrees(project: Project, extent: Bounds) -> list[float]:
    return list(Placement.of(project).in_degrees(shapely.box(*extent)).bounds)
