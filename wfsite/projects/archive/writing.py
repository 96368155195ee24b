"""A project into a zip: all but its members, what was deleted, and runs with no result."""

from dataclasses import replace

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from optimizer.calculation import all_calculations
from optimizer.formats.folders import write_zip
from optimizer.formats.stored import pack
from wfsite.catalog.models import TurbineType
from wfsite.projects.archive.manifest import FORMAT, MANIFEST, ChangeEntry, Manifest, ScenarioEntry
from wfsite.projects.history import lock
from wfsite.projects.models import Project
from wfsite.scenarios.inputs import inputs_of
from wfsite.scenarios.models import Scenario
from wfsite.sites.loading import load_terrain
from wfsite.sites.models import Climate, Flow, Upload
from wfsite.sites.zones import zone_rows


def export_zip(project: Project) -> bytes:
    manifest = _manifest(project)
    files = {MANIFEST: manifest.model_dump_json().encode()}
    # These never change, so they are read without the lock.
    for entry in manifest.uploads:
        files[f"uploads/{entry.id}"] = bytes(Upload.objects.get(pk=entry.id).content)
    for entry in manifest.data["terrain"]:
        files[f"terrain/{entry.id}"] = pack(load_terrain(entry.id))
    for kind, model in (("climate", Climate), ("flow", Flow), ("turbine_type", TurbineType)):
        rows = model._default_manager.filter(pk__in=[entry.id for entry in manifest.data[kind]])  # type: ignore[index]
        files |= {f"{kind}/{pk}": bytes(packed) for pk, packed in rows.values_list("pk", "packed")}
    return write_zip(files)


@transaction.atomic
def _manifest(project: Project) -> Manifest:
    lock(project)
    scenarios = [_scenario(row) for row in project.scenario_set.filter(deleted=False)]
    history = [ChangeEntry.model_validate(row) for row in project.change_set.order_by("number")]
    type_ids = {type_id for change in history if change.layout for type_id in change.layout.types.values()}
    for scenario in scenarios:
        for inputs in (scenario.inputs, *(run.inputs for run in scenario.runs)):
            type_ids |= set(inputs.types.values())
    types = list(TurbineType.objects.filter(pk__in=type_ids).defer("packed"))
    uploads = Upload.objects.filter(Q(project=project) | Q(pk__in=[row.upload_id for row in types if row.upload_id]))
    return Manifest.model_validate(
        {name: getattr(project, name) for name in ("name", "description", "crs", "origin_x", "origin_y")}
        | {
            "format": FORMAT,
            "product_version": settings.PRODUCT_VERSION,
            "zones": zone_rows(project),
            "uploads": list(uploads.defer("content").order_by("pk")),
            "data": {
                "terrain": list(project.terrain_set.defer("elevation", "roughness_map")),
                "climate": list(project.climate_set.defer("packed")),
                "flow": list(project.flow_set.filter(key="").defer("packed")),  # the computed ones can be again
                "turbine_type": types,
            },
            "scenarios": scenarios,
            "history": history,
        }
    )


def _scenario(row: Scenario) -> ScenarioEntry:
    runs = row.runs.filter(has_result=True, parent=None, kind__in=all_calculations()).order_by("pk")
    return ScenarioEntry.model_validate(
        {
            "id": row.pk,
            "description": row.description,
            "locked": row.locked,
            "inputs": replace(inputs_of(row), zones=()),
            "comments": list(row.comments.all()),
            "runs": list(runs),
        }
    )
