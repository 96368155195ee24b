"""Comments on a scenario, pinned to the map or not. Every member may write them, viewers too."""

from datetime import datetime
from typing import Annotated, Self

from django.db import transaction
from drf_spectacular.utils import extend_schema
from pydantic import StringConstraints
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.schema import Record, Strict
from wfsite.accounts.models import User
from wfsite.accounts.scoping import Role, fetch, require_role
from wfsite.api.bodies import Id, body
from wfsite.api.replies import reply
from wfsite.api.schema import NOTHING
from wfsite.api.views import SignedInView
from wfsite.errors import require_version
from wfsite.projects.history import lock, record
from wfsite.projects.placement import Placement
from wfsite.scenarios import models
from wfsite.scenarios.positions import Position

CommentText = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=10_000)]


class Comment(Record):
    id: int
    scenario: int
    user: str
    text: str
    x: float | None
    y: float | None
    lon: float | None
    lat: float | None
    resolved: bool
    version: int
    created: datetime

    @classmethod
    def of(cls, row: models.Comment) -> Self:
        lon = lat = None
        if row.x is not None and row.y is not None:
            lon, lat = map(float, Placement.of(row.scenario.project).to_lon_lat(row.x, row.y))
        copied = {name: getattr(row, name) for name in ("id", "text", "x", "y", "resolved", "version", "created")}
        return cls(**copied, scenario=row.scenario_id, user=row.username, lon=lon, lat=lat)


class NewComment(Position):
    text: CommentText


class CommentChange(Strict):
    version: Id
    text: CommentText | None = None
    resolved: bool | None = None


def _record(row: models.Comment, user: User, deed: str) -> None:
    scenario = row.scenario
    record(scenario.project_id, user, "comment", f"{deed} {scenario.name}", scenario_id=scenario.pk, object_id=row.pk)


class CommentsView(SignedInView):
    @extend_schema(summary="A scenario's comments, oldest first", responses=list[Comment])
    def get(self, request: Request, scenario_id: int) -> Response:
        return reply([Comment.of(row) for row in fetch(models.Scenario, self.user, scenario_id).comments.all()])

    @extend_schema(summary="Comment; a position pins it to the map", request=NewComment, responses={201: Comment})
    @transaction.atomic
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id)
        new = body(request, NewComment)
        position = new.in_metres(Placement.of(scenario.project))
        row = scenario.comments.create(user=self.user, username=self.user.username, text=new.text, **position)
        _record(row, self.user, "commented on")
        return reply(Comment.of(row), 201)


class CommentView(SignedInView):
    def _locked(self, comment_id: int, role_of_others: Role) -> models.Comment:
        row = fetch(models.Comment, self.user, comment_id)
        if row.user_id != self.user.pk:
            require_role(row, role_of_others)
        lock(row.scenario.project)
        return fetch(models.Comment, self.user, comment_id)

    @extend_schema(summary="Reword your comment, or resolve one", request=CommentChange, responses=Comment)
    @transaction.atomic
    def patch(self, request: Request, comment_id: int) -> Response:
        row = self._locked(comment_id, Role.EDITOR)
        change = body(request, CommentChange)
        require_version("comment", row.version, change.version)
        deed = "reworded" if change.resolved is None else "resolved" if change.resolved else "reopened"
        if change.text not in (None, row.text) and row.user_id != self.user.pk:
            raise PermissionDenied("only its author may reword a comment")
        row.text = change.text or row.text
        row.resolved = row.resolved if change.resolved is None else change.resolved
        row.version += 1
        row.save()
        _record(row, self.user, f"{deed} a comment on")
        return reply(Comment.of(row))

    @extend_schema(summary="Delete your comment; an owner may delete any", responses=NOTHING)
    @transaction.atomic
    def delete(self, request: Request, comment_id: int) -> Response:
        row = self._locked(comment_id, Role.OWNER)
        _record(row, self.user, "deleted a comment on")
        row.delete()
        return reply()
