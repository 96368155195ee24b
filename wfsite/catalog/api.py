"""The turbine catalogue."""

from datetime import datetime
from typing import Any, Self

from django.db.models import Q
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.schema import Record, Strict
from optimizer.turbines import turbine_type
from optimizer.turbines.drawing import curve_tables
from wfsite.accounts.scoping import Role, fetch, team_to_write_in, visible
from wfsite.api.bodies import Id, Name, body, query
from wfsite.api.replies import reply
from wfsite.api.schema import NOTHING, query_parameters
from wfsite.api.views import SignedInView
from wfsite.catalog import models, services


class TurbineTypeSummary(Record):
    id: int
    team: int | None = Field(description="Null for an open reference turbine.")
    name: str
    diameter_m: float
    hub_height_m: float
    rated_kw: float
    credit: str
    has_learned_wake: bool
    warnings: list[str]
    created: datetime

    @classmethod
    def of(cls, row: models.TurbineType, **more: Any) -> Self:
        copied = {name: getattr(row, name) for name in TurbineTypeSummary.model_fields if name != "team"}
        return cls(**copied, team=row.team_id, **more)


class TurbineCurves(Record):
    density_kg_m3: float
    speed_ms: list[float]
    power_kw: list[float]
    ct: list[float]


class TurbineType(TurbineTypeSummary):
    curves: list[TurbineCurves] = Field(description="One for each air density.")
    facts: dict[str, Any]


def whole_turbine_type(row: models.TurbineType) -> TurbineType:
    curves = [
        TurbineCurves(
            density_kg_m3=table.density_kg_m3,
            speed_ms=table.speed_ms.tolist(),
            power_kw=table.power_kw.tolist(),
            ct=table.ct.tolist(),
        )
        for table in curve_tables(services.load_turbine_type(row.pk))
    ]
    return TurbineType.of(row, curves=curves, facts=row.facts)


class CatalogueFilter(Strict):
    search: str = Field("", max_length=200, description="Words that must all occur in the name or the credit.")
    team: Id | None = Field(None, description="Only what this team's projects can use.")


class RatedTurbineType(Strict):
    team: Id | None = Field(None, description="By default the first that you own, or else may edit in.")
    name: Name
    diameter: float = Field(gt=0, le=1000, description="m")
    hub_height: float = Field(gt=0, le=1000, description="m")
    rated_kw: float = Field(gt=0, le=1e6)
    cut_in: float = Field(description="m/s")
    rated_speed: float = Field(description="m/s")
    cut_out: float = Field(description="m/s")
    ct: float = Field(description="The thrust coefficient while it runs.")


class TurbineTypesView(SignedInView):
    @extend_schema(
        summary="Your teams' turbine types and the reference turbines",
        parameters=query_parameters(CatalogueFilter),
        responses=list[TurbineTypeSummary],
    )
    def get(self, request: Request) -> Response:
        wanted = query(request, CatalogueFilter)
        services.sync_reference_types()
        rows = visible(models.TurbineType, self.user).filter(listed=True)
        if wanted.team is not None:
            rows = rows.filter(Q(team=None) | Q(team_id=wanted.team))
        for word in wanted.search.split():
            rows = rows.filter(Q(name__icontains=word) | Q(credit__icontains=word))
        return reply([TurbineTypeSummary.of(row) for row in rows])

    @extend_schema(summary="Add a type by its rated values", request=RatedTurbineType, responses={201: TurbineType})
    def post(self, request: Request) -> Response:
        new = body(request, RatedTurbineType)
        team = team_to_write_in(self.user, new.team)
        curve = turbine_type.RatedCurve(new.rated_kw, new.cut_in, new.rated_speed, new.cut_out, new.ct)
        kind = turbine_type.TurbineType(new.name, new.diameter, new.hub_height, curve)
        return reply(whole_turbine_type(services.store_turbine_type(team, kind)), 201)


class TurbineTypeView(SignedInView):
    @extend_schema(summary="A turbine type with its curves", responses=TurbineType)
    def get(self, request: Request, turbine_type_id: int) -> Response:
        return reply(whole_turbine_type(fetch(models.TurbineType, self.user, turbine_type_id)))

    @extend_schema(summary="Take a type off the catalogue; scenarios that use it keep it", responses=NOTHING)
    def delete(self, request: Request, turbine_type_id: int) -> Response:
        row = fetch(models.TurbineType, self.user, turbine_type_id, Role.EDITOR)
        row.listed = False
        row.save(update_fields=["listed"])
        return reply()
