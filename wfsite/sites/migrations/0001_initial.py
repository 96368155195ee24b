import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.conf import settings
from django.contrib.postgres.operations import CreateExtension
from django.db import migrations, models

import wfsite.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateExtension("postgis"),
        CreateExtension("postgis_raster"),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("content", models.BinaryField()),
                ("size_bytes", models.PositiveBigIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, to="projects.project"),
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Terrain",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("facts", wfsite.fields.OrderedJSONField(default=dict)),
                ("warnings", wfsite.fields.OrderedJSONField(default=list)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("elevation", wfsite.fields.RasterField(null=True)),
                ("elevation_grid", wfsite.fields.OrderedJSONField(null=True)),
                ("roughness_map", wfsite.fields.RasterField(null=True)),
                ("roughness_map_grid", wfsite.fields.OrderedJSONField(null=True)),
                ("roughness_m", models.FloatField()),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="projects.project")),
                (
                    "upload",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="sites.upload"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Flow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("facts", wfsite.fields.OrderedJSONField(default=dict)),
                ("warnings", wfsite.fields.OrderedJSONField(default=list)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("packed", models.BinaryField()),
                ("key", models.TextField(blank=True)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="projects.project")),
                (
                    "terrain",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="flows", to="sites.terrain"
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
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Climate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("facts", wfsite.fields.OrderedJSONField(default=dict)),
                ("warnings", wfsite.fields.OrderedJSONField(default=list)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("packed", models.BinaryField()),
                ("wind", wfsite.fields.OrderedJSONField(default=dict)),
                ("has_positions", models.BooleanField(default=False)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="projects.project")),
                (
                    "upload",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="sites.upload"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Zone",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "use",
                    models.CharField(choices=[("boundary", "Boundary"), ("exclusion", "Exclusion")], max_length=10),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("geometry", django.contrib.gis.db.models.fields.GeometryField(srid=4326)),
                ("metric_geometry", models.BinaryField()),
                ("vertex_count", models.PositiveIntegerField()),
                ("setback_m", models.FloatField(default=0)),
                ("radius_m", models.FloatField(default=0)),
                ("version", models.PositiveIntegerField(default=1)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="projects.project")),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
