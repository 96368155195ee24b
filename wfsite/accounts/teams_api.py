"""Teams, members and invitations."""

from datetime import datetime
from typing import Any, Self

from django.db import transaction
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.errors import InputError
from optimizer.schema import Record, Strict
from wfsite.accounts import models, services, teams
from wfsite.accounts.scoping import Role, fetch, visible
from wfsite.accounts.session_api import Email, Named, Password, RoleName, Session, TeamSummary, signed_in
from wfsite.api.bodies import Name, body
from wfsite.api.replies import reply
from wfsite.api.schema import NOTHING
from wfsite.api.views import PublicView, SignedInView


class Member(Record):
    user: int
    username: str
    role: RoleName


class Team(TeamSummary):
    members: list[Member]


def _with_members(team: models.Team) -> Team:
    members = team.memberships.values_list("user_id", "user__username", "role")
    return Team.of(team, members=[{"user": pk, "username": name, "role": role} for pk, name, role in members])


class TeamsView(SignedInView):
    @extend_schema(summary="Your teams", responses=list[TeamSummary])
    def get(self, request: Request) -> Response:
        return reply([TeamSummary.of(team) for team in visible(models.Team, self.user)])

    @extend_schema(summary="Create a team, as its owner", request=Named, responses={201: Team})
    def post(self, request: Request) -> Response:
        return reply(_with_members(teams.create_team(self.user, body(request, Named).name)), 201)


class TeamView(SignedInView):
    @extend_schema(summary="A team and its members", responses=Team)
    def get(self, request: Request, team_id: int) -> Response:
        return reply(_with_members(fetch(models.Team, self.user, team_id)))

    @extend_schema(summary="Rename a team", request=Named, responses=Team)
    def patch(self, request: Request, team_id: int) -> Response:
        team = fetch(models.Team, self.user, team_id, Role.OWNER)
        team.name = body(request, Named).name
        team.save(update_fields=["name"])
        return reply(_with_members(team))


class RoleChoice(Strict):
    role: RoleName


class MemberView(SignedInView):
    @extend_schema(summary="Change a member's role", request=RoleChoice, responses=Team)
    def patch(self, request: Request, team_id: int, user_id: int) -> Response:
        team = fetch(models.Team, self.user, team_id, Role.OWNER)
        teams.set_role(team, user_id, Role(body(request, RoleChoice).role))
        return reply(_with_members(fetch(models.Team, self.user, team_id)))

    @extend_schema(summary="Remove a member, or leave", responses=NOTHING)
    def delete(self, request: Request, team_id: int, user_id: int) -> Response:
        team = fetch(models.Team, self.user, team_id, Role.VIEWER if user_id == self.user.pk else Role.OWNER)
        teams.set_role(team, user_id, None)
        return reply()


class Invitation(Record):
    id: int
    role: RoleName
    created: datetime
    expires: datetime

    @classmethod
    def of(cls, row: models.Invitation, **more: Any) -> Self:
        fields = {"id": row.pk, "role": str(row.offered_role), "created": row.created, "expires": row.expires}
        return cls.model_validate(fields | more)


class CreatedInvitation(Invitation):
    url: str = Field(description="For one person. It is shown only now.")


class InvitationsView(SignedInView):
    @extend_schema(summary="A team's open invitations", responses=list[Invitation])
    def get(self, request: Request, team_id: int) -> Response:
        team = fetch(models.Team, self.user, team_id, Role.OWNER)
        return reply([Invitation.of(row) for row in team.invitations.filter(expires__gt=timezone.now()).order_by("pk")])

    @extend_schema(summary="Create an invitation link", request=RoleChoice, responses={201: CreatedInvitation})
    def post(self, request: Request, team_id: int) -> Response:
        team = fetch(models.Team, self.user, team_id, Role.OWNER)
        invitation, url = teams.invite(team, self.user, Role(body(request, RoleChoice).role))
        return reply(CreatedInvitation.of(invitation, url=url), 201)


class InvitationView(SignedInView):
    @extend_schema(summary="Withdraw an invitation", responses=NOTHING)
    def delete(self, request: Request, invitation_id: int) -> Response:
        fetch(models.Invitation, self.user, invitation_id, Role.OWNER).delete()
        return reply()


class InvitationOffer(Record):
    team: str
    role: str
    invited_by: str


class Joining(Strict):
    """Empty for a user who is signed in; otherwise the account to create."""

    username: Name | None = None
    password: Password | None = None
    email: Email = ""


class JoinView(PublicView):
    @extend_schema(summary="What an invitation link offers", responses=InvitationOffer)
    def get(self, request: Request, secret: str) -> Response:
        row = teams.find_invitation(secret)
        return reply(InvitationOffer(team=row.team.name, role=row.offered_role, invited_by=row.invited_by.username))

    @extend_schema(summary="Accept an invitation", request=Joining, responses=Session)
    def post(self, request: Request, secret: str) -> Response:
        invitation = teams.find_invitation(secret)
        joining = body(request, Joining)
        if isinstance(request.user, models.User) and joining.username is None:
            teams.accept_invitation(invitation, request.user)
            return reply(Session.of(request))
        if joining.username is None or joining.password is None:
            raise InputError("sign in first, or choose a `username` and a `password` for a new account")
        with transaction.atomic():
            user = services.create_account(joining.username, joining.password, joining.email)
            teams.accept_invitation(invitation, user)
        return signed_in(request, user)
