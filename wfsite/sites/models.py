from django.contrib.gis.db.models import GeometryField
from django.db import models

from wfsite.accounts.models import Scoped, Team, User
from wfsite.fields import OrderedJSONField, RasterField
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.projects.models import InProject, Project


class Upload(Scoped):
    """A file as the user gave it."""

    DELETED_WITH = ("project",)
    HEAVY = ("content",)

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, null=True)  # none for a file given to the catalogue
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    content = models.BinaryField()
    size_bytes = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Zone(InProject):
    class Use(models.TextChoices):
        BOUNDARY = "boundary"
        EXCLUSION = "exclusion"

    use = models.CharField(max_length=10, choices=Use)
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    geometry = GeometryField(srid=4326)
    # WKB in the project's CRS. Calculations use this one, since a round trip through degrees moves an edge.
    metric_geometry = models.BinaryField()
    vertex_count = models.PositiveIntegerField()
    setback_m = models.FloatField(default=0)
    radius_m = models.FloatField(default=0)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name or self.use


class SiteData(InProject):
    """Immutable once stored, so it may be cached by id."""

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    upload = models.ForeignKey(Upload, models.SET_NULL, null=True, related_name="+")
    facts = OrderedJSONField(default=dict)  # what its reader found, for people
    warnings = OrderedJSONField(default=list)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Terrain(SiteData):
    HEAVY = ("elevation", "roughness_map")

    elevation = RasterField(null=True)
    elevation_grid = OrderedJSONField(null=True)
    roughness_map = RasterField(null=True)
    roughness_map_grid = OrderedJSONField(null=True)
    roughness_m = models.FloatField()  # what a scenario starts with when it takes this terrain


class Climate(SiteData):
    HEAVY = ("packed",)

    packed = models.BinaryField()
    wind = OrderedJSONField(default=dict)  # the `WindSettings` that a scenario starts with when it takes this climate
    has_positions = models.BooleanField(default=False)  # a resource grid, or a mast


class Flow(SiteData):
    """A background flow. One with a `key` was computed from `terrain`; the key stands for all that it depends on."""

    HEAVY = ("packed",)

    packed = models.BinaryField()
    terrain = models.ForeignKey(Terrain, models.CASCADE, null=True, related_name="flows")
    key = models.TextField(blank=True)
