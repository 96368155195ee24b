"""Stored site data as the optimizer's values. An id gives the same object again, which keeps its caches warm."""

import json
from dataclasses import replace
from functools import lru_cache

from optimizer.case import Case
from optimizer.formats.stored import unpack
from optimizer.grid import Grid, Raster
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import Climate
from wfsite.sites import models


@lru_cache(maxsize=4)
def load_terrain(terrain_id: int) -> Terrain:
    row = models.Terrain.objects.select_related("project").get(pk=terrain_id)
    elevation, roughness_map = (
        Raster(Grid(**grid), values, row.project.crs) if grid else None
        for grid, values in ((row.elevation_grid, row.elevation), (row.roughness_map_grid, row.roughness_map))
    )
    return Terrain(elevation, row.roughness_m, roughness_map)


def terrain_with(terrain_id: int | None, roughness_m: float) -> Terrain:
    return _with_roughness(load_terrain(terrain_id) if terrain_id else None, roughness_m)


@lru_cache(maxsize=8)
def _with_roughness(terrain: Terrain | None, roughness_m: float) -> Terrain:
    return replace(terrain or Terrain(), roughness_m=roughness_m)


@lru_cache(maxsize=16)
def load_climate(climate_id: int) -> Climate:
    return unpack(models.Climate.objects.values_list("packed", flat=True).get(pk=climate_id))


@lru_cache(maxsize=4)
def load_flow(flow_id: int) -> FlowField:
    return unpack(models.Flow.objects.values_list("packed", flat=True).get(pk=flow_id))


def linear_flow_key(case: Case) -> str:
    """All that the linear model's field depends on, beside the terrain's rasters."""
    from optimizer.terrain.background import heights_in_use  # loads SciPy

    return json.dumps([case.terrain.roughness_m, heights_in_use(case), case.settings.flow_sectors])


def computed_flow_id(terrain_id: int, case: Case) -> int | None:
    """The stored run of the linear model that serves this case, if there is one."""
    flows = models.Flow.objects.filter(terrain_id=terrain_id, key=linear_flow_key(case))
    return flows.values_list("pk", flat=True).first()
