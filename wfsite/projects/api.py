"""Projects, their import and export, and their history."""

from datetime import datetime
from typing import Any, Self

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from pydantic import Field, model_validator
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.errors import InputError
from optimizer.schema import Record, Strict
from wfsite.accounts.models import User
from wfsite.accounts.scoping import Role, fetch, team_to_write_in, visible
from wfsite.accounts.session_api import RoleName
from wfsite.api.bodies import DeletedFilter, Id, Name, Text, body, query
from wfsite.api.replies import download, reply
from wfsite.api.schema import FILE, NOTHING, query_parameters
from wfsite.api.views import SignedInView
from wfsite.maps.services import store_flow_soon
from wfsite.projects import extent, models, services
from wfsite.projects.archive.reading import import_zip
from wfsite.projects.archive.writing import export_zip
from wfsite.projects.importing import FIRST_SCENARIO
from wfsite.projects.placement import Frame
from wfsite.scenarios.inputs import Inputs
from wfsite.scenarios.records import ScenarioSummary
from wfsite.scenarios.services import create_scenario


class ProjectSummary(Record):
    id: int
    team: int
    team_name: str
    role: RoleName
    name: str
    description: str
    crs: str | None = Field(description="Of every x and y in the project; null for local metres.")
    version: int
    created: datetime
    updated: datetime
    deleted: bool
    scenario_count: int
    latest_change: int

    @classmethod
    def of(cls, row: Any, **more: Any) -> Self:
        copied = {name: getattr(row, name) for name in ProjectSummary.model_fields if not name.startswith("team")}
        return cls(**copied, team=row.team_id, team_name=row.team.name, **more)


class Project(ProjectSummary):
    scenarios: list[ScenarioSummary]
    bounds: list[float] | None = Field(description="West, south, east and north, in degrees.")
    frame: Frame


def _projects(user: User, deleted: bool = False) -> QuerySet[models.Project]:
    rows = visible(models.Project, user, deleted=deleted).select_related("team").order_by("-updated", "-pk")
    return rows.annotate(scenario_count=Count("scenario", filter=Q(scenario__deleted=False)))


def _whole(user: User, project_id: int) -> Project:
    row = _projects(user).filter(pk=project_id).first() or fetch(models.Project, user, project_id)
    extent_m = extent.extent_m(row)
    return Project.of(
        row,
        scenarios=[ScenarioSummary.of(scenario) for scenario in row.scenario_set.filter(deleted=False)],
        bounds=extent.in_degrees(row, extent_m) if extent_m else None,
        frame=extent.frame_of(row, extent_m),
    )


class _Place(Strict):
    crs: Text | None = Field(None, description="A CRS in metres. By default the UTM zone of `lon` and `lat`.")
    lon: float | None = Field(None, ge=-180, le=180)
    lat: float | None = Field(None, ge=-90, le=90)

    @model_validator(mode="after")
    def _whole_place(self) -> Self:
        if (self.lon is None) != (self.lat is None):
            raise ValueError("a place needs both `lon` and `lat`")
        return self

    def apply(self, project: models.Project, user: User) -> None:
        lon_lat = None if self.lon is None or self.lat is None else (self.lon, self.lat)
        if self.crs or lon_lat:
            services.place_project(project, user, self.crs or None, lon_lat)


class NewProject(_Place):
    name: Name
    team: Id | None = Field(None, description="By default the first that you own, or else may edit in.")
    description: Text | None = None


class ProjectChange(_Place):
    version: Id
    name: Name | None = None
    description: Text | None = None


class ProjectsView(SignedInView):
    @extend_schema(
        summary="Your projects, the latest changed first",
        parameters=query_parameters(DeletedFilter),
        responses=list[ProjectSummary],
    )
    def get(self, request: Request) -> Response:
        return reply([ProjectSummary.of(row) for row in _projects(self.user, query(request, DeletedFilter).deleted)])

    @extend_schema(summary="Create a project with one empty scenario", request=NewProject, responses={201: Project})
    @transaction.atomic
    def post(self, request: Request) -> Response:
        new = body(request, NewProject)
        project = services.create_project(
            team_to_write_in(self.user, new.team), self.user, new.name, new.description or ""
        )
        new.apply(project, self.user)
        create_scenario(project, self.user, FIRST_SCENARIO, Inputs())
        return reply(_whole(self.user, project.pk), 201)


class ProjectView(SignedInView):
    @extend_schema(summary="A project and its scenarios", responses=Project)
    def get(self, request: Request, project_id: int) -> Response:
        return reply(_whole(self.user, project_id))

    @extend_schema(summary="Rename, describe or place a project", request=ProjectChange, responses=Project)
    @transaction.atomic
    def patch(self, request: Request, project_id: int) -> Response:
        project = fetch(models.Project, self.user, project_id, Role.EDITOR)
        change = body(request, ProjectChange)
        texts = change.model_dump(include={"name", "description"}, exclude_none=True)
        services.update_project(project, self.user, change.version, **texts)
        change.apply(project, self.user)
        return reply(_whole(self.user, project_id))

    @extend_schema(summary="Delete a project; it can be brought back", responses=NOTHING)
    def delete(self, request: Request, project_id: int) -> Response:
        services.set_deleted(fetch(models.Project, self.user, project_id, Role.EDITOR), self.user, True)
        return reply()


class RestoreProjectView(SignedInView):
    @extend_schema(summary="Bring a deleted project back", request=None, responses=Project)
    def post(self, request: Request, project_id: int) -> Response:
        services.set_deleted(fetch(models.Project, self.user, project_id, Role.EDITOR, deleted=True), self.user, False)
        return reply(_whole(self.user, project_id))


class ImportTarget(Strict):
    team: Id | None = None


class ImportedProject(Record):
    id: int
    scenarios: list[int]
    warnings: list[str]


_IMPORT_FORM = {
    "type": "object",
    "properties": {"file": {"type": "string", "format": "binary"}, "team": {"type": "integer"}},
    "required": ["file"],
}


class ImportView(SignedInView):
    parser_classes = (MultiPartParser,)

    @extend_schema(
        summary="Create a project from a zipped case, or from another server's export",
        request={"multipart/form-data": _IMPORT_FORM},
        responses={201: ImportedProject},
    )
    def post(self, request: Request) -> Response:
        team = team_to_write_in(self.user, body(request, ImportTarget).team)
        file = request.FILES.get("file")
        if not isinstance(file, UploadedFile):
            raise InputError("send a zip as the form's `file`")
        project = import_zip(team, self.user, file.name or "case.zip", file.read())
        scenarios = list(project.scenario_set.filter(deleted=False))
        for scenario in scenarios[:1]:
            store_flow_soon(scenario, self.user)
        warnings = [warning for scenario in scenarios for warning in scenario.warnings]
        return reply(ImportedProject(id=project.pk, scenarios=[row.pk for row in scenarios], warnings=warnings), 201)


class ExportProjectView(SignedInView):
    @extend_schema(summary="The whole project, for `projects/import/` on any server", responses=FILE)
    def get(self, request: Request, project_id: int) -> HttpResponse:
        project = fetch(models.Project, self.user, project_id)
        return download(export_zip(project), f"{project.name}.windrow.zip")
