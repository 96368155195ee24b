"""Uploading a file, previewing it and importing it."""

from datetime import datetime
from typing import Self

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.errors import InputError
from optimizer.formats.folders import write_zip
from optimizer.schema import Record
from wfsite.accounts.models import Team
from wfsite.accounts.scoping import Role, fetch
from wfsite.api.bodies import body
from wfsite.api.replies import download, reply
from wfsite.api.schema import FILE, NOTHING
from wfsite.api.views import SignedInView
from wfsite.catalog.models import TurbineType
from wfsite.errors import ConflictError
from wfsite.projects.models import Project
from wfsite.runs.api import Run, accepted
from wfsite.runs.services import start_run
from wfsite.sites import models
from wfsite.sites.services import store_upload
from wfsite.uploads.jobs import IMPORT, PREVIEW
from wfsite.uploads.records import ImportOptions, UploadRunOptions

_FILE_FORM = {
    "multipart/form-data": {
        "type": "object",
        "properties": {
            "file": {"type": "string", "format": "binary", "description": "Repeat it for the parts of a shapefile."}
        },
        "required": ["file"],
    }
}


class Upload(Record):
    id: int
    name: str
    size_bytes: int
    sha256: str
    user: str | None
    created: datetime
    in_use: bool = Field(description="A terrain, climate, flow or turbine type came from it, so it is kept.")

    @classmethod
    def of(cls, row: models.Upload) -> Self:
        copied = {name: getattr(row, name) for name in ("id", "name", "size_bytes", "sha256", "created")}
        return cls(**copied, user=row.user.username if row.user else None, in_use=getattr(row, "in_use", False))


def _with_use(uploads: QuerySet[models.Upload]) -> QuerySet[models.Upload]:
    used = Q()
    for model in (models.Terrain, models.Climate, models.Flow, TurbineType):
        used |= Q(Exists(model._default_manager.filter(upload=OuterRef("pk"))))
    return uploads.defer(*models.Upload.HEAVY).select_related("user").annotate(in_use=used)


class _ReceivingView(SignedInView):
    parser_classes = (MultiPartParser,)

    def receive(self, team: Team, project: Project | None) -> Response:
        """Several files become one zip, named after the first."""
        files = {file.name or "file": file.read() for file in self.request.FILES.getlist("file")}
        if not files:
            raise InputError("send the file as the form's `file`")
        name, content = next(iter(files.items()))
        if len(files) > 1:
            name, content = f"{name.rpartition('.')[0] or name}.zip", write_zip(files)
        return reply(Upload.of(store_upload(team, self.user, name, content, project)), 201)


class ProjectUploadsView(_ReceivingView):
    @extend_schema(summary="A project's files, newest first", responses=list[Upload])
    def get(self, request: Request, project_id: int) -> Response:
        uploads = fetch(Project, self.user, project_id).upload_set.order_by("-pk")
        return reply([Upload.of(row) for row in _with_use(uploads)])

    @extend_schema(summary="Upload a file of any kind", request=_FILE_FORM, responses={201: Upload})
    def post(self, request: Request, project_id: int) -> Response:
        project = fetch(Project, self.user, project_id, Role.EDITOR)
        return self.receive(project.team, project)


class TeamUploadsView(_ReceivingView):
    @extend_schema(summary="Upload a turbine file for a team's catalogue", request=_FILE_FORM, responses={201: Upload})
    def post(self, request: Request, team_id: int) -> Response:
        return self.receive(fetch(Team, self.user, team_id, Role.EDITOR), None)


class UploadView(SignedInView):
    @extend_schema(summary="The file as it was uploaded", responses=FILE)
    def get(self, request: Request, upload_id: int) -> HttpResponse:
        upload = fetch(models.Upload, self.user, upload_id)
        return download(bytes(upload.content), upload.name)

    @extend_schema(summary="Remove a file that is not in use", responses=NOTHING)
    @transaction.atomic
    def delete(self, request: Request, upload_id: int) -> Response:
        upload = models.Upload.objects.filter(pk=fetch(models.Upload, self.user, upload_id, Role.EDITOR).pk)
        list(upload.select_for_update().values_list("pk"))  # waits for an import that is being stored
        if _with_use(upload).filter(Q(in_use=True)).exists():
            raise ConflictError("stored data came from this file, so it is kept")
        upload.only("pk").delete()
        return reply()


class _StartingView(SignedInView):
    def start(self, kind: str, upload_id: int) -> Response:
        upload = fetch(models.Upload, self.user, upload_id, Role.EDITOR)
        options = body(self.request, ImportOptions)
        project = upload.project
        if options.scenario is not None:
            scenario = project.scenario_set.filter(pk=options.scenario, deleted=False).first() if project else None
            if scenario is None:
                raise InputError(f"the file's project has no scenario {options.scenario}", place="scenario")
            if scenario.locked and kind == IMPORT:
                raise ConflictError("this scenario is locked; unlock it, or work on a duplicate")
        # A preview changes nothing, so it stays out of the project's runs and history.
        within = project if kind == IMPORT else None
        run_options = UploadRunOptions(upload=upload.pk, **dict(options))
        return accepted(start_run(self.user, kind, run_options, project=within, team=upload.team))


class PreviewView(_StartingView):
    @extend_schema(summary="Read a file, as a run that stores nothing", request=ImportOptions, responses={202: Run})
    def post(self, request: Request, upload_id: int) -> Response:
        return self.start(PREVIEW, upload_id)


class ImportUploadView(_StartingView):
    @extend_schema(
        summary="Import a file, as a run that stores all or nothing", request=ImportOptions, responses={202: Run}
    )
    def post(self, request: Request, upload_id: int) -> Response:
        return self.start(IMPORT, upload_id)
