from typing import Any

from django.db import models
from django.utils import timezone

from wfsite.accounts.models import Scoped, Team, User
from wfsite.fields import OrderedJSONField
from wfsite.projects.models import Project
from wfsite.scenarios.models import Scenario


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.QUEUED, Status.RUNNING)


def seed_in(*sources: dict[str, Any]) -> str:
    """The first that a result or the options state, as text, since a seed may be any whole number."""
    return next((str(source["seed"]) for source in sources if type(source.get("seed")) is int), "")


class Run(Scoped):
    """The truth about a piece of work. A message to the workers carries only its id, and may be lost or repeated."""

    DELETED_WITH = ("project", "scenario")
    HEAVY = ("inputs", "checkpoint", "preview", "result")

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, null=True)
    scenario = models.ForeignKey(Scenario, models.CASCADE, null=True, related_name="runs")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    username = models.CharField(max_length=150, blank=True)
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="parts")
    kind = models.CharField(max_length=40)
    quick = models.BooleanField(default=False)

    options = OrderedJSONField(default=dict)
    inputs = OrderedJSONField(null=True)  # the scenario when the run was accepted; a part uses its parent's
    fingerprint = models.CharField(max_length=32, blank=True)
    seed = models.TextField(blank=True)
    product_version = models.CharField(max_length=40)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    claimable = models.BooleanField(default=True)  # queued, or waiting for its finished parts to be merged
    attempt = models.PositiveIntegerField(default=0)  # a worker may write only while this is the one that it claimed
    lapses = models.PositiveIntegerField(default=0)
    lease_until = models.DateTimeField(null=True)
    stop_requested = models.BooleanField(default=False)
    checkpoint = OrderedJSONField(null=True)

    progress = models.FloatField(default=0)
    message = models.TextField(blank=True)
    preview = OrderedJSONField(null=True)
    result = OrderedJSONField(null=True)
    has_result = models.BooleanField(default=False)
    error = models.TextField(blank=True)
    ambiguity = OrderedJSONField(null=True)  # the `key` and `choices` that would settle the error
    result_scenario = models.ForeignKey(Scenario, models.SET_NULL, null=True, related_name="+")

    created = models.DateTimeField(default=timezone.now)
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["team"], condition=models.Q(status__in=UNFINISHED), name="unfinished_runs")]

    def __str__(self) -> str:
        return f"run {self.pk} ({self.kind})"

    @property
    def stale(self) -> bool:
        return self.scenario is not None and self.fingerprint != self.scenario.fingerprint
