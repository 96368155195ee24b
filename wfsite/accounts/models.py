from typing import ClassVar

from django.contrib.auth.models import AbstractUser
from django.db import models

from wfsite.limits import MAX_NAME_LENGTH


class User(AbstractUser):
    pass


class Role(models.TextChoices):
    """Each may do all that those before it may."""

    VIEWER = "viewer"
    EDITOR = "editor"
    OWNER = "owner"

    def covers(self, needed: "Role") -> bool:
        return list(Role).index(self) >= list(Role).index(needed)


class Scoped(models.Model):
    """A row that belongs to a team. `scoping.visible` is the only way from a request to one."""

    TEAM: ClassVar[str] = "team"  # the lookup that leads to the team
    DELETED_WITH: ClassVar[tuple[str, ...]] = ()  # lookups of the rows whose deletion hides this one
    SHARED_WITHOUT_TEAM: ClassVar[bool] = False
    HEAVY: ClassVar[tuple[str, ...]] = ()  # columns that are loaded only on demand

    role: str  # of the user who asked, set by `visible`

    class Meta:
        abstract = True


class Team(Scoped):
    TEAM = "pk"

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    has_demos = models.BooleanField(default=False)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["user", "team"], name="one_role_in_a_team")]

    def __str__(self) -> str:
        return f"{self.user} in {self.team}"


class Secret(models.Model):
    """Known here only by its SHA-256, so that a copy of the database lets no one in."""

    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True


class ApiToken(Secret):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    prefix = models.CharField(max_length=8)
    last_used = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


class SignInLink(Secret):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"link for {self.user}"


class Invitation(Secret, Scoped):
    team = models.ForeignKey(Team, models.CASCADE, related_name="invitations")
    offered_role = models.CharField(max_length=10, choices=Role)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"invitation to {self.team}"


class Attempt(models.Model):
    """A try at a password or a request to reset one, kept for as long as it counts against the limit."""

    digest = models.CharField(max_length=64, db_index=True)
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"attempt at {self.created}"
