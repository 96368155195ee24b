from django.db import models

from wfsite.accounts.models import Scoped, Team
from wfsite.fields import OrderedJSONField
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.sites.models import Upload


class TurbineType(Scoped):
    """Immutable once stored: a learned wake or another hub height makes a new row."""

    SHARED_WITHOUT_TEAM = True
    HEAVY = ("packed",)

    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="+")  # none for a reference turbine
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    diameter_m = models.FloatField()
    hub_height_m = models.FloatField()
    rated_kw = models.FloatField()
    has_learned_wake = models.BooleanField(default=False)
    credit = models.TextField(blank=True)
    packed = models.BinaryField()
    digest = models.CharField(max_length=64)  # of `packed`
    upload = models.ForeignKey(Upload, models.SET_NULL, null=True, related_name="+")
    facts = OrderedJSONField(default=dict)
    warnings = OrderedJSONField(default=list)
    listed = models.BooleanField(default=True)  # scenarios and old runs keep a type that the catalogue no longer shows
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["team_id", "rated_kw", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["team", "digest"], name="a_team_holds_a_type_once"),
            models.UniqueConstraint(
                fields=["digest"], condition=models.Q(team=None), name="a_reference_type_is_single"
            ),
        ]

    def __str__(self) -> str:
        return self.name
