"""A project's boundary and exclusions."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from django.contrib.gis.geos import GEOSGeometry
from django.db import transaction
from django.db.models import Count, Sum
from rest_framework.exceptions import NotFound

from optimizer.errors import InputError
from optimizer.formats.limits import check_count
from optimizer.layout import MAX_COORDINATE_M
from optimizer.zones import Zone
from wfsite.accounts.models import User
from wfsite.errors import require_version
from wfsite.fingerprints import fingerprint
from wfsite.limits import MAX_NAME_LENGTH, MAX_VERTICES, MAX_ZONES
from wfsite.projects.history import lock, record
from wfsite.projects.models import Project
from wfsite.projects.placement import anchor
from wfsite.sites import models

Use = Literal["boundary", "exclusion"]


class ZoneRow(NamedTuple):
    """A zone as runs and exports keep it."""

    use: Use
    wkb: str  # hexadecimal, in the project's metres
    setback_m: float
    radius_m: float
    name: str

    def zone(self) -> Zone:
        return Zone(shapely.from_wkb(self.wkb), self.setback_m, self.radius_m, self.name)


def value_of(row: models.Zone) -> Zone:
    return Zone(shapely.from_wkb(bytes(row.metric_geometry)), row.setback_m, row.radius_m, row.name)


def _stored_rows(project: Project) -> tuple[ZoneRow, ...]:
    rows = project.zone_set.values_list("use", "metric_geometry", "setback_m", "radius_m", "name")
    return tuple(ZoneRow(use, bytes(wkb).hex(), *rest) for use, wkb, *rest in rows)  # type: ignore[arg-type]


def _fingerprint(rows: Sequence[ZoneRow]) -> str:
    return fingerprint(rows) if rows else ""


@lru_cache(maxsize=32)
def _kept_rows(zones_fingerprint: str) -> list[ZoneRow]:
    return []


def zone_rows(project: Project) -> tuple[ZoneRow, ...]:
    """Cached by their fingerprint, so that a drag does not load them again."""
    kept = _kept_rows(project.zones_fingerprint)
    if kept or not project.zones_fingerprint:
        return tuple(kept)
    rows = _stored_rows(project)
    if _fingerprint(rows) == project.zones_fingerprint:  # not so, if they changed after the project was read
        kept[:] = rows
    return rows


@lru_cache(maxsize=32)
def split_by_use(rows: tuple[ZoneRow, ...]) -> tuple[tuple[Zone, ...], tuple[Zone, ...]]:
    """The boundaries and the exclusions."""
    boundaries = tuple(row.zone() for row in rows if row.use == "boundary")
    return boundaries, tuple(row.zone() for row in rows if row.use == "exclusion")


def zones_of(project: Project) -> tuple[tuple[Zone, ...], tuple[Zone, ...]]:
    return split_by_use(zone_rows(project))


def _columns(project: Project, use: Use, zone: Zone) -> dict[str, Any]:
    geometry = shapely.force_2d(zone.geometry)
    points = shapely.get_coordinates(geometry)
    check_count(len(points), MAX_VERTICES, "vertices in this zone")
    if not len(points) or not (np.abs(points) < MAX_COORDINATE_M).all():
        raise InputError("the zone has no usable position")
    if zone.radius_m and geometry.geom_type != "Point":
        raise InputError("only a point can have a radius", place="radius_m")
    if not geometry.is_valid:
        geometry = shapely.make_valid(geometry, method="structure", keep_collapsed=False)
        if geometry.is_empty:
            raise InputError("the zone's outline encloses nothing")
    if use == "boundary" and not (geometry.area or zone.radius_m):
        raise InputError("a boundary must be an area: a polygon, or a point with a radius")
    return {
        "use": use,
        "name": zone.name[:MAX_NAME_LENGTH],
        "geometry": GEOSGeometry(memoryview(anchor(project, *points.T).in_degrees(geometry).wkb), srid=4326),
        "metric_geometry": geometry.wkb,
        "vertex_count": len(points),
        "setback_m": zone.setback_m,
        "radius_m": zone.radius_m,
    }


def _commit(project: Project, user: User | None, summary: str, zone_id: int | None) -> None:
    totals = project.zone_set.aggregate(zones=Count("pk"), vertices=Sum("vertex_count", default=0))
    check_count(totals["zones"], MAX_ZONES, "zones in the project")
    check_count(totals["vertices"], MAX_VERTICES, "vertices in the project's zones")
    project.zones_fingerprint = _fingerprint(_stored_rows(project))
    project.save(update_fields=["zones_fingerprint"])
    record(project.pk, user, "zone", summary, object_id=zone_id)


def _label(row: models.Zone) -> str:
    return f"the {row.use} {row.name}" if row.name else "a boundary" if row.use == "boundary" else "an exclusion"


@transaction.atomic
def add_zones(project: Project, user: User | None, use: Use, zones: Iterable[Zone]) -> list[models.Zone]:
    """`zones` are in the project's metres."""
    zones = list(zones)
    if not zones:
        return []
    check_count(len(zones), MAX_ZONES, "zones")
    lock(project)
    rows = models.Zone.objects.bulk_create(
        models.Zone(project=project, **_columns(project, use, zone)) for zone in zones
    )
    many = f"{len(rows)} {'parcels' if use == 'boundary' else 'exclusions'}"
    _commit(project, user, f"added {_label(rows[0]) if len(rows) == 1 else many}", rows[0].pk)
    return rows


def _lock_zone(row: models.Zone, version: int | None) -> Project:
    project = row.project
    lock(project)
    try:
        row.refresh_from_db()
    except models.Zone.DoesNotExist:
        raise NotFound("someone has just removed this zone") from None
    require_version("zone", row.version, version)
    return project


@transaction.atomic
def update_zone(row: models.Zone, user: User, version: int, use: Use | None = None, **changes: Any) -> None:
    """`changes` are fields of the optimizer's `Zone`."""
    project = _lock_zone(row, version)
    for name, value in _columns(project, use or row.use, replace(value_of(row), **changes)).items():  # type: ignore[arg-type]
        setattr(row, name, value)
    row.version += 1
    row.save()
    _commit(project, user, f"changed {_label(row)}", row.pk)


@transaction.atomic
def remove_zone(row: models.Zone, user: User | None, version: int | None = None) -> None:
    project, zone_id = _lock_zone(row, version), row.pk
    row.delete()
    _commit(project, user, f"removed {_label(row)}", zone_id)
