"""The boundary and the exclusions."""

from typing import Annotated, Self

import shapely
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from shapely.geometry.base import BaseGeometry

import optimizer.zones
from optimizer.errors import InputError
from optimizer.schema import Record, Strict
from wfsite.accounts.scoping import Role, fetch
from wfsite.api.bodies import Id, VersionGuard, body, query
from wfsite.api.replies import reply
from wfsite.api.schema import NOTHING, query_parameters
from wfsite.api.views import SignedInView
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.projects.models import Project
from wfsite.projects.placement import Placement
from wfsite.sites import models, zones
from wfsite.sites.geojson import Geometry, geometry_of

Length = Annotated[float, Field(ge=0, le=1e6)]


class Zone(Record):
    id: int
    project: int
    role: zones.Use
    name: str
    setback_m: float = Field(description="Shrinks a boundary and grows an exclusion.")
    radius_m: float = Field(description="Above 0, the zone is a circle round its point.")
    geometry: Geometry = Field(description="In longitude and latitude.")
    geometry_xy: Geometry = Field(description="In the project's metres.")
    version: int

    @classmethod
    def of(cls, row: models.Zone) -> Self:
        copied = {name: getattr(row, name) for name in ("id", "name", "setback_m", "radius_m", "version")}
        return cls.model_validate(
            copied
            | {
                "project": row.project_id,
                "role": row.use,
                "geometry": geometry_of(shapely.from_wkb(bytes(row.geometry.wkb))),
                "geometry_xy": geometry_of(zones.value_of(row).geometry),
            }
        )


class _ZoneFields(Strict):
    name: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] | None = None
    setback_m: Length | None = None
    radius_m: Length | None = None
    geometry: Geometry | None = Field(None, description="In longitude and latitude.")
    geometry_xy: Geometry | None = Field(None, description="In the project's metres. It wins where both are given.")

    def values(self, project: Project) -> dict[str, BaseGeometry | str | float]:
        values = self.model_dump(include={"name", "setback_m", "radius_m"}, exclude_none=True)
        if self.geometry_xy:
            values["geometry"] = self.geometry_xy.shape()
        elif self.geometry:
            values["geometry"] = Placement.of(project).in_metres(self.geometry.shape())
        return values


class NewZone(_ZoneFields):
    role: zones.Use


class ZoneChange(_ZoneFields):
    version: Id
    role: zones.Use | None = None


class ZonesView(SignedInView):
    @extend_schema(summary="A project's zones", responses=list[Zone])
    def get(self, request: Request, project_id: int) -> Response:
        return reply([Zone.of(row) for row in fetch(Project, self.user, project_id).zone_set.all()])

    @extend_schema(summary="Add a parcel or an exclusion", request=NewZone, responses={201: Zone})
    def post(self, request: Request, project_id: int) -> Response:
        project = fetch(Project, self.user, project_id, Role.EDITOR)
        new = body(request, NewZone)
        if not (new.geometry or new.geometry_xy):
            raise InputError("a zone needs a `geometry` or a `geometry_xy`")
        zone = optimizer.zones.Zone(**new.values(project))  # type: ignore[arg-type]
        return reply(Zone.of(zones.add_zones(project, self.user, new.role, [zone])[0]), 201)


class ZoneView(SignedInView):
    @extend_schema(summary="Change a zone", request=ZoneChange, responses=Zone)
    def patch(self, request: Request, zone_id: int) -> Response:
        row = fetch(models.Zone, self.user, zone_id, Role.EDITOR)
        change = body(request, ZoneChange)
        zones.update_zone(row, self.user, change.version, change.role, **change.values(row.project))
        return reply(Zone.of(row))

    @extend_schema(summary="Remove a zone", parameters=query_parameters(VersionGuard), responses=NOTHING)
    def delete(self, request: Request, zone_id: int) -> Response:
        row = fetch(models.Zone, self.user, zone_id, Role.EDITOR)
        zones.remove_zone(row, self.user, query(request, VersionGuard).version)
        return reply()
