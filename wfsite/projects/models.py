from django.db import models
from django.utils import timezone

from wfsite.accounts.models import Scoped, Team
from wfsite.fields import OrderedJSONField
from wfsite.limits import MAX_NAME_LENGTH


class Project(Scoped):
    """One site. Its row is locked by every write within it, which puts the writes and their history in one order."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="projects")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    description = models.TextField(blank=True)
    crs = models.TextField(null=True)  # noqa: DJ001 (none means local metres, as in a `Case`)
    # Where the map opens on an empty project; with no CRS, the point that is drawn at longitude and latitude 0.
    origin_x = models.FloatField(null=True)
    origin_y = models.FloatField(null=True)
    zones_fingerprint = models.CharField(max_length=16, blank=True)
    version = models.PositiveIntegerField(default=1)
    latest_change = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    updated = models.DateTimeField(auto_now=True)
    deleted = models.BooleanField(default=False)

    class Meta:
        ordering = ["-updated", "-pk"]

    def __str__(self) -> str:
        return self.name


class InProject(Scoped):
    TEAM = "project__team"
    DELETED_WITH = ("project",)

    project = models.ForeignKey(Project, models.CASCADE)

    class Meta:
        abstract = True


class Change(InProject):
    """A line of the history, which is also the feed that open pages follow."""

    HEAVY = ("layout",)

    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20)
    scenario_id = models.BigIntegerField(null=True)
    object_id = models.BigIntegerField(null=True)
    summary = models.TextField()
    username = models.CharField(max_length=150, blank=True)  # text, so that it outlives the account and the server
    created = models.DateTimeField(default=timezone.now)
    layout = OrderedJSONField(null=True)  # the scenario's turbines and their types after the change
    restorable = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="changes_are_numbered")]

    def __str__(self) -> str:
        return self.summary
