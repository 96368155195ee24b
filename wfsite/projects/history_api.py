"""A project's history, and the feed of changes that open pages follow."""

from datetime import datetime
from typing import Self

from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.schema import Record, Strict
from wfsite.accounts.scoping import fetch
from wfsite.api.bodies import Id, query
from wfsite.api.replies import reply
from wfsite.api.schema import query_parameters
from wfsite.api.views import SignedInView
from wfsite.projects import models
from wfsite.projects.history import ChangeKind

MAX_CHANGES_A_CALL = 500


class Change(Record):
    number: int = Field(description="Counts from 1 within the project, without gaps.")
    kind: ChangeKind
    scenario: int | None
    object: int | None = Field(description="The id of the zone, run or other thing that `kind` names.")
    summary: str
    user: str | None
    created: datetime
    restorable: bool = Field(description="Whether `scenarios/ID/revert/` can bring back the layout after it.")

    @classmethod
    def of(cls, row: models.Change) -> Self:
        copied = {name: getattr(row, name) for name in ("number", "kind", "summary", "created", "restorable")}
        return cls(**copied, scenario=row.scenario_id, object=row.object_id, user=row.username or None)


class ChangeFeed(Record):
    latest: int = Field(description="Pass it as `after` next time.")
    changes: list[Change]


class FeedPosition(Strict):
    after: Id | None = Field(None, description="The last number seen. Without it, only `latest` is given.")


class ChangesView(SignedInView):
    @extend_schema(
        summary="What changed since a number, oldest first",
        parameters=query_parameters(FeedPosition),
        responses=ChangeFeed,
    )
    def get(self, request: Request, project_id: int) -> Response:
        project = fetch(models.Project, self.user, project_id)
        after = query(request, FeedPosition).after
        changes = []
        if after is not None and after < project.latest_change:
            rows = project.change_set.filter(number__gt=after).defer("layout").order_by("number")
            changes = [Change.of(row) for row in rows[:MAX_CHANGES_A_CALL]]
        return reply(ChangeFeed(latest=changes[-1].number if changes else project.latest_change, changes=changes))


class HistoryFilter(Strict):
    scenario: Id | None = Field(None, description="Only the changes to this scenario.")
    before: Id | None = Field(None, description="Only numbers below this one.")
    limit: int = Field(100, ge=1, le=MAX_CHANGES_A_CALL)


class HistoryView(SignedInView):
    @extend_schema(
        summary="Who changed what, newest first", parameters=query_parameters(HistoryFilter), responses=list[Change]
    )
    def get(self, request: Request, project_id: int) -> Response:
        rows = fetch(models.Project, self.user, project_id).change_set.defer("layout").order_by("-number")
        wanted = query(request, HistoryFilter)
        if wanted.scenario is not None:
            rows = rows.filter(scenario_id=wanted.scenario)
        if wanted.before is not None:
            rows = rows.filter(number__lt=wanted.before)
        return reply([Change.of(row) for row in rows[: wanted.limit]])
