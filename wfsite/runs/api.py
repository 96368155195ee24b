"""Starting, following and cancelling runs."""

from datetime import datetime
from typing import Any, Literal, Self

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.errors import InputError
from optimizer.schema import Record, Strict
from wfsite.accounts.models import User
from wfsite.accounts.scoping import Role, fetch, visible
from wfsite.api.bodies import Id, body, query
from wfsite.api.replies import download, reply
from wfsite.api.schema import FILE, query_parameters
from wfsite.api.views import SignedInView
from wfsite.projects.models import Project
from wfsite.runs import models
from wfsite.runs.job import all_jobs
from wfsite.runs.services import cancel_run, start_run
from wfsite.scenarios.models import Scenario

StatusName = Literal["queued", "running", "done", "failed", "cancelled"]


class Ambiguity(Record):
    key: str
    choices: list[str]


class RunSummary(Record):
    id: int
    project: int | None
    scenario: int | None
    kind: str
    status: StatusName = Field(description="A search that was stopped is `cancelled`, and has its best as `result`.")
    progress: float = Field(description="From 0 to 1.")
    message: str
    error: str = Field(description="Why it failed.")
    ambiguity: Ambiguity | None = Field(description="The option that would settle the error.")
    options: dict[str, Any]
    stale: bool = Field(description="The scenario's inputs have changed since the run was accepted.")
    has_result: bool
    result_scenario: int | None = Field(description="The scenario that an optimisation added.")
    seed: int | None
    product_version: str
    user: str | None
    created: datetime
    started: datetime | None
    finished: datetime | None
    downloads: list[str] = Field(description="Names for `runs/ID/downloads/NAME`.")

    @classmethod
    def of(cls, row: models.Run, **more: Any) -> Self:
        job = all_jobs().get(row.kind)
        derived = {name: getattr(row, f"{name}_id") for name in ("project", "scenario", "result_scenario")} | {
            "status": str(row.status),
            "stale": row.stale,
            "seed": int(row.seed) if row.seed else None,
            "user": row.username or None,
            "downloads": list(job.downloads) if job and row.has_result else [],
        }
        copied = {name: getattr(row, name) for name in RunSummary.model_fields if name not in derived}
        return cls(**copied, **derived, **more)


class Run(RunSummary):
    preview: dict[str, Any] | None = Field(description="While it runs, such as the best layout so far.")
    result: dict[str, Any] | None = Field(description="The command's JSON; `RunKinds` gives its form for each kind.")


def whole_run(user: User, run_id: int) -> Run:
    rows = visible(models.Run, user).filter(pk=run_id).select_related("scenario__project")
    row = rows.defer(None).defer("inputs", "checkpoint").first() or fetch(models.Run, user, run_id)
    return Run.of(row, preview=row.preview, result=row.result)


class RunFilter(Strict):
    kind: str | None = None
    status: StatusName | None = None
    has_result: bool | None = None
    before: Id | None = Field(None, description="Only ids below this one.")
    limit: int = Field(50, ge=1, le=500)


def _listed(request: Request, runs: QuerySet[models.Run]) -> Response:
    wanted = query(request, RunFilter)
    runs = runs.filter(parent=None, **wanted.model_dump(include={"kind", "status", "has_result"}, exclude_none=True))
    if wanted.before is not None:
        runs = runs.filter(pk__lt=wanted.before)
    return reply([RunSummary.of(row) for row in runs.select_related("scenario__project")[: wanted.limit]])


_describe_list = extend_schema(
    summary="Runs, newest first, without results", parameters=query_parameters(RunFilter), responses=list[RunSummary]
)


class RunRequest(Strict):
    kind: str
    options: dict[str, Any] | None = None


class ScenarioRunsView(SignedInView):
    @_describe_list
    def get(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(Scenario, self.user, scenario_id)
        return _listed(request, visible(models.Run, self.user).filter(scenario=scenario))

    @extend_schema(
        summary="Start a run on the scenario as it is now",
        request={"application/json": {"$ref": "#/components/schemas/NewRun"}},
        responses={202: Run},
    )
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(Scenario, self.user, scenario_id, Role.EDITOR)
        wanted = body(request, RunRequest)
        kinds = sorted(kind for kind, job in all_jobs().items() if job.on_scenario)
        if wanted.kind not in kinds:
            raise InputError(f"there is no kind `{wanted.kind:.40}`; the kinds are {', '.join(kinds)}", place="kind")
        return accepted(start_run(self.user, wanted.kind, wanted.options or {}, scenario=scenario))


def accepted(run: models.Run) -> Response:
    """The reply to a request that started a run; its schema is `Run`."""
    return reply(Run.of(run, preview=None, result=None), 202)


class ProjectRunsView(SignedInView):
    @_describe_list
    def get(self, request: Request, project_id: int) -> Response:
        project = fetch(Project, self.user, project_id)
        return _listed(request, visible(models.Run, self.user).filter(project=project))


class RunView(SignedInView):
    @extend_schema(summary="A run, with its progress or its result", responses=Run)
    def get(self, request: Request, run_id: int) -> Response:
        return reply(whole_run(self.user, run_id))


class CancelView(SignedInView):
    @extend_schema(summary="Stop a run", request=None, responses=Run)
    def post(self, request: Request, run_id: int) -> Response:
        run = fetch(models.Run, self.user, run_id, Role.EDITOR)
        cancel_run(run.parent or run)
        return reply(whole_run(self.user, run_id))


class DownloadView(SignedInView):
    @extend_schema(summary="A file made from a run's result", responses=FILE)
    def get(self, request: Request, run_id: int, name: str) -> HttpResponse:
        run = fetch(models.Run, self.user, run_id)
        names = RunSummary.of(run).downloads
        if name not in names:
            raise NotFound(f"this run has no such file; it has {', '.join(names) or 'none'}")
        job = all_jobs()[run.kind]
        title = f"{run.scenario or ''} {run.kind} {name}"
        return download(job.downloads[name](job.result.model_validate(run.result)), title)
