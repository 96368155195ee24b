"""The one way from a request to a team's rows."""

from typing import Any, TypeVar, cast

from django.db.models import OuterRef, Q, QuerySet, Subquery
from rest_framework.exceptions import NotFound, PermissionDenied

from optimizer.errors import InputError
from wfsite.accounts.models import Membership, Role, Scoped, Team

__all__ = ["Role", "fetch", "require_role", "team_to_write_in", "visible"]

Row = TypeVar("Row", bound=Scoped)


def visible(model: type[Row], user: Any, *, deleted: bool = False) -> QuerySet[Row]:
    """The rows of the teams that `user` is in, each with the user's `role`, and without their heavy columns."""
    memberships = Membership.objects.filter(user_id=user.pk).order_by()
    allowed = Q(**{f"{model.TEAM}__in": memberships.values("team_id")})
    if model.SHARED_WITHOUT_TEAM and user.is_authenticated:
        allowed |= Q(**{model.TEAM: None})
    rows = model._default_manager.filter(allowed).defer(*model.HEAVY)
    for owner in model.DELETED_WITH:
        rows = rows.exclude(**{f"{owner}__deleted": True})
    if hasattr(model, "deleted"):
        rows = rows.filter(deleted=deleted)
    role = Subquery(memberships.filter(team_id=OuterRef(model.TEAM)).values("role"))
    return cast("QuerySet[Row]", rows.annotate(role=role))


def fetch(model: type[Row], user: Any, pk: int, role: Role = Role.VIEWER, *, deleted: bool = False) -> Row:
    """One row. To an outsider it does not exist (404); a member below `role` is refused (403)."""
    rows = visible(model, user, deleted=deleted).filter(pk=pk).order_by()
    row = next(iter(rows.select_related(*model.DELETED_WITH) if model.DELETED_WITH else rows), None)
    if row is None:
        raise NotFound(f"there is no {'deleted ' * deleted}{model._meta.verbose_name} {pk} in your teams")
    require_role(row, role)
    return row


def require_role(row: Scoped, role: Role) -> None:
    if not Role(row.role or Role.VIEWER).covers(role):
        raise PermissionDenied(f"this needs the role of {role.value}; here you are {row.role or Role.VIEWER.value}")


def team_to_write_in(user: Any, team_id: int | None) -> Team:
    """The team that a request names, or else the first that the user owns, or else may edit in."""
    if team_id is not None:
        return fetch(Team, user, team_id, Role.EDITOR)
    teams = list(visible(Team, user))
    team = next((team for role in (Role.OWNER, Role.EDITOR) for team in teams if team.role == role), None)
    if team is None:
        raise InputError("you may edit in no team; create one first", place="team")
    return team
