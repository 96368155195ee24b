import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import wfsite.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("projects", "0001_initial"),
        ("scenarios", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("username", models.CharField(blank=True, max_length=150)),
                ("kind", models.CharField(max_length=40)),
                ("quick", models.BooleanField(default=False)),
                ("options", wfsite.fields.OrderedJSONField(default=dict)),
                ("inputs", wfsite.fields.OrderedJSONField(null=True)),
                ("fingerprint", models.CharField(blank=True, max_length=32)),
                ("seed", models.TextField(blank=True)),
                ("product_version", models.CharField(max_length=40)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("claimable", models.BooleanField(default=True)),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("lapses", models.PositiveIntegerField(default=0)),
                ("lease_until", models.DateTimeField(null=True)),
                ("stop_requested", models.BooleanField(default=False)),
                ("checkpoint", wfsite.fields.OrderedJSONField(null=True)),
                ("progress", models.FloatField(default=0)),
                ("message", models.TextField(blank=True)),
                ("preview", wfsite.fields.OrderedJSONField(null=True)),
                ("result", wfsite.fields.OrderedJSONField(null=True)),
                ("has_result", models.BooleanField(default=False)),
                ("error", models.TextField(blank=True)),
                ("ambiguity", wfsite.fields.OrderedJSONField(null=True)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("started", models.DateTimeField(null=True)),
                ("finished", models.DateTimeField(null=True)),
                (
                    "parent",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="parts", to="runs.run"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, to="projects.project"),
                ),
                (
                    "result_scenario",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scenarios.scenario",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="scenarios.scenario",
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.team"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("status__in", ("queued", "running"))),
                        fields=["team"],
                        name="unfinished_runs",
                    )
                ],
            },
        ),
    ]
