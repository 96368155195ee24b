from django.contrib.gis.db.models import PointField
from django.db import models
from django.utils import timezone

from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M
from wfsite.accounts.models import Scoped, User
from wfsite.catalog.models import TurbineType
from wfsite.fields import OrderedJSONField
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.projects.models import InProject
from wfsite.sites.models import Climate, Flow, Terrain


class Scenario(InProject):
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    description = models.TextField(blank=True)
    settings = OrderedJSONField(default=dict)  # `optimizer.settings.Settings`
    wind = OrderedJSONField(default=dict)  # `WindSettings`
    terrain = models.ForeignKey(Terrain, models.RESTRICT, null=True, related_name="+")
    climate = models.ForeignKey(Climate, models.RESTRICT, null=True, related_name="+")
    flow = models.ForeignKey(Flow, models.RESTRICT, null=True, related_name="+")  # takes the place of `flow_model`
    flow_model = models.CharField(max_length=10, default="linear")
    roughness_m = models.FloatField(default=DEFAULT_ROUGHNESS_M)
    warnings = OrderedJSONField(default=list)  # from reading the case file that it came from
    locked = models.BooleanField(default=False)
    source_run_id = models.BigIntegerField(null=True)  # the optimisation that made it
    version = models.PositiveIntegerField(default=1)  # of the fields above; each turbine has its own
    revision = models.PositiveIntegerField(default=0)  # rises with every edit
    # These three follow from the rest. They are stored so that a list need not load every layout.
    own_fingerprint = models.CharField(max_length=16, blank=True)
    turbine_count = models.PositiveIntegerField(default=0)
    capacity_kw = models.FloatField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    updated = models.DateTimeField(auto_now=True)
    deleted = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def fingerprint(self) -> str:
        """Changes when the inputs of a calculation do, and changes back with them."""
        return self.own_fingerprint + self.project.zones_fingerprint


class TypeInUse(models.Model):
    """An entry of a case's `turbine_types`."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="types")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    turbine_type = models.ForeignKey(TurbineType, models.RESTRICT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["scenario", "name"], name="type_names_differ")]

    def __str__(self) -> str:
        return self.name


class Turbine(models.Model):
    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="turbines")
    name = models.CharField(max_length=MAX_NAME_LENGTH)  # its `id` in the API and in files
    # Metres of the project's CRS. Calculations use these, since a round trip through degrees can cross a boundary.
    x = models.FloatField()
    y = models.FloatField()
    location = PointField(srid=4326, spatial_index=False)
    type = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)  # empty only while the scenario has no type
    hub_height = models.FloatField(null=True)
    fixed = models.BooleanField(default=False)
    neighbour = models.BooleanField(default=False)
    version = models.PositiveIntegerField()  # the scenario's revision that last changed it, so none recurs
    changed_by = models.CharField(max_length=150, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["scenario", "name"], name="turbine_names_differ", deferrable=models.Deferrable.DEFERRED
            )
        ]

    def __str__(self) -> str:
        return self.name


class Comment(Scoped):
    TEAM = "scenario__project__team"
    DELETED_WITH = ("scenario", "scenario__project")

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="comments")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    username = models.CharField(max_length=150)
    text = models.TextField()
    x = models.FloatField(null=True)
    y = models.FloatField(null=True)
    resolved = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
