"""A project's terrains, wind climates and flow fields."""

from datetime import datetime
from typing import Any, Self

import numpy as np
from drf_spectacular.utils import extend_schema
from pydantic import Field, model_validator
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.schema import Record, Strict
from optimizer.wind.climates import SectorWeibull
from optimizer.wind.settings import WindSettings
from wfsite.accounts.scoping import Role, fetch
from wfsite.api.bodies import Name, body
from wfsite.api.replies import reply
from wfsite.api.views import SignedInView
from wfsite.projects.models import Project
from wfsite.sites import models
from wfsite.sites.services import store_climate


class _SiteData(Record):
    id: int
    name: str
    upload: int | None
    facts: dict[str, Any] = Field(description="What was found in the file, for people.")
    warnings: list[str]
    created: datetime

    @classmethod
    def of(cls, row: models.SiteData, **more: Any) -> Self:
        copied = {name: getattr(row, name) for name in ("id", "name", "facts", "warnings", "created")}
        return cls(**copied, upload=row.upload_id, **more)


class Terrain(_SiteData):
    has_elevation: bool
    has_roughness_map: bool
    roughness_m: float


class Climate(_SiteData):
    wind: WindSettings = Field(description="What a scenario starts with when it takes this climate.")


class Flow(_SiteData):
    computed: bool = Field(description="From the linear model. Scenarios that it fits use it without choosing it.")
    terrain: int | None


class TerrainsView(SignedInView):
    @extend_schema(summary="A project's terrains", responses=list[Terrain])
    def get(self, request: Request, project_id: int) -> Response:
        return reply(
            [
                Terrain.of(
                    row,
                    has_elevation=row.elevation_grid is not None,
                    has_roughness_map=row.roughness_map_grid is not None,
                    roughness_m=row.roughness_m,
                )
                for row in fetch(Project, self.user, project_id).terrain_set.defer(*models.Terrain.HEAVY)
            ]
        )


class FlowsView(SignedInView):
    @extend_schema(summary="A project's flow fields", responses=list[Flow])
    def get(self, request: Request, project_id: int) -> Response:
        rows = fetch(Project, self.user, project_id).flow_set.defer(*models.Flow.HEAVY)
        return reply([Flow.of(row, computed=bool(row.key), terrain=row.terrain_id) for row in rows])


class TypedSector(Strict):
    direction: float = Field(ge=0, le=360, description="The sector's centre, degrees.")
    frequency: float = Field(ge=0, le=1e9, description="In any unit; the frequencies are scaled to sum to 1.")
    scale: float = Field(alias="A", gt=0, le=100, description="Weibull scale, m/s.")
    shape: float = Field(alias="k", ge=0.5, le=20, description="Weibull shape.")


class TypedClimate(Strict):
    name: Name
    sectors: list[TypedSector] = Field(min_length=1, max_length=360)
    wind: WindSettings | None = None

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if len({sector.direction % 360 for sector in self.sectors}) < len(self.sectors):
            raise ValueError("two sectors have the same direction")
        if not sum(sector.frequency for sector in self.sectors) > 1e-9:
            raise ValueError("every sector's frequency is 0")
        return self

    def climate(self) -> SectorWeibull:
        rows = sorted((sector.direction % 360, sector.frequency, sector.scale, sector.shape) for sector in self.sectors)
        return SectorWeibull(*np.array(rows).T.copy())


class ClimatesView(SignedInView):
    @extend_schema(summary="A project's wind climates", responses=list[Climate])
    def get(self, request: Request, project_id: int) -> Response:
        rows = fetch(Project, self.user, project_id).climate_set.defer(*models.Climate.HEAVY)
        return reply([Climate.of(row, wind=row.wind) for row in rows])

    @extend_schema(summary="Add a typed wind rose", request=TypedClimate, responses={201: Climate})
    def post(self, request: Request, project_id: int) -> Response:
        project = fetch(Project, self.user, project_id, Role.EDITOR)
        typed = body(request, TypedClimate)
        facts = {"sectors": len(typed.sectors)}
        row = store_climate(project, self.user, typed.climate(), typed.name, wind=typed.wind, facts=facts)
        return reply(Climate.of(row, wind=row.wind), 201)
