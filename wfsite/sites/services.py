"""Storing a site's data. Values are in the project's metres, and a stored row never changes."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, TypeVar

from django.db import transaction

from optimizer.formats.stored import pack
from optimizer.grid import Grid, Raster
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.wind.climates import Climate, ResourceGrid, ResourcePoints
from optimizer.wind.settings import WindSettings
from wfsite.accounts.models import Team, User
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.projects.history import ChangeKind, lock, record
from wfsite.projects.models import Project
from wfsite.projects.placement import anchor
from wfsite.sites import models

Row = TypeVar("Row", bound=models.SiteData)


def store_upload(team: Team, user: User | None, name: str, content: bytes, project: Project | None) -> models.Upload:
    return models.Upload.objects.create(
        team=team,
        project=project,
        user=user,
        name=name[-MAX_NAME_LENGTH:],
        content=content,
        size_bytes=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
    )


@transaction.atomic
def _store(
    row: Row,
    user: User | None,
    kind: ChangeKind,
    grid: Grid | None,
    *,
    upload: models.Upload | None = None,
    facts: Mapping[str, Any] | None = None,
    warnings: Sequence[str] = (),
) -> Row:
    row.name, row.upload = row.name[:MAX_NAME_LENGTH], upload
    row.facts, row.warnings = dict(facts or {}), list(warnings)
    row.save()  # before the lock is taken, as this can take seconds
    if grid:
        lock(row.project)
        anchor(row.project, grid.x, grid.y)
    record(row.project_id, user, kind, f"added the {kind} {row.name}", object_id=row.pk)
    return row


def store_terrain(project: Project, user: User | None, terrain: Terrain, name: str, **source: Any) -> models.Terrain:
    """`source` may give the `upload`, and its reader's `facts` and `warnings`; so too for a climate and a flow."""

    def grid_of(raster: Raster | None) -> dict[str, float] | None:
        if raster is None:
            return None
        return {key: int(value) if key[0] == "n" else float(value) for key, value in asdict(raster.grid).items()}

    row = models.Terrain(
        project=project,
        name=name,
        elevation=terrain.elevation,
        elevation_grid=grid_of(terrain.elevation),
        roughness_map=terrain.roughness_map,
        roughness_map_grid=grid_of(terrain.roughness_map),
        roughness_m=terrain.roughness_m,
    )
    raster = terrain.elevation or terrain.roughness_map
    return _store(row, user, "terrain", raster.grid if raster else None, **source)


def store_climate(
    project: Project, user: User | None, climate: Climate, name: str, *, wind: WindSettings | None = None, **source: Any
) -> models.Climate:
    wind = wind or WindSettings()
    row = models.Climate(
        project=project,
        name=name,
        packed=pack(climate),
        wind=wind.model_dump(mode="json"),
        has_positions=wind.x is not None or isinstance(climate, ResourceGrid | ResourcePoints),
    )
    return _store(row, user, "climate", climate.grid if isinstance(climate, ResourceGrid) else None, **source)


def store_flow(
    project: Project,
    user: User | None,
    field: FlowField,
    name: str,
    *,
    terrain_id: int | None = None,
    key: str = "",
    **source: Any,
) -> models.Flow:
    """A run of the linear model gives its terrain and its `linear_flow_key`; every case that fits then finds it."""
    row = models.Flow(project=project, name=name, packed=pack(field), terrain_id=terrain_id, key=key)
    return _store(row, user, "flow", field.grid, **source)
