import django.db.models.deletion
from django.db import migrations, models

import wfsite.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("sites", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="TurbineType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("diameter_m", models.FloatField()),
                ("hub_height_m", models.FloatField()),
                ("rated_kw", models.FloatField()),
                ("has_learned_wake", models.BooleanField(default=False)),
                ("credit", models.TextField(blank=True)),
                ("packed", models.BinaryField()),
                ("digest", models.CharField(max_length=64)),
                ("facts", wfsite.fields.OrderedJSONField(default=dict)),
                ("warnings", wfsite.fields.OrderedJSONField(default=list)),
                ("listed", models.BooleanField(default=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "team",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.team"
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="sites.upload"
                    ),
                ),
            ],
            options={
                "ordering": ["team_id", "rated_kw", "pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("team", "digest"), name="a_team_holds_a_type_once"),
                    models.UniqueConstraint(
                        condition=models.Q(("team", None)), fields=("digest",), name="a_reference_type_is_single"
                    ),
                ],
            },
        ),
    ]
