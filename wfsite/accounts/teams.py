"""Teams, their members and their invitations."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from rest_framework.exceptions import NotFound

from optimizer.errors import InputError
from wfsite.accounts.models import Invitation, Membership, Role, Team, User
from wfsite.accounts.secrets import digest, new_secret

INVITATION_LIFE = timedelta(days=7)


@transaction.atomic
def create_team(user: User, name: str) -> Team:
    team = Team.objects.create(name=name)
    Membership.objects.create(team=team, user=user, role=Role.OWNER)
    team.role = Role.OWNER
    return team


@transaction.atomic
def set_role(team: Team, user_id: int, role: Role | None) -> None:
    """No role removes the member."""
    members = {member.user_id: member for member in team.memberships.select_for_update()}
    if user_id not in members:
        raise NotFound(f"user {user_id} is not in this team")
    member = members.pop(user_id)
    if role != Role.OWNER:
        if all(other.role != Role.OWNER for other in members.values()):
            raise InputError("a team needs an owner; make someone else one first")
        # Or a former owner could come back through a link of their own.
        team.invitations.filter(invited_by_id=user_id).delete()
    if role is None:
        member.delete()
    else:
        member.role = role
        member.save()


def invite(team: Team, user: User, role: Role) -> tuple[Invitation, str]:
    """The invitation and its link, which one person can use."""
    secret = new_secret()
    invitation = Invitation.objects.create(
        team=team, offered_role=role, invited_by=user, digest=digest(secret), expires=timezone.now() + INVITATION_LIFE
    )
    return invitation, f"{settings.PUBLIC_URL}/join/{secret}"


def find_invitation(secret: str) -> Invitation:
    invitation = Invitation.objects.filter(digest=digest(secret), expires__gt=timezone.now()).first()
    if invitation is None:
        raise NotFound("this invitation has expired, or was used or withdrawn; ask for a new one")
    return invitation


@transaction.atomic
def accept_invitation(invitation: Invitation, user: User) -> None:
    """A member whom it offers nothing new leaves it unused."""
    member = invitation.team.memberships.filter(user=user).first()
    if member and Role(member.role).covers(Role(invitation.offered_role)):
        return
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise NotFound("someone else has just used this invitation; ask for a new one")
    Membership.objects.update_or_create(team=invitation.team, user=user, defaults={"role": invitation.offered_role})
